//! The columns of a table of results, which CSV and workbooks share.

use crate::engine::{AssessOptions, Assessment, Audit, Classification};
use crate::exact::Num;
use crate::rules::Rating;
use crate::sample::{Cells, Field, Row, Sample};

/// The columns of the result itself, which come first.
const RESULT_COLUMNS: [&str; 7] = [
    "symbol",
    "name",
    "status",
    "needs",
    "candidates",
    "warnings",
    "error",
];

/// The inputs that every table reports.
const VALUES: [Field; 7] = [
    Field::Gravel,
    Field::Sand,
    Field::Fines,
    Field::Ll,
    Field::Pi,
    Field::Cu,
    Field::Cc,
];

/// Where a sample holds each of [`VALUES`].
const VALUE_SLOTS: [usize; VALUES.len()] = {
    let mut slots = [0; VALUES.len()];
    let mut index = 0;
    while index < slots.len() {
        slots[index] = VALUES[index].slot();
        index += 1;
    }
    slots
};

/// Takes the cells of a row, from left to right.
pub(crate) trait Sink {
    /// The first `width` cells of the row as it was read.
    fn input(&mut self, row: &Row, width: usize);

    fn text(&mut self, text: &str);

    /// Text of our own, which no format needs to guard.
    fn word(&mut self, word: &'static str) {
        self.text(word);
    }

    #[inline(always)]
    fn empty(&mut self) {
        self.word("");
    }

    /// Text that every row has in this column. `encoded` starts empty and is passed with each row,
    /// for a format to keep the cell's bytes in.
    fn repeated(&mut self, text: &str, _encoded: &mut Vec<u8>) {
        self.text(text);
    }

    /// A value to the digits that are usually shown.
    fn number(&mut self, value: Option<&Num>);

    /// One of the rule set's outputs, in full.
    fn output(&mut self, value: Option<&Num>);
}

/// What the cells of a column of results are.
#[derive(Clone, Copy)]
pub(crate) enum ColumnKind {
    Text,
    Numbers,
}

/// Which columns the results have.
#[derive(Clone, Copy)]
pub(crate) struct Layout<'t> {
    /// The headers of the input.
    pub headers: &'t [String],
    /// Without sieves, the D-values could only repeat the input, and are left out.
    pub has_curves: bool,
    pub extras: AssessOptions,
    /// Whether logged labels are checked.
    pub has_labels: bool,
    /// The names of the rule set's outputs.
    pub outputs: &'t [String],
    pub ratings: &'t [Rating],
    /// Whether each row says which file and sheet it is from.
    pub is_stacked: bool,
    /// The rules, the program's version and the settings, which every row records.
    pub produced_by: &'t str,
}

impl Layout<'_> {
    /// The header of every column.
    pub fn all_headers(&self) -> Vec<String> {
        let old = self.prefix_for_old_results();
        let input = self.headers.iter().map(|header| {
            // Results from an earlier run are kept, under names that differ from the new ones.
            let prefix = if header.starts_with("uscs_") {
                &old
            } else {
                ""
            };
            format!("{prefix}{header}")
        });
        let added = self.added_columns().into_iter();
        input
            .chain(added.map(|(name, _)| format!("uscs_{name}")))
            .collect()
    }

    /// `old_`, or else the first of `old2_`, `old3_` and so on that no earlier run has used.
    fn prefix_for_old_results(&self) -> String {
        let is_used = |prefix: &str| {
            let start = format!("{prefix}uscs_");
            self.headers
                .iter()
                .any(|header| header.to_lowercase().starts_with(&start))
        };
        let mut prefix = "old_".to_owned();
        let mut run = 1;
        while is_used(&prefix) {
            run += 1;
            prefix = format!("old{run}_");
        }
        prefix
    }

    /// The name of each column of results, without `uscs_`.
    pub fn added_columns(&self) -> Vec<(String, ColumnKind)> {
        let text = |name: &str| (self.built_in_name(name), ColumnKind::Text);
        let numbers = |name: &str| (self.built_in_name(name), ColumnKind::Numbers);
        let mut columns = Vec::from(RESULT_COLUMNS.map(text));
        columns.extend(VALUES.map(|field| numbers(field.name())));
        if self.has_curves {
            columns.extend(Field::DIAMETERS.map(|(field, _)| numbers(field.name())));
            columns.extend(["plus_75mm", "max_size"].map(numbers));
        }
        columns.push(text("other"));
        if self.extras.borderline {
            columns.push(text("borderline"));
        }
        if self.extras.round {
            columns.push(text("unrounded"));
        }
        if self.has_labels {
            columns.extend(["against", "against_why"].map(text));
        }
        // Columns that are added go last, as other programs count the earlier ones.
        columns.push(text("designation"));
        if self.has_curves {
            columns.push(numbers("plus_top"));
        }
        columns.extend(
            self.outputs
                .iter()
                .map(|name| (name.clone(), ColumnKind::Numbers)),
        );
        if self.is_stacked {
            columns.extend(["file", "sheet"].map(text));
        }
        columns.extend(
            self.ratings
                .iter()
                .map(|it| (it.name.clone(), ColumnKind::Text)),
        );
        columns.push(text("rules"));
        columns
    }

    /// An output or a rating keeps its column for good, so a built-in column of that name takes a
    /// trailing `_`.
    fn built_in_name(&self, name: &str) -> String {
        let ratings = self.ratings.iter().map(|rating| &rating.name);
        let taken = self.outputs.iter().chain(ratings);
        let mut name = name.to_owned();
        while taken.clone().any(|it| it.to_lowercase() == name) {
            name.push('_');
        }
        name
    }
}

