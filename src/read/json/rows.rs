//! The samples of a JSON file. Objects with different keys have different plans.

use std::collections::HashMap;

use indexmap::{IndexMap, IndexSet};

use super::items::{Item, Items, Object};
use crate::exact::Num;
use crate::read::cells::Grid;
use crate::read::error::{ReadError, line_error};
use crate::read::grid::RowSource;
use crate::read::grid::{Batch, BuiltSample, cells_under, row_sample};
use crate::read::headers::{Context, Label};
use crate::read::limits::MAX_COLUMNS;
use crate::read::note::Note;
use crate::read::plan::{
    ColumnPlan, Evidence, MarkEvidence, SampleKey, ScaleEvidence, ScaleGroup, Scales,
};
use crate::read::text::rough_number;
use crate::sample::{Cells, Field};

/// How many sets of keys have their plan remembered.
const MAX_PLANS: usize = 256;

/// The objects that have not been read yet.
pub struct JsonRows {
    items: Items,
    /// The keys of the first objects, which serve as the table's headers.
    headers: Vec<String>,
    /// The plan for each set of keys, or why there can be none.
    plans: HashMap<Vec<String>, Result<ColumnPlan, ReadError>>,
    grading_is_percent: bool,
    scales: Scales,
    oven_is_tested: bool,
    context: Context,
}

impl JsonRows {
    /// Fails for a setting that the first objects do not fit.
    pub fn new(items: Items, context: &Context) -> Result<JsonRows, ReadError> {
        let mut tables: IndexMap<Vec<String>, Grid> = IndexMap::new();
        for (line, object) in items.head() {
            let grid = tables.entry(object.keys).or_default();
            grid.push_row(line, object.values.cells().iter());
        }
        let headers: IndexSet<String> =
            tables.keys().flatten().take(MAX_COLUMNS).cloned().collect();
        let context = &context.for_headers([headers.iter().map(String::as_str).collect()]);
        context.check_table_settings()?;
        let mut json = JsonRows {
            items,
            headers: headers.into_iter().collect(),
            plans: HashMap::new(),
            // One percentage over 1 settles the scale for the objects with other keys too.
            grading_is_percent: tables
                .iter()
                .any(|(keys, grid)| has_grading_over_one(keys, grid, context)),
            scales: Scales::default(),
            oven_is_tested: tables
                .iter()
                .any(|(keys, grid)| has_oven_result(keys, grid, context)),
            context: context.clone(),
        };
        context.check_mappings(&json.headers())?;
        let mut scales = ScaleEvidence::default();
        let mut marks = MarkEvidence::default();
        for (keys, grid) in &tables {
            let rows: Vec<Cells> = grid.rows_from(0).collect();
            if let Ok(plan) = json.unscaled_plan(keys, &rows) {
                plan.add_to_scales(&mut scales, keys, &rows);
                marks.add(&plan.labels, &rows);
            }
        }
        marks.check(context.options.decimal)?;
        if context.options.scale.is_some() {
            json.scales = scales.settle(context.options.scale)?;
        }
        for (keys, grid) in &tables {
            json.add_plan(keys, &grid.rows_from(0).collect::<Vec<_>>());
        }
        Ok(json)
    }

    /// The context as the keys of the first objects leave it.
    pub fn context(&self) -> &Context {
        &self.context
    }

    pub fn headers(&self) -> Vec<String> {
        self.headers.clone()
    }

    /// What the keys of the first objects are read as, by their index among the headers.
    pub fn readings(&self) -> Vec<(usize, String)> {
        let mut readings = Vec::new();
        for (keys, plan) in &self.plans {
            for (index, reading) in plan
                .iter()
                .flat_map(|plan| plan.readings(&self.context.scheme))
            {
                let column = self.headers.iter().position(|it| *it == keys[index]);
                readings.extend(column.map(|column| (column, reading)));
            }
        }
        readings.sort();
        readings.dedup();
        readings
    }

    /// The notes on the keys of the first objects.
    pub fn notes(&self) -> Vec<Note> {
        let plans = self.plans.values().flatten();
        let mut notes: Vec<Note> = plans.flat_map(|plan| plan.notes.clone()).collect();
        notes.sort_by(|a, b| a.message.as_str().cmp(b.message.as_str()));
        notes.dedup();
        notes
    }

