//! Decides which column is read as what.

use super::column_plan::{ColumnPlan, UnreadColumn, is_zero, is_zero_or_missing};
use super::evidence::Evidence;
use super::keys::KeyColumns;
use super::look_alike::{GuessedColumns, cone_note};
use super::role::{NumberStyle, Role, RowRule, TestColumn};
use super::{decimal_mark, missing_code, non_plastic, pairs, ranges, sieve_values, twins};
use crate::message::{Message, Setting, message};
use crate::read::error::ReadError;
use crate::read::headers::{
    Concern, Context, Label, SieveName, SummaryFraction, date_advice, fraction_behind_date,
    mass_exponent, resolve_sieves, speaks_of_amounts, test_with_sizes, usual_sizes,
};
use crate::read::note::Note;
use crate::read::options::{Decimal, SieveValues};
use crate::read::text::shorten;
use crate::sample::{DecimalMark, Field, Size};

impl ColumnPlan {
    /// A plan with no scale set. The error asks for a setting that the evidence leaves open.
    pub fn new(evidence: &Evidence, context: &Context) -> Result<ColumnPlan, ReadError> {
        let headers = evidence.headers;
        let (mut labels, ranges_note) = label_headers(evidence, context)?;
        let mut notes = twins::set_oven_dried_apart(&mut labels, evidence, context);
        notes.extend(remove_look_alikes(&mut labels, evidence, context));
        notes.extend(ranges_note.map(Note::from));
        notes.extend(non_plastic::label_columns(&mut labels, evidence, context));

        let mut style = number_style(&labels, evidence, context)?;
        let codes_note = missing_code::note(&labels, evidence.rows);
        style.codes_are_noted = codes_note.is_some();
        notes.extend(codes_note.map(Note::from));

        let mut plan = ColumnPlan {
            keys: KeyColumns::among(&labels),
            usual_mass_exponent: usual_mass_exponent(&labels, evidence),
            style,
            labels,
            ..ColumnPlan::default()
        };
        for (index, header) in headers.iter().enumerate() {
            if let Some(role) = plan.role_of(index) {
                let exponent = plan.exponent(role, header);
                plan.tests.push(TestColumn {
                    index,
                    role,
                    exponent,
                    row_rule: None,
                });
            }
        }
        let twin_notes = twins::notes(&plan.tests, evidence, &context.scheme)?;
        plan.has_twins = !twin_notes.is_empty();
        notes.extend(twin_notes);
        notes.extend(date_notes(&plan.labels, headers, style.sieves)?);
        notes.extend(cone_note(&plan.tests, headers).map(Note::from));
        notes.extend(mark_blank_zeros(&mut plan.tests, evidence).map(Note::from));
        plan.has_pairs = plan
            .tests
            .iter()
            .any(|it| matches!(it.role, Role::Paired(_)));
        plan.has_row_rules = plan.tests.iter().any(|it| it.row_rule.is_some());
        plan.notes = notes;
        plan.unread = plan.unread_columns(headers, context);
        Ok(plan)
    }

    /// What a column is read as, if it is a test or a part of one.
    fn role_of(&self, column: usize) -> Option<Role> {
        match self.labels[column].as_ref()? {
            Label::Sieve(SieveName::Sized(size), stated) => {
                sieve_role(*size, *stated, &self.labels, self.style.sieves)
            }
            label => Role::of_label(label, self.style.sieves),
        }
    }

    /// The columns with no meaning here, each with what its header suggests.
    fn unread_columns(&self, headers: &[String], context: &Context) -> Vec<UnreadColumn> {
        let is_read = |field| self.tests.iter().any(|it| it.role.field() == Some(field));
        let mut unread = Vec::new();
        for (index, header) in headers.iter().enumerate() {
            if self.labels[index].is_some() || context.is_mapped(header) {
                continue;
            }
            // A note has already said why such a column is not the test that it resembles.
            let is_look_alike = self
                .notes
                .iter()
                .any(|it| it.why_not_read(header).is_some());
            let concern = Concern::of_name(header, context).filter(|concern| match concern {
                Concern::Test(field) => !is_look_alike && (field.is_limit() || !is_read(*field)),
                Concern::Total => self.style.sieves.is_mass(),
                _ => true,
            });
            unread.push(UnreadColumn { index, concern });
        }
        unread
    }
}

