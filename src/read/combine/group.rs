//! Gathers the rows that are one sample.

use indexmap::IndexMap;

use super::key::{Basis, Key, plain_name};
use super::part::{Member, Part};

/// The rows that have one key, in the order of the parts.
#[derive(Default)]
pub struct MatchedRows<'p>(pub Vec<Member<'p>>);

/// The groups in the order of their first rows. A row with no key is a group by itself.
pub fn by_key(parts: &[Part], basis: Basis) -> Vec<MatchedRows<'_>> {
    let mut groups: IndexMap<Key, MatchedRows> = IndexMap::new();
    for (position, part) in parts.iter().enumerate() {
        for row in &part.rows {
            let key = basis.key(row).unwrap_or(Key::Unnamed(groups.len()));
            let member = Member {
                part,
                position,
                row,
            };
            groups.entry(key).or_default().0.push(member);
        }
    }
    groups.into_values().collect()
}

/// Divides the groups that hold several samples, and keeps them all in the order of their first rows.
pub fn divide<'p>(
    groups: Vec<MatchedRows<'p>>,
    by: impl Fn(MatchedRows<'p>) -> Vec<MatchedRows<'p>>,
) -> Vec<MatchedRows<'p>> {
    let mut groups = Vec::from_iter(groups.into_iter().flat_map(by));
    groups.sort_by_key(|group| group.0.first().map(|it| (it.position, it.row.number)));
    groups
}

impl<'p> MatchedRows<'p> {
    pub fn by_part(&self) -> impl Iterator<Item = &[Member<'p>]> {
        self.0
            .chunk_by(|first, second| first.position == second.position)
    }

    /// The rows of the first part that has the key more than once.
    pub fn repeats(&self) -> Option<&[Member<'p>]> {
        self.by_part().find(|members| members.len() > 1)
    }

    /// The members of each row of the result. There are several rows only if a key is repeated, so
    /// that no row of any part is lost.
    pub fn rows(&self) -> Vec<Vec<Member<'p>>> {
        let mut rows: Vec<Vec<Member>> = Vec::new();
        for members in self.by_part() {
            rows.resize_with(rows.len().max(members.len()), Vec::new);
            for (row, member) in rows.iter_mut().zip(members) {
                row.push(*member);
            }
        }
        rows
    }

    /// A group for each project. Where there are two, a row that names neither is in a third.
    pub fn by_project(self) -> Vec<MatchedRows<'p>> {
        let projects = self.0.iter().map(|member| plain_name(&member.row.project));
        let mut named = Vec::from_iter(projects.filter(|project| !project.is_empty()));
        named.dedup();
        if named.len() < 2 {
            return vec![self];
        }
        self.split(|member| plain_name(&member.row.project))
    }

    /// A group for each specimen, if a key is repeated and every row names its specimen. Otherwise
    /// they are not compared, since two tests of one sample are made on two specimens.
    pub fn by_specimen(self) -> Vec<MatchedRows<'p>> {
        if self.repeats().is_none() || self.0.iter().any(|it| it.row.second_id.is_empty()) {
            return vec![self];
        }
        self.split(|member| plain_name(&member.row.second_id))
    }

    /// A group for each sample at this hole and depth, each with the rows that have only labels.
    pub fn by_sample_with_labels(self) -> Vec<MatchedRows<'p>> {
        let is_label = |member: &Member| member.part.columns.has_only_labels();
        let (labels, tests): (Vec<_>, Vec<_>) = self.0.iter().copied().partition(is_label);
        let tests = MatchedRows(tests);
        let mut samples = if tests.repeats().is_none() {
            return vec![self];
        } else if tests.by_part().count() == 1 {
            tests.split(|member| member.row.number.to_string())
        } else if tests.0.iter().all(|it| !it.row.shown_id.is_empty()) {
            tests.split(|member| plain_name(&member.row.shown_id))
        } else {
            return vec![self];
        };
        for sample in &mut samples {
            sample.0.extend(&labels);
            sample.0.sort_by_key(|member| member.position);
        }
        samples
    }

    fn split(self, key: impl Fn(&Member) -> String) -> Vec<MatchedRows<'p>> {
        let mut groups: IndexMap<String, MatchedRows> = IndexMap::new();
        for member in self.0 {
            groups.entry(key(&member)).or_default().0.push(member);
        }
        groups.into_values().collect()
    }
}
