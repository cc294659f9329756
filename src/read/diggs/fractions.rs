//! The fractions that a test reports. They may be in parts, of the whole sample, or split at other
//! sizes than the rule set's.

use crate::exact::Num;
use crate::read::exchange::{SpecimenTest, TestResult};
use crate::read::headers::Grade::{Coarse, Fine, Medium};
use crate::read::plan::Role;
use crate::read::text::rough_number;
use crate::sample::Field::{Boulders, Clay, Cobbles, Fines, Gravel, Sand, Silt};
use crate::sample::{Field, Size, Sizes};

/// How far rounded fractions may sum from 100.
const ROUNDING_SLACK: Num = Num::int(2);
/// Where DIGGS splits its fractions.
const SPLITS: Sizes = Sizes::DEFAULT;
const LARGEST_COBBLE: Size = Size::microns(300_000);

/// Adds the results that a test reports to its curve. `sizes` are those of the rule set.
pub fn add_reported<'d>(curve: &mut SpecimenTest<'d>, results: Vec<TestResult<'d>>, sizes: &Sizes) {
    let mut reported = Reported {
        results,
        line: curve.line,
    };
    reported.add_up_parts(&mut curve.warnings);
    let has_sieves = !curve.is_empty() && !curve.is_called_sedimentation;
    let splits = |sizes: &Sizes| [sizes.top, sizes.gravel, sizes.fines];
    let under_top = reported.total_of_whole_sample();
    if under_top.is_some() || splits(sizes) != splits(&SPLITS) {
        let points = reported.take_as_points(under_top.clone());
        if !has_sieves && !points.is_empty() {
            curve.warnings.push(match under_top {
                Some(total) => format!(
                    "gravel, sand and fines sum to {total}, and to 100 only with what is coarser, \
                     so they are taken as percentages of the whole sample"
                ),
                None => format!(
                    "DIGGS splits its fractions at {} and {} mm, \
                     so they are used only as points of a curve",
                    SPLITS.gravel, SPLITS.fines
                ),
            });
            curve.add(Ok(points));
        }
    }
    curve.add(Ok(reported.results));
}

/// The results of one test, other than its limits and its curve.
struct Reported<'d> {
    results: Vec<TestResult<'d>>,
    line: u64,
}

impl<'d> Reported<'d> {
    fn find(&self, role: Role) -> Option<&TestResult<'d>> {
        self.results.iter().find(|result| result.role == role)
    }

    /// `None` unless each is given as a number.
    fn sum(&self, roles: &[Role]) -> Option<Num> {
        let add = |sum, role: &Role| Some(sum + rough_number(&self.find(*role)?.text)?);
        roles.iter().try_fold(Num::ZERO, add)
    }

    fn percent(&self, field: Field) -> Option<Num> {
        self.sum(&[Role::Test(field)])
    }

    fn computed(&self, field: Field, percent: Num) -> TestResult<'d> {
        TestResult {
            role: Role::Test(field),
            text: percent.min(Num::HUNDRED).exact().into(),
            line: self.line,
            heading: "dataValues",
        }
    }

    /// Gives each fraction that is missing the sum of its parts, and then leaves the parts out.
    fn add_up_parts(&mut self, warnings: &mut Vec<String>) {
        let parts_of = |whole| [Coarse, Fine, Medium].map(|grade| Role::Part(whole, grade));
        let mut gravel = parts_of(Gravel).to_vec();
        // Gravel is usually in two parts.
        gravel.retain(|part| *part != Role::Part(Gravel, Medium) || self.find(*part).is_some());
        let wholes = [
            (Gravel, gravel),
            (Sand, parts_of(Sand).into()),
            (Fines, vec![Role::Test(Silt), Role::Test(Clay)]),
        ];
        for (whole, parts) in wholes {
            let sum = self.sum(&parts);
            let count = self.results.len();
            // Clay has a use of its own. Silt is left out, as files differ on where it ends.
            self.results
                .retain(|result| result.role == Role::Test(Clay) || !parts.contains(&result.role));
            match sum {
                _ if self.find(Role::Test(whole)).is_some() => {}
                Some(sum) => self.results.push(self.computed(whole, sum)),
                None if self.results.len() < count => warnings.push(format!(
                    "only some parts of the {whole} have a value, so they are not used"
                )),
                None => {}
            }
        }
    }

    /// The sum of gravel, sand and fines, if it takes the cobbles and boulders to bring that to 100.
    fn total_of_whole_sample(&self) -> Option<Num> {
        let total = self.sum(&Field::FRACTIONS.map(Role::Test))?;
        let [cobbles, boulders] =
            [Cobbles, Boulders].map(|field| self.percent(field).unwrap_or(Num::ZERO));
        let shortfall = Num::HUNDRED - &total;
        let gap = (&shortfall - cobbles - boulders).abs();
        (gap <= ROUNDING_SLACK && gap < shortfall).then_some(total)
    }

    /// Takes the fractions out, and gives the percent passing each size at which they are split.
    fn take_as_points(&mut self, under_top: Option<Num>) -> Vec<TestResult<'d>> {
        let top = under_top.clone().unwrap_or(Num::HUNDRED);
        let under_gravel = self.percent(Gravel).map(|gravel| top - gravel);
        let sand_and_fines = self.sum(&[Role::Test(Sand), Role::Test(Fines)]);
        let boulders = under_top.as_ref().and(self.percent(Boulders));
        let sums = [
            (
                LARGEST_COBBLE,
                boulders.map(|boulders| Num::HUNDRED - boulders),
            ),
            (SPLITS.top, under_top.clone()),
            (SPLITS.gravel, under_gravel.or(sand_and_fines)),
        ];
        let mut points = Vec::new();
        for (size, passing) in sums {
            points.extend(passing.map(|passing| self.computed(Field::Passing(size), passing)));
        }
        for mut result in std::mem::take(&mut self.results) {
            let passing = |size| TestResult {
                role: Role::Test(Field::Passing(size)),
                ..result.clone()
            };
            match result.role {
                Role::Test(Gravel | Sand) => {}
                Role::Test(Fines) => points.push(passing(SPLITS.fines)),
                Role::Test(Clay) => points.push(passing(Size::CLAY)),
                Role::Test(Cobbles | Boulders)
                    if under_top.is_some() && rough_number(&result.text) > Some(Num::ZERO) =>
                {
                    // The amount is accounted for, and would get a warning that says otherwise.
                    result.text = "yes".into();
                    self.results.push(result);
                }
                _ => self.results.push(result),
            }
        }
        points
    }
}
