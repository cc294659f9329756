//! The correlation of two systems: for each symbol of the old, the symbols that its soils can have
//! under the new.

use std::collections::BTreeMap;

use indexmap::IndexSet;

use super::sides::{Side, Sides};
use super::{Pair, Witness};
use crate::engine::NO_CLASS;
use crate::region::{Budget, Ending, Fault, NotProved, Piece, Walker, every_soil};
use crate::rules::RuleSet;
use crate::sample::Sample;

/// How many pieces of a cell are kept, in which to look for its witness.
const MAX_PIECES: usize = 12;

/// A row or a column: a symbol, or a reason why a soil has none.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Category<'r> {
    Symbol(&'r str),
    NoClass,
    Gap,
    Overlap,
}

impl<'r> Category<'r> {
    pub(super) fn of(ending: &Ending<'r>) -> Category<'r> {
        match ending {
            Ending::Leaf(leaf, _) => Category::Symbol(&leaf.symbol),
            Ending::NoClass(_) => Category::NoClass,
            Ending::Fault(_, Fault::Gap) => Category::Gap,
            Ending::Fault(_, Fault::Overlap(..)) => Category::Overlap,
        }
    }

    /// What it is called in every format.
    pub fn name(self) -> &'r str {
        match self {
            Category::Symbol(symbol) => symbol,
            Category::NoClass => NO_CLASS,
            Category::Gap => "gap in the rules",
            Category::Overlap => "overlap in the rules",
        }
    }

    fn is_fault(self) -> bool {
        matches!(self, Category::Gap | Category::Overlap)
    }
}

/// Some soils are in `from` under the old rules, and in `to` under the new.
pub(crate) struct MatrixCell<'r> {
    pub from: Category<'r>,
    pub to: Category<'r>,
    /// `None` if none was sought, or the interpreter confirmed none of the soils that were tried.
    pub witness: Option<Witness>,
}

impl MatrixCell<'_> {
    /// As in any comparison, a gap and an overlap count as the same outcome.
    fn is_a_change(&self) -> bool {
        self.from != self.to && !(self.from.is_fault() && self.to.is_fault())
    }
}

/// The correlation of two rule sets. No soil that can be compared has a pair that it lacks.
pub(crate) struct Matrix<'r> {
    /// In the order of the old rules' symbols, and then of the new rules'.
    pub cells: Vec<MatrixCell<'r>>,
    new_order: IndexSet<Category<'r>>,
}

impl<'r> Matrix<'r> {
    /// Walks every soil through both trees. Footnotes never change a symbol, so they are not tried.
    ///
    /// Witnesses take long to find. Without `all_witnesses`, it stops at the first that shows a change.
    pub fn new(
        pair: &'r Pair<'r>,
        all_witnesses: bool,
        budget: &Budget,
    ) -> Result<Matrix<'r>, NotProved> {
        let rules = Sides::from_fn(|side| &*pair.aligned[side]);
        let walkers = rules.map(|rules| Walker { rules, budget });
        let soils = every_soil(&rules.new.scheme, &pair.passing_sizes(), budget)?;
        let mut pieces: BTreeMap<Sides<Category>, Vec<Piece>> = BTreeMap::new();
        let mut held = 0;
        walkers.old.groups(soils.into(), |old_cell| {
            let old = Category::of(&old_cell.ending);
            walkers.new.groups(old_cell.piece, |cell| {
                let new = Category::of(&cell.ending);
                let kept = pieces.entry(Sides { old, new }).or_default();
                if kept.len() < MAX_PIECES {
                    kept.push(cell.piece);
                    held += 1;
                }
                budget.hold(held)
            })
        })?;

        let mut cells = Vec::new();
        let mut has_a_change = false;
        for (categories, pieces) in pieces {
            let mut cell = MatrixCell {
                from: categories.old,
                to: categories.new,
                witness: None,
            };
            if all_witnesses || (cell.is_a_change() && !has_a_change) {
                cell.witness = witness(pair, walkers.new, categories, &pieces)?;
                has_a_change |= cell.is_a_change() && cell.witness.is_some();
            }
            cells.push(cell);
        }
        let order = rules.map(categories);
        cells.sort_by_key(|it| {
            (
                order.old.get_index_of(&it.from),
                order.new.get_index_of(&it.to),
            )
        });
        Ok(Matrix {
            cells,
            new_order: order.new,
        })
    }

    /// Whether a witness shows that some soil changes its symbol.
    pub fn shows_a_change(&self) -> bool {
        let mut cells = self.cells.iter();
        cells.any(|cell| cell.is_a_change() && cell.witness.is_some())
    }

    /// Keeps only the cells from or to `symbol`.
    pub fn keep_only(&mut self, symbol: &str) {
        let wanted = Category::Symbol(symbol);
        self.cells
            .retain(|cell| cell.from == wanted || cell.to == wanted);
    }

    /// The cells of each row. None is empty.
    pub fn rows(&self) -> impl Iterator<Item = &[MatrixCell<'r>]> {
        self.cells.chunk_by(|a, b| a.from == b.from)
    }

    /// The columns that have a cell.
    pub fn columns(&self) -> Vec<Category<'r>> {
        let is_used = |column: &Category| self.cells.iter().any(|cell| cell.to == *column);
        self.new_order.iter().copied().filter(is_used).collect()
    }
}

/// Every category of a rule set, with its symbols in the order of its file.
fn categories(rules: &RuleSet) -> IndexSet<Category<'_>> {
    let symbols = rules.leaves().map(|leaf| Category::Symbol(&leaf.symbol));
    let others = [Category::NoClass, Category::Gap, Category::Overlap];
    symbols.chain(others).collect()
}

/// A soil of `pieces` to which the interpreter gives both categories. A soil may fail where its Cu
/// and Cc contradict its sieves, so each piece then gets a turn by itself.
fn witness<'r>(
    pair: &Pair,
    walker: Walker<'r, '_>,
    expected: Sides<Category>,
    pieces: &[Piece<'r>],
) -> Result<Option<Witness>, NotProved> {
    let shows = |_, sample: &Sample| {
        Side::BOTH.into_iter().all(|side| {
            let rules = pair.originals[side];
            let sample = sample.under(&rules.scheme).ok();
            let ending = sample.and_then(|sample| rules.follow(&sample, |_| {}));
            ending.is_some_and(|ending| Category::of(&ending) == expected[side])
        })
    };
    for candidates in [pieces].into_iter().chain(pieces.chunks(1)) {
        match Witness::find(walker, candidates, shows) {
            Ok((_, witness)) => return Ok(Some(witness)),
            Err(NotProved::NotReplayed(_)) => {}
            Err(error) => return Err(error),
        }
    }
    Ok(None)
}
