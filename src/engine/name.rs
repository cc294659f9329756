//! Group names: a leaf's words, with what its footnotes add.

use std::fmt;

use crate::region::{Cases, Ending};
use crate::rules::{Leaf, Naming, RuleSet};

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
impl fmt::Display for Group {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, {}", self.symbol, self.name)
    }
}

/// A group that borrows its words from the rule set.
#[derive(Clone, Debug)]
pub struct Decision<'r> {
    naming: &'r Naming,
    leaf: &'r Leaf,
    cases: Cases<'r>,
}

impl<'r> Decision<'r> {
    #[inline]
    pub(crate) fn new(rules: &'r RuleSet, leaf: &'r Leaf, cases: Cases<'r>) -> Decision<'r> {
        Decision { naming: &rules.naming, leaf, cases }
    }

    /// The group symbol.
    pub fn symbol(&self) -> &'r str {
        &self.leaf.symbol
    }

    /// Appends the group name to `out`, which a loop can use again and again.
    pub fn write_name(&self, out: &mut String) {
        let start = out.len();
        for prefix in self.cases.iter().rev().filter_map(|case| case.prefix.as_ref()) {
            out.push_str(prefix);
            out.push(' ');
        }
        out.push_str(&self.leaf.name);
        let additions =
            || self.leaf.with.iter().chain(self.cases.iter().filter_map(|case| case.with.as_ref()));
        let count = additions().count();
        for (index, addition) in additions().enumerate() {
            let is_last = index + 1 == count;
            if index > 0 && (!is_last || (count > 2 && self.naming.serial_comma)) {
                out.push_str(&self.naming.comma);
            }
            let word = if index == 0 {
                &self.naming.with
            } else if is_last {
                &self.naming.and
            } else {
                ""
            };
            for word in [word, addition].into_iter().filter(|word| !word.is_empty()) {
                out.push(' ');
                out.push_str(word);
            }
        }
        capitalise(out, start);
    }

    /// The symbol and name as owned text.
    pub fn to_group(&self) -> Group {
        let mut name = String::new();
        self.write_name(&mut name);
        Group { symbol: self.leaf.symbol.clone(), name }
    }
}

fn capitalise(text: &mut String, start: usize) {
    if let Some(first) = text.get_mut(start..=start) {
        first.make_ascii_uppercase();
    } else if let Some(first) = text[start..].chars().next() {
        text.remove(start);
        first.to_uppercase().rev().for_each(|capital| text.insert(start, capital));
    }
}

impl RuleSet {
    /// The group that a walk ended in; `None` for a fault.
    pub(crate) fn group_of<'r>(&'r self, ending: &Ending<'r>) -> Option<Group> {
        match ending {
            Ending::Leaf(leaf, cases) => Some(Decision::new(self, leaf, cases.clone()).to_group()),
            Ending::Fault(..) => None,
        }
    }
}
