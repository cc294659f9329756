//! DIGGS files.

use uscs::table::{Decimal, ReadOptions, SampleTable};
use uscs::{RuleSet, Setting};

use crate::support::{
    Classified, assert_asks_for, assert_says, classify, classify_with, open, refusal, text,
};

/// A file with the hole `B-1`, and with each of the parts on its own line, from line 3.
fn diggs(parts: &[&str]) -> String {
    format!(
        "<?xml version='1.0'?><d:Diggs xmlns:d='http://diggsml.org/schemas/2.6'>\n\
         <samplingFeature><Borehole gml:id='h'><gml:name>B-1</gml:name>{}{}</Borehole></samplingFeature>\n\
         {}\n</d:Diggs>",
        system("ft"),
        system("m"),
        parts.join("\n")
    )
}

fn system(unit: &str) -> String {
    format!(
        "<linearReferencing><LinearSpatialReferenceSystem gml:id='{unit}'>\
         <lrm xlink:href='lrm.xml#md_{unit}'/></LinearSpatialReferenceSystem></linearReferencing>"
    )
}

fn extent(depths: &str) -> String {
    format!("<LinearExtent srsName='#ft'><gml:posList>{depths}</gml:posList></LinearExtent>")
}

fn sample(id: &str, depths: &str) -> String {
    format!(
        "<sample><Sample gml:id='{id}'><gml:name>{}</gml:name>\
         <samplingActivityRef xlink:href='#by-{id}'/></Sample></sample>\
         <samplingActivity><SamplingActivity gml:id='by-{id}'><samplingFeatureRef xlink:href='#h'/>\
         <samplingLocation>{}</samplingLocation></SamplingActivity></samplingActivity>",
        id.to_uppercase(),
        extent(depths)
    )
}

/// A test. Each of the codes may have a unit, as in `d10:mm`.
fn test(depths: &str, codes: &str, values: &str, procedure: &str) -> String {
    let property = |(index, code): (usize, &str)| {
        let (code, unit) = code.split_once(':').unwrap_or((code, ""));
        format!(
            "<Property index='{index}'><propertyClass>{code}</propertyClass><uom>{unit}</uom></Property>"
        )
    };
    let properties: String = codes.split_whitespace().enumerate().map(property).collect();
    format!(
        "<measurement><Test gml:id='t'><samplingFeatureRef xlink:href='#h'/><outcome><TestResult>\
         <location>{}</location><results><ResultSet><parameters><PropertyParameters>\
         <properties>{properties}</properties></PropertyParameters></parameters>\
         <dataValues>{values}</dataValues></ResultSet></results></TestResult></outcome>\
         <procedure>{procedure}</procedure></Test></measurement>",
        extent(depths)
    )
}

const LL_PL: &str = "liquid_limit plastic_limit";

fn limits(depths: &str, values: &str, details: &str) -> String {
    let procedure = format!("<AtterbergLimitsTest>{details}</AtterbergLimitsTest>");
    test(depths, LL_PL, values, &procedure)
}

fn point(size: &str, unit: &str, passing: &str) -> String {
    format!(
        "<Grading><particleSize uom='{unit}'>{size}</particleSize>\
         <percentPassing uom='%'>{passing}</percentPassing></Grading>"
    )
}

/// A curve with 90 % fines.
fn curve(depths: &str, details: &str) -> String {
    let points = [point("75", "um", "90"), point("0.475", "cm", "100")].concat();
    let procedure = format!("<ParticleSizeTest>{details}{points}</ParticleSizeTest>");
    test(depths, "", "", &procedure)
}

fn of(sample: &str) -> String {
    format!("<specimen><SoilSpecimen><sampleRef xlink:href='#{sample}'/></SoilSpecimen></specimen>")
}

/// The result of a test at the depth of a curve.
#[track_caller]
fn with_curve(test: &str) -> Classified {
    classify(diggs(&[&curve("1", ""), test]))
}

#[track_caller]
fn assert_row_says(read: &Classified, row: usize, words: &str) {
    let row = &read.rows[row];
    let said = format!("{} {}", row["error"], row["warnings"]);
    assert!(said.contains(words), "wanted `{words}`: {said}");
}

