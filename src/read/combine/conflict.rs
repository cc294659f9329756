//! Finds rows that have one key, and yet may be two samples.

use super::group::MatchedRows;
use super::key::{loose_name, plain_depth};
use super::part::{KeyColumns, Member, Part};
use crate::message::{Message, Setting, message};
use crate::read::error::ReadError;
use crate::read::text::shorten;

/// Fails if the ids only count the rows, and a name, a hole or a depth beside them disagrees.
pub fn refuse_row_numbers(parts: &[Part], groups: &[MatchedRows]) -> Result<(), ReadError> {
    if !parts.iter().all(ids_count_rows) {
        return Ok(());
    }
    let first = |find: fn(&[Member]) -> Option<String>| groups.iter().find_map(|it| find(&it.0));
    let (fault, column): (_, fn(&KeyColumns) -> Option<usize>) =
        if let Some(names) = first(other_name) {
            (names, |keys| keys.second_id)
        } else if let Some(holes) = first(other_hole) {
            (holes, |keys| keys.hole)
        } else if let Some(depths) = first(other_depth) {
            (depths, |keys| keys.depth)
        } else {
            return Ok(());
        };
    let header = |part: &Part| Some(part.columns.headers[column(&part.keys)?].clone());
    let mut headers = indexmap::IndexSet::<String>::from_iter(parts.iter().filter_map(header));
    let has_place = |part: &Part| part.rows.iter().any(|row| row.has_place());
    if first(other_name).is_none() && parts.iter().all(has_place) {
        headers = [String::new()].into();
    }
    if headers.is_empty() {
        // The holes are in titles, and each row that has two is in error.
        return Ok(());
    }
    let mut reason = message![format!(
        "the ids only count the rows, and {fault}; to join on that, give"
    )];
    for header in headers {
        reason = message![reason, " ", Setting::Map.with_value(format!("id={header}"))];
    }
    Err(ReadError::unclear(message![
        reason,
        ", or to join on the ids, give ",
        Setting::Join
    ]))
}

/// Whether the ids are 1, 2, 3 and so on, in any order. They may start at 0.
fn ids_count_rows(part: &Part) -> bool {
    let ids = part.rows.iter().filter(|row| !row.id.is_empty());
    let numbers: Option<Vec<u64>> = ids.map(|row| row.id.parse().ok()).collect();
    let mut numbers = numbers.unwrap_or_default();
    numbers.sort_unstable();
    matches!(numbers.first(), Some(0 | 1)) && numbers.array_windows().all(|[a, b]| b - a == 1)
}

/// Why rows with one id are not joined.
pub fn error(members: &[Member]) -> Option<Message> {
    Some(message![
        other_hole(members)?,
        ", so these may be two samples; correct one, or give ",
        Setting::Map.with_value("hole="),
        " to join them on the id alone",
    ])
}

/// Two tests of one sample are often on specimens with their own names and slightly different depths,
/// so these are only warnings. An id that is more than a number settles which sample it is.
pub fn warnings(members: &[Member]) -> impl Iterator<Item = String> + use<> {
    let is_number = members.iter().all(|it| it.row.id.parse::<u64>().is_ok());
    let names = other_name(members).filter(|_| is_number);
    names.into_iter().chain(other_depth(members))
}

fn other_name(members: &[Member]) -> Option<String> {
    difference("name", members, |it| &it.row.second_id, loose_name)
}

fn other_hole(members: &[Member]) -> Option<String> {
    difference("hole", members, |it| &it.row.hole, loose_name)
        // A title may say `Borehole 1` for `BH1`, so only its numbers are compared.
        .or_else(|| difference("hole", members, hole_or_title, numbers_in))
}

fn other_depth(members: &[Member]) -> Option<String> {
    difference("depth", members, |it| &it.row.depth, plain_depth)
}

fn hole_or_title<'p>(member: &Member<'p>) -> &'p str {
    match member.row.hole.as_str() {
        "" => member
            .part
            .columns
            .hole_above
            .as_deref()
            .unwrap_or_default(),
        hole => hole,
    }
}

fn numbers_in(name: &str) -> String {
    loose_name(name).replace(char::is_alphabetic, "")
}

/// The first two texts that differ even in their `plain` form, each with its place.
fn difference<'p>(
    subject: &str,
    members: &[Member<'p>],
    text: fn(&Member<'p>) -> &'p str,
    plain: fn(&str) -> String,
) -> Option<String> {
    let mut given = members.iter().filter(|member| !text(member).is_empty());
    let first = given.next()?;
    let second = given.find(|other| plain(text(other)) != plain(text(first)))?;
    let [first, second] =
        [first, second].map(|it| format!("`{}` in {}", shorten(text(it)), it.place()));
    Some(format!("the {subject} is {first}, but {second}"))
}
