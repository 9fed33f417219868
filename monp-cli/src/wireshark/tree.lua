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

local function hex(range)
  return range:bytes():tohex(true)
end

-- Text if the octets are UTF-8 without control characters, as in the JSON; else hex.
local function text(range)
  if range:len() == 0 then
    return ""
  end
  local octets = range:raw()
  local has_control = octets:find("[^\t\n\r -~\128-\255]") or octets:find("\194[\128-\159]")
  return not has_control and range:string(ENC_UTF_8) == octets and octets or "0x" .. hex(range)
end

local function value_of(tvb, element)
  local row, start = element.row, element.value_start or element.start
  local range = tvb(start, (element.value_stop or element.stop) - start)
  if row.kind == "flag" then
    return element.value ~= 0
  elseif row.is_number then
    -- A Lua 5.2 number has 53 bits, so whole octets are read again.
    return (row.bits or row.half) and UInt64.new(element.value) or range:uint64()
  elseif row.kind == "uuid" then
    return (hex(range):gsub("^(........)(....)(....)(....)", "%1-%2-%3-%4-"))
  end
  return element.value and tostring(element.value) or text(range)
end

local function add_element(tree, tvb, pinfo, element)
  local row, range = element.row, tvb(element.start, element.stop - element.start)
  if element.skipped then
    tree:add(fields["monp.skipped"], range):append_text(row and " (" .. row.field .. " again)" or " (unknown IE)")
    return
  elseif row.kind == "spare" then
    return
  end
  local type = FIELDS.types[row.filter]
  local item
  if row.items then
    item = tree:add(range, ("%s (%d)"):format(row.field, #element.parts))
  elseif type == "none" then
    item = tree:add(fields[row.filter], range)
  else
    local value = value_of(tvb, element)
    item = tree:add(fields[row.filter], range, type == "string" and tostring(value) or value)
  end
  if row.kind == "time" and element.value <= LAST_DATE then
    -- Some systems have no dates after the year 3000.
    local _, date = pcall(os.date, "!%Y-%m-%dT%H:%M:%SZ", element.value)
    element.note = date and date:match("^%d.*Z$")
  elseif row.kind == "sdp" and element.stop > element.value_start then
    -- Wireshark shows a fault in the SDP itself, then raises it here too.
    pcall(sdp.call, sdp, tvb(element.value_start, element.stop - element.value_start):tvb(), pinfo, item)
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
    tree:add(fields["monp.type"], tvb(start, 1), message.type):append_text(" (" .. message.clause .. ")")
    if service.carrier and start == 0 then
      tree:add(fields["monp.bare"], tvb(0, 1), true):set_generated()
    end
  end
  for _, element in ipairs(elements) do
    add_element(tree, tvb, pinfo, element)
    if element.row and element.row.type == "CallId" then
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
