//! Trying a sample, and classifying a laboratory file.

use base64::prelude::{BASE64_STANDARD, Engine};
use serde_json::{Value, json};

use super::{VARIANT, answer, ask, builtin, draft, each, edit, source, upload, verdict};

const MOVED: &str = "format = 2\nid = 'v'\nextends = 'd2487-17'\ndefine.high_ll = 45";

fn data(table: &str, settings: Value) -> Value {
    json!({ "file": upload("site.csv", table), "settings": settings })
}

#[test]
fn the_form_has_the_tests_that_the_rules_use() {
    let usual = |id| {
        let mut inputs = verdict(&builtin(id))["inputs"].take();
        inputs
            .as_array_mut()
            .unwrap()
            .retain(|it| it["is_extra"] == false);
        each(&inputs, "column")
    };
    assert_eq!(
        usual("d2487-17"),
        json!(["gravel", "sand", "fines", "ll", "pl", "pi", "cu", "cc"])
    );
    assert_eq!(
        usual("usda-texture"),
        json!(["sand", "fines", "silt", "clay"])
    );
    assert!(
        usual("d2488")
            .as_array()
            .unwrap()
            .contains(&json!("dilatancy"))
    );
}

#[test]
fn a_sample_is_explained_with_why_not_another_symbol() {
    let sample = json!({ "fines": "90", "ll": "48", "pl": "20", "cu": "" });
    let trial = ask(
        "try",
        json!({ "rules": source(VARIANT), "sample": sample, "why_not": "CH" }),
    );
    assert_eq!(trial["headline"], "CL, Lean clay");
    assert!(trial["why_not"].to_string().contains("LL"), "{trial}");
}

#[test]
fn a_sample_is_kept_as_an_example_only_if_its_result_is_complete() {
    let keep = |sample| json!({ "do": "keep_example", "sample": sample });
    let text = edit(
        VARIANT,
        keep(json!({ "fines": "90", "pl": "NP", "cobbles": "yes", "ll": "" })),
    );
    assert_eq!(
        text.strip_prefix(VARIANT).unwrap(),
        "\n[[examples]]\nsample = { fines = 90, pl = \"NP\", cobbles = \"yes\" }\nsymbol = \"ML\"\nname = \"Silt with cobbles\"\n"
    );
    assert_eq!(verdict(&text)["state"], "proved");
    let reply = answer(
        "edit",
        json!({ "rules": source(VARIANT), "edit": keep(json!({ "fines": "90" })) }),
    );
    assert!(reply["error"].as_str().unwrap().contains("full result"));
}

#[test]
fn the_samples_that_would_change_come_first_and_none_is_lost() {
    let table = "id,fines,ll,pl\ne,,,\na,90,30,15\nb,90,48,20\nc,90,x,\nd,90,,\n";
    let results = ask(
        "results",
        json!({ "draft": draft(MOVED), "data": data(table, json!({})) }),
    );
    let rows = &results["rows"];
    assert_eq!(each(rows, "id"), json!(["b", "c", "a", "d", "e"]));
    assert_eq!(rows[4]["result"], "no tests");
    assert_eq!(
        each(rows, "status"),
        json!(["ok", "error", "ok", "incomplete", "incomplete"])
    );
    assert_eq!(
        [&rows[0]["before"], &rows[0]["result"]],
        ["CL, Lean clay", "CH, Fat clay"]
    );
    assert_eq!(
        rows[0]["sample"],
        json!({ "fines": "90", "ll": "48", "pl": "20" })
    );
    assert_eq!(
        results["changed"],
        "1 of 5 samples would change; 1 could not be compared"
    );
}

#[test]
fn a_row_with_sieves_can_be_tried_and_kept() {
    let table = "id,No. 4,No. 200,ll,pl\na,100,70,30,15\n";
    let results = ask(
        "results",
        json!({ "draft": draft(VARIANT), "data": data(table, json!({})) }),
    );
    let sample = &results["rows"][0]["sample"];
    assert_eq!(sample["passing_0.075"], "70");
    let text = edit(VARIANT, json!({ "do": "keep_example", "sample": sample }));
    assert!(text.contains("Sandy lean clay"), "{text}");
    assert_eq!(verdict(&text)["state"], "proved");
}

