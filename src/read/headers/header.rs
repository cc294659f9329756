//! What one header says that its column holds. A header with any word that is not known is not
//! read, which is what keeps `Cu (kPa)` out.

use super::date::fraction_behind_date;
use super::label::{Cue, Grade, Label, LookAlike, SieveName};
use super::sieve_header;
use super::vocabulary::Words;
use super::vocabulary::{Name, UsualSizes, is_percentage, look_up, vocabulary};
use super::words::{has_any, is_among, tokens};
use crate::exact::Num;
use crate::read::options::SieveValues;
use crate::read::text::without_repeat_number;
use crate::sample::{Field, Size, Sizes};

/// No real header is longer, and the work on one grows with its length.
const MAX_CHARS: usize = 120;
const GRADES: [(Grade, Words); 3] = [
    (Grade::Coarse, Words::COARSE),
    (Grade::Medium, Words::MEDIUM),
    (Grade::Fine, Words::FINE),
];

/// The meaning of a header by its words alone, where the fractions are split at `sizes`.
pub fn header_label(header: &str, sizes: &Sizes) -> Option<Label> {
    // A repeat such as `LL [2]` means the same as `LL`, so that the clash is reported.
    let header = without_repeat_number(header);
    if is_too_long(header) || fraction_behind_date(header).is_some() {
        return None;
    }
    if let Some(mm) = header
        .to_lowercase()
        .strip_prefix("passing_")
        .and_then(Num::parse)
    {
        let name = SieveName::Bare(mm, Cue::OwnName);
        return Some(Label::Sieve(name, Some(SieveValues::Passing)));
    }
    if matches!(header.trim_matches(['%', ' ', '(', ')']), "-200" | "-#200") {
        return header_label("passing No. 200", sizes);
    }
    if let Some(number) = Num::parse(header) {
        return Some(Label::Sieve(SieveName::Bare(number, Cue::Weak), None));
    }
    let tokens = without_test_method(tokens(header));
    match known_name(&tokens) {
        Some(Label::Test(field) | Label::Part(field, _))
            if usual_sizes_of(&tokens).is_some_and(|usual| !usual.agree_on(field, sizes)) =>
        {
            Some(Label::LookAlike(LookAlike::UsualSizes))
        }
        Some(label) => Some(label),
        None => sieve_header::label(&tokens)
            .or_else(|| qualified_test(&tokens, sizes))
            .or_else(|| other_total(&tokens)),
    }
}

pub fn is_too_long(header: &str) -> bool {
    header.chars().nth(MAX_CHARS).is_some()
}

/// Where the language of a fraction's header splits the fractions, if the header gives no sizes.
/// Unknown words may follow the name of a coarse fraction, as in `Pedregulho (ABNT)`.
pub fn usual_sizes(header: &str) -> Option<UsualSizes> {
    if is_too_long(header) {
        return None;
    }
    let tokens = without_test_method(tokens(without_repeat_number(header)));
    let first = name_words(&tokens)
        .first()
        .and_then(|word| look_up(&[word]));
    let is_coarse = matches!(first, Some(Label::Test(Field::Gravel | Field::Sand)));
    let has_number = tokens.iter().any(|word| Num::parse(word).is_some());
    let is_fraction = known_name(&tokens).is_some() || (is_coarse && !has_number);
    is_fraction.then(|| usual_sizes_of(&tokens))?
}

fn usual_sizes_of(tokens: &[String]) -> Option<UsualSizes> {
    names_within(tokens)
        .iter()
        .find_map(|name| name.usual_sizes)
}

/// Whether a limit has a name under which it is usually measured with a cone.
pub fn is_usually_by_cone(header: &str) -> bool {
    !is_too_long(header)
        && names_within(&tokens(header))
            .iter()
            .any(|name| name.is_by_cone)
}

/// Every name that some of the words spell.
fn names_within(tokens: &[String]) -> Vec<&'static Name> {
    let words = name_words(tokens);
    let runs = (1..=words.len()).flat_map(|length| words.windows(length));
    runs.filter_map(|run| vocabulary().name(run)).collect()
}

