//! The Atterberg limits of a test, and how its specimen was prepared.

use super::codes::NON_PLASTIC;
use super::document::Document;
use super::element::Element;
use super::results::{Value, check_repeats, results};
use super::test::Test;
use crate::read::exchange::{LimitsTest, SpecimenTest, TestResult, TestResults};
use crate::read::headers::remarks::{self, OvenDried};
use crate::read::plan::Role;
use crate::read::text::rough_number;
use crate::sample::{Field, RowError};

/// The elements whose text may say how a specimen was prepared and tested.
const FREE_TEXT: [&str; 4] = [
    "name",
    "description",
    "shortMethodName",
    "specimenInitialState",
];

/// Adds the test's limits to `limits`, which has no results yet.
pub fn read<'d>(
    mut limits: SpecimenTest<'d>,
    test: &Test<'d>,
    values: &[Value<'d>],
    free_text: &[&str],
) -> LimitsTest<'d> {
    let results = limit_results(values, &mut limits.warnings);
    limits.add(results);

    let said = remarks::oven_dried(free_text);
    let mut flags = test
        .procedures
        .iter()
        .filter_map(|procedure| procedure.child("ovenDriedBeforeTest"));
    let stated = match flags.next().map(|flag| boolean(flag.text())) {
        Some(Some(true)) => OvenDried::Yes,
        Some(Some(false)) => said.min(OvenDried::Perhaps),
        _ => said,
    };
    LimitsTest {
        oven_dried: settle_drying(&mut limits, stated),
        test: limits,
        treatment: remarks::treatment(free_text),
    }
}

/// Whether the whole test is of oven-dried soil. If so, its liquid limit becomes [`Field::Ll`],
/// where the sets of limits expect it.
fn settle_drying(limits: &mut SpecimenTest, stated: OvenDried) -> OvenDried {
    let number = |field| {
        limits
            .result(field)
            .map(|result| rough_number(&result.text))
    };
    let drying = match (number(Field::Ll), number(Field::LlOven)) {
        (_, None) => return stated,
        (None, Some(_)) => OvenDried::Yes,
        // One measurement is given under both codes.
        (natural, dried) if natural == dried && stated == OvenDried::Yes => OvenDried::Yes,
        _ => return OvenDried::No,
    };
    for result in limits.results.iter_mut().flatten() {
        if result.role == Role::Test(Field::LlOven) {
            result.role = Role::Test(Field::Ll);
        }
    }
    drying
}

fn limit_results<'d>(values: &[Value], warnings: &mut Vec<String>) -> TestResults<'d> {
    let limits = Vec::from_iter(values.iter().filter(|value| value.code.is_limit()));
    let mut kept = Vec::new();
    for result in results(&limits, warnings)? {
        match result.heading {
            NON_PLASTIC => kept.extend(non_plastic(result)?),
            _ => kept.push(result),
        }
    }
    check_repeats(&kept)?;
    Ok(kept)
}

fn non_plastic(flag: TestResult) -> Result<Option<TestResult>, RowError> {
    let is_set = boolean(&flag.text).or(flag.text.eq_ignore_ascii_case("NP").then_some(true));
    let Some(is_set) = is_set else {
        return Err(flag
            .cell()
            .error("write `true` or `false`, or leave it empty"));
    };
    let text = "NP".into();
    Ok(is_set.then_some(TestResult { text, ..flag }))
}

fn boolean(text: &str) -> Option<bool> {
    match text.to_lowercase().as_str() {
        "true" | "1" | "yes" | "y" => Some(true),
        "false" | "0" | "no" | "n" => Some(false),
        _ => None,
    }
}

/// What is written of a test, its methods and its specimens. Its equipment is left out, as an oven
/// there is for the water content.
pub fn free_text<'d>(document: &'d Document, test: &Test<'d>) -> Vec<&'d str> {
    let mut holders = vec![test.element];
    for &holder in test.procedures.iter().chain(&test.specimens) {
        let methods = holder.children_named("testProcedureMethod");
        let methods = methods.chain(holder.children_named("preparationProcedure"));
        holders.push(holder);
        holders.extend(methods.filter_map(|method| document.target(method).ok()?));
    }
    let mut texts = Vec::new();
    for child in holders.into_iter().flat_map(Element::children) {
        if FREE_TEXT.contains(&child.name.as_str()) {
            texts.push(child.text());
        } else if child.name == "remark" {
            texts.extend(child.find_all("content").map(Element::text));
        }
    }
    texts
}

/// Whether the liquid limit was measured with a cone.
pub fn used_cone(test: &Test, free_text: &[&str]) -> bool {
    let has_trial = |procedure: &&Element| procedure.child("fallConeTrial").is_some();
    test.procedures.iter().any(has_trial) || remarks::name_cone(free_text)
}
