//! The standard streams, on a system without file descriptors.

use std::io::{self, IsTerminal, Write};

pub(super) fn output() -> io::Result<Box<dyn Write + Send>> {
    if io::stdout().is_terminal() {
        return Ok(Box::new(anstream::AutoStream::always(io::stdout())));
    }
    Ok(Box::new(io::stdout()))
}

pub(super) fn error() -> io::Result<io::Stderr> {
    Ok(io::stderr())
}

pub(super) fn are_one_place() -> bool {
    io::stdout().is_terminal() && io::stderr().is_terminal()
}
