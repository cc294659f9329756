//! The columns that say which sample a row belongs to.

use crate::read::headers::{Label, find_label};
use crate::sample::Cells;

/// The columns that name a sample.
#[derive(Clone, Copy, Default)]
pub struct KeyColumns {
    pub id: Option<usize>,
    pub hole: Option<usize>,
    pub depth: Option<usize>,
    pub project: Option<usize>,
}

/// The text of one row's key columns. It is empty where there is no such column.
#[derive(Clone, Copy, Default)]
pub struct SampleKey<'t> {
    pub id: &'t str,
    pub hole: &'t str,
    pub depth: &'t str,
}

impl KeyColumns {
    pub fn among(labels: &[Option<Label>]) -> KeyColumns {
        KeyColumns {
            id: id_columns(labels).first().copied(),
            hole: find_label(labels, &Label::Hole),
            depth: find_label(labels, &Label::Depth),
            project: find_label(labels, &Label::Project),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.id.is_none() && self.hole.is_none() && self.depth.is_none()
    }

    /// Each of the columns, with the name of its input.
    pub fn named(&self) -> impl Iterator<Item = (usize, &'static str)> + use<> {
        let keys = [
            (self.id, "id"),
            (self.hole, "hole"),
            (self.depth, "depth"),
            (self.project, "project"),
        ];
        keys.into_iter()
            .filter_map(|(column, name)| Some((column?, name)))
    }

    #[inline(always)]
    pub fn read<'t>(&self, cells: Cells<'t>) -> SampleKey<'t> {
        let text = |column: Option<usize>| column.map_or("", |column| cells.trimmed(column));
        SampleKey {
            id: text(self.id),
            hole: text(self.hole),
            depth: text(self.depth),
        }
    }
}

/// The columns that could be the id, the most certain first.
pub fn id_columns(labels: &[Option<Label>]) -> Vec<usize> {
    let rank = |column: &usize| match labels[*column] {
        Some(Label::Id(rank)) => Some(rank),
        _ => None,
    };
    let mut columns = Vec::from_iter((0..labels.len()).filter(|column| rank(column).is_some()));
    columns.sort_by_key(rank);
    columns
}
