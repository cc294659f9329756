//! Decides which column is read as what.

use super::look_alike::{Guesses, cone_note};
use super::role::{NumberStyle, Proviso, Role, TestColumn};
use super::scale::{Group, GroupScale, ScaleEvidence, Scales, TO_PERCENT};
use super::{decimal_mark, missing_code, non_plastic, pairs, ranges, sieve_values, twins};
use crate::message::{Message, Setting, message};
use crate::read::error::ReadError;
use crate::read::headers::{
    Context, Label, SieveName, date_advice, find_label, fraction_behind_date, is_in_microns,
    resolve_sieves, usual_sizes,
};
use crate::read::note::Note;
use crate::read::options::{Decimal, SieveValues};
use crate::read::text::{rough_number, shorten};
use crate::sample::{Cells, DecimalMark, Field, Scheme, Size, is_missing};

/// The power of ten that turns micrometres into millimetres.
const MICRONS_TO_MM: i32 = -3;

/// What a plan is made from.
#[derive(Default)]
pub struct Evidence<'t> {
    pub headers: &'t [String],
    /// The texts above the sieve columns, nearest first, such as "Percent passing".
    pub titles: &'t [String],
    /// The first rows of data, which settle what the headers leave open.
    pub rows: &'t [Cells<'t>],
    /// Whether rows under other headers have a real oven-dried liquid limit.
    pub oven_is_tested: bool,
    /// Whether each row is one sieve, so that no columns are pairs.
    pub has_row_per_sieve: bool,
}

/// How to read the rows under one set of headers.
#[derive(Default)]
pub struct ColumnPlan {
    /// One for each column; `None` for a column that is not read.
    pub labels: Vec<Option<Label>>,
    pub tests: Vec<TestColumn>,
    pub keys: KeyColumns,
    pub style: NumberStyle,
    /// What the user should know about the choices made.
    pub notes: Vec<Note>,
    /// Whether some test has more than one column.
    pub has_twins: bool,
    /// Whether some amount has its size in another column.
    pub has_pairs: bool,
    has_provisos: bool,
}

/// The columns that say which sample a row belongs to.
#[derive(Default)]
pub struct KeyColumns {
    pub id: Option<usize>,
    pub hole: Option<usize>,
    pub depth: Option<usize>,
    pub project: Option<usize>,
}

/// The text of one row's key columns. It is empty where there is no such column.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct SampleKey<'t> {
    pub id: &'t str,
    pub hole: &'t str,
    pub depth: &'t str,
}

impl KeyColumns {
    pub fn among(labels: &[Option<Label>]) -> KeyColumns {
        let ranked_ids = labels
            .iter()
            .enumerate()
            .filter_map(|(column, label)| match label {
                Some(Label::Id(rank)) => Some((rank, column)),
                _ => None,
            });
        KeyColumns {
            id: ranked_ids.min().map(|(_, column)| column),
            hole: find_label(labels, &Label::Hole),
            depth: find_label(labels, &Label::Depth),
            project: find_label(labels, &Label::Project),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.id.is_none() && self.hole.is_none() && self.depth.is_none()
    }

    #[inline(always)]
    pub fn read<'t>(&self, cells: Cells<'t>) -> SampleKey<'t> {
        let text = |column: Option<usize>| column.map_or("", |column| cells.trimmed(column));
        SampleKey {
            id: text(self.id),
            hole: text(self.hole),
            depth: text(self.depth),
        }
    }
}

