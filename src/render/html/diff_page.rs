//! The comparison of two rule sets, as a page to attach to a ballot.

use minijinja::{Error, Value, context};

use super::templates::{markup, render};
use crate::analysis::{Change, EditGroup};
use crate::render::Flowchart;
use crate::render::svg::changes::{ChangeChart, edited_nodes};
use crate::render::svg::plasticity::PlasticityPoint;
use crate::render::text::diff::{ChangedSample, EffectOnSamples, Report, heading, rewrites};
use crate::rules::RuleSet;
use crate::rules::outline::Section;
use crate::sample::Sample;

/// A finding lists no more of its samples than this. The page ends with them all.
const MAX_SAMPLES: usize = 10;
/// With more edited nodes than this, a finding has their pictures behind a fold.
const MAX_NODES: usize = 4;

/// What the page shows beyond the words of a [`Report`].
pub(crate) struct Illustrations<'a> {
    pub new: &'a RuleSet,
    pub chart: Option<ChangeChart<'a>>,
    /// Each changed sample, in the report's order.
    pub samples: &'a [Sample],
    /// For each of those, the numbers, from 1, of the findings that change it.
    pub causes: Vec<Vec<usize>>,
}

impl Illustrations<'_> {
    /// The changed samples that the finding with this number accounts for.
    fn samples_of<'s>(
        &'s self,
        number: usize,
        report: &'s Report,
    ) -> Vec<(&'s ChangedSample, &'s Sample)> {
        let changed = report.data.iter().flat_map(|data| &data.changed);
        let with_causes = changed.zip(self.samples).zip(&self.causes);
        with_causes
            .filter(|(_, causes)| causes.contains(&number))
            .map(|(sample, _)| sample)
            .collect()
    }

    /// The plasticity chart, if the change lies on it.
    fn chart(&self, change: &Change, samples: &[(&ChangedSample, &Sample)]) -> Option<String> {
        let chart = self
            .chart
            .as_ref()
            .filter(|_| !change.impact.areas.is_empty())?;
        let points = samples
            .iter()
            .filter_map(|(row, sample)| PlasticityPoint::new(&row.id, sample));
        Some(chart.svg([change], &Vec::from_iter(points)))
    }

    /// The whole tree with every finding marked, if there are any.
    fn flowchart(&self, changes: &[Change]) -> Option<String> {
        let mut flowchart = Flowchart::new(self.new);
        flowchart.mark_edits(changes.iter().map(|change| &change.edit));
        (!changes.is_empty()).then(|| flowchart.svg())
    }
}

/// The page.
pub(crate) fn comparison(report: &Report, pictures: &Illustrations) -> Result<String, Error> {
    let mut findings = Vec::new();
    for (number, (change, words)) in (1..).zip(report.findings.iter().zip(report.wordings())) {
        let samples = pictures.samples_of(number, report);
        let chart = pictures.chart(change, &samples);
        let nodes = edited_nodes(pictures.new, &change.edit);
        // The chart shows an edited definition better than the branches that use it do.
        let edits_a_node = change
            .edit
            .entries
            .iter()
            .any(|it| it.section == Section::Nodes);
        let folds_nodes = nodes.len() > MAX_NODES || (chart.is_some() && !edits_a_node);
        let nodes = nodes
            .into_iter()
            .map(|(name, svg)| context! { name, svg => markup(svg) });
        findings.push(context! {
            words,
            sides => [&change.edit.old, &change.edit.new],
            chart => chart.map(markup),
            nodes => Vec::from_iter(nodes),
            folds_nodes,
            sample_count => samples.len(),
            samples => Vec::from_iter(samples.iter().take(MAX_SAMPLES).map(|(row, _)| row)),
        });
    }
    let values = context! {
        old => report.old,
        new => report.new,
        equivalent => report.equivalent,
        verdict => report.verdict(),
        caveats => report.caveats(),
        fault_summary => report.new_faults.summary(),
        faults => report.new_faults.sentences(),
        findings,
        flowchart => pictures.flowchart(&report.findings).map(markup),
        harmless => Vec::from_iter(report.harmless.iter().map(harmless_edit)),
        sections => report.sections(),
        data => report.data,
        summary => report.data.as_ref().map(EffectOnSamples::summary),
        causes => pictures.causes,
        untraced => pictures.causes.iter().any(Vec::is_empty),
    };
    render("diff.html", values)
}

fn harmless_edit(edit: &EditGroup) -> Value {
    context! {
        heading => heading(edit),
        rewrites => rewrites(edit),
        sides => [&edit.old, &edit.new],
    }
}
