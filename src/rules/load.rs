//! Loads a rule set: from the text of a rule file to a checked [`RuleSet`].

use std::path::Path;

use sha2::{Digest, Sha256};

use super::compile::Compiler;
use super::document::Document;
use super::frame::Frame;
use super::parse::parse;
use super::{
    BUILTINS, Folder, ParentFinder, Place, RuleError, RuleSet, RuleText, based_on, graph, measures,
};
use crate::sample::Scheme;

impl RuleSet {
    /// Loads a built-in rule set by its id, such as `"d2487-17"`, or else a rule file by its path.
    ///
    /// # Errors
    /// When the file, or one that it extends, cannot be read or has a mistake.
    pub fn load(id_or_path: impl AsRef<Path>) -> Result<RuleSet, RuleError> {
        RuleSet::from_text(RuleText::named(id_or_path.as_ref())?, &Folder::default())
    }

    /// Loads the text of a rule file, which messages will call `name`. A path in its `extends` is
    /// read from the working directory.
    ///
    /// # Errors
    /// When the text, or a file that it extends, has a mistake.
    pub fn parse(name: &str, text: &str) -> Result<RuleSet, RuleError> {
        RuleSet::from_text(RuleText::new(name, text)?, &Folder::default())
    }

    /// Loads rule text from memory. Unless it extends a built-in rule set, `parents` finds its parent.
    ///
    /// ```
    /// use uscs::{RuleSet, RuleText};
    ///
    /// let state = RuleText::new("state.toml", "format = 1\nid = 'state'\nextends = 'd2487-17'")?;
    /// let county = RuleText::new("county.toml", "format = 1\nid = 'county'\nextends = 'state.toml'")?;
    /// assert_eq!(RuleSet::from_text(county, &vec![state])?.id(), "county");
    /// # Ok::<(), uscs::RuleError>(())
    /// ```
    ///
    /// # Errors
    /// When the text, or a file that it extends, has a mistake.
    pub fn from_text(text: RuleText, parents: &dyn ParentFinder) -> Result<RuleSet, RuleError> {
        let (document, outcome) = Document::follow(text, parents);
        outcome?;
        compile(&document, None)
    }

    /// The same rules in terms of another scheme, which must declare every test that they do and
    /// have a top size no larger than theirs.
    pub(crate) fn in_terms_of(&self, shared: &Scheme) -> Result<RuleSet, RuleError> {
        compile(&Document::reparse(&self.files, parse)?, Some(shared))
    }

    /// The rule sets that these rules extend, the parent first.
    pub(crate) fn ancestors(&self) -> impl Iterator<Item = Result<RuleSet, RuleError>> {
        let chains = (1..self.files.len()).map(|first| &self.files[first..]);
        chains.map(|files| compile(&Document::reparse(files, parse)?, None))
    }

    /// The rules that `text` would give in place of their own file, over the same parents.
    pub(crate) fn with_own_text(&self, text: &str) -> Result<RuleSet, RuleError> {
        let mut files = self.files.clone();
        files[0] = RuleText::new(files[0].name(), text)?;
        compile(&Document::reparse(&files, parse)?, None)
    }

    /// The ids of the built-in rule sets. The default comes first.
    pub fn builtin_ids() -> impl Iterator<Item = &'static str> {
        BUILTINS.iter().map(|builtin| builtin.id)
    }
}

/// With `shared`, the conditions are put in terms of that scheme, and the examples are left out.
pub(super) fn compile(document: &Document, shared: Option<&Scheme>) -> Result<RuleSet, RuleError> {
    let scheme =
        measures::scheme(document).map_err(|mistakes| RuleError::new(&document.texts, mistakes))?;
    let own = &document.files[0];
    let mut compiler = Compiler::new(document, Frame::new(scheme, shared));
    let nodes = compiler.tree();
    let footnotes = compiler.footnotes();
    let ratings = compiler.ratings(&nodes);
    let fines_types = compiler.fines_types();
    let warnings = compiler.warnings();
    let borderline = compiler.borderline();
    let examples = if shared.is_some() {
        Vec::new()
    } else {
        compiler.examples(&ratings)
    };
    let claims = compiler.claims();
    let output_names = std::mem::take(&mut compiler.output_names);
    let naming = compiler.naming(&output_names);
    let labels = compiler.labels();
    if own.id.trim().is_empty() {
        compiler.scope.refuse(
            Place::default(),
            "`id` is empty",
            "give the rule set a short name",
        );
    }
    let mut mistakes = std::mem::take(&mut compiler.scope.mistakes);
    mistakes.extend(based_on::mistakes(document));
    mistakes.extend(graph::check(&nodes).err());
    if !mistakes.is_empty() {
        return Err(RuleError::new(&document.texts, mistakes));
    }
    let mut rules = RuleSet {
        id: own.id.clone(),
        title: own.title.clone().unwrap_or_default(),
        format: own.format,
        source: own.source.clone(),
        parent: own.extends.as_ref().map(|parent| parent.to_string()),
        hash: hash(document),
        files: document.texts.clone(),
        scheme: compiler.scope.frame.target.clone(),
        curve_citations: measures::citations(document),
        definitions: compiler.scope.finish(&labels),
        naming,
        claims,
        output_names: output_names.into_iter().collect(),
        passing_sizes: Vec::new(),
        shortcut: Default::default(),
        nodes,
        footnotes,
        ratings,
        fines_types,
        warnings,
        borderline,
        examples,
    };
    rules.passing_sizes = rules.sizes_named();
    Ok(rules)
}

fn hash(document: &Document) -> String {
    let mut hasher = Sha256::new();
    for file in &document.texts {
        hasher.update(&file.text);
    }
    hasher
        .finalize()
        .iter()
        .map(|byte| format!("{byte:02x}"))
        .collect()
}
