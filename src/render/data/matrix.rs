//! The correlation of two systems, as CSV and as JSON.

use indexmap::IndexMap;
use serde::Serialize;

use super::{csv, json};
use crate::analysis::Witness;
use crate::render::Stamp;
use crate::render::text::diff::{EffectOnSamples, MatrixReport, NewFaults, Verdict};

/// One row for each old symbol and one column for each new one, with `yes` or `no` in each cell.
pub(crate) fn as_csv(report: &MatrixReport) -> String {
    let columns = report.matrix.columns();
    let mut out = Vec::new();
    let names = columns.iter().map(|column| column.name());
    csv::record(&mut out, [report.old.id()].into_iter().chain(names));
    for row in report.matrix.rows() {
        let answers = columns.iter().map(|column| {
            let is_possible = row.iter().any(|cell| cell.to == *column);
            if is_possible { "yes" } else { "no" }
        });
        csv::record(&mut out, [row[0].from.name()].into_iter().chain(answers));
    }
    String::from_utf8_lossy(&out).into_owned()
}

/// Other programs rely on these keys.
#[derive(Serialize)]
struct Document<'a> {
    equivalent: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    same_classes: Option<bool>,
    matrix: IndexMap<&'a str, Vec<&'a str>>,
    cells: Vec<SymbolPair<'a>>,
    old: Stamp<'a>,
    new: Stamp<'a>,
    #[serde(flatten)]
    new_faults: &'a NewFaults,
    limits: &'a [String],
    compares_curves: bool,
    caveats: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    symbol: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    data: Option<&'a EffectOnSamples>,
}

#[derive(Serialize)]
struct SymbolPair<'a> {
    from: &'a str,
    to: &'a str,
    witness: Option<&'a Witness>,
}

/// The matrix by rows, and then each of its cells with its witness.
pub(crate) fn as_json(report: &MatrixReport) -> String {
    let mut matrix: IndexMap<&str, Vec<&str>> = IndexMap::new();
    let mut cells = Vec::new();
    for cell in &report.matrix.cells {
        let from = cell.from.name();
        let to = cell.to.name();
        matrix.entry(from).or_default().push(to);
        let witness = cell.witness.as_ref();
        cells.push(SymbolPair { from, to, witness });
    }
    let [old, new] = report.stamps();
    json::pretty(&Document {
        equivalent: report.verdict == Verdict::Equivalent,
        same_classes: report.same_classes(),
        matrix,
        cells,
        old,
        new,
        new_faults: &report.new_faults,
        limits: &report.limits,
        compares_curves: report.compares_curves,
        caveats: report.caveats(),
        symbol: report.symbol,
        data: report.data.as_ref(),
    })
}
