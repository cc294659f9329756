//! Applies the user's mappings to the meanings of the headers.

use std::mem::discriminant;

use super::context::Context;
use super::declared::declared_field;
use super::header::header_label;
use super::label::{Label, SieveName};
use super::sieve_header::stated_values;
use super::words::tokens;
use crate::read::error::ReadError;
use crate::read::mapping::{Mapping, Target};
use crate::read::options::SieveValues;
use crate::sample::Field;

impl Context {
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
                (mapped, guessed) => discriminant(mapped) == discriminant(guessed),
            })
    }

    /// Fails if a mapping names a header that is not there.
    pub fn check_mappings(&self, headers: &[String]) -> Result<(), ReadError> {
        for mapping in &self.options.map {
            if let Some(wanted) = &mapping.header
                && !mapping.is_optional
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

fn mapped_label(mapping: &Mapping) -> Option<Label> {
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
