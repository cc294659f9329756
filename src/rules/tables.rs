//! Compiles the tables that stand beside the tree: fines types, warnings, tolerances, labels and examples.

use super::compile::{Compiler, SEARCHED};
use super::document::{Entry, Merged};
use super::file::{self, Section};
use super::format::use_format;
use super::value::{Placed, Scalar};
use super::{Example, Rating, Warning, When, suggest};
use crate::exact::Num;
use crate::sample::{Field, FinesType, Input, SampleBuilder, Scheme, Size};

/// The first format in which `false` removes an inherited entry.
const REMOVAL_FORMAT: u32 = 3;

impl<'c> Compiler<'c> {
    pub fn fines_types(&mut self) -> Vec<(FinesType, When)> {
        let names = FinesType::ALL.map(|kind| kind.to_string());
        let entries = self
            .document
            .merged(Section::FinesType, |file| &file.fines_type)
            .into_iter();
        let kinds = entries.filter_map(|(name, Entry { place, value, .. })| {
            let Some(index) = names.iter().position(|known| known == name) else {
                let help = suggest(name, "fines types", names.iter().map(String::as_str));
                self.scope
                    .refuse(place, format!("unknown fines type `{name}`"), help);
                return None;
            };
            Some((FinesType::ALL[index], self.scope.when(value, place.file)))
        });
        kinds.collect()
    }

    pub fn warnings(&mut self) -> Vec<Warning> {
        let entries = self
            .document
            .merged(Section::Warnings, |file| &file.warnings);
        let mut warnings = Vec::new();
        for (name, entry) in self.without_removed(entries, "warning", |it| it.0.is_none()) {
            let Some(value) = &entry.value.0 else {
                continue;
            };
            warnings.push(Warning {
                name: name.to_owned(),
                when: self.required(value.when.as_ref(), &entry.place),
                cite: value.cite.clone(),
                sentence: value
                    .cite
                    .as_ref()
                    .map_or(value.say.clone(), |cite| format!("{} ({cite})", value.say)),
            });
        }
        warnings
    }

