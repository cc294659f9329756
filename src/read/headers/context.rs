//! What a header means under the user's mappings and the rule set's own tests.

use std::mem::discriminant;

use super::declared::declared_field;
use super::header::header_label;
use super::label::{Label, SieveName};
use super::prefix::Prefixes;
use super::sieve_header::stated_values;
use super::words::tokens;
use crate::read::error::ReadError;
use crate::read::mapping::{Mapping, Target};
use crate::read::options::{ReadOptions, SieveValues};
use crate::sample::{Field, Scheme, Sizes};

/// The user's options, and the scheme of the rule set that the samples are read for.
#[derive(Clone)]
pub struct Context {
    pub options: ReadOptions,
    pub scheme: Scheme,
    /// Whether the file stores numbers as numbers, which reach us with a point whatever its language.
    pub stores_numbers: bool,
    /// Those of the table that is being read, once its first rows have been seen.
    pub prefixes: Prefixes,
}

impl Context {
    /// The sizes that separate the fractions.
    pub fn sizes(&self) -> &Sizes {
        &self.scheme.sizes
    }

    /// The context for the first of these lists that names some tests.
    pub fn for_headers<'h>(&self, candidates: impl IntoIterator<Item = Vec<&'h str>>) -> Context {
        let mut context = self.clone();
        for headers in candidates {
            for mapping in &mut context.options.map {
                mapping.tell_apart(&headers);
            }
            if let Some(prefixes) = Prefixes::among(&headers, self.sizes()) {
                context.prefixes = prefixes;
                break;
            }
        }
        context
    }

    /// The part of a header that says what its column holds.
    pub fn without_prefix<'h>(&self, header: &'h str) -> &'h str {
        self.prefixes.strip(header, self.sizes())
    }

    /// Whether a cell is a level of any declared test.
    pub fn is_level(&self, cell: &str) -> bool {
        let mut tests = self.scheme.declarations().iter();
        tests.any(|test| test.position(cell).is_some())
    }

    /// The texts that have a meaning, each with that meaning.
    pub fn named<'t>(&self, texts: impl IntoIterator<Item = &'t String>) -> Vec<(&'t str, Label)> {
        let with_label = |text: &'t String| Some((text.as_str(), self.label(text)?));
        texts.into_iter().filter_map(with_label).collect()
    }

    /// What a header means: what the user mapped it to, or else what its words say.
    pub fn label(&self, header: &str) -> Option<Label> {
        match self.mapping_of(header) {
            Some(mapping) => mapped_label(mapping),
            None => self.unmapped_label(header),
        }
    }

    /// What a header's words say. A declared header wins over the vocabulary.
    pub fn unmapped_label(&self, header: &str) -> Option<Label> {
        match declared_field(header, &self.scheme) {
            Some(field) => Some(Label::Test(field)),
            None => header_label(self.without_prefix(header), self.sizes()),
        }
    }

    /// The same, but `None` if the user gave that meaning to another column or switched it off.
    pub fn label_unless_overridden(&self, header: &str) -> Option<Label> {
        self.label(header)
            .filter(|label| self.is_mapped(header) || !self.overrides(label))
    }

    pub fn is_mapped(&self, header: &str) -> bool {
        self.mapping_of(header).is_some()
    }

    /// Whether the user gave this label to a column of their choice, or switched it off.
    pub fn overrides(&self, guess: &Label) -> bool {
        self.options
            .map
            .iter()
            .filter_map(mapped_label)
            .any(|mapped| match (&mapped, guess) {
                (Label::Test(mapped), Label::Test(guessed)) => mapped == guessed,
                (Label::Sieve(mapped, _), Label::Sieve(guessed, _)) => mapped == guessed,
                (Label::Total, Label::OtherTotal) => true,
                (mapped, guessed) => discriminant(mapped) == discriminant(guessed),
            })
    }

    /// Fails if a mapping names a header that is not there.
    pub fn check_mappings(&self, headers: &[String]) -> Result<(), ReadError> {
        for mapping in &self.options.map {
            if let Some(wanted) = &mapping.header
                && !mapping.is_optional
                && mapping.position().is_none()
                && !headers.iter().any(|header| mapping.names(header))
            {
                return Err(ReadError::no_such_column(wanted, headers));
            }
        }
        Ok(())
    }

    fn mapping_of(&self, header: &str) -> Option<&Mapping> {
        self.options
            .map
            .iter()
            .find(|mapping| mapping.names(header))
    }
}

/// What a mapping says that its column holds.
pub fn mapped_label(mapping: &Mapping) -> Option<Label> {
    Some(match mapping.target {
        Target::Nothing => return None,
        Target::Test(Field::Passing(size)) => Label::Sieve(SieveName::Sized(size), None),
        Target::Test(field) => Label::Test(field),
        Target::Id => Label::Id(0),
        Target::Hole => Label::Hole,
        Target::Depth => Label::Depth,
        Target::Project => Label::Project,
        Target::Pan => Label::Pan,
        Target::Total => Label::Total,
        Target::Size => Label::Size,
        Target::NonPlastic => Label::NonPlastic,
        Target::Result => Label::Result,
        Target::Passing => Label::Amount(SieveValues::Passing),
        // The header still says whether what is retained is a mass or a percentage.
        Target::Retained => {
            let header = mapping.header.as_deref().unwrap_or_default();
            match stated_values(&tokens(header)) {
                None | Some(SieveValues::Passing) => Label::Amount(SieveValues::Mass),
                Some(values) => Label::Amount(values),
            }
        }
    })
}
