//! Makes up samples, and writes them down in each layout and kind of file.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use serde_json::{Map, Value, json};

pub type Rows = Vec<Vec<String>>;

const SIZES: [&str; 5] = ["75", "4.75", "2", "0.425", "0.075"];

/// An id, the percent passing each of `SIZES`, and the LL and PL.
pub fn samples() -> impl Strategy<Value = Rows> {
    let tests = (prop::array::uniform4(20..1000u32), 30..90u32, 10..30u32);
    prop::collection::vec(tests, 1..5).prop_map(|samples| {
        let mut rows = Vec::new();
        for (index, (mut tenths, ll, pl)) in samples.into_iter().enumerate() {
            tenths.sort_by(|a, b| b.cmp(a));
            let mut row = vec![format!("É{index}"), "100".to_owned()];
            row.extend(tenths.map(|tenths| format!("{}.{}", tenths / 10, tenths % 10)));
            row.extend([ll.to_string(), pl.to_string()]);
            rows.push(row);
        }
        rows
    })
}

pub fn row(cells: &[&str]) -> Vec<String> {
    cells.iter().map(|cell| (*cell).to_owned()).collect()
}

pub fn headers() -> Vec<String> {
    let sieves = SIZES.map(|size| format!("{size} mm"));
    [row(&["Sample"]), sieves.into(), row(&["LL", "PL"])].concat()
}

pub fn wide(samples: &Rows) -> Rows {
    [vec![headers()], samples.clone()].concat()
}

pub fn by_sieve(samples: &Rows) -> Rows {
    let mut rows = vec![row(&["Sample", "Size (mm)", "% passing", "LL", "PL"])];
    for sample in samples {
        for (size, passing) in SIZES.iter().zip(&sample[1..]) {
            rows.push(row(&[&sample[0], size, passing, &sample[6], &sample[7]]));
        }
    }
    rows
}

pub fn by_test(samples: &Rows) -> Rows {
    let mut rows = vec![row(&["Sample", "Test", "Result"])];
    for sample in samples {
        for (test, result) in headers().iter().zip(sample).skip(1) {
            rows.push(row(&[&sample[0], test, result]));
        }
    }
    rows
}

/// Each amount follows its size, and each sample has its sieves in another order.
pub fn paired(samples: &Rows) -> Rows {
    let pairs = (1..=SIZES.len()).flat_map(|n| [format!("Size {n} (mm)"), format!("Passing {n}")]);
    let mut rows = vec![[row(&["Sample", "LL", "PL"]), pairs.collect()].concat()];
    for (index, sample) in samples.iter().enumerate() {
        let mut cells = row(&[&sample[0], &sample[6], &sample[7]]);
        for sieve in (0..SIZES.len()).map(|sieve| (sieve + index) % SIZES.len()) {
            cells.extend(row(&[SIZES[sieve], &sample[1 + sieve]]));
        }
        rows.push(cells);
    }
    rows
}

pub fn ranges(samples: &Rows) -> Rows {
    let between = SIZES.windows(2).map(|it| format!("{}-{} mm", it[1], it[0]));
    let mut rows = vec![
        [
            row(&["Sample"]),
            between.collect(),
            row(&["<0.075 mm", "LL", "PL"]),
        ]
        .concat(),
    ];
    for sample in samples {
        let tenths = |cell: &String| (cell.parse::<f64>().unwrap() * 10.0).round();
        let passing: Vec<f64> = sample[1..6].iter().map(tenths).chain([0.0]).collect();
        let parts = passing
            .windows(2)
            .map(|it| ((it[0] - it[1]) / 10.0).to_string());
        rows.push([&sample[..1], &parts.collect::<Vec<_>>(), &sample[6..]].concat());
    }
    rows
}

/// The LL is in either of two columns, with a code in the other, and no sample is non-plastic.
pub fn twins(samples: &Rows) -> Rows {
    let mut rows = vec![[headers(), row(&["Liquid limit", "Non-plastic"])].concat()];
    for (index, sample) in samples.iter().enumerate() {
        let mut cells = [sample.clone(), row(&["-999", "no"])].concat();
        cells.swap(6, 6 + 2 * (index % 2));
        rows.push(cells);
    }
    rows
}

