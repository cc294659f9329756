//! Compiles `[sizes]`, `[curves]` and `[inputs]`: the tests and particle sizes that the rules use.

use super::document::{Document, Entry};
use super::expression::{NAME_HELP, is_name};
use super::file::{self, Section};
use super::value::{Placed, Scalar};
use super::{Diagnostic, Place, suggest};
use crate::exact::{Interval, Num};
use crate::sample::{Declaration, Field, InputKind, Scheme, Size, Sizes};

/// Each is an axis of every proof.
const MAX_INPUTS: usize = 100;

/// Columns that are not tests, in a table of samples or of cases.
const OTHER_COLUMNS: [&str; 8] = [
    "id",
    "plus_75mm",
    "plus_top",
    "symbol",
    "name",
    "designation",
    "conditions",
    "clauses",
];
const OTHER_COLUMN_STARTS: [&str; 4] = ["passing_", "retained_", "uscs_", "expect_"];

/// What a condition could not quote, or a shell would not leave alone in a command that shows a soil.
const NOT_IN_LEVELS: [char; 9] = ['"', '“', '”', '„', '\\', '$', '`', '%', '!'];

/// The clauses that say how a curve is read.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct CurveCitations {
    pub extrapolation: Option<String>,
    pub oversize: Option<String>,
    pub max_size: Option<String>,
}

/// The `[curves]` of a format 1 file that extends nothing.
pub(super) const FORMAT_1_CURVES: &str = include_str!("../../rules/format-1-defaults.toml");

pub(super) fn citations(document: &Document) -> CurveCitations {
    let format_1_root = document.files.last().filter(|root| root.format == 1);
    let defaults: Option<file::Curves> =
        format_1_root.and_then(|_| toml::from_str(FORMAT_1_CURVES).ok());
    // An empty citation takes away an inherited one.
    let cite = |key: fn(&file::Curves) -> &Option<String>| {
        let mut tables = document
            .files
            .iter()
            .map(|file| &file.curves)
            .chain(&defaults);
        let nearest = tables.find_map(|curves| key(curves).clone());
        nearest.filter(|cite| !cite.trim().is_empty())
    };
    CurveCitations {
        extrapolation: cite(|curves| &curves.cite_extrapolation),
        oversize: cite(|curves| &curves.cite_oversize),
        max_size: cite(|curves| &curves.cite_max_size),
    }
}

/// The scheme, or every mistake in it. Nothing else can be checked without it.
pub(super) fn scheme(document: &Document) -> Result<Scheme, Vec<Diagnostic>> {
    let mut mistakes = Vec::new();
    let mut scheme = Scheme::default();
    match sizes(document) {
        Ok(sizes) => scheme.sizes = sizes,
        Err(mistake) => mistakes.push(mistake),
    }
    if let Some((value, file)) = document.nearest(|file| file.curves.extrapolate_d10_from.as_ref())
    {
        match extrapolation_limit(document, value, file) {
            Ok(limit) => scheme.extrapolate_from = limit,
            Err(mistake) => mistakes.push(mistake),
        }
    }
    let mut declarations = Vec::new();
    for (name, entry) in document.merged(Section::Inputs, |file| &file.inputs) {
        match declaration(document, name, &entry, &declarations) {
            Ok(declaration) => declarations.push(declaration),
            Err(mistake) => mistakes.push(mistake),
        }
    }
    if mistakes.is_empty() {
        Ok(scheme.declaring(declarations))
    } else {
        Err(mistakes)
    }
}

fn refuse<T>(
    place: &Place,
    message: impl Into<String>,
    help: impl Into<String>,
) -> Result<T, Diagnostic> {
    Err(Diagnostic::new(place.clone(), message, help))
}

fn number(document: &Document, value: &Placed<Scalar>, file: usize) -> Result<Num, Diagnostic> {
    let place = value.place(file);
    let text = document.text_at(&place);
    match Num::parse(&text.replace('_', "")) {
        Some(number) if matches!(**value, Scalar::Number) => Ok(number),
        _ => refuse(
            &place,
            format!("{text} is not a number"),
            "write a plain decimal such as `12.5`, without quotes or a unit",
        ),
    }
}

/// One key of `[sizes]`.
struct NamedSize {
    name: &'static str,
    size: Size,
    /// `None` for a default.
    place: Option<Place>,
}

