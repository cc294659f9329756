//! The inputs of a rule: what a condition may name.

use super::{Declared, Field, Size};

/// Something that a condition may name: one axis of the space of all soils.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Input {
    Gravel,
    Sand,
    Fines,
    Ll,
    Pi,
    LlOven,
    Cu,
    Cc,
    Peat,
    Cobbles,
    Boulders,
    Declared(Declared),
    /// Never a size that separates the fractions: [`super::Scheme::passing`] writes those as fractions.
    Passing(Size),
}

impl Input {
    /// Every built-in input but `passing(mm)`, in order.
    pub const NAMED: [Input; 11] = {
        use Input::*;
        [
            Gravel, Sand, Fines, Ll, Pi, LlOven, Cu, Cc, Peat, Cobbles, Boulders,
        ]
    };

    pub const FRACTIONS: [Input; 3] = [Input::Gravel, Input::Sand, Input::Fines];

    pub fn field(self) -> Field {
        match self {
            Input::Gravel => Field::Gravel,
            Input::Sand => Field::Sand,
            Input::Fines => Field::Fines,
            Input::Ll => Field::Ll,
            Input::Pi => Field::Pi,
            Input::LlOven => Field::LlOven,
            Input::Cu => Field::Cu,
            Input::Cc => Field::Cc,
            Input::Peat => Field::Peat,
            Input::Cobbles => Field::Cobbles,
            Input::Boulders => Field::Boulders,
            Input::Declared(declared) => Field::Declared(declared),
            Input::Passing(size) => Field::Passing(size),
        }
    }

    pub fn named(name: &str) -> Option<Input> {
        Input::NAMED
            .into_iter()
            .find(|input| input.field().name() == name)
    }

    /// Whether it is a quantity, and not a flag or a word.
    pub fn is_numeric(self) -> bool {
        self.field().is_numeric()
    }

    pub fn is_flag(self) -> bool {
        self.field().is_flag()
    }

    /// The size, if this is a `passing(mm)`.
    pub fn size(self) -> Option<Size> {
        if let Input::Passing(size) = self {
            Some(size)
        } else {
            None
        }
    }

    /// The first input of those that one test gives together.
    pub fn family(self) -> Input {
        match self {
            Input::Sand | Input::Fines | Input::Passing(_) => Input::Gravel,
            Input::Pi | Input::LlOven => Input::Ll,
            Input::Cc => Input::Cu,
            _ => self,
        }
    }
}
