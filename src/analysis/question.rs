//! The faults that a node and a rating have in common: gaps, overlaps and dead branches.

use super::finding::finding;
use super::{Finding, FindingKind};
use crate::region::Fault;
use crate::rules::{Branch, Node, Place, Rating, RatingBranch, RuleSet, When};

/// A node or a rating, as a finding describes it.
pub(super) struct Question<'r> {
    rules: &'r RuleSet,
    /// The `node` of its findings.
    key: String,
    /// What a message calls it.
    pub title: String,
    place: &'r Place,
    is_ordered: bool,
    branches: Vec<QuotedBranch<'r>>,
}

/// A branch of either.
struct QuotedBranch<'r> {
    condition: String,
    when: Option<&'r When>,
    place: &'r Place,
    /// The part of it that a finding underlines.
    underlined: &'r Place,
}

impl<'r> Question<'r> {
    pub fn of_node(rules: &'r RuleSet, node: &'r Node) -> Question<'r> {
        let quoted = |branch: &'r Branch| QuotedBranch {
            condition: branch.condition().to_owned(),
            when: branch.when.as_ref(),
            place: &branch.place,
            underlined: condition_place(branch),
        };
        Question {
            rules,
            key: node.name.clone(),
            title: format!("node `{}`", node.name),
            place: &node.place,
            is_ordered: node.first,
            branches: node.branches.iter().map(quoted).collect(),
        }
    }

    pub fn of_rating(rules: &'r RuleSet, rating: &'r Rating) -> Question<'r> {
        let quoted = |branch: &'r RatingBranch| QuotedBranch {
            condition: rating_condition(branch),
            when: branch.when.as_ref(),
            place: &branch.place,
            underlined: &branch.place,
        };
        Question {
            rules,
            key: format!("ratings.{}", rating.name),
            title: format!("rating `{}`", rating.name),
            place: &rating.place,
            is_ordered: rating.first,
            branches: rating.branches.iter().map(quoted).collect(),
        }
    }

    pub fn finding(
        &self,
        kind: FindingKind,
        place: &Place,
        message: String,
        help: &str,
    ) -> Finding {
        Finding {
            node: Some(self.key.clone()),
            ..finding(self.rules, kind, place, message, help)
        }
    }

    /// A gap or an overlap, with no evidence yet. `symbols` ends the message, if it is given.
    pub fn fault(&self, fault: Fault, symbols: Option<&str>) -> Finding {
        let title = &self.title;
        let symbols = symbols.map_or(String::new(), |it| format!(": {it}"));
        match fault {
            Fault::Gap => {
                let message = format!("some soils fit no branch of {title}{symbols}");
                let help = "widen a condition, or add a branch for these soils";
                self.finding(FindingKind::Gap, self.place, message, help)
            }
            Fault::Overlap(first, second) => {
                let first = &self.branches[first];
                let second = &self.branches[second];
                let message = format!("some soils fit two branches of {title}{symbols}");
                let help = format!(
                    "they also fit `{}` on line {}; narrow one of the two conditions",
                    first.condition,
                    self.rules.line(first.place)
                );
                self.finding(FindingKind::Overlap, second.underlined, message, &help)
            }
        }
    }

    pub fn dead_branch(&self, branch: usize) -> Finding {
        let title = &self.title;
        let branch = &self.branches[branch];
        let condition = &branch.condition;
        let (message, help) = if self.is_ordered {
            (
                format!("no soil gets as far as `{condition}` in {title} and fits it"),
                "earlier branches may take all such soils; move it up, correct it, or remove it",
            )
        } else {
            (
                format!("no soil that reaches {title} fits `{condition}`"),
                "correct the condition, or remove the branch",
            )
        };
        // A condition that always holds may be what leaves no soil for another branch.
        let conditions = self.branches.iter().filter_map(|it| it.when);
        let help =
            with_constant_passing(self.rules, branch.when.into_iter().chain(conditions), help);
        self.finding(FindingKind::Dead, branch.underlined, message, &help)
    }
}

/// The place of a branch's condition, or of the whole branch if it has none.
pub(super) fn condition_place(branch: &Branch) -> &Place {
    branch
        .when
        .as_ref()
        .map_or(&branch.place, |when| &when.place)
}

/// Its symbols, its condition, or both.
fn rating_condition(branch: &RatingBranch) -> String {
    let symbols = Vec::from_iter(branch.symbols.iter().map(|it| it.symbol.as_str())).join(", ");
    match &branch.when {
        None if branch.is_otherwise() => "otherwise".to_owned(),
        None => symbols,
        Some(when) if symbols.is_empty() => when.text.clone(),
        Some(when) => format!("{symbols} when {}", when.text),
    }
}

/// The help for a dead rule, after a note of any `passing()` in `conditions` that cannot vary.
pub(super) fn with_constant_passing<'r>(
    rules: &RuleSet,
    conditions: impl IntoIterator<Item = &'r When>,
    help: &str,
) -> String {
    let top = rules.scheme.sizes.top;
    match conditions.into_iter().find_map(|when| when.size_from_top) {
        Some(size) => format!(
            "`passing({size})` is always 100, because it is a percentage of the part under {top} mm; {help}"
        ),
        None => help.to_owned(),
    }
}
