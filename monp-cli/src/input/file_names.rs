//! What the inputs of one capture are called.

use std::fmt::{self, Display, Formatter};

use monp_capture::Origin;
use monp_core::Octets;

/// `Display` names all of them together.
#[derive(Clone, Default)]
pub(crate) struct FileNames(pub(crate) Vec<String>);

impl FileNames {
    /// The name of one of several files. It is not escaped.
    pub(crate) fn get(&self, file: Option<usize>) -> Option<&str> {
        self.0.get(file?).map(String::as_str)
    }

    /// Where a datagram is, such as `frame 3` or `frame 3 of b.pcap`. It is safe to print.
    pub(crate) fn place(&self, origin: &Origin) -> String {
        let place = match (origin.frame, origin.line) {
            (Some(frame), _) => format!("frame {frame}"),
            (None, Some(line)) => format!("line {line}"),
            (None, None) => "the message".into(),
        };
        match self.get(origin.file) {
            Some(name) => format!("{place} of {}", Octets::borrowed(name.as_bytes())),
            None => place,
        }
    }
}

impl Display for FileNames {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match &self.0[..] {
            [name] => f.write_str(name),
            names => write!(f, "the {} files", names.len()),
        }
    }
}
