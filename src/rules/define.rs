//! Compiles expressions, working out the definitions that they name.

use std::collections::HashSet;
use std::sync::Arc;

use indexmap::IndexMap;

use super::document::{Document, Entry, Merged};
use super::expression::{self, ExpressionError, Lowered, NAME_HELP, Names, Value, is_name, names};
use super::expression::{PRINTED_FORMAT, plain_name, respelled, write_plainly};
use super::file::{self, Section};
use super::frame::Frame;
use super::tree::ReplacedDefinition;
use super::value::{OrValue, Placed, Scalar, one_line};
use super::{Cond, Definition, Diagnostic, Formula, Output, Place, When, graph, nearest, suggest};
use crate::exact::Num;
use crate::sample::{Input, Linear, Scheme, Size};

/// Past this many mistakes no names are suggested, as searching a large table for each of thousands
/// would seem to hang.
const MAX_HELPED: usize = 20;

/// The `[define]` table, worked out on demand: what a variant inherits and no longer uses may have
/// stopped making sense, and is no fault.
pub(super) struct Definitions<'c> {
    document: &'c Document,
    pub frame: Frame,
    pub table: Merged<'c, OrValue<file::Definition>>,
    resolved: IndexMap<&'c str, Resolution<'c>>,
    pub mistakes: Vec<Diagnostic>,
}

/// What came of working out a definition.
enum Resolution<'c> {
    Valid {
        lowered: Lowered,
        uses: Vec<&'c str>,
    },
    /// It, or one that it uses, has a mistake that has been reported.
    Invalid,
}

/// A definition that waits for those that it uses.
struct Waiting<'c> {
    name: &'c str,
    uses: Vec<&'c str>,
    /// How many of `uses` have been visited.
    visited: usize,
}

