//! Runs a job, and gives its result as a file for the user to download.

use serde::{Deserialize, Serialize};

use super::binary_file::BinaryFile;
use super::draft::Draft;
use super::error::Refusal;
use super::results::Data;
use super::sample::options;
use crate::jobs::{self, ClassifyOptions, CriteriaFormat, DiffFormat, DiffOptions, TableFormat};
use crate::region::Budget;

const HTML: &str = "text/html";
const TOML: &str = "application/toml";
const XLSX: &str = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";

#[derive(Clone, Copy, Deserialize, schemars::JsonSchema)]
#[serde(rename_all = "snake_case")]
pub(super) enum Export {
    Comparison,
    Table,
    Columns,
    Results,
    Workbook,
}

#[derive(Serialize, schemars::JsonSchema)]
pub(super) struct Download {
    #[serde(flatten)]
    file: BinaryFile,
    media_type: &'static str,
}

pub(super) fn export(
    draft: &Draft,
    what: Export,
    data: Option<&Data>,
    budget: &Budget,
) -> Result<Download, Refusal> {
    let rules = draft.rules.load()?;
    let rules_name = stem(&draft.rules.file.name);
    let options = options();
    let (name, media_type, bytes) = match (what, data) {
        (Export::Table, _) => {
            let page = jobs::criteria_table(&rules, CriteriaFormat::Html, &options)?;
            let name = format!("{rules_name}-table.html");
            (name, HTML, page.content.into_bytes())
        }
        (Export::Comparison, _) => {
            let base = draft.base(&rules).1?;
            let table = data.map(|data| data.open_for_both(&base, &rules));
            let how = DiffOptions::new(DiffFormat::Html);
            let page = jobs::diff(&base, &rules, table.transpose()?, &how, &options, budget)?;
            let name = format!("{rules_name}-changes.html");
            (name, HTML, page.content.into_bytes())
        }
        (_, None) => return Err(Refusal::NoData),
        (Export::Columns, Some(data)) => {
            let opened = match data.open(&rules.scheme) {
                Err(Refusal::Read(error)) => Err(error),
                other => Ok(other?),
            };
            let read = data.options(&rules.scheme)?;
            let file = jobs::columns(opened, &rules, &read, jobs::ColumnsFormat::Toml, &options)?;
            ("columns.toml".to_owned(), TOML, file.content.into_bytes())
        }
        (Export::Results | Export::Workbook, Some(data)) => {
            let (format, extension, media_type) = match what {
                Export::Workbook => (TableFormat::Workbook, "xlsx", XLSX),
                _ => (TableFormat::Csv, "csv", "text/csv"),
            };
            let table = data.open(&rules.scheme)?;
            let how = ClassifyOptions::new(format);
            let mut bytes = Vec::new();
            jobs::classify(&rules, table, &how, &options, &mut bytes)?;
            let name = format!("{}-results.{extension}", stem(&data.file.name));
            (name, media_type, bytes)
        }
    };
    let file = BinaryFile::new(name, &bytes);
    Ok(Download { file, media_type })
}

/// A file's name without its folder or its extension.
fn stem(path: &str) -> &str {
    let name = path.rsplit(['/', '\\']).next().unwrap_or(path);
    name.rsplit_once('.').map_or(name, |(stem, _)| stem)
}
