//! Each form that a laboratory's file takes, on small files made up for the purpose.

#![cfg(test)]

mod ags3;
mod ags4;
mod blocks;
mod cells;
mod column_values;
mod columns;
mod columns_file;
#[path = "../common/mod.rs"]
mod common;
mod curves;
mod damage;
mod diggs;
mod errors;
mod flags;
mod joins;
mod layouts;
mod limits_and_noise;
mod number_formats;
mod properties;
mod remarks;
mod separate_samples;
mod settings;
mod stacks;
mod support;
mod text;
mod vocabulary;
mod workbook_files;
mod workbooks;
