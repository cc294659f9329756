//! Finds the rule file that another one extends.

use std::path::{Path, PathBuf};

use super::{BUILTINS, Builtin, RuleError, RuleText, suggest};

/// How to write a Windows path in a rule file.
pub(super) const BACKSLASH_HELP: &str = "write a path with forward slashes, as in \"../base.toml\", \
    or in single quotes, as in '..\\base.toml'";

/// A way to find the file that a variant extends. Built-in ids are found without it.
pub trait ParentFinder {
    /// The file that `child` names with `extends`; `None` if there is no such file.
    ///
    /// # Errors
    /// When the file is there, but cannot be read.
    fn find(&self, extends: &str, child: &RuleText) -> Result<Option<RuleText>, RuleError>;
}

/// Finds a parent on disk: beside its child, or in this folder if the child is not from a file.
#[derive(Clone, Debug, Default)]
pub struct Folder(PathBuf);

impl Folder {
    /// The default is the working directory.
    pub fn new(path: impl Into<PathBuf>) -> Folder {
        Folder(path.into())
    }

    /// What to tell the user if `path` is missing, but is there with `.txt` after its name.
    pub(crate) fn notepad_hint(path: &Path) -> Option<String> {
        let saved = path.with_added_extension("txt");
        if path.exists() || !saved.is_file() {
            return None;
        }
        Some(format!(
            "there is `{}`: Notepad adds `.txt` when it saves, and Windows may hide that ending; \
             rename the file, or save it with the type \"All files\"",
            saved.display()
        ))
    }
}

impl ParentFinder for Folder {
    fn find(&self, extends: &str, child: &RuleText) -> Result<Option<RuleText>, RuleError> {
        let folder = child
            .path
            .as_deref()
            .and_then(Path::parent)
            .unwrap_or(&self.0);
        let mut path = folder.join(extends);
        if !path.exists() {
            // A path that was written on Windows works on every system.
            path = folder.join(extends.replace('\\', "/"));
        }
        open_file(&path).map(Some)
    }
}

/// Finds a parent among files in memory, by its name.
impl ParentFinder for Vec<RuleText> {
    fn find(&self, extends: &str, _child: &RuleText) -> Result<Option<RuleText>, RuleError> {
        let with_slashes = extends.replace('\\', "/");
        let named = |name: &str| self.iter().find(|file| file.name == name);
        Ok(named(extends).or(named(&with_slashes)).cloned())
    }
}

impl RuleText {
    /// The built-in rule set that this one extends, or else the file that `finder` gives.
    pub(crate) fn parent(
        &self,
        extends: &str,
        finder: &dyn ParentFinder,
    ) -> Result<RuleText, RuleError> {
        // In `"..\base.toml"`, TOML reads `\b` as a backspace.
        if extends.contains(char::is_control) {
            return Err(RuleError::unreadable(
            "a backslash between double quotes starts an escape, such as `\\n` for a new line, \
             so this is not the path that it seems"
                .to_owned(),
            BACKSLASH_HELP,
        ));
        }
        match Builtin::named(extends) {
            Some(builtin) => builtin.open(),
            None => finder
                .find(extends, self)?
                .ok_or_else(|| not_found(Path::new(extends))),
        }
    }

    /// The built-in rule set with this id, or else the file at this path.
    pub(crate) fn named(id_or_path: &Path) -> Result<RuleText, RuleError> {
        match id_or_path.to_str().and_then(Builtin::named) {
            Some(builtin) => builtin.open(),
            None => open_file(id_or_path),
        }
    }
}

fn open_file(path: &Path) -> Result<RuleText, RuleError> {
    if path.exists() {
        RuleText::open(path)
    } else if let Some(hint) = Folder::notepad_hint(path) {
        let message = format!("there is no file `{}`", path.display());
        Err(RuleError::unreadable(message, hint))
    } else {
        Err(not_found(path))
    }
}

fn not_found(path: &Path) -> RuleError {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let ids = BUILTINS.iter().map(|builtin| builtin.id);
    RuleError::unreadable(
        format!(
            "`{}` is neither a file nor a built-in rule set",
            path.display()
        ),
        suggest(&name, "built-in rule sets", ids),
    )
}
