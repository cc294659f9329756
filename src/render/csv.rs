//! CSV that is safe to open in a spreadsheet. It writes straight into a buffer, as this is where a
//! long table spends much of its time.

use crate::engine::{Assessment, Audit, Extras};
use crate::exact::Num;
use crate::read::Row;
use crate::sample::Field;

const VALUES: [Field; 10] = {
    use Field::*;
    [Gravel, Sand, Fines, Ll, Pi, Cu, Cc, D10, D30, D60]
};

/// Appends one cell and the comma after it.
#[inline]
fn cell(out: &mut Vec<u8>, text: &str) {
    // Every byte that can call for quotes, or start a formula, sorts before the digits or is one of two.
    let is_plain = text
        .bytes()
        .next()
        .is_none_or(|first| first >= b'.' && first != b'=' && first != b'@' && first.is_ascii())
        && text
            .bytes()
            .all(|byte| byte > b';' || !matches!(byte, b',' | b'"' | b'\n' | b'\r' | b';' | b'\t'));
    if is_plain {
        out.extend_from_slice(text.as_bytes())
    } else {
        guarded_cell(out, text)
    }
    out.push(b',');
}

fn guarded_cell(out: &mut Vec<u8>, text: &str) {
    // A spreadsheet may be set to split at semicolons or tabs, so those are quoted too.
    let quote = if text.contains([',', '"', '\n', '\r', ';', '\t']) { "\"" } else { "" };
    let guard = if is_formula(text) { "'" } else { "" };
    out.extend([quote, guard, &text.replace('"', "\"\""), quote].concat().bytes());
}

/// Whether a spreadsheet would run the cell. A signed number or a lone dash is only a value.
fn is_formula(text: &str) -> bool {
    let trimmed = text.trim();
    let is_value = trimmed.bytes().all(|byte| byte == b'-')
        || Num::parse(&trimmed.trim_end_matches(['%', ' ']).replace(',', ".")).is_some();
    text.starts_with(['\t', '\r'])
        || (trimmed.starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']) && !is_value)
}

fn end_row(out: &mut Vec<u8>) {
    out.pop();
    out.push(b'\n');
}

/// Appends a whole row.
pub(crate) fn record(out: &mut Vec<u8>, cells: impl IntoIterator<Item = impl AsRef<str>>) {
    cells.into_iter().for_each(|text| cell(out, text.as_ref()));
    end_row(out);
}

/// Writes the rows of a table with their results appended.
#[derive(Clone)]
pub(crate) struct Results {
    /// How many columns the input has.
    width: usize,
    extras: Extras,
    audited: bool,
    scratch: String,
}

impl Results {
    pub fn new(width: usize, extras: Extras, audited: bool) -> Results {
        Results { width, extras, audited, scratch: String::new() }
    }

    pub fn header(&self, out: &mut Vec<u8>, headers: &[String]) {
        let optional = [
            ("borderline", self.extras.borderline),
            ("unrounded", self.extras.round),
            ("against", self.audited),
            ("against_why", self.audited),
        ];
        let ours = ["symbol", "name", "status", "needs", "candidates", "warnings", "error"]
            .map(String::from)
            .into_iter();
        let ours = ours
            .chain(VALUES.map(|field| field.to_string()))
            .chain(["plus_75mm", "max_size", "other"].map(String::from));
        let ours =
            ours.chain(optional.into_iter().filter(|(_, wanted)| *wanted).map(|(name, _)| name.into()));
        record(out, headers.iter().cloned().chain(ours.map(|name| format!("uscs_{name}"))));
    }

    #[inline]
    pub fn row(&mut self, out: &mut Vec<u8>, row: &Row, assessment: &Assessment) {
        (0..self.width).for_each(|column| cell(out, row.cells.get(column)));
        match &assessment.result {
            Ok(result) => {
                cell(out, result.symbol().unwrap_or_default());
                self.scratch.clear();
                result.write_name(&mut self.scratch);
                cell(out, &self.scratch);
                cell(out, assessment.status().word());
                if assessment.is_untested {
                    out.extend(b"no tests,,");
                } else {
                    self.joined(out, result.needs().iter().map(|need| [need.as_str()]), " ");
                    self.joined(
                        out,
                        result.candidates().iter().map(|group| [&group.symbol, ": ", &group.name]),
                        " | ",
                    );
                }
                self.joined(out, result.warnings().iter().map(|warning| [warning.as_str()]), " | ");
                out.push(b',');
            }
            Err(why) => ["", "", assessment.status().word(), "", "", "", why]
                .into_iter()
                .for_each(|text| cell(out, text)),
        }
        let sample = row.sample.as_ref().ok();
        let curve = sample.and_then(|sample| sample.sieved());
        let largest = curve.and_then(|curve| curve.largest).map(|size| size.mm());
        let values = VALUES.into_iter().map(|field| sample?.get(field));
        for value in values.chain([curve.map(|curve| &curve.oversize), largest.as_ref()]) {
            value.inspect(|value| value.push_to(out));
            out.push(b',');
        }
        self.joined(
            out,
            row.cells.iter().skip(self.width).filter(|text| !text.is_empty()).map(|text| [text]),
            " | ",
        );
        if self.extras.borderline {
            cell(out, assessment.borderline.as_deref().unwrap_or_default());
        }
        if self.extras.round {
            cell(out, assessment.unrounded.as_deref().unwrap_or_default());
        }
        if self.audited {
            cell(out, assessment.audit.as_ref().map_or("", Audit::verdict));
            cell(out, assessment.audit.as_ref().and_then(Audit::why).unwrap_or_default());
        }
        end_row(out);
    }

    #[inline]
    fn joined<'t, const N: usize>(
        &mut self,
        out: &mut Vec<u8>,
        items: impl Iterator<Item = [&'t str; N]>,
        between: &str,
    ) {
        self.scratch.clear();
        for (index, parts) in items.enumerate() {
            self.scratch
                .extend((index > 0).then_some(between).into_iter().chain(parts.map(|part| part as &str)));
        }
        cell(out, &self.scratch);
    }
}
