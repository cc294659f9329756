//! Gives two rule sets the same inputs and sieve sizes, so that one soil can be taken through both.

use std::borrow::Cow;
use std::collections::BTreeSet;

use super::phrase::Phrasing;
use super::sides::Sides;
use crate::region::NotProved;
use crate::rules::{RuleSet, Value};
use crate::sample::{Declaration, Scheme, Size};

/// With this many tests each that the other never asks about, two trees are not drafts of one system.
const MIN_OTHER_TESTS: usize = 4;

/// Two rule sets that are to be compared.
pub(crate) struct Pair<'r> {
    /// As they were loaded. A witness is confirmed under these.
    pub(super) originals: Sides<&'r RuleSet>,
    /// With one scheme.
    pub(super) aligned: Sides<Cow<'r, RuleSet>>,
}

impl<'r> Pair<'r> {
    pub fn new(old: &'r RuleSet, new: &'r RuleSet) -> Result<Pair<'r>, NotProved> {
        let shared = shared_scheme(&old.scheme, &new.scheme)?;
        let align = |rules: &'r RuleSet| {
            if rules.scheme == shared {
                return Ok(Cow::Borrowed(rules));
            }
            let aligned = rules.in_terms_of(&shared);
            aligned
                .map(Cow::Owned)
                .map_err(|error| NotProved::NotComparable(error.to_string()))
        };
        Ok(Pair {
            originals: Sides { old, new },
            aligned: Sides {
                old: align(old)?,
                new: align(new)?,
            },
        })
    }

    /// The sizes, rising, at which a soil's curve must be known for both to classify it.
    pub(super) fn passing_sizes(&self) -> Vec<Size> {
        let scheme = &self.aligned.new.scheme;
        let mut sizes = [
            &self.aligned.old.passing_sizes[..],
            &self.aligned.new.passing_sizes,
        ]
        .concat();
        for rules in [self.originals.old, self.originals.new] {
            for size in [rules.scheme.sizes.fines, rules.scheme.sizes.gravel] {
                sizes.extend(
                    scheme
                        .passing(size)
                        .form
                        .inputs()
                        .filter_map(|input| input.size()),
                );
            }
        }
        sizes.sort();
        sizes.dedup();
        sizes
    }

    /// A sentence for each way in which the two may differ that a walk of the trees does not cover.
    pub fn limits(&self) -> Vec<String> {
        let Sides { old, new } = self.originals.map(|rules| &rules.scheme);
        let mut limits = Vec::new();
        if old.sizes.top != new.sizes.top {
            limits.push(format!(
                "the top sizes are {} mm and {} mm, so the comparison covers only soils that \
                 pass {} mm",
                old.sizes.top,
                new.sizes.top,
                old.sizes.top.min(new.sizes.top)
            ));
        } else if old.sizes.boulders != new.sizes.boulders
            || old.sizes.has_gravel() != new.sizes.has_gravel()
        {
            limits.push(format!(
                "the two tell cobbles and boulders from a curve differently, so the comparison \
                 covers only curves with nothing over {} mm",
                new.sizes.top
            ));
        }
        if old.extrapolate_from != new.extrapolate_from {
            limits.push(
                "the two extrapolate D10 from different limits, so the comparison covers only \
                 soils for which they find the same Cu and Cc"
                    .into(),
            );
        }
        for name in old.other_defaults(new) {
            let uses = |rules: &RuleSet| {
                rules
                    .scheme
                    .input_named(name)
                    .is_some_and(|it| rules.uses(it))
            };
            if uses(self.originals.old) || uses(self.originals.new) {
                limits.push(format!(
                    "the two do not have the same default for `{name}`, so the comparison covers \
                     only samples that were tested for it"
                ));
            }
        }
        limits
    }

    /// Whether one looks like an edited copy of the other: in each, at least half of the nodes
    /// that the start leads to have a namesake in the other.
    pub fn shares_most_nodes(&self) -> bool {
        let names = self.originals.map(|rules| {
            let linked = rules.nodes.iter().filter(|node| node.linked);
            std::collections::HashSet::<&str>::from_iter(linked.map(|node| node.name.as_str()))
        });
        let shared = names.old.intersection(&names.new).count();
        2 * shared >= names.old.len().max(names.new.len())
    }

    /// How to word regions that were cut by the two rule sets, and by any `others` with their scheme.
    pub(super) fn phrasing_with(
        &'r self,
        others: impl IntoIterator<Item = &'r RuleSet>,
    ) -> Phrasing<'r> {
        let Sides { old, new } = self.aligned.as_ref().map(|rules| &**rules);
        let mut phrasing = Phrasing::of(new);
        let obvious_in_old = old.opening_flags();
        phrasing
            .obvious
            .retain(|flag| obvious_in_old.contains(flag));
        for rules in [old].into_iter().chain(others) {
            for (name, ours) in &rules.definitions {
                let is_input_there = new.scheme.input_named(name).is_some();
                let is_ambiguous = match new.definitions.get(name) {
                    None if is_input_there => true,
                    theirs => theirs
                        .or(old.definitions.get(name))
                        .is_some_and(|theirs| are_different_numbers(&ours.value, &theirs.value)),
                };
                if is_ambiguous {
                    phrasing.ambiguous.push(name);
                }
            }
        }
        phrasing
    }

    /// Whether the two find a symbol from different kinds of evidence, as a laboratory procedure and
    /// a field procedure do: each tree asks about several tests that the other never does.
    pub fn asks_about_other_tests(&self) -> bool {
        let tests = self.aligned.as_ref().map(|rules| {
            let linked = rules.nodes.iter().filter(|node| node.linked);
            let branches = linked.flat_map(|node| &node.branches);
            let conditions = branches.filter_map(|branch| branch.when.as_ref());
            let atoms = conditions.flat_map(|when| when.cond.atoms());
            BTreeSet::from_iter(atoms.flat_map(|atom| atom.constraint.form.inputs()))
        });
        let only_old = tests.old.difference(&tests.new).count();
        let only_new = tests.new.difference(&tests.old).count();
        only_old.min(only_new) >= MIN_OTHER_TESTS
    }

    /// Whether either has a rating.
    pub fn has_ratings(&self) -> bool {
        !(self.originals.old.ratings.is_empty() && self.originals.new.ratings.is_empty())
    }

    /// The scheme under which a table is read for both rule sets.
    pub fn reading_scheme(&self) -> Scheme {
        let declarations = self.aligned.new.scheme.declarations().to_vec();
        self.originals.new.scheme.clone().declaring(declarations)
    }

    /// Whether gravel, sand and fines mean different things in the two, so that soils are compared by their curves.
    pub fn compares_curves(&self) -> bool {
        self.aligned.new.scheme.needs_curves
    }
}

