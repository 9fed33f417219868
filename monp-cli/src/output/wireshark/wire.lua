-- Reads numbers and text from a string of octets, without the bit operators that Lua 5.2 lacks.
-- Offsets count from 0.

local wire = {}

-- A number that Lua can hold, such as a length.
function wire.uint(octets, start, stop)
  local value = 0
  for index = start + 1, stop do
    value = value * 256 + octets:byte(index)
  end
  return value
end

local function bit_at(octets, place)
  return math.floor(octets:byte(math.floor(place / 8) + 1) / 2 ^ (7 - place % 8)) % 2
end

-- Up to 64 bits as 16 hex digits, because a Lua 5.2 number has only 53.
function wire.digits(octets, first_bit, count, is_signed)
  local padding = is_signed and count > 0 and bit_at(octets, first_bit) or 0
  local stop = first_bit + count
  local function word(start)
    local value = 0
    for place = start, start + 31 do
      value = value * 2 + (place < first_bit and padding or bit_at(octets, place))
    end
    return value
  end
  return ("%08x%08x"):format(word(stop - 64), word(stop - 32))
end

-- The number of those digits, or nil if Lua would round it.
function wire.number(digits)
  return digits:find("^000") and tonumber(digits, 16) or nil
end

-- The sequences of RFC 3629 clause 4.
local UTF8 = {
  "^[^\128-\255]+",
  "^[\194-\223][\128-\191]",
  "^\224[\160-\191][\128-\191]",
  "^[\225-\236\238\239][\128-\191][\128-\191]",
  "^\237[\128-\159][\128-\191]",
  "^\240[\144-\191][\128-\191][\128-\191]",
  "^[\241-\243][\128-\191][\128-\191][\128-\191]",
  "^\244[\128-\143][\128-\191][\128-\191]",
}

local function end_of_sequence(octets, at)
  for _, pattern in ipairs(UTF8) do
    local _, stop = octets:find(pattern, at + 1)
    if stop then
      return stop
    end
  end
end

function wire.is_utf8(octets)
  local at = 0
  while at and at < #octets do
    at = end_of_sequence(octets, at)
  end
  return at ~= nil
end

return wire
