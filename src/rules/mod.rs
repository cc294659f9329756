//! TOML rule files, checked and compiled into a [`RuleSet`].

mod builtin;
mod chain;
pub(crate) mod citations;
mod claims;
mod class;
mod compile;
mod condition;
mod define;
mod error;
mod expression;
mod file;
mod finder;
mod format;
mod formula;
mod frame;
mod graph;
mod measures;
mod naming;
pub(crate) mod outline;
mod outputs;
mod parse;
pub(crate) mod shortcut;
mod suggest;
mod tables;
mod text;
mod tree;
mod truth;

use std::collections::BTreeSet;
use std::path::Path;

pub(crate) use builtin::{BUILTINS, Builtin};
use chain::Chain;
pub(crate) use claims::Claim;
pub use class::Group;
pub(crate) use class::{Class, DesignationPart, Outcome, Output};
pub(crate) use condition::{Atom, Cond, Relation, Term};
pub(crate) use error::Diagnostic;
pub use error::{RuleError, RuleFault, TextPosition};
pub(crate) use expression::canonical;
pub(crate) use expression::words;
pub(crate) use expression::{Value, names};
pub use finder::{Folder, ParentFinder};
pub(crate) use formula::{Formula, NoValue, round_to};
use indexmap::{IndexMap, IndexSet};
pub(crate) use naming::{ADDITION_KEY, Naming, TemplatePart};
pub(crate) use suggest::{nearest, suggest};
pub(crate) use text::Place;
pub use text::RuleText;
pub(crate) use tree::{
    Branch, Case, CaseId, Definition, Example, Footnote, Leaf, Node, Target, Warning, When,
};
pub(crate) use {chain::MAX_EXTENDS, format::first_format_2_key, parse::FORMAT};

use crate::exact::Num;
use crate::sample::{FinesType, Input, SampleBuilder, Scheme, Size};

