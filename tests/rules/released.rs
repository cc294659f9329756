//! The built-in rule sets against their released texts, which are in `tests/format-2/released/`.
//! Those copies are never edited. Each extends another copy, and not a built-in rule set.

use crate::common::{Desk, project};

#[test]
fn each_built_in_rule_set_is_equivalent_to_its_released_text() {
    let desk = Desk::new();
    let mut ids = Vec::new();
    for entry in std::fs::read_dir(project("tests/format-2/released")).unwrap() {
        let path = entry.unwrap().path();
        let id = path.file_stem().unwrap().to_str().unwrap().to_owned();
        desk.write(&format!("{id}.toml"), std::fs::read(&path).unwrap());
        ids.push(id);
    }
    assert_eq!(ids.len(), 12);
    for id in ids {
        let run = desk.run(&format!("diff {id}.toml {id} --format json"));
        let report = run.exits(0).json();
        assert_eq!(report["equivalent"], true, "{id}");
    }
}