/// Writes the rows of a table with their results appended.
pub(crate) struct RowWriter<'t> {
    layout: Layout<'t>,
    /// Holds a cell that is joined from parts, and is reused to avoid allocating.
    scratch: String,
    /// For [`Sink::repeated`].
    encoded_produced_by: Vec<u8>,
}

impl<'t> RowWriter<'t> {
    pub fn new(layout: Layout<'t>) -> RowWriter<'t> {
        RowWriter {
            layout,
            scratch: String::new(),
            encoded_produced_by: Vec::new(),
        }
    }

    pub fn write(&mut self, out: &mut impl Sink, row: &Row, assessment: &Assessment) {
        out.input(row, self.layout.headers.len());
        self.result_cells(out, assessment);
        self.value_cells(out, row.sample.as_ref().ok());
        self.cells_without_header(out, row.cells);
        self.requested_cells(out, assessment);
        self.last_cells(out, row, assessment.result.as_ref().ok());
        out.repeated(self.layout.produced_by, &mut self.encoded_produced_by);
    }

    /// The cells under [`RESULT_COLUMNS`].
    fn result_cells(&mut self, out: &mut impl Sink, assessment: &Assessment) {
        let status = assessment.status().word();
        let result = match &assessment.result {
            Ok(result) => result,
            Err(error) => {
                for text in ["", "", status, "", "", "", error.message().as_str()] {
                    out.text(text);
                }
                return;
            }
        };
        out.text(result.symbol().unwrap_or_default());
        out.text(result.name().unwrap_or_default());
        out.word(status);
        if result.is_complete() && result.needs().is_empty() {
            out.empty();
            out.empty();
        } else if assessment.is_untested {
            out.word("no tests");
            out.empty();
        } else {
            self.needs_and_candidates(out, result);
        }
        if result.warnings().is_empty() {
            out.empty();
            return out.empty();
        }
        let warnings = result.warnings().iter();
        self.joined(out, warnings.map(|warning| [warning.as_str()]), " | ");
        let no_error = "";
        out.text(no_error);
    }

    fn needs_and_candidates(&mut self, out: &mut impl Sink, result: &Classification) {
        let needs = result.needs().iter();
        self.joined(out, needs.map(|need| [need.as_str()]), " ");
        let candidates = result.candidates().iter();
        let candidates = candidates.map(|group| [&group.symbol, ": ", &group.name]);
        self.joined(out, candidates, " | ");
    }

    fn value_cells(&self, out: &mut impl Sink, sample: Option<&Sample>) {
        for slot in VALUE_SLOTS {
            out.number(sample.and_then(|sample| sample.in_slot(slot)));
        }
        if !self.layout.has_curves {
            return;
        }
        for (field, _) in Field::DIAMETERS {
            out.number(sample.and_then(|sample| sample.get(field)));
        }
        let curve = sample.and_then(Sample::sieved);
        out.number(curve.and_then(|curve| curve.over_default_top.as_ref()));
        let largest = curve.and_then(|curve| curve.largest);
        out.number(largest.map(|size| size.mm()).as_ref());
    }

    fn cells_without_header(&mut self, out: &mut impl Sink, cells: Cells) {
        let columns = self.layout.headers.len()..cells.len();
        if columns.is_empty() {
            return out.empty();
        }
        let texts = columns.map(|column| [cells.get(column)]);
        self.joined(out, texts.filter(|[text]| !text.is_empty()), " | ");
    }

    fn requested_cells(&self, out: &mut impl Sink, assessment: &Assessment) {
        if self.layout.extras.borderline {
            out.text(assessment.borderline.as_deref().unwrap_or_default());
        }
        if self.layout.extras.round {
            out.text(assessment.unrounded.as_deref().unwrap_or_default());
        }
        if self.layout.has_labels {
            let audit = assessment.audit.as_ref();
            out.text(audit.map_or("", Audit::verdict));
            out.text(audit.and_then(Audit::why).unwrap_or_default());
        }
    }

    /// The designation, the part over the top size, the outputs, the file and sheet, and the ratings.
    fn last_cells(&self, out: &mut impl Sink, row: &Row, result: Option<&Classification>) {
        out.text(
            result
                .and_then(Classification::designation)
                .unwrap_or_default(),
        );
        if self.layout.has_curves {
            let curve = row.sample.as_ref().ok().and_then(Sample::sieved);
            out.number(curve.map(|curve| &curve.oversize));
        }
        for name in self.layout.outputs {
            let value = result.and_then(|result| result.output(name));
            out.output(value);
        }
        if let Some(source) = row.source {
            out.text(&source.file);
            out.text(source.sheet.as_deref().unwrap_or_default());
        }
        for rating in self.layout.ratings {
            let value = result.and_then(|result| result.rating(&rating.name));
            out.text(value.unwrap_or_default());
        }
    }

    /// Appends one cell that lists `items`, each of which is given in parts.
    fn joined<'i, const N: usize>(
        &mut self,
        out: &mut impl Sink,
        items: impl Iterator<Item = [&'i str; N]>,
        separator: &str,
    ) {
        self.scratch.clear();
        for (index, parts) in items.enumerate() {
            if index > 0 {
                self.scratch.push_str(separator);
            }
            self.scratch.extend(parts);
        }
        out.text(&self.scratch);
    }
}

#[cfg(test)]
mod tests {
    use crate::RuleSet;

