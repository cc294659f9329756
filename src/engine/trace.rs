//! The audit trail of one sample: every question, every answer, and why.

use serde::Serialize;

use super::classification::NO_CLASS;
use super::footnote::FootnoteCase;
use super::incomplete::{SAMPLE_BUDGET, soils_that_fit};
use super::rating_trace::TraceRating;
use super::reason::Evidence;
use super::trace_definition::TraceDefinition;
use crate::region::{Budget, Leeway, NotProved, Piece, Step, Walker};
use crate::rules::{Footnote, Leaf, Node, RuleSet, Target, TextPosition, When};
use crate::sample::Sample;

/// Why a branch of an ordered table is not tried.
pub(super) const EARLIER_BRANCH: &str = "an earlier branch holds";

/// A sample's way through the tree, as far as its tests take it. See [`RuleSet::trace`].
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Trace<'r> {
    /// One for each node that the sample comes to, in order.
    pub steps: Vec<TraceStep<'r>>,
    /// The footnote cases that apply.
    pub footnotes: Vec<FootnoteCase<'r>>,
    /// The footnote cases that depend on a missing test.
    pub open_footnotes: Vec<FootnoteCase<'r>>,
    /// As in a step, for the other rules that the sample meets: the footnote cases that are tried,
    /// whether or not they apply, the outputs, the ratings, and the warnings that are given.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub other_definitions: Vec<TraceDefinition<'r>>,
    /// Each rating of the rules, unless the sample has no class. In JSON this is `rating_steps`.
    #[serde(rename = "rating_steps", skip_serializing_if = "Vec::is_empty")]
    pub ratings: Vec<TraceRating<'r>>,
    /// Why the rules give the sample no class, where they do so on purpose.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub no_class: Option<&'r str>,
    #[serde(skip)]
    pub(crate) leaf: Option<&'r Leaf>,
    /// The branches that were taken, by their indexes.
    #[serde(skip)]
    pub(crate) route: Vec<Step>,
}

/// One node of a [`Trace`], with the sample's answer to each of its branches.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct TraceStep<'r> {
    /// The node's name.
    pub node: &'r str,
    /// The clause that the node cites, or else the one that the branch taken cites.
    pub cite: Option<&'r str>,
    /// The condition of the branch taken.
    pub when: Option<&'r str>,
    /// The node's question.
    pub ask: Option<&'r str>,
    /// The file and line of the branch taken, or of the node if none is.
    #[serde(rename = "location", serialize_with = "TextPosition::file_and_line")]
    pub position: TextPosition,
    /// `None` where the way ends at a missing test, a gap or an overlap.
    pub taken: Option<TraceBranch<'r>>,
    /// The other branches, in the order of the file.
    pub others: Vec<TraceBranch<'r>>,
    /// The reason that the node gives for itself.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub why: Option<&'r str>,
    /// The definitions behind the branches tried that a variant replaced, or that have a reason.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub definitions: Vec<TraceDefinition<'r>>,
}

/// One branch of a [`TraceStep`], and whether it holds for the sample.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct TraceBranch<'r> {
    /// The condition as the rule file writes it, or `otherwise`.
    pub when: &'r str,
    /// `None` when it depends on a missing test. In an ordered table, a row holds only if no
    /// earlier row does.
    pub holds: Option<bool>,
    /// Why, in words and with the sample's numbers.
    pub reason: String,
    /// The name of the next node, the symbol, or `no class`.
    pub to: &'r str,
    /// The clause that the branch itself cites.
    pub cite: Option<&'r str>,
    /// Only in an ordered table.
    #[serde(flatten)]
    pub(crate) order: Option<TableRow>,
}

/// Where a branch stands in an ordered table.
#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct TableRow {
    /// Counted from 1.
    pub row: usize,
    /// `false` after the row that holds.
    pub tried: bool,
}

impl Trace<'_> {
    /// Whether no missing test could lead the sample along other branches.
    pub(crate) fn is_certain(&self) -> bool {
        let holds = |step: &TraceStep| step.taken.as_ref()?.holds;
        self.steps.iter().all(|step| holds(step) == Some(true))
    }
}

