//! The library does each whole job from bytes in memory, without the program.

use serde_json::{Value, json};
use uscs::jobs::{
    self, ClassifyOptions, DiffFormat, DiffOptions, JobError, PathsFormat, PathsOptions,
    TableFormat,
};
use uscs::render::{self, DrawError, Flowchart, GradationChart, Options};
use uscs::table::{ReadOptions, SampleTable};
use uscs::{Budget, NotProved, RuleSet, Sample, Setting};

const SITE: &str = "\
Sample,Hole,Depth,Fines,LL,PL,Logged
a,B-1,1.5,90,40,20,CL
b,B-1,3,90,48,20,SM
c,B-2,1,90,60,,
d,B-2,2,9O,40,20,
";

fn standard() -> RuleSet {
    RuleSet::load("d2487-17").unwrap()
}

fn variant(changes: &str) -> RuleSet {
    let text = format!("format = 1\nid = 'variant'\nextends = 'd2487-17'\n{changes}");
    RuleSet::parse("variant.toml", &text).unwrap()
}

/// Rules with one question, which gives `A` under `low` and `B` from `high`.
fn split_at(low: u32, high: u32) -> RuleSet {
    let text = format!(
        "format = 1\nid = 'split'\nstart = 'a'\nnodes.a.branches = [
            {{ when = 'll < {low}', symbol = 'A', name = 'a' }},
            {{ when = 'll >= {high}', symbol = 'B', name = 'b' }},
        ]"
    );
    RuleSet::parse("split.toml", &text).unwrap()
}

fn table(text: &str) -> SampleTable {
    SampleTable::from_bytes("site.csv", text, &standard(), &ReadOptions::default()).unwrap()
}

fn classify(text: &str, how: &ClassifyOptions) -> (String, jobs::Summary) {
    let mut output = Vec::new();
    let options = Options::default();
    let summary = jobs::classify(&standard(), table(text), how, &options, &mut output).unwrap();
    (String::from_utf8(output).unwrap(), summary)
}

#[test]
fn rows_own_their_id_location_cells_and_sample() {
    let rows: Vec<_> = table(SITE).into_rows().map(Result::unwrap).collect();
    assert_eq!(rows.len(), 4);
    assert_eq!(rows[1].id, "b");
    assert_eq!(rows[1].location, "B-1 at 3");
    assert_eq!(rows[1].cells[6], "SM");
    assert_eq!(rows[1].sample.as_ref().unwrap().value("pi"), Some(28.0));
    assert_eq!(rows[3].sample.as_ref().unwrap_err().line(), Some(5));
}

#[test]
fn rows_are_found_in_any_batch() {
    let long = format!("fines\n{}", "90\n".repeat(5000));
    assert_eq!(table(&long).into_rows().count(), 5000);
    let chosen = table(&long).only_row(4321).into_rows();
    let ids: Vec<String> = chosen.map(|row| row.unwrap().id).collect();
    assert_eq!(ids, ["4321"]);
}

#[test]
fn a_table_is_classified_and_counted() {
    let mut how = ClassifyOptions::new(TableFormat::Json);
    how.against = Some("Logged".into());
    let (output, summary) = classify(SITE, &how);
    let rows: Vec<Value> = serde_json::from_str(&output).unwrap();
    let statuses: Vec<&Value> = rows.iter().map(|row| &row["status"]).collect();
    assert_eq!(statuses, ["ok", "ok", "incomplete", "error"]);
    assert_eq!(rows[2].get("against"), Some(&Value::Null));
    assert_eq!(rows[2].get("borderline"), None);
    assert!(summary.tally.has_findings());
    let last_notes = [
        "4 samples: 2 classified, 0 with a symbol only, 1 incomplete, 1 in error",
        "the tests rule out 1 of 2 labels",
    ];
    assert!(summary.notes.ends_with(&last_notes.map(String::from)));
}

