//! Text that a number format adds to a value.
//!
//! It counts if it changes what the cell says, as in `<4`, `No. 200`, `3/4"` and `BH-007`. A unit,
//! a label or mere punctuation does not, and the cell is then read as its bare value.

/// The units that a column has as a whole. Inches and micrometres are not among them, because they
/// tell one sieve from another.
const UNITS: &str = "pct pc percent g gr grs gm gms gram grams kg mg lb lbs oz г кг \
    m mm cm mts meter meters metre metres mbgl mbgs ft feet м мм см";

/// `value` with the text round it, or `None` if that text does not count.
pub fn with_text(before: &str, value: &str, after: &str) -> Option<String> {
    let before = without_label(before).trim_start();
    let is_sign = |c: char| c.is_alphanumeric() || "<>≤≥≦≧＜＞#№".contains(c);
    let is_mark = |c: char| is_sign(c) || "\"″”+".contains(c);
    let after_counts = (after.contains(is_mark) || after.contains("''")) && !is_unit(after);
    if after_counts {
        return Some(format!("{before}{value}{}", after.trim_end()));
    }
    let percent_sign = if after.contains('%') { "%" } else { "" };
    before
        .contains(is_sign)
        .then(|| format!("{before}{value}{percent_sign}"))
}

/// Text that is shown in place of a number, such as `NP`. A dash or a blank only hides a zero.
pub fn alone(text: &str) -> Option<String> {
    text.contains(char::is_alphanumeric)
        .then(|| text.trim().to_owned())
}

/// Whether text among the digits makes a code of them, as in `12-345`, and does not just group them.
pub fn splits_digits(text: &str) -> bool {
    text.contains(|c: char| c.is_alphabetic() || "-+_".contains(c))
}

/// Drops a label such as `LL =` or `Ø`.
pub fn without_label(text: &str) -> &str {
    match text.split_once(['=', ':', 'Ø', 'ø', '⌀']) {
        Some((label, rest)) if !label.contains(['<', '>']) => rest,
        _ => text,
    }
}

fn is_unit(text: &str) -> bool {
    let text = text.to_lowercase();
    let first_word = text
        .split(|c: char| !c.is_alphanumeric())
        .find(|word| !word.is_empty());
    let is_listed = UNITS.split(' ').any(|unit| Some(unit) == first_word);
    let is_bound = text.contains(['<', '>', '+']);
    (is_listed || text.contains('%')) && !is_bound
}
