//! Why a sample does not have a symbol that someone expected, and what would give it that symbol.

use serde::Serialize;
use serde_json::Value;

use crate::analysis::Witness;
use crate::analysis::nearest::{InputChange, Nearest, nearest, nearest_of};
use crate::engine::departure::{Departure, SymbolFit, standing};
use crate::exact::Num;
use crate::region::{Budget, Fault, NotProved, Walker};
use crate::render::data::json;
use crate::render::text::{DIM, PLAIN, Span, Text};
use crate::render::{Options, cited};
use crate::rules::{Branch, RuleSet};
use crate::sample::{Input, Origin, Sample};

/// The answer. Other programs rely on these keys.
#[derive(Serialize)]
pub(super) struct WhyNot<'r> {
    symbol: &'r str,
    verdict: Verdict,
    /// Only if it is ruled out.
    step: Option<DepartureStep<'r>>,
    changes: Vec<NewValue>,
    /// The soil that the changes make, which was classified to confirm them.
    witness: Option<Witness>,
    /// What to bear in mind about the changes.
    caveats: Vec<&'static str>,
    #[serde(skip)]
    witness_prefix: String,
}

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
enum Verdict {
    /// The sample has the symbol.
    Same,
    /// Some values of the missing tests would give it.
    Possible,
    RuledOut,
    /// No soil at all has the symbol.
    Unreachable,
}

/// The step at which the sample leaves every path to the symbol.
#[derive(Serialize)]
struct DepartureStep<'r> {
    /// Counted from 1.
    number: usize,
    node: &'r str,
    ask: Option<&'r str>,
    cite: Option<&'r str>,
    location: String,
    needs: Vec<MissedBranch<'r>>,
    /// The conditions of the branches that the sample takes or may take instead.
    taken: Vec<&'r str>,
    /// `gap` or `overlap`.
    fault: Option<&'static str>,
    /// Whether some values of the missing tests would make it leave at another node.
    may_leave_elsewhere: bool,
}

/// A branch that leads on towards the symbol, and why the sample does not take it.
#[derive(Serialize)]
struct MissedBranch<'r> {
    when: &'r str,
    cite: Option<&'r str>,
    reason: String,
}

#[derive(Serialize)]
struct NewValue {
    input: String,
    /// Null for a missing test.
    from: Value,
    to: Value,
    /// The boundary that `to` is just past, if the boundary itself will not do.
    past: Value,
    #[serde(skip)]
    cells: Vec<Span>,
}

impl<'r> WhyNot<'r> {
    /// `None` if no soil fits the sample. `symbol` is one that some leaf has.
    pub fn new(
        rules: &'r RuleSet,
        sample: &Sample,
        symbol: &'r str,
        options: &Options,
    ) -> Result<Option<WhyNot<'r>>, NotProved> {
        let budget = Budget::default();
        let walker = Walker {
            rules,
            budget: &budget,
        };
        let (verdict, step, soil) = match standing(walker, sample, symbol)? {
            None => return Ok(None),
            Some(SymbolFit::Certain) => (Verdict::Same, None, None),
            Some(SymbolFit::Possible(pieces)) => {
                let soil = nearest_of(walker, sample, symbol, pieces)?;
                (Verdict::Possible, None, Some(soil))
            }
            Some(SymbolFit::RuledOut(departure)) => match nearest(walker, sample, symbol)? {
                None => (Verdict::Unreachable, None, None),
                soil => (
                    Verdict::RuledOut,
                    Some(DepartureStep::new(rules, departure)),
                    soil,
                ),
            },
        };
        let changes = soil.iter().flat_map(|soil| &soil.changes);
        Ok(Some(WhyNot {
            symbol,
            verdict,
            step,
            changes: changes.map(|it| NewValue::new(it, sample)).collect(),
            caveats: soil
                .as_ref()
                .map_or(Vec::new(), |it| caveats(rules, it, sample, options)),
            witness: soil.map(|soil| soil.witness),
            witness_prefix: options.witness_prefix.clone(),
        }))
    }

    pub fn write(&self, text: &mut Text) {
        let symbol = self.symbol;
        text.heading(format!("Why not {symbol}?"));
        if let Some(step) = &self.step {
            step.write(text, symbol);
        }
        let sentence = match self.verdict {
            Verdict::Same => format!("The sample does have the symbol {symbol}."),
            Verdict::Possible => {
                format!(
                    "It may still be {symbol}, as tests are missing. For example, these would \
                     give it:"
                )
            }
            Verdict::RuledOut => format!("The nearest values that give {symbol}:"),
            Verdict::Unreachable => {
                format!("No soil can be {symbol} under these rules; check the rules to see why.")
            }
        };
        text.wrapped(PLAIN, 2, 2, &sentence);
        let rows: Vec<Vec<Span>> = self.changes.iter().map(|it| it.cells.clone()).collect();
        text.columns(5, &rows);
        for caveat in &self.caveats {
            text.wrapped(PLAIN, 2, 2, caveat);
        }
        if let Some(witness) = self
            .witness
            .as_ref()
            .filter(|_| !self.witness_prefix.is_empty())
        {
            text.line(format!(
                "  Confirmed with: {} {witness}",
                self.witness_prefix
            ));
        }
    }
}

