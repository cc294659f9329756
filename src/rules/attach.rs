//! A footnote's `symbols`, which attach it to leaves that do not list it.

use super::define::Definitions;
use super::document::Merged;
use super::either::ListOrWord;
use super::{Place, file};

/// The value of `symbols` that stands for every leaf.
const ALL: &str = "all";

/// Each may be added to every leaf.
const MAX_ATTACHED: usize = 100;

/// The footnotes that have `symbols`, in the order in which they are tried.
pub(super) struct Attachments<'c>(Vec<(&'c str, &'c ListOrWord)>);

impl<'c> Attachments<'c> {
    pub fn new(footnotes: &Merged<'c, file::Footnote>) -> Attachments<'c> {
        let attached = footnotes
            .iter()
            .filter_map(|(letter, entry)| Some((*letter, &**entry.value.symbols.as_ref()?)));
        Attachments(attached.take(MAX_ATTACHED).collect())
    }

    /// The letters of those for a leaf with this symbol.
    pub fn of(&self, symbol: &str) -> impl Iterator<Item = &'c str> {
        let attached = self.0.iter().filter(move |(_, symbols)| match symbols {
            ListOrWord::List(list) => list.iter().any(|listed| **listed == symbol),
            ListOrWord::Word(_) => true,
        });
        attached.map(|(letter, _)| *letter)
    }
}

/// Checks the `symbols` of every footnote, even of one that they attach to no leaf.
pub(super) fn check_attachments(footnotes: &Merged<file::Footnote>, scope: &mut Definitions) {
    let attached = footnotes
        .values()
        .filter_map(|entry| Some((entry.value.symbols.as_ref()?, entry.place.file)));
    for (index, (symbols, file)) in attached.enumerate() {
        let (message, help) = match &**symbols {
            _ if index == MAX_ATTACHED => (
                format!("this is over the limit of {MAX_ATTACHED} footnotes with `symbols`"),
                "join some of them into one footnote with several cases",
            ),
            ListOrWord::Word(word) if word != ALL => (
                format!("expected a list or \"{ALL}\", but found \"{word}\""),
                "put each symbol in quotes, and all of them in square brackets",
            ),
            ListOrWord::List(list) if list.is_empty() => {
                ("this list is empty".into(), "add to it, or remove the key")
            }
            ListOrWord::List(list) if list.iter().any(|symbol| **symbol == ALL) => (
                format!("\"{ALL}\" cannot be one of a list of symbols"),
                "for every leaf, write `symbols = \"all\"`, without brackets",
            ),
            _ => continue,
        };
        scope.refuse(symbols.place(file), message, help);
    }
}

/// The symbols that a footnote lists, each with its place.
pub(super) fn listed_symbols(footnote: &file::Footnote, file: usize) -> Vec<(String, Place)> {
    let Some(ListOrWord::List(list)) = footnote.symbols.as_deref() else {
        return Vec::new();
    };
    list.iter()
        .map(|symbol| (symbol.to_string(), symbol.place(file)))
        .collect()
}