    /// The entries that are not `false`. One that is must remove an inherited entry, called a `noun`.
    fn without_removed<T>(
        &mut self,
        mut entries: Merged<'c, T>,
        noun: &str,
        is_false: fn(&T) -> bool,
    ) -> Merged<'c, T> {
        for (
            name,
            Entry {
                place,
                value,
                replaces,
            },
        ) in &entries
        {
            if !is_false(value) {
                continue;
            }
            let format = self.document.files[place.file].format;
            if format < REMOVAL_FORMAT {
                let message = format!(
                    "`false` removes a {noun} in format {REMOVAL_FORMAT}, but this file has format {format}"
                );
                self.scope
                    .refuse(place.clone(), message, use_format(REMOVAL_FORMAT));
            } else if replaces.as_ref().is_none_or(|it| is_false(it.value)) {
                let inherited = entries
                    .iter()
                    .take(SEARCHED)
                    .filter(|(_, it)| it.place.file > place.file && !is_false(it.value));
                let names: Vec<&str> = inherited.map(|(name, _)| *name).collect();
                let help = if names.is_empty() {
                    "remove this line".to_owned()
                } else {
                    suggest(name, &format!("inherited {noun}s"), names)
                };
                let message = format!("there is no inherited {noun} `{name}` to remove");
                self.scope.refuse(place.clone(), message, help);
            }
        }
        entries.retain(|_, entry| !is_false(entry.value));
        entries
    }

    pub fn borderline(&mut self) -> Vec<(Input, Num)> {
        let scheme = self.scope.frame.own.clone();
        let movable = scheme.inputs().filter(|input| input.is_numeric());
        let names: Vec<String> = movable.map(|input| scheme.name(input)).collect();
        let mut tolerances = Vec::new();
        let entries = self
            .document
            .merged(Section::Borderline, |file| &file.borderline);
        let is_false = |value: &Placed<Scalar>| matches!(**value, Scalar::Flag(false));
        for (name, Entry { place, value, .. }) in
            self.without_removed(entries, "tolerance", is_false)
        {
            let input = self
                .scope
                .frame
                .input_named(name)
                .filter(|input| input.is_numeric());
            let Some(input) = input.or_else(|| passing_named(name, &scheme)) else {
                let help = if passing_size(name).is_some() {
                    "this size separates two fractions, so give those the tolerance".to_owned()
                } else {
                    let known = names.iter().map(String::as_str).chain(["passing(<mm>)"]);
                    suggest(name, "inputs that can move", known)
                };
                self.scope
                    .refuse(place, format!("`{name}` cannot have a tolerance"), help);
                continue;
            };
            if let Some(tolerance) = self.tolerance(value, place.file) {
                tolerances.push((input, tolerance));
            }
        }
        tolerances
    }

    fn tolerance(&mut self, value: &Placed<Scalar>, file: usize) -> Option<Num> {
        let place = value.place(file);
        if matches!(**value, Scalar::Number) {
            let tolerance = self.scope.number(&place)?;
            if tolerance.sign().is_ge() {
                return Some(tolerance);
            }
        }
        self.scope.refuse(
            place,
            "a tolerance is a number, 0 or more",
            "write it without quotes or a sign",
        );
        None
    }

    /// The label of each definition, from the nearest file that gives one in either way.
    pub fn labels(&mut self) -> Merged<'c, String> {
        let labels = self.document.entries(Section::Labels, |file, _| {
            let listed = file.labels.iter();
            let listed = listed.map(|(name, label)| (name.as_str(), name.0.span(), label));
            let in_definitions = file.define.iter().filter_map(|(name, definition)| {
                let label = definition.label.as_ref()?;
                Some((name.as_str(), label.0.span(), &**label))
            });
            in_definitions.chain(listed)
        });
        for (
            name,
            Entry {
                place, replaces, ..
            },
        ) in &labels
        {
            if replaces
                .as_ref()
                .is_some_and(|it| it.place.file == place.file)
            {
                self.scope.refuse(
                    place.clone(),
                    format!("`{name}` already has a `label` in its definition"),
                    "remove one of the two",
                );
            }
            if !self.scope.table.contains_key(name) {
                let help = suggest(
                    name,
                    "definitions",
                    self.scope.table.keys().copied().take(SEARCHED),
                );
                self.scope.refuse(
                    place.clone(),
                    format!("there is no definition `{name}` to label"),
                    help,
                );
            }
        }
        labels
    }

    pub fn examples(&mut self, ratings: &[Rating]) -> Vec<Example> {
        self.document.files[0]
            .examples
            .iter()
            .filter_map(|example| self.example(example, ratings))
            .collect()
    }

    fn expected_ratings(
        &mut self,
        example: &file::Example,
        ratings: &[Rating],
    ) -> Vec<(String, String)> {
        let known = ratings.iter().map(|rating| rating.name.as_str());
        let mut expected = Vec::new();
        for (name, value) in example.ratings.iter().flatten() {
            if !known.clone().any(|known| known == name.as_str()) {
                let help = if ratings.is_empty() {
                    format!("add `[ratings.{}]`, or remove this", **name)
                } else {
                    suggest(name, "ratings", known.clone().take(SEARCHED))
                };
                let message = format!("unknown rating `{}`", **name);
                self.scope.refuse(name.place(0), message, help);
            }
            expected.push((name.to_string(), value.clone()));
        }
        expected
    }

    fn example(&mut self, example: &Placed<file::Example>, ratings: &[Rating]) -> Option<Example> {
        let ratings = self.expected_ratings(example, ratings);
        let scheme = self.scope.frame.own.clone();
        let mut tests = SampleBuilder::for_scheme(&scheme);
        let mut places = Vec::new();
        for (column, value) in example
            .sample
            .iter()
            .filter(|(column, _)| column.as_str() != "id")
        {
            let Some(field) = scheme.field_named(column) else {
                let declared = scheme.declarations().iter().map(|it| it.name.as_str());
                let columns = declared.chain(Field::names().map(|name| name as &str));
                let help = suggest(column, "columns", columns.chain(["passing_<mm>"]));
                self.scope.refuse(
                    column.place(0),
                    format!("unknown column `{}`", **column),
                    help,
                );
                return None;
            };
            places.push((field, value.place(0)));
            tests = match &**value {
                Scalar::Number => tests.set(column, self.scope.number(&value.place(0))?.exact()),
                Scalar::Flag(flag) => tests.set(column, flag),
                Scalar::Text(text) => tests.set(column, text),
            };
        }
        match tests.build() {
            Ok(sample) => Some(Example {
                sample,
                symbol: example.symbol.clone(),
                name: example.name.clone(),
                designation: example.designation.clone(),
                ratings,
                cite: example.cite.clone(),
                place: example.place(0),
            }),
            Err(error) => {
                let at_fault = places
                    .into_iter()
                    .find(|(field, _)| error.fields.contains(field));
                let place = at_fault.map_or(example.place(0), |(_, place)| place);
                self.scope
                    .refuse(place, error.message, "correct the example's sample");
                None
            }
        }
    }
}

/// The input that is written as `passing(mm)`, unless that size separates two fractions.
fn passing_named(name: &str, scheme: &Scheme) -> Option<Input> {
    let size = passing_size(name)?;
    let input = Input::Passing(size);
    scheme.passing(size).form.mentions(input).then_some(input)
}

fn passing_size(name: &str) -> Option<Size> {
    let mm = name.strip_prefix("passing(")?.strip_suffix(')')?;
    Size::from_mm(&Num::parse(mm.trim())?)
}
