//! Matches the entries and rows of two rule sets, to find the smallest edits between them.

use indexmap::IndexSet;

use super::order::pair_entries;
use crate::analysis::sides::{Side, Sides};
use crate::rules::outline::{Entry, EntryName, Outline, Row, Section};

/// Above this many pairs of rows, rows are matched by their position alone.
const MAX_PAIRS: usize = 250_000;

/// A row and its counterpart. One that was added or removed has none.
pub(super) type RowPair<'o> = Sides<Option<&'o Row>>;

/// One entry of either rule set.
pub(super) struct AlignedEntry<'o> {
    pub name: &'o EntryName,
    /// The head, and then the branches or cases, each with the index of the edit that changes it.
    pub rows: Vec<(RowPair<'o>, Option<usize>)>,
}

/// A row that was changed, added or removed, or a whole entry that was added or removed.
pub(super) struct Edit<'o> {
    pub entry: &'o EntryName,
    /// One pair; or for a whole entry, its head and then all its rows.
    pub rows: Vec<RowPair<'o>>,
    /// The only side that has the entry, if the other lacks it.
    pub only_in: Option<Side>,
}

/// Every entry, and the edits that they refer to.
pub(super) fn align(outlines: Sides<&Outline>) -> (Vec<AlignedEntry<'_>>, Vec<Edit<'_>>) {
    let mut entries = Vec::new();
    let mut edits = Vec::new();
    for (name, versions) in pair_entries(outlines) {
        let mut pairs = vec![versions.map(|entry| entry.map(|entry| &entry.head))];
        pairs.extend(pair_rows(name, versions));

        let mut record = |rows, only_in| {
            edits.push(Edit {
                entry: name,
                rows,
                only_in,
            });
            edits.len() - 1
        };
        let only_in = Side::BOTH
            .into_iter()
            .find(|side| versions[side.other()].is_none());
        let whole = only_in.map(|_| record(pairs.clone(), only_in));
        let mut rows = Vec::new();
        for pair in pairs {
            let edit = whole.or_else(|| (!is_unchanged(pair)).then(|| record(vec![pair], None)));
            rows.push((pair, edit));
        }
        entries.push(AlignedEntry { name, rows });
    }
    (entries, edits)
}

fn is_unchanged(pair: RowPair) -> bool {
    let both = pair.old.zip(pair.new);
    both.is_some_and(|(old, new)| old.means_the_same(new))
}

/// The keys whose values differ between a row and its counterpart.
pub(super) fn changed_keys(pair: RowPair<'_>) -> Vec<&str> {
    let rows = [pair.old, pair.new].into_iter().flatten();
    let keys: IndexSet<&str> = rows
        .flat_map(|row| row.values.keys().map(String::as_str))
        .collect();
    let differs = |key: &&str| !pair.map(|row| row?.meaning(key)).are_equal();
    keys.into_iter().filter(differs).collect()
}

fn pair_rows<'o>(name: &EntryName, versions: Sides<Option<&'o Entry>>) -> Vec<RowPair<'o>> {
    let mut rows = versions.map(|entry| Vec::from_iter(entry.into_iter().flat_map(|it| &it.rows)));
    let is_table = |entry: &Entry| entry.head.meaning("first").is_some();
    let order_matters = !matches!(name.section, Section::Nodes | Section::Ratings)
        || versions.old.is_some_and(is_table)
        || versions.new.is_some_and(is_table);
    let mut pairs = Vec::new();
    if rows.old.len() * rows.new.len() > MAX_PAIRS {
        let count = rows.old.len().max(rows.new.len());
        pairs.extend((0..count).map(|index| rows.as_ref().map(|rows| rows.get(index).copied())));
        return pairs;
    }
    if !order_matters {
        pairs = take_unmoved(&mut rows);
        pairs.extend(take_matches(&mut rows, Row::means_the_same));
        pairs.extend(take_matches(&mut rows, same_target));
    }
    pairs.extend(pair_in_order(&rows.old, &rows.new));
    pairs
}

/// Removes the rows that are the same, and in the same position, on both sides.
fn take_unmoved<'o>(rows: &mut Sides<Vec<&'o Row>>) -> Vec<RowPair<'o>> {
    let mut pairs = Vec::new();
    for index in (0..rows.old.len().min(rows.new.len())).rev() {
        if rows.old[index].means_the_same(rows.new[index]) {
            pairs.push(Sides {
                old: Some(rows.old.remove(index)),
                new: Some(rows.new.remove(index)),
            });
        }
    }
    pairs
}

/// Removes each old row that has a match among the new, with the first such match.
fn take_matches<'o>(
    rows: &mut Sides<Vec<&'o Row>>,
    matches: impl Fn(&Row, &Row) -> bool,
) -> Vec<RowPair<'o>> {
    let mut pairs = Vec::new();
    let Sides { old, new } = rows;
    old.retain(|old| {
        let Some(index) = new.iter().position(|new| matches(old, new)) else {
            return true;
        };
        pairs.push(Sides {
            old: Some(*old),
            new: Some(new.remove(index)),
        });
        false
    });
    pairs
}

/// Whether two rows differ in their conditions at most.
fn same_target(old: &Row, new: &Row) -> bool {
    let pair = Sides { old, new }.map(Some);
    changed_keys(pair).into_iter().all(is_condition_key)
}

pub(super) fn is_condition_key(key: &str) -> bool {
    matches!(key, "when" | "otherwise" | "symbols")
}

/// How alike two rows are. Any two are a better match than none.
fn likeness(old: &Row, new: &Row) -> usize {
    if old.means_the_same(new) {
        return 100;
    }
    let shared_keys = old.values.keys();
    let shared_keys = shared_keys.filter(|key| old.meaning(key) == new.meaning(key));
    1 + shared_keys.count()
}

/// The pairing with the greatest total likeness that keeps both lists in order.
fn pair_in_order<'o>(old: &[&'o Row], new: &[&'o Row]) -> Vec<RowPair<'o>> {
    // best[i][j] is the total for the rows from old[i] and new[j] on.
    let mut best = vec![vec![0; new.len() + 1]; old.len() + 1];
    for i in (0..old.len()).rev() {
        for j in (0..new.len()).rev() {
            let paired = likeness(old[i], new[j]) + best[i + 1][j + 1];
            best[i][j] = paired.max(best[i + 1][j]).max(best[i][j + 1]);
        }
    }
    let mut pairs = Vec::new();
    let mut i = 0;
    let mut j = 0;
    while i < old.len() || j < new.len() {
        let mut pair = Sides {
            old: old.get(i).copied(),
            new: new.get(j).copied(),
        };
        if let (Some(ours), Some(theirs)) = (pair.old, pair.new)
            && best[i][j] != likeness(ours, theirs) + best[i + 1][j + 1]
        {
            if best[i][j] == best[i + 1][j] {
                pair.new = None;
            } else {
                pair.old = None;
            }
        }
        i += usize::from(pair.old.is_some());
        j += usize::from(pair.new.is_some());
        pairs.push(pair);
    }
    pairs
}