#[test]
fn tests_are_joined_by_their_sample_and_never_across_samples() {
    let file = diggs(&[
        &curve("1", &of("a")),
        &limits("1.5", "40,20", &of("a")),
        &curve("5", &of("b")),
        &limits("5", "60,20", &of("c")),
        &limits("9", " ", ""),
        &sample("a", "1.0 2"),
    ]);
    let read = classify(&file);
    assert_eq!(
        read.results(),
        ["B-1 1.0 A CL Lean clay", "B-1 5 b ? ?", "B-1 5 c ? ?"]
    );
    assert_row_says(&read, 0, "different depths, 1 ft and 1.5 ft");
    let keys =
        serde_json::json!({"hole": "B-1", "depth": "1.0", "depth_unit": "ft", "sample": "A"});
    assert_eq!(read.rows[0]["input"], keys);
    assert!(read.notes.concat().contains("left out (line 7)"));

    let paired = classify_with(&file, |options| options.pair_limits = true);
    assert_eq!(paired.results()[1], "B-1 5 b CH Fat clay");
}

#[test]
fn tests_that_name_no_sample_are_joined_only_where_one_sample_fits() {
    let results = |curve_at: &str, limits_at: &str, samples: &str| {
        let file = diggs(&[
            &curve(curve_at, ""),
            &limits(limits_at, "40,20", ""),
            samples,
        ]);
        classify(file).results()
    };
    assert_eq!(results("1", "1.00", ""), ["B-1 1 CL Lean clay"]);
    assert_eq!(results("1 2", "1", ""), ["B-1 1 to 2 CL Lean clay"]);
    let one = sample("a", "1 2");
    let two = one.clone() + &sample("b", "1 9");
    assert_eq!(results("1", "1 2", &one), ["B-1 1 A CL Lean clay"]);
    assert_eq!(results("1 9", "1 9", &two), ["B-1 1 B CL Lean clay"]);
    assert_eq!(results("1", "1", &two), ["B-1 1 t ? ?", "B-1 1 t ? ?"]);
    let apart = [
        ("1", "2", ""),
        ("1 2", "1 9", ""),
        ("1 9", "1", &one),
        ("1 2", "1", &two),
        ("", "", ""),
        ("1 2 3", "1 2 3", ""),
    ];
    for (curve_at, limits_at, samples) in apart {
        assert_eq!(
            results(curve_at, limits_at, samples).len(),
            2,
            "{curve_at}, {limits_at}"
        );
    }
    for (old, new) in [("#ft", "#m"), ("#h", "#other")] {
        let elsewhere = limits("1", "40,20", "").replace(old, new);
        assert_eq!(with_curve(&elsewhere).rows.len(), 2, "{new}");
    }
}

#[test]
fn an_oven_dried_limit_is_never_the_natural_one() {
    let dried_tests = [
        limits(
            "1",
            "40,30",
            "<ovenDriedBeforeTest>true</ovenDriedBeforeTest>",
        ),
        limits(
            "1",
            "40,30",
            "<specimenInitialState>Dry (oven)</specimenInitialState>",
        ),
        test("1", "liquid_limit_oven_dried plastic_limit", "40,30", ""),
        test("1", "liquid_limit", "40", "")
            .replace("<uom>", "<propertyName>LL, oven dried</propertyName><uom>"),
    ];
    for dried in dried_tests {
        let both = with_curve(&(limits("1", "60,25", "") + &dried));
        assert_eq!(both.results(), ["B-1 1 OH Organic clay"], "{dried}");
        assert_eq!(
            ["ll", "pl", "ll_oven"].map(|name| both.value(name)),
            [60.0, 25.0, 40.0]
        );
        let alone = with_curve(&dried);
        assert_eq!(alone.results(), ["B-1 1 ? ?"]);
        assert_eq!(alone.value("ll_oven"), 40.0);
        assert!(alone.rows[0]["values"]["ll"].is_null());
    }
    let codes = "liquid_limit_oven_dried liquid_limit plastic_limit";
    let together = with_curve(&test("1", codes, "40,60,25", ""));
    assert_eq!(together.results(), ["B-1 1 OH Organic clay"]);
    let oven = "<testProcedureEquipment><E><gml:name>Oven</gml:name></E></testProcedureEquipment>";
    assert_eq!(with_curve(&limits("1", "40,20", oven)).value("ll"), 40.0);
}

