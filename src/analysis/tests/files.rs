//! Random rule files, which between them use every key of the format.

use proptest::prelude::*;
use proptest::sample::select;

use crate::RuleSet;

/// The levels of the declared input `feel`.
pub const LEVELS: [&str; 3] = ["none", "slow", "very fast"];

/// The defaults that the declared number and `feel` may have.
pub const DEFAULTS: [&str; 2] = ["4.5", "slow"];

/// A rule file, in parts that a test may replace one at a time.
#[derive(Clone, Debug)]
pub struct File {
    /// `[sizes]`; empty for the defaults.
    pub sizes: &'static str,
    /// The name of the declared number: `loss` or `salt`.
    pub number: &'static str,
    /// Whether the declared number and `feel` have the [`DEFAULTS`].
    pub has_defaults: bool,
    /// Whether the inputs are declared in the opposite order.
    pub reverses_inputs: bool,
    /// Three nodes, the footnotes, `[define]`, `[naming]` and `[words]`.
    pub parts: [String; File::PARTS],
    /// The claim `c`, or nothing.
    pub claim: String,
    /// The ratings `r0` and `r1`. Each may be empty.
    pub ratings: [String; 2],
}

impl File {
    pub const PARTS: usize = 7;

    pub fn text(&self) -> String {
        let mut inputs = [
            "[inputs.NUMBER]\nmin = -5\nmax = 20\n".to_owned(),
            format!("[inputs.feel]\nlevels = {LEVELS:?}\n"),
            "[inputs.shells]\nflag = true\n".to_owned(),
        ];
        if self.has_defaults {
            inputs[0] += &format!("default = {}\n", DEFAULTS[0]);
            inputs[1] += &format!("default = '{}'\n", DEFAULTS[1]);
        }
        if self.reverses_inputs {
            inputs.reverse();
        }
        let text = [
            "format = 3\nid = 'x'\nstart = 'n0'\n",
            self.sizes,
            &inputs.concat(),
            &self.parts.concat(),
            &self.claim,
            &self.ratings.concat(),
            // A template may name only an output that some leaf has.
            "[nodes.spare]\nbranches = [{ otherwise = true, symbol = 'S', name = 'spare', outputs.index = 0 }]\n",
        ];
        text.concat().replace("NUMBER", self.number)
    }

    pub fn load(&self) -> RuleSet {
        let text = self.text();
        RuleSet::parse("random.toml", &text).unwrap_or_else(|error| panic!("{error}\n{text}"))
    }

    /// This file with one of its parts taken from `other`.
    pub fn with_part_of(&self, other: &File, part: usize) -> File {
        let mut edited = self.clone();
        edited.parts[part] = other.parts[part].clone();
        edited
    }

    /// This file with the sizes and the declared inputs of `other`.
    pub fn with_measures_of(&self, other: &File) -> File {
        File {
            parts: self.parts.clone(),
            claim: self.claim.clone(),
            ratings: self.ratings.clone(),
            ..other.clone()
        }
    }
}

prop_compose! {
    pub fn file()(
        sizes in sizes(),
        number in select(vec!["loss", "salt"]),
        (has_defaults, reverses_inputs) in any::<(bool, bool)>(),
        parts in (node(0), node(1), node(2), footnotes(), definitions(), naming(), words()),
        claim in prop::option::of(claim()),
        ratings in [optional_rating("r0"), optional_rating("r1")],
    ) -> File {
        File { sizes, number, has_defaults, reverses_inputs, parts: parts.into(), claim: claim.unwrap_or_default(), ratings }
    }
}

fn sizes() -> impl Strategy<Value = &'static str> {
    select(vec![
        "",
        "",
        "[sizes]\ngravel = 2\nfines = 0.05\n",
        "[sizes]\ntop = 63\ngravel = 2.36\n",
        "[sizes]\ntop = 2\ngravel = 2\nfines = 0.05\n",
    ])
}

