//! Edits made in the form keep the rest of the file as it is.

use serde_json::{Value, json};

use super::{VARIANT, answer, ask, builtin, each, edit, set_when, source, verdict};

fn entries(text: &str) -> Vec<Value> {
    let form = ask("form", json!({ "rules": source(text) }));
    form["entries"].as_array().unwrap().clone()
}

fn entry(text: &str, section: &str, name: &str) -> Value {
    let mut all = entries(text).into_iter();
    all.find(|it| it["section"] == section && it["name"] == name)
        .unwrap()
}

fn set(section: &str, name: &str, key: &str, value: &str) -> Value {
    json!({ "do": "set", "section": section, "name": name, "row": null, "key": key, "value": value })
}

fn act(action: &str, section: &str, name: &str, mut more: Value) -> Value {
    more["do"] = action.into();
    more["section"] = section.into();
    more["name"] = name.into();
    more
}

#[test]
fn one_cell_changes_one_line() {
    let edition = builtin("d2487-17");
    assert_eq!(
        set_when(&edition, "mineral", 0, "fines < 35"),
        edition.replace("\"fines < 50\", goto", "\"fines < 35\", goto")
    );
    assert_eq!(
        edit(&edition, set("define", "high_ll", "", "45")),
        edition.replace("is = 50", "is = 45")
    );
}

#[test]
fn setting_a_cell_to_what_the_form_shows_changes_no_value() {
    for id in [
        "aashto-m145",
        "d2488",
        "usda-texture",
        "d2487-17-abbreviated",
    ] {
        let text = builtin(id);
        let own = entries(&text).into_iter();
        let own = own.filter(|it| it["origin"] == "own" || it["origin"] == "override");
        let mut edited = text.clone();
        for (number, entry) in own.enumerate() {
            let head = [(Value::Null, &entry["values"])];
            let rows = (0..).zip(entry["rows"].as_array().unwrap());
            let rows = rows.map(|(index, row)| (json!(index), row));
            // Every fifth keeps the test quick.
            for (row, values) in head.into_iter().chain(rows).skip(number % 2).step_by(5) {
                for (key, value) in values.as_object().unwrap() {
                    let change = json!({ "do": "set", "section": entry["section"], "name": entry["name"], "row": row, "key": key, "value": value });
                    edited = edit(&edited, change);
                }
            }
        }
        assert_eq!(entries(&edited), entries(&text), "{id}");
        assert_eq!(verdict(&edited)["state"], "proved", "{id}");
    }
}

#[test]
fn an_override_is_the_smallest_and_goes_when_it_changes_nothing() {
    let moved = edit(VARIANT, set("define", "high_ll", "", "45"));
    assert_eq!(moved, format!("{VARIANT}\n[define]\nhigh_ll = 45\n"));
    assert_eq!(entry(&moved, "define", "high_ll")["origin"], "override");
    assert_eq!(edit(&moved, set("define", "high_ll", "", "50")), VARIANT);

    let split = set_when(VARIANT, "mineral", 0, "fines < 35");
    assert_eq!(
        split.strip_prefix(VARIANT).unwrap(),
        "\n[nodes.mineral]\nask = \"Does half or more pass the No. 200 sieve?\"\ncite = \"10.1, 10.2\"\nbranches = [\n  \
         { when = \"fines < 35\", goto = \"coarse\", cite = \"10.2\" },\n  \
         { when = \"fines ≥ 50\", goto = \"fine\", cite = \"10.1\" },\n]\n"
    );
    assert_eq!(set_when(&split, "mineral", 0, "fines < 50"), VARIANT);
    assert_eq!(
        edit(&split, act("remove", "nodes", "mineral", json!({}))),
        VARIANT
    );
}

#[test]
fn comments_at_the_end_of_a_file_stay_in_their_section() {
    let text = format!("{VARIANT}\n# Numbers.\n[define]\n# high_ll = 50\n");
    let edited = set_when(&text, "mineral", 0, "fines < 35");
    assert!(edited.starts_with(&text), "{edited}");
    let moved = edit(&edited, set("define", "high_ll", "", "45"));
    let moved_back = edit(&moved, act("remove", "define", "high_ll", json!({})));
    assert_eq!(
        edit(&moved_back, act("remove", "nodes", "mineral", json!({}))),
        text
    );
}

#[test]
fn a_row_takes_its_comments_with_it() {
    let node = |rows: &str| format!("{VARIANT}[nodes.n]\nbranches = [ # head\n{rows}]\n");
    let a = "  # above a\n  { when = 'a' }, # beside a\n";
    let b = "  { otherwise = true }, # beside b\n";
    let text = node(&[a, b].concat());
    let change = |action, more| edit(&text, act(action, "nodes", "n", more));
    assert_eq!(
        change("move_row", json!({ "row": 0, "to": 1 })),
        node(&[b, a].concat())
    );
    assert_eq!(change("remove_row", json!({ "row": 0 })), node(b));
    assert_eq!(
        change("add_row", json!({})),
        node(&[a, "  { when = \"\" },\n", b].concat())
    );
}

