//! `test --answers`, and the grouping of failures by the comparison that explains them.

use serde_json::{Value, json};

use crate::common::{Desk, items, text};

const EDITION: &str = include_str!("../../rules/d2487-17.toml");

/// Samples on, beside and far from the boundaries of the edition.
fn samples() -> String {
    let mut table = String::from("id,gravel,sand,fines,ll,pi,cu,cc\n");
    let mut add = |cells: String| table += &format!("S{},{cells}\n", table.lines().count());
    for fractions in ["70,28,2", "70,22,8", "28,70,2", "22,70,8"] {
        for cu in ["3.9", "4", "4.1", "5.9", "6", "6.1", "9"] {
            for cc in ["0.9", "1", "2", "3", "3.1"] {
                add(format!("{fractions},30,15,{cu},{cc}"));
            }
        }
    }
    for fractions in ["70,25,5", "70,18,12", "70,17.9,12.1", "40,40,20", "0,50,50"] {
        for limits in [
            "22,3.9", "22,4", "22,7", "22,7.1", "40,14.6", "40,14.5", "50,30",
        ] {
            add(format!("{fractions},{limits},9,2"));
        }
    }
    table
}

/// The causes that are found when the other program is the edition with these replacements.
fn causes_in_mutant(edits: &[(&str, &str)]) -> Vec<Value> {
    let mut mutant = EDITION.to_owned();
    for (right, wrong) in edits {
        assert!(mutant.contains(right), "{right}");
        mutant = mutant.replacen(right, wrong, 1);
    }
    let desk = Desk::new();
    desk.write("mutant.toml", mutant).write("s.csv", samples());
    desk.run("classify s.csv --rules mutant.toml -o answers.csv")
        .exits(0);
    let run = desk.run("test d2487-17 answers.csv --answers uscs_symbol --format json");
    let results = run.exits(1).json();
    let causes = items(&results["causes"]);
    let mut grouped = Vec::from_iter(causes.iter().flat_map(|it| items(&it["cases"])).map(text));
    let mut failed = Vec::from_iter(items(&results["failures"]).iter().map(|it| text(&it["id"])));
    grouped.sort_unstable();
    failed.sort_unstable();
    assert_eq!(grouped, failed);
    causes.to_vec()
}

#[test]
fn one_mistake_is_one_cause_on_every_path() {
    let check = |edits: &[(&str, &str)], comparison: &str, message: &str| {
        let causes = causes_in_mutant(edits);
        let found = Vec::from_iter(causes.iter().map(|it| [&it["comparison"], &it["message"]]));
        assert_eq!(found, [[comparison, message]]);
    };
    check(
        &[("Cu ≥ 4.0", "Cu > 4.0"), ("Cu < 4.0", "Cu ≤ 4.0")],
        "cu >= 4",
        "Cu of exactly 4 is taken as under 4",
    );
    check(
        &[("Cu ≥ 6.0", "Cu ≥ 4"), ("Cu < 6.0", "Cu < 4")],
        "cu >= 6",
        "Cu of 4 to 5.9 is taken as at least 6",
    );
    // These two are wrong on some paths only, so cases on the others pass.
    check(
        &[("1 ≤ Cc ≤ 3.0", "1 < Cc ≤ 3.0"), ("Cc < 1 or", "Cc ≤ 1 or")],
        "cc >= 1",
        "Cc of exactly 1 is taken as under 1",
    );
    check(
        &[
            ("fines ≤ 12", "fines ≤ 12.5"),
            ("fines > 12", "fines > 12.5"),
        ],
        "fines <= 12",
        "fines of 12.1 is taken as at most 12",
    );
    check(
        &[("PI ≥ a_line", "PI > a_line")],
        "pi >= a_line",
        "PI that is equal to A-line is taken as under it",
    );
    check(
        &[("is = 50", "is = 51")],
        "ll < 50",
        "LL of exactly 50 is taken as under 50",
    );
}

#[test]
fn two_mistakes_with_the_same_effect_are_told_apart() {
    let causes = causes_in_mutant(&[
        ("Cu ≥ 4.0 and 1 ≤ Cc ≤ 3.0", "Cu ≥ 4.5 and 1 ≤ Cc < 3.0"),
        (
            "Cu < 4.0 or Cc < 1 or Cc > 3.0",
            "Cu < 4.5 or Cc < 1 or Cc ≥ 3.0",
        ),
    ]);
    let mut found = Vec::from_iter(causes.iter().map(|it| text(&it["comparison"])));
    found.sort_unstable();
    assert_eq!(found, ["cc <= 3", "cu >= 4"]);
    assert!(items(&causes[0]["cases"]).len() >= items(&causes[1]["cases"]).len());
    assert_eq!(causes[0]["cite"], "12.3.1, 12.3.2");
}

#[test]
fn answers_are_read_as_labels_and_no_other_column_is_checked() {
    let desk = Desk::new();
    let table = "id,fines,ll,pi,expect_symbol,Theirs,none\n\
        A,90,22,5,PT,ml-cl,\nB,90,40,20,PT,Lean clay (CL),\nC,90,40,20,PT,,\n\
        D,90,40,20,PT,#VALUE!,\nE,90,50,30,PT,CL,\nF,90,x,30,PT,CL,\n";
    desk.write("t.csv", table);
    let results = desk
        .run("test d2487-17 t.csv --answers theirs --format json")
        .exits(1)
        .json();
    assert_eq!([&results["passed"], &results["skipped"]], [2, 1]);
    let causes = items(&results["causes"]).iter();
    let found = Value::from_iter(causes.map(|it| json!([it["comparison"], it["cases"]])));
    assert_eq!(found, json!([["ll < 50", ["E"]], [null, ["D", "F"]]]));
    desk.run("test d2487-17 t.csv --answers absent")
        .refuses("`--answers`");
    desk.run("test d2487-17 t.csv --answers none")
        .refuses("`none` is empty");
    desk.run("test d2487-17 --answers theirs").exits(2);
}

#[test]
fn expected_names_and_ratings_have_causes_too() {
    let desk = Desk::new();
    let rules = r#"format = 3
        id = "rated"
        extends = "d2487-17"
        [ratings.fill]
        cite = "7.2"
        branches = [{ when = "20 >= pi", value = "select" }, { otherwise = true, value = "general" }]"#;
    let table = "id,gravel,sand,fines,ll,pi,expect_name,expect_fill\n\
        A,65,15,20,40,18,Clayey gravel,\nB,0,10,90,40,20,,general\n";
    desk.write("rated.toml", rules).write("t.csv", table);
    let out = desk.run("test rated.toml t.csv").exits(1).out;
    for cause in [
        "1 case: sand of exactly 15 is taken as under 15 (Table 1, footnote E)\n    A\n",
        "1 case: PI of exactly 20 is taken as over 20 (7.2)\n    B\n",
    ] {
        assert!(out.contains(cause), "{out}");
    }
}