#[test]
fn values_are_found_however_they_are_written() {
    let plain = limits("1", "40,20", "");
    let with_data = |data: &str| plain.replace("<dataValues>40,20", data);
    let tests = [
        with_data("<dataValues cs=',' ts=' '>\n 40  20\n"),
        with_data("<dataValues cs=';' decimal=','>40,0;20,0;"),
        with_data("<dataValues><![CDATA[40]]>&#44;<!-- PL -->20"),
        limits("1", "20,40", "").replace("index='0'", "index='2'"),
        test(
            "1",
            "name liquid_limit plastic_limit",
            "\"clay, lean\",40,20",
            "",
        ),
        test(
            "1",
            "liquid_limit name plastic_limit non_plastic",
            "40,Lean clay,20,false",
            "",
        ),
        test("1", "liquid_limit:g/g plastic_limit:%", "0.4,20", ""),
        test(
            "1",
            "liquid_limit plastic_limit plasticity_index",
            "40,20,-99.0",
            "",
        )
        .replace("<uom>", "<nullValue>-99</nullValue><uom>"),
        plain.replace(
            ">liquid_limit",
            " codeSpace='properties.xml#liquid_limit'>LL",
        ),
    ];
    for test in tests {
        let read = with_curve(&test);
        assert_eq!(
            ["ll", "pl"].map(|name| read.value(name)),
            [40.0, 20.0],
            "{test}"
        );
    }
    let non_plastic = test("1", "liquid_limit non_plastic", ",true", "");
    assert_eq!(with_curve(&non_plastic).results(), ["B-1 1 ML Silt"]);
}

#[test]
fn references_are_followed_forwards() {
    let specimen = "<x><SoilSpecimen gml:id='s'><sampleRef xlink:href='#a'/></SoilSpecimen></x>";
    let place = extent("3").replace("srsName", "gml:id='p' srsName");
    let read = classify(diggs(&[
        &limits("1", "40,20", "<specimen xlink:href='#s'/>").replace(
            &format!("<location>{}", extent("1")),
            "<location xlink:href='#p'>",
        ),
        &curve("3", &of("a")),
        specimen,
        &format!("<x>{place}</x>"),
    ]));
    assert_eq!(read.results(), ["B-1 3 a CL Lean clay"]);
}

#[test]
fn a_curve_has_its_hydrometer_points_and_a_cone_is_noted() {
    let settled = |size: &str, passing: &str| {
        let point = point(size, "mm", passing).replace("Grading", "Sedimentation");
        point.replace("particleSize", "particleDiameter")
    };
    let points = [settled("0.075", "85"), settled("0.002", "30")].concat();
    let read = classify(diggs(&[
        &curve("1", &points),
        &limits("1", "40,20", "<fallConeTrial/>"),
    ]));
    assert_eq!(["fines", "d30"].map(|name| read.value(name)), [90.0, 0.002]);
    assert_row_says(&read, 0, "from the sieve, is used");
    assert!(read.notes.concat().contains("fall cone"));

    let read = classify(diggs(&[&curve("1", &settled("", "30"))]));
    assert_eq!(read.value("fines"), 90.0);
    assert_row_says(&read, 0, "no `particleDiameter`, so it is not used");
}

#[test]
fn reported_fractions_keep_their_sizes_and_units() {
    let codes = "percent_gravel percent_fines d10:um d30:cm d60:mm";
    let file = diggs(&[&test("1", codes, "10,3,100,0.04,1", "")]);
    let read = classify(&file);
    assert_eq!(read.results(), ["B-1 1 SW Well-graded sand"]);
    assert_eq!(
        ["sand", "d10", "d30"].map(|name| read.value(name)),
        [87.0, 0.1, 0.4]
    );
    assert_row_says(
        &classify(file.replace(">um<", "><")),
        0,
        "d10 (line 3) has no unit",
    );

    let rules = "format = 2\nid = 'x'\nextends = 'd2487-17'\nsizes = { fines = 0.063 }";
    let rules = RuleSet::parse("x.toml", rules).unwrap();
    let table = SampleTable::from_bytes("data", file.into_bytes(), &rules, &ReadOptions::default());
    let how = uscs::jobs::ClassifyOptions::new(uscs::jobs::TableFormat::Json);
    let mut json = Vec::new();
    uscs::jobs::classify(&rules, table.unwrap(), &how, &Default::default(), &mut json).unwrap();
    let rows: serde_json::Value = serde_json::from_slice(&json).unwrap();
    assert_eq!(rows[0]["values"]["gravel"], 10);
    assert!(rows[0]["values"]["fines"].is_null());
}

