//! `monp-spec`: Word files, the tables in them, and what becomes of those.

mod as_text;
mod command;
mod documents;
pub mod docx;
mod edits;
mod real;
mod slips;
mod snapshot_lines;
mod standard;
mod verdicts;
mod word;