#[test]
fn a_question_about_the_file_is_asked_and_answered() {
    let table = "id,fines,ll,pl\na,0.9,0.48,0.2\nb,0.8,0.4,0.2\nc,0.7,0.3,0.2\n";
    let results = |settings| {
        ask(
            "results",
            json!({ "draft": draft(VARIANT), "data": data(table, settings) }),
        )
    };
    let asked = results(json!({}));
    assert!(
        asked["question"]
            .as_str()
            .unwrap()
            .contains("under \"Scale\""),
        "{asked}"
    );
    let mut settings = asked["settings"].as_array().unwrap().iter();
    assert_eq!(
        settings.find(|it| it["is_asked"] == true).unwrap()["name"],
        "scale"
    );
    assert_eq!(
        results(json!({ "scale": ["fraction"] }))["rows"][0]["result"],
        "CL, Lean clay"
    );
    assert!(
        results(json!({ "map": ["lll=x"] }))["question"]
            .as_str()
            .unwrap()
            .contains("unknown input")
    );
}

#[test]
fn reading_settings_are_suggested_saved_and_loaded() {
    let table = "fines,Lab LL rerun,pl\n90,40,20\n";
    let request = |settings| json!({ "draft": draft(VARIANT), "what": "columns", "data": data(table, settings) });
    let results = ask("results", request(json!({})));
    assert_eq!(results["columns"][1]["likely"], "ll");
    let settings = json!({ "map": results["settings"][0]["suggested"], "decimal": ["point"] });
    let results = ask("results", request(settings.clone()));
    assert_eq!(results["rows"][0]["result"], "CL, Lean clay");

    let file = ask("export", request(settings.clone()));
    let loaded = ask(
        "saved_settings",
        json!({ "rules": draft(VARIANT)["rules"], "file": file }),
    );
    let mut with_layout = settings;
    with_layout["layout"] = json!(["row-per-sample"]);
    assert_eq!(loaded, with_layout);
}

#[test]
fn each_export_is_what_the_command_writes() {
    let data = data("id,fines,ll,pl\nb,90,48,20\n", json!({}));
    for (what, name, content) in [
        ("comparison", "v-changes.html", "Fat clay"),
        ("table", "v-table.html", "ell-graded gravel"),
        ("results", "site-results.csv", "b,90,48,20,CH,Fat clay"),
    ] {
        let file = ask(
            "export",
            json!({ "draft": draft(MOVED), "what": what, "data": data }),
        );
        assert_eq!(file["name"], name);
        let bytes = BASE64_STANDARD
            .decode(file["base64"].as_str().unwrap())
            .unwrap();
        assert!(
            String::from_utf8(bytes).unwrap().contains(content),
            "{what}"
        );
    }
}

#[test]
fn files_are_stacked_when_the_setting_says_so() {
    let table = "id,fines,LL,PL\nS1,90,40,20\n";
    let mut data = data(table, json!({ "stack": ["true"], "join": ["false"] }));
    data["joined"] = json!([upload("other.csv", table)]);
    let results = ask("results", json!({ "draft": draft(VARIANT), "data": data }));
    let rows = results["rows"].as_array().unwrap();
    let locations = Vec::from_iter(rows.iter().map(|row| row["location"].clone()));
    assert_eq!(locations, ["site.csv", "other.csv"]);
}

#[test]
fn ratings_are_shown_for_a_sample_and_a_file_and_kept_in_an_example() {
    let rated = "format = 3\nid = 'v'\nextends = 'ibc-1806'\n";
    let sample = json!({ "fines": "90", "ll": "48", "pl": "20" });
    let trial = ask("try", json!({ "rules": source(rated), "sample": sample }));
    let steps = &trial["explanation"]["rating_steps"];
    assert_eq!(each(steps, "value"), json!(["1500", "100"]));

    let table = data("id,fines,ll,pl\na,90,48,20\n", json!({}));
    let results = ask("results", json!({ "draft": draft(rated), "data": table }));
    assert_eq!(results["ratings"], each(steps, "label"));
    assert_eq!(results["rows"][0]["result"], "CL, Lean clay");
    assert_eq!(results["rows"][0]["ratings"], json!(["1500", "100"]));

    let text = edit(rated, json!({ "do": "keep_example", "sample": sample }));
    let expected = r#"ratings = { bearing = "1500", lateral_bearing = "100" }"#;
    assert!(text.contains(expected), "{text}");
}

#[test]
fn a_default_that_is_assumed_for_a_file_is_named() {
    let rules = format!(
        "{VARIANT}inputs.mica = {{ min = 0, max = 100, default = 0 }}
         footnotes.X = {{ symbols = 'all', cases = [{{ when = 'mica > 15', prefix = 'micaceous' }}] }}"
    );
    let data = data("fines,ll,pl\n90,40,20\n", json!({}));
    let results = ask("results", json!({ "draft": draft(&rules), "data": data }));
    let notes = results["notes"].to_string();
    assert!(notes.contains("assumed: mica is 0"), "{notes}");
}
