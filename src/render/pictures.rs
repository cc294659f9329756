//! The public types that draw the flowchart and the charts.

use std::collections::HashSet;

use super::Options;
use super::svg::gradation::{self, Gradation};
use super::svg::graph::{Graph, Marks};
use super::svg::plasticity::{self, PlasticityPoint};
use super::svg::texture::{self, TexturePoint};
use crate::analysis::{self, ChartError};
use crate::engine::{Assessor, Status, trace_as_it_is};
use crate::region::{Budget, NotProved, Step};
use crate::rules::{RuleSet, suggest};
use crate::sample::{Sample, Scheme};

/// Why a picture cannot be drawn.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum DrawError {
    /// The flowchart was to start at a node that the rules do not have.
    #[error("there is no node `{name}`; {suggestion}")]
    #[non_exhaustive]
    UnknownNode {
        /// The name that was asked for.
        name: String,
        /// The nearest name, or a list of the nodes.
        suggestion: String,
    },
    /// The rules have no such chart.
    #[error(transparent)]
    NoZones(#[from] ChartError),
    /// There is no curve to draw.
    #[error("no sample has two sieves, or all of D10, D30 and D60, so there is no gradation curve")]
    NoCurves,
    /// The rules are too intricate to find the path of an incomplete sample.
    #[error(transparent)]
    NotProved(#[from] NotProved),
}

/// A rule set's decision tree, on which one sample's path can be highlighted.
#[derive(Clone)]
pub struct Flowchart<'r> {
    rules: &'r RuleSet,
    root: usize,
    path: HashSet<Step>,
    caption: Option<String>,
    marks: Marks,
}

impl<'r> Flowchart<'r> {
    /// The whole tree.
    pub fn new(rules: &'r RuleSet) -> Flowchart<'r> {
        Flowchart {
            rules,
            root: 0,
            path: HashSet::new(),
            caption: None,
            marks: Marks::default(),
        }
    }

    /// Draws only the node called `name` and what it leads to.
    ///
    /// # Errors
    /// When the rules have no such node.
    pub fn start_at(&mut self, name: &str) -> Result<(), DrawError> {
        let names = || self.rules.nodes.iter().map(|node| node.name.as_str());
        let Some(root) = names().position(|other| other == name) else {
            return Err(DrawError::UnknownNode {
                name: name.to_owned(),
                suggestion: suggest(name, "nodes", names()),
            });
        };
        self.root = root;
        Ok(())
    }

    /// Highlights the path of `sample`, which the caption calls `name`.
    ///
    /// # Errors
    /// When the rules are too intricate to follow an incomplete sample.
    pub fn highlight(&mut self, name: &str, sample: &Sample) -> Result<(), DrawError> {
        match sample.under(&self.rules.scheme) {
            Ok(sample) => {
                self.highlight_row(name, &sample, None, &Options::default())?;
            }
            Err(error) => {
                self.path.clear();
                self.caption = Some(format!("{name} has no path: {error}"));
            }
        }
        Ok(())
    }

    /// [`Flowchart::highlight`] for a sample on `line` of a file. It gives the sample's status.
    pub(crate) fn highlight_row(
        &mut self,
        name: &str,
        sample: &Sample,
        line: Option<u64>,
        options: &Options,
    ) -> Result<Status, DrawError> {
        let mut used = Ok(sample.clone());
        let assessment = Assessor::new(self.rules, options.extras()).assess(&mut used, line, "");
        let status = assessment.status();
        let used = used.as_ref().unwrap_or(sample);
        let trace = trace_as_it_is(self.rules, used, status == Status::Ok)?;
        self.path = trace.route.into_iter().collect();
        let result = match &assessment.result {
            Ok(result) => result.summary(),
            Err(error) => error.to_string(),
        };
        self.caption = Some(format!("The heavy line is the path of {name}: {result}"));
        Ok(status)
    }

    /// Marks what `edits` touch. These rules must be the new side of their comparison.
    pub(crate) fn mark_edits<'e>(
        &mut self,
        edits: impl IntoIterator<Item = &'e crate::analysis::EditGroup>,
    ) {
        self.marks = Marks::of(self.rules, edits);
    }

