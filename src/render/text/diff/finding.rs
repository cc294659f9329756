//! One finding of a comparison, in the sentences that the text, the page and the workbench share.

use indexmap::IndexMap;
use serde::Serialize;

use crate::analysis::{
    Alone, Change, Difference, EditGroup, EditedLine, Example, Impact, OutcomeDetails,
    RatingChange, Rewrite,
};
use crate::render::{count, list};
use crate::rules::Group;
use crate::rules::outline::Section;

/// A heading lists no more clauses, or lines of one file, than this.
const MAX_IN_HEADING: usize = 6;

/// A finding in words.
#[derive(Serialize, schemars::JsonSchema)]
pub(crate) struct Wording {
    pub heading: String,
    pub rewrites: Vec<Rewrite>,
    /// The reason that the new rules give.
    pub why: Option<String>,
    /// Which soils it affects.
    pub affects: String,
    /// Each merged change of symbol.
    pub symbols: Vec<SymbolWords>,
    /// The changes that keep the symbol.
    pub reworded: Option<String>,
    /// A sentence for each change of a rating.
    pub ratings: Vec<String>,
    pub interaction: Option<String>,
    pub example: Option<ExampleWords>,
    /// What it would do without the findings that it interacts with.
    pub alone: Option<String>,
    /// Each pair of symbols, if they were asked for.
    pub effects: Vec<EffectWords>,
}

/// `GC, SC` and `become CL or OL`.
#[derive(Serialize, schemars::JsonSchema)]
pub(crate) struct SymbolWords {
    pub from: String,
    pub to: String,
}

/// A witness as a sentence, and the command that explains it.
#[derive(Serialize, schemars::JsonSchema)]
pub(crate) struct ExampleWords {
    pub sentence: String,
    pub command: String,
}

/// One pair of outcomes with its region.
#[derive(Serialize, schemars::JsonSchema)]
pub(crate) struct EffectWords {
    pub from: String,
    pub to: String,
    /// Whether it stands for several changes of wording, or several classes with one change of rating.
    pub is_example: bool,
    pub region: String,
    pub soil: String,
    pub command: String,
}

impl Wording {
    /// `command` gives the command that explains a difference's witness.
    pub fn new(change: &Change, command: impl Fn(&Difference) -> String) -> Wording {
        let impact = &change.impact;
        let example = impact.example.as_ref().map(|example| ExampleWords {
            sentence: example_sentence(example, "is now"),
            command: command(&example.difference),
        });
        let effects = impact.effects.iter().map(|effect| {
            let [from, to] = outcomes(effect);
            let is_of_symbols = effect.difference.changes_symbol() && effect.ratings.is_empty();
            EffectWords {
                from,
                to,
                is_example: !is_of_symbols && impact.pairs > 1,
                region: with_signs(&effect.difference.region),
                soil: soil(&effect.difference),
                command: command(&effect.difference),
            }
        });
        Wording {
            heading: heading(&change.edit),
            rewrites: rewrites(&change.edit),
            affects: affects(change),
            symbols: symbol_changes(impact),
            why: change.edit.why.clone(),
            alone: change.alone.as_ref().map(alone),
            reworded: reworded(&impact.reworded),
            ratings: impact.ratings.iter().map(rating_change).collect(),
            interaction: interaction(&change.interacts_with),
            example,
            effects: effects.collect(),
        }
    }
}

/// What was edited, the clauses that it carries out, and where its lines are.
pub(crate) fn heading(edit: &EditGroup) -> String {
    let mut heading = edit.cause.clone();
    if let Some(first) = heading.get_mut(..1) {
        first.make_ascii_uppercase();
    }
    if (1..=2).contains(&edit.cites.len()) {
        heading += &format!(" ({})", edit.cites.join("; "));
    }
    let excerpts: &[EditedLine] = if edit.new.is_empty() {
        &edit.old
    } else {
        &edit.new
    };
    let mut by_file: IndexMap<&str, Vec<String>> = IndexMap::new();
    for excerpt in excerpts {
        let lines = by_file.entry(&excerpt.file).or_default();
        lines.push(excerpt.line.to_string());
    }
    for (file, lines) in by_file {
        heading += &match &lines[..] {
            [line] => format!(", {file} line {line}"),
            [first, ..] if lines.len() > MAX_IN_HEADING => {
                format!(
                    ", {} of {file}, from line {first}",
                    count(lines.len(), "line")
                )
            }
            _ => format!(", {file} lines {}", list(&lines, "and")),
        };
    }
    heading
}

