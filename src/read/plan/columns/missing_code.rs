//! Negative numbers that databases write where a test was not made, such as -999.

use indexmap::IndexSet;

use crate::exact::Num;
use crate::message::Message;
use crate::read::headers::Label;
use crate::read::text::rough_number;
use crate::sample::{Cells, Field};

/// Any other negative number is more likely to be a mistake.
const CODES: [i64; 4] = [-1, -99, -999, -9999];

/// Whether a cell has one of the codes, with or without decimal places.
#[inline]
pub fn is_missing_code(cell: &str) -> bool {
    cell.trim_ascii_start().starts_with('-')
        && rough_number(cell).is_some_and(|number| CODES.map(Num::int).contains(&number))
}

/// Whether a code cannot be a result of this test. A declared test may be negative, and some
/// databases write -1 for yes.
pub fn takes_codes(field: Field) -> bool {
    field.is_numeric() && !matches!(field, Field::Declared(_))
}

/// Names the codes in the first rows, if there are any.
pub fn note(labels: &[Option<Label>], rows: &[Cells]) -> Option<Message> {
    let mut codes = IndexSet::new();
    for (column, label) in labels.iter().enumerate() {
        let may_have_codes = match label {
            Some(Label::Test(field)) => takes_codes(*field),
            Some(Label::Amount(_) | Label::Pan | Label::Total) => true,
            other => other.as_ref().is_some_and(Label::is_test),
        };
        let is_pi = *label == Some(Label::Test(Field::Pi));
        for row in rows.iter().filter(|_| may_have_codes) {
            let cell = row.get(column);
            if is_missing_code(cell) && !(is_pi && is_difference_of_limits(cell, labels, *row)) {
                codes.extend(rough_number(cell).map(|code| code.to_string()));
            }
        }
    }
    let codes: Vec<String> = codes.into_iter().collect();
    (!codes.is_empty()).then(|| format!("{} is read as not tested", codes.join(" or ")).into())
}

/// Such a PI is a result. Leaving it out loses nothing, as the two limits give it again.
fn is_difference_of_limits(pi: &str, labels: &[Option<Label>], row: Cells) -> bool {
    let limit = |field| {
        let column = crate::read::headers::find_label(labels, &Label::Test(field))?;
        rough_number(row.get(column))
    };
    let limits = limit(Field::Ll).zip(limit(Field::Pl));
    limits.is_some_and(|(ll, pl)| Some(ll - pl) == rough_number(pi))
}
