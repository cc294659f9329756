//! The text, size and position of each box of a flowchart.
//!
//! Each branch has a horizontal band to itself and all that follows it, so no line can cross a
//! box or a label.

use std::collections::HashSet;

use crate::engine::NO_CLASS;
use crate::region::Step;
use crate::render::svg::colour::EDITED;
use crate::render::svg::font::Font;
use crate::render::svg::graph::{Graph, IN_ORDER};
use crate::rules::{Branch, Leaf, Target};

pub(super) const MARGIN: f64 = 24.0;
pub(super) const PADDING: f64 = 7.0;
/// The distance from a box to the vertical line that its branches leave.
pub(super) const STEM: f64 = 12.0;
/// The distance between an arrow and the text above or below it.
pub(super) const LABEL_GAP: f64 = 3.0;
pub(super) const BODY: Font = Font::sized(13.0);
pub(super) const LABEL: Font = Font::sized(12.5);
pub(super) const CITE: Font = Font::sized(10.5).grey();
pub(super) const TAG: Font = Font::sized(11.0).bold().coloured(EDITED);
/// Said of a branch or a node that was itself edited.
pub(crate) const EDITED_TAG: &str = "Edited";
const BAND_GAP: f64 = 7.0;
const QUESTION_WIDTH: f64 = 112.0;
const LABEL_WIDTH: f64 = 168.0;
/// For a node that reads like a table: its conditions would be tall columns at the usual width.
const WIDE_LABEL_WIDTH: f64 = 420.0;
const MAX_NARROW_LINES: usize = 3;
const NAME_WIDTH: f64 = 260.0;

/// A box, with the arrow that leads to it and all the boxes that follow it.
#[derive(Default)]
pub(super) struct Subtree {
    /// The condition above the arrow.
    pub label: Vec<String>,
    /// The citation below the arrow.
    pub label_cite: Vec<String>,
    /// What is said below the arrow of a branch that an edit touches.
    pub label_tag: Vec<String>,
    /// The branch that the arrow stands for. The root has none.
    pub step: Option<Step>,
    /// The node that the box stands for. A leaf has none.
    pub node: Option<usize>,
    pub is_taken: bool,
    /// Only a leaf has one.
    pub symbol: Option<String>,
    /// Whether it is a leaf at which the rules give no class.
    pub has_no_class: bool,
    pub text: Vec<String>,
    pub small_print: Vec<String>,
    /// What is said in the box of an edited node.
    pub box_tag: Vec<String>,
    pub children: Vec<Subtree>,
    /// How far its arrow is below its parent's.
    pub offset: f64,
    /// How far its band reaches above its arrow.
    pub above: f64,
    /// How far its band reaches below its arrow.
    pub below: f64,
}

impl Subtree {
    pub fn of(graph: &Graph) -> Subtree {
        Subtree::question(graph, graph.nodes[0], &mut HashSet::new())
    }

    /// A node that several branches lead to is drawn in full once, and named after that.
    fn question(graph: &Graph, index: usize, drawn: &mut HashSet<usize>) -> Subtree {
        let node = &graph.rules.nodes[index];
        let question = BODY.wrap(node.ask.as_ref().unwrap_or(&node.name), QUESTION_WIDTH);
        if !graph.nodes.contains(&index) {
            return Subtree {
                node: Some(index),
                text: question,
                small_print: CITE.wrap(&format!("Go to “{}”", node.name), LABEL_WIDTH),
                ..Subtree::default()
            };
        }
        if !drawn.insert(index) {
            return Subtree {
                node: Some(index),
                text: BODY.wrap(&format!("Go to “{}” above", node.name), QUESTION_WIDTH),
                ..Subtree::default()
            };
        }
        let mut tree = Subtree {
            node: Some(index),
            text: question,
            small_print: CITE.wrap(&small_print(graph, index), QUESTION_WIDTH),
            is_taken: graph.path.iter().any(|step| step.node == index),
            ..Subtree::default()
        };
        if graph.marks.nodes.contains(&index) {
            tree.box_tag.push(EDITED_TAG.into());
        }
        let label_width = label_width(graph, index);
        if node.first {
            tree.text.extend(BODY.wrap(IN_ORDER, QUESTION_WIDTH));
        }
        for (number, branch) in node.branches.iter().enumerate() {
            let step = Step {
                node: index,
                branch: number,
            };
            tree.children
                .push(Subtree::branch(graph, step, branch, label_width, drawn));
        }
        tree.stack_children();
        tree.widen_band();
        tree
    }

