//! Lists the values that a flag accepts for each of the library's choices.

use clap::builder::{PossibleValue, PossibleValuesParser};

use super::file_kind::formats;
use crate::jobs::{ClausesFormat, ColumnsFormat, CriteriaFormat, DiffFormat, PathsFormat};
use crate::message::Setting;
use crate::table::ReadOptions;

/// Declares a flag's values with their help, and the library's option that each stands for.
macro_rules! choices {
    ($flag:ident for $option:ident { $($(#[$help:meta])* $value:ident,)* }) => {
        #[derive(Clone, Copy, clap::ValueEnum)]
        pub(super) enum $flag {
            $($(#[$help])* $value,)*
        }

        impl From<$flag> for $option {
            fn from(flag: $flag) -> $option {
                match flag {
                    $($flag::$value => $option::$value,)*
                }
            }
        }
    };
}

choices!(DiffFormatFlag for DiffFormat {
    Text,
    Json,
    Html,
});

formats!(DiffFormatFlag { Text => Text, Json => Json, Html => Html });

choices!(MatrixFormatFlag for DiffFormat {
    Text,
    Json,
    Html,
    Csv,
});

formats!(MatrixFormatFlag { Text => Text, Json => Json, Html => Html, Csv => Csv });

choices!(PathsFormatFlag for PathsFormat {
    Text,
    Csv,
    Json,
});

formats!(PathsFormatFlag { Text => Text, Csv => Csv, Json => Json });

choices!(CriteriaFormatFlag for CriteriaFormat {
    Text,
    Markdown,
    Html,
});

formats!(CriteriaFormatFlag { Text => Text, Markdown => Markdown, Html => Html });

choices!(ClausesFormatFlag for ClausesFormat {
    Text,
    Json,
});

formats!(ClausesFormatFlag { Text => Text, Json => Json });

choices!(ColumnsFormatFlag for ColumnsFormat {
    Text,
    Json,
    Toml,
});

formats!(ColumnsFormatFlag { Text => Text, Json => Json, Toml => Toml });

/// The values of a setting for reading, each with its help.
pub(super) fn values_of(setting: Setting) -> PossibleValuesParser {
    let choices = ReadOptions::choices(setting).iter();
    PossibleValuesParser::new(choices.map(|it| PossibleValue::new(it.value).help(it.meaning)))
}
