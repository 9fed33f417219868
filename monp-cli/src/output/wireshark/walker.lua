-- Walks one message by its table, step for step as the Rust decoder does. It calls nothing of
-- Wireshark's. Offsets count from 0.
--
-- An element is { row, start, stop, value_start }, and has what its kind gives it:
--   octets   the octets of a plain value       digits   a number, as 16 hex digits
--   value    its name, or a small number       parts    its fields, items or IEs
--   inner    a newtype's one field             ignored  how many of its octets the decoder drops
-- A skipped IE has `skipped`. A fault is { kind, text, field, offset }.

local walker = {}

-- Not a fault of the message: only the user's own code knows where this value ends.
local OPAQUE = {}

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

local function reserved(digits)
  return fault("reserved_value", "the value %s is reserved", WIRE.number(digits) or "0x" .. digits)
end

local function new_element(row, start)
  return { row = row, start = start, value_start = start, stop = start, ignored = 0 }
end

local function add_part(element, part)
  table.insert(element.parts, part)
  element.stop = part.stop
  element.ignored = element.ignored + part.ignored
end

-- Finds where the IE at `start` and its value lie, within `limit`.
local function frame(octets, row, start, limit)
  local value_start = start + (row.header or 0)
  if value_start > limit then
    return truncated(row.header, limit - start)
  end
  local length = row.min
  if row.length_octets then
    length = WIRE.uint(octets, value_start - row.length_octets, value_start)
  elseif row.min ~= row.max then
    length = math.max(limit - value_start, row.min)
  end
  if value_start + length > limit then
    return truncated(length, limit - value_start)
  end
  return { start = start, value_start = value_start, stop = value_start + length }
end

local function set_number(element, octets, first_bit, count)
  local row = element.row
  local digits = WIRE.digits(octets, first_bit, count, row.kind == "int")
  local number, name = WIRE.number(digits), row.values and row.values[digits]
  if (row.values and not name and not row.is_open)
    or (row.kind == "count" and number == 0)
    or (row.kind == "boolean" and number ~= 0 and number ~= 1) then
    return reserved(digits)
  end
  element.digits = digits
  element.value = name or number
  return element
end