impl<'r> TraceStep<'r> {
    /// `branches` has every branch of the node, and the sample follows the one at `taken_index`.
    fn new(
        rules: &'r RuleSet,
        node: &'r Node,
        mut branches: Vec<TraceBranch<'r>>,
        taken_index: Option<usize>,
    ) -> TraceStep<'r> {
        let tried = node.branches.iter().zip(&branches);
        let tried = tried.filter(|(_, answer)| answer.order.is_none_or(|order| order.tried));
        let conditions = tried.filter_map(|(branch, _)| branch.when.as_ref());
        let definitions = TraceDefinition::behind(rules, conditions);
        let taken = taken_index.map(|index| branches.remove(index));
        let place = taken_index.map_or(&node.place, |index| &node.branches[index].place);
        let branch_cite = taken.as_ref().and_then(|branch| branch.cite);
        TraceStep {
            node: &node.name,
            cite: node.cite.as_deref().or(branch_cite),
            when: taken.as_ref().map(|branch| branch.when),
            ask: node.ask.as_deref(),
            position: rules.position(place),
            taken,
            others: branches,
            why: node.why.as_deref(),
            definitions,
        }
    }
}

/// Traces a sample that was derived for these rules. If it `is_settled` although a missing test
/// leaves a choice of branches, all of them end alike, and the first is followed.
pub(crate) fn trace_as_it_is<'r>(
    rules: &'r RuleSet,
    sample: &Sample,
    is_settled: bool,
) -> Result<Trace<'r>, NotProved> {
    let budget = Budget::new(SAMPLE_BUDGET);
    let walker = Walker {
        rules,
        budget: &budget,
    };
    let mut trace = Trace::default();
    let mut pieces = soils_that_fit(walker, sample, &Leeway::default())?.pieces;
    if pieces.is_empty() {
        return Ok(trace);
    }
    let warnings = rules.warnings.iter().map(|warning| &warning.when);
    let given = warnings.filter(|when| when.cond.truth(sample) == Some(true));
    let mut other_names = rules.definitions_behind(given);
    trace.other_definitions = TraceDefinition::among(rules, other_names.clone());
    let mut node = 0;
    let leaf = loop {
        let evidence = Evidence {
            walker,
            sample,
            pieces: &pieces,
        };
        let parts = SoilsAtNode::at(node, &evidence)?;
        let taken = parts.taken(is_settled);
        let branches = parts.answers(node, &evidence)?;
        let step = TraceStep::new(rules, &rules.nodes[node], branches, taken);
        trace.steps.push(step);
        let Some(branch) = taken else {
            return Ok(trace);
        };
        trace.route.push(Step { node, branch });
        pieces = parts.taking(branch);
        match &rules.nodes[node].branches[branch].target {
            Target::Node(next) => node = *next,
            Target::Leaf(leaf) => break leaf,
            Target::NoClass(sentence) => {
                trace.no_class = Some(sentence);
                return Ok(trace);
            }
        }
    };
    trace.leaf = Some(leaf);
    other_names.extend(rules.definitions_after(leaf));
    trace.other_definitions = TraceDefinition::among(rules, other_names);
    let evidence = Evidence {
        walker,
        sample,
        pieces: &pieces,
    };
    for &index in &leaf.footnotes {
        trace_footnote(&mut trace, &rules.footnotes[index], &evidence)?;
    }
    Ok(trace)
}

