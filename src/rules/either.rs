//! The types of keys that can be written in two ways.

use std::fmt;
use std::marker::PhantomData;

use serde::de::value::{MapAccessDeserializer, SeqAccessDeserializer};
use serde::de::{self, Deserialize, Deserializer};

use super::key::{HasShape, Shape};
use super::value::Placed;

/// A list, or one word that stands for a list.
#[derive(Debug)]
pub(crate) enum ListOrWord {
    List(Vec<Placed<String>>),
    Word(String),
}

impl HasShape for ListOrWord {
    const SHAPE: Shape = Shape::List(&Shape::Text);
}

impl<'de> Deserialize<'de> for ListOrWord {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Visitor;
        impl<'de> de::Visitor<'de> for Visitor {
            type Value = ListOrWord;
            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("a list, or \"all\"")
            }
            fn visit_str<E>(self, word: &str) -> Result<ListOrWord, E> {
                Ok(ListOrWord::Word(word.to_owned()))
            }
            fn visit_seq<A: de::SeqAccess<'de>>(self, list: A) -> Result<ListOrWord, A::Error> {
                Vec::deserialize(SeqAccessDeserializer::new(list)).map(ListOrWord::List)
            }
        }
        deserializer.deserialize_any(Visitor)
    }
}

/// A table, or `None` for the `false` that removes an inherited one.
#[derive(Debug)]
pub(crate) struct OrFalse<T>(pub Option<T>);

impl<T: HasShape> HasShape for OrFalse<T> {
    const SHAPE: Shape = T::SHAPE;
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for OrFalse<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Visitor<T>(PhantomData<T>);
        impl<'de, T: Deserialize<'de>> de::Visitor<'de> for Visitor<T> {
            type Value = Option<T>;
            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("a table, or `false` to remove an inherited one")
            }
            fn visit_bool<E: de::Error>(self, flag: bool) -> Result<Option<T>, E> {
                if flag {
                    return Err(E::custom("`true` means nothing here; only `false` does"));
                }
                Ok(None)
            }
            fn visit_map<A: de::MapAccess<'de>>(self, table: A) -> Result<Option<T>, A::Error> {
                T::deserialize(MapAccessDeserializer::new(table)).map(Some)
            }
        }
        deserializer
            .deserialize_any(Visitor(PhantomData))
            .map(OrFalse)
    }
}

#[cfg(feature = "render")]
mod schema {
    use std::borrow::Cow;

    use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};

    impl JsonSchema for super::ListOrWord {
        fn schema_name() -> Cow<'static, str> {
            "ListOrAll".into()
        }
        fn json_schema(generator: &mut SchemaGenerator) -> Schema {
            json_schema!({ "anyOf": [generator.subschema_for::<Vec<String>>(), { "const": "all" }] })
        }
    }

    impl<T: JsonSchema> JsonSchema for super::OrFalse<T> {
        fn schema_name() -> Cow<'static, str> {
            format!("{}OrFalse", T::schema_name()).into()
        }
        fn json_schema(generator: &mut SchemaGenerator) -> Schema {
            json_schema!({ "anyOf": [generator.subschema_for::<T>(), { "const": false }] })
        }
    }
}
