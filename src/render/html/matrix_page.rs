//! The page that shows which symbols of one system correspond to each symbol of another.

use minijinja::{Error, context};

use super::templates::render;
use crate::render::text::diff::{EffectOnSamples, MatrixReport, Verdict, test_results};

/// The page: a grid, in which each possible pair links to its witness.
pub(crate) fn correlation(report: &MatrixReport) -> Result<String, Error> {
    let columns = report.matrix.columns();
    let mut rows = Vec::new();
    for row in report.matrix.rows() {
        let cells = columns.iter().map(|column| {
            let cell = row.iter().find(|cell| cell.to == *column)?;
            Some(context! {
                to => column.name(),
                example => MatrixReport::example(cell, test_results),
            })
        });
        rows.push(context! { name => row[0].from.name(), cells => Vec::from_iter(cells) });
    }
    let [old, new] = report.stamps();
    let values = context! {
        old,
        new,
        equivalent => report.verdict == Verdict::Equivalent,
        verdict => report.conclusion(),
        reason => report.reason(),
        title => report.title(),
        caveats => report.caveats(),
        fault_summary => report.new_faults.summary(),
        faults => report.new_faults.sentences(),
        columns => Vec::from_iter(columns.iter().map(|column| column.name())),
        rows,
        data => report.data,
        summary => report.data.as_ref().map(EffectOnSamples::summary),
    };
    render("matrix.html", values)
}
