//! Whether percentages run to 100 or to 1.

use super::missing_code::is_missing_code;
use super::role::Role;
use crate::exact::Num;
use crate::message::{Message, Setting, message};
use crate::read::error::{ReadError, ReadErrorKind};
use crate::read::options::{Scale, SieveValues};
use crate::read::text::{rough_number, shorten};

/// The power of ten that turns a fraction of 1 into a percentage.
pub const TO_PERCENT: i32 = 2;
/// A group whose median is under this can be on a 0 to 1 scale.
const MEDIAN_LIMIT: Num = Num::int(2);
/// The most that rounding makes of a whole, on a 0 to 1 scale.
const ROUNDED_WHOLE: Num = Num::ratio(102, 100);

/// Results that share a scale. A table may have each group on a different one.
#[derive(Clone, Copy, PartialEq)]
pub enum ScaleGroup {
    /// Fractions and sieves.
    Percentages,
    Limits,
}

impl ScaleGroup {
    const ALL: [ScaleGroup; 2] = [ScaleGroup::Percentages, ScaleGroup::Limits];

    pub fn of(role: Role, sieves: SieveValues) -> Option<ScaleGroup> {
        match role {
            Role::Test(field) if field.is_percent() => Some(ScaleGroup::Percentages),
            Role::Test(field) if field.is_limit() => Some(ScaleGroup::Limits),
            Role::Part(..) | Role::SummaryFraction(_) | Role::Over(_) | Role::Range(_) => {
                Some(ScaleGroup::Percentages)
            }
            Role::Paired(_) if !sieves.is_mass() => Some(ScaleGroup::Percentages),
            Role::Retained(_) | Role::Pan if sieves.is_percent_retained() => {
                Some(ScaleGroup::Percentages)
            }
            _ => None,
        }
    }

    fn name(self) -> &'static str {
        match self {
            ScaleGroup::Percentages => "the percentages",
            ScaleGroup::Limits => "the limits",
        }
    }
}

/// The scale of one group.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum GroupScale {
    #[default]
    Percent,
    Fraction,
    /// The first rows have no number in the group, so each later row is judged by itself.
    ByRow,
}

/// The scale of each group.
#[derive(Clone, Copy, Default)]
pub struct Scales([GroupScale; 2]);

impl Scales {
    pub fn of(self, role: Role, sieves: SieveValues) -> GroupScale {
        ScaleGroup::of(role, sieves).map_or(GroupScale::Percent, |group| self.0[group as usize])
    }

    /// Says which groups are scaled, if any is.
    pub fn note(self) -> Option<Message> {
        let names_on = |scale| -> Vec<&str> {
            let groups = ScaleGroup::ALL
                .into_iter()
                .filter(|group| self.0[*group as usize] == scale);
            groups.map(ScaleGroup::name).collect()
        };
        let scaled = names_on(GroupScale::Fraction);
        if scaled.is_empty() {
            return None;
        }
        let mut note = format!("{} are scaled from fractions of 1", scaled.join(" and "));
        for name in names_on(GroupScale::Percent) {
            note += &format!("; {name} are read as written");
        }
        Some(note.into())
    }
}

/// The numbers that the scales of a file are judged from.
#[derive(Default)]
pub struct ScaleEvidence([GroupEvidence; 2]);

#[derive(Default)]
struct GroupEvidence {
    /// Without zeros, which are the same on both scales, or cells with a percent sign.
    numbers: Vec<Num>,
    has_percent_sign: bool,
    /// The header over the first number.
    header: String,
}

impl ScaleEvidence {
    pub fn add(&mut self, group: ScaleGroup, header: &str, cell: &str) {
        if is_missing_code(cell) {
            return;
        }
        let evidence = &mut self.0[group as usize];
        evidence.has_percent_sign |= cell.contains('%');
        let without_bound = cell.trim().trim_start_matches(['<', '>', '=', '≤', '≥']);
        if let Some(number) = rough_number(without_bound).filter(|number| !number.is_zero()) {
            if evidence.numbers.is_empty() {
                header.clone_into(&mut evidence.header);
            }
            evidence.numbers.push(number);
        }
    }

    /// Whether the group has numbers, and they could be fractions of 1.
    pub fn has_low_median(&self, group: ScaleGroup) -> bool {
        let mut numbers: Vec<&Num> = self.0[group as usize].numbers.iter().collect();
        if numbers.is_empty() {
            return false;
        }
        numbers.sort();
        let middle_pair = numbers[(numbers.len() - 1) / 2] + numbers[numbers.len() / 2];
        middle_pair / Num::int(2) < MEDIAN_LIMIT
    }

    /// Asks for the scale, if a group looks like fractions of 1.
    pub fn check_runs_to_100(&self, group: ScaleGroup) -> Result<(), ReadError> {
        let evidence = &self.0[group as usize];
        let is_low = match group {
            // A clean sand may really have 1.5 % fines, so a low median is not enough here.
            ScaleGroup::Percentages => evidence
                .numbers
                .iter()
                .all(|number| *number <= ROUNDED_WHOLE),
            ScaleGroup::Limits => self.has_low_median(group),
        };
        if !is_low || evidence.has_percent_sign || evidence.numbers.iter().all(Num::is_whole) {
            return Ok(());
        }
        let header = shorten(&evidence.header);
        Err(ReadError::unclear(message![
            format!("`{header}` has such low values that it may be on a 0 to 1 scale; give "),
            Setting::Scale.with_value("fraction"),
            " or ",
            Setting::Scale.with_value("percent"),
        ]))
    }

    /// The error asks for the scale, or refuses a stated one that fits no group.
    pub fn settle(&self, stated: Option<Scale>) -> Result<Scales, ReadError> {
        match stated {
            Some(Scale::Fraction) => return self.scale_low_groups(),
            Some(Scale::Percent) => {}
            None => {
                for group in ScaleGroup::ALL {
                    self.check_runs_to_100(group)?;
                }
            }
        }
        Ok(Scales::default())
    }

    fn scale_low_groups(&self) -> Result<Scales, ReadError> {
        let scales = ScaleGroup::ALL.map(|group| {
            if self.0[group as usize].numbers.is_empty() {
                GroupScale::ByRow
            } else if self.has_low_median(group) {
                GroupScale::Fraction
            } else {
                GroupScale::Percent
            }
        });
        if scales.contains(&GroupScale::Fraction) {
            return Ok(Scales(scales));
        }
        Err(ReadError::new(
            ReadErrorKind::SettingDoesNotFit(Setting::Scale),
            message![
                Setting::Scale.with_value("fraction"),
                format!(
                    " does not fit: neither the percentages nor the limits are plain numbers \
                 with a median under {MEDIAN_LIMIT}; leave it out"
                ),
            ],
        ))
    }
}
