//! Lists the values that a flag accepts for each of the library's choices.

use clap::builder::{PossibleValue, PossibleValuesParser};

use super::file_kind::formats;
use crate::jobs::{ClausesFormat, ColumnsFormat, CriteriaFormat, DiffFormat, PathsFormat};
use crate::message::Setting;
use crate::table::ReadOptions;

/// Declares the values of a `--format` flag. Each has the name of the library's format that it
/// stands for, and of the kind of file that it gives.
macro_rules! choices {
    ($flag:ident for $option:ident { $($value:ident),+ }) => {
        #[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
        pub(super) enum $flag {
            $($value,)*
        }

        formats!($flag { $($value => $value),+ });

        impl From<$flag> for $option {
            fn from(flag: $flag) -> $option {
                match flag {
                    $($flag::$value => $option::$value,)*
                }
            }
        }
    };
}

choices!(DiffFormatFlag for DiffFormat { Text, Json, Html });
choices!(MatrixFormatFlag for DiffFormat { Text, Json, Html, Csv });
choices!(PathsFormatFlag for PathsFormat { Text, Csv, Json });
choices!(CriteriaFormatFlag for CriteriaFormat { Text, Markdown, Html });
choices!(ClausesFormatFlag for ClausesFormat { Text, Json });
choices!(ColumnsFormatFlag for ColumnsFormat { Text, Json, Toml });

/// The values of a setting for reading, each with its help.
pub(super) fn values_of(setting: Setting) -> PossibleValuesParser {
    let choices = ReadOptions::choices(setting).iter();
    PossibleValuesParser::new(choices.map(|it| PossibleValue::new(it.value).help(it.meaning)))
}
