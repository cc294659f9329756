//! `paths --boundaries`, and that its table shows every small mistake in the editions and variants.

use serde_json::Value;
use uscs::{Group, RuleSet, Sample};

use crate::common::{Desk, items, text, uscs};

/// Each sign of a comparison, with the one that differs from it only on the boundary.
const SIGNS: [(char, char); 4] = [('<', '≤'), ('≤', '<'), ('>', '≥'), ('≥', '>')];

fn table(id: &str) -> Vec<Value> {
    let run = uscs(&format!("paths {id} --boundaries --format json"));
    items(&run.exits(0).json()).to_vec()
}

fn sample(rules: &RuleSet, row: &Value) -> Sample {
    let mut builder = rules.sample_builder();
    for (column, cell) in row.as_object().unwrap() {
        if column.starts_with("expect_") || column == "id" || column == "boundary" {
            continue;
        }
        builder = match cell {
            Value::Null => builder,
            Value::String(word) => builder.set(column, word),
            number => builder.set(column, number),
        };
    }
    builder.build().unwrap()
}

fn group(rules: &RuleSet, sample: &Sample) -> Option<(String, String)> {
    let result = rules.classify(sample).ok()?;
    Some((result.symbol()?.to_owned(), result.name()?.to_owned()))
}

/// The line with one comparison wrong: its sign, or its boundary by a little more than a step.
fn mistakes_in(line: &str) -> Vec<String> {
    let mut mistakes = Vec::new();
    for (at, sign) in line.char_indices() {
        let Some((_, other)) = SIGNS.iter().find(|(it, _)| *it == sign) else {
            continue;
        };
        let (before, after) = (&line[..at], &line[at + sign.len_utf8()..]);
        mistakes.push(format!("{before}{other}{after}"));

        let left = before.trim_end().rsplit([' ', '"', '(']).next().unwrap();
        let right = after.split_whitespace().next().unwrap();
        if right.starts_with('"') || left.is_empty() {
            continue; // A level cannot move by less than a whole one.
        }
        let is_coefficient = |it: &str| it.starts_with("Cu") || it.starts_with("Cc");
        let shift = match left {
            _ if is_coefficient(left) || is_coefficient(right) => "0.011",
            "5)" => "5",
            _ if left.ends_with(')') && before.contains("round(") => "1",
            _ => "0.101",
        };
        for direction in ['+', '-'] {
            // In `5 ≤ fines ≤ 12`, the number moves and the middle does not.
            mistakes.push(match left.parse::<f64>() {
                Ok(_) => format!("{before}{direction} {shift} {sign}{after}"),
                Err(_) => format!("{before}{sign} 0 {direction} {shift} +{after}"),
            });
        }
    }
    mistakes
}

/// Each faulty line, with the whole file that has it.
fn mutants(file: &str) -> Vec<(String, String)> {
    let mut mutants = Vec::new();
    let mut decides = false;
    let mut start = 0;
    for line in file.split_inclusive('\n') {
        let (before, after) = (&file[..start], &file[start + line.len()..]);
        start += line.len();
        if line.starts_with('[') {
            let tables = ["[define", "[nodes", "[footnotes"];
            decides = tables.iter().any(|it| line.starts_with(it));
        }
        if decides && !line.trim_start().starts_with('#') {
            let in_file = |wrong: String| (wrong.clone(), format!("{before}{wrong}{after}"));
            mutants.extend(mistakes_in(line).into_iter().map(in_file));
        }
    }
    mutants
}

/// How many of the mutants fail a row. It proves that the others change no symbol and no name.
fn caught(id: &str, mutants: &[(String, String)]) -> usize {
    let rules = RuleSet::load(id).unwrap();
    let samples = Vec::from_iter(table(id).iter().map(|row| sample(&rules, row)));
    let expected = Vec::from_iter(samples.iter().map(|it| group(&rules, it)));
    let mut caught = 0;
    for (mistake, file) in mutants {
        let mutant = RuleSet::parse("mutant.toml", file).expect(mistake);
        let mut rows = samples.iter().zip(&expected);
        if rows.any(|(sample, expected)| group(&mutant, sample) != *expected) {
            caught += 1;
            continue;
        }
        for difference in rules.diff(&mutant).unwrap() {
            let groups: [Option<Group>; 2] = [difference.from, difference.to];
            let witness = difference.witness;
            assert_eq!(groups[0], groups[1], "{id} misses {mistake} at {witness}");
        }
    }
    caught
}

fn file_of(id: &str) -> String {
    uscs(&format!("rules show {id}")).exits(0).out
}

