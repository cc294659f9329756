//! The ratings of one sample.

use indexmap::IndexSet;

use super::ClassifyError;
use super::error::fix_for_fault;
use super::incomplete::{SAMPLE_BUDGET, soils_that_fit};
use super::interpreter;
use super::needs::{CandidateSoils, needs};
use crate::region::{Budget, Ending, Fault, Leeway, NotProved, Piece, Walker};
use crate::rules::{Rating, RuleSet};
use crate::sample::{Input, Sample, Size};

/// What one rating says of a sample.
#[derive(Clone, Debug, Default)]
pub(crate) struct RatingResult {
    /// `None` unless every soil that fits the sample has the same one.
    pub value: Option<String>,
    /// The columns that would decide it.
    pub needs: Vec<String>,
    pub warnings: Vec<String>,
}

/// Some of the soils that fit a sample, with their symbol if they have a class.
type SoilsWithSymbol<'r> = (Piece<'r>, Option<&'r str>);

/// The result of each rating of the rules, in their order. `symbol` is the sample's own, if that is
/// settled. No fault in a rating is an error, since the class still stands.
pub(super) fn rate(rules: &RuleSet, sample: &Sample, symbol: Option<&str>) -> Vec<RatingResult> {
    let rate_one = |rating: &Rating| match symbol.and_then(|symbol| rating.rate(symbol, sample)) {
        Some(Ok(branch)) => RatingResult {
            value: Some(rating.branches[branch].value.clone()),
            ..RatingResult::default()
        },
        Some(Err(fault)) => RatingResult::unrated(fault_warning(rules, rating, fault, sample)),
        None => explore(rules, rating, sample, symbol).unwrap_or_else(|error| {
            RatingResult::unrated(format!("rating `{}` has no value: {error}", rating.name))
        }),
    };
    let rate_if_sound = |rating: &Rating| match contradicted_size(rating, sample, symbol) {
        Some(size) => RatingResult::unrated(format!(
            "rating `{}` has no value, because the tests disagree on the percent passing {size} mm",
            rating.name
        )),
        None => rate_one(rating),
    };
    rules.ratings.iter().map(rate_if_sound).collect()
}

/// A size that `rating` asks about for this sample, and at which its tests contradict each other.
fn contradicted_size(rating: &Rating, sample: &Sample, symbol: Option<&str>) -> Option<Size> {
    sample.curve.as_ref()?;
    // An ordered table asks nothing after the branch that is taken.
    let asked = match symbol.and_then(|symbol| rating.rate(symbol, sample)) {
        Some(Ok(taken)) if rating.first => &rating.branches[..=taken],
        _ => &rating.branches[..],
    };
    asked
        .iter()
        .filter(|branch| symbol.is_none_or(|symbol| branch.is_for(symbol)))
        .filter_map(|branch| branch.when.as_ref())
        .flat_map(|when| when.cond.atoms())
        .flat_map(|atom| atom.constraint.form.inputs())
        .find_map(|input| match input {
            Input::Passing(size) if sample.is_contradicted_at(size) => Some(size),
            _ => None,
        })
}

impl RatingResult {
    fn unrated(warning: String) -> RatingResult {
        RatingResult {
            warnings: vec![warning],
            ..RatingResult::default()
        }
    }
}

/// Rates every soil that fits the sample.
fn explore(
    rules: &RuleSet,
    rating: &Rating,
    sample: &Sample,
    symbol: Option<&str>,
) -> Result<RatingResult, ClassifyError> {
    let budget = &Budget::new(SAMPLE_BUDGET);
    let walker = Walker { rules, budget };
    let soils = soils_that_fit(walker, sample, &Leeway::default())?;
    if soils.pieces.is_empty() {
        return Err(ClassifyError::Contradiction);
    }
    // `None` stands for soils with no class, and for those in a gap or an overlap of the rating.
    let mut values: IndexSet<Option<&str>> = IndexSet::new();
    let mut faults = IndexSet::new();
    let mut shares = Vec::new();
    let mut add_share = |piece, value| {
        let (outcome, _) = values.insert_full(value);
        shares.push(CandidateSoils { outcome, piece });
        budget.hold(shares.len())
    };
    for (piece, symbol) in by_symbol(walker, soils.pieces, symbol)? {
        let Some(symbol) = symbol else {
            add_share(piece, None)?;
            continue;
        };
        for (piece, taken) in walker.rate(piece, rating, symbol)? {
            faults.extend(taken.err());
            let branch = taken.ok().map(|branch| &rating.branches[branch]);
            add_share(piece, branch.map(|branch| branch.value.as_str()))?;
        }
    }

    let mut result = RatingResult::default();
    result.warnings.extend(soils.warning);
    let is_settled = values.len() == 1;
    if is_settled {
        result.value = values[0].map(str::to_owned);
    } else {
        result.needs = needs(sample, &shares, budget)?;
    }
    for fault in faults {
        let mut warning = fault_warning(rules, rating, fault, sample);
        if !is_settled {
            warning.insert_str(0, "for some values of the missing tests, ");
        }
        result.warnings.push(warning);
    }
    Ok(result)
}

/// Cuts pieces by their symbols. If they are known to have one `symbol`, that takes no walk.
pub(super) fn by_symbol<'r>(
    walker: Walker<'r, '_>,
    pieces: Vec<Piece<'r>>,
    symbol: Option<&'r str>,
) -> Result<Vec<SoilsWithSymbol<'r>>, NotProved> {
    if symbol.is_some() {
        return Ok(pieces.into_iter().map(|piece| (piece, symbol)).collect());
    }
    let mut parts = Vec::new();
    for piece in pieces {
        walker.groups(piece, |cell| {
            let symbol = match cell.ending {
                Ending::Leaf(leaf, _) => Some(leaf.symbol.as_str()),
                Ending::NoClass(_) | Ending::Fault(..) => None,
            };
            parts.push((cell.piece, symbol));
            walker.budget.hold(parts.len())
        })?;
    }
    Ok(parts)
}

fn fault_warning(rules: &RuleSet, rating: &Rating, fault: Fault, sample: &Sample) -> String {
    let name = &rating.name;
    let fix = fix_for_fault(sample);
    match fault {
        Fault::Gap => {
            let location = rules.locate(&rating.place);
            format!("no branch of rating `{name}` holds ({location}); {fix}")
        }
        Fault::Overlap(first, second) => {
            let first = rules.locate(&rating.branches[first].place);
            let second = rules.line(&rating.branches[second].place);
            format!("two branches of rating `{name}` hold ({first} and {second}); {fix}")
        }
    }
}

impl Rating {
    /// The branch that a sample with this symbol takes, or the fault that it falls into. `None` means
    /// that a missing test was met.
    pub(crate) fn rate(&self, symbol: &str, sample: &Sample) -> Option<Result<usize, Fault>> {
        interpreter::choose(self.choices(symbol), self.first, sample)
    }
}
