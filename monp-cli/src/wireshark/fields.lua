-- Makes a display filter field of each row, by its JSON name.

local function wireshark_type(row)
  if row.parts or row.messages then
    return "none"
  elseif row.kind == "flag" then
    return "bool"
  end
  return row.is_number and "uint64" or "string"
end

local types = {}

local name_rows

local function name_row(row, filter)
  row.filter = filter
  if row.items then
    -- Each item is a field by the list's own name, as each IE of a repeated row is.
    return name_row(row.items[1], filter)
  end
  -- A name has one type in Wireshark, so rows that disagree become text.
  local own = wireshark_type(row)
  types[filter] = (types[filter] or own) == own and own or "string"
  name_rows(row.parts or {}, filter .. ".")
  for _, message in ipairs(row.messages or {}) do
    types[filter .. ".type"] = "string"
    name_rows(message.rows, filter .. ".")
  end
end

function name_rows(rows, prefix)
  for _, row in ipairs(rows) do
    name_row(row, prefix .. row.field)
  end
end

for _, service in ipairs(SERVICES) do
  for _, message in ipairs(service.messages) do
    name_rows(message.rows, "monp.")
  end
end

for _, name in ipairs({ "service", "type", "error.kind", "error.field" }) do
  types["monp." .. name] = "string"
end
types["monp.bare"], types["monp.skipped"], types["monp.error.offset"] = "bool", "bytes", "uint64"

local fields = {}
for filter, type in pairs(types) do
  fields[filter] = ProtoField[type](filter, filter:match("[^.]+$"))
end

return { by_filter = fields, types = types }
