-- Makes a display filter field of each row, by its JSON name.

local TYPE_OF_KIND = {
  flag = "bool", boolean = "bool", int = "int64", ipv4 = "ipv4", ipv6 = "ipv6", extension_group = "uint64",
}

local function wireshark_type(row)
  if (row.parts and not row.is_plain) or row.messages then
    return "none"
  end
  return TYPE_OF_KIND[row.kind] or (row.is_number and not row.values and "uint64") or "string"
end

local types = {
  ["monp.service"] = "string",
  ["monp.type"] = "string",
  ["monp.bare"] = "bool",
  ["monp.skipped"] = "bytes",
  ["monp.error.kind"] = "string",
  ["monp.error.field"] = "string",
  ["monp.error.offset"] = "uint64",
}
local labels = {}

-- The names that the plugin itself uses beside a message's IEs.
local TAKEN = { service = true, type = true, bare = true, skipped = true, error = true, snapped = true }
local TAKEN_INSIDE = { type = true }

-- A filter is ASCII. No Rust name has a hyphen, so one that is respelt with it clashes with no other.
local function spelling(field, taken)
  if taken and taken[field] then
    return field .. "-ie"
  end
  local ascii = field:gsub("[^0-9A-Za-z_]", function(octet)
    return ("-%02x"):format(octet:byte())
  end)
  return ascii:sub(1, 1) == "-" and "0" .. ascii or ascii
end

local name_rows

local function name_row(row, filter, label)
  if row.kind == "spare" then
    return
  end
  row.filter = filter
  row.label = label
  if row.item or row.is_newtype then
    -- An item has its list's name, as each IE of a repeated row has, and a newtype's field has the row's.
    for _, part in ipairs(row.parts or { row.item }) do
      name_row(part, filter, label)
    end
    return
  end
  -- A name has one type in Wireshark, so rows that disagree become text.
  local own = wireshark_type(row)
  types[filter] = (types[filter] or own) == own and own or "string"
  labels[filter] = label
  name_rows(not row.is_plain and row.parts or row.cases or {}, filter)
  for _, message in ipairs(row.messages or {}) do
    types[filter .. ".type"] = "string"
    name_rows(message.rows, filter, TAKEN_INSIDE)
  end
end

function name_rows(rows, parent, taken)
  for _, row in pairs(rows) do
    name_row(row, parent .. "." .. spelling(row.field, taken), row.field)
  end
end

for _, service in ipairs(SERVICES) do
  for _, message in ipairs(service.messages) do
    name_rows(message.rows, "monp", TAKEN)
  end
end

local fields = {}
for filter, type in pairs(types) do
  fields[filter] = ProtoField[type](filter, labels[filter] or filter:match("[^.]+$"))
end

return { by_filter = fields, types = types }
