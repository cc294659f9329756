//! Classifying samples and getting the results out: the program, the library's jobs and the workbench.

#![cfg(test)]

#[macro_use]
#[path = "../common/mod.rs"]
mod common;

mod against;
mod classify;
mod docs;
mod estimate;
mod explain;
mod library;
mod limits;
mod output_files;
mod outputs;
mod pictures;
mod produced_by;
mod report;
mod windows;
mod workbench;
mod workbench_server;
mod workbook;
