//! Measures each speed target together with its baseline: `cargo bench`, or
//! `cargo bench -- tables` for one group. docs/performance.md has the current figures.

mod data;
mod decision;
mod growth;

use std::error::Error;
use std::io::{BufWriter, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::Instant;

type Result<T = ()> = std::result::Result<T, Box<dyn Error>>;

const ROWS: usize = 1_000_000;
const CURVES: usize = 200_000;
const MOST_MEGABYTES: f64 = 32.0;

fn main() -> Result {
    let folder = tempfile::tempdir()?;
    let wanted: Vec<String> = std::env::args()
        .skip(1)
        .filter(|word| !word.starts_with('-'))
        .collect();
    let wants = |group: &str| wanted.is_empty() || wanted.iter().any(|word| word == group);
    for (group, run) in [
        ("tables", tables as fn(&Path) -> Result),
        ("decision", decision::run),
        ("memory", memory),
        ("growth", growth::run_all),
        ("commands", commands),
    ] {
        if wants(group) {
            run(folder.path())?;
        }
    }
    Ok(())
}

/// The median seconds of each job. The jobs take turns, so that other load affects them equally.
/// `tidy` runs after each, and is not timed.
fn race<const N: usize>(
    rounds: usize,
    tidy: impl Fn(),
    mut jobs: [&mut dyn FnMut() -> Result; N],
) -> Result<[f64; N]> {
    let mut times = [(); N].map(|()| Vec::new());
    for _ in 0..rounds {
        for (job, times) in jobs.iter_mut().zip(&mut times) {
            let start = Instant::now();
            job()?;
            times.push(start.elapsed().as_secs_f64());
            tidy();
        }
    }
    Ok(times.map(|mut times| {
        times.sort_by(f64::total_cmp);
        times[rounds / 2]
    }))
}

fn report(what: &str, figures: String, is_met: bool) {
    println!(
        "{:6}  {what}: {figures}",
        if is_met { "met" } else { "MISSED" }
    );
}

fn uscs(folder: &Path, arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_uscs"));
    command
        .args(arguments.split(' '))
        .current_dir(folder)
        .stdout(Stdio::null())
        .stderr(Stdio::null());
    command
}

fn run(folder: &Path, arguments: &str) -> Result {
    if uscs(folder, arguments).status()?.success() {
        Ok(())
    } else {
        Err(format!("`uscs {arguments}` failed").into())
    }
}

fn save(path: &Path, write: fn(&mut dyn Write, usize) -> Result, rows: usize) -> Result {
    write(&mut BufWriter::new(std::fs::File::create(path)?), rows)
}

/// The baseline for a table: on one thread, it reads each cell, parses each number, and writes the row again.
fn rewrite(input: &Path, output: &Path) -> Result {
    let mut reader = csv::Reader::from_path(input)?;
    let mut writer = csv::Writer::from_path(output)?;
    let mut row = csv::StringRecord::new();
    writer.write_record(reader.headers()?)?;
    while reader.read_record(&mut row)? {
        for cell in row.iter().skip(1) {
            std::hint::black_box(cell.parse::<f64>().ok());
        }
        writer.write_record(&row)?;
    }
    Ok(writer.flush()?)
}

fn tables(folder: &Path) -> Result {
    save(&folder.join("complete.csv"), data::complete, ROWS)?;
    save(&folder.join("sparse.csv"), data::sparse, ROWS)?;
    save(&folder.join("curves.csv"), data::curves, CURVES)?;
    let output = folder.join("out.csv");
    let pass = |file: &str| rewrite(&folder.join(file), &output);
    let classify = |file: &str| run(folder, &format!("classify {file} -o out.csv"));
    let [plain, complete, sparse, plain_curves, curves] = race(
        7,
        || _ = std::fs::remove_file(&output),
        [
            &mut || pass("complete.csv"),
            &mut || classify("complete.csv"),
            &mut || classify("sparse.csv"),
            &mut || pass("curves.csv"),
            &mut || classify("curves.csv"),
        ],
    )?;
    let figures = format!(
        "{complete:.3} s against {plain:.3} s for the csv crate, {:.2} times (at most 1.25)",
        complete / plain
    );
    report("1,000,000 complete rows", figures, complete / plain <= 1.25);
    let figures = format!(
        "{sparse:.3} s, {:.1} times the cost of complete ones (at most 10)",
        sparse / complete
    );
    report(
        "1,000,000 mostly incomplete rows",
        figures,
        sparse / complete <= 10.0,
    );
    let ratio = curves / plain_curves;
    let figures = format!(
        "{curves:.3} s against {plain_curves:.3} s for the csv crate, {ratio:.2} times (at most 2)"
    );
    report("200,000 sieve curves", figures, ratio <= 2.0);
    Ok(())
}

/// The most memory that a running program has used so far, from Linux's /proc.
fn peak_megabytes(child: &Child) -> Option<f64> {
    let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).ok()?;
    let (_, rest) = status.split_once("VmHWM:")?;
    let kilobytes: f64 = rest.split_whitespace().next()?.parse().ok()?;
    Some(kilobytes / 1024.0)
}

