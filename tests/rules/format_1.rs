//! A format 1 file gives the results that it gave before format 2, whatever it extends or defines.

use crate::common::{Desk, project};
use crate::support::{classify, faults, parse, symbol};

#[test]
fn the_saved_files_are_sound_and_pass_their_examples() {
    for name in ["extends-an-edition.toml", "function-names.toml"] {
        let desk = Desk::new();
        desk.write(
            name,
            std::fs::read(project(&format!("tests/format-1/{name}"))).unwrap(),
        );
        desk.run(&format!("check {name}")).exits(0);
        assert!(
            desk.run(&format!("test {name}"))
                .exits(0)
                .out
                .contains("3 passed")
        );
    }
}

#[test]
fn a_file_with_no_parent_reads_curves_as_before() {
    let rules = parse(include_str!("../format-1/function-names.toml"));
    let curve =
        |finest| format!("passing_0.075={finest} passing_0.15=30 passing_0.3=70 passing_0.6=100");
    let result = classify(&rules, &curve("12"));
    assert_eq!(result.symbol(), Some("U"));
    assert!(result.warnings()[0].ends_with("(Note 9)"));
    assert_eq!(symbol(&rules, &curve("12.1")), "?");
}

#[test]
fn its_definitions_leave_the_functions_of_a_parent_alone() {
    let rules =
        parse("format = 1\nid = 'x'\nextends = 'aashto-m145'\ndefine = { round = 1, max = 2 }");
    assert_eq!(
        classify(&rules, "fines=55 ll=40 pi=25").designation(),
        Some("A-6(10)")
    );
    assert_eq!(faults(&rules), [uscs::FindingKind::UnusedDefinition; 2]);
}

#[test]
fn its_definitions_hide_the_declared_inputs_of_a_parent_from_itself_alone() {
    let rules = parse(
        "format = 1\nid = 'x'\nextends = 'd2488'\ndefine.toughness = 90
         warnings.fine = { when = 'fines > toughness', say = 'very fine' }",
    );
    let result = classify(
        &rules,
        "fines=95 dry_strength=high dilatancy=none toughness=high",
    );
    assert_eq!(result.symbol(), Some("CH"));
    assert_eq!(result.warnings(), ["very fine"]);
}

#[test]
fn a_format_1_file_with_every_key_still_loads() {
    let desk = Desk::new();
    desk.write(
        "old.toml",
        std::fs::read(project("tests/format-1/every-key.toml")).unwrap(),
    );
    assert!(desk.run("test old.toml").exits(0).out.contains("2 passed"));
    desk.run("check old.toml").exits(0);
}