#[test]
fn threads_do_not_change_the_output() {
    let mut text = String::from("fines,ll,pl\n");
    for row in 0..6000 {
        text += &format!("{},{},20\n", row % 101, 20 + row % 60);
    }
    for format in [TableFormat::Text, TableFormat::Csv, TableFormat::Json] {
        let mut how = ClassifyOptions::new(format);
        let (on_one, summary_on_one) = classify(&text, &how);
        how.threads = 4;
        let (on_four, summary_on_four) = classify(&text, &how);
        assert!(on_one == on_four, "{format:?}");
        assert_eq!(summary_on_one.tally, summary_on_four.tally);
        assert_eq!(summary_on_one.tally.samples(), 6000);
    }
}

#[test]
fn an_error_names_a_setting_and_never_a_flag() {
    let error = jobs::explain(&standard(), table(SITE), &Options::default()).unwrap_err();
    assert!(matches!(error, JobError::SeveralSamples));
    let message = error.message();
    let settings: Vec<_> = message.settings().collect();
    assert_eq!(settings, [(Setting::Id, None), (Setting::Row, None)]);
    assert!(!error.to_string().contains("--"));
}

#[test]
fn a_sample_is_explained_alone_or_from_a_table() {
    let rules = standard();
    let options = Options::default();
    let sample = Sample::builder()
        .fines(90.0)
        .ll(48.0)
        .pl(20.0)
        .build()
        .unwrap();
    let alone = render::explain(&rules, &sample, &options).unwrap();
    let chosen = jobs::explain(&rules, table(SITE).only_id("b"), &options).unwrap();
    assert!(alone.text.starts_with("CL, Lean clay"));
    assert_eq!(chosen.text, format!("Sample b (B-1 at 3)\n{}", alone.text));
    let object: Value = serde_json::from_str(&chosen.json).unwrap();
    assert_eq!(object["input"]["Logged"], "SM");
}

#[test]
fn a_check_shows_a_gap_at_its_place() {
    let results = jobs::check(&split_at(45, 50), &Options::default(), &Budget::default()).unwrap();
    assert_eq!(results.findings.len(), 1);
    assert!(results.text.contains("split.toml:4"), "{}", results.text);
    assert_eq!(json!(results)["findings"][0]["kind"], "gap");
}

#[test]
fn a_diff_lists_the_samples_that_change() {
    let old = split_at(50, 50);
    let new = split_at(45, 45);
    let options = Options::default();
    let data = Some(table(SITE));
    let diff = jobs::diff(
        &old,
        &new,
        data,
        &DiffOptions::new(DiffFormat::Json),
        &options,
        &Budget::default(),
    )
    .unwrap();
    assert!(diff.has_findings);
    assert!(diff.notes[0].starts_with("not compared: line 5"));
    let report: Value = serde_json::from_str(&diff.content).unwrap();
    let changed = json!([{ "id": "b", "location": "B-1 at 3", "from": "A, A", "to": "B, B" }]);
    assert_eq!(report["data"]["changed"], changed);
}

#[test]
fn an_analysis_stops_when_its_budget_says_so() {
    let rules = standard();
    let options = Options::default();
    let diff = |budget| {
        jobs::diff(
            &rules,
            &variant(""),
            None,
            &DiffOptions::new(DiffFormat::Text),
            &options,
            &budget,
        )
    };
    assert!(!diff(Budget::default()).unwrap().has_findings);
    assert!(matches!(
        diff(Budget::new(10)),
        Err(JobError::NotProved(NotProved::OutOfSteps(10)))
    ));
    assert!(matches!(
        diff(Budget::default().cancelled_when(|| true)),
        Err(JobError::NotProved(NotProved::Cancelled))
    ));
}

#[test]
fn listed_paths_pass_as_cases_and_a_wrong_case_fails() {
    let rules = standard();
    let options = Options::default();
    let which = PathsOptions::new(PathsFormat::Csv);
    let paths = jobs::paths(&rules, &which, &options, &Budget::default()).unwrap();
    let results = jobs::run_cases(&rules, table(&paths.content), &options).unwrap();
    assert_eq!(results.passed, paths.content.lines().count() - 1);

    let wrong = table("fines,ll,pl,expect_symbol\n90,40,20,CH\n90,40,20,\n");
    let results = jobs::run_cases(&rules, wrong, &options).unwrap();
    assert_eq!(
        [results.passed, results.failed(), results.skipped],
        [0, 1, 1]
    );
    assert!(results.text.contains("failed: site.csv:2 (1)"));
    assert_eq!(jobs::run_examples(&rules, &options).unwrap().failed(), 0);
}

