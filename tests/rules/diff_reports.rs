//! What `diff` says of the edits that a committee makes.

use crate::common::{Desk, items, text, uscs};
use serde_json::{Value, json};

type Replacements = &'static [(&'static str, &'static str)];

const SPLIT: Replacements = &[
    ("\"fines < 50\", goto", "\"fines < 35\", goto"),
    ("\"fines ≥ 50\", goto", "\"fines ≥ 35\", goto"),
];
const SLOPE: Replacements = &[("is = \"0.73", "is = \"0.8")];
const FOOTNOTE_LIMIT: Replacements = &[("[{ when = \"sand ≥ 15\"", "[{ when = \"sand ≥ 20\"")];
const RENAMED: Replacements = &[("symbol = \"CL-ML\", name", "symbol = \"ML-CL\", name")];
const REWRITTEN: Replacements = &[("\"gravel > sand\", goto", "\"sand < gravel\", goto")];

const EDITS: [(&str, Replacements); 11] = [
    ("threshold-in-two-branches", SPLIT),
    (
        "threshold-in-several-nodes",
        &[
            ("fines ≤ 12\", goto", "fines ≤ 15\", goto"),
            ("\"fines > 12\", goto", "\"fines > 15\", goto"),
        ],
    ),
    (
        "tie",
        &[
            ("\"gravel > sand\", goto", "\"gravel ≥ sand\", goto"),
            ("\"gravel ≤ sand\", goto", "\"gravel < sand\", goto"),
        ],
    ),
    ("slope", SLOPE),
    ("definition", &[("is = 50", "is = 45")]),
    (
        "footnote-list",
        &[(
            "\"fat clay\", footnotes = [\"K\", ",
            "\"fat clay\", footnotes = [",
        )],
    ),
    ("dropped-footnote", &[(", \"B\"]", "]")]),
    ("footnote-limit", FOOTNOTE_LIMIT),
    (
        "goto",
        &[("goto = \"dual_gravel\"", "goto = \"gravel_with_fines\"")],
    ),
    ("renamed-symbol", RENAMED),
    (
        "half-an-edit",
        &[("\"fines ≥ 50\", goto", "\"fines ≥ 35\", goto")],
    ),
];

/// A desk with the edition as `edition.toml`, and an edited copy as `draft.toml`.
fn draft(edits: &[Replacements]) -> Desk {
    let edition = uscs("rules show d2487-17").out;
    let mut draft = edition.clone();
    for (old, new) in edits.concat() {
        assert!(draft.contains(old), "{old}");
        draft = draft.replace(old, new);
    }
    let desk = Desk::new();
    desk.write("edition.toml", edition)
        .write("draft.toml", draft);
    desk
}

fn report(desk: &Desk, flags: &str) -> Value {
    desk.run(&format!(
        "diff edition.toml draft.toml --format json {flags}"
    ))
    .json()
}

fn each(list: &Value, key: &str) -> Value {
    items(list).iter().map(|item| item[key].clone()).collect()
}

#[test]
fn one_edit_is_one_short_finding() {
    for (name, edit) in EDITS {
        let out = draft(&[edit]).run("diff d2487-17 draft.toml").exits(1).out;
        // The claims that an edit breaks are listed apart from its finding.
        let is_of_the_edit = |paragraph: &&str| !paragraph.starts_with("The new rules have");
        let of_the_edit = Vec::from_iter(out.split("\n\n").filter(is_of_the_edit)).join("\n\n");
        assert!(
            of_the_edit.lines().count() <= 25 && out.contains(": 1 finding"),
            "{out}"
        );
        snapshot!("edits", name, out);
    }
}

#[test]
fn exactly_the_edited_lines_are_quoted() {
    for (name, edit) in EDITS {
        let desk = draft(&[edit]);
        let files = ["edition.toml", "draft.toml"].map(|file| desk.read(file));
        let pairs = files[0].lines().zip(files[1].lines());
        let edited = pairs.filter(|(old, new)| old != new);
        let (old, new): (Vec<_>, Vec<_>) =
            edited.map(|(old, new)| (old.trim(), new.trim())).unzip();
        let finding = &report(&desk, "")["findings"][0];
        assert_eq!(each(&finding["old"], "text"), json!(old), "{name}");
        assert_eq!(each(&finding["new"], "text"), json!(new), "{name}");
    }
}

#[test]
fn the_example_can_be_run() {
    let desk = draft(&[SPLIT]);
    let out = desk.run("diff d2487-17 draft.toml").out;
    let (sentence, command) = out.split_once("\n     uscs ").unwrap();
    let symbol = sentence.rsplit(' ').next().unwrap().trim_end_matches('.');
    assert!(desk.run(command.trim()).exits(0).out.starts_with(symbol));
}

#[test]
fn several_edits_give_one_finding_each() {
    let desk = draft(&[SPLIT, SLOPE, FOOTNOTE_LIMIT, REWRITTEN]);
    snapshot!(
        "edits",
        "several",
        desk.run("diff d2487-17 draft.toml").exits(1).out
    );
    let report = report(&desk, "");
    assert_eq!(
        each(&report["findings"], "cause"),
        json!(["definition `a_line`", "node `mineral`", "footnote E"])
    );
    assert_eq!(report["findings"][0]["interacts_with"], json!([2, 3]));
    assert_eq!(each(&report["harmless"], "cause"), json!(["node `coarse`"]));
}

#[test]
fn edits_that_change_different_soils_do_not_interact() {
    let report = report(&draft(&[RENAMED, FOOTNOTE_LIMIT]), "");
    assert_eq!(each(&report["findings"], "interacts_with"), json!([[], []]));
}

