//! The codes of DIGGS's dictionary of properties that are read, and their units.

use crate::exact::Num;
use crate::read::ags::{is_percent_unit, millimetres_in};
use crate::sample::Field;

/// The code of the property that is true for a non-plastic soil.
pub const NON_PLASTIC: &str = "non_plastic";

/// Each code, with the field that it gives.
const CODES: [(&str, Field); 14] = [
    ("liquid_limit", Field::Ll),
    ("plastic_limit", Field::Pl),
    ("plasticity_index", Field::Pi),
    (NON_PLASTIC, Field::Pi),
    ("liquid_limit_oven_dried", Field::LlOven),
    ("percent_cobbles", Field::Cobbles),
    ("percent_gravel", Field::Gravel),
    ("percent_sand", Field::Sand),
    ("percent_fines", Field::Fines),
    ("d10", Field::D10),
    ("d30", Field::D30),
    ("d60", Field::D60),
    ("coef_uniformity", Field::Cu),
    ("coef_curvature", Field::Cc),
];

/// A property that is read.
#[derive(Clone, Copy, PartialEq)]
pub struct Code {
    pub name: &'static str,
    pub field: Field,
}

impl Code {
    /// The code of a `propertyClass`. DIGGS 2 has it as the text. DIGGS 3 has it at the end of the
    /// `codeSpace`, and its text is only a label.
    pub fn of(code_space: &str, text: &str) -> Option<Code> {
        match code_space.rsplit_once('#') {
            Some((_, name)) if !name.is_empty() => Code::named(name).or_else(|| Code::named(text)),
            _ => Code::named(&text.rsplit('#').next()?.replace(' ', "_")),
        }
    }

    fn named(name: &str) -> Option<Code> {
        let (name, field) = CODES
            .into_iter()
            .find(|(code, _)| code.eq_ignore_ascii_case(name))?;
        Some(Code { name, field })
    }

    pub fn is_limit(self) -> bool {
        matches!(
            self.field,
            Field::Ll | Field::Pl | Field::Pi | Field::LlOven
        )
    }
}

/// What a value of the field in this unit is multiplied by. The error is what the unit must be.
pub fn unit_factor(field: Field, unit: &str) -> Result<Num, &'static str> {
    match field {
        Field::D10 | Field::D30 | Field::D60 => length_factor(unit),
        // `Euc` is DIGGS's unit of a pure number.
        Field::Cu | Field::Cc if matches!(unit, "" | "-" | "Euc") => Ok(Num::ONE),
        Field::Cu | Field::Cc => Err("empty"),
        _ if is_percent_unit(unit) || unit == "%[mass]" => Ok(Num::ONE),
        _ if matches!(unit, "g/g" | "kg/kg") => Ok(Num::HUNDRED),
        _ => Err("% or g/g"),
    }
}

/// [`unit_factor`] for the size of a particle.
pub fn length_factor(unit: &str) -> Result<Num, &'static str> {
    millimetres_in(unit).ok_or("m, cm, mm, um or in")
}