/// A classification system: a decision tree with its footnotes, loaded and checked.
#[derive(Clone, Debug)]
pub struct RuleSet {
    id: String,
    title: String,
    hash: String,
    /// Where the rules come from, and how sure that source is.
    pub(crate) source: Option<String>,
    pub(crate) parent: Option<String>,
    /// By [`Place::file`].
    pub(crate) files: Vec<RuleText>,
    /// The start node comes first.
    pub(crate) nodes: Vec<Node>,
    pub(crate) footnotes: Vec<Footnote>,
    pub(crate) definitions: IndexMap<String, Definition>,
    pub(crate) fines_types: Vec<(FinesType, When)>,
    pub(crate) warnings: Vec<Warning>,
    pub(crate) borderline: Vec<(Input, Num)>,
    pub(crate) naming: Naming,
    pub(crate) examples: Vec<Example>,
    pub(crate) claims: Vec<Claim>,
    /// In the order in which the tree first has them.
    pub(crate) output_names: Vec<String>,
    pub(crate) curve_citations: measures::CurveCitations,
    /// The sizes that conditions and outputs name with `passing(mm)`, rising.
    pub(crate) passing_sizes: Vec<Size>,
    pub(crate) scheme: Scheme,
    pub(crate) shortcut: std::sync::OnceLock<shortcut::Shortcut>,
}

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
    pub fn from_text(mut text: RuleText, parents: &dyn ParentFinder) -> Result<RuleSet, RuleError> {
        // It may have been another rule set's parent, whose claims and examples were left out.
        text.compiled_length = text.text.len();
        compile::compile(&Chain::follow(text, parents)?, None)
    }

    /// A built-in rule set without its claims and examples, for a job that does not check them.
    pub(crate) fn without_checks(builtin: &Builtin) -> Result<RuleSet, RuleError> {
        let chain = Chain::follow(builtin.open_without_checks()?, &Folder::default())?;
        compile::compile(&chain, None)
    }

    /// The same rules in terms of another scheme, which must declare every test that they do and
    /// have a top size no larger than theirs.
    pub(crate) fn in_terms_of(&self, shared: &Scheme) -> Result<RuleSet, RuleError> {
        compile::compile(&Chain::reparse(&self.files)?, Some(shared))
    }

    /// Starts a sample that may also have the tests that these rules declare.
    ///
    /// ```
    /// let text = r#"
    ///     format = 2
    ///     id = "example"
    ///     start = "soil"
    ///     inputs.smell.levels = ["none", "faint", "strong"]
    ///     nodes.soil.branches = [
    ///       { when = 'smell >= "faint"', symbol = "O", name = "organic soil" },
    ///       { otherwise = true, symbol = "I", name = "inorganic soil" },
    ///     ]"#;
    /// let rules = uscs::RuleSet::parse("example.toml", text)?;
    /// let sample = rules.sample_builder().set("smell", "Strong").build()?;
    /// assert_eq!(rules.classify(&sample)?.symbol(), Some("O"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn sample_builder(&self) -> SampleBuilder {
        SampleBuilder::for_scheme(&self.scheme)
    }

    /// The ids of the built-in rule sets. The default comes first.
    pub fn builtin_ids() -> impl Iterator<Item = &'static str> {
        BUILTINS.iter().map(|builtin| builtin.id)
    }

    /// The short name that the file gives itself.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// The file's one-line description; empty if it has none.
    pub fn title(&self) -> &str {
        &self.title
    }

    /// The SHA-256, in hexadecimal, of the file followed by each file that it extends.
    pub fn hash(&self) -> &str {
        &self.hash
    }

    /// `file:line`.
    pub(crate) fn locate(&self, place: &Place) -> String {
        format!("{}:{}", self.files[place.file].name, self.line(place))
    }

    pub(crate) fn position(&self, place: &Place) -> TextPosition {
        self.files[place.file].position(place.span.clone())
    }

    pub(crate) fn line(&self, place: &Place) -> usize {
        self.files[place.file].line(place.span.start)
    }

    /// A leaf's footnote cases, in the order in which they are tried.
    pub(crate) fn cases<'r>(&'r self, leaf: &'r Leaf) -> impl Iterator<Item = &'r Case> {
        leaf.footnotes
            .iter()
            .flat_map(|index| &self.footnotes[*index].cases)
    }

    /// The case's own citation, or else its footnote's.
    pub(crate) fn cite<'r>(&'r self, case: &'r Case) -> Option<&'r str> {
        case.cite
            .as_deref()
            .or(self.footnotes[case.footnote].cite.as_deref())
    }

    /// The condition that a judgement by eye stands for.
    pub(crate) fn meaning_of(&self, kind: FinesType) -> Option<&When> {
        let (_, when) = self.fines_types.iter().find(|(other, _)| *other == kind)?;
        Some(when)
    }

    /// How far an input may move for a soil to count as borderline.
    pub(crate) fn tolerance(&self, input: Input) -> Option<&Num> {
        let (_, tolerance) = self.borderline.iter().find(|(other, _)| *other == input)?;
        Some(tolerance)
    }

    pub(crate) fn leaves(&self) -> impl Iterator<Item = &Leaf> {
        let branches = self
            .nodes
            .iter()
            .filter(|node| node.linked)
            .flat_map(|node| &node.branches);
        branches.filter_map(|branch| branch.target.leaf())
    }

    /// The outputs of every leaf, whether or not the start leads to it.
    pub(crate) fn outputs(&self) -> impl Iterator<Item = &Output> {
        let branches = self.nodes.iter().flat_map(|node| &node.branches);
        let leaves = branches.filter_map(|branch| branch.target.leaf());
        leaves
            .flat_map(|leaf| &leaf.outputs)
            .map(|output| &**output)
    }

    /// Whether a result may have more than a symbol and a name.
    pub(crate) fn has_details(&self) -> bool {
        !self.output_names.is_empty() || !self.naming.designation.is_empty()
    }

    /// The flags that end the walk at its first node, so that every other rule takes them to be "no".
    pub(crate) fn opening_flags(&self) -> Vec<Input> {
        let endings = self.nodes[0]
            .branches
            .iter()
            .filter(|branch| branch.target.node().is_none());
        endings
            .filter_map(|branch| branch.when.as_ref()?.cond.as_flag())
            .collect()
    }

    /// Every condition of the rule set.
    pub(crate) fn conditions(&self) -> impl Iterator<Item = &When> {
        let branches = self
            .nodes
            .iter()
            .flat_map(|node| &node.branches)
            .filter_map(|branch| branch.when.as_ref());
        let cases = self
            .footnotes
            .iter()
            .flat_map(|footnote| &footnote.cases)
            .map(|case| &case.when);
        let warnings = self.warnings.iter().map(|warning| &warning.when);
        branches
            .chain(cases)
            .chain(warnings)
            .chain(self.claims.iter().map(|claim| &claim.when))
            .chain(self.fines_types.iter().map(|(_, when)| when))
    }

    /// Whether some condition or output depends on an input.
    pub(crate) fn uses(&self, input: Input) -> bool {
        let mut atoms = self.conditions().flat_map(|when| when.cond.atoms());
        atoms.any(|atom| atom.constraint.form.inputs().any(|other| other == input))
            || self
                .outputs()
                .any(|it| it.formula.inputs().contains(&input))
    }

    /// The definitions that `conditions` name, directly or through other definitions.
    pub(crate) fn definitions_behind<'r>(
        &'r self,
        conditions: impl IntoIterator<Item = &'r When>,
    ) -> IndexSet<&'r str> {
        self.with_those_used(conditions.into_iter().flat_map(|when| &when.uses))
    }

    /// The definitions that some condition or output names, directly or through other definitions.
    pub(crate) fn definitions_in_use(&self) -> IndexSet<&str> {
        let in_outputs = self.outputs().flat_map(|output| &output.uses);
        self.with_those_used(
            self.conditions()
                .flat_map(|when| &when.uses)
                .chain(in_outputs),
        )
    }

    /// The definitions called `names`, and those that they name in turn.
    pub(crate) fn with_those_used<'r>(
        &'r self,
        names: impl Iterator<Item = &'r String>,
    ) -> IndexSet<&'r str> {
        let mut names: IndexSet<&str> = names.map(String::as_str).collect();
        let mut next = 0;
        while let Some(definition) = names
            .get_index(next)
            .and_then(|name| self.definitions.get(*name))
        {
            names.extend(definition.uses.iter().map(String::as_str));
            next += 1;
        }
        names
    }

    fn sizes_named(&self) -> Vec<Size> {
        // Each definition is visited once, however often it is named.
        let defined = self.definitions_behind(self.conditions()).into_iter();
        let defined = defined.filter_map(|name| match &self.definitions.get(name)?.value {
            Value::Truth(Cond::Named(named)) => Some(&**named),
            _ => None,
        });
        let mut open: Vec<&Cond> = self
            .conditions()
            .map(|when| &when.cond)
            .chain(defined)
            .collect();
        let in_outputs = self.outputs().flat_map(|output| output.formula.inputs());
        let mut sizes: BTreeSet<Size> = in_outputs.filter_map(Input::size).collect();
        while let Some(cond) = open.pop() {
            match cond {
                Cond::Atom(atom) => {
                    sizes.extend(atom.constraint.form.inputs().filter_map(Input::size))
                }
                Cond::Not(inner) => open.push(inner),
                Cond::All(parts) | Cond::Any(parts) => open.extend(parts),
                Cond::Const(_) | Cond::Named(_) => {}
            }
        }
        sizes.into_iter().collect()
    }
}

/// The JSON Schema of a rule file.
#[cfg(feature = "render")]
pub(crate) fn schema() -> schemars::Schema {
    schemars::generate::SchemaSettings::draft07()
        .into_generator()
        .into_root_schema_for::<file::RuleFile>()
}
