//! The types that the keys of a rule file have, other than tables with fixed keys.

use std::fmt;

use indexmap::IndexMap;
use serde::de::{self, Deserialize, Deserializer};
use toml::Spanned;

use super::Place;
use super::key::{HasShape, Shape};

/// A value with the place where it is written.
#[derive(Debug, serde::Deserialize, PartialEq, Eq, Hash)]
#[serde(transparent)]
pub(crate) struct Placed<T>(pub Spanned<T>);

impl<T> std::ops::Deref for Placed<T> {
    type Target = T;
    fn deref(&self) -> &T {
        self.0.get_ref()
    }
}

pub(super) type Table<T> = IndexMap<Placed<String>, T>;

impl<T> Placed<T> {
    pub(super) fn place(&self, file: usize) -> Place {
        Place {
            file,
            span: self.0.span(),
        }
    }
}

/// A table that a file may shorten to the value of its key `is`. The parser puts the table back.
#[derive(Debug, serde::Deserialize)]
#[serde(transparent)]
pub(crate) struct OrValue<T>(T);

impl<T> std::ops::Deref for OrValue<T> {
    type Target = T;
    fn deref(&self) -> &T {
        &self.0
    }
}

/// A single value. A number is read from the file's text later, as TOML would round it.
#[derive(Debug)]
pub(crate) enum Scalar {
    Number,
    Flag(bool),
    Text(String),
}

impl<'de> Deserialize<'de> for Scalar {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Scalar, D::Error> {
        struct Visitor;
        impl de::Visitor<'_> for Visitor {
            type Value = Scalar;
            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("a number or text (a key with a point in it needs quotes)")
            }
            fn visit_bool<E>(self, flag: bool) -> Result<Scalar, E> {
                Ok(Scalar::Flag(flag))
            }
            fn visit_i64<E>(self, _: i64) -> Result<Scalar, E> {
                Ok(Scalar::Number)
            }
            fn visit_f64<E>(self, _: f64) -> Result<Scalar, E> {
                Ok(Scalar::Number)
            }
            fn visit_str<E>(self, text: &str) -> Result<Scalar, E> {
                Ok(Scalar::Text(text.to_owned()))
            }
        }
        deserializer.deserialize_any(Visitor)
    }
}

/// Prose as it is printed, however it was laid out in the file.
pub(super) fn one_line(text: &str) -> String {
    Vec::from_iter(text.split_whitespace()).join(" ")
}

macro_rules! shapes {
    ($($type:ty $(where $item:ident)? => $shape:expr,)*) => {$(
        impl$(<$item: HasShape>)? HasShape for $type {
            const SHAPE: Shape = $shape;
        }
    )*};
}

shapes! {
    String => Shape::Text,
    u32 => Shape::Integer,
    bool => Shape::Switch,
    Scalar => Shape::Scalar,
    Option<T> where T => T::SHAPE,
    Placed<T> where T => T::SHAPE,
    OrValue<T> where T => T::SHAPE,
    Vec<T> where T => Shape::List(&T::SHAPE),
    Table<T> where T => Shape::Map(&T::SHAPE),
}

#[cfg(feature = "render")]
mod schema {
    use std::borrow::Cow;

    use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};

    impl<T: JsonSchema> JsonSchema for super::Placed<T> {
        fn inline_schema() -> bool {
            true
        }
        fn schema_name() -> Cow<'static, str> {
            T::schema_name()
        }
        fn json_schema(generator: &mut SchemaGenerator) -> Schema {
            generator.subschema_for::<T>()
        }
    }

    impl<T: JsonSchema> JsonSchema for super::OrValue<T> {
        fn schema_name() -> Cow<'static, str> {
            format!("{}OrValue", T::schema_name()).into()
        }
        fn json_schema(generator: &mut SchemaGenerator) -> Schema {
            let value = generator.subschema_for::<super::Scalar>();
            json_schema!({ "anyOf": [value, generator.subschema_for::<T>()] })
        }
    }

    impl JsonSchema for super::Scalar {
        fn schema_name() -> Cow<'static, str> {
            "Value".into()
        }
        fn json_schema(_: &mut SchemaGenerator) -> Schema {
            json_schema!({ "type": ["number", "string", "boolean"] })
        }
    }
}