/// The unit of the amounts on the sieves, or else of any other mass, as a power of ten.
fn usual_mass_exponent(labels: &[Option<Label>], evidence: &Evidence) -> i32 {
    let headers_of = |is_wanted: fn(&Label) -> bool| {
        let columns = evidence.headers.iter().zip(labels);
        columns
            .filter(move |(_, label)| label.as_ref().is_some_and(is_wanted))
            .map(|(header, _)| header)
    };
    let amounts =
        headers_of(|it| matches!(it, Label::Sieve(..) | Label::Amount(_) | Label::Paired(..)));
    let titles = evidence.titles.iter().filter(|it| speaks_of_amounts(it));
    let others = headers_of(|it| matches!(it, Label::Pan | Label::Total));
    let mut texts = amounts
        .chain(titles)
        .chain(others)
        .chain(evidence.shared_names);
    texts.find_map(|text| mass_exponent(text)).unwrap_or(0)
}

/// The label of each header, with sieves given their sizes and the user's mappings applied. The
/// note is about ranges of sizes that are not read.
fn label_headers(
    evidence: &Evidence,
    context: &Context,
) -> Result<(Vec<Option<Label>>, Option<Message>), ReadError> {
    let headers = evidence.headers;
    let mut labels: Vec<_> = headers.iter().map(|header| context.label(header)).collect();
    if !evidence.has_row_per_sieve {
        pairs::label_columns(&mut labels, evidence, context)?;
    }
    let note = ranges::label_columns(&mut labels, evidence, context)?;
    resolve_sieves(&mut labels, context.options.sieve_unit, context.sizes())?;
    for (label, header) in labels.iter_mut().zip(headers) {
        let is_overridden = label.as_ref().is_some_and(|guess| context.overrides(guess));
        if is_overridden && !context.is_mapped(header) {
            *label = None;
        }
    }
    if labels
        .iter()
        .any(|it| matches!(it, Some(Label::SummaryFraction(_))))
    {
        split_as_in_ags(&mut labels, headers, context);
    }
    Ok((labels, note))
}

/// Takes the fractions as those of AGS, unless their headers give sizes or the user mapped them.
fn split_as_in_ags(labels: &mut [Option<Label>], headers: &[String], context: &Context) {
    for (label, header) in labels.iter_mut().zip(headers) {
        let fraction = match label {
            _ if context.is_mapped(header) || test_with_sizes(header).is_some() => continue,
            Some(Label::Test(Field::Gravel)) => SummaryFraction::Gravel,
            Some(Label::Test(Field::Sand)) => SummaryFraction::Sand,
            Some(Label::Test(Field::Silt)) => SummaryFraction::Silt,
            Some(Label::Test(Field::Clay)) => SummaryFraction::Clay,
            Some(Label::Test(Field::Fines)) => SummaryFraction::Fines,
            _ => continue,
        };
        *label = Some(Label::SummaryFraction(fraction));
    }
}

/// Removes the labels of columns that only resemble tests, and gives a note for each.
fn remove_look_alikes(
    labels: &mut [Option<Label>],
    evidence: &Evidence,
    context: &Context,
) -> Vec<Note> {
    // Each column is judged among all the first guesses, whichever of them are removed before it.
    let first_guesses = labels.to_vec();
    let name = |header: &String| context.without_prefix(header).to_owned();
    let names: Vec<String> = evidence.headers.iter().map(name).collect();
    let guesses = GuessedColumns {
        headers: &names,
        labels: &first_guesses,
        rows: evidence.rows,
        sizes: context.sizes(),
        usual_sizes: names.iter().filter_map(|name| usual_sizes(name)).collect(),
    };
    let mut notes = Vec::new();
    for (column, header) in evidence.headers.iter().enumerate() {
        if !context.is_mapped(header)
            && let Some(reason) = guesses.look_alike(column)
        {
            labels[column] = None;
            let advice = message![" (", Setting::Map, " overrides this)"];
            notes.push(Note::column_not_read(header, reason, advice));
        }
    }
    notes
}

