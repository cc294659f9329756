//! Streams a DIGGS file as its parts, which are the elements directly inside the root.
//!
//! Nothing outside the file is opened. A document type is skipped, so its entities are not known.

use std::fmt::Display;
use std::rc::Rc;

use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::element::Element;
use super::source::Source;
use crate::read::cells::Splitter;
use crate::read::error::ReadError;
use crate::read::text::shorten;

pub const ROOT: &str = "Diggs";
/// The most memory that one part may use.
const MAX_PART: usize = 64 << 20;
const MAX_DEPTH: usize = 100;

/// A reader that holds one part at a time.
pub struct Parts {
    reader: Reader<Source>,
    buffer: Vec<u8>,
    /// The elements that have started and not ended, from the root inwards.
    open: Vec<Element>,
    has_had_root: bool,
}

impl Parts {
    pub fn new(text: Splitter) -> Parts {
        let mut reader = Reader::from_reader(Source::new(text));
        reader.config_mut().expand_empty_elements = true;
        Parts {
            reader,
            buffer: Vec::new(),
            open: Vec::new(),
            has_had_root: false,
        }
    }

    /// The next part, or `None` at the end of the file.
    pub fn next_part(&mut self) -> Result<Option<Element>, ReadError> {
        self.reader.get_mut().allowance = MAX_PART;
        loop {
            let line = self.reader.get_ref().line;
            self.buffer.clear();
            let event = self.reader.read_event_into(&mut self.buffer);
            let text = match event {
                Ok(Event::Start(tag)) => {
                    let element = element(&tag, line)?;
                    self.start(element)?;
                    continue;
                }
                Ok(Event::End(_)) => match self.end() {
                    Some(part) => return Ok(Some(part)),
                    None => continue,
                },
                Ok(Event::Text(text)) => text.xml10_content(),
                Ok(Event::CData(text)) => text.xml10_content(),
                Ok(Event::GeneralRef(name)) => character(&name, line)?.into(),
                Ok(Event::Eof) if self.open.is_empty() => return Ok(None),
                Ok(Event::Eof) => return Err(damaged("it ends too soon", line)),
                Ok(_) => continue,
                Err(error) => return Err(self.failure(&error, line)),
            };
            if let [_root, .., element] = &mut self.open[..] {
                element.raw_text += &text;
                element.bytes += text.len();
            }
        }
    }

    fn start(&mut self, element: Element) -> Result<(), ReadError> {
        let refuse = |reason: String| Err(ReadError::malformed(reason).on_line(element.line));
        if self.open.len() == MAX_DEPTH {
            return refuse(format!("elements are nested more than {MAX_DEPTH} deep"));
        }
        if self.open.is_empty() && element.name != ROOT {
            let name = shorten(&element.name);
            return refuse(format!(
                "this XML is not DIGGS: its root is `{name}`; save it as a CSV file or a workbook"
            ));
        }
        if self.open.is_empty() && std::mem::replace(&mut self.has_had_root, true) {
            return refuse("a second DIGGS document starts here; give each its own file".into());
        }
        let source = self.reader.get_mut();
        source.allowance = source.allowance.saturating_sub(element.bytes);
        self.open.push(element);
        Ok(())
    }

    /// Closes the innermost element, and returns it if it is a part.
    fn end(&mut self) -> Option<Element> {
        let mut element = self.open.pop()?;
        // Most have one or two, and the room for more would be most of the memory in use.
        element.attributes.shrink_to_fit();
        element.children.shrink_to_fit();
        match &mut self.open[..] {
            [] => None,
            [_root] => Some(element),
            [.., parent] => {
                parent.bytes += element.bytes;
                parent.children.push(Rc::new(element));
                None
            }
        }
    }

    fn failure(&self, error: &quick_xml::Error, line: u64) -> ReadError {
        match error {
            _ if self.reader.get_ref().allowance == 0 => {
                let line = self.open.get(1).map_or(line, |part| part.line);
                ReadError::too_large(
                    "this element is over the limit of 64 MB; remove it or split it",
                )
                .on_line(line)
            }
            quick_xml::Error::Io(cause) => {
                std::io::Error::new(cause.kind(), cause.to_string()).into()
            }
            _ => damaged(error, line),
        }
    }
}

fn element(tag: &BytesStart, line: u64) -> Result<Element, ReadError> {
    let name = tag.local_name().into_inner().to_owned();
    let mut bytes = size_of::<Element>() + name.len();
    let mut attributes = Vec::new();
    for attribute in tag.attributes().with_checks(false) {
        let attribute = attribute.map_err(|error| damaged(error, line))?;
        let value = attribute.normalized_value(XmlVersion::Implicit1_0);
        let value = value.map_err(|error| damaged(error, line))?.into_owned();
        let key = attribute.key.local_name().into_inner().to_owned();
        bytes += size_of::<(String, String)>() + key.len() + value.len();
        if bytes > MAX_PART {
            break;
        }
        attributes.push((key, value));
    }
    Ok(Element {
        name,
        line,
        attributes,
        bytes,
        ..Element::default()
    })
}

/// What a reference such as `&amp;` or `&#181;` stands for.
fn character(name: &str, line: u64) -> Result<String, ReadError> {
    let reference = format!("&{name};");
    match unescape(&reference) {
        Ok(text) => Ok(text.into_owned()),
        Err(_) => Err(ReadError::malformed(format!(
            "the entity `{}` is not read; write its text in its place",
            shorten(&reference)
        ))
        .on_line(line)),
    }
}

fn damaged(cause: impl Display, line: u64) -> ReadError {
    let cause: String = cause.to_string().chars().take(200).collect();
    ReadError::malformed(format!(
        "the XML is damaged ({cause}); export the file again"
    ))
    .on_line(line)
}
