//! TOML text to a [`RuleFile`], with the parser's messages put in plain words.

use serde::Deserialize;
use toml::Spanned;
use toml::de::{DeTable, DeValue, Deserializer};

use super::file::RuleFile;
use super::finder::BACKSLASH_HELP;
use super::format::{FORMAT, newer_keys, use_format};
use super::key::VALUE_KEY;
use super::{Diagnostic, Place, Section, suggest};

/// Parses the text of the rule set's file number `file`.
pub(super) fn parse(text: &str, file: usize) -> Result<RuleFile, Diagnostic> {
    let place = |span: Option<std::ops::Range<usize>>| Place {
        file,
        span: span.unwrap_or_default(),
    };
    let mut table = parse_toml(text, file)?;
    // First, because a newer format may have keys that would only be called unknown.
    let Some(format) = table.get("format") else {
        return Err(Diagnostic::new(
            place(None),
            "`format` is missing",
            "begin the file with `format = 2`",
        ));
    };
    let (message, help) = match format
        .get_ref()
        .as_integer()
        .map(|number| number.as_str().parse::<u64>())
    {
        Some(Ok(version)) if (1..=u64::from(FORMAT)).contains(&version) => {
            let too_new = newer_keys(&table, version as u32).into_iter();
            if let Some((key, span)) = too_new.min_by_key(|(_, span)| span.start) {
                let message = format!(
                    "`{}` is a key of format {}, but this file has format {version}",
                    key.name, key.since
                );
                return Err(Diagnostic::new(
                    place(Some(span)),
                    message,
                    use_format(key.since),
                ));
            }
            expand_definitions(&mut table);
            return RuleFile::deserialize(Deserializer::from(Spanned::new(0..0, table))).map_err(
                |error| {
                    let (message, help) = reword(error.message());
                    Diagnostic::new(place(error.span()), message, help)
                },
            );
        }
        Some(Ok(version)) if version > u64::from(FORMAT) => (
            format!(
                "this file has format {version}, but this version of uscs reads only up to \
                 format {FORMAT}"
            ),
            "upgrade to a newer uscs to read it",
        ),
        _ => (
            "this is not a format version".to_owned(),
            "write `format = 2`",
        ),
    };
    Err(Diagnostic::new(place(Some(format.span())), message, help))
}

/// Makes each definition a table, so that `45` is read as `{ is = 45 }`.
fn expand_definitions(file: &mut DeTable) {
    let section = file.get_mut(Section::Definitions.key().name);
    let Some(DeValue::Table(definitions)) = section.map(Spanned::get_mut) else {
        return;
    };
    for (_, definition) in definitions.iter_mut() {
        if !definition.get_ref().is_table() {
            let key = Spanned::new(definition.span(), VALUE_KEY.into());
            let mut table = DeTable::new();
            table.insert(key, definition.clone());
            *definition.get_mut() = DeValue::Table(table);
        }
    }
}

/// Parses the same text only as TOML.
pub(super) fn parse_toml(text: &str, file: usize) -> Result<DeTable<'_>, Diagnostic> {
    DeTable::parse(text)
        .map(Spanned::into_inner)
        .map_err(|error| {
            let place = Place {
                file,
                span: error.span().unwrap_or_default(),
            };
            if is_bad_escape(text, &error) {
                let message = "this is not valid TOML: a backslash between double quotes starts an \
                escape";
                return Diagnostic::new(place, message, BACKSLASH_HELP);
            }
            let help = match error.message() {
                message if message.contains("duplicate") => {
                    "each name may be given once; remove or rename one"
                }
                _ => {
                    "check the quotes, commas and brackets here; words and conditions go in double \
                 quotes"
                }
            };
            Diagnostic::new(
                place,
                format!("this is not valid TOML: {}", error.message()),
                help,
            )
        })
}

/// Whether the error comes from a backslash that was meant as itself, as in `"C:\Users"`.
fn is_bad_escape(text: &str, error: &toml::de::Error) -> bool {
    let end = error.span().map_or(0, |span| span.end);
    let before = &text[..text.ceil_char_boundary(end)];
    let line = before.lines().last().unwrap_or_default();
    let is_about_escape = ["escape", "unicode", "hex"]
        .iter()
        .any(|word| error.message().contains(word));
    is_about_escape && line.contains('\\')
}

fn reword(message: &str) -> (String, String) {
    if let Some((key, known)) = message
        .strip_prefix("unknown field `")
        .and_then(|rest| rest.rsplit_once("`, expected"))
    {
        return (
            format!("unknown key `{key}`"),
            suggest(key, "keys here", known.split('`').skip(1).step_by(2)),
        );
    }
    if let Some(key) = message.strip_prefix("missing field ") {
        return (format!("{key} is missing"), format!("add {key} here"));
    }
    let Some((found, wanted)) = message
        .strip_prefix("invalid type: ")
        .and_then(|rest| rest.rsplit_once(", expected "))
    else {
        return (
            message.to_owned(),
            "see the rule format reference, docs/rule-format.md".into(),
        );
    };
    let found = match found.split([' ', '`']).next().unwrap_or_default() {
        "integer" | "floating" => "a number",
        "string" => "text",
        "boolean" => "`true` or `false`",
        "sequence" => "a list",
        _ => "a table",
    };
    let (wanted, help) = match wanted {
        "a string" => ("text", "put it in double quotes"),
        "a sequence" => ("a list", "put it in square brackets"),
        "a map" => (
            "a table",
            "write it as `{ name = value }`, or under a `[heading]`",
        ),
        "a boolean" => ("`true` or `false`", "write it without quotes"),
        other => (other, "see the rule format reference, docs/rule-format.md"),
    };
    (format!("expected {wanted}, but found {found}"), help.into())
}
