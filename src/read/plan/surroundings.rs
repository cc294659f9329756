//! Accounts for the cells around a table. Each is read or listed, and one that could change a class
//! gives the samples a warning.

use std::collections::BTreeMap;
use std::mem::discriminant;

use super::columns::{ColumnPlan, Role, SharedResult, SharedValues};
use super::labelled_cells::{LabelledCell, cells_after, only_result};
use super::table_plan::ListedCell;
use crate::message::{Message, Setting, message};
use crate::read::cells::Grid;
use crate::read::headers::remarks::{self, OvenDried};
use crate::read::headers::{Concern, Context, Label, is_result};
use crate::read::note::Note;
use crate::read::options::SieveValues;
use crate::read::position::CellAddress;
use crate::read::text::{cut_to, is_number};
use crate::sample::Field;

/// A warning quotes this much of a cell.
pub const MAX_QUOTED: usize = 120;

/// What is known of the cells outside a table's columns.
#[derive(Clone, Default)]
pub struct Surroundings {
    /// The values that hold for all its samples.
    pub labelled: Vec<LabelledCell>,
    pub landmarks: Vec<(CellAddress, String)>,
    /// Says how to read a total that is outside the range, in case the table has masses and no other.
    pub total_left_out: Option<Note>,
    cells: BTreeMap<CellAddress, (ListedCell, Option<Caution>)>,
}

/// Why a cell that is not read is worth a warning.
#[derive(Clone)]
pub struct Caution {
    pub concern: Concern,
    /// The setting that would read it, if that is clear.
    pub remedy: Option<Message>,
}

impl Surroundings {
    /// The same values for a further table of the sheet. The first table lists the other cells.
    pub fn for_another_table(&self) -> Surroundings {
        Surroundings {
            labelled: self.labelled.clone(),
            ..Surroundings::default()
        }
    }

    /// Lists a cell as not read, unless it is listed already.
    pub fn list(&mut self, grid: &Grid, (row, column): (usize, usize), concern: Option<Concern>) {
        let caution = concern.map(|concern| Caution {
            concern,
            remedy: None,
        });
        self.list_with(ListedCell::of(grid, row, column), caution);
    }

    pub fn list_with(&mut self, cell: ListedCell, caution: Option<Caution>) {
        self.cells.entry(cell.cell).or_insert((cell, caution));
    }

    pub fn list_as_read(&mut self, grid: &Grid, (row, column): (usize, usize), reading: &str) {
        let mut cell = ListedCell::of(grid, row, column);
        cell.read_as = Some(reading.to_owned());
        self.list_with(cell, None);
    }

    /// Lists the cells of a row that is no part of the table.
    pub fn list_line(&mut self, grid: &Grid, row: usize, context: &Context) {
        for (column, _) in grid.filled(row) {
            self.list_with(
                ListedCell::of(grid, row, column),
                caution(grid, (row, column), context),
            );
        }
    }

    pub fn has_cells_under_range(&self) -> bool {
        let mut cautions = self.cells.values().flat_map(|(_, caution)| caution);
        cautions.any(|it| it.concern == Concern::UnderRange)
    }

    /// Whether one of the values is in this row.
    pub fn has_value_in(&self, grid: &Grid, row: usize) -> bool {
        self.labelled.iter().any(|it| it.line == grid.line(row))
    }

    /// What the cells give to every sample of a table with these columns, and the list of them all.
    pub fn settle(
        mut self,
        columns: &mut ColumnPlan,
        context: &Context,
    ) -> (SharedValues, Vec<ListedCell>) {
        let values = columns.style.sieves;
        let mut shared = SharedValues::default();
        for cell in std::mem::take(&mut self.labelled) {
            let Some(reading) = share(&cell, &mut shared, values, context) else {
                continue;
            };
            let label = format!("the label of {}", cell.address);
            let others = cell.other_cells.iter().map(|address| (address, &label));
            for (address, reading) in others.chain([(&cell.address, &reading)]) {
                if let Some((listed, caution)) = self.cells.get_mut(address) {
                    (listed.read_as, *caution) = (Some(reading.clone()), None);
                    listed.is_value = *address == cell.address;
                }
            }
        }
        let roles = || {
            columns
                .tests
                .iter()
                .map(|it| it.role)
                .chain(shared.results.iter().map(|it| it.role))
        };
        let lacks_total = values.is_mass() && !roles().any(|role| role == Role::Total);
        let has_fractions = roles()
            .any(|role| matches!(role, Role::Test(Field::Gravel | Field::Sand | Field::Fines)));
        let matters = |caution: &Caution| match caution.concern {
            Concern::Total => values.is_mass(),
            Concern::Mass => lacks_total,
            Concern::OtherSizes => has_fractions,
            _ => true,
        };
        columns
            .notes
            .extend(self.total_left_out.filter(|_| lacks_total));
        let mut cells = Vec::new();
        for (mut cell, caution) in self.cells.into_values() {
            if let Some(caution) = caution.filter(matters) {
                cell.caution = Some(caution.concern.to_string());
                // One warning stands for all the cells of its kind.
                if !shared
                    .warnings
                    .iter()
                    .any(|(other, _)| are_alike(*other, caution.concern))
                {
                    shared
                        .warnings
                        .push((caution.concern, warning(&cell, caution)));
                }
            }
            cells.push(cell);
        }
        (shared, cells)
    }
}

