//! `diff --matrix`, and the pages of a comparison.

use crate::common::{Desk, items, text, uscs};
use serde_json::{Value, json};

const TWO_SYSTEMS: &str = "diff d2487-17 aashto-m145";

fn matrix(desk: &Desk, arguments: &str) -> Value {
    desk.run(&format!("diff {arguments} --matrix --format json"))
        .json()
}

#[test]
fn two_systems_are_compared_by_a_short_matrix() {
    let out = uscs(TWO_SYSTEMS).exits(1).out;
    assert!(out.lines().count() <= 60);
    snapshot!("matrices", "aashto-m145", out);
    let report = uscs(&format!("{TWO_SYSTEMS} --symbol A-8 --format json"))
        .exits(1)
        .json();
    assert!(report["matrix"].is_null() && report["differences"].is_array());
    let full = uscs(&format!("{TWO_SYSTEMS} --symbol A-8 --full"))
        .exits(1)
        .out;
    assert!(full.contains("PT -> A-8"), "{full}");
}

#[test]
fn each_witness_has_its_two_symbols() {
    let desk = Desk::new();
    let report = matrix(&desk, "d2487-17 aashto-m145");
    let cells = items(&report["cells"]);
    let witnesses: String = cells
        .iter()
        .map(|it| format!("{}\n", it["witness"]))
        .collect();
    desk.write("w.jsonl", witnesses);
    for (rules, key) in [("d2487-17", "from"), ("aashto-m145", "to")] {
        let results = desk
            .run(&format!("classify w.jsonl --rules {rules} --format json"))
            .json();
        let found: Vec<&Value> = items(&results).iter().map(|it| &it["symbol"]).collect();
        assert_eq!(found, Vec::from_iter(cells.iter().map(|it| &it[key])));
    }
    let page = desk
        .run(&format!("{TWO_SYSTEMS} --format html"))
        .exits(1)
        .out;
    assert_eq!(page.matches("<tr id=\"pair-").count(), cells.len());
    assert!(!page.contains("no example was confirmed"));
}

#[test]
fn only_proved_equivalence_exits_with_zero() {
    uscs("diff d2487-11 d2487-17 --matrix").exits(0);
    let renamed = uscs("diff d2487-17 d2487-17-es --matrix").exits(1).out;
    assert!(renamed.contains("in names or details"), "{renamed}");
    let desk = Desk::new();
    desk.write(
        "v.toml",
        "format = 2\nid = 'v'\nextends = 'd2487-17'\nsizes.top = 63",
    );
    let out = desk.run("diff d2487-17 v.toml --matrix").exits(1).out;
    assert!(
        out.contains("Not proved equivalent") && out.contains("pass 63 mm"),
        "{out}"
    );
}

#[test]
fn soils_without_a_symbol_have_their_own_columns() {
    let desk = Desk::new();
    let head = "format = 2\nid = 't'\nstart = 'a'\nnodes.a.branches = ";
    desk.write(
        "a.toml",
        format!("{head}[{{ when = 'fines >= 0', symbol = '=A', name = 'a' }}]"),
    );
    let branches = "[{ when = 'fines < 20', symbol = 'B', name = 'b' }, \
                    { when = 'fines > 10 && fines < 50', no_class = 'not covered' }]";
    desk.write("b.toml", format!("{head}{branches}"));
    assert_eq!(
        matrix(&desk, "a.toml b.toml")["matrix"],
        json!({ "=A": ["B", "no class", "gap in the rules", "overlap in the rules"] })
    );
    let run = desk.run("diff a.toml b.toml --matrix -o m.csv").exits(1);
    assert!(run.err.contains("It never omits one."));
    assert_eq!(
        desk.read("m.csv").lines().nth(1),
        Some("'=A,yes,yes,yes,yes")
    );
}

#[test]
fn other_flags_work_with_it_or_are_refused() {
    let desk = Desk::new();
    desk.write(
        "t.csv",
        "id,passing_2,passing_0.425,passing_0.075,ll,pi\na,100,95,90,60,40\nb,100,95,90,30,15\n",
    );
    let report = matrix(&desk, "d2487-17 aashto-m145 --symbol ch --data t.csv");
    assert_eq!(report["matrix"], json!({ "CH": ["A-7-5", "A-7-6"] }));
    let changed = items(&report["data"]["changed"]).iter();
    assert_eq!(Vec::from_iter(changed.map(|it| text(&it["id"]))), ["a"]);
    let full = desk
        .run(&format!("{TWO_SYSTEMS} --matrix --full --symbol CH"))
        .out;
    assert_eq!(full.matches("uscs explain").count(), 2);
    for (flags, refusal) in [
        ("--format csv", "add `--matrix`"),
        ("--matrix --format csv --data t.csv", "no place for samples"),
        ("--matrix --format csv --full", "no place for witnesses"),
    ] {
        desk.run(&format!("{TWO_SYSTEMS} {flags}")).refuses(refusal);
    }
}

#[test]
fn the_page_shows_each_finding_with_its_own_samples_and_branches() {
    let draft = uscs("rules show d2487-17")
        .out
        .replace("fines < 50\", goto", "fines < 35\", goto")
        .replace("fines ≥ 50\", goto", "fines ≥ 35\", goto")
        .replace("is = 50", "is = 45");
    let desk = Desk::new();
    desk.write("draft.toml", draft).write(
        "t.csv",
        "id,gravel,fines,ll,pi\nsandy,0,40,30,15\nplastic,0,90,47,30\n",
    );
    let page = desk
        .run("diff d2487-17 draft.toml --data t.csv --format html")
        .exits(1)
        .out;
    let finding = |name: &str| {
        let sections = page.split("<section class=\"finding\"").skip(1);
        let mut sections = sections.map(|it| it.split_once("</section>").unwrap().0);
        sections
            .find(|it| it.split_once("</h2>").unwrap().0.contains(name))
            .unwrap()
    };
    let split = finding("mineral");
    assert!(split.contains("<td>sandy") && !split.contains("<td>plastic"));
    assert_eq!(split.matches(">Edited<").count(), 2);
    assert!(split.contains("data-node=\"mineral\" data-branch=\"1\""));
    let limit = finding("high_ll");
    assert!(limit.contains("<td>plastic") && !limit.contains("<td>sandy"));
    assert!(limit.contains("Uses edited") && limit.contains("data-ll-max=\"100\""));
}
