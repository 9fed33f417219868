-- What every Lua from 5.1 to 5.4 has, and the names of Wireshark and of the plugin's other parts.
std = "min"
read_globals = {
  "Dissector", "DissectorTable", "Int64", "Proto", "ProtoExpert", "ProtoField", "UInt64", "expert",
  "FIELDS", "MCDATA_TYPES", "PORT", "RULES", "SERVICES", "WALKER", "WIRE",
}
