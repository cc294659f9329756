//! `rules schema`.

use serde_json::Value;
use uscs::RuleSet;

use crate::common::rule_files::EVERY_KEY;
use crate::common::uscs;

/// Whether `value` has the types and keys that `schema` allows.
fn fits(value: &Value, schema: &Value, root: &Value) -> bool {
    if let Some(reference) = schema["$ref"].as_str() {
        return fits(value, root.pointer(&reference[1..]).unwrap(), root);
    }
    if let Some(choices) = schema["anyOf"].as_array().or(schema["allOf"].as_array()) {
        return choices.iter().any(|choice| fits(value, choice, root));
    }
    if let Some(only) = schema.get("const") {
        return value == only;
    }
    let allows = |kind: &str| schema["type"].to_string().contains(kind);
    match value {
        Value::Object(table) => table.iter().all(|(key, value)| {
            let listed = schema["properties"].get(key);
            fits(
                value,
                listed.unwrap_or(&schema["additionalProperties"]),
                root,
            )
        }),
        Value::Array(list) => list.iter().all(|it| fits(it, &schema["items"], root)),
        Value::String(_) => allows("string"),
        Value::Number(_) => allows("number") || allows("integer"),
        Value::Bool(_) => allows("boolean"),
        Value::Null => false,
    }
}

#[test]
fn every_built_in_file_fits_the_schema() {
    let schema = uscs("rules schema").exits(0).json();
    let is_valid = |file: &str| fits(&toml::from_str(file).unwrap(), &schema, &schema);
    for id in RuleSet::builtin_ids() {
        assert!(is_valid(&uscs(&format!("rules show {id}")).out), "{id}");
    }
    assert!(is_valid(EVERY_KEY));
    assert!(is_valid(
        "warnings.w = false\nborderline.ll = false\nfootnotes.X.symbols = 'all'"
    ));
    assert!(!is_valid("warnings.w = true"));
    assert!(!is_valid("footnotes.X.symbols = 'ML'"));
    assert!(!is_valid(&EVERY_KEY.replace("symbol_suffix", "ending")));
}

#[test]
fn the_schema_has_every_key() {
    let schema = uscs("rules schema").exits(0).json();
    let file: toml::de::DeTable =
        toml::de::DeTable::parse(include_str!("../format-1/every-key.toml"))
            .unwrap()
            .into_inner();
    assert!(
        file.keys()
            .all(|key| schema["properties"][key.get_ref().as_ref()].is_object())
    );
    assert_eq!(
        schema["definitions"]["Branch"]["additionalProperties"],
        false
    );
}