/// One table for each sample, with its columns in another order than the last.
pub fn stacked_tables(samples: &Rows) -> Rows {
    let block = |(index, sample): (usize, &Vec<String>)| {
        let mut rows = vec![headers(), sample.clone()];
        for row in &mut rows {
            row[1..].rotate_left(index);
        }
        rows
    };
    samples.iter().enumerate().flat_map(block).collect()
}

pub fn form(sample: &[String]) -> Rows {
    let mut rows = vec![
        row(&["Sample", &sample[0]]),
        row(&["LL", &sample[6]]),
        row(&["PL", &sample[7]]),
        row(&["Size (mm)", "% passing"]),
    ];
    rows.extend(
        SIZES
            .iter()
            .zip(&sample[1..])
            .map(|(size, passing)| row(&[size, passing])),
    );
    rows
}

pub fn stacked_forms(samples: &Rows) -> Rows {
    samples.iter().flat_map(|sample| form(sample)).collect()
}

/// Every other form has its sieves from the finest up.
pub fn forms_side_by_side(samples: &Rows) -> Rows {
    let mut rows = vec![Vec::new(); 4 + SIZES.len()];
    for (index, sample) in samples.iter().enumerate() {
        let mut form = form(sample);
        if index % 2 == 1 {
            form[4..].reverse();
        }
        for (row, cells) in rows.iter_mut().zip(form) {
            row.extend(cells);
        }
    }
    rows
}

pub fn stacked_columns(samples: &Rows) -> Rows {
    samples
        .chunks(2)
        .flat_map(|some| transposed(&wide(&some.to_vec())))
        .collect()
}

pub fn transposed(rows: &Rows) -> Rows {
    (0..rows[0].len())
        .map(|column| rows.iter().map(|row| row[column].clone()).collect())
        .collect()
}

pub fn reordered(rows: &Rows, order: &[usize]) -> Rows {
    let reorder = |row: &Vec<String>| {
        order
            .iter()
            .filter_map(|column| row.get(*column).cloned())
            .collect()
    };
    rows.iter().map(reorder).collect()
}

pub fn text(rows: &Rows, separator: &str) -> String {
    let text: String = rows
        .iter()
        .map(|row| row.join(separator) + "\r\n")
        .collect();
    if separator == ";" {
        text.replace('.', ",")
    } else {
        text
    }
}

pub fn encoded(text: &str, encoding: &str) -> Vec<u8> {
    match encoding {
        "utf-16" => format!("\u{feff}{text}")
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect(),
        "windows-1252" => text.chars().map(|c| u8::try_from(c).unwrap()).collect(),
        _ => text.into(),
    }
}

pub fn xlsx(rows: &Rows) -> Vec<u8> {
    let mut book = rust_xlsxwriter::Workbook::new();
    let sheet = book.add_worksheet();
    for (line, row) in (0..).zip(rows) {
        for (column, cell) in (0..).zip(row) {
            match cell.parse::<f64>() {
                Ok(number) => sheet.write(line, column, number).unwrap(),
                Err(_) => sheet.write(line, column, cell).unwrap(),
            };
        }
    }
    book.save_to_buffer().unwrap()
}

pub fn json_lines(rows: &Rows) -> String {
    let object = |row: &Vec<String>| -> Map<String, Value> {
        let values = row.iter().map(|cell| cell.parse().unwrap_or(json!(cell)));
        rows[0].iter().cloned().zip(values).collect()
    };
    rows[1..]
        .iter()
        .map(|row| format!("{}\n", Value::from(object(row))))
        .collect()
}

pub fn ags4(samples: &Rows) -> String {
    let mut curves = "GROUP,GRAT\nHEADING,LOCA_ID,GRAT_SIZE,GRAT_PERP\n".to_owned();
    let mut limits = "GROUP,LLPL\nHEADING,LOCA_ID,LLPL_LL,LLPL_PL\n".to_owned();
    for sample in samples {
        for (size, passing) in SIZES.iter().zip(&sample[1..]) {
            curves += &format!("DATA,{},{size},{passing}\n", sample[0]);
        }
        limits += &format!("DATA,{},{},{}\n", sample[0], sample[6], sample[7]);
    }
    curves + &limits
}

/// The same cases on every run.
pub fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_shrink_iters: 20,
        ..Config::default()
    }
}
