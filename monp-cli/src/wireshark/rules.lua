-- The rules that are functions in the Rust crates, so that no table shows them.

local rules = { values = {}, types = {}, messages = {} }

local function three_octets(octets, start)
  local high, middle, low = octets:byte(start + 1, start + 3)
  return (high * 256 + middle) * 256 + low
end

local STEPS = 2 ^ 23

local function degrees(octets, start)
  local latitude, longitude = three_octets(octets, start), three_octets(octets, start + 3)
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
function rules.values.Payload(octets, element, why)
  local packed = element and PACKED[element.parts[1].value]
  if packed then
    local data = element.parts[2]
    if data.stop - data.start < packed.length then
      return nil, { kind = "bad_length", text = "the data must have " .. packed.length .. " octets" }
    end
    data.note = packed.describe(octets, data.start)
  end
  return element, why
end

-- TS 24.281 figure 17.2.17-1 draws no outer length, so that layout counts if it ends the message.
function rules.values.VideoInformation(octets, element, why, ie)
  local other = { row = ie.row, start = ie.start, value_start = ie.start + 1, stop = #octets }
  if not element and ie.walker.read_parts(octets, other) == #octets then
    local id = other.parts[2]
    if id.stop - id.value_start >= 2 then
      return other
    end
  end
  return element, why
end

-- The low six bits of a secured message's type octet are a defined type.
rules.types["mcdata.secured"] = function(service, code)
  for _, message in ipairs(service.messages) do
    if message.code == code % 64 then
      return true
    end
  end
  return false
end

rules.messages["mcdata.data_payload"] = function(elements)
  local count, found = elements[1], 0
  for _, element in ipairs(elements) do
    found = found + (element.row and element.row.repeats and 1 or 0)
  end
  if count.value ~= found then
    local text = ("it must count the payloads (%d stated, %d found)"):format(count.value, found)
    return { kind = "invalid", text = text, field = count.row.field, offset = count.start }
  end
end

return rules
