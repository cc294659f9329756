//! Where rules come from: a built-in id, a file, a pipe or standard input.

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

use super::streams::{is_descriptor, is_standard};
use super::wildcards::one_input;
use crate::rules::{BUILTINS, Folder, RuleError, RuleSet, RuleText};

/// The id of the rules that are used unless others are named.
pub(super) const DEFAULT_RULES: &str = BUILTINS[0].id;

#[derive(clap::Args)]
pub(super) struct RulesFlag {
    /// The id of a built-in rule set, or the path of a rule file
    #[arg(long, default_value = DEFAULT_RULES, value_parser = one_input())]
    rules: PathBuf,
}

impl RulesFlag {
    pub fn load(&self) -> Result<RuleSet, RuleError> {
        load(&self.rules)
    }

    /// The start of a command that explains a witness under these rules.
    pub fn explain_command(&self) -> String {
        explain_command(&self.rules)
    }
}

/// Loads the rules that an argument names.
pub(super) fn load(name: &Path) -> Result<RuleSet, RuleError> {
    load_in(name, &Folder::default())
}

/// Loads rules that are compared with `other`. A pipe has no folder of its own, so the file that
/// it extends is looked for beside `other`.
pub(super) fn load_beside(name: &Path, other: &Path) -> Result<RuleSet, RuleError> {
    match other.parent() {
        Some(folder) if can_be_read_again(other) => load_in(name, &Folder::new(folder)),
        _ => load_in(name, &Folder::default()),
    }
}

/// `folder` is where the parent of a stream is looked for.
fn load_in(name: &Path, folder: &Folder) -> Result<RuleSet, RuleError> {
    let label = name.display().to_string();
    if is_standard(name) {
        return RuleSet::from_text(RuleText::read(&label, io::stdin())?, folder);
    }
    if !can_be_read_again(name)
        && let Ok(stream) = File::open(name)
    {
        return RuleSet::from_text(RuleText::read(&label, stream)?, folder);
    }
    // This also says why a name that is nothing of the kind cannot be loaded.
    RuleSet::load(name)
}

pub(super) fn is_builtin(name: &Path) -> bool {
    RuleSet::builtin_ids().any(|id| name.as_os_str() == id)
}

/// Whether the same name would give the same rules again. The name of a pipe would not.
fn can_be_read_again(name: &Path) -> bool {
    is_builtin(name) || is_on_disk(name)
}

/// Whether the rules that the name gives are an ordinary file.
pub(super) fn is_on_disk(name: &Path) -> bool {
    name.is_file() && !is_builtin(name) && !is_descriptor(name) && !is_standard(name)
}

/// The start of a command that explains a witness under these rules.
pub(super) fn explain_command(name: &Path) -> String {
    let argument = super::spelling::path_argument(name).filter(|_| can_be_read_again(name));
    let argument = argument.as_deref().unwrap_or("RULES");
    format!("uscs explain --rules {argument}")
}
