//! Finds the headers among titles and units, and tells how a table is laid out.

use super::label::{Label, is_among, tokens};
use super::sieve::{Cue, SieveName, look_like_sieves};
use super::{Batch, Cells, Options};
use crate::exact::Num;

/// How many rows are searched for the headers.
const SEARCHED: usize = 60;
const UNITS: &str = "% mm um m cm ft in g gr kg kpa mpa psf tsf pcf kn percent pct";

/// The shape of a table.
pub(super) enum Layout {
    /// A row a sample.
    Wide(Head),
    /// A row a sieve.
    Long(Head),
    /// A column a sample, with the names of the tests in this column.
    Transposed(usize),
}

/// The headers of a table.
pub(super) struct Head {
    pub headers: Vec<String>,
    /// Text that spans the sieve columns, such as "Percent passing".
    pub heading: String,
    /// The index of the first row below them.
    pub data: usize,
}

fn is_number(cell: &str) -> bool {
    Num::parse(&cell.trim().trim_end_matches('%').trim_end().replace(',', ".")).is_some()
}

/// The different labels among `cells`. Bare numbers count only as a whole set of sieves.
pub(super) fn labels<'a>(cells: impl Iterator<Item = &'a str>, options: &Options) -> Vec<Label> {
    let (mut labels, mut bare, mut is_lettered) = (Vec::new(), Vec::new(), false);
    for cell in cells.filter(|cell| !cell.is_empty()).take(2000) {
        match options.label(cell) {
            Some(Label::Sieve(SieveName::Bare(number, Cue::Weak), _)) => {
                is_lettered |= !is_number(cell);
                bare.push(number);
            }
            Some(Label::LookAlike(_)) | None => {}
            Some(label) if labels.contains(&label) => {}
            Some(label) => labels.push(label),
        }
    }
    // `P200` needs no company.
    if (bare.len() > 2 || is_lettered) && look_like_sieves(&bare.iter().collect::<Vec<_>>()) {
        labels.extend(bare.into_iter().map(|number| Label::Sieve(SieveName::Bare(number, Cue::Weak), None)));
    }
    labels
}

fn tests(labels: &[Label]) -> usize {
    labels.iter().filter(|label| label.is_test()).count()
}

/// The row with the most known headers. One with numbers in it is likely to be data, so it is taken
/// only on strong evidence, and if no row above it names a test.
pub(super) fn header_row(rows: &Batch, options: &Options) -> Option<(usize, usize)> {
    let (mut best, mut has_test) = (None, false);
    for row in 0..rows.len().min(SEARCHED) {
        let cells = rows.cells(row);
        let may_be_data = best.is_some() && cells.iter().any(is_number);
        if may_be_data && has_test {
            continue;
        }
        let found = labels(cells.iter(), options);
        let has_bare_sieves =
            found.iter().any(|label| matches!(label, Label::Sieve(SieveName::Bare(_, Cue::Weak), _)));
        if may_be_data && !has_bare_sieves && tests(&found) < 3 {
            continue;
        }
        if found.len() > best.map_or(0, |(_, score)| score) {
            best = Some((row, found.len()));
            has_test = found.iter().any(|label| label.is_test() || *label == Label::Size);
        }
    }
    best
}

/// `None` if no test is named anywhere.
pub(super) fn find(rows: &Batch, options: &Options) -> Option<Layout> {
    let head = header_row(rows, options).map(|(row, _)| head_at(rows, row, options));
    let headers = || head.iter().flat_map(|head| &head.headers);
    let across = labels(headers().map(String::as_str), options);
    let amounts: Vec<_> = headers()
        .filter_map(
            |header| if let Label::Amount(values) = options.label(header)? { Some(values) } else { None },
        )
        .collect();
    let best_amounts = amounts.iter().filter(|values| Some(*values) == amounts.iter().min()).count();
    if across.contains(&Label::Size) && best_amounts == 1 {
        return head.map(Layout::Long);
    }
    if tests(&across) < 2 {
        let width = (0..rows.len()).map(|row| rows.cells(row).len()).max().unwrap_or(0);
        for column in 0..width.min(SEARCHED) {
            let cells = || (0..rows.len()).map(|row| rows.cells(row).get(column));
            let down = labels(cells(), options);
            let is_own_header =
                across.iter().filter(|label| label.is_test()).all(|label| down.contains(label));
            let named = down
                .iter()
                .filter(|label| {
                    !matches!(label, Label::Sieve(SieveName::Bare(_, Cue::Weak), _)) && label.is_test()
                })
                .count();
            let has_sizes = down.contains(&Label::Size) && cells().filter(|cell| is_number(cell)).count() > 1;
            if is_own_header && (named > 1 || (tests(&across) == 0 && (has_sizes || tests(&down) > 2))) {
                return Some(Layout::Transposed(column));
            }
        }
    }
    head.filter(|_| tests(&across) > 0).map(Layout::Wide)
}

