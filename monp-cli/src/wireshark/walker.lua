-- Walks one message by its table, as the Rust decoder does. It calls nothing of Wireshark's, and
-- uses no bit operators, which Lua 5.2 lacks. Offsets count from 0.
--
-- An element is { row, start, stop, value_start, value, parts }; a skipped IE has `skipped`.
-- A fault is { kind, text, field, offset }.

local walker = {}

local function fault(kind, text, ...)
  return nil, { kind = kind, text = text:format(...) }
end

local function bad_length(length, min, max)
  local limit = length < min and "at least " .. min or "at most " .. max
  return fault("bad_length", "the value's length is %d, but must be %s", length, limit)
end

local function truncated(needed, present)
  return fault("truncated", "the input is cut off: %d needed, %d present", needed, present)
end

local function uint(octets, start, stop)
  local value = 0
  for index = start + 1, math.min(stop, start + 8) do
    value = value * 256 + octets:byte(index)
  end
  return value
end

local function bits(octets, first_bit, count)
  local value = 0
  for bit = first_bit, first_bit + count - 1 do
    value = value * 2 + math.floor(octets:byte(math.floor(bit / 8) + 1) / 2 ^ (7 - bit % 8)) % 2
  end
  return value
end

-- Finds where the IE at `start` and its value lie, within `limit`.
local function frame(octets, row, start, limit)
  local value_start = start + (row.header or 0)
  if value_start > limit then
    return truncated(row.header, limit - start)
  end
  local length = row.min
  if row.length_octets then
    length = uint(octets, value_start - row.length_octets, value_start)
  elseif row.kind == "extension_group" and row.in_place then
    length = (octets:find("[\128-\255]", start + 1) or limit + 1) - start
  elseif row.min ~= row.max then
    length = math.max(limit - value_start, row.min)
  end
  if value_start + length > limit then
    return truncated(length, limit - value_start)
  end
  return { row = row, start = start, value_start = value_start, stop = value_start + length }
end

local function set_number(element, number)
  local row = element.row
  if (row.values and not row.values[number] and not row.is_open) or (row.kind == "count" and number == 0) then
    return fault("reserved_value", "the value %d is reserved", number)
  end
  element.value = row.values and row.values[number] or number
  return element
end

local read

local function first_bit_of_half(element)
  return element.row.half == "same" and element.first_bit or element.row.half == "high" and 0 or 4
end

-- Reads a structure's fields, and gives where they end. Octets after that are ignored (I.2.2.5 g).
function walker.read_parts(octets, element)
  local at, bit = element.value_start, element.row.half and first_bit_of_half(element) or 0
  element.parts = {}
  for _, row in ipairs(element.row.parts) do
    local part, why
    if not row.bits then
      part, why = read(octets, row, at, element.stop, bit)
      at = part and part.stop
    elseif at * 8 + bit + row.bits <= element.stop * 8 then
      part = { row = row, start = at, stop = at + math.ceil((bit + row.bits) / 8) }
      part, why = set_number(part, bits(octets, at * 8 + bit, row.bits))
      at, bit = at + math.floor((bit + row.bits) / 8), (bit + row.bits) % 8
    else
      why = { kind = "truncated" }
    end
    if why and why.kind == "truncated" then
      return fault("bad_length", "the value is too short for its %s", row.field)
    elseif why then
      return nil, why
    end
    table.insert(element.parts, part)
  end
  return at
end

local function read_items(octets, element)
  local at = element.value_start
  element.parts = {}
  while at < element.stop do
    local item, why = read(octets, element.row.items[1], at, element.stop)
    if not item then
      return fault(why.kind == "truncated" and "bad_length" or why.kind, "%s", why.text)
    end
    table.insert(element.parts, item)
    at = math.max(item.stop, at + 1)
  end
  return element
end

local INNER_KINDS = { truncated = "bad_length", unknown_message_type = "reserved_value" }

local function read_message(octets, element)
  local inside = { name = "", messages = element.row.messages }
  local message, parts, why = walker.walk(octets:sub(1, element.stop), inside, element.value_start)
  if why then
    return fault(INNER_KINDS[why.kind] or why.kind, "%s", why.text)
  end
  element.message, element.parts, element.note = message, parts, message.name
  return element
end