#[test]
fn an_edit_that_another_cancels_is_not_called_harmless() {
    let moved_back: Replacements = &[
        ("high_ll\", goto", "high_ll + 5\", goto"),
        ("is = 50", "is = 45"),
    ];
    let report = report(&draft(&[moved_back, RENAMED]), "");
    assert_eq!(each(&report["findings"], "pairs"), json!([28, 0, 0]));
    assert_eq!(report["harmless"], json!([]));
}

#[test]
fn a_variant_is_quoted_only_where_it_differs_from_its_parent() {
    let node = "[[nodes.mineral.branches]]\nwhen = 'fines >= 45'\ngoto = 'fine'\n\
                [[nodes.mineral.branches]]\nwhen = 'fines < 45'\ngoto = 'coarse'";
    let report = Desk::new()
        .variant("v.toml", node)
        .run("diff d2487-17 v.toml --format json")
        .json();
    assert_eq!(
        each(&report["findings"][0]["new"], "text"),
        json!(["when = 'fines >= 45'", "when = 'fines < 45'"])
    );
    assert_eq!(items(&report["findings"][0]["old"]).len(), 2);
}

#[test]
fn full_gives_each_pair_of_symbols() {
    let out = draft(&[SPLIT])
        .run("diff d2487-17 draft.toml --full")
        .exits(1)
        .out;
    assert_eq!(out.matches(" -> ").count(), 20, "{out}");
    assert_eq!(out.matches("     where ").count(), 20);
}

#[test]
fn symbol_keeps_only_the_changes_from_or_to_it() {
    let desk = draft(&[SPLIT, RENAMED]);
    let report = report(&desk, "--symbol sc");
    assert_eq!(
        each(&report["findings"], "symbols"),
        json!([[{ "from": ["SC"], "to": ["CH", "CL", "OH", "OL"] }]])
    );
    assert!(
        items(&report["differences"])
            .iter()
            .all(|it| text(&it["from"]["symbol"]) == "SC")
    );

    let untouched = desk
        .run("diff d2487-17 draft.toml --symbol GW")
        .exits(1)
        .out;
    assert!(untouched.contains("They classify differently, but no soil changes from or to GW."));
    desk.run("diff d2487-17 draft.toml --symbol SX")
        .refuses("no symbol `SX`");
}

/// A desk with a variant of format 2 as `v.toml`.
fn variant_of(parent: &str, body: &str) -> Desk {
    let desk = Desk::new();
    desk.write(
        "v.toml",
        format!("format = 2\nid = 'v'\nextends = '{parent}'\n{body}"),
    );
    desk
}

#[test]
fn another_top_size_is_never_equivalent() {
    let run = variant_of("d2487-17", "sizes.top = 63")
        .run("diff d2487-17 v.toml")
        .exits(1);
    snapshot!("edits", "top-size", run.out);
}

#[test]
fn another_sieve_size_compares_curves_and_not_typed_fractions() {
    let desk = variant_of("d2487-17", "sizes.gravel = 2");
    desk.write(
        "t.csv",
        "id,gravel,fines,passing_4.75,passing_2,passing_0.075,ll,pi\ntyped,30,20,,,,40,20\ncurve,,,70,40,20,40,20\n",
    );
    let run = desk.run("diff d2487-17 v.toml --data t.csv").exits(1);
    assert!(
        run.err.contains("sample `typed` has typed fractions"),
        "{}",
        run.err
    );
    snapshot!("edits", "gravel-size", run.out);
}

#[test]
fn a_new_test_and_a_deliberate_lack_of_class_are_named() {
    let body = "inputs.loss = { min = 0, max = 100 }\n[nodes.soil]\ncite = '8.1'\nask = 'Is it mainly organic matter?'\nbranches = [\n\
                { when = 'peat', symbol = 'PT', name = 'peat' },\n\
                { when = '!peat && loss > 25', no_class = 'too organic' },\n\
                { when = '!peat && loss <= 25', goto = 'mineral' },\n]";
    let desk = variant_of("d2487-17", body);
    snapshot!(
        "edits",
        "no-class",
        desk.run("diff d2487-17 v.toml").exits(1).out
    );
    // The rules that the example is for do not have the test.
    assert!(
        !desk
            .run("diff v.toml d2487-17")
            .exits(1)
            .out
            .contains("--set")
    );
    desk.write(
        "t.csv",
        "id,fines,ll,pi,loss\na,90,40,20,30\nb,90,40,20,3\n",
    );
    let data = &desk
        .run("diff v.toml d2487-17 --data t.csv --format json")
        .json()["data"];
    assert_eq!(each(&data["changed"], "id"), json!(["a"]));
}

#[test]
fn a_changed_formula_is_a_finding_and_changes_samples() {
    let aashto = uscs("rules show aashto-m145").out;
    let desk = Desk::new();
    desk.write("v.toml", aashto.replace("0.01 ×", "0.02 ×"))
        .write(
            "t.csv",
            "id,passing_2,passing_0.425,passing_0.075,ll,pi\na,100,90,55,40,25\n",
        );
    snapshot!(
        "edits",
        "formula",
        desk.run("diff aashto-m145 v.toml --data t.csv")
            .exits(1)
            .out
    );
}

#[test]
fn inputs_that_are_declared_differently_are_refused() {
    let desk = variant_of("d2487-17", "inputs.loss = { min = 0, max = 100 }");
    desk.write("w.toml", desk.read("v.toml").replace("100", "50"));
    desk.run("diff v.toml w.toml")
        .refuses("declare the input `loss` differently");
}
