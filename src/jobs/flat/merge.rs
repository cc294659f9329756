//! Gathers the entries that a rule set uses, each from the nearest file that has it.

use std::collections::HashSet;

use indexmap::IndexMap;
use toml_edit::{DocumentMut, Item, Key, value};

use super::error::FlatError;
use super::rename::{NewNames, new_names, with_new_names};
use crate::analysis::FindingKind;
use crate::rules::{RuleSet, Section};

/// Entries by name, each as it is written. They are in the order in which they first appear, from
/// the farthest file, which is the order of attached footnotes, ratings and warnings.
pub(super) type Entries = IndexMap<String, (Key, Item)>;

/// The contents of the flat file.
pub(super) struct FlatFile {
    /// The newest format among the files.
    pub format: u32,
    /// The rule set's files, nearest first.
    pub layers: Vec<DocumentMut>,
    /// By the name of the section.
    pub tables: IndexMap<&'static str, Entries>,
}

impl FlatFile {
    pub fn of(rules: &RuleSet) -> Result<FlatFile, FlatError> {
        let parse = |new_names: &NewNames| -> Result<Vec<DocumentMut>, FlatError> {
            let layers = rules.files.iter().enumerate().map(|(index, file)| {
                let parsed = with_new_names(rules, index, new_names).parse();
                parsed.map_err(|_| FlatError::Uneditable(file.name().to_owned()))
            });
            layers.collect()
        };
        let as_written = parse(&NewNames::new())?;
        let formats = as_written
            .iter()
            .filter_map(|layer| layer.get("format")?.as_integer());
        let format = formats.max().map_or(rules.format, |it| it as u32);
        let new_names = new_names(rules, format);
        let mut file = FlatFile {
            format,
            layers: parse(&new_names)?,
            tables: IndexMap::new(),
        };
        for section in Section::ALL.iter().copied() {
            if section.key().shape.is_table() {
                let mut entries = file.merged(section);
                entries.retain(|name, (_, item)| is_in_use(rules, section, name, item));
                file.tables.insert(section.key().name, entries);
            }
        }
        file.settle_definitions(rules, &new_names);
        file.add_curve_citations(rules);
        file.remove_absent_symbols(rules);
        Ok(file)
    }

    /// The files that a section is taken from, nearest first.
    pub fn layers_of(&self, section: Section) -> &[DocumentMut] {
        if section.key().is_inherited {
            &self.layers
        } else {
            &self.layers[..1]
        }
    }

    fn merged(&self, section: Section) -> Entries {
        let layers = self.layers_of(section).iter().rev();
        let mut entries = Entries::new();
        for table in layers.filter_map(|layer| layer.get(section.key().name)?.as_table_like()) {
            for (key, item) in table
                .iter()
                .filter_map(|(name, _)| table.get_key_value(name))
            {
                entries.insert(key.get().to_owned(), (key.clone(), item.clone()));
            }
        }
        entries
    }

    fn table(&mut self, section: Section) -> &mut Entries {
        self.tables.entry(section.key().name).or_default()
    }

    /// Gives each definition its new name, and its label, which may come from another file.
    fn settle_definitions(&mut self, rules: &RuleSet, new_names: &NewNames) {
        for (old_name, (mut key, mut item)) in std::mem::take(self.table(Section::Definitions)) {
            if let Some(new_name) = new_names.get(old_name.as_str()) {
                key = Key::new(new_name).with_leaf_decor(key.leaf_decor().clone());
            }
            let label = rules.definitions[&old_name].label.as_deref();
            if let Some(label) = label
                && item.get("label").and_then(Item::as_str) != Some(label)
            {
                if let Some(table) = item.as_table_like_mut() {
                    table.remove("label");
                }
                self.add_text(Section::Labels, key.get(), label);
            }
            self.table(Section::Definitions)
                .insert(key.get().to_owned(), (key, item));
        }
    }

    /// A format 1 file that extends nothing has these citations without writing them.
    fn add_curve_citations(&mut self, rules: &RuleSet) {
        if self.format < Section::Curves.key().since {
            return;
        }
        let citations = &rules.curve_citations;
        for (name, cite) in [
            ("cite_extrapolation", &citations.extrapolation),
            ("cite_oversize", &citations.oversize),
            ("cite_max_size", &citations.max_size),
        ] {
            if let Some(cite) = cite {
                self.add_text(Section::Curves, name, cite);
            }
        }
    }

    /// Adds an entry, unless there is one.
    fn add_text(&mut self, section: Section, name: &str, text: &str) {
        let entry = self.table(section).entry(name.to_owned());
        entry.or_insert_with(|| (Key::new(name), value(text)));
    }

    /// An inherited footnote may list the symbol of a class that the variant does not have.
    fn remove_absent_symbols(&mut self, rules: &RuleSet) {
        let symbols: HashSet<&str> = rules.leaves().map(|leaf| leaf.symbol.as_str()).collect();
        for footnote in rules.footnotes.iter().filter(|it| it.place.is_inherited()) {
            let entry = self.table(Section::Footnotes).get_mut(&footnote.letter);
            let Some(table) = entry.and_then(|(_, item)| item.as_table_like_mut()) else {
                continue;
            };
            if let Some(listed) = table.get_mut("symbols").and_then(Item::as_array_mut) {
                listed.retain(|symbol| symbol.as_str().is_some_and(|it| symbols.contains(it)));
                if listed.is_empty() {
                    table.remove("symbols");
                }
            }
        }
    }

    /// Removes the inherited `[words]` that match no name. `draft` is this file as it is now.
    pub fn remove_unused_words(
        &mut self,
        rules: &RuleSet,
        draft: &RuleSet,
    ) -> Result<(), FlatError> {
        let words = rules.naming.words.iter();
        let inherited = Vec::from_iter(words.filter(|(_, entry)| entry.place.is_inherited()));
        if inherited.is_empty() {
            return Ok(());
        }
        let mut unused = draft.check()?;
        unused.retain(|finding| finding.kind == FindingKind::UnusedWord);
        for (phrase, _) in inherited {
            let place = draft.naming.words.get(phrase).map(|entry| &entry.place);
            if unused.iter().any(|it| Some(&it.diagnostic.place) == place) {
                self.table(Section::Words).shift_remove(phrase);
            }
        }
        Ok(())
    }
}

/// Whether an entry belongs in the flat file. One that is removed, or is inherited and no longer
/// used, is not in the loaded rules.
fn is_in_use(rules: &RuleSet, section: Section, name: &str, item: &Item) -> bool {
    match section {
        Section::Definitions => rules.definitions.contains_key(name),
        Section::Nodes => rules.nodes.iter().any(|it| it.name == name),
        Section::Footnotes => rules.footnotes.iter().any(|it| it.letter == name),
        Section::Ratings => rules.ratings.iter().any(|it| it.name == name),
        Section::Warnings | Section::Borderline => item.as_bool() != Some(false),
        // Labels are written again for the definitions that stay.
        Section::Labels | Section::BasedOn => false,
        _ => true,
    }
}
