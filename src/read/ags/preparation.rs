//! What a record of limits (LLPL) says of how its specimen was prepared and tested.

use super::dictionary;
use super::group::Record;
use crate::read::exchange::{LimitsTest, SpecimenTest};
use crate::read::headers::remarks;
use crate::read::text::{rough_number, shorten};
use crate::sample::is_missing;

/// A test, with what its record says of the specimen.
pub fn prepared<'g>(test: SpecimenTest<'g>, record: Record) -> LimitsTest<'g> {
    LimitsTest {
        test,
        oven_dried: remarks::oven_dried(&free_text(record)),
        treatment: treatment(record),
    }
}

/// Whether the liquid limit was measured with a cone.
pub fn used_cone(record: Record) -> bool {
    !is_missing(record.get(dictionary::CONE)) || remarks::name_cone(&free_text(record))
}

fn free_text(record: Record<'_>) -> [&str; dictionary::LIMITS_REMARKS.len()] {
    dictionary::LIMITS_REMARKS.map(|heading| record.get(heading))
}

/// The record's own words for what was added to the soil, if anything was.
fn treatment(record: Record) -> Option<String> {
    let amount = record.get(dictionary::STABILISER_AMOUNT);
    let stabiliser = record.get(dictionary::STABILISER);
    let is_zero = rough_number(amount.trim_end_matches('%')).is_some_and(|amount| amount.is_zero());
    let is_given = |cell: &&str| {
        let says_none =
            ["no", "nil", "natural", "untreated"].contains(&cell.to_lowercase().as_str());
        !is_missing(cell) && !says_none
    };
    if is_zero {
        return None;
    }
    if [stabiliser, amount].iter().any(is_given) {
        let unit = record.group.unit(dictionary::STABILISER_AMOUNT);
        let amount = is_given(&amount).then(|| format!("{amount} {unit}"));
        return Some(shorten(&format!(
            "{stabiliser} {}",
            amount.unwrap_or_default()
        )));
    }
    remarks::treatment(&free_text(record))
}
