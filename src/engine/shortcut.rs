//! A faster way to classify, for long tables.
//!
//! The interpreter tries every branch of a node, and builds the name for each sample. Here all soils
//! are walked through the rules once, and that walk is kept as a tree that makes each comparison
//! only once and has the finished names at its leaves.

use indexmap::IndexSet;

use crate::region::{Budget, Literal, Walker, any_values};
use crate::rules::shortcut::{Fork, Link, Shortcut, Socket};
use crate::rules::{Class, Outcome, RuleSet};
use crate::sample::Sample;

/// The steps spent on recording. What is not reached by then is left to the interpreter.
const BUDGET: u64 = 400_000;

pub(super) fn decide<'r>(rules: &'r RuleSet, sample: &Sample) -> Option<&'r Class> {
    let shortcut = rules.shortcut.get_or_init(|| record(rules));
    let mut link = shortcut.start;
    loop {
        link = match link {
            Link::Fork(index) => {
                let Fork { atom, next } = &shortcut.forks[index as usize];
                next[atom.side(sample)?]
            }
            Link::Class(index) => return shortcut.classes.get(index as usize),
            Link::Unknown => return None,
        };
    }
}

/// The walk assumes nothing but each input's range, since typed fractions need not sum to 100.
fn record(rules: &RuleSet) -> Shortcut {
    let budget = Budget::new(BUDGET);
    let walker = Walker {
        rules,
        budget: &budget,
    };
    let mut shortcut = Shortcut::default();
    let mut classes = IndexSet::new();
    // Running out of budget only leaves the shortcut unfinished.
    _ = walker.names(
        any_values(&rules.scheme, &rules.passing_sizes).into(),
        |cell| {
            budget.spend(10 * cell.ending.weight())?;
            if let Outcome::Class(class) = rules.outcome(&cell.ending) {
                let (index, _) = classes.insert_full(class);
                add_path(&mut shortcut, &cell.piece.cuts, Link::Class(index as u32));
            }
            Ok(())
        },
    );
    shortcut.classes = classes.into_iter().collect();
    shortcut
}

/// Follows `cuts` from the start, adding the forks that are not there yet, and ends them at `end`.
fn add_path(shortcut: &mut Shortcut, cuts: &[Literal], end: Link) {
    let mut socket = Socket::Start;
    for cut in cuts {
        let fork = match *shortcut.link(socket) {
            Link::Fork(existing) => existing,
            Link::Class(_) | Link::Unknown => {
                shortcut.forks.push(Fork {
                    atom: cut.atom.clone(),
                    next: Default::default(),
                });
                shortcut.forks.len() as u32 - 1
            }
        };
        *shortcut.link(socket) = Link::Fork(fork);
        socket = Socket::Side {
            fork,
            side: cut.side,
        };
    }
    *shortcut.link(socket) = end;
}
