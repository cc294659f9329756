//! Each form that a laboratory's file takes, on small files made up for the purpose.

#![cfg(test)]

#[path = "../common/mod.rs"]
mod common;

mod ags3;
mod ags4;
mod amounts;
mod blocks;
mod cells;
mod column_values;
mod columns;
mod columns_file;
mod curves;
mod damage;
mod declared_inputs;
mod diggs;
mod errors;
mod flags;
mod fraction_sizes;
mod joins;
mod layouts;
mod limits_and_noise;
mod number_formats;
mod plan_properties;
mod positions;
mod properties;
mod recognition;
mod remarks;
mod saved_plans;
mod separate_samples;
mod settings;
mod sheets;
mod stacks;
mod support;
mod text;
mod unread_cells;
mod vocabulary;
mod workbook_files;
mod workbooks;
