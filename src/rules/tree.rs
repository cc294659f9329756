//! The parts of a checked rule set.

use std::sync::Arc;

use super::{Cond, Output, Place, Value};
use crate::sample::Sample;

/// A condition with its source.
#[derive(Clone, Debug)]
pub(crate) struct When {
    pub text: String,
    pub cond: Cond,
    /// A size in `passing()` that is not under the top size, so that the call is always 100.
    pub size_from_top: Option<crate::sample::Size>,
    pub place: Place,
    /// The definitions that the text names.
    pub uses: Vec<String>,
}

/// An entry of `[define]`.
#[derive(Clone, Debug)]
pub(crate) struct Definition {
    pub text: String,
    pub value: Value,
    pub label: Option<String>,
    pub cite: Option<String>,
    pub why: Option<String>,
    /// The place of its name.
    pub place: Place,
    pub value_place: Place,
    /// The definitions that the text names.
    pub uses: Vec<String>,
    /// The id of the file that it is in.
    pub file_id: String,
    pub replaces: Option<ReplacedDefinition>,
}

/// The definition that a variant would have inherited, if it did not give its own.
#[derive(Clone, Debug)]
pub(crate) struct ReplacedDefinition {
    pub text: String,
    pub file_id: String,
}

/// One question of the tree.
#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub name: String,
    pub ask: Option<String>,
    pub cite: Option<String>,
    pub why: Option<String>,
    pub place: Place,
    pub branches: Vec<Branch>,
    /// Whether the first branch that holds is taken. Otherwise only one may hold.
    pub first: bool,
    /// Whether some chain of `goto` leads here from the start.
    pub linked: bool,
}

/// A branch that a soil may take: its index, and its condition, which is `None` for `otherwise`.
pub(crate) type Choice<'r> = (usize, Option<&'r Cond>);

impl Node {
    pub fn choices(&self) -> impl Iterator<Item = Choice<'_>> + Clone {
        let branches = self.branches.iter().enumerate();
        branches.map(|(index, branch)| (index, branch.when.as_ref().map(|when| &when.cond)))
    }
}

/// One answer to a question.
#[derive(Clone, Debug)]
pub(crate) struct Branch {
    /// `None` for `otherwise`.
    pub when: Option<When>,
    pub cite: Option<String>,
    pub place: Place,
    pub target: Target,
}

impl Branch {
    pub fn condition(&self) -> &str {
        self.when.as_ref().map_or("otherwise", |when| &when.text)
    }
}

/// Where a branch leads.
#[derive(Clone, Debug)]
pub(crate) enum Target {
    /// An index into the rule set's nodes.
    Node(usize),
    Leaf(Leaf),
    /// The rules give such a soil no class, for the reason in this sentence.
    NoClass(String),
}

impl Target {
    pub fn node(&self) -> Option<usize> {
        if let Target::Node(node) = self {
            Some(*node)
        } else {
            None
        }
    }

    pub fn leaf(&self) -> Option<&Leaf> {
        if let Target::Leaf(leaf) = self {
            Some(leaf)
        } else {
            None
        }
    }
}

/// A group, before footnotes add to its name.
#[derive(Clone, Debug)]
pub(crate) struct Leaf {
    pub symbol: String,
    pub name: String,
    pub with: Option<String>,
    /// Indices into the rule set's footnotes.
    pub footnotes: Vec<usize>,
    /// By name.
    pub outputs: Vec<Arc<Output>>,
}

/// Additions to a name.
#[derive(Clone, Debug)]
pub(crate) struct Footnote {
    pub letter: String,
    pub cite: Option<String>,
    pub why: Option<String>,
    pub place: Place,
    /// Its `symbols`, if they are a list. Their leaves have it among their own footnotes.
    pub listed_symbols: Vec<(String, Place)>,
    /// Whether only the first case that holds applies.
    pub first: bool,
    pub cases: Vec<Case>,
}

/// Which footnote case of a rule set this is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct CaseId {
    /// An index into the rule set's footnotes.
    pub footnote: usize,
    /// An index into that footnote's cases.
    pub index: usize,
}

/// One addition to a name or a designation.
#[derive(Clone, Debug)]
pub(crate) struct Case {
    /// The index of the footnote that has this case.
    pub footnote: usize,
    pub id: CaseId,
    pub when: When,
    pub cite: Option<String>,
    pub place: Place,
    pub prefix: Option<String>,
    pub with: Option<String>,
    /// The word that begins the list that `with` goes in; `None` for the main list.
    pub list: Option<String>,
    pub suffix: Option<String>,
    pub symbol_prefix: Option<String>,
    pub symbol_suffix: Option<String>,
}

/// A remark on a sample that never changes its class.
#[derive(Clone, Debug)]
pub(crate) struct Warning {
    pub name: String,
    pub when: When,
    pub cite: Option<String>,
    /// The remark, with its citation.
    pub sentence: String,
}

/// A sample with its right answer.
#[derive(Clone, Debug)]
pub(crate) struct Example {
    pub sample: Sample,
    pub symbol: String,
    pub name: Option<String>,
    pub designation: Option<String>,
    /// The names of some ratings, each with its value.
    pub ratings: Vec<(String, String)>,
    pub cite: Option<String>,
    pub place: Place,
}
