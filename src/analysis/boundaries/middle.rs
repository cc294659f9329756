//! Chooses a short number near the middle of a range.

use crate::exact::{Interval, Num};

/// How far a usual value must be from the ends of a range, and how far into an endless one to go.
pub(super) const MARGIN: Num = Num::int(2);

pub(super) fn middle(range: &Interval) -> Num {
    let aim = match (&range.low, &range.high) {
        (Some(low), Some(high)) => (&low.at + &high.at) / Num::int(2),
        (Some(low), None) => &low.at + MARGIN,
        (None, Some(high)) => &high.at - MARGIN,
        (None, None) => Num::ZERO,
    };
    range.simplest(&aim)
}
