//! Pictures, drawn from the loaded rules.

mod canvas;
pub(crate) mod changes;
mod colour;
mod flowchart;
mod font;
mod frame;
pub(crate) mod gradation;
pub(crate) mod graph;
mod graph_text;
pub(crate) mod plasticity;
pub(crate) mod texture;
mod zoned;
