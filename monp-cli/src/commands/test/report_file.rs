//! The file that `--junit` names. It holds a whole report of this run, or none.

use std::fs::{self, File, Permissions};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};

use super::junit;
use crate::console::identity::{is_descriptor, resolved};
use crate::console::{Failure, Outcome};

/// The octets that are enough to tell a report from another file.
const SNIFFED: u64 = 4096;

pub(super) struct ReportFile<'p> {
    path: &'p Path,
    target: Target,
}

enum Target {
    /// The permissions are those of an older report.
    File { place: PathBuf, permissions: Option<Permissions> },
    /// A pipe or a device, which cannot take a report back.
    Stream,
}

impl<'p> ReportFile<'p> {
    /// Removes an older report, so that it cannot pass for this run's, whatever goes wrong.
    pub(super) fn open(path: &'p Path) -> Outcome<Self> {
        let target = Target::prepare(path);
        Ok(Self { path, target: target.map_err(|error| Failure::writing(path.display(), &error))? })
    }

    /// Gives the report so far, for a run that may be killed.
    pub(super) fn update(&self, report: &[u8]) -> Outcome {
        match self.target {
            Target::File { .. } => self.finish(report),
            Target::Stream => Ok(()),
        }
    }

    pub(super) fn finish(&self, report: &[u8]) -> Outcome {
        let written = match &self.target {
            Target::File { place, permissions } => replace(place, permissions.as_ref(), report),
            Target::Stream => {
                let stream = File::options().append(true).open(self.path);
                stream.and_then(|mut stream| stream.write_all(report))
            }
        };
        written.map_err(|error| Failure::writing(self.path.display(), &error))
    }
}

impl Target {
    fn prepare(path: &Path) -> io::Result<Self> {
        let is_special = path.metadata().is_ok_and(|found| !found.is_file() && !found.is_dir());
        if is_special || is_descriptor(path) {
            return Ok(Self::Stream);
        }
        let place = resolved(path);
        let Ok(older) = place.metadata() else {
            place.parent().map_or(Ok(()), fs::create_dir_all)?;
            return Ok(Self::File { place, permissions: None });
        };
        let mut start = Vec::new();
        File::open(&place)?.take(SNIFFED).read_to_end(&mut start)?;
        if !junit::is_start_of_report(&start) {
            let why = "it is not a JUnit report, so it is kept; give --junit another name";
            return Err(io::Error::other(why));
        }
        fs::remove_file(&place).or_else(|_| fs::write(&place, ""))?;
        Ok(Self::File { place, permissions: Some(older.permissions()) })
    }
}

fn replace(place: &Path, permissions: Option<&Permissions>, report: &[u8]) -> io::Result<()> {
    match write_and_rename(place, permissions, report) {
        // The file may be writable though its folder is not, or be mounted into a container.
        Err(error) if forbids_renaming(&error) => fs::write(place, report).inspect_err(|_| {
            let _ = fs::write(place, "");
        }),
        outcome => outcome,
    }
}

fn forbids_renaming(error: &io::Error) -> bool {
    use ErrorKind::{PermissionDenied, ReadOnlyFilesystem, ResourceBusy};
    matches!(error.kind(), PermissionDenied | ReadOnlyFilesystem | ResourceBusy)
}

fn write_and_rename(
    place: &Path,
    permissions: Option<&Permissions>,
    report: &[u8],
) -> io::Result<()> {
    let unique = RandomState::new().hash_one(place);
    let draft = place.with_file_name(format!(".monp-{unique:x}.tmp"));
    let mut file = File::create_new(&draft)?;
    if let Some(permissions) = permissions {
        // Not every file system has them.
        let _ = file.set_permissions(permissions.clone());
    }
    let written = file.write_all(report).and_then(|()| file.sync_data());
    drop(file);
    written.and_then(|()| fs::rename(&draft, place)).inspect_err(|_| {
        let _ = fs::remove_file(&draft);
    })
}
