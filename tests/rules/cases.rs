//! Runs the tables of cases in `tests/data/cases/`. Their `expect_` columns are model-computed
//! from the rules as their sources state them, not from the program's output.

use std::collections::BTreeSet;

use crate::common::{classify, items, project, text};

/// Checks every row of `tests/data/cases/{table}.csv` against the `expect_` columns that it has.
pub fn assert_cases(rules: &str, table: &str) {
    let file = std::fs::read_to_string(project(&format!("tests/data/cases/{table}.csv"))).unwrap();
    let rows = classify(&file, &format!("--rules {rules}")).rows();
    assert_eq!(rows.len(), file.lines().count() - 1, "{table}");
    for row in rows {
        let expected = |key: &str| row["input"].get(format!("expect_{key}")).map(text);
        let status = expected("status").unwrap_or("ok");
        assert_eq!(text(&row["status"]), status, "{row}");
        for key in ["symbol", "name", "designation"] {
            if let Some(expected) = expected(key) {
                assert_eq!(text(&row[key]), expected, "{key}: {row}");
            }
        }
        let symbols: BTreeSet<&str> = items(&row["candidates"])
            .iter()
            .map(|group| text(&group["symbol"]))
            .collect();
        assert_eq!(
            Vec::from_iter(symbols).join(" "),
            expected("candidates").unwrap_or_default(),
            "{row}"
        );
        if expected("warning") == Some("yes") {
            assert!(!items(&row["warnings"]).is_empty(), "{row}");
        }
    }
}

/// Every pair of symbol and name that the rules can give.
pub fn outcomes(rules: &str) -> BTreeSet<(String, String)> {
    let paths = crate::common::uscs(&format!("paths {rules} --all --format json"))
        .exits(0)
        .json();
    items(&paths)
        .iter()
        .filter(|path| path["symbol"].is_string())
        .map(|path| (text(&path["symbol"]).into(), text(&path["name"]).into()))
        .collect()
}

/// One line for each outcome, for a snapshot.
pub fn listed(outcomes: &BTreeSet<(String, String)>) -> String {
    outcomes
        .iter()
        .map(|(symbol, name)| format!("{symbol:6} {name}\n"))
        .collect()
}