#[test]
fn every_mistake_in_a_comparison_fails_a_row_or_changes_nothing() {
    let mut total = 0;
    // The other systems are not proved. No soil of A-7-6 is within a step of its lowest PI, so the
    // table has no case there, and misses `round(PI) > 11` in that row.
    let systems = ["aashto-m145", "d2488", "usda-texture"];
    for id in RuleSet::builtin_ids().filter(|id| !systems.contains(id)) {
        let mutants = mutants(&file_of(id));
        if mutants.is_empty() {
            continue;
        }
        let caught = caught(id, &mutants);
        println!("{id}: {caught} of {} mistakes caught", mutants.len());
        total += caught;
    }
    assert!(total > 500, "only {total} mistakes were caught");
}

#[test]
fn a_wrong_slope_or_a_wrong_shared_number_fails_a_row() {
    let file = file_of("d2487-17");
    let edits = [
        ("0.73 × (LL - 20)", "0.732 × (LL - 20)"),
        ("0.73 × (LL - 20)", "0.728 × (LL - 20)"),
        ("0.73 × (LL - 20)", "0.72 × (LL - 19.6)"),
        ("0.75 × LL", "0.748 × LL"),
        ("0.75 × LL", "0.752 × LL"),
        ("is = 50,", "is = 50.11,"),
        ("is = 50,", "is = 49.89,"),
        ("100 - fines", "100.11 - fines"),
        ("100 - fines", "99.89 - fines"),
    ];
    let mutants = edits.map(|(old, new)| (new.to_owned(), file.replace(old, new)));
    assert_eq!(caught("d2487-17", &mutants), edits.len());
}

#[test]
fn the_table_of_each_system_passes_as_cases() {
    let desk = Desk::new();
    let systems = ["aashto-m145", "d2488", "usda-texture"].map(|id| (id, "cases.csv"));
    for (id, file) in systems.into_iter().chain([("d2487-17", "cases.xlsx")]) {
        desk.run(&format!("paths {id} --boundaries -o {file}"))
            .exits(0);
        desk.run(&format!("test {id} {file}")).exits(0);
    }
}

#[test]
fn each_sample_of_an_edition_is_complete_and_consistent() {
    for id in ["d2487-17", "d2487-11"] {
        let rules = RuleSet::load(id).unwrap();
        let rows = table(id);
        assert!((1000..=3000).contains(&rows.len()), "{}", rows.len());
        for row in &rows {
            let of = |column: &str| row[column].as_f64().unwrap_or_else(|| panic!("{row}"));
            let is_near = |one: f64, other: f64, margin: f64| (one - other).abs() <= margin;
            let total = of("gravel") + of("sand") + of("fines");
            assert!(is_near(total, 100.0, 1e-9), "{row}");
            assert!(is_near(of("ll") - of("pl"), of("pi"), 1e-9), "{row}");
            let (cu, cc) = (
                of("d60") / of("d10"),
                of("d30") * of("d30") / (of("d10") * of("d60")),
            );
            for (name, column, worked) in [("Cu", "cu", cu), ("Cc", "cc", cc)] {
                let is_on_boundary = text(&row["boundary"]).contains(name);
                let margin = if is_on_boundary { 0.0 } else { 0.0051 };
                assert!(is_near(worked, of(column), margin), "{row}");
            }
            let result = rules.classify(&sample(&rules, row)).unwrap();
            // With over 70 % gravel and over 10 % fines, no curve under 75 mm is well graded.
            let has_no_curve = of("fines") > 10.0 && text(&row["expect_symbol"]).starts_with("GW");
            assert!(
                result.warnings().is_empty() || has_no_curve && of("gravel") > 70.0,
                "{row}"
            );
        }
    }
}

#[test]
fn one_symbol_has_the_boundaries_that_decide_it() {
    let run = uscs("paths --boundaries --symbol gw --format json");
    let rows = run.exits(0).json();
    assert!(items(&rows).iter().all(|row| row["expect_symbol"] == "GW"));
    let cu_at = |boundary: &str| {
        let row = items(&rows).iter().find(|row| row["boundary"] == boundary);
        row.and_then(|row| row["cu"].as_f64())
    };
    assert_eq!(cu_at("Cu exactly 4"), Some(4.0));
    assert_eq!(cu_at("Cu just over 4"), Some(4.01));
    assert_eq!(cu_at("Cu just under 4"), None);
}

#[test]
fn a_format_that_does_not_fit_is_refused() {
    uscs("paths --format xlsx").refuses("only `--boundaries` writes a workbook");
    uscs("paths --boundaries --format text").refuses("give `--format csv`");
}
