//! DIGGS 2.5, 2.6 and 3: XML, in which tests refer to their holes and samples by id.

use std::collections::HashMap;
use std::rc::Rc;

use quick_xml::events::Event;

use super::codes::Code;
use super::element::Element;
use super::parts::{self, Parts};
use crate::read::cells::Splitter;
use crate::read::error::{ReadError, line_error};
use crate::read::limits::MAX_STORED;
use crate::read::text::shorten;
use crate::sample::RowError;

const DEPTH_SYSTEM: &str = "LinearSpatialReferenceSystem";
const PROCEDURES: [&str; 2] = ["AtterbergLimitsTest", "ParticleSizeTest"];
/// What a test may refer to, directly or not, apart from its hole and its procedure.
const REFERRED_TO: [&str; 11] = [
    "Sample",
    "SamplingActivity",
    "SampleProduced",
    "Specimen",
    "SoilSpecimen",
    "Specification",
    "PointLocation",
    "LinearExtent",
    "PropertyParameters",
    "LinearReferencingMethod",
    DEPTH_SYSTEM,
];

/// Whether text is XML that may be DIGGS. Other XML is refused when its root is reached.
pub fn is_diggs(text: &str) -> bool {
    let text = text.trim_start();
    if !text.starts_with('<') {
        return false;
    }
    let mut reader = quick_xml::Reader::from_str(text);
    match reader.read_event() {
        Ok(Event::Decl(_) | Event::Comment(_) | Event::DocType(_)) => true,
        Ok(Event::Start(tag) | Event::Empty(tag)) => tag.local_name().into_inner() == parts::ROOT,
        _ => false,
    }
}

/// What is kept of a file.
#[derive(Default)]
pub struct Document {
    /// Those that may have a grading or limits.
    pub tests: Vec<Rc<Element>>,
    pub samples: Vec<Rc<Element>>,
    /// The name of each project, or else its id.
    pub projects: Vec<String>,
    /// `None` for an id that several elements have.
    by_id: HashMap<String, Option<Rc<Element>>>,
    bytes: usize,
}

impl Document {
    pub fn read(text: Splitter) -> Result<Document, ReadError> {
        let mut document = Document::default();
        let mut parts = Parts::new(text);
        while let Some(part) = parts.next_part()? {
            document.keep(&part);
            if document.bytes > MAX_STORED {
                let reason = "the tests and samples are over the limit of 1 GB; split the file";
                return Err(ReadError::too_large(reason).on_line(part.line));
            }
        }
        Ok(document)
    }

    fn keep(&mut self, part: &Element) {
        if part.name == "samplingFeature" {
            for hole in part.children() {
                self.register(&Rc::new(outline(hole)));
            }
        }
        self.projects.extend(
            part.children_named("Project")
                .map(|project| project.name_or_id().to_owned()),
        );
        for element in part.descendants() {
            let name = element.name.as_str();
            if REFERRED_TO.contains(&name) || PROCEDURES.contains(&name) {
                self.register(element);
            }
            let list = match name {
                "Sample" => &mut self.samples,
                "Test" if may_have_results(element) => &mut self.tests,
                _ => continue,
            };
            list.push(Rc::clone(element));
            self.bytes += element.bytes;
        }
    }

    fn register(&mut self, element: &Rc<Element>) {
        if !element.id().is_empty() {
            self.bytes += element.bytes;
            let place = self.by_id.entry(element.id().into());
            place
                .and_modify(|first| *first = None)
                .or_insert_with(|| Some(Rc::clone(element)));
        }
    }

    /// The element with an id, if there is just one.
    pub fn get(&self, id: &str) -> Option<&Element> {
        self.by_id.get(id)?.as_deref()
    }

    /// The element that a property holds, or else the one that it refers to. It fails if several
    /// have that id.
    pub fn target<'d>(&'d self, property: &'d Element) -> Result<Option<&'d Element>, RowError> {
        if let Some(inline) = property.children().next() {
            return Ok(Some(inline));
        }
        let id = property.reference().unwrap_or_default();
        match self.by_id.get(id) {
            Some(None) => Err(line_error(
                property.line,
                format!(
                    "several elements have the id `{}`; give each its own",
                    shorten(id)
                ),
            )),
            found => Ok(found.and_then(Option::as_deref)),
        }
    }

    /// The [`Self::target`] of an element's first property of this name, if that is clear.
    pub fn follow<'d>(&'d self, element: &'d Element, name: &'static str) -> Option<&'d Element> {
        self.target(element.child(name)?).ok()?
    }
}

/// The code of a `Property`, if it is one that is read.
pub fn code(property: &Element) -> Option<Code> {
    let class = property.child("propertyClass")?;
    Code::of(class.attribute("codeSpace").trim(), class.text())
}

/// The systems in which depths down a hole are measured.
pub fn depth_systems(hole: &Element) -> impl Iterator<Item = &Element> {
    hole.find_all(DEPTH_SYSTEM)
}

fn may_have_results(test: &Element) -> bool {
    test.descendants()
        .any(|element| match element.name.as_str() {
            "Property" => code(element).is_some(),
            "parameters" | "procedure" => element.reference().is_some(),
            name => PROCEDURES.contains(&name),
        })
}

/// A hole with only its id, its name and its depth systems.
fn outline(hole: &Element) -> Element {
    let name = hole.children.iter().find(|child| child.name == "name");
    let systems = hole
        .descendants()
        .filter(|inner| inner.name == DEPTH_SYSTEM);
    let children: Vec<_> = name.into_iter().chain(systems).cloned().collect();
    let inner_bytes: usize = children.iter().map(|child| child.bytes).sum();
    Element {
        attributes: vec![("id".into(), hole.id().into())],
        bytes: size_of::<Element>() + hole.id().len() + inner_bytes,
        children,
        ..Element::default()
    }
}
