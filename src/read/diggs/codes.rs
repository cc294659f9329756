//! The codes of DIGGS's dictionary of properties that are read, and their units.

use crate::exact::Num;
use crate::read::exchange::{is_percent_unit, millimetres_in};
use crate::read::headers::Grade;
use crate::sample::Field;

/// The code of the property that is true for a non-plastic soil.
pub const NON_PLASTIC: &str = "non_plastic";
/// The unit of a pure number. A percentage in this unit may run to 1 or to 100.
pub const PURE_NUMBER: &str = "Euc";

/// Each code, with the field that it gives.
const CODES: [(&str, Field); 17] = [
    ("liquid_limit", Field::Ll),
    ("plastic_limit", Field::Pl),
    ("plasticity_index", Field::Pi),
    (NON_PLASTIC, Field::Pi),
    ("liquid_limit_oven_dried", Field::LlOven),
    ("percent_boulders", Field::Boulders),
    ("percent_cobbles", Field::Cobbles),
    ("percent_gravel", Field::Gravel),
    ("percent_sand", Field::Sand),
    ("percent_fines", Field::Fines),
    ("percent_silt", Field::Silt),
    ("clay_percent_2_micron", Field::Clay),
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

    /// The dictionary has no codes such as `percent_fine_sand`, so that is read as `percent_sand`.
    fn named(name: &str) -> Option<Code> {
        let name = name.to_lowercase();
        let words: Vec<&str> = name
            .split('_')
            .filter(|word| grades_in(word).is_empty())
            .collect();
        let whole = words.join("_");
        let (code, field) = CODES.into_iter().find(|(code, _)| *code == whole)?;
        (code == name || has_parts(field)).then_some(Code { name: code, field })
    }

    pub fn is_limit(self) -> bool {
        self.field.is_limit()
    }
}

/// Whether a fraction may be given as its coarse, medium and fine parts.
pub fn has_parts(field: Field) -> bool {
    matches!(field, Field::Gravel | Field::Sand)
}

/// The parts of a fraction that a label names.
pub fn grades_in(label: &str) -> Vec<Grade> {
    let label = label.to_lowercase();
    let words: Vec<&str> = label.split(|c: char| !c.is_alphabetic()).collect();
    let mut grades = vec![Grade::Coarse, Grade::Medium, Grade::Fine];
    grades.retain(|grade| words.contains(&grade.to_string().as_str()));
    grades
}

/// The sign that a qualifier puts before a value, which is empty for one that is exact.
pub fn qualifier_sign(qualifier: &str) -> Option<&'static str> {
    let words = qualifier.to_lowercase().replace([' ', '_', '-'], "");
    Some(match words.as_str() {
        "" | "=" | "eq" | "equal" | "equals" | "equalto" | "none" => "",
        "<" | "lt" | "lessthan" => "<",
        ">" | "gt" | "greaterthan" | "morethan" => ">",
        "<=" | "≤" | "le" | "lessthanorequalto" => "<=",
        ">=" | "≥" | "ge" | "greaterthanorequalto" => ">=",
        _ => return None,
    })
}

/// What a value of the field in this unit is multiplied by. The error is what the unit must be.
pub fn unit_factor(field: Field, unit: &str) -> Result<Num, &'static str> {
    match field {
        Field::D10 | Field::D30 | Field::D60 => length_factor(unit),
        Field::Cu | Field::Cc if matches!(unit, "" | "-" | PURE_NUMBER) => Ok(Num::ONE),
        Field::Cu | Field::Cc => Err("empty"),
        _ if is_percent_unit(unit) || matches!(unit, "%[mass]" | PURE_NUMBER) => Ok(Num::ONE),
        _ if matches!(unit, "g/g" | "kg/kg") => Ok(Num::HUNDRED),
        _ => Err("% or g/g"),
    }
}

/// [`unit_factor`] for the size of a particle.
pub fn length_factor(unit: &str) -> Result<Num, &'static str> {
    millimetres_in(unit).ok_or("m, cm, mm, um or in")
}
