//! AGS4 files.

use uscs::Setting;
use uscs::table::{Decimal, ReadOptions, Scale, SieveUnit, SieveValues};

use crate::support::{
    Classified, assert_asks_for, assert_says, classify, classify_with, open, refusal, text,
};

fn ags(groups: &[(&str, &str, &[&str])]) -> String {
    let line = |cells: String| format!("\"{}\"\r\n", cells.replace(',', "\",\""));
    let group = |(name, headings, rows): &(&str, &str, &[&str])| {
        let head = [
            format!("GROUP,{name}"),
            format!("HEADING,LOCA_ID,SAMP_TOP,SAMP_REF,SAMP_TYPE,SAMP_ID,SPEC_REF,{headings}"),
        ];
        head.into_iter()
            .chain(rows.iter().map(|row| format!("DATA,{row}")))
            .map(line)
            .collect::<String>()
            + "\r\n"
    };
    groups.iter().map(group).collect()
}

#[test]
fn ags4_joins_on_the_sample_and_merges_nothing() {
    let curves = [
        "A,1.00,1,B,,x,2,100",
        "A,1.00,1,B,,x,0.15,90",
        "A,1.00,1,B,,x,0.1,",
        "A,1.00,1,B,,x,0.063,88",
        "B,2.00,1,B,,x,2,100",
        "B,2.00,1,B,,x,0.075,90",
        "B,2.00,1,B,,y,2,100",
        "B,2.00,1,B,,y,0.075,30",
        "C,3.00,1,B,,x,2,100",
        "C,3.00,1,B,,x,0.075,90",
        "E,5.00,1,B,,x,two,90",
    ];
    let file = ags(&[
        (
            "GRAG",
            "GRAG_VCRE,GRAG_GRAV,GRAG_SAND,GRAG_FINE",
            &["A,1.00,1,B,,x,0,90,5,5", "D,4.00,1,B,,x,0,0,5,95"],
        ),
        ("GRAT", "GRAT_SIZE,GRAT_PERP", &curves),
        (
            "LLPL",
            "LLPL_LL,LLPL_PL,LLPL_PI",
            &[
                "A,1.00,1,B,,z,40,20,20",
                "B,2.00,1,B,,z,,NP,",
                "C,3.0,2,D,,z,60,20,40",
                "D,4.00,1,B,,z,40,20,",
            ],
        ),
    ]);
    let run = classify(&file).has_errors();
    let expected = [
        "A 1.00 1 B CL Lean clay",
        "D 4.00 1 B CL Lean clay",
        "B 2.00 1 B (1 of 2) ML Silt",
        "B 2.00 1 B (2 of 2) SM Silty sand",
        "C 3.00 1 B ? ?",
        "E 5.00 1 B error",
        "C 3.0 2 D ? ?",
    ];
    assert_eq!(run.results(), expected);
    let rows = &run.rows;
    assert_eq!(
        rows[0]["input"].to_string(),
        r#"{"LOCA_ID":"A","SAMP_TOP":"1.00","SAMP_REF":"1","SAMP_TYPE":"B","SAMP_ID":""}"#
    );
    // GRAG's fines are what passes 0.063 mm, and no more than a bound on ours.
    assert!(rows[1]["values"]["fines"].is_null() && text(&rows[1]["warnings"][0]).contains("GRAG"));
    assert!(
        text(&rows[3]["warnings"][0]).contains("2 curves, and this row has that of specimen `y`")
    );
    let run = classify_with(&file, |options| options.pair_limits = true);
    let paired = &run.rows[4];
    assert_eq!(
        (
            text(&paired["symbol"]),
            paired["warnings"].as_array().unwrap().len()
        ),
        ("CH", 1)
    );
    assert!(
        text(&paired["warnings"][0]).ends_with("another sample at this hole and depth, C 3.0 2 D")
    );
}

