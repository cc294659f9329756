//! Where the headers and the samples are.

use uscs::Setting;

use crate::support::{assert_asks_for, assert_says, classify, classify_with, map, refusal, text};

const SAND: [&str; 1] = ["A SP Poorly graded sand with gravel"];

/// Each is 100, 80, 60, 30, 10 and 4 % passing 19, 4.75, 2, 0.425, 0.15 and 0.075 mm.
#[test]
fn one_curve_in_every_layout() {
    let sizes = ["19", "4.75", "2", "0.425", "0.15", "0.075"];
    let long = |header: &str, amounts: [u32; 6], end: &str| {
        let rows = sizes
            .iter()
            .zip(amounts)
            .enumerate()
            .map(|(row, (mm, amount))| {
                format!("{},{mm},{amount}\n", if row == 0 { "A" } else { "" })
            });
        format!("{header}\n{}{end}", rows.collect::<String>())
    };
    let wide = [
        "id,19 mm,4.75 mm,2mm,425 µm,Grain_0.15mm (%),Grain_75um\nA,100,80,60,30,10,4\n",
        "id,3/4\",#4,No. 10,N°40,No.100 (0.15 mm),passing200\nA,100,80,60,30,10,4\n",
        "id,0.074,0.15,0.425,2,4.76,19\nA,4,10,30,60,80,100\n",
        "id,3/4 in,4,10,40,100,200\nA,100,80,60,30,10,4\n",
        "Sample,Percent passing,,,,,\n,19,4.75,2,0.425,0.15,0.075\nA,100,80,60,30,10,4\n",
        "id,3/4\",#4,#10,#40,#100,#200,Pan\nA,0,100,100,150,100,30,20\n",
        "id,ret 19 mm (g),retNo4,retNo10,retNo40,retNo100,retNo200,Pan,Dry mass (g)\nA,0,100,100,150,100,30,2,500\n",
        ",% retained,,,,,\nid,19,4.75,2,0.425,0.15,0.075\nA,0,20,20,30,20,6\n",
        ",Cumulative % retained,,,,,\nid,19,4.75,2,0.425,0.15,0.075\nA,0,20,40,70,90,96\n",
        "Sieve (mm),A\n19,100\n4.75,80\n2,60\n0.425,30\n0.15,10\n0.075,4\n",
        "Sample,Opening (mm),A\n3/4\",19,100\nNo. 4,4.75,80\nNo. 10,2,60\nNo. 40,0.425,30\nNo. 100,0.15,10\nNo. 200,0.075,4\n",
        "Sieve (mm),A\n,Mass retained (g)\n19,0\n4.75,100\n2,100\n0.425,150\n0.15,100\n0.075,30\nPan,20\n",
    ];
    let long = [
        long("Sample,Size (mm),% passing", [100, 80, 60, 30, 10, 4], ""),
        long(
            "Muestra,Tamiz,Peso retenido (g)",
            [0, 100, 100, 150, 100, 30],
            ",Fondo,20\n",
        ),
        long(
            "id,Sieve,Mass retained",
            [0, 100, 100, 150, 100, 30],
            ",Total,500\n",
        ),
    ];
    for file in wide.map(String::from).into_iter().chain(long) {
        let run = classify(&file);
        assert_eq!(run.results(), SAND, "{file}{run:#?}");
        assert_eq!(
            ["gravel", "fines", "d10", "d30", "d60"].map(|name| run.value(name)),
            [20.0, 4.0, 0.15, 0.425, 2.0],
            "{file}"
        );
    }
}

#[test]
fn samples_stay_apart_in_long_and_transposed_tables() {
    let long = "id,sieve,passing,LL,PL\na,No. 4,100,40,20\nb,No. 4,100,,NP\na,No. 200,90,,\nb,No. 200,30,,\nc,No. 4,9,40,\nc,No. 200,8,41,\n";
    assert_eq!(
        classify(long).results(),
        ["a CL Lean clay", "b SM Silty sand", "c error"]
    );
    let transposed =
        "Test,Unit,a,b,c\nNo. 4,%,100,100,x\nNo. 200,%,90,30,5\nLL,%,40,,\nPL,%,20,NP,\n";
    let run = classify(transposed);
    assert_eq!(
        run.results(),
        ["a CL Lean clay", "b SM Silty sand", "c error"]
    );
    assert!(text(&run.rows[2]["error"]).starts_with("line 2, column `c`, value `x`"));
    assert!(
        text(&classify("sieve,mass retained\nNo. 4,10\nNo. 200,50\n").rows[0]["error"])
            .contains("need a pan or a total")
    );
}

