//! Several files or sheets as one table.

use std::collections::BTreeMap;

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};
use serde_json::{Value, json};
use uscs::jobs::{self, ClassifyOptions, TableFormat};
use uscs::table::{ReadOptions, SampleTable};
use uscs::{RuleSet, render};

use crate::common::{Desk, Run, text};
use crate::support::{classify, open};

const SIEVES: &str = "Sample,Gravel,Fines\nA,0,90\nB,0,60\n";
const LIMITS: &str = "id,LL,PL\nB,60,20\nA,40,20\n";
const JOINED: [&str; 2] = ["A CL Lean clay", "B CH Sandy fat clay"];

fn desk(first: &str, second: &str) -> Desk {
    let desk = Desk::new();
    desk.write("a.csv", first).write("b.csv", second);
    desk
}

pub fn join(first: &str, second: &str, flags: &str) -> Run {
    desk(first, second).run(&format!("classify a.csv b.csv --format jsonl {flags}"))
}

#[track_caller]
pub fn assert_has(text: impl ToString, words: &str) {
    let text = text.to_string();
    assert!(text.contains(words), "wanted `{words}`: {text}");
}

pub fn workbook(sheets: &[(&str, &str)]) -> Vec<u8> {
    let mut book = rust_xlsxwriter::Workbook::new();
    for (name, table) in sheets {
        let sheet = book.add_worksheet().set_name(*name).unwrap();
        for (row, line) in (0..).zip(table.lines()) {
            sheet.write_row(row, 0, line.split(',')).unwrap();
        }
    }
    book.save_to_buffer().unwrap()
}

#[test]
fn files_are_joined_on_the_id() {
    let run = join(SIEVES, LIMITS, "").exits(0);
    assert_eq!(run.results(), JOINED);
    assert_has(&run.err, "joined on the id: 2 matched, 0 not matched");
    assert_has(&run.err, "read: `b.csv`: id, `LL` as ll");
    let table = desk(SIEVES, LIMITS).run("classify *.csv --format csv");
    assert_has(&table.out, "Sample,Gravel,Fines,LL,PL,");
    assert_has(&table.out, "\nA,0,90,40,20,");
}

#[test]
fn without_ids_they_are_joined_on_the_hole_and_depth() {
    let sieves = "Borehole,Depth (m),Fines\nBH1,1.50,90\nBH1,3,95\n";
    let limits = "Hole;Depth;LL;PL\nbh1;3,0;60;20\nbh1;1,5;40;20\n";
    let run = join(sieves, limits, "").exits(0);
    let expected = ["BH1 at 1.50 CL Lean clay", "BH1 at 3 CH Fat clay"];
    assert_eq!(run.results(), expected);
    assert_has(&run.err, "joined on the hole and depth: 2 matched");
    join(sieves, &limits.replace("Depth", "Depth (ft)"), "").refuses("different units");
    join(sieves, "LL,PL\n40,20\n", "").refuses("`--map id=Header`");
}

#[test]
fn a_depth_matches_only_the_same_number_or_range() {
    let pairs = [
        ("1.5", "1.5E+00", 1),
        ("1.5", "１.５", 1),
        ("1.5-2", "1.50 – 2.00", 1),
        ("1.5", "15", 2),
        ("1.5", "-1.5", 2),
        ("1.5", "1.5-2", 2),
        ("1.5 m", "1.5 ft", 2),
    ];
    for (first, second, count) in pairs {
        let sieves = format!("Hole,Depth,Fines\nBH1,{first},90\n");
        let limits = format!("Hole,Depth,LL,PL\nBH1,{second},40,20\n");
        let rows = join(&sieves, &limits, "").rows();
        assert_eq!(rows.len(), count, "{first} and {second}");
    }
}

#[test]
fn samples_that_are_numbered_in_each_hole_are_kept_apart() {
    let sieves = "Hole,Sample,Fines\nBH1,S1,90\nBH2,S1,95\n";
    let run = join(
        sieves,
        "Hole,Sample,LL,PL\nBH2,S1,60,20\nBH1,S1,40,20\n",
        "",
    );
    assert_eq!(run.results(), ["S1 CL Lean clay", "S1 CH Fat clay"]);

    let sieves = "Hole,Sample,Fines\nBH1,S1,90\n";
    let limits = "Hole,Sample,LL,PL\nBH2,S1,60,20\n";
    let run = join(sieves, limits, "").exits(1);
    assert_has(&run.rows()[0]["error"], "these may be two samples");
    assert_eq!(
        join(sieves, limits, "--map hole=").results(),
        ["S1 CH Fat clay"]
    );
}

