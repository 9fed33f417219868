//! Who sent what to whom, as a diagram.

mod arrow;
mod diagram;
pub(crate) mod ladder;
pub(crate) mod mermaid;

pub(crate) use arrow::Filter;
pub(crate) use diagram::Diagram;
