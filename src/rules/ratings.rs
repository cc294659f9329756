//! Compiles `[ratings]`.

use std::collections::{HashMap, HashSet};

use super::compile::Compiler;
use super::document::Entry;
use super::file::{self, Section};
use super::rating::ListedSymbol;
use super::value::Placed;
use super::{Node, Output, Place, Rating, RatingBranch};

impl Compiler<'_> {
    /// The ratings in the order in which they were first written, from the farthest file.
    pub fn ratings(&mut self, nodes: &[Node]) -> Vec<Rating> {
        let outputs = outputs_by_name(nodes);
        let mut spellings = HashMap::new();
        let mut ratings = Vec::new();
        for (name, entry) in self.document.merged(Section::Ratings, |file| &file.ratings) {
            if entry.value.branches.is_empty() {
                self.check_removal(name, &entry);
                continue;
            }
            if let Some(output) = outputs.get(&name.to_lowercase()) {
                self.check_name_of_output(name, &entry.place, output);
                continue;
            }
            let other_spelling = spellings.insert(name.to_lowercase(), name);
            self.accepts_column_name(name, "a rating", other_spelling, entry.place.clone());
            ratings.push(self.rating(name, entry.value, entry.place));
        }
        ratings
    }

    /// A rating and an output cannot share a column. A variant in an older format must still load, so
    /// there the output stays, and the rating is not inherited.
    fn check_name_of_output(&mut self, name: &str, place: &Place, output: &Output) {
        let nearer_files = &self.document.files[..place.file];
        let knows_ratings = |file: &file::RuleFile| file.format >= Section::Ratings.key().since;
        if nearer_files
            .get(output.place.file)
            .is_some_and(knows_ratings)
        {
            self.scope.refuse(
                output.place.clone(),
                format!(
                    "output `{}` has the name of an inherited rating",
                    output.name
                ),
                format!(
                    "choose another name, or remove the rating with `ratings.{name}.branches = []`"
                ),
            );
        } else if nearer_files.iter().all(knows_ratings) {
            self.scope.refuse(
                place.clone(),
                format!(
                    "`{}` is already an output, so it cannot be a rating",
                    output.name
                ),
                "choose another name",
            );
        }
    }

    /// Only an inherited rating can be removed, so that a misspelt name does not pass in silence.
    fn check_removal(&mut self, name: &str, entry: &Entry<file::Rating>) {
        if entry.replaces.is_none() {
            self.scope.refuse(
                entry.place.clone(),
                format!("rating `{name}` has no branches, and no inherited rating has that name"),
                "add a branch, or name the inherited rating that is to be removed",
            );
        }
    }

    fn rating(&mut self, name: &str, rating: &file::Rating, place: Place) -> Rating {
        let written = &rating.branches;
        let otherwise: Vec<_> = written.iter().map(|it| it.otherwise.as_ref()).collect();
        let subject = format!("rating `{name}`");
        self.check_otherwise(&subject, &otherwise, rating.first, place.file);
        let branches = written
            .iter()
            .filter_map(|branch| self.rating_branch(branch, place.file))
            .collect();
        Rating {
            name: name.to_owned(),
            label: rating.label.clone(),
            cite: rating.cite.clone(),
            why: rating.why.clone(),
            place,
            first: rating.first,
            branches,
        }
    }

    fn rating_branch(
        &mut self,
        branch: &Placed<file::RatingBranch>,
        file: usize,
    ) -> Option<RatingBranch> {
        let place = branch.place(file);
        let when = branch.when.as_ref().map(|text| self.scope.when(text, file));
        if let Some((message, help)) = fault_in_keys(branch) {
            self.scope.refuse(place, message, help);
            return None;
        }
        let symbols = branch.symbols.as_ref().map_or(&[][..], |list| list);
        Some(RatingBranch {
            symbols: self.listed_symbols(symbols, file),
            when,
            value: self.words(branch.value.as_ref()?, file),
            cite: branch.cite.clone(),
            place,
        })
    }

    fn listed_symbols(&mut self, symbols: &[Placed<String>], file: usize) -> Vec<ListedSymbol> {
        let mut seen = HashSet::new();
        let mut listed = Vec::new();
        for symbol in symbols {
            let place = symbol.place(file);
            if seen.insert(symbol.as_str()) {
                let symbol = self.words(symbol, file);
                listed.push(ListedSymbol { symbol, place });
            } else {
                let message = format!("symbol `{}` is listed twice", **symbol);
                self.scope.refuse(place, message, "remove one");
            }
        }
        listed
    }
}

/// What is wrong with the keys that a branch has, as a message and a suggested fix.
fn fault_in_keys(branch: &file::RatingBranch) -> Option<(&'static str, &'static str)> {
    let has_condition = branch.symbols.is_some() || branch.when.is_some();
    let lists_nothing = branch.symbols.as_ref().is_some_and(|it| it.is_empty());
    match branch.otherwise.as_deref() {
        Some(_) if has_condition => Some((
            "this branch has `otherwise`, so it can have neither `symbols` nor `when`",
            "keep either `otherwise`, or `symbols` and `when`",
        )),
        Some(false) => Some((
            "`otherwise` can only be `true`",
            "write `otherwise = true`, or give `symbols` or `when`",
        )),
        None if !has_condition => Some((
            "this branch has no condition",
            "add `symbols = [\"...\"]`, `when = \"...\"` or `otherwise = true`",
        )),
        _ if lists_nothing => Some((
            "`symbols` is empty, so no soil can take this branch",
            "list a symbol, or remove `symbols` if the branch is for every symbol",
        )),
        _ if branch.value.is_none() => Some(("this branch has no value", "add `value = \"...\"`")),
        _ => None,
    }
}

/// The output of each name, in lower case, from the nearest file that has one.
fn outputs_by_name(nodes: &[Node]) -> HashMap<String, &Output> {
    let branches = nodes.iter().flat_map(|node| &node.branches);
    let leaves = branches.filter_map(|branch| branch.target.leaf());
    let mut nearest: HashMap<String, &Output> = HashMap::new();
    for output in leaves.flat_map(|leaf| &leaf.outputs) {
        let known = nearest.entry(output.name.to_lowercase()).or_insert(output);
        if output.place.file < known.place.file {
            *known = output;
        }
    }
    nearest
}
