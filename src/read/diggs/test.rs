//! One `Test`, with its references followed.

use super::document::Document;
use super::element::Element;
use super::place::Place;
use crate::read::error::line_error;
use crate::read::text::shorten;
use crate::sample::RowError;

/// A test, and the elements that describe it, wherever in the file they are.
pub struct Test<'d> {
    pub element: &'d Element,
    /// Its `PropertyParameters`.
    pub parameters: Option<&'d Element>,
    pub procedures: Vec<&'d Element>,
    pub specimens: Vec<&'d Element>,
    /// The ids of the samples that it names, in order. A blend has several.
    pub samples: Vec<&'d str>,
    pub place: Place<'d>,
    /// Why its results cannot be trusted.
    pub fault: Option<RowError>,
}

impl<'d> Test<'d> {
    pub fn read(document: &'d Document, element: &'d Element) -> Test<'d> {
        let mut test = Test {
            element,
            parameters: None,
            procedures: Vec::new(),
            specimens: Vec::new(),
            samples: Vec::new(),
            place: Place::default(),
            fault: None,
        };
        test.fault = test.follow_references(document).err();
        test.samples.sort_unstable();
        test.samples.dedup();

        let hole = element
            .child("samplingFeatureRef")
            .and_then(Element::reference);
        let hole = hole.or_else(|| {
            let sample = document.get(test.samples.first()?)?;
            Place::of_sample(document, sample).hole
        });
        let result = element.find("TestResult");
        let location = result.and_then(|result| document.follow(result, "location"));
        test.place = Place::new(document, hole, location);
        test
    }

    fn follow_references(&mut self, document: &'d Document) -> Result<(), RowError> {
        let element = self.element;
        if let Some(set) = element.find("ResultSet")
            && let Some(parameters) = set.child("parameters")
        {
            self.parameters = required(document, parameters)?;
        }
        for procedure in element.children_named("procedure") {
            self.procedures.extend(required(document, procedure)?);
        }
        for procedure in &self.procedures {
            for specimen in procedure
                .find_all("specimen")
                .chain(procedure.find_all("specimenRef"))
            {
                self.specimens.extend(required(document, specimen)?);
            }
        }
        let holders = self.procedures.iter().chain(&self.specimens);
        let inner = holders.flat_map(|holder| holder.find_all("sampleRef"));
        for reference in element.children_named("sampleRef").chain(inner) {
            document.target(reference)?;
            self.samples.extend(reference.reference());
        }
        if let Some(hole) = element.child("samplingFeatureRef") {
            document.target(hole)?;
        }
        Ok(())
    }
}

/// The target of a property without which a test could be misread.
fn required<'d>(
    document: &'d Document,
    property: &'d Element,
) -> Result<Option<&'d Element>, RowError> {
    match (document.target(property)?, property.reference()) {
        (None, Some(id)) => Err(line_error(
            property.line,
            format!(
                "`{}` refers to `{}`, which is not in this file; put it in the test",
                property.name,
                shorten(id)
            ),
        )),
        (target, _) => Ok(target),
    }
}
