//! Amounts retained on sieves, turned into percent passing.

use std::cmp::Reverse;

use super::entry::{Entry, PlacedCell, cells_error};
use crate::exact::Num;
use crate::message::{Message, Setting, message};
use crate::read::options::SieveValues;
use crate::read::plan::{NumberStyle, Role};
use crate::sample::{DecimalMark, Field, Reading, RowError, SampleBuilder, Size};

/// How far the amounts retained may exceed their total, as a fraction of it.
const EXCESS_ALLOWED: Num = Num::ratio(2, 100);

/// Records the percent passing each sieve that has an amount retained.
pub fn record_retained<'t>(
    builder: &mut SampleBuilder,
    entries: impl Iterator<Item = Entry<'t>>,
    style: NumberStyle,
) -> Result<(), RowError> {
    let mut stack = SieveStack::read(entries, style.mark)?;
    stack.check_no_sieve_repeats()?;
    if !style.sieves.is_cumulative() {
        stack.accumulate()?;
    }
    let Some(total) = stack.total(style.sieves)? else {
        return Ok(());
    };
    if let Some(warning) = stack.doubt_about(&total).filter(|_| style.sieves.is_mass()) {
        builder.warn(warning);
        return Ok(());
    }
    for sieve in stack.sieves {
        let passing = Num::HUNDRED - sieve.retained * Num::HUNDRED / &total;
        builder.record(
            Field::Passing(sieve.size),
            Reading::Value(passing.max(Num::ZERO)),
        );
    }
    Ok(())
}

/// The amounts of one sieve test.
#[derive(Default)]
struct SieveStack<'t> {
    /// Coarsest first.
    sieves: Vec<Sieve<'t>>,
    pan: Option<Num>,
    /// Of the mass at the start and the sum of the sieves, only the first has all the fines. So this is the largest.
    stated_total: Option<Num>,
    /// Every total that is stated.
    totals: Vec<(Num, Entry<'t>)>,
    /// A cell whose formula failed. An empty cell is a sieve that was not used, but this amount is lost.
    lost_amount: Option<PlacedCell<'t>>,
}

struct Sieve<'t> {
    size: Size,
    retained: Num,
    cell: PlacedCell<'t>,
}

impl<'t> SieveStack<'t> {
    fn read(
        entries: impl Iterator<Item = Entry<'t>>,
        mark: DecimalMark,
    ) -> Result<SieveStack<'t>, RowError> {
        let mut stack = SieveStack::default();
        for entry in entries.filter(|entry| {
            matches!(entry.role, Role::Retained(_) | Role::Pan) || entry.role.is_total()
        }) {
            let cell = entry.cell;
            match (entry.amount(mark)?, entry.role) {
                (None, _) if is_failed_formula(cell.text) => stack.lost_amount = Some(cell),
                (None, _) => {}
                (Some(retained), Role::Retained(size)) => stack.sieves.push(Sieve {
                    size,
                    retained,
                    cell,
                }),
                (pan, Role::Pan) => stack.pan = pan,
                (Some(total), role) => {
                    if role == Role::Total {
                        stack.stated_total = stack.stated_total.max(Some(total.clone()));
                    }
                    stack.totals.push((total, entry));
                }
            }
        }
        stack.sieves.sort_by_key(|sieve| Reverse(sieve.size));
        Ok(stack)
    }

    fn check_no_sieve_repeats(&self) -> Result<(), RowError> {
        match self
            .sieves
            .array_windows()
            .find(|[first, second]| first.size == second.size)
        {
            Some([first, second]) => Err(cells_error(
                [first.cell, second.cell],
                "one sieve is given twice; give each test its own sample id",
            )),
            None => Ok(()),
        }
    }

    /// Turns the amount on each sieve into a running total.
    fn accumulate(&mut self) -> Result<(), RowError> {
        if let Some(cell) = self.lost_amount
            && !self.sieves.is_empty()
        {
            return Err(cell.error("the percentages depend on this amount; correct it"));
        }
        let mut sum = Num::ZERO;
        for sieve in &mut self.sieves {
            sum = sum + &sieve.retained;
            sieve.retained = sum.clone();
        }
        Ok(())
    }

    /// A warning if some other total shows that the sieves may not all be a part of `total`. The sum of
    /// the amounts, and so the mass after washing, is no such total.
    fn doubt_about(&self, total: &Num) -> Option<Message> {
        let on_sieves = &self.sieves.last()?.retained;
        let with_pan = on_sieves + self.pan.as_ref().unwrap_or(&Num::ZERO);
        let is_about = |one: &Num, other: &Num| (one - other).abs() <= other * EXCESS_ALLOWED;
        let (_, other) = self.totals.iter().find(|(mass, entry)| {
            let is_sum = entry.role == Role::Total
                && (is_about(mass, on_sieves) || is_about(mass, &with_pan));
            !is_about(mass, total) && !is_sum
        })?;
        let reason = message![
            "this is a second total, so the sieves may be of different amounts of soil, and they are not used; \
             give the percent passing, or name the one total with ",
            Setting::Cell,
            " or ",
            Setting::Map,
        ];
        Some(other.cell.warning(reason))
    }

    /// The amount that is 100 %, once the sieves hold running totals; `None` if nothing was sieved.
    fn total(&self, values: SieveValues) -> Result<Option<Num>, RowError> {
        let Some(finest) = self.sieves.last() else {
            return Ok(None);
        };
        let sum = match &self.pan {
            // Among running totals, a pan that is less than the last of them can only be its own amount.
            Some(pan) if values.is_cumulative() && *pan >= finest.retained => pan.clone(),
            Some(pan) => pan + &finest.retained,
            None => finest.retained.clone(),
        };
        let total = if values.is_percent_retained() {
            Num::HUNDRED
        } else if let Some(total) = &self.stated_total {
            // A stated total wins over the pan, which lacks the fines that were washed out.
            total.clone()
        } else if self.pan.is_some() {
            sum.clone()
        } else {
            return Err(finest.cell.error(message![
                "masses retained need a pan or a total; if these are percentages, say so with ",
                Setting::SieveValues,
            ]));
        };
        if total.is_zero() && sum.is_zero() {
            return Ok(None);
        }
        if total.is_zero() {
            return Err(finest.cell.error("the total mass is 0"));
        }
        if sum > &total * (Num::ONE + EXCESS_ALLOWED) {
            return Err(finest.cell.error(message![
                format!("the amounts retained add up to {sum}, over the total of {total}; "),
                "if they are running totals, say so with ",
                Setting::SieveValues,
            ]));
        }
        Ok(Some(total))
    }
}

fn is_failed_formula(text: &str) -> bool {
    let text = text.trim();
    text.starts_with('#') || text.eq_ignore_ascii_case("nan")
}
