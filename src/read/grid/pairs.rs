//! Amounts whose sieves are named by other cells of the same row.

use super::entry::{Entry, PlacedCell, cells_error, row_entries};
use crate::read::headers::Label;
use crate::read::plan::{ColumnPlan, Role};
use crate::sample::{Cells, RowError, Scheme};

/// The entries of one row, in which each amount of a pair has the role of its sieve.
pub fn sized_entries<'t>(
    plan: &'t ColumnPlan,
    headers: &'t [String],
    cells: Cells<'t>,
    line: u64,
    scheme: &Scheme,
) -> Result<Vec<Entry<'t>>, RowError> {
    let values = plan.style.sieves;
    let mut entries = Vec::new();
    for entry in row_entries(plan, headers, cells, line) {
        let Role::Paired(sizes) = entry.role else {
            entries.push(entry);
            continue;
        };
        let size = PlacedCell {
            text: cells.get(sizes.index),
            line,
            header: &headers[sizes.index],
        };
        let label = sizes.read(size.text, &scheme.sizes);
        let is_sum = matches!(label, Some(Label::Pan | Label::Total));
        let role = label
            .filter(|it| is_sum || it.size().is_some())
            .and_then(|it| Role::of_label(&it, values));
        // Databases fill the pairs that a sample does not need with zeros.
        let is_unused = size.text.trim() == "0" && entry.cell.text.trim() == "0";
        match role {
            _ if is_sum && (role.is_none() || is_unused) => {}
            Some(role) => entries.push(Entry { role, ..entry }),
            None if entry.role.is_missing(entry.cell.text, scheme) => {}
            None => {
                return Err(cells_error(
                    [size, entry.cell],
                    "this amount has no sieve; write it as `4.75 mm`, `No. 4` or `3/4\"`",
                ));
            }
        }
    }
    Ok(entries)
}
