//! What the shipped rule sets say.

use std::collections::{BTreeMap, BTreeSet};

use crate::cases::{assert_cases, listed, outcomes};
use crate::common::{Desk, items, text, uscs};
use uscs::RuleSet;

const EDITIONS: [&str; 2] = ["d2487-17", "d2487-11"];

#[test]
fn both_editions_get_every_case_right() {
    for rules in EDITIONS {
        assert_cases(rules, "boundaries");
        assert_cases(rules, "awkward");
    }
}

#[test]
fn each_edition_has_26_symbols_and_108_names() {
    let is_plain = |name: &str| {
        !["organic fines", "cobbles", "boulders"]
            .iter()
            .any(|addition| name.contains(addition))
    };
    for rules in EDITIONS {
        let outcomes = outcomes(rules);
        let symbols: BTreeSet<&String> = outcomes.iter().map(|(symbol, _)| symbol).collect();
        assert_eq!(symbols.len(), 26);
        let plain = outcomes.iter().filter(|(_, name)| is_plain(name));
        assert_eq!(plain.count(), 108);
        snapshot!("outcomes", rules, listed(&outcomes));
    }
}

/// The editions whose paths are pinned by comparison, each with the one that it is compared with.
const SAME_PATHS: [(&str, &str); 4] = [
    ("d2487-11", "d2487-17"),
    ("d2487-11-as-printed", "d2487-11"),
    ("d2487-98-as-printed", "d2487-11"),
    ("d2487-00-as-printed", "d2487-98-as-printed"),
];

/// The variants that change only wording or ratings. They have their parent's paths, and what they do
/// change is tested in `systems.rs`.
const SAME_TREE: [&str; 3] = ["d2487-17-abbreviated", "d2487-17-es", "ibc-1806"];

fn paths(rules: &str) -> String {
    uscs(&format!("paths {rules}")).exits(0).out
}

/// Each distinct way in which a line of the paths of `rules` differs from that line for `reference`.
fn changed_path_lines(rules: &str, reference: &str) -> String {
    let lines = |rules| -> Vec<String> {
        let unpadded = |line: &str| Vec::from_iter(line.split_whitespace()).join(" ");
        paths(rules).lines().map(unpadded).collect()
    };
    let old_lines = lines(reference);
    let new_lines = lines(rules);
    assert_eq!(
        old_lines.len(),
        new_lines.len(),
        "{rules} has other paths than {reference}"
    );

    let mut counts: BTreeMap<(&String, &String), usize> = BTreeMap::new();
    for (old, new) in old_lines.iter().zip(&new_lines) {
        if old != new {
            *counts.entry((old, new)).or_default() += 1;
        }
    }
    let mut text = format!("The same paths as {reference}, except for these lines.\n");
    for ((old, new), count) in counts {
        text += &format!("\nin {count} of the paths\n- {old}\n+ {new}\n");
    }
    text
}

#[test]
fn every_path_is_pinned() {
    for rules in RuleSet::builtin_ids().filter(|id| !SAME_TREE.contains(id)) {
        let pinned = match SAME_PATHS.iter().find(|(edition, _)| *edition == rules) {
            Some((_, reference)) => changed_path_lines(rules, reference),
            None => paths(rules),
        };
        snapshot!("paths", rules, pinned);
    }
}

#[test]
fn every_flowchart_and_every_change_from_a_parent_is_pinned() {
    for rules in RuleSet::builtin_ids() {
        let file = uscs(&format!("rules show {rules}")).out;
        let parent = file
            .lines()
            .find_map(|line| line.strip_prefix("extends = \"")?.split('"').next());
        if let Some(parent) = parent {
            let diff = uscs(&format!("diff {parent} {rules}")).exits(1);
            snapshot!("diffs", rules, diff.out);
        } else {
            let flowchart = uscs(&format!("draw flowchart --rules {rules} --format dot")).exits(0);
            snapshot!("flowcharts", rules, flowchart.out);
        }
        uscs(&format!("test {rules}")).exits(0);
    }
}

/// Whether a digit inserted between these two parts of a line changes a number or a word of a rule.
fn is_mutation_point(before: &str, after: &str) -> bool {
    let ends_number = before.ends_with(|c: char| c.is_ascii_digit())
        && !after.starts_with(|c: char| c.is_ascii_digit() || c == '.');
    let is_prose = before.contains("cite = ") || before.contains("ask = ");
    let starts_word = ["symbol", "name", "with", "prefix"]
        .iter()
        .any(|key| before.ends_with(&format!("{key} = \"")));
    (ends_number && !is_prose) || starts_word
}

