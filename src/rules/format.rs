//! Format numbers: finds the keys that are too new for the format that a file says it has.

use std::ops::Range;

use toml::de::{DeTable, DeValue};

use super::file::RuleFile;
use super::key::{HasShape, Key, Shape};

/// The newest format that this version reads.
pub(crate) const FORMAT: u32 = 3;

/// The suggested fix for something that needs a newer format than its file has.
pub(super) fn use_format(format: u32) -> String {
    format!("change the file's first key to `format = {format}`")
}

/// Each key of the file that is newer than `format`, and where it is written.
pub(crate) fn newer_keys(file: &DeTable, format: u32) -> Vec<(&'static Key, Range<usize>)> {
    in_record(file, &RuleFile::SHAPE, format)
}

fn in_record(table: &DeTable, shape: &Shape, format: u32) -> Vec<(&'static Key, Range<usize>)> {
    let mut found = Vec::new();
    for (name, value) in table {
        let Some(key) = shape.key(name.get_ref()) else {
            continue;
        };
        if key.since > format {
            found.push((key, name.span()));
        }
        found.extend(in_value(value.get_ref(), &key.shape, format));
    }
    found
}

fn in_value(value: &DeValue, shape: &Shape, format: u32) -> Vec<(&'static Key, Range<usize>)> {
    let (items, item_shape): (Vec<_>, _) = match (value, shape) {
        (DeValue::Table(table), Shape::Record(_)) => return in_record(table, shape, format),
        (DeValue::Table(table), Shape::Map(item)) => (table.values().collect(), item),
        (DeValue::Array(list), Shape::List(item)) => (list.iter().collect(), item),
        _ => return Vec::new(),
    };
    let items = items.into_iter();
    items
        .flat_map(|item| in_value(item.get_ref(), item_shape, format))
        .collect()
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::rules::Section;
    use crate::rules::key::Content;

    const DOCS: &str = include_str!("../../docs/rule-format.md");

    fn all_keys(shape: &Shape) -> Vec<&'static Key> {
        let within = shape.keys().iter().flat_map(|key| all_keys(&key.shape));
        shape.keys().iter().chain(within).collect()
    }

    /// The first word of each piece of code, so `nodes` for `[nodes.NAME]`.
    fn names_in(text: &str) -> BTreeSet<&str> {
        let code = text.split('`').skip(1).step_by(2);
        code.filter_map(|it| it.trim_matches('[').split(['.', ']', ' ']).next())
            .collect()
    }

    fn part_of_docs(start: &str, end: &str) -> &'static str {
        let (_, rest) = DOCS.split_once(start).unwrap();
        rest.split_once(end).unwrap().0
    }

    #[test]
    fn the_docs_have_every_key() {
        let rows = part_of_docs("\n## Keys", "\n## ").lines();
        let first_cells = rows.filter_map(|row| row.split('|').nth(1));
        let in_table: BTreeSet<&str> = first_cells.flat_map(names_in).collect();
        assert_eq!(
            in_table,
            Section::ALL.iter().map(|it| it.key().name).collect()
        );

        let in_prose = names_in(DOCS.split_once("\n## Keys").unwrap().1);
        for key in all_keys(&RuleFile::SHAPE) {
            assert!(
                in_prose.contains(key.name),
                "`{}` has no doc line",
                key.name
            );
        }
    }

    #[test]
    fn the_docs_list_the_keys_of_format_2() {
        let listed = names_in(part_of_docs("- the tables", "- the functions"));
        let keys = all_keys(&RuleFile::SHAPE).into_iter();
        assert_eq!(
            listed,
            keys.filter(|key| key.since == 2)
                .map(|key| key.name)
                .collect()
        );
    }

    #[test]
    fn a_key_refers_only_to_a_table_that_exists() {
        for key in all_keys(&RuleFile::SHAPE) {
            if let Content::NameIn(table) = key.content {
                assert!(Section::named(table).is_some(), "{}", key.name);
            }
        }
    }
}