/// The tokens without those that are no part of a name.
fn name_words(tokens: &[String]) -> Vec<&str> {
    let mut words = Vec::new();
    for (index, word) in tokens.iter().enumerate() {
        let is_unit = |next: &String| is_among(next, Words::NAME_UNIT.or(Words::PERCENT));
        let leads_to_unit =
            is_among(word, Words::BEFORE_UNIT) && tokens.get(index + 1).is_some_and(is_unit);
        if !leads_to_unit && !is_among(word, Words::IGNORED) {
            words.push(word.as_str());
        }
    }
    words
}

/// What a cell in a column of sizes names. A bare number there is certainly a sieve.
pub fn size_cell_label(cell: &str, sizes: &Sizes) -> Option<Label> {
    Some(match header_label(cell, sizes)? {
        Label::Sieve(SieveName::Bare(number, _), _) if number.is_zero() => Label::Pan,
        Label::Sieve(SieveName::Bare(number, _), values) => {
            Label::Sieve(SieveName::Bare(number, Cue::Word), values)
        }
        other => other,
    })
}

/// Removes the method that a test follows: `ASTM`, `D` and a number, and after a name its year too.
fn without_test_method(mut tokens: Vec<String>) -> Vec<String> {
    if let Some(start) = tokens.windows(2).position(|pair| pair == ["astm", "d"]) {
        tokens.drain(start..tokens.len().min(start + 3));
        let is_year = |word: &str| word.len() == 2 && Num::parse(word).is_some();
        if matches!(&tokens[start..], [last] if is_year(last))
            && matches!(known_name(&tokens[..start]), Some(Label::Test(_)))
        {
            tokens.pop();
        }
    }
    tokens
}

/// A header that is a name from the vocabulary, apart from fillers and a unit.
fn known_name(tokens: &[String]) -> Option<Label> {
    let mut words = name_words(tokens);
    // A name may end in what looks like a unit.
    let unit = if look_up(&words).is_some() {
        None
    } else {
        take_unit(&mut words)
    };
    let label = look_up(&words)
        .or_else(|| name_said_twice(&words))
        .or_else(|| part_of_fraction(&words))
        .or_else(|| percent_by_weight(&words, tokens))
        .or_else(|| total_mass(&words, tokens))?;
    match label {
        Label::Test(Field::Organic | Field::Peat) if has_any(tokens, Words::AMOUNT) => None,
        Label::Test(Field::Cu | Field::Cc) if has_any(tokens, Words::PERCENT) => None,
        Label::Size
            if unit.is_some_and(|unit| !is_among(unit, Words::SIZE_UNIT.or(Words::INCH))) =>
        {
            None
        }
        Label::Test(field) if unit.is_some_and(|unit| !is_unit_of(field, unit)) => {
            Some(Label::LookAlike(LookAlike::WrongUnit))
        }
        label => Some(label),
    }
}

/// Removes a unit of length or mass that follows a name.
fn take_unit<'w>(words: &mut Vec<&'w str>) -> Option<&'w str> {
    if words.len() < 2 {
        return None;
    }
    words.pop_if(|last| is_among(last, Words::NAME_UNIT))
}

fn is_unit_of(field: Field, unit: &str) -> bool {
    field.is_diameter() && is_among(unit, Words::SIZE_UNIT)
}

/// As in `Liquid limit (LL)`.
fn name_said_twice(words: &[&str]) -> Option<Label> {
    (1..words.len()).find_map(|split| {
        let first = look_up(&words[..split])?;
        let second = look_up(&words[split..])?;
        (first == second).then_some(first)
    })
}

/// As in `Coarse sand` or `Arena gruesa`.
fn part_of_fraction(words: &[&str]) -> Option<Label> {
    if words.len() != 2 {
        return None;
    }
    let (grade, _) = GRADES
        .iter()
        .find(|(_, names)| words.iter().any(|word| is_among(word, *names)))?;
    match words.iter().find_map(|word| look_up(&[word]))? {
        Label::Test(whole @ (Field::Gravel | Field::Sand)) => Some(Label::Part(whole, *grade)),
        _ => None,
    }
}