#[test]
fn a_bad_test_costs_only_its_sample() {
    let retained = curve("2", "").replace("percentPassing", "percentRetained");
    let twins = [sample("a", "2"), sample("a", "3")].concat();
    let cases = [
        (
            limits("2", "4O,20", ""),
            "line 3, column `liquid_limit`, value `4O`",
        ),
        (limits("2", " 20", ""), "has 2 properties"),
        (limits("2", "40,20 50,25", ""), "has 2 properties"),
        (
            limits("2", "40,20", "").replace("'0'", "'1'"),
            "its own `index`",
        ),
        (
            limits("2", "40,5", "").replace("<dataValues", "<dataValues decimal=','"),
            "change `cs`",
        ),
        (
            test("2", "liquid_limit liquid_limit", "40,50", ""),
            "as both 40 and 50",
        ),
        (
            test("2", "liquid_limit:kPa", "40", ""),
            "unit `kPa` is not known",
        ),
        (
            test("2", "non_plastic", "maybe", ""),
            "write `true` or `false`",
        ),
        (
            test("2", "plasticity_index non_plastic", "9,1", ""),
            "marked non-plastic",
        ),
        (
            curve("2", "").replace("'um'", "'phi'"),
            "unit `phi` is not known",
        ),
        (curve("2", "").replace("uom='um'", ""), "it has no unit"),
        (
            curve("2", &point("0.075", "mm", "50")),
            "column `percentPassing`",
        ),
        (
            curve("2", &point("2", "mm", "95").repeat(1000)),
            "limit of 1000 points",
        ),
        (retained, "no `percentPassing`"),
        (
            limits("2", "40,20", "<specimen xlink:href='far.xml#s'/>"),
            "not in this file",
        ),
        (
            limits("2", "40,20", &of("a")) + &twins,
            "several elements have the id `a`",
        ),
    ];
    for (bad, words) in cases {
        let read = classify(diggs(&[&bad, &curve("1", ""), &limits("1", "40,20", "")]));
        assert_eq!(text(&read.rows[0]["status"]), "error", "{words}");
        assert_row_says(&read, 0, words);
        assert_eq!(read.results()[1..], ["B-1 1 CL Lean clay"]);
    }
}

#[test]
fn any_encoding_is_read() {
    let file = diggs(&[&limits("1", "40,20", "")]).replace("B-1", "Å &amp; B");
    let declaring = |name: &str| file.replace("'1.0'", &format!("'1.0' encoding='{name}'"));
    let wide = declaring("UTF-16")
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    let narrow = declaring("ISO-8859-1").chars().map(|c| c as u8).collect();
    let files: [Vec<u8>; 3] = [
        wide,
        narrow,
        file.replace("<?xml version='1.0'?>", "").into(),
    ];
    for file in files {
        assert_eq!(classify(file).results(), ["Å & B 1 ? ?"]);
    }
    assert_eq!(classify("<id>,ll,pl\nA,40,20\n").value("ll"), 40.0);
}

#[test]
fn a_file_that_cannot_be_trusted_is_refused() {
    let sound = diggs(&[&limits("1", "40,20", "")]);
    let entity = "?><!DOCTYPE Diggs [<!ENTITY ll SYSTEM 'limit.txt'>]>";
    let cases = [
        (diggs(&[]), "no test with a grading"),
        (sound.replace("d:Diggs", "Log"), "its root is `Log`"),
        (sound.replace("</d:Diggs>", ""), "it ends too soon"),
        (
            sound.replace("</Test>", "</Tset>"),
            "line 3: the XML is damaged",
        ),
        (sound.repeat(2), "a second DIGGS document"),
        (
            sound.replace("?>", entity).replace("40", "&ll;"),
            "line 3: the entity `&ll;` is not read",
        ),
    ];
    for (file, words) in cases {
        assert_says(&refusal(file), words);
    }
    let error = open(&sound, |options| options.decimal = Some(Decimal::Comma));
    assert_asks_for(&error.unwrap_err(), Setting::Decimal);
}

#[test]
fn depth_is_limited() {
    let with = |part: String| diggs(&[&part, &limits("1", "40,20", "")]);
    let nested = |depth| with("<a>".repeat(depth) + &"</a>".repeat(depth));
    assert_eq!(classify(nested(99)).value("ll"), 40.0);
    assert_says(
        &refusal(nested(100)),
        "line 3: elements are nested more than 100 deep",
    );
}

