//! The samples of a table with one row per sieve.

use std::collections::{HashMap, HashSet};

use indexmap::IndexSet;

use super::assemble::assemble;
use super::batch::BuiltSample;
use super::entry::{Cell, Entry, cells_error, check_alignment, row_entries};
use super::summary::warn_if_summary;
use crate::message::{Message, Setting, message};
use crate::read::cells::Grid;
use crate::read::error::ReadError;
use crate::read::headers::{
    Context, Label, date_advice, declared_field, fraction_behind_date, header_label,
    resolve_sieves, size_cell_label, size_column_unit,
};
use crate::read::options::SieveValues;
use crate::read::plan::{
    ColumnPlan, CurveColumns, Group, GroupScale, Headers, Named, PreambleValue, Role, SampleKey,
    ScaleEvidence, Scales, TO_PERCENT, ranges_among, rows_by_sample,
};
use crate::read::text::is_number;
use crate::sample::{Cells, Field, RowError, Sample, location};

/// A table with one row per sieve, ready to be read.
pub struct LongTable<'t> {
    grid: &'t Grid,
    headers: &'t Headers,
    /// The values above the table that belong to its one sample.
    preamble: &'t [PreambleValue<'t>],
    plan: &'t ColumnPlan,
    context: &'t Context,
    columns: CurveColumns,
    scales: Scales,
    /// What the amount beside each text in the column of sizes is read as.
    roles: HashMap<&'t str, Role>,
}

/// What the columns of sizes and amounts give for one sample.
#[derive(Default)]
struct CurveEntries<'t> {
    entries: Vec<Entry<'t>>,
    warnings: Vec<Message>,
}