/// The offset of each number's end and each word's start, from `[define]` up to `[borderline]`.
fn mutation_points(file: &str) -> Vec<usize> {
    let mut line_start = file.find("[define]").unwrap();
    let end = file.find("[borderline]").unwrap();
    let mut points = Vec::new();
    for line in file[line_start..end].split_inclusive('\n') {
        let code = line.split('#').next().unwrap();
        for (index, _) in code.char_indices() {
            if is_mutation_point(&code[..index], &code[index..]) {
                points.push(line_start + index);
            }
        }
        line_start += line.len();
    }
    points
}

/// Snapshots leave out the hash, so an edit to the rules themselves must show in the pinned
/// flowchart or in the README's plasticity chart.
#[test]
fn changing_any_number_or_word_of_an_edition_shows() {
    let desk = Desk::new();
    let draw = |file: &str, picture: &str| -> String {
        desk.write("rules.toml", file);
        let run = desk.run(&format!("draw {picture} --rules rules.toml"));
        run.out
            .lines()
            .filter(|line| !line.contains("sha256"))
            .collect()
    };
    for rules in EDITIONS {
        let file = uscs(&format!("rules show {rules}")).out;
        let pictures =
            ["flowchart --format dot", "plasticity"].map(|picture| (picture, draw(&file, picture)));
        let points = mutation_points(&file);
        assert!(points.len() > 130, "{}", points.len());
        for point in points {
            let (before, after) = file.split_at(point);
            let mutant = format!("{before}1{after}");
            let shows = pictures
                .iter()
                .any(|(picture, original)| draw(&mutant, picture) != *original);
            assert!(shows, "{rules}: {:?}", before.lines().last());
        }
    }
}

#[test]
fn traces_are_pinned() {
    let samples = [
        ("silty-sand", "examples/samples.csv --id S-03"),
        (
            "silty-sand-11",
            "examples/samples.csv --id S-03 --rules d2487-11",
        ),
        ("sieve-curve", "examples/sieves.csv --id TP-4"),
        ("no-limits", "--gravel 5 --fines 30"),
        ("name-open", "--fines 60 --ll 49 --pl 20 --borderline"),
        (
            "judged-by-eye",
            "--gravel 78 --fines 6 --cu 40 --cc 0.8 --fines-type silty --cobbles",
        ),
        ("above-the-u-line", "--gravel 0 --fines 90 --ll 30 --pl 5"),
        (
            "in-a-gap",
            "--rules d2487-98-as-printed --gravel 10 --fines 3 --cu 9 --cc 0.5",
        ),
        (
            "as-json",
            "--gravel 5 --fines 65 --ll 40 --pl 25.4 --format json",
        ),
    ];
    for (name, sample) in samples {
        snapshot!(
            "traces",
            name,
            uscs(&format!("explain {sample}"))
                .exits((name == "in-a-gap").into())
                .out
        );
    }
}

#[test]
fn the_editions_are_equivalent_and_have_no_faults() {
    let [old, new] = EDITIONS.map(|id| RuleSet::load(id).unwrap());
    assert!(old.diff(&new).unwrap().is_empty());
    uscs("check d2487-17 d2487-11 d2487-11-as-printed clay-fraction is-1498").exits(0);
}

#[test]
fn the_misprints_are_found() {
    let diff = uscs("diff d2487-11-as-printed d2487-17 --format json")
        .exits(1)
        .json();
    let causes: Vec<&str> = items(&diff["findings"])
        .iter()
        .map(|finding| text(&finding["cause"]))
        .collect();
    assert_eq!(
        causes,
        [
            "definitions `poorly_graded_sand`, `well_graded_sand`",
            "footnote L"
        ]
    );
    assert_eq!(
        diff["findings"][0]["effects"][0]["where"],
        "gravel <= sand and fines < 5 and cu = 6 and 1 <= cc <= 3"
    );
    snapshot!(
        "checks",
        "d2487-98-as-printed",
        uscs("check d2487-98-as-printed").exits(1).out
    );
    assert!(
        uscs("diff d2487-98-as-printed d2487-17")
            .out
            .contains("Affects soils with 29 < retained < 30:\n")
    );
}

