//! The options for reading, by the names and values that a form or a file of settings gives them.

use crate::message::Setting;
use crate::read::error::ReadError;
use crate::read::mapping::{CellMapping, Mapping, MappingError};
use crate::read::options::{
    Decimal, EncodingError, Layout, ReadOptions, Scale, SieveUnit, SieveValues, ZeroLimits,
};
use crate::read::position::{CellRange, RangeError};
use crate::rules::{RuleSet, suggest};
use crate::sample::Scheme;

/// A value of a setting: its name, what it means, and how it is set.
pub(crate) struct Choice {
    pub value: &'static str,
    pub meaning: &'static str,
    apply: fn(&mut ReadOptions),
    is_chosen: fn(&ReadOptions) -> bool,
}

macro_rules! choices {
    ($field:ident: $($value:literal, $meaning:literal => $option:expr;)*) => {
        &[$(Choice {
            value: $value,
            meaning: $meaning,
            apply: |options| options.$field = $option.into(),
            is_chosen: |options| holds(&options.$field, $option.into()),
        }),*]
    };
}

/// Equality, with both sides of one type, which a bare `==` would leave open.
fn holds<T: PartialEq>(field: &T, value: T) -> bool {
    *field == value
}

/// A setting that was given, with its value unless it is a switch.
pub(crate) type GivenSetting = (Setting, Option<String>);

