//! The verdict and the pictures after an edit.

use serde_json::{Value, json};
use uscs::Budget;

use super::{VARIANT, ask, builtin, draft, each, set_when, source, verdict};

/// The text at a place, counted as a browser counts.
fn text_at(text: &str, place: &Value) -> String {
    let units: Vec<u16> = text.encode_utf16().collect();
    let [start, end] = ["start", "end"].map(|key| place[key].as_u64().unwrap() as usize);
    String::from_utf16(&units[start..end]).unwrap()
}

#[test]
fn half_an_edit_is_a_gap_and_the_whole_is_one_change() {
    let half = set_when(VARIANT, "mineral", 0, "fines < 35");
    let gap = &verdict(&half)["faults"][0];
    assert_eq!([&gap["kind"], &gap["region"]], ["gap", "35 ≤ fines < 50"]);
    assert_eq!(gap["place"]["address"]["name"], "mineral");
    let trial = ask(
        "try",
        json!({ "rules": source(&half), "sample": gap["sample"], "why_not": null }),
    );
    assert_eq!(trial["explanation"]["status"], "error");

    let whole = set_when(&half, "mineral", 1, "fines >= 35");
    let verdict = verdict(&whole);
    assert_eq!(verdict["state"], "proved");
    assert_eq!(verdict["comparison"]["base"], "its parent, d2487-17");
    let changes = &verdict["comparison"]["findings"];
    assert_eq!(
        each(changes, "affects"),
        json!(["Affects soils with 35 ≤ fines < 50:"])
    );
    assert!(text_at(&whole, &changes[0]["place"]).starts_with("{ when = \"fines < 35\""));
    assert_eq!(changes[0]["place"]["address"]["row"], 0);

    let pictures = ask(
        "pictures",
        json!({ "draft": draft(&whole), "sample": changes[0]["sample"] }),
    );
    assert!(
        pictures["flowchart"]
            .as_str()
            .unwrap()
            .contains("path of the sample")
    );
    assert!(pictures["chart"].as_str().unwrap().contains("the sample"));
}

#[test]
fn a_mistake_is_marked_at_its_place_in_both_views() {
    let text = set_when(&format!("# 土 🪨\n{VARIANT}"), "mineral", 1, "finse >= 50");
    let verdict = verdict(&text);
    assert_eq!(verdict["state"], "not_loaded");
    let place = &verdict["faults"][0]["place"];
    assert_eq!(text_at(&text, place), "finse");
    assert_eq!(
        place["address"],
        json!({ "section": "nodes", "name": "mineral", "row": 1, "key": "when" })
    );
}

#[test]
fn a_copy_is_compared_with_itself_at_the_start_and_keeps_its_claims() {
    let original = builtin("d2487-17");
    let text = original.replace("is = 50", "is = 45");
    let draft = json!({ "rules": source(&text), "original": original, "base": null });
    let verdict = ask("verdict", json!({ "draft": draft }));
    assert_eq!(verdict["faults"][0]["kind"], "claim");
    assert_eq!(
        verdict["comparison"]["findings"][0]["place"]["address"]["name"],
        "high_ll"
    );
}

#[test]
fn a_parent_is_asked_for_and_never_read_from_disk() {
    let text = VARIANT.replace("d2487-17", "rules/d2487-17.toml");
    assert_eq!(verdict(&text)["missing_parent"], "rules/d2487-17.toml");
    let mut draft = draft(&text);
    draft["rules"]["parents"] = json!([{ "name": "d2487-17.toml", "text": builtin("d2487-17") }]);
    assert_eq!(
        ask("verdict", json!({ "draft": draft }))["comparison"]["state"],
        "same"
    );
}

#[test]
fn what_did_not_finish_is_not_proved() {
    let request = json!({ "op": "verdict", "draft": draft(VARIANT) }).to_string();
    for budget in [Budget::new(100), Budget::default().cancelled_when(|| true)] {
        let reply: Value =
            serde_json::from_str(&uscs::workbench::reply(&request, &budget)).unwrap();
        assert_eq!(reply["ok"]["state"], "not_proved");
        assert_eq!(reply["ok"]["comparison"]["state"], "not_proved");
    }
    let other_top = verdict(&format!("{VARIANT}sizes.top = 63"));
    assert_eq!(other_top["comparison"]["state"], "not_proved");
}

#[test]
fn each_system_gets_the_chart_that_suits_it() {
    let pictures = |id| {
        ask(
            "pictures",
            json!({ "draft": draft(&builtin(id)), "sample": null }),
        )
    };
    assert!(
        pictures("usda-texture")["chart"]
            .as_str()
            .unwrap()
            .contains("Silt")
    );
    assert!(pictures("d2488")["chart_note"].is_string());
}
