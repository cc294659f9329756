//! The quick way to decide a comparison for one sample, in machine integers.

use crate::exact::Num;
use crate::sample::{Constraint, Field, Sample};

/// A comparison of one or two stored values, in whole numbers: `a * x + b * y` against `bound`.
/// Nearly every comparison has this form, and it takes a few multiplications and no division.
#[derive(Clone, Debug)]
pub(crate) struct IntegerComparison {
    first: IntegerTerm,
    second: Option<IntegerTerm>,
    bound: i64,
    /// The atom's side under the bound, on it, and over it.
    sides: [u8; 3],
}

/// The value in one of a sample's slots, times a factor.
#[derive(Clone, Copy, Debug)]
struct IntegerTerm {
    slot: usize,
    factor: i64,
}

impl IntegerComparison {
    /// `None` for a constraint of another form, or with large numbers.
    pub(super) fn of(
        constraint: &Constraint,
        side_of: impl Fn(&Num) -> usize,
    ) -> Option<IntegerComparison> {
        let Constraint { form, range } = constraint;
        let slots: Vec<usize> = form.inputs().map(|input| input.field().slot()).collect();
        let has_two_bounds = range.low.is_some() && range.high.is_some() && range.only().is_none();
        if has_two_bounds || !matches!(slots.len(), 1 | 2) || slots.contains(&Field::SLOTS) {
            return None;
        }
        let bound = &range.low.as_ref().or(range.high.as_ref())?.at;
        // The first weight is always 1. Both sides are multiplied by the two denominators.
        let (weight, weight_scale) = form.0.last()?.1.small_terms()?;
        let (limit, limit_scale) = bound.small_terms()?;
        let second_factor = weight.checked_mul(limit_scale)?;
        Some(IntegerComparison {
            first: IntegerTerm {
                slot: slots[0],
                factor: weight_scale.checked_mul(limit_scale)?.into(),
            },
            second: slots.get(1).map(|&slot| IntegerTerm {
                slot,
                factor: second_factor.into(),
            }),
            bound: limit.checked_mul(weight_scale)?.into(),
            sides: [-1, 0, 1].map(|offset| side_of(&(bound + Num::int(offset))) as u8),
        })
    }

    /// `None` if a value is missing, or a product outgrows a machine word.
    #[inline(always)]
    pub(super) fn side(&self, sample: &Sample) -> Option<usize> {
        let &Num::Small(x, x_scale) = sample.in_slot(self.first.slot)? else {
            return None;
        };
        let left = self.first.factor.checked_mul(x)?;
        let mut excess = left.checked_sub(self.bound.checked_mul(x_scale)?)?;
        if let Some(second) = self.second {
            let &Num::Small(y, y_scale) = sample.in_slot(second.slot)? else {
                return None;
            };
            let added = second.factor.checked_mul(y)?.checked_mul(x_scale)?;
            excess = excess.checked_mul(y_scale)?.checked_add(added)?;
        }
        Some(self.sides[usize::from(excess >= 0) + usize::from(excess > 0)].into())
    }
}