    fn read_item(&mut self, item: Item) -> BuiltSample {
        match item.parse() {
            Ok(object) => self.read_object(&object, item),
            Err(error) => {
                // The text is kept, in a cell after those that have headers.
                let empty_cells = std::iter::repeat_n("", self.headers.len());
                BuiltSample {
                    id: String::new(),
                    hole: String::new(),
                    depth: String::new(),
                    line: Some(item.line),
                    cells: empty_cells.chain(item.text.as_deref()).collect(),
                    json: None,
                    sample: Err(error),
                }
            }
        }
    }

    fn read_object(&mut self, object: &Object, item: Item) -> BuiltSample {
        let values = object.values.cells();
        if !self.plans.contains_key(&object.keys) {
            if self.plans.len() >= MAX_PLANS {
                self.plans.clear();
            }
            self.add_plan(&object.keys, &[values]);
        }
        let plan = &self.plans[&object.keys];
        let key = match plan {
            Ok(plan) => plan.keys.read(values),
            Err(_) => plain_id(object),
        };
        let sample = match plan {
            Ok(plan) => row_sample(plan, &object.keys, values, item.line, &self.context.scheme),
            Err(error) => Err(line_error(item.line, error.message())),
        };
        BuiltSample {
            id: key.id.to_owned(),
            hole: key.hole.to_owned(),
            depth: key.depth.to_owned(),
            line: Some(item.line),
            cells: cells_under(&self.headers, object.keys.iter().zip(values.iter())),
            json: item
                .text
                .ok()
                .map(|text| text.trim().replace(['\n', '\r'], " ")),
            sample,
        }
    }

    fn add_plan(&mut self, keys: &[String], rows: &[Cells]) {
        let plan = self.scaled_plan(keys, rows);
        self.plans.insert(keys.to_vec(), plan);
    }

    fn scaled_plan(&self, keys: &[String], rows: &[Cells]) -> Result<ColumnPlan, ReadError> {
        let mut plan = self.unscaled_plan(keys, rows)?;
        if self.context.options.scale.is_none() {
            let mut evidence = ScaleEvidence::default();
            plan.add_to_scales(&mut evidence, keys, rows);
            if !self.grading_is_percent {
                evidence.check_runs_to_100(ScaleGroup::Percentages)?;
            }
            evidence.check_runs_to_100(ScaleGroup::Limits)?;
        }
        plan.set_scales(self.scales);
        Ok(plan)
    }

    fn unscaled_plan(&self, keys: &[String], rows: &[Cells]) -> Result<ColumnPlan, ReadError> {
        let evidence = Evidence {
            headers: keys,
            rows,
            oven_is_tested: self.oven_is_tested,
            ..Evidence::default()
        };
        ColumnPlan::new(&evidence, &self.context)
    }
}

impl RowSource for JsonRows {
    fn fill(&mut self, batch: &mut Batch) -> Result<(), ReadError> {
        while !batch.is_full()
            && let Some(item) = self.items.next_item()?
        {
            batch.push_built(self.read_item(item));
        }
        Ok(())
    }
}

/// The key of an object that has no plan, so that its error can still be found.
fn plain_id(object: &Object) -> SampleKey<'_> {
    let column = object.keys.iter().position(|key| key == "id");
    SampleKey {
        id: column.map_or("", |column| object.values.cells().get(column)),
        ..SampleKey::default()
    }
}

fn has_grading_over_one(keys: &[String], grid: &Grid, context: &Context) -> bool {
    keys.iter().enumerate().any(|(column, key)| {
        let is_grading = matches!(
            context.label(key),
            Some(Label::Sieve(..) | Label::Test(Field::Gravel | Field::Sand | Field::Fines))
        );
        is_grading
            && grid
                .column(column)
                .filter_map(Num::parse)
                .any(|value| value > Num::ONE)
    })
}

fn has_oven_result(keys: &[String], grid: &Grid, context: &Context) -> bool {
    let oven = keys
        .iter()
        .position(|key| context.label(key) == Some(Label::Test(Field::LlOven)));
    oven.is_some_and(|column| {
        grid.column(column)
            .filter_map(rough_number)
            .any(|value| !value.is_zero())
    })
}
