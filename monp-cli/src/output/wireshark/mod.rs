//! The Wireshark plugin: the tables as Lua, then the Lua files beside this one.

mod lua;
mod standard;
mod tables;

use monp_core::PORT;

use crate::catalogue::Catalogue;

/// Each file can use those before it, by these names.
const MODULES: [(&str, &str); 4] = [
    ("WIRE", include_str!("wire.lua")),
    ("RULES", include_str!("rules.lua")),
    ("WALKER", include_str!("walker.lua")),
    ("FIELDS", include_str!("fields.lua")),
];

pub(crate) fn plugin(catalogue: &Catalogue) -> String {
    let version = env!("CARGO_PKG_VERSION");
    let services: String = catalogue.services.iter().map(tables::service).collect();
    let mcdata_types = standard::mcdata_types();
    let modules =
        MODULES.map(|(name, code)| format!("local {name} = (function()\n{code}end)()\n\n"));
    format!(
        "-- The MCPTT Off-Network Protocol for Wireshark 4.0 and later, written by `monp wireshark`.\n\
         -- Save it as monp.lua in the folder that Help > About > Folders names \"Personal Lua Plugins\".\n\
         -- SPDX-License-Identifier: MIT OR Apache-2.0\n\n\
         set_plugin_info({{ version = \"{version}\", description = \"MCPTT, MCVideo and MCData off-network\" }})\n\n\
         local PORT = {PORT}\n\nlocal MCDATA_TYPES = {mcdata_types}\n\nlocal SERVICES = {{\n{services}}}\n\n{}{}",
        modules.concat(),
        include_str!("tree.lua"),
    )
}
