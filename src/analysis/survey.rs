//! Takes every possible soil through the tree, and records the branches that are used, the gaps and
//! the overlaps.

use std::collections::{BTreeMap, HashSet};

use crate::region::{Fault, NotProved, Piece, Region, Step, Walker};
use crate::rules::{CaseId, Leaf, Target};

/// What a walk of every soil found. Nodes and footnotes are given by index.
#[derive(Default)]
pub(super) struct Survey<'r> {
    pub reached_nodes: HashSet<usize>,
    /// The branches that hold for some soil, even if only in an overlap.
    pub satisfied_branches: HashSet<Step>,
    pub reached_footnotes: HashSet<usize>,
    pub applied_cases: HashSet<CaseId>,
    /// The soils in each fault of each node.
    pub faults: BTreeMap<(usize, Fault), Vec<Piece<'r>>>,
    pieces_in_memory: usize,
}

impl<'r> Survey<'r> {
    pub fn of(walker: Walker<'r, '_>, every_soil: Region) -> Result<Survey<'r>, NotProved> {
        let mut survey = Survey::default();
        survey.visit_node(walker, 0, every_soil.into())?;
        Ok(survey)
    }

    fn visit_node(
        &mut self,
        walker: Walker<'r, '_>,
        index: usize,
        piece: Piece<'r>,
    ) -> Result<(), NotProved> {
        let node = &walker.rules.nodes[index];
        self.reached_nodes.insert(index);
        let parts = walker.answer(piece, node)?;
        self.pieces_in_memory += parts.len();
        for (piece, branches) in parts {
            walker.budget.hold(self.pieces_in_memory)?;
            for &branch in &branches {
                self.satisfied_branches.insert(Step {
                    node: index,
                    branch,
                });
            }
            match Fault::single_branch(&branches) {
                Ok(branch) => {
                    self.pieces_in_memory -= 1;
                    match &node.branches[branch].target {
                        Target::Node(next) => self.visit_node(walker, *next, piece)?,
                        Target::NoClass(_) => {}
                        Target::Leaf(leaf) => self.visit_leaf(walker, leaf, &piece)?,
                    }
                }
                Err(fault) => self.faults.entry((index, fault)).or_default().push(piece),
            }
        }
        Ok(())
    }

    /// Tries each case by itself, as cutting by all of them together would take exponential time.
    fn visit_leaf(
        &mut self,
        walker: Walker<'r, '_>,
        leaf: &'r Leaf,
        piece: &Piece<'r>,
    ) -> Result<(), NotProved> {
        for &index in &leaf.footnotes {
            let footnote = &walker.rules.footnotes[index];
            self.reached_footnotes.insert(index);
            // The soils that get as far as the next case.
            let mut reaching = vec![piece.clone()];
            for case in &footnote.cases {
                walker.budget.spend(1)?;
                if !footnote.first && self.applied_cases.contains(&case.id) {
                    continue;
                }
                let (fitting, others) = walker.divide(&reaching, &case.when.cond)?;
                if !fitting.is_empty() {
                    self.applied_cases.insert(case.id);
                }
                if footnote.first {
                    reaching = others;
                }
            }
        }
        Ok(())
    }
}
