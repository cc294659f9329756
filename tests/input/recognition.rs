//! A layout needs enough evidence, and its rows are grouped into the right samples.

use rust_xlsxwriter::{Format, Workbook};

use crate::support::{assert_says, classify, refusal};

#[test]
fn a_word_that_names_a_soil_does_not_make_a_table_of_tests() {
    let bench_sheet = "Consistency limits,,,\n,,,\nDate:,2024-03-05,,\nMaterial type:,Sand,,\n\
                       Water content:,39,%,\nOversize:,0,%,\n,,,\nBlows,16,27,34\n\
                       Wet mass and tin,22.3,30.8,29.9\nDry mass and tin,20.6,27.4,26.1\n";
    let layers =
        "Layer,Top,Base,N,w\nGravel,0,2,30,5\nSand,2,6,18,12\nSilt,6,9,8,24\nClay,9,15,6,41\n";
    for file in [bench_sheet, layers] {
        assert_says(&refusal(file), "no column is known as a test");
    }
}

#[test]
fn job_numbers_in_rows_of_data_are_not_sieves() {
    let read = classify(
        "Project,Sample,Test,Result\n\
         P-100,S1,Gravel,0\nP-100,S1,Fines,90\nP-100,S1,Liquid limit,45\nP-100,S1,Plastic limit,20\n\
         P-200,S2,Gravel,0\nP-200,S2,Fines,90\nP-200,S2,Liquid limit,60\nP-200,S2,Plastic limit,25\n",
    );
    assert_eq!(read.results(), ["S1 CL Lean clay", "S2 CH Fat clay"]);
}

#[test]
fn one_id_in_two_projects_is_two_samples() {
    let read = classify(
        "Project,Sample,Test,Result\nNorth,S1,Gravel,0\nNorth,S1,Fines,90\n\
         South,S1,Liquid limit,60\nSouth,S1,Plastic limit,25\n",
    );
    assert_eq!(read.results(), ["S1 ? ?", "S1 ? ?"]);
}

#[test]
fn two_specimens_are_two_curves() {
    let read = classify(
        "Sample,Specimen,Sieve (mm),% passing\nA,top,4.75,100\nA,top,0.425,95\nA,top,0.075,90\n\
         A,base,9.5,100\nA,base,2,97\nA,base,0.85,96\nA,base,0.063,20\n",
    );
    assert_eq!(read.results(), ["A ? ?", "A ? ?"]);
    assert_eq!(read.value("fines"), 90.0);
}

#[test]
fn a_merged_result_belongs_to_each_of_its_samples() {
    let rows = [
        ["Sample", "Test", "Result"],
        ["A", "Gravel", "0"],
        ["A", "Fines", "20"],
        ["A", "Liquid limit", ""],
        ["B", "Liquid limit", ""],
        ["B", "Gravel", "0"],
        ["B", "Fines", "20"],
    ];
    let mut book = Workbook::new();
    let sheet = book.add_worksheet();
    sheet.write_row_matrix(0, 0, rows).unwrap();
    sheet.merge_range(3, 2, 4, 2, "NP", &Format::new()).unwrap();
    let read = classify(book.save_to_buffer().unwrap());
    assert_eq!(read.results(), ["A SM Silty sand", "B SM Silty sand"]);
}

/// The first rows are so long that they fill the look-ahead, and streaming starts at row 200.
fn passing_then_retained(samples: usize, has_long_rows: bool) -> String {
    let headers = "Sample,4.75 mm,0.425 mm,0.075 mm,LL,PL,Remarks\n";
    let long_remark = "z".repeat(6_000);
    let mut file = format!("Percent passing\n{headers}");
    for number in 0..samples {
        let is_long = has_long_rows && number < 190;
        let remark = if is_long { &long_remark } else { "" };
        file += &format!("S{number},100,95,90,45,20,{remark}\n");
    }
    file + &format!("\nPercent retained\n{headers}R1,30,25,20,45,20,\nR2,30,25,20,45,20,\n")
}

#[track_caller]
fn assert_each_table_has_its_title(samples: usize, has_long_rows: bool) {
    let passing = (0..samples).map(|number| format!("S{number} CL Lean clay"));
    let retained = ["R1", "R2"].map(|id| format!("{id} SC Clayey sand with gravel"));
    let expected: Vec<String> = passing.chain(retained).collect();
    let results = classify(passing_then_retained(samples, has_long_rows)).results();
    let end = &results[results.len().saturating_sub(5)..];
    assert!(results == expected, "after {samples} samples: {end:?}");
}

#[test]
fn a_title_means_the_same_after_row_200() {
    for samples in [3, 196, 197, 198, 250] {
        assert_each_table_has_its_title(samples, false);
    }
}

#[test]
fn a_title_means_the_same_where_streaming_starts_and_between_batches() {
    for boundary in [200, 1_024, 200 + 1_024] {
        for samples in boundary - 7..=boundary + 1 {
            assert_each_table_has_its_title(samples, true);
        }
    }
}