    fn graph(&self) -> Graph<'r> {
        Graph::new(
            self.rules,
            self.root,
            self.path.clone(),
            self.caption.clone(),
            self.marks.clone(),
        )
    }

    /// The picture as SVG.
    pub fn svg(&self) -> String {
        self.graph().svg()
    }

    /// The tree as a Mermaid diagram.
    pub fn mermaid(&self) -> String {
        self.graph().mermaid()
    }

    /// The tree in the DOT language of Graphviz.
    pub fn dot(&self) -> String {
        self.graph().dot()
    }
}

/// The plasticity chart, with any number of samples on it.
#[derive(Default)]
pub struct PlasticityChart {
    points: Vec<PlasticityPoint>,
}

impl PlasticityChart {
    /// Plots a sample if it has both limits, and says whether it did.
    pub fn add(&mut self, id: &str, sample: &Sample) -> bool {
        let Some(point) = PlasticityPoint::new(id, sample) else {
            return false;
        };
        self.points.push(point);
        true
    }

    /// The picture as SVG, with its zones worked out from `rules`.
    ///
    /// # Errors
    /// When the zones do not depend on the two limits alone, or cannot be worked out.
    pub fn svg(&self, rules: &RuleSet) -> Result<String, DrawError> {
        let chart = analysis::chart(rules, &Budget::default())?;
        Ok(plasticity::draw(&chart, rules, &self.points, &[]))
    }
}

/// The triangle of sand, silt and clay, with any number of samples on it.
///
/// ```
/// use uscs::{RuleSet, Sample, render::TextureChart};
///
/// let rules = RuleSet::load("usda-texture")?;
/// let sample = Sample::builder().passing(2.0, 100.0).passing(0.05, 60.0).passing(0.002, 20.0);
/// let mut chart = TextureChart::new(&rules);
/// assert!(chart.add("S-1", &sample.build()?));
/// assert!(chart.svg()?.contains("S-1: sand 40, silt 40, clay 20"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct TextureChart<'r> {
    rules: &'r RuleSet,
    points: Vec<TexturePoint>,
}

impl<'r> TextureChart<'r> {
    /// An empty triangle, whose zones and particle sizes are those of `rules`.
    pub fn new(rules: &'r RuleSet) -> TextureChart<'r> {
        let points = Vec::new();
        TextureChart { rules, points }
    }

    /// Plots a sample if its sand, silt and clay are known, and says whether it did.
    pub fn add(&mut self, id: &str, sample: &Sample) -> bool {
        let sample = sample.under(&self.rules.scheme).ok();
        let estimated = |sample: &Sample| {
            let estimated = sample.allows_estimates().then(|| sample.estimated())??;
            TexturePoint::new(&format!("{id} (estimated)"), &estimated)
        };
        let point = sample.and_then(|it| TexturePoint::new(id, &it).or_else(|| estimated(&it)));
        let Some(point) = point else {
            return false;
        };
        self.points.push(point);
        true
    }

    /// The picture as SVG.
    ///
    /// # Errors
    /// When the zones do not depend on sand, silt and clay alone, or cannot be worked out.
    pub fn svg(&self) -> Result<String, DrawError> {
        let zones = analysis::texture_zones(self.rules, &Budget::default())?;
        Ok(texture::draw(&zones, self.rules, &self.points))
    }
}

/// The particle-size curves of samples. By default, its fractions are those of the first sample.
#[derive(Default)]
pub struct GradationChart {
    scheme: Option<Scheme>,
    curves: Vec<Gradation>,
}

impl GradationChart {
    /// An empty chart, whose fractions and top size are those of `rules`.
    pub fn new(rules: &RuleSet) -> GradationChart {
        GradationChart {
            scheme: Some(rules.scheme.clone()),
            curves: Vec::new(),
        }
    }

    /// Plots a sample if it has two sieves or all three D-values, and says whether it did.
    pub fn add(&mut self, id: &str, sample: &Sample) -> bool {
        let scheme = self.scheme.get_or_insert_with(|| sample.scheme().clone());
        let sample = sample.under(scheme).ok();
        let Some(curve) = sample.and_then(|sample| Gradation::new(id, &sample)) else {
            return false;
        };
        self.curves.push(curve);
        true
    }

    /// The picture as SVG.
    ///
    /// # Errors
    /// When no sample was plotted.
    pub fn svg(&self) -> Result<String, DrawError> {
        match &self.scheme {
            Some(scheme) if !self.curves.is_empty() => {
                Ok(gradation::draw(&self.curves, scheme.sizes))
            }
            _ => Err(DrawError::NoCurves),
        }
    }
}