pub(crate) fn rewrites(edit: &EditGroup) -> Vec<Rewrite> {
    let printed = |rewrite: &Rewrite| Rewrite {
        old: rewrite.old.as_deref().map(with_signs),
        new: rewrite.new.as_deref().map(with_signs),
        // The heading already names a single entry.
        within: match &rewrite.within[..] {
            [only] if *only == edit.cause => Vec::new(),
            several => several.to_vec(),
        },
    };
    edit.rewrites.iter().map(printed).collect()
}

fn affects(change: &Change) -> String {
    let impact = &change.impact;
    if impact.example.is_none() {
        let changes_sizes = change
            .edit
            .entries
            .iter()
            .any(|it| it.section == Section::Sizes);
        return if changes_sizes {
            "It changes none of the soils that were compared, but may change others.".into()
        } else {
            "The other edits cancel it: it changes no result with them, but is not harmless alone."
                .into()
        };
    }
    format!("Affects {}:", affected_soils(impact))
}

fn affected_soils(impact: &Impact) -> String {
    match (
        impact.affects.as_deref().map(with_signs),
        impact.affects_all,
    ) {
        (Some(region), true) => format!("soils with {region}"),
        (Some(region), false) => format!("some of the soils with {region}"),
        (None, true) => "every soil".into(),
        (None, false) => "soils of several kinds".into(),
    }
}

fn symbol_changes(impact: &Impact) -> Vec<SymbolWords> {
    let symbols = impact.symbols.iter().map(|change| {
        let verb = if change.from.len() > 1 {
            "become"
        } else {
            "becomes"
        };
        SymbolWords {
            from: change.from.join(", "),
            to: format!("{verb} {}", list(&change.to, "or")),
        }
    });
    symbols.collect()
}

/// `verb` stands before the new outcome.
fn example_sentence(example: &Example, verb: &str) -> String {
    let [from, to] = outcomes(example);
    let mut sentence = format!("{} was {from} and {verb} {to}.", soil(&example.difference));
    if example.only_as_written {
        sentence += " No soil was found whose value changes: as far as a search can tell, the \
                     formulas differ only as written.";
    }
    sentence
}

fn alone(alone: &Alone) -> String {
    let impact = match alone {
        Alone::Proved(impact) => impact,
        Alone::Unfinished { not_proved } => {
            return format!("What it does alone is not known ({not_proved}).");
        }
    };
    let Some(example) = &impact.example else {
        return "Made alone, it changes no result.".into();
    };
    let mut sentences = vec![format!(
        "Made alone, it affects {}.",
        affected_soils(impact)
    )];
    let symbols = symbol_changes(impact).into_iter();
    let symbols = Vec::from_iter(symbols.map(|it| format!("{} {}", it.from, it.to)));
    if !symbols.is_empty() {
        sentences.push(symbols.join("; ") + ".");
    }
    sentences.extend(reworded(&impact.reworded));
    sentences.extend(impact.ratings.iter().map(rating_change));
    sentences.push(format!(
        "For example, {}",
        example_sentence(example, "would be")
    ));
    sentences.join(" ")
}

fn reworded(symbols: &[String]) -> Option<String> {
    (!symbols.is_empty()).then(|| {
        let symbols = list(symbols, "and");
        format!("It changes the name or details, but not the symbol, of {symbols}.")
    })
}