impl ColumnPlan {
    /// A plan with no scale set. The error asks for a setting that the evidence leaves open.
    pub fn new(evidence: &Evidence, context: &Context) -> Result<ColumnPlan, ReadError> {
        let (mut labels, ranges_note) = label_headers(evidence, context)?;
        let mut notes = remove_look_alikes(&mut labels, evidence, context);
        notes.extend(ranges_note.map(Note::from));
        notes.extend(non_plastic::label_columns(&mut labels, evidence, context));
        let mut style = number_style(&labels, evidence, context)?;
        let codes_note = missing_code::note(&labels, evidence.rows);
        style.codes_are_noted = codes_note.is_some();
        notes.extend(codes_note.map(Note::from));
        let mut tests = test_columns(&labels, evidence.headers, style.sieves);
        let twin_notes = twins::notes(&tests, evidence, &context.scheme)?;
        let has_twins = !twin_notes.is_empty();
        notes.extend(twin_notes);
        notes.extend(date_notes(&labels, evidence.headers, style.sieves)?);
        notes.extend(cone_note(&tests, evidence.headers).map(Note::from));
        notes.extend(mark_blank_zeros(&mut tests, evidence).map(Note::from));
        Ok(ColumnPlan {
            keys: KeyColumns::among(&labels),
            labels,
            has_twins,
            has_pairs: tests
                .iter()
                .any(|test| matches!(test.role, Role::Paired(_))),
            has_provisos: tests.iter().any(|test| test.proviso.is_some()),
            tests,
            style,
            notes,
        })
    }

    /// Whether the curve is in ranges or pairs, which have checked the settings for sieves themselves.
    pub fn has_ranges_or_pairs(&self) -> bool {
        self.has_pairs
            || self
                .tests
                .iter()
                .any(|test| matches!(test.role, Role::Range(_)))
    }

    /// The columns that tests are read from.
    pub fn test_indices(&self) -> Vec<usize> {
        self.tests.iter().map(|test| test.index).collect()
    }

    /// Adds the numbers of these rows to the evidence for the scales.
    pub fn add_to_scales(&self, evidence: &mut ScaleEvidence, headers: &[String], rows: &[Cells]) {
        for test in &self.tests {
            if let Some(group) = Group::of(test.role, self.style.sieves) {
                for row in rows {
                    evidence.add(group, &headers[test.index], row.get(test.index));
                }
            }
        }
    }

    pub fn set_scales(&mut self, scales: Scales) {
        for test in &mut self.tests {
            match scales.of(test.role, self.style.sieves) {
                GroupScale::Percent => {}
                GroupScale::Fraction => test.exponent = TO_PERCENT,
                GroupScale::ByRow => {
                    test.proviso.get_or_insert(Proviso::ScaleByRow);
                    self.has_provisos = true;
                }
            }
        }
        self.notes.extend(scales.note().map(Note::from));
    }

