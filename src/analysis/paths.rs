//! Every decision path of a rule set, with a sample that takes it.

use std::collections::BTreeMap;

use serde::{Serialize, Serializer};

use super::Witness;
use super::path_ratings::{BranchesTaken, PathRating, values_by_name};
use crate::engine::FootnoteCase;
use crate::exact::Num;
use crate::region::{Budget, Ending, NotProved, Region, RegionCell, Step, Walker};
use crate::rules::{Class, RuleSet, TextPosition};
use crate::sample::{Linear, Sample};

/// The decision paths of a rule set. See [`RuleSet::paths`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct DecisionPaths<'r> {
    /// In the order of the file.
    pub paths: Vec<DecisionPath<'r>>,
    /// Whether some soils take no path, but end in a gap or an overlap. [`RuleSet::check`] says which.
    pub has_faults: bool,
}

/// One route from the start node to a class, or to a branch that gives none on purpose.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct DecisionPath<'r> {
    /// The group symbol; `None` if the path ends with no class.
    pub symbol: Option<String>,
    /// The group name, with what the footnotes add; `None` if the path ends with no class.
    pub name: Option<String>,
    /// With the name of each output in braces. Only under rules that have a template for it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub designation: Option<String>,
    /// The formula of each output.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub outputs: BTreeMap<String, String>,
    /// What each rating can be on this path. A path with no class has none.
    #[serde(
        skip_serializing_if = "Vec::is_empty",
        serialize_with = "values_by_name"
    )]
    pub ratings: Vec<PathRating<'r>>,
    /// Why the rules give these soils no class.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub no_class: Option<&'r str>,
    /// The branch taken at each node, in order.
    pub steps: Vec<PathStep<'r>>,
    /// The footnote cases that apply. The leaf's other cases do not hold on this path.
    #[serde(serialize_with = "brief_footnotes")]
    pub footnotes: Vec<FootnoteCase<'r>>,
    /// A sample that takes this path.
    pub witness: Witness,
    #[serde(skip)]
    pub(crate) class: Option<Class>,
}

/// One branch on a [`DecisionPath`].
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct PathStep<'r> {
    /// The node's name.
    pub node: &'r str,
    /// The node's question.
    #[serde(skip)]
    pub ask: Option<&'r str>,
    /// The condition as the rule file writes it, or `otherwise`.
    pub when: &'r str,
    /// The clause that the branch cites, or else the one that its node cites.
    pub cite: Option<&'r str>,
    /// Whether it is a row of an ordered table, for which every earlier row must fail.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub after_earlier_rows: bool,
    /// The file and line of the branch.
    #[serde(skip)]
    pub position: TextPosition,
}

impl<'r> PathStep<'r> {
    fn new(rules: &'r RuleSet, step: Step) -> PathStep<'r> {
        let node = &rules.nodes[step.node];
        let branch = &node.branches[step.branch];
        PathStep {
            node: &node.name,
            ask: node.ask.as_deref(),
            when: branch.condition(),
            cite: branch.cite.as_deref().or(node.cite.as_deref()),
            after_earlier_rows: node.first && step.branch > 0 && branch.when.is_some(),
            position: rules.position(&branch.place),
        }
    }
}

/// The JSON of a path has fewer keys for a footnote than that of a trace.
fn brief_footnotes<S: Serializer>(cases: &[FootnoteCase], to: S) -> Result<S::Ok, S::Error> {
    #[derive(Serialize)]
    struct Keys<'a> {
        footnote: &'a str,
        when: &'a str,
        cite: Option<&'a str>,
        effect: &'a str,
        #[serde(skip_serializing_if = "std::ops::Not::not")]
        after_earlier_cases: bool,
    }
    to.collect_seq(cases.iter().map(|case| Keys {
        footnote: case.footnote,
        when: case.when,
        cite: case.cite,
        effect: &case.effect,
        after_earlier_cases: case.after_earlier_cases,
    }))
}

/// What identifies a path. It sorts in the order of the file.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct PathKey {
    steps: Vec<Step>,
    /// The cases that apply, by their position among the leaf's cases.
    cases: Vec<usize>,
}

impl PathKey {
    pub fn new(rules: &RuleSet, steps: Vec<Step>, ending: &Ending) -> PathKey {
        let mut cases = Vec::new();
        if let Ending::Leaf(leaf, applied) = ending {
            for (position, case) in rules.cases(leaf).enumerate() {
                if applied.iter().any(|other| other.id == case.id) {
                    cases.push(position);
                }
            }
        }
        PathKey { steps, cases }
    }

    /// The path that the interpreter takes; `None` if the sample lacks a test.
    fn of_sample(rules: &RuleSet, sample: &Sample) -> Option<PathKey> {
        let mut steps = Vec::new();
        let ending = rules.follow(sample, |step| steps.push(step))?;
        Some(PathKey::new(rules, steps, &ending))
    }
}

