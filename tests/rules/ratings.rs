//! `[ratings]`: loading them, and what they give for a sample.

use serde_json::json;
use uscs::jobs::{ResultColumn, ResultColumnsOptions, classify_to_columns};
use uscs::render::Options;
use uscs::table::{Column, ReadOptions, SampleTable};
use uscs::{RuleSet, RuleText};

use crate::common::Desk;
use crate::support::{classify, parse};

const HEAD: &str = "format = 3\nid = 'x'\nextends = 'd2487-17'\n";

const FILL: &str = "
[ratings.fill]
label = 'Use as fill'
first = true
branches = [
  { symbols = ['GW', 'SW'], value = 'select' },
  { symbols = ['GC', 'SC', 'CL'], when = 'pi <= 15', value = 'general' },
  { otherwise = true, value = 'unsuitable' },
]
";

const FROST: &str = "
[ratings.frost]
branches = [
  { when = 'passing(0.02) < 3', value = 'none' },
  { when = 'passing(0.02) >= 3', value = 'some' },
]
";

const LEAN_CLAY: &str = "gravel=0 sand=10 fines=90 ll=30 pi=12";

fn rated(body: &str) -> RuleSet {
    parse(&format!("{HEAD}{body}"))
}

fn desk_with(body: &str) -> Desk {
    let desk = Desk::new();
    desk.write("x.toml", format!("{HEAD}{body}"));
    desk
}

/// A variant in this format of rules that have the ratings `fill` and `frost`.
fn child(format: u32, body: &str) -> Result<RuleSet, uscs::RuleError> {
    let parent = RuleText::new("x.toml", format!("{HEAD}{FILL}{FROST}").as_str())?;
    let text = format!("format = {format}\nid = 'y'\nextends = 'x.toml'\n{body}");
    RuleSet::from_text(RuleText::new("y.toml", text.as_str())?, &vec![parent])
}

#[test]
fn a_rating_follows_from_the_symbol_and_the_tests() {
    let rules = rated(FILL);
    for (tests, value) in [
        ("gravel=0 sand=10 fines=90 ll=30 pi=15", "general"),
        ("gravel=0 sand=10 fines=90 ll=30 pi=15.1", "unsuitable"),
        ("gravel=0 sand=10 fines=90 ll=45 pi=12", "unsuitable"),
        ("gravel=70 sand=28 fines=2 cu=10 cc=2", "select"),
    ] {
        assert_eq!(
            classify(&rules, tests).rating("fill"),
            Some(value),
            "{tests}"
        );
    }
}

#[test]
fn a_rating_is_given_when_no_missing_test_can_change_it() {
    let rules = rated(&format!("{FILL}{FROST}"));
    let fat_or_elastic = classify(&rules, "fines=95 ll=62 passing_0.02=40");
    assert_eq!(fat_or_elastic.symbol(), None);
    assert_eq!(
        Vec::from_iter(fat_or_elastic.ratings()),
        [("fill", Some("unsuitable")), ("frost", Some("some"))]
    );
    // No more can pass 0.02 mm than passes 0.075 mm.
    let clean = classify(&rules, "gravel=70 sand=28 fines=2");
    assert_eq!(
        Vec::from_iter(clean.ratings()),
        [("fill", None), ("frost", Some("none"))]
    );
    assert_eq!(clean.needs(), ["cu", "cc"]);
}

#[test]
fn a_rating_that_needs_a_test_leaves_the_class_complete() {
    let rules = rated(FROST);
    let result = classify(&rules, LEAN_CLAY);
    assert!(result.is_complete());
    assert_eq!(result.rating("frost"), None);
    assert_eq!(result.needs(), ["passing_0.02"]);
}

#[test]
fn a_judgement_by_eye_that_settles_a_rating_is_named() {
    let rules = rated(
        "ratings.r.branches = [{ when = 'pi >= 4', value = 'plastic' }, { otherwise = true, value = 'not' }]",
    );
    let result = classify(
        &rules,
        "gravel=70 sand=28 fines=2 cu=10 cc=2 fines_type=clayey",
    );
    assert_eq!(result.rating("r"), Some("plastic"));
    assert_eq!(
        result.warnings(),
        ["the fines were judged clayey by eye, not tested"]
    );
}

