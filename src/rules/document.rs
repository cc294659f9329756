//! A rule file laid over those that it extends. Loading, `diff` and the workbench's form each parse
//! a file in their own way, but all follow `extends` and inherit entries here.

use std::hash::Hash;
use std::ops::Range;

use indexmap::IndexMap;
use toml::Spanned;

use super::file::{RuleFile, Section};
use super::parse::parse;
use super::value::Table;
use super::{Diagnostic, ParentFinder, Place, RuleError, RuleText};

const MAX_EXTENDS: usize = 16;

/// A rule file and those that it inherits from, nearest first, each parsed as a `File`.
pub(crate) struct Document<File = RuleFile> {
    pub texts: Vec<RuleText>,
    pub files: Vec<File>,
    /// Whether every expression has the plain spelling of format 2, as those of a mixture do.
    pub has_plain_expressions: bool,
}

/// One parsed file of a [`Document`].
pub(crate) trait Layer: Sized {
    /// Parses the text of the document's file number `file`.
    fn parse(text: &str, file: usize) -> Result<Self, Diagnostic>;

    fn extends(&self) -> Option<Spanned<String>>;
}

/// An entry of a table, from the nearest file that has it.
pub(crate) struct Entry<'d, T> {
    /// The file, and the place of the entry's name in it.
    pub place: Place,
    pub value: &'d T,
    /// The entry of the same name that the file would otherwise inherit.
    pub replaces: Option<Box<Entry<'d, T>>>,
}

/// Entries by name, in the order in which they first appear, from the farthest file.
pub(super) type Merged<'d, T> = IndexMap<&'d str, Entry<'d, T>>;

impl<File: Layer> Document<File> {
    /// Follows `extends` from `first`. After a fault, the document has the files that came before it.
    pub fn follow(first: RuleText, parents: &dyn ParentFinder) -> (Self, Result<(), RuleError>) {
        let mut document = Document {
            texts: vec![first],
            files: Vec::new(),
            has_plain_expressions: false,
        };
        while document.files.len() < document.texts.len() {
            if let Err(fault) = document.parse_next(parents) {
                let error = RuleError::new(&document.texts, vec![fault]);
                return (document, Err(error));
            }
        }
        (document, Ok(()))
    }

    /// Parses the last text, and adds the text that it extends.
    fn parse_next(&mut self, parents: &dyn ParentFinder) -> Result<(), Diagnostic> {
        let file = self.files.len();
        self.files.push(File::parse(&self.texts[file].text, file)?);
        let Some(extends) = self.files[file].extends() else {
            return Ok(());
        };
        let place = Place {
            file,
            span: extends.span(),
        };
        let name = extends.get_ref();
        if file == MAX_EXTENDS {
            let message = format!("`extends` goes more than {MAX_EXTENDS} levels deep");
            return Err(Diagnostic::new(place, message, "merge some of the files"));
        }
        let parent = self.texts[file].parent(name, parents);
        let parent = parent.map_err(|error| error.blamed_on(place.clone()))?;
        if self.texts.iter().any(|text| text.is_same_file(&parent)) {
            let message = format!("`extends` goes in a cycle: `{name}` is already in the chain");
            let help = "extend a built-in rule set, or an earlier file";
            return Err(Diagnostic::new(place, message, help));
        }
        self.texts.push(parent);
        Ok(())
    }
}

impl<File> Document<File> {
    /// The document of a rule set that was loaded before.
    pub fn reparse<'t>(
        texts: &'t [RuleText],
        parse: impl Fn(&'t str, usize) -> Result<File, Diagnostic>,
    ) -> Result<Self, RuleError> {
        let files = texts
            .iter()
            .enumerate()
            .map(|(file, text)| parse(&text.text, file));
        let files: Result<_, _> = files.collect();
        Ok(Document {
            files: files.map_err(|fault| RuleError::new(texts, vec![fault]))?,
            texts: texts.to_vec(),
            has_plain_expressions: false,
        })
    }

    /// The entries of a section. `written` gives those of one file, with the place of each name.
    pub fn entries<'d, Name: Hash + Eq, T, Written>(
        &'d self,
        section: Section,
        written: impl Fn(&'d File, usize) -> Written,
    ) -> IndexMap<Name, Entry<'d, T>>
    where
        Written: IntoIterator<Item = (Name, Range<usize>, &'d T)>,
    {
        let depth = if section.key().is_inherited {
            self.files.len()
        } else {
            1
        };
        let mut entries: IndexMap<Name, Entry<T>> = IndexMap::new();
        for (file, parsed) in self.files.iter().enumerate().take(depth).rev() {
            for (name, span, value) in written(parsed, file) {
                let entry = Entry {
                    place: Place { file, span },
                    value,
                    replaces: None,
                };
                let (index, replaced) = entries.insert_full(name, entry);
                entries[index].replaces = replaced.map(Box::new);
            }
        }
        entries
    }

    /// The value of an inherited key in the nearest file that has it, and the index of that file.
    pub fn nearest<'d, T>(&'d self, key: impl Fn(&'d File) -> Option<T>) -> Option<(T, usize)> {
        let mut files = self.files.iter().enumerate();
        files.find_map(|(index, file)| Some((key(file)?, index)))
    }

    pub fn text_at(&self, place: &Place) -> &str {
        &self.texts[place.file].text[place.span.clone()]
    }
}

impl Document {
    /// The format in which the expressions of a file are read.
    pub(super) fn expression_format(&self, file: usize) -> u32 {
        let format = self.files[file].format;
        if self.has_plain_expressions {
            format.min(2)
        } else {
            format
        }
    }

    /// The entries of a section, which `table` finds in each file.
    pub(super) fn merged<T>(
        &self,
        section: Section,
        table: fn(&RuleFile) -> &Table<T>,
    ) -> Merged<'_, T> {
        self.entries(section, |file, _| {
            let entries = table(file).iter();
            entries.map(|(name, value)| (name.as_str(), name.0.span(), value))
        })
    }
}

impl Layer for RuleFile {
    fn parse(text: &str, file: usize) -> Result<RuleFile, Diagnostic> {
        parse(text, file)
    }

    fn extends(&self) -> Option<Spanned<String>> {
        self.extends.as_ref().map(|name| name.0.clone())
    }
}
