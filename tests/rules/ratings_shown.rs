//! Ratings in `explain`, `paths`, `table`, `clauses` and `report`.

use serde_json::json;
use uscs::RuleSet;

use crate::common::{Desk, items};
use crate::support::sample;

const RATED: &str = r#"format = 3
id = "rated"
extends = "d2487-17"
inputs.debris.flag = true

[ratings.fill]
label = "Use as <fill>"
cite = "7"
why = "Plastic soils are hard to compact."
first = true
branches = [
  { when = "debris", value = "unsuitable", cite = "7.1" },
  { symbols = ["GW", "GP"], value = "select" },
  { symbols = ["GC", "SC", "CL"], when = "pi <= 15", value = "general | wet", cite = "7.3" },
  { otherwise = true, value = "unsuitable" },
]

# It has a gap at exactly 10 %.
[ratings.frost]
branches = [
  { when = "passing(0.02) < 10", value = "low" },
  { when = "passing(0.02) > 10", value = "high" },
]
"#;

fn desk() -> Desk {
    let desk = Desk::new();
    desk.write("rated.toml", RATED);
    desk
}

/// The lines from `heading` to the next blank one.
fn section<'t>(text: &'t str, heading: &str) -> &'t str {
    let mut sections = text.split("\n\n");
    sections.find(|it| it.starts_with(heading)).unwrap()
}

#[test]
fn explain_shows_the_branches_that_decide_a_rating_or_the_tests_that_it_needs() {
    let desk = desk();
    let mut shown = String::new();
    for flags in [
        "--fines 90 --ll 35 --pi 14",
        "--fines 90 --ll 40 --pi 20",
        "--gravel 70 --sand 27 --fines 3",
        "--fines 90 --ll 35",
        "--set passing_4.75=100 --set passing_0.075=90 --set passing_0.02=10 --pl NP",
    ] {
        let run = desk.run(&format!("explain --rules rated.toml {flags}"));
        shown += &format!("$ {flags}\n{}\n\n", section(&run.out, "Ratings"));
    }
    snapshot!("explanations", "ratings", shown);
}

#[test]
fn a_trace_has_each_rating_as_rust_values_and_as_json() {
    let rules = RuleSet::parse("rated.toml", RATED).unwrap();
    let clay = sample(&rules, "fines=90 ll=35 pi=14");
    let ratings = rules.trace(&clay).unwrap().ratings;
    assert_eq!(ratings[0].value.as_deref(), Some("general | wet"));
    let tried = ratings[0].branches.iter();
    let tried: Vec<_> = tried.map(|it| (it.position.line, it.holds)).collect();
    assert_eq!(tried, [(12, Some(false)), (14, Some(true))]);
    assert_eq!(ratings[1].value, None);
    assert_eq!(ratings[1].needs, ["passing_0.02"]);

    let command = "explain --fines 90 --ll 35 --pi 14 --format json";
    let explained = desk().run(&format!("{command} --rules rated.toml")).json();
    assert_eq!(explained["ratings"]["fill"], "general | wet");
    assert_eq!(explained["rating_steps"], json!(ratings));
    assert!(desk().run(command).json().get("rating_steps").is_none());
}

#[test]
fn a_path_has_every_rating_that_its_soils_can_have() {
    let desk = desk();
    let paths = desk.run("paths rated.toml --format json").json();
    let ratings = |name: &str| {
        let path = items(&paths).iter().find(|it| it["name"] == name);
        path.unwrap()["ratings"].clone()
    };
    // The path does not ask about debris, so it may have some.
    assert_eq!(
        ratings("Well-graded gravel"),
        json!({ "fill": ["unsuitable", "select"], "frost": ["low"] })
    );
    assert_eq!(
        ratings("Fat clay"),
        json!({ "fill": ["unsuitable"], "frost": ["low", "high", null] })
    );
    let text = desk.run("paths rated.toml --symbol CL").out;
    assert!(text.contains("Use as <fill>: unsuitable or general | wet\n"));
    assert!(text.contains("frost: low, high or no value (a gap or an overlap)\n"));
}

#[test]
fn the_samples_of_paths_guard_the_ratings() {
    let desk = desk();
    desk.run("paths rated.toml -o paths.csv").exits(0);
    desk.run("test rated.toml paths.csv").exits(0);
    for value in ["select", "high"] {
        desk.write("changed.toml", RATED.replace(value, "other"));
        desk.run("test changed.toml paths.csv").exits(1);
    }
}

#[test]
fn each_rating_has_a_table_in_every_format() {
    let desk = desk();
    let text = desk.run("table rated.toml").exits(0).out;
    let tables = ["Rating fill", "Rating frost"].map(|title| section(&text, title));
    snapshot!("audits", "table-ratings", tables.join("\n\n"));
    let markdown = desk.run("table rated.toml --format markdown").out;
    let row = r"| 3. GC, SC, CL where PI ≤ 15 | general \| wet | 7.3 |";
    assert!(markdown.contains(row), "{markdown}");
    let page = desk.run("table rated.toml --format html").out;
    assert!(page.contains("<h2>Rating fill: Use as &lt;fill&gt;</h2>"));
    assert!(page.contains("<td>2. GW, GP</td><td><b>select</b></td><td>7</td>"));
}

#[test]
fn clauses_lists_each_branch_of_a_rating() {
    let index = desk().run("clauses rated.toml --format json").json();
    let rating_lines = |list| -> Vec<_> {
        let ratings = items(list).iter().filter(|it| it["kind"] == "rating");
        ratings.map(|it| it["line"].as_u64().unwrap()).collect()
    };
    let citing = |clause: &str| {
        let mut clauses = items(&index["clauses"]).iter();
        rating_lines(&clauses.find(|it| it["clause"] == clause).unwrap()["items"])
    };
    assert_eq!(citing("7"), [6, 13, 15]);
    assert_eq!(citing("7.3"), [14]);
    assert_eq!(rating_lines(&index["uncited"]), [21, 22]);
}

#[test]
fn a_report_has_a_column_and_a_reason_for_each_rating() {
    let desk = desk();
    desk.write("t.csv", "id,fines,ll,pi\na,90,35,14\n");
    let page = desk.run("report t.csv --rules rated.toml").exits(0).out;
    assert!(page.contains("<button>Use as &lt;fill&gt;</button>"));
    assert!(page.contains(r#"<td class="tight">general | wet</td>"#));
    assert!(page.contains("holds: the symbol is CL; PI 14 is under 15 (7.3)"));
    assert!(page.contains("frost: needs passing_0.02"));
}
