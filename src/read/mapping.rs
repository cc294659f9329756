//! The user's statement of which column holds which input.

use std::fmt;
use std::str::FromStr;

use super::position::{CellAddress, column_named};
use super::text::on_one_line;
use crate::message::{Message, Setting};
use crate::rules::{RuleSet, suggest};
use crate::sample::{Field, Scheme};

/// Says which column holds an input.
///
/// It is parsed from `input=Header`. With no header, as in `cu=`, it switches the input off.
/// With no input, as in `=Cu`, it leaves the column unread.
/// In place of a header, `@G` is column G of the sheet, and `@18` is row 18.
/// For a test that a rule set declares, use [`Mapping::parse_for`].
#[derive(Clone, Debug)]
pub struct Mapping {
    /// The input as it was written.
    input: String,
    pub(super) target: Target,
    pub(super) header: Option<String>,
    /// Whether a file may lack the column, as a saved mapping serves many files.
    pub(super) is_optional: bool,
    /// Whether capitals count, as the file has headers that differ in nothing else.
    is_case_sensitive: bool,
}

/// A column of a sheet, counted from 0, or a row, counted from 1.
#[derive(Clone, Copy)]
pub(super) enum Position {
    Column(usize),
    Row(u64),
}

/// What a column can be mapped to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Target {
    Test(Field),
    Id,
    Hole,
    Depth,
    Project,
    Pan,
    Total,
    Size,
    Passing,
    Retained,
    Result,
    NonPlastic,
    /// The column is not read.
    Nothing,
}

/// The names that can be mapped besides those of the tests.
const OTHER_TARGETS: [(&str, Target); 11] = [
    ("id", Target::Id),
    ("hole", Target::Hole),
    ("depth", Target::Depth),
    ("project", Target::Project),
    ("pan", Target::Pan),
    ("total", Target::Total),
    ("size", Target::Size),
    ("passing", Target::Passing),
    ("retained", Target::Retained),
    ("result", Target::Result),
    ("non_plastic", Target::NonPlastic),
];

/// Why a text is not a [`Mapping`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum MappingError {
    /// It has no `=`.
    #[error("write it as `input=Header`, or `input=` to switch an input off")]
    NoEqualsSign,
    /// The name before the `=` is not that of an input.
    #[error("unknown input `{name}`; {suggestion}")]
    #[non_exhaustive]
    UnknownInput {
        /// The name, in lower case.
        name: String,
        /// The nearest known name, or a list of them all, as a phrase.
        suggestion: String,
    },
    /// It is not the name of a cell, or not an input that one cell can give.
    #[error("write it as `ll=H13`, with a test, `id`, `hole`, `depth` or `total` before the `=`")]
    NotACell,
}

impl FromStr for Mapping {
    type Err = MappingError;

    fn from_str(text: &str) -> Result<Mapping, MappingError> {
        Mapping::parse_under(text, &Scheme::default())
    }
}

impl Mapping {
    /// Parses `input=Header`, where the input may also be one that `rules` declare.
    ///
    /// # Errors
    /// When the text has no `=`, or names no input.
    pub fn parse_for(text: &str, rules: &RuleSet) -> Result<Mapping, MappingError> {
        Mapping::parse_under(text, &rules.scheme)
    }

    pub(crate) fn parse_under(text: &str, scheme: &Scheme) -> Result<Mapping, MappingError> {
        let (name, header) = text.split_once('=').ok_or(MappingError::NoEqualsSign)?;
        let target = Target::named(name, scheme)?;
        let header = header.trim();
        if target == Target::Nothing && header.is_empty() {
            return Err(MappingError::NoEqualsSign);
        }
        Ok(Mapping {
            input: name.to_owned(),
            target,
            header: (!header.is_empty()).then(|| header.to_owned()),
            is_optional: false,
            is_case_sensitive: false,
        })
    }

    /// The same mapping, for a column that a file need not have.
    pub(crate) fn optional(mut self) -> Mapping {
        self.is_optional = true;
        self
    }

    /// The input as it was written; `None` if the column is not to be read.
    pub(crate) fn input(&self) -> Option<&str> {
        (self.target != Target::Nothing).then(|| self.input.trim())
    }

    /// `None` if the input is switched off.
    pub(crate) fn header(&self) -> Option<&str> {
        self.header.as_deref()
    }

    /// Whether both give a column, or none, to the same input.
    pub(crate) fn has_input_of(&self, other: &Mapping) -> bool {
        self.target == other.target && self.target != Target::Nothing
    }

    /// Whether the two cannot stand together. A columns file may serve tables that are joined, so it
    /// can give the id, hole and depth under several headers.
    pub(crate) fn rivals(&self, other: &Mapping) -> bool {
        let is_key = matches!(self.target, Target::Id | Target::Hole | Target::Depth);
        self.has_input_of(other) && !(is_key && self.is_optional && other.is_optional)
    }

