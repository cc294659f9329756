//! `rules pin`, `[based_on]` and the finding `parent_changed`.

use serde_json::Value;

use crate::common::{Desk, items};

const BASE: &str = r#"format = 3
id = "base"
start = "soil"
sizes.top = 63

[define]
limit = 50

[nodes.soil]
cite = "4"
branches = [
  { when = "fines >= limit", symbol = "F", name = "fine soil", outputs = { a = "fines / 2" } },
  { otherwise = true, symbol = "C", name = "coarse soil" },
]
"#;

const VARIANT: &str = r#"# Ours.
format   = 2 # the first
define.limit = 45
id = "v"
define.low = 5
extends = "base.toml"
start = "soil"
sizes.top = 75

[nodes.soil]
branches = [
  { when = "fines >= limit + low", symbol = "F", name = "mud" },
  { otherwise = true, symbol = "C", name = "grit" },
]
# The end.
"#;

/// Users' files hold digests like these, so no later release may give others.
const DIGESTS: &str = r#"
[based_on]
start = "0ffe2440"
"sizes.top" = "4336075a"
"define.limit" = "d12cced9"
"nodes.soil" = "5dcc7b04"
"#;

fn pinned_text() -> String {
    VARIANT.replace("= 2 #", "= 3 #") + DIGESTS
}

fn desk(base: &str, variant: impl AsRef<[u8]>) -> Desk {
    let desk = Desk::new();
    desk.write("base.toml", base).write("v.toml", variant);
    desk
}

fn pin(variant: &str) -> String {
    let desk = desk(BASE, variant);
    desk.run("rules pin v.toml").exits(0);
    desk.read("v.toml")
}

fn findings(base: &str) -> Vec<Value> {
    let report = desk(base, pinned_text())
        .run("check v.toml --format json")
        .json();
    items(&report["findings"]).to_vec()
}

#[test]
fn it_adds_the_digests_and_changes_only_the_format() {
    assert_eq!(pin(VARIANT), pinned_text());
    assert_eq!(pin(VARIANT.trim_end()), pinned_text());
    assert_eq!(pin(&pinned_text()), pinned_text());
    assert!(findings(BASE).is_empty());
}

#[test]
fn it_keeps_the_line_endings_and_the_encoding() {
    let on_windows = |text: &str| format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let mixed = |text: &str| on_windows(text).replace("Ours.\r", "Ours.");
    assert_eq!(pin(&mixed(VARIANT)), mixed(&pinned_text()));

    let utf16 =
        |text: &str| Vec::from_iter(on_windows(text).encode_utf16().flat_map(u16::to_le_bytes));
    let desk = desk(BASE, utf16(VARIANT));
    desk.run("rules pin v.toml").exits(0);
    assert_eq!(
        std::fs::read(desk.path("v.toml")).unwrap(),
        utf16(&pinned_text())
    );
}

#[test]
fn comments_layout_and_reasons_are_not_part_of_a_digest() {
    for (old, new) in [
        (
            "limit = 50",
            "limit = { is = 50.0, why = 'It is half.' } # note",
        ),
        ("cite = \"4\"", "why = 'Size.'\nfirst = false\ncite = '4'"),
        (
            "\"fines >= limit\", symbol = \"F\"",
            "'fines>=limit',symbol='F'",
        ),
        (
            "symbol = \"C\", name = \"coarse soil\"",
            "name = 'coarse soil', symbol = 'C'",
        ),
    ] {
        assert!(
            BASE.contains(old) && findings(&BASE.replace(old, new)).is_empty(),
            "{new}"
        );
    }
}

#[test]
fn any_other_change_is_a_finding() {
    for (old, new) in [
        ("= 50", "= 51"),
        (">=", ">"),
        ("\"4\"", "\"5\""),
        ("/ 2", "/ 3"),
        ("63", "60"),
        ("fine soil", "finesoil"),
    ] {
        let findings = findings(&BASE.replace(old, new));
        assert_eq!(findings.len(), 1, "{new}");
        assert_eq!(findings[0]["kind"], "parent_changed");
    }
}