#[test]
fn a_hole_in_a_title_keeps_samples_apart() {
    for title in ["Borehole,BH1", "Borehole: BH-01", "Borehole 1"] {
        let sieves = format!("{title}\n{SIEVES}");
        let limits = |hole: &str| format!("Hole: {hole}\n{LIMITS}");
        assert_eq!(join(&sieves, &limits("BH1"), "").results(), JOINED);
        let run = join(&sieves, &limits("BH2"), "").exits(1);
        assert_has(&run.rows()[0]["error"], "these may be two samples");
        assert_eq!(
            join(&sieves, &limits("BH2"), "--map hole=").results(),
            JOINED
        );
    }
    let stacked = "Pit TP1\nid,fines\nS1,90\n\nPit TP2\nid,fines\nS1,95\n";
    let run = join(stacked, "Hole,id,LL,PL\nTP2,S1,60,20\nTP1,S1,40,20\n", "");
    assert_eq!(run.results(), ["S1 CL Lean clay", "S1 CH Fat clay"]);
}

#[test]
fn every_row_that_does_not_match_is_kept_and_named() {
    let sieves = "id,fines\nA,90\nTP-01,90\n,90\n";
    let run = join(sieves, "id,LL,PL\nA,40,20\nTP1,60,20\n", "").exits(0);
    let rows = run.rows();
    assert_eq!(rows.len(), 4);
    assert_has(&rows[1]["warnings"], "if it is `TP1` in `b.csv`");
    assert_has(&rows[2]["warnings"], "only in `a.csv`, as it has no id");
    assert_has(&run.err, "1 matched, 3 not matched");
    assert_has(
        &run.err,
        "`a.csv`: 1 of 3 matched; 2 only here (`TP-01`, line 4)",
    );
    assert_has(&run.err, "`b.csv`: 1 of 2 matched; 1 only here (`TP1`)");
}

#[test]
fn tables_with_no_sample_in_common_say_so_on_every_row() {
    let run = join(SIEVES, "id,LL,PL\nX,40,20\n", "");
    assert_has(
        &run.err,
        "NOTHING WAS JOINED: no id is in two tables (compare `A` in `a.csv`, `X` in `b.csv`)",
    );
    for row in run.rows() {
        assert_has(&row["warnings"], "no sample in common");
    }
    // Two batches of the same tests are not expected to match.
    assert!(!join(SIEVES, "id,fines\nX,40\n", "").err.contains("NOTHING"));
}

#[test]
fn different_ids_at_one_place_are_joined_only_when_asked() {
    let sieves = "id,Hole,Depth,fines\nF1,BH1,2,90\n";
    let limits = "id,Hole,Depth,LL,PL\nL7,BH1,2,40,20\n";
    let run = join(sieves, limits, "");
    assert_eq!(run.rows().len(), 2);
    assert_has(&run.err, "`--map id=` would join");
    assert_eq!(
        join(sieves, limits, "--map id=").results(),
        ["BH1 at 2 CL Lean clay"]
    );
}

#[test]
fn a_repeated_key_puts_each_of_its_rows_in_error() {
    let run = join(SIEVES, &format!("{LIMITS}A,45,20\n"), "").exits(1);
    assert_eq!(run.results(), ["A error", "A error", JOINED[1]]);
    assert_has(
        &run.rows()[0]["error"],
        "`b.csv` has `A` 2 times (lines 3, 4)",
    );
    assert_has(&run.err, "1 matched, 0 not matched, 3 with a repeated id");
}

#[test]
fn two_values_for_one_test_are_an_error_unless_they_agree() {
    let limits = "id,fines,LL,PL\nA,90.0,40,20\nB,61,60,20\n";
    let run = join(SIEVES, limits, "").exits(1);
    assert_eq!(run.results(), [JOINED[0], "B error"]);
    let conflict = "fines is `60` in `a.csv`, line 3, but `61` in `b.csv`, line 3";
    assert_has(&run.rows()[1]["error"], conflict);

    let run = join("id,fines,PI\nA,90,NP\n", "id,LL,PL\nA,40,20\n", "").exits(1);
    assert_has(&run.rows()[0]["error"], "non-plastic");
}

#[test]
fn a_log_with_no_tests_is_joined_to_be_checked() {
    let tests = "id,fines,LL,PL\nA,90,40,20\nB,90,60,20\n";
    let log = "Sample,Logged\nB,CH\nA,CL\n";
    let run = join(tests, log, "--against Logged").exits(0);
    assert_has(&run.err, "`b.csv`: no column is known as a test");
    join(tests, &log.replace("CH", "SM"), "--against Logged").exits(1);
    let described = "Sample,Depth,Soil,Logged\nB,1,Clay,CH\nA,2,Silt,CL\n";
    join(tests, described, "--against Logged").exits(0);
    join(log, log, "").refuses("no column of any table");
}

