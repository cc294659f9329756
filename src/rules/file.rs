//! Every key of the rule format, described once. The parser, the check of the format number, the
//! schema, `diff` and the workbench's form all follow from this file.
//!
//! A key's comment is its help text in `uscs rules schema`. The brackets after its type say how it
//! differs from a plain key; see [`Key`].

use super::either::{ListOrWord, OrFalse};
use super::key::Content::{Expression, Identity, NameIn, Phrase};
use super::key::Effect::Elsewhere;
use super::key::{HasShape, Key, NoteKind, Shape, tables, top_level};
use super::value::{OrValue, Placed, Scalar, Table};

top_level! {
    /// A soil classification written as a decision tree.
    struct RuleFile as "a rule file" {
        /// The version of this format: 3, or an earlier one for a file that uses no later key.
        format as Format: u32 [effect(Elsewhere), not_inherited()],
        /// A short name, printed with every result.
        id as Id: String [effect(Elsewhere), not_inherited()],
        /// What this rule set is, in one line.
        title as Title: Option<String> [note(NoteKind::Description), not_inherited()],
        /// Where the rules come from, and how sure that source is.
        source as Source: Option<String> [note(NoteKind::Description), not_inherited()],
        /// A built-in id, or a path relative to this file, to inherit from.
        extends as Extends: Option<Placed<String>> [effect(Elsewhere), not_inherited()],
        /// The node where every soil starts.
        start as Start: Option<Placed<String>> [holds(NameIn("nodes")), called("the start")],
        /// The particle sizes, in mm, that separate the fractions.
        #[serde(default)]
        sizes as Sizes: Sizes [since(2), called("size{s} {quoted}")],
        /// How a particle-size curve is read.
        #[serde(default)]
        curves as Curves: Curves [since(2), called("{quoted} in `[curves]`")],
        /// Tests beyond the built-in ones.
        #[serde(default)]
        inputs as Inputs: Table<Input> [since(2), called("input{s} {quoted}")],
        /// Named numbers, formulas and conditions.
        #[serde(default)]
        define as Definitions: Table<OrValue<Definition>>
            [holds(Expression), called("definition{s} {quoted}")],
        /// What to call a definition in explanations and on charts.
        #[serde(default)]
        labels as Labels: Table<String> [note(NoteKind::Label), called("definition{s} {quoted}")],
        /// The conditions that `silty` and `clayey`, judged by eye, stand for.
        #[serde(default)]
        fines_type as FinesType: Table<Placed<String>>
            [holds(Expression), note(NoteKind::FinesType), called("{names} by eye")],
        /// The questions of the tree.
        #[serde(default)]
        nodes as Nodes: Table<Node> [called("node{s} {quoted}")],
        /// Additions to group names.
        #[serde(default)]
        footnotes as Footnotes: Table<Footnote> [called("footnote{s} {names}")],
        /// Questions that are asked once the class is known, such as a frost group.
        #[serde(default)]
        ratings as Ratings: Table<Rating> [since(3), called("rating{s} {quoted}")],
        /// Remarks on suspect results. They never change a class. `false` removes an inherited one.
        #[serde(default)]
        warnings as Warnings: Table<OrFalse<Warning>> [note(NoteKind::Warning)],
        /// How far each input may move for a soil to count as borderline. `false` removes an inherited tolerance.
        #[serde(default)]
        borderline as Borderline: Table<Placed<Scalar>>
            [note(NoteKind::Borderline), called("tolerance of {names}")],
        /// The words that join the parts of a name.
        #[serde(default)]
        naming as Naming: Naming [called("the settings in `[naming]`")],
        /// Phrases to replace in group names, each with its replacement.
        #[serde(default)]
        words as Words: Table<Placed<String>> [since(2), called("the phrases in `[words]`")],
        /// What the standard's prose says. `uscs check` proves the tree against it.
        #[serde(default)]
        claims as Claims: Table<Claim> [since(2), note(NoteKind::Claim), not_inherited()],
        /// Worked examples, which `uscs test` runs.
        #[serde(default)]
        examples as Examples: Vec<Placed<Example>>
            [note(NoteKind::Example), not_inherited(), called("{names}")],
        /// A digest of each parent entry that this file replaces. `uscs rules pin` writes it.
        #[serde(default)]
        based_on as BasedOn: Table<Placed<String>> [since(3), effect(Elsewhere), not_inherited()],
    }
}

