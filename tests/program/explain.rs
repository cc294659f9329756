//! `explain`, under each system.

use serde_json::json;
use uscs::render::{Options, explain};
use uscs::{RuleSet, Sample};

use crate::common::rule_files::desk_with_every_key;
use crate::common::{text, uscs};

const CLAY: &str = "--gravel 5 --fines 55.5 --ll 40 --pi 25 --set loi=3 --set has_shells=yes";

#[test]
fn explanations_read_well_under_each_system() {
    let desk = desk_with_every_key();
    let curve = "--passing 19=100 --passing 2=80 --passing 0.05=40 --passing 0.002=20";
    let by_hand = "--gravel 5 --fines 63 --set dry_strength=high --set dilatancy=none";
    for (name, rules, sample) in [
        ("aashto", "aashto-m145", "--fines 55.4 --ll 40 --pi 25"),
        (
            "aashto-incomplete",
            "aashto-m145",
            "--fines 8 --ll 20 --pi 3",
        ),
        ("usda-typed", "usda-texture", "--sand 40 --clay 20"),
        ("usda-curve", "usda-texture", curve),
        (
            "d2488",
            "d2488",
            &format!("{by_hand} --set toughness=medium"),
        ),
        (
            "d2488-no-class",
            "d2488",
            &format!("{by_hand} --set toughness=low"),
        ),
        (
            "abbreviated",
            "d2487-17-abbreviated",
            "--gravel 15 --fines 60 --ll 40 --pi 20",
        ),
        (
            "spanish",
            "d2487-17-es",
            "--gravel 15 --fines 60 --ll 40 --pi 20",
        ),
        ("every-key", "example.toml", CLAY),
    ] {
        let run = desk.run(&format!("explain --rules {rules} {sample}"));
        let run = run.exits(i32::from(name.ends_with("no-class")));
        snapshot!("explanations", name, run.out);
    }
}

#[test]
fn an_explanation_as_json_has_the_working() {
    let desk = desk_with_every_key();
    let command = "explain --rules example.toml --format json";
    let clay = desk.run(&format!("{command} {CLAY}")).exits(0).json();
    assert_eq!(clay["designation"], "sBk(6)");
    assert_eq!(clay["formulas"][0]["parts"][0]["result"], "6");
    assert_eq!(clay["words"], json!([{"from": "clay", "to": "CLAY"}]));
    assert_eq!(clay["footnotes"][1]["symbol_suffix"], "k");
    assert_eq!(clay["footnotes"][2]["list"], "trace");
    assert_eq!(clay["steps"][0]["taken"]["row"], 3);

    let organic = desk.run(&format!("{command} --set loi=30")).exits(1).json();
    assert!(text(&organic["no_class"]).starts_with("highly organic"));
    assert_eq!(organic["steps"][0]["others"][0]["tried"], false);
}

#[test]
fn a_value_just_under_a_half_is_not_shown_as_that_half() {
    let run = uscs("explain --rules aashto-m145 --fines 35.49999 --ll 30 --pi 15").exits(0);
    assert!(
        run.out
            .contains("fines 35.49999 rounds to 35, which equals 35"),
        "{}",
        run.out
    );
}

#[test]
fn a_sample_is_explained_at_the_sizes_of_the_rules() {
    let rules = RuleSet::load("usda-texture").unwrap();
    let explained = |sample: Sample| explain(&rules, &sample, &Options::default()).unwrap();
    let curve = Sample::builder()
        .set("passing_19", "100")
        .set("passing_2", "80")
        .set("passing_0.05", "40")
        .set("passing_0.002", "20");
    let text = explained(curve.build().unwrap()).text;
    assert!(
        text.starts_with("SCL") && text.contains("over 2 mm"),
        "{text}"
    );

    let gravelly = explained(Sample::builder().gravel(20.0).fines(40.0).build().unwrap());
    assert!(gravelly.is_error && !gravelly.text.contains("Decision path"));
}