/// A group of one sample. Each row starts with its specimen and that specimen's depth, apart from
/// a UNIT or TYPE row, which has only the cells under `headings`.
fn group(name: &str, headings: &str, rows: &[&str]) -> String {
    let mut lines = vec![
        format!("GROUP,{name}"),
        format!("HEADING,LOCA_ID,SAMP_TOP,SPEC_REF,SPEC_DPTH,{headings}"),
    ];
    for row in rows {
        lines.push(match row.split_once(',') {
            Some((kind @ ("UNIT" | "TYPE"), cells)) => format!("{kind},,,,,{cells}"),
            _ => format!("DATA,A,1.00,{row}"),
        });
    }
    let quoted = |line: &String| format!("\"{}\"\r\n", line.replace(',', "\",\""));
    lines.iter().map(quoted).collect()
}

fn curve(rows: &[&str]) -> String {
    group("GRAT", "GRAT_SIZE,GRAT_PERP", rows)
}

/// A soil with 90 % fines, and these rows of limits.
fn fine_soil(more_headings: &str, rows: &[&str]) -> String {
    let headings = format!("LLPL_LL,LLPL_PL,LLPL_PI{more_headings}");
    curve(&["UNIT,mm,%", "1,1.00,2,100", "1,1.00,0.075,90"]) + &group("LLPL", &headings, rows)
}

fn symbols(run: &Classified) -> Vec<&str> {
    run.rows
        .iter()
        .map(|row| row["symbol"].as_str().unwrap_or("?"))
        .collect()
}

fn warns(run: &Classified, words: &str) -> bool {
    run.rows
        .iter()
        .any(|row| row["warnings"].to_string().contains(words))
}

fn count_notes(run: &Classified, words: &str) -> usize {
    run.notes.iter().filter(|note| note.contains(words)).count()
}

#[test]
fn units_are_obeyed_or_refused() {
    for (unit, size) in [
        ("mm", "0.075"),
        ("m", "7.5e-05"),
        ("cm", "0.0075"),
        ("µm", "75"),
        ("", "0.075"),
    ] {
        let run = classify(curve(&[
            &format!("UNIT,{unit},%"),
            &format!("1,1,{size},90"),
        ]));
        assert_eq!(run.value("fines"), 90.0, "{unit}");
        assert_eq!(
            count_notes(&run, "has no unit"),
            usize::from(unit.is_empty())
        );
    }
    let error = refusal(curve(&["UNIT,phi,%", "1,1,2,90"]));
    assert_says(
        &error,
        "line 3: the unit of GRAT_SIZE in group GRAT is `phi`",
    );
    assert_says(&refusal(curve(&["UNIT,mm,g", "1,1,2,90"])), "GRAT_PERP");
    assert_says(
        &refusal(fine_soil("", &["UNIT,ratio,%,", "1,1,0.4,20,"])),
        "LLPL_LL",
    );

    let in_cm =
        "GROUP,LLPL\nHEADING,LOCA_ID,SAMP_TOP,LLPL_LL,LLPL_PL\nUNIT,,cm,%,%\nDATA,A,100,40,20\n";
    assert_eq!(symbols(&classify(curve(&["1,1,0.075,90"]) + in_cm)), ["CL"]);
}

#[test]
fn an_oven_dried_test_beside_a_natural_one_gives_ll_oven() {
    let beside_natural = |words: &str| {
        classify(fine_soil(
            ",LLPL_PREP",
            &["1,1,70,40,30,Natural", &format!("2,1,45,35,10,{words}")],
        ))
    };
    for words in [
        "Oven dried",
        "OVEN-DRIED at 105C",
        "Dried at 110 °C",
        "Not washed; dried in an oven",
        "Air dried then oven dried",
    ] {
        let run = beside_natural(words);
        assert_eq!(symbols(&run), ["OH"], "{words}");
        assert_eq!(run.value("ll_oven"), 45.0);
    }
    for words in [
        "Air dried",
        "Not oven dried",
        "without oven drying",
        "Oven dried: no",
        "Oven dried at 40C",
        "Water content by oven drying",
        "Air or oven dried",
    ] {
        assert_eq!(symbols(&beside_natural(words)), ["MH", "ML"], "{words}");
    }
    assert!(warns(
        &beside_natural("Air or oven dried"),
        "may be of oven-dried"
    ));
    let alone = classify(fine_soil(",LLPL_PREP", &["2,1,45,35,10,Oven dried"]));
    assert!(warns(&alone, "the only limits are of oven-dried soil"));
}