impl<'t> LongTable<'t> {
    /// The error asks for the unit of the sizes, or refuses the stated one.
    pub fn new(
        grid: &'t Grid,
        headers: &'t Headers,
        preamble: &'t [PreambleValue<'t>],
        plan: &'t ColumnPlan,
        context: &'t Context,
    ) -> Result<LongTable<'t>, ReadError> {
        let columns = CurveColumns::find(&headers.names, plan)?;
        let data = |column: usize| grid.column(column).skip(headers.rows.end);
        let values = plan.style.sieves;
        let size_header = &headers.names[columns.size];
        let roles = size_roles(size_header, data(columns.size).collect(), values, context)?;
        Ok(LongTable {
            grid,
            headers,
            preamble,
            plan,
            context,
            columns,
            scales: Scales::default(),
            roles,
        })
    }

    /// Judges the scales from the amounts, the other columns and the values above the table.
    pub fn scales(&self, rows: &[Cells]) -> Result<Scales, ReadError> {
        let stated = self.context.options.scale;
        let mut evidence = ScaleEvidence::default();
        let mut add = |role: Role, cell: Cell| {
            if let Some(group) = Group::of(role, self.plan.style.sieves) {
                evidence.add(group, cell.header, cell.text);
            }
        };
        for row in self.headers.rows.end..self.grid.len() {
            if let Some(role) = self.role(row) {
                add(role, self.cell(row, self.columns.amount));
            }
        }
        for entry in self.preamble.iter().filter_map(preamble_entry) {
            add(entry.role, entry.cell);
        }
        if stated.is_none() {
            // A column of percentages beside the curve must not hide a curve that runs to 1.
            evidence.settle(None)?;
        }
        self.plan
            .add_to_scales(&mut evidence, &self.headers.names, rows);
        evidence.settle(stated)
    }

    /// The same table on these scales, with a plan that has been given them too.
    pub fn scaled(self, scales: Scales) -> LongTable<'t> {
        LongTable { scales, ..self }
    }

    fn exponent(&self, role: Role) -> i32 {
        let is_fraction = self.scales.of(role, self.plan.style.sieves) == GroupScale::Fraction;
        if is_fraction { TO_PERCENT } else { 0 }
    }

    /// The columns of sizes and amounts, with what each is read as.
    pub fn curve_readings(&self) -> [(usize, String); 2] {
        let amount = if self.is_passing() {
            "passing"
        } else {
            "retained"
        };
        [
            (self.columns.size, "size".to_owned()),
            (self.columns.amount, amount.to_owned()),
        ]
    }

    pub fn samples(&self) -> Vec<BuiltSample> {
        let samples = rows_by_sample(self.grid, self.headers.rows.end, &self.plan.keys);
        samples
            .into_iter()
            .map(|(key, rows)| self.built_sample(key, &rows))
            .collect()
    }

    fn built_sample(&self, key: SampleKey, rows: &[usize]) -> BuiltSample {
        let above = |is_wanted: fn(&Label) -> bool| {
            let value = self.preamble.iter().find(|value| is_wanted(&value.label))?;
            Some(value.text)
        };
        let id = above(|label| matches!(label, Label::Id(_))).unwrap_or(key.id);
        let hole = above(|label| *label == Label::Hole).unwrap_or(key.hole);
        let depth = above(|label| *label == Label::Depth).unwrap_or(key.depth);
        let columns = 0..self.headers.names.len();
        let mut sample = self.sample(rows);
        warn_if_summary(&mut sample, &[id, hole]);
        BuiltSample {
            id: if id.is_empty() {
                location(hole, depth)
            } else {
                id.to_owned()
            },
            hole: hole.to_owned(),
            depth: depth.to_owned(),
            line: rows.first().map(|row| self.grid.line(*row)),
            cells: columns
                .map(|column| self.merged_cell(rows, column))
                .collect(),
            json: None,
            sample,
        }
    }

    fn sample(&self, rows: &[usize]) -> Result<Sample, RowError> {
        let curve = self.curve_entries(rows)?;
        let entries = curve.entries.into_iter().chain(self.other_entries(rows)?);
        let mut sample = assemble(
            Sample::builder(),
            entries,
            self.plan.style,
            &self.context.scheme,
        )?;
        for warning in curve.warnings {
            sample.warn(warning);
        }
        Ok(sample)
    }

    fn curve_entries(&self, rows: &[usize]) -> Result<CurveEntries<'t>, RowError> {
        let mut curve = CurveEntries::default();
        let mut sieves_seen = HashSet::new();
        let mut repeats = 0;
        for &row in rows {
            check_alignment(self.grid, row, self.headers.names.len())?;
            let size = self.cell(row, self.columns.size);
            let amount = self.cell(row, self.columns.amount);
            let role = self.role(row);
            let fraction = if role.is_none() {
                fraction_behind_date(size.text)
            } else {
                None
            };
            match role {
                Some(Role::Pan | Role::Total) if self.is_passing() => {}
                Some(role) => {
                    if matches!(role, Role::Test(Field::Passing(_)))
                        && !sieves_seen.insert(size.text)
                    {
                        repeats += 1;
                    }
                    curve.entries.push(Entry {
                        cell: amount,
                        role,
                        exponent: self.exponent(role),
                    });
                }
                None if !is_number(amount.text) => {}
                None if fraction.is_some() => {
                    let date = size.error(format!(
                        "this is not read: it seems to be {}",
                        date_advice(&fraction.unwrap_or_default())
                    ));
                    if !self.is_passing() {
                        return Err(date);
                    }
                    curve.warnings.push(date.message().clone());
                }
                None if self.is_passing() => {
                    let skipped = size.error("this is not a sieve, and is not read");
                    curve.warnings.push(skipped.message().clone());
                }
                None => {
                    return Err(size
                        .error("this is not a sieve; write it as `4.75 mm`, `No. 4` or `3/4\"`"));
                }
            }
            // One size may end the sieves and start the hydrometer, but two repeats are a second test.
            if repeats > 1 {
                return Err(size.error(message![
                    "the sieves start again; give each test its own id, in a column that ",
                    Setting::Map.with_value("id=Header"),
                    " names",
                ]));
            }
        }
        Ok(curve)
    }

    /// What the amount on a row is read as.
    fn role(&self, row: usize) -> Option<Role> {
        let cells = self.grid.cells(row);
        if let Some(role) = self.roles.get(cells.get(self.columns.size)) {
            return Some(*role);
        }
        // The pan often has no size, and has its name in another column of sizes.
        let labelled_cells = self.plan.labels.iter().zip(cells.iter());
        labelled_cells
            .filter(|(label, _)| **label == Some(Label::Size))
            .find_map(|(_, cell)| Role::of_pan_or_total(&header_label(cell, self.context.sizes())?))
    }

    /// The tests that are above the table or have a column of their own. Each must have one value.
    fn other_entries(&self, rows: &[usize]) -> Result<Vec<Entry<'t>>, RowError> {
        let mut entries: Vec<Entry> = self.preamble.iter().filter_map(preamble_entry).collect();
        for entry in &mut entries {
            entry.exponent = self.exponent(entry.role);
        }
        for &row in rows {
            let in_row = row_entries(
                self.plan,
                &self.headers.names,
                self.grid.cells(row),
                self.grid.line(row),
            );
            for entry in
                in_row.filter(|entry| !entry.role.is_missing(entry.cell.text, &self.context.scheme))
            {
                match entries.iter().find(|earlier| earlier.role == entry.role) {
                    None => entries.push(entry),
                    Some(earlier) if earlier.cell.text.trim() == entry.cell.text.trim() => {}
                    Some(earlier) => {
                        return Err(cells_error(
                            [earlier.cell, entry.cell],
                            "one sample has two values; correct one, or give each test its own id",
                        ));
                    }
                }
            }
        }
        Ok(entries)
    }

    /// A column's one value for a sample, or all of its values in order.
    fn merged_cell(&self, rows: &[usize], column: usize) -> String {
        let cells: Vec<&str> = rows
            .iter()
            .map(|row| self.grid.cell(*row, column))
            .collect();
        let mut filled = cells.iter().copied().filter(|cell| !cell.is_empty());
        let first = filled.next().unwrap_or_default();
        if filled.all(|cell| cell == first) {
            first.to_owned()
        } else {
            cells.join("; ")
        }
    }

    fn cell(&self, row: usize, column: usize) -> Cell<'t> {
        Cell {
            text: self.grid.cell(row, column),
            line: self.grid.line(row),
            header: &self.headers.names[column],
        }
    }

    fn is_passing(&self) -> bool {
        self.plan.style.sieves == SieveValues::Passing
    }
}

