//! Conditions as a figure prints them: short ones in full, with their numbers, as in `LL ≥ 50`.

use indexmap::IndexSet;

use crate::rules::Case;
use crate::rules::{Branch, Cond, RuleSet, Value, When, words};

/// A condition with more comparisons than this keeps the names that it was written with.
const MAX_COMPARISONS: usize = 4;
/// Each operator as it is written in a rule file, and as it is printed.
const SIGNS: [(&str, &str); 9] = [
    ("!=", "≠"),
    (">=", "≥"),
    ("<=", "≤"),
    ("==", "="),
    ("&&", "and"),
    ("||", "or"),
    ("!", "not"),
    ("*", "×"),
    ("-", "−"),
];

/// A name in a picture's key, with what it stands for.
pub(crate) struct KeyEntry {
    pub name: String,
    pub meaning: String,
}

/// The condition of a branch, or the word for a branch that has none.
pub(crate) fn branch(rules: &RuleSet, branch: &Branch) -> String {
    match &branch.when {
        Some(when) => condition(rules, when),
        None => branch.condition().into(),
    }
}

/// A short condition with its definitions expanded, or a long one as it was written.
pub(crate) fn condition(rules: &RuleSet, when: &When) -> String {
    if is_short(when) {
        expanded(rules, &when.cond, Context::default())
    } else {
        expression(rules, &when.text)
    }
}

/// The definitions that are still named once `conditions` and `formulas` are printed, each with
/// its meaning.
pub(crate) fn definitions<'r>(
    rules: &'r RuleSet,
    conditions: impl Iterator<Item = &'r When>,
    formulas: impl Iterator<Item = &'r str>,
) -> Vec<KeyEntry> {
    let names = names_left(rules, conditions, formulas).into_iter();
    let entries = names.map(|name| KeyEntry {
        name: word(rules, name),
        meaning: expression(rules, &rules.definitions[name].text),
    });
    entries.collect()
}

/// The names that those definitions have in `[define]`.
pub(crate) fn names_left<'r>(
    rules: &'r RuleSet,
    conditions: impl Iterator<Item = &'r When>,
    formulas: impl Iterator<Item = &'r str>,
) -> IndexSet<&'r str> {
    let is_left =
        |name: &&str| rules.definitions.contains_key(*name) && constant(rules, name).is_none();
    let texts = conditions.flat_map(printed_texts).chain(formulas);
    let mut names: IndexSet<&str> = texts.flat_map(words).filter(is_left).collect();
    let mut next = 0;
    // A definition may name others, which join the end of the list.
    while let Some(&name) = names.get_index(next) {
        next += 1;
        names.extend(words(&rules.definitions[name].text).filter(is_left));
    }
    names
}

/// The pieces of the rule file that a printed condition is made from.
fn printed_texts(when: &When) -> Vec<&str> {
    if !is_short(when) {
        return vec![&when.text];
    }
    let atoms = when.cond.atoms().into_iter();
    atoms
        .flat_map(|atom| [atom.left.text.as_str(), atom.right.text.as_str()])
        .collect()
}

fn is_short(when: &When) -> bool {
    when.cond.atoms().len() <= MAX_COMPARISONS && !has_constant(&when.cond)
}

/// A comparison that always holds or never does has lost its text, so it cannot be expanded.
fn has_constant(cond: &Cond) -> bool {
    match cond {
        Cond::Const(_) => true,
        Cond::Atom(_) => false,
        Cond::Not(inner) => has_constant(inner),
        Cond::Named(inner) => has_constant(inner),
        Cond::All(parts) | Cond::Any(parts) => parts.iter().any(has_constant),
    }
}

/// What surrounds a part of a condition.
#[derive(Clone, Copy, Default)]
struct Context {
    is_negated: bool,
    /// The word that joins the part to its neighbours, if it has any.
    joined_by: Option<&'static str>,
}