/// The new rules' scheme, unless the old have the smaller top size, with the tests that either declares.
fn shared_scheme(old: &Scheme, new: &Scheme) -> Result<Scheme, NotProved> {
    let mut declarations: Vec<Declaration> = new.declarations().to_vec();
    for ours in old.declarations() {
        match declarations
            .iter_mut()
            .find(|theirs| theirs.name == ours.name)
        {
            Some(theirs) if theirs.conflicts_with(ours) => {
                return Err(NotProved::NotComparable(format!(
                    "they declare the input `{}` differently; declare it alike in both, or give \
                     one of them another name",
                    ours.name
                )));
            }
            // A witness must then give the test, so that it is the same soil under both.
            Some(theirs) if theirs.default != ours.default => theirs.default = None,
            Some(_) => {}
            None => declarations.push(ours.clone()),
        }
    }
    let narrower = if old.sizes.top < new.sizes.top {
        old
    } else {
        new
    };
    let mut shared = narrower.clone().declaring(declarations);
    shared.needs_curves =
        (old.sizes.gravel, old.sizes.fines) != (new.sizes.gravel, new.sizes.fines);
    Ok(shared)
}

/// Whether a comparison could name either, and mean something else by each.
fn are_different_numbers(old: &Value, new: &Value) -> bool {
    match (old, new) {
        (Value::Number(old), Value::Number(new)) => old != new,
        (Value::Rounded(old, old_step), Value::Rounded(new, new_step)) => {
            (old, old_step) != (new, new_step)
        }
        (Value::Number(_), Value::Rounded(..)) | (Value::Rounded(..), Value::Number(_)) => true,
        _ => false,
    }
}
