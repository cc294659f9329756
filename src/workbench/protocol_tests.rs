//! Generates the types in `page/protocol.js` from the Rust ones, and tests that they are current.

use schemars::generate::SchemaSettings;
use serde_json::Value;

use super::request::{Reply, Request};

const PATH: &str = concat!(
    env!("CARGO_MANIFEST_DIR"),
    "/src/workbench/page/protocol.js"
);
const MARKER: &str = "// The rest is generated from the Rust types.";

#[test]
fn the_types_of_the_page_are_current() {
    let text = std::fs::read_to_string(PATH).unwrap().replace('\r', "");
    let (by_hand, _) = text.split_once(MARKER).unwrap();
    let current = format!("{by_hand}{MARKER}\n\n{}", typedefs());
    if std::env::var("INSTA_UPDATE").is_ok_and(|it| it == "always") {
        return std::fs::write(PATH, current).unwrap();
    }
    assert!(text == current, "run again with INSTA_UPDATE=always");
}

fn typedefs() -> String {
    let mut generator = SchemaSettings::default().for_serialize().into_generator();
    generator.subschema_for::<Request>();
    generator.subschema_for::<Reply>();
    let mut text = String::new();
    for (name, schema) in generator.definitions() {
        text += &format!("/** @typedef {{{}}} {name} */\n", type_of(schema));
    }
    text
}

/// The JSDoc type of a JSON Schema.
fn type_of(schema: &Value) -> String {
    if let Some(path) = schema["$ref"].as_str() {
        return path.trim_start_matches("#/$defs/").to_owned();
    }
    if let Some(constant) = schema.get("const") {
        return constant.to_string();
    }
    if let Some(constants) = schema["enum"].as_array() {
        return Vec::from_iter(constants.iter().map(Value::to_string)).join(" | ");
    }
    if let Some(cases) = schema["oneOf"].as_array().or(schema["anyOf"].as_array()) {
        let has_objects = cases.iter().any(|case| case["type"] == "object");
        let separator = if has_objects { "\n *   | " } else { " | " };
        let union = Vec::from_iter(cases.iter().map(type_of)).join(separator);
        return match schema.get("properties") {
            Some(_) => format!("{} & ({union})", object_type(schema)),
            None => union,
        };
    }
    let named = |kind: &Value| match kind.as_str() {
        None => "any".to_owned(),
        Some("integer") => "number".to_owned(),
        Some("array") => format!("Array<{}>", type_of(&schema["items"])),
        Some("object") => object_type(schema),
        Some(primitive) => primitive.to_owned(),
    };
    match &schema["type"] {
        Value::Array(kinds) => Vec::from_iter(kinds.iter().map(named)).join(" | "),
        kind => named(kind),
    }
}

fn object_type(schema: &Value) -> String {
    let Some(properties) = schema["properties"].as_object() else {
        let values = type_of(&schema["additionalProperties"]);
        return format!("Record<string, {values}>");
    };
    let field = |(name, property)| format!("{name}: {}", type_of(property));
    let fields = Vec::from_iter(properties.iter().map(field));
    format!("{{{}}}", fields.join(", "))
}
