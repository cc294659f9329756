//! Fills in the templates of `pages/`.

use minijinja::{Environment, Error, Value};

pub(super) fn render(page: &str, values: Value) -> Result<String, Error> {
    let mut templates = Environment::new();
    templates.set_trim_blocks(true);
    templates.set_lstrip_blocks(true);
    templates.add_template("base.html", include_str!("pages/base.html"))?;
    templates.add_template("report.html", include_str!("pages/report.html"))?;
    templates.add_template("diff.html", include_str!("pages/diff.html"))?;
    templates.add_template("matrix.html", include_str!("pages/matrix.html"))?;
    templates.add_template("comparison.html", include_str!("pages/comparison.html"))?;
    templates.add_template("table.html", include_str!("pages/table.html"))?;
    templates.add_global("style", markup(include_str!("pages/style.css")));
    templates.add_global("script", markup(include_str!("pages/report.js")));
    templates.add_global("version", env!("CARGO_PKG_VERSION"));
    templates.get_template(page)?.render(values)
}

/// Text that goes into a page without being escaped. It must never come from a user.
pub(super) fn markup(text: impl Into<String>) -> Value {
    Value::from_safe_string(text.into())
}