#[test]
fn pictures_are_drawn_or_refused_with_a_reason() {
    let rules = standard();
    let options = Options::default();
    let chart = jobs::plasticity_chart(&rules, table(SITE), &options).unwrap();
    roxmltree::Document::parse(&chart.content).unwrap();
    assert_eq!(chart.notes.last().unwrap(), "4 samples, 2 with both limits");
    assert!(chart.has_findings);
    assert!(matches!(
        GradationChart::default().svg(),
        Err(DrawError::NoCurves)
    ));

    let mut flowchart = Flowchart::new(&rules);
    assert!(matches!(
        flowchart.start_at("fin"),
        Err(DrawError::UnknownNode { .. })
    ));
    let is_error = jobs::highlight(&mut flowchart, table(SITE).only_row(1), &options).unwrap();
    assert!(!is_error);
    assert!(flowchart.svg().contains("sample a: CL, Lean clay"));
}

#[test]
fn a_report_has_the_file_name_and_the_results() {
    let page = jobs::report(&standard(), table(SITE), &Options::default()).unwrap();
    assert!(page.content.contains("site.csv") && page.content.contains("Lean clay"));
    assert!(page.has_findings);
}

#[test]
fn a_new_variant_changes_nothing() {
    let parent = standard();
    let text = jobs::variant_template("a \"{title}\"", parent.id(), &parent);
    let rules = RuleSet::parse("new.toml", &text).unwrap();
    assert_eq!(rules.id(), "a \"{title}\"");
    assert_eq!(jobs::rule_text(&rules), text);
    assert!(parent.diff(&rules).unwrap().is_empty());
}

#[test]
fn columns_in_memory_keep_every_row_and_give_columns_back() {
    use uscs::jobs::{ResultColumn, ResultColumnsOptions};
    use uscs::table::Column;

    let rules = RuleSet::load("d2487-17").unwrap();
    let open = |limits: Vec<f64>| {
        let fines = Column::Text(["90", "", "9O"].map(String::from).into());
        let columns = vec![
            ("Fines".to_owned(), fines),
            ("LL".to_owned(), Column::Numbers(limits)),
            ("PL".to_owned(), Column::Numbers(vec![25.4, f64::NAN, 20.0])),
        ];
        SampleTable::from_columns("frame", columns, &rules, &ReadOptions::default())
    };
    let classify = |table| {
        let how = ResultColumnsOptions::default();
        jobs::classify_to_columns(&rules, table, &how, &Options::default())
    };
    let results = classify(open(vec![40.0, f64::NAN, 40.0]).unwrap()).unwrap();
    let symbols = ResultColumn::Text {
        texts: vec![String::new(), "CL".to_owned()],
        indexes: vec![1, 0, 0],
    };
    assert_eq!(results.columns[0], ("uscs_symbol".to_owned(), symbols));
    let tally = results.summary.tally;
    assert_eq!([tally.classified, tally.untested, tally.errors], [1, 1, 1]);

    let uneven = open(vec![40.0]).unwrap_err().to_string();
    assert!(uneven.contains("`Fines` has 3 cells and `LL` has 1"));
    let cancelled = open(vec![40.0; 3]).unwrap().cancelled_when(|| true);
    assert!(matches!(classify(cancelled), Err(JobError::Read(_))));
}

#[test]
fn earlier_results_are_neither_read_nor_suggested_as_tests() {
    let rules = RuleSet::load("d2487-17").unwrap();
    let text = "passing_0.075,uscs_candidates,uscs_gravel,uscs_ll,uscs_pi\n90,,0,40,20\n";
    let table = SampleTable::from_bytes("out.csv", text, &rules, &ReadOptions::default()).unwrap();
    assert_eq!(table.cautions(uscs::Setting::spell_plainly), [""; 0]);
    let sample = table.into_rows().next().unwrap().unwrap().sample.unwrap();
    assert_eq!(rules.classify(&sample).unwrap().symbol(), None);
}
