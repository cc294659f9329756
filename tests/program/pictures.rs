//! Pictures follow the rules, and users' text stays text in every kind of output.

use crate::common::{Desk, uscs};
use uscs::render::GradationChart;
use uscs::{RuleSet, Sample};

const MARKUP: &str = r#"</text></script><b id=x>&amp;'"]) --> `a` \N"#;

/// Every piece of text in a picture, which must be well-formed.
fn texts(svg: &str) -> Vec<String> {
    let document = roxmltree::Document::parse(svg).unwrap();
    assert!(
        document
            .descendants()
            .all(|node| !["b", "script"].contains(&node.tag_name().name()))
    );
    document
        .descendants()
        .filter(|node| node.is_text())
        .filter_map(|node| Some(node.text()?.replace('\u{a0}', " ")))
        .collect()
}

fn has(svg: &str, label: &str) -> bool {
    texts(svg).iter().any(|text| text == label)
}

fn hostile_desk() -> Desk {
    let (desk, text) = (Desk::new(), serde_json::to_string(MARKUP).unwrap());
    let leaf = format!("symbol = {text}, name = {text}, cite = {text}, footnotes = [{text}]");
    let changes = format!(
        "title = {text}\nsource = {text}\nlabels.a_line = {text}\n[footnotes.{text}]\ncases = [{{ when = 'fines > 1', with = {text} }}]\n\
         [nodes.inorganic_high]\nask = {text}\nbranches = [{{ when = 'above_a', {leaf} }}, {{ otherwise = true, symbol = 'M', name = 'm' }}]"
    );
    let id = MARKUP.replace('"', "\"\"");
    desk.variant("v.toml", &changes).write(
        "t.csv",
        format!("id,#4,#40,#200,ll,pi,\"{id}\"\n\"{id}\u{1}\",100,95,90,60,40,x\n"),
    );
    desk
}

#[test]
fn zones_come_from_the_rules() {
    let standard = uscs("draw plasticity").exits(0).out;
    assert!(
        [
            "CL or OL",
            "CL-ML or OL",
            "ML or OL",
            "CH or OH",
            "MH or OH",
            "A-line",
            "U-line"
        ]
        .iter()
        .all(|label| has(&standard, label))
    );
    assert!(
        !has(&standard, "CI or OI")
            && has(&uscs("draw plasticity --rules is-1498").out, "CI or OI")
    );
    assert!(!has(&standard, "400") && has(&uscs("draw plasticity --ll 450 --pl 60").out, "400"));
    let warned = Desk::new()
        .variant("v.toml", "warnings.w = { when = 'll > 60', say = 'high' }")
        .run("draw plasticity --rules v.toml");
    assert!(has(&warned.out, "MH or OH"));
    uscs("draw plasticity --rules clay-fraction")
        .refuses("depend on passing(0.002) as well as on LL and PI");
}

#[test]
fn the_flowchart_follows_an_edit_and_a_sample() {
    let desk = Desk::new();
    let chart = desk
        .variant("v.toml", "define.high_ll = 45")
        .run("draw flowchart --rules v.toml --from inorganic")
        .exits(0)
        .out;
    assert!(has(&chart, "LL ≥ 45") && has(&chart, "Fat clay") && !has(&chart, "Peat"));
    let mermaid = desk
        .run("draw flowchart examples/samples.csv --id S-02 --format mermaid")
        .exits(0)
        .out;
    assert_eq!(mermaid.matches("==>").count(), 5);
    desk.run("draw flowchart --from inorganik")
        .refuses("did you mean `inorganic`?");
}

#[test]
fn a_curve_has_its_sieves_bands_and_sizes() {
    let curve = uscs("draw gradation examples/sieves.csv --id TP-1")
        .exits(0)
        .out;
    assert!(
        [
            "No. 200",
            "3/4 in.",
            "gravel",
            "sand",
            "fines",
            "D30 = 2 mm"
        ]
        .iter()
        .all(|label| has(&curve, label))
    );
    uscs("draw gradation --fines 30").refuses("no gradation curve");
}

/// The position of the first element that has this text, or a title that starts with it.
fn position(svg: &str, text: &str) -> [f64; 2] {
    let document = roxmltree::Document::parse(svg).unwrap();
    let mut nodes = document.descendants();
    let (node, keys) = nodes
        .find_map(|node| match node.tag_name().name() {
            "text" if node.text() == Some(text) => Some((node, ["x", "y"])),
            "title" if node.text()?.starts_with(&format!("{text}:")) => {
                Some((node.parent()?, ["cx", "cy"]))
            }
            _ => None,
        })
        .unwrap();
    keys.map(|key| node.attribute(key).unwrap().parse().unwrap())
}

