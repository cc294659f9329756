//! What is written where, and that no flag is ignored.

use std::collections::HashSet;
use std::fs::File;

use crate::common::{Desk, uscs};

const SAMPLE: &str = "--fines 90 --ll 40 --pl 20";

/// Each command that writes a file, with the extensions that it takes besides `txt`.
const WRITERS: [(&str, &[&str]); 14] = [
    (
        "classify examples/samples.csv",
        &["csv", "json", "jsonl", "xlsx"],
    ),
    ("explain --fines 90 --ll 40 --pl 20", &["json"]),
    ("check", &["json"]),
    ("test d2487-17", &["json"]),
    ("diff d2487-17 d2487-17", &["json", "html"]),
    ("paths --symbol GW", &["csv", "json"]),
    ("report examples/samples.csv", &["html"]),
    ("draw flowchart", &["svg", "mmd", "dot"]),
    ("draw plasticity", &["svg"]),
    ("draw gradation examples/sieves.csv", &["svg"]),
    ("draw texture --rules usda-texture", &["svg"]),
    ("rules show", &["toml"]),
    ("rules schema", &["json"]),
    ("rules new", &["toml"]),
];

fn is_of_kind(text: &str, extension: &str) -> bool {
    let is_json = |text: &str| serde_json::from_str::<serde_json::Value>(text).is_ok();
    match extension {
        "csv" => text.starts_with("id,"),
        "json" => is_json(text),
        "jsonl" => text.lines().all(is_json),
        "html" => text.to_lowercase().starts_with("<!doctype html"),
        "svg" => roxmltree::Document::parse(text).is_ok(),
        "mmd" => text.contains("flowchart ") && text.contains("-->"),
        "dot" => text.contains("digraph"),
        "toml" => text.contains("format = "),
        _ => false,
    }
}

#[test]
fn each_command_writes_what_the_extension_names_or_refuses() {
    let extensions = "csv json jsonl html svg mmd dot toml xlsx XLSM ods pdf docx png ags tsv";
    for (command, written) in WRITERS {
        let desk = Desk::new();
        for extension in extensions.split(' ') {
            let name = format!("out.{extension}");
            let run = desk.run(&format!("{command} -o {name}"));
            if written.contains(&extension) && extension == "xlsx" {
                run.exits(0);
                assert!(std::fs::read(desk.path(&name)).unwrap().starts_with(b"PK"));
            } else if written.contains(&extension) {
                run.exits(0);
                assert!(
                    is_of_kind(&desk.read(&name), extension),
                    "{command} -o {name}"
                );
            } else {
                run.refuses(&format!("cannot write `{name}`: its extension names"));
                assert!(!desk.path(&name).exists());
            }
        }
        desk.run(&format!("{command} -o out.mine")).exits(0);
        assert_eq!(desk.read("out.mine"), desk.run(command).out);
    }
}

#[test]
fn a_file_of_another_kind_is_left_alone_whatever_the_format_flag_says() {
    let desk = Desk::new();
    desk.write("lab.xlsx", "a workbook");
    desk.run("report examples/samples.csv -o lab.xlsx")
        .refuses("names a workbook");
    desk.run("classify examples/samples.csv --format csv -o lab.xlsx")
        .refuses("`--format` asks for CSV; name a `.csv` file");
    assert_eq!(desk.read("lab.xlsx"), "a workbook");

    desk.run("classify examples/samples.csv --format json -o out.csv")
        .refuses("names CSV");
    desk.run("report examples/samples.csv -o out.txt")
        .refuses("names plain text");
    desk.run("classify examples/samples.csv --format csv -o out.txt")
        .exits(0);
    assert!(is_of_kind(&desk.read("out.txt"), "csv"));
}

