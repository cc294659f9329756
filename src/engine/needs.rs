//! Which missing tests would decide among a sample's candidates.

use crate::region::{Budget, NotProved, Piece};
use crate::sample::{Field, Form, Input, Origin, Sample};

/// Some of the soils that fit a sample, all with one result.
pub(super) struct CandidateSoils<'r> {
    /// Equal for equal results.
    pub outcome: usize,
    pub piece: Piece<'r>,
}

/// The column names of the missing inputs that matter. A set of inputs that are tied together
/// matters when two soils that differ in nothing else have different outcomes.
pub(super) fn needs(
    sample: &Sample,
    shares: &[CandidateSoils],
    budget: &Budget,
) -> Result<Vec<String>, NotProved> {
    let asked = missing_inputs_asked(sample, shares);
    let sets = tied_sets(&asked, shares);
    let mut needed = Vec::new();
    for set in &sets {
        if sets.len() == 1 || matters(set, shares, budget)? {
            needed.extend(set.iter().filter(|input| asked.contains(input)));
        }
    }
    // Soils that may or may not be plastic can differ with no cut between them.
    if needed.is_empty() {
        needed = [Input::Ll, Input::Pi]
            .into_iter()
            .filter(|input| sample.input(*input).is_none())
            .collect();
    }
    needed.sort();
    Ok(needed
        .into_iter()
        .map(|input| sample.scheme().column(input.field()))
        .collect())
}

/// The inputs without a value that some cut was made along.
fn missing_inputs_asked(sample: &Sample, shares: &[CandidateSoils]) -> Vec<Input> {
    let oven_follows_ll = sample.origin(Field::LlOven) == Origin::Assumed;
    let mut asked = Vec::new();
    for cut in shares.iter().flat_map(|share| &share.piece.cuts) {
        for input in cut.form().inputs() {
            let input = if input == Input::LlOven && oven_follows_ll {
                Input::Ll
            } else {
                input
            };
            if !asked.contains(&input) && sample.input(input).is_none() {
                asked.push(input);
            }
        }
    }
    asked
}

/// The `asked` inputs in sets, each with every input that a constraint ties to them.
fn tied_sets(asked: &[Input], shares: &[CandidateSoils]) -> Vec<Vec<Input>> {
    let mut sets: Vec<Vec<Input>> = asked.iter().map(|input| vec![*input]).collect();
    let mut seen: Vec<&Form> = Vec::new();
    for tie in shares.iter().flat_map(|share| share.piece.region.ties()) {
        if !seen.contains(&tie) {
            seen.push(tie);
            join(&mut sets, tie);
        }
    }
    sets.retain(|set| set.iter().any(|input| asked.contains(input)));
    sets
}

/// Makes one set of the tie's inputs and all the sets that have any of them.
fn join(sets: &mut Vec<Vec<Input>>, tie: &Form) {
    let touched = sets.extract_if(.., |set| set.iter().any(|input| tie.mentions(*input)));
    let mut joined: Vec<Input> = touched.flatten().chain(tie.inputs()).collect();
    joined.sort();
    joined.dedup();
    sets.push(joined);
}

fn matters(set: &[Input], shares: &[CandidateSoils], budget: &Budget) -> Result<bool, NotProved> {
    // Only a piece that was cut along these inputs can have such a neighbour.
    let was_cut = |share: &&CandidateSoils| {
        let mut cuts = share.piece.cuts.iter();
        cuts.any(|cut| cut.form().inputs().any(|input| set.contains(&input)))
    };
    let shares: Vec<&CandidateSoils> = shares.iter().filter(was_cut).collect();
    for (index, share) in shares.iter().enumerate() {
        for other in shares[index + 1..]
            .iter()
            .filter(|other| other.outcome != share.outcome)
        {
            if share
                .piece
                .region
                .meets_apart_from(&other.piece.region, set, budget)?
            {
                return Ok(true);
            }
        }
    }
    Ok(false)
}