impl<'c> Definitions<'c> {
    /// Checks every name, and works out the definitions that the rule set's own file has.
    pub fn new(document: &'c Document, frame: Frame) -> Definitions<'c> {
        let table = document.merged(Section::Definitions, |file| &file.define);
        let entries: Vec<(&str, Place)> = table
            .iter()
            .map(|(name, entry)| (*name, entry.place.clone()))
            .collect();
        let mut definitions = Definitions {
            document,
            frame,
            table,
            resolved: IndexMap::new(),
            mistakes: Vec::new(),
        };
        for (name, place) in entries {
            if definitions.is_input(name, place.file) {
                definitions.refuse(
                    place,
                    format!("`{name}` is an input, so it cannot be defined"),
                    "choose another name",
                );
            } else if !is_name(name) {
                definitions.refuse(
                    place,
                    format!("`{name}` cannot be the name of a definition"),
                    NAME_HELP,
                );
            } else if !place.is_inherited() {
                definitions.resolve(name);
            }
        }
        definitions
    }

    pub fn refuse(&mut self, place: Place, message: impl Into<String>, help: impl Into<String>) {
        self.mistakes.push(Diagnostic::new(place, message, help));
    }

    /// Compiles a condition. One with a mistake is recorded, and stands as false.
    pub fn when(&mut self, text: &Placed<String>, file: usize) -> When {
        let place = text.place(file);
        let uses = self.resolve_names_in(text, file);
        let compiled = self.compile(text, &place, &uses, expression::compile_condition);
        let (cond, size_from_top) = compiled.unwrap_or((Cond::Const(false), None));
        When {
            text: self.quoted(text, file),
            cond,
            size_from_top,
            place,
            uses: owned(uses),
        }
    }

    /// Compiles the formula of an output. `None` once a mistake in it has been recorded.
    pub fn output(&mut self, name: &str, value: &Placed<Scalar>, file: usize) -> Option<Output> {
        let place = value.place(file);
        let (text, uses, formula) = match &**value {
            Scalar::Text(text) => {
                let uses = self.resolve_names_in(text, file);
                let formula = self.compile(text, &place, &uses, expression::compile_formula)?;
                (self.quoted(text, file), uses, formula)
            }
            Scalar::Number | Scalar::Flag(_) => {
                let number = self.number(&place)?;
                (
                    number.exact(),
                    Vec::new(),
                    Arc::new(Formula::Linear(number.into())),
                )
            }
        };
        Some(Output {
            name: name.to_owned(),
            text,
            expanded: formula.written(&self.frame.target),
            formula,
            place,
            uses: owned(uses),
        })
    }

    /// The exact value of a TOML number.
    pub fn number(&mut self, place: &Place) -> Option<Num> {
        let text = self.document.text_at(place);
        let number = Num::parse(&text.replace('_', ""));
        if number.is_none() {
            self.refuse(
                place.clone(),
                format!("`{text}` is not a number"),
                "write a plain decimal such as `12.5`",
            );
        }
        number
    }

    /// The definitions that were worked out, in the order written.
    pub fn finish(mut self, labels: &Merged<String>) -> IndexMap<String, Definition> {
        let mut definitions = IndexMap::new();
        for (name, entry) in &self.table {
            let Some(Resolution::Valid { lowered, uses }) = self.resolved.swap_remove(name) else {
                continue;
            };
            let replaces = entry.replaces.as_ref().map(|parents| ReplacedDefinition {
                file_id: self.document.files[parents.place.file].id.clone(),
                text: self.text_of(parents),
            });
            let definition = Definition {
                text: self.text_of(entry),
                value: lowered.value,
                label: labels.get(name).map(|label| label.value.clone()),
                cite: entry.value.cite.clone(),
                why: entry.value.why.as_deref().map(one_line),
                place: entry.place.clone(),
                value_place: entry.value.is.place(entry.place.file),
                uses: owned(uses),
                file_id: self.document.files[entry.place.file].id.clone(),
                replaces,
            };
            definitions.insert(name.to_string(), definition);
        }
        definitions
    }

    /// A definition's value as it is quoted.
    fn text_of(&self, entry: &Entry<OrValue<file::Definition>>) -> String {
        let value = &entry.value.is;
        match &**value {
            Scalar::Text(text) => self.quoted(text, entry.place.file),
            Scalar::Number | Scalar::Flag(_) => self
                .document
                .text_at(&value.place(entry.place.file))
                .to_owned(),
        }
    }

    /// An expression as it is quoted, however it was laid out in the file. A name of print that an
    /// older file defines is written plainly, so that nothing takes it for that definition.
    fn quoted(&self, text: &str, file: usize) -> String {
        let line = Vec::from_iter(text.split_whitespace()).join(" ");
        if !self.reads_print(file) {
            return line;
        }
        respelled(&line, |word| {
            plain_name(word).filter(|_| self.table.contains_key(word))
        })
    }

    fn reads_print(&self, file: usize) -> bool {
        self.document.expression_format(file) >= PRINTED_FORMAT
    }

    /// Whether a name means an input in the file with this index.
    fn is_input(&self, name: &str, file: usize) -> bool {
        match self.frame.input_named(name) {
            Some(Input::Declared(_)) => !self.hides_input(name, file),
            Some(_) => true,
            None => self.reads_print(file) && plain_name(name).is_some(),
        }
    }

    /// Whether, in this file, a definition wins over the declared input of the same name. Format 1
    /// knows nothing of declared inputs, so there its own definitions do. A parent that has moved
    /// from format 1 to format 3 keeps its definitions under an older variant too.
    fn hides_input(&self, name: &str, file: usize) -> bool {
        let Some(definition) = self.table.get(name) else {
            return false;
        };
        let files = &self.document.files;
        if files[file].format == 1 {
            return files[definition.place.file].format == 1;
        }
        let declares =
            |file: &file::RuleFile| file.inputs.iter().any(|(it, _)| it.as_str() == name);
        let declaring_file = files.iter().rposition(declares);
        self.reads_print(file)
            && declaring_file.is_some_and(|it| it < file && !self.reads_print(it))
    }

    fn resolve_names_in(&mut self, text: &str, file: usize) -> Vec<&'c str> {
        let uses = self.names_in(text, file);
        for name in &uses {
            self.resolve(name);
        }
        uses
    }

