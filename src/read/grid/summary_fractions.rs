//! The fractions of an AGS summary (GRAG), in an AGS file or in a table. They are split at 63, 2,
//! 0.063 and 0.002 mm, whatever the rule set's sizes are, so they are only points of a curve.

use super::entry::Entry;
use crate::exact::{Interval, Num};
use crate::read::headers::SummaryFraction;
use crate::read::headers::SummaryFraction::{Clay, Fines, Gravel, Sand, Silt, VeryCoarse};
use crate::read::plan::Role;
use crate::sample::{DecimalMark, Field, Reading, RowError, SampleBuilder, Size};

/// How far rounded fractions may sum from 100.
const ROUNDING_SLACK: Num = Num::int(2);

/// Records the points that the fractions give, apart from those that the sieves in `builder` have
/// already settled. `top` is the rule set's top size.
pub fn record_summary_fractions<'t>(
    builder: &mut SampleBuilder,
    entries: impl Iterator<Item = Entry<'t>>,
    mark: DecimalMark,
    top: Size,
) -> Result<(), RowError> {
    let summary = Summary::read(entries, mark)?;
    if summary.0.is_empty() {
        return Ok(());
    }
    let mut points = summary.points();
    if points.is_empty() {
        builder.warn("too few of the fractions are given to add them up, so they are not used");
    }
    points.retain(|(size, passing)| extends(builder.sieves(), *size, passing));
    if points.is_empty() {
        return Ok(());
    }
    builder.warn(
        "the fractions are split at 63, 2, 0.063 and 0.002 mm, as in AGS's GRAG, \
         so they are used as points of a curve",
    );
    if let Some(total) = summary.total()
        && (&total - Num::HUNDRED).abs() > ROUNDING_SLACK
    {
        builder.warn(format!("the fractions sum to {total}, not 100"));
    }
    for (size, passing) in points {
        // The very coarse soil may be on either side of the top size.
        if size == VeryCoarse.size() && size < top && summary.has_very_coarse_soil() {
            let range = Interval::closed(passing.clone(), Num::HUNDRED);
            builder.record(Field::Passing(top), Reading::Bound(Box::new(range)));
        }
        builder.record(Field::Passing(size), Reading::Value(passing));
    }
    Ok(())
}

/// Whether a point is beyond one end of the sieves, and agrees with them.
fn extends(sieves: &[(Size, Num)], size: Size, passing: &Num) -> bool {
    let is_finer = |sieve: &(Size, Num)| size < sieve.0 && *passing <= sieve.1;
    let is_coarser = |sieve: &(Size, Num)| size > sieve.0 && *passing >= sieve.1;
    sieves.iter().all(is_finer) || sieves.iter().all(is_coarser)
}

/// The fractions that are given, each with its percentage.
struct Summary(Vec<(SummaryFraction, Num)>);

impl Summary {
    fn read<'t>(
        entries: impl Iterator<Item = Entry<'t>>,
        mark: DecimalMark,
    ) -> Result<Summary, RowError> {
        let mut summary = Summary(Vec::new());
        for entry in entries {
            let Role::SummaryFraction(fraction) = entry.role else {
                continue;
            };
            let Some(percent) = percent(&entry, mark)? else {
                continue;
            };
            if summary.get(fraction).is_some_and(|first| first != percent) {
                let reason = "another cell gives this fraction a different value; remove one";
                return Err(entry.cell.error(reason));
            }
            summary.0.push((fraction, percent));
        }
        Ok(summary)
    }

    fn get(&self, wanted: SummaryFraction) -> Option<Num> {
        let found = self.0.iter().find(|(fraction, _)| *fraction == wanted);
        found.map(|(_, percent)| percent.clone())
    }

    /// The sum of a fraction and all those that are finer.
    fn up_to(&self, fraction: SummaryFraction) -> Option<Num> {
        let finer = match fraction {
            Clay => return self.get(Clay),
            Fines => return self.get(Fines).or_else(|| self.up_to(Silt)),
            Silt => Clay,
            Sand => Fines,
            Gravel => Sand,
            VeryCoarse => Gravel,
        };
        Some(self.up_to(finer)? + self.get(fraction)?)
    }

    fn total(&self) -> Option<Num> {
        self.up_to(VeryCoarse).or_else(|| self.up_to(Gravel))
    }

    /// The percent that passes each size, where the fractions give it.
    fn points(&self) -> Vec<(Size, Num)> {
        // A sum may be over 100 by rounding.
        let capped = |fraction| self.up_to(fraction).map(|sum| sum.min(Num::HUNDRED));
        let under_very_coarse = self.get(VeryCoarse).map(|percent| Num::HUNDRED - percent);
        let points = [
            (Clay, self.up_to(Clay)),
            (Fines, self.up_to(Fines)),
            (Sand, capped(Sand)),
            (Gravel, under_very_coarse.or_else(|| capped(Gravel))),
        ];
        let known = points.into_iter();
        known
            .filter_map(|(fraction, passing)| Some((fraction.size(), passing?)))
            .collect()
    }

    /// Whether it says that there is some, or the rest fall short by more than rounding explains.
    fn has_very_coarse_soil(&self) -> bool {
        match self.get(VeryCoarse) {
            Some(percent) => percent.sign().is_gt(),
            None => self
                .total()
                .is_some_and(|sum| sum + ROUNDING_SLACK < Num::HUNDRED),
        }
    }
}

/// Unlike a mass, a fraction may be a little under 0, where it was worked out from rounded sieves.
fn percent(entry: &Entry, mark: DecimalMark) -> Result<Option<Num>, RowError> {
    if entry.role.is_missing_code(entry.cell.text) {
        return Ok(None);
    }
    match Reading::parse(Field::Fines, entry.cell.text, mark) {
        Ok(Reading::Value(number)) => Ok(Some(number * entry.factor().unwrap_or(Num::ONE))),
        Ok(Reading::Bound(_)) => Err(entry
            .cell
            .error("a bound cannot be added up; give a number")),
        Ok(_) => Ok(None),
        Err(error) => Err(entry.cell.error(error)),
    }
}
