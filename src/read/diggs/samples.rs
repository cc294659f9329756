//! Opens a DIGGS file. Each `Test` may give a grading, a set of limits, or both.

use super::document::{Document, code};
use super::grouping::{SampleGroup, group_by_sample};
use super::place::Level;
use super::test::Test;
use super::{grading, limits, values};
use crate::exact::Num;
use crate::message::Setting;
use crate::read::cells::Splitter;
use crate::read::error::ReadError;
use crate::read::exchange::{
    Depth, FALL_CONE, FileNotes, LimitsTest, LoneOvenDried, SampleTests, SpecimenTest,
    TestedSample, millimetres_in, project_name, refuse_settings_for_tables, sample_rows,
};
use crate::read::grid::{BuiltSample, Columns, Table};
use crate::read::headers::Context;
use crate::sample::DecimalMark;

/// The names of the cells that each row shows.
const HEADERS: [&str; 4] = ["hole", "depth", "depth_unit", "sample"];

pub fn diggs(text: Splitter, context: &Context) -> Result<Table, ReadError> {
    refuse_settings_for_tables(&context.options, "DIGGS")?;
    if context.options.decimal.is_some() {
        let reason = "is for tables; DIGGS states its own decimal mark";
        return Err(ReadError::refusing(Setting::Decimal, reason));
    }
    let document = Document::read(text)?;
    let mut notes = FileNotes::default();
    let samples = samples(&document, context, &mut notes);
    if samples.is_empty() {
        let reason = "this DIGGS file has no test with a grading or Atterberg limits";
        return Err(ReadError::no_tests(reason).with_notes(notes.into_messages()));
    }
    let headers = HEADERS.map(String::from).into();
    let mut columns = Columns::unplanned(headers, &context.scheme);
    columns.project = project_name(document.projects.iter().map(String::as_str));
    let note = "DIGGS: gradings joined to limits by their sample, or else by hole and depth";
    columns.notes.push(note.into());
    columns.notes.extend(notes.into_messages());
    Ok(Table::new(columns, samples.into_iter()))
}

/// What one test gives.
#[derive(Default)]
struct TestOutcome<'d> {
    grading: Option<SpecimenTest<'d>>,
    limits: Option<LimitsTest<'d>>,
}

/// One row for each tested sample, and more for a sample with several curves or sets of limits.
fn samples(document: &Document, context: &Context, notes: &mut FileNotes) -> Vec<BuiltSample> {
    let mut tests = Vec::new();
    let mut results = Vec::new();
    for element in &document.tests {
        let test = Test::read(document, element);
        let read = TestOutcome::read(document, &test, context, notes);
        if read.grading.is_none() && read.limits.is_none() {
            notes.add("tests with no result to use are left out", element.line);
        } else {
            tests.push(test);
            results.push(read);
        }
    }
    let samples = group_by_sample(document, &tests);
    let tested = samples.iter().map(|sample| tested(sample, &mut results));
    sample_rows(tested.collect(), DecimalMark::Point, context)
}

/// Takes a sample's own results out of those of all the tests.
fn tested<'s, 'd: 's>(
    sample: &'s SampleGroup<'d>,
    results: &mut [TestOutcome<'d>],
) -> TestedSample<'s, Level<'d>> {
    let mut curves = Vec::new();
    let mut limits = Vec::new();
    for &index in &sample.tests {
        let own = std::mem::take(&mut results[index]);
        curves.extend(own.grading);
        limits.extend(own.limits);
    }
    let mut line = u64::MAX;
    for test in curves
        .iter_mut()
        .chain(limits.iter_mut().map(|limits| &mut limits.test))
    {
        line = line.min(test.line);
        if sample.is_unclear {
            let warning = "the test names no sample, and more than one starts at its depth";
            test.warnings.push(warning.into());
        }
    }
    let extent = sample.place.extent.as_ref();
    let [depth, unit] = extent.map_or(["", ""], |extent| [extent.top_text, extent.unit]);
    TestedSample {
        name_parts: vec![sample.hole, depth, &sample.name],
        level: sample.place.level(),
        line,
        cells: vec![sample.hole, depth, unit, &sample.name],
        tests: SampleTests::new(curves, limits, LoneOvenDried::StaysOvenDried),
    }
}

impl<'d> TestOutcome<'d> {
    fn read(
        document: &'d Document,
        test: &Test<'d>,
        context: &Context,
        notes: &mut FileNotes,
    ) -> TestOutcome<'d> {
        let blank = SpecimenTest::new(test.element.line, test.element.id(), depth(test));
        let mut curve = blank.clone();
        let mut limits = blank;
        let codes: Vec<_> = values::properties(test).filter_map(code).collect();
        let read = match &test.fault {
            Some(fault) => Err(fault.clone()),
            None if codes.is_empty() => Ok(Vec::new()),
            None => values::read(test),
        };
        let values = read.unwrap_or_else(|fault| {
            let has_limits = codes.iter().any(|code| code.is_limit());
            let spoiled = if has_limits { &mut limits } else { &mut curve };
            spoiled.add(Err(fault));
            Vec::new()
        });
        let grading = grading::read(curve, test, &values, context.sizes());
        let free_text = limits::free_text(document, test);
        let limits = limits::read(limits, test, &values, &free_text);
        if !limits.test.is_empty() && limits::used_cone(test, &free_text) {
            notes.add(FALL_CONE, test.element.line);
        }
        let has_use = |test: &SpecimenTest| !test.is_empty() || !test.warnings.is_empty();
        TestOutcome {
            grading: has_use(&grading).then_some(grading),
            limits: has_use(&limits.test).then_some(limits),
        }
    }
}

fn depth<'d>(test: &Test<'d>) -> Depth<'d> {
    let Some(extent) = &test.place.extent else {
        return Depth::default();
    };
    Depth {
        value: Some(&extent.top * millimetres_in(extent.unit).unwrap_or(Num::ONE)),
        text: extent.top_text,
        unit: extent.unit,
    }
}