    /// The definitions that an expression names, sorted.
    fn names_in(&self, text: &str, file: usize) -> Vec<&'c str> {
        let mut names: Vec<&str> = names(text)
            .filter(|name| !self.is_input(name, file))
            .filter_map(|name| Some(*self.table.get_key_value(name)?.0))
            .collect();
        names.sort_unstable();
        names.dedup();
        names
    }

    /// Works out a definition after all that it uses. The stack is our own, as a file can hold a
    /// chain of many thousands.
    fn resolve(&mut self, name: &'c str) {
        if self.resolved.contains_key(name) {
            return;
        }
        let mut stack = vec![self.waiting(name)];
        let mut started = HashSet::from([name]);
        while let Some(mut top) = stack.pop() {
            let Some(&used) = top.uses.get(top.visited) else {
                let resolution = match self.lower(top.name, &top.uses) {
                    Some(lowered) => Resolution::Valid {
                        lowered,
                        uses: top.uses,
                    },
                    None => Resolution::Invalid,
                };
                self.resolved.insert(top.name, resolution);
                continue;
            };
            top.visited += 1;
            stack.push(top);
            if self.resolved.contains_key(used) {
                continue;
            }
            if started.insert(used) {
                stack.push(self.waiting(used));
            } else {
                self.refuse_cycle(used, &stack);
            }
        }
    }

    fn waiting(&self, name: &'c str) -> Waiting<'c> {
        let uses = match &*self.table[name].value.is {
            Scalar::Text(text) => self.names_in(text, self.table[name].place.file),
            Scalar::Number | Scalar::Flag(_) => Vec::new(),
        };
        Waiting {
            name,
            uses,
            visited: 0,
        }
    }

    fn refuse_cycle(&mut self, name: &'c str, stack: &[Waiting<'c>]) {
        let cycle = stack
            .iter()
            .map(|waiting| waiting.name)
            .skip_while(|other| *other != name);
        let message = format!(
            "`{name}` is defined by itself: {}",
            graph::cycle_text(cycle, name)
        );
        self.refuse(
            self.table[name].place.clone(),
            message,
            "break the cycle with a number or an input",
        );
        self.resolved.insert(name, Resolution::Invalid);
    }

    fn lower(&mut self, name: &str, uses: &[&str]) -> Option<Lowered> {
        let written = &self.table[name].value.is;
        let place = written.place(self.table[name].place.file);
        let mut lowered = match &**written {
            Scalar::Number => Lowered::single(Value::Number(self.number(&place)?.into())),
            Scalar::Flag(flag) => Lowered::single(Value::Truth(Cond::Const(*flag))),
            Scalar::Text(text) => self.compile(text, &place, uses, expression::compile)?,
        };
        // A linear formula is flat once lowered, but anything else is walked through each of its names.
        match lowered.value {
            Value::Number(_) | Value::Rounded(..) | Value::Levels(_) | Value::Text(_) => {
                lowered.levels = 0
            }
            Value::Formula(_) => lowered.levels += 1,
            Value::Truth(cond) => {
                lowered.value = Value::Truth(Cond::Named(Arc::new(cond)));
                lowered.levels += 1;
            }
        }
        Some(lowered)
    }

    /// `None` once a mistake in the expression, or in a definition that it uses, has been reported.
    fn compile<T>(
        &mut self,
        text: &str,
        place: &Place,
        uses: &[&str],
        compile: impl FnOnce(&str, &dyn Names) -> Result<T, ExpressionError>,
    ) -> Option<T> {
        if uses.iter().any(|name| self.definition(name).is_none()) {
            return None;
        }
        let scope = Scope {
            definitions: self,
            file: place.file,
        };
        match compile(text, &scope) {
            Ok(compiled) => Some(compiled),
            Err(error) => {
                self.report(error, text, place);
                None
            }
        }
    }

    fn report(&mut self, error: ExpressionError, text: &str, place: &Place) {
        let mut place = place.clone();
        // With escapes in the string, its bytes are not those of the file, and all of it is marked.
        if let Some(offset) = self.document.text_at(&place).find(text)
            && !error.span.is_empty()
        {
            let start = place.span.start + offset;
            place.span = start + error.span.start..start + error.span.end;
        }
        self.refuse(place, error.message, error.help);
    }

    fn nearest_name(&self, name: &str) -> String {
        let scheme = &self.frame.own;
        let inputs: Vec<String> = scheme.inputs().map(|input| scheme.name(input)).collect();
        let inputs = inputs.iter().map(String::as_str);
        match nearest(name, inputs.clone().chain(self.table.keys().copied())) {
            Some(best) => format!("did you mean `{best}`?"),
            None => format!(
                "add it to `[define]`, or use an input; {}",
                suggest(name, "inputs", inputs)
            ),
        }
    }

    fn definition(&self, name: &str) -> Option<&Lowered> {
        match self.resolved.get(name)? {
            Resolution::Valid { lowered, .. } => Some(lowered),
            Resolution::Invalid => None,
        }
    }

    fn help_for(&self, name: &str) -> String {
        match name {
            "pl" => "write `(ll - pi)` for the plastic limit".into(),
            "clay" => "write `passing(0.002)` for the clay fraction".into(),
            "silt" => "write `(fines - passing(0.002))` for the silt fraction".into(),
            "d10" | "d30" | "d60" => "write the condition with `cu`, `cc` or `passing(mm)`".into(),
            _ if name.starts_with("passing") => {
                "give the size in mm and in brackets, as in `passing(0.002)`".into()
            }
            _ if self
                .frame
                .own
                .declarations()
                .iter()
                .any(|it| it.position(name).is_some()) =>
            {
                format!(
                    "put a level in double quotes and the whole condition in single quotes: \
                     '... == \"{name}\"'"
                )
            }
            _ if self.mistakes.len() > MAX_HELPED => String::new(),
            _ => self.nearest_name(name),
        }
    }
}