#[test]
fn a_sample_in_a_gap_or_an_overlap_keeps_its_class() {
    let rules = rated(
        "ratings.r.branches = [\n{ symbols = ['CL'], value = 'a' },\n{ when = 'll < 35', value = 'b' }]",
    );
    for (tests, symbol, warning) in [
        (
            LEAN_CLAY,
            Some("CL"),
            "two branches of rating `r` hold (x.toml:5 and 6)",
        ),
        (
            "fines=95 ll=62 pi=40",
            Some("CH"),
            "no branch of rating `r` holds (x.toml:4)",
        ),
        ("fines=95 ll=62", None, "no branch of rating `r` holds"),
        (
            "fines=95 ll=40",
            None,
            "for some values of the missing tests, no branch",
        ),
    ] {
        let result = classify(&rules, tests);
        assert_eq!((result.symbol(), result.rating("r")), (symbol, None));
        assert!(
            result.warnings()[0].starts_with(warning),
            "{:?}",
            result.warnings()
        );
    }
}

#[test]
fn ratings_are_inherited_replaced_and_removed_by_name() {
    let ratings_of = |format, body| {
        let rules = child(format, body).unwrap();
        let result = classify(&rules, &format!("{LEAN_CLAY} passing_0.02=50"));
        Vec::from_iter(
            result
                .ratings()
                .map(|(name, it)| format!("{name}={}", it.unwrap())),
        )
    };
    assert_eq!(ratings_of(1, ""), ["fill=general", "frost=some"]);
    assert_eq!(ratings_of(3, "ratings.fill.branches = []"), ["frost=some"]);
    let replaced = "ratings.fill.branches = [{ otherwise = true, value = 'any' }]";
    assert_eq!(ratings_of(3, replaced), ["fill=any", "frost=some"]);
}

#[test]
fn an_older_variant_keeps_an_output_that_has_the_name_of_an_inherited_rating() {
    let body = "start = 's'\nnodes.s.branches = [{ otherwise = true, symbol = 'A', name = 'a', outputs.Fill = 1 }]\n";
    let older = child(2, body).unwrap();
    let result = classify(&older, "fines=1");
    assert_eq!(Vec::from_iter(result.outputs()), [("Fill", Some(1.0))]);
    assert_eq!(Vec::from_iter(result.ratings()), [("frost", Some("none"))]);

    let refusal = child(3, body).unwrap_err().to_string();
    assert!(refusal.contains("y.toml:5"), "{refusal}");
    assert!(
        refusal.contains("`ratings.fill.branches = []`"),
        "{refusal}"
    );
    assert!(child(3, &format!("{body}ratings.fill.branches = []")).is_ok());
}

