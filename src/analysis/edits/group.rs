//! Joins the edits that a maintainer would think of as one, such as a threshold that is written in
//! several places. This decides only how findings are grouped, never whether rules differ.

use std::collections::{BTreeSet, HashMap};

use indexmap::IndexMap;

use super::align::{Edit, RowPair, changed_keys, is_condition_key};
use crate::analysis::sides::{Side, Sides};
use crate::exact::Num;
use crate::rules::key::Content;
use crate::rules::outline::{EntryName, Section};

type Words<'o> = BTreeSet<&'o str>;

/// What an edit does. Edits that do the same thing are one change.
#[derive(PartialEq, Eq, Hash)]
enum Action<'o> {
    Comparison(ComparisonChange<'o>),
    /// It replaces these words by those, in a symbol, a name or a list.
    Replacement(Sides<Words<'o>>),
    /// It changes one of several settings that only make sense together.
    Setting(Section),
    /// It changes the template or an affix of the designation.
    Designation,
    /// It adds or removes this entry, or refers to it where only one side has it.
    Entry(EntryName),
    /// It adds this symbol to a branch of a rating, or takes it from one.
    Symbol(&'o str),
}

/// A comparison that was changed, added or removed.
#[derive(PartialEq, Eq, Hash)]
struct ComparisonChange<'o> {
    names: Words<'o>,
    numbers: Sides<Words<'o>>,
}

impl<'o> ComparisonChange<'o> {
    fn new(tokens: Sides<&[&'o [String]]>) -> ComparisonChange<'o> {
        let words = tokens.map(|parts| parts.iter().copied().flatten().map(String::as_str));
        let is_name = |word: &&str| word.starts_with(|c: char| c.is_alphabetic() || c == '_');
        let all_words = words.old.clone().chain(words.new.clone());
        ComparisonChange {
            names: all_words.filter(is_name).collect(),
            numbers: words.map(|words| words.filter(|word| Num::parse(word).is_some()).collect()),
        }
    }

    /// Whether the two may be the two sides of one boundary.
    fn may_share_a_boundary(&self, other: &ComparisonChange) -> bool {
        let agree_on = |side| {
            let ours = &self.numbers[side];
            let theirs = &other.numbers[side];
            !ours.is_disjoint(theirs) || (ours.is_empty() && theirs.is_empty())
        };
        !self.names.is_disjoint(&other.names) && Side::BOTH.into_iter().any(agree_on)
    }
}

/// The indices of the edits in each group, in the order of the files.
pub(super) fn group(edits: &[Edit]) -> Vec<Vec<usize>> {
    let whole_entries = edits.iter().filter(|edit| edit.only_in.is_some());
    let one_sided: BTreeSet<&EntryName> = whole_entries.map(|edit| edit.entry).collect();
    let actions: Vec<_> = edits.iter().map(|it| actions(it, &one_sided)).collect();

    let mut groups = Groups((0..edits.len()).collect());
    let mut first_to_do: HashMap<&Action, usize> = HashMap::new();
    for (index, edit) in edits.iter().enumerate() {
        for action in &actions[index] {
            groups.join(index, *first_to_do.entry(action).or_insert(index));
        }
        let neighbours = (0..index).rev();
        for other in neighbours.take_while(|other| are_neighbours(edit, &edits[*other])) {
            if belong_together((edit, &actions[index]), (&edits[other], &actions[other])) {
                groups.join(index, other);
            }
        }
    }
    let mut members: IndexMap<usize, Vec<usize>> = IndexMap::new();
    for index in 0..edits.len() {
        members.entry(groups.root(index)).or_default().push(index);
    }
    members.into_values().collect()
}

/// Whether two edits are in the same entry, or are both in definitions.
fn are_neighbours(a: &Edit, b: &Edit) -> bool {
    a.entry == b.entry || [a, b].map(|it| it.entry.section) == [Section::Definitions; 2]
}

/// Whether two neighbouring edits are parts of one change, although they do different things.
fn belong_together(a: (&Edit, &[Action]), b: (&Edit, &[Action])) -> bool {
    let reshapes = |edit: &Edit| {
        let pair = edit.rows[0];
        let keys = changed_keys(pair);
        pair.old.is_none()
            || pair.new.is_none()
            || keys.contains(&"first")
            || keys.contains(&"otherwise")
            || keys.contains(&"branches")
    };
    let moves_a_boundary = |edit: &Edit| {
        reshapes(edit) || changed_keys(edit.rows[0]).into_iter().any(is_condition_key)
    };
    let both = [a.0, b.0];
    if a.0.entry == b.0.entry && both.into_iter().any(reshapes) {
        return both.into_iter().all(moves_a_boundary);
    }
    let go_together = |ours: &Action, theirs: &Action| match (ours, theirs) {
        (Action::Comparison(ours), Action::Comparison(theirs)) => ours.may_share_a_boundary(theirs),
        (Action::Replacement(ours), Action::Replacement(theirs)) => {
            ours.old == theirs.new && ours.new == theirs.old
        }
        _ => false,
    };
    a.1.iter()
        .any(|ours| b.1.iter().any(|theirs| go_together(ours, theirs)))
}

fn actions<'o>(edit: &Edit<'o>, one_sided: &BTreeSet<&EntryName>) -> Vec<Action<'o>> {
    let rows = edit.rows.iter().flat_map(|pair| [pair.old, pair.new]);
    let mentions = rows.flatten().flat_map(|row| row.mentions());
    let entries = mentions.chain([edit.entry.clone()]);
    let mut actions: Vec<Action> = entries
        .filter(|entry| one_sided.contains(entry))
        .map(Action::Entry)
        .collect();
    match edit.entry.section {
        Section::Naming if edit.entry.name == "designation" => actions.push(Action::Designation),
        Section::Naming | Section::Words => actions.push(Action::Setting(Section::Words)),
        Section::Sizes => actions.push(Action::Setting(Section::Sizes)),
        _ if edit.only_in.is_some() => {}
        Section::Ratings => {
            actions.extend(row_actions(edit.rows[0]));
            actions.extend(moved_symbols(edit.rows[0]));
        }
        _ => actions.extend(row_actions(edit.rows[0])),
    }
    actions
}

fn row_actions(pair: RowPair<'_>) -> Vec<Action<'_>> {
    let mut actions = Vec::new();
    let is_in_both = pair.old.is_some() && pair.new.is_some();
    for key in changed_keys(pair) {
        let values = pair.map(|row| row?.values.get(key));
        let meanings = values.map(|value| value.map_or(&[][..], |value| &value.meaning));
        if values
            .old
            .or(values.new)
            .is_some_and(|it| it.content == Content::Expression)
        {
            let changes = changed_comparisons(meanings).into_iter();
            // A bare number says nothing of what it is a limit for.
            let named = changes.filter(|change| !change.names.is_empty());
            actions.extend(named.map(Action::Comparison));
        } else if is_in_both && key.starts_with("symbol_") {
            actions.push(Action::Designation);
        } else if is_in_both {
            actions.push(Action::Replacement(replaced_words(meanings)));
        }
    }
    actions
}

fn moved_symbols(pair: RowPair<'_>) -> Vec<Action<'_>> {
    let lists = pair.map(|row| {
        row.and_then(|row| row.meaning("symbols"))
            .unwrap_or_default()
    });
    let symbols = lists.map(|list| Words::from_iter(list.iter().map(String::as_str)));
    let moved = &symbols.old ^ &symbols.new;
    moved.into_iter().map(Action::Symbol).collect()
}

fn changed_comparisons(tokens: Sides<&[String]>) -> Vec<ComparisonChange<'_>> {
    let comparisons = tokens.map(|tokens| {
        let parts = tokens.split(|token| token == "&&" || token == "||");
        Vec::from_iter(parts.filter(|part| !part.is_empty()))
    });
    let changed = Sides::from_fn(|side| {
        let mut ours = comparisons[side].clone();
        ours.retain(|part| !comparisons[side.other()].contains(part));
        ours
    });
    let changed = changed.as_ref().map(Vec::as_slice);
    if changed.old.len() != changed.new.len() {
        return vec![ComparisonChange::new(changed)];
    }
    (0..changed.old.len())
        .map(|index| ComparisonChange::new(changed.map(|parts| &parts[index..=index])))
        .collect()
}

fn replaced_words(items: Sides<&[String]>) -> Sides<Words<'_>> {
    let words =
        items.map(|items| Words::from_iter(items.iter().flat_map(|it| it.split([' ', '-']))));
    Sides::from_fn(|side| &words[side] - &words[side.other()])
}

/// For each edit, another in its group; or itself, if it stands for the group.
struct Groups(Vec<usize>);

impl Groups {
    fn root(&self, mut index: usize) -> usize {
        while self.0[index] != index {
            index = self.0[index];
        }
        index
    }

    fn join(&mut self, a: usize, b: usize) {
        let roots = [self.root(a), self.root(b)];
        self.0[roots[0].max(roots[1])] = roots[0].min(roots[1]);
    }
}
