//! Cells to a sample, with errors that name their line, column and value.

use super::SieveValues;
use crate::exact::Num;
use crate::sample::{DecimalMark, Field, Reading, Sample, SampleBuilder, SampleError, Size};

/// How far the amounts retained may pass their total, as a share of it.
const EXCESS_ALLOWED: Num = Num::ratio(2, 100);

/// What a cell is read as.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Role {
    /// Percent passing a sieve is a test too.
    Test(Field),
    Retained(Size),
    Pan,
    Total,
}

/// One cell of a sample.
#[derive(Clone, Copy)]
pub(super) struct Entry<'a> {
    pub role: Role,
    /// A power of ten to multiply by, for shares of 1 and for micrometres.
    pub scale: i32,
    pub text: &'a str,
    pub line: u64,
    pub header: &'a str,
}

/// How a file writes its numbers.
#[derive(Clone, Copy, Default)]
pub(super) struct Style {
    pub mark: DecimalMark,
    pub sieves: SieveValues,
}

/// `line 4, column `LL`, value `4O`: why`.
pub(super) fn blame<'a>(entries: impl Iterator<Item = Entry<'a>>, why: &str) -> String {
    let (mut places, mut last_line) = (Vec::new(), None);
    for Entry { text, line, header, .. } in entries.take(5) {
        let line =
            if last_line.replace(line) == Some(line) { String::new() } else { format!("line {line}, ") };
        places.push(format!("{line}column `{}`, value `{}`", super::shorten(header), super::shorten(text)));
    }
    format!("{}: {why}", places.join("; "))
}

pub(super) fn assemble<'a>(
    entries: impl Iterator<Item = Entry<'a>> + Clone,
    style: Style,
) -> Result<Sample, String> {
    let mut tests = Sample::builder();
    record(&mut tests, entries.clone(), style)?;
    tests.build().map_err(|error| explain(&error, entries))
}

#[inline(never)]
pub(super) fn record<'a>(
    tests: &mut SampleBuilder,
    entries: impl Iterator<Item = Entry<'a>> + Clone,
    style: Style,
) -> Result<(), String> {
    let mut sieved = false;
    for entry in entries.clone() {
        let Role::Test(field) = entry.role else {
            sieved = true;
            continue;
        };
        match Reading::parse(field, entry.text, style.mark) {
            Ok(reading) if entry.scale == 0 || entry.text.contains('%') => tests.record(field, reading),
            Ok(reading) => tests.record(field, reading.scaled(&Num::power_of_ten(entry.scale))),
            Err(why) => return Err(blame([entry].into_iter(), why)),
        }
    }
    if sieved { add_retained(tests, entries, style) } else { Ok(()) }
}

/// A sample's error, with the cells that it is about.
#[cold]
pub(super) fn explain<'a>(error: &SampleError, entries: impl Iterator<Item = Entry<'a>> + Clone) -> String {
    let filled = entries.filter(|entry| !entry.text.trim().is_empty());
    let named = filled.clone().filter(|entry| match entry.role {
        Role::Test(field) => error.fields.contains(&field),
        Role::Retained(size) => error.fields.contains(&Field::Passing(size)),
        Role::Pan | Role::Total => false,
    });
    if named.clone().next().is_some() { blame(named, &error.message) } else { blame(filled, &error.message) }
}

/// Turns amounts retained into percent passing.
fn add_retained<'a>(
    tests: &mut SampleBuilder,
    entries: impl Iterator<Item = Entry<'a>>,
    style: Style,
) -> Result<(), String> {
    let (mut stack, mut pan, mut total) = (Vec::new(), None, None);
    for entry in entries.filter(|entry| !matches!(entry.role, Role::Test(_))) {
        let amount = Reading::mass(entry.text, style.mark).map_err(|why| blame([entry].into_iter(), why))?;
        let Some(amount) = amount
            .map(|amount| amount * Num::power_of_ten(if entry.text.contains('%') { 0 } else { entry.scale }))
        else {
            continue;
        };
        match entry.role {
            Role::Retained(size) => stack.push((size, amount, entry)),
            Role::Pan => pan = Some(amount),
            _ => total = Some(amount),
        }
    }
    stack.sort_by_key(|(size, ..)| std::cmp::Reverse(*size));
    let Some(&(.., finest)) = stack.last() else { return Ok(()) };
    let fault = |why: String| Err(blame([finest].into_iter(), &why));
    if let Some(pair) = stack.windows(2).find(|pair| pair[0].0 == pair[1].0) {
        return Err(blame(
            pair.iter().map(|(.., entry)| *entry),
            "one sieve is given twice; give each test its own sample id",
        ));
    }
    let is_cumulative = matches!(style.sieves, SieveValues::Cumulative | SieveValues::CumulativeMass);
    let mut sum = Num::ZERO;
    for (_, amount, _) in &mut stack {
        sum = if is_cumulative { amount.clone() } else { &sum + &*amount };
        *amount = sum.clone();
    }
    let all = pan.clone().map_or(sum.clone(), |pan| if is_cumulative { pan } else { pan + &sum }).max(sum);
    // A total wins over the pan, which lacks the fines that were washed out.
    let total = match (style.sieves, total) {
        (SieveValues::Retained | SieveValues::Cumulative, _) => Num::HUNDRED,
        (_, Some(total)) => total,
        _ if pan.is_some() => all.clone(),
        _ => return fault(
            "masses retained need a pan or a total; if these are percentages, give `--sieve-values retained`"
                .into(),
        ),
    };
    if total.is_zero() {
        return if all.is_zero() { Ok(()) } else { fault("the total mass is 0".into()) };
    }
    if all > &total * (Num::ONE + EXCESS_ALLOWED) {
        return fault(format!(
            "the amounts retained add up to {all}, over the total of {total}; if they are running totals, say so with `--sieve-values`"
        ));
    }
    for (size, retained, _) in stack {
        let passing = (Num::HUNDRED - retained * Num::HUNDRED / &total).max(Num::ZERO);
        tests.record(Field::Passing(size), Reading::Value(passing));
    }
    Ok(())
}