#[test]
fn a_mistake_is_refused_with_its_line() {
    let any = "{ otherwise = true, value = 'a' }";
    let named = |name: &str| format!("ratings.{name}.branches = [{any}]");
    let with = |branches: &str| format!("ratings.r.branches = [{branches}]");
    let leaf = "{ otherwise = true, symbol = 'A', name = 'a', outputs.r = 1 }";
    for (body, words) in [
        (with(""), "no inherited rating has that name"),
        (with("{ value = 'a' }"), "has no condition"),
        (with("{ symbols = ['CL'] }"), "has no value"),
        (with("{ symbols = [], value = 'a' }"), "`symbols` is empty"),
        (
            with("{ symbols = ['CL', 'CL'], value = 'a' }"),
            "listed twice",
        ),
        (with("{ symbols = ['CL'], value = '' }"), "not empty"),
        (
            with("{ symbols = ['CL'], otherwise = true, value = 'a' }"),
            "neither `symbols`",
        ),
        (
            with("{ otherwise = false, value = 'a' }"),
            "can only be `true`",
        ),
        (with("{ when = 'finez > 1', value = 'a' }"), "finez"),
        (with(&format!("{any}, {any}")), "a second `otherwise`"),
        (
            with(&format!("{any}, {{ when = 'peat', value = 'b' }}")) + "\nratings.r.first = true",
            "last branch",
        ),
        (named("Status"), "already a part of every result"),
        (named("'a b'"), "cannot be the name of a rating"),
        (
            format!("ratings = {{ r.branches = [{any}], R.branches = [{any}] }}"),
            "only in letter case",
        ),
        (
            format!("{}\nstart = 's'\nnodes.s.branches = [{leaf}]", named("r")),
            "already an output",
        ),
        (
            format!(
                "examples = [{{ sample.peat = true, symbol = 'PT', ratings.fil = 'a' }}]\n{FILL}"
            ),
            "unknown rating `fil`",
        ),
    ] {
        let refusal = RuleSet::parse("x.toml", &format!("{HEAD}{body}"))
            .unwrap_err()
            .to_string();
        assert!(
            refusal.contains(words) && refusal.contains("x.toml:4"),
            "{refusal}"
        );
    }
    let older = format!("{HEAD}{FILL}").replace("format = 3", "format = 2");
    let refusal = RuleSet::parse("x.toml", &older).unwrap_err().to_string();
    assert!(
        refusal.contains("ratings") && refusal.contains("format = 3"),
        "{refusal}"
    );
}

const TABLE: &str = "id,gravel,sand,fines,ll,pi,passing_0.02
A,0,10,90,30,12,50
B,0,10,90,30,12,
C,0,5,95,62,,
D,0,5,x,62,,
";

#[test]
fn every_form_of_result_has_the_ratings() {
    let desk = desk_with(&format!("{FILL}{FROST}"));
    desk.write("t.csv", TABLE);
    let run = |format: &str| desk.run(&format!("classify t.csv --rules x.toml --format {format}"));

    let rows = run("json").json();
    assert_eq!(
        rows[0]["ratings"],
        json!({"fill": "general", "frost": "some"})
    );
    assert_eq!(
        rows[1]["ratings"],
        json!({"fill": "general", "frost": null})
    );
    assert_eq!(rows[1]["status"], "ok");
    assert_eq!(rows[2]["needs"], json!(["pi", "passing_0.02"]));
    assert_eq!(rows[3]["ratings"], json!({}));

    let csv = run("csv").out;
    let endings = [
        ",uscs_fill,uscs_frost",
        ",general,some",
        ",general,",
        ",unsuitable,",
        ",,",
    ];
    assert_eq!(csv.lines().count(), endings.len());
    for (line, ending) in csv.lines().zip(endings) {
        let (before_rules, _) = line.rsplit_once(',').unwrap();
        assert!(before_rules.ends_with(ending), "{line}");
    }

    let one = desk.run("classify --rules x.toml --fines 95 --ll 62").out;
    snapshot!("output", "ratings", format!("{}\n{one}", run("table").out));
}

#[test]
fn a_rating_keeps_its_column_beside_a_newer_built_in_one() {
    let desk = desk_with("ratings.file.branches = [{ otherwise = true, value = 'v' }]");
    desk.write("a.csv", "id,peat\nA,yes\n")
        .write("b.csv", "id,peat\nB,yes\n");
    let csv = desk
        .run("classify a.csv b.csv --stack --rules x.toml --format csv")
        .exits(0)
        .out;
    assert!(csv.contains(",uscs_file_,uscs_sheet,uscs_file"), "{csv}");
    assert!(csv.contains(",a.csv,,v"), "{csv}");
}

#[test]
fn rounding_that_changes_only_a_rating_gives_a_warning() {
    let line = "classify --rules x.toml --fines 90 --ll 30 --pi 15.2 --round";
    let text = desk_with(FILL).run(line).out;
    assert!(text.contains("Use as fill: general"), "{text}");
    assert!(
        text.contains("rounding changed rating `fill`, which was unsuitable"),
        "{text}"
    );
}

