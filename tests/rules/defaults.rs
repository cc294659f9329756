//! The `default` of a declared input.

use uscs::FindingKind;

use crate::common::Desk;
use crate::support::{asking_text, faults, parse, refusal_of, symbol};

const LOSS: &str = "inputs.loss = { min = 0, max = 100, default = 30 }";
const FEEL: &str = "inputs.feel = { levels = ['none', 'slow'], default = 'Slow' }";

fn file(when: &str, inputs: &str) -> String {
    format!(
        "format = 3\nid = 'x'\nstart = 'soil'\n{}",
        asking_text(when, inputs)
    )
}

#[test]
fn a_default_stands_only_for_a_test_that_was_not_made() {
    let rules = parse(&file("loss > 25", LOSS));
    assert_eq!(symbol(&rules, "ll=30"), "Y");
    assert_eq!(symbol(&rules, "loss=0"), "N");
    assert_eq!(symbol(&rules, "loss=<40"), "?");
    let desk = Desk::new();
    desk.write("x.toml", file("loss > 25", LOSS));
    desk.write("some.csv", "id,ll,loss\na,30,\nb,30,2\nc,30,n/a\n");
    desk.write("none.csv", "id,ll\na,30\n");
    let results = |data| {
        desk.run(&format!("classify {data} --rules x.toml --format jsonl"))
            .results()
    };
    assert_eq!(results("some.csv"), ["a Y Yes", "b N No", "c Y Yes"]);
    assert_eq!(results("none.csv"), ["a Y Yes"]);
}

#[test]
fn explain_says_that_it_was_assumed() {
    let desk = Desk::new();
    desk.write(
        "x.toml",
        file("loss > 25 && feel == \"slow\"", &format!("{LOSS}\n{FEEL}")),
    );
    let out = desk.run("explain --rules x.toml --ll 30").exits(0).out;
    for words in [
        "loss 30 (assumed)",
        "feel is slow (assumed)",
        "not tested, so assumed to be the rules' default",
    ] {
        assert!(out.contains(words), "{out}");
    }
}

#[test]
fn a_default_is_a_value_that_the_input_can_have() {
    for (input, words) in [
        (LOSS.replace("30", "101").as_str(), "out of range"),
        (&LOSS.replace("30", "'x'"), "not a number"),
        (&FEEL.replace("Slow", "slwo"), "did you mean `slow`"),
        (
            "inputs.shells = { flag = true, default = true }",
            "remove `default`",
        ),
    ] {
        let error = refusal_of(&file("true", input));
        assert!(error.contains(words), "{error}");
    }
}

#[test]
fn proofs_cover_the_whole_range() {
    let with_gap = file("loss > 25", LOSS).replace("otherwise = true", "when = 'loss < 20'");
    assert_eq!(faults(&parse(&with_gap)), [FindingKind::Gap]);
}

#[test]
fn diff_notes_a_changed_default_and_does_not_call_it_equivalent() {
    let desk = Desk::new();
    desk.write("a.toml", file("loss > 25", LOSS));
    desk.write("b.toml", file("loss > 25", &LOSS.replace("30", "0")));
    let report = desk.run("diff a.toml b.toml --format json").exits(1).json();
    assert_eq!(report["equivalent"], false);
    let note = &report["notes"][0];
    assert_eq!(
        [&note["kind"], &note["old"], &note["new"]],
        ["default", "30", "0"]
    );
    desk.write("data.csv", "id,ll,loss\na,30,\nb,30,2\n");
    let out = desk.run("diff a.toml b.toml --data data.csv").out;
    assert!(out.contains("1 of 2 samples would change"), "{out}");
}

#[test]
fn classify_says_for_how_many_samples_it_was_assumed() {
    let desk = Desk::new();
    desk.write("x.toml", file("loss > 25", LOSS));
    desk.write("some.csv", "id,ll,loss\na,30,\nb,30,2\nc,30,n/a\n");
    desk.write("blank.csv", "id,ll,loss\na,30,\n");
    desk.write("other.csv", "id,ll,Burnt\na,30,2\n");
    let run = |data| {
        desk.run(&format!("classify --rules x.toml {data}"))
            .exits(0)
    };
    let assumed = "assumed: loss is 30, the rules' default";
    let unread = "for 1 sample; no column was found for it; \
        if there is one, name it with `--map loss=Header`";
    for (data, ending) in [
        ("some.csv", "for 2 samples"),
        ("blank.csv", "for 1 sample"),
        ("other.csv", unread),
    ] {
        let err = run(data).err;
        assert!(err.contains(&format!("{assumed}, {ending}\n")), "{err}");
    }
    assert!(!run("other.csv --map loss=Burnt").err.contains(assumed));
    assert!(run("--ll 30").out.contains(assumed));
    assert!(!run("--set loss=30").out.contains(assumed));
}

#[test]
fn diff_lists_the_default_of_an_added_input() {
    let desk = Desk::new();
    desk.write("a.toml", file("ll > 25", ""));
    desk.write("b.toml", file("loss > 25", LOSS));
    let out = desk.run("diff a.toml b.toml").exits(1).out;
    assert!(out.contains("loss max 100; loss default 30"), "{out}");
}
