//! What holds for the plan of any sheet, wherever its table starts and however long it is.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use serde_json::Value;

use crate::common::{Desk, items};
use crate::sheets::{self, Rows, row, samples, seeded, text};
use crate::support::{classify, open, outcome};

type Layout = fn(&Rows) -> Rows;

const LAYOUTS: [Layout; 9] = [
    sheets::wide,
    sheets::by_sieve,
    sheets::by_test,
    sheets::paired,
    sheets::ranges,
    |samples| sheets::transposed(&sheets::wide(samples)),
    sheets::stacked_forms,
    sheets::stacked_columns,
    sheets::forms_side_by_side,
];

/// Something on a sheet that says nothing about the class of a soil.
#[derive(Clone, Debug)]
enum Addition {
    Title(&'static str),
    Row(Index, &'static str),
    Column(Index, &'static str, &'static str),
}

fn additions() -> impl Strategy<Value = Addition> {
    let lines = vec![
        "Valley Laboratory",
        "Job,200",
        "Page,1,of,2",
        "Checked by,JM",
        "Sand Hill Road",
    ];
    let headers = vec!["Remarks", "Tin", "Water content", "Operator", "Blows"];
    let cells = vec!["damp", "40", "200", "0.5", "P-200", "no"];
    prop_oneof![
        select(lines.clone()).prop_map(Addition::Title),
        (any::<Index>(), select(lines)).prop_map(|(at, line)| Addition::Row(at, line)),
        (any::<Index>(), select(headers), select(cells))
            .prop_map(|(at, header, cell)| Addition::Column(at, header, cell)),
    ]
}

impl Addition {
    fn added_to(&self, mut rows: Rows) -> Rows {
        let cells = |line: &str| line.split(',').map(str::to_owned).collect();
        match self {
            Addition::Title(line) => rows.insert(0, cells(line)),
            Addition::Row(at, line) => rows.insert(at.index(rows.len() + 1), cells(line)),
            Addition::Column(at, header, cell) => {
                let column = at.index(rows[0].len() + 1);
                for (index, row) in rows.iter_mut().enumerate() {
                    let text = if index == 0 { header } else { cell };
                    row.resize(row.len().max(column), String::new());
                    row.insert(column, (*text).to_owned());
                }
            }
        }
        rows
    }
}

fn moved(rows: Rows, down: usize, right: usize) -> Rows {
    let indented = rows
        .into_iter()
        .map(|cells| [row(&vec![""; right]), cells].concat());
    std::iter::repeat_n(Vec::new(), down)
        .chain(indented)
        .collect()
}

/// The samples over and over, each time under a new id.
fn repeated(samples: &Rows, count: usize) -> Rows {
    let mut rows: Rows = samples.iter().cycle().take(count).cloned().collect();
    for (index, row) in rows.iter_mut().enumerate() {
        row[0] = format!("S{index}");
    }
    rows
}

/// No samples are needed in a layout that only grows to the right.
fn samples_to_pass_row_200(layout: Layout, samples: &Rows) -> usize {
    let height = |count| layout(&repeated(samples, count)).len();
    let rows_per_sample = (height(4) - height(2)) / 2;
    200usize.checked_div(rows_per_sample).unwrap_or(0)
}

fn classes(file: &str) -> Vec<Value> {
    classify(file).rows.iter().map(outcome).collect()
}

/// The column and the row of a cell such as `B7`, from 0. No sheet here goes past column Z.
fn position(name: &str) -> (usize, usize) {
    let column = usize::from(name.as_bytes()[0] - b'A');
    (column, name[1..].parse::<usize>().unwrap() - 1)
}

/// Whether a table of the plan lists the cell, or has it in its range and in one of its fields.
fn accounts_for(table: &Value, cell: (usize, usize)) -> bool {
    let (column, row) = cell;
    let is_listed = |listed: &Value| position(listed["cell"].as_str().unwrap()) == cell;
    let (first, last) = table["range"].as_str().unwrap().split_once(':').unwrap();
    let ((left, top), (right, bottom)) = (position(first), position(last));
    let is_in_range = (left..=right).contains(&column) && (top..=bottom).contains(&row);
    let letter = char::from(b'A' + u8::try_from(column).unwrap()).to_string();
    let number = (row + 1).to_string();
    let holds_it = |field: &Value| field["position"] == letter || field["position"] == number;
    items(&table["cells"]).iter().any(is_listed)
        || (is_in_range && items(&table["fields"]).iter().any(holds_it))
}

proptest! {
    #![proptest_config(seeded(4))]

    #[test]
    fn every_filled_cell_is_in_the_plan(
        samples in samples(),
        addition in additions(),
        (down, right) in (0..4usize, 0..3usize),
    ) {
        let desk = Desk::new();
        for layout in LAYOUTS {
            let rows = moved(addition.added_to(layout(&samples)), down, right);
            let file = text(&rows, ",");
            if open(&file, |_| {}).is_err() {
                continue;
            }
            let plan = desk.write("data", &file).run("columns data --format json").json();
            for (row, cells) in rows.iter().enumerate() {
                for column in (0..cells.len()).filter(|column| !cells[*column].is_empty()) {
                    let is_planned = items(&plan["tables"]).iter().any(|table| accounts_for(table, (column, row)));
                    prop_assert!(is_planned, "column {}, row {} of\n{}{}", column + 1, row + 1, file, plan["tables"]);
                }
            }
        }
    }

    #[test]
    fn the_place_and_length_of_a_table_change_no_result(
        samples in samples(),
        count in 1..6usize,
        down in prop_oneof![0..4usize, 195..205usize],
        right in 0..4usize,
    ) {
        for (index, layout) in LAYOUTS.iter().enumerate() {
            let samples = repeated(&samples, samples_to_pass_row_200(*layout, &samples) + count);
            let expected = classes(&text(&sheets::wide(&samples), ","));
            prop_assert_eq!(expected.len(), samples.len());
            let file = text(&moved(layout(&samples), down, right), ",");
            prop_assert!(classes(&file) == expected, "layout {}", index);
        }
    }

    #[test]
    fn a_saved_plan_gives_the_results_that_were_inferred(
        samples in samples(),
        addition in additions(),
        (down, right) in (0..4usize, 0..3usize),
    ) {
        let desk = Desk::new();
        for layout in LAYOUTS {
            let file = text(&moved(addition.added_to(layout(&samples)), down, right), ",");
            if open(&file, |_| {}).is_err() {
                continue;
            }
            desk.write("data", &file).run("columns data -o plan.toml").exits(0);
            let replayed = desk.run("classify data --columns plan.toml --format jsonl");
            prop_assert_ne!(replayed.code, 2, "{}{}", file, replayed.err);
            let replayed: Vec<Value> = replayed.rows().iter().map(outcome).collect();
            prop_assert_eq!(replayed, classes(&file), "{}{}", file, desk.read("plan.toml"));
        }
    }
}

proptest! {
    #![proptest_config(seeded(20))]

    /// The file may be refused, or a sample left without a class or given a warning.
    #[test]
    fn an_unrelated_addition_changes_no_class_in_silence(samples in samples(), addition in additions()) {
        let before = classify(text(&sheets::wide(&samples), ","));
        for layout in LAYOUTS {
            let file = text(&addition.added_to(layout(&samples)), ",");
            if open(&file, |_| {}).is_err() {
                continue;
            }
            let after = classify(&file);
            for (index, row) in after.rows.iter().enumerate().filter(|(_, row)| !row["name"].is_null()) {
                // With one column per sample, a new column of numbers is one more sample.
                if matches!(addition, Addition::Column(_, header, cell) if row["id"] == header || row["id"] == cell) {
                    continue;
                }
                // A sample that has lost its id must still have the class of one of the samples.
                let namesake = before.rows.iter().position(|old| old["id"] == row["id"]);
                let originals = namesake.map_or(0..before.rows.len(), |at| at..at + 1);
                let is_same = before.rows[originals].iter().any(|old| old["symbol"] == row["symbol"] && old["name"] == row["name"]);
                let old_warnings = namesake.map(|at| before.warnings(at)).unwrap_or_default();
                let is_warned = after.warnings(index).iter().any(|it| !old_warnings.contains(it));
                prop_assert!(is_same || is_warned, "{}{}", file, row);
            }
        }
    }
}
