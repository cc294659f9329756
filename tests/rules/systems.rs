//! What the built-in rule sets beyond D2487's editions say.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::json;

use crate::cases::{assert_cases, listed, outcomes};
use crate::common::{classify, items, text, uscs};

#[test]
fn each_system_has_no_faults() {
    uscs("check aashto-m145 d2488 usda-texture d2487-17-abbreviated d2487-17-es ibc-1806").exits(0);
}

#[test]
fn each_system_gets_every_case_right() {
    for rules in ["aashto-m145", "d2488", "usda-texture"] {
        assert_cases(rules, &format!("systems/{rules}"));
        assert_cases(rules, &format!("systems/{rules}-edges"));
    }
    for rules in ["d2487-17-abbreviated", "d2487-17-es"] {
        assert_cases(rules, &format!("systems/{rules}"));
    }
}

#[test]
fn the_variants_of_wording_copy_no_node_and_add_no_definition() {
    for rules in ["d2487-17-abbreviated", "d2487-17-es"] {
        let file: toml::Table = uscs(&format!("rules show {rules}")).out.parse().unwrap();
        assert_eq!(file["extends"].as_str(), Some("d2487-17"));
        assert!(!file.contains_key("nodes") && !file.contains_key("define"));
    }
}

#[test]
fn abbreviating_changes_no_symbol_or_name() {
    assert_cases("d2487-17-abbreviated", "boundaries");
    assert_eq!(outcomes("d2487-17-abbreviated"), outcomes("d2487-17"));
}

#[test]
fn every_spanish_name_is_distinct_and_has_no_english_word() {
    let english = outcomes("d2487-17");
    let spanish = outcomes("d2487-17-es");
    assert_eq!(spanish.len(), english.len());
    let words = |outcomes: &BTreeSet<(String, String)>| -> BTreeSet<String> {
        outcomes
            .iter()
            .flat_map(|(_, name)| name.split([' ', ',']))
            .filter(|word| !word.is_empty())
            .map(str::to_lowercase)
            .collect()
    };
    assert!(words(&spanish).is_disjoint(&words(&english)));
    snapshot!("outcomes", "d2487-17-es", listed(&spanish));
}

#[test]
fn spanish_adjectives_agree_with_their_noun() {
    for (_, name) in outcomes("d2487-17-es") {
        let head = name.split(" con ").next().unwrap();
        let ending = if head.starts_with("Limo") { 'o' } else { 'a' };
        for word in head.split(' ') {
            let is_adverb = ["bien", "mal"].contains(&word);
            assert!(is_adverb || word.ends_with(ending), "{name}");
        }
        assert!(!name.contains(", y ") && !name.contains(" y i"), "{name}");
    }
}

#[test]
fn d2488_has_67_names_besides_peat_and_those_for_two_rows() {
    let mut plain = outcomes("d2488");
    plain.retain(|(_, name)| !name.contains("cobbles") && !name.contains("boulders"));
    snapshot!("outcomes", "d2488", listed(&plain));
    plain.retain(|(symbol, _)| !["PT", "ML/MH", "CL/MH"].contains(&symbol.as_str()));
    assert_eq!(plain.len(), 67);
}

/// The results of the manual tests that fit the table: dry strength, dilatancy and toughness, then
/// the symbol of a fine-grained soil, and that of a sand with such fines if it has one.
const MANUAL_TESTS: [(&str, &str, Option<&str>); 15] = [
    ("none,slow,low", "ML", Some("SM")),
    ("none,rapid,low", "ML", Some("SM")),
    ("low,rapid,low", "ML", Some("SM")),
    ("low,slow,low", "ML/MH", Some("SM")),
    ("low,none,low", "MH", Some("SM")),
    ("low,none,medium", "MH", Some("SM")),
    ("low,slow,medium", "MH", Some("SM")),
    ("medium,none,low", "MH", Some("SM")),
    ("medium,slow,low", "MH", Some("SM")),
    ("medium,none,medium", "CL/MH", None),
    ("medium,slow,medium", "CL/MH", None),
    ("high,none,medium", "CL", Some("SC")),
    ("high,slow,medium", "CL", Some("SC")),
    ("high,none,high", "CH", Some("SC")),
    ("very high,none,high", "CH", Some("SC")),
];

/// The result for each of the 45 combinations of the manual tests, in a soil with no gravel.
fn manual_results(fines: u32) -> BTreeMap<String, serde_json::Value> {
    let mut combinations = Vec::new();
    for dry_strength in ["none", "low", "medium", "high", "very high"] {
        for dilatancy in ["none", "slow", "rapid"] {
            for toughness in ["low", "medium", "high"] {
                combinations.push(format!("{dry_strength},{dilatancy},{toughness}"));
            }
        }
    }
    let mut table = String::from("gravel,fines,dry_strength,dilatancy,toughness\n");
    for tests in &combinations {
        table += &format!("0,{fines},{tests}\n");
    }
    let rows = classify(table, "--rules d2488").rows();
    assert_eq!(rows.len(), 45);
    combinations.into_iter().zip(rows).collect()
}

#[test]
fn d2488_gives_no_class_where_the_manual_tests_are_unclear() {
    let mut fine = manual_results(95);
    let mut coarse = manual_results(30);
    for (tests, fine_symbol, coarse_symbol) in MANUAL_TESTS {
        let fine_row = fine.remove(tests).unwrap();
        assert_eq!(fine_row["symbol"], fine_symbol, "{tests}");
        let coarse_row = coarse.remove(tests).unwrap();
        assert_eq!(coarse_row["symbol"].as_str(), coarse_symbol, "{tests}");
        if coarse_symbol.is_none() {
            assert!(text(&coarse_row["error"]).contains("fit both"), "{tests}");
        }
    }
    for row in fine.values().chain(coarse.values()) {
        assert_eq!(row["status"], "error", "{row}");
        assert!(text(&row["error"]).contains("fit none"), "{row}");
    }
}

#[test]
fn d2488_reads_the_organic_column_of_a_d2487_sheet() {
    let run = classify("id,gravel,fines,organic\nA,0,95,yes\n", "--rules d2488");
    assert_eq!(run.results(), ["A OL/OH Organic soil"]);
}

#[test]
fn the_group_index_is_an_output() {
    let table = "id,fines,ll,pi,peat\nA,80,90,50,\nB,,,,yes\n";
    let rows = classify(table, "--rules aashto-m145").rows();
    assert_eq!(rows[0]["outputs"]["group_index"].as_f64(), Some(46.0));
    assert!(rows[1]["outputs"]["group_index"].is_null());
}

#[test]
fn ibc_1806_keeps_every_class_and_rates_it_by_its_symbol() {
    assert_eq!(outcomes("ibc-1806"), outcomes("d2487-17"));
    let paths = uscs("paths ibc-1806 --format json").exits(0).json();
    for path in items(&paths) {
        let symbol = text(&path["symbol"]);
        let [bearing, lateral] = match symbol {
            "GW" | "GP" => ["3000", "200"],
            "SW" | "SP" | "SM" | "SC" | "GM" | "GC" => ["2000", "150"],
            "CL" | "ML" | "MH" | "CH" => ["1500", "100"],
            "OL" | "OH" | "PT" => ["none", "none"],
            dual if dual.contains('-') => ["not listed", "not listed"],
            other => panic!("{other} is not in the table"),
        };
        let expected = json!({ "bearing": [bearing], "lateral_bearing": [lateral] });
        assert_eq!(path["ratings"], expected, "{symbol}");
    }
}