/// The names as one file sees them.
struct Scope<'a, 'c> {
    definitions: &'a Definitions<'c>,
    file: usize,
}

impl Names for Scope<'_, '_> {
    fn scheme(&self) -> &Scheme {
        &self.definitions.frame.target
    }

    fn format(&self) -> u32 {
        self.definitions.document.expression_format(self.file)
    }

    fn input(&self, name: &str) -> Option<Value> {
        let value = self.definitions.frame.value_of(name);
        value.filter(|_| self.definitions.is_input(name, self.file))
    }

    fn passing(&self, size: Size) -> Linear {
        self.scheme().passing(size)
    }

    fn top(&self) -> Size {
        self.definitions.frame.own.sizes.top
    }

    fn refuses_sizes_over_top(&self) -> bool {
        (0..=self.file).all(|file| self.definitions.reads_print(file))
    }

    fn is_defined(&self, name: &str) -> bool {
        self.definitions.table.contains_key(name)
    }

    fn is_inherited(&self, name: &str) -> bool {
        let nearest = self.definitions.table.get(name);
        let mut entries = std::iter::successors(nearest, |entry| entry.replaces.as_deref());
        entries.any(|entry| entry.place.file > self.file)
    }

    fn definition(&self, name: &str) -> Option<&Lowered> {
        self.definitions.definition(name)
    }

    fn help_for(&self, name: &str) -> String {
        match plain_name(name) {
            Some(plain) => write_plainly(plain),
            None if name == "pl" && self.definitions.reads_print(self.file) => "write `PL`".into(),
            None => self.definitions.help_for(name),
        }
    }
}

fn owned(names: Vec<&str>) -> Vec<String> {
    names.into_iter().map(str::to_owned).collect()
}