/// As in `Gravel (% by weight)`.
fn percent_by_weight(words: &[&str], tokens: &[String]) -> Option<Label> {
    let (last, name) = words.split_last()?;
    if !is_among(last, Words::MASS) || !has_any(tokens, Words::PERCENT) {
        return None;
    }
    look_up(name).filter(is_percentage)
}

/// As in `Dry mass before washing`. `Dry mass (%)` is what is left of a wet soil.
fn total_mass(words: &[&str], tokens: &[String]) -> Option<Label> {
    if has_any(tokens, Words::PERCENT) {
        return None;
    }
    let has = |list| words.iter().any(|word| is_among(word, list));
    let known = Words::MASS.or(Words::WHOLE_SPECIMEN).or(Words::PREPARATION);
    let is_known = |word: &&str| is_among(word, known);
    (has(Words::MASS) && has(Words::WHOLE_SPECIMEN) && words.iter().all(is_known))
        .then_some(Label::Total)
}

/// As in `Mass of subsample`, or `Dry mass passing 4.75 mm`.
fn other_total(tokens: &[String]) -> Option<Label> {
    let has = |list| has_any(tokens, list);
    let has_number = tokens.iter().any(|word| Num::parse(word).is_some());
    let is_of_soil =
        has(Words::WHOLE_SPECIMEN.or(Words::FINE)) || (has(Words::PASSING) && has_number);
    let is_other_mass = has(Words::NOT_A_TOTAL.or(Words::RETAINED));
    let is_total = has(Words::SUBSAMPLE) || (is_of_soil && !is_other_mass);
    let is_mass = has(Words::MASS.or(Words::MASS_UNIT)) && !has(Words::PERCENT);
    (is_mass && is_total).then_some(Label::OtherTotal)
}

/// A test's name followed by something more: its sizes, a unit or a formula.
fn qualified_test(tokens: &[String], sizes: &Sizes) -> Option<Label> {
    let (field, rest) = longest_test_name(tokens)?;
    let boundaries = boundaries(field, sizes);
    if let Some(stated) = sieve_header::stated_sizes(rest) {
        if stated.iter().all(|size| boundaries.contains(size)) {
            return Some(Label::Test(field));
        }
        if !boundaries.is_empty() {
            return Some(Label::LookAlike(LookAlike::OtherSizes));
        }
    }
    if has_any(rest, Words::STRESS_UNIT) {
        return Some(Label::LookAlike(LookAlike::Stress));
    }
    has_any(rest, "=").then_some(Label::LookAlike(LookAlike::Formula))
}

/// The test that a header names, and the sizes that it states after that name.
pub fn test_with_sizes(header: &str) -> Option<(Field, Vec<Size>)> {
    let tokens = without_test_method(tokens(without_repeat_number(header)));
    let (field, rest) = longest_test_name(&tokens)?;
    Some((field, sieve_header::stated_sizes(rest)?))
}

/// The test that the first tokens name, and the tokens after them.
fn longest_test_name(tokens: &[String]) -> Option<(Field, &[String])> {
    for split in (1..tokens.len()).rev() {
        // A `#` belongs to the sieve number after it.
        if tokens[split - 1] != "#"
            && let Some(Label::Test(field)) = known_name(&tokens[..split])
        {
            return Some((field, &tokens[split..]));
        }
    }
    None
}

/// The sizes that bound a fraction. Other tests have none.
fn boundaries(field: Field, sizes: &Sizes) -> Vec<Size> {
    match field {
        Field::Gravel => vec![sizes.gravel, sizes.top],
        Field::Sand => vec![sizes.fines, sizes.gravel],
        Field::Fines => vec![sizes.fines],
        Field::Silt => vec![Size::CLAY, sizes.fines],
        Field::Clay => vec![Size::CLAY],
        _ => Vec::new(),
    }
}
