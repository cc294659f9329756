//! Decides how the cells of a sheet are read.

mod columns;
pub mod layout;

pub use columns::decimal_mark::MarkEvidence;
pub use columns::non_plastic::says_non_plastic;
pub use columns::pairs::SizeColumn;
pub use columns::plan::{ColumnPlan, Evidence, SampleKey};
pub use columns::ranges::{RANGES_SLACK, SizeRange, ranges_among};
pub use columns::role::{NumberStyle, Role, SummaryFraction, TestColumn};
pub use columns::scale::{Group, GroupScale, ScaleEvidence, Scales, TO_PERCENT};
pub use columns::settings::Named;
pub use layout::Layout;
pub use layout::blocks::Block;
pub use layout::by_test::ByTestColumns;
pub use layout::has_tests;
pub use layout::headers::Headers;
pub use layout::long::{CurveColumns, rows_by_sample};
pub use layout::preamble::PreambleValue;
pub use layout::repeated_headers::{HeaderDetector, RowKind};
pub use layout::transposed::Transposed;