#[test]
fn treated_soil_and_the_cone_are_pointed_out() {
    for (cells, is_treated) in [
        ("4,Lime,", true),
        (",,with 3% cement", true),
        ("0,Lime,", false),
        (",None,not treated", false),
        (",,limestone removed", false),
    ] {
        let run = classify(fine_soil(
            ",LLPL_STAB,LLPL_STYP,LLPL_REM",
            &[&format!("1,1,48,38,10,{cells}")],
        ));
        assert_eq!(warns(&run, "treated soil"), is_treated, "{cells}");
    }
    for (method, notes) in [
        ("FALL CONE", 1),
        ("Casagrande", 0),
        ("BS1377 : Part 2 clause 4.4", 1),
        ("BS 1377 clause 4.5", 0),
    ] {
        let row = format!("1,1,50,20,30,{method}");
        let run = classify(fine_soil(",LLPL_TYPE", &[&row, &row]));
        assert_eq!(count_notes(&run, "fall cone"), notes);
    }
}

#[test]
fn sieving_and_sedimentation_are_one_curve() {
    let run = classify(curve(&[
        "1,1,2,100",
        "1,1,0.3,33",
        "1,1,0.075,12",
        "2,1.2,0.075,13",
        "2,1.2,0.02,10",
        "2,1.2,0.002,6",
    ]));
    assert_eq!(run.rows.len(), 1);
    assert_eq!(run.value("fines"), 12.0);
    assert_eq!(run.value("d10"), 0.02);
    assert!(warns(&run, "give 12 and 13 %") && warns(&run, "1 m and 1.2 m"));
}

#[test]
fn specimens_pair_by_depth() {
    let curves = curve(&[
        "1,1.0,2,100",
        "1,1.0,0.075,90",
        "2,2.4,2,100",
        "2,2.4,0.075,20",
    ]);
    let with_limits =
        |rows: &[&str]| classify(curves.clone() + &group("LLPL", "LLPL_LL,LLPL_PL", rows));
    let level = with_limits(&["4,2.40,,NP", "3,1.00,60,25"]);
    assert_eq!(symbols(&level), ["CH", "SM"]);
    assert!(!warns(&level, "different depths"));
    assert_eq!(symbols(&with_limits(&["3,1.00,60,25"])), ["CH", "?"]);
    let near = with_limits(&["3,1.00,60,25", "4,2.50,,NP"]);
    assert_eq!(symbols(&near), ["CH", "SM"]);
    assert!(warns(&near, "different depths, 2.4 m and 2.50 m"));
}

#[test]
fn limits_in_significant_figures_take_the_most_precise_values() {
    let typed = |limits: &str| {
        classify(fine_soil(
            "",
            &["TYPE,2SF,XN,2SF", &format!("1,1,{limits}")],
        ))
    };
    for (limits, ll, pi) in [
        ("110,33,74", 107.0, 74.0),
        ("140,33,110", 140.0, 107.0),
        ("140,38,110", 143.0, 105.0),
        ("100,30,74", 104.0, 74.0),
    ] {
        let run = typed(limits);
        assert_eq!([run.value("ll"), run.value("pi")], [ll, pi], "{limits}");
        assert!(warns(&run, "2SF"));
    }
    for contradiction in ["110,33,60", "100,30,66", "60,20,36", "112,33,74"] {
        typed(contradiction).has_errors();
    }
    classify(fine_soil("", &["TYPE,0DP,XN,0DP", "1,1,110,33,74"])).has_errors();
    assert!(warns(&typed("110,33,"), "from 105 to 115"));
}

