-- Shows what the walker found in Wireshark's tree, and registers the protocol.

local monp = Proto("monp", "MCPTT Off-Network Protocol")
local sip_body = Proto("monp_mcdata", "MCData in a SIP body (MONP)")
local fields, group, severity = FIELDS.by_filter, expert.group, expert.severity
local faulty = ProtoExpert.new("monp.error", "Not a valid message", group.MALFORMED, severity.ERROR)
local snapped = ProtoExpert.new("monp.snapped", "Cut by the snap length", group.UNDECODED, severity.WARN)
local registered = {}
for _, field in pairs(fields) do
  table.insert(registered, field)
end
monp.fields, monp.experts = registered, { faulty, snapped }

local sdp = Dissector.get("sdp")
local LAST_DATE = 253402300799

local function hex(octets)
  return (octets:gsub(".", function(octet)
    return ("%02x"):format(octet:byte())
  end))
end

-- Text if the octets are UTF-8 without control characters, as in the JSON; else hex.
local function text(octets)
  local has_control = octets:find("[^\t\n\r -~\128-\255]") or octets:find("\194[\128-\159]")
  return not has_control and WIRE.is_utf8(octets) and octets or "0x" .. hex(octets)
end

local function value_of(tvb, element)
  local row = element.row
  if row.kind == "flag" or row.kind == "boolean" then
    return element.value ~= 0
  elseif type(element.value) == "string" then
    return element.value
  elseif element.digits then
    return (row.kind == "int" and Int64 or UInt64).fromhex(element.digits)
  elseif row.kind == "ipv4" then
    return tvb(element.value_start, 4):ipv4()
  elseif row.kind == "ipv6" then
    return tvb(element.value_start, 16):ipv6()
  elseif row.kind == "uuid" then
    return (hex(element.octets):gsub("^(........)(....)(....)(....)", "%1-%2-%3-%4-"))
  end
  return text(element.octets or tvb:raw(element.start, element.stop - element.start))
end

