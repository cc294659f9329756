//! Refuses a setting that cannot apply to a file, or that the file contradicts. None is ignored.

use crate::message::Setting;
use crate::read::error::ReadError;
use crate::read::headers::{
    Context, Cue, Label, SieveName, bare_opening, names_unit, says_mass, size_column_unit,
};
use crate::read::mapping::Target;
use crate::read::note::Note;
use crate::read::options::{SieveUnit, SieveValues};
use crate::read::text::shorten;

/// A header, or a cell in a column of sizes, with its meaning.
pub type LabelledText<'t> = (&'t str, Label);

impl Context {
    /// Fails for settings that suit no table and no JSON, whatever is in it.
    pub fn check_table_settings(&self) -> Result<(), ReadError> {
        if self.options.pair_limits {
            return Err(ReadError::refusing(
                Setting::PairLimits,
                "is for AGS and DIGGS files, and this is not one",
            ));
        }
        for (index, mapping) in self.options.map.iter().enumerate() {
            for earlier in &self.options.map[..index] {
                let header = mapping.header.as_deref();
                let is_same_header = header.is_some_and(|header| earlier.names(header));
                let is_same_input = earlier.has_input_of(mapping);
                let fault = if is_same_header && !is_same_input {
                    format!("`{}` as two inputs", header.unwrap_or_default())
                } else if earlier.rivals(mapping)
                    && !is_same_header
                    && earlier.header != mapping.header
                {
                    let [first, second] = [earlier.header.as_deref(), header].map(|header| {
                        header.map_or("no column".to_owned(), |name| format!("`{name}`"))
                    });
                    format!("one input from both {first} and {second}")
                } else {
                    continue;
                };
                return Err(ReadError::refusing(
                    Setting::Map,
                    format!("would read {fault}; keep one"),
                ));
            }
        }
        Ok(())
    }

    /// Fails if a mapped column is not among the headers that are `read`.
    pub fn check_mappings_are_read(&self, read: &[&str]) -> Result<(), ReadError> {
        for mapping in &self.options.map {
            let Some(header) = &mapping.header else {
                continue;
            };
            let need_not_be_read = mapping.is_optional
                || mapping.position().is_some()
                || mapping.target == Target::Nothing;
            if need_not_be_read || read.iter().any(|header| mapping.names(header)) {
                continue;
            }
            let reason = match mapping.target {
                Target::Pan | Target::Total => "a pan or a total goes with amounts retained",
                Target::Size | Target::Passing | Target::Retained => {
                    "a table with one row per sieve needs `size`, \
                     and one of `passing` and `retained`"
                }
                Target::Result => "`result` is for a table with one row per test",
                _ => "other columns are read in its place",
            };
            return Err(ReadError::does_not_fit(
                Setting::Map,
                format!("`{header}` would not be read, as {reason}"),
            ));
        }
        Ok(())
    }

    /// A note for each optional mapping whose column is not among the headers that are `read`.
    pub fn unused_mapping_notes(&self, read: &[&str]) -> Vec<Note> {
        let mut notes = Vec::new();
        for mapping in self
            .options
            .map
            .iter()
            .filter(|it| it.is_optional && it.position().is_none())
        {
            if let (Some(input), Some(header)) = (mapping.input(), mapping.header())
                && !read.iter().any(|header| mapping.names(header))
            {
                let header = shorten(header);
                notes.push(
                    format!(
                        "the columns file gives {input} as `{header}`, \
                 but no such column is read here"
                    )
                    .into(),
                );
            }
        }
        notes
    }

    /// Checks the stated unit and values of the sieves against these headers.
    pub fn check_sieve_settings(&self, headers: &[String]) -> Result<(), ReadError> {
        let names = self.named(headers);
        self.check_sieve_unit(&names)?;
        self.check_sieve_values(&names)
    }

    /// Checks the stated unit against the sieves, and against the header of a column of sizes.
    pub fn check_sieve_unit(&self, names: &[LabelledText]) -> Result<(), ReadError> {
        let Some(unit) = self.options.sieve_unit else {
            return Ok(());
        };
        let refuse = |name: &str, fault: &str| {
            Err(ReadError::does_not_fit(
                Setting::SieveUnit,
                format!("`{}` {fault}", shorten(name)),
            ))
        };
        let mut has_bare_number = false;
        let mut has_same_unit = false;
        let mut in_other_unit = None;
        for (name, label) in names {
            match label {
                Label::Size => {
                    // `Sieve No.` is often written over sizes too, so it contradicts nothing.
                    let own = size_column_unit(name).filter(|own| *own != SieveUnit::Number);
                    if own.is_some() && !names_unit(name, unit) {
                        return refuse(name, "gives another unit");
                    }
                }
                Label::Sieve(SieveName::Bare(number, cue), _) => {
                    if bare_opening(number, unit).is_some() {
                        has_bare_number = true;
                    } else if *cue != Cue::Weak || !number.is_whole() {
                        return refuse(name, "is not a sieve in that unit");
                    }
                }
                Label::Sieve(..) if names_unit(name, unit) => has_same_unit = true,
                Label::Sieve(..) => in_other_unit = in_other_unit.or(Some(name)),
                _ => {}
            }
        }
        match in_other_unit {
            _ if has_bare_number => Ok(()),
            Some(name) => refuse(name, "has a unit of its own, and no sieve is a bare number"),
            None if has_same_unit => Ok(()),
            None => Err(ReadError::does_not_fit(
                Setting::SieveUnit,
                "it has no sieves",
            )),
        }
    }

    /// Checks that some sieve, or some column of amounts, can hold the stated values.
    pub fn check_sieve_values(&self, headers: &[LabelledText]) -> Result<(), ReadError> {
        let Some(wanted) = self.options.sieve_values else {
            return Ok(());
        };
        let mut contradiction = None;
        for (header, label) in headers {
            let own = match label {
                Label::Sieve(_, None) => return Ok(()),
                Label::Sieve(_, Some(own)) | Label::Amount(own) => *own,
                _ => continue,
            };
            if can_hold(header, own, wanted) {
                return Ok(());
            }
            contradiction.get_or_insert(format!(
                "`{}` says that it holds something else",
                shorten(header)
            ));
        }
        Err(ReadError::does_not_fit(
            Setting::SieveValues,
            contradiction.unwrap_or("it has no sieves".to_owned()),
        ))
    }
}

/// Whether a header that reads as `own` leaves room for `wanted`, as a plain `Retained` does.
pub fn can_hold(header: &str, own: SieveValues, wanted: SieveValues) -> bool {
    match own {
        SieveValues::Passing | SieveValues::CumulativeMass => wanted == own,
        SieveValues::Cumulative => wanted.is_cumulative(),
        SieveValues::Retained => wanted.is_percent_retained(),
        SieveValues::Mass if says_mass(header) => wanted.is_mass(),
        SieveValues::Mass => wanted != SieveValues::Passing,
    }
}
