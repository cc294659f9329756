//! Builds the vocabulary from its TOML text.

use std::collections::hash_map::Entry;

use indexmap::IndexMap;
use toml::{Table, Value};

use super::known_words::{MAX_PHRASE_WORDS, Name, UsualSizes, Vocabulary, is_percentage};
use super::lists::Words;
use crate::exact::Num;
use crate::read::headers::label::{Grade, Label, LookAlike, SieveName, SummaryFraction};
use crate::read::headers::pieces::{is_chinese, pieces};
use crate::read::options::SieveValues;
use crate::sample::{Field, Size};

/// A word may be in only one list of each of these groups.
const EXCLUSIVE: [&[Words]; 4] = [
    &[
        Words::PASSING,
        Words::RETAINED,
        Words::COARSER,
        Words::CUMULATIVE,
        Words::PERCENT,
        Words::MASS,
        Words::BESIDE_SIEVE,
    ],
    &[Words::COARSE, Words::MEDIUM, Words::FINE, Words::IGNORED],
    &[
        Words::MM,
        Words::MICRON,
        Words::INCH.or(Words::LENGTH_UNIT),
        Words::NUMBER,
        Words::MASS_UNIT,
        Words::STRESS_UNIT,
        Words::AMOUNT,
    ],
    &[Words::PREFIX, Words::NEVER_PREFIX],
];

/// The vocabulary, and a sentence for each fault in the text.
pub(super) fn parse(text: &str) -> (Vocabulary, Vec<String>) {
    let mut builder = Builder::default();
    let languages: IndexMap<String, Table> = match toml::from_str(text) {
        Ok(languages) => languages,
        Err(error) => return (builder.vocabulary, vec![error.to_string()]),
    };
    for (language, lines) in &languages {
        builder.add_language(language, lines);
    }
    // A name is spelled without the ignored words of any language, so all those come first.
    for (written, name) in std::mem::take(&mut builder.names) {
        builder.add_name(written, name);
    }
    (builder.vocabulary, builder.faults)
}

/// The entries of one line.
pub(super) fn entries(line: &str) -> impl Iterator<Item = &str> {
    line.split([',', '，', '、'])
        .map(str::trim)
        .filter(|entry| !entry.is_empty())
}

/// What the headers on the line with this key mean.
pub(super) fn label_with_key(key: &str) -> Option<Label> {
    Some(match key {
        "id" => Label::Id(0),
        "sample" => Label::Id(1),
        "specimen" => Label::Id(Label::SPECIMEN),
        "name" => Label::Id(Label::ANY_NAME),
        "hole" => Label::Hole,
        "depth" => Label::Depth,
        "project" => Label::Project,
        "pan" => Label::Pan,
        "total" => Label::Total,
        "size" => Label::Size,
        "coarse_gravel" => Label::Part(Field::Gravel, Grade::Coarse),
        "medium_gravel" => Label::Part(Field::Gravel, Grade::Medium),
        "fine_gravel" => Label::Part(Field::Gravel, Grade::Fine),
        "coarse_sand" => Label::Part(Field::Sand, Grade::Coarse),
        "medium_sand" => Label::Part(Field::Sand, Grade::Medium),
        "fine_sand" => Label::Part(Field::Sand, Grade::Fine),
        "very_coarse" => Label::SummaryFraction(SummaryFraction::VeryCoarse),
        "ags_gravel" => Label::SummaryFraction(SummaryFraction::Gravel),
        "ags_sand" => Label::SummaryFraction(SummaryFraction::Sand),
        "ags_silt" => Label::SummaryFraction(SummaryFraction::Silt),
        "ags_clay" => Label::SummaryFraction(SummaryFraction::Clay),
        "ags_fines" => Label::SummaryFraction(SummaryFraction::Fines),
        "fine_earth" => Label::LookAlike(LookAlike::FineEarth),
        _ => Label::Test(Field::named(key.strip_suffix("_by_cone").unwrap_or(key))?),
    })
}

#[derive(Default)]
struct Builder<'t> {
    vocabulary: Vocabulary,
    /// The names that are still to be added, as they are written.
    names: Vec<(&'t str, Name)>,
    /// The `exact_words` of the language that is being added.
    has_exact_words: bool,
    faults: Vec<String>,
}

impl<'t> Builder<'t> {
    fn add_language(&mut self, language: &str, lines: &'t Table) {
        let sizes = lines.get("usual_sizes").and_then(usual_sizes);
        self.has_exact_words = lines.get("exact_words") == Some(&Value::Boolean(true));
        for (key, value) in lines {
            let added = match (key.as_str(), value) {
                ("usual_sizes", _) => sizes.map(drop),
                ("exact_words", Value::Boolean(_)) => Some(()),
                ("passing_mm", Value::Table(sieves)) => self.add_sieves(sieves),
                (_, Value::String(line)) => self.add_line(key, line, sizes),
                _ => None,
            };
            if added.is_none() {
                self.faults.push(format!(
                    "`{key}` in [{language}] is not a known line, \
                     or is not written as the others are"
                ));
            }
        }
    }

