//! The report on a table of samples.

use minijinja::{Error, Value, context};

use super::report_columns::Column;
use super::templates::{markup, render};
use crate::engine::{Assessment, Classification};
use crate::render::text::explanation::Explanation;
use crate::render::text::incomplete;
use crate::render::{DrawError, Stamp};
use crate::rules::Group;
use crate::sample::{Row, Sample};

/// More candidates than this are not listed.
const MAX_CANDIDATES: usize = 24;

/// What the report says above its samples.
#[derive(serde::Serialize)]
pub(crate) struct Cover<'a> {
    pub file: &'a str,
    pub rules: Stamp<'a>,
    /// Whether the rules write a symbol as a designation.
    pub has_designations: bool,
    pub summary: String,
    /// How the file was read.
    pub notes: Vec<String>,
}

/// The page. Each of `charts` is an SVG, or the reason that there is none.
pub(crate) fn report(
    cover: &Cover,
    charts: Vec<Result<String, DrawError>>,
    columns: &[Column],
    samples: Vec<Value>,
) -> Result<String, Error> {
    let charts = charts.into_iter().map(|chart| match chart {
        Ok(svg) => context! { svg => markup(svg) },
        Err(why) => context! { why => why.to_string() },
    });
    let charts: Vec<Value> = charts.collect();
    let has_location = samples.iter().any(|sample| {
        sample
            .get_attr("location")
            .is_ok_and(|location| location.is_true())
    });
    render(
        "report.html",
        context! { cover, charts, has_location, columns, samples },
    )
}

/// One row of the report. `sample` is the row's, if it could be read under the report's rules.
pub(crate) fn sample(
    columns: &[Column],
    row: &Row,
    sample: Option<&Sample>,
    assessment: &Assessment,
    explanation: Option<&Explanation>,
) -> Value {
    let result = assessment.result.as_ref().ok();
    let status = if assessment.is_untested {
        "untested"
    } else {
        assessment.status().word()
    };
    let cells = columns.iter().map(|column| column.cell(sample?, result));
    let values: Vec<String> = cells.map(Option::unwrap_or_default).collect();
    let remark = match &assessment.result {
        Ok(_) => incomplete::what_is_missing(assessment).unwrap_or_default(),
        Err(error) => error.to_string(),
    };
    context! {
        id => row.id(),
        location => row.full_location(),
        status,
        symbol => result.and_then(Classification::written_symbol).unwrap_or_default(),
        name => result.and_then(Classification::name).unwrap_or_default(),
        borderline => assessment.borderline.as_deref().unwrap_or_default(),
        remark,
        warnings => result.map(Classification::warnings).unwrap_or_default(),
        candidates => result.map(listed_candidates).unwrap_or_default(),
        values,
        explanation,
    }
}

fn listed_candidates<'a>(result: &'a Classification) -> &'a [Group] {
    let candidates = result.candidates();
    if candidates.len() <= MAX_CANDIDATES {
        candidates
    } else {
        &[]
    }
}
