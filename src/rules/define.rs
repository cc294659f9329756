//! Compiles expressions, working out the definitions that they name.

use std::collections::HashSet;
use std::sync::Arc;

use indexmap::IndexMap;

use super::document::{Document, Entry, Merged};
use super::expression::{self, ExpressionError, Lowered, NAME_HELP, Names, Value, is_name, names};
use super::file::{self, Section};
use super::frame::Frame;
use super::tree::Replacement;
use super::value::{OrValue, Placed, Scalar};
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
        let cond = self.compile(text, &place, &uses, expression::compile_condition);
        When {
            text: one_line(text),
            cond: cond.unwrap_or(Cond::Const(false)),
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
                (one_line(text), uses, formula)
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
            let replaces = entry.replaces.as_ref().map(|parents| Replacement {
                by: self.document.files[entry.place.file].id.clone(),
                parent: self.document.files[parents.place.file].id.clone(),
                parent_text: self.text_of(parents),
            });
            let definition = Definition {
                text: self.text_of(entry),
                value: lowered.value,
                label: labels.get(name).map(|label| label.value.clone()),
                cite: entry.value.cite.clone(),
                why: entry.value.why.clone(),
                place: entry.place.clone(),
                value_place: entry.value.is.place(entry.place.file),
                uses: owned(uses),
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
            Scalar::Text(text) => one_line(text),
            Scalar::Number | Scalar::Flag(_) => self
                .document
                .text_at(&value.place(entry.place.file))
                .to_owned(),
        }
    }

    /// Whether a name means an input in the file with this index. Format 1 knows nothing of declared
    /// inputs, so there its own definitions win over them.
    fn is_input(&self, name: &str, file: usize) -> bool {
        let is_format_1 = |file: usize| self.document.files[file].format == 1;
        let is_hidden = || {
            is_format_1(file)
                && self
                    .table
                    .get(name)
                    .is_some_and(|it| is_format_1(it.place.file))
        };
        match self.frame.input_named(name) {
            Some(Input::Declared(_)) => !is_hidden(),
            other => other.is_some(),
        }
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
        self.definitions.document.files[self.file].format
    }

    fn input(&self, name: &str) -> Option<Value> {
        let value = self.definitions.frame.value_of(name);
        value.filter(|_| self.definitions.is_input(name, self.file))
    }

    fn passing(&self, size: Size) -> Linear {
        self.scheme().passing(size)
    }

    fn definition(&self, name: &str) -> Option<&Lowered> {
        self.definitions.definition(name)
    }

    fn help_for(&self, name: &str) -> String {
        self.definitions.help_for(name)
    }
}

fn owned(names: Vec<&str>) -> Vec<String> {
    names.into_iter().map(str::to_owned).collect()
}

/// An expression as it is quoted, however it was laid out in the file.
fn one_line(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}
