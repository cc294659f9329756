//! Finds the samples of a table whose results differ under two rule sets.

use super::JobError;
use super::inputs::for_each_row;
use crate::analysis::Change;
use crate::engine::{AssessOptions, Assessment, Assessor, Classification, NO_CLASS};
use crate::render::Options;
use crate::render::text::diff::{ChangedSample, EffectOnSamples};
use crate::rules::RuleSet;
use crate::sample::{Field, Origin, Sample};
use crate::table::SampleTable;

/// Classifies each sample under the old and the new rules, and adds to `notes` how the table was
/// read. With `symbol`, only the changes from or to it are listed. `keep` is given the sample of
/// each.
pub(crate) fn compare_samples(
    rules: [&RuleSet; 2],
    mut table: SampleTable,
    symbol: Option<&str>,
    options: &Options,
    notes: &mut Vec<String>,
    mut keep: impl FnMut(&Sample),
) -> Result<EffectOnSamples, JobError> {
    let mut assessors = rules.map(|rules| Assessor::new(rules, AssessOptions::default()));
    let [old_sizes, new_sizes] = rules.map(|it| (it.scheme.sizes.gravel, it.scheme.sizes.fines));
    let mut effect = EffectOnSamples::default();
    let mut estimated = 0;
    for_each_row(&mut table, |_, row| {
        effect.samples += 1;
        let obstacle = match &row.sample {
            Err(error) => Some(error.spelled(options.spelling).to_string()),
            Ok(sample) if old_sizes != new_sizes && has_typed_fractions(sample) => Some(format!(
                "sample `{}` has typed fractions, which the two rule sets split at different \
                 sizes; give its sieves",
                row.id()
            )),
            Ok(_) => None,
        };
        if let Some(obstacle) = obstacle {
            effect.errors += 1;
            notes.push(format!("not compared: {obstacle}"));
            return Ok(());
        }
        let [before, after] = assessors
            .each_mut()
            .map(|assessor| assessor.assess(&mut row.sample.clone(), row.line, ""));
        estimated += usize::from(before.is_estimated || after.is_estimated);
        let has_symbol = |it: &Assessment| it.result.as_ref().is_ok_and(|it| it.symbol() == symbol);
        let is_wanted = symbol.is_none() || has_symbol(&before) || has_symbol(&after);
        if is_wanted && !report_the_same(&before, &after) {
            if let Ok(sample) = &row.sample {
                keep(sample);
            }
            effect.changed.push(ChangedSample {
                number: row.number,
                id: row.id().into(),
                location: row.location(),
                source: row.source.cloned(),
                from: outcome(&before),
                to: outcome(&after),
            });
        }
        Ok(())
    })?;
    notes.extend(table.notes(options.spelling));
    if estimated > 0 {
        let samples = crate::render::count(estimated, "sample");
        notes.push(format!(
            "note: the results for {samples} rely on an estimate from the curve"
        ));
    }
    Ok(effect)
}

/// For each of the changed `samples`, the numbers, from 1, of the findings that account for it:
/// those that change its result when they alone are made, or when they alone are undone.
pub(super) fn causes(
    rules: [&RuleSet; 2],
    changes: &[Change],
    samples: &[Sample],
) -> Vec<Vec<usize>> {
    let assessor = |rules| Assessor::new(rules, AssessOptions::default());
    let mut causes = vec![Vec::new(); samples.len()];
    let mut originals = rules.map(assessor);
    for (number, change) in (1..).zip(changes) {
        let mut trials = change.trial.as_ref().map(|it| it.each_ref().map(assessor));
        for (sample, causes) in samples.iter().zip(&mut causes) {
            // Findings say nothing of `[fines_type]` or defaults, on which this sample's result may depend.
            if sample.fines_type.is_some() || takes_other_defaults(rules, sample) {
                continue;
            }
            let is_cause = match &mut trials {
                None => change.impact.example.is_some(),
                Some(trials) => trials
                    .iter_mut()
                    .zip(&mut originals)
                    .any(|(trial, original)| {
                        let with_trial = trial.assess(&mut Ok(sample.clone()), None, "");
                        let without = original.assess(&mut Ok(sample.clone()), None, "");
                        !report_the_same(&with_trial, &without)
                    }),
            };
            if is_cause {
                causes.push(number);
            }
        }
    }
    causes
}

/// Whether the sample lacks a test for which the two rule sets assume different values.
fn takes_other_defaults([old, new]: [&RuleSet; 2], sample: &Sample) -> bool {
    let names = old.scheme.other_defaults(&new.scheme);
    let mut fields = names.filter_map(|name| sample.scheme().field_named(name));
    fields.any(|field| sample.get(field).is_none())
}

fn has_typed_fractions(sample: &Sample) -> bool {
    let is_typed = |field| sample.get(field).is_some() && sample.origin(field) == Origin::Given;
    Field::FRACTIONS.into_iter().any(is_typed)
}

/// Only what is reported counts, so an incomplete sample may have different candidates.
fn report_the_same(before: &Assessment, after: &Assessment) -> bool {
    match (&before.result, &after.result) {
        (Ok(before), Ok(after)) => {
            before.symbol() == after.symbol() && full_result(before) == full_result(after)
        }
        (Err(_), Err(_)) => true,
        _ => false,
    }
}

/// The designation, the name, and the outputs and ratings that are known.
fn full_result<'c>(result: &'c Classification) -> (Option<&'c str>, Option<&'c str>, Vec<String>) {
    let mut outputs = known_outputs(result);
    for (name, value) in result.ratings() {
        outputs.extend(value.map(|value| format!("{name} = \"{value}\"")));
    }
    outputs.sort();
    (result.written_symbol(), result.name(), outputs)
}

/// A result in a few words, with its outputs and ratings.
pub(crate) fn outcome(assessment: &Assessment) -> String {
    let Ok(result) = &assessment.result else {
        return NO_CLASS.into();
    };
    let (.., outputs) = full_result(result);
    [vec![result.headline()], outputs].concat().join("; ")
}

/// [`outcome`] for a table in which the ratings have columns of their own.
pub(crate) fn outcome_without_ratings(result: &Classification) -> String {
    [vec![result.headline()], known_outputs(result)]
        .concat()
        .join("; ")
}

/// Each as `name = value`, sorted.
fn known_outputs(result: &Classification) -> Vec<String> {
    let outputs = result.exact_outputs().iter();
    let outputs =
        outputs.filter_map(|(name, value)| Some(format!("{name} = {}", value.as_ref()?.exact())));
    let mut outputs: Vec<String> = outputs.collect();
    outputs.sort();
    outputs
}