/// Gives a value to all the samples, and says what it is read as; `None` if it is of no use.
fn share(
    cell: &LabelledCell,
    shared: &mut SharedValues,
    values: SieveValues,
    context: &Context,
) -> Option<String> {
    let (key, reading) = match cell.label {
        Label::Id(_) => (&mut shared.id, "id"),
        Label::Hole => (&mut shared.hole, "hole"),
        Label::Depth => (&mut shared.depth, "depth"),
        _ => {
            let role = Role::of_label(&cell.label, values)?;
            let (name, text) = (cell.name.clone(), cell.text.clone());
            shared.results.push(SharedResult {
                role,
                exponent: 0,
                name,
                text,
                line: cell.line,
            });
            return Some(role.name(&context.scheme));
        }
    };
    key.is_empty().then(|| {
        key.clone_from(&cell.text);
        reading.to_owned()
    })
}

/// Why a cell outside the table could change a class, judged with the values to its right or under it.
pub fn caution(grid: &Grid, (row, column): (usize, usize), context: &Context) -> Option<Caution> {
    let text = grid.cells(row).trimmed(column);
    // A project may be called `Peat Lane`.
    let left = grid.filled(row).take_while(|(it, _)| *it < column).last();
    let names = [text.split(':').next(), left.map(|(_, name)| name)];
    let is_place = |name: &str| matches!(context.label(name), Some(Label::Project | Label::Hole));
    if is_number(text) || names.into_iter().flatten().any(is_place) {
        return None;
    }
    let following = cells_after(grid, row, column, context);
    let mut texts = following.iter().map(|it| grid.cells(row).trimmed(*it));
    let value = texts
        .clone()
        .find(|it| is_number(it))
        .or_else(|| texts.find(|it| is_result(it, context)));
    // A row of headers has its numbers under it, but so does a title over the sieves.
    let below = Some(grid.cell(row + 1, column))
        .filter(|_| matches!(context.label(text), Some(Label::Test(_))));
    let concern = Concern::of_loose_cell(text, value.or(below).unwrap_or_default(), context)?;
    let input = match concern {
        Concern::Test(test)
            if value.is_some() && Concern::of_name(text, context) == Some(concern) =>
        {
            test_to_suggest(test, text).map(|test| context.scheme.column(test))
        }
        _ => None,
    };
    let address = only_result(grid, row, &following, context).map(|it| grid.address(row, it));
    let remedy = input
        .zip(address)
        .map(|(input, address)| Setting::Cell.with_value(format!("{input}={address}")));
    Some(Caution { concern, remedy })
}

/// A limit of oven-dried soil must never be offered as the limit of the natural soil.
fn test_to_suggest(test: Field, label: &str) -> Option<Field> {
    let is_oven_dried = remarks::oven_dried(&[label]) == OvenDried::Yes;
    match test {
        Field::Ll if is_oven_dried => Some(Field::LlOven),
        Field::Pl | Field::Pi if is_oven_dried => None,
        _ => Some(test),
    }
}

fn are_alike(one: Concern, other: Concern) -> bool {
    match (one, other) {
        (Concern::Test(Field::Passing(_)), Concern::Test(Field::Passing(_))) => true,
        (Concern::Test(one), Concern::Test(other)) => one == other,
        _ => discriminant(&one) == discriminant(&other),
    }
}

fn warning(cell: &ListedCell, caution: Caution) -> Message {
    let advice = match (caution.concern, caution.remedy) {
        (_, Some(remedy)) => message!["if it is this sample's, add ", remedy],
        (Concern::Test(_) | Concern::Total | Concern::Mass, _) => message![
            "if it is this sample's, name the cell of its value with ",
            Setting::Cell
        ],
        (Concern::UnderRange, _) => message!["check ", Setting::Range],
        _ => message!["if that is not so, leave it out with ", Setting::Range],
    };
    let text = cut_to(&cell.text, MAX_QUOTED);
    message![
        format!(
            "cell {}, `{text}`, is not read, but {}; ",
            cell.cell, caution.concern
        ),
        advice
    ]
}
