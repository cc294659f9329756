//! The nodes, labels and key of a flowchart, which its SVG, Mermaid and DOT forms share.

use std::collections::{HashMap, HashSet};

use indexmap::IndexSet;

use crate::engine::effect;
use crate::region::Step;
use crate::render::text::condition::{self, KeyEntry};
use crate::rules::{Branch, Case, Leaf, RuleSet, TemplatePart};
use crate::sample::{Field, InputKind, Scheme, Sizes};

/// Said of a node whose branches are tried in order.
pub(super) const IN_ORDER: &str = "Take the first that holds.";

/// What was edited in a tree.
#[derive(Clone, Default)]
pub(crate) struct Marks {
    /// The nodes that were edited in a way that none of their branches shows.
    pub(super) nodes: HashSet<usize>,
    /// Each branch that was edited, or that uses something edited, with the words that say so.
    pub(super) branches: HashMap<Step, String>,
}

/// The part of a tree that is drawn.
pub(crate) struct Graph<'r> {
    pub(super) rules: &'r RuleSet,
    /// The root, and then the nodes that it leads to. One that is left out is only named.
    pub(super) nodes: IndexSet<usize>,
    /// The branches that one sample takes.
    pub(super) path: HashSet<Step>,
    /// A description of that sample.
    pub(super) caption: Option<String>,
    pub(super) marks: Marks,
}