tables! {
    /// Sizes in mm. Each is inherited by itself.
    #[derive(Default)]
    struct Sizes as "a table of sizes in mm" {
        /// Boulders are coarser than this; 300 by default.
        boulders: Option<Placed<Scalar>> [holds(Expression)],
        /// Fractions and curves are of the part under this; 75 by default.
        top: Option<Placed<Scalar>> [holds(Expression)],
        /// Gravel is coarser than this; 4.75 by default. It equals `top` in a system with no gravel.
        gravel: Option<Placed<Scalar>> [holds(Expression)],
        /// Fines are finer than this; 0.075 by default.
        fines: Option<Placed<Scalar>> [holds(Expression)],
    }

    /// How a particle-size curve is read. Each key is inherited by itself.
    #[derive(Default)]
    struct Curves as "a table of settings for curves" {
        /// D10 is extrapolated when the finest sieve passes at most this percent; 12 by default, or `false` for never.
        extrapolate_d10_from: Option<Placed<Scalar>> [effect(Elsewhere)],
        /// The clause that allows D10 to be extrapolated.
        cite_extrapolation: Option<String> [note(NoteKind::Citation)],
        /// The clause on the part that is over the top size.
        cite_oversize: Option<String> [note(NoteKind::Citation)],
        /// The clause on the maximum particle size.
        cite_max_size: Option<String> [note(NoteKind::Citation)],
    }

    /// A test: a number with `min` and `max`, ordered words in `levels`, or a `flag`.
    struct Input as "a table with `min` and `max`, `levels` or `flag`" {
        /// What to call it in explanations.
        label: Option<Placed<String>> [note(NoteKind::Label)],
        /// The unit of a number.
        unit: Option<Placed<String>> [note(NoteKind::Label)],
        /// The least value of a number.
        min: Option<Placed<Scalar>>,
        /// The greatest value of a number.
        max: Option<Placed<Scalar>>,
        /// The words that it can be, from the lowest.
        levels: Option<Placed<Vec<Placed<String>>>>,
        /// `true` for a yes or no, which is no unless it is given.
        flag: Option<bool>,
        /// The number or level to assume when it was not tested.
        default: Option<Placed<Scalar>> [since(3), note(NoteKind::Default)],
        /// Other headers that its column may have.
        #[serde(default)]
        headers: Vec<Placed<String>> [note(NoteKind::Header)],
    }

    /// A definition with more than its value.
    struct Definition as "a table with `is`" {
        /// The number, formula or condition.
        is: Placed<Scalar> [since(3), holds(Expression)],
        /// What to call it in explanations and on charts. A variant that replaces the definition keeps this.
        label: Option<Placed<String>> [since(3), note(NoteKind::Label)],
        /// The clause that it comes from.
        cite: Option<String> [since(3), note(NoteKind::Citation)],
        /// The reason for it, in a sentence or two.
        why: Option<String> [since(3), note(NoteKind::Reason)],
    }

    /// What must be true of every soil for which `when` holds.
    struct Claim as "a table with `when`, and `symbols`, `name_has` or `name_lacks`" {
        /// The clause that it comes from.
        cite: Option<String>,
        /// The soils that it is about.
        when: Option<Placed<String>> [holds(Expression)],
        /// The symbol is one of these.
        symbols: Option<Placed<Vec<Placed<String>>>>,
        /// The name has each of these phrases, as whole words.
        name_has: Option<Placed<Vec<Placed<String>>>>,
        /// The name has none of these phrases, as whole words.
        name_lacks: Option<Placed<Vec<Placed<String>>>>,
    }

    /// One question. Exactly one of its branches must hold, unless it has `first = true`.
    struct Node as "a table with `branches`" {
        /// The question in words.
        ask: Option<String> [note(NoteKind::Question)],
        /// The clause that it comes from.
        cite: Option<String> [note(NoteKind::Citation)],
        /// The reason for it, in a sentence or two.
        why: Option<String> [since(3), note(NoteKind::Reason)],
        /// `true` for an ordered table, in which the first branch that holds is taken.
        #[serde(default)]
        first: bool [since(2)],
        /// The answers. Their order matters only with `first = true`.
        branches: Vec<Placed<Branch>>,
    }

    /// One answer: `when` or `otherwise`, and then `goto`, `no_class`, or `symbol` and `name`.
    struct Branch as "a branch such as `{ when = \"...\", goto = \"...\" }`" {
        /// The condition.
        when: Option<Placed<String>> [holds(Expression)],
        /// `true` for the branch that holds when no other does.
        otherwise: Option<Placed<bool>>,
        /// The clause that it comes from.
        cite: Option<String> [note(NoteKind::Citation)],
        /// The next node.
        goto: Option<Placed<String>> [holds(NameIn("nodes"))],
        /// The group symbol.
        symbol: Option<Placed<String>>,
        /// The group name, before any additions.
        name: Option<Placed<String>> [holds(Phrase)],
        /// The first item of the name's "with" list.
        with: Option<Placed<String>> [holds(Phrase)],
        /// The footnotes to try, in order.
        footnotes: Option<Placed<Vec<Placed<String>>>> [holds(NameIn("footnotes"))],
        /// Numbers to report with the class, each a formula.
        outputs: Option<Table<Placed<Scalar>>> [since(2), holds(Expression)],
        /// Why these soils have no class in this system, as a sentence.
        no_class: Option<Placed<String>> [since(2)],
    }

    /// Additions to a name. Every case that holds applies, unless it has `first = true`.
    struct Footnote as "a table with `cases`" {
        /// The clause that it comes from.
        cite: Option<String> [note(NoteKind::Citation)],
        /// The reason for it, in a sentence or two.
        why: Option<String> [since(3), note(NoteKind::Reason)],
        /// It also applies to every leaf with one of these symbols, or with `"all"` to every leaf.
        symbols: Option<Placed<ListOrWord>> [since(3)],
        /// `true` if only the first case that holds applies.
        #[serde(default)]
        first: bool [since(3)],
        /// The additions, in order.
        cases: Vec<Placed<Case>>,
    }

    /// One addition to a name.
    struct Case as "a case such as `{ when = \"...\", with = \"...\" }`" {
        /// The condition.
        when: Option<Placed<String>> [holds(Expression)],
        /// The clause that it comes from.
        cite: Option<String> [note(NoteKind::Citation)],
        /// A word to put in front of the name.
        prefix: Option<Placed<String>> [holds(Phrase)],
        /// An item for the name's "with" list.
        with: Option<Placed<String>> [holds(Phrase)],
        /// The word that begins a further list, for `with` to go in instead.
        list: Option<Placed<String>> [since(2), holds(Phrase)],
        /// Words to put at the very end of the name.
        suffix: Option<Placed<String>> [since(3), holds(Phrase)],
        /// Text for the `{prefix}` of the designation.
        symbol_prefix: Option<Placed<String>> [since(2)],
        /// Text for the `{suffix}` of the designation.
        symbol_suffix: Option<Placed<String>> [since(2)],
    }

    /// A question about a classified soil. Exactly one of its branches must hold, unless it has `first = true`.
    struct Rating as "a table with `branches`" {
        /// What to call it in results and explanations.
        label: Option<String> [note(NoteKind::Label)],
        /// The clause that it comes from.
        cite: Option<String> [note(NoteKind::Citation)],
        /// The reason for it, in a sentence or two.
        why: Option<String> [note(NoteKind::Reason)],
        /// `true` for an ordered table, in which the first branch that holds is taken.
        #[serde(default)]
        first: bool,
        /// The answers. With none, an inherited rating is removed.
        branches: Vec<Placed<RatingBranch>>,
    }

    /// One answer of a rating: `symbols`, `when` or both, or else `otherwise`; and a `value`.
    struct RatingBranch as "a branch such as `{ symbols = [\"...\"], value = \"...\" }`" {
        /// The group symbols that it is for.
        symbols: Option<Placed<Vec<Placed<String>>>>,
        /// The condition.
        when: Option<Placed<String>> [holds(Expression)],
        /// `true` for the branch that holds when no other does.
        otherwise: Option<Placed<bool>>,
        /// The rating, as text.
        value: Option<Placed<String>>,
        /// The clause that it comes from.
        cite: Option<String> [note(NoteKind::Citation)],
    }

    /// The words that join the parts of a name.
    #[derive(Default)]
    struct Naming as "a table of joining words" {
        /// The word before the list of additions.
        with: Option<String>,
        /// The word before the last addition.
        and: Option<String>,
        /// The mark between additions.
        comma: Option<String>,
        /// Whether the mark also stands before the last of three or more.
        serial_comma: Option<bool>,
        /// What stands between the parts of a name: a space by default, or `""` for nothing.
        space: Option<Placed<String>> [since(3)],
        /// The symbol as it is written on a log, from `{symbol}`, `{prefix}`, `{suffix}` and the names of outputs.
        designation: Option<Placed<String>> [since(2)],
    }

    /// A remark, given when the known values make its condition hold.
    struct Warning as "a table with `when` and `say`" {
        /// The clause that it comes from.
        cite: Option<String>,
        /// The condition.
        when: Option<Placed<String>> [holds(Expression)],
        /// The remark.
        say: String,
    }

    /// A sample with its right answer.
    struct Example as "a table with `sample` and `symbol`" {
        /// The clause or book that it comes from.
        cite: Option<String>,
        /// Test results by column name.
        sample: Table<Placed<Scalar>> [holds(Identity)],
        /// The expected group symbol.
        symbol: String,
        /// The expected group name.
        name: Option<String>,
        /// The expected designation.
        designation: Option<String> [since(2)],
        /// The expected value of each rating that is named.
        ratings: Option<Table<String>> [since(3)],
    }
}

impl Section {
    pub fn named(name: &str) -> Option<Section> {
        Section::ALL
            .iter()
            .copied()
            .find(|it| it.key().name == name)
    }

    /// The key that describes one entry: its own if it has one, as in `[sizes]`, or else this one.
    pub fn key_of_entry(self, name: &str) -> &'static Key {
        match &self.key().shape {
            record @ Shape::Record(_) => record.key(name).unwrap_or(self.key()),
            _ => self.key(),
        }
    }

    /// The list of rows, such as `branches`, that each of its entries has.
    pub fn rows_key(self) -> Option<&'static Key> {
        let mut keys = self.key().shape.keys().iter();
        keys.find(|key| matches!(key.shape, Shape::List(Shape::Record(_))))
    }
}

/// The JSON Schema of a rule file.
#[cfg(feature = "render")]
pub(crate) fn schema() -> schemars::Schema {
    schemars::generate::SchemaSettings::draft07()
        .into_generator()
        .into_root_schema_for::<RuleFile>()
}
