//! `rules new`.

use crate::common::rule_files::desk_with_every_key;
use crate::common::{Desk, uscs};

#[test]
fn a_new_variant_changes_nothing_even_with_the_parents_lines_switched_on() {
    for parent in ["example.toml", "aashto-m145", "d2488", "usda-texture"] {
        let desk = desk_with_every_key();
        desk.run(&format!("rules new v.toml --extends {parent}"))
            .exits(0);
        let template = desk.read("v.toml");
        assert!(template.contains("format = 3"));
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

#[test]
fn a_new_variant_can_be_uncommented() {
    let file = uscs("rules new county").exits(0).out;
    let start = file.find("[define]").unwrap();
    let end = file.find("# To add words to names").unwrap();
    let body = file[start..end]
        .lines()
        .filter(|line| !line.starts_with("# To"))
        .map(|line| line.trim_start_matches("# "));
    let desk = Desk::new();
    desk.write(
        "v.toml",
        format!("{}{}", &file[..start], body.collect::<Vec<_>>().join("\n")),
    );
    desk.run("diff d2487-17 v.toml").exits(0);
}

#[test]
fn the_offered_footnote_rating_and_input_load() {
    let file = uscs("rules new county").exits(0).out;
    let tables = ["# [footnotes.", "# [ratings.", "# [inputs."];
    let mut text = "format = 3\nid = 'v'\nextends = 'd2487-17'\n".to_owned();
    for table in tables {
        let lines = file[file.find(table).unwrap()..].lines();
        for line in lines.map_while(|line| line.strip_prefix("# ")) {
            text += &format!("{line}\n");
        }
    }
    Desk::new()
        .write("v.toml", text)
        .run("check v.toml")
        .exits(0);
}
