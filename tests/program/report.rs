//! `report`.

use crate::common::rule_files::desk_with_every_key;

#[test]
fn a_report_has_the_columns_and_charts_of_its_rules() {
    let desk = desk_with_every_key();
    let rows = "id,gravel,fines,ll,pi,loi,dilatancy\na,5,55,40,25,3,slow\nb,,,,,30,\n";
    desk.write("lab.csv", rows);
    let page = desk.run("report lab.csv --rules example.toml").exits(1).out;
    for part in [
        "<button>Designation<",
        "<button>group index<",
        "<button>organic content (%)<",
        "<b>sB(6)</b>",
        ">slow</td>",
        "no class: line 3: highly organic soils are outside &lt;this&gt;",
        "<h4>Outputs</h4>",
    ] {
        assert!(page.contains(part), "{part}");
    }
    assert!(!page.contains("<button>Cu<") && !page.contains("<this>"));

    desk.write("texture.csv", "id,sand,clay,ll,pi\na,40,22,40,20\n");
    let page = desk
        .run("report texture.csv --rules usda-texture")
        .exits(0)
        .out;
    assert!(page.contains("<button>silt<") && page.contains(">38</td>"));
    assert!(!page.contains("<button>gravel<") && !page.to_lowercase().contains("plasticity"));
}
