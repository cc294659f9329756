//! Sizes and amounts in pairs of columns, as in `Size 1, Passing 1, Size 2, Passing 2`.

use super::evidence::Evidence;
use super::settings::can_hold;
use crate::exact::Num;
use crate::message::Setting;
use crate::read::error::ReadError;
use crate::read::headers::{
    Context, Label, SieveName, SizeColumn, bare_opening, header_label, is_too_long,
    size_cell_label, size_column_unit, tokens, unit_of_sieves,
};
use crate::read::options::{SieveUnit, SieveValues};
use crate::read::text::{shorten, without_repeat_number};
use crate::sample::{Size, Sizes};

/// How many columns of amounts one size may have, as with a mass and two percentages.
const MAX_AMOUNTS: usize = 4;

/// A column of sizes, and the column of what passed them or was retained.
pub struct ColumnPair {
    pub size: usize,
    pub amount: usize,
    pub values: SieveValues,
    /// The two headers without the tag that they share.
    pub names: [String; 2],
    /// That tag, such as `s 4` or `1`.
    pub tag: String,
}

impl ColumnPair {
    /// What its amounts are, if its sizes are in millimetres.
    pub fn label(&self) -> Label {
        Label::Paired(
            SizeColumn {
                index: self.size,
                unit: SieveUnit::Mm,
            },
            self.values,
        )
    }

    /// The tag as one of the pair's headers writes it, if it is in one piece there.
    pub fn tag_as_written(&self, header: &str) -> Option<String> {
        let ends = header.char_indices().map(|(index, c)| index + c.len_utf8());
        let prefixes = ends.map(|end| &header[..end]);
        let suffixes = header
            .char_indices()
            .rev()
            .map(|(index, _)| &header[index..]);
        let mut parts = prefixes.chain(suffixes);
        let tag = parts.find(|part| tokens(part).join(" ") == self.tag)?;
        (!self.tag.is_empty()).then(|| tag.to_owned())
    }
}

impl SizeColumn {
    /// What one of its cells names: a sieve with its size, the pan or the total.
    pub fn read(self, cell: &str, sizes: &Sizes) -> Option<Label> {
        let sized = |size: Size| Label::Sieve(SieveName::Sized(size), None);
        match size_cell_label(cell, sizes)? {
            Label::Sieve(SieveName::Bare(number, _), _) => {
                bare_opening(&number, self.unit).map(sized)
            }
            other => Some(other),
        }
    }
}

/// The pairs among some headers; none unless there are at least two.
pub fn find_pairs(headers: &[&str], context: &Context) -> Vec<ColumnPair> {
    let words_of = |header: &&str| {
        let is_free = !is_too_long(header) && !context.is_mapped(header);
        tokens(if is_free {
            without_repeat_number(header)
        } else {
            ""
        })
    };
    if headers.len() < 4 || context.overrides(&Label::Size) {
        return Vec::new();
    }
    let words: Vec<Vec<String>> = headers.iter().map(words_of).collect();
    let columns: Vec<usize> = (0..headers.len()).collect();
    let sizes_first = pairs_along(&columns, &words, context);
    let reversed: Vec<usize> = columns.into_iter().rev().collect();
    let mut amounts_first = pairs_along(&reversed, &words, context);
    amounts_first.reverse();
    // The wrong direction leaves a size at one end without an amount.
    let pairs = if amounts_first.len() > sizes_first.len() {
        amounts_first
    } else {
        sizes_first
    };
    if pairs.len() > 1 { pairs } else { Vec::new() }
}

/// Pairs each size with the preferred one of the amounts that follow it in this order.
fn pairs_along(order: &[usize], words: &[Vec<String>], context: &Context) -> Vec<ColumnPair> {
    let mut pairs = Vec::new();
    for (position, &size) in order.iter().enumerate() {
        let following = order[position + 1..].iter().take(MAX_AMOUNTS);
        let amounts = following.map_while(|amount| pair(size, *amount, words, context.sizes()));
        pairs.extend(amounts.min_by_key(|pair| {
            let wanted = context.options.sieve_values.unwrap_or(pair.values);
            (pair.values != wanted, pair.values)
        }));
    }
    pairs
}

