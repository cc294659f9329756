//! For a sample with many candidates: what is known, and which test to make next.

use indexmap::IndexMap;

use super::needs::CandidateSoils;
use crate::rules::{Group, RuleSet};
use crate::sample::{Input, Origin, Sample, Size};

/// With more symbols than this, the list of them no longer says what kind of soil it is.
const FEW_SYMBOLS: usize = 4;
/// The most values that are given as known.
const MAX_KNOWN: usize = 4;

/// What a laboratory does to get an input.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum LaboratoryTest {
    Sieving,
    Sedimentation,
    Limits,
    Other(Input),
}

impl LaboratoryTest {
    fn of(input: Input) -> LaboratoryTest {
        match input {
            Input::Passing(size) if size < Size::FINEST_SIEVE => LaboratoryTest::Sedimentation,
            Input::Ll | Input::Pi => LaboratoryTest::Limits,
            _ if matches!(input.family(), Input::Gravel | Input::Cu) => LaboratoryTest::Sieving,
            _ => LaboratoryTest::Other(input),
        }
    }
}

/// `None` if there are few `candidates`, which are sorted. `needs` are column names.
pub(super) fn advice(
    rules: &RuleSet,
    sample: &Sample,
    candidates: &[Group],
    needs: &[String],
    shares: &[CandidateSoils],
) -> Option<String> {
    let symbols = candidates.chunk_by(|one, next| one.symbol == next.symbol);
    if symbols.count() <= FEW_SYMBOLS {
        return None;
    }
    let passing = rules.passing_sizes.iter().map(|size| Input::Passing(*size));
    let inputs: Vec<Input> = rules.scheme.inputs().chain(passing).collect();
    let is_needed = |input: &Input| needs.contains(&rules.scheme.column(input.field()));
    let needed: Vec<Input> = inputs.iter().copied().filter(is_needed).collect();

    let test = test_name(sample, first_asked(shares, &needed)?);
    let measured = inputs.iter().filter(|input| rules.uses(**input));
    let measured = measured.filter_map(|input| value(sample, *input));
    let ranges = needed.iter().filter_map(|input| range(sample, *input));
    let known: Vec<String> = measured.chain(ranges).take(MAX_KNOWN).collect();
    Some(if known.is_empty() {
        format!("{test} would help most")
    } else {
        format!("known: {}; {test} would help most", known.join(", "))
    })
}

/// The needed input that most paths ask about first. A tree puts its broadest question first.
fn first_asked(shares: &[CandidateSoils], needed: &[Input]) -> Option<Input> {
    let mut paths: IndexMap<Input, usize> = IndexMap::new();
    for share in shares {
        let mut asked = share.piece.cuts.iter().flat_map(|cut| cut.form().inputs());
        if let Some(first) = asked.find(|input| needed.contains(input)) {
            *paths.entry(first).or_default() += 1;
        }
    }
    let paths_of_test = |input: Input| -> usize {
        let same = paths
            .iter()
            .filter(|(it, _)| LaboratoryTest::of(**it) == LaboratoryTest::of(input));
        same.map(|(_, count)| count).sum()
    };
    let best = paths
        .iter()
        .max_by_key(|(input, count)| (paths_of_test(**input), **count));
    best.map(|(input, _)| *input)
}

fn test_name(sample: &Sample, input: Input) -> String {
    let scheme = sample.scheme();
    let size = match input {
        Input::Fines => Some(scheme.sizes.fines),
        Input::Gravel | Input::Sand if sample.input(Input::Fines).is_none() => {
            Some(scheme.sizes.fines)
        }
        Input::Gravel | Input::Sand => Some(scheme.sizes.gravel),
        _ => input.size(),
    };
    match (LaboratoryTest::of(input), size) {
        (LaboratoryTest::Sieving, Some(size)) if sample.sieved().is_some() => {
            format!("the percent passing {size} mm")
        }
        (LaboratoryTest::Sieving, None) if sample.sieved().is_some() => {
            "a fuller grading curve".into()
        }
        (LaboratoryTest::Sieving, _) => "a sieve analysis".into(),
        (LaboratoryTest::Sedimentation, _) => "a sedimentation test".into(),
        (LaboratoryTest::Limits, _) => "the Atterberg limits".into(),
        (LaboratoryTest::Other(input), _) => {
            format!("a result for {}", scheme.label(input.field()))
        }
    }
}

/// A quantity that was measured, as in `LL 40`.
fn value(sample: &Sample, input: Input) -> Option<String> {
    let field = input.field();
    let is_implied = input == Input::Gravel && !sample.scheme().sizes.has_gravel();
    if !input.is_numeric() || is_implied || sample.origin(field) == Origin::Assumed {
        return None;
    }
    let value = sample.input(input)?;
    Some(format!("{} {value}", sample.scheme().label(field)))
}

/// What the tests say of a missing input, as in `fines 26 to 100`.
fn range(sample: &Sample, input: Input) -> Option<String> {
    // Their bounds are too wide to tell anything.
    if input.family() == Input::Cu {
        return None;
    }
    let any = sample.scheme().range(input);
    let mut range = any.clone();
    for fact in sample.facts().iter() {
        if matches!(fact.form.0[..], [(only, _)] if only == input) {
            range.narrow(&fact.range);
        }
    }
    if range == *any {
        return None;
    }
    let label = sample.scheme().label(input.field());
    Some(match (&range.low, &range.high) {
        (Some(low), Some(high)) => format!("{label} {} to {}", low.at, high.at),
        _ => range.describe(label),
    })
}
