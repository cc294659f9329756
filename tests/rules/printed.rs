//! Conditions as they are printed, and sizes over the top size.

use uscs::RuleSet;

use crate::common::{Desk, Run};
use crate::support::{asking_text, parse, symbol, variant};

fn text_in(format: u32, when: &str, tables: &str) -> String {
    let body = asking_text(when, tables);
    format!("format = {format}\nid = 'x'\nstart = 'soil'\n{body}")
}

fn variant_text(format: u32, parent: &str, body: &str) -> String {
    format!("format = {format}\nid = 'v{format}'\nextends = '{parent}'\n{body}")
}

#[track_caller]
fn diff(old: &str, new: &str) -> Run {
    let desk = Desk::new();
    desk.write("old.toml", old).write("new.toml", new);
    desk.run("diff old.toml new.toml")
}

/// The characters that the error marks, and all that it says.
#[track_caller]
fn refusal(text: &str) -> (String, String) {
    let error = RuleSet::parse("x.toml", text).unwrap_err();
    let span = error.faults()[0].position.as_ref().unwrap().span.clone();
    (text[span].to_owned(), error.to_string())
}

#[test]
fn each_spelling_of_print_means_what_its_plain_one_does() {
    for (printed, plain) in [
        ("4 ≤ PI ≤ 7", "pi >= 4 && pi <= 7"),
        ("50 > LL ≥ 35 or peat", "(ll < 50 && ll >= 35) || peat"),
        (
            "peat or 5 < round(fines) <= 12",
            "peat || fines >= 5.5 && fines < 12.5",
        ),
        ("not PI < 4 and Cu ≠ 6", "pi >= 4 && cu != 6"),
        (
            "not (Cc = 1 or not 1 < Cu < 3)",
            "cc != 1 && cu > 1 && cu < 3",
        ),
        ("not not !peat", "!peat"),
        ("2 × PL > LL − 1", "ll - 2 * pi > -1"),
        (
            "peat || cobbles && boulders",
            "peat || (cobbles && boulders)",
        ),
    ] {
        diff(&text_in(2, plain, ""), &text_in(3, printed, "")).exits(0);
    }
}

#[test]
fn a_mistake_is_marked_at_its_own_characters() {
    for (when, marked, says) in [
        ("4 ≤ PI ≥ 7", "4 ≤ PI ≥ 7", "point the same way"),
        ("4 = PI = 7", "4 = PI = 7", "point the same way"),
        ("1 ≤ PI ≤ 7 ≤ LL", "1 ≤ PI ≤ 7", "a number is needed"),
        ("PI ≥ 4 and peat or cobbles", "or", "without brackets"),
        ("peat && cobbles or boulders", "or", "without brackets"),
        ("LL ≥ 2 × PJ", "PJ", "unknown name"),
        ("peat and not 2 × LL", "2 × LL", "a condition is needed"),
        ("LL ≥ not peat", "not", "inside a comparison"),
        ("LL ≥ 5 and not", "not", "a value is missing"),
        ("LL ≥ 5 AND peat", "AND", "write `and`"),
        ("LL => 5", "=>", "write `>=`"),
        (
            "LL ≥ 5 and passing(150) ≥ 100",
            "passing(150)",
            "always 100",
        ),
        (&format!("{}peat", "not ".repeat(900)), "not", "64 levels"),
    ] {
        let (found, message) = refusal(&text_in(3, when, ""));
        assert_eq!(found, marked, "{message}");
        assert!(message.contains(says), "{message}");
    }
}

#[test]
fn an_older_file_is_told_of_format_3() {
    for when in [
        "peat and cobbles",
        "not peat",
        "pi ≥ 4",
        "LL > 50",
        "4 < pi < 7",
    ] {
        let (_, message) = refusal(&text_in(2, when, ""));
        assert!(message.contains("`format = 3`"), "{message}");
    }
}

#[test]
fn a_format_3_file_cannot_define_or_declare_the_words_of_print() {
    for name in ["LL", "PL", "PI", "Cu", "Cc", "and", "or", "not"] {
        for table in [
            format!("define.{name} = 1"),
            format!("inputs.{name}.flag = true"),
        ] {
            assert_eq!(refusal(&text_in(3, "peat", &table)).0, name);
        }
    }
}

#[test]
fn an_older_files_own_ll_stays_in_that_file() {
    let rules = variant("define = { LL = 45, PI = 0, high_ll = 'LL + PI' }");
    assert_eq!(symbol(&rules, "fines=90 sand=10 ll=44 pi=25"), "CL");
    assert_eq!(symbol(&rules, "fines=90 sand=10 ll=45 pi=25"), "CH");

    let own = variant_text(2, "d2487-17", "define = { LL = 45, high_ll = 'LL' }");
    let same = variant_text(2, "d2487-17", "define.high_ll = 45");
    let desk = Desk::new();
    desk.write("own.toml", own).write("same.toml", same);
    desk.run("diff own.toml same.toml").exits(0);
    for command in ["table", "draw flowchart --rules"] {
        let lines = |file: &str| {
            let out = desk.run(&format!("{command} {file}")).exits(0).out;
            out.matches("LL").count()
        };
        assert_eq!(lines("own.toml"), lines("same.toml"), "{command}");
    }
}

