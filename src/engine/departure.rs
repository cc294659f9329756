//! Finds why a sample does not have a given symbol: the node at which it leaves the last path that
//! leads to that symbol.

use super::audit::SymbolRoutes;
use super::incomplete::soils_that_fit;
use super::reason::Evidence;
use super::trace::EARLIER_BRANCH;
use crate::region::{Ending, Fault, Leeway, NotProved, Piece, RegionCell, Walker};
use crate::rules::{Branch, Node};
use crate::sample::Sample;

/// Whether all, some or none of the soils that fit a sample have a given symbol.
pub(crate) enum SymbolFit<'r> {
    /// They all have it.
    Certain,
    /// These have it, and the others do not.
    Possible(Vec<Piece<'r>>),
    RuledOut(Departure<'r>),
}

/// The node at which a sample leaves every path to a symbol. If missing tests give the sample
/// several paths, it is on the one that keeps the symbol in reach for longest.
pub(crate) struct Departure<'r> {
    /// The number of steps before it.
    pub depth: usize,
    pub node: &'r Node,
    /// Each branch that leads on towards the symbol, with why the sample does not take it.
    pub needed: Vec<(&'r Branch, String)>,
    /// The branches that it takes or may take instead.
    pub taken: Vec<&'r Branch>,
    /// A gap or an overlap that it meets or may meet there.
    pub fault: Option<Fault>,
    /// Whether some values of the missing tests would make it leave at another node.
    pub may_leave_elsewhere: bool,
}

/// Soils that leave the paths to the symbol.
struct DepartingSoils<'r> {
    depth: usize,
    node: usize,
    way: Result<usize, Fault>,
    piece: Piece<'r>,
}

/// The soils that fit a sample, as far as `leeway` lets it move, and that have `symbol`.
pub(crate) fn soils_with_symbol<'r>(
    walker: Walker<'r, '_>,
    sample: &Sample,
    leeway: &Leeway,
    symbol: &str,
) -> Result<Vec<Piece<'r>>, NotProved> {
    parts_with_symbol(
        walker,
        soils_that_fit(walker, sample, leeway)?.pieces,
        symbol,
    )
}

/// The parts of `pieces` that have `symbol`.
pub(crate) fn parts_with_symbol<'r>(
    walker: Walker<'r, '_>,
    pieces: Vec<Piece<'r>>,
    symbol: &str,
) -> Result<Vec<Piece<'r>>, NotProved> {
    let mut parts = Vec::new();
    for piece in pieces {
        walker.groups(piece, |cell| {
            if matches!(cell.ending, Ending::Leaf(leaf, _) if leaf.symbol == symbol) {
                parts.push(cell.piece);
            }
            walker.budget.hold(parts.len())
        })?;
    }
    Ok(parts)
}

/// `None` if no soil fits the sample.
pub(crate) fn standing<'r>(
    walker: Walker<'r, '_>,
    sample: &Sample,
    symbol: &'r str,
) -> Result<Option<SymbolFit<'r>>, NotProved> {
    let goal = SymbolRoutes::new(walker.rules, vec![symbol]);
    let mut arrivals = Vec::new();
    let mut exits = Vec::new();
    for piece in soils_that_fit(walker, sample, &Leeway::default())?.pieces {
        walker.groups(piece, |cell| {
            match exit_of(&goal, &cell) {
                Some((depth, node, way)) => exits.push(DepartingSoils {
                    depth,
                    node,
                    way,
                    piece: cell.piece,
                }),
                None => arrivals.push(cell.piece),
            }
            walker.budget.hold(arrivals.len() + exits.len())
        })?;
    }
    Ok(match (arrivals.is_empty(), exits.is_empty()) {
        (false, true) => Some(SymbolFit::Certain),
        (false, false) => Some(SymbolFit::Possible(arrivals)),
        (true, _) => latest_departure(walker, sample, &goal, exits)?.map(SymbolFit::RuledOut),
    })
}

/// The depth, node and way of a cell's exit; `None` if it reaches the goal.
fn exit_of(goal: &SymbolRoutes, cell: &RegionCell) -> Option<(usize, usize, Result<usize, Fault>)> {
    match (goal.wrong_step(&cell.steps), &cell.ending) {
        (Some(depth), _) => Some((depth, cell.steps[depth].node, Ok(cell.steps[depth].branch))),
        (None, Ending::Fault(node, fault)) => Some((cell.steps.len(), *node, Err(*fault))),
        (None, _) => None,
    }
}

fn latest_departure<'r>(
    walker: Walker<'r, '_>,
    sample: &Sample,
    goal: &SymbolRoutes,
    mut exits: Vec<DepartingSoils<'r>>,
) -> Result<Option<Departure<'r>>, NotProved> {
    let Some(&DepartingSoils { depth, node, .. }) =
        exits.iter().rev().max_by_key(|exit| exit.depth)
    else {
        return Ok(None);
    };
    let may_leave_elsewhere = exits.iter().any(|exit| exit.node != node);
    exits.retain(|exit| exit.node == node);
    let node = &walker.rules.nodes[node];
    let fault = exits.iter().find_map(|exit| exit.way.err());
    let is_taken = |index| exits.iter().any(|exit| exit.way == Ok(index));
    let taken = (0..node.branches.len()).filter(|index| is_taken(*index));
    let taken = taken.map(|index| &node.branches[index]).collect();

    let pieces: Vec<Piece> = exits.into_iter().map(|exit| exit.piece).collect();
    let evidence = Evidence {
        walker,
        sample,
        pieces: &pieces,
    };
    let mut needed = Vec::new();
    for branch in node.branches.iter().filter(|branch| goal.is_behind(branch)) {
        let reason = match &branch.when {
            Some(when) if evidence.truth(&when.cond)? == Some(false) => {
                evidence.reason(&when.cond)?
            }
            Some(_) if node.first => EARLIER_BRANCH.into(),
            Some(_) => "another branch holds too".into(),
            None => "another branch holds".into(),
        };
        needed.push((branch, reason));
    }
    Ok(Some(Departure {
        depth,
        node,
        needed,
        taken,
        fault,
        may_leave_elsewhere,
    }))
}
