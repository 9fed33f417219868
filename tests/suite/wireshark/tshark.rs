//! Runs tshark with a plugin, and reads its tree.

use std::fs::{self, Permissions};
use std::ops::Range;
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::process::Command;

use roxmltree::{Document, Node};

use crate::capture::octets::{RAW, pcap};

const NOT_IES: [&str; 4] = ["service", "type", "bare", "error.kind"];

pub struct Frame {
    pub info: String,
    fields: Vec<Field>,
}

struct Field {
    name: String,
    value: String,
    /// From the first octet of the message's protocol.
    range: Range<usize>,
    is_ie: bool,
    has_parts: bool,
}

impl Frame {
    pub fn ies(&self) -> Vec<(&str, Range<usize>)> {
        let ies = self.fields.iter().filter(|field| field.is_ie);
        ies.map(|field| (field.name.as_str(), field.range.clone())).collect()
    }

    pub fn value(&self, name: &str) -> Option<&str> {
        self.fields.iter().find(|field| field.name == name).map(|field| field.value.as_str())
    }

    /// Each name and value that is not empty, in the tree's order.
    pub fn filled(&self) -> impl Iterator<Item = (&str, &str)> {
        let filled = self.fields.iter().filter(|field| !field.value.is_empty());
        filled.map(|field| (field.name.as_str(), field.value.as_str()))
    }

    /// Every name and value, sorted.
    pub fn values(&self) -> Vec<(String, String)> {
        let valued = self.fields.iter().filter(|field| !field.has_parts && field.name != "skipped");
        let mut values: Vec<_> =
            valued.map(|field| (field.name.clone(), field.value.clone())).collect();
        values.sort();
        values
    }
}

pub fn dissect(plugin: &str, packets: impl Iterator<Item = Vec<u8>>, args: &[&str]) -> Vec<Frame> {
    let folder = tempfile::tempdir().unwrap();
    fs::set_permissions(&folder, Permissions::from_mode(0o755)).unwrap();
    fs::write(folder.path().join("monp.lua"), plugin).unwrap();
    fs::write(folder.path().join("in.pcap"), pcap(RAW, &packets.collect::<Vec<_>>())).unwrap();
    let run = |output: &[&str]| {
        // tshark runs no Lua as root.
        let is_root = fs::metadata(&folder).unwrap().uid() == 0;
        let mut command = Command::new(if is_root { "runuser" } else { "env" });
        command.args(if is_root { &["-u", "nobody", "--", "env"][..] } else { &[] });
        command.arg(format!("HOME={}", folder.path().display())).current_dir(&folder);
        command.args(["tshark", "-n", "-X", "lua_script:monp.lua", "-r", "in.pcap"]);
        let output = command.args(args).args(output).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8_lossy(&output.stdout).into_owned()
    };
    let tree = run(&["-T", "pdml", "-J", "monp sip"]);
    let infos = run(&["-T", "fields", "-e", "_ws.col.Info"]);
    assert_eq!(tree.lines().find(|line| line.contains("_ws.lua.error")), None);
    let document = Document::parse(&tree).unwrap();
    let packets = document.root_element().children().filter(Node::is_element);
    packets
        .zip(infos.lines())
        .map(|(packet, info)| Frame { info: info.into(), fields: fields(packet) })
        .collect()
}

fn fields(packet: Node<'_, '_>) -> Vec<Field> {
    let number = |node: Node<'_, '_>, key| {
        node.attribute(key).map_or(0, |text| text.parse::<usize>().unwrap())
    };
    let protocol =
        packet.descendants().find(|node| node.attribute("name") == Some("monp")).unwrap();
    let field = |node: Node<'_, '_>| {
        let name = node.attribute("name")?.strip_prefix("monp.")?;
        let start = number(node, "pos").saturating_sub(number(protocol, "pos"));
        let part_prefix = format!("monp.{name}.");
        Some(Field {
            name: name.into(),
            value: node.attribute("show").unwrap_or_default().into(),
            range: start..start + number(node, "size"),
            is_ie: node.parent() == Some(protocol) && !NOT_IES.contains(&name),
            has_parts: node.children().any(|child| {
                child.attribute("name").is_some_and(|name| name.starts_with(&part_prefix))
            }),
        })
    };
    protocol.descendants().filter_map(field).collect()
}
