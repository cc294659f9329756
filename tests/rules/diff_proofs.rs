//! `diff` never calls two rule sets the same when a class, designation or output could differ.

use serde_json::json;
use uscs::{NotProved, RuleSet};

use crate::common::{Desk, classify, items, text, uscs};
use crate::support::{asking, asking_text, rules};

const BASE: &str = "
    define.index = 'll * pi / 3'
    naming.designation = '{prefix}{symbol}({index})'
    footnotes.S.cases = [{ when = 'sand > 30', symbol_prefix = 's' }]
    nodes.soil.branches = [
      { when = 'peat', no_class = 'not soil' },
      { when = '!peat', symbol = 'A', name = 'clay', footnotes = ['S'], outputs = { index = 'index', other_index = 1 } },
    ]";

fn edited(from: &str, to: &str) -> RuleSet {
    assert!(BASE.contains(from), "{from}");
    rules(&BASE.replace(from, to))
}

fn first_difference(new: &RuleSet) -> serde_json::Value {
    serde_json::to_value(&rules(BASE).diff(new).unwrap()[0]).unwrap()
}

#[test]
fn every_edit_that_can_change_a_result_is_a_difference() {
    let edits = [
        ("symbol_prefix = 's'", "symbol_prefix = 'S'"),
        ("symbol_prefix", "symbol_suffix"),
        ("sand > 30", "sand >= 30"),
        ("({index})", "[{index}]"),
        ("({index})", "({other_index})"),
        ("ll * pi / 3", "ll * pi / 3.0000000000000000000001"),
        ("ll * pi / 3", "ll / pi * 3"),
        ("ll * pi / 3", "round(ll * pi / 3)"),
        ("other_index = 1", "other_index = 2"),
        ("other_index = 1", "renamed = 1"),
        (", other_index = 1", ""),
        ("not soil", "no soil"),
        ("define.index", "words.clay = 'CLAY'\ndefine.index"),
    ];
    for (from, to) in edits {
        assert!(
            !rules(BASE).diff(&edited(from, to)).unwrap().is_empty(),
            "{to}"
        );
    }
}

#[test]
fn brackets_that_change_a_formula_are_a_difference() {
    let formulas = [
        "ll / pi / cu",
        "ll / (pi / cu)",
        "ll / pi * cu",
        "ll / (pi * cu)",
        "ll * pi - cu",
        "ll * (pi - cu)",
        "ll * pi - cu * 2",
        "(ll * pi - cu) * 2",
        "ll * pi - cu + 2",
        "ll * pi - (cu + 2)",
        "ll * pi / 2 / 3",
        "ll * pi / (2 / 3)",
        "ll * pi / 3 * cu",
        "ll * pi / (3 * cu)",
        "-(ll * pi + cu)",
        "-(ll * pi) + cu",
    ];
    let all = formulas.map(|formula| edited("ll * pi / 3", formula));
    for (index, old) in all.iter().enumerate() {
        for (new, formula) in all.iter().zip(formulas).skip(index + 1) {
            assert!(!old.diff(new).unwrap().is_empty(), "{formula}");
        }
    }
}

#[test]
fn formulas_are_compared_with_their_definitions_expanded() {
    let inlined = edited("index = 'index'", "index = 'll*pi/3'");
    assert!(rules(BASE).diff(&inlined).unwrap().is_empty());
}

#[test]
fn both_sides_have_a_designation() {
    let difference = first_difference(&edited("{prefix}{symbol}({index})", "{symbol}!"));
    assert_eq!(difference["to"]["designation"], "A!");
    assert!(
        difference["from"]["designation"]
            .as_str()
            .unwrap()
            .contains("A(")
    );
}

#[test]
fn no_class_has_its_own_key_and_differs_from_a_gap() {
    let difference = first_difference(&edited("when = 'peat'", "when = 'false'"));
    for side in ["from", "to"] {
        assert!(difference[side]["symbol"].is_null() && difference[side]["name"].is_null());
    }
    assert_eq!(difference["from"]["no_class"], "not soil");
    assert!(difference["to"].get("no_class").is_none());
}

#[test]
fn inputs_of_the_same_name_are_the_same_test() {
    let old = asking("loss > 5", "inputs.loss = { min = 0, max = 9 }");
    let relabelled = "inputs.first.flag = true\ninputs.loss = { min = 0, max = 9, label = 'LOI' }";
    assert!(
        old.diff(&asking("loss > 5", relabelled))
            .unwrap()
            .is_empty()
    );
    let renamed = asking("salt > 5", "inputs.salt = { min = 0, max = 9 }");
    assert_eq!(old.diff(&renamed).unwrap().len(), 2);
}

#[test]
fn conflicting_declarations_are_refused() {
    let declarations = [
        "{ min = 0, max = 1, unit = '%' }",
        "{ min = 0, max = 1, unit = 'g' }",
        "{ min = 0, max = 2 }",
        "{ flag = true }",
        "{ levels = ['a', 'b'] }",
        "{ levels = ['b', 'a'] }",
    ];
    let all = declarations.map(|it| asking("peat", &format!("inputs.x = {it}")));
    for (index, old) in all.iter().enumerate() {
        for new in &all[index + 1..] {
            assert!(matches!(old.diff(new), Err(NotProved::NotComparable(_))));
        }
    }
}

