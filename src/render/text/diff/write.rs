//! Lays out a comparison as plain text.

use unicode_width::UnicodeWidthStr;

use super::finding::{Wording, heading, rewrites};
use super::{ChangedSample, EffectOnSamples, NoteGroup, Report};
use crate::analysis::Rewrite;
use crate::render::list;
use crate::render::text::{BAD, BOLD, DIM, GOOD, PLAIN, Text, WIDTH, plain};
use crate::sample::FileAndSheet;

/// With more changes of symbol than this, they run on as a paragraph.
const MAX_SYMBOL_ROWS: usize = 6;
const BODY: usize = 3;
const DETAIL: usize = 5;

impl Report<'_> {
    pub fn write(&self, text: &mut Text) {
        let stamps = [
            plain(["old".into(), self.old.to_string()]),
            plain(["new".into(), self.new.to_string()]),
        ];
        text.columns(0, &stamps);
        text.line("");
        text.wrapped(
            if self.equivalent { GOOD } else { BAD },
            0,
            0,
            &self.verdict(),
        );
        for caveat in self.caveats() {
            text.wrapped(PLAIN, 0, 0, &caveat);
        }
        self.new_faults.write(text);
        for (number, finding) in (1..).zip(self.wordings()) {
            text.line("");
            text.wrapped(BOLD, 0, BODY, &format!("{number}. {}", finding.heading));
            write_finding(text, &finding);
        }
        if !self.harmless.is_empty() {
            text.heading("Edits that change no result");
        }
        for edit in &self.harmless {
            text.wrapped(PLAIN, 2, 2, &heading(edit));
            write_rewrites(text, &rewrites(edit));
        }
        for section in self.sections() {
            write_section(text, &section);
        }
        if let Some(data) = &self.data {
            write_samples(text, data);
        }
    }
}

fn write_finding(text: &mut Text, finding: &Wording) {
    write_rewrites(text, &finding.rewrites);
    if let Some(why) = &finding.why {
        text.wrapped(PLAIN, BODY, DETAIL, &format!("Why: {why}"));
    }
    text.wrapped(PLAIN, BODY, DETAIL, &finding.affects);
    let symbols = finding.symbols.iter();
    if symbols.len() > MAX_SYMBOL_ROWS {
        let changes: Vec<String> = symbols.map(|it| format!("{} {}", it.from, it.to)).collect();
        text.flowed(
            PLAIN,
            DETAIL,
            DETAIL,
            changes.join("; ").split_inclusive("; "),
        );
    } else if symbols
        .clone()
        .any(|it| it.from.width().max(it.to.width()) > WIDTH * 2 / 3)
    {
        for change in symbols {
            text.wrapped(
                PLAIN,
                DETAIL,
                DETAIL + 2,
                &format!("{} {}", change.from, change.to),
            );
        }
    } else {
        let rows: Vec<_> = symbols
            .map(|it| plain([it.from.clone(), it.to.clone()]))
            .collect();
        text.columns(DETAIL, &rows);
    }
    if let Some(sentence) = &finding.reworded {
        text.wrapped(PLAIN, DETAIL, DETAIL, sentence);
    }
    for sentence in &finding.ratings {
        text.wrapped(PLAIN, DETAIL, DETAIL + 2, sentence);
    }
    if let Some(sentence) = &finding.interaction {
        text.wrapped(PLAIN, BODY, DETAIL, sentence);
    }
    if let Some(example) = &finding.example {
        text.wrapped(
            PLAIN,
            BODY,
            DETAIL,
            &format!("Example: {}", example.sentence),
        );
        write_command(text, &example.command);
    }
    if let Some(sentences) = &finding.alone {
        text.wrapped(PLAIN, BODY, DETAIL, sentences);
    }
    for effect in &finding.effects {
        let others = if effect.is_example {
            ", and similar changes"
        } else {
            ""
        };
        text.styled(
            BOLD,
            format!("{:BODY$}{} -> {}{others}", "", effect.from, effect.to),
        );
        text.line(format!("{:DETAIL$}where {}", "", effect.region));
        write_command(text, &effect.command);
    }
}

fn write_command(text: &mut Text, command: &str) {
    if !command.is_empty() {
        text.styled(DIM, format!("{:DETAIL$}{command}", ""));
    }
}

/// Each rewrite on one line, with the old texts aligned, unless that would be too wide.
fn write_rewrites(text: &mut Text, rewrites: &[Rewrite]) {
    const IS_NOW: &str = "  is now  ";
    let fits = |old: usize, new: &str| DETAIL + old + IS_NOW.len() + new.width() <= WIDTH;
    let replacements = rewrites
        .iter()
        .filter_map(|it| it.old.as_ref().zip(it.new.as_ref()));
    let one_line = replacements.filter(|(old, new)| fits(old.width(), new));
    let column = one_line.map(|(old, _)| old.width()).max().unwrap_or(0);
    for rewrite in rewrites {
        let within = match &rewrite.within[..] {
            [] => String::new(),
            places => format!(" (in {})", list(places, "and")),
        };
        let mut line = |words: String| text.wrapped(PLAIN, DETAIL, DETAIL + 9, &words);
        match (&rewrite.old, &rewrite.new) {
            (Some(old), Some(new)) if fits(old.width(), new) => {
                let padding = if fits(column, new) {
                    column - old.width()
                } else {
                    0
                };
                line(format!("{old}{:padding$}{IS_NOW}{new}{within}", ""));
            }
            (Some(old), Some(new)) => {
                line(format!("was      {old}"));
                line(format!("is now   {new}{within}"));
            }
            (Some(old), None) => line(format!("removed  {old}{within}")),
            (None, Some(new)) => line(format!("added    {new}{within}")),
            (None, None) => {}
        }
    }
}

fn write_section(text: &mut Text, section: &NoteGroup) {
    text.heading(section.title);
    for note in &section.notes {
        text.line(format!("  {}", note.subject));
        for (side, words) in [("old", &note.old), ("new", &note.new)] {
            let words = words.as_deref().unwrap_or("(none)");
            text.line(format!("    {side}  {words}"));
        }
    }
}

pub(super) fn write_samples(text: &mut Text, effect: &EffectOnSamples) {
    text.heading(format!("Your samples: {}", effect.summary()));
    let row = |it: &ChangedSample| {
        let location = FileAndSheet::after(&it.location, it.source.as_ref());
        plain([it.id.as_str(), &location, &it.from, "->", &it.to].map(String::from))
    };
    text.columns(2, &Vec::from_iter(effect.changed.iter().map(row)));
}