#[test]
fn soil_over_63_mm_may_be_gravel_or_cobbles() {
    let summary = group(
        "GRAG",
        "GRAG_VCRE,GRAG_GRAV,GRAG_SAND,GRAG_FINE",
        &["1,1,15,0,0,85"],
    );
    let run = classify(summary + &group("LLPL", "LLPL_LL,LLPL_PL", &["1,1,40,20"]));
    assert_eq!(run.results(), ["A 1.00 CL ?"]);
}

#[test]
fn rows_that_are_not_used_are_named() {
    let file =
        fine_soil("", &["1,1,40,20,20", "2,1,,,"]) + &group("GRAG", "GRAG_FINE", &["1,1,88"]);
    let run = classify(file);
    assert_eq!(symbols(&run), ["CL"]);
    assert_eq!(
        count_notes(&run, "LLPL with no result to use are left out (line 9)"),
        1
    );
    assert_eq!(count_notes(&run, "GRAT has the curve (line 12)"), 1);
}

#[test]
fn a_file_that_a_spreadsheet_saved_again_is_read() {
    let original = fine_soil("", &["1,1,40.5,20,"]);
    let unquoted = original.replace('"', "");
    let resaved = [
        original.clone() + "\x1a",
        original.replace(',', ";"),
        unquoted.replace(',', "\t"),
        unquoted.replace("\r\n", ",,\r\n"),
        unquoted.replace(',', ";").replace('.', ","),
    ];
    for file in resaved {
        let run = classify(&file);
        assert_eq!(symbols(&run), ["CL"], "{file}");
        assert_eq!(run.value("ll"), 40.5);
    }
    assert_says(
        &refusal("\"GROUP,\"\"GRAT\"\"\"\n\"HEADING,\"\"LOCA_ID\"\"\"\n"),
        "spreadsheet",
    );
}

#[test]
fn settings_are_obeyed_or_refused() {
    let file = "GROUP;GRAT\nHEADING;LOCA_ID;GRAT_SIZE;GRAT_PERP\nUNIT;;um;%\nDATA;A;4,750;80\n";
    classify(file).has_errors();
    let run = classify_with(file, |options| options.decimal = Some(Decimal::Point));
    assert_eq!(run.value("gravel"), 20.0);

    let refused = |set: fn(&mut ReadOptions)| open(file, set).unwrap_err();
    assert_asks_for(
        &refused(|options| options.scale = Some(Scale::Fraction)),
        Setting::Scale,
    );
    assert_asks_for(
        &refused(|options| options.sieve_unit = Some(SieveUnit::Mm)),
        Setting::SieveUnit,
    );
    assert_asks_for(
        &refused(|options| options.sieve_values = Some(SieveValues::Mass)),
        Setting::SieveValues,
    );
    let not_ags4 = open("ll,pl\n40,20\n", |options| options.pair_limits = true);
    assert_asks_for(&not_ags4.unwrap_err(), Setting::PairLimits);
}

#[test]
fn specimens_that_each_hold_one_different_sieve_are_one_curve() {
    let limits = group("LLPL", "LLPL_LL,LLPL_PL", &["1,1,40,20"]);
    let run = classify(curve(&["1,1,4.75,100", "2,1,0.425,95", "3,1,0.075,90"]) + &limits);
    assert_eq!(run.results(), ["A 1.00 CL Lean clay"]);
    // A repeated sieve, or one at another depth, is another test.
    for second in ["2,1,0.075,30", "2,1.5,4.75,100"] {
        assert_eq!(classify(curve(&["1,1,0.075,90", second])).rows.len(), 2);
    }
}

#[test]
fn a_fault_in_the_project_group_loses_no_sample() {
    let project = "\"GROUP\",\"PROJ\"\n\"HEADING\",\"PROJ_ID\"\n\"DATA\",\"P1\"\n\"more text\"\n";
    let run = classify(project.to_owned() + &fine_soil("", &["1,1,40,20,20"]));
    assert_eq!(symbols(&run), ["CL"]);
}
