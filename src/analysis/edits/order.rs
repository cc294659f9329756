//! Pairs the entries of two rule sets. Footnotes with `symbols` are tried in the order written, so
//! the pairs must keep that order for both sides, and moving such a footnote is an edit.

use indexmap::IndexSet;

use crate::analysis::sides::Sides;
use crate::rules::outline::{Entry, EntryName, Outline, Section};

/// An entry, as each side has it.
pub(super) type EntryPair<'o> = (&'o EntryName, Sides<Option<&'o Entry>>);

/// Every entry, by section. A footnote that was moved comes twice: as removed, and as added.
pub(super) fn pair_entries(outlines: Sides<&Outline>) -> Vec<EntryPair<'_>> {
    let names: IndexSet<&EntryName> = outlines.new.keys().chain(outlines.old.keys()).collect();
    let mut pairs: Vec<EntryPair> = names
        .into_iter()
        .map(|name| (name, outlines.map(|outline| outline.get(name))))
        .collect();
    // The pairs are in the new order. Each old footnote must also come after the old one before it.
    let mut earliest = 0;
    for (name, entry) in outlines.old {
        if name.section != Section::Footnotes || !has_symbols(entry) {
            continue;
        }
        let Some(index) = pairs.iter().position(|(other, _)| *other == name) else {
            continue;
        };
        let is_fixed = pairs[index].1.new.is_some_and(has_symbols);
        if is_fixed && index >= earliest {
            earliest = index + 1;
            continue;
        }
        let pair = if is_fixed {
            let old = pairs[index].1.old.take();
            (name, Sides { old, new: None })
        } else {
            earliest -= usize::from(index < earliest);
            pairs.remove(index)
        };
        pairs.insert(earliest, pair);
        earliest += 1;
    }
    pairs.sort_by_key(|(name, _)| name.section);
    pairs
}

fn has_symbols(footnote: &Entry) -> bool {
    footnote.head.meaning("symbols").is_some()
}