    /// Looks the input up again, as each rule set numbers its declared tests in its own way.
    pub(super) fn retarget(&mut self, scheme: &Scheme) -> Result<(), MappingError> {
        self.target = Target::named(&self.input, scheme)?;
        Ok(())
    }

    /// Whether this names the header. Capitals count only after [`Mapping::tell_apart`].
    pub(crate) fn names(&self, header: &str) -> bool {
        let Some(own) = &self.header else {
            return false;
        };
        let [own, header] = [own, header].map(on_one_line);
        own == header || (!self.is_case_sensitive && own.to_lowercase() == header.to_lowercase())
    }

    /// The column or row that it names as `@G` or `@18`, if no header is spelled so.
    pub(super) fn position(&self) -> Option<Position> {
        let name = self.header.as_deref()?.strip_prefix('@')?;
        let row = name.parse().ok().map(Position::Row);
        let position = row.or(column_named(name).map(Position::Column));
        position.filter(|_| !self.is_case_sensitive)
    }

    /// Makes it name exactly this header, which is the one at its position.
    pub(super) fn point_at(&mut self, header: &str) {
        self.header = Some(header.trim().to_owned());
        self.is_case_sensitive = true;
    }

    /// Where it names several of these headers, such as `CU` and `Cu`, keeps the one that is spelled as it is.
    pub(crate) fn tell_apart(&mut self, headers: &[&str]) {
        let is_exact = |header: &&str| self.header() == Some(header.trim());
        let is_twin = |header: &&str| self.names(header) && !is_exact(header);
        self.is_case_sensitive |= headers.iter().any(is_exact)
            && (headers.iter().any(is_twin) || self.position().is_some());
    }
}

/// Says that one cell gives an input to every sample of its sheet. It is parsed from a text such as `ll=H13`.
#[derive(Clone, Debug)]
pub struct CellMapping {
    /// The input, with no header.
    pub(super) mapping: Mapping,
    pub(super) address: CellAddress,
}

impl CellMapping {
    /// Parses `input=H13`, where the input may be one that `rules` declare.
    ///
    /// # Errors
    /// When the text names no input or no cell.
    pub fn parse_for(text: &str, rules: &RuleSet) -> Result<CellMapping, MappingError> {
        CellMapping::parse_under(text, &rules.scheme)
    }

    pub(super) fn parse_under(text: &str, scheme: &Scheme) -> Result<CellMapping, MappingError> {
        use Target::{Depth, Hole, Id, NonPlastic, Pan, Test, Total};
        let (input, cell) = text.split_once('=').ok_or(MappingError::NotACell)?;
        let address = CellAddress::parse(cell).filter(|_| !input.trim().is_empty());
        let address = address.ok_or(MappingError::NotACell)?;
        let mapping = Mapping::parse_under(&format!("{input}="), scheme)?;
        match mapping.target {
            Test(_) | NonPlastic | Id | Hole | Depth | Pan | Total => {
                Ok(CellMapping { mapping, address })
            }
            _ => Err(MappingError::NotACell),
        }
    }
}

impl fmt::Display for CellMapping {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}={}", self.mapping.input.trim(), self.address)
    }
}

impl Target {
    fn named(written: &str, scheme: &Scheme) -> Result<Target, MappingError> {
        let name = written.trim().to_lowercase().replace('-', "_");
        if name.is_empty() {
            return Ok(Target::Nothing);
        }
        if let Some(field) = field_typed_as(written, scheme) {
            return Ok(Target::Test(field));
        }
        if let Some((_, target)) = OTHER_TARGETS.iter().find(|(other, _)| *other == name) {
            return Ok(*target);
        }
        let known = input_names(scheme).chain(OTHER_TARGETS.map(|(name, _)| name));
        let suggestion = suggest(&name, "inputs", known);
        Err(MappingError::UnknownInput { name, suggestion })
    }
}

/// The setting that reads the column with this header as this input.
pub(crate) fn suggest_mapping(input: &str, header: &str) -> Message {
    Setting::Map.with_value(format!("{input}={}", on_one_line(header)))
}

/// The field whose name a user typed, in any letter case, and with `-` or `_`.
pub(crate) fn field_typed_as(text: &str, scheme: &Scheme) -> Option<Field> {
    let name = text.trim().replace('-', "_");
    let lower_case = name.to_lowercase();
    if let Some(field) = scheme.field_named(&name).or(Field::named(&lower_case)) {
        return Some(field);
    }
    let (declared, _) = scheme
        .declared()
        .find(|(_, test)| test.name.to_lowercase() == lower_case)?;
    Some(Field::Declared(declared))
}

/// The column names to suggest for one that is not known.
pub(crate) fn input_names(scheme: &Scheme) -> impl Iterator<Item = &str> + Clone {
    let mut names: Vec<&str> = scheme
        .declarations()
        .iter()
        .map(|test| test.name.as_str())
        .collect();
    for name in Field::names() {
        names.push(name);
    }
    names.push("passing_<mm>");
    names.into_iter()
}