/// Adds the cases that apply to every soil that is still possible, and those that apply to some.
fn trace_footnote<'r>(
    trace: &mut Trace<'r>,
    footnote: &'r Footnote,
    evidence: &Evidence<'_, 'r>,
) -> Result<(), NotProved> {
    let walker = evidence.walker;
    // With `first`, the soils that no case has taken yet, and whether one has taken any.
    let mut untaken = evidence.pieces.to_vec();
    let mut may_be_taken = false;
    for case in &footnote.cases {
        let truth = evidence.truth(&case.when.cond)?;
        if truth == Some(false) {
            continue;
        }
        if footnote.first {
            let (fitting, others) = walker.divide(&untaken, &case.when.cond)?;
            untaken = others;
            if may_be_taken && fitting.is_empty() {
                continue;
            }
        }
        let mut reason = evidence.reason(&case.when.cond)?;
        if may_be_taken {
            reason += "; it applies only if no earlier case does";
        }
        let is_certain = truth == Some(true) && !may_be_taken;
        let list = if is_certain {
            &mut trace.footnotes
        } else {
            &mut trace.open_footnotes
        };
        list.push(FootnoteCase::new(walker.rules, case, Some(reason)));
        if footnote.first && truth == Some(true) {
            break;
        }
        may_be_taken = footnote.first;
    }
    Ok(())
}

/// A sample's soils at one node, each piece with the branches that hold in it. It is never empty.
struct SoilsAtNode<'r>(Vec<(Piece<'r>, Vec<usize>)>);

impl<'r> SoilsAtNode<'r> {
    fn at(node: usize, evidence: &Evidence<'_, 'r>) -> Result<SoilsAtNode<'r>, NotProved> {
        let walker = evidence.walker;
        let mut parts = Vec::new();
        for piece in evidence.pieces {
            for (part, held) in walker.answer(piece.clone(), &walker.rules.nodes[node])? {
                parts.push((part, held.to_vec()));
            }
        }
        Ok(SoilsAtNode(parts))
    }

    fn answers(
        &self,
        node: usize,
        evidence: &Evidence<'_, 'r>,
    ) -> Result<Vec<TraceBranch<'r>>, NotProved> {
        let mut answers = Vec::new();
        let rules = evidence.walker.rules;
        let node = &rules.nodes[node];
        for (index, branch) in node.branches.iter().enumerate() {
            let holding = self
                .0
                .iter()
                .filter(|(_, held)| held.contains(&index))
                .count();
            let holds = (holding == 0 || holding == self.0.len()).then_some(holding > 0);
            let is_hidden = |when: &'r When| {
                Ok::<_, NotProved>(node.first && holds != evidence.truth(&when.cond)?)
            };
            let is_earlier =
                |(_, held): &(Piece, Vec<usize>)| held.first().is_some_and(|taken| *taken < index);
            let is_skipped = node.first && self.0.iter().all(is_earlier);
            let reason = match (&branch.when, holds) {
                _ if is_skipped => EARLIER_BRANCH.into(),
                (Some(when), Some(false)) if is_hidden(when)? => {
                    "wherever this holds, so does an earlier branch".into()
                }
                (Some(when), None) if is_hidden(when)? => format!(
                    "{}, but an earlier branch may hold",
                    evidence.reason(&when.cond)?
                ),
                (Some(when), _) => evidence.reason(&when.cond)?,
                (None, Some(true)) => "no other branch holds".into(),
                (None, Some(false)) => "another branch holds".into(),
                (None, None) => "another branch may hold".into(),
            };
            let to = match &branch.target {
                Target::Node(next) => &rules.nodes[*next].name,
                Target::Leaf(leaf) => &leaf.symbol,
                Target::NoClass(_) => NO_CLASS,
            };
            answers.push(TraceBranch {
                when: branch.condition(),
                holds,
                reason,
                to,
                cite: branch.cite.as_deref(),
                order: node.first.then_some(TableRow {
                    row: index + 1,
                    tried: !is_skipped,
                }),
            });
        }
        Ok(answers)
    }

    fn taken(&self, is_settled: bool) -> Option<usize> {
        let [branch] = self.0.first()?.1[..] else {
            return None;
        };
        let all_agree = self.0.iter().all(|(_, held)| *held == [branch]);
        (all_agree || is_settled).then_some(branch)
    }

    fn taking(self, branch: usize) -> Vec<Piece<'r>> {
        let parts = self.0.into_iter().filter(|(_, held)| *held == [branch]);
        parts.map(|(piece, _)| piece).collect()
    }
}