    use super::*;

    /// Every column that a table can have under these rules.
    fn columns(outputs: &[String], ratings: &[Rating]) -> Vec<String> {
        let layout = Layout {
            headers: &[],
            has_curves: true,
            extras: AssessOptions {
                round: true,
                borderline: true,
                ..AssessOptions::default()
            },
            has_labels: true,
            outputs,
            ratings,
            is_stacked: true,
            produced_by: "",
        };
        let columns = layout.added_columns().into_iter();
        columns.map(|(name, _)| name).collect()
    }

    #[test]
    fn a_built_in_column_is_refused_as_a_name_or_else_gives_way() {
        let load = |outputs: &str, ratings: &str| {
            let leaf = format!("otherwise = true, symbol = 'A', name = 'a'{outputs}");
            let nodes = format!(
                "start = 's'
nodes.s.branches = [{{ {leaf} }}]"
            );
            RuleSet::parse(
                "x.toml",
                &format!(
                    "format = 3
id = 'x'
{nodes}
{ratings}"
                ),
            )
        };
        let built_in = columns(&[], &[]);
        // The columns after this one came when saved files could already have their names.
        let last_refused = built_in.iter().position(|it| it == "plus_top").unwrap();
        for (index, name) in built_in.iter().enumerate() {
            let output = format!(", outputs.{name} = '1'");
            let rating = format!("ratings.{name}.branches = [{{ otherwise = true, value = 'v' }}]");
            for rules in [load(&output, ""), load("", &rating)] {
                assert_eq!(rules.is_err(), index <= last_refused, "{name}");
                let Ok(rules) = rules else { continue };
                let all = columns(&rules.output_names, &rules.ratings);
                assert_eq!(all.iter().filter(|it| *it == name).count(), 1);
                assert!(all.contains(&format!("{name}_")), "{all:?}");
            }
        }
    }
}