    /// The text that a row has for a test, and the power of ten that it is multiplied by.
    #[inline]
    pub fn read<'t>(&self, test: &TestColumn, cells: Cells<'t>) -> (&'t str, i32) {
        match test.proviso {
            None => (cells.get(test.index), test.exponent),
            Some(proviso) => self.read_with(proviso, test, cells),
        }
    }

    #[cold]
    fn read_with<'t>(
        &self,
        proviso: Proviso,
        test: &TestColumn,
        cells: Cells<'t>,
    ) -> (&'t str, i32) {
        let text = cells.get(test.index);
        match proviso {
            Proviso::ZeroIsBlank if is_zero(text) => ("", 0),
            Proviso::ZeroIsBlank => {
                // It is on the scale of the other limits.
                let is_ll = |other: &&TestColumn| other.role == Role::Test(Field::Ll);
                let ll = self.tests.iter().find(is_ll).unwrap_or(test);
                let is_by_row = ll.proviso == Some(Proviso::ScaleByRow);
                (
                    text,
                    if is_by_row {
                        self.row_exponent(test, cells)
                    } else {
                        test.exponent
                    },
                )
            }
            Proviso::ScaleByRow if text.is_empty() => (text, 0),
            Proviso::ScaleByRow => (text, self.row_exponent(test, cells)),
        }
    }

    /// The power of ten for a test's group, judged from one row.
    fn row_exponent(&self, test: &TestColumn, cells: Cells) -> i32 {
        let Some(group) = Group::of(test.role, self.style.sieves) else {
            return 0;
        };
        let mut evidence = ScaleEvidence::default();
        for other in &self.tests {
            if Group::of(other.role, self.style.sieves) == Some(group) {
                evidence.add(group, "", cells.get(other.index));
            }
        }
        if evidence.has_low_median(group) {
            TO_PERCENT
        } else {
            0
        }
    }

    /// A warning for a row that has a real value in a column whose zeros were taken for blanks.
    #[inline]
    pub fn late_value_warning(&self, cells: Cells) -> Option<&'static str> {
        let is_late_value = |test: &TestColumn| {
            test.proviso == Some(Proviso::ZeroIsBlank) && !is_zero_or_missing(cells.get(test.index))
        };
        (self.has_provisos && self.tests.iter().any(is_late_value)).then_some(
            "this oven-dried liquid limit is read, \
             but each 0 in its column is read as not tested; check those rows",
        )
    }

    /// Each column that is read, with what it is read as.
    pub fn readings(&self, scheme: &Scheme) -> Vec<(usize, String)> {
        let keys = [
            (self.keys.id, "id"),
            (self.keys.hole, "hole"),
            (self.keys.depth, "depth"),
            (self.keys.project, "project"),
        ];
        let mut readings = Vec::new();
        for (column, name) in keys {
            readings.extend(column.map(|column| (column, name.to_owned())));
        }
        for test in &self.tests {
            let name = test.role.name(scheme);
            let reading = match test.exponent {
                0 => name,
                exponent => format!("{name} (times {})", 10f64.powi(exponent)),
            };
            readings.push((test.index, reading));
            if let Role::Paired(sizes) = test.role {
                readings.push((sizes.index, "size".to_owned()));
            }
        }
        readings.sort();
        readings
    }

    /// Whether a sample could have two sieves. Only fixed test columns can show that it could not.
    #[cfg(feature = "render")]
    pub fn may_have_curves(&self) -> bool {
        let sieves = self
            .tests
            .iter()
            .filter(|test| matches!(test.role.field(), Some(Field::Passing(_))));
        self.tests.is_empty() || self.labels.contains(&Some(Label::Size)) || sieves.count() > 1
    }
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
    Ok((labels, note))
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
    let guesses = Guesses {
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
    oven.proviso = Some(Proviso::ZeroIsBlank);
    let header = shorten(&evidence.headers[oven.index]);
    Some(format!("`{header}` has nothing but 0, so a 0 there is read as no oven-dried test").into())
}

fn is_zero(cell: &str) -> bool {
    rough_number(cell.trim().trim_end_matches('%')).is_some_and(|number| number.is_zero())
}

fn is_zero_or_missing(cell: &str) -> bool {
    is_zero(cell) || is_missing(cell) || missing_code::is_missing_code(cell)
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

/// Gives each test its role.
fn test_columns(
    labels: &[Option<Label>],
    headers: &[String],
    sieves: SieveValues,
) -> Vec<TestColumn> {
    let mut tests: Vec<TestColumn> = Vec::new();
    for (index, label) in labels.iter().enumerate() {
        let role = match label {
            Some(Label::Test(field)) => Some(Role::Test(*field)),
            Some(Label::Range(range)) => Some(Role::Range(*range)),
            Some(Label::Paired(sizes, _)) => Some(Role::Paired(*sizes)),
            Some(Label::NonPlastic) => Some(Role::NonPlastic),
            Some(Label::Part(field, grade)) => Some(Role::Part(*field, *grade)),
            Some(Label::Sieve(SieveName::Sized(size), stated)) => {
                sieve_role(*size, *stated, labels, sieves)
            }
            Some(label) if sieves != SieveValues::Passing => Role::of_pan_or_total(label),
            _ => None,
        };
        let Some(role) = role else { continue };
        let is_diameter = matches!(role, Role::Test(field) if field.is_diameter());
        let exponent = if is_diameter && is_in_microns(&headers[index]) {
            MICRONS_TO_MM
        } else {
            0
        };
        tests.push(TestColumn {
            index,
            role,
            exponent,
            proviso: None,
        });
    }
    tests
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
