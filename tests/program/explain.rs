//! Rule format 2 in explanations, reports, checks, paths and new variants.

#![cfg(test)]

mod common;

use common::{Desk, items, text, uscs};
use serde_json::{Value, json};
use uscs::render::{Options, explain};
use uscs::{RuleSet, Sample};

const EVERY_KEY: &str = r#"
format = 2
id = "example"
start = "soil"
sizes = { top = 63, gravel = 2.36 }
inputs.loi = { label = "organic content", unit = "%", min = 0, max = 100 }
inputs.dilatancy.levels = ["none", "slow", "very rapid"]
inputs.has_shells = { label = "shells", flag = true }
define.index = "max(0, round(0.01 * (round(fines) - 15) * (round(pi) - 10)))"
naming.designation = "{prefix}{symbol}{suffix}({group_index})"
words = { clay = "CLAY" }
claims.fine_soils = { cite = "6.1", when = "loi <= 25 && fines >= 36", symbols = ["B"] }

[nodes.soil]
first = true
branches = [
  { when = "loi > 25", no_class = "highly organic soils are outside <this> system" },
  { when = '35 >= round(fines) && dilatancy > "slow"', symbol = "A", name = "sand", outputs = { group_index = "0" } },
  { otherwise = true, symbol = "B", name = "clay", footnotes = ["T"], outputs = { group_index = "index" } },
]

[footnotes.T]
cases = [
  { when = "sand > 30", prefix = "sandy", symbol_prefix = "s" },
  { when = "has_shells", symbol_suffix = "k" },
  { when = "gravel > 0 && gravel <= 15", with = "gravel", list = "trace" },
]
"#;
const CLAY: &str = "--gravel 5 --fines 55.5 --ll 40 --pi 25 --set loi=3 --set has_shells=yes";

fn desk() -> Desk {
    let desk = Desk::new();
    desk.write("example.toml", EVERY_KEY);
    desk
}

#[test]
fn explanations_read_well_under_each_system() {
    let desk = desk();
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
        snapshot!("format2", format!("explain-{name}"), run.out);
    }
}

