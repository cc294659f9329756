//! Takes a region down a tree, cutting it wherever a condition holds for only part of it.

use std::sync::Arc;

use smallvec::SmallVec;

use super::{Budget, Cases, Ending, Fault, Literal, NotProved, Piece, Region, RegionCell, Step};
use crate::rules::{Atom, Choice, Cond, Node, Rating, RuleSet, Target};

/// Soils with the index of the branch of a rating that they take, or else their gap or overlap.
type RatedPiece<'r> = (Piece<'r>, Result<usize, Fault>);

/// Walks regions down the tree of one rule set, within a budget.
#[derive(Clone, Copy)]
pub(crate) struct Walker<'r, 'b> {
    pub rules: &'r RuleSet,
    pub budget: &'b Budget,
}

type Pieces<'r> = Vec<Piece<'r>>;

/// Pieces, each with the tags of the conditions that hold throughout it.
type TaggedPieces<'r, T> = Vec<(Piece<'r>, SmallVec<[T; 8]>)>;

impl<'r> Walker<'r, '_> {
    /// Every soil that can exist, described by the inputs of these rules.
    pub fn every_soil(self) -> Result<Region, NotProved> {
        super::every_soil(&self.rules.scheme, &self.rules.passing_sizes, self.budget)
    }

    /// Cuts `start` into cells that each end in one way. Footnotes are not tried.
    pub fn groups(
        self,
        start: Piece<'r>,
        mut visit: impl FnMut(RegionCell<'r>) -> Result<(), NotProved>,
    ) -> Result<(), NotProved> {
        self.all_groups(start, |cell| {
            visit(cell)?;
            Ok(true)
        })?;
        Ok(())
    }

    /// Cuts `start` into cells that each have one symbol and name, or one fault.
    pub fn names(
        self,
        start: Piece<'r>,
        mut visit: impl FnMut(RegionCell<'r>) -> Result<(), NotProved>,
    ) -> Result<(), NotProved> {
        self.groups(start, |cell| {
            self.footnote(cell)?.into_iter().try_for_each(&mut visit)
        })
    }

    /// Whether `test` passes for every cell of [`Walker::groups`]. It stops at the first that fails.
    pub fn all_groups(
        self,
        start: Piece<'r>,
        mut test: impl FnMut(RegionCell<'r>) -> Result<bool, NotProved>,
    ) -> Result<bool, NotProved> {
        self.descend(start, &[], 0, 0, &mut test)
    }

    /// Whether `test` passes for every cell of [`Walker::names`]. It stops at the first that fails.
    pub fn all_names(
        self,
        start: Piece<'r>,
        mut test: impl FnMut(RegionCell<'r>) -> Result<bool, NotProved>,
    ) -> Result<bool, NotProved> {
        self.all_groups(start, |group| {
            for cell in self.footnote(group)? {
                if !test(cell)? {
                    return Ok(false);
                }
            }
            Ok(true)
        })
    }

    /// Whether some soil of the region falls into a gap or an overlap.
    pub fn has_faults(self, region: Region) -> Result<bool, NotProved> {
        let is_sound = |cell: RegionCell| Ok(!matches!(cell.ending, Ending::Fault(..)));
        Ok(!self.all_groups(region.into(), is_sound)?)
    }

    /// [`Walker::all_groups`] for a piece that has come to `node` by `steps`, while `waiting` other
    /// pieces are held at the nodes above.
    fn descend(
        self,
        piece: Piece<'r>,
        steps: &[Step],
        node: usize,
        waiting: usize,
        test: &mut dyn FnMut(RegionCell<'r>) -> Result<bool, NotProved>,
    ) -> Result<bool, NotProved> {
        let parts = self.answer(piece, &self.rules.nodes[node])?;
        let waiting = waiting + parts.len();
        self.budget.hold(waiting)?;
        for (piece, branches) in parts {
            let passed = match Fault::single_branch(&branches) {
                Ok(branch) => {
                    let steps = [steps, &[Step { node, branch }]].concat();
                    match &self.rules.nodes[node].branches[branch].target {
                        Target::Node(next) => self.descend(piece, &steps, *next, waiting, test)?,
                        Target::Leaf(leaf) => test(RegionCell {
                            piece,
                            steps,
                            ending: Ending::Leaf(leaf, Cases::new()),
                        })?,
                        Target::NoClass(sentence) => test(RegionCell {
                            piece,
                            steps,
                            ending: Ending::NoClass(sentence),
                        })?,
                    }
                }
                Err(fault) => test(RegionCell {
                    piece,
                    steps: steps.to_vec(),
                    ending: Ending::Fault(node, fault),
                })?,
            };
            if !passed {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Cuts a piece by the branches that hold in it, in the order of those branches.
    pub fn answer(
        self,
        piece: Piece<'r>,
        node: &'r Node,
    ) -> Result<TaggedPieces<'r, usize>, NotProved> {
        self.choose(piece, node.choices(), node.first)
    }

    /// Cuts a piece whose soils all have `symbol` by the branch of a rating that they take, or the
    /// gap or overlap that they fall into.
    pub fn rate(
        self,
        piece: Piece<'r>,
        rating: &'r Rating,
        symbol: &str,
    ) -> Result<Vec<RatedPiece<'r>>, NotProved> {
        let parts = self.choose(piece, rating.choices(symbol), rating.first)?;
        let rated = parts
            .into_iter()
            .map(|(piece, holding)| (piece, Fault::single_branch(&holding)));
        Ok(rated.collect())
    }

    /// [`Walker::answer`] for the branches of a node or a rating.
    pub fn choose(
        self,
        piece: Piece<'r>,
        mut choices: impl Iterator<Item = Choice<'r>> + Clone,
        is_ordered: bool,
    ) -> Result<TaggedPieces<'r, usize>, NotProved> {
        let conditions = choices
            .clone()
            .filter_map(|(index, cond)| Some((index, cond?)));
        let mut parts = if is_ordered {
            self.tag_first(piece, conditions)?
        } else {
            self.tag(piece, conditions, |_, _| false)?
        };
        let otherwise = choices.find_map(|(index, cond)| cond.is_none().then_some(index));
        for (_, holding) in &mut parts {
            if holding.is_empty() {
                holding.extend(otherwise);
            }
        }
        parts.sort_by_key(|(_, holding)| holding.first().copied());
        Ok(parts)
    }

    /// Cuts a cell of [`Walker::groups`] by the footnote cases that hold in it.
    pub fn footnote(self, cell: RegionCell<'r>) -> Result<Vec<RegionCell<'r>>, NotProved> {
        let Ending::Leaf(leaf, _) = cell.ending else {
            return Ok(vec![cell]);
        };
        let conditions = self.rules.cases(leaf).map(|case| (case, &case.when.cond));
        let parts = self.tag(cell.piece, conditions, |case, applied| {
            self.rules.is_passed_over(case, applied)
        })?;
        let cells = parts.into_iter().map(|(piece, cases)| RegionCell {
            piece,
            steps: cell.steps.clone(),
            ending: Ending::Leaf(leaf, cases),
        });
        Ok(cells.collect())
    }

    /// Cuts a piece into parts, each with the tags of the conditions that hold throughout it.
    /// A part is not cut by a condition that `is_passed_over`, given the tags that it already has.
    fn tag<T: Copy>(
        self,
        piece: Piece<'r>,
        conditions: impl Iterator<Item = (T, &'r Cond)>,
        is_passed_over: impl Fn(T, &[T]) -> bool,
    ) -> Result<TaggedPieces<'r, T>, NotProved> {
        let mut parts = vec![(piece, SmallVec::new())];
        let mut finer_parts = Vec::new();
        let mut holds = Vec::new();
        let mut fails = Vec::new();
        for (tag, cond) in conditions {
            for (piece, mut tags) in parts.drain(..) {
                if is_passed_over(tag, &tags) {
                    self.budget.spend(1)?;
                    finer_parts.push((piece, tags));
                    continue;
                }
                self.split(piece, cond, &mut holds, &mut fails)?;
                finer_parts.extend(fails.drain(..).map(|piece| (piece, tags.clone())));
                tags.push(tag);
                finer_parts.extend(holds.drain(..).map(|piece| (piece, tags.clone())));
                self.budget.hold(finer_parts.len())?;
            }
            std::mem::swap(&mut parts, &mut finer_parts);
        }
        Ok(parts)
    }

    /// Cuts a piece into parts, each with the tag of the first condition that holds throughout it.
    fn tag_first(
        self,
        piece: Piece<'r>,
        conditions: impl Iterator<Item = (usize, &'r Cond)>,
    ) -> Result<TaggedPieces<'r, usize>, NotProved> {
        let mut parts = TaggedPieces::new();
        let mut untagged = vec![piece];
        for (tag, cond) in conditions {
            let (holds, fails) = self.divide(&untagged, cond)?;
            parts.extend(
                holds
                    .into_iter()
                    .map(|piece| (piece, SmallVec::from_elem(tag, 1))),
            );
            untagged = fails;
            self.budget.hold(parts.len() + untagged.len())?;
        }
        parts.extend(untagged.into_iter().map(|piece| (piece, SmallVec::new())));
        Ok(parts)
    }

    /// The parts of `pieces` where `cond` holds, and those where it fails.
    pub fn divide(
        self,
        pieces: &[Piece<'r>],
        cond: &'r Cond,
    ) -> Result<(Pieces<'r>, Pieces<'r>), NotProved> {
        let mut holds = Vec::new();
        let mut fails = Vec::new();
        for piece in pieces {
            self.split(piece.clone(), cond, &mut holds, &mut fails)?;
        }
        Ok((holds, fails))
    }

    /// The parts of a piece where `cond` holds.
    pub fn where_holds(self, piece: Piece<'r>, cond: &'r Cond) -> Result<Pieces<'r>, NotProved> {
        let mut holds = Vec::new();
        self.split(piece, cond, &mut holds, &mut Vec::new())?;
        Ok(holds)
    }

    /// The parts of a piece where `cond` fails.
    pub fn where_fails(self, piece: Piece<'r>, cond: &'r Cond) -> Result<Pieces<'r>, NotProved> {
        let mut fails = Vec::new();
        self.split(piece, cond, &mut Vec::new(), &mut fails)?;
        Ok(fails)
    }

    /// Adds each part of a piece to `holds` or to `fails`, according to `cond`.
    fn split(
        self,
        piece: Piece<'r>,
        cond: &'r Cond,
        holds: &mut Pieces<'r>,
        fails: &mut Pieces<'r>,
    ) -> Result<(), NotProved> {
        self.budget.hold(holds.len() + fails.len())?;
        match cond {
            Cond::Const(value) => {
                let destination = if *value { holds } else { fails };
                destination.push(piece);
                self.budget.spend(1)
            }
            Cond::Atom(atom) => self.split_at_comparison(piece, atom, holds, fails),
            Cond::Not(inner) => self.split(piece, inner, fails, holds),
            Cond::Named(named) => self.split(piece, named, holds, fails),
            Cond::All(operands) => {
                let all_hold = undecided_after(piece, operands, |piece, operand, undecided| {
                    self.split(piece, operand, undecided, fails)
                })?;
                holds.extend(all_hold);
                Ok(())
            }
            Cond::Any(operands) => {
                let all_fail = undecided_after(piece, operands, |piece, operand, undecided| {
                    self.split(piece, operand, holds, undecided)
                })?;
                fails.extend(all_fail);
                Ok(())
            }
        }
    }

    fn split_at_comparison(
        self,
        mut piece: Piece<'r>,
        atom: &'r Arc<Atom>,
        holds: &mut Pieces<'r>,
        fails: &mut Pieces<'r>,
    ) -> Result<(), NotProved> {
        let mut add = |side: Literal, piece| {
            if side.holds() {
                holds.push(piece);
            } else {
                fails.push(piece);
            }
        };
        // The side with the region's own point cannot be empty, so only the others are tested.
        let value = piece.region.value_at_point(&atom.constraint.form);
        let own = Literal {
            atom,
            side: atom.side_of(&value),
        };
        let mut was_cut = false;
        for other in own.opposites() {
            let part = piece
                .region
                .part(other.form(), other.range(), self.budget)?;
            if let Some(region) = part {
                let cuts = [piece.cuts.as_slice(), &[other]].concat();
                add(other, Piece { region, cuts });
                was_cut = true;
            }
        }
        if was_cut {
            piece.region.narrow(own.form(), own.range(), self.budget)?;
            piece.cuts.push(own);
        }
        add(own, piece);
        Ok(())
    }
}

/// Takes a piece through the operands of `&&` or `||` in turn, and returns the parts that none of
/// them decides. `split` keeps the parts that one operand decides, and adds the rest to its list.
fn undecided_after<'r>(
    piece: Piece<'r>,
    operands: &'r [Cond],
    mut split: impl FnMut(Piece<'r>, &'r Cond, &mut Pieces<'r>) -> Result<(), NotProved>,
) -> Result<Pieces<'r>, NotProved> {
    let mut undecided = vec![piece];
    let mut still_undecided = Vec::new();
    for operand in operands {
        for piece in undecided.drain(..) {
            split(piece, operand, &mut still_undecided)?;
        }
        std::mem::swap(&mut undecided, &mut still_undecided);
    }
    Ok(undecided)
}
