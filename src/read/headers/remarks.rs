//! What a remark says of how a specimen was prepared and tested, such as oven drying or added lime.

use super::words::tokens;
use crate::read::text::shorten;

const OVEN: &[&str] = &["oven", "ovendried", "ovendry"];
const CONE: &[&str] = &["cone", "fallcone", "penetrometer"];
/// The four-point and one-point cone methods of BS 1377, Part 2, of 1990.
const CONE_METHODS: [(&str, &str); 2] = [("1377", "4.3"), ("1377", "4.4")];
const TREATMENT: &[&str] = &[
    "lime",
    "quicklime",
    "cement",
    "opc",
    "ggbs",
    "pfa",
    "binder",
    "stabilised",
    "stabilized",
    "stabiliser",
    "stabilizer",
    "treated",
    "limed",
    "cao",
    "fly",
    "flyash",
];
/// Words that deny what follows them closely.
const DENIALS: &[&str] = &[
    "no", "not", "non", "un", "never", "without", "before", "prior", "than", "instead",
];
/// How many words a denial reaches, as in "not dried in an oven".
const REACH: usize = 4;
/// Drying at up to this many degrees Celsius counts as air drying.
const WARM_AIR: f64 = 60.0;
/// The temperatures of a drying oven.
const OVEN_HEAT: std::ops::RangeInclusive<f64> = 100.0..=115.0;

/// The words of which a text must have one, to say that the soil was oven dried or treated.
pub fn telling_words() -> impl Iterator<Item = &'static str> {
    OVEN.iter().chain(TREATMENT).chain(&["dried"]).copied()
}

/// Whether a text has one of these words, and does not deny it.
pub fn says(text: &str, wanted: &[&str]) -> bool {
    clauses(&[text]).any(|(_, words)| affirms(&words, wanted))
}

/// Whether a specimen was dried in an oven before its test.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum OvenDried {
    No,
    /// The text allows either, as "air or oven dried" does.
    Perhaps,
    Yes,
}

pub fn oven_dried(remarks: &[&str]) -> OvenDried {
    let answers = clauses(remarks).map(|(_, words)| clause_says_oven_dried(&words));
    answers.max().unwrap_or(OvenDried::No)
}

fn clause_says_oven_dried(words: &[String]) -> OvenDried {
    let has = |word: &str| words.iter().any(|other| other == word);
    let temperature = temperature(words);
    let is_heated =
        affirms(words, &["dried"]) && temperature.is_some_and(|heat| OVEN_HEAT.contains(&heat));
    let is_only_warmed = temperature.is_some_and(|heat| heat <= WARM_AIR);
    // Every water content is found in an oven, which says nothing of the specimen.
    if has("content") || is_only_warmed || !(affirms(words, OVEN) || is_heated) {
        OvenDried::No
    } else if affirms(words, &["air", "natural"]) && !has("then") {
        OvenDried::Perhaps
    } else {
        OvenDried::Yes
    }
}

/// The number in "at 105" or "40 °C".
fn temperature(words: &[String]) -> Option<f64> {
    words
        .windows(2)
        .find_map(|pair| match (pair[0].as_str(), pair[1].as_str()) {
            ("at", number) | (number, "c" | "oc" | "ºc" | "deg" | "degc" | "degrees") => {
                number.parse().ok()
            }
            _ => None,
        })
}

/// The file's own words for what was added to the soil, if anything was.
pub fn treatment(remarks: &[&str]) -> Option<String> {
    let (text, _) = clauses(remarks).find(|(_, words)| affirms(words, TREATMENT))?;
    Some(shorten(text))
}

/// Whether the liquid limit was measured with a cone.
pub fn name_cone(remarks: &[&str]) -> bool {
    clauses(remarks).any(|(_, words)| affirms(&words, CONE))
        || remarks.iter().any(|remark| cites_cone_method(remark))
}

/// Many laboratories name their method only by its place in the test standard.
fn cites_cone_method(text: &str) -> bool {
    let words = tokens(&text.to_lowercase());
    let has = |wanted: &str| words.iter().any(|word| word == wanted);
    CONE_METHODS
        .iter()
        .any(|(standard, clause)| has(standard) && has(clause))
}

/// Each clause of the remarks, with its words.
fn clauses<'t>(remarks: &[&'t str]) -> impl Iterator<Item = (&'t str, Vec<String>)> {
    let sentences = remarks.iter().flat_map(|remark| remark.split(". "));
    let clauses = sentences.flat_map(|sentence| sentence.split([',', ';']));
    clauses.map(|clause| (clause, tokens(&clause.to_lowercase())))
}

/// Whether a clause has one of these words, and does not deny it, before or as in "oven dried: no".
fn affirms(words: &[String], wanted: &[&str]) -> bool {
    if words.last().is_some_and(|last| last == "no") {
        return false;
    }
    // In "No. 40" and "no 40", the word is short for "number".
    let denies = |index: usize| {
        let precedes_number = words
            .get(index + 1)
            .is_some_and(|next| next.parse::<f64>().is_ok());
        DENIALS.contains(&words[index].as_str()) && !precedes_number
    };
    (0..words.len()).any(|index| {
        wanted.contains(&words[index].as_str()) && !(index.saturating_sub(REACH)..index).any(denies)
    })
}