/// Each has 40 % gravel and 30 % fines.
#[test]
fn titles_and_split_headers_say_what_the_columns_are() {
    let files = [
        "Unit weight and gradation\nid,Dry mass (g),3/4\",#4,#200\nA,1000,100,60,30\n",
        "Percent retained on each sieve\nProject 12\nid,#4,#40,#200\nA,40,20,10\n",
        "id,% Gravel,,% Sand,,,% Fines\n,Coarse,Fine,Coarse,Medium,Fine,\nA,5,35,10,10,10,30\n",
        "id,Gravel,Sand,Fines,\n,,,Silt,Clay\nA,40,30,20,10\n",
        "id,Retained #4 (%),Passing #200 (%)\nA,40,30\n",
        "id,+#4,-200\nA,40,30\n",
        "id,Gravel % (+#4),Sand (#4-#200)\nA,40,30\n",
        "id,Gravel (% by weight),Silt/Clay (%)\nA,40,30\n",
        "id,3,1.5,3/4,4,10,40,200\nA,100,95,80,60,50,40,30\n",
        "id,Grading,\n,Passing,\n,#4,#200\nA,60,30\n",
        "Sieve,mm,Method,A\nNo. 4,4.75,D6913,60\nNo. 200,0.075,D6913,30\n",
        "Sieve,A,\n,Mass retained (g),% passing\nNo. 4,80,60\nNo. 200,60,30\n",
    ];
    for file in files {
        let run = classify(file);
        assert_eq!(
            (
                run.results(),
                ["gravel", "fines"].map(|name| run.value(name))
            ),
            (vec!["A ? ?".into()], [40.0, 30.0]),
            "{file}"
        );
    }
    let split = "id,Fines,Liquid limit,,PL\n,,Oven dried,Natural,\nA,95,30,60,28\n";
    assert_eq!(classify(split).results(), ["A OH Organic clay"]);
    assert_asks_for(
        &refusal("id,#4,#40,#200,Pan\nA,10,60,85,100\n"),
        Setting::SieveValues,
    );

    assert!(
        classify("Gravel (>2 mm),Sand,Fines,ll\n45,25,30,40\n").rows[0]["values"]["gravel"]
            .is_null()
    );
}

#[test]
fn rows_under_other_headers_are_not_misread() {
    let run = classify(
        "id,fines,LL,PL\na,90,40,20\nid,fines,LL,PL\nb,90,40,NP\nid,fines,LL,PI\nc,90,60,40\n",
    );
    assert_eq!(
        run.results(),
        ["a CL Lean clay", "b ML Silt", "c CH Fat clay"]
    );
    let rows = "a,90,40,20\n".repeat(300);
    let late = classify(format!(
        "id,fines,LL,PL\n{rows}id,fines,LL,PI\nc,90,60,40\n"
    ));
    assert_eq!(late.results()[300..], ["c CH Fat clay"]);
    assert_eq!(
        classify("id,peat,ll\na,yes,40\nid,fines,LL,PI\nb,90,60,40\n").results()[0],
        "a PT Peat"
    );
    let unnamed = "Spot,Sieve (mm),% passing\nP,4.75,100\nP,0.075,60\nQ,4.75,100\nQ,0.075,59\n";
    assert_eq!(classify(unnamed).results(), ["1 error"]);
    assert_eq!(
        classify_with(unnamed, map("id=Spot")).results(),
        ["P ? ?", "Q ? ?"]
    );
}

#[test]
fn one_row_per_test_is_read() {
    let files = [
        "Sample,Test,Result\nA,LL,48\nA,PL,21\nA,Gravel,0\nA,Fines,64\n",
        "Test,Result,Sample\nLL,48,A\nPL,21,A\nNo. 4,100,A\nNo. 200,64,A\n",
        "Hole,Depth,Sample,Parameter,Value,Unit\nB1,3,A,Moisture,12,%\nB1,3,A,LL,48,%\n\
         Hole,Depth,Sample,Parameter,Value,Unit\nB1,3,A,PL,21,%\nB1,3,A,4.75 mm,100,%\nB1,3,A,0.075 mm,64,%\n",
        "localite,type,valeur\nA,Atterberg_WL,48\nA,Atterberg_WP,21\nA,Gravel,0\nA,Fines,64\n",
    ];
    for file in files {
        assert_eq!(classify(file).results(), ["A CL Sandy lean clay"], "{file}");
    }
    let twice = classify("id,Test,Result\nA,LL,40\nA,PL,20\nA,Liquid limit,45\nB,LL,30\n");
    assert_eq!(twice.results(), ["A error", "B ? ?"]);
}

