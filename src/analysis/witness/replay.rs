//! Confirms a witness by reading it back from text, as a user would give it.

use super::values::{Values, as_flags};
use crate::exact::Num;
use crate::region::NotProved;
use crate::sample::{Field, Sample, SampleBuilder, Scheme, Sizes};

/// These values without the tests that `shows` does not need, and the sample that they give.
pub(super) fn replay(
    values: Values,
    scheme: &Scheme,
    shows: impl Fn(&Sample) -> bool,
) -> Result<(Values, Sample), NotProved> {
    let mut values = as_reported(values, scheme);
    let confirm = |values: &Values| read_back(values, scheme).filter(|sample| shows(sample));
    let Some(mut sample) = confirm(&values) else {
        return Err(NotProved::NotReplayed(as_flags(&values, scheme)));
    };
    let built_in: &[OptionalTest] = if scheme.needs_curves {
        &OptionalTest::KEEPING_THE_CURVE
    } else {
        &OptionalTest::IN_ORDER_OF_REMOVAL
    };
    let declared = scheme
        .declared()
        .map(|(it, _)| OptionalTest::Single(Field::Declared(it)));
    for test in built_in.iter().copied().chain(declared) {
        let mut fewer = values.clone();
        fewer.retain(|(field, _)| !test.gives(*field, scheme.sizes));
        if fewer.is_empty() || fewer.len() == values.len() {
            continue;
        }
        if let Some(shorter) = confirm(&fewer) {
            (values, sample) = (fewer, shorter);
        }
    }
    Ok((values, sample))
}

/// The values as a laboratory would report them.
pub(in crate::analysis) fn as_reported(mut values: Values, scheme: &Scheme) -> Values {
    let sizes = scheme.sizes;
    if value_of(&values, Field::LlOven) == value_of(&values, Field::Ll) {
        values.retain(|(field, _)| *field != Field::LlOven);
    }
    // Sieves take priority over typed fractions, so they must include the two that give the fractions.
    let has_sieves = values
        .iter()
        .any(|(field, _)| OptionalTest::AllSieves.gives(*field, sizes));
    if scheme.needs_curves && sizes.has_gravel() {
        values.push((Field::Passing(sizes.top), Num::HUNDRED));
    }
    if has_sieves || scheme.needs_curves {
        let fines = value_of(&values, Field::Fines);
        let finer_than_gravel = Num::HUNDRED - value_of(&values, Field::Gravel);
        values.push((Field::Passing(sizes.fines), fines));
        values.push((Field::Passing(sizes.gravel), finer_than_gravel));
        values.sort();
    }
    values
}

pub(in crate::analysis) fn value_of(values: &Values, field: Field) -> Num {
    let found = values.iter().find(|(other, _)| *other == field);
    found.map_or(Num::ZERO, |(_, value)| value.clone())
}

pub(in crate::analysis) fn read_back(values: &Values, scheme: &Scheme) -> Option<Sample> {
    let mut builder = SampleBuilder::for_scheme(scheme);
    for (field, value) in values {
        builder = builder.set(&scheme.column(*field), scheme.cell(*field, value));
    }
    builder.build().ok()
}

/// Values that are left out of a witness together.
#[derive(Clone, Copy)]
enum OptionalTest {
    AllSieves,
    /// The two sieves that separate gravel, sand and fines.
    FractionSieves,
    Coefficients,
    Limits,
    Percentages,
    /// Gravel, sand and fines as typed.
    Fractions,
    Single(Field),
}

impl OptionalTest {
    const IN_ORDER_OF_REMOVAL: [OptionalTest; 5] = [
        OptionalTest::AllSieves,
        OptionalTest::FractionSieves,
        OptionalTest::Coefficients,
        OptionalTest::Limits,
        OptionalTest::Percentages,
    ];

    const KEEPING_THE_CURVE: [OptionalTest; 3] = [
        OptionalTest::Fractions,
        OptionalTest::Coefficients,
        OptionalTest::Limits,
    ];

    fn gives(self, field: Field, sizes: Sizes) -> bool {
        match self {
            OptionalTest::AllSieves => matches!(field, Field::Passing(_)),
            OptionalTest::FractionSieves => {
                field == Field::Passing(sizes.fines) || field == Field::Passing(sizes.gravel)
            }
            OptionalTest::Coefficients => matches!(field, Field::Cu | Field::Cc),
            OptionalTest::Limits => field.is_limit(),
            OptionalTest::Percentages => field.is_percent(),
            OptionalTest::Fractions => Field::FRACTIONS.contains(&field),
            OptionalTest::Single(single) => field == single,
        }
    }
}