#[test]
fn a_finding_shows_both_entries_until_the_file_is_pinned_again() {
    let desk = desk(&BASE.replace("= 50", "= 35"), pinned_text());
    let out = desk.run("check v.toml").exits(1).out;
    assert!(
        out.contains("limit = 35") && out.contains("limit = 45"),
        "{out}"
    );
    assert!(
        desk.run("explain --rules v.toml --fines 60")
            .exits(0)
            .out
            .starts_with("F, Mud")
    );
    assert!(
        desk.run("rules pin v.toml")
            .exits(0)
            .err
            .contains("renewed `define.limit`")
    );
    desk.run("check v.toml").exits(0);
}

#[test]
fn an_entry_that_the_parent_removed_is_a_finding() {
    let base = BASE.replace("limit", "half");
    assert!(
        findings(&base)[0]["message"]
            .to_string()
            .contains("no longer has `define.limit`")
    );
    let desk = desk(&base, pinned_text());
    desk.run("rules pin v.toml").exits(0);
    assert!(!desk.read("v.toml").contains("\"define.limit\""));
}

#[test]
fn a_key_that_replaces_nothing_is_ignored_and_then_removed() {
    let head = "format = 3\nid = 'v'\nextends = 'base.toml'\ndefine.limit = 45\n";
    let (stale, fresh) = (
        "'sizes.top' = '00000000'",
        "\"define.limit\" = \"d12cced9\"",
    );
    for table in [
        "[based_on] # Ours\nKEY\n\n[words]\n",
        "based_on.KEY\n[words]\n",
        "based_on = { KEY } # Ours\n",
    ] {
        let text = |key: &str| head.to_owned() + &table.replace("KEY", key);
        desk(BASE, text(stale)).run("check v.toml").exits(0);
        assert_eq!(pin(&text(stale)), text(fresh));
    }
}

#[test]
fn a_mistake_in_the_table_is_refused() {
    for (line, words) in [
        ("'node.soil' = '00000000'", "names nothing"),
        ("'nodes.x' = 'soon'", "8 hexadecimal digits"),
    ] {
        desk(BASE, pinned_text() + line)
            .run("check v.toml")
            .refuses(words);
    }
}

#[test]
fn it_changes_nothing_if_format_3_would_refuse_the_file() {
    let older_base = BASE
        .replace("format = 3", "format = 2")
        .replace("limit = 50", "limit = 50\nLL = 'll + 10'");
    for (base, addition, words) in [
        (BASE, "define.LL = 3", "would not load"),
        (
            BASE,
            "warnings.a = { when = 'passing(150) > 1', say = 'a' }",
            "would not load",
        ),
        (
            &older_base,
            "warnings.a = { when = 'LL > 50', say = 'a' }",
            "would not load",
        ),
    ] {
        let text = format!("format = 2\nid = 'v'\nextends = 'base.toml'\n{addition}\n");
        let desk = desk(base, &text);
        desk.run("rules pin v.toml").refuses(words);
        assert_eq!(desk.read("v.toml"), text);
    }
}

#[test]
fn it_changes_nothing_if_a_name_would_have_another_meaning() {
    // In format 1 the name is the definition, and in any later format it is the input.
    let text = "format = 1\nid = 'v'\nextends = 'old.toml'\nwarnings.a = { when = 'fines > mica', say = 'a' }\n";
    let desk = desk(&format!("{BASE}[inputs.mica]\nmin = 0\nmax = 100"), text);
    desk.write(
        "old.toml",
        "format = 1\nid = 'old'\nextends = 'base.toml'\ndefine.mica = 5",
    );
    desk.run("rules pin v.toml")
        .refuses("`fines > mica` at v.toml:4 would mean something else");
    assert_eq!(desk.read("v.toml"), text);
}

#[test]
fn it_needs_the_file_of_a_variant() {
    let desk = desk(BASE, VARIANT);
    desk.run("rules pin base.toml").refuses("extends nothing");
    desk.run("rules pin is-1498").refuses("not a built-in id");
}

#[test]
fn the_verdict_names_replaced_entries_that_based_on_leaves_out() {
    let verdict = |variant: &str| desk(BASE, variant).run("check v.toml").exits(0).out;
    let partly_pinned = pinned_text().replace("\"define.limit\" = \"d12cced9\"\n", "");
    let out = verdict(&partly_pinned);
    let words = "replaced but not pinned: `define.limit` (run `uscs rules pin` on this file)";
    assert!(out.contains(words), "{out}");
    assert!(!verdict(&pinned_text()).contains("not pinned"));
    assert!(!verdict(VARIANT).contains("not pinned"));
}
