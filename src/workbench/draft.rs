//! The rules that the page is editing, and those that they are compared with.

use std::cell::RefCell;

use serde::{Deserialize, Serialize};

use crate::rules::{ParentFinder, RuleError, RuleSet, RuleText};

#[derive(Clone, Deserialize, Serialize, schemars::JsonSchema)]
pub(super) struct TextFile {
    pub name: String,
    pub text: String,
}

impl From<RuleText> for TextFile {
    fn from(file: RuleText) -> TextFile {
        TextFile {
            name: file.name,
            text: file.text,
        }
    }
}

/// A rule file, with any files that it extends.
#[derive(Deserialize, schemars::JsonSchema)]
pub(super) struct RuleSource {
    #[serde(flatten)]
    pub file: TextFile,
    #[serde(default)]
    parents: Vec<TextFile>,
    /// The name of a parent that was asked for and is not among `parents`.
    #[serde(skip)]
    missing: RefCell<Option<String>>,
}

impl ParentFinder for RuleSource {
    fn find(&self, extends: &str, child: &RuleText) -> Result<Option<RuleText>, RuleError> {
        // A browser gives a file's name without its folder.
        let last_part = |name: &str| name.rsplit(['/', '\\']).next().map(str::to_owned);
        let others = || self.parents.iter().filter(|it| it.text != child.text);
        let found = others()
            .find(|it| it.name == extends)
            .or_else(|| others().find(|it| last_part(&it.name) == last_part(extends)));
        if found.is_none() {
            self.missing.replace(Some(extends.to_owned()));
        }
        found
            .map(|it| RuleText::new(&it.name, &it.text))
            .transpose()
    }
}

impl RuleSource {
    pub fn builtin(id: &str) -> Result<RuleSource, RuleError> {
        let no_child = RuleText::new("", "")?;
        Ok(RuleSource {
            file: no_child.parent(id, &Vec::new())?.into(),
            parents: Vec::new(),
            missing: RefCell::default(),
        })
    }

    pub fn load(&self) -> Result<RuleSet, RuleError> {
        self.load_text(&self.file.text)
    }

    fn load_text(&self, text: &str) -> Result<RuleSet, RuleError> {
        RuleSet::from_text(RuleText::new(&self.file.name, text)?, self)
    }

    /// After a failure to load, the file that the user must add.
    pub fn missing_parent(&self) -> Option<String> {
        self.missing.take()
    }
}

/// The rules being edited.
#[derive(Deserialize, schemars::JsonSchema)]
pub(super) struct Draft {
    pub rules: RuleSource,
    /// Their text at the start.
    original: String,
    base: Option<RuleSource>,
}

impl Draft {
    /// What `rules`, which are those of this draft, are compared with; and what to call that.
    pub fn base(&self, rules: &RuleSet) -> (String, Result<RuleSet, RuleError>) {
        match (&self.base, rules.parent.as_ref().zip(rules.files.get(1))) {
            (Some(base), _) => (base.file.name.clone(), base.load()),
            (None, Some((name, parent))) => (
                format!("its parent, {name}"),
                RuleSet::from_text(parent.clone(), &self.rules),
            ),
            (None, None) => (
                "the file as it was at the start".to_owned(),
                self.rules.load_text(&self.original),
            ),
        }
    }
}
