//! `[claims]`: what a standard's prose says, for `check` to prove the tree against.

use super::compile::Compiler;
use super::document::Entry;
use super::file::{self, Section};
use super::value::Placed;
use super::{Group, Place, When};

/// A statement about every soil for which a condition holds.
#[derive(Clone, Debug)]
pub(crate) struct Claim {
    pub name: String,
    pub cite: Option<String>,
    pub when: When,
    pub place: Place,
    /// Empty if any symbol will do.
    pub symbols: Vec<String>,
    pub name_has: Vec<String>,
    pub name_lacks: Vec<String>,
    /// False where names have no spaces, so that nothing shows where a word ends.
    has_whole_words: bool,
}

impl Claim {
    pub fn is_about_names(&self) -> bool {
        !self.name_has.is_empty() || !self.name_lacks.is_empty()
    }

    /// What the claim requires that this group does not meet, to follow "the claim is that".
    pub fn unmet_by(&self, group: &Group) -> Option<String> {
        let has = |phrase: &&String| has_phrase(&group.name, phrase, self.has_whole_words);
        if !self.symbols.is_empty() && !self.symbols.contains(&group.symbol) {
            Some(format!("the symbol is {}", self.symbols.join(" or ")))
        } else if let Some(phrase) = self.name_has.iter().find(|phrase| !has(phrase)) {
            Some(format!("the name has \"{phrase}\""))
        } else {
            let phrase = self.name_lacks.iter().find(has)?;
            Some(format!("the name lacks \"{phrase}\""))
        }
    }
}

/// Whether the phrase stands in the name, in any letter case.
fn has_phrase(name: &str, phrase: &str, as_whole_words: bool) -> bool {
    let (name, phrase) = (name.to_lowercase(), phrase.trim().to_lowercase());
    if !as_whole_words {
        return name.contains(&phrase);
    }
    name.char_indices().any(|(start, _)| {
        let (before, rest) = name.split_at(start);
        rest.strip_prefix(&phrase).is_some_and(|after| {
            !before.ends_with(char::is_alphanumeric) && !after.starts_with(char::is_alphanumeric)
        })
    })
}

impl Compiler<'_> {
    /// The claims of the rule set's own file.
    pub fn claims(&mut self) -> Vec<Claim> {
        let claims = self
            .document
            .merged(Section::Claims, |file| &file.claims)
            .into_iter();
        claims
            .map(|(name, entry)| self.claim(name, entry))
            .collect()
    }

    fn claim(&mut self, name: &str, entry: Entry<file::Claim>) -> Claim {
        let Entry { place, value, .. } = entry;
        let lists = [&value.symbols, &value.name_has, &value.name_lacks];
        if lists.iter().all(|list| list.is_none()) {
            let help = "add `symbols`, `name_has` or `name_lacks`";
            self.scope.refuse(
                place.clone(),
                format!("claim `{name}` claims nothing"),
                help,
            );
        }
        let [symbols, name_has, name_lacks] =
            lists.map(|list| list.as_ref().map_or(Vec::new(), |list| self.phrases(list)));
        Claim {
            name: name.to_owned(),
            cite: value.cite.clone(),
            when: self.required(value.when.as_ref(), &place),
            place,
            symbols,
            name_has,
            name_lacks,
            has_whole_words: !self.space().is_empty(),
        }
    }

    fn phrases(&mut self, list: &Placed<Vec<Placed<String>>>) -> Vec<String> {
        if list.is_empty() {
            self.scope.refuse(
                list.place(0),
                "this list is empty",
                "add to it, or remove the key",
            );
        }
        list.iter().map(|phrase| self.words(phrase, 0)).collect()
    }
}