/// The paths to the `wanted` symbols. A `no_class` end has no symbol.
///
/// Footnotes on flags only multiply the paths, so they are left out unless `with_flags` is set.
pub(crate) fn paths_to<'r>(
    rules: &'r RuleSet,
    wanted: impl Fn(Option<&str>) -> bool,
    with_flags: bool,
    budget: &Budget,
) -> Result<DecisionPaths<'r>, NotProved> {
    let walker = Walker { rules, budget };
    let mut cells_by_path: BTreeMap<PathKey, Vec<RegionCell>> = BTreeMap::new();
    let mut rated: BTreeMap<PathKey, BranchesTaken> = BTreeMap::new();
    let mut weight = 0;
    let mut has_faults = false;
    walker.groups(walker.every_soil()?.into(), |mut cell| {
        let symbol = match cell.ending {
            Ending::Leaf(leaf, _) => Some(leaf.symbol.as_str()),
            Ending::NoClass(_) => None,
            Ending::Fault(..) => {
                has_faults = true;
                return Ok(());
            }
        };
        if !wanted(symbol) {
            return Ok(());
        }
        // A rating may depend on a flag that the path does not ask about, so none is cleared yet.
        if !rules.ratings.is_empty() {
            for cell in walker.footnote(cell.clone())? {
                let key = PathKey::new(rules, cell.steps.clone(), &cell.ending);
                rated.entry(key).or_default().add(walker, &cell)?;
            }
            budget.hold(rated.len())?;
        }
        if !with_flags {
            clear_flags(walker, &mut cell.piece.region)?;
        }
        for cell in walker.footnote(cell)? {
            weight += cell.ending.weight();
            let key = PathKey::new(rules, cell.steps.clone(), &cell.ending);
            cells_by_path.entry(key).or_default().push(cell);
        }
        budget.hold(weight)
    })?;

    let mut paths = Vec::new();
    for (key, cells) in cells_by_path {
        let ratings = rated.remove(&key).unwrap_or_default().ratings(rules);
        paths.push(path_of(walker, key, &cells, ratings)?);
    }
    Ok(DecisionPaths { paths, has_faults })
}

/// Sets every flag to "no", except those that the region needs.
pub(super) fn clear_flags(walker: Walker, region: &mut Region) -> Result<(), NotProved> {
    for flag in walker.rules.scheme.inputs().filter(|input| input.is_flag()) {
        region.require(&Linear::from(flag).equals(Num::ZERO), walker.budget)?;
    }
    Ok(())
}

/// A witness keeps the tests that the ratings need, so that it can serve as a test case for them.
fn has_tests_for_ratings(rules: &RuleSet, ending: &Ending, sample: &Sample) -> bool {
    let Ending::Leaf(leaf, _) = ending else {
        return true;
    };
    let mut ratings = rules.ratings.iter();
    ratings.all(|rating| rating.rate(&leaf.symbol, sample).is_some())
}

/// The path that all of `cells` take, with a witness.
fn path_of<'r>(
    walker: Walker<'r, '_>,
    key: PathKey,
    cells: &[RegionCell<'r>],
    ratings: Vec<PathRating<'r>>,
) -> Result<DecisionPath<'r>, NotProved> {
    let rules = walker.rules;
    let pieces = cells.iter().map(|cell| &cell.piece);
    let ending = &cells[0].ending;
    let shows = |_, sample: &Sample| {
        let takes_path = PathKey::of_sample(rules, sample).as_ref() == Some(&key);
        takes_path && has_tests_for_ratings(rules, ending, sample)
    };
    let (_, witness) = Witness::find(walker, pieces, shows)?;

    let (cases, no_class) = match ending {
        Ending::Leaf(_, cases) => (cases.to_vec(), None),
        Ending::NoClass(sentence) => (Vec::new(), Some(*sentence)),
        Ending::Fault(..) => (Vec::new(), None),
    };
    let outcome = rules.outcome(ending);
    let class = outcome.class();
    let has_template = !rules.naming.designation.is_empty();
    let outputs = class.iter().flat_map(|class| &class.outputs);
    let steps = key.steps.iter().map(|step| PathStep::new(rules, *step));
    let footnotes = cases
        .iter()
        .map(|case| FootnoteCase::new(rules, case, None));
    Ok(DecisionPath {
        symbol: class.map(|class| class.group.symbol.clone()),
        name: class.map(|class| class.group.name.clone()),
        designation: class.filter(|_| has_template).map(Class::pattern),
        outputs: outputs
            .map(|it| (it.name.clone(), it.text.clone()))
            .collect(),
        ratings,
        no_class,
        steps: steps.collect(),
        footnotes: footnotes.collect(),
        witness,
        class: class.cloned(),
    })
}
