//! A test on one specimen of a sample, and which specimens belong together. The exchange formats
//! each make these tests from their own records, and share all that follows.

use std::borrow::Cow;

use crate::exact::Num;
use crate::read::grid::{Entry, PlacedCell};
use crate::read::plan::Role;
use crate::sample::{Field, RowError};

/// The results of a test, or the first fault in its records.
pub type TestResults<'g> = Result<Vec<TestResult<'g>>, RowError>;

/// One test of one specimen.
#[derive(Clone)]
pub struct SpecimenTest<'g> {
    /// Where it starts.
    pub line: u64,
    specimen: &'g str,
    depth: Depth<'g>,
    /// Whether the file says that it is a sedimentation test.
    pub is_called_sedimentation: bool,
    pub results: TestResults<'g>,
    /// For each row that uses the test.
    pub warnings: Vec<String>,
}

/// How deep a specimen was.
#[derive(Clone, Default)]
pub struct Depth<'g> {
    /// In the same unit for all the specimens of a sample.
    pub value: Option<Num>,
    /// As it is written.
    pub text: &'g str,
    pub unit: &'g str,
}

/// One value of a test. Its text is owned if it was worked out from other cells.
#[derive(Clone)]
pub struct TestResult<'g> {
    pub role: Role,
    pub text: Cow<'g, str>,
    pub line: u64,
    pub heading: &'static str,
}

impl<'g> SpecimenTest<'g> {
    /// A test with no results yet.
    pub fn new(line: u64, specimen: &'g str, depth: Depth<'g>) -> SpecimenTest<'g> {
        SpecimenTest {
            line,
            specimen,
            depth,
            is_called_sedimentation: false,
            results: Ok(Vec::new()),
            warnings: Vec::new(),
        }
    }

    /// Adds results. The first fault is kept in place of them all.
    pub fn add(&mut self, more: TestResults<'g>) {
        match (&mut self.results, more) {
            (Ok(results), Ok(more)) => results.extend(more),
            (Ok(_), Err(error)) => self.results = Err(error),
            (Err(_), _) => {}
        }
    }

    /// Whether it has no result and no fault.
    pub fn is_empty(&self) -> bool {
        self.results.as_ref().is_ok_and(Vec::is_empty)
    }

    pub fn result(&self, field: Field) -> Option<&TestResult<'g>> {
        let mut results = self.results.iter().flatten();
        results.find(|result| result.role == Role::Test(field))
    }

    pub fn entries(&self) -> Result<Vec<Entry<'_>>, RowError> {
        let results = self.results.as_ref().map_err(RowError::clone)?;
        Ok(results.iter().map(TestResult::entry).collect())
    }

    /// Its specimen and line, for a message.
    pub fn describe(&self) -> String {
        let keys = [self.specimen, self.depth.text];
        format!("specimen `{}` (line {})", keys.join(" ").trim(), self.line)
    }

    /// Whether both depths are known, and differ.
    pub fn is_apart_from(&self, other: &SpecimenTest) -> bool {
        self.depth.value.is_some() && other.depth.value.is_some() && !self.is_level_with(other)
    }

    fn is_level_with(&self, other: &SpecimenTest) -> bool {
        self.depth.value.is_some() && self.depth.value == other.depth.value
    }

    /// The warning for joining two tests, if they are from different depths. `both` names them.
    pub fn depth_warning(&self, other: &SpecimenTest, both: &str) -> Option<String> {
        if !self.is_apart_from(other) {
            return None;
        }
        let [first, second] = [&self.depth, &other.depth]
            .map(|depth| format!("{} {}", depth.text, depth.unit).trim().to_owned());
        Some(format!(
            "{both} are of specimens from different depths, {first} and {second}"
        ))
    }
}

impl TestResult<'_> {
    pub fn cell(&self) -> PlacedCell<'_> {
        PlacedCell {
            text: &self.text,
            line: self.line,
            header: self.heading,
        }
    }

    fn entry(&self) -> Entry<'_> {
        Entry {
            cell: self.cell(),
            role: self.role,
            exponent: 0,
        }
    }
}

/// Two tests that belong together, or one that has no partner.
pub type Pair<'t, 'g> = (Option<&'t SpecimenTest<'g>>, Option<&'t SpecimenTest<'g>>);

/// Pairs each of the first tests with each of the second, except that a test with a partner at its
/// own depth takes none from another depth. Every test is in some pair.
pub fn pair_by_depth<'t, 'g>(
    first: &'t [SpecimenTest<'g>],
    second: &'t [SpecimenTest<'g>],
) -> Vec<Pair<'t, 'g>> {
    let has_partner = |test: &SpecimenTest, others: &[SpecimenTest]| {
        others.iter().any(|other| test.is_level_with(other))
    };
    let mut pairs = Vec::new();
    let mut is_used = vec![false; second.len()];
    for one in first {
        let count_before = pairs.len();
        for (other, is_used) in second.iter().zip(&mut is_used) {
            let has_better = has_partner(one, second) || has_partner(other, first);
            if !(one.is_apart_from(other) && has_better) {
                pairs.push((Some(one), Some(other)));
                *is_used = true;
            }
        }
        if pairs.len() == count_before {
            pairs.push((Some(one), None));
        }
    }
    let unused = second.iter().zip(is_used).filter(|(_, is_used)| !is_used);
    pairs.extend(unused.map(|(other, _)| (None, Some(other))));
    pairs
}
