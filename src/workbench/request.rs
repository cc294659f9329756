//! The requests of the page, and the reply to each. `page/protocol.js` is generated from these types.

use serde::{Deserialize, Serialize};

use super::binary_file::BinaryFile;
use super::draft::{Draft, RuleSource, TextFile};
use super::edit::Edit;
use super::error::Refusal;
use super::export::{Download, Export};
use super::form::Form;
use super::pictures::Pictures;
use super::results::{Data, ReadSettings, Results};
use super::sample::{Cells, Trial};
use super::verdict::Verdict;
use super::{edit, export, form, pictures, results, sample, verdict};
use crate::jobs;
use crate::region::Budget;
use crate::rules::{RuleSet, RuleText};

#[derive(Deserialize, schemars::JsonSchema)]
#[serde(tag = "op", rename_all = "snake_case")]
pub(super) enum Request {
    Catalogue,
    /// A copy of a built-in rule set, or a new variant with that id.
    Start {
        builtin: String,
        variant_id: Option<String>,
    },
    /// The text of a rule file, in any encoding that is allowed.
    Decode {
        file: BinaryFile,
    },
    Verdict {
        draft: Draft,
    },
    Form {
        rules: RuleSource,
    },
    Edit {
        rules: RuleSource,
        edit: Edit,
    },
    Pictures {
        draft: Draft,
        sample: Option<Cells>,
    },
    Try {
        rules: RuleSource,
        sample: Cells,
        why_not: Option<String>,
    },
    Results {
        draft: Draft,
        data: Data,
    },
    SavedSettings {
        rules: RuleSource,
        file: BinaryFile,
    },
    Export {
        draft: Draft,
        what: Export,
        data: Option<Data>,
    },
}

/// The answer to the request of the same name.
#[derive(Serialize, schemars::JsonSchema)]
#[serde(tag = "op", content = "ok", rename_all = "snake_case")]
pub(super) enum Reply {
    Catalogue { builtins: Vec<CatalogueEntry> },
    Start(TextFile),
    Decode(TextFile),
    Verdict(Verdict),
    Form(Form),
    Edit { text: String },
    Pictures(Pictures),
    Try(Trial),
    Results(Results),
    SavedSettings(ReadSettings),
    Export(Download),
}

impl Request {
    pub fn answer(self, budget: &Budget) -> Result<Reply, Refusal> {
        Ok(match self {
            Request::Catalogue => catalogue()?,
            Request::Start {
                builtin,
                variant_id,
            } => Reply::Start(start(&builtin, variant_id.as_deref())?),
            Request::Decode { file } => {
                Reply::Decode(RuleText::from_bytes(&file.name, &file.bytes()?)?.into())
            }
            Request::Verdict { draft } => Reply::Verdict(verdict::verdict(&draft, budget)),
            Request::Form { rules } => Reply::Form(form::form(&rules)),
            Request::Edit { rules, edit } => Reply::Edit {
                text: edit::apply(&rules, &edit)?,
            },
            Request::Pictures { draft, sample } => {
                Reply::Pictures(pictures::pictures(&draft, sample, budget)?)
            }
            Request::Try {
                rules,
                sample,
                why_not,
            } => Reply::Try(sample::try_sample(&rules.load()?, sample, why_not)?),
            Request::Results { draft, data } => Reply::Results(results::results(&draft, &data)?),
            Request::SavedSettings { rules, file } => {
                Reply::SavedSettings(results::saved_settings(&rules.load()?, &file)?)
            }
            Request::Export { draft, what, data } => {
                Reply::Export(export::export(&draft, what, data.as_ref(), budget)?)
            }
        })
    }
}

/// A built-in rule set.
#[derive(Serialize, schemars::JsonSchema)]
pub(super) struct CatalogueEntry {
    id: &'static str,
    title: String,
    parent: Option<String>,
}

fn catalogue() -> Result<Reply, Refusal> {
    let mut builtins = Vec::new();
    for id in RuleSet::builtin_ids() {
        let rules = RuleSource::builtin(id)?.load()?;
        let (title, parent) = (rules.title().to_owned(), rules.parent);
        builtins.push(CatalogueEntry { id, title, parent });
    }
    Ok(Reply::Catalogue { builtins })
}

/// A copy of a built-in rule set, or a variant of it that changes nothing yet.
fn start(builtin: &str, variant_id: Option<&str>) -> Result<TextFile, Refusal> {
    let source = RuleSource::builtin(builtin)?;
    let id = variant_id.map_or(builtin, str::trim);
    if id.is_empty() {
        return Err(Refusal::NoName);
    }
    let is_safe = |character: char| character.is_alphanumeric() || "-_.".contains(character);
    let name = id.replace(|character| !is_safe(character), "-") + ".toml";
    let text = match variant_id {
        Some(_) => jobs::variant_template(id, builtin, &source.load()?),
        None => source.file.text,
    };
    Ok(TextFile { name, text })
}
