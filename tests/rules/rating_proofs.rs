//! What `check` and `diff` say of ratings.

use serde_json::{Value, json};
use uscs::FindingKind;

use crate::common::{Desk, items, text};
use crate::support::{faults, parse};

const HEAD: &str = "format = 3\nid = 'county'\nextends = 'd2487-17'\n";

const FILL: &str = r#"[define]
most_pi = 15
[ratings.fill]
cite = "7.3"
first = true
branches = [
  { symbols = ["GW", "SW"], value = "select" },
  { symbols = ["GC", "SC", "CL"], when = "pi <= most_pi", value = "general" },
  { otherwise = true, value = "unsuitable" },
]
"#;

/// A building code's table, which is silent on dual symbols.
const BEARING: &str = r#"[ratings.bearing]
branches = [
  { symbols = ["GW", "GP"], value = "3000" },
  { symbols = ["SW", "SP", "SM", "SC", "GM", "GC"], value = "2000" },
  { symbols = ["CL", "ML", "MH", "CH"], value = "1500" },
  { symbols = ["OL", "OH", "PT"], value = "none" },
]
"#;

const SAME_CLASSES: &str = "The classes are the same, but the ratings differ";

/// A desk with two variants, `old.toml` and `new.toml`.
fn desk(old: &str, new: &str) -> Desk {
    let desk = Desk::new();
    desk.write("old.toml", format!("{HEAD}{old}"));
    desk.write("new.toml", format!("{HEAD}{new}"));
    desk
}

fn findings(tables: &str) -> Vec<Value> {
    let run = desk("", tables).run("check new.toml --format json");
    items(&run.exits(1).json()["findings"]).to_vec()
}

fn diff(desk: &Desk) -> Value {
    desk.run("diff old.toml new.toml --format json")
        .exits(1)
        .json()
}

#[test]
fn the_verdict_covers_ratings_and_their_definitions_are_in_use() {
    let run = desk("", FILL).run("check new.toml").exits(0);
    assert!(run.out.contains("; 1 rating proved"), "{}", run.out);
}

#[test]
fn a_gap_names_the_symbols_that_are_left_out() {
    let [gap] = &findings(BEARING)[..] else {
        panic!("not one finding");
    };
    assert_eq!([&gap["kind"], &gap["node"]], ["gap", "ratings.bearing"]);
    let (_, symbols) = text(&gap["message"]).split_once(": all of ").unwrap();
    let mut symbols = Vec::from_iter(symbols.split(", "));
    assert_eq!(gap["where"], format!("symbol {}", symbols.join(" or ")));
    symbols.sort_unstable();
    assert_eq!(
        symbols.join(" "),
        "CL-ML GC-GM GP-GC GP-GM GW-GC GW-GM SC-SM SP-SC SP-SM SW-SC SW-SM"
    );
}

#[test]
fn a_fault_in_part_of_a_symbol_has_only_the_condition_that_matters() {
    let branches = "{ symbols = ['CL'], when = 'pi > 20', value = 'a' }, \
        { when = 'll > 45', value = 'b' }, { otherwise = true, value = 'c' }";
    let [overlap] = &findings(&format!("ratings.fill.branches = [{branches}]"))[..] else {
        panic!("not one finding");
    };
    assert_eq!(overlap["kind"], "overlap");
    assert!(text(&overlap["message"]).ends_with(": some of CL"));
    assert_eq!(overlap["where"], "symbol CL, pi > 20 and ll > 45");
    assert!(overlap["witness"]["ll"].as_f64().unwrap() > 45.0);
}

#[test]
fn a_symbol_that_no_soil_has_and_a_branch_that_none_fits_are_dead() {
    for (old, new) in [
        ("\"GW\", \"SW\"", "\"GW\", \"SX\""),
        ("\"GW\", \"SW\"", "\"SX\""),
        ("\"GC\", \"SC\", \"CL\"", "\"GW\""),
        ("pi <= most_pi", "pi <= most_pi - 12"),
    ] {
        let rules = parse(&format!("{HEAD}{}", FILL.replace(old, new)));
        assert_eq!(faults(&rules), [FindingKind::Dead], "{new}");
    }
}

