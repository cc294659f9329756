//! `[naming]` and `[words]`: how the parts of a name and of a designation are put together.

use indexmap::{IndexMap, IndexSet};

use super::compile::Compiler;
use super::file::{self, Section};
use super::value::Placed;
use super::{Place, suggest};

/// The word that begins a key of `[words]` for one addition to the main list.
pub(crate) const ADDITION_KEY: &str = "with";

/// How names and designations are written.
#[derive(Clone, Debug)]
pub(crate) struct Naming {
    pub with: String,
    pub and: String,
    pub comma: String,
    pub serial_comma: bool,
    /// What stands between the parts of a name. The keys of `words` have a plain space there.
    pub space: String,
    /// The template of a designation; empty if there is none.
    pub designation: Vec<TemplatePart>,
    /// By the phrase that is replaced.
    pub words: IndexMap<String, Replacement>,
}

/// An entry of `[words]`.
#[derive(Clone, Debug)]
pub(crate) struct Replacement {
    pub text: String,
    pub place: Place,
}

/// A part of the template of a designation.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum TemplatePart {
    Text(String),
    Prefix,
    Symbol,
    Suffix,
    Output(String),
}

impl Naming {
    /// The entry of `[words]` for a phrase.
    pub fn replacement(&self, phrase: &str) -> Option<&str> {
        self.words.get(phrase).map(|it| it.text.as_str())
    }

    /// A whole name, prefix or list as it is printed.
    pub fn word<'a>(&'a self, phrase: &'a str) -> &'a str {
        self.replacement(phrase).unwrap_or(phrase)
    }

    /// The word that begins a list, as it is printed. `None` is the main list.
    pub fn list_word<'a>(&'a self, list: Option<&'a str>) -> &'a str {
        list.map_or(&self.with, |list| self.word(list))
    }

    /// An item of a list as it is printed.
    pub fn addition<'a>(&'a self, list: Option<&str>, item: &'a str) -> &'a str {
        if self.words.is_empty() {
            return item;
        }
        let Some(own) = self.replacement(&format!("{} {item}", list.unwrap_or(ADDITION_KEY)))
        else {
            return self.word(item);
        };
        // The key has the word that begins the list, so its writer may have put it in the value too.
        let rest = own.strip_prefix(self.list_word(list));
        let item = rest.and_then(|rest| rest.strip_prefix(' ').or(rest.strip_prefix(&self.space)));
        item.unwrap_or(own)
    }
}

impl<'c> Compiler<'c> {
    /// What stands between the parts of a name.
    pub fn space(&self) -> &'c str {
        let space = self.document.nearest(|file| file.naming.space.as_ref());
        space.map_or(" ", |(text, _)| text)
    }

    pub fn naming(&mut self, outputs: &IndexSet<String>) -> Naming {
        let document = self.document;
        let tables = || document.files.iter().map(|file| &file.naming);
        let word = |key: fn(&file::Naming) -> Option<&str>, default| {
            tables().find_map(key).unwrap_or(default).to_owned()
        };
        let template = document.nearest(|file| file.naming.designation.as_ref());
        if let Some((space, file)) = document.nearest(|file| file.naming.space.as_ref())
            && space.contains(char::is_control)
        {
            let help = "write `\" \"` for a space, or `\"\"` for nothing";
            self.scope.refuse(
                space.place(file),
                "a name must stay on one line, with no tabs",
                help,
            );
        }
        let mut words = IndexMap::new();
        for (phrase, entry) in document.merged(Section::Words, |file| &file.words) {
            let text = self.words(entry.value, entry.place.file);
            let place = entry.place;
            words.insert(phrase.to_owned(), Replacement { text, place });
        }
        Naming {
            with: word(|naming| naming.with.as_deref(), "with"),
            and: word(|naming| naming.and.as_deref(), "and"),
            comma: word(|naming| naming.comma.as_deref(), ","),
            serial_comma: tables()
                .find_map(|naming| naming.serial_comma)
                .unwrap_or(true),
            space: self.space().to_owned(),
            designation: template.map_or(Vec::new(), |(text, file)| {
                self.template(text, file, outputs)
            }),
            words,
        }
    }

    fn template(
        &mut self,
        text: &Placed<String>,
        file: usize,
        outputs: &IndexSet<String>,
    ) -> Vec<TemplatePart> {
        let place = text.place(file);
        let Some(parts) = parse_template(&self.words(text, file)) else {
            let help = "put each name in one pair, as in \"{prefix}{symbol}{suffix}\"";
            self.scope
                .refuse(place, "the braces here do not match", help);
            return Vec::new();
        };
        for part in &parts {
            // A variant may have replaced every leaf that had an output.
            if let TemplatePart::Output(name) = part
                && !outputs.contains(name)
                && !place.is_inherited()
            {
                let known = ["prefix", "symbol", "suffix"].into_iter();
                let help = suggest(
                    name,
                    "names here",
                    known.chain(outputs.iter().map(String::as_str)),
                );
                self.scope.refuse(
                    place.clone(),
                    format!("no leaf has an output `{name}`"),
                    help,
                );
                return parts;
            }
        }
        if !parts.contains(&TemplatePart::Symbol) {
            self.scope.refuse(
                place,
                "this designation leaves out the symbol",
                "add `{symbol}` to it",
            );
        }
        parts
    }
}

/// `None` if the braces do not match.
fn parse_template(mut text: &str) -> Option<Vec<TemplatePart>> {
    let literal = |text: &str| (!text.contains(['{', '}'])).then(|| text.to_owned());
    let mut parts = Vec::new();
    while let Some((before, rest)) = text.split_once('{') {
        let (name, after) = rest.split_once('}')?;
        parts.push(TemplatePart::Text(literal(before)?));
        parts.push(match name.trim() {
            "prefix" => TemplatePart::Prefix,
            "symbol" => TemplatePart::Symbol,
            "suffix" => TemplatePart::Suffix,
            output => TemplatePart::Output(literal(output)?),
        });
        text = after;
    }
    parts.push(TemplatePart::Text(literal(text)?));
    Some(parts)
}
