//! What can be said of a key of the rule format. `file.rs` says it of each key.

/// The key that holds a definition's value, when the definition is a table.
pub(crate) const VALUE_KEY: &str = "is";

/// One key of the rule format. Its help text is the comment on its field in `file.rs`.
#[derive(Debug)]
pub(crate) struct Key {
    pub name: &'static str,
    pub shape: Shape,
    /// The first format that has it.
    pub since: u32,
    pub effect: Effect,
    pub content: Content,
    /// Whether a variant inherits this top-level key. A table is inherited entry by entry.
    pub is_inherited: bool,
    /// What messages call its entries. See [`Key::title`].
    called: &'static str,
}

/// The type of a value.
#[derive(Debug)]
pub(crate) enum Shape {
    Text,
    Integer,
    Switch,
    /// A number, text or switch.
    Scalar,
    List(&'static Shape),
    /// A table whose names the file chooses.
    Map(&'static Shape),
    /// A table with these keys.
    Record(&'static [Key]),
}

/// A type that a key can have.
pub(super) trait HasShape {
    const SHAPE: Shape;
}

/// What a change to a key does, and so how `diff` reports it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Effect {
    /// It can change a class, unless the table that it is in cannot.
    Class,
    /// It changes the class of no fully tested soil, and gets a note of this kind.
    Note(NoteKind),
    /// It is no rule. `diff` reports it in another way: in its heading, by what is inherited, or
    /// as a limit of the comparison.
    Elsewhere,
}

/// What a note of `diff` is about, in the order in which they are printed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum NoteKind {
    /// A sample whose typed fractions do not sum to 100. No key has this kind.
    Sum,
    FinesType,
    Default,
    Header,
    Warning,
    Borderline,
    /// The same expression, written differently.
    Spelling,
    Citation,
    Reason,
    Question,
    Label,
    Description,
    Claim,
    Example,
}

/// What the text of a value stands for. For a list or a map, this is true of each item.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Content {
    Plain,
    /// A number, formula or condition, which may name inputs and definitions.
    Expression,
    /// The name of an entry under this top-level key.
    NameIn(&'static str),
    /// A part of a group name, which `[words]` can replace.
    Phrase,
    /// What tells a row from the others in a top-level list.
    Identity,
}

impl Key {
    /// Unless more is said, a key is of format 1, is inherited, and can change a class.
    pub(super) const fn new(name: &'static str, shape: Shape) -> Key {
        Key {
            name,
            shape,
            since: 1,
            effect: Effect::Class,
            content: Content::Plain,
            is_inherited: true,
            called: "{quoted}",
        }
    }

    pub(super) const fn since(self, since: u32) -> Key {
        Key { since, ..self }
    }

    pub(super) const fn effect(self, effect: Effect) -> Key {
        Key { effect, ..self }
    }

    pub(super) const fn note(self, kind: NoteKind) -> Key {
        self.effect(Effect::Note(kind))
    }

    pub(super) const fn holds(self, content: Content) -> Key {
        Key { content, ..self }
    }

    pub(super) const fn not_inherited(mut self) -> Key {
        self.is_inherited = false;
        self
    }

    pub(super) const fn called(self, called: &'static str) -> Key {
        Key { called, ..self }
    }

    /// Some of its entries in words, such as "nodes `a`, `b`".
    pub fn title(&self, names: &[&str]) -> String {
        let template = self
            .called
            .replace("{s}", if names.len() > 1 { "s" } else { "" });
        if template.contains("{quoted}") {
            template.replace("{quoted}", &format!("`{}`", names.join("`, `")))
        } else {
            template.replace("{names}", &names.join(", "))
        }
    }
}

impl Shape {
    /// The keys of a record, or of each record in a list or a map.
    pub fn keys(&self) -> &'static [Key] {
        match self {
            Shape::Record(keys) => keys,
            Shape::List(item) | Shape::Map(item) => item.keys(),
            _ => &[],
        }
    }

    pub fn key(&self, name: &str) -> Option<&'static Key> {
        self.keys().iter().find(|key| key.name == name)
    }

    pub fn is_table(&self) -> bool {
        matches!(self, Shape::Map(_) | Shape::Record(_))
    }
}

/// Declares tables of the format: for each, a struct that serde reads and the schema describes, and
/// a [`Shape`]. The brackets after a field's type hold calls of the methods of [`Key`].
macro_rules! tables {
    ($(
        $(#[$meta:meta])*
        struct $table:ident as $expecting:literal {$(
            $(#[$key_meta:meta])*
            $key:ident: $type:ty $([$($fact:ident($($value:expr)?)),+])?,
        )*}
    )*) => {$(
        #[derive(Debug, serde::Deserialize)]
        #[cfg_attr(feature = "render", derive(schemars::JsonSchema))]
        #[serde(deny_unknown_fields, expecting = $expecting)]
        $(#[$meta])*
        pub(crate) struct $table {$(
            $(#[$key_meta])*
            pub $key: $type,
        )*}

        impl HasShape for $table {
            const SHAPE: Shape = Shape::Record(&[$(
                Key::new(stringify!($key), <$type>::SHAPE)$($(.$fact($($value)?))+)?,
            )*]);
        }
    )*};
}

/// Declares the top level as `tables!` does, and an enum with a variant for each of its keys.
macro_rules! top_level {
    (
        $(#[$meta:meta])*
        struct $table:ident as $expecting:literal {$(
            $(#[$key_meta:meta])*
            $key:ident as $variant:ident: $type:ty [$($facts:tt)*],
        )*}
    ) => {
        tables! {
            $(#[$meta])*
            struct $table as $expecting {$($(#[$key_meta])* $key: $type [$($facts)*],)*}
        }

        /// A top-level key of a rule file.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(crate) enum Section {$($variant,)*}

        impl Section {
            pub const ALL: &[Section] = &[$(Section::$variant,)*];

            pub fn key(self) -> &'static Key {
                &$table::SHAPE.keys()[self as usize]
            }
        }
    };
}

pub(super) use {tables, top_level};