/// Thresholds and soils share one coarse grid, so that soils often land on boundaries.
fn comparison() -> impl Strategy<Value = String> {
    let sides = vec![
        ("fines", "20"),
        ("fines", "50"),
        ("gravel", "sand"),
        ("sand", "30"),
        ("gravel + fines", "60"),
        ("ll", "30"),
        ("ll", "50"),
        ("pi", "10"),
        ("pi", "slope"),
        ("3 * pi", "ll"),
        ("ll_oven", "ll / 2"),
        ("cu", "4"),
        ("LL", "3 × PI"),
        ("PL − 10", "10"),
        ("Cc", "Cu / 2"),
        ("cc", "cu - 3"),
        ("passing(0.002)", "fines / 2"),
        ("passing(0.075)", "50"),
        ("passing(2)", "70"),
        ("pi", "fines"),
        ("round(fines)", "50"),
        ("20", "whole_fines"),
        ("round(sand - gravel, 20)", "0"),
        ("round(pi, 5)", "10"),
        ("round(NUMBER)", "4.5"),
        ("round(NUMBER, 2)", "-2"),
        ("NUMBER", "5"),
        ("10 * NUMBER", "ll"),
        ("feel", "\"none\""),
        ("feel", "\"Slow\""),
        ("\"very fast\"", "feel"),
    ];
    let signs = vec!["<", "<=", "==", "!=", ">=", ">", "≤", "=", "≠", "≥"];
    (select(sides), select(signs)).prop_map(|((a, b), sign)| format!("{a} {sign} {b}"))
}

const RANGES: [&str; 4] = [
    "20 ≤ fines < 50",
    "50 > LL ≥ 30",
    "not 0 < round(PI, 5) ≤ 10",
    "\"none\" < feel ≤ \"slow\"",
];

fn condition() -> impl Strategy<Value = String> {
    let flag = select(vec!["cobbles", "shells"]).prop_map(str::to_owned);
    let leaf = prop_oneof![
        8 => comparison(),
        1 => comparison().prop_map(|it| format!("not {it}")),
        1 => select(RANGES.to_vec()).prop_map(str::to_owned),
        1 => flag,
    ];
    leaf.prop_recursive(2, 3, 2, |inner| {
        let joins = select(vec![
            "&&", "||", "&& !", "|| !", "and ", "or ", "and not ", "or not ",
        ]);
        (inner.clone(), joins, inner).prop_map(|(a, join, b)| format!("({a}) {join}({b})"))
    })
}

/// A branch of node `index` leads to a later node, to a leaf, or to no class.
fn target(index: usize) -> impl Strategy<Value = String> {
    let outputs = select(vec![
        "",
        ", outputs.index = 1",
        ", outputs.index = 'score'",
        ", outputs = { index = 'min(NUMBER, 3)', ratio = 'fines / (pi + 1)' }",
    ]);
    (index + 1..index + 8, outputs).prop_map(|(next, outputs)| match next {
        ..3 => format!("goto = 'n{next}'"),
        7 | 9 => format!("no_class = 'reason {next}'"),
        _ => format!(
            "symbol = 'S{}', name = 'soil', footnotes = ['F']{outputs}",
            next % 3
        ),
    })
}

prop_compose! {
    /// Two shapes in six have unrelated conditions and no `otherwise`, and so probably a fault.
    fn node(index: usize)(
        when in condition(),
        unrelated in condition(),
        shape in 0..6,
        targets in [target(index), target(index), target(index)],
    ) -> String {
        let opposite = format!("when = '!({when})'");
        let when = format!("when = '{when}'");
        let unrelated = format!("when = '{unrelated}'");
        let otherwise = "otherwise = true".to_owned();
        let (is_ordered, conditions) = match shape {
            0 => (false, vec![when, otherwise]),
            1 => (false, vec![when, unrelated]),
            2 => (true, vec![when, unrelated]),
            3 => (true, vec![when, unrelated, otherwise]),
            _ => (false, vec![when, opposite]),
        };
        let branches: Vec<String> = conditions
            .iter()
            .zip(targets)
            .map(|(condition, target)| format!("  {{ {condition}, {target} }},\n"))
            .collect();
        format!("[nodes.n{index}]\nfirst = {is_ordered}\nbranches = [\n{}]\n", branches.concat())
    }
}

