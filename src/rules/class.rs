//! What a rule set says of a soil: its group, and what is reported with that.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use super::{Formula, Place};

/// A group symbol and a group name, such as `CL` and `Sandy lean clay`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize)]
#[non_exhaustive]
pub struct Group {
    /// The group symbol.
    pub symbol: String,
    /// The group name, with every addition.
    pub name: String,
}

/// `symbol, name`.
impl std::fmt::Display for Group {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}, {}", self.symbol, self.name)
    }
}

/// Everything that follows from a leaf and the footnote cases that hold. Soils of one class have
/// the same designation and outputs whenever they have the same test results.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Class {
    pub group: Group,
    /// Empty when the designation is the bare symbol. No two pieces of text are neighbours.
    pub designation: Vec<DesignationPart>,
    /// By name.
    pub outputs: Vec<Arc<Output>>,
}

/// A part of a designation.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum DesignationPart {
    Text(String),
    /// The value of the output with this name.
    Output(String),
}

impl Class {
    pub fn output(&self, name: &str) -> Option<&Output> {
        let output = self.outputs.iter().find(|output| output.name == name)?;
        Some(output)
    }

    /// The designation, if `value_of` has the text of each output in it.
    pub fn designation(&self, value_of: impl Fn(&str) -> Option<String>) -> Option<String> {
        if self.designation.is_empty() {
            return Some(self.group.symbol.clone());
        }
        let parts = self.designation.iter().map(|part| match part {
            DesignationPart::Text(text) => Some(text.clone()),
            DesignationPart::Output(name) => value_of(name),
        });
        parts.collect()
    }

    /// The designation with the name of each output in place of its value: `A({index})`.
    pub fn pattern(&self) -> String {
        self.designation(|name| Some(format!("{{{name}}}")))
            .unwrap_or_default()
    }
}

/// How a walk ends, in the terms in which two walks are compared.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Outcome {
    /// A gap or an overlap.
    Fault,
    /// The sentence of a `no_class` branch.
    NoClass(String),
    Class(Class),
}

impl Outcome {
    pub fn class(&self) -> Option<&Class> {
        match self {
            Outcome::Class(class) => Some(class),
            Outcome::Fault | Outcome::NoClass(_) => None,
        }
    }

    pub fn group(&self) -> Option<&Group> {
        self.class().map(|class| &class.group)
    }

    pub fn symbol(&self) -> Option<&str> {
        self.group().map(|group| group.symbol.as_str())
    }

    /// Whether the two have the same symbol, or lack one for the same kind of reason.
    pub fn has_symbol_of(&self, other: &Outcome) -> bool {
        std::mem::discriminant(self) == std::mem::discriminant(other)
            && self.symbol() == other.symbol()
    }
}

/// A number that is reported with a class. Two are equal if their names and expanded formulas are.
#[derive(Debug)]
pub(crate) struct Output {
    pub name: String,
    /// The formula as it was written.
    pub text: String,
    /// The formula with its definitions expanded.
    pub expanded: String,
    pub formula: Arc<Formula>,
    pub place: Place,
    /// The definitions that the text names.
    pub uses: Vec<String>,
}

impl Output {
    fn key(&self) -> (&str, &str) {
        (&self.name, &self.expanded)
    }
}

impl PartialEq for Output {
    fn eq(&self, other: &Output) -> bool {
        self.key() == other.key()
    }
}

impl Eq for Output {}

impl Ord for Output {
    fn cmp(&self, other: &Output) -> Ordering {
        self.key().cmp(&other.key())
    }
}

impl PartialOrd for Output {
    fn partial_cmp(&self, other: &Output) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for Output {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.key().hash(state);
    }
}
