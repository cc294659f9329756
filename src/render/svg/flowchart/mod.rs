//! The decision tree as a picture that reads from left to right.

mod layout;

pub(super) use self::layout::EDITED_TAG;
use self::layout::{BODY, CITE, Columns, LABEL, LABEL_GAP, MARGIN, PADDING, STEM, Subtree, TAG};
use super::canvas::{Svg, Xy, bordered, stroke};
use super::colour::{ACCENT, CREAM, EDITED, GREY, INK, WHITE};
use super::font::Font;
use super::graph::{Graph, KeySection};
use crate::region::Step;

const MIN_WIDTH: f64 = 640.0;
/// In a picture wider than this, the key has two columns.
const WIDE: f64 = 1100.0;
const QUESTION_FILL: &str = "#eef3f9";
const ARROWHEAD_LENGTH: f64 = 6.0;

/// How a box and its arrow are drawn.
struct Emphasis {
    colour: &'static str,
    label_colour: &'static str,
    border_width: f64,
    arrow_width: f64,
    arrowhead_half_width: f64,
}

impl Emphasis {
    const TAKEN: Emphasis = Emphasis {
        colour: ACCENT,
        label_colour: ACCENT,
        border_width: 3.0,
        arrow_width: 3.5,
        arrowhead_half_width: 5.5,
    };
    const MARKED: Emphasis = Emphasis {
        colour: EDITED,
        label_colour: INK,
        border_width: 2.2,
        arrow_width: 2.2,
        arrowhead_half_width: 4.5,
    };
    const NORMAL: Emphasis = Emphasis {
        colour: GREY,
        label_colour: INK,
        border_width: 1.0,
        arrow_width: 1.1,
        arrowhead_half_width: 3.5,
    };

    fn of(tree: &Subtree) -> Emphasis {
        if tree.is_taken {
            Emphasis::TAKEN
        } else if !(tree.label_tag.is_empty() && tree.box_tag.is_empty()) {
            Emphasis::MARKED
        } else {
            Emphasis::NORMAL
        }
    }
}

impl Graph<'_> {
    pub fn svg(&self) -> String {
        let root = Subtree::of(self);
        let columns = Columns::of(&root);
        let width = (columns.right() + MARGIN).max(MIN_WIDTH);
        let mut svg = Svg::default();
        let heading_bottom = self.draw_heading(&mut svg, width - 2.0 * MARGIN);
        let root_y = heading_bottom + 14.0 + root.above;
        self.draw_subtree(&mut svg, &columns, &root, 0, root_y);
        let bottom = draw_key(&mut svg, &self.key(), root_y + root.below + 18.0, width);
        svg.finish((width, bottom + MARGIN), self.title())
    }

    /// The tree alone, with no heading and no key.
    pub(super) fn bare_svg(&self) -> String {
        let root = Subtree::of(self);
        let columns = Columns::of(&root);
        let mut svg = Svg::default();
        let root_y = PADDING + root.above;
        self.draw_subtree(&mut svg, &columns, &root, 0, root_y);
        let size = (columns.right() + PADDING, root_y + root.below + PADDING);
        let name = &self.rules.nodes[self.nodes[0]].name;
        svg.finish(size, &format!("Node {name}"))
    }

    /// Draws a box centred on `y`, and all that follows it.
    fn draw_subtree(&self, svg: &mut Svg, columns: &Columns, tree: &Subtree, depth: usize, y: f64) {
        svg.group(&self.box_data(tree), |svg| {
            draw_box(svg, columns, tree, depth, y)
        });
        let right = columns.left(tree, depth) + columns.question_width(depth);
        for child in &tree.children {
            let child_y = y + child.offset;
            let child_left = columns.left(child, depth + 1);
            svg.group(&self.branch_data(child), |svg| {
                draw_arrow(svg, child, (right, y), (child_left, child_y));
            });
            self.draw_subtree(svg, columns, child, depth + 1, child_y);
        }
    }

    /// A question's node, or the branch that a leaf ends.
    fn box_data(&self, tree: &Subtree) -> Vec<(&'static str, String)> {
        let Some(node) = tree.node else {
            return self.branch_data(tree);
        };
        let mut data = vec![("node", self.rules.nodes[node].name.clone())];
        data.extend(edited_data(&tree.box_tag));
        data
    }

    /// The node that an arrow leaves, and the index of its branch, from 0.
    fn branch_data(&self, tree: &Subtree) -> Vec<(&'static str, String)> {
        let Some(Step { node, branch }) = tree.step else {
            return Vec::new();
        };
        let mut data = vec![
            ("node", self.rules.nodes[node].name.clone()),
            ("branch", branch.to_string()),
        ];
        data.extend(edited_data(&tree.label_tag));
        data
    }

    fn title(&self) -> &str {
        match self.rules.title() {
            "" => self.rules.id(),
            title => title,
        }
    }

    /// Returns the y below the heading.
    fn draw_heading(&self, svg: &mut Svg, width: f64) -> f64 {
        let source = format!("Drawn from the rule set {}", self.rules.stamp());
        let caption = self.caption.as_deref().unwrap_or_default();
        let paragraphs = [
            (Font::sized(20.0).bold(), self.title()),
            (BODY.grey(), &source),
            (BODY.bold().coloured(ACCENT), caption),
        ];
        let mut y = MARGIN - 6.0;
        for (font, text) in paragraphs {
            y = svg.paragraph((MARGIN, y), font, text, width);
        }
        y
    }
}