impl<'r> Graph<'r> {
    pub fn new(
        rules: &'r RuleSet,
        root: usize,
        path: HashSet<Step>,
        caption: Option<String>,
        marks: Marks,
    ) -> Graph<'r> {
        let mut nodes = IndexSet::from([root]);
        let mut next = 0;
        while let Some(&node) = nodes.get_index(next) {
            let branches = &rules.nodes[node].branches;
            nodes.extend(branches.iter().filter_map(|branch| branch.target.node()));
            next += 1;
        }
        Graph {
            rules,
            nodes,
            path,
            caption,
            marks,
        }
    }

    pub(super) fn branches(&self) -> impl Iterator<Item = (Step, &'r Branch)> {
        let rules = self.rules;
        self.nodes.iter().flat_map(move |&node| {
            rules.nodes[node]
                .branches
                .iter()
                .enumerate()
                .map(move |(index, branch)| {
                    (
                        Step {
                            node,
                            branch: index,
                        },
                        branch,
                    )
                })
        })
    }

    /// A leaf's name before any footnote changes it.
    pub(super) fn leaf_name(&self, leaf: &Leaf) -> String {
        self.rules.group(leaf, &[]).name
    }

    /// A branch's condition, after its number if the order of the branches matters.
    pub(super) fn branch_label(&self, step: Step) -> String {
        let node = &self.rules.nodes[step.node];
        let condition = condition::branch(self.rules, &node.branches[step.branch]);
        if node.first {
            format!("{}. {condition}", step.branch + 1)
        } else {
            condition
        }
    }

    /// The lines under a leaf's name: each of its outputs, and then its footnotes.
    pub(super) fn leaf_details(&self, leaf: &Leaf) -> Vec<String> {
        let outputs = leaf.outputs.iter().map(|output| {
            let formula = condition::expression(self.rules, &output.text);
            format!("{} = {formula}", output.name)
        });
        outputs.chain(self.leaf_footnotes(leaf)).collect()
    }

    fn leaves(&self) -> impl Iterator<Item = &'r Leaf> {
        self.branches()
            .filter_map(|(_, branch)| branch.target.leaf())
    }

    /// The line that lists a leaf's footnotes, if it has any.
    fn leaf_footnotes(&self, leaf: &Leaf) -> Option<String> {
        if leaf.footnotes.is_empty() {
            return None;
        }
        let letter = |index: &usize| self.rules.footnotes[*index].letter.as_str();
        let letters: Vec<&str> = leaf.footnotes.iter().map(letter).collect();
        Some(format!("footnotes {}", letters.join(", ")))
    }

    /// The key to the picture: its definitions, its footnotes, the order of levels, any unusual
    /// sizes, and how a designation is written.
    pub(super) fn key(&self) -> Vec<KeySection> {
        let cases = self.footnote_cases();
        let of_branches = self
            .branches()
            .filter_map(|(_, branch)| branch.when.as_ref());
        let conditions = of_branches.chain(cases.iter().map(|case| &case.when));
        let outputs = self.leaves().flat_map(|leaf| &leaf.outputs);
        let formulas = outputs.map(|output| output.text.as_str());
        let mut sections = vec![
            KeySection {
                title: "Definitions",
                entries: condition::definitions(self.rules, conditions, formulas),
            },
            KeySection {
                title: "Footnotes",
                entries: cases.iter().map(|case| self.footnote_entry(case)).collect(),
            },
            KeySection {
                title: "Levels",
                entries: level_entries(&self.rules.scheme),
            },
            KeySection {
                title: "Sizes",
                entries: size_entries(self.rules.scheme.sizes),
            },
            KeySection {
                title: "Designation",
                entries: self.designation_entry().into_iter().collect(),
            },
        ];
        sections.retain(|section| !section.entries.is_empty());
        sections
    }

    /// The cases of the footnotes that the leaves use, in the order of their letters.
    fn footnote_cases(&self) -> Vec<&'r Case> {
        let footnotes = &self.rules.footnotes;
        let leaves = self.leaves();
        let mut used: IndexSet<usize> = leaves.flat_map(|leaf| &leaf.footnotes).copied().collect();
        used.sort_by(|a, b| footnotes[*a].letter.cmp(&footnotes[*b].letter));
        used.into_iter()
            .flat_map(|index| &footnotes[index].cases)
            .collect()
    }

    fn designation_entry(&self) -> Option<KeyEntry> {
        let template = &self.rules.naming.designation;
        let parts = template.iter().map(|part| match part {
            TemplatePart::Text(text) => text.clone(),
            TemplatePart::Prefix => "{prefix}".into(),
            TemplatePart::Symbol => "{symbol}".into(),
            TemplatePart::Suffix => "{suffix}".into(),
            TemplatePart::Output(name) => format!("{{{name}}}"),
        });
        (!template.is_empty()).then(|| KeyEntry {
            name: "On a log".into(),
            meaning: parts.collect(),
        })
    }

    fn footnote_entry(&self, case: &Case) -> KeyEntry {
        let own = condition::condition(self.rules, &case.when);
        let when = condition::of_case(self.rules, case, &own);
        let mut meaning = format!("{} if {when}", effect(self.rules, case));
        if let Some(name) = self.reworded_name(case) {
            meaning += &format!("; the whole name is then reworded, as in \"{name}\"");
        }
        KeyEntry {
            name: self.rules.footnotes[case.footnote].letter.clone(),
            meaning,
        }
    }

    /// A name that `[words]` replaces whole once this case has put its prefix in front.
    fn reworded_name(&self, case: &Case) -> Option<&'r str> {
        let prefix = case.prefix.as_ref()?;
        let naming = &self.rules.naming;
        self.leaves()
            .filter(|leaf| leaf.footnotes.contains(&case.footnote))
            .find_map(|leaf| naming.replacement(&format!("{prefix} {}", leaf.name)))
    }
}

/// The order of each test's levels, which `<` and `>` compare by.
fn level_entries(scheme: &Scheme) -> Vec<KeyEntry> {
    let declarations = scheme.declarations().iter();
    declarations
        .filter(|test| test.kind == InputKind::Levels)
        .map(|test| KeyEntry {
            name: test.label.clone(),
            meaning: test.levels.join(" < "),
        })
        .collect()
}

/// What each fraction is, unless the sizes are the defaults.
fn size_entries(sizes: Sizes) -> Vec<KeyEntry> {
    if sizes == Sizes::DEFAULT {
        return Vec::new();
    }
    let Sizes {
        top, gravel, fines, ..
    } = sizes;
    let mut fractions = Vec::new();
    if sizes.has_gravel() {
        fractions.push((Field::Gravel, format!("{gravel} to {top} mm")));
    }
    fractions.push((Field::Sand, format!("{fines} to {gravel} mm")));
    fractions.push((Field::Fines, format!("under {fines} mm")));
    let entries = fractions.into_iter().map(|(field, range)| KeyEntry {
        name: field.label(),
        meaning: format!("{range}, in percent of the part under {top} mm"),
    });
    entries.collect()
}

/// A part of the key, with at least one entry.
pub(super) struct KeySection {
    pub title: &'static str,
    pub entries: Vec<KeyEntry>,
}