-- Each octet's content is a field, as each item of a list is.
local function add_extension_group(tree, tvb, range, element)
  local row = element.row
  local item = tree:add(range, row.label)
  for index = 1, math.min(#element.octets, row.most_kept) do
    local content = UInt64.new(element.octets:byte(index) % 128)
    local value = FIELDS.types[row.filter] == "string" and tostring(content) or content
    item:add(fields[row.filter], tvb(element.value_start + index - 1, 1), value)
  end
  return item
end

local function add_field(tree, tvb, range, element)
  local row = element.row
  local field_type = FIELDS.types[row.filter]
  if element.is_opaque and field_type ~= "string" then
    return tree:add(range, row.label)
  elseif element.is_opaque then
    return tree:add(fields[row.filter], range, text(element.octets))
  elseif row.item then
    return tree:add(range, ("%s (%d)"):format(row.label, #element.parts))
  elseif row.kind == "extension_group" then
    return add_extension_group(tree, tvb, range, element)
  elseif field_type == "none" then
    return tree:add(fields[row.filter], range)
  end
  local value = value_of(tvb, element)
  return tree:add(fields[row.filter], range, field_type == "string" and tostring(value) or value)
end

local function add_element(tree, tvb, pinfo, element)
  local row, range = element.row, tvb(element.start, element.stop - element.start)
  if element.skipped then
    tree:add(fields["monp.skipped"], range):append_text(row and " (" .. row.field .. " again)" or " (unknown IE)")
    return
  elseif row.kind == "spare" then
    return
  end
  while element.inner do
    element = element.inner
    row = element.row
  end
  if element.is_absent then
    return
  end
  local item = add_field(tree, tvb, range, element)
  if element.is_opaque then
    element.note = "not dissected: only your own code can read it"
  elseif row.kind == "time" and element.value and element.value <= LAST_DATE then
    -- Some systems have no dates after the year 3000.
    local _, date = pcall(os.date, "!%Y-%m-%dT%H:%M:%SZ", element.value)
    element.note = date and date:match("^%d.*Z$")
  elseif row.kind == "sdp" and #element.octets > 0 then
    -- Wireshark shows a fault in the SDP itself, then raises it here too.
    pcall(sdp.call, sdp, tvb(element.value_start, #element.octets):tvb(), pinfo, item)
  end
  if element.message then
    item:add(fields[row.filter .. ".type"], tvb(element.value_start, 1), element.message.type)
  end
  if element.note then
    item:append_text(" (" .. element.note .. ")")
  end
  for _, part in ipairs(element.parts or {}) do
    add_element(item, tvb, pinfo, part)
  end
end

local function add_fault(tree, tvb, fault)
  local range = tvb(fault.offset, tvb:len() - fault.offset)
  local item = tree:add(fields["monp.error.kind"], range, fault.kind)
  local place = (fault.field and fault.field .. " " or "") .. "at offset " .. fault.offset
  item:set_text("error: " .. place .. ": " .. fault.text)
  item:add_proto_expert_info(faulty, place .. ": " .. fault.text)
  item:add(fields["monp.error.offset"], range, UInt64.new(fault.offset))
  if fault.field then
    item:add(fields["monp.error.field"], range, fault.field)
  end
end

-- Shows the message whose type octet is at `start`, and gives the words for the Info column.
local function show(tvb, pinfo, root, service, start)
  local message, elements, fault = WALKER.walk(tvb:len() > 0 and tvb:raw() or "", service, start)
  local tree = root:add(monp, tvb(0, tvb:len()))
  local info = (service and service.title .. " " or "") .. (message and message.name or "unknown message")
  tree:append_text(", " .. info)
  if service then
    tree:add(fields["monp.service"], tvb(0, math.min(1, tvb:len())), service.name)
  end
  if message then
    local type_item = tree:add(fields["monp.type"], tvb(start, 1), message.type)
    if message.clause ~= "" then
      type_item:append_text(" (" .. message.clause .. ")")
    end
    if service.carrier and start == 0 then
      tree:add(fields["monp.bare"], tvb(0, 1), true):set_generated()
    end
  end
  for _, element in ipairs(elements) do
    add_element(tree, tvb, pinfo, element)
    if element.value and element.row.type == "CallId" then
      info = info .. ", call " .. element.value
    end
  end
  if tvb:len() < tvb:reported_len() and (not fault or fault.kind == "truncated") then
    tree:add_proto_expert_info(snapped)
    return info .. " [cut by the snap length]"
  elseif fault then
    add_fault(tree, tvb, fault)
    return info .. " [" .. fault.kind .. "]"
  end
  return info
end

-- The service that a datagram's first octet claims, and where its message starts.
local function service_of(first)
  for _, service in ipairs(SERVICES) do
    if service.carrier == first then
      return service, 1
    end
  end
  for _, service in ipairs(SERVICES) do
    if service.travels_bare and WALKER.find_message(service, first) then
      return service, 0
    end
  end
  return nil, 0
end

function monp.dissector(tvb, pinfo, root)
  local info = show(tvb, pinfo, root, service_of(tvb:len() > 0 and tvb(0, 1):uint() or -1))
  -- Last, because the SDP dissector writes to the columns too.
  pinfo.cols.protocol:set("MONP")
  pinfo.cols.info:set(info)
  return tvb:len()
end

function sip_body.dissector(tvb, pinfo, root)
  for _, service in ipairs(SERVICES) do
    if service.name == "mcdata" then
      pinfo.cols.info:append(" " .. show(tvb, pinfo, root, service, 0))
    end
  end
  return tvb:len()
end

DissectorTable.get("udp.port"):add(PORT, monp)
DissectorTable.get("udp.port"):add_for_decode_as(monp)
DissectorTable.get("media_type"):add("application/vnd.3gpp.mcdata-signalling", sip_body)
DissectorTable.get("media_type"):add("application/vnd.3gpp.mcdata-payload", sip_body)
