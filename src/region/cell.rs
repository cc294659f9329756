//! What a walk produces: the branches that some soils take, and where they end.

use smallvec::SmallVec;

use super::Piece;
use crate::rules::{Case, Leaf};

/// Roughly the memory that one region takes.
const BYTES_PER_REGION: usize = 1000;

/// A branch taken, by index.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Step {
    pub node: usize,
    pub branch: usize,
}

/// Why a node gives a soil no single answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Fault {
    Gap,
    /// The first two branches that hold.
    Overlap(usize, usize),
}

impl Fault {
    /// The only one of the branches that hold, or else the fault.
    pub fn single_branch(holding: &[usize]) -> Result<usize, Fault> {
        match *holding {
            [] => Err(Fault::Gap),
            [branch] => Ok(branch),
            [first, second, ..] => Err(Fault::Overlap(first, second)),
        }
    }
}

/// The footnote cases that apply, in order.
pub(crate) type Cases<'r> = SmallVec<[&'r Case; 8]>;

/// Where a walk stops.
#[derive(Clone, Debug)]
pub(crate) enum Ending<'r> {
    Leaf(&'r Leaf, Cases<'r>),
    /// The sentence of a `no_class` branch.
    NoClass(&'r str),
    /// A fault at the node with this index.
    Fault(usize, Fault),
}

impl Ending<'_> {
    /// The memory needed to keep this ending and its name, counted in regions.
    pub fn weight(&self) -> usize {
        let Ending::Leaf(leaf, cases) = self else {
            return 1;
        };
        let length = |word: &Option<String>| word.as_ref().map_or(0, String::len);
        let mut bytes = leaf.symbol.len() + leaf.name.len() + length(&leaf.with);
        for case in cases {
            let texts = [
                &case.prefix,
                &case.with,
                &case.list,
                &case.suffix,
                &case.symbol_prefix,
                &case.symbol_suffix,
            ];
            bytes += texts.into_iter().map(length).sum::<usize>();
        }
        1 + bytes / BYTES_PER_REGION
    }
}

/// Soils that all take one path.
#[derive(Clone, Debug)]
pub(crate) struct RegionCell<'r> {
    pub piece: Piece<'r>,
    pub steps: Vec<Step>,
    pub ending: Ending<'r>,
}
