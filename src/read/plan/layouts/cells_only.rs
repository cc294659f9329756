//! A form with no table: the user names the cell of each test, and the sheet is one sample.

use crate::read::cells::Grid;
use crate::read::error::ReadError;
use crate::read::mapping::Target;
use crate::read::options::Layout;
use crate::read::plan::columns::{ColumnPlan, ScaleEvidence};
use crate::read::plan::draft::{Draft, Proposal, TableParts};
use crate::read::plan::survey::{Headers, Survey};
use crate::read::plan::table_plan::{Shape, TablePlan};

pub fn propose(survey: &Survey) -> Option<Proposal> {
    let options = &survey.context.options;
    let has_test = options
        .cells
        .iter()
        .any(|it| matches!(it.mapping.target, Target::Test(_)));
    (has_test && options.range.is_none() && !survey.is_stated()).then(|| Proposal {
        layout: Layout::ColumnPerSample,
        evidence: Vec::new(),
        headers: Headers::default(),
        name_column: None,
        complete,
    })
}

fn complete(mut draft: Draft) -> Result<TablePlan, ReadError> {
    for row in 0..draft.grid.len() {
        draft.around.list_line(&draft.grid, row, &draft.context);
    }
    let mut columns = ColumnPlan::default();
    columns.style.zero_limits = draft.context.options.zero_limits;
    columns
        .notes
        .push("no table is found, so only the cells that are named are read".into());
    let cells = draft.settle(&mut columns, &[], &[], ScaleEvidence::default())?;
    let mut samples = Grid::default();
    samples.end_row(draft.grid.line(0));
    let shape = Shape::Columns {
        samples,
        lines: Vec::new(),
    };
    let rows = 0..draft.grid.len();
    Ok(draft.into_plan(TableParts {
        headers: Vec::new(),
        columns,
        shape,
        fields: Vec::new(),
        cells,
        rows,
        header_rows: 0,
    }))
}