#[test]
fn classifying_results_again_never_repeats_a_header() {
    let desk = Desk::new();
    desk.write("0.csv", "fines,ll,pl\n90,40,20\n");
    for run in 1..=4 {
        desk.run(&format!("classify {}.csv -o {run}.csv", run - 1))
            .exits(0);
    }
    let results = desk.read("4.csv");
    let headers: Vec<&str> = results.lines().next().unwrap().split(',').collect();
    assert_eq!(headers.iter().collect::<HashSet<_>>().len(), headers.len());
    let symbols = headers.iter().filter(|header| header.ends_with("symbol"));
    assert_eq!(
        symbols.copied().collect::<Vec<_>>(),
        [
            "old_uscs_symbol",
            "old2_uscs_symbol",
            "old3_uscs_symbol",
            "uscs_symbol"
        ]
    );
}

#[test]
fn a_column_whose_first_value_comes_late_has_its_header() {
    let early = ",90,,\n".repeat(3000);
    let early_and_complete = ",90,40,20\n".repeat(3000);
    for rows in [early, early_and_complete] {
        let table = format!("hole,fines,ll,pl\n{rows}B-1,90,40,20\nB-1,90,,\n");
        let run = Desk::new()
            .write("t.csv", table)
            .run("classify t.csv")
            .exits(0);
        let header: Vec<&str> = run.out.lines().next().unwrap().split_whitespace().collect();
        assert_eq!(header, ["id", "where", "symbol", "name", "remarks"]);
        assert_eq!(run.out.lines().count(), 3003);
    }
}

#[test]
fn a_name_column_is_the_id_or_the_expected_name_but_not_both() {
    let test = |header: &str, cells: &str| {
        let table = format!("fines,ll,pl,{header}\n90,40,20,{cells}\n");
        Desk::new().write("t.csv", table).run("test d2487-17 t.csv")
    };
    for header in ["name,expect_symbol", "name,symbol"] {
        assert!(
            test(header, "S-1,CL")
                .exits(0)
                .err
                .contains("`name` is read as the id")
        );
        assert!(
            test(header, "S-1,CH")
                .exits(1)
                .out
                .contains("t.csv:2 (S-1)")
        );
    }
    test("name,expect_symbol", "a fat clay that is not,CL").exits(0);
    test("name,expect_name", "S-1,Lean clay").exits(0);
    test("name,symbol", "Lean clay,CL").exits(0);
    let wrong_name = test("name,symbol", "Fat clay,CL").exits(1);
    assert!(
        wrong_name.out.contains("failed: t.csv:2\n") && !wrong_name.err.contains("`name` as id")
    );
    test("name", "S-1").refuses("the cases need a column");
}

#[test]
fn a_flag_for_files_is_refused_when_there_is_no_file() {
    let reading_flags = [
        "--map ll=L",
        "--sheet 1",
        "--decimal comma",
        "--encoding utf-8",
        "--scale fraction",
        "--sieve-unit mm",
        "--sieve-values mass",
        "--pair-limits",
    ];
    let desk = Desk::new();
    let assert_refused = |command: &str, flag: &str| {
        let name = flag.split(' ').next().unwrap();
        desk.run(&format!("{command} {flag}"))
            .refuses(&format!("`{name}` applies to a file of samples"));
    };
    for command in [
        "classify",
        "explain",
        "draw flowchart",
        "draw plasticity",
        "draw gradation",
    ] {
        for flag in reading_flags.into_iter().chain(["--row 1"]) {
            assert_refused(&format!("{command} {SAMPLE}"), flag);
        }
    }
    for command in [
        "diff d2487-11 d2487-17",
        "test d2487-17",
        "draw flowchart",
        "draw plasticity",
    ] {
        for flag in reading_flags {
            assert_refused(command, flag);
        }
    }
    for command in ["draw flowchart", "draw plasticity"] {
        assert_refused(command, "--id S-1");
        assert_refused(command, "--row 1");
    }
    assert_refused(&format!("classify {SAMPLE}"), "--against ll");
}

