-- The rules that are functions in the Rust crates, so that no table shows them.

local rules = { values = {}, layouts = {}, types = {}, messages = {} }

local STEPS = 2 ^ 23

local function degrees(octets, start)
  local latitude, longitude = WIRE.uint(octets, start, start + 3), WIRE.uint(octets, start + 3, start + 6)
  local west = longitude >= STEPS
  return ("%.5f° %s, %.5f° %s"):format(
    latitude % STEPS / STEPS * 90, latitude > STEPS and "S" or "N",
    (west and 2 * STEPS - longitude or longitude) / STEPS * 180, west and "W" or "E")
end

local function metres(octets, start)
  local high, low = octets:byte(start + 1, start + 2)
  return ("%s%d m"):format(high >= 128 and "-" or "", high % 128 * 256 + low)
end

local PACKED = {
  location = { length = 6, describe = degrees },
  location_altitude = { length = 2, describe = metres },
}

-- A location or an altitude has a least length.
function rules.values.Payload(octets, element)
  local packed = PACKED[element.parts[1].value]
  if packed then
    local data = element.parts[2]
    if data.stop - data.start < packed.length then
      return nil, { kind = "bad_length", text = "the data must have " .. packed.length .. " octets" }
    end
    data.note = packed.describe(octets, data.start)
  end
  return element
end

-- TS 24.281 figure 17.2.17-1 draws no outer length, so that layout counts if it ends the message.
function rules.layouts.VideoInformation(octets, row, start, read_value)
  local element = read_value(octets, row, start + 1, #octets)
  if element and element.stop == #octets and #element.parts[2].octets >= 2 then
    element.start = start
    return element
  end
end

-- The low six bits of a secured message's type octet are a type that the standard defines.
rules.types["mcdata.secured"] = function(code)
  return MCDATA_TYPES[code % 64]
end

local PAYLOAD_ROWS = { payloads = true, protected_payloads = true }

rules.messages["mcdata.data_payload"] = function(elements)
  local count, found = elements[1], 0
  for _, element in ipairs(elements) do
    found = found + (element.row and PAYLOAD_ROWS[element.row.field] and 1 or 0)
  end
  if count.value ~= found then
    local text = ("it must count the payloads (%d stated, %d found)"):format(count.value, found)
    return { kind = "invalid", text = text, field = count.row.field, offset = count.start }
  end
end

return rules