#[test]
fn an_older_parents_ll_is_refused_in_a_format_3_child() {
    let desk = Desk::new();
    desk.write("old.toml", text_in(2, "ll > LL", "define.LL = 45"));
    let child = |when: &str| variant_text(3, "old.toml", &asking_text(when, ""));
    let refused = desk
        .write("new.toml", child("PI > LL"))
        .run("check new.toml");
    assert!(refused.exits(2).err.contains("write `ll`"));
    desk.write("new.toml", child("PI > 45"))
        .run("check new.toml")
        .exits(0);
}

#[test]
fn an_older_file_may_declare_a_name_that_its_built_in_parent_defines() {
    let body = "inputs.intermediate_ll = { min = 0, max = 100 }";
    let rules = parse(&variant_text(2, "is-1498", body));
    assert_eq!(symbol(&rules, "fines=90 sand=10 ll=40 pi=25"), "CI");
}

#[test]
fn diff_blames_the_edit_and_not_the_spelling() {
    let old = text_in(2, "ll > LL && pi >= 4 && pi <= 7", "define.LL = 45");
    let new = text_in(3, "LL > 45 and 4 ≤ PI ≤ 7", "");
    diff(&old, &new).exits(0);

    let body = "[define]\nhigh_ll = 45\nhatched = 'pi >= 4 && pi <= 7 && above_a'\norganic = 'll_oven < 0.7 * ll'";
    let run = diff(
        &variant_text(3, "d2487-17", ""),
        &variant_text(2, "d2487-17", body),
    );
    let out = run.exits(1).out;
    assert!(out.contains("high_ll = 45"), "{out}");
    assert!(!out.contains("hatched = "), "{out}");
}

#[test]
fn the_region_of_a_gap_can_be_pasted_in_to_close_it() {
    for when in [
        "45 > LL or LL ≥ 50",
        "fines ≠ 50 or cobbles",
        "(LL < 30 and PI > 5) or (Cu > 4 and not boulders) or (PL > 20 and gravel > sand)",
        "(LL < 30 or PI > 5) and (LL > 20 or PI < 2) and round(fines, 5) ≠ 10",
    ] {
        let file = |more: &str| {
            parse(&format!(
                "format = 3\nid = 'x'\nstart = 'soil'\n\
                 nodes.soil.branches = [{{ when = '{when}', symbol = 'A', name = 'a' }}, {more}]"
            ))
        };
        let findings = file("").check().unwrap();
        let region = findings[0].region.as_ref().unwrap();
        let closed = file(&format!(
            "{{ when = '{region}', symbol = 'B', name = 'b' }}"
        ));
        assert!(closed.check().unwrap().is_empty(), "{region}");
    }
}

#[test]
fn what_diff_and_paths_print_can_be_read_back() {
    let run = |line: &str| crate::common::uscs(line).out;
    let mut conditions = Vec::new();
    for line in run("diff d2487-17 is-1498 --full").lines() {
        conditions.extend(line.trim().strip_prefix("where ").map(str::to_owned));
    }
    assert!(!conditions.is_empty());
    let parent = RuleSet::load("is-1498").unwrap();
    for route in parent.paths().unwrap().paths {
        conditions.extend(route.steps.iter().map(|step| step.when.to_owned()));
    }
    conditions.sort();
    conditions.dedup();
    for when in conditions {
        let claim = format!("claims.c = {{ when = '{when}', symbols = ['CL'] }}");
        parse(&variant_text(3, "is-1498", &claim));
    }
}

#[test]
fn an_older_variant_may_lower_the_top_size_under_its_parents_sieves() {
    let desk = Desk::new();
    desk.write("parent.toml", text_in(3, "passing(63) > 50", ""));
    let show = |format| {
        let text = variant_text(format, "parent.toml", "sizes.top = 50");
        desk.write("v.toml", text).run("rules show v.toml")
    };
    show(2).exits(0);
    show(3).refuses("`passing(63)` is always 100");
}

#[test]
fn check_says_why_a_size_over_the_top_leaves_a_rule_dead() {
    let tables = "define.all_small = 'passing(6 * 25) >= 100'";
    let case = "footnotes.B.cases = [{ when = 'passing(150) < 90', with = 'stones' }]";
    for text in [
        text_in(2, "all_small", tables),
        variant_text(2, "d2487-17", case),
    ] {
        let run = Desk::new().write("x.toml", text).run("check x.toml");
        assert!(run.exits(1).out.contains("`passing(150)` is always 100"));
    }
}
