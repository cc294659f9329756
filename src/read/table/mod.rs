//! Opens a laboratory's file as a table of samples. It needs the feature `read`.
//!
//! ```
//! use uscs::RuleSet;
//! use uscs::table::{ReadOptions, SampleTable};
//!
//! let rules = RuleSet::load("d2487-17")?;
//! let bytes = "Sample,Fines,LL,PL\nS-1,90,40,20\n";
//! let table = SampleTable::from_bytes("site.csv", bytes, &rules, &ReadOptions::default())?;
//! for row in table.into_rows() {
//!     let row = row?;
//!     assert_eq!(row.id, "S-1");
//!     assert_eq!(rules.classify(&row.sample?)?.symbol(), Some("CL"));
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod batches;
pub(crate) mod listing;
mod notes;
mod rows;
mod sample_table;
pub(crate) mod saved;
mod summary;

pub use crate::read::error::{ReadError, ReadErrorKind};
pub use crate::read::mapping::{CellMapping, Mapping, MappingError};
pub use crate::read::memory::Column;
pub use crate::read::options::{
    Decimal, Encoding, EncodingError, Layout, ReadOptions, Scale, SieveUnit, SieveValues,
    ZeroLimits,
};
pub use crate::read::position::{CellRange, RangeError};
pub use crate::read::settings::SettingError;
pub(crate) use batches::{Batches, Selection};
pub use rows::{SampleRow, SampleRows};
pub(crate) use sample_table::NamedSource;
pub use sample_table::SampleTable;
pub use saved::ColumnsFileError;