fn sizes(document: &Document) -> Result<Sizes, Diagnostic> {
    let read = |name, key: fn(&file::Sizes) -> &Option<Placed<Scalar>>, default| {
        let Some((value, file)) = document.nearest(|file| key(&file.sizes).as_ref()) else {
            return Ok(NamedSize {
                name,
                size: default,
                place: None,
            });
        };
        let place = value.place(file);
        match Size::from_mm(&number(document, value, file)?) {
            Some(size) if size > Size::CLAY => Ok(NamedSize {
                name,
                size,
                place: Some(place),
            }),
            _ => {
                let help = format!(
                    "give it in mm, over the {} mm of clay and at most 10000",
                    Size::CLAY
                );
                refuse(&place, format!("`{name}` cannot have this size"), help)
            }
        }
    };
    let fines = read("fines", |sizes| &sizes.fines, Sizes::DEFAULT.fines)?;
    let gravel = read("gravel", |sizes| &sizes.gravel, Sizes::DEFAULT.gravel)?;
    let top = read("top", |sizes| &sizes.top, Sizes::DEFAULT.top)?;
    let boulders = read("boulders", |sizes| &sizes.boulders, Sizes::DEFAULT.boulders)?;
    for (finer, coarser, may_equal) in [
        (&fines, &gravel, false),
        (&gravel, &top, true),
        (&top, &boulders, false),
    ] {
        if finer.size < coarser.size || (may_equal && finer.size == coarser.size) {
            continue;
        }
        let places = [&finer.place, &coarser.place].into_iter().flatten();
        let nearest = places
            .min_by_key(|place| place.file)
            .cloned()
            .unwrap_or_default();
        let relation = if may_equal { "at most" } else { "under" };
        let message = format!(
            "`{}` is {} mm, but it must be {relation} `{}`, which is {} mm",
            finer.name, finer.size, coarser.name, coarser.size
        );
        return refuse(&nearest, message, "set both in `[sizes]`, in mm");
    }
    Ok(Sizes {
        boulders: boulders.size,
        top: top.size,
        gravel: gravel.size,
        fines: fines.size,
    })
}

fn extrapolation_limit(
    document: &Document,
    value: &Placed<Scalar>,
    file: usize,
) -> Result<Option<u8>, Diagnostic> {
    let place = value.place(file);
    match (&**value, document.text_at(&place).parse()) {
        (Scalar::Flag(false), _) => Ok(None),
        (Scalar::Number, Ok(percent @ 10..=100)) => Ok(Some(percent)),
        _ => refuse(
            &place,
            "this is not a whole percent from 10 to 100",
            "write the most that the finest sieve may pass, or `false` for never",
        ),
    }
}

fn declaration(
    document: &Document,
    name: &str,
    entry: &Entry<file::Input>,
    earlier: &[Declaration],
) -> Result<Declaration, Diagnostic> {
    let Entry {
        place,
        value: input,
        ..
    } = entry;
    check_name(name, place, earlier)?;
    let is_number = input.min.is_some() || input.max.is_some();
    let (kind, range, levels) = match (is_number, &input.levels, input.flag) {
        (true, None, None | Some(false)) => {
            (InputKind::Number, range(document, name, entry)?, Vec::new())
        }
        (false, Some(levels), None | Some(false)) => {
            let levels = checked_levels(levels, place.file)?;
            let last = Num::int(levels.len() as i64 - 1);
            (InputKind::Levels, Interval::closed(Num::ZERO, last), levels)
        }
        (false, None, Some(true)) => (
            InputKind::Flag,
            Interval::closed(Num::ZERO, Num::ONE),
            Vec::new(),
        ),
        _ => {
            let message =
                format!("input `{name}` must be exactly one of a number, levels and a flag");
            return refuse(
                place,
                message,
                "give `min` and `max`, or `levels = [...]`, or `flag = true`",
            );
        }
    };
    if let Some(unit) = &input.unit
        && kind != InputKind::Number
    {
        return refuse(
            &unit.place(place.file),
            format!("input `{name}` is not a number, so it has no unit"),
            "remove `unit`",
        );
    }
    for text in input.label.iter().chain(&input.unit).chain(&input.headers) {
        if text.trim().is_empty() || text.contains(char::is_control) {
            return refuse(
                &text.place(place.file),
                "this must be one line of text, and not empty",
                "write the words, or remove it",
            );
        }
    }
    for header in &input.headers {
        if let Some(other) = earlier.iter().find(|other| has_header(other, header)) {
            let message = format!(
                "`{}` is already a header of input `{}`",
                **header, other.name
            );
            return refuse(&header.place(place.file), message, "remove one of the two");
        }
    }
    let mut declaration = Declaration {
        name: name.to_owned(),
        kind,
        label: input
            .label
            .as_ref()
            .map_or(name.replace('_', " "), |it| it.to_string()),
        unit: input.unit.as_ref().map(|unit| unit.to_string()),
        headers: input.headers.iter().map(|it| it.to_string()).collect(),
        range,
        levels,
        default: None,
    };
    if let Some(value) = &input.default {
        declaration.default = Some(default(document, &declaration, value, place.file)?);
    }
    Ok(declaration)
}

