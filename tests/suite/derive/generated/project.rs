//! A crate of random tables, without those that the derive refuses.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use monp_tests::repository;

use super::source::{self, Purpose};

/// What every table may use. The crate's own support adds `band_rule`.
const PRELUDE: &str = r#"
#![allow(unused)]
use std::net::{Ipv4Addr, Ipv6Addr};
use monp_core::*;

#[derive(Clone, Copy, Debug, PartialEq, IeValue)]
#[ie(check = band_rule)]
pub enum Band { Low = 1, Retired = 2, High = 3 }

#[derive(Clone, Copy, Debug, PartialEq, IeValue)]
#[ie(bits = 16)]
pub enum Wide { Near = 1, Far = 0x8001 }

#[derive(Debug, PartialEq, Message)]
#[message(type = 1)]
pub struct Note {
    #[ie(format = "V")]
    level: u8,
    #[ie(format = "TLV", iei = 0x20, optional)]
    words: Option<String>,
}

#[derive(Debug, PartialEq, MessageSet)]
#[message_set(long_unknown_ies)]
pub enum Inner { Note(Note) }

fn either<M>(_: &M) -> Condition { Condition::Either }
fn fine<M>(_: &M) -> Result<(), Violation> { Ok(()) }
"#;

pub struct Project {
    pub folder: PathBuf,
    /// The seeds of the tables that compile. Each is a module, such as `table7`.
    pub tables: BTreeSet<u64>,
    support: &'static str,
}

impl Project {
    pub fn new(purpose: Purpose, count: u64, support: &'static str) -> Self {
        let dependency = |name| format!("{name}.path = '{}'\n", repository(name).display());
        let (name, more, command) = match purpose {
            Purpose::RoundTrips => ("generated", String::new(), "check"),
            // A check would compile the command's many dependencies a second time.
            Purpose::Plugin => {
                ("generated_plugin", dependency("monp-cli") + "serde = '1'\n", "build")
            }
        };
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
        fs::create_dir_all(folder.join("src")).unwrap();
        let manifest = format!(
            "[workspace]\n[package]\nname = 'generated'\nedition = '2024'\n[profile.dev]\ndebug = 0\n\
             [dependencies]\n{}{more}",
            dependency("monp-core")
        );
        fs::write(folder.join("Cargo.toml"), manifest).unwrap();
        fs::copy(repository("Cargo.lock"), folder.join("Cargo.lock")).unwrap();
        for seed in 0..count {
            let source = source::table(seed, purpose);
            fs::write(folder.join(format!("src/table{seed}.rs")), source).unwrap();
        }
        let mut project = Self { folder, tables: (0..count).collect(), support };
        project.set_main("fn main() {}");

        // Only the derive's own errors and asserts may refuse a table.
        let complaints = String::from_utf8(project.cargo(command, &[]).stderr).unwrap();
        for line in complaints.lines().filter(|line| line.contains(": error")) {
            assert!(line.contains(": error: ") || line.contains("[E0080]"), "{line}");
            let seed = line.strip_prefix("src/table").and_then(|rest| rest.split_once('.'));
            project.tables.remove(&seed.expect(line).0.parse().unwrap());
        }
        project
    }

    pub fn set_main(&self, main: &str) {
        let modules: String =
            self.tables.iter().map(|seed| format!("mod table{seed};\n")).collect();
        let source = [PRELUDE, self.support, &modules, main].concat();
        fs::write(self.folder.join("src/main.rs"), source).unwrap();
    }

    /// What the program prints.
    pub fn run(&self, args: &[&str]) -> String {
        let run = self.cargo("run", args);
        assert!(run.status.success(), "{}", String::from_utf8_lossy(&run.stderr));
        String::from_utf8(run.stdout).unwrap()
    }

    fn cargo(&self, command: &str, args: &[&str]) -> Output {
        Command::new(env!("CARGO"))
            .args([
                command,
                "--offline",
                "--quiet",
                "--message-format=short",
                "--target-dir=target",
            ])
            .args(args)
            .current_dir(&self.folder)
            .output()
            .unwrap()
    }
}
