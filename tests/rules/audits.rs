//! `table`, `clauses` and `explain --why-not`.

use std::collections::BTreeSet;

use crate::common::{Desk, items, text, uscs};
use serde_json::{Value, json};
use uscs::RuleSet;
use uscs::jobs::{self, ClausesFormat, CriteriaFormat};
use uscs::render::Options;
use uscs::table::{ReadOptions, SampleTable};

fn table(rules: &RuleSet, format: CriteriaFormat) -> String {
    let document = jobs::criteria_table(rules, format, &Options::default());
    document.unwrap().content
}

fn rules(body: &str) -> RuleSet {
    RuleSet::parse("t.toml", &rule_file(body)).unwrap()
}

fn rule_file(body: &str) -> String {
    format!("format = 2\nid = 't'\nstart = 'n0'\n{body}")
}

/// The symbols that some soil has.
fn symbols(id: &str) -> BTreeSet<String> {
    let paths = uscs(&format!("paths {id} --format json")).json();
    let symbols = items(&paths).iter().filter_map(|it| it["symbol"].as_str());
    symbols.map(String::from).collect()
}

#[test]
fn tables_are_as_pinned() {
    for id in ["d2487-17", "aashto-m145", "d2488", "usda-texture"] {
        let run = uscs(&format!("table {id}")).exits(0);
        snapshot!("audits", format!("table-{id}"), run.out);
    }
    let markdown = uscs("table --format markdown").exits(0).out;
    snapshot!("audits", "table-markdown", markdown);
    assert!(uscs("table").out.lines().count() <= 100);
}

#[test]
fn every_built_in_table_fits_the_page_and_has_every_symbol() {
    for id in RuleSet::builtin_ids() {
        let rules = RuleSet::load(id).unwrap();
        let plain = table(&rules, CriteriaFormat::Text);
        let markdown = table(&rules, CriteriaFormat::Markdown);
        let page = table(&rules, CriteriaFormat::Html).replace("&#x2f;", "/");
        assert!(plain.lines().all(|it| it.chars().count() <= 120), "{plain}");
        for symbol in symbols(id) {
            assert!(plain.contains(&format!("  {symbol}  ")), "{id} {symbol}");
            assert!(markdown.contains(&format!("| {symbol} |")), "{id} {symbol}");
            assert!(page.contains(&format!(">{symbol}</td>")), "{id} {symbol}");
        }
    }
    let spanish = uscs("table d2487-17-es").out;
    assert!(spanish.contains("Grava bien graduada con limo"));
    assert!(spanish.contains("arcilla magra arenosa"));
}

/// Nodes in a row, each of whose two branches leads to the next.
fn doubling(levels: usize) -> RuleSet {
    let mut body = String::new();
    for level in 0..levels {
        let next = format!("goto = 'n{}'", level + 1);
        body += &format!(
            "nodes.n{level}.branches = [{{ when = 'll < {level}', {next} }}, {{ otherwise = true, {next} }}]\n"
        );
    }
    body +=
        &format!("nodes.n{levels}.branches = [{{ otherwise = true, symbol = 'X', name = 'end' }}]");
    rules(&body)
}

#[test]
fn a_shared_node_is_repeated_until_there_are_too_many_paths() {
    let few = table(&doubling(7), CriteriaFormat::Text);
    assert_eq!(few.matches("End").count(), 128);
    let many = table(&doubling(100), CriteriaFormat::Text);
    assert_eq!(many.matches("End").count(), 1);
    assert_eq!(many.matches("go to part 101").count(), 2);
    assert!(many.contains("Part 101: n100") && many.contains("more than 200 paths"));
}

#[test]
fn text_from_the_rule_file_stays_text() {
    let rules = rules(
        r#"title = "<b>x</b>"
        nodes.n0.cite = "[a](http://b)"
        nodes.n0.branches = [{ otherwise = true, symbol = "A|B", name = "*a* <i>b</i> &amp;" }]"#,
    );
    let markdown = table(&rules, CriteriaFormat::Markdown);
    assert!(markdown.starts_with(r"# \<b>x\</b>"), "{markdown}");
    let row = r"| A\|B | \*a\* \<i>b\</i> \&amp; |  | \[a\](http\://b) |";
    assert!(markdown.contains(row), "{markdown}");
    let page = table(&rules, CriteriaFormat::Html);
    assert!(!page.contains("<i>") && !page.contains("<b>x") && page.contains("&amp;amp;"));
}

