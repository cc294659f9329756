//! Builds a sample from its entries.

use super::entry::{Entry, cells_error, reading};
use super::ranges::record_ranges;
use super::retained::record_retained;
use super::summary_fractions::record_summary_fractions;
use super::twins::merge_twins;
use super::zero_limits::interpret_zero_limits;
use crate::exact::Num;
use crate::read::plan::{ColumnPlan, NumberStyle, Role, says_non_plastic};
use crate::sample::{
    DecimalMark, Field, Reading, RowError, Sample, SampleBuilder, SampleError, Scheme,
};

/// [`assemble`] for the entries of a plan's columns, where a test may have more than one.
pub fn assemble_columns(
    builder: SampleBuilder,
    entries: Vec<Entry>,
    plan: &ColumnPlan,
    scheme: &Scheme,
) -> Result<Sample, RowError> {
    let is_unsized = |entry: &&Entry| matches!(entry.role, Role::Paired(_));
    if let Some(entry) = entries.iter().find(is_unsized) {
        let reason = "sizes and amounts in pairs are read only with one row per sample";
        return Err(entry.cell.error(reason));
    }
    let entries = merge_twins(entries, plan.style.mark, scheme)?;
    assemble(builder, entries.iter().copied(), plan.style, scheme)
}

/// Records the entries in `builder`, which may already hold warnings, and builds the sample.
pub fn assemble<'t>(
    mut builder: SampleBuilder,
    entries: impl Iterator<Item = Entry<'t>> + Clone,
    style: NumberStyle,
    scheme: &Scheme,
) -> Result<Sample, RowError> {
    for entry in entries.clone() {
        record(&mut builder, &entry, style, scheme)?;
    }
    let has_amounts = entries.clone().any(|entry| entry.role.is_amount());
    finish(builder, entries, has_amounts, style, scheme)
}

/// Records one entry, unless it is an amount.
pub fn record(
    builder: &mut SampleBuilder,
    entry: &Entry,
    style: NumberStyle,
    scheme: &Scheme,
) -> Result<(), RowError> {
    let mark = style.mark;
    match entry.role {
        Role::Test(_) if entry.cell.text.is_empty() => {}
        role if role.is_missing_code(entry.cell.text) => {
            // A PI of -1 may be real. The other limits then give it again, with a warning of their own.
            if !style.codes_are_noted && role != Role::Test(Field::Pi) {
                builder.warn(entry.cell.warning("this is read as not tested"));
            }
        }
        Role::NonPlastic => match says_non_plastic(entry.cell.text) {
            Some(true) => builder.record(Field::Pi, Reading::NonPlastic),
            Some(false) => {}
            None => return Err(entry.cell.error("write `yes` or `no`, or leave it empty")),
        },
        Role::Test(field) => {
            builder.record(field, reading(field, entry, mark, scheme)?);
            if is_oversize_percentage(entry) {
                builder.warn(format!(
                    "{field} is given as an amount; {}",
                    oversize_advice(scheme)
                ));
            }
        }
        Role::Over(size) => {
            if let Some(over) = entry.amount(mark)? {
                builder.record(Field::Passing(size), Reading::Value(Num::HUNDRED - over));
            }
        }
        Role::Part(..)
        | Role::SummaryFraction(_)
        | Role::Retained(_)
        | Role::Range(_)
        | Role::Paired(_)
        | Role::Pan
        | Role::Total
        | Role::OtherTotal => {}
    }
    Ok(())
}

/// Adds up any amounts among the entries, once the others are recorded, and builds the sample.
#[inline(always)]
pub fn finish<'t>(
    mut builder: SampleBuilder,
    entries: impl Iterator<Item = Entry<'t>> + Clone,
    has_amounts: bool,
    style: NumberStyle,
    scheme: &Scheme,
) -> Result<Sample, RowError> {
    if has_amounts {
        for whole in [Field::Gravel, Field::Sand] {
            if let Some(sum) = sum_of_parts(whole, entries.clone(), style.mark)? {
                builder.record(whole, Reading::Value(sum));
            }
        }
        record_ranges(&mut builder, entries.clone(), style.mark)?;
        record_retained(&mut builder, entries.clone(), style)?;
        // These come last, as they give way to the sieves.
        record_summary_fractions(&mut builder, entries.clone(), style.mark, scheme.sizes.top)?;
    }
    interpret_zero_limits(&mut builder, style.zero_limits);
    builder
        .build_for(scheme)
        .map_err(|error| locate(&error, entries, scheme))
}

/// A fraction as the sum of its coarse, medium and fine parts; `None` unless all of them are given.
fn sum_of_parts<'t>(
    whole: Field,
    entries: impl Iterator<Item = Entry<'t>>,
    mark: DecimalMark,
) -> Result<Option<Num>, RowError> {
    let mut sum = None;
    for part in entries.filter(|entry| matches!(entry.role, Role::Part(field, _) if field == whole))
    {
        let Some(amount) = part.amount(mark)? else {
            return Ok(None);
        };
        sum = Some(sum.unwrap_or(Num::ZERO) + amount);
    }
    Ok(sum)
}

/// Whether cobbles or boulders are given as a percentage, which the fractions may then include.
fn is_oversize_percentage(entry: &Entry) -> bool {
    matches!(entry.role, Role::Test(Field::Cobbles | Field::Boulders))
        && matches!(entry.amount(DecimalMark::Unstated), Ok(Some(amount)) if amount > Num::ONE)
}

fn oversize_advice(scheme: &Scheme) -> String {
    format!(
        "gravel, sand and fines must be percentages of \
         the part under {} mm, not of the whole sample",
        scheme.sizes.top
    )
}

/// A sample's error, with the cells that it is about.
fn locate<'t>(
    error: &SampleError,
    entries: impl Iterator<Item = Entry<'t>>,
    scheme: &Scheme,
) -> RowError {
    let mut filled: Vec<Entry> = entries
        .filter(|entry| !entry.cell.text.trim().is_empty())
        .collect();
    let mut reason = error.to_string();
    if error.fields.contains(&Field::Gravel) && filled.iter().any(is_oversize_percentage) {
        reason = format!("{reason}; {}", oversize_advice(scheme));
    }
    let is_at_fault = |entry: &Entry| {
        entry
            .role
            .field()
            .is_some_and(|field| error.fields.contains(&field))
    };
    if filled.iter().any(is_at_fault) {
        filled.retain(is_at_fault);
    }
    cells_error(filled.iter().map(|entry| entry.cell), reason)
}
