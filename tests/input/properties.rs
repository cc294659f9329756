//! What holds for any samples, however they are written down.

use proptest::prelude::*;
use proptest::sample::select;
use serde_json::Value;

use crate::sheets::*;
use crate::support::{classify, outcome};

fn results(file: impl AsRef<[u8]>) -> Vec<Value> {
    classify(file)
        .has_no_errors()
        .rows
        .iter()
        .map(outcome)
        .collect()
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn the_form_of_a_file_changes_no_result(
        samples in samples(),
        order in Just((0..8).collect::<Vec<usize>>()).prop_shuffle(),
        separator in select(vec![",", ";", "\t", "|"]),
        encoding in select(vec!["utf-8", "utf-16", "windows-1252"]),
    ) {
        let expected = results(text(&wide(&samples), ","));
        prop_assert_eq!(expected.len(), samples.len());
        let [wide_rows, sieve_rows, test_rows] = [wide, by_sieve, by_test].map(|layout| reordered(&layout(&samples), &order));
        prop_assert_eq!(&results(json_lines(&wide_rows)), &expected);
        prop_assert_eq!(&results(ags4(&samples)), &expected);
        let others = [paired, ranges, twins, stacked_tables, stacked_forms, forms_side_by_side, stacked_columns];
        let usual = [wide_rows, sieve_rows, test_rows, transposed(&wide(&samples))];
        for rows in usual.into_iter().chain(others.map(|layout| layout(&samples))) {
            let text = text(&rows, separator);
            prop_assert_eq!(&results(encoded(&text, encoding)), &expected, "{}", text);
            prop_assert_eq!(&results(xlsx(&rows)), &expected, "{}", text);
        }
    }

    /// Whatever is wrong with a row, its sample is in the output, and a bad cell is named by its line.
    #[test]
    fn every_row_is_accounted_for(
        samples in samples(),
        place in any::<prop::sample::Index>(),
        damage in select(vec!["4O", "in progress", "see note", "1,2,3,4,5,6,7,8,9", "-5"]),
    ) {
        for layout in [wide, by_sieve, by_test] {
            let mut rows = layout(&samples);
            let damaged = 1 + place.index(rows.len() - 1);
            rows[damaged][2] = damage.to_owned();
            rows.push(rows[0].clone());
            let file = text(&rows, ",");
            let run = classify(&file);
            let ids: Vec<&Value> = run.rows.iter().map(|row| &row["id"]).collect();
            prop_assert_eq!(ids, samples.iter().map(|sample| sample[0].as_str()).collect::<Vec<_>>(), "{}", file);
            let line = format!("line {}", damaged + 1);
            let names_line = |row: &Value| format!("{} {}", row["error"], row["warnings"]).contains(&line);
            prop_assert!(run.rows.iter().any(names_line), "{}{:#?}", file, run);
        }
    }
}
