//! Limits that the TYPE row rounds to a few significant figures, so that 107 is written 110.

use super::group::Group;
use crate::exact::Num;
use crate::read::exchange::{SpecimenTest, TestResult};
use crate::read::plan::Role;
use crate::read::text::rough_number;
use crate::sample::Field;

/// How far LL - PL may be from PI when all three are whole numbers.
const ROUNDING_SLACK: Num = Num::ONE;
/// No limit has more digits than this.
const MAX_DIGITS: i32 = 6;

/// The values that round to a number that is written more coarsely than to the nearest 1.
struct Rounded {
    written: Num,
    /// As in `LLPL_LL is rounded to 110 by its type, 2SF`.
    description: String,
    low: Num,
    high: Num,
}

impl Rounded {
    fn of(result: &TestResult, group: &Group) -> Option<Rounded> {
        let heading = result.heading;
        let declared = group.declared(&group.types, heading);
        let figures: u8 = declared.to_uppercase().strip_suffix("SF")?.parse().ok()?;
        let written = rough_number(&result.text)?;
        let digits = (1..=MAX_DIGITS).find(|digits| written < Num::power_of_ten(*digits))?;
        let step = Num::power_of_ten(digits - i32::from(figures));
        if step <= Num::ONE || written.is_zero() || !(&written / &step).is_whole() {
            return None;
        }
        let above = step / Num::int(2);
        // Just under 100, the last figure is worth a tenth of what it is worth at 100.
        let is_first_of_its_length = written == Num::power_of_ten(digits - 1);
        let below = if is_first_of_its_length {
            &above / Num::int(10)
        } else {
            above.clone()
        };
        Some(Rounded {
            low: &written - below,
            high: &written + above,
            description: format!("{heading} is rounded to {written} by its type, {declared}"),
            written,
        })
    }
}

/// Moves each coarsely rounded limit, within its rounding, to agree with the others. Limits that
/// cannot agree are left as they are, to be refused.
pub fn reconcile(test: &mut SpecimenTest, group: &Group) {
    let number = |field| rough_number(&test.result(field)?.text);
    let (Some(ll), Some(pl), Some(pi)) = (number(Field::Ll), number(Field::Pl), number(Field::Pi))
    else {
        warn_of_rounding(test, group);
        return;
    };
    let Ok(mut results) = test.results.clone() else {
        return;
    };
    let mut excess = ll - pl - pi;
    let mut warnings = Vec::new();
    // PI moves first, since it is not measured.
    for result in results.iter_mut().rev() {
        let Some(rounded) = Rounded::of(result, group) else {
            continue;
        };
        let written = rounded.written;
        let sign = Num::int(if result.role == Role::Test(Field::Ll) {
            -1
        } else {
            1
        });
        let value = (&written + &sign * &excess).clamp(rounded.low, rounded.high);
        excess = excess - sign * (&value - &written);
        if value != written {
            let used = format!("{value} is used, to agree with the other limits");
            warnings.push(format!("{}; {used}", rounded.description));
            result.text = value.exact().into();
        }
    }
    if excess.abs() <= ROUNDING_SLACK {
        test.results = Ok(results);
        test.warnings.extend(warnings);
    }
}

/// With fewer than three limits, nothing can restore the lost figure.
fn warn_of_rounding(test: &mut SpecimenTest, group: &Group) {
    for result in test.results.iter().flatten() {
        if let Some(rounded) = Rounded::of(result, group) {
            let range = format!("it may be from {} to {}", rounded.low, rounded.high);
            test.warnings
                .push(format!("{}; {range}", rounded.description));
        }
    }
}