#[test]
fn one_row_per_test_asks_where_it_is_unclear() {
    let trials = "id,Test,First,Second\nA,LL,40,60\nA,PL,20,25\nA,Fines,90,95\n";
    assert_says(&refusal(trials), "result=Header");
    assert_eq!(
        classify_with(trials, map("result=Second")).results(),
        ["A CH Fat clay"]
    );
    assert_says(
        &refusal("Spot,Test,Result\nP,LL,40\nP,PL,20\nQ,Fines,90\n"),
        "id=Spot",
    );
    assert_asks_for(
        &refusal("Ort,Art,Tiefe,Zahl\nP,LL,3,40\nP,PL,3,20\nP,Fines,3,90\n"),
        Setting::Map,
    );
}

#[test]
fn numbers_are_not_taken_for_headers_or_ids() {
    let last_row = "Ouverture (mm),a,b\n10,100,100\n5,100,82\n2,97,58\n1,88,43\n0.5,52,28\n0.25,15,15\n0.125,4,6\n0.063,1,2\n";
    assert_eq!(
        classify(last_row).results(),
        [
            "a SP Poorly graded sand",
            "b SP Poorly graded sand with gravel"
        ]
    );
    let form = "Sample Name:,A\nLayer,\nInitial Sample Weight:,500\n19,0\n4.75,100\n2,100\n0.425,150\n0.15,100\n0.075,30\n";
    assert_eq!(classify(form).results(), SAND);
    assert_eq!(
        classify(form.replace("Sample Name:,A\n", "")).rows[0]["id"],
        "1"
    );
}

#[test]
fn repeats_of_headers_and_units_are_not_samples() {
    let files = [
        "id,note,fines,LL,PL\na,,90,40,20\nSample,remark,Fines (%),Liquid limit,pl\nb,,90,40,NP\n",
        "id,fines,LL,PL\na,90,40,20\n,%,%,%\nb,90,40,NP\n",
        "id,fines,LL,PL\n-,%,v.H.,v.H.\na,90,40,20\nb,90,40,NP\n",
        "id,size,passing,LL,PL\na,0.075,90,40,20\nID,Size,Passing,LL,PL\nb,0.075,90,40,NP\n",
        "id,Size (mm),% passing,LL,PL\n,mm,%,%,%\na,0.075,90,40,20\nb,0.075,90,40,NP\n",
        "id,Test,Result\n-,-,kg\na,Fines,90\na,LL,40\na,PL,20\nb,Fines,90\nb,LL,40\nb,PL,NP\n",
        "Details,Values,\nTest,a,b\nFines,90,90\nLL,40,40\nPL,20,NP\n",
        "Test,a,Test,b\nNo. 200,90,No. 200,90\nLL,40,LL,40\nPL,20,PL,NP\n",
    ];
    for file in files {
        assert_eq!(
            classify(file).results(),
            ["a CL Lean clay", "b ML Silt"],
            "{file}"
        );
    }
    let other_unit = classify("id,fines,D10\na,3,0.1\n,%,um\nb,3,100\n");
    assert_eq!(other_unit.results()[2], "b error");
}

#[test]
fn totals_and_averages_get_a_warning() {
    let files = [
        "id,fines,LL,PL\nMaxwell,90,40,20\nAverage of 3,90,40,20\n",
        "Test,a,Mean\nFines,90,90\nLL,40,40\nPL,20,20\n",
        "id,Test,Result\na,LL,40\na,PL,20\nSite total,LL,40\n",
    ];
    for file in files {
        let warned = classify(file)
            .rows
            .into_iter()
            .map(|row| row["warnings"].to_string().contains("averages"));
        assert_eq!(warned.collect::<Vec<_>>(), [false, true], "{file}");
    }
}

#[test]
fn a_sieve_that_became_a_date_is_named() {
    let dates = [
        ("04-Mar", "3/4"),
        ("3-Apr", "3/4"),
        ("4-Mar-25", "3/4"),
        ("08-Mar", "3/8"),
        ("2025-03-04", "3/4"),
        ("1/2/2025", "1/2"),
        ("45720", "3/4"),
    ];
    for (date, fraction) in dates {
        let words = format!("{fraction} in, which a spreadsheet turned into a date");
        let wide = classify(format!("id,{date},#4,#200\nA,100,80,4\n"));
        assert!(wide.notes.concat().contains(&words), "{wide:#?}");
        let long = classify(format!("Sieve,% passing\n{date},100\n#4,80\n#200,4\n"));
        assert!(
            long.rows[0]["warnings"].to_string().contains(&words),
            "{long:#?}"
        );
        assert_says(
            &refusal(format!("id,{date},#4,#200,Pan\nA,50,80,40,9\n")),
            &words,
        );
    }
}
