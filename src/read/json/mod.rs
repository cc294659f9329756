//! JSON files, with one object per sample.

mod items;
mod open;
mod rows;

pub use items::is_json;
pub use open::json;
