//! The columns of a table of results, which CSV and workbooks share.

use crate::engine::{AssessOptions, Assessment, Audit, Classification};
use crate::exact::Num;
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
    /// Whether each row says which file and sheet it is from.
    pub is_stacked: bool,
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
        let text = |name: &str| (name.to_owned(), ColumnKind::Text);
        let numbers = |name: &str| (name.to_owned(), ColumnKind::Numbers);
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
        columns.extend(self.outputs.iter().map(|name| numbers(name)));
        if self.is_stacked {
            columns.extend(["file", "sheet"].map(|name| text(&self.beside_outputs(name))));
        }
        columns
    }

    /// An output keeps its name, so a newer column of that name takes a trailing `_`.
    fn beside_outputs(&self, name: &str) -> String {
        let mut name = name.to_owned();
        while self.outputs.iter().any(|it| it.eq_ignore_ascii_case(&name)) {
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
}

impl<'t> RowWriter<'t> {
    pub fn new(layout: Layout<'t>) -> RowWriter<'t> {
        RowWriter {
            layout,
            scratch: String::new(),
        }
    }

    pub fn write(&mut self, out: &mut impl Sink, row: &Row, assessment: &Assessment) {
        out.input(row, self.layout.headers.len());
        self.result_cells(out, assessment);
        self.value_cells(out, row.sample.as_ref().ok());
        self.cells_without_header(out, row.cells);
        self.requested_cells(out, assessment);
        self.last_cells(out, row, assessment.result.as_ref().ok());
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

    /// The designation, the part over the top size, the outputs, and the file and sheet.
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

    #[test]
    fn no_output_can_take_the_name_of_a_fixed_column() {
        let layout = Layout {
            headers: &[],
            has_curves: true,
            extras: AssessOptions {
                round: true,
                borderline: true,
                ..AssessOptions::default()
            },
            has_labels: true,
            outputs: &[],
            is_stacked: false,
        };
        let with_output = |name: &str| {
            let leaf = format!("otherwise = true, symbol = 'A', name = 'a', outputs.{name} = '1'");
            let text =
                format!("format = 2\nid = 'x'\nstart = 's'\nnodes.s.branches = [{{ {leaf} }}]");
            RuleSet::parse("x.toml", &text)
        };
        assert!(with_output("index").is_ok());
        for (name, _) in layout.added_columns() {
            assert!(with_output(&name).is_err(), "{name}");
        }
    }
}
