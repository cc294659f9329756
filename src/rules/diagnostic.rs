//! A message about a place in a rule file, and how it is shown with the line underlined.

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use super::{Place, RuleError, RuleFault, RuleText};

/// More faults than this are counted in the report, not shown.
const MAX_SHOWN: usize = 10;

/// Something to say about a place in a rule file.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Diagnostic {
    pub message: String,
    pub place: Place,
    pub help: String,
}

impl Diagnostic {
    pub fn new(place: Place, message: impl Into<String>, help: impl Into<String>) -> Diagnostic {
        Diagnostic {
            message: message.into(),
            place,
            help: help.into(),
        }
    }

    /// The message, the line with the place underlined, and the suggested fix.
    pub fn render(&self, level: Level<'_>, files: &[RuleText]) -> String {
        let file = &files[self.place.file];
        let start = file.text.floor_char_boundary(self.place.span.start);
        let end = file.text.ceil_char_boundary(self.place.span.end);
        let snippet = Snippet::source(&file.text)
            .path(&file.name)
            .annotation(AnnotationKind::Primary.span(start..end));
        let mut group = Group::with_title(level.primary_title(&self.message)).element(snippet);
        if !self.help.is_empty() {
            group = group.element(Level::HELP.message(self.help.replace(char::is_control, " ")));
        }
        Renderer::plain().render(&[group])
    }
}

impl RuleError {
    pub(super) fn new(files: &[RuleText], mut diagnostics: Vec<Diagnostic>) -> RuleError {
        diagnostics.sort_by_key(|diagnostic| (diagnostic.place.file, diagnostic.place.span.start));
        diagnostics.dedup();
        let shown = diagnostics.iter().take(MAX_SHOWN);
        let mut parts: Vec<String> = shown
            .map(|diagnostic| diagnostic.render(Level::ERROR, files))
            .collect();
        if diagnostics.len() > MAX_SHOWN {
            parts.push(format!("and {} more", diagnostics.len() - MAX_SHOWN));
        }
        let faults = diagnostics.into_iter().map(|diagnostic| RuleFault {
            position: Some(files[diagnostic.place.file].position(diagnostic.place.span)),
            message: diagnostic.message,
            help: diagnostic.help,
        });
        RuleError {
            report: parts.join("\n\n"),
            faults: faults.collect(),
        }
    }

    /// The first fault, moved to the place that asked for the file.
    pub(super) fn blamed_on(self, place: Place) -> Diagnostic {
        match self.faults.into_iter().next() {
            Some(fault) => Diagnostic::new(place, fault.message, fault.help),
            None => Diagnostic::new(place, self.report, ""),
        }
    }
}
