//! Copies of the standard streams. A write that is stuck in one holds no lock that the exit needs.

use std::fs::File;
use std::io;
use std::os::fd::AsFd;
use std::os::unix::fs::MetadataExt;

pub(super) fn output() -> io::Result<File> {
    io::stdout().as_fd().try_clone_to_owned().map(File::from)
}

pub(super) fn error() -> io::Result<File> {
    io::stderr().as_fd().try_clone_to_owned().map(File::from)
}

pub(super) fn are_one_place() -> bool {
    let place = |file: io::Result<File>| {
        let found = file.ok()?.metadata().ok()?;
        Some((found.dev(), found.ino()))
    };
    place(output()).is_some_and(|output| place(error()) == Some(output))
}
