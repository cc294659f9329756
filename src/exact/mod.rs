//! Exact arithmetic, so that a boundary lands where decimal arithmetic puts it.

mod decimal;
mod digits;
mod interval;
mod num;

pub(crate) use interval::{End, Interval};
pub(crate) use num::Num;
