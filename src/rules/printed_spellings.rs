//! Finds the spellings of print in a file that is being edited, and so may not load.

use toml::de::{DeTable, DeValue};

use super::expression::{PRINTED_FORMAT, needs_print, plain_name};
use super::file::RuleFile;
use super::key::{Content, HasShape, Shape};

/// Whether a file of this format reads the word as an input's name in print, as it does `LL`.
pub(crate) fn is_printed_name(word: &str, format: u32) -> bool {
    format >= PRINTED_FORMAT && plain_name(word).is_some()
}

/// The format that the spelling of the file's expressions needs, if format 1 cannot read it.
pub(crate) fn format_of_spelling(file: &DeTable, is_defined: &dyn Fn(&str) -> bool) -> Option<u32> {
    let mut texts = Vec::new();
    gather_expressions(file, &RuleFile::SHAPE, Content::Plain, &mut texts);
    let is_printed = texts.iter().any(|text| needs_print(text, is_defined));
    is_printed.then_some(PRINTED_FORMAT)
}

/// `content` is that of the table's own key, which the entries of a map share.
fn gather_expressions<'d>(
    table: &'d DeTable,
    shape: &Shape,
    content: Content,
    texts: &mut Vec<&'d str>,
) {
    for (name, value) in table {
        let (mut shape, content) = match (shape, shape.key(name.get_ref())) {
            (Shape::Map(entry), _) => (*entry, content),
            (_, Some(key)) => (&key.shape, key.content),
            (_, None) => continue,
        };
        if let Shape::List(item) = shape {
            shape = item;
        }
        let list = value.get_ref().as_array();
        for item in list.map_or(std::slice::from_ref(value), |list| list) {
            match item.get_ref() {
                DeValue::String(text) if content == Content::Expression => texts.push(text),
                DeValue::Table(inner) => gather_expressions(inner, shape, content, texts),
                _ => {}
            }
        }
    }
}