local function read_value(octets, element)
  local row, start, stop = element.row, element.value_start, element.stop
  if stop - start < row.min or (stop - start > row.max and not row.may_grow) then
    return bad_length(stop - start, row.min, row.max)
  elseif row.items then
    return read_items(octets, element)
  elseif row.messages then
    return read_message(octets, element)
  elseif row.parts then
    local _, why = walker.read_parts(octets, element)
    return not why and element or nil, why
  elseif row.half then
    return set_number(element, bits(octets, start * 8 + first_bit_of_half(element), 4))
  elseif row.values or row.is_number then
    element.value_stop = math.min(stop, start + row.max)
    return set_number(element, uint(octets, start, element.value_stop))
  end
  return element
end

-- Reads a structure inside a structure, whose own fields say where it ends.
local function read_in_place(octets, row, start, limit)
  local element = { row = row, start = start, value_start = start, stop = limit }
  local stop, why = walker.read_parts(octets, element)
  element.stop = stop
  return stop and element, why
end

function read(octets, row, start, limit, first_bit)
  if row.in_place and row.parts and row.min ~= row.max then
    return read_in_place(octets, row, start, limit)
  end
  local element, why = frame(octets, row, start, limit)
  if element then
    element.first_bit = first_bit
    element, why = read_value(octets, element)
  end
  local rule = RULES.values[row.type]
  if rule then
    return rule(octets, element, why, { walker = walker, row = row, start = start })
  end
  return element, why
end

-- The row of an IE that the table lacks (I.2.2.7).
local function unknown_row(iei)
  local length_octets = iei < 0x78 and 1 or iei < 0x80 and 2 or nil
  return { header = 1 + (length_octets or 0), length_octets = length_octets, min = 0, max = 0 }
end

local function tagged_row(message, iei)
  for _, row in ipairs(message.rows) do
    if row.iei == (row.half and iei - iei % 16 or iei) then
      return row
    end
  end
end

-- Reads the tagged IE at `start`. Of a row that does not repeat, only the first counts.
local function read_tagged(octets, row, start, seen)
  if row and (row.repeats or not seen[row]) then
    seen[row] = true
    return read(octets, row, start, #octets)
  end
  local element, why = row and read(octets, row, start, #octets), nil
  if not element then
    element, why = frame(octets, row or unknown_row(octets:byte(start + 1)), start, #octets)
  end
  return element and { skipped = true, row = row, start = start, stop = element.stop }, why
end

local function placed(why, row, offset)
  why.field, why.offset = row and row.field, offset
  return why
end

-- Adds the IEs of `message`, whose type octet is at `start`, to `elements`. Gives the fault, if any.
local function walk_ies(octets, message, start, elements)
  local at, seen = message.last_code and start or start + 1, {}
  for _, row in ipairs(message.rows) do
    if not row.iei then
      local element, why = read(octets, row, at, #octets)
      if not element then
        return placed(why, row, at)
      end
      table.insert(elements, element)
      at = row.half == "low" and at or element.stop
    end
  end
  while at < #octets do
    local row = tagged_row(message, octets:byte(at + 1))
    local element, why = read_tagged(octets, row, at, seen)
    if not element then
      return placed(why, row, at)
    end
    table.insert(elements, element)
    at = element.stop
  end
  for _, row in ipairs(message.rows) do
    if row.mandatory and not seen[row] then
      return placed({ kind = "missing_mandatory", text = "this mandatory IE is missing" }, row, at)
    end
  end
end

function walker.find_message(service, code)
  for _, message in ipairs(service.messages) do
    if code >= message.code and code <= (message.last_code or message.code) then
      local rule = RULES.types[service.name .. "." .. message.type]
      return (not rule or rule(service, code)) and message or nil
    end
  end
end

-- Gives the table of the message whose type octet is at `start`, its elements, and its fault.
function walker.walk(octets, service, start)
  local code, elements = octets:byte(start + 1), {}
  if not code then
    return nil, elements, placed(select(2, truncated(1, 0)), nil, start)
  end
  local message = service and walker.find_message(service, code)
  if not message then
    local _, why = fault("unknown_message_type", "message type 0x%02x is not known here", code)
    return nil, elements, placed(why, nil, start)
  end
  local rule = RULES.messages[service.name .. "." .. message.type]
  return message, elements, walk_ies(octets, message, start, elements) or (rule and rule(elements))
end

return walker
