//! Shows the changes between two rule sets on the flowchart and on the plasticity chart.

use std::collections::HashSet;

use indexmap::IndexSet;

use super::flowchart::EDITED_TAG;
use super::graph::{Graph, Marks};
use super::plasticity::{self, PlasticityPoint};
use crate::analysis::{self, Change, Chart, EditGroup};
use crate::region::{Budget, Step};
use crate::render::list;
use crate::rules::outline::{EntryName, Outline, Row, Section};
use crate::rules::{Branch, RuleSet};

impl Marks {
    /// What `edits` touch in the `new` rules.
    pub(crate) fn of<'e>(new: &RuleSet, edits: impl IntoIterator<Item = &'e EditGroup>) -> Marks {
        let edited = EditedRules::new(new, edits);
        let mut marks = Marks::default();
        for (index, node) in new.nodes.iter().enumerate() {
            let rows = edited.rows(&node.name);
            if edited.has(Section::Nodes, &node.name) && !rows.contains(&true) {
                marks.nodes.insert(index);
            }
            for (number, branch) in node.branches.iter().enumerate() {
                let used = edited.used_by(branch);
                let words = if rows.get(number) == Some(&true) {
                    EDITED_TAG.to_owned()
                } else if used.is_empty() {
                    continue;
                } else {
                    format!("Uses edited {}", list(&used, "and"))
                };
                let step = Step {
                    node: index,
                    branch: number,
                };
                marks.branches.insert(step, words);
            }
        }
        marks
    }

    fn touch(&self, node: usize) -> bool {
        self.nodes.contains(&node) || self.branches.keys().any(|step| step.node == node)
    }
}

/// The edited entries and lines of a rule set.
struct EditedRules<'a> {
    rules: &'a RuleSet,
    outline: Outline,
    entries: HashSet<(Section, &'a str)>,
    /// By the name of the file and the number of the line.
    lines: HashSet<(&'a str, usize)>,
}

impl<'a> EditedRules<'a> {
    fn new<'e: 'a>(rules: &'a RuleSet, edits: impl IntoIterator<Item = &'e EditGroup>) -> Self {
        let mut entries = HashSet::new();
        let mut lines = HashSet::new();
        for edit in edits {
            entries.extend(edit.entries.iter().map(|it| (it.section, it.name.as_str())));
            lines.extend(edit.new.iter().map(|it| (it.file.as_str(), it.line)));
        }
        EditedRules {
            rules,
            outline: rules.outline(),
            entries,
            lines,
        }
    }

    fn has(&self, section: Section, name: &str) -> bool {
        self.entries.contains(&(section, name))
    }

    /// For each branch of a node, whether it is on an edited line.
    fn rows(&self, node: &str) -> Vec<bool> {
        let entry = self.outline.get(&EntryName {
            section: Section::Nodes,
            name: node.to_owned(),
        });
        let is_edited = |row: &Row| {
            let file = self.rules.files[row.file].name();
            let mut lines = row.lines.iter();
            lines.any(|line| self.lines.contains(&(file, *line)))
        };
        let entry = entry.filter(|_| self.has(Section::Nodes, node));
        let rows = entry.into_iter().flat_map(|entry| &entry.rows);
        rows.map(is_edited).collect()
    }

    /// The edited definitions and footnotes that a branch depends on.
    fn used_by(&self, branch: &Branch) -> Vec<String> {
        let rules = self.rules;
        let mut names = Vec::from_iter(branch.when.iter().flat_map(|when| &when.uses));
        let mut used = Vec::new();
        if let Some(leaf) = branch.target.leaf() {
            names.extend(leaf.outputs.iter().flat_map(|output| &output.uses));
            names.extend(rules.cases(leaf).flat_map(|case| &case.when.uses));
            for index in &leaf.footnotes {
                let letter = &rules.footnotes[*index].letter;
                if self.has(Section::Footnotes, letter) {
                    used.push(format!("footnote {letter}"));
                }
            }
        }
        for name in rules.with_those_used(names.into_iter()) {
            if self.has(Section::Definitions, name) {
                let label = rules.definitions.get(name).and_then(|it| it.label.clone());
                used.push(label.unwrap_or_else(|| name.to_owned()));
            }
        }
        used
    }
}

/// The name of each node of the `new` rules that `edit` touches, and a small picture of its branches.
pub(crate) fn edited_nodes<'r>(new: &'r RuleSet, edit: &EditGroup) -> Vec<(&'r str, String)> {
    let marks = Marks::of(new, [edit]);
    let nodes = (0..new.nodes.len()).filter(|node| marks.touch(*node));
    let draw = |node: usize| {
        let graph = Graph {
            rules: new,
            nodes: IndexSet::from([node]),
            path: HashSet::new(),
            caption: None,
            marks: marks.clone(),
        };
        (new.nodes[node].name.as_str(), graph.bare_svg())
    };
    nodes.map(draw).collect()
}

/// The plasticity chart on which changes are shown: that of the new rules, or else of the old.
pub(crate) struct ChangeChart<'r> {
    rules: &'r RuleSet,
    chart: Chart<'r>,
}

impl<'r> ChangeChart<'r> {
    /// `None` if neither rule set has a chart.
    pub fn new(old: &'r RuleSet, new: &'r RuleSet, budget: &Budget) -> Option<ChangeChart<'r>> {
        [new, old].into_iter().find_map(|rules| {
            let chart = analysis::chart(rules, budget).ok()?;
            Some(ChangeChart { rules, chart })
        })
    }

    /// The chart with `samples` on it, and the areas of all the `changes` shaded.
    pub fn svg<'c>(
        &self,
        changes: impl IntoIterator<Item = &'c Change>,
        samples: &[PlasticityPoint],
    ) -> String {
        let areas = changes.into_iter().flat_map(|change| &change.impact.areas);
        let areas: Vec<_> = areas.cloned().collect();
        plasticity::draw(&self.chart, self.rules, samples, &areas)
    }
}