#[test]
fn a_fault_names_its_file() {
    let run = join(SIEVES, &LIMITS.replace("60", "6O"), "").exits(1);
    assert_eq!(run.results(), [JOINED[0], "B error"]);
    assert_has(&run.rows()[1]["error"], "`b.csv`: line 2");
    join(SIEVES, "name,Q\nA,40\n", "").refuses("`b.csv`: ");
    desk(SIEVES, LIMITS)
        .run("classify a.csv b.csv -o b.csv")
        .refuses("b.csv");
}

#[test]
fn sheets_are_joined_as_the_refusal_says() {
    let desk = desk(SIEVES, LIMITS);
    desk.write(
        "lab.xlsx",
        workbook(&[("Grain size", SIEVES), ("Limits", LIMITS)]),
    );
    let run = |flags: &str| desk.run(&format!("classify lab.xlsx --format jsonl {flags}"));
    run("").refuses("join them with `--sheet \"Grain size\" --sheet Limits`");
    let joined = run("--sheet Grain~size --sheet 2").exits(0);
    assert_eq!(joined.results(), JOINED);
    assert_has(&joined.err, "read: sheet `Limits`: ");
    assert_eq!(run("b.csv --sheet 1").results(), JOINED);
    run("--sheet 2 --sheet limits").refuses("names sheet `Limits` twice");
    run("--sheet 1 --sheet Limit").refuses("there is no sheet `Limit`");
    run("b.csv --sheet 1 --sheet Other").refuses("fits none of the tables");

    desk.run("columns lab.xlsx --sheet 1 --sheet 2 -o lab.toml")
        .exits(0);
    assert_eq!(run("--columns lab.toml").results(), JOINED);
}

#[test]
fn a_setting_is_applied_to_the_tables_that_it_fits() {
    let sieves = SIEVES.replace("Sample", "Bag");
    let limits = LIMITS.replace("id,LL", "Tin,Flow");
    let flags = "--map id=Bag --map id=Tin --map ll=Flow";
    assert_eq!(join(&sieves, &limits, flags).results(), JOINED);
    join(SIEVES, LIMITS, "--map ll=Flow").refuses("`--map ll=Flow` fits none of the tables");
    join(SIEVES, LIMITS, "--map ll=LL --map ll=PL").refuses("keep one");
    let fractions = "id,Gravel,Fines\nA,0,0.9\nB,0,0.6\n";
    assert_eq!(
        join(fractions, LIMITS, "--scale fraction").results(),
        JOINED
    );

    let desk = desk(&sieves, &limits);
    desk.run(&format!("columns a.csv b.csv {flags} -o lab.toml"))
        .exits(0);
    let run = || desk.run("classify a.csv b.csv --columns lab.toml --format jsonl");
    assert_eq!(run().results(), JOINED);
    desk.write("b.csv", LIMITS);
    assert_eq!(run().results(), JOINED);
    assert_has(run().err, "gives ll as `Flow`, but no such column");
}

#[test]
fn an_exchange_file_is_joined_to_a_table() {
    let ags =
        "GROUP,LLPL\nHEADING,LOCA_ID,SAMP_TOP,SAMP_REF,LLPL_LL,LLPL_PL\nDATA,BH1,1.50,4,40,20\n";
    let run = join("Hole,Depth,Wash\nBH1,1.5,90\n", ags, "--map fines=Wash").exits(0);
    let rows = run.rows();
    assert_eq!((rows.len(), text(&rows[0]["symbol"])), (1, "CL"));
    join("Hole,Depth (ft),Fines\nBH1,1.5,90\n", ags, "").refuses("ft in `a.csv` and m in `b.csv`");
    join("hole,depth,depth_unit,fines\nBH1,1.5,ft,90\n", ags, "").refuses("different units");
}

#[test]
fn a_joined_curve_is_estimated_only_when_asked() {
    let sieves = "id,4.75 mm,0.425 mm,0.02 mm\nA,100,95,80\n";
    assert_eq!(join(sieves, LIMITS, "").results()[0], "A CL ?");
    let run = join(sieves, LIMITS, "--estimate");
    assert_eq!(run.results()[0], JOINED[0]);
    assert_has(&run.rows()[0]["warnings"], "estimat");
}

