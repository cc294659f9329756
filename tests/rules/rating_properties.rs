//! Random ratings of samples with missing tests, against a search of every soil on a grid.

use std::collections::BTreeSet;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::support::{parse, sample};

/// Each input as a condition names it, and its column.
const INPUTS: [(&str, &str); 4] = [
    ("fines", "fines"),
    ("passing(0.02)", "passing_0.02"),
    ("ll", "ll"),
    ("pi", "pi"),
];

/// Every limit is 10, 20 or 30, so this has a value on each and on both its sides.
const GRID: [u32; 7] = [5, 10, 15, 20, 25, 30, 35];

const SYMBOLS: [&str; 3] = ["A", "B", "C"];

const TREE: &str = "format = 3
id = 'x'
start = 's'
nodes.s.first = true
nodes.s.branches = [
  { when = 'fines < 20', symbol = 'A', name = 'a' },
  { when = 'll < 20', symbol = 'B', name = 'b' },
  { when = 'pi <= 30', symbol = 'C', name = 'c' },
  { otherwise = true, no_class = 'too plastic' },
]";

/// A value for each of [`INPUTS`].
type Soil = [u32; 4];

fn symbol_of([fines, _, ll, pi]: Soil) -> Option<&'static str> {
    let rows = [fines < 20, ll < 20, pi <= 30];
    Some(SYMBOLS[rows.iter().position(|holds| *holds)?])
}

fn every_soil() -> Vec<Soil> {
    let pairs = GRID
        .into_iter()
        .flat_map(|more| GRID.map(|less| (more, less)));
    let pairs = Vec::from_iter(pairs.filter(|(more, less)| more >= less));
    let with_limits = |&(fines, finer)| pairs.iter().map(move |&(ll, pi)| [fines, finer, ll, pi]);
    pairs.iter().flat_map(with_limits).collect()
}

#[derive(Debug)]
struct Branch {
    symbols: Vec<&'static str>,
    /// The index of an input, whether it must be under the limit or else over, and the limit.
    when: Option<(usize, bool, u32)>,
    value: &'static str,
}

impl Branch {
    fn text(&self) -> String {
        let when = self.when.map(|(input, is_under, limit)| {
            let sign = if is_under { "<" } else { ">" };
            format!("when = '{} {sign} {limit}', ", INPUTS[input].0)
        });
        let when = when.unwrap_or_default();
        format!(
            "{{ symbols = {:?}, {when}value = '{}' }}",
            self.symbols, self.value
        )
    }

    fn holds(&self, symbol: &str, soil: Soil) -> bool {
        let is_met = |(input, is_under, limit): (usize, bool, u32)| {
            if is_under {
                soil[input] < limit
            } else {
                soil[input] > limit
            }
        };
        self.symbols.contains(&symbol) && self.when.is_none_or(is_met)
    }
}

fn any_branch() -> impl Strategy<Value = Branch> {
    let symbols = prop::sample::subsequence(&SYMBOLS, 1..=3);
    let limit = prop::sample::select(&[10, 20, 30]);
    let when = prop::option::weighted(0.7, (0..INPUTS.len(), any::<bool>(), limit));
    let value = prop::sample::select(&["good", "poor"]);
    (symbols, when, value).prop_map(|(symbols, when, value)| Branch {
        symbols,
        when,
        value,
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 500,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_rating_is_given_exactly_when_every_soil_that_fits_has_it(
        branches in prop::collection::vec(any_branch(), 1..4),
        first: bool,
        has_otherwise: bool,
        soil in prop::sample::select(every_soil()),
        is_tested: [bool; 4],
    ) {
        let mut rows = Vec::from_iter(branches.iter().map(Branch::text));
        rows.extend(has_otherwise.then(|| "{ otherwise = true, value = 'poor' }".to_owned()));
        let rows = rows.join(", ");
        let rules = parse(&format!("{TREE}\nratings.r = {{ first = {first}, branches = [{rows}] }}"));
        let rating_of = |soil: Soil| {
            let symbol = symbol_of(soil)?;
            let mut holding = branches.iter().filter(|it| it.holds(symbol, soil));
            match (holding.next(), holding.next()) {
                (None, _) => has_otherwise.then_some("poor"),
                (Some(_), Some(_)) if !first => None,
                (Some(branch), _) => Some(branch.value),
            }
        };
        let tested = Vec::from_iter((0..INPUTS.len()).filter(|input| is_tested[*input]));
        let mut fitting = every_soil();
        fitting.retain(|other| tested.iter().all(|input| other[*input] == soil[*input]));
        let tests = tested.iter().map(|input| format!("{}={} ", INPUTS[*input].1, soil[*input]));
        let Ok(result) = rules.classify(&sample(&rules, &String::from_iter(tests))) else {
            prop_assert!(fitting.iter().all(|it| symbol_of(*it).is_none()));
            return Ok(());
        };

        let possible = BTreeSet::from_iter(fitting.iter().map(|it| rating_of(*it)));
        let agreed = rating_of(soil).filter(|_| possible.len() == 1);
        prop_assert_eq!(result.rating("r"), agreed);
        let symbols = BTreeSet::from_iter(fitting.iter().map(|it| symbol_of(*it)));
        prop_assert_eq!(result.is_complete(), symbols.len() == 1);
        prop_assert_eq!(result.needs().is_empty(), symbols.len() == 1 && possible.len() == 1);
        for (input, (_, column)) in INPUTS.into_iter().enumerate() {
            let changes_it = |other: &Soil| {
                let same_elsewhere = (0..INPUTS.len()).all(|it| it == input || other[it] == soil[it]);
                same_elsewhere && rating_of(*other) != rating_of(soil)
            };
            if fitting.iter().any(changes_it) {
                prop_assert!(result.needs().iter().any(|it| it == column), "{column}");
            }
        }
    }
}