    fn branch(
        graph: &Graph,
        step: Step,
        branch: &Branch,
        label_width: f64,
        drawn: &mut HashSet<usize>,
    ) -> Subtree {
        let mut tree = match &branch.target {
            Target::Node(next) => Subtree::question(graph, *next, drawn),
            Target::Leaf(leaf) => Subtree::leaf(graph, leaf),
            Target::NoClass(sentence) => Subtree {
                symbol: Some(NO_CLASS.into()),
                has_no_class: true,
                text: BODY.wrap(sentence, NAME_WIDTH),
                ..Subtree::default()
            },
        };
        tree.label = wrap_condition(&graph.branch_label(step), label_width);
        tree.label_cite = CITE.wrap(branch.cite.as_deref().unwrap_or_default(), LABEL_WIDTH);
        if let Some(words) = graph.marks.branches.get(&step) {
            tree.label_tag = TAG.wrap(words, LABEL_WIDTH);
        }
        tree.step = Some(step);
        tree.is_taken = graph.path.contains(&step);
        tree.widen_band();
        tree
    }

    fn leaf(graph: &Graph, leaf: &Leaf) -> Subtree {
        let details = graph.leaf_details(leaf);
        Subtree {
            symbol: Some(leaf.symbol.clone()),
            text: BODY.wrap(&graph.leaf_name(leaf), NAME_WIDTH),
            small_print: details
                .iter()
                .flat_map(|line| CITE.wrap(line, NAME_WIDTH))
                .collect(),
            ..Subtree::default()
        }
    }

    /// Puts the children's bands one below another, and this box midway between their arrows.
    fn stack_children(&mut self) {
        let mut next_top = 0.0;
        for child in &mut self.children {
            child.offset = next_top + child.above;
            next_top = child.offset + child.below + BAND_GAP;
        }
        let middle = match (self.children.first(), self.children.last()) {
            (Some(first), Some(last)) => (first.offset + last.offset) / 2.0,
            _ => 0.0,
        };
        for child in &mut self.children {
            child.offset -= middle;
        }
        self.above = middle;
        self.below = next_top - BAND_GAP - middle;
    }

    /// Makes room in the band for the box itself and the text on its arrow.
    fn widen_band(&mut self) {
        let half_box = self.box_height() / 2.0;
        let label = LABEL.height(&self.label) + LABEL_GAP;
        let cite = TAG.height(&self.label_tag) + CITE.height(&self.label_cite) + LABEL_GAP;
        self.above = self.above.max(half_box).max(label);
        self.below = self.below.max(half_box).max(cite);
    }

    pub fn box_height(&self) -> f64 {
        BODY.height(&self.text)
            + CITE.height(&self.small_print)
            + TAG.height(&self.box_tag)
            + PADDING * 1.2
    }
}

/// A node's citation, after its name if a "Go to" box refers to it by that name.
fn small_print(graph: &Graph, index: usize) -> String {
    let node = &graph.rules.nodes[index];
    let ways_in = graph
        .branches()
        .filter(|(_, branch)| branch.target.node() == Some(index));
    let mut parts = Vec::new();
    if ways_in.count() > 1 && node.ask.is_some() {
        parts.push(format!("“{}”", node.name));
    }
    parts.extend(node.cite.clone());
    parts.join(" ")
}

