//! The built-in rule sets, and the text from which a user starts their own.

use crate::render::Options;
use crate::render::text::{BOLD, PLAIN, Text};
use crate::rules::{Node, Place, RuleError, RuleSet};
use crate::sample::{Field, Origin, Sample};

/// A table for people of the built-in rule sets.
///
/// # Errors
/// Only if a built-in rule set does not load.
pub fn list_builtins(options: &Options) -> Result<String, RuleError> {
    let header = ["id", "extends", "title"].map(|title| (BOLD, title.to_owned()));
    let mut rows = vec![header.to_vec()];
    for (index, id) in RuleSet::builtin_ids().enumerate() {
        let rules = RuleSet::load(id)?;
        let mut title = rules.title().to_owned();
        if index == 0 {
            title += " (the default)";
        }
        let parent = rules.parent.clone().unwrap_or_default();
        rows.push(vec![(BOLD, id.into()), (PLAIN, parent), (PLAIN, title)]);
    }
    let mut text = Text::new(options.colour);
    text.columns(0, &rows);
    Ok(text.finish())
}

/// The rule set's own file as it is written, without the files that it extends.
pub fn rule_text(rules: &RuleSet) -> &str {
    &rules.files[0].text
}

/// The text of a variant of `parent` that changes nothing until it is edited. Its comments offer
/// the parent's definitions and one of its nodes. `extends` is how the variant names its parent:
/// a built-in id, or a path from the variant's folder.
pub fn variant_template(id: &str, extends: &str, parent: &RuleSet) -> String {
    let mut definitions = String::new();
    for (name, definition) in &parent.definitions {
        let value = text_at(parent, &definition.value_place);
        definitions += &commented_out(&format!("{name} = {value}"));
    }
    let node = match parent.nodes.last() {
        Some(node) => commented_out(&node_text(parent, node)),
        None => String::new(),
    };
    let sizes = parent.scheme.sizes;
    let mut examples = parent.examples.iter().map(|it| given_values(&it.sample));
    let sample = examples.find(|values| values.len() > 1).unwrap_or_default();
    let symbol = parent.leaves().last().map_or("", |leaf| &leaf.symbol);
    format!(
        include_str!("variant.txt"),
        id = quoted(id),
        title = quoted(&format!("A variant of {}", parent.id())),
        extends = quoted(extends),
        definitions = definitions,
        node = node,
        symbol = quoted(symbol),
        top = sizes.top,
        gravel = sizes.gravel,
        fines = sizes.fines,
        sample = sample.join(", "),
    )
}

/// The results that were given for a sample, apart from its sieves, each as `column = value`.
fn given_values(sample: &Sample) -> Vec<String> {
    let scheme = sample.scheme();
    let declared = scheme.declared().map(|(it, _)| Field::Declared(it));
    let mut values = Vec::new();
    for field in Field::STORED.into_iter().chain(declared) {
        if let (Some(value), Origin::Given) = (sample.get(field), sample.origin(field)) {
            let number = value.decimal().filter(|_| field.is_numeric());
            let cell = number.unwrap_or_else(|| quoted(&scheme.cell(field, value)));
            values.push(format!("{} = {cell}", scheme.column(field)));
        }
    }
    values
}

fn node_text(rules: &RuleSet, node: &Node) -> String {
    let mut text = format!("[nodes.{}]\n", quoted(&node.name));
    if node.first {
        text += "first = true   # the first branch that holds is taken\n";
    }
    text += "branches = [\n";
    for branch in &node.branches {
        text += &format!("  {},\n", text_at(rules, &branch.place));
    }
    text + "]"
}

fn text_at<'r>(rules: &'r RuleSet, place: &Place) -> &'r str {
    &rules.files[place.file].text[place.span.clone()]
}

fn commented_out(text: &str) -> String {
    let lines = text.lines();
    lines
        .map(|line| format!("# {}\n", line.trim_end()))
        .collect()
}

/// A TOML string, which is written in the same way as a JSON one.
fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}
