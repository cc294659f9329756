//! The columns of values in a report, which depend on what the rules use.

use crate::engine::{Classification, output_text};
use crate::exact::Num;
use crate::rules::RuleSet;
use crate::sample::{Field, Input, Origin, Sample, Size};

/// One column of values.
#[derive(serde::Serialize)]
pub(crate) struct Column {
    title: String,
    is_number: bool,
    #[serde(skip)]
    source: Source,
}

enum Source {
    Input(Input),
    /// The fines that are not clay.
    Silt,
    Output(String),
    Rating(String),
}

/// The outputs, the ratings, the fractions, and each other test that `rules` use.
pub(crate) fn columns(rules: &RuleSet) -> Vec<Column> {
    let scheme = &rules.scheme;
    let number = |title: String, source: Source| Column {
        title,
        is_number: true,
        source,
    };
    let of_input = |input: Input| {
        let mut title = scheme.label(input.field());
        if let Some(unit) = scheme
            .declaration(input.field())
            .and_then(|it| it.unit.as_ref())
        {
            title += &format!(" ({unit})");
        }
        Column {
            title,
            is_number: input.is_numeric(),
            source: Source::Input(input),
        }
    };

    let mut columns = Vec::new();
    for name in &rules.output_names {
        columns.push(number(name.replace('_', " "), Source::Output(name.clone())));
    }
    columns.extend(rules.ratings.iter().map(|rating| Column {
        title: rating.title().to_owned(),
        is_number: false,
        source: Source::Rating(rating.name.clone()),
    }));
    if scheme.sizes.has_gravel() {
        columns.push(of_input(Input::Gravel));
    }
    columns.extend([Input::Sand, Input::Fines].map(of_input));
    for &size in rules.passing_sizes.iter().rev() {
        let passing = Input::Passing(size);
        if size == Size::CLAY {
            columns.push(number(Field::Silt.label(), Source::Silt));
            columns.push(number(Field::Clay.label(), Source::Input(passing)));
        } else {
            columns.push(of_input(passing));
        }
    }
    for pair in [[Input::Ll, Input::Pi], [Input::Cu, Input::Cc]] {
        if pair.iter().any(|input| rules.uses(*input)) {
            columns.extend(pair.map(of_input));
        }
    }
    columns.extend(
        scheme
            .declared()
            .map(|(it, _)| of_input(Input::Declared(it))),
    );
    columns
}

impl Column {
    /// `None` for a missing value.
    pub(super) fn cell(&self, sample: &Sample, result: Option<&Classification>) -> Option<String> {
        match &self.source {
            Source::Input(input) => input_cell(sample, *input),
            Source::Silt => {
                let clay = sample.input(Input::Passing(Size::CLAY))?;
                Some(rounded(&(sample.input(Input::Fines)? - clay), 1))
            }
            Source::Output(name) => result?.output(name).map(output_text),
            Source::Rating(name) => result?.rating(name).map(str::to_owned),
        }
    }
}

fn input_cell(sample: &Sample, input: Input) -> Option<String> {
    let field = input.field();
    match sample.origin(field) {
        Origin::NonPlastic => return (input == Input::Pi).then(|| "NP".into()),
        Origin::Assumed => return None,
        _ => {}
    }
    let value = sample.input(input)?;
    Some(match input {
        _ if !input.is_numeric() => sample.scheme().cell(field, &value),
        Input::Declared(_) => output_text(&value),
        Input::Cu | Input::Cc => rounded(&value, 2),
        _ => rounded(&value, 1),
    })
}

fn rounded(value: &Num, decimals: u8) -> String {
    let scale = Num::power_of_ten(decimals.into());
    ((value * &scale).round() / scale).to_string()
}