#[test]
fn each_label_of_the_triangle_is_on_a_soil_of_that_class() {
    let desk = Desk::new();
    desk.write(
        "t.csv",
        "id,sand,silt,clay\na,100,0,0\nb,0,100,0\nc,0,0,100\nd,50,,\n",
    );
    let run = desk.run("draw texture t.csv --rules usda-texture").exits(0);
    assert!(run.err.contains("4 samples, 3 with sand, silt and clay"));
    let [all_sand, all_silt, all_clay] = ["a", "b", "c"].map(|id| position(&run.out, id));
    for symbol in "S LS SL L SIL SI SCL CL SICL SC SIC C".split(' ') {
        let [x, y] = position(&run.out, symbol);
        let clay = 100.0 * (all_sand[1] - y) / (all_sand[1] - all_clay[1]);
        let silt = 100.0 * (x - all_sand[0]) / (all_silt[0] - all_sand[0]) - clay / 2.0;
        let explained = uscs(&format!(
            "explain --rules usda-texture --silt {silt:.1} --clay {clay:.1}"
        ));
        assert!(
            explained.out.starts_with(&format!("{symbol}, ")),
            "{}",
            explained.out
        );
    }
    assert!(has(&run.out, "Silty clay loam") && has(&run.out, "Percent sand, 0.05 to 2 mm"));
}

#[test]
fn a_triangle_for_rules_with_gravel_leaves_the_gravel_out() {
    let rules = r#"format = 2
        id = "t"
        start = "soil"
        nodes.soil.branches = [
          { when = "passing(0.002) >= 30", symbol = "H", name = "<b>heavy</b>" },
          { when = "passing(0.002) < 30 && sand > 50", no_class = "too sandy" },
          { otherwise = true, symbol = "L", name = "light" },
        ]"#;
    let svg = Desk::new()
        .write("r.toml", rules)
        .write("t.csv", "id,gravel,sand,silt,clay\na,50,25,15,10\n")
        .run("draw texture t.csv --rules r.toml")
        .exits(0)
        .out;
    assert!(has(&svg, "a: sand 50, silt 30, clay 20"));
    assert!(has(&svg, "no class") && has(&svg, "<b>heavy</b>"));
    assert!(svg.contains("plotted without its gravel"));
}

#[test]
fn a_report_has_the_triangle_only_if_its_rules_do() {
    let desk = Desk::new();
    desk.write("t.csv", "id,sand,silt,clay\na,40,40,20\n");
    let page = desk.run("report t.csv --rules usda-texture").exits(0).out;
    assert!(page.contains("a: sand 40, silt 40, clay 20"));
    assert!(
        !desk
            .run("report examples/samples.csv")
            .out
            .contains("riangle")
    );
}

#[test]
fn a_chart_that_means_nothing_under_the_rules_is_refused() {
    uscs("draw texture").refuses("no class of `d2487-17` depends on the percent of clay");
    uscs("draw texture --rules clay-fraction").refuses("more than sand, silt and clay (ll, ");
    for rules in ["usda-texture", "d2488"] {
        uscs(&format!("draw plasticity --rules {rules}")).refuses("depends on LL or PI");
    }
}

#[test]
fn only_a_dual_symbol_is_hatched() {
    let hatching = r##"stroke="#59626c" stroke-width="0.9""##;
    assert!(uscs("draw plasticity").out.contains(hatching));
    let svg = uscs("draw plasticity --rules aashto-m145").exits(0).out;
    assert!(
        ["A-4", "A-5", "A-6", "A-7-5", "A-7-6"]
            .iter()
            .all(|symbol| has(&svg, symbol))
    );
    assert!(!svg.contains(hatching) && svg.contains("The rules round"));
}

#[test]
fn a_curve_follows_the_sizes_of_the_rules() {
    let svg = Desk::new()
        .write(
            "t.csv",
            "id,passing_19,passing_2,passing_0.05,passing_0.002\na,100,80,40,20\n",
        )
        .run("draw gradation t.csv --rules usda-texture")
        .exits(0)
        .out;
    assert!(
        ["sand", "silt", "clay", "0.05", "a: 50 % passes 0.05 mm"]
            .iter()
            .all(|label| has(&svg, label))
    );
    assert!(!has(&svg, "gravel") && !has(&svg, "No. 4"));
}

#[test]
fn the_library_derives_a_curve_for_the_rules_of_its_chart() {
    let curve = Sample::builder()
        .passing(19.0, 100.0)
        .passing(2.0, 80.0)
        .passing(0.05, 40.0);
    let mut chart = GradationChart::new(&RuleSet::load("usda-texture").unwrap());
    assert!(chart.add("a", &curve.build().unwrap()));
    assert!(has(&chart.svg().unwrap(), "a: 50 % passes 0.05 mm"));
}