#[test]
fn an_explanation_as_json_has_the_working() {
    let desk = desk();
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

#[test]
fn a_report_has_the_columns_and_charts_of_its_rules() {
    let desk = desk();
    let rows = "id,gravel,fines,ll,pi,loi,dilatancy\na,5,55,40,25,3,slow\nb,,,,,30,\n";
    desk.write("lab.csv", rows);
    let page = desk.run("report lab.csv --rules example.toml").exits(1).out;
    for part in [
        "<button>Designation<",
        "<button>group index<",
        "<button>organic content (%)<",
        "<b>sB(6)</b>",
        ">slow</td>",
        "no class: line 3: highly organic soils are outside &lt;this&gt;",
        "<h4>Outputs</h4>",
    ] {
        assert!(page.contains(part), "{part}");
    }
    assert!(!page.contains("<button>Cu<") && !page.contains("<this>"));

    desk.write("texture.csv", "id,sand,clay,ll,pi\na,40,22,40,20\n");
    let page = desk
        .run("report texture.csv --rules usda-texture")
        .exits(0)
        .out;
    assert!(page.contains("<button>silt<") && page.contains(">38</td>"));
    assert!(!page.contains("<button>gravel<") && !page.to_lowercase().contains("plasticity"));
}

#[test]
fn check_counts_claims_and_shows_a_broken_one() {
    let desk = desk();
    let run = desk.run("check example.toml").exits(0);
    assert!(run.out.ends_with("; 1 claim proved\n"), "{}", run.out);

    desk.write(
        "example.toml",
        EVERY_KEY.replace("fines >= 36", "fines >= 35"),
    );
    let report = desk.run("check example.toml").exits(1).out;
    snapshot!("format2", "check-claim", report);
    let (_, command) = report.split_once("= try: uscs ").unwrap();
    let command = command.lines().next().unwrap();
    let command = command.replace("very rapid", "very~rapid").replace('"', "");
    assert!(desk.run(&command).exits(0).out.starts_with("A(0), Sand"));

    let results = desk.run("check example.toml --format json").json();
    assert_eq!(results["claims"], 1);
    assert_eq!(results["findings"][0]["claim"], "fine_soils");
}

#[test]
fn paths_show_designations_and_ends_with_no_class() {
    let desk = desk();
    let run = desk.run("paths example.toml").exits(0);
    snapshot!("format2", "paths", run.out + &run.err);
    let paths = desk.run("paths example.toml --format json").json();
    assert_eq!(paths[0]["symbol"], Value::Null);
    assert!(paths[0]["no_class"].is_string());
    assert_eq!(paths[1]["designation"], "A({group_index})");
    let only_a = desk
        .run("paths example.toml --format json --symbol a")
        .json();
    assert_eq!(items(&only_a).len(), 1);
}

#[test]
fn the_paths_of_each_system_run_as_cases() {
    let desk = desk();
    for rules in ["example.toml", "aashto-m145", "d2488", "usda-texture"] {
        desk.run(&format!("paths {rules} --all -o paths.csv"))
            .exits(0);
        let run = desk.run(&format!("test {rules} paths.csv --format json"));
        let results = run.exits(0).json();
        assert_eq!(results["skipped"], 0, "{rules}");
        assert_eq!(results["unreached"], json!([]), "{rules}");
    }
}

#[test]
fn a_new_variant_changes_nothing_even_with_the_parents_lines_switched_on() {
    for parent in ["example.toml", "aashto-m145", "d2488", "usda-texture"] {
        let desk = desk();
        desk.run(&format!("rules new v.toml --extends {parent}"))
            .exits(0);
        let template = desk.read("v.toml");
        assert!(template.contains("format = 2"));
        let mut is_offered = false;
        let mut edited = String::new();
        for line in template.lines() {
            let entry = line.strip_prefix("# ").unwrap_or(line);
            let tables = ["[define]", "[nodes.", "[sizes]", "[[examples]]"];
            is_offered |= tables.iter().any(|table| entry.starts_with(table));
            is_offered &= !line.is_empty();
            edited += if is_offered { entry } else { line };
            edited += "\n";
        }
        desk.write("v.toml", edited).run("check v.toml").exits(0);
        desk.run(&format!("diff {parent} v.toml")).exits(0);
    }
}

/// Whether `value` has the types and keys that `schema` allows.
fn fits(value: &Value, schema: &Value, root: &Value) -> bool {
    if let Some(reference) = schema["$ref"].as_str() {
        return fits(value, root.pointer(&reference[1..]).unwrap(), root);
    }
    if let Some(choices) = schema["anyOf"].as_array().or(schema["allOf"].as_array()) {
        return choices.iter().any(|choice| fits(value, choice, root));
    }
    let allows = |kind: &str| schema["type"].to_string().contains(kind);
    match value {
        Value::Object(table) => table.iter().all(|(key, value)| {
            let listed = schema["properties"].get(key);
            fits(
                value,
                listed.unwrap_or(&schema["additionalProperties"]),
                root,
            )
        }),
        Value::Array(list) => list.iter().all(|it| fits(it, &schema["items"], root)),
        Value::String(_) => allows("string"),
        Value::Number(_) => allows("number") || allows("integer"),
        Value::Bool(_) => allows("boolean"),
        Value::Null => false,
    }
}

#[test]
fn every_built_in_file_fits_the_schema() {
    let schema = uscs("rules schema").exits(0).json();
    let is_valid = |file: &str| fits(&toml::from_str(file).unwrap(), &schema, &schema);
    for id in RuleSet::builtin_ids() {
        assert!(is_valid(&uscs(&format!("rules show {id}")).out), "{id}");
    }
    assert!(is_valid(EVERY_KEY));
    assert!(!is_valid(&EVERY_KEY.replace("symbol_suffix", "suffix")));
}
