//! What each column of a table is read as.

use super::keys::{KeyColumns, SampleKey};
use super::missing_code::is_missing_code;
use super::role::{NumberStyle, Role, RowRule, TestColumn};
use super::scale::{GroupScale, ScaleEvidence, ScaleGroup, Scales, TO_PERCENT};
use crate::message::Message;
use crate::read::headers::{Concern, Label, is_in_microns, mass_exponent};
use crate::read::note::Note;
use crate::read::text::rough_number;
use crate::sample::{Cells, Field, Scheme, is_missing};

/// The power of ten that turns micrometres into millimetres.
const MICRONS_TO_MM: i32 = -3;

/// How to read the rows under one set of headers.
#[derive(Clone, Default)]
pub struct ColumnPlan {
    /// One for each column; `None` for a column that is not read.
    pub labels: Vec<Option<Label>>,
    pub tests: Vec<TestColumn>,
    pub keys: KeyColumns,
    pub style: NumberStyle,
    /// The columns that the layout reads in its own way, each with what it is read as.
    pub other_readings: Vec<(usize, String)>,
    /// The columns that are not read, and that the user did not leave out.
    pub unread: Vec<UnreadColumn>,
    /// What the cells around the table say of all its samples.
    pub shared: SharedValues,
    /// What the user should know about the choices made.
    pub notes: Vec<Note>,
    /// Whether some test has more than one column.
    pub has_twins: bool,
    /// Whether some amount has its size in another column.
    pub has_pairs: bool,
    pub(super) has_row_rules: bool,
    pub(super) scales: Scales,
    /// The power of ten that gives grams, for a mass with no unit of its own.
    pub(super) usual_mass_exponent: i32,
}

/// A column whose cells may still be worth a warning.
#[derive(Clone, Copy)]
pub struct UnreadColumn {
    pub index: usize,
    /// What its header suggests that its values are.
    pub concern: Option<Concern>,
}

/// What holds for every sample of a table.
#[derive(Clone, Default)]
pub struct SharedValues {
    /// The id, hole and depth of a row that has none of its own.
    pub id: String,
    pub hole: String,
    pub depth: String,
    pub results: Vec<SharedResult>,
    /// For cells that are not read.
    pub warnings: Vec<(Concern, Message)>,
}

/// A test result or a total from a cell outside the table.
#[derive(Clone)]
pub struct SharedResult {
    pub role: Role,
    pub exponent: i32,
    /// Its label, with any unit.
    pub name: String,
    pub text: String,
    pub line: u64,
}

impl ColumnPlan {
    /// The id, hole and depth of a row.
    #[inline(always)]
    pub fn key<'t>(&'t self, cells: Cells<'t>) -> SampleKey<'t> {
        let own = self.keys.read(cells);
        let or_shared = |own: &'t str, shared: &'t str| if own.is_empty() { shared } else { own };
        SampleKey {
            id: or_shared(own.id, &self.shared.id),
            hole: or_shared(own.hole, &self.shared.hole),
            depth: or_shared(own.depth, &self.shared.depth),
        }
    }

    /// The test that a column is read as, if any.
    pub fn test_at(&self, column: usize) -> Option<&TestColumn> {
        let found = self.tests.binary_search_by_key(&column, |test| test.index);
        Some(&self.tests[found.ok()?])
    }

