-- Makes a display filter field of each row, by its JSON name.

local function wireshark_type(row)
  if row.parts then
    return "none"
  elseif row.kind == "flag" then
    return "bool"
  end
  return row.is_number and "uint64" or "string"
end

local types = {}

local function name_rows(rows, prefix)
  for _, row in ipairs(rows) do
    row.filter = prefix .. row.field
    -- A name has one type in Wireshark, so rows that disagree become text.
    local own = wireshark_type(row)
    types[row.filter] = (types[row.filter] or own) == own and own or "string"
    name_rows(row.parts or {}, row.filter .. ".")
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
