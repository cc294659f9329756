//! The tree as rows, in which a criterion is written once for all the rows that it covers.

use indexmap::IndexSet;
use serde::Serialize;

use crate::engine::NO_CLASS;
use crate::render::text::condition;
use crate::rules::{Leaf, RuleSet, Target};

/// Up to this many paths, each has a row of its own. Paths can double at every node.
pub(super) const MAX_PATHS: usize = 200;
/// The most criteria side by side. A longer path goes on in another part.
const MAX_COLUMNS: usize = 8;

/// The rows under one node.
#[derive(Serialize)]
pub(super) struct TablePart<'r> {
    /// `None` if it is the only part.
    pub title: Option<String>,
    /// The most criteria that a row is under.
    pub columns: usize,
    pub rows: Vec<Row<'r>>,
}

/// One path through a part.
#[derive(Default, Serialize)]
pub(super) struct Row<'r> {
    /// The groups of rows that start at this one, outermost first, and then its own criterion.
    pub criteria: Vec<Criterion<'r>>,
    /// Empty if the row gives no group.
    pub symbol: &'r str,
    /// The group's name, or else what becomes of such a soil.
    pub name: String,
    /// Each as `name = formula`.
    pub outputs: Vec<String>,
    pub footnotes: Vec<&'r str>,
}

/// One branch.
#[derive(Serialize)]
pub(super) struct Criterion<'r> {
    /// The condition, after its number if it is in an ordered table.
    pub text: String,
    /// The branch's citation, or else its node's.
    pub clause: Option<&'r str>,
    /// Counted from 0.
    pub column: usize,
    /// The number of rows that it covers.
    pub rows: usize,
}

impl Row<'_> {
    /// The name, followed by any outputs.
    pub fn name_and_outputs(&self) -> String {
        let mut text = self.name.clone();
        for output in &self.outputs {
            text += &format!("; {output}");
        }
        text
    }
}

/// The number of paths from the start, whether or not a soil can take them.
pub(super) fn count_paths(rules: &RuleSet) -> usize {
    fn from(rules: &RuleSet, node: usize, known: &mut [Option<usize>]) -> usize {
        if let Some(paths) = known[node] {
            return paths;
        }
        let mut paths: usize = 0;
        for branch in &rules.nodes[node].branches {
            let next = branch.target.node();
            paths = paths.saturating_add(next.map_or(1, |next| from(rules, next, known)));
        }
        known[node] = Some(paths);
        paths
    }
    from(rules, 0, &mut vec![None; rules.nodes.len()])
}

/// With `repeats_nodes`, a node is written out under each branch that leads to it.
pub(super) fn parts(rules: &RuleSet, repeats_nodes: bool) -> Vec<TablePart<'_>> {
    let mut entrances = vec![0; rules.nodes.len()];
    let linked = rules.nodes.iter().filter(|node| node.linked);
    for branch in linked.flat_map(|node| &node.branches) {
        if let Some(next) = branch.target.node() {
            entrances[next] += 1;
        }
    }
    let stands_alone = entrances.iter().map(|count| !repeats_nodes && *count > 1);
    let mut layout = Layout {
        rules,
        stands_alone: stands_alone.collect(),
        starts: IndexSet::from([0]),
    };
    let mut parts = Vec::new();
    while let Some(&start) = layout.starts.get_index(parts.len()) {
        let rows = layout.rows(start, 0);
        let criteria = rows.iter().flat_map(|row| &row.criteria);
        let title = format!("Part {}: {}", parts.len() + 1, rules.nodes[start].name);
        parts.push(TablePart {
            title: (layout.starts.len() > 1).then_some(title),
            columns: criteria.map(|it| it.column + 1).max().unwrap_or(1),
            rows,
        });
    }
    parts
}

struct Layout<'r> {
    rules: &'r RuleSet,
    /// By node: whether it always has a part of its own.
    stands_alone: Vec<bool>,
    /// The node at which each part starts.
    starts: IndexSet<usize>,
}

impl<'r> Layout<'r> {
    fn rows(&mut self, node: usize, column: usize) -> Vec<Row<'r>> {
        let node = &self.rules.nodes[node];
        let mut rows = Vec::new();
        for (number, branch) in (1..).zip(&node.branches) {
            let mut covered = self.rows_behind(&branch.target, column + 1);
            let mut text = condition::branch(self.rules, branch);
            if node.first && branch.when.is_some() {
                text = format!("{number}. {text}");
            }
            let criterion = Criterion {
                text,
                clause: branch.cite.as_deref().or(node.cite.as_deref()),
                column,
                rows: covered.len(),
            };
            if let Some(first) = covered.first_mut() {
                first.criteria.insert(0, criterion);
            }
            rows.append(&mut covered);
        }
        rows
    }

    fn rows_behind(&mut self, target: &'r Target, column: usize) -> Vec<Row<'r>> {
        let name = match target {
            Target::Leaf(leaf) => return vec![self.group(leaf)],
            Target::Node(next) if column < MAX_COLUMNS && !self.stands_alone[*next] => {
                return self.rows(*next, column);
            }
            Target::Node(next) => {
                let (index, _) = self.starts.insert_full(*next);
                format!("go to part {}", index + 1)
            }
            Target::NoClass(sentence) => format!("{NO_CLASS}: {sentence}"),
        };
        vec![Row {
            name,
            ..Row::default()
        }]
    }

    fn group(&self, leaf: &'r Leaf) -> Row<'r> {
        let rules = self.rules;
        let outputs = leaf.outputs.iter().map(|output| {
            let formula = condition::expression(rules, &output.text);
            format!("{} = {formula}", output.name)
        });
        let footnotes = leaf.footnotes.iter().map(|index| &rules.footnotes[*index]);
        Row {
            criteria: Vec::new(),
            symbol: &leaf.symbol,
            name: rules.group(leaf, &[]).name,
            outputs: outputs.collect(),
            footnotes: footnotes.map(|it| it.letter.as_str()).collect(),
        }
    }
}
