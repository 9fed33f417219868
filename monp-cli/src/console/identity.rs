//! Tells whether two names are one file.

use std::io;
use std::path::{Path, PathBuf};

/// As many symbolic links as Linux follows.
const MOST_LINKS: usize = 40;

/// A terminal or another device has none, because it may well be used for several things at once.
#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Identity {
    /// A file, a folder or a pipe.
    #[cfg(unix)]
    Inode { device: u64, number: u64 },
    /// Where a file will be created. Without inodes, also where one is.
    Place(PathBuf),
}

impl Identity {
    pub(crate) fn of_path(path: &Path) -> Option<Self> {
        let place = resolved(path);
        match path.metadata().or_else(|_| place.metadata()) {
            #[cfg(unix)]
            Ok(found) => Self::of_inode(&found),
            #[cfg(not(unix))]
            Ok(found) => (found.is_file() || found.is_dir()).then_some(Self::Place(place)),
            Err(_) => Some(Self::Place(place)),
        }
    }

    #[cfg(unix)]
    fn of_inode(found: &std::fs::Metadata) -> Option<Self> {
        use std::os::unix::fs::{FileTypeExt, MetadataExt};

        let is_exclusive = found.is_file() || found.is_dir() || found.file_type().is_fifo();
        is_exclusive.then(|| Self::Inode { device: found.dev(), number: found.ino() })
    }
}

/// What the standard streams lead to.
#[derive(Default)]
pub(crate) struct StandardFiles {
    pub(crate) input: Option<Identity>,
    pub(crate) output: Option<Identity>,
    pub(crate) error: Option<Identity>,
    pub(crate) is_input_a_file: bool,
}

impl StandardFiles {
    #[cfg(unix)]
    pub(crate) fn of_this_process() -> Self {
        use std::os::fd::{AsFd, BorrowedFd};

        let metadata = |stream: BorrowedFd<'_>| {
            std::fs::File::from(stream.try_clone_to_owned().ok()?).metadata().ok()
        };
        let input = metadata(io::stdin().as_fd());
        Self {
            input: input.as_ref().and_then(Identity::of_inode),
            output: metadata(io::stdout().as_fd()).as_ref().and_then(Identity::of_inode),
            error: metadata(io::stderr().as_fd()).as_ref().and_then(Identity::of_inode),
            is_input_a_file: input.is_some_and(|found| found.is_file()),
        }
    }

    #[cfg(not(unix))]
    pub(crate) fn of_this_process() -> Self {
        Self::default()
    }
}

/// Whether the name stands for a stream that the process was given.
pub(crate) fn is_descriptor(path: &Path) -> bool {
    let names = ["/dev/stdout", "/dev/stderr", "/dev/fd", "/proc/self/fd"];
    let is_named = |path: &Path| names.iter().any(|name| path.starts_with(name));
    is_named(path) || path.read_link().is_ok_and(|target| is_named(&target))
}

/// The path without links or dots, even if the file or its folders do not exist yet.
pub(crate) fn resolved(path: &Path) -> PathBuf {
    let mut links_left = MOST_LINKS;
    resolve(path, &mut links_left).unwrap_or_else(|_| path.into())
}

fn resolve(path: &Path, links_left: &mut usize) -> io::Result<PathBuf> {
    let mut place = PathBuf::new();
    for step in std::path::absolute(path)?.components() {
        if step == std::path::Component::ParentDir {
            place.pop();
            continue;
        }
        place.push(step);
        if let Ok(target) = place.read_link() {
            *links_left = links_left.checked_sub(1).ok_or(io::ErrorKind::InvalidInput)?;
            place = resolve(&place.with_file_name(target), links_left)?;
        }
    }
    // This also settles the case of a name, where the system ignores it.
    Ok(place.canonicalize().unwrap_or(place))
}
