//! Limits of 0, which some laboratories write for a non-plastic soil, and others for one that was
//! not tested. This is only for files: whoever types a sample in can leave a test out.

use crate::exact::Num;
use crate::message::{Setting, message};
use crate::read::options::ZeroLimits;
use crate::sample::Field::{Ll, LlOven, Pi, Pl};
use crate::sample::{Field, Reading, SampleBuilder};

/// Gives the limits of 0 in `builder` the meaning that the user has stated, or warns of them.
#[inline(always)]
pub fn interpret_zero_limits(builder: &mut SampleBuilder, meaning: Option<ZeroLimits>) {
    if is_zero(builder, Pl) {
        interpret_zero_pl(builder, meaning);
    } else if is_zero(builder, Ll) && !builder.has_result(Pl) && !builder.has_result(Pi) {
        remove_zero_ll(builder);
        builder.warn("an LL of 0 with no PL or PI is read as not tested");
    }
}

#[inline(always)]
fn is_zero(builder: &SampleBuilder, field: Field) -> bool {
    builder.number(field).is_some_and(Num::is_zero)
}

#[cold]
fn interpret_zero_pl(builder: &mut SampleBuilder, meaning: Option<ZeroLimits>) {
    // A formula for LL - PL makes the PI equal to the LL.
    let has_own_pi = builder
        .number(Pi)
        .is_some_and(|pi| !pi.is_zero() && Some(pi) != builder.number(Ll));
    let Some(meaning) = meaning else {
        let taken_as = if has_own_pi {
            "measured"
        } else {
            "non-plastic"
        };
        builder.warn(message![
            format!("a PL of 0 is taken as {taken_as}, but may mean not tested; give "),
            Setting::ZeroLimits.with_value("non-plastic"),
            " or ",
            Setting::ZeroLimits.with_value("missing")
        ]);
        return;
    };
    builder.remove_number(Pl);
    if !has_own_pi {
        builder.remove_number(Pi);
    }
    match meaning {
        ZeroLimits::NonPlastic => builder.record(Pl, Reading::NonPlastic),
        ZeroLimits::Missing if is_zero(builder, Ll) => remove_zero_ll(builder),
        ZeroLimits::Missing => {}
    }
}

/// An oven-dried LL of 0 goes with it, as by itself that would make the soil organic.
#[cold]
fn remove_zero_ll(builder: &mut SampleBuilder) {
    builder.remove_number(Ll);
    if is_zero(builder, LlOven) {
        builder.remove_number(LlOven);
    }
}
