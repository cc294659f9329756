//! Looks for a soil whose value changes when the formula of an output is edited. A formula need
//! not be linear, so this is a search and not a proof.

use std::collections::BTreeSet;

use super::Witness;
use super::rated::RatedOutcome;
use super::sides::Sides;
use crate::exact::Num;
use crate::region::{NotProved, Piece, Walker};
use crate::sample::{Input, Linear, Sample};

/// How many soils are tried in one piece, and in all the pieces together.
const TRIES_PER_PIECE: usize = 40;
const MAX_TRIES: usize = 240;
/// How far above its least value an input is tried.
const MAX_SPAN: Num = Num::int(100);
/// The range of an input is cut into this many equal steps.
const STEPS: u64 = 10;

/// Whether the outcomes differ only in formulas, which give this sample the same values.
pub(super) fn hides_the_change(outcomes: &Sides<RatedOutcome>, sample: &Sample) -> bool {
    let reported = outcomes.as_ref().map(|rated| {
        let class = rated.outcome.class()?;
        let outputs = class.outputs.iter();
        let values = Vec::from_iter(outputs.map(|it| (&it.name, it.formula.value(sample))));
        Some((&class.group, &class.designation, &rated.ratings, values))
    });
    reported.old.is_some() && reported.are_equal()
}

/// The index of one of `changes`, and a soil of its piece whose reported result changes.
/// `shows` is as for [`Witness::find`].
pub(super) fn find_changed_value<'r>(
    walker: Walker<'r, '_>,
    changes: &[(&Sides<RatedOutcome>, &Piece<'r>)],
    shows: impl Fn(usize, &Sample) -> bool,
) -> Result<Option<(usize, Witness)>, NotProved> {
    let mut seed = 0;
    let rounds = (0..TRIES_PER_PIECE).flat_map(|_| changes.iter().enumerate());
    for (index, (outcomes, piece)) in rounds.take(MAX_TRIES) {
        let mut piece = Piece::clone(piece);
        for input in inputs_of(outcomes) {
            fix(walker, &mut piece, input, &next_share(&mut seed))?;
        }
        let is_changed =
            |_, sample: &Sample| shows(index, sample) && !hides_the_change(outcomes, sample);
        match Witness::find(walker, [&piece], is_changed) {
            Ok((_, witness)) => return Ok(Some((index, witness))),
            Err(NotProved::NotReplayed(_)) => {}
            Err(unfinished) => return Err(unfinished),
        }
    }
    Ok(None)
}

/// The inputs that the formulas of either side name.
fn inputs_of(outcomes: &Sides<RatedOutcome>) -> BTreeSet<Input> {
    let classes = [&outcomes.old, &outcomes.new].map(|it| it.outcome.class());
    let outputs = classes.into_iter().flatten().flat_map(|it| &it.outputs);
    outputs.flat_map(|it| it.formula.inputs()).collect()
}

/// The next of a fixed, irregular sequence of numbers from 0 to 1, by Knuth's linear congruence.
fn next_share(seed: &mut u64) -> Num {
    *seed = seed
        .wrapping_mul(6_364_136_223_846_793_005)
        .wrapping_add(1_442_695_040_888_963_407);
    let step = (*seed >> 33) % (STEPS + 1);
    Num::int(step as i64) / Num::int(STEPS as i64)
}

/// Fixes an input at a round value, about `share` of the way through its range.
fn fix(walker: Walker, piece: &mut Piece, input: Input, share: &Num) -> Result<(), NotProved> {
    let range = piece.region.range(input, walker.budget)?;
    let low = range.low.as_ref().map_or(Num::ZERO, |end| end.at.clone());
    let span = range
        .high
        .as_ref()
        .map_or(MAX_SPAN, |end| MAX_SPAN.min(&end.at - &low));
    let value = range.simplest(&(low + span * share));
    piece
        .region
        .require(&Linear::from(input).equals(value), walker.budget)?;
    Ok(())
}
