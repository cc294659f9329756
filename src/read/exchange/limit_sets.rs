//! The sets of Atterberg limits of one sample, by how their specimens were prepared.

use super::specimen::{SpecimenTest, TestResult, pair_by_depth};
use crate::read::headers::remarks::OvenDried;
use crate::read::plan::Role;
use crate::read::text::{is_number, rough_number};
use crate::sample::Field;

/// A test of limits, and what was done to its specimen first.
pub struct LimitsTest<'g> {
    pub test: SpecimenTest<'g>,
    pub oven_dried: OvenDried,
    /// What was added to the soil.
    pub treatment: Option<String>,
}

/// What is made of oven-dried limits that have no natural ones beside them.
#[derive(Clone, Copy, PartialEq)]
pub enum LoneOvenDried {
    /// They are used as the soil's limits, with a warning. This is for a format that mentions
    /// drying only in its remarks, where it is a laboratory's routine.
    StandsIn,
    /// They give only the oven-dried liquid limit. This is for a format that has that as a result.
    StaysOvenDried,
}

/// The sets of limits of one sample. An oven-dried test beside a natural one becomes a part of it.
pub fn sets(tests: Vec<LimitsTest<'_>>, lone: LoneOvenDried) -> Vec<SpecimenTest<'_>> {
    let mut sets = Vec::new();
    let mut natural = Vec::new();
    let mut dried = Vec::new();
    for prepared in tests {
        let mut test = prepared.test;
        let drying = prepared.oven_dried;
        if drying == OvenDried::Perhaps {
            test.warnings.push(format!(
                "the limits may be of oven-dried soil (line {}); \
                 they are used as those of the natural soil",
                test.line
            ));
        }
        if let Some(treatment) = prepared.treatment {
            test.warnings.push(format!(
                "the limits are of treated soil (`{treatment}`), not of the natural soil"
            ));
            let stays_dried = drying == OvenDried::Yes && lone == LoneOvenDried::StaysOvenDried;
            sets.push(if stays_dried {
                only_oven_dried_limit(&test)
            } else {
                test
            });
        } else if test.result(Field::LlOven).is_some() {
            sets.push(test);
        } else if drying == OvenDried::Yes {
            dried.push(test);
        } else {
            natural.push(test);
        }
    }
    for pair in pair_by_depth(&natural, &dried) {
        match pair {
            (Some(natural), Some(dried)) => sets.push(with_oven_dried_limit(natural, dried)),
            (None, Some(dried)) if lone == LoneOvenDried::StaysOvenDried => {
                sets.push(only_oven_dried_limit(dried));
            }
            (None, Some(dried)) => {
                let mut set = dried.clone();
                set.warnings.push(
                    "the only limits are of oven-dried soil; \
                     drying can lower them, and can hide an organic soil"
                        .into(),
                );
                sets.push(set);
            }
            (natural, None) => sets.extend(natural.cloned()),
        }
    }
    sets.sort_by_key(|set| set.line);
    sets
}

fn only_oven_dried_limit<'g>(dried: &SpecimenTest<'g>) -> SpecimenTest<'g> {
    let mut set = dried.clone();
    if let Ok(results) = &mut set.results {
        let role = Role::Test(Field::LlOven);
        *results = Vec::from_iter(liquid_limit(dried).map(|limit| TestResult { role, ..limit }));
    }
    let warning = "the only limits are of oven-dried soil, so the natural limits are missing";
    set.warnings.push(warning.into());
    set
}

fn with_oven_dried_limit<'g>(
    natural: &SpecimenTest<'g>,
    dried: &SpecimenTest<'g>,
) -> SpecimenTest<'g> {
    let mut set = natural.clone();
    if dried.results.is_err() {
        set.add(dried.results.clone());
        return set;
    }
    let source = dried.describe();
    match liquid_limit(dried) {
        Some(limit) => {
            let role = Role::Test(Field::LlOven);
            set.add(Ok(vec![TestResult { role, ..limit }]));
            set.warnings.push(format!(
                "{} is the liquid limit of the oven-dried {source}",
                Field::LlOven
            ));
            set.warnings
                .extend(natural.depth_warning(dried, "the natural and the oven-dried limits"));
        }
        None => set.warnings.push(format!(
            "the oven-dried {source} has no liquid limit, so it is not used"
        )),
    }
    set
}

/// A test's liquid limit as it is written, or else as the sum of the other two limits.
fn liquid_limit<'g>(test: &SpecimenTest<'g>) -> Option<TestResult<'g>> {
    if let Some(written) = test.result(Field::Ll) {
        return is_number(written.text.trim_start_matches(['<', '>', '=']))
            .then(|| written.clone());
    }
    let pl = test.result(Field::Pl)?;
    let pi = test.result(Field::Pi)?;
    let sum = rough_number(&pl.text)? + rough_number(&pi.text)?;
    Some(TestResult {
        text: sum.exact().into(),
        ..pl.clone()
    })
}
