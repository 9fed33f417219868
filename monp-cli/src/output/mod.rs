//! Shows decoded messages as text or JSON.

pub(crate) mod columns;
mod json;
pub(crate) mod markdown;
mod meaning;
mod text;

use std::io::Write;

use crate::console::{Console, Outcome, Status};
use crate::origin::Origin;
use crate::reading::Reading;

pub(crate) struct Printer<'c, 's> {
    console: &'c Console<'s>,
    json: bool,
    is_first: bool,
}

impl<'c, 's> Printer<'c, 's> {
    pub(crate) fn new(json: bool, console: &'c Console<'s>) -> Self {
        Self { console, json, is_first: true }
    }

    pub(crate) fn print(&mut self, origin: &Origin, reading: &Reading<'_>) -> Outcome {
        if reading.datagram.is_err() {
            self.console.raise(Status::BadMessage);
        }
        let mut out = self.console.out();
        if self.json {
            return Ok(json::write(&mut *out, origin, reading)?);
        }
        if !std::mem::take(&mut self.is_first) {
            writeln!(out)?;
        }
        Ok(text::write(&mut *out, origin, reading, self.console.colour)?)
    }
}
