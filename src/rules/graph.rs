//! Checks that the tree has no cycle, and is not too deep to walk.

use super::{Diagnostic, Node, Target};

const MAX_LEVELS: usize = 256;

/// `a -> b -> a`, shortened if it is long.
pub(super) fn cycle_text<'n>(cycle: impl Iterator<Item = &'n str>, first: &'n str) -> String {
    let mut names: Vec<&str> = cycle.chain([first]).collect();
    if names.len() > 9 {
        names.splice(4..names.len() - 4, ["..."]);
    }
    names.join(" -> ")
}

pub(super) fn check(nodes: &[Node]) -> Result<(), Diagnostic> {
    let mut search = Search {
        nodes,
        heights: vec![None; nodes.len()],
        path: Vec::new(),
    };
    (0..nodes.len()).try_for_each(|node| search.height(node).map(drop))
}

struct Search<'n> {
    nodes: &'n [Node],
    heights: Vec<Option<usize>>,
    path: Vec<usize>,
}

impl Search<'_> {
    /// The most nodes on any path from `node`, itself included.
    fn height(&mut self, node: usize) -> Result<usize, Diagnostic> {
        if let Some(height) = self.heights[node] {
            return Ok(height);
        }
        self.path.push(node);
        let mut below = 0;
        for branch in &self.nodes[node].branches {
            let Target::Node(next) = branch.target else {
                continue;
            };
            if let Some(start) = self.path.iter().position(|earlier| *earlier == next) {
                let names = self.path[start..]
                    .iter()
                    .map(|node| self.nodes[*node].name.as_str());
                let message = format!(
                    "the nodes go in a cycle: {}",
                    cycle_text(names, &self.nodes[next].name)
                );
                return Err(Diagnostic::new(
                    branch.place.clone(),
                    message,
                    "go to a later node, or give a symbol and name",
                ));
            }
            if self.path.len() < MAX_LEVELS {
                below = below.max(self.height(next)?);
            }
            if self.path.len() + below.max(1) > MAX_LEVELS {
                let message = format!("the nodes go more than {MAX_LEVELS} levels deep");
                return Err(Diagnostic::new(
                    branch.place.clone(),
                    message,
                    "merge nodes: one may have many branches",
                ));
            }
        }
        self.path.pop();
        self.heights[node] = Some(below + 1);
        Ok(below + 1)
    }
}