/// The width to which the conditions of a node's branches are wrapped.
fn label_width(graph: &Graph, node: usize) -> f64 {
    let branches = 0..graph.rules.nodes[node].branches.len();
    let mut labels = branches.map(|branch| graph.branch_label(Step { node, branch }));
    if labels.any(|label| wrap_condition(&label, LABEL_WIDTH).len() > MAX_NARROW_LINES) {
        WIDE_LABEL_WIDTH
    } else {
        LABEL_WIDTH
    }
}

/// Breaks lines only before "and" and "or", unless a comparison is too wide for one line.
fn wrap_condition(condition: &str, width: f64) -> Vec<String> {
    let unbroken = condition
        .replace(' ', "\u{a0}")
        .replace("\u{a0}and", " and")
        .replace("\u{a0}or\u{a0}", " or\u{a0}");
    let fits = unbroken
        .split(' ')
        .all(|comparison| LABEL.width(comparison) <= width);
    LABEL.wrap(if fits { &unbroken } else { condition }, width)
}

/// The widest label and the widest question at one depth.
#[derive(Clone, Copy, Default)]
struct ColumnWidths {
    label: f64,
    /// The widest of the wide labels that lead to leaves. They can run past the later questions.
    leaf_label: f64,
    question: f64,
}

/// The widths that line the boxes up. Leaves are all in one column at the right.
#[derive(Default)]
pub(super) struct Columns {
    levels: Vec<ColumnWidths>,
    pub symbol_width: f64,
    pub name_width: f64,
}

impl Columns {
    pub fn of(root: &Subtree) -> Columns {
        let mut columns = Columns::default();
        columns.measure(root, 0);
        columns
    }

    fn measure(&mut self, tree: &Subtree, depth: usize) {
        if self.levels.len() == depth {
            self.levels.push(ColumnWidths::default());
        }
        let level = &mut self.levels[depth];
        let label_width = LABEL.widest(&tree.label).max(CITE.widest(&tree.label_cite));
        let label_width = label_width.max(TAG.widest(&tree.label_tag));
        if tree.symbol.is_some() && label_width > LABEL_WIDTH {
            level.leaf_label = level.leaf_label.max(label_width);
        } else {
            level.label = level.label.max(label_width);
        }
        let text_width = BODY.widest(&tree.text).max(CITE.widest(&tree.small_print));
        let box_width = text_width.max(TAG.widest(&tree.box_tag)) + 2.0 * PADDING;
        if let Some(symbol) = &tree.symbol {
            let symbol_width = BODY.bold().width(symbol) + 2.0 * PADDING;
            self.symbol_width = self.symbol_width.max(symbol_width);
            self.name_width = self.name_width.max(box_width);
        } else {
            level.question = level.question.max(box_width);
        }
        for child in &tree.children {
            self.measure(child, depth + 1);
        }
    }

    /// Where the box of `tree` starts.
    pub fn left(&self, tree: &Subtree, depth: usize) -> f64 {
        if tree.symbol.is_some() {
            self.leaf_left()
        } else {
            self.level_left(depth)
        }
    }

    pub fn question_width(&self, depth: usize) -> f64 {
        self.levels[depth].question
    }

    pub fn leaf_width(&self) -> f64 {
        self.symbol_width + self.name_width
    }

    /// Where the last column ends.
    pub fn right(&self) -> f64 {
        let depth = self.deepest();
        (self.leaf_left() + self.leaf_width())
            .max(self.level_left(depth) + self.question_width(depth))
    }

    fn leaf_left(&self) -> f64 {
        let past_labels = self.levels.iter().enumerate().map(|(depth, level)| {
            self.level_left(depth) + (level.leaf_label - level.label).max(0.0)
        });
        past_labels.fold(0.0, f64::max)
    }

    fn deepest(&self) -> usize {
        self.levels.len() - 1
    }

    fn level_left(&self, depth: usize) -> f64 {
        let steps = self.levels[..=depth]
            .windows(2)
            .map(|pair| pair[0].question + STEM + pair[1].label + 20.0);
        MARGIN + steps.sum::<f64>()
    }
}