prop_compose! {
    /// The footnote that every leaf lists.
    fn listed_footnote()(
        is_ordered in any::<bool>(),
        symbols in select(vec!["", "", "symbols = ['S1']\n"]),
        first_when in condition(),
        first_adds in select(vec!["with = 'more'", "prefix = 'odd', symbol_prefix = 'o'"]),
        second_when in comparison(),
        second_adds in select(vec!["with = 'grit'", "with = 'grit', list = 'trace'", "symbol_suffix = 'g'"]),
    ) -> String {
        let first = format!("  {{ when = '{first_when}', {first_adds} }},\n");
        let second = format!("  {{ when = '{second_when}', {second_adds} }},\n");
        format!("[footnotes.F]\n{symbols}first = {is_ordered}\ncases = [\n{first}{second}]\n")
    }
}

prop_compose! {
    fn attached_footnote(letter: char)(
        symbols in select(vec!["'all'", "['S0']", "['S1', 'S2']"]),
        when in comparison(),
        key in select(vec!["suffix", "suffix", "with"]),
    ) -> String {
        let case = format!("  {{ when = '{when}', {key} = '({letter})' }},\n");
        format!("[footnotes.{letter}]\nsymbols = {symbols}\ncases = [\n{case}]\n")
    }
}

/// One to three footnotes, in any order.
fn footnotes() -> impl Strategy<Value = String> {
    let attached = |letter| prop::option::of(attached_footnote(letter));
    (listed_footnote(), attached('G'), attached('H'))
        .prop_map(|(f, g, h)| Vec::from_iter([Some(f), g, h].into_iter().flatten()))
        .prop_shuffle()
        .prop_map(|footnotes| footnotes.concat())
}

prop_compose! {
    fn definitions()(
        step in select(vec!["", ", 5"]),
        score in select(vec!["max(0, round(fines * (pi - 10) / 100))", "whole_fines + pi"]),
    ) -> String {
        format!("[define]\nslope = '(ll - 20) / 2'\nwhole_fines = {{ is = 'round(fines{step})', cite = '1' }}\nscore = '{score}'\n")
    }
}

fn naming() -> impl Strategy<Value = String> {
    let tables = vec![
        "",
        "[naming]\ndesignation = '{prefix}({symbol}){suffix}'\n",
        "[naming]\ndesignation = '{symbol}{suffix}({index})'\n",
        "[naming]\nspace = ''\n",
    ];
    select(tables).prop_map(str::to_owned)
}

fn words() -> impl Strategy<Value = String> {
    let tables = vec![
        "",
        "[words]\nsoil = 'EARTH'\n'(G)' = '(H)'\n",
        "[words]\n'odd soil' = 'soil odd'\n'with grit' = 'more'\n",
    ];
    select(tables).prop_map(str::to_owned)
}

fn claim() -> impl Strategy<Value = String> {
    let statements = select(vec![
        "symbols = ['S0', 'S1']",
        "symbols = ['S0', 'S1', 'S2']",
        "name_has = ['soil']",
        "name_lacks = ['trace grit', 'odd']",
    ]);
    (condition(), statements)
        .prop_map(|(when, statement)| format!("[claims.c]\nwhen = '{when}'\n{statement}\n"))
}

fn optional_rating(name: &'static str) -> impl Strategy<Value = String> {
    prop::option::of(rating(name)).prop_map(Option::unwrap_or_default)
}

prop_compose! {
    pub fn rating(name: &'static str)(
        is_ordered in any::<bool>(),
        branches in prop::collection::vec(rating_branch(), 1..4),
        has_otherwise in any::<bool>(),
    ) -> String {
        let otherwise = if has_otherwise { "  { otherwise = true, value = 'poor' },\n" } else { "" };
        format!("[ratings.{name}]\nfirst = {is_ordered}\nbranches = [\n{}{otherwise}]\n", branches.concat())
    }
}

prop_compose! {
    /// No soil has the symbol `S`.
    fn rating_branch()(
        symbols in select(vec!["'S0'", "'S1'", "'S2'", "'S0', 'S2'", "'S1', 'S'"]),
        when in comparison(),
        shape in 0..3,
        value in select(vec!["good", "fair", "poor"]),
    ) -> String {
        let keys = match shape {
            0 => format!("symbols = [{symbols}]"),
            1 => format!("when = '{when}'"),
            _ => format!("symbols = [{symbols}], when = '{when}'"),
        };
        format!("  {{ {keys}, value = '{value}' }},\n")
    }
}
