//! TOML rule files, checked and compiled into a [`RuleSet`].
//!
//! `file` describes the keys, `document` lays a file over those that it extends, and `load` compiles
//! that into the rule set of `set`.

mod attach;
pub(crate) mod based_on;
mod builtin;
pub(crate) mod citations;
mod claims;
mod class;
mod compile;
mod condition;
mod define;
mod diagnostic;
mod document;
mod either;
mod error;
mod expression;
mod file;
mod finder;
mod format;
mod formula;
mod frame;
mod graph;
mod integers;
pub(crate) mod key;
mod load;
mod measures;
pub(crate) mod mixture;
mod naming;
pub(crate) mod outline;
mod outputs;
mod parse;
mod printed_spellings;
mod rating;
mod ratings;
mod set;
pub(crate) mod shortcut;
mod suggest;
mod tables;
mod text;
mod tree;
mod truth;
mod value;

pub(crate) use builtin::{BUILTINS, Builtin};
pub(crate) use claims::Claim;
pub use class::Group;
pub(crate) use class::{Class, DesignationPart, Outcome, Output};
pub(crate) use condition::{Atom, Cond, Relation, Term};
pub(crate) use diagnostic::Diagnostic;
pub(crate) use document::{Document, Entry, Layer};
pub use error::{RuleError, RuleFault, TextPosition};
pub(crate) use expression::{Value, canonical, names, respelled, words};
pub(crate) use file::Section;
#[cfg(feature = "render")]
pub(crate) use file::schema;
pub use finder::{Folder, ParentFinder};
pub(crate) use format::{FORMAT, newer_keys};
pub(crate) use formula::{Formula, NoValue, round_to};
pub(crate) use naming::{ADDITION_KEY, Naming, TemplatePart};
pub(crate) use printed_spellings::{format_of_spelling, is_printed_name};
pub(crate) use rating::{Rating, RatingBranch};
pub use set::RuleSet;
pub(crate) use suggest::{nearest, suggest};
pub use text::RuleText;
pub(crate) use text::{Place, decode};
pub(crate) use tree::{
    Branch, Case, CaseId, Choice, Definition, Example, Footnote, Leaf, Node, Target, Warning, When,
};