-- Reads a value that has no parts, from `element.start` to `element.stop`.
local function set_plain(element, octets)
  local row = element.row
  element.octets = octets:sub(element.start + 1, element.stop)
  if row.is_text and not WIRE.is_utf8(element.octets) then
    return fault("invalid", "the text is not UTF-8")
  elseif row.is_number then
    return set_number(element, element.octets, 0, math.min(#element.octets, 8) * 8)
  end
  return element
end

local function read_plain(octets, element, limit)
  local row, start = element.row, element.start
  local length = limit - start
  if row.kind == "extension_group" then
    length = (octets:find("[\128-\255]", start + 1) or limit + 1) - start
  elseif row.min == row.max then
    length = row.min
  elseif row.in_place and not row.takes_the_rest then
    return nil, OPAQUE
  end
  if start + length > limit then
    return truncated(length, limit - start)
  end
  element.stop = start + length
  element.ignored = math.max(length - (row.most_kept or row.max), 0)
  return set_plain(element, octets)
end

-- The width of the bit fields from `rows[first]` to the end of an octet.
local function group_width(rows, first)
  local width = 0
  for index = first, #rows do
    width = width + (rows[index].bits or 0)
    if width % 8 == 0 then
      break
    end
  end
  return width
end

local read

-- How many values a field has. `digits` holds those of the earlier fields, by name.
local function times(row, digits, has_octets_left)
  if row.present_for then
    return row.present_for[digits[row.decider]] and 1 or 0
  elseif row.plus then
    return (WIRE.number(digits[row.decider]) or math.huge) + row.plus
  end
  return (has_octets_left or not row.is_optional) and 1 or 0
end

-- Adds these fields to `element`, from where it stops.
local function read_fields(octets, element, rows, limit)
  local bit, digits = 0, {}
  for index, row in ipairs(rows) do
    local left = times(row, digits, element.stop < limit)
    while left > 0 do
      local part, why
      if row.bits and bit % 8 == 0 then
        -- A structure of four bits lies in the low half of its octet.
        local width = group_width(rows, index)
        bit = element.stop * 8 + -width % 8
        if bit + width > limit * 8 then
          part, why = truncated(math.ceil(width / 8), limit - element.stop)
        end
      end
      if not row.bits then
        part, why = read(octets, row, element.stop, limit)
      elseif not why then
        part = new_element(row, math.floor(bit / 8))
        part.stop = math.ceil((bit + row.bits) / 8)
        part, why = set_number(part, octets, bit, row.bits)
        bit = bit + row.bits
      end
      if not part then
        if why.kind == "truncated" and row.field ~= "0" then
          why.part = why.part or row.field
        end
        return nil, why
      elseif row.plus and part.stop == element.stop then
        return fault("invalid", "an item of the list has no octets")
      elseif row.kind ~= "spare" then
        digits[row.field] = part.digits
      end
      add_part(element, part)
      left = left - 1
    end
  end
  return element
end

local function only_field(element)
  for _, part in ipairs(element.parts) do
    if part.row.kind ~= "spare" then
      return part
    end
  end
end

local function read_structure(octets, element, limit)
  local row = element.row
  local _, why = read_fields(octets, element, row.parts, limit)
  if why then
    return nil, why
  elseif row.is_newtype then
    element.inner = only_field(element)
    element.value = element.inner and element.inner.value
    element.is_absent = not element.inner
  elseif row.is_plain then
    element.parts = nil
    return set_plain(element, octets)
  end
  return element
end

local read_value

local function read_choice(octets, element, limit)
  local _, why = read_fields(octets, element, element.row.tag, limit)
  if why then
    return nil, why
  end
  local digits = only_field(element).digits
  local case = element.row.cases[digits]
  if not case then
    return reserved(digits)
  end
  element.value = case.field
  element.parts = {}
  if #case.parts == 0 then
    return element
  end
  local part
  part, why = read_value(octets, case, element.stop, limit)
  if part then
    add_part(element, part)
  end
  return part and element, why
end

local function read_items(octets, element, limit)
  local row, count = element.row, math.huge
  if row.count_octets then
    element.stop = element.start + row.count_octets
    if element.stop > limit then
      return truncated(row.count_octets, limit - element.start)
    end
    count = WIRE.uint(octets, element.start, element.stop)
  end
  while #element.parts < count and (row.count_octets or element.stop < limit) do
    local item, why = read(octets, row.item, element.stop, limit)
    if not item then
      return nil, why
    elseif item.stop == element.stop then
      return fault("invalid", "an item of the list has no octets")
    end
    add_part(element, item)
  end
  return element
end

local function read_message(octets, element, limit)
  local message, parts, why = walker.walk(octets:sub(1, limit), element.row, element.start)
  if why then
    return fault(why.kind == "unknown_message_type" and "reserved_value" or why.kind, "%s", why.text)
  end
  for _, part in ipairs(parts) do
    add_part(element, part)
  end
  element.stop = limit
  element.message = message
  element.note = message.name
  return element
end

-- Reads the value at `start`, which ends by itself or at `limit`.
function read_value(octets, row, start, limit)
  local read_kind = row.parts and read_structure or row.cases and read_choice
    or row.item and read_items or row.messages and read_message
  local empty = new_element(row, start)
  empty.parts = read_kind and {}
  local element, why = (read_kind or read_plain)(octets, empty, limit)
  local rule = element and RULES.values[row.type]
  if rule then
    return rule(octets, element)
  end
  return element, why
end

-- Reads half of the octet at `start` as a value of one octet.
local function read_half(octets, row, start, limit)
  if start >= limit then
    return truncated(1, 0)
  end
  local octet = octets:byte(start + 1)
  local half = row.half == "high" and math.floor(octet / 16) or octet % 16
  return read_value(octets:sub(1, start) .. string.char(half), row, start, start + 1)
end

local function opaque_element(octets, row, start, stop)
  local element = new_element(row, start)
  element.stop = stop
  element.octets = octets:sub(start + 1, stop)
  element.is_opaque = true
  return element
end

-- Reads an IE whose row says where it ends. Octets after a structure are ignored (I.2.2.5 g).
local function read_framed(octets, row, start, limit)
  local place, why = frame(octets, row, start, limit)
  if not place then
    return nil, why
  end
  local length = place.stop - place.value_start
  if length < row.min or (length > row.max and not row.may_grow) then
    return bad_length(length, row.min, row.max)
  end
  local element
  element, why = read_value(octets, row, place.value_start, place.stop)
  if why == OPAQUE or row.is_unmeasured then
    element = opaque_element(octets, row, place.value_start, place.stop)
    element.ignored = math.max(length - row.max, 0)
  elseif why and why.kind == "truncated" then
    return fault("bad_length", "the value is too short%s", why.part and " for its " .. why.part or "")
  elseif why then
    return nil, why
  end
  element.ignored = element.ignored + place.stop - element.stop
  if length - element.ignored > row.max then
    return bad_length(length, row.min, row.max)
  end
  element.start = start
  element.stop = place.stop
  return element
end

function read(octets, row, start, limit)
  if row.in_place then
    return read_value(octets, row, start, limit)
  elseif row.half then
    return read_half(octets, row, start, limit)
  end
  local element, why = read_framed(octets, row, start, limit)
  local other_layout = not element and RULES.layouts[row.layout]
  element = element or (other_layout and other_layout(octets, row, start, read_value))
  return element or nil, not element and why or nil
end

-- The row of an IE that the table lacks (I.2.2.7).
local function unknown_row(message, iei)
  local length_octets = iei < message.first_long_iei and 1 or iei < 0x80 and 2 or nil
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
local function read_tagged(octets, message, row, start, seen)
  if row and (row.repeats or not seen[row]) then
    seen[row] = true
    return read(octets, row, start, #octets)
  end
  local element, why = row and read(octets, row, start, #octets), nil
  if not element then
    element, why = frame(octets, row or unknown_row(message, octets:byte(start + 1)), start, #octets)
  end
  if not element then
    return nil, why
  end
  return { skipped = true, row = row, start = start, stop = element.stop, ignored = element.stop - start }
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
      if row.is_unmeasured then
        return nil
      end
      at = row.half == "low" and at or element.stop
    end
  end
  while at < #octets do
    local row = tagged_row(message, octets:byte(at + 1))
    local element, why = read_tagged(octets, message, row, at, seen)
    if not element then
      return placed(why, row, at)
    end
    table.insert(elements, element)
    if row and row.is_unmeasured then
      return nil
    end
    at = element.stop
  end
  for _, row in ipairs(message.rows) do
    if row.mandatory and not seen[row] then
      return placed({ kind = "missing_mandatory", text = "this mandatory IE is missing" }, row, at)
    end
  end
end

function walker.find_message(set, code)
  for _, message in ipairs(set.messages) do
    if code >= message.code and code <= (message.last_code or message.code) then
      local rule = RULES.types[message.standard]
      return (not rule or rule(code)) and message or nil
    end
  end
end

-- Gives the table of the message whose type octet is at `start`, its elements, and its fault.
function walker.walk(octets, set, start)
  local code, elements = octets:byte(start + 1), {}
  if not code then
    return nil, elements, placed(select(2, truncated(1, 0)), nil, start)
  end
  local message = set and walker.find_message(set, code)
  if not message then
    local _, why = fault("unknown_message_type", "message type 0x%02x is not known here", code)
    return nil, elements, placed(why, nil, start)
  end
  local rule = RULES.messages[message.standard]
  return message, elements, walk_ies(octets, message, start, elements) or (rule and rule(elements))
end

return walker
