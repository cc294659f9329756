//! The `uscs` program. Each command has a file, which parses its arguments, calls the library,
//! and prints or saves the result.

mod check;
mod choices;
mod classify;
mod clauses;
mod columns;
mod diff;
mod disk;
mod draw;
mod encoding;
mod explain;
mod failure;
mod file_kind;
mod input;
mod interrupt;
mod output;
mod paths;
mod progress;
mod report;
mod rule_files;
mod rules;
mod sample_flags;
mod shared_flags;
mod spelling;
mod streams;
mod table;
mod test;
mod wildcards;
mod workbench;

use std::ffi::OsString;
use std::io::Write;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use failure::{Failure, Outcome, say};

/// Soil classification (USCS, ASTM D2487) from rule files that can be edited, compared and proved.
#[derive(Parser)]
#[command(
    name = "uscs",
    version,
    max_term_width = 110,
    after_help = "\
Example:
  uscs classify --gravel 5 --sand 30 --fines 65 --ll 40 --pl 20

Exit status: 0 when nothing is wrong, 1 for a finding, 2 when the job could not be done."
)]
enum Command {
    Classify(classify::Classify),
    Explain(explain::Explain),
    Columns(columns::Columns),
    Check(check::Check),
    Diff(diff::Diff),
    Paths(paths::Paths),
    Table(table::Table),
    Clauses(clauses::Clauses),
    Test(test::Test),
    #[command(subcommand)]
    Rules(rules::Rules),
    #[command(subcommand)]
    Draw(draw::Draw),
    Report(report::Report),
    Workbench(workbench::Workbench),
    /// Print a script that lets a shell complete commands
    #[command(after_help = "Example:\n  uscs completions bash")]
    Completions {
        /// The shell that the script is for
        shell: clap_complete::Shell,
    },
}

/// Runs the program. It is public only so that `main` can call it, and is not part of the
/// library's API.
pub fn main() -> ExitCode {
    main_with(std::env::args_os().collect()).into()
}

/// [`main`] for the Python package, whose process has other arguments. It gives the exit status.
pub fn main_with(arguments: Vec<OsString>) -> u8 {
    let status = failure::conclude(failure::catching_panics(|| run(arguments)));
    // Only a Rust program does this as it ends.
    _ = std::io::stdout().flush();
    status
}

fn run(arguments: Vec<OsString>) -> Result<Outcome, Failure> {
    let arguments = sample_flags::rewrite_sieve_flags(arguments.into_iter());
    match Command::parse_from(arguments) {
        Command::Classify(command) => command.run(),
        Command::Explain(command) => command.run(),
        Command::Columns(command) => command.run(),
        Command::Check(command) => command.run(),
        Command::Diff(command) => command.run(),
        Command::Paths(command) => command.run(),
        Command::Table(command) => command.run(),
        Command::Clauses(command) => command.run(),
        Command::Test(command) => command.run(),
        Command::Rules(command) => command.run(),
        Command::Draw(command) => command.run(),
        Command::Report(command) => command.run(),
        Command::Workbench(command) => command.run(),
        Command::Completions { shell } => print_completions(shell),
    }
}

fn print_completions(shell: clap_complete::Shell) -> Result<Outcome, Failure> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Command::command(), "uscs", &mut script);
    output::Output::stdout().put(script)?;
    Ok(Outcome::Clean)
}