#[test]
fn every_command_that_reads_samples_joins() {
    let desk = desk(SIEVES, LIMITS);
    desk.variant("low.toml", "[define]\nhigh_ll = 35\n");
    assert_has(
        desk.run("explain a.csv b.csv --id B").exits(0).out,
        "Sandy fat clay",
    );
    assert_has(
        desk.run("report a.csv b.csv").exits(0).out,
        "Sandy fat clay",
    );
    assert_has(
        desk.run("draw plasticity a.csv b.csv").exits(0).err,
        "2 matched",
    );
    assert_has(
        desk.pipe(LIMITS, "classify a.csv -").exits(0).out,
        "Sandy fat clay",
    );
    for line in [
        "diff d2487-17 low.toml --data a.csv b.csv",
        "diff --data a.csv --data b.csv d2487-17 low.toml",
    ] {
        let run = desk.run(line).exits(1);
        assert_has(&run.out, "1 of 2");
        assert_has(&run.err, "2 matched");
    }
    desk.run("diff d2487-17 low.toml a.csv").refuses("--data");

    let rules = RuleSet::load("d2487-17").unwrap();
    let paths = ["a.csv", "b.csv"].map(|name| desk.path(name));
    let table = SampleTable::open_all(paths, &rules, &ReadOptions::default()).unwrap();
    assert_eq!(table.name(), Some("a.csv + b.csv"));
    assert_eq!(table.into_rows().count(), 2);
}

const HEADERS: [&str; 8] = [
    "4.75 mm", "0.425 mm", "0.075 mm", "Cu", "LL", "PL", "PI", "organic",
];

/// A cell for each of `HEADERS`. Some samples are incomplete, and some contradict themselves.
fn tests() -> impl Strategy<Value = [&'static str; 8]> {
    let cells: [&'static [&'static str]; 8] = [
        &["100", "100.3", "70", "45", ""],
        &["44", "60", ""],
        &["3", "11", "40", "61", "<5", ""],
        &["3", "8", ""],
        &["25", "40", "65", "NP", ""],
        &["20", "30", "0", "NP", ""],
        &["20", "", "", ""],
        &["yes", "no", ""],
    ];
    cells.map(select)
}

/// A table of the columns that `has` accepts.
fn table(samples: &[(usize, [&str; 8])], has: impl Fn(usize) -> bool) -> String {
    let line = |id: &str, cells: &[&str; 8]| {
        let kept = (0..cells.len()).filter(|column| has(*column));
        let kept = Vec::from_iter(kept.map(|column| cells[column]));
        format!("{id},{}\n", kept.join(","))
    };
    let rows = samples.iter().map(|(id, it)| line(&format!("S{id}"), it));
    line("id", &HEADERS) + &String::from_iter(rows)
}

fn by_id(rows: &[Value]) -> BTreeMap<&str, Value> {
    let keys = ["status", "symbol", "name", "values", "needs", "candidates"];
    let result = |row: &Value| json!(keys.map(|key| &row[key]));
    rows.iter()
        .map(|row| (text(&row["id"]), result(row)))
        .collect()
}

proptest! {
    #![proptest_config(Config { cases: 40, rng_seed: RngSeed::Fixed(1), failure_persistence: None, max_shrink_iters: 200, ..Config::default() })]

    /// Each column goes to the first table (0), the second (1) or both (2), and so does each sample.
    #[test]
    fn a_table_that_is_split_and_joined_gives_the_same_results(
        samples in prop::collection::vec((tests(), select(vec![0, 1, 2, 2, 2])), 1..8),
        mut sides in prop::array::uniform8(0..3usize),
    ) {
        // Each table needs a test that is known without its neighbours.
        sides[2] = 0;
        sides[4] = 1;
        sides[3] = 0;
        let mut whole = Vec::new();
        let mut halves = [Vec::new(), Vec::new()];
        for (id, (mut cells, home)) in samples.into_iter().enumerate() {
            for (cell, side) in cells.iter_mut().zip(sides) {
                if home != 2 && side == 1 - home {
                    *cell = "";
                }
            }
            whole.push((id, cells));
            for side in (0..2).filter(|side| home != 1 - side) {
                halves[side].push((id, cells));
            }
        }
        halves[1].reverse();
        let files = [0, 1].map(|side| table(&halves[side], |column| sides[column] != 1 - side));
        let joined = SampleTable::join(files.iter().map(|it| open(it, |_| {}).unwrap())).unwrap();

        let rules = RuleSet::load("d2487-17").unwrap();
        let how = ClassifyOptions::new(TableFormat::Json);
        let mut output = Vec::new();
        jobs::classify(&rules, joined, &how, &render::Options::default(), &mut output).unwrap();
        let rows: Vec<Value> = serde_json::from_slice(&output).unwrap();
        let expected = classify(table(&whole, |_| true)).rows;
        prop_assert_eq!(rows.len(), whole.len());
        prop_assert_eq!(by_id(&rows), by_id(&expected), "{}\n{}", files[0], files[1]);
    }
}