fn caveats(
    rules: &RuleSet,
    soil: &Nearest,
    sample: &Sample,
    options: &Options,
) -> Vec<&'static str> {
    let is_from_curve = |it: &InputChange| matches!(it.input.family(), Input::Gravel | Input::Cu);
    let mut caveats = Vec::new();
    if soil.overrules_bounds {
        caveats.push(
            "These values go against a bound, a plastic limit or a judgement by eye that was \
             given.",
        );
    }
    let uses_grading = rules.uses(Input::Cu) || rules.uses(Input::Cc);
    if uses_grading && sample.sieved().is_some() && soil.changes.iter().any(is_from_curve) {
        caveats.push(
            "Cu and Cc are taken to be independent of the sieves, though a real curve links them.",
        );
    }
    if options.round {
        caveats.push(
            "These values give that symbol as they stand, and may not once they are rounded.",
        );
    }
    caveats
}

impl<'r> DepartureStep<'r> {
    fn new(rules: &RuleSet, departure: Departure<'r>) -> DepartureStep<'r> {
        let node = departure.node;
        let needs = departure
            .needed
            .into_iter()
            .map(|(branch, reason)| MissedBranch {
                when: branch.condition(),
                cite: branch.cite.as_deref(),
                reason,
            });
        DepartureStep {
            number: departure.depth + 1,
            node: &node.name,
            ask: node.ask.as_deref(),
            cite: node.cite.as_deref(),
            location: rules.locate(&node.place),
            needs: needs.collect(),
            taken: departure.taken.into_iter().map(Branch::condition).collect(),
            fault: departure.fault.map(|fault| match fault {
                Fault::Gap => "gap",
                Fault::Overlap(..) => "overlap",
            }),
            may_leave_elsewhere: departure.may_leave_elsewhere,
        }
    }

    fn write(&self, text: &mut Text, symbol: &str) {
        let latest = if self.may_leave_elsewhere {
            " at the latest"
        } else {
            ""
        };
        let sentence = format!(
            "It leaves every path to {symbol} at step {}{latest}: {}{}",
            self.number,
            self.ask.unwrap_or(self.node),
            cited(self.cite)
        );
        text.wrapped(PLAIN, 2, 5, &sentence);
        let mut line =
            |label: &str, rest: &str| text.wrapped(PLAIN, 5, 15, &format!("{label:10}{rest}"));
        for (index, need) in self.needs.iter().enumerate() {
            let own_cite = need.cite.filter(|cite| Some(*cite) != self.cite);
            let label = if index == 0 { "it needs" } else { "or" };
            line(label, &format!("{}{}", need.when, cited(own_cite)));
            line("but", &need.reason);
        }
        for (index, when) in self.taken.iter().enumerate() {
            line(if index == 0 { "it takes" } else { "or" }, when);
        }
        if let Some(fault) = self.fault {
            let label = if self.taken.is_empty() {
                "it meets"
            } else {
                "or meets"
            };
            line(label, &format!("a fault in the rules ({fault})"));
        }
    }
}

impl NewValue {
    fn new(change: &InputChange, sample: &Sample) -> NewValue {
        let scheme = sample.scheme();
        let field = change.input.field();
        let json = |value: &Num| match scheme.level(field, value) {
            Some(level) => level.into(),
            None if field.is_flag() => Value::Bool(!value.is_zero()),
            // As a JSON number it would be rounded, and so move off its boundary.
            None if value.decimal().is_none() => value.exact().into(),
            None => json::number(value),
        };
        let to = scheme.cell(field, &change.to);
        let from = match &change.from {
            None => "now unknown".to_owned(),
            Some(from) if !field.is_numeric() => format!("now {}", scheme.cell(field, from)),
            Some(from) => format!("now {}", from.distinct(&change.to).0),
        };
        let remark = match sample.origin(field) {
            Origin::Assumed if change.from.is_some() => " (assumed)",
            _ => "",
        };
        let boundary = change.past.as_ref().map_or(String::new(), |past| {
            let side = if change.to > *past { "over" } else { "under" };
            format!("just {side} {}", past.distinct(&change.to).0)
        });
        NewValue {
            input: scheme.name(change.input),
            from: change.from.as_ref().map_or(Value::Null, json),
            to: json(&change.to),
            past: change.past.as_ref().map_or(Value::Null, json::number),
            cells: vec![
                (PLAIN, scheme.label(field)),
                (PLAIN, to),
                (PLAIN, boundary),
                (DIM, format!("{from}{remark}")),
            ],
        }
    }
}
