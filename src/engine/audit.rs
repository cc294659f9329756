//! Checks the label from a field log, such as `CL`, against the sample's test results.

use super::incomplete::{SAMPLE_BUDGET, soils_that_fit};
use super::label::symbols_in;
use super::reason::Evidence;
use super::trace::EARLIER_BRANCH;
use crate::exact::{Interval, Num};
use crate::region::{Budget, Leeway, NotProved, Piece, RegionCell, Step, Walker};
use crate::rules::{Branch, RuleSet, Target};
use crate::sample::{Field, Input, Origin, Sample};

/// What the tests say of a label.
pub(crate) enum Audit {
    /// Some value of the missing tests would give it.
    Possible,
    /// It names no symbol of the rule set, as `FILL` does not.
    NotASymbol,
    /// No soil with these results has it. The text says where it fails.
    RuledOut(String),
}

impl Audit {
    pub fn verdict(&self) -> &'static str {
        match self {
            Audit::Possible => "possible",
            Audit::NotASymbol => "not a symbol",
            Audit::RuledOut(_) => "ruled out",
        }
    }

    pub fn why(&self) -> Option<&str> {
        if let Audit::RuledOut(why) = self {
            Some(why)
        } else {
            None
        }
    }
}

/// A label that names several symbols is possible if any of them is.
pub(super) fn audit(rules: &RuleSet, sample: &Sample, label: &str) -> Result<Audit, NotProved> {
    let symbols = symbols_in(rules, label);
    if symbols.is_empty() {
        return Ok(Audit::NotASymbol);
    }
    let budget = Budget::new(SAMPLE_BUDGET);
    let walker = Walker {
        rules,
        budget: &budget,
    };
    let goal = SymbolRoutes::new(rules, symbols);
    let mut search = Search::default();
    for piece in soils_that_fit(walker, sample, &untested(rules, sample))?.pieces {
        walker.groups(piece, |cell| {
            search.record(&goal, cell);
            Ok(())
        })?;
    }
    match search.latest_turn {
        Some(turn) if !search.is_possible => {
            Ok(Audit::RuledOut(turn.explain(walker, sample, &goal)?))
        }
        _ => Ok(Audit::Possible),
    }
}

/// Lets each value that was only assumed take any value, since only a test that was made can rule a
/// label out. For example, a soil with no oven-dried liquid limit may still be organic.
fn untested(rules: &RuleSet, sample: &Sample) -> Leeway {
    let mut leeway = Leeway::default();
    for input in rules.scheme.inputs() {
        // A liquid limit of 0 only stands for one that the test could not give.
        let is_stand_in = input == Input::Ll && sample.get(Field::Ll).is_some_and(Num::is_zero);
        if is_stand_in || sample.origin(input.field()) == Origin::Assumed {
            leeway.ranges.push((input, Interval::default()));
        }
    }
    leeway
}

/// Some symbols, and the nodes from which a path leads to one of them.
pub(super) struct SymbolRoutes<'r> {
    rules: &'r RuleSet,
    symbols: Vec<&'r str>,
    /// By node.
    is_reachable: Vec<bool>,
}

impl<'r> SymbolRoutes<'r> {
    pub fn new(rules: &'r RuleSet, symbols: Vec<&'r str>) -> SymbolRoutes<'r> {
        let mut goal = SymbolRoutes {
            rules,
            symbols,
            is_reachable: vec![false; rules.nodes.len()],
        };
        let mut has_grown = true;
        while has_grown {
            has_grown = false;
            for (index, node) in rules.nodes.iter().enumerate().rev() {
                if !goal.is_reachable[index]
                    && node.branches.iter().any(|branch| goal.is_behind(branch))
                {
                    goal.is_reachable[index] = true;
                    has_grown = true;
                }
            }
        }
        goal
    }

    /// The index of the first of these steps that leaves every path to the goal.
    pub fn wrong_step(&self, steps: &[Step]) -> Option<usize> {
        let branch = |step: &Step| &self.rules.nodes[step.node].branches[step.branch];
        steps.iter().position(|step| !self.is_behind(branch(step)))
    }

    pub fn is_behind(&self, branch: &Branch) -> bool {
        match &branch.target {
            Target::Node(next) => self.is_reachable[*next],
            Target::NoClass(_) => false,
            Target::Leaf(leaf) => self.symbols.contains(&leaf.symbol.as_str()),
        }
    }
}

/// What the walk of a sample's soils has shown so far.
#[derive(Default)]
struct Search<'r> {
    is_possible: bool,
    /// Of all the ways that the sample may go, the one that stays longest on a path to the symbols.
    latest_turn: Option<WrongTurn<'r>>,
}

/// Soils that leave every path to the goal at one node.
struct WrongTurn<'r> {
    depth: usize,
    node: usize,
    pieces: Vec<Piece<'r>>,
}

impl<'r> Search<'r> {
    fn record(&mut self, goal: &SymbolRoutes, cell: RegionCell<'r>) {
        // A fault in the rules on the way to the goal is no evidence against it.
        let Some(depth) = goal.wrong_step(&cell.steps) else {
            self.is_possible = true;
            return;
        };
        let node = cell.steps[depth].node;
        match &mut self.latest_turn {
            Some(turn) if turn.depth == depth && turn.node == node => turn.pieces.push(cell.piece),
            Some(turn) if turn.depth >= depth => {}
            _ => {
                self.latest_turn = Some(WrongTurn {
                    depth,
                    node,
                    pieces: vec![cell.piece],
                })
            }
        }
    }
}

impl<'r> WrongTurn<'r> {
    fn explain(
        &self,
        walker: Walker<'r, '_>,
        sample: &Sample,
        goal: &SymbolRoutes,
    ) -> Result<String, NotProved> {
        let node = &walker.rules.nodes[self.node];
        let evidence = Evidence {
            walker,
            sample,
            pieces: &self.pieces,
        };
        let mut needs = Vec::new();
        for branch in node.branches.iter().filter(|branch| goal.is_behind(branch)) {
            let reason = match &branch.when {
                Some(when) if node.first && evidence.truth(&when.cond)? != Some(false) => {
                    EARLIER_BRANCH.into()
                }
                Some(when) => evidence.reason(&when.cond)?,
                None => "another branch holds".into(),
            };
            needs.push(format!("`{}`, but {reason}", branch.condition()));
        }
        let cite = node
            .cite
            .as_ref()
            .map_or(String::new(), |cite| format!(" ({cite})"));
        Ok(format!(
            "at `{}`{cite} it needs {}",
            node.name,
            needs.join("; or ")
        ))
    }
}
