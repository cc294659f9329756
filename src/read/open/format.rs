//! Tells the kind of a file from its contents, never from its name.

use std::io::{Cursor, Read};

use crate::message::Setting;
use crate::read::ags::{Version, is_ags3, is_ags4};
use crate::read::cells::{Decoder, GuessedEncoding, Splitter, workbook};
use crate::read::error::ReadError;
use crate::read::options::ReadOptions;
use crate::read::{diggs, json};

/// The bytes of a file.
pub type Source = Box<dyn Read + Send>;

/// A file whose kind is known, with none of it consumed.
pub enum Format {
    Workbook(Source),
    Ags(Version, Splitter),
    Diggs(Splitter),
    Json(Splitter),
    Delimited(Splitter),
}

impl Format {
    /// Tells the kind of file. It fails for a kind that is not read, or that an option does not suit.
    pub fn detect(source: Source, options: &ReadOptions) -> Result<Format, ReadError> {
        let format = Format::from_contents(source, options)?;
        if options.pair_limits && !matches!(format, Format::Ags(..) | Format::Diggs(_)) {
            return Err(ReadError::refusing(
                Setting::PairLimits,
                "is for AGS and DIGGS files, and this is not one",
            ));
        }
        Ok(format)
    }

    fn from_contents(mut source: Source, options: &ReadOptions) -> Result<Format, ReadError> {
        let mut signature = Vec::new();
        source.by_ref().take(4).read_to_end(&mut signature)?;
        let is_workbook = workbook::is_workbook(&signature);
        let source = Box::new(Cursor::new(signature).chain(source));
        if is_workbook {
            if options.encoding.is_some() {
                return Err(ReadError::refusing(
                    Setting::Encoding,
                    "is for text files, and this is a workbook",
                ));
            }
            return Ok(Format::Workbook(source));
        }
        let encoding = options.encoding.map(|encoding| encoding.0);
        let text = Splitter::new(Decoder::new(source, encoding)?)?;
        let start = text.ahead();
        if let Some(kind) = markup_saved_as_workbook(start) {
            Err(ReadError::malformed(format!(
                "this is {kind}, whatever its name says; \
                 open it in Excel or LibreOffice, and save it as .xlsx or CSV"
            )))
        } else if options.sheet.is_some() {
            Err(ReadError::refusing(
                Setting::Sheet,
                "is for workbooks, and this is not one",
            ))
        } else if diggs::is_diggs(start) {
            Ok(Format::Diggs(text))
        } else if is_ags3(start) {
            Ok(Format::Ags(Version::Ags3, text))
        } else if is_ags4(start) {
            Ok(Format::Ags(Version::Ags4, text))
        } else if json::is_json(start) {
            Ok(Format::Json(text))
        } else if is_binary(start) {
            Err(ReadError::malformed(
                "this is not a text table, a workbook, JSON, AGS or DIGGS",
            ))
        } else {
            Ok(Format::Delimited(text))
        }
    }

    pub fn guessed_encoding(&self) -> GuessedEncoding {
        match self {
            Format::Workbook(_) => GuessedEncoding::default(),
            Format::Ags(_, text)
            | Format::Diggs(text)
            | Format::Json(text)
            | Format::Delimited(text) => text.guessed_encoding(),
        }
    }
}

fn is_binary(start: &str) -> bool {
    let zero_bytes = start.bytes().take(4096).filter(|byte| *byte == 0).count();
    start.starts_with("%PDF") || zero_bytes > 8
}

/// Some laboratory systems export these under the name `.xls`, because Excel opens them.
fn markup_saved_as_workbook(start: &str) -> Option<&'static str> {
    const HTML_TAGS: &str =
        "html head meta title link style script body div form table h1 h2 h3 p br";
    let start = start.trim_start();
    let head = start[..start.floor_char_boundary(4096)].to_ascii_lowercase();
    let mut lines = head.lines();
    if lines.any(|line| line.starts_with("mime-version:")) && head.contains("multipart/related") {
        return Some("a web page (MHTML)");
    }
    let tags = head.strip_prefix('<')?.split('<');
    let mut names = tags.filter_map(|tag| tag.split([' ', '>', '/', '\t', '\r', '\n']).next());
    let root = names.find(|name| name.starts_with(char::is_alphabetic))?;
    if head.contains("<!doctype html") || HTML_TAGS.split(' ').any(|tag| tag == root) {
        Some("a web page (HTML)")
    } else if root == "workbook" || root.ends_with(":workbook") {
        Some("XML (an Excel 2003 XML spreadsheet)")
    } else {
        None
    }
}
