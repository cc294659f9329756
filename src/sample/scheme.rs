//! The sizes at which a rule set splits the fractions, and the further tests that it declares.

use std::sync::Arc;

use super::{
    CellError, DecimalMark, Declaration, Declared, Field, Input, InputKind, Linear, Reading, Size,
};
use crate::exact::{Interval, Num};

/// The sizes that separate the fractions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Sizes {
    /// Boulders are coarser than this.
    pub boulders: Size,
    /// Fractions and curves are of the part that is finer than this.
    pub top: Size,
    /// Gravel is coarser than this.
    pub gravel: Size,
    /// Fines are finer than this.
    pub fines: Size,
}

impl Sizes {
    /// The sizes of a rule file that states none.
    pub const DEFAULT: Sizes = Sizes {
        boulders: Size::microns(300_000),
        top: Size::microns(75_000),
        gravel: Size::microns(4_750),
        fines: Size::microns(75),
    };

    /// Whether the system has a gravel fraction.
    pub fn has_gravel(&self) -> bool {
        self.gravel < self.top
    }

    /// The percent finer than `size`. At a size that separates two fractions, it is written with those.
    pub fn passing(&self, size: Size) -> Linear {
        if size >= self.top {
            Linear::constant(Num::HUNDRED)
        } else if size == self.gravel {
            Linear::constant(Num::HUNDRED).minus(Input::Gravel)
        } else if size == self.fines {
            Input::Fines.into()
        } else {
            Input::Passing(size).into()
        }
    }
}

impl Default for Sizes {
    fn default() -> Sizes {
        Sizes::DEFAULT
    }
}

/// What the inputs of one rule set are, and how they follow from test results.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Scheme {
    pub sizes: Sizes,
    /// D10 is extrapolated only from a finest point at or below this percent; `None` for never.
    pub extrapolate_from: Option<u8>,
    /// Whether it serves to compare two rule sets whose sizes differ, so that only a curve
    /// means the same to both.
    pub needs_curves: bool,
    /// `None` in place of an empty list, so that each sample's copy costs nothing.
    declarations: Option<Arc<[Declaration]>>,
}

/// The scheme of a rule file that states none of it.
impl Default for Scheme {
    fn default() -> Scheme {
        Scheme {
            sizes: Sizes::DEFAULT,
            extrapolate_from: Some(12),
            needs_curves: false,
            declarations: None,
        }
    }
}

impl Scheme {
    /// The scheme with these tests in place of those that it declares.
    pub fn declaring(mut self, declarations: Vec<Declaration>) -> Scheme {
        self.declarations = (!declarations.is_empty()).then(|| declarations.into());
        self
    }

    pub fn declarations(&self) -> &[Declaration] {
        self.declarations.as_deref().unwrap_or_default()
    }

    /// Each declared test, in order.
    pub fn declared(&self) -> impl Iterator<Item = (Declared, &Declaration)> + Clone {
        (0..).zip(self.declarations()).map(|(index, declaration)| {
            let kind = declaration.kind;
            (Declared { index, kind }, declaration)
        })
    }

    /// `None` for a built-in field.
    pub fn declaration(&self, field: Field) -> Option<&Declaration> {
        let Field::Declared(declared) = field else {
            return None;
        };
        self.declarations().get(usize::from(declared.index))
    }

    /// Every input but `passing(mm)`, in order.
    pub fn inputs(&self) -> impl Iterator<Item = Input> + Clone {
        let declared = self.declared().map(|(it, _)| Input::Declared(it));
        Input::NAMED.into_iter().chain(declared)
    }

    /// The input that conditions write as `name`.
    pub fn input_named(&self, name: &str) -> Option<Input> {
        Input::named(name).or_else(|| self.declared_named(name).map(Input::Declared))
    }

    /// The field with exactly this column name.
    pub fn field_named(&self, name: &str) -> Option<Field> {
        Field::named(name).or_else(|| self.declared_named(name).map(Field::Declared))
    }

    fn declared_named(&self, name: &str) -> Option<Declared> {
        let (declared, _) = self.declared().find(|(_, it)| it.name == name)?;
        Some(declared)
    }

    /// The names of the tests that both declare, but not with the same default.
    pub fn other_defaults<'s>(&'s self, other: &'s Scheme) -> impl Iterator<Item = &'s str> {
        let differing = self.declarations().iter().filter(|ours| {
            let mut theirs = other.declarations().iter();
            theirs.any(|it| it.name == ours.name && it.default != ours.default)
        });
        differing.map(|it| it.name.as_str())
    }

    /// The values that an input can have.
    pub fn range(&self, input: Input) -> &Interval {
        static NOTHING: Interval = Interval::closed(Num::ZERO, Num::ZERO);
        match self.declaration(input.field()) {
            Some(declaration) => &declaration.range,
            None if input == Input::Gravel && !self.sizes.has_gravel() => &NOTHING,
            None => input.field().range(),
        }
    }

    /// An input as a condition writes it.
    pub fn name(&self, input: Input) -> String {
        match input {
            Input::Passing(size) => format!("passing({size})"),
            _ => self.column(input.field()),
        }
    }

    /// A field's column name.
    pub fn column(&self, field: Field) -> String {
        self.declaration(field)
            .map_or_else(|| field.to_string(), |it| it.name.clone())
    }

    /// A field's name as an engineer writes it.
    pub fn label(&self, field: Field) -> String {
        self.declaration(field)
            .map_or_else(|| field.label(), |it| it.label.clone())
    }

    /// The word for a value, if the field has levels.
    pub fn level(&self, field: Field, value: &Num) -> Option<&str> {
        self.declaration(field)?.level(value)
    }

    /// The text of a cell that reads as exactly this value.
    pub fn cell(&self, field: Field, value: &Num) -> String {
        match self.level(field, value) {
            Some(level) => level.to_owned(),
            None if field.is_flag() && value.is_zero() => "no".into(),
            None if field.is_flag() => "yes".into(),
            None => value.exact(),
        }
    }

    /// Reads a cell of any field's column, declared or built in.
    pub fn read(&self, field: Field, text: &str, mark: DecimalMark) -> Result<Reading, CellError> {
        let Some(declaration) = self.declaration(field) else {
            return Reading::parse(field, text, mark);
        };
        if declaration.kind == InputKind::Levels {
            return declaration.read_level(text);
        }
        let unit = declaration.unit.as_deref().unwrap_or_default();
        let number = text.trim().strip_suffix(unit).map(str::trim_end);
        let number = number.filter(|it| it.ends_with(|c: char| c.is_ascii_digit()));
        Reading::parse(field, number.unwrap_or(text), mark)
    }

    /// The percent finer than `size`, in terms of the inputs.
    pub fn passing(&self, size: Size) -> Linear {
        self.sizes.passing(size)
    }
}
