//! A faster form of the tree, which asks each comparison only once. `RuleSet::decide` uses it.

use std::sync::Arc;

use super::{Atom, Class};

/// Empty until the engine records it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Shortcut {
    pub start: Link,
    pub forks: Vec<Fork>,
    pub classes: Vec<Class>,
}

/// One comparison, and where each of its sides leads.
#[derive(Clone, Debug)]
pub(crate) struct Fork {
    pub atom: Arc<Atom>,
    pub next: [Link; 3],
}

/// An index into the forks or the classes.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) enum Link {
    Fork(u32),
    Class(u32),
    /// Soils with no class, or a part that was not recorded.
    #[default]
    Unknown,
}

/// A place that holds a link.
#[derive(Clone, Copy)]
pub(crate) enum Socket {
    Start,
    Side { fork: u32, side: usize },
}

impl Shortcut {
    pub fn link(&mut self, socket: Socket) -> &mut Link {
        match socket {
            Socket::Start => &mut self.start,
            Socket::Side { fork, side } => &mut self.forks[fork as usize].next[side],
        }
    }
}
