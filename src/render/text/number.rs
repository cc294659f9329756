//! Writes an exact number as a JSON number.

use serde_json::Value;

use crate::exact::Num;

/// A whole number stays whole, so that it is written as `50` and not as `50.0`.
pub(crate) fn json_number(value: &Num) -> Value {
    let float = value.to_f64();
    if value.is_whole() && float.abs() < 1e15 {
        (float as i64).into()
    } else {
        float.into()
    }
}
