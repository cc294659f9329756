//! Columns whose header reads as a test, but whose neighbours or values show that it is not one.

use super::ranges::make_up_whole;
use super::role::TestColumn;
use crate::exact::Num;
use crate::message::Message;
use crate::read::headers::{
    Grade, Label, LookAlike, UsualSizes, Words, find_label, is_among, is_usually_by_cone,
    starts_with_any, test_with_sizes, tokens,
};
use crate::read::text::{rough_number, shorten};
use crate::sample::{Cells, Field, Size, Sizes};

/// No system's clay is as coarse as this, and every system's silt reaches it.
const WITHIN_SILT: Size = Size::microns(10);

/// A table's columns, as their headers alone would have them read.
pub struct GuessedColumns<'t> {
    pub headers: &'t [String],
    pub labels: &'t [Option<Label>],
    pub rows: &'t [Cells<'t>],
    pub sizes: &'t Sizes,
    /// Where the languages of the headers split the fractions that they name.
    pub usual_sizes: Vec<UsualSizes>,
}

impl GuessedColumns<'_> {
    /// Why a column is not to be read, if there is a reason.
    pub fn look_alike(&self, column: usize) -> Option<LookAlike> {
        let reason = match self.labels[column].as_ref()? {
            Label::LookAlike(reason) => *reason,
            Label::Test(Field::Gravel | Field::Sand | Field::Fines | Field::Silt)
            | Label::Part(..)
                if self.is_beside_other_sizes(column) =>
            {
                LookAlike::BesideOtherSizes
            }
            Label::Test(Field::Silt | Field::Clay) if self.is_beside_other_clay(column) => {
                LookAlike::BesideOtherSizes
            }
            Label::Test(field) | Label::Part(field, _)
                if self.is_beside_other_language(*field, column) =>
            {
                LookAlike::BesideOtherSizes
            }
            Label::Part(whole, _) if self.has_test(*whole) => LookAlike::WholeIsGiven,
            Label::Part(..) if !self.has_usual_split() => LookAlike::PartsOfOtherSizes,
            Label::Part(whole, _) if !self.has_all_parts(*whole) => LookAlike::PartsAreMissing,
            Label::Test(Field::Cc) if self.is_compression_index(column) => {
                LookAlike::CompressionIndex
            }
            Label::Test(Field::Cu) if self.is_shear_strength(column) => LookAlike::ShearStrength,
            Label::Test(Field::Cu) if self.is_alone_among(Words::CHEMISTRY, column) => {
                LookAlike::Copper
            }
            Label::Test(Field::Cc | Field::Fines)
                if self.is_alone_among(Words::SOIL_WATER, column) =>
            {
                LookAlike::FieldCapacity
            }
            Label::Test(Field::Clay) if self.may_be_all_fines(column) => LookAlike::ClayWithoutSilt,
            Label::Test(Field::Organic) if self.holds_amounts(column) => LookAlike::OrganicContent,
            Label::Sieve(_, None) if self.has_only_oversize_sieves() => LookAlike::Length,
            _ => return None,
        };
        Some(reason)
    }

    fn has(&self, label: Label) -> bool {
        self.labels.contains(&Some(label))
    }

    fn has_test(&self, field: Field) -> bool {
        self.has(Label::Test(field))
    }

    /// Whether the table splits its fractions by another system, and this header gives no sizes.
    fn is_beside_other_sizes(&self, column: usize) -> bool {
        if self.states_sizes(column) {
            return false;
        }
        // Clay is left out: it is often split at 0.005 mm in a table whose other fractions are usual.
        let has_other_split = self
            .split_elsewhere()
            .any(|(field, _)| matches!(field, Field::Gravel | Field::Sand | Field::Fines));
        let mut limits = self.limits_of_unread_fines();
        let has_other_silt = limits.any(|size| size >= WITHIN_SILT && size != self.sizes.fines);
        // Only other systems have a medium gravel.
        has_other_split || has_other_silt || self.has(Label::Part(Field::Gravel, Grade::Medium))
    }

    /// Whether the table separates silt from clay at another size, and this header gives no sizes.
    fn is_beside_other_clay(&self, column: usize) -> bool {
        let mut limits = self.limits_of_unread_fines();
        !self.states_sizes(column) && limits.any(|size| size < WITHIN_SILT && size != Size::CLAY)
    }

    /// Whether the table's fractions are in a language that splits this one at other sizes, as for
    /// `Sand` beside `Kies`.
    fn is_beside_other_language(&self, field: Field, column: usize) -> bool {
        if !field.is_percent() || self.states_sizes(column) {
            return false;
        }
        self.usual_sizes
            .iter()
            .any(|usual| !usual.agree_on(field, self.sizes))
    }

    fn states_sizes(&self, column: usize) -> bool {
        self.headers[column].contains(|c: char| c.is_ascii_digit())
    }

    /// The sizes in the headers of silt and clay that are split at other sizes than ours.
    fn limits_of_unread_fines(&self) -> impl Iterator<Item = Size> {
        let fines = self
            .split_elsewhere()
            .filter(|(field, _)| matches!(field, Field::Silt | Field::Clay));
        fines.flat_map(|(_, sizes)| sizes)
    }

    /// The fractions whose headers give other sizes than ours, with those sizes. One that only stands
    /// beside a whole set of plain fractions says nothing of how that set is split.
    fn split_elsewhere(&self) -> impl Iterator<Item = (Field, Vec<Size>)> {
        let columns = self.headers.iter().zip(self.labels);
        columns
            .filter(|(_, label)| **label == Some(Label::LookAlike(LookAlike::OtherSizes)))
            .filter_map(|(header, _)| test_with_sizes(header))
            .filter(|(field, _)| !(self.has_test(*field) && self.fractions_make_up_whole()))
    }

    fn fractions_make_up_whole(&self) -> bool {
        let columns_of = |fields: &[Field]| {
            let columns = fields
                .iter()
                .filter_map(|field| find_label(self.labels, &Label::Test(*field)));
            Vec::from_iter(columns)
        };
        let with_fines = columns_of(&[Field::Gravel, Field::Sand, Field::Fines]);
        let with_silt = columns_of(&[Field::Gravel, Field::Sand, Field::Silt, Field::Clay]);
        [with_fines, with_silt]
            .iter()
            .any(|columns| make_up_whole(columns, self.rows) == Some(true))
    }

    /// Other systems divide their fractions into other parts, so it is not known when all are there.
    fn has_usual_split(&self) -> bool {
        self.sizes.gravel == Sizes::DEFAULT.gravel && self.sizes.fines == Sizes::DEFAULT.fines
    }

    fn has_all_parts(&self, whole: Field) -> bool {
        let has = |grade| self.has(Label::Part(whole, grade));
        let needs_medium = whole != Field::Gravel;
        has(Grade::Coarse) && has(Grade::Fine) && has(Grade::Medium) == needs_medium
    }

    /// `Cc` is a grading coefficient only if it is next to `Cu`, and not next to a consolidation result.
    fn is_compression_index(&self, column: usize) -> bool {
        let is_next_to_consolidation = self
            .neighbours(column)
            .any(|other| is_result_of(&self.headers[other], Words::CONSOLIDATION));
        self.may_belong_to(Words::CONSOLIDATION, column)
            && (is_next_to_consolidation || !self.is_next_to(column, Field::Cu))
    }

    /// `Cu` is a grading coefficient only if it is next to `Cc`.
    fn is_shear_strength(&self, column: usize) -> bool {
        self.may_belong_to(Words::STRENGTH, column) && !self.is_next_to(column, Field::Cc)
    }

    /// Whether a symbol is in a table with these results, and is not one of the pair `Cu` and `Cc`.
    fn is_alone_among(&self, other_results: Words, column: usize) -> bool {
        let is_in_pair = self.is_next_to(column, Field::Cu) || self.is_next_to(column, Field::Cc);
        self.may_belong_to(other_results, column) && !is_in_pair
    }

    /// Whether the header is a bare symbol, away from the D-values, in a table with these results.
    fn may_belong_to(&self, other_results: Words, column: usize) -> bool {
        let is_symbol = self.headers[column]
            .trim_matches(['%', '(', ')', ' '])
            .len()
            <= 3;
        let is_next_to_diameter = Field::DIAMETERS
            .iter()
            .any(|(field, _)| self.is_next_to(column, *field));
        is_symbol
            && !is_next_to_diameter
            && self
                .headers
                .iter()
                .any(|header| is_result_of(header, other_results))
    }

    fn neighbours(&self, column: usize) -> impl Iterator<Item = usize> {
        let right = (column + 1 < self.headers.len()).then_some(column + 1);
        column.checked_sub(1).into_iter().chain(right)
    }

    fn is_next_to(&self, column: usize, field: Field) -> bool {
        self.neighbours(column)
            .any(|other| self.labels[other] == Some(Label::Test(field)))
    }

    /// Our own column name, `clay`, always means the clay fraction. So does any name under rules
    /// with no gravel, which are about sand, silt and clay.
    fn may_be_all_fines(&self, column: usize) -> bool {
        self.headers[column] != "clay"
            && self.sizes.has_gravel()
            && !self.has_test(Field::Silt)
            && !self.has_test(Field::Fines)
            && self.finest_sieve().is_none()
    }

    fn holds_amounts(&self, column: usize) -> bool {
        let mut values = self
            .rows
            .iter()
            .filter_map(|row| rough_number(row.get(column)));
        values.any(|value| !value.is_zero() && value != Num::ONE)
    }

    fn has_only_oversize_sieves(&self) -> bool {
        self.finest_sieve()
            .is_some_and(|size| size > self.sizes.top.max(Sizes::DEFAULT.top))
    }

    fn finest_sieve(&self) -> Option<Size> {
        self.labels.iter().flatten().filter_map(Label::size).min()
    }
}

/// A note if the limits have names under which they are usually measured with a cone.
pub fn cone_note(tests: &[TestColumn], headers: &[String]) -> Option<Message> {
    let limits = tests
        .iter()
        .filter(|test| test.role.field().is_some_and(Field::is_limit));
    let header = limits
        .map(|test| &headers[test.index])
        .find(|header| is_usually_by_cone(header))?;
    let note = format!(
        "`{}` is usually from a cone test, which can give a much \
         lower liquid limit than the cup; it is not converted",
        shorten(header)
    );
    Some(note.into())
}

/// Whether a header is one of the listed results, or starts with one.
fn is_result_of(header: &str, results: Words) -> bool {
    is_among(&tokens(header).concat(), results) || starts_with_any(header, results)
}