/// A note for each sieve that became a date. If finer sieves depend on its amount, it is an error.
fn date_notes(
    labels: &[Option<Label>],
    headers: &[String],
    sieves: SieveValues,
) -> Result<Vec<Note>, ReadError> {
    let mut notes = Vec::new();
    if !labels.iter().flatten().any(|label| label.size().is_some()) {
        return Ok(notes);
    }
    for (label, header) in labels.iter().zip(headers) {
        if label.is_none()
            && let Some(fraction) = fraction_behind_date(header)
        {
            let advice = date_advice(&fraction);
            if sieves != SieveValues::Passing && !sieves.is_cumulative() {
                return Err(ReadError::unclear(format!(
                    "`{header}` seems to be {advice}"
                )));
            }
            notes.push(Note::column_not_read(
                header,
                format!("it seems to be {advice}"),
                "",
            ));
        }
    }
    Ok(notes)
}

/// Takes an oven-dried liquid limit that is 0 throughout for a blank, and gives a note if it does.
fn mark_blank_zeros(tests: &mut [TestColumn], evidence: &Evidence) -> Option<Message> {
    let oven = tests
        .iter_mut()
        .find(|test| test.role == Role::Test(Field::LlOven))?;
    let mut cells = evidence.rows.iter().map(|row| row.get(oven.index));
    if evidence.oven_is_tested || !cells.clone().any(is_zero) || !cells.all(is_zero_or_missing) {
        return None;
    }
    oven.row_rule = Some(RowRule::ZeroIsBlank);
    let header = shorten(&evidence.headers[oven.index]);
    Some(format!("`{header}` has nothing but 0, so a 0 there is read as no oven-dried test").into())
}

fn number_style(
    labels: &[Option<Label>],
    evidence: &Evidence,
    context: &Context,
) -> Result<NumberStyle, ReadError> {
    let mark = match context.options.decimal {
        // `1.234` may then be a stored number or text with a thousands mark, so it is not guessed.
        Some(Decimal::Comma) if context.stores_numbers => DecimalMark::SeemsComma,
        Some(stated) => stated.into(),
        None => decimal_mark::infer(labels, evidence.rows),
    };
    let sieves = match context.options.sieve_values {
        Some(stated) => stated,
        None => sieve_values::infer(labels, evidence.titles, evidence.rows)?,
    };
    Ok(NumberStyle {
        mark,
        sieves,
        codes_are_noted: false,
        zero_limits: context.options.zero_limits,
    })
}

/// The role of one sieve's column, whose header may have `stated` other values than those `read`.
fn sieve_role(
    size: Size,
    stated: Option<SieveValues>,
    labels: &[Option<Label>],
    read: SieveValues,
) -> Option<Role> {
    let Some(stated) = stated.filter(|stated| *stated != read) else {
        return Some(Role::of_sieve(size, read));
    };
    if stated == SieveValues::Passing {
        return None;
    }
    // Beside percent passing, a percent retained is of use if nothing coarser was taken out of it.
    let sizes = labels.iter().flatten().filter_map(Label::size);
    let is_coarsest = sizes.clone().max() == Some(size);
    let includes_all_coarser =
        stated == SieveValues::Cumulative || (stated == SieveValues::Retained && is_coarsest);
    let is_only_column = sizes.filter(|other| *other == size).count() == 1;
    if read == SieveValues::Passing && includes_all_coarser && is_only_column {
        return Some(Role::Over(size));
    }
    // Where a table gives both masses and percent passing, only one set is read.
    let has_other_set = labels
        .iter()
        .any(|label| matches!(label, Some(Label::Sieve(_, Some(values))) if *values == read));
    (!has_other_set).then(|| Role::of_sieve(size, read))
}