#[test]
fn every_form_of_the_flowchart_shows_order_outputs_and_ends_with_no_class() {
    for format in ["svg", "mermaid", "dot"] {
        let draw = |rules: &str| {
            let run = uscs(&format!("draw flowchart --rules {rules} --format {format}"));
            run.exits(0).out.replace('\u{a0}', " ")
        };
        let table = draw("aashto-m145");
        for text in ["Take the first", "12. round", "0.005", "On a log"] {
            assert!(table.contains(text), "{format}: {text}");
        }
        let by_hand = draw("d2488");
        assert!(by_hand.contains("the manual tests fit both") && by_hand.contains("Levels"));
        assert!(draw("usda-texture").contains("0.05 to 2 mm"));
        assert!(draw("d2487-17-es").contains("arcilla magra arenosa"));
        assert!(draw("d2487-17-abbreviated").contains("before the symbol"));
    }
}

#[test]
fn markup_stays_text_in_svg() {
    let desk = hostile_desk();
    for picture in ["flowchart", "plasticity", "gradation"] {
        let svg = desk
            .run(&format!("draw {picture} t.csv --rules v.toml"))
            .exits(0)
            .out;
        assert!(
            texts(&svg).iter().any(|text| text.contains(MARKUP)),
            "{picture}"
        );
    }
}

#[test]
fn markup_stays_text_in_html() {
    let desk = hostile_desk();
    for (command, scripts) in [
        ("report t.csv --rules v.toml", 1),
        ("diff d2487-17 v.toml --data t.csv --format html", 0),
    ] {
        let page = desk.run(command).out;
        assert!(
            page.contains("&lt;b id=x&gt;&amp;amp;") && !page.contains("<b id"),
            "{command}"
        );
        assert_eq!(page.matches("</script>").count(), scripts);
        assert!(
            !page
                .replace("http://www.w3.org/2000/svg", "")
                .contains("://")
        );
    }
}

#[test]
fn markup_stays_text_in_mermaid_and_dot() {
    let desk = hostile_desk();
    let mermaid = desk
        .run("draw flowchart --rules v.toml --format mermaid")
        .out;
    for line in mermaid.lines().skip(1) {
        let [_, label, _] = line.split('"').collect::<Vec<_>>()[..] else {
            panic!("{line}")
        };
        assert!(
            !label
                .replace("<br/>", "")
                .contains(['<', '>', '&', '`', ']', '|']),
            "{line}"
        );
    }
    assert!(mermaid.contains("#60;b id#61;x#62;"));
    let dot = desk.run("draw flowchart --rules v.toml --format dot").out;
    assert!(dot.contains(r#"<b id=x>&amp;amp;'\"]) --> `a` \\N"#));
    assert!(dot.lines().all(|line| {
        matches!(
            line.replace("\\\\", "")
                .replace("\\\"", "")
                .matches('"')
                .count(),
            0 | 2
        )
    }));
}

#[test]
fn formulas_are_inert_in_csv_and_numbers_are_not() {
    let cells = [
        "=1+1", "+A1", "-2+3", "@SUM(A1)", " =1", "a;=1", "-1.5", "+2", "-", "B-1",
    ];
    let table = format!(
        "note,=header,fines\n{}",
        cells.map(|cell| format!("{cell},{cell},90\n")).concat()
    );
    let out = Desk::new()
        .write("t.csv", table)
        .run("classify t.csv --format csv")
        .out;
    let mut reader = csv::Reader::from_reader(out.as_bytes());
    assert_eq!(&reader.headers().unwrap()[1], "'=header");
    let written: Vec<[String; 2]> = reader
        .records()
        .map(|row| [0, 1].map(|column| row.as_ref().unwrap()[column].to_owned()))
        .collect();
    assert_eq!(
        written,
        [
            "'=1+1",
            "'+A1",
            "'-2+3",
            "'@SUM(A1)",
            "' =1",
            "a;=1",
            "-1.5",
            "+2",
            "-",
            "B-1"
        ]
        .map(|cell| [cell, cell])
    );
    assert!(out.contains("\"a;=1\""));
}

#[test]
fn a_cell_cannot_send_commands_to_the_terminal() {
    let run = Desk::new()
        .write("t.csv", "id,fines,\x1b[2J\n\x1b[31mred,9\x1b0\n")
        .run("classify t.csv")
        .exits(1);
    assert!(run.out.contains("[31mred") && !run.out.contains('\x1b') && !run.err.contains('\x1b'));
}
