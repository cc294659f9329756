//! Chooses the sheet to read.

use super::book::Workbook;
use crate::message::{Message, Setting, message};
use crate::read::cells::grid::Grid;
use crate::read::error::{ReadError, ReadErrorKind};
use crate::read::limits::HEAD_ROWS;

pub struct Choice {
    pub index: usize,
    /// Says which sheet was passed over, because it is hidden or cannot be read.
    pub note: Option<Message>,
}

/// The sheet with this name in any letter case, or else with this number.
pub fn named_sheet(workbook: &dyn Workbook, wanted: &str) -> Result<usize, ReadError> {
    let tabs = workbook.tabs();
    let by_name = tabs
        .iter()
        .position(|tab| tab.name.trim().to_lowercase() == wanted.trim().to_lowercase());
    let by_number = || wanted.parse::<usize>().ok()?.checked_sub(1);
    if let Some(index) = by_name.or_else(by_number)
        && index < tabs.len()
    {
        return Ok(index);
    }
    let names = tabs.iter().map(|tab| tab.name.as_str());
    let suggestion = crate::rules::suggest(wanted, "sheets", names);
    Err(ReadError::new(
        ReadErrorKind::SettingDoesNotFit(Setting::Sheet),
        format!("there is no sheet `{wanted}`; {suggestion}"),
    ))
}

/// The sheets that are not hidden, and a note that names any others.
pub fn visible_sheets(workbook: &dyn Workbook) -> (Vec<usize>, Option<Message>) {
    let tabs = workbook.tabs();
    let (hidden, visible): (Vec<_>, Vec<_>) = (0..tabs.len()).partition(|it| tabs[*it].is_hidden);
    let note = format!("hidden sheets are not read: {}", listed(workbook, &hidden));
    (visible, (!hidden.is_empty()).then(|| note.into()))
}

/// The one visible sheet with tests, or if there is none, the one hidden sheet.
pub fn sheet_with_tests(
    workbook: &mut dyn Workbook,
    has_tests: impl Fn(&Grid) -> bool,
) -> Result<Choice, ReadError> {
    let mut all = Vec::from_iter(0..workbook.tabs().len());
    all.retain(|index| workbook.tabs()[*index].has_cells);
    if let [index] = all[..] {
        return Ok(Choice { index, note: None });
    }
    let mut visible = Vec::new();
    let mut hidden = Vec::new();
    let mut unreadable = None;
    for &index in &all {
        let is_hidden = workbook.tabs()[index].is_hidden;
        match workbook.sheet(index, Some(HEAD_ROWS)) {
            Ok(head) if !has_tests(&head.grid) => {}
            Ok(_) if is_hidden => hidden.push(index),
            Ok(_) => visible.push(index),
            Err(_) if is_hidden => {}
            Err(error) => unreadable = unreadable.or(Some(error)),
        }
    }
    if let Some(error) = &unreadable
        && visible.is_empty()
    {
        return Err(error.clone());
    }
    let candidates = if visible.is_empty() {
        std::mem::take(&mut hidden)
    } else {
        visible
    };
    match candidates[..] {
        [index] => {
            let note = match unreadable {
                Some(error) => Some(error.message()),
                None => hidden_note(workbook, &hidden),
            };
            Ok(Choice { index, note })
        }
        [] => Err(ReadError::no_tests(message![
            "no sheet has test results under known headers; give ",
            Setting::Sheet,
            " and ",
            Setting::Map,
            format!("; the sheets are {}", listed(workbook, &all)),
        ])),
        _ => {
            let names = listed(workbook, &candidates);
            let mut reason = message![
                format!("the sheets {names} all have tests; choose one with "),
                Setting::Sheet,
                ", put their samples one after another with ",
                Setting::AllSheets,
                " ",
                Setting::Stack,
                ", or join them with ",
            ];
            for (position, index) in candidates.iter().enumerate() {
                let sheet = Setting::Sheet.with_value(&workbook.tabs()[*index].name);
                reason = reason
                    .then(if position == 0 { "" } else { " " })
                    .then(sheet);
            }
            Err(ReadError::unclear(reason))
        }
    }
}

fn hidden_note(workbook: &dyn Workbook, hidden: &[usize]) -> Option<Message> {
    let names = listed(workbook, hidden);
    let fact = match hidden {
        [] => return None,
        [_] => format!("the hidden sheet {names} also has tests, and was not read ("),
        _ => format!("the hidden sheets {names} also have tests, and were not read ("),
    };
    Some(message![fact, Setting::Sheet, " chooses the sheet)"])
}

fn listed(workbook: &dyn Workbook, indexes: &[usize]) -> String {
    let quoted = |index: &usize| format!("`{}`", workbook.tabs()[*index].name);
    Vec::from_iter(indexes.iter().map(quoted)).join(", ")
}
