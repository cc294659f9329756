//! The test results of a witness, and how they are written for a command line.

use crate::exact::Num;
use crate::sample::{Field, Scheme};

/// Test results, sorted by field. A flag is present only if it is set.
pub(in crate::analysis) type Values = Vec<(Field, Num)>;

pub(in crate::analysis) fn as_flags(values: &Values, scheme: &Scheme) -> String {
    let flags = values.iter().map(|(field, value)| {
        let column = scheme.column(*field);
        let text = scheme.cell(*field, value);
        match field {
            Field::Declared(_) => format!("--set {}", quoted(format!("{column}={text}"))),
            _ if field.is_flag() => format!("--{}", column.replace('_', "-")),
            _ => format!("--{} {}", column.replace('_', "-"), quoted(text)),
        }
    });
    flags.collect::<Vec<_>>().join(" ")
}

/// A shell needs quotes around a fraction such as (100/3), or a level of two words.
fn quoted(argument: String) -> String {
    if argument
        .chars()
        .all(|c| c.is_alphanumeric() || "=._-".contains(c))
    {
        argument
    } else {
        format!("\"{argument}\"")
    }
}