    /// The power of ten that a value under this name is multiplied by, for its unit or its scale.
    pub fn exponent(&self, role: Role, name: &str) -> i32 {
        if self.scales.of(role, self.style.sieves) == GroupScale::Fraction {
            TO_PERCENT
        } else if role.is_mass(self.style.sieves) {
            mass_exponent(name).unwrap_or(self.usual_mass_exponent)
        } else if role.field().is_some_and(Field::is_diameter) && is_in_microns(name) {
            MICRONS_TO_MM
        } else {
            0
        }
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
            if let Some(group) = ScaleGroup::of(test.role, self.style.sieves) {
                for row in rows {
                    evidence.add(group, &headers[test.index], row.get(test.index));
                }
            }
        }
    }

    /// Sets the scales, and with them the power of ten of every column and shared result.
    pub fn set_scales(&mut self, scales: Scales) {
        self.scales = scales;
        for test in &mut self.tests {
            match scales.of(test.role, self.style.sieves) {
                GroupScale::Percent => {}
                GroupScale::Fraction => test.exponent = TO_PERCENT,
                GroupScale::ByRow => {
                    test.row_rule.get_or_insert(RowRule::ScaleByRow);
                    self.has_row_rules = true;
                }
            }
        }
        for index in 0..self.shared.results.len() {
            let SharedResult { role, name, .. } = &self.shared.results[index];
            self.shared.results[index].exponent = self.exponent(*role, name);
        }
        self.notes.extend(scales.note().map(Note::from));
    }

    /// The text that a row has for a test, and the power of ten that it is multiplied by.
    #[inline]
    pub fn read<'t>(&self, test: &TestColumn, cells: Cells<'t>) -> (&'t str, i32) {
        match test.row_rule {
            None => (cells.get(test.index), test.exponent),
            Some(row_rule) => self.read_with(row_rule, test, cells),
        }
    }

    #[cold]
    fn read_with<'t>(
        &self,
        row_rule: RowRule,
        test: &TestColumn,
        cells: Cells<'t>,
    ) -> (&'t str, i32) {
        let text = cells.get(test.index);
        match row_rule {
            RowRule::ZeroIsBlank if is_zero(text) => ("", 0),
            RowRule::ZeroIsBlank => {
                // It is on the scale of the other limits.
                let is_ll = |other: &&TestColumn| other.role == Role::Test(Field::Ll);
                let ll = self.tests.iter().find(is_ll).unwrap_or(test);
                let is_by_row = ll.row_rule == Some(RowRule::ScaleByRow);
                (
                    text,
                    if is_by_row {
                        self.row_exponent(test, cells)
                    } else {
                        test.exponent
                    },
                )
            }
            RowRule::ScaleByRow if text.is_empty() => (text, 0),
            RowRule::ScaleByRow => (text, self.row_exponent(test, cells)),
        }
    }

    /// The power of ten for a test's group, judged from one row.
    fn row_exponent(&self, test: &TestColumn, cells: Cells) -> i32 {
        let Some(group) = ScaleGroup::of(test.role, self.style.sieves) else {
            return 0;
        };
        let mut evidence = ScaleEvidence::default();
        for other in &self.tests {
            if ScaleGroup::of(other.role, self.style.sieves) == Some(group) {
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
            test.row_rule == Some(RowRule::ZeroIsBlank)
                && !is_zero_or_missing(cells.get(test.index))
        };
        (self.has_row_rules && self.tests.iter().any(is_late_value)).then_some(
            "this oven-dried liquid limit is read, \
             but each 0 in its column is read as not tested; check those rows",
        )
    }

    /// Each column that is read, with what it is read as.
    pub fn readings(&self, scheme: &Scheme) -> Vec<(usize, String)> {
        let keys = self
            .keys
            .named()
            .map(|(column, name)| (column, name.to_owned()));
        let mut readings = Vec::from_iter(keys);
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
        readings.extend(self.other_readings.iter().cloned());
        readings.sort();
        readings
    }

    /// Whether a sample could have two sieves. Only fixed test columns can show that it could not.
    pub fn may_have_curves(&self) -> bool {
        let sieves = self
            .tests
            .iter()
            .filter(|test| matches!(test.role.field(), Some(Field::Passing(_))));
        self.tests.is_empty() || self.labels.contains(&Some(Label::Size)) || sieves.count() > 1
    }
}

pub(super) fn is_zero(cell: &str) -> bool {
    rough_number(cell.trim().trim_end_matches('%')).is_some_and(|number| number.is_zero())
}

pub(super) fn is_zero_or_missing(cell: &str) -> bool {
    is_zero(cell) || is_missing(cell) || is_missing_code(cell)
}
