//! `test`, which runs the examples of a rule file, or a table of cases.

use crate::common::rule_files::{DECLARED, run_under};
use crate::common::{Desk, items, text};

#[test]
fn test_checks_expected_designations() {
    let data = "LOI,dilatancy,ll,expect_designation\n3,none,40,C/10\n3,none,44,C/10\n";
    let results = run_under(DECLARED, data, "test rules.toml data --format json")
        .exits(1)
        .json();
    assert_eq!(results["passed"], 1);
    assert_eq!(results["failures"][0]["got"], "C, Clay, C/11");
}

#[test]
fn test_checks_the_designation_of_an_example() {
    let with_example = |designation: &str| {
        let rules = format!(
            "{DECLARED}\n[[examples]]\nsymbol = 'C'\ndesignation = '{designation}'\n\
             sample = {{ organic_content = 3, dilatancy = 'none', ll = 40 }}\n"
        );
        run_under(&rules, "", "test rules.toml")
    };
    with_example("C/10").exits(0);
    assert!(with_example("C/11").exits(1).out.contains("C/10"));
}

#[test]
fn test_names_failures_and_what_is_not_reached() {
    let desk = Desk::new();
    desk.write(
        "cases.csv",
        "id,fines,ll,pi,symbol,name\na,90,60,40,CH,Fat clay\nb,90,60,10,CH,\nc,90,60,,CH,\nd,90,,,,\n",
    );
    let results = desk
        .run("test d2487-17 cases.csv --format json")
        .exits(1)
        .json();
    assert_eq!(results["passed"], 1);
    assert_eq!(results["skipped"], 1);
    let got: Vec<&str> = items(&results["failures"])
        .iter()
        .map(|failure| text(&failure["got"]))
        .collect();
    assert_eq!(got, ["MH, Elastic silt", "CH or MH (needs pi)"]);
    assert_eq!(items(&results["unreached"]).len(), 53 - 6 + 11);
    desk.run("paths clay-fraction --all -o paths.csv").exits(0);
    assert!(
        desk.run("test clay-fraction paths.csv")
            .exits(0)
            .out
            .contains("46 of 46 branches and 11 of 11")
    );
    desk.variant("bare.toml", "")
        .run("test bare.toml")
        .refuses("nothing to test");
}

#[test]
fn the_example_variant_is_sound_and_passes_its_examples() {
    let desk = Desk::new();
    desk.write("v.toml", include_str!("../../examples/southern.toml"));
    desk.run("check v.toml").exits(0);
    assert!(desk.run("test v.toml").exits(0).out.contains("7 passed"));
}
