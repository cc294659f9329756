//! Summaries of a grading (GRAG). Their fractions are split at 63, 2, 0.063 and 0.002 mm, so they
//! are only points of a curve.

use super::ags4::Record;
use super::headings as ags4;
use super::record::{cell, new_test};
use crate::exact::{Interval, Num};
use crate::read::exchange::{SpecimenTest, TestResult};
use crate::read::text::rough_number;
use crate::sample::{Field, Reading, RowError, Size, is_missing};

/// The size that separates the gravel of a summary from all that is coarser.
const TOP_OF_GRAVEL: Size = Size::microns(63_000);
/// How far rounded fractions may sum from 100.
const ROUNDING_SLACK: Num = Num::int(2);

pub fn read(record: Record<'_>, top: Size) -> SpecimenTest<'_> {
    let mut test = new_test(record);
    test.warnings.push(
        "there is no GRAT curve, so GRAG's fractions \
         are used as points at 63, 2, 0.063 and 0.002 mm"
            .into(),
    );
    if let Err(error) = add_points(&mut test, record) {
        test.add(Err(error));
    }
    test.bound_at_top = bound_at_top(&test, record, top);
    test
}

fn percent(record: Record, heading: &'static str) -> Result<Option<Num>, RowError> {
    let cell = cell(record, heading);
    if is_missing(cell.text) {
        return Ok(None);
    }
    match rough_number(cell.text.trim_end_matches('%')) {
        Some(percent) => Ok(Some(percent)),
        None => Err(cell.error("this is not a number")),
    }
}

fn add_points(test: &mut SpecimenTest, record: Record) -> Result<(), RowError> {
    let clay = percent(record, ags4::CLAY)?;
    let fines = percent(record, ags4::FINES)?;
    let silt = percent(record, ags4::SILT)?;
    let sand = percent(record, ags4::SAND)?;
    let oversize = percent(record, ags4::OVERSIZE)?;
    let gravel = percent(record, ags4::GRAVEL)?;

    let add = |finer: &Option<Num>, fraction: Option<Num>| Some(finer.as_ref()? + fraction?);
    let up_to_silt = fines.or_else(|| add(&clay, silt));
    let up_to_sand = add(&up_to_silt, sand);
    let up_to_gravel = add(&up_to_sand, gravel);
    if let Some(total) = add(&up_to_gravel, oversize.clone().or(Some(Num::ZERO)))
        && (&total - Num::HUNDRED).abs() > ROUNDING_SLACK
    {
        test.warnings
            .push(format!("GRAG's fractions sum to {total}, not 100"));
    }
    // A sum may be over 100 by rounding.
    let capped = |sum: Option<Num>| sum.map(|sum| sum.min(Num::HUNDRED));
    let under_oversize = oversize.map(|oversize| Num::HUNDRED - oversize);
    let points = [
        (Size::microns(2), clay, ags4::CLAY),
        (Size::microns(63), up_to_silt, ags4::FINES),
        (Size::microns(2_000), capped(up_to_sand), ags4::SAND),
        (
            TOP_OF_GRAVEL,
            under_oversize.or(capped(up_to_gravel)),
            ags4::GRAVEL,
        ),
    ];
    let results = points.into_iter().filter_map(|(size, passing, heading)| {
        Some(TestResult {
            field: Field::Passing(size),
            text: passing?.exact().into(),
            line: record.line(),
            heading,
        })
    });
    test.add(Ok(results.collect()));
    Ok(())
}

/// The percent passing a rule set's top size, if a summary has soil that may be on either side of it.
fn bound_at_top(grading: &SpecimenTest, record: Record, top: Size) -> Option<Reading> {
    if top <= TOP_OF_GRAVEL {
        return None;
    }
    let passing = Num::parse(&grading.result(Field::Passing(TOP_OF_GRAVEL))?.text)?;
    let is_only_a_sum = is_missing(record.get(ags4::OVERSIZE));
    let slack = if is_only_a_sum {
        ROUNDING_SLACK
    } else {
        Num::ZERO
    };
    let has_oversize = &passing + slack < Num::HUNDRED;
    has_oversize.then(|| Reading::Bound(Box::new(Interval::closed(passing, Num::HUNDRED))))
}
