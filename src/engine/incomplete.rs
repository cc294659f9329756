//! Samples with missing tests: the groups that are still possible.

use indexmap::IndexSet;

use super::advice::advice;
use super::needs::{CandidateSoils, needs};
use super::{ClassifyError, Group};
use crate::region::{Budget, Leeway, NotProved, Piece, Walker, soils_like};
use crate::rules::{Class, Outcome, RuleSet};
use crate::sample::{FinesType, Input, Sample};

/// The steps that one sample may take.
pub(super) const SAMPLE_BUDGET: u64 = 5_000_000;

/// What a walk of every soil that fits a sample found.
#[derive(Debug, Default)]
pub(crate) struct PossibleResults {
    pub candidates: Vec<Group>,
    /// The candidates in full; empty under rules that report nothing but the group.
    pub classes: Vec<Class>,
    /// Column names.
    pub needs: Vec<String>,
    /// Whether some values of the missing tests would leave the soil without a class.
    pub may_fail: bool,
    pub warnings: Vec<String>,
    /// See [`super::Classification::advice`].
    pub advice: Option<String>,
}

impl PossibleResults {
    /// The part of a group that every possibility agrees on, if they do.
    pub fn agreed<'p>(&'p self, part: impl Fn(&'p Group) -> &'p str) -> Option<&'p str> {
        if self.may_fail {
            return None;
        }
        let first = part(self.candidates.first()?);
        self.candidates
            .iter()
            .all(|group| part(group) == first)
            .then_some(first)
    }
}

/// The soils that fit a sample.
pub(super) struct FittingSoils<'r> {
    pub pieces: Vec<Piece<'r>>,
    /// What became of a judgement by eye, if it had any effect or could not be used.
    pub warning: Option<String>,
}

pub(super) fn soils_that_fit<'r>(
    walker: Walker<'r, '_>,
    sample: &Sample,
    leeway: &Leeway,
) -> Result<FittingSoils<'r>, NotProved> {
    let regions = soils_like(
        sample,
        &walker.rules.scheme,
        &walker.rules.passing_sizes,
        leeway,
        walker.budget,
    )?;
    let pieces: Vec<Piece> = regions.into_iter().map(Piece::from).collect();
    match sample.fines_type {
        Some(kind) => narrow_by_eye(walker, sample, kind, pieces),
        None => Ok(FittingSoils {
            pieces,
            warning: None,
        }),
    }
}

fn narrow_by_eye<'r>(
    walker: Walker<'r, '_>,
    sample: &Sample,
    kind: FinesType,
    pieces: Vec<Piece<'r>>,
) -> Result<FittingSoils<'r>, NotProved> {
    let Some(when) = walker.rules.meaning_of(kind) else {
        let warning = format!("these rules do not say what {kind} fines are, so that is not used");
        return Ok(FittingSoils {
            pieces,
            warning: Some(warning),
        });
    };
    if when.cond.truth(sample).is_some() {
        return Ok(FittingSoils {
            pieces,
            warning: None,
        });
    }
    let (mut agreeing, disagreeing) = walker.divide(&pieces, &when.cond)?;
    if disagreeing.is_empty() {
        return Ok(FittingSoils {
            pieces,
            warning: None,
        });
    }
    if agreeing.is_empty() {
        return Ok(FittingSoils {
            pieces,
            warning: Some(overruled(kind)),
        });
    }
    // These cuts were made by the judgement, so no test is needed to decide them. Those along a declared
    // input stay, as they may be all that tells two of the pieces apart.
    let is_declared = |input| matches!(input, Input::Declared(_));
    let has_several = agreeing.len() > 1;
    for piece in &mut agreeing {
        piece
            .cuts
            .retain(|cut| has_several && cut.form().inputs().any(is_declared));
    }
    let warning = format!("the fines were judged {kind} by eye, not tested");
    Ok(FittingSoils {
        pieces: agreeing,
        warning: Some(warning),
    })
}

/// The warning for a judgement by eye that the tests contradict.
pub(super) fn overruled(kind: FinesType) -> String {
    format!(
        "the fines were judged {kind} by eye, but under these rules that does not fit the tests; \
         the tests are used"
    )
}

/// Fails if no soil fits the sample, even where its class would not depend on the bounds at fault.
pub(super) fn check_bounds(rules: &RuleSet, sample: &Sample) -> Result<(), ClassifyError> {
    let budget = Budget::new(SAMPLE_BUDGET);
    let soils = soils_that_fit(
        Walker {
            rules,
            budget: &budget,
        },
        sample,
        &Leeway::default(),
    )?;
    if soils.pieces.is_empty() {
        Err(ClassifyError::Contradiction)
    } else {
        Ok(())
    }
}

/// Walks every soil that fits the sample.
pub(super) fn explore(rules: &RuleSet, sample: &Sample) -> Result<PossibleResults, ClassifyError> {
    let budget = Budget::new(SAMPLE_BUDGET);
    let walker = Walker {
        rules,
        budget: &budget,
    };
    let soils = soils_that_fit(walker, sample, &Leeway::default())?;
    if soils.pieces.is_empty() {
        return Err(ClassifyError::Contradiction);
    }
    let mut outcomes = IndexSet::new();
    let mut shares = Vec::new();
    let mut errors = Vec::new();
    let mut memory = 0;
    for piece in soils.pieces {
        walker.names(piece, |cell| {
            let (outcome, is_new) = outcomes.insert_full(rules.outcome(&cell.ending));
            if is_new {
                errors.extend(ClassifyError::of(rules, &cell.ending, sample));
            }
            shares.push(CandidateSoils {
                outcome,
                piece: cell.piece,
            });
            memory += cell.ending.weight();
            budget.hold(memory)
        })?;
    }
    let needs = if outcomes.len() > 1 {
        needs(sample, &shares, &budget)?
    } else {
        Vec::new()
    };
    let classes = || outcomes.iter().filter_map(Outcome::class);
    let mut candidates: Vec<Group> = classes().map(|class| class.group.clone()).collect();
    candidates.sort();
    candidates.dedup();
    if candidates.is_empty() {
        return Err(one_error(errors));
    }
    let mut warnings = Vec::from_iter(soils.warning);
    warnings.extend(
        errors
            .iter()
            .map(|error| format!("for some values of the missing tests, {error}")),
    );
    Ok(PossibleResults {
        advice: advice(rules, sample, &candidates, &needs, &shares),
        candidates,
        classes: classes().filter(|_| rules.has_details()).cloned().collect(),
        needs,
        may_fail: !errors.is_empty(),
        warnings,
    })
}

/// The error for a sample that has no class, whichever of these is the reason. A fault in the rules
/// comes before their reasons.
fn one_error(errors: Vec<ClassifyError>) -> ClassifyError {
    let mut reasons = Vec::new();
    for error in errors {
        match error {
            ClassifyError::NoClass { reason } => reasons.push(reason),
            fault => return fault,
        }
    }
    ClassifyError::NoClass {
        reason: reasons.join("; or "),
    }
}