/// The two columns as a pair, if that is what they are without their shared first words and numbers.
fn pair(size: usize, amount: usize, words: &[Vec<String>], sizes: &Sizes) -> Option<ColumnPair> {
    let both = [&words[size], &words[amount]];
    let shared = both[0].iter().zip(both[1]).take_while(|(a, b)| a == b);
    let is_shared_number =
        |word: &&String| Num::parse(word).is_some() && both.iter().all(|it| it.contains(word));
    (0..=shared.count()).find_map(|start| {
        let name = |words: &Vec<String>| {
            let own = words[start..].iter().filter(|word| !is_shared_number(word));
            own.map(String::as_str).collect::<Vec<_>>().join(" ")
        };
        let values = header_label(&name(both[1]), sizes)?.amount()?;
        (header_label(&name(both[0]), sizes)? == Label::Size).then(|| {
            let (prefix, rest) = both[0].split_at(start);
            let tag = prefix.iter().chain(rest.iter().filter(is_shared_number));
            ColumnPair {
                size,
                amount,
                values,
                names: both.map(name),
                tag: tag.map(String::as_str).collect::<Vec<_>>().join(" "),
            }
        })
    })
}

/// Labels the pairs of a table with one row per sample. The error asks for the unit of their sizes,
/// or refuses a setting.
pub fn label_columns(
    labels: &mut [Option<Label>],
    evidence: &Evidence,
    context: &Context,
) -> Result<(), ReadError> {
    let headers: Vec<&str> = evidence.headers.iter().map(String::as_str).collect();
    let pairs = find_pairs(&headers, context);
    let Some(first) = pairs.first() else {
        return Ok(());
    };
    if let Some(other) = pairs.iter().find(|pair| pair.values != first.values) {
        let [one, other] = [first, other].map(|pair| shorten(headers[pair.amount]));
        return Err(ReadError::unclear(format!(
            "`{one}` and `{other}` are different kinds of amount; \
             give the same kind for every sieve"
        )));
    }
    if let Some(wanted) = context.options.sieve_values
        && !can_hold(&first.names[1], first.values, wanted)
    {
        let header = shorten(headers[first.amount]);
        let reason = format!("`{header}` says that it holds something else");
        return Err(ReadError::does_not_fit(Setting::SieveValues, reason));
    }
    let usual_unit = unit_of_bare_sizes(&pairs, evidence, context)?;
    // Other amounts of a pair, such as `Retained 2`, would be taken for sieves.
    let last = pairs.iter().map(|pair| pair.size.max(pair.amount)).max();
    let start = first.size.min(first.amount);
    for (column, label) in labels.iter_mut().enumerate() {
        let is_among_pairs =
            column + MAX_AMOUNTS > start && Some(column) < last.map(|it| it + MAX_AMOUNTS);
        let is_bare = |label: &mut Label| match label {
            Label::Sieve(SieveName::Bare(number, _), _) => {
                let number = number.to_string();
                pairs
                    .iter()
                    .any(|pair| pair.tag.split(' ').any(|word| word == number))
            }
            other => other.amount().is_some(),
        };
        label.take_if(|label| is_among_pairs && is_bare(label));
    }
    for pair in &pairs {
        let unit = length_unit(&pair.names[0]).unwrap_or(usual_unit);
        let sizes = SizeColumn {
            index: pair.size,
            unit,
        };
        labels[pair.size] = Some(Label::Size);
        labels[pair.amount] = Some(Label::Paired(sizes, pair.values));
    }
    Ok(())
}

/// `Sieve No.` is often written over sizes too, so it gives no unit.
fn length_unit(header: &str) -> Option<SieveUnit> {
    size_column_unit(header).filter(|unit| *unit != SieveUnit::Number)
}

/// The unit for the pairs whose header gives none, judged from all their sizes together.
fn unit_of_bare_sizes(
    pairs: &[ColumnPair],
    evidence: &Evidence,
    context: &Context,
) -> Result<SieveUnit, ReadError> {
    let mut bare = pairs
        .iter()
        .filter(|it| length_unit(&it.names[0]).is_none());
    if let Some(stated) = context.options.sieve_unit {
        let agrees = |pair: &ColumnPair| length_unit(&pair.names[0]) == Some(stated);
        if bare.next().is_none() && !pairs.iter().all(agrees) {
            return Err(ReadError::does_not_fit(
                Setting::SieveUnit,
                "the headers give another unit",
            ));
        }
        return Ok(stated);
    }
    let cells = bare.flat_map(|pair| evidence.rows.iter().map(|row| row.get(pair.size)));
    let different: indexmap::IndexSet<&str> = cells.collect();
    let labels: Vec<Option<Label>> = different
        .into_iter()
        .map(|cell| size_cell_label(cell, context.sizes()))
        .collect();
    unit_of_sieves(&labels)
}