/// Why a name and a value are not a setting for reading.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum SettingError {
    /// There is no setting of that name.
    #[error("unknown setting `{name}`; {suggestion}")]
    UnknownName {
        /// The name that was given.
        name: String,
        /// The nearest name, or a list of them all.
        suggestion: String,
    },
    /// The setting has no such value.
    #[error("`{name}` cannot be `{value}`; {suggestion}")]
    UnknownValue {
        /// The setting's name.
        name: String,
        /// The value that was given.
        value: String,
        /// The nearest value, or a list of them all.
        suggestion: String,
    },
    /// The value of `map` is not a mapping.
    #[error(transparent)]
    Map(#[from] MappingError),
    /// The value of `encoding` is not an encoding.
    #[error(transparent)]
    Encoding(#[from] EncodingError),
    /// The value of `range` is not a range.
    #[error(transparent)]
    Range(#[from] RangeError),
}

impl ReadOptions {
    /// Every setting that says how a file is read.
    pub(crate) const SETTINGS: [Setting; 17] = {
        use Setting::*;
        [
            Map,
            Sheet,
            Decimal,
            Encoding,
            Scale,
            SieveUnit,
            SieveValues,
            PairLimits,
            Estimate,
            Layout,
            Range,
            HeaderRows,
            Cell,
            AllSheets,
            Stack,
            Join,
            ZeroLimits,
        ]
    };

    /// The values that a setting can have; none if it takes any text.
    pub(crate) fn choices(setting: Setting) -> &'static [Choice] {
        match setting {
            Setting::Decimal => choices!(decimal:
                "point", "A point, as in 12.5" => Decimal::Point;
                "comma", "A comma, as in 12,5" => Decimal::Comma;
            ),
            Setting::Scale => choices!(scale:
                "percent", "From 0 to 100" => Scale::Percent;
                "fraction", "From 0 to 1" => Scale::Fraction;
            ),
            Setting::SieveUnit => choices!(sieve_unit:
                "mm", "Millimetres" => SieveUnit::Mm;
                "um", "Micrometres" => SieveUnit::Um;
                "number", "Sieve numbers, as in No. 200" => SieveUnit::Number;
                "inch", "Inches" => SieveUnit::Inch;
            ),
            Setting::SieveValues => choices!(sieve_values:
                "passing", "Percent passing" => SieveValues::Passing;
                "cumulative", "Percent retained on the sieve and all coarser ones"
                    => SieveValues::Cumulative;
                "retained", "Percent retained on that sieve alone" => SieveValues::Retained;
                "mass", "Mass retained on that sieve alone" => SieveValues::Mass;
                "cumulative-mass", "Mass retained on the sieve and all coarser ones"
                    => SieveValues::CumulativeMass;
            ),
            Setting::PairLimits => choices!(pair_limits:
                "true", "Take missing limits from a sample at the same hole and depth" => true;
                "false", "Use only a sample's own limits" => false;
            ),
            Setting::Estimate => choices!(estimate:
                "true", "Estimate across wide gaps in a curve, with a warning" => true;
                "false", "Use only what the sieves show" => false;
            ),
            Setting::Layout => choices!(layout:
                "row-per-sample", "Each row is a sample" => Layout::RowPerSample;
                "column-per-sample", "Each column is a sample" => Layout::ColumnPerSample;
                "row-per-sieve", "Each row has a size and an amount" => Layout::RowPerSieve;
                "row-per-test", "Each row has a test's name and its result" => Layout::RowPerTest;
                "pairs", "Sizes and amounts are in several pairs of columns" => Layout::Pairs;
            ),
            Setting::AllSheets => choices!(all_sheets:
                "true", "Read every visible sheet" => true;
                "false", "Read the one sheet with tests, or those that are named" => false;
            ),
            Setting::Stack => choices!(stack:
                "true", "Put the samples of the tables one after another" => true;
                "false", "Join the tables" => false;
            ),
            Setting::Join => choices!(join:
                "true", "Join the tables, even across projects" => true;
                "false", "Keep the samples of different projects apart" => false;
            ),
            Setting::ZeroLimits => choices!(zero_limits:
                "non-plastic", "The soil is non-plastic" => ZeroLimits::NonPlastic;
                "missing", "It was not tested" => ZeroLimits::Missing;
            ),
            _ => &[],
        }
    }

    /// What a setting has been set to, as [`ReadOptions::set_under`] takes it.
    pub(crate) fn values(&self, setting: Setting) -> Vec<String> {
        let written = |mapping: &Mapping| {
            let [input, header] =
                [mapping.input(), mapping.header()].map(Option::unwrap_or_default);
            format!("{input}={header}")
        };
        match setting {
            Setting::Map => self.map.iter().map(written).collect(),
            Setting::Sheet => self.named_sheets(),
            Setting::Cell => self.cells.iter().map(CellMapping::to_string).collect(),
            Setting::Range => self.range.iter().map(CellRange::to_string).collect(),
            Setting::HeaderRows => self.header_rows.iter().map(usize::to_string).collect(),
            Setting::Encoding => self
                .encoding
                .iter()
                .map(|it| it.name().to_lowercase())
                .collect(),
            _ => {
                let unset = ReadOptions::default();
                let is_set = |it: &&Choice| (it.is_chosen)(self) && !(it.is_chosen)(&unset);
                let chosen = ReadOptions::choices(setting).iter().filter(is_set);
                chosen.map(|choice| choice.value.to_owned()).collect()
            }
        }
    }

    /// Each setting that is given, once for each of its values.
    pub(crate) fn given(&self) -> Vec<GivenSetting> {
        let mut given = Vec::new();
        for setting in ReadOptions::SETTINGS {
            let choices = ReadOptions::choices(setting);
            let is_switch = choices.iter().any(|choice| choice.value == "true");
            let values = self.values(setting).into_iter();
            given.extend(values.map(|value| (setting, (!is_switch).then_some(value))));
        }
        given
    }

    /// Fails if any of these settings is given. The sentence starts with its name, and `reason` follows.
    pub(super) fn refuse(&self, settings: &[Setting], reason: &str) -> Result<(), ReadError> {
        match settings.iter().find(|it| !self.values(**it).is_empty()) {
            Some(setting) => Err(ReadError::refusing(*setting, reason)),
            None => Ok(()),
        }
    }

    /// Takes from `saved` each setting that is not set here, and each mapping that is about another
    /// input and another column than those here.
    pub(super) fn fill_from(&mut self, mut saved: ReadOptions, scheme: &Scheme) {
        saved.map.retain(|theirs| {
            let has_header = |own: &Mapping| theirs.header().is_some_and(|it| own.names(it));
            !self
                .map
                .iter()
                .any(|own| own.has_input_of(theirs) || has_header(own))
        });
        self.map.append(&mut saved.map);
        // The texts that show where a saved range or cell is go with it.
        let is_replaced = |cell: &CellMapping| {
            let own = self
                .cells
                .iter()
                .map(|it| &it.mapping)
                .chain(self.map.iter().filter(|it| !it.is_optional));
            own.into_iter().any(|it| it.has_input_of(&cell.mapping))
        };
        let replaced = Vec::from_iter(saved.cells.extract_if(.., |cell| is_replaced(cell)));
        saved.landmarks.retain(|(address, _)| {
            match saved.range.filter(|it| it.contains(*address)) {
                Some(_) => self.range.is_none(),
                None => !replaced.iter().any(|cell| cell.address.row == address.row),
            }
        });
        self.map.retain(|it| {
            !it.is_optional || !self.cells.iter().any(|cell| cell.mapping.has_input_of(it))
        });
        self.cells.append(&mut saved.cells);
        self.landmarks.append(&mut saved.landmarks);
        // One of these rules the other out.
        saved.join &= !self.stack;
        saved.stack &= !self.join;
        saved.all_sheets &= self.named_sheets().is_empty();
        saved.sheets.retain(|_| !self.all_sheets);
        for setting in ReadOptions::SETTINGS {
            if self.values(setting).is_empty() {
                for value in saved.values(setting) {
                    // It was accepted when `saved` was read.
                    _ = self.set_under(setting.name(), &value, scheme);
                }
            }
        }
    }

    /// Sets the option whose [`Setting::name`] is `name`, from the text that a user would give it,
    /// such as `("scale", "fraction")`. A mapping or a sheet is added to those given before.
    ///
    /// # Errors
    /// When there is no such option or value, or `rules` have no input that a mapping names.
    pub fn set(&mut self, name: &str, value: &str, rules: &RuleSet) -> Result<(), SettingError> {
        self.set_under(name, value, &rules.scheme)
    }

    /// [`ReadOptions::set`] for any scheme.
    pub(crate) fn set_under(
        &mut self,
        name: &str,
        value: &str,
        scheme: &Scheme,
    ) -> Result<(), SettingError> {
        let names = ReadOptions::SETTINGS.map(Setting::name);
        let Some(setting) = ReadOptions::SETTINGS
            .into_iter()
            .find(|it| it.name() == name)
        else {
            return Err(SettingError::UnknownName {
                name: name.to_owned(),
                suggestion: suggest(name, "settings", names),
            });
        };
        let unknown = |suggestion: String| SettingError::UnknownValue {
            name: name.to_owned(),
            value: value.to_owned(),
            suggestion,
        };
        match setting {
            Setting::Map => self.map.push(Mapping::parse_under(value, scheme)?),
            Setting::Sheet => self.sheets.push(value.to_owned()),
            Setting::Encoding => self.encoding = Some(value.parse()?),
            Setting::Range => self.range = Some(value.parse()?),
            Setting::Cell => self.cells.push(CellMapping::parse_under(value, scheme)?),
            Setting::HeaderRows => {
                let count = value.trim().parse();
                self.header_rows = Some(count.map_err(|_| unknown("give a whole number".into()))?);
            }
            _ => {
                let choices = ReadOptions::choices(setting);
                let choice = choices.iter().find(|choice| choice.value == value);
                let values = choices.iter().map(|it| it.value);
                let choice = choice.ok_or_else(|| unknown(suggest(value, "values", values)))?;
                (choice.apply)(self);
            }
        }
        Ok(())
    }
}