/// The first 2000 rows go through the interpreter, and the rest through the shortcut.
#[test]
fn a_long_table_has_the_same_ratings_throughout() {
    const REPEATS: usize = 600;
    let rules = rated(FILL);
    let column =
        |name: &str, cells: [f64; 4]| (name.to_owned(), Column::Numbers(cells.repeat(REPEATS)));
    let columns = vec![
        column("fines", [90.0; 4]),
        column("ll", [30.0, 30.0, 62.0, 30.0]),
        column("pi", [15.0, 16.0, f64::NAN, f64::NAN]),
    ];
    let table = SampleTable::from_columns("t", columns, &rules, &ReadOptions::default()).unwrap();
    let on_one_thread = ResultColumnsOptions::default();
    let results = classify_to_columns(&rules, table, &on_one_thread, &Options::default()).unwrap();
    let expected = ResultColumn::Text {
        texts: ["", "general", "unsuitable"].map(String::from).into(),
        indexes: [1, 2, 2, 0].repeat(REPEATS),
    };
    assert_eq!(
        results.columns.iter().nth_back(1),
        Some(&("uscs_fill".into(), expected))
    );
}

#[test]
fn an_estimate_that_settles_only_a_rating_is_used_on_request() {
    let desk = desk_with(FROST);
    let line = "classify --rules x.toml --ll 30 --pi 12 --passing 4.75=100 --passing 0.075=60 --passing 0.005=1";
    assert!(desk.run(line).out.contains("frost: needs passing_0.02"));
    let text = desk.run(&format!("{line} --estimate")).out;
    assert!(
        text.contains("frost: some") && text.contains("relies on an estimate"),
        "{text}"
    );
}

#[test]
fn examples_and_cases_may_expect_a_rating() {
    let example = |value: &str| {
        format!(
            "[[examples]]\nsample = {{ fines = 90, ll = 30, pi = 12 }}\nsymbol = 'CL'\nratings.fill = '{value}'\n"
        )
    };
    let desk = desk_with(&format!(
        "{FILL}{}{}",
        example("general"),
        example("select")
    ));
    let examples = desk.run("test x.toml").exits(1).out;
    for words in [
        "1 passed, 1 failed",
        "CL, fill: select",
        "Lean clay, fill: general",
        "1 of 3 rating branches",
    ] {
        assert!(examples.contains(words), "{examples}");
    }
    desk.write(
        "t.csv",
        "fines,ll,pi,expect_fill\n90,30,12,general\n90,30,,general\n90,30,12,\n",
    );
    let cases = desk.run("test x.toml t.csv").exits(1).out;
    assert!(
        cases.contains("1 passed, 1 failed, 1 with nothing expected"),
        "{cases}"
    );
}

#[test]
fn a_rating_is_not_read_from_a_contradicted_point_of_the_curve() {
    let rules = crate::support::parse(
        "format = 3\nid = 'x'\nextends = 'd2487-17'\n[ratings.frost]\nfirst = true\nbranches = [
          { symbols = ['CL'], value = 'clay' },
          { when = 'passing(0.02) < 3', value = 'low' },
          { otherwise = true, value = 'high' },
        ]",
    );
    for (tests, symbol, rating) in [
        ("gravel=70 sand=28 fines=2 passing_0.02=60", None, None),
        (
            "gravel=70 sand=28 fines=2 passing_0.02=4",
            None,
            Some("low"),
        ),
        (
            "gravel=55 sand=27 fines=18 ll=30 pi=2 passing_0.02=80",
            Some("GM"),
            None,
        ),
        (
            "gravel=0 sand=40 fines=60 ll=40 pi=20 passing_0.02=80",
            Some("CL"),
            Some("clay"),
        ),
    ] {
        let result = crate::support::classify(&rules, tests);
        assert_eq!(result.symbol(), symbol, "{tests}");
        assert_eq!(result.rating("frost"), rating, "{tests}");
    }
}
