//! Streams the XML inside a workbook. Names are compared without their prefixes.

use std::borrow::Cow;
use std::io::BufRead;
use std::str::FromStr;

use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};

use super::archive::damaged;
use crate::read::error::ReadError;

pub struct Xml<'p> {
    reader: quick_xml::Reader<Box<dyn BufRead + 'p>>,
    buffer: Vec<u8>,
    /// How many elements are open.
    depth: usize,
}

/// The start of an element.
pub struct Element {
    tag: BytesStart<'static>,
    depth: usize,
}

pub enum Node {
    Element(Element),
    Text(String),
}

impl<'p> Xml<'p> {
    pub fn new(source: Box<dyn BufRead + 'p>) -> Xml<'p> {
        let mut reader = quick_xml::Reader::from_reader(source);
        reader.config_mut().expand_empty_elements = true;
        Xml {
            reader,
            buffer: Vec::new(),
            depth: 0,
        }
    }

    /// The next element of the document, at any depth.
    pub fn next_element(&mut self) -> Result<Option<Element>, ReadError> {
        self.element_within(0)
    }

    /// The next element inside `parent`, at any depth.
    pub fn descendant(&mut self, parent: &Element) -> Result<Option<Element>, ReadError> {
        self.element_within(parent.depth)
    }

    /// The next element directly inside `parent`.
    pub fn child(&mut self, parent: &Element) -> Result<Option<Element>, ReadError> {
        while let Some(element) = self.descendant(parent)? {
            if element.depth == parent.depth + 1 {
                return Ok(Some(element));
            }
        }
        Ok(None)
    }

    /// The next element or piece of text inside `parent`, at any depth.
    pub fn node(&mut self, parent: &Element) -> Result<Option<Node>, ReadError> {
        self.node_within(parent.depth)
    }

    /// All the text that is left inside `element`.
    pub fn text(&mut self, element: &Element) -> Result<String, ReadError> {
        let mut text = String::new();
        while let Some(node) = self.node(element)? {
            if let Node::Text(piece) = node {
                text += &piece;
            }
        }
        Ok(text)
    }

    /// Moves to the end of `element`.
    pub fn skip(&mut self, element: &Element) -> Result<(), ReadError> {
        while self.node(element)?.is_some() {}
        Ok(())
    }

    fn element_within(&mut self, depth: usize) -> Result<Option<Element>, ReadError> {
        while let Some(node) = self.node_within(depth)? {
            if let Node::Element(element) = node {
                return Ok(Some(element));
            }
        }
        Ok(None)
    }

    fn node_within(&mut self, depth: usize) -> Result<Option<Node>, ReadError> {
        while self.depth >= depth {
            self.buffer.clear();
            let event = self.reader.read_event_into(&mut self.buffer);
            let text = match event.map_err(damaged)? {
                Event::Start(tag) => {
                    self.depth += 1;
                    return Ok(Some(Node::Element(Element {
                        tag: tag.into_owned(),
                        depth: self.depth,
                    })));
                }
                Event::End(_) => {
                    self.depth = self.depth.saturating_sub(1);
                    continue;
                }
                Event::Text(text) => text.xml10_content().into_owned(),
                Event::CData(text) => text.xml10_content().into_owned(),
                Event::GeneralRef(name) => {
                    let reference = format!("&{};", &*name);
                    unescape(&reference).map_err(damaged)?.into_owned()
                }
                Event::Eof if self.depth > 0 => return Err(damaged("it ends too soon")),
                Event::Eof => break,
                _ => continue,
            };
            return Ok(Some(Node::Text(text)));
        }
        Ok(None)
    }
}

impl Element {
    pub fn name(&self) -> &str {
        without_prefix(self.tag.name().into_inner())
    }

    pub fn attribute(&self, name: &str) -> Result<Option<Cow<'_, str>>, ReadError> {
        for attribute in self.tag.attributes().with_checks(false) {
            let attribute = attribute.map_err(damaged)?;
            if without_prefix(attribute.key.into_inner()) == name {
                let value = attribute.normalized_value(quick_xml::XmlVersion::Implicit1_0);
                return value.map(Some).map_err(damaged);
            }
        }
        Ok(None)
    }

    /// The value of an attribute, which is empty if it is absent.
    pub fn string(&self, name: &str) -> Result<String, ReadError> {
        Ok(self.attribute(name)?.unwrap_or_default().into_owned())
    }

    /// Some programs write an empty attribute for one that is absent.
    pub fn number<N: FromStr>(&self, name: &str) -> Result<Option<N>, ReadError> {
        let text = self.string(name)?;
        (!text.trim().is_empty()).then(|| parse(&text)).transpose()
    }

    pub fn is_true(&self, name: &str) -> Result<bool, ReadError> {
        Ok(matches!(
            self.attribute(name)?.as_deref(),
            Some("1" | "true")
        ))
    }
}

pub fn parse<N: FromStr>(text: &str) -> Result<N, ReadError> {
    let number = text.trim().parse();
    number.map_err(|_| damaged("a number in it is malformed"))
}

fn without_prefix(name: &str) -> &str {
    name.split_once(':').map_or(name, |(_, local)| local)
}