/// Lets a page find what has a tag.
fn edited_data(tag: &[String]) -> Option<(&'static str, String)> {
    (!tag.is_empty()).then(|| ("edited", String::new()))
}

fn draw_box(svg: &mut Svg, columns: &Columns, tree: &Subtree, depth: usize, y: f64) {
    let emphasis = Emphasis::of(tree);
    let style = |fill: &str| bordered(fill, emphasis.colour, emphasis.border_width);
    let height = tree.box_height();
    let top = y - height / 2.0;
    let left = columns.left(tree, depth);
    let text_left = if let Some(symbol) = &tree.symbol {
        let fill = if tree.has_no_class { WHITE } else { CREAM };
        let rounded = format!("rx=\"4\" {}", style(fill));
        svg.rect((left, top), (columns.leaf_width(), height), &rounded);
        svg.text((left + PADDING, y + 4.6), BODY.bold(), symbol);
        left + (columns.symbol_width - PADDING / 2.0) + PADDING
    } else {
        svg.rect(
            (left, top),
            (columns.question_width(depth), height),
            &style(QUESTION_FILL),
        );
        left + PADDING
    };
    let text_bottom = svg.lines((text_left, top + PADDING * 0.6), BODY, &tree.text);
    let print_bottom = svg.lines((text_left, text_bottom), CITE, &tree.small_print);
    svg.lines((text_left, print_bottom), TAG, &tree.box_tag);
}

/// Draws the arrow that leads to `tree`, with its condition and citation.
fn draw_arrow(svg: &mut Svg, tree: &Subtree, from: Xy, (tip_x, y): Xy) {
    let emphasis = Emphasis::of(tree);
    let bend_x = from.0 + STEM;
    let head_x = tip_x - ARROWHEAD_LENGTH;
    let shaft = [from, (bend_x, from.1), (bend_x, y), (head_x, y)];
    svg.line(&shaft, &stroke(emphasis.colour, emphasis.arrow_width));
    let spread = emphasis.arrowhead_half_width;
    let head = [
        (head_x - 1.0, y - spread),
        (tip_x, y),
        (head_x - 1.0, y + spread),
    ];
    svg.polygon(&head, &format!("fill=\"{}\"", emphasis.colour));

    let label_left = bend_x + 6.0;
    let label_top = y - LABEL_GAP - LABEL.height(&tree.label);
    svg.lines(
        (label_left, label_top),
        LABEL.coloured(emphasis.label_colour),
        &tree.label,
    );
    let tag_bottom = svg.lines((label_left, y + LABEL_GAP), TAG, &tree.label_tag);
    svg.lines((label_left, tag_bottom), CITE, &tree.label_cite);
}

/// Returns the y below the key.
fn draw_key(svg: &mut Svg, sections: &[KeySection], top: f64, picture_width: f64) -> f64 {
    let column_count = if picture_width > WIDE { 2 } else { 1 };
    let width = (picture_width - 2.0 * MARGIN) / column_count as f64;
    let mut bottoms = vec![top; column_count];
    for (index, section) in sections.iter().enumerate() {
        let column = index % column_count;
        let corner = (MARGIN + width * column as f64, bottoms[column]);
        bottoms[column] = draw_key_section(svg, section, corner, width) + 8.0;
    }
    bottoms.into_iter().fold(top, f64::max)
}

/// Returns the y below the section.
fn draw_key_section(svg: &mut Svg, section: &KeySection, (left, top): Xy, width: f64) -> f64 {
    let name_widths = section
        .entries
        .iter()
        .map(|entry| BODY.bold().width(&entry.name));
    let indent = name_widths.fold(0.0, f64::max).min(width / 3.0) + 12.0;
    let meaning_width = width - indent - 16.0;
    let mut y = svg.lines(
        (left, top),
        Font::sized(14.0).bold(),
        &[section.title.into()],
    ) + 3.0;
    for entry in &section.entries {
        let name_bottom = svg.paragraph((left, y), BODY.bold(), &entry.name, indent - 11.0);
        let meaning_bottom = svg.paragraph((left + indent, y), BODY, &entry.meaning, meaning_width);
        y = name_bottom.max(meaning_bottom) + 2.0;
    }
    y
}
