//! `monp-spec`: Word files, the tables in them, and what becomes of those.

pub mod docx;
mod standard;
mod verdicts;
mod word;