#[test]
fn every_way_of_writing_a_node_can_be_edited() {
    let rows = "[{ when = 'fines < 50', goto = 'coarse' }, { otherwise = true, goto = 'fine' }]";
    for node in [
        format!("nodes.mineral.branches = {rows}"),
        format!("nodes = {{ mineral = {{ branches = {rows} }} }}"),
        format!("[nodes]\nmineral = {{ branches = {rows} }}"),
        "[[nodes.mineral.branches]]\nwhen = 'fines < 50'\ngoto = 'coarse'\n\
         [[nodes.mineral.branches]]\notherwise = true\ngoto = 'fine'\n[define]\nhigh_ll = 49"
            .to_owned(),
    ] {
        let mut text = set_when(&format!("{VARIANT}{node}\n"), "mineral", 0, "fines < 40");
        text = set_when(&text, "mineral", 1, "fines >= 40");
        text = set_when(&text, "coarse", 1, "otherwise");
        text = edit(&text, act("add_row", "nodes", "mineral", json!({})));
        text = edit(
            &text,
            act("move_row", "nodes", "mineral", json!({ "row": 2, "to": 0 })),
        );
        text = edit(
            &text,
            act("remove_row", "nodes", "mineral", json!({ "row": 0 })),
        );
        let rows = &entry(&text, "nodes", "mineral")["rows"];
        assert_eq!(
            each(rows, "when"),
            json!(["fines < 40", "fines >= 40"]),
            "{text}"
        );
        assert_eq!(verdict(&text)["state"], "proved", "{text}");
    }
}

#[test]
fn a_key_of_format_2_raises_the_format_and_text_stays_text() {
    let words = "a \"fat\" one\\ = 1 # <b>";
    let text = edit(
        &VARIANT.replace("= 3", "= 1"),
        set("words", "fat clay", "", words),
    );
    assert!(text.contains("format = 2"));
    assert_eq!(entry(&text, "words", "fat clay")["values"][""], words);
    assert_eq!(entry(&text, "words", "lean clay")["origin"], "default");
}

#[test]
fn the_form_stays_while_the_rules_do_not_load() {
    let broken = set_when(VARIANT, "mineral", 0, "fines <");
    assert_eq!(
        entry(&broken, "nodes", "mineral")["rows"][0]["when"],
        "fines <"
    );
    assert!(ask("form", json!({ "rules": source("id = ") }))["entries"].is_null());
}

#[test]
fn an_edit_that_cannot_be_made_is_refused() {
    for (text, change, reason) in [
        ("id = ", set("define", "a", "", "1"), "not valid TOML"),
        ("define = 3", set("define", "a", "", "1"), "is not there"),
        (VARIANT, set("nodes", "nowhere", "ask", "?"), "is not there"),
        (
            VARIANT,
            act("remove_row", "nodes", "soil", json!({ "row": 9 })),
            "is not there",
        ),
        (
            VARIANT,
            act("add", "nodes", "soil", json!({ "value": "" })),
            "already",
        ),
        (
            VARIANT,
            act("add", "nodes", " ", json!({ "value": "" })),
            "a name",
        ),
    ] {
        let reply = answer("edit", json!({ "rules": source(text), "edit": change }));
        assert!(reply["error"].as_str().unwrap().contains(reason), "{reply}");
    }
}

#[test]
fn a_definition_that_is_a_table_keeps_its_other_keys() {
    let head = VARIANT.to_owned();
    for table in [
        "define.high_ll = { is = 45, cite = \"4.2\" }\n",
        "[define.high_ll]\nis = 45 # Ours\nwhy = \"Clays swell.\"\n",
    ] {
        let text = head.clone() + table;
        assert_eq!(entry(&text, "define", "high_ll")["values"][""], "45");
        for value in ["40", "50"] {
            assert_eq!(
                edit(&text, set("define", "high_ll", "", value)),
                text.replace("45", value)
            );
        }
    }
}

#[test]
fn an_override_of_a_definition_does_not_copy_its_citation() {
    let parent =
        "format = 3\nid = 'p'\nextends = 'd2487-17'\ndefine.high_ll = { is = 45, cite = '4.2' }\n";
    let text = VARIANT.replace("d2487-17", "p.toml");
    let edited = |value: &str| {
        let parents = json!([{ "name": "p.toml", "text": parent }]);
        let rules = json!({ "name": "v.toml", "text": text, "parents": parents });
        let change = set("define", "high_ll", "", value);
        ask("edit", json!({ "rules": rules, "edit": change }))["text"].clone()
    };
    assert_eq!(edited("40"), text.clone() + "\n[define]\nhigh_ll = 40\n");
    assert_eq!(edited("45"), text);
}

#[test]
fn a_condition_in_the_spelling_of_print_raises_an_older_files_format() {
    let own_name = "format = 2\nid = 'v'\nextends = 'd2487-17'\ndefine.LL = 45\n";
    for (value, format) in [
        ("ll > LL", 2),
        ("PI > 4", 3),
        ("4 < pi < 7", 3),
        ("not peat", 3),
    ] {
        let text = edit(own_name, set("define", "clayey", "", value));
        assert!(text.starts_with(&format!("format = {format}")), "{text}");
    }
}

#[test]
fn an_inherited_entry_is_not_copied_where_its_words_mean_something_else() {
    let text = "format = 2\nid = 'v'\nextends = 'd2487-17'\ndefine.LL = 40\n";
    let change = set("nodes", "inorganic", "ask", "Is it high?");
    let reply = answer("edit", json!({ "rules": source(text), "edit": change }));
    assert!(
        reply.to_string().contains("`LL` is a test result"),
        "{reply}"
    );
    let edited = edit(text, set("nodes", "coarse", "ask", "Is it gravel?"));
    assert!(edited.contains("Is it gravel?"), "{edited}");
}