/// The value of `default`, which must be one that the input can have.
fn default(
    document: &Document,
    input: &Declaration,
    value: &Placed<Scalar>,
    file: usize,
) -> Result<Num, Diagnostic> {
    let place = value.place(file);
    let name = &input.name;
    match input.kind {
        InputKind::Flag => {
            let message = format!("input `{name}` is a flag, which is no unless it is given");
            refuse(&place, message, "remove `default`")
        }
        InputKind::Number => {
            let number = number(document, value, file)?;
            if input.range.contains(&number) {
                return Ok(number);
            }
            let help = format!("it must be {}", input.range.describe(name));
            refuse(&place, "this default is out of range", help)
        }
        InputKind::Levels => {
            let word = match &**value {
                Scalar::Text(word) => word,
                _ => document.text_at(&place),
            };
            input.position(word).ok_or_else(|| {
                let help = suggest(word, "levels", input.levels.iter().map(String::as_str));
                Diagnostic::new(place, format!("`{word}` is not a level of `{name}`"), help)
            })
        }
    }
}

fn has_header(declaration: &Declaration, header: &str) -> bool {
    let mut headers = declaration.headers.iter().chain([&declaration.name]);
    headers.any(|other| other.trim().to_lowercase() == header.trim().to_lowercase())
}

fn check_name(name: &str, place: &Place, earlier: &[Declaration]) -> Result<(), Diagnostic> {
    let lower = name.to_lowercase();
    let mut starts = OTHER_COLUMN_STARTS.iter();
    if let Some(start) = starts.find(|start| lower.starts_with(*start)) {
        let message = format!("names that start with `{start}` are kept for other columns");
        refuse(place, message, "choose another name")
    } else if Field::named(&lower).is_some() || OTHER_COLUMNS.contains(&lower.as_str()) {
        refuse(
            place,
            format!("`{name}` is already the name of a column"),
            "choose another name",
        )
    } else if !is_name(name) {
        refuse(
            place,
            format!("`{name}` cannot be the name of an input"),
            NAME_HELP,
        )
    } else if let Some(other) = earlier.iter().find(|other| has_header(other, name)) {
        refuse(
            place,
            format!("`{name}` is already a header of input `{}`", other.name),
            "choose another name",
        )
    } else if earlier.len() == MAX_INPUTS {
        refuse(
            place,
            format!("this is over the limit of {MAX_INPUTS} inputs"),
            "remove those that no rule uses",
        )
    } else {
        Ok(())
    }
}

fn range(
    document: &Document,
    name: &str,
    entry: &Entry<file::Input>,
) -> Result<Interval, Diagnostic> {
    let Entry {
        place,
        value: input,
        ..
    } = entry;
    let (Some(min), Some(max)) = (&input.min, &input.max) else {
        let help = "add the one that is missing; proofs cover every value between them";
        return refuse(
            place,
            format!("input `{name}` needs both `min` and `max`"),
            help,
        );
    };
    let (least, most) = (
        number(document, min, place.file)?,
        number(document, max, place.file)?,
    );
    if least >= most {
        return refuse(
            &max.place(place.file),
            "`max` must be over `min`",
            "correct one of them",
        );
    }
    Ok(Interval::closed(least, most))
}

fn checked_levels(
    written: &Placed<Vec<Placed<String>>>,
    file: usize,
) -> Result<Vec<String>, Diagnostic> {
    if written.len() < 2 {
        return refuse(
            &written.place(file),
            "there must be at least two levels",
            "list them from the lowest, or write `flag = true`",
        );
    }
    let mut seen = std::collections::HashSet::new();
    for level in written.iter() {
        let place = level.place(file);
        let is_barred = |c: char| c.is_control() || NOT_IN_LEVELS.contains(&c);
        if level.is_empty() || level.trim() != **level || level.contains(is_barred) {
            let help =
                "write a word or two, without quotes, `\\`, `$`, `%`, `!` or a space at either end";
            return refuse(&place, "this cannot be a level", help);
        }
        if !seen.insert(level.to_lowercase()) {
            return refuse(
                &place,
                format!("level `{}` is listed twice", **level),
                "remove one; letter case does not count",
            );
        }
    }
    Ok(written.iter().map(|level| level.to_string()).collect())
}
