//! Says what became of every row of every part.

use std::collections::HashMap;

use super::group::MatchedRows;
use super::key::{Basis, Key, plain_name};
use super::part::{Member, Part};
use crate::message::{Message, Setting, message};
use crate::read::text::listed;

pub struct JoinReport<'p> {
    basis: Basis,
    /// The samples that more than one part has.
    matches: usize,
    /// Whether nothing matched, though the tables have different tests and so need each other.
    is_in_vain: bool,
    /// Whether some rows have one key, but are of different projects.
    are_projects_apart: bool,
    parts: Vec<PartReport<'p>>,
    /// The rows that matched nothing, by their loose keys.
    near_misses: Unmatched<'p>,
    /// The same rows, by their holes and depths.
    neighbours: Unmatched<'p>,
}

struct PartReport<'p> {
    part: &'p Part,
    unmatched: Vec<Member<'p>>,
    repeated: Vec<Member<'p>>,
}

/// For each key, the first row that has it, and the first such row of another part.
#[derive(Default)]
struct Unmatched<'p>(HashMap<Key, Vec<Member<'p>>>);

impl<'p> Unmatched<'p> {
    fn add(&mut self, key: Option<Key>, member: Member<'p>) {
        let Some(key) = key else { return };
        let members = self.0.entry(key).or_default();
        if members.len() < 2
            && members
                .iter()
                .all(|other| other.position != member.position)
        {
            members.push(member);
        }
    }

    fn beside(&self, key: Option<Key>, member: Member) -> Option<&Member<'p>> {
        let mut members = self.0.get(&key?)?.iter();
        members.find(|other| other.position != member.position)
    }
}

impl<'p> JoinReport<'p> {
    pub fn new(
        parts: &'p [Part],
        groups: &[MatchedRows<'p>],
        basis: Basis,
        are_projects_apart: bool,
    ) -> JoinReport<'p> {
        let start = |part| PartReport {
            part,
            unmatched: Vec::new(),
            repeated: Vec::new(),
        };
        let mut account = JoinReport {
            basis,
            matches: 0,
            is_in_vain: false,
            are_projects_apart,
            parts: parts.iter().map(start).collect(),
            near_misses: Unmatched::default(),
            neighbours: Unmatched::default(),
        };
        for group in groups {
            account.add(group);
        }
        let share_nothing = groups.iter().all(|group| group.by_part().count() == 1);
        let tests = Vec::from_iter(parts.iter().map(|it| it.columns.test_readings()));
        account.is_in_vain = share_nothing
            && !are_projects_apart
            && tests
                .array_windows()
                .any(|[a, b]| a.is_disjoint(b) && a != b);
        account
    }

    fn add(&mut self, group: &MatchedRows<'p>) {
        if group.repeats().is_some() {
            for member in &group.0 {
                self.parts[member.position].repeated.push(*member);
            }
        } else if let [only] = group.0[..] {
            self.parts[only.position].unmatched.push(only);
            self.near_misses.add(self.basis.loose_key(only.row), only);
            self.neighbours.add(Basis::HoleAndDepth.key(only.row), only);
        } else {
            self.matches += 1;
        }
    }

    /// The warning for a row that matched nothing, with the row that may have been meant.
    pub fn warning(&self, member: Member) -> Message {
        let mut only = format!("only in {}", member.part.label);
        if self.is_in_vain {
            only.insert_str(0, "the tables have no sample in common: this is ");
        }
        let loose_key = self.basis.loose_key(member.row);
        let place = Basis::HoleAndDepth.key(member.row);
        if loose_key.is_none() {
            format!("{only}, as it has no {}", self.basis.words()).into()
        } else if let Some(other) = self.near_misses.beside(loose_key, member) {
            let (name, label) = (self.name(other), &other.part.label);
            if self.are_projects_apart
                && plain_name(&other.row.project) != plain_name(&member.row.project)
            {
                return format!("{only}; {name} in {label} is not of the same project").into();
            }
            format!("{only}; if it is {name} in {label}, write both the same way").into()
        } else if let Some(other) = self.neighbours.beside(place, member) {
            let (name, label) = (self.name(other), &other.part.label);
            message![
                format!("{only}; {name} in {label} has the same hole and depth, and "),
                Setting::Map.with_value("id="),
                " would join on those",
            ]
        } else {
            only.into()
        }
    }

    /// The count of matches, and a line for each part that has any other rows.
    pub fn notes(&self) -> Vec<Message> {
        let unmatched: usize = self.parts.iter().map(|it| it.unmatched.len()).sum();
        let mut summary = format!(
            "joined on the {}: {} matched, {unmatched} not matched",
            self.basis.words(),
            self.matches
        );
        let repeated: usize = self.parts.iter().map(|it| it.repeated.len()).sum();
        if repeated > 0 {
            summary += &format!(", {repeated} with a repeated {}", self.basis.words());
        }
        let mut notes = vec![summary.into()];
        for account in &self.parts {
            let total = account.part.rows.len();
            let matched = total.saturating_sub(account.unmatched.len() + account.repeated.len());
            if matched == total && total > 0 {
                continue;
            }
            let label = &account.part.label;
            let mut note = format!("{label}: {matched} of {total} matched");
            let others = [
                ("only here", &account.unmatched),
                ("in error for a repeat", &account.repeated),
            ];
            for (fate, members) in others.iter().filter(|(_, members)| !members.is_empty()) {
                let mut names = Vec::from_iter(members.iter().map(|member| self.name(member)));
                names.dedup();
                note += &format!("; {} {fate} ({})", members.len(), listed(names));
            }
            notes.push(note.into());
        }
        let places = self.neighbours.0.values();
        let shared = places.filter(|members| members.len() > 1).count();
        if self.are_projects_apart {
            let fact = "samples of different projects are kept apart; ";
            notes.push(message![fact, Setting::Join, " would join them"]);
        } else if shared > 0 {
            notes.push(message![
                format!("{shared} of the depths have unmatched rows in two tables; "),
                Setting::Map.with_value("id="),
                " would join on the hole and depth",
            ]);
        }
        if self.is_in_vain {
            notes.push(self.nothing_in_common());
        }
        notes
    }

    fn nothing_in_common(&self) -> Message {
        let firsts = self.parts.iter().filter_map(|it| it.unmatched.first());
        let examples = firsts.map(|it| format!("{} in {}", self.name(it), it.part.label));
        message![
            format!(
                "NOTHING WAS JOINED: no {} is in two tables (compare {}); check the files, and \
                 which column names the samples, as in ",
                self.basis.words(),
                listed(examples.collect())
            ),
            Setting::Map.with_value("id=Header"),
        ]
    }

    /// A row as its key names it, or else by its line.
    fn name(&self, member: &Member) -> String {
        let row = member.row;
        let (name, line) = (row.name(), row.line.unwrap_or_default());
        match self.basis {
            _ if name.is_empty() => format!("line {line}"),
            Basis::HoleAndId if !row.id.is_empty() => format!("`{name}` of `{}`", row.hole),
            _ => format!("`{name}`"),
        }
    }
}
