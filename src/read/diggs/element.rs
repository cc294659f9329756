//! One element of an XML file, with all that is inside it. Names have no prefixes, as the versions
//! of DIGGS differ in their namespaces and not in their paths.

use std::rc::Rc;

/// An element, which is shared so that it can be kept when its parent is dropped.
#[derive(Default)]
pub struct Element {
    pub name: String,
    pub line: u64,
    pub attributes: Vec<(String, String)>,
    /// The text directly inside it, with its white space.
    pub raw_text: String,
    pub children: Vec<Rc<Element>>,
    /// Roughly the memory that it and its descendants use.
    pub bytes: usize,
}

impl Element {
    pub fn text(&self) -> &str {
        self.raw_text.trim()
    }

    /// It is empty if it is absent.
    pub fn attribute(&self, name: &str) -> &str {
        let found = self.attributes.iter().find(|(other, _)| other == name);
        found.map_or("", |(_, value)| value)
    }

    pub fn id(&self) -> &str {
        self.attribute("id").trim()
    }

    pub fn name_or_id(&self) -> &str {
        match self.child_text("name") {
            "" => self.id(),
            name => name,
        }
    }

    /// The id that it refers to. One in another file keeps the name of that file.
    pub fn reference(&self) -> Option<&str> {
        let id = self.attribute("href").trim().trim_start_matches('#');
        (!id.is_empty()).then_some(id)
    }

    pub fn children(&self) -> impl Iterator<Item = &Element> {
        self.children.iter().map(|child| &**child)
    }

    pub fn children_named<'e>(&'e self, name: &'static str) -> impl Iterator<Item = &'e Element> {
        self.children().filter(move |child| child.name == name)
    }

    pub fn child(&self, name: &'static str) -> Option<&Element> {
        self.children_named(name).next()
    }

    /// It is empty if there is no such child.
    pub fn child_text(&self, name: &'static str) -> &str {
        self.child(name).map_or("", Element::text)
    }

    /// All the elements inside it, in the order of the file.
    pub fn descendants(&self) -> impl Iterator<Item = &Rc<Element>> {
        let mut pending: Vec<_> = self.children.iter().rev().collect();
        std::iter::from_fn(move || {
            let next = pending.pop()?;
            pending.extend(next.children.iter().rev());
            Some(next)
        })
    }

    /// The descendants with this name.
    pub fn find_all<'e>(&'e self, name: &'static str) -> impl Iterator<Item = &'e Element> {
        let all = self.descendants().map(|element| &**element);
        all.filter(move |element| element.name == name)
    }

    pub fn find(&self, name: &'static str) -> Option<&Element> {
        self.find_all(name).next()
    }
}