/// The result of a file with one test.
#[track_caller]
fn reported(codes: &str, values: &str) -> Classified {
    classify(diggs(&[&test("1", codes, values, "")]))
}

#[test]
fn a_qualifier_makes_a_bound_and_one_that_is_not_known_leaves_the_value_out() {
    let qualified = |qualifier: &str| {
        let element = format!("<qualifier>{qualifier}</qualifier><uom>");
        with_curve(
            &test("1", "liquid_limit plasticity_index", "45,35", "").replacen("<uom>", &element, 1),
        )
    };
    assert_eq!(qualified("=").rows[0]["symbol"], "CL");
    assert_eq!(qualified("less than").rows[0]["symbol"], "CL");
    for qualifier in ["&gt;", "less than", "J"] {
        assert!(qualified(qualifier).rows[0]["values"]["ll"].is_null());
    }
    assert!(qualified("&gt;").has_no_errors().rows[0]["symbol"].is_null());
    assert_row_says(&qualified("J"), 0, "has the qualifier `J`");
}

#[test]
fn a_percentage_that_is_a_pure_number_runs_to_1_or_to_100() {
    let codes = "percent_gravel:Euc percent_fines:Euc liquid_limit:Euc plastic_limit:Euc";
    for values in ["0.01,0.9,1.2,0.3", "1,90,120,30"] {
        let read = reported(codes, values);
        let values = ["gravel", "fines", "ll", "pi"].map(|name| read.value(name));
        assert_eq!(values, [1.0, 90.0, 120.0, 90.0]);
    }
}

#[test]
fn the_parts_of_a_fraction_are_added_up_only_if_all_are_given() {
    let gravel = "percent_coarse_gravel percent_fine_gravel";
    let sand = "percent_coarse_sand percent_medium_sand percent_fine_sand";
    let read = reported(&format!("{gravel} {sand}"), "5,15,10,20,30");
    assert_eq!([read.value("gravel"), read.value("sand")], [20.0, 60.0]);
    assert_eq!(
        reported("percent_silt clay_percent_2_micron", "50,20").value("fines"),
        70.0
    );

    let label = "<propertyName>Fine sand</propertyName><uom>";
    let part = test("1", "percent_sand percent_fines", "30,40", "").replacen("<uom>", label, 1);
    let read = classify(diggs(&[&part]));
    assert!(read.rows[0]["values"]["sand"].is_null());
    assert_row_says(&read, 0, "only some parts of the sand");
}

#[test]
fn fractions_that_reach_100_only_with_the_cobbles_are_of_the_whole_sample() {
    let codes = format!(
        "percent_boulders percent_cobbles percent_gravel percent_sand percent_fines {LL_PL}"
    );
    for (values, coarse) in [
        ("0,20,20,16,44", "cobbles"),
        ("20,0,20,16,44", "boulders"),
        ("0,20,25,20,55", "cobbles"),
    ] {
        let read = reported(&codes, &format!("{values},45,20"));
        assert_eq!([read.value("gravel"), read.value("fines")], [25.0, 55.0]);
        assert_eq!(
            read.rows[0]["name"],
            format!("Gravelly lean clay with sand and {coarse}")
        );
    }
}

#[test]
fn each_element_under_the_root_is_limited_in_size_and_the_file_is_not() {
    let part = |megabytes: usize| format!("<a>{}</a>", "x".repeat(megabytes << 20));
    let file = diggs(&[&part(33), &part(33), &curve("1", "")]);
    assert_eq!(classify(file).value("fines"), 90.0);
    let comment = format!("<!--{}-->", "x".repeat(65 << 20));
    for large in [format!("<a>{}</a>", "<b/>".repeat(1 << 20)), comment] {
        assert_says(
            &refusal(diggs(&[&large])),
            "line 3: this element is over the limit",
        );
    }
}

#[test]
fn files_are_joined_only_within_a_project() {
    let project = |name: &str| {
        format!("<project><Project gml:id='p'><gml:name>{name}</gml:name></Project></project>")
    };
    let grading = diggs(&[&project("Road"), &curve("1", "")]);
    for (name, count) in [("Road", 1), ("Dam", 2)] {
        let limits = diggs(&[&project(name), &limits("1", "40,20", "")]);
        assert_eq!(
            crate::joins::join(&grading, &limits, "").rows().len(),
            count
        );
    }
}
