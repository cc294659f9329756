//! The workbench's library function, as the page calls it.

mod edits;
mod samples;
mod verdicts;

use base64::prelude::{BASE64_STANDARD, Engine};
use serde_json::{Value, json};
use uscs::Budget;

const VARIANT: &str = "# Ours.\nformat = 3\nid = \"v\"\nextends = \"d2487-17\"\n";

fn answer(op: &str, mut request: Value) -> Value {
    request["op"] = op.into();
    let reply = uscs::workbench::reply(&request.to_string(), &Budget::default());
    serde_json::from_str(&reply).unwrap()
}

fn ask(op: &str, request: Value) -> Value {
    let answer = answer(op, request);
    assert!(answer["error"].is_null(), "{answer}");
    answer["ok"].clone()
}

fn source(text: &str) -> Value {
    json!({ "name": "v.toml", "text": text, "parents": [] })
}

fn draft(text: &str) -> Value {
    json!({ "rules": source(text), "original": text, "base": null })
}

fn verdict(text: &str) -> Value {
    ask("verdict", json!({ "draft": draft(text) }))
}

fn edit(text: &str, edit: Value) -> String {
    let reply = ask("edit", json!({ "rules": source(text), "edit": edit }));
    reply["text"].as_str().unwrap().to_owned()
}

fn set_when(text: &str, node: &str, row: usize, when: &str) -> String {
    let change = json!({ "do": "set", "section": "nodes", "name": node, "row": row, "key": "when", "value": when });
    edit(text, change)
}

fn builtin(id: &str) -> String {
    let file = ask("start", json!({ "builtin": id, "variant_id": null }));
    file["text"].as_str().unwrap().to_owned()
}

fn upload(name: &str, bytes: impl AsRef<[u8]>) -> Value {
    json!({ "name": name, "base64": BASE64_STANDARD.encode(bytes) })
}

fn each(list: &Value, key: &str) -> Value {
    let items = list.as_array().unwrap().iter();
    items.map(|item| item[key].clone()).collect()
}

#[test]
fn a_new_variant_of_every_built_in_set_changes_nothing() {
    let catalogue = ask("catalogue", json!({}));
    for id in each(&catalogue["builtins"], "id").as_array().unwrap() {
        let file = ask(
            "start",
            json!({ "builtin": id, "variant_id": "my \"own\"/rules" }),
        );
        assert_eq!(file["name"], "my--own--rules.toml");
        let parent = uscs::RuleSet::load(id.as_str().unwrap()).unwrap();
        let template = uscs::jobs::variant_template("my \"own\"/rules", parent.id(), &parent);
        assert_eq!(file["text"], template);
        assert_eq!(verdict(&template)["comparison"]["state"], "same", "{id}");
    }
}

#[test]
fn a_bad_request_is_refused_in_words() {
    for request in ["", "{", "[]", r#"{"op": "nothing"}"#, r#"{"op": "form"}"#] {
        let reply = uscs::workbench::reply(request, &Budget::default());
        assert!(reply.starts_with(r#"{"error":"the page sent"#), "{reply}");
    }
    let path = answer(
        "start",
        json!({ "builtin": "Cargo.toml", "variant_id": null }),
    );
    assert!(path["error"].is_string());
}

#[test]
fn a_file_from_windows_is_decoded() {
    let units = "\u{feff}id = 'é'\r\n".encode_utf16();
    let bytes: Vec<u8> = units.flat_map(u16::to_le_bytes).collect();
    let file = ask("decode", json!({ "file": upload("a.toml", bytes) }));
    assert_eq!(file["text"], "id = 'é'\n");
}
