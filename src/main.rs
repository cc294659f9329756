//! The `uscs` program.

fn main() -> std::process::ExitCode {
    uscs::run_program()
}
