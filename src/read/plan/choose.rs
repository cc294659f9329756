//! Chooses among the layouts' proposals, or asks the user to.

use super::draft::{Draft, Proposal};
use super::layouts::{LAYOUTS, PlainCurve};
use super::no_tests::no_tests_error;
use super::surroundings::Surroundings;
use super::survey::Survey;
use super::table_plan::TablePlan;
use crate::message::{Setting, message};
use crate::read::cells::Grid;
use crate::read::error::ReadError;
use crate::read::headers::{Context, Label, mapped_label};

/// The proposal that is taken, with the context that it was made in.
pub struct Choice {
    pub proposal: Proposal,
    pub context: Context,
}

/// The one proposal that makes use of all the names that any other does.
pub fn choose(grid: &Grid, context: &Context) -> Result<Choice, ReadError> {
    if grid.len() == 0 {
        return Err(no_tests_error(grid, context));
    }
    let survey = Survey::of(grid, context)?;
    let mut proposals = Vec::from_iter(LAYOUTS.iter().filter_map(|propose| propose(&survey)));
    proposals.retain(|proposal| !rests_on_named_cells(proposal, context));
    let mut best: Vec<Proposal> = Vec::new();
    for proposal in proposals {
        if !best
            .iter()
            .any(|other| beats(other, &proposal) || are_same(other, &proposal))
        {
            best.retain(|other| !beats(&proposal, other) && !are_same(&proposal, other));
            best.push(proposal);
        }
    }
    match best.len() {
        0 => Err(nothing_fits(&survey)),
        1 => Ok(Choice {
            proposal: best.remove(0),
            context: survey.context,
        }),
        _ => Err(ask_for_layout(&best)),
    }
}

impl Choice {
    /// Works out the plan. See [`Draft::own_title`].
    pub fn complete(
        self,
        grid: Grid,
        around: Surroundings,
        own_title: Option<String>,
    ) -> Result<TablePlan, ReadError> {
        let Proposal {
            layout,
            headers,
            name_column,
            complete,
            ..
        } = self.proposal;
        let name_column = name_column.unwrap_or_default();
        complete(Draft {
            grid,
            context: self.context,
            layout,
            headers,
            name_column,
            around,
            own_title,
        })
    }
}

/// The part of the evidence that is about results. Any layout can have an id.
fn names(proposal: &Proposal) -> impl Iterator<Item = &Label> {
    proposal
        .evidence
        .iter()
        .filter(|it| it.is_test() || matches!(it, Label::Size | Label::Amount(_) | Label::Result))
}

fn beats(one: &Proposal, other: &Proposal) -> bool {
    let covers =
        |one: &Proposal, other: &Proposal| names(other).all(|it| one.evidence.contains(it));
    covers(one, other) && !covers(other, one)
}

/// Whether two proposals would give the same samples.
fn are_same(one: &Proposal, other: &Proposal) -> bool {
    one.layout == other.layout
        && one.name_column == other.name_column
        && one.headers.rows == other.headers.rows
}

/// Whether its only evidence is the labels of cells that the user named, which are no table.
fn rests_on_named_cells(proposal: &Proposal, context: &Context) -> bool {
    let named = Vec::from_iter(
        context
            .options
            .cells
            .iter()
            .filter_map(|it| mapped_label(&it.mapping)),
    );
    let mut tests = proposal
        .evidence
        .iter()
        .filter(|it| it.is_test() || **it == Label::Size)
        .peekable();
    tests.peek().is_some() && tests.all(|test| named.contains(test))
}

fn ask_for_layout(rivals: &[Proposal]) -> ReadError {
    let mut reason = message!["the cells could be read in more than one way; give "];
    for (index, rival) in rivals.iter().enumerate() {
        let separator = if index == 0 { "" } else { " or " };
        reason = message![
            reason,
            separator,
            Setting::Layout.with_value(rival.layout.name())
        ];
    }
    ReadError::unclear(message![
        reason,
        ". If this is a printed form, say where its table is with ",
        Setting::Range,
        ", and its other results with ",
        Setting::Cell
    ])
}

fn nothing_fits(survey: &Survey) -> ReadError {
    let mut unstated = survey.context.clone();
    if let Some(stated) = unstated.options.layout.take()
        && let Ok(choice) = choose(survey.grid, &unstated)
    {
        let reason = format!(
            "it seems to be `{}`, not `{}`; if that is wrong, name its columns with ",
            choice.proposal.layout.name(),
            stated.name()
        );
        return ReadError::does_not_fit(Setting::Layout, message![reason, Setting::Map]);
    }
    let advice = PlainCurve::find(survey.grid).map(|curve| curve.advice().into());
    no_tests_error(survey.grid, &survey.context).with_notes(advice)
}
