//! A loaded rule set, and what can be looked up in it.

use std::collections::BTreeSet;

use indexmap::{IndexMap, IndexSet};

use super::measures::CurveCitations;
use super::shortcut::Shortcut;
use super::{
    Case, Claim, Cond, Definition, Example, Footnote, Leaf, Naming, Node, Output, Place, Rating,
    RuleText, TextPosition, Value, Warning, When,
};
use crate::exact::Num;
use crate::sample::{FinesType, Input, SampleBuilder, Scheme, Size};

/// A classification system: a decision tree with its footnotes, loaded and checked.
#[derive(Clone, Debug)]
pub struct RuleSet {
    pub(super) id: String,
    pub(super) title: String,
    pub(super) hash: String,
    /// The format of the rule set's own file.
    pub(crate) format: u32,
    /// Where the rules come from, and how sure that source is.
    pub(crate) source: Option<String>,
    pub(crate) parent: Option<String>,
    /// By [`Place::file`].
    pub(crate) files: Vec<RuleText>,
    /// The start node comes first.
    pub(crate) nodes: Vec<Node>,
    pub(crate) footnotes: Vec<Footnote>,
    pub(crate) ratings: Vec<Rating>,
    pub(crate) definitions: IndexMap<String, Definition>,
    pub(crate) fines_types: Vec<(FinesType, When)>,
    pub(crate) warnings: Vec<Warning>,
    pub(crate) borderline: Vec<(Input, Num)>,
    pub(crate) naming: Naming,
    pub(crate) examples: Vec<Example>,
    pub(crate) claims: Vec<Claim>,
    /// In the order in which the tree first has them.
    pub(crate) output_names: Vec<String>,
    pub(crate) curve_citations: CurveCitations,
    /// The sizes that conditions and outputs name with `passing(mm)`, rising.
    pub(crate) passing_sizes: Vec<Size>,
    pub(crate) scheme: Scheme,
    pub(crate) shortcut: std::sync::OnceLock<Shortcut>,
}

impl RuleSet {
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

    /// Whether the case applies only if no earlier case of its footnote does.
    pub(crate) fn yields_to_earlier(&self, case: &Case) -> bool {
        self.footnotes[case.footnote].first && case.id.index > 0
    }

    /// Whether the case is not tried, given the cases of its leaf that have `applied` before it.
    pub(crate) fn is_passed_over(&self, case: &Case, applied: &[&Case]) -> bool {
        let last = applied.last();
        self.yields_to_earlier(case) && last.is_some_and(|last| last.footnote == case.footnote)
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
            .chain(self.ratings.iter().flat_map(Rating::conditions))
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

    /// The definitions behind what follows a leaf: its footnotes, its outputs and its ratings.
    pub(crate) fn definitions_after<'r>(&'r self, leaf: &'r Leaf) -> IndexSet<&'r str> {
        let in_cases = self.cases(leaf).flat_map(|case| &case.when.uses);
        let in_outputs = leaf.outputs.iter().flat_map(|output| &output.uses);
        let rating_branches = self.ratings.iter().flat_map(|rating| &rating.branches);
        let in_ratings = rating_branches
            .filter(|branch| branch.is_for(&leaf.symbol))
            .flat_map(|branch| &branch.when)
            .flat_map(|when| &when.uses);
        self.with_those_used(in_cases.chain(in_outputs).chain(in_ratings))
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

    pub(super) fn sizes_named(&self) -> Vec<Size> {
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