#[test]
fn different_sizes_are_compared_by_curves() {
    let old = asking("fines >= 50", "");
    let same_sieve = asking("passing(0.075) >= 50", "sizes.fines = 0.063");
    assert!(old.diff(&same_sieve).unwrap().is_empty());

    let new = asking("fines >= 50", "sizes.fines = 0.063");
    let differences = old.diff(&new).unwrap();
    assert_eq!(differences.len(), 1);
    let witness = differences[0].witness.sample();
    assert_eq!(old.classify(witness).unwrap().symbol(), Some("Y"));
    assert_eq!(new.classify(witness).unwrap().symbol(), Some("N"));
}

#[test]
fn rules_that_read_a_curve_differently_are_never_equivalent() {
    let desk = Desk::new();
    let file = |tables| {
        format!(
            "format = 2\nid = 'x'\nstart = 'soil'\n{}",
            asking_text("cobbles || cu > 4", tables)
        )
    };
    desk.write("old.toml", file(""));
    let old = asking("cobbles || cu > 4", "");
    for tables in [
        "sizes.top = 63",
        "sizes.boulders = 200",
        "curves.extrapolate_d10_from = 15",
    ] {
        let new = asking("cobbles || cu > 4", tables);
        assert!(
            matches!(old.diff(&new), Err(NotProved::PartlyCompared(_))),
            "{tables}"
        );
        desk.write("new.toml", file(tables));
        let diff = desk
            .run("diff old.toml new.toml --format json")
            .exits(1)
            .json();
        assert_eq!(diff["equivalent"], false);
    }
}

#[test]
fn every_witness_of_a_diff_shows_its_claim() {
    for (old, new) in [
        ("d2487-00-as-printed", "is-1498"),
        ("clay-fraction", "d2487-11"),
    ] {
        let diff = uscs(&format!("diff {old} {new} --format json"))
            .exits(1)
            .json();
        let witnesses: String = items(&diff["differences"])
            .iter()
            .map(|it| format!("{}\n", it["witness"]))
            .collect();
        for (rules, side) in [(old, "from"), (new, "to")] {
            let rows = classify(&witnesses, &format!("--rules {rules}")).rows();
            assert!(rows.len() > 100 && rows.len() == items(&diff["differences"]).len());
            for (row, difference) in rows.iter().zip(items(&diff["differences"])) {
                assert_eq!(
                    json!({ "symbol": row["symbol"], "name": row["name"], "designation": row["designation"] }),
                    difference[side],
                    "{difference}"
                );
            }
        }
    }
}

#[test]
fn a_witness_on_a_third_is_exact() {
    let desk = Desk::new();
    desk.variant("a.toml", "define.high_ll = '100/3'").variant(
        "b.toml",
        "define.high_ll = '100/3'\n[nodes.organic]\nbranches = [\
        { when = 'll <= high_ll', goto = 'organic_low' }, { otherwise = true, goto = 'organic_high' }]",
    );
    let diff = desk.run("diff a.toml b.toml --format json").exits(1).json();
    assert_eq!(diff["differences"][0]["witness"]["ll"], "(100/3)");
    let replay = desk.pipe(
        &diff["differences"][0]["witness"].to_string(),
        "classify - --rules b.toml --format jsonl",
    );
    assert_eq!(replay.rows()[0]["symbol"], "OL");
}

#[test]
fn trees_of_different_shapes_can_be_equivalent() {
    let flat = "[nodes.coarse]\nbranches = [{ when = '2 * gravel + fines > 100', goto = 'detour' }, { otherwise = true, goto = 'sand' }]\n\
                [nodes.detour]\nbranches = [{ when = 'll > pi + 3', goto = 'gravel' }, { otherwise = true, goto = 'gravel' }]";
    let desk = Desk::new();
    assert_eq!(
        desk.variant("v.toml", flat)
            .run("diff d2487-17 v.toml --format json")
            .exits(0)
            .json()["equivalent"],
        true
    );
    // Here the limits affect the route but not the result, so they are not needed.
    let trace = desk
        .run("explain --rules v.toml --gravel 70 --fines 2 --cu 9 --cc 2 --format json")
        .json();
    assert_eq!(
        (
            text(&trace["status"]),
            text(&items(&trace["steps"]).last().unwrap()["node"])
        ),
        ("ok", "clean_gravel")
    );
}

#[test]
fn a_moved_line_is_one_finding_and_is_written_out() {
    let out = Desk::new()
        .variant("v.toml", "define.a_line = '0.73 * (ll - 21)'")
        .run("diff d2487-17 v.toml")
        .exits(1)
        .out;
    assert!(
        out.contains("1 finding")
            && out.contains("pi < 0.73 * ll - 14.6 and pi ≥ 0.73 * ll - 15.33"),
        "{out}"
    );
}

#[test]
fn a_renamed_rule_is_still_quoted() {
    let file = uscs("rules show d2487-17")
        .out
        .replace("is = 50", "is = 45")
        .replace("high_ll", "hl");
    let file = file
        .replace("\"K\"", "\"KK\"")
        .replace("footnotes.K", "footnotes.KK")
        .replace("15 ≤ retained", "10 ≤ retained");
    let out = Desk::new()
        .write("r.toml", file)
        .run("diff d2487-17 r.toml")
        .exits(1)
        .out;
    assert!(
        ["high_ll = 50", "hl = 45", "15 ≤ retained", "10 ≤ retained"]
            .iter()
            .all(|line| out.contains(line)),
        "{out}"
    );
}
