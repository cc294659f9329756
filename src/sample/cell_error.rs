//! The faults of one cell.

use crate::message::{Message, Setting, message};

/// Why a cell cannot be read as a value of its column.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub(crate) enum CellError {
    #[error("this is not a number; correct it, or leave it empty if it was not tested")]
    NotANumber,
    #[error("this is not a percentage; write the plain number")]
    NotAPercentage,
    #[error("write `yes` or `no`, or leave it empty")]
    NotYesOrNo,
    #[error("write `silty` or `clayey`, or leave it empty")]
    NotAFinesType,
    /// The levels, as a list.
    #[expect(
        clippy::box_collection,
        reason = "it keeps the result of reading a cell small"
    )]
    #[error("write one of {0}, or leave it empty")]
    NotALevel(Box<String>),
    #[error("an amount cannot be negative")]
    NegativeAmount,
    #[error(
        "this formula is broken; correct it, or leave the cell empty if the sieve was not used"
    )]
    BrokenAmount,
    #[error(
        "this formula has no saved value; open the workbook in a spreadsheet, recalculate it and \
         save it"
    )]
    UnsavedFormula,
    #[error("the mark could separate decimals or thousands")]
    UnclearMark,
}

impl From<CellError> for Message {
    fn from(error: CellError) -> Message {
        if error != CellError::UnclearMark {
            return error.to_string().into();
        }
        let [point, comma] = ["point", "comma"].map(|mark| Setting::Decimal.with_value(mark));
        message![format!("{error}; give "), point, " or ", comma]
    }
}
