//! Loading rule files, and the message for each mistake in one.

use crate::common::{Desk, uscs};
use uscs::{RuleSet, Sample};

#[test]
fn each_broken_file_has_its_message() {
    insta::glob!("../data/broken", "*.toml", |path| {
        let name = path.file_name().unwrap().to_str().unwrap();
        let run = Desk::new()
            .write(name, std::fs::read(path).unwrap())
            .run(&format!("check {name}"))
            .exits(2);
        assert!(
            run.err.contains(".toml:") && run.err.contains("help: "),
            "{}",
            run.err
        );
        insta::with_settings!({ snapshot_suffix => "" }, { snapshot!("broken", name.trim_end_matches(".toml"), run.err) });
    });
}

#[test]
fn expressions_have_their_meaning_in_real_numbers() {
    let sample = Sample::builder()
        .ll(40.0)
        .pl(25.4)
        .d10(0.1)
        .d60(0.6)
        .build()
        .unwrap();
    let truths = [
        "1/2 == 0.5",
        "4 == 4.0",
        "pi == 73/100 * (ll - 20)",
        "cu == 6",
        "0.1 + 0.2 == 0.3",
        "8 - 4 - 2 == 2",
        "8 / 4 / 2 == 1",
        "2 + 3 * 4 == 14",
        "-ll + 50 == 10",
        "2 * -3 == -6",
        "- -ll == 40",
        "ll - -1 == 41",
        "!!(ll > 1)",
        "!peat && !cobbles",
        "true || false && false",
        "4e1 == ll",
        "400e-1 == ll",
        ".5 == 1 / 2",
        "ll > 39.99999999999999999999999",
        "passing(75) == 100",
        "ll -1 == 39",
        "-(ll) * 2 < -79",
    ];
    for truth in truths {
        let branches = format!(
            "{{ when = '{truth}', symbol = 'T', name = 't' }}, {{ otherwise = true, symbol = 'F', name = 'f' }}"
        );
        let rules = RuleSet::parse(
            "t.toml",
            &format!("format = 1\nid = 't'\nstart = 'a'\nnodes.a.branches = [{branches}]"),
        )
        .unwrap();
        assert_eq!(
            rules.classify(&sample).unwrap().symbol(),
            Some("T"),
            "{truth}"
        );
    }
}

#[test]
fn a_rule_file_may_be_saved_on_windows() {
    let file = uscs("rules show d2487-17").out;
    let windows = format!("\u{feff}{}", file.replace('\n', "\r\n"));
    let desk = Desk::new();
    desk.write("a.toml", &windows).write(
        "b.toml",
        windows
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect::<Vec<_>>(),
    );
    for name in ["a.toml", "b.toml"] {
        assert_eq!(
            RuleSet::load(desk.path(name)).unwrap().hash(),
            RuleSet::load("d2487-17").unwrap().hash()
        );
    }
    assert_eq!(
        RuleSet::parse("x.toml", "format = 1\nid = 3")
            .unwrap_err()
            .location(),
        Some(("x.toml", 2))
    );
}

#[test]
fn a_parent_is_found_from_its_childs_folder() {
    let desk = Desk::new();
    desk.variant("state/base.toml", "define.high_ll = 45")
        .write("county/keep", "");
    desk.run("rules new county/ours.toml --extends state/base.toml")
        .exits(0);
    assert_eq!(
        desk.run("classify --rules county/ours.toml --fines 90 --ll 47 --pi 25")
            .out,
        "CH, Fat clay\n"
    );
    desk.pipe(&desk.read("county/ours.toml"), "diff - county/ours.toml")
        .exits(0);
    desk.run("rules new county/ours.toml")
        .refuses("already exists");
}