#[test]
fn the_extension_chooses_the_format_of_a_table() {
    let desk = Desk::new();
    desk.run("table -o t.md").exits(0);
    assert!(desk.read("t.md").starts_with("# ASTM"));
    desk.run("table -o t.html").exits(0);
    assert!(
        desk.read("t.html")
            .contains(r#"<td rowspan="22">fines &lt; 50"#)
    );
    desk.run("table -o t.pdf").refuses("browser");
}

#[test]
fn clauses_are_as_pinned() {
    snapshot!(
        "audits",
        "clauses-aashto",
        uscs("clauses aashto-m145").exits(0).out
    );
    let index = uscs("clauses --format json").json();
    let mut outline = String::new();
    for clause in items(&index["clauses"]) {
        let name = |it: &Value| format!("{} {}", text(&it["kind"]), text(&it["name"]));
        let mut names: Vec<String> = items(&clause["items"]).iter().map(name).collect();
        names.dedup();
        outline += &format!("{}: {}\n", text(&clause["clause"]), names.join(", "));
    }
    snapshot!("audits", "clauses-d2487-17", outline);
}

#[test]
fn citations_are_split_and_sorted_as_a_standard_numbers_them() {
    let rules = rules(
        "nodes.n0.branches = [
          { when = 'll < 1', symbol = 'A', name = 'a', cite = '12.10, 12.3.1 [a; b]; Table 1, footnote C' },
          { when = 'll > 9', symbol = 'B', name = 'b', cite = '[ours]; X1.2, 12.3, 9; D2488, 8.1; 9' },
          { otherwise = true, symbol = 'C', name = 'c' },
        ]",
    );
    let index = jobs::clauses(&rules, ClausesFormat::Json, &Options::default());
    let index: Value = serde_json::from_str(&index.content).unwrap();
    let clauses = items(&index["clauses"]);
    assert_eq!(
        Vec::from_iter(clauses.iter().map(|it| text(&it["clause"]))),
        [
            "9",
            "12.3",
            "12.3.1 [a; b]",
            "12.10 [a; b]",
            "D2488, 8.1",
            "Table 1, footnote C",
            "X1.2",
            "[ours]"
        ]
    );
    assert_eq!(items(&clauses[0]["items"]).len(), 1);
    let uncited = json!([{
        "kind": "branch", "name": "n0", "text": "otherwise -> C, C", "cite": null, "file": "t.toml", "line": 7,
    }]);
    assert_eq!(index["uncited"], uncited);
}

#[test]
fn a_curve_setting_is_found_in_the_file_that_gives_it() {
    let desk = Desk::new();
    desk.write(
        "v.toml",
        "format = 2\nid = 'v'\nextends = 'd2487-17'\n[curves]\ncite_oversize = '1.1'",
    );
    let index = desk.run("clauses v.toml --format json").json();
    let item = &index["clauses"][0]["items"][0];
    assert_eq!((text(&item["file"]), &item["line"]), ("v.toml", &json!(5)));
}

#[test]
fn answers_to_why_not_are_as_pinned() {
    let mut all = String::new();
    for flags in [
        "GW --gravel 16 --fines 22 --ll 32 --pi 6",
        "sc --gravel 16 --fines 22 --ll 32 --pi 6",
        "SM --gravel 16 --fines 22 --ll 32 --pi 6",
        "GM --gravel 30 --fines 4 --cu 8 --cc 2",
        "OH --fines 90 --ll 45 --pi 25",
        "PT --fines 90 --ll 45 --pi 25",
        "CL --fines 90 --pl NP",
        "CH --fines 95 --ll 62",
        "CL --ll 62 --pi 40",
        "SC --gravel 10 --fines 30 --fines-type silty",
        "SC --gravel 10 --sand 59 --fines 30 --ll 30 --pi 7",
        "A-2-4 --rules aashto-m145 --passing-2 40 --passing-0.425 20 --passing-0.075 10 --ll 25 --pi 4",
        "A-7-6 --rules aashto-m145 --fines 55 --ll 40 --pi 25",
        "CH --rules d2488 --fines 90 --set dry_strength=low --set dilatancy=rapid --set toughness=low",
        "C --rules usda-texture --sand 40 --silt 40 --clay 20",
    ] {
        let out = uscs(&format!("explain --why-not {flags}")).exits(0).out;
        let (_, answer) = out.split_once("Why not").unwrap();
        let (answer, _) = answer.split_once("\nRules\n").unwrap();
        all += &format!("--why-not {flags}\nWhy not{answer}\n");
    }
    snapshot!("audits", "why-not", all);
}

