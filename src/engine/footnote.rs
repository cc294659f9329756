//! A footnote case as it is reported on a path or in a trace.

use serde::Serialize;

use crate::rules::{Case, RuleSet, TextPosition};

/// One case of a footnote, which adds to a group name or a designation.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct FootnoteCase<'r> {
    /// The footnote's letter.
    pub footnote: &'r str,
    /// The clause that the case cites, or else the one that its footnote cites.
    pub cite: Option<&'r str>,
    /// The condition, as the rule file writes it.
    pub when: &'r str,
    /// Whether its footnote has `first = true` and earlier cases, all of which must fail.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub after_earlier_cases: bool,
    prefix: Option<&'r str>,
    with: Option<&'r str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    list: Option<&'r str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    suffix: Option<&'r str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) symbol_prefix: Option<&'r str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) symbol_suffix: Option<&'r str>,
    /// What it adds, in words.
    pub effect: String,
    /// In a trace, why it holds or is undecided, with the sample's numbers. `None` on a path.
    pub reason: Option<String>,
    /// The reason that its footnote gives for itself.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub why: Option<&'r str>,
    /// The file and line of the case.
    #[serde(skip)]
    pub position: TextPosition,
    #[serde(skip)]
    pub(crate) case: &'r Case,
}

impl<'r> FootnoteCase<'r> {
    pub(crate) fn new(rules: &'r RuleSet, case: &'r Case, reason: Option<String>) -> Self {
        FootnoteCase {
            footnote: &rules.footnotes[case.footnote].letter,
            cite: rules.cite(case),
            when: &case.when.text,
            after_earlier_cases: rules.yields_to_earlier(case),
            suffix: case.suffix.as_deref(),
            prefix: case.prefix.as_deref(),
            with: case.with.as_deref(),
            list: case.list.as_deref(),
            symbol_prefix: case.symbol_prefix.as_deref(),
            symbol_suffix: case.symbol_suffix.as_deref(),
            effect: effect(rules, case),
            reason,
            why: rules.footnotes[case.footnote].why.as_deref(),
            position: rules.position(&case.place),
            case,
        }
    }
}

/// What a footnote case does to a name and a designation, in the words that are printed.
pub(crate) fn effect(rules: &RuleSet, case: &Case) -> String {
    let naming = &rules.naming;
    let mut effects = Vec::new();
    if let Some(prefix) = &case.prefix {
        effects.push(format!("puts \"{}\" in front", naming.word(prefix)));
    }
    if let Some(with) = &case.with {
        let list = case.list.as_deref();
        let item = naming.addition(list, with);
        let opening = naming.list_word(list);
        effects.push(format!("adds \"{opening}{}{item}\"", naming.space));
    }
    if let Some(suffix) = &case.suffix {
        effects.push(format!("puts \"{}\" at the end", naming.word(suffix)));
    }
    if let Some(prefix) = &case.symbol_prefix {
        effects.push(format!("puts \"{prefix}\" before the symbol"));
    }
    if let Some(suffix) = &case.symbol_suffix {
        effects.push(format!("puts \"{suffix}\" after the symbol"));
    }
    effects.join(" and ")
}