fn preamble_entry<'t>(value: &PreambleValue<'t>) -> Option<Entry<'t>> {
    let role = match &value.label {
        Label::Test(field) => Role::Test(*field),
        other => Role::of_pan_or_total(other)?,
    };
    Some(Entry {
        cell: Cell {
            text: value.text,
            line: value.line,
            header: value.name,
        },
        role,
        exponent: 0,
    })
}

/// What each text in the column of sizes stands for. Those that are not known are left out.
fn size_roles<'t>(
    header: &str,
    texts: IndexSet<&'t str>,
    values: SieveValues,
    context: &Context,
) -> Result<HashMap<&'t str, Role>, ReadError> {
    let written: Vec<Option<Label>> = texts
        .iter()
        .map(|text| match declared_field(text, &context.scheme) {
            Some(field) => Some(Label::Test(field)),
            None => size_cell_label(text, context.sizes()),
        })
        .collect();
    let mut names: Vec<Named> = vec![(header, Label::Size)];
    names.extend(
        texts
            .iter()
            .zip(&written)
            .filter_map(|(text, label)| Some((*text, label.clone()?))),
    );
    let unit = context.options.sieve_unit.or(size_column_unit(header));
    let ranges = match values {
        SieveValues::Retained => ranges_among(&Vec::from_iter(texts.iter().copied()), unit)?,
        _ => Vec::new(),
    };
    if !ranges.is_empty() {
        let is_total = |index: &usize| written[*index] == Some(Label::Total);
        let totals = (0..texts.len())
            .filter(is_total)
            .map(|index| (index, Role::Total));
        let ranges = ranges
            .into_iter()
            .map(|(index, it)| (index, Role::Range(it)));
        return Ok(ranges
            .chain(totals)
            .map(|(index, role)| (texts[index], role))
            .collect());
    }
    context.check_sieve_unit(&names)?;
    let mut resolved = written.clone();
    resolve_sieves(&mut resolved, unit, context.sizes())?;

    let mut roles = HashMap::new();
    for (index, text) in texts.into_iter().enumerate() {
        let role = match &written[index] {
            // Among amounts retained, what is finer than a sieve is in the pan.
            Some(Label::Sieve(_, Some(SieveValues::Passing))) if values != SieveValues::Passing => {
                Some(Role::Pan)
            }
            Some(Label::Sieve(..)) => {
                let size = resolved[index].as_ref().and_then(Label::size);
                size.map(|size| Role::of_sieve(size, values))
            }
            Some(Label::Test(field)) => Some(Role::Test(*field)),
            Some(other) => Role::of_pan_or_total(other),
            None => None,
        };
        roles.extend(role.map(|role| (text, role)));
    }
    Ok(roles)
}