/// A condition with each negation moved into its comparisons.
fn expanded(rules: &RuleSet, cond: &Cond, context: Context) -> String {
    let is_negated = context.is_negated;
    match cond {
        Cond::Const(value) => (*value != is_negated).to_string(),
        Cond::Not(inner) => expanded(
            rules,
            inner,
            Context {
                is_negated: !is_negated,
                ..context
            },
        ),
        Cond::Named(inner) => expanded(rules, inner, context),
        Cond::Atom(atom) if atom.is_flag() && is_negated => {
            format!("not {}", word(rules, &atom.left.text))
        }
        Cond::Atom(atom) if atom.is_flag() => word(rules, &atom.left.text),
        Cond::Atom(atom) => {
            let is_equality = atom.sides.len() > 2;
            let sign = if is_negated && is_equality {
                "!="
            } else {
                atom.sides[usize::from(is_negated)].0.sign()
            };
            let left = expression(rules, &atom.left.text);
            let right = expression(rules, &atom.right.text);
            format!("{left} {} {right}", word(rules, sign))
        }
        Cond::All(parts) | Cond::Any(parts) => {
            let needs_all = matches!(cond, Cond::All(_)) != is_negated;
            let join = if needs_all { " and " } else { " or " };
            let inner = Context {
                is_negated,
                joined_by: Some(join),
            };
            let parts: Vec<String> = parts
                .iter()
                .map(|part| expanded(rules, part, inner))
                .collect();
            match context.joined_by {
                Some(outer) if outer != join => format!("({})", parts.join(join)),
                _ => parts.join(join),
            }
        }
    }
}

/// A condition or a formula as it was written, with printed signs and labels in place of names.
pub(crate) fn expression(rules: &RuleSet, text: &str) -> String {
    let words: Vec<&str> = words(text).collect();
    let mut printed = String::new();
    let mut is_attached = true;
    for (index, &this) in words.iter().enumerate() {
        if !is_attached && !matches!(this, ")" | ",") {
            printed.push(' ');
        }
        // A definition may have the name of a function, and its label is not the function's.
        let is_function =
            this.starts_with(char::is_alphabetic) && words.get(index + 1) == Some(&"(");
        printed += &if is_function {
            this.to_owned()
        } else {
            word(rules, this)
        };
        is_attached = is_function || this == "(";
    }
    printed
}

fn constant(rules: &RuleSet, name: &str) -> Option<String> {
    let Value::Number(number) = &rules.definitions.get(name)?.value else {
        return None;
    };
    number.as_constant().map(|value| value.exact())
}

/// One word of an expression as it is printed: a sign, a number or a label.
fn word(rules: &RuleSet, text: &str) -> String {
    if let Some((_, sign)) = SIGNS.iter().find(|(written, _)| *written == text) {
        return sign.to_string();
    }
    if let Some(number) = constant(rules, text) {
        return number;
    }
    if let Some(definition) = rules.definitions.get(text)
        && let Some(label) = &definition.label
    {
        return label.clone();
    }
    match rules.scheme.input_named(text) {
        Some(input) => rules.scheme.label(input.field()),
        None => text.to_owned(),
    }
}

/// The whole condition of a footnote case, of which `when` is its own part.
pub(crate) fn of_case(rules: &RuleSet, case: &Case, when: &str) -> String {
    if rules.yields_to_earlier(case) {
        after_earlier_cases(when)
    } else {
        when.to_owned()
    }
}

/// The condition of a case that earlier cases of its footnote take precedence over.
pub(crate) fn after_earlier_cases(when: &str) -> String {
    format!("{when}, and no earlier case holds")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn printed(when: &str) -> String {
        let text = format!(
            r#"format = 2
            id = "t"
            start = "soil"
            inputs.dry_strength = {{ label = "dry strength", levels = ["low", "very high"] }}
            inputs.has_shells = {{ label = "shells", flag = true }}
            nodes.soil.branches = [
              {{ when = '{when}', symbol = "A", name = "a" }},
              {{ otherwise = true, symbol = "B", name = "b" }},
            ]"#
        );
        let rules = RuleSet::parse("t.toml", &text).unwrap();
        branch(&rules, &rules.nodes[0].branches[0])
    }

    #[test]
    fn calls_levels_and_constant_comparisons_print_as_written() {
        for (when, expected) in [
            ("round(ll)<=40", "round(LL) ≤ 40"),
            ("!(round( cu ,0.1 ) < 4)", "round(Cu, 0.1) ≥ 4"),
            ("pi > max(1,2) * (3 - 1)", "PI > max(1, 2) × (3 − 1)"),
            ("round(passing(2)) > 50", "round(passing(2)) > 50"),
            ("round(fines, 5) == 12", "round(fines, 5) = 12"),
            ("!has_shells", "not shells"),
            (
                r#"dry_strength != "very high""#,
                r#"dry strength ≠ "very high""#,
            ),
        ] {
            assert_eq!(printed(when), expected);
        }
    }
}