/// The headers on `row`, joined with a row of units or of further headers beside it.
fn head_at(rows: &Batch, row: usize, options: &Options) -> Head {
    let alone: Vec<String> = rows.cells(row).iter().map(|cell| cell.trim().to_owned()).collect();
    let score = |headers: &[String]| labels(headers.iter().map(String::as_str), options).len();
    let pairs = [Some(row), row.checked_sub(1)].into_iter().flatten();
    let better =
        pairs.filter_map(|upper| Some((upper, joined(rows.cells(upper), rows.cells(upper + 1), options)?)));
    let (first, mut head) = match better
        .filter(|(_, headers)| score(headers) > score(&alone))
        .max_by_key(|(_, headers)| score(headers))
    {
        Some((upper, headers)) => (upper, Head { headers, heading: String::new(), data: upper + 2 }),
        None => (row, Head { headers: alone, heading: String::new(), data: row + 1 }),
    };
    let units = rows.cells(head.data);
    if is_units(units, &head.headers, options) {
        for (header, unit) in head
            .headers
            .iter_mut()
            .zip(units.iter().map(|unit| unit.trim().trim_matches(['(', ')', '[', ']'])))
        {
            if !tokens(unit).is_empty()
                && !options.is_mapped(header)
                && !matches!(options.label(header), Some(Label::Id(_) | Label::Hole))
            {
                *header = format!("{header} ({unit})");
            }
        }
        head.data += 1;
    }
    if let Some(sieve) =
        head.headers.iter().position(|header| matches!(options.label(header), Some(Label::Sieve(..))))
    {
        let above = (first.saturating_sub(1)..head.data - 1).filter_map(|row| {
            (0..=sieve).rev().map(|column| rows.cells(row).get(column)).find(|cell| !cell.is_empty())
        });
        head.heading = above.collect::<Vec<_>>().join(" ");
    }
    head
}

/// Two rows as one set of headers; `None` if the lower has data under a header of the upper.
fn joined(upper: Cells, lower: Cells, options: &Options) -> Option<Vec<String>> {
    let has_sizes = upper.iter().any(|cell| options.label(cell) == Some(Label::Size));
    let header = |column| {
        let (top, bottom) = (upper.get(column).trim(), lower.get(column).trim());
        let both = format!("{top} {bottom}");
        Some(match options.label(top) {
            _ if bottom.is_empty() => top.to_owned(),
            _ if top.is_empty() => bottom.to_owned(),
            Some(Label::Amount(_) | Label::Size) | None if options.label(&both).is_some() => both,
            // A sample's name over what its column holds.
            None if matches!(options.label(bottom), Some(Label::Amount(_))) && has_sizes => return None,
            Some(Label::Amount(_) | Label::Size) | None
                if options.label(bottom).is_some() && !is_number(bottom) =>
            {
                bottom.to_owned()
            }
            Some(Label::Amount(_) | Label::Size) | None
                if upper.get(column + 1).is_empty() && is_number(bottom) =>
            {
                bottom.to_owned()
            }
            Some(_) if is_number(bottom) || options.label(&both).is_none() => return None,
            _ => both,
        })
    };
    (0..upper.len().max(lower.len())).map(header).collect()
}

fn is_units(row: Cells, headers: &[String], options: &Options) -> bool {
    let is_unit = |cell: &str| {
        tokens(cell)
            .first()
            .is_some_and(|word| is_among(word, UNITS) || is_among(word, "unit units unidad unidades"))
    };
    let mut read = headers.iter().zip(row.iter()).filter(|(header, _)| {
        options.label(header).is_some_and(|label| !matches!(label, Label::Id(_) | Label::Hole))
    });
    let says_so = read.clone().any(|(_, cell)| is_unit(cell));
    says_so && !row.iter().any(is_number) && read.all(|(_, cell)| is_unit(cell) || tokens(cell).is_empty())
}