#[test]
fn other_flags_are_obeyed_or_refused() {
    let desk = Desk::new();
    desk.write(
        "bare.toml",
        "format = 1\nid = 'bare'\nstart = 'all'\n[nodes.all]\nbranches = [{ when = 'fines >= 0', symbol = 'S', name = 'soil' }]",
    );
    for command in ["classify", "explain"] {
        desk.run(&format!(
            "{command} {SAMPLE} --rules bare.toml --borderline"
        ))
        .refuses("`--borderline` needs tolerances");
    }
    assert_eq!(
        uscs(&format!("classify {SAMPLE} --id B-7")).out,
        "B-7\nCL, Lean clay\n"
    );
    uscs("classify --passing 4.75=80 --passing-4.750 70").refuses("repeats a sieve");
    uscs("explain examples/samples.csv --id S-01 --row 2")
        .refuses("no sample is both `S-01` and number 2");
    let second = desk.pipe(
        "fines,ll,pl\n90,40,20\n90,60,20\n",
        "explain --row 2 --format json",
    );
    assert_eq!(second.json()["symbol"], "CH");
}

#[test]
fn no_command_appends_to_its_own_input() {
    let samples = "fines,ll,pl,symbol\n90,40,20,CL\n";
    let desk = Desk::new();
    desk.write("a.csv", samples).variant("own.toml", "");
    for (command, file) in [
        ("classify a.csv", "a.csv"),
        ("classify", "a.csv"),
        ("classify - -o -", "a.csv"),
        ("explain ./a.csv", "a.csv"),
        ("columns a.csv", "a.csv"),
        ("report a.csv", "a.csv"),
        ("test d2487-17 a.csv", "a.csv"),
        ("diff d2487-17 own.toml --data a.csv", "a.csv"),
        ("draw plasticity a.csv", "a.csv"),
        ("check own.toml", "own.toml"),
        ("workbench own.toml --no-open", "own.toml"),
    ] {
        let before = desk.read(file);
        let appended = File::options().append(true).open(desk.path(file)).unwrap();
        let input = File::open(desk.path("a.csv")).unwrap();
        let run = desk
            .command(command)
            .stdin(input)
            .stdout(appended)
            .output()
            .unwrap();
        let message = String::from_utf8_lossy(&run.stderr);
        assert!(
            message.contains("both an input and the output"),
            "{command}: {message}"
        );
        assert_eq!(run.status.code(), Some(2));
        assert_eq!(desk.read(file), before);
    }
    let other = File::create(desk.path("b.csv")).unwrap();
    assert!(
        desk.command("classify a.csv")
            .stdout(other)
            .status()
            .unwrap()
            .success()
    );
    assert!(desk.read("b.csv").contains("Lean clay"));
}

/// Starts a run that ignores hang-ups, as under `nohup`, and sends it this signal.
#[cfg(unix)]
fn signalled_under_nohup(desk: &Desk, signal: &str) -> std::process::Child {
    use std::io::Write;
    use std::process::{Command, Stdio};

    let script = "trap '' HUP; exec \"$0\" classify - -o out/results.csv";
    let mut child = Command::new("sh")
        .args(["-c", script, env!("CARGO_BIN_EXE_uscs")])
        .current_dir(desk.write("out/results.csv", "old").path(""))
        .stdin(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    // More than a pipe holds, so the program is well under way when this returns.
    let table = format!("fines,ll,pl\n{}", "90,40,20\n".repeat(30_000));
    child
        .stdin
        .as_mut()
        .unwrap()
        .write_all(table.as_bytes())
        .unwrap();
    let kill = format!("kill -{signal} {}", child.id());
    assert!(
        Command::new("sh")
            .args(["-c", &kill])
            .status()
            .unwrap()
            .success()
    );
    child
}

#[cfg(unix)]
#[test]
fn an_ignored_hang_up_stays_ignored() {
    let desk = Desk::new();
    assert!(
        signalled_under_nohup(&desk, "HUP")
            .wait()
            .unwrap()
            .success()
    );
    assert_eq!(desk.read("out/results.csv").lines().count(), 30_001);
}

#[cfg(target_os = "linux")]
#[test]
fn a_run_that_ignores_hang_ups_still_tidies_up_when_it_is_stopped() {
    let desk = Desk::new();
    let mut child = signalled_under_nohup(&desk, "TERM");
    let _open_input = child.stdin.take();
    assert_eq!(child.wait().unwrap().code(), Some(130));
    assert_eq!(desk.read("out/results.csv"), "old");
    assert_eq!(std::fs::read_dir(desk.path("out")).unwrap().count(), 1);
}