fn rating_change(change: &RatingChange) -> String {
    let value = |value: &Option<String>| match value {
        Some(text) => format!("\"{text}\""),
        None => "no value (a gap or an overlap)".to_owned(),
    };
    let action = match (
        change.from.as_ref().map(value),
        change.to.as_ref().map(value),
    ) {
        (Some(from), Some(to)) => format!("changes from {from} to {to}"),
        (None, Some(to)) => format!("is added, with {to}"),
        (Some(from), None) => format!("is removed, and had {from}"),
        (None, None) => "changes".to_owned(),
    };
    let symbols = list(&change.symbols, "and");
    format!("Rating `{}` {action} in {symbols}.", change.rating)
}

/// ` (fill "select")`, for the ratings that an example is about; or nothing.
fn ratings_of(example: &Example, details: &OutcomeDetails) -> String {
    let rating = |name: &String| match details.ratings.get(name) {
        Some(Some(value)) => format!("{name} \"{value}\""),
        Some(None) | None => format!("no {name} rating"),
    };
    match &Vec::from_iter(example.ratings.iter().map(rating))[..] {
        [] => String::new(),
        ratings => format!(" ({})", ratings.join(", ")),
    }
}

fn interaction(others: &[usize]) -> Option<String> {
    let numbers: Vec<String> = others.iter().map(usize::to_string).collect();
    let (noun, verb) = match others {
        [] => return None,
        [_] => ("finding", "changes"),
        _ => ("findings", "change"),
    };
    Some(format!(
        "It interacts with {noun} {}, which also {verb} some of these soils.",
        list(&numbers, "and")
    ))
}

/// The old and the new outcome, each by the first thing in which they differ.
pub(super) fn outcomes(example: &Example) -> [String; 2] {
    let Difference {
        from,
        to,
        from_details,
        to_details,
        ..
    } = &example.difference;
    let describe = |label: &String, group: &Option<Group>, details: &OutcomeDetails| {
        if let Some(sentence) = &details.no_class {
            return format!("{label} (\"{sentence}\")");
        }
        let Some(group) = group
            .as_ref()
            .filter(|_| !example.difference.changes_symbol())
        else {
            return label.clone();
        };
        if from != to {
            return format!("\"{}\"", group.name);
        }
        let designation = details.designation.as_ref().unwrap_or(label);
        if from_details.designation != to_details.designation {
            return designation.clone();
        }
        let differs =
            |name: &String| from_details.formulas.get(name) != to_details.formulas.get(name);
        let formulas = details.formulas.iter().filter(|(name, _)| differs(name));
        let formulas: Vec<_> = formulas
            .map(|(name, formula)| match details.values.get(name) {
                Some(value) if value != formula => format!("{name} = {formula} = {value}"),
                _ => format!("{name} = {formula}"),
            })
            .collect();
        match &formulas[..] {
            [] => designation.clone(),
            _ => format!("{designation} with {}", list(&formulas, "and")),
        }
    };
    [
        describe(&example.labels[0], from, from_details) + &ratings_of(example, from_details),
        describe(&example.labels[1], to, to_details) + &ratings_of(example, to_details),
    ]
}

/// The test results of a witness.
pub(crate) fn soil(difference: &Difference) -> String {
    test_results(&difference.witness)
}

pub(crate) fn test_results(witness: &crate::analysis::Witness) -> String {
    let scheme = witness.sample().scheme();
    let results = witness.cells().map(|(field, value)| {
        if field.is_flag() {
            scheme.label(field)
        } else {
            format!("{} {value}", scheme.label(field))
        }
    });
    match Vec::from_iter(results).join(", ") {
        none if none.is_empty() => "any soil".to_owned(),
        results => results,
    }
}

/// An expression with the signs of print. Quoted words stay as they are.
pub(crate) fn with_signs(text: &str) -> String {
    const SIGNS: [(&str, &str); 7] = [
        (">=", "≥"),
        ("<=", "≤"),
        ("!=", "≠"),
        ("==", "="),
        ("&&", " and "),
        ("||", " or "),
        ("!", "not "),
    ];
    let mut parts: Vec<String> = text.split('"').map(str::to_owned).collect();
    for part in parts.iter_mut().step_by(2) {
        for (written, printed) in SIGNS {
            *part = part.replace(written, printed).replace("  ", " ");
        }
    }
    parts.join("\"")
}
