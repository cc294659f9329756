//! Finds a short condition for a set of soils. A walk of the tree gives such a set as many small
//! regions, whose own conditions would be too long to read.

use crate::region::{Budget, Literal, NotProved, Piece, Region};

/// Comparisons that all hold.
pub(super) type Clause<'r> = Vec<Literal<'r>>;

/// Clauses that together hold for exactly the soils of `pieces`. No clause, and no comparison in
/// one, can be left out. `is_inside` says whether a region lies wholly within those soils.
pub(super) fn cover<'a, 'r: 'a>(
    every_soil: &Region,
    pieces: impl IntoIterator<Item = &'a Piece<'r>>,
    is_inside: impl Fn(Region) -> Result<bool, NotProved>,
    budget: &Budget,
) -> Result<Vec<Clause<'r>>, NotProved> {
    let mut clauses: Vec<Clause> = Vec::new();
    for piece in pieces {
        if !is_covered(&piece.region, &clauses, budget)? {
            clauses.push(widen(piece.bounds(), every_soil, &is_inside, budget)?);
        }
    }
    remove_redundant(&mut clauses, every_soil, budget)?;
    Ok(clauses)
}

/// The comparisons of `clauses` that hold in all of them, without any that the others imply.
pub(super) fn hull<'r>(
    every_soil: &Region,
    clauses: &[Clause<'r>],
    budget: &Budget,
) -> Result<Clause<'r>, NotProved> {
    let mut common = Clause::new();
    for &cut in clauses.iter().flatten() {
        let mut holds_in_all = true;
        for clause in clauses {
            for beyond in cut.opposites() {
                holds_in_all = holds_in_all
                    && region_of(every_soil, clause.iter().chain([&beyond]), budget)?.is_none();
            }
        }
        if holds_in_all {
            common.push(cut);
        }
    }
    widen(common, every_soil, |_| Ok(false), budget)
}

/// Joins any two clauses that together fill their hull, as two ranges that meet do. Trying every
/// pair is slow, so a long list is left as it is.
pub(super) fn join_neighbours<'r>(
    every_soil: &Region,
    mut clauses: Vec<Clause<'r>>,
    budget: &Budget,
) -> Result<Vec<Clause<'r>>, NotProved> {
    const MAX_CLAUSES: usize = 8;
    if clauses.len() > MAX_CLAUSES {
        return Ok(clauses);
    }
    for later in (1..clauses.len()).rev() {
        for earlier in 0..later {
            let pair = [clauses[earlier].clone(), clauses[later].clone()];
            let joined = hull(every_soil, &pair, budget)?;
            if let Some(region) = region_of(every_soil, &joined, budget)?
                && is_covered(&region, &pair, budget)?
            {
                clauses[earlier] = joined;
                clauses.remove(later);
                break;
            }
        }
    }
    Ok(clauses)
}

/// Drops each comparison whose far side is also inside the set.
fn widen<'r>(
    mut clause: Clause<'r>,
    every_soil: &Region,
    is_inside: impl Fn(Region) -> Result<bool, NotProved>,
    budget: &Budget,
) -> Result<Clause<'r>, NotProved> {
    // Later cuts are tried first, so that the more general ones remain.
    for index in (0..clause.len()).rev() {
        let cut = clause.remove(index);
        for beyond in cut.opposites() {
            let gained = region_of(every_soil, clause.iter().chain([&beyond]), budget)?;
            if let Some(gained) = gained
                && !is_inside(gained)?
            {
                clause.insert(index, cut);
                break;
            }
        }
    }
    Ok(clause)
}

/// Drops each clause that the others cover.
fn remove_redundant(
    clauses: &mut Vec<Clause>,
    every_soil: &Region,
    budget: &Budget,
) -> Result<(), NotProved> {
    let mut index = 0;
    while index < clauses.len() {
        let clause = clauses.remove(index);
        if let Some(region) = region_of(every_soil, &clause, budget)?
            && !is_covered(&region, clauses, budget)?
        {
            clauses.insert(index, clause);
            index += 1;
        }
    }
    Ok(())
}

/// The part of `region` where all the cuts hold, if there is any.
fn region_of<'a, 'r: 'a>(
    region: &Region,
    cuts: impl IntoIterator<Item = &'a Literal<'r>>,
    budget: &Budget,
) -> Result<Option<Region>, NotProved> {
    let constraints = cuts.into_iter().map(|cut| (cut.form(), cut.range()));
    region.within(constraints, budget)
}

/// Whether nothing is left of the region once each clause is taken away.
fn is_covered(region: &Region, clauses: &[Clause], budget: &Budget) -> Result<bool, NotProved> {
    // Each part not yet covered, with the clauses that might still cover it.
    let mut uncovered = vec![(region.clone(), clauses)];
    while let Some((mut region, clauses)) = uncovered.pop() {
        let Some((clause, rest)) = clauses.split_first() else {
            return Ok(false);
        };
        if region_of(&region, clause, budget)?.is_none() {
            uncovered.push((region, rest));
            continue;
        }
        for cut in clause {
            for beyond in cut.opposites() {
                if let Some(part) = region.part(beyond.form(), beyond.range(), budget)? {
                    uncovered.push((part, rest));
                }
            }
            region.narrow(cut.form(), cut.range(), budget)?;
        }
        budget.hold(uncovered.len())?;
    }
    Ok(true)
}
