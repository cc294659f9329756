//! The result of a job that writes one text, page or picture.

/// What a job wrote, and what to tell the user about it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Document {
    /// The text, page or picture.
    pub content: String,
    /// Lines for people that are not part of the content, such as how a file was read.
    pub notes: Vec<String>,
    /// Whether something needs attention, such as a row in error or a difference.
    pub has_findings: bool,
}
