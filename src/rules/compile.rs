//! The compiler, which checks the entries of a document; and its work on nodes and footnotes.

use indexmap::IndexSet;

use super::attach::{Attachments, check_attachments, listed_symbols};
use super::define::Definitions;
use super::document::{Document, Merged};
use super::file::{self, Section};
use super::frame::Frame;
use super::value::{Placed, one_line};
use super::{Branch, Case, CaseId, Footnote, Leaf, Node, Target, When};
use super::{Cond, Place, suggest};

/// How many names are searched for a suggestion, which bounds the cost of a file full of mistakes.
pub(super) const SEARCHED: usize = 500;

/// Records each mistake and goes on, so that one run reports them all.
pub(super) struct Compiler<'c> {
    pub document: &'c Document,
    pub scope: Definitions<'c>,
    nodes: Merged<'c, file::Node>,
    footnotes: Merged<'c, file::Footnote>,
    attachments: Attachments<'c>,
    /// The entries met so far. An inherited one that is never met is left out.
    node_order: IndexSet<&'c str>,
    footnote_order: IndexSet<&'c str>,
    /// The names of the outputs met so far.
    pub output_names: IndexSet<String>,
}

impl<'c> Compiler<'c> {
    pub fn new(document: &'c Document, frame: Frame) -> Compiler<'c> {
        let footnotes = document.merged(Section::Footnotes, |file| &file.footnotes);
        Compiler {
            document,
            scope: Definitions::new(document, frame),
            output_names: IndexSet::new(),
            nodes: document.merged(Section::Nodes, |file| &file.nodes),
            attachments: Attachments::new(&footnotes),
            footnotes,
            node_order: IndexSet::new(),
            footnote_order: IndexSet::new(),
        }
    }

    /// The nodes that the start leads to, and then the file's own that nothing leads to.
    pub fn tree(&mut self) -> Vec<Node> {
        match self.document.nearest(|file| file.start.as_ref()) {
            Some((start, file)) => _ = self.node_named(start, file),
            None => self.scope.refuse(
                Place::default(),
                "`start` is missing",
                "name the first node, or add `extends`",
            ),
        }
        let mut nodes = Vec::new();
        self.compile_nodes_met(&mut nodes);
        for node in &mut nodes {
            node.linked = true;
        }
        self.node_order.extend(own_keys(&self.nodes));
        self.compile_nodes_met(&mut nodes);
        nodes
    }

    /// Compiling a node meets those that it leads to, so this goes on until there are no more.
    fn compile_nodes_met(&mut self, nodes: &mut Vec<Node>) {
        while let Some(&name) = self.node_order.get_index(nodes.len()) {
            nodes.push(self.node(name));
        }
    }

    fn node_named(&mut self, name: &'c Placed<String>, file: usize) -> Option<usize> {
        if !self.nodes.contains_key(name.as_str()) {
            let help = suggest(name, "nodes", self.nodes.keys().copied().take(SEARCHED));
            self.scope
                .refuse(name.place(file), format!("unknown node `{}`", **name), help);
            return None;
        }
        Some(self.node_order.insert_full(name).0)
    }

    fn node(&mut self, name: &str) -> Node {
        let node = self.nodes[name].value;
        let place = self.nodes[name].place.clone();
        if node.branches.is_empty() {
            self.scope.refuse(
                place.clone(),
                format!("node `{name}` has no branches"),
                "add one, or remove the node",
            );
        }
        let otherwise: Vec<_> = node
            .branches
            .iter()
            .map(|it| it.otherwise.as_ref())
            .collect();
        let subject = format!("node `{name}`");
        self.check_otherwise(&subject, &otherwise, node.first, place.file);
        let branches = node
            .branches
            .iter()
            .filter_map(|branch| self.branch(branch, place.file))
            .collect();
        Node {
            name: name.to_owned(),
            ask: node.ask.clone(),
            cite: node.cite.clone(),
            why: node.why.as_deref().map(one_line),
            place,
            branches,
            first: node.first,
            linked: false,
        }
    }

    /// Refuses a second `otherwise`, and one that is not the last branch of an ordered table.
    /// `keys` has that key of each branch.
    pub fn check_otherwise(
        &mut self,
        subject: &str,
        keys: &[Option<&Placed<bool>>],
        is_ordered: bool,
        file: usize,
    ) {
        if let Some(second) = keys.iter().flatten().nth(1) {
            let message = format!("{subject} has a second `otherwise`");
            let help = "give one of them a `when`";
            self.scope.refuse(second.place(file), message, help);
        }
        if is_ordered && let Some(early) = keys.iter().rev().skip(1).flatten().next() {
            let message =
                format!("{subject} is an ordered table, so `otherwise` must be its last branch");
            let help = "move this branch to the end";
            self.scope.refuse(early.place(file), message, help);
        }
    }

    fn branch(&mut self, branch: &'c Placed<file::Branch>, file: usize) -> Option<Branch> {
        let place = branch.place(file);
        let when = branch.when.as_ref().map(|text| self.scope.when(text, file));
        if let Some((message, help)) = fault_in_keys(branch) {
            self.scope.refuse(place, message, help);
            return None;
        }
        let target = match (&branch.goto, &branch.no_class) {
            (Some(next), _) => Target::Node(self.node_named(next, file)?),
            (None, Some(sentence)) => Target::NoClass(self.words(sentence, file)),
            (None, None) => Target::Leaf(self.leaf(branch, file)?),
        };
        Some(Branch {
            when,
            cite: branch.cite.clone(),
            place,
            target,
        })
    }

    fn leaf(&mut self, branch: &'c file::Branch, file: usize) -> Option<Leaf> {
        let letters = branch.footnotes.as_ref().map_or(&[][..], |list| list);
        Some(Leaf {
            symbol: self.words(branch.symbol.as_ref()?, file),
            name: self.words(branch.name.as_ref()?, file),
            with: branch.with.as_ref().map(|with| self.words(with, file)),
            footnotes: self.leaf_footnotes(branch.symbol.as_ref()?, letters, file),
            outputs: branch
                .outputs
                .as_ref()
                .map_or(Vec::new(), |table| self.outputs(table, file)),
        })
    }

    pub fn words(&mut self, text: &Placed<String>, file: usize) -> String {
        if text.trim().is_empty() || text.contains(char::is_control) {
            self.scope.refuse(
                text.place(file),
                "this must be one line of text, and not empty",
                "write the words, or remove the key",
            );
        }
        text.to_string()
    }

    /// The footnotes that a leaf lists, and then those that its symbol attaches.
    fn leaf_footnotes(
        &mut self,
        symbol: &str,
        letters: &'c [Placed<String>],
        file: usize,
    ) -> Vec<usize> {
        let mut indices = IndexSet::new();
        for letter in letters {
            if !self.footnotes.contains_key(letter.as_str()) {
                let help = suggest(
                    letter,
                    "footnotes",
                    self.footnotes.keys().copied().take(SEARCHED),
                );
                self.scope.refuse(
                    letter.place(file),
                    format!("unknown footnote `{}`", **letter),
                    help,
                );
            } else if !indices.insert(self.footnote_order.insert_full(letter).0) {
                self.scope.refuse(
                    letter.place(file),
                    format!("footnote `{}` is listed twice", **letter),
                    "remove one",
                );
            }
        }
        for letter in self.attachments.of(symbol) {
            indices.insert(self.footnote_order.insert_full(letter).0);
        }
        indices.into_iter().collect()
    }

    pub fn footnotes(&mut self) -> Vec<Footnote> {
        check_attachments(&self.footnotes, &mut self.scope);
        self.footnote_order.extend(own_keys(&self.footnotes));
        let mut footnotes = Vec::new();
        for letter in self.footnote_order.clone() {
            let written = self.footnotes[letter].value;
            let place = self.footnotes[letter].place.clone();
            let mut cases = Vec::new();
            for (index, case) in written.cases.iter().enumerate() {
                cases.push(self.case(
                    case,
                    CaseId {
                        footnote: footnotes.len(),
                        index,
                    },
                    place.file,
                ));
            }
            footnotes.push(Footnote {
                letter: letter.to_owned(),
                cite: written.cite.clone(),
                listed_symbols: listed_symbols(written, place.file),
                first: written.first,
                why: written.why.as_deref().map(one_line),
                place,
                cases,
            });
        }
        footnotes
    }

    fn case(&mut self, case: &Placed<file::Case>, id: CaseId, file: usize) -> Case {
        let place = case.place(file);
        let texts = [
            &case.prefix,
            &case.with,
            &case.list,
            &case.suffix,
            &case.symbol_prefix,
            &case.symbol_suffix,
        ];
        if let (Some(list), None) = (&case.list, &case.with) {
            self.scope.refuse(
                list.place(file),
                "this case names a list, but puts nothing in it",
                "add `with`, or remove `list`",
            );
        } else if texts.iter().all(|text| text.is_none()) {
            self.scope.refuse(
                place.clone(),
                "this case adds nothing to the name",
                "add `prefix` or `with`",
            );
        }
        let [prefix, with, list, suffix, symbol_prefix, symbol_suffix] =
            texts.map(|text| text.as_ref().map(|text| self.words(text, file)));
        Case {
            footnote: id.footnote,
            id,
            when: self.required(case.when.as_ref(), &place),
            cite: case.cite.clone(),
            place,
            prefix,
            with,
            list,
            suffix,
            symbol_prefix,
            symbol_suffix,
        }
    }

    pub fn required(&mut self, when: Option<&Placed<String>>, place: &Place) -> When {
        when.map(|text| self.scope.when(text, place.file))
            .unwrap_or_else(|| {
                self.scope.refuse(
                    place.clone(),
                    "`when` is missing",
                    "add `when = \"...\"` here",
                );
                When {
                    text: String::new(),
                    cond: Cond::Const(false),
                    size_from_top: None,
                    place: place.clone(),
                    uses: Vec::new(),
                }
            })
    }
}

/// What is wrong with the keys that a branch has, as a message and a suggested fix.
fn fault_in_keys(branch: &file::Branch) -> Option<(&'static str, &'static str)> {
    match (&branch.when, branch.otherwise.as_deref()) {
        (Some(_), Some(_)) => {
            return Some((
                "this branch has both `when` and `otherwise`",
                "remove one of them",
            ));
        }
        (None, Some(false)) => {
            return Some((
                "`otherwise` can only be `true`",
                "write `otherwise = true`, or give a `when`",
            ));
        }
        (None, None) => {
            return Some((
                "this branch has no condition",
                "add `when = \"...\"` or `otherwise = true`",
            ));
        }
        _ => {}
    }
    let adds_to_a_name =
        branch.with.is_some() || branch.footnotes.is_some() || branch.outputs.is_some();
    if branch.no_class.is_some() {
        let has_more = adds_to_a_name
            || branch.goto.is_some()
            || branch.symbol.is_some()
            || branch.name.is_some();
        return has_more.then_some((
            "this branch has `no_class`, so it can neither go on nor name a soil",
            "keep either `no_class`, or `goto`, or `symbol` and `name`",
        ));
    }
    match (&branch.goto, &branch.symbol, &branch.name) {
        (Some(_), None, None) if !adds_to_a_name => None,
        (Some(_), ..) => Some((
            "this branch both goes on to a node and names a soil",
            "keep either `goto`, or `symbol`, `name`, `with`, `footnotes` and `outputs`",
        )),
        (None, Some(_), Some(_)) => None,
        (None, None, None) => Some((
            "this branch leads nowhere",
            "add `goto`, or `symbol` and `name`",
        )),
        (None, ..) => Some((
            "a leaf needs both `symbol` and `name`",
            "add the one that is missing",
        )),
    }
}

fn own_keys<'c, T>(table: &Merged<'c, T>) -> Vec<&'c str> {
    table
        .iter()
        .filter(|(_, entry)| !entry.place.is_inherited())
        .map(|(name, _)| *name)
        .collect()
}
