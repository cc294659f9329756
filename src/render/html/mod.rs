//! Self-contained pages. The templates escape every value; only our own pictures go in as markup.

mod diff_page;
mod matrix_page;
mod report_columns;
mod report_page;
mod templates;

use minijinja::{Error, Value};

use self::templates::render;
use super::criteria::CriteriaTable;

pub(crate) use self::diff_page::{Illustrations, comparison};
pub(crate) use self::matrix_page::correlation;
pub(crate) use self::report_columns::columns;
pub(crate) use self::report_page::{Cover, report, sample};

/// The rules as a table of criteria.
pub(crate) fn criteria(table: &CriteriaTable) -> Result<String, Error> {
    render("table.html", Value::from_serialize(table))
}