#[test]
fn a_changed_value_is_blamed_on_its_line_in_every_format() {
    let desk = desk(FILL, &FILL.replace("select", "best"));
    let report = diff(&desk);
    assert_eq!(
        [&report["equivalent"], &report["same_classes"]],
        [false, true]
    );
    let finding = &report["findings"][0];
    assert_eq!(finding["new"][0]["line"], 10);
    let change =
        json!({ "rating": "fill", "from": "select", "to": "best", "symbols": ["GW", "SW"] });
    assert_eq!(finding["ratings"], json!([change]));
    let difference = &report["differences"][0];
    assert_eq!(difference["from"]["ratings"], json!({ "fill": "select" }));
    assert_eq!(difference["to"]["ratings"], json!({ "fill": "best" }));

    for flags in ["", "--format html", "--matrix", "--matrix --format html"] {
        let run = desk
            .run(&format!("diff old.toml new.toml {flags}"))
            .exits(1);
        assert!(run.out.contains(SAME_CLASSES), "{}", run.out);
        assert_eq!(run.out.contains("in GW and SW."), !flags.contains("matrix"));
    }
}

#[test]
fn a_rating_changes_with_its_definition_and_so_do_samples() {
    let desk = desk(FILL, &FILL.replace("= 15", "= 12"));
    desk.write(
        "lab.csv",
        "id,gravel,sand,fines,ll,pi\na,0,0,100,30,14\nb,0,0,100,30,10\n",
    );
    let report = desk.run("diff old.toml new.toml --data lab.csv --format json");
    let report = report.exits(1).json();
    let finding = &report["findings"][0];
    assert!(text(&finding["cause"]).contains("most_pi"));
    assert_eq!(finding["cites"], json!(["7.3"]));
    assert_eq!(finding["ratings"][0]["symbols"], json!(["CL", "GC", "SC"]));
    let [changed] = items(&report["data"]["changed"]) else {
        panic!("not one sample");
    };
    assert!(text(&changed["from"]).ends_with("fill = \"general\""));
    assert!(text(&changed["to"]).ends_with("fill = \"unsuitable\""));
}

#[test]
fn a_rating_changes_with_the_class() {
    let old = parse(&format!("{HEAD}{FILL}"));
    let new = parse(&format!(
        "{HEAD}{}",
        FILL.replace("[define]", "[define]\nhigh_ll = 35")
    ));
    let changes = old.edits(&new).unwrap();
    assert!(!changes.same_classes);
    assert!(changes.findings[0].effects().any(|it| {
        let values = [&it.from_details, &it.to_details].map(|it| it.ratings["fill"].as_deref());
        values == [Some("general"), Some("unsuitable")]
    }));
}

#[test]
fn a_removal_is_one_finding_that_does_not_interact_with_another_rating() {
    let desk = desk(&format!("{FILL}{BEARING}"), "");
    let variant = "format = 3\nid = 'town'\nextends = 'old.toml'\n[ratings.fill]\nbranches = []\n";
    desk.write(
        "new.toml",
        format!("{variant}{}", BEARING.replace("3000", "2500")),
    );
    let report = desk
        .run("diff old.toml new.toml --symbol GW --format json")
        .exits(1)
        .json();
    let [first, second] = items(&report["findings"]) else {
        panic!("not two findings: {}", report["findings"]);
    };
    assert_eq!(first["new"][0]["text"], "branches = []");
    assert_eq!(
        first["ratings"],
        json!([{ "rating": "fill", "from": "select", "symbols": ["GW"] }])
    );
    assert_eq!(second["ratings"][0]["to"], "2500");
    assert_eq!(first["interacts_with"], json!([]));
}

#[test]
fn a_symbol_that_moves_to_another_branch_is_one_finding() {
    let moved = BEARING
        .replace(", \"GC\"]", "]")
        .replace("\"GP\"]", "\"GP\", \"GC\"]");
    let report = diff(&desk(BEARING, &moved));
    assert_eq!(items(&report["findings"]).len(), 1);
    let change = json!({ "rating": "bearing", "from": "2000", "to": "3000", "symbols": ["GC"] });
    assert_eq!(report["findings"][0]["ratings"], json!([change]));
}

#[test]
fn ratings_that_are_only_written_differently_are_equivalent() {
    let rewritten = FILL
        .replace("\"GW\", \"SW\"", "\"SW\", \"GW\"")
        .replace("<= most_pi", "<= 15");
    desk(FILL, &rewritten)
        .run("diff old.toml new.toml")
        .exits(0);
}
