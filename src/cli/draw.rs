//! `uscs draw`.

use super::file_kind::{FileKind, formats};
use super::input::{Samples, say_assumptions};
use super::output::OutputFlag;
use super::rule_files::RulesFlag;
use super::{Failure, Outcome, say};
use crate::jobs::{self, Document, JobError};
use crate::render::{DrawError, Flowchart, Options, PlasticityChart, TextureChart};
use crate::rules::RuleSet;

/// Draw the flowchart, the plasticity chart, gradation curves or the texture triangle, as SVG
#[derive(clap::Subcommand)]
#[command(after_help = "Example:\n  uscs draw flowchart -o flowchart.svg")]
pub(super) enum Draw {
    /// The rule set's tree; with a sample, its path is highlighted
    #[command(
        after_help = "Example:\n  uscs draw flowchart --from fine --fines 90 --ll 62 --pi 38 -o fine.svg"
    )]
    Flowchart {
        /// The node to start at
        #[arg(long, visible_alias = "node", value_name = "NODE")]
        from: Option<String>,
        /// The format of the picture [default: from the extension of OUT, or else svg]
        #[arg(long)]
        format: Option<Format>,
        #[command(flatten)]
        common: DrawFlags,
    },
    /// The plasticity chart, with the rule set's zones and any samples
    #[command(
        after_help = "Example:\n  uscs draw plasticity samples.csv --rules is-1498 -o chart.svg"
    )]
    Plasticity(DrawFlags),
    /// The particle-size curves of samples
    #[command(after_help = "Example:\n  uscs draw gradation sieves.csv --id TP-1 -o curve.svg")]
    Gradation(DrawFlags),
    /// The triangle of sand, silt and clay, with the rule set's zones and any samples
    #[command(after_help = "Example:\n  uscs draw texture --rules usda-texture -o triangle.svg")]
    Texture(DrawFlags),
}

#[derive(clap::Args)]
pub(super) struct DrawFlags {
    #[command(flatten)]
    rules: RulesFlag,
    #[command(flatten)]
    output: OutputFlag,
    #[command(flatten)]
    samples: Samples,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub(super) enum Format {
    Svg,
    Mermaid,
    Dot,
}

formats!(Format { Svg => Svg, Mermaid => Mermaid, Dot => Dot });

impl Draw {
    pub fn run(&self) -> Result<Outcome, Failure> {
        let (Draw::Flowchart { common, .. }
        | Draw::Plasticity(common)
        | Draw::Gradation(common)
        | Draw::Texture(common)) = self;
        let rules = common.rules.load()?;
        let samples = &common.samples;
        let (output, format) = match self {
            Draw::Flowchart { format, .. } => {
                common.output.open(*format, samples.files(), &[&rules])?
            }
            Draw::Plasticity(_) | Draw::Gradation(_) | Draw::Texture(_) => {
                let output = common
                    .output
                    .open_for(FileKind::Svg, samples.files(), &[&rules])?;
                (output, Format::Svg)
            }
        };
        let options = output.options();
        let picture = match self {
            Draw::Flowchart { from, .. } => {
                flowchart(&rules, from.as_deref(), format, samples, &options)?
            }
            Draw::Plasticity(_) => match samples.open_if_given(&rules)? {
                Some(table) => jobs::plasticity_chart(&rules, table, &options)?,
                None => without_samples(PlasticityChart::default().svg(&rules))?,
            },
            Draw::Texture(_) => match samples.open_if_given(&rules)? {
                Some(table) => jobs::texture_chart(&rules, table, &options)?,
                None => without_samples(TextureChart::new(&rules).svg())?,
            },
            Draw::Gradation(_) => jobs::gradation_chart(samples.open(&rules)?, &options)?,
        };
        say(&picture.notes);
        output.put(picture.content)?;
        Ok(Outcome::finding_if(picture.has_findings))
    }
}

fn flowchart(
    rules: &RuleSet,
    from: Option<&str>,
    format: Format,
    samples: &Samples,
    options: &Options,
) -> Result<Document, Failure> {
    let mut chart = Flowchart::new(rules);
    if let Some(node) = from {
        chart.start_at(node).map_err(JobError::from)?;
    }
    let mut is_error = false;
    if let Some(table) = samples.open_if_given(rules)? {
        say_assumptions(&table);
        is_error = jobs::highlight(&mut chart, table, options)?;
    }
    let content = match format {
        Format::Svg => chart.svg(),
        Format::Mermaid => chart.mermaid(),
        Format::Dot => chart.dot(),
    };
    Ok(Document {
        content,
        notes: Vec::new(),
        has_findings: is_error,
    })
}

fn without_samples(chart: Result<String, DrawError>) -> Result<Document, JobError> {
    Ok(Document {
        content: chart?,
        notes: Vec::new(),
        has_findings: false,
    })
}
