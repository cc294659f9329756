//! Compiles the `outputs` of a leaf.

use std::sync::Arc;

use super::Output;
use super::compile::Compiler;
use super::expression::is_name;
use super::value::{Placed, Scalar, Table};

/// An output has the column `uscs_<name>` and the place `{name}` in a designation, so it cannot have
/// a name that either already uses.
pub(crate) const RESERVED_OUTPUT_NAMES: &[&str] = &[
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
            let other_spelling = self.output_names.iter().find(|it| is_another_spelling(it));
            if let Some(other) = other_spelling {
                let message = format!("`{}` and `{other}` differ only in letter case", **name);
                let help = "spell them alike, or choose another name";
                self.scope.refuse(name.place(file), message, help);
            } else if RESERVED_OUTPUT_NAMES.contains(&lower.as_str()) {
                let message = format!(
                    "`{lower}` is already a part of every result, so it cannot be an output"
                );
                self.scope
                    .refuse(name.place(file), message, "choose another name");
            } else if !is_name(name) {
                let message = format!("`{}` cannot be the name of an output", **name);
                self.scope.refuse(
                    name.place(file),
                    message,
                    "use letters, digits and `_`, and start with a letter",
                );
            } else {
                self.output_names.insert(name.to_string());
                outputs.extend(self.scope.output(name, value, file).map(Arc::new));
            }
        }
        outputs.sort();
        outputs
    }
}
