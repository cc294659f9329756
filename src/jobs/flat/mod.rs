//! Writes a rule set as one file that extends nothing, and proves that it gives the same results.

mod error;
mod merge;
mod rename;
mod write;

use super::pin::is_same;
use crate::analysis::{Comparison, Pair};
use crate::region::Budget;
use crate::rules::RuleSet;
use crate::rules::key::NoteKind;
pub use error::FlatError;
use merge::FlatFile;

/// The text of one self-contained rule file with the same results and citations, for an archive.
/// A file that extends nothing is given as it is.
///
/// # Errors
/// When one file cannot say the same, or cannot be proved to.
pub fn flat_text(rules: &RuleSet) -> Result<String, FlatError> {
    if rules.parent.is_none() {
        return Ok(rules.files[0].text().to_owned());
    }
    let load = |text: &str| RuleSet::parse("the flat file", text);
    let mut file = FlatFile::of(rules)?;
    let draft = load(&write::text(&file, rules))?;
    file.remove_unused_words(rules, &draft)?;
    let text = write::text(&file, rules);
    verify(rules, &load(&text)?)?;
    Ok(text)
}

fn verify(rules: &RuleSet, flat: &RuleSet) -> Result<(), FlatError> {
    let pair = Pair::new(rules, flat)?;
    let budget = Budget::default();
    let comparison = Comparison::new(&pair, &budget)?;
    if !comparison.is_equivalent() {
        return Err(FlatError::WouldDiffer("the results of some soils".into()));
    }
    let rating_names =
        |rules: &RuleSet| Vec::from_iter(rules.ratings.iter().map(|it| it.name.clone()));
    if rules.output_names != flat.output_names || rating_names(rules) != rating_names(flat) {
        return Err(FlatError::WouldDiffer("their columns of results".into()));
    }
    if !have_same_warnings(rules, flat) {
        return Err(FlatError::WouldDiffer("their warnings".into()));
    }
    if !have_same_fines_types(rules, flat) {
        return Err(FlatError::WouldDiffer("`[fines_type]`".into()));
    }
    for note in comparison.notes()? {
        use NoteKind::{Borderline, Citation, Default, Header};
        if matches!(note.kind, Default | Header | Borderline | Citation) {
            return Err(FlatError::WouldDiffer(note.subject));
        }
    }
    Ok(())
}

/// The notes of `diff` cannot tell, as they also count a definition that was only renamed.
fn have_same_warnings(rules: &RuleSet, flat: &RuleSet) -> bool {
    let mut pairs = rules.warnings.iter().zip(&flat.warnings);
    rules.warnings.len() == flat.warnings.len()
        && pairs.all(|(a, b)| a.sentence == b.sentence && is_same(&a.when.cond, &b.when.cond))
}

fn have_same_fines_types(rules: &RuleSet, flat: &RuleSet) -> bool {
    let mut pairs = rules.fines_types.iter().zip(&flat.fines_types);
    rules.fines_types.len() == flat.fines_types.len()
        && pairs.all(|(a, b)| a.0 == b.0 && is_same(&a.1.cond, &b.1.cond))
}