#[test]
fn why_not_names_faults_and_symbols_that_no_soil_has() {
    let desk = Desk::new();
    let body = "nodes.n0.branches = [
      { when = 'll < 30', symbol = 'A', name = 'a' },
      { when = 'll > 40', symbol = 'B', name = 'b' },
      { when = 'll > 50 && ll < 60', symbol = 'C', name = 'c' },
    ]";
    desk.write("t.toml", rule_file(body));
    let ask = |flags: &str| desk.run(&format!("explain --rules t.toml --format json {flags}"));
    let in_gap = &ask("--ll 35 --why-not B").exits(1).json()["why_not"];
    assert_eq!(in_gap["step"]["fault"], "gap");
    let change = json!([{ "input": "ll", "from": 35, "to": 40.1, "past": 40 }]);
    assert_eq!(in_gap["changes"], change);
    let in_overlap = &ask("--ll 58 --why-not B").json()["why_not"];
    assert_eq!(in_overlap["step"]["fault"], "overlap");
    assert_eq!(in_overlap["changes"][0]["to"], 60);
    assert_eq!(
        ask("--ll 20 --why-not C").json()["why_not"]["verdict"],
        "unreachable"
    );
    ask("--ll 20 --why-not Z").refuses("has no symbol `Z`");
    assert!(ask("--ll 20").json().get("why_not").is_none());
}

/// The changes are made to the sample's own cells, without the witness.
#[test]
fn the_changes_give_every_symbol_that_is_asked_for() {
    let samples = [
        ("d2487-17", "gravel=16 sand=62 fines=22 ll=32 pi=6"),
        ("d2487-17", "gravel=70 sand=27 fines=3 cu=3 cc=0.5"),
        (
            "d2487-17",
            "gravel=0 sand=20 fines=80 ll=64 pi=20 ll_oven=41",
        ),
        ("is-1498", "ll=45"),
        ("aashto-m145", "gravel=5 sand=40 fines=55 ll=40 pi=25"),
        (
            "d2488",
            "gravel=5 sand=15 fines=80 dry_strength=high dilatancy=none",
        ),
    ];
    for (id, cells) in samples {
        let rules = RuleSet::load(id).unwrap();
        let cells: Vec<(&str, &str)> = cells
            .split(' ')
            .filter_map(|it| it.split_once('='))
            .collect();
        let (headers, values): (Vec<&str>, Vec<&str>) = cells.iter().copied().unzip();
        let csv = format!("{}\n{}\n", headers.join(","), values.join(","));
        for symbol in symbols(id) {
            let table =
                SampleTable::from_bytes("s.csv", csv.clone(), &rules, &ReadOptions::default());
            let answer = jobs::why_not(&rules, table.unwrap(), &symbol, &Options::default());
            let answer: Value = serde_json::from_str(&answer.unwrap().json).unwrap();
            let changes = items(&answer["why_not"]["changes"]);
            let mut changed = rules.sample_builder();
            for (column, value) in &cells {
                if !changes.iter().any(|it| it["input"] == *column) {
                    changed = changed.set(column, value);
                }
            }
            for change in changes {
                let column = text(&change["input"]).replace('(', "_").replace(')', "");
                changed = changed.set(&column, change["to"].to_string().trim_matches('"'));
            }
            let result = rules.classify(&changed.build().unwrap()).unwrap();
            assert_eq!(
                result.symbol(),
                Some(&*symbol),
                "{csv}{}",
                answer["why_not"]
            );
        }
    }
}
