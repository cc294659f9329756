//! Why a sample has each of its ratings, or does not have it yet.

use indexmap::IndexSet;
use serde::Serialize;

use super::classification::Classification;
use super::incomplete::{SAMPLE_BUDGET, soils_that_fit};
use super::ratings::by_symbol;
use super::reason::Evidence;
use crate::region::{Budget, Leeway, NotProved, Piece, Walker};
use crate::rules::{Rating, RatingBranch, RuleSet, TextPosition};
use crate::sample::Sample;

/// One rating of a [`Trace`](crate::Trace), with the branches that decide it.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct TraceRating<'r> {
    /// Its name in `[ratings]`.
    pub name: &'r str,
    /// Its label, or else its name.
    pub label: &'r str,
    /// `None` if it depends on a missing test, or the sample falls into a gap or an overlap.
    pub value: Option<String>,
    /// The columns of the missing tests that would decide it.
    pub needs: Vec<String>,
    /// The clause that the rating cites.
    pub cite: Option<&'r str>,
    /// The rule file's reason for the rating.
    pub why: Option<&'r str>,
    /// The branches that are tried, in the order of the file. Those for other symbols are left out,
    /// and so are the rows of an ordered table after the one that holds.
    pub branches: Vec<TraceRatingBranch<'r>>,
}

/// One branch of a [`TraceRating`], and whether it holds for the sample.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct TraceRatingBranch<'r> {
    /// Its symbols and its condition as one phrase, or `otherwise`.
    pub when: String,
    /// `None` when it depends on a missing test. In an ordered table, a row holds only if no
    /// earlier row does.
    pub holds: Option<bool>,
    /// Why, in words and with the sample's numbers.
    pub reason: String,
    /// The rating that it gives.
    pub to: &'r str,
    /// The clause that the branch itself cites.
    pub cite: Option<&'r str>,
    /// The file and line of the branch.
    #[serde(rename = "location", serialize_with = "TextPosition::file_and_line")]
    pub position: TextPosition,
}

/// Some of a sample's soils, which have one symbol and in which the same branches hold.
struct RatedSoils<'r> {
    symbol: &'r str,
    piece: Piece<'r>,
    holding: Vec<usize>,
}

/// Traces each rating of a sample that was derived for these rules, and has this `result`.
pub(crate) fn trace_ratings<'r>(
    rules: &'r RuleSet,
    sample: &Sample,
    result: &Classification,
) -> Result<Vec<TraceRating<'r>>, NotProved> {
    let results = result.rating_results().map(|(_, rated)| rated);
    let mut traces = Vec::new();
    for (rating, rated) in rules.ratings.iter().zip(results) {
        let budget = &Budget::new(SAMPLE_BUDGET);
        let walker = Walker { rules, budget };
        let soils = rated_soils(walker, sample, rating)?;
        let mut branches = Vec::new();
        for (index, branch) in rating.branches.iter().enumerate() {
            let reaches = |it: &&RatedSoils| {
                let has_stopped = rating.first && it.holding.iter().any(|held| *held < index);
                branch.is_for(it.symbol) && !has_stopped
            };
            let reaching: Vec<&RatedSoils> = soils.iter().filter(reaches).collect();
            let holding = soils
                .iter()
                .filter(|it| it.holding.contains(&index))
                .count();
            if reaching.is_empty() || (branch.is_otherwise() && holding == 0) {
                continue;
            }
            let holds = (holding == 0 || holding == soils.len()).then_some(holding > 0);
            branches.push(TraceRatingBranch {
                when: branch.condition(),
                holds,
                reason: reason(walker, sample, branch, holds, &soils, &reaching)?,
                to: &branch.value,
                cite: branch.cite.as_deref(),
                position: rules.position(&branch.place),
            });
        }
        traces.push(TraceRating {
            name: &rating.name,
            label: rating.title(),
            value: rated.value.clone(),
            needs: rated.needs.clone(),
            cite: rating.cite.as_deref(),
            why: rating.why.as_deref(),
            branches,
        });
    }
    Ok(traces)
}

/// The soils that fit a sample and have a class, cut by the branches of a rating.
fn rated_soils<'r>(
    walker: Walker<'r, '_>,
    sample: &Sample,
    rating: &'r Rating,
) -> Result<Vec<RatedSoils<'r>>, NotProved> {
    let pieces = soils_that_fit(walker, sample, &Leeway::default())?.pieces;
    let mut soils = Vec::new();
    for (piece, symbol) in by_symbol(walker, pieces, None)? {
        let Some(symbol) = symbol else { continue };
        for (piece, holding) in walker.choose(piece, rating.choices(symbol), rating.first)? {
            soils.push(RatedSoils {
                symbol,
                piece,
                holding: holding.to_vec(),
            });
        }
        walker.budget.hold(soils.len())?;
    }
    Ok(soils)
}

/// Why a branch holds, fails or is undecided. Of all the sample's `soils`, it is tried on `reaching`.
fn reason<'r>(
    walker: Walker<'r, '_>,
    sample: &Sample,
    branch: &'r RatingBranch,
    holds: Option<bool>,
    soils: &[RatedSoils<'r>],
    reaching: &[&RatedSoils<'r>],
) -> Result<String, NotProved> {
    let mut facts = Vec::new();
    let listed: Vec<&RatedSoils> = soils.iter().filter(|it| branch.is_for(it.symbol)).collect();
    if branch.is_otherwise() {
        let is_certain = holds.is_some();
        facts.push(String::from(if is_certain {
            "no other branch holds"
        } else {
            "another branch may hold"
        }));
    }
    if !branch.symbols.is_empty() {
        let symbols: IndexSet<&str> = listed.iter().map(|it| it.symbol).collect();
        let symbols = Vec::from_iter(symbols).join(" or ");
        let is_certain = listed.len() == soils.len();
        let verb = if is_certain { "is" } else { "may be" };
        facts.push(format!("the symbol {verb} {symbols}"));
    }
    if let Some(when) = &branch.when {
        let pieces: Vec<Piece> = listed.iter().map(|it| it.piece.clone()).collect();
        let evidence = Evidence {
            walker,
            sample,
            pieces: &pieces,
        };
        if holds == Some(false) && evidence.truth(&when.cond)? != Some(false) {
            return Ok("wherever this holds, so does an earlier branch".into());
        }
        facts.push(evidence.reason(&when.cond)?);
    }
    if holds.is_none() && !branch.is_otherwise() && reaching.len() < listed.len() {
        facts.push("an earlier branch may hold".into());
    }
    Ok(facts.join("; "))
}
