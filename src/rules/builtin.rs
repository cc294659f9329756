//! The rule files that are embedded in the program.

use super::{RuleError, RuleText};

macro_rules! embed {
    ($($folder:literal $id:literal,)*) => {
        [$(Builtin {
            id: $id,
            path: concat!("rules/", $folder, $id, ".toml"),
            text: include_str!(concat!("../../rules/", $folder, $id, ".toml")),
        }),*]
    };
}

/// An embedded rule file.
pub(crate) struct Builtin {
    pub id: &'static str,
    /// Where the file is in the project, for messages that point into it.
    pub path: &'static str,
    pub text: &'static str,
}

/// The default comes first.
pub(crate) const BUILTINS: &[Builtin] = &embed![
    "" "d2487-17",
    "" "d2487-11",
    "as-printed/" "d2487-11-as-printed",
    "as-printed/" "d2487-00-as-printed",
    "as-printed/" "d2487-98-as-printed",
    "variants/" "clay-fraction",
    "variants/" "is-1498",
    "variants/" "d2487-17-abbreviated",
    "variants/" "d2487-17-es",
    "variants/" "ibc-1806",
    "systems/" "aashto-m145",
    "systems/" "d2488",
    "systems/" "usda-texture",
];

impl Builtin {
    pub(super) fn open(&self) -> Result<RuleText, RuleError> {
        RuleText::new(self.path, self.text)
    }

    pub fn named(id: &str) -> Option<&'static Builtin> {
        BUILTINS.iter().find(|builtin| builtin.id == id)
    }
}
