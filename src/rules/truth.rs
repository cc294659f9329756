//! Whether a condition holds for one sample.

use super::{Atom, Cond};
use crate::exact::Num;
use crate::sample::Sample;

impl Atom {
    /// Which of its sides the sample is on; `None` if a test is missing.
    #[inline(always)]
    pub fn side(&self, sample: &Sample) -> Option<usize> {
        if let Some(comparison) = &self.in_integers
            && let Some(side) = comparison.side(sample)
        {
            return Some(side);
        }
        self.side_in_general(sample)
    }

    #[inline(never)]
    fn side_in_general(&self, sample: &Sample) -> Option<usize> {
        let value = self.constraint.form.value(|input| sample.input(input))?;
        Some(self.side_of(&value))
    }

    /// The side that a value of its form is on.
    pub fn side_of(&self, value: &Num) -> usize {
        self.sides
            .iter()
            .position(|(_, range)| range.contains(value))
            .unwrap_or(0)
    }
}

impl Cond {
    /// `None` when the answer seems to depend on a missing test. Only the region walker can tell
    /// whether it truly does.
    pub fn truth(&self, sample: &Sample) -> Option<bool> {
        let (parts, decisive) = match self {
            Cond::Const(value) => return Some(*value),
            Cond::Atom(atom) => return atom.side(sample).map(|side| side == 0),
            Cond::Not(inner) => return inner.truth(sample).map(|value| !value),
            Cond::Named(inner) => return inner.truth(sample),
            Cond::All(parts) => (parts, false),
            Cond::Any(parts) => (parts, true),
        };
        let mut result = Some(!decisive);
        for part in parts {
            // Most parts are comparisons, and need no recursion.
            let truth = match part {
                Cond::Atom(atom) => atom.side(sample).map(|side| side == 0),
                other => other.truth(sample),
            };
            match truth {
                Some(value) if value == decisive => return Some(decisive),
                Some(_) => {}
                None => result = None,
            }
        }
        result
    }
}
