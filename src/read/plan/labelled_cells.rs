//! Values that stand beside their names outside a table, as in `Liquid limit:, 35`.

use crate::read::cells::Grid;
use crate::read::error::ReadError;
use crate::read::headers::{
    Concern, Context, Label, is_bound_sign, is_unit, mass_exponent, with_unit,
};
use crate::read::position::CellAddress;
use crate::read::text::{has_digit, is_number, shorten};
use crate::sample::Field;

/// A value with its name.
#[derive(Clone)]
pub struct LabelledCell {
    pub label: Label,
    /// With any unit that follows the value.
    pub name: String,
    pub text: String,
    pub line: u64,
    /// The cell of the value.
    pub address: CellAddress,
    /// The cells of its name, its unit and its sign.
    pub other_cells: Vec<CellAddress>,
}

/// The keys, tests and totals that a row names, each with its value.
pub fn in_row(grid: &Grid, row: usize, context: &Context) -> Vec<LabelledCell> {
    let label_of = |name: &str| {
        let label = context.label_unless_overridden(name)?;
        (label.is_key() || matches!(label, Label::Test(_) | Label::Total | Label::OtherTotal))
            .then_some(label)
    };
    let named = grid
        .filled(row)
        .filter_map(|(column, name)| Some((column, label_of(name)?)));
    let with_value = |(column, label): (usize, Label)| {
        let following = cells_after(grid, row, column, context);
        let value = match label {
            _ if label.is_key() => *following.first()?,
            _ => only_result(grid, row, &following, context)?,
        };
        let mut cell = LabelledCell::at(grid, (row, value), label, grid.cell(row, column), context);
        cell.other_cells.push(grid.address(row, column));
        Some(cell)
    };
    named.filter_map(with_value).collect()
}

/// The filled cells after a name, up to the next name.
pub fn cells_after(grid: &Grid, row: usize, name_column: usize, context: &Context) -> Vec<usize> {
    let mut columns: Vec<usize> = Vec::new();
    for (column, text) in grid.filled(row).skip_while(|(it, _)| *it <= name_column) {
        let follows_gap = columns.last().is_some_and(|last| last + 1 < column);
        let is_name = context.label(text).is_some() || text.ends_with(':') || follows_gap;
        if is_name && !is_measurement(text) && !is_unit(text) && !is_bound_sign(text) {
            break;
        }
        columns.push(column);
    }
    columns
}

/// The one of these cells that has a test's result. Of several numbers, none is the result for being first.
pub fn only_result(grid: &Grid, row: usize, columns: &[usize], context: &Context) -> Option<usize> {
    let text = |column: &usize| grid.cells(row).trimmed(*column);
    let is_result = |column: &usize| is_measurement(text(column)) || context.is_level(text(column));
    let mut results = columns.iter().copied().filter(is_result);
    match results.next() {
        Some(first) => results
            .all(|other| text(&other) == text(&first))
            .then_some(first),
        None => columns.iter().copied().find(|it| !is_unit(text(it))),
    }
}

fn is_measurement(text: &str) -> bool {
    Concern::Test(Field::Ll).holds_for(text) || is_number(text)
}

impl LabelledCell {
    /// The value in one cell, with any sign before it and any unit beside it.
    pub fn at(
        grid: &Grid,
        (row, column): (usize, usize),
        label: Label,
        name: &str,
        context: &Context,
    ) -> LabelledCell {
        let cells = grid.cells(row);
        let mut cell = LabelledCell {
            label,
            name: name.trim().to_owned(),
            text: cells.trimmed(column).to_owned(),
            line: grid.line(row),
            address: grid.address(row, column),
            other_cells: Vec::new(),
        };
        // A cell may have its own label, as `Sample: A` does.
        if let Some((own_name, value)) = cells.trimmed(column).split_once(':')
            && context.unmapped_label(own_name).is_some()
        {
            cell.text = value.trim().to_owned();
        }
        if cell.label.is_key() {
            return cell;
        }
        for beside in [column.checked_sub(1), Some(column + 1)]
            .into_iter()
            .flatten()
        {
            let text = cells.trimmed(beside);
            if is_bound_sign(text) && beside < column {
                cell.text.insert_str(0, text);
            } else if is_unit(text) && !text.contains(' ') {
                cell.name = with_unit(&cell.name, text, context);
            } else {
                continue;
            }
            cell.other_cells.push(grid.address(row, beside));
        }
        // As in `2.5 kg`.
        if let Some(start) = cell.text.find(char::is_alphabetic)
            && is_number(&cell.text[..start])
            && mass_exponent(&cell.text[start..]).is_some()
            && !matches!(cell.label, Label::Test(_))
        {
            let unit = cell.text.split_off(start);
            cell.name = with_unit(&cell.name, &unit, context);
        }
        cell
    }
}

/// The one hole that is named in the rows before `end`, as in `Borehole, BH1`, `Borehole: BH1` or `Pit 2`.
/// Its name must be short and have a number, as a `Location` may be that of the whole site.
pub fn hole_above(grid: &Grid, end: usize, context: &Context) -> Option<String> {
    let is_hole = |name: &str| context.label_unless_overridden(name) == Some(Label::Hole);
    let mut holes: Vec<String> = Vec::new();
    for row in 0..end {
        let values = in_row(grid, row, context).into_iter();
        holes.extend(
            values
                .filter(|it| it.label == Label::Hole)
                .map(|it| it.text),
        );
        for (_, title) in grid.filled(row) {
            match (title.split_once(':'), title.rsplit_once(' ')) {
                (Some((name, hole)), _) if is_hole(name) => holes.push(hole.trim().to_owned()),
                (_, Some((name, hole))) if is_hole(name) => {
                    holes.push(if is_number(hole) { title } else { hole }.to_owned());
                }
                _ => {}
            }
        }
    }
    holes.retain(|hole| has_digit(hole) && hole.split_whitespace().count() <= 2);
    holes.dedup();
    holes.pop().filter(|_| holes.is_empty())
}

/// Fails if the one sample of a form has two ids, or two results of a test.
pub fn check_one_value_each(cells: &[LabelledCell]) -> Result<(), ReadError> {
    for (index, value) in cells.iter().enumerate() {
        let is_rival = |earlier: &&LabelledCell| {
            let is_same_thing = match value.label {
                Label::Test(_) => earlier.label == value.label,
                Label::Id(0 | 1) => earlier.name == value.name,
                _ => false,
            };
            is_same_thing && earlier.text != value.text
        };
        if let Some(earlier) = cells[..index].iter().find(is_rival) {
            let [name, first, second] =
                [&value.name, &earlier.text, &value.text].map(|it| shorten(it));
            return Err(ReadError::unclear(format!(
                "`{name}` is `{second}` here and `{first}` on line {}, \
                 with no table of sieves between them; keep one",
                earlier.line
            ))
            .on_line(value.line));
        }
    }
    Ok(())
}