/// Edits that move one threshold on both its sides, so that the tree keeps no gap or overlap. Each has
/// the patterns to edit, the number at their `#`, and the claims that break when it falls and rises.
const THRESHOLDS: [(&[&str], f64, [&str; 2]); 19] = [
    (
        &["fines < #", "fines ≥ #"],
        50.0,
        ["coarse_grained", "fine_grained"],
    ),
    (
        &["fines < #\"", "\"# ≤ fines"],
        5.0,
        ["well_graded_gravel", "dual_symbols"],
    ),
    (
        &["fines ≤ #", "fines > #"],
        12.0,
        ["dual_symbols", "coarse_with_fines"],
    ),
    (&["# × (LL - 20)"], 0.73, ["low_silt", "fat_clay"]),
    (&["0.73 × (LL - #)"], 20.0, ["lean_clay", "elastic_silt"]),
    (&["is = #,"], 50.0, ["lean_clay", "fat_clay"]),
    (
        &["PI < # or not above_a\", cite", "# ≤ PI"],
        4.0,
        ["low_silt", "silty_clay"],
    ),
    (
        &["PI < # or not above_a\", symbol", "PI ≥ # and above_a"],
        4.0,
        ["low_organic_silt", "low_organic_clay"],
    ),
    (&["PI ≤ #", "PI > #"], 7.0, ["silty_clay", "clayey_sand"]),
    (&["ll_oven < #"], 0.75, ["organic_soil", "inorganic_clay"]),
    (
        &["Cu ≥ #.0", "Cu < #.0"],
        4.0,
        ["poorly_graded_gravel", "well_graded_gravel"],
    ),
    (
        &["Cu ≥ #.0", "Cu < #.0"],
        6.0,
        ["poorly_graded_sand", "well_graded_sand"],
    ),
    (
        &["and # ≤ Cc", "Cc < # "],
        1.0,
        ["poorly_graded_gravel", "well_graded_gravel"],
    ),
    (
        &["#.0 ≤ Cc", "Cc < #.0"],
        1.0,
        ["poorly_graded_sand", "well_graded_sand"],
    ),
    (
        &["Cc ≤ #.0", "Cc > #.0"],
        3.0,
        ["well_graded_sand", "poorly_graded_gravel"],
    ),
    (
        &["# ≤ retained"],
        15.0,
        ["little_retained", "fine_with_gravel"],
    ),
    (
        &["retained < #", "retained ≥ #"],
        30.0,
        ["fine_with_sand", "gravelly"],
    ),
    (
        &["\"sand ≥ #"],
        15.0,
        ["gravel_without_sand", "gravel_with_sand"],
    ),
    (
        &["\"gravel ≥ #"],
        15.0,
        ["sand_without_gravel", "sand_with_gravel"],
    ),
];

/// The claims of the default edition that break when its tree has these replacements.
fn broken_claims(replacements: &[(String, String)]) -> Vec<String> {
    let file = include_str!("../../rules/d2487-17.toml");
    let (tree, claims) = file.split_at(file.find("[claims.").unwrap());
    let mut tree = tree.to_owned();
    for (old, new) in replacements {
        assert!(tree.contains(old), "{old}");
        tree = tree.replace(old, new);
    }
    let rules = RuleSet::parse("draft.toml", &(tree + claims)).unwrap();
    let mut broken = Vec::new();
    for finding in rules.check().unwrap() {
        let finding = serde_json::to_value(finding).unwrap();
        assert_eq!(finding["kind"], "claim", "{replacements:?}: {finding}");
        broken.push(text(&finding["claim"]).to_owned());
    }
    broken
}

#[test]
fn a_changed_threshold_breaks_the_claim_that_cites_it() {
    for (patterns, number, claims) in THRESHOLDS {
        for (step, claim) in [-0.01, 0.01].into_iter().zip(claims) {
            let moved = format!("{:.2}", number + step);
            let replacement = |pattern: &&str| {
                let old = pattern.replace('#', &number.to_string());
                let new = pattern.replace("#.0", "#").replace('#', &moved);
                (old, new)
            };
            let replacements = Vec::from_iter(patterns.iter().map(replacement));
            let broken = broken_claims(&replacements);
            assert!(
                broken.contains(&claim.into()),
                "{replacements:?}: {broken:?}"
            );
        }
    }
}

#[test]
fn a_changed_tie_or_word_breaks_the_claim_that_cites_it() {
    let edits: [(&[(&str, &str)], &str); 4] = [
        (
            &[
                ("gravel > sand", "gravel >= sand"),
                ("gravel ≤ sand", "gravel < sand"),
            ],
            "sand",
        ),
        (
            &[
                ("sand ≥ gravel", "sand > gravel"),
                ("sand < gravel", "sand <= gravel"),
            ],
            "fine_with_sand",
        ),
        (&[("PI ≥ a_line", "PI > a_line")], "clay"),
        (&[("prefix = \"sandy\"", "prefix = \"sand\"")], "sandy"),
    ];
    for (edit, claim) in edits {
        let replacements = Vec::from_iter(edit.iter().map(|&(old, new)| (old.into(), new.into())));
        let broken = broken_claims(&replacements);
        assert!(broken.contains(&claim.into()), "{edit:?}: {broken:?}");
    }
}

/// The editions are equivalent, so with the same claims the two tests above speak for both.
#[test]
fn both_editions_make_the_same_claims() {
    let [new, old] = EDITIONS.map(|id| {
        let file: toml::Table = uscs(&format!("rules show {id}")).out.parse().unwrap();
        file["claims"].clone()
    });
    assert_eq!(new, old);
}