/// The peak is read while the last rows are still in the pipe.
fn memory(folder: &Path) -> Result {
    for (kind, write) in [
        (
            "complete",
            data::complete as fn(&mut dyn Write, usize) -> Result,
        ),
        ("mostly incomplete", data::sparse),
        ("curve", data::curves),
    ] {
        for rows in [ROWS, 10 * ROWS] {
            let mut child = uscs(folder, "classify - --format csv")
                .stdin(Stdio::piped())
                .spawn()?;
            let mut pipe = BufWriter::new(child.stdin.take().ok_or("no pipe")?);
            write(&mut pipe, rows)?;
            let peak = peak_megabytes(&child);
            drop(pipe);
            child.wait()?;
            match peak {
                Some(megabytes) => report(
                    &format!("memory at {rows} {kind} rows"),
                    format!("{megabytes:.1} MB (under {MOST_MEGABYTES})"),
                    megabytes < MOST_MEGABYTES,
                ),
                None => println!("memory is measured only on Linux"),
            }
        }
    }
    Ok(())
}

fn commands(folder: &Path) -> Result {
    for (name, flags) in [
        ("one sample", "--gravel 5 --fines 65 --ll 40 --pl 20"),
        ("one sample with missing tests", "--fines 8"),
    ] {
        let [time] = race(
            101,
            || {},
            [&mut || run(folder, &format!("classify {flags}"))],
        )?;
        report(
            name,
            format!("{:.1} ms (under 10)", time * 1e3),
            time < 0.01,
        );
    }
    let mut boundaries = || run(folder, "paths d2487-17 --boundaries");
    let [time] = race(5, || {}, [&mut boundaries])?;
    report(
        "boundary cases of an edition",
        format!("{:.0} ms (under 1000)", time * 1e3),
        time < 1.0,
    );
    std::fs::write(
        folder.join("old.toml"),
        data::tenfold(include_str!("../../rules/d2487-11.toml")),
    )?;
    std::fs::write(
        folder.join("new.toml"),
        data::tenfold(include_str!("../../rules/d2487-17.toml")),
    )?;
    for (name, small, large) in [
        ("check", "check d2487-17", "check new.toml"),
        ("diff", "diff d2487-11 d2487-17", "diff old.toml new.toml"),
    ] {
        let [small, large] = race(
            11,
            || {},
            [&mut || run(folder, small), &mut || run(folder, large)],
        )?;
        report(
            &format!("{name} of the editions"),
            format!("{:.1} ms (under 100)", small * 1e3),
            small < 0.1,
        );
        let figures = format!(
            "{:.1} ms, {:.1} times as long (at most 100)",
            large * 1e3,
            large / small
        );
        report(
            &format!("{name} at ten times the size"),
            figures,
            large / small <= 100.0,
        );
    }
    Ok(())
}
