//! Compiles the `outputs` of a leaf.

use std::sync::Arc;

use super::compile::Compiler;
use super::expression::is_name;
use super::value::{Placed, Scalar, Table};
use super::{Output, Place};

/// An output or a rating has the column `uscs_<name>`, and an output has the place `{name}` in a
/// designation, so neither can have one of these names. The list never grows, since saved files may
/// use any other name: a newer column gives way instead.
const RESERVED_NAMES: &[&str] = &[
    "prefix",
    "suffix",
    "symbol",
    "name",
    "designation",
    "status",
    "needs",
    "candidates",
    "warnings",
    "error",
    "gravel",
    "sand",
    "fines",
    "ll",
    "pi",
    "cu",
    "cc",
    "d10",
    "d30",
    "d60",
    "plus_75mm",
    "plus_top",
    "max_size",
    "other",
    "borderline",
    "unrounded",
    "against",
    "against_why",
];

impl Compiler<'_> {
    /// The outputs of one leaf, by name.
    pub fn outputs(&mut self, table: &Table<Placed<Scalar>>, file: usize) -> Vec<Arc<Output>> {
        let mut outputs = Vec::new();
        for (name, value) in table {
            let lower = name.to_lowercase();
            let is_another_spelling =
                |other: &String| other != &**name && other.to_lowercase() == lower;
            let other_spelling = self
                .output_names
                .iter()
                .find(|it| is_another_spelling(it))
                .cloned();
            if self.accepts_column_name(
                name,
                "an output",
                other_spelling.as_deref(),
                name.place(file),
            ) {
                self.output_names.insert(name.to_string());
                outputs.extend(self.scope.output(name, value, file).map(Arc::new));
            }
        }
        outputs.sort();
        outputs
    }

    /// Whether `name` can head a column of results; if not, it is refused. `kind` is what has the
    /// name, and `other_spelling` is an earlier name that differs from it only in letter case.
    pub fn accepts_column_name(
        &mut self,
        name: &str,
        kind: &str,
        other_spelling: Option<&str>,
        place: Place,
    ) -> bool {
        let lower = name.to_lowercase();
        let (message, help) = if let Some(other) = other_spelling {
            (
                format!("`{name}` and `{other}` differ only in letter case"),
                "spell them alike, or choose another name",
            )
        } else if RESERVED_NAMES.contains(&lower.as_str()) {
            (
                format!("`{lower}` is already a part of every result, so it cannot be {kind}"),
                "choose another name",
            )
        } else if !is_name(name) {
            (
                format!("`{name}` cannot be the name of {kind}"),
                "use letters, digits and `_`, and start with a letter",
            )
        } else {
            return true;
        };
        self.scope.refuse(place, message, help);
        false
    }
}