    fn add_line(&mut self, key: &str, line: &'t str, sizes: Option<UsualSizes>) -> Option<()> {
        if let Some(list) = Words::with_key(key) {
            entries(line).for_each(|entry| self.add_word(entry, list));
            return Some(());
        }
        let label = label_with_key(key)?;
        let is_fraction = is_percentage(&label) || matches!(label, Label::Part(..));
        let name = Name {
            label,
            usual_sizes: sizes.filter(|_| is_fraction),
            is_by_cone: key.ends_with("_by_cone"),
            has_exact_words: self.has_exact_words,
        };
        self.queue_names(line, &name);
        Some(())
    }

    fn add_sieves(&mut self, sieves: &'t Table) -> Option<()> {
        for (mm, line) in sieves {
            let size = Size::from_mm(&Num::parse(mm)?)?;
            let name = Name {
                label: Label::Sieve(SieveName::Sized(size), Some(SieveValues::Passing)),
                usual_sizes: None,
                is_by_cone: false,
                has_exact_words: self.has_exact_words,
            };
            self.queue_names(line.as_str()?, &name);
        }
        Some(())
    }

    fn queue_names(&mut self, line: &'t str, name: &Name) {
        for written in entries(line) {
            self.names.push((written, name.clone()));
            if written.contains(is_chinese) {
                for piece in pieces(written) {
                    self.vocabulary.words.entry(piece).or_default();
                }
            }
        }
    }

    fn add_word(&mut self, written: &str, list: Words) {
        let pieces = pieces(written);
        if pieces.is_empty() || pieces.len() > MAX_PHRASE_WORDS {
            self.faults.push(format!(
                "`{written}` must have 1 to {MAX_PHRASE_WORDS} words"
            ));
        }
        if pieces.len() > 1 {
            self.add_phrase(&pieces);
        }
        let word = pieces.concat();
        if list == Words::SUMMARY {
            self.add_summary_word(written.to_lowercase());
            self.add_summary_word(word.clone());
        }
        if list.overlaps(Words::AMOUNT) && word.chars().all(|c| c.is_ascii_alphabetic()) {
            self.vocabulary.joined_words.push(word.clone());
        }
        let lists = self.vocabulary.words.entry(word).or_default();
        *lists = lists.or(list);
        let has_conflict =
            |group: &&[Words]| group.iter().filter(|other| other.overlaps(*lists)).count() > 1;
        if EXCLUSIVE.iter().any(has_conflict) {
            self.faults.push(format!("`{written}` has two meanings"));
        }
    }

    fn add_phrase(&mut self, pieces: &[String]) {
        let mut start = String::new();
        for piece in pieces {
            start = format!("{start}{piece} ");
            self.vocabulary
                .phrase_starts
                .entry(start.clone())
                .or_default();
        }
        self.vocabulary.phrase_starts.insert(start, true);
    }

    fn add_summary_word(&mut self, word: String) {
        let by_length = &mut self.vocabulary.summary_words;
        by_length.resize(by_length.len().max(word.len() + 1), Vec::new());
        let same_length = &mut by_length[word.len()];
        if !same_length.contains(&word) {
            same_length.push(word);
        }
    }

    fn add_name(&mut self, written: &str, name: Name) {
        let mut words = self.vocabulary.regroup(pieces(written));
        words.retain(|word| !self.vocabulary.is_among(word, Words::IGNORED));
        if words.is_empty() {
            return self
                .faults
                .push(format!("`{written}` has only words that are ignored"));
        }
        let spelling = words.join(if name.has_exact_words { " " } else { "" });
        let earlier = match self.vocabulary.names.entry(spelling) {
            Entry::Vacant(place) => {
                place.insert(name);
                return;
            }
            Entry::Occupied(earlier) => earlier.into_mut(),
        };
        let has_two_splits = earlier
            .usual_sizes
            .zip(name.usual_sizes)
            .is_some_and(|(a, b)| a != b);
        if earlier.label != name.label || has_two_splits {
            self.faults.push(format!("`{written}` has two meanings"));
        }
        // A word that two languages share, such as `Sand`, is judged by the columns beside it.
        earlier.usual_sizes = earlier.usual_sizes.and(name.usual_sizes);
        earlier.is_by_cone |= name.is_by_cone;
    }
}

fn usual_sizes(table: &Value) -> Option<UsualSizes> {
    let size = |key: &str| {
        let mm = match table.get(key)? {
            Value::Integer(mm) => Num::int(*mm),
            Value::Float(mm) => Num::parse(&mm.to_string())?,
            _ => return None,
        };
        Size::from_mm(&mm)
    };
    Some(UsualSizes {
        gravel: size("gravel")?,
        fines: size("fines")?,
        clay: size("clay")?,
    })
}
