//! The habits of Windows, its shells and its programs. Most are met on every system.

use std::path::Path;
use std::process::Command;

use crate::common::{Desk, items};

/// Rules with a gap whose witness is a fraction, which needs quotes of its own.
const GAP: &str = "format = 1\nid = 'gap'\nstart = 'all'\n[nodes.all]\nbranches = [\n\
    { when = '3 * fines < 100', symbol = 'A', name = 'a' },\n\
    { when = '3 * fines > 100', symbol = 'B', name = 'b' },\n]";

#[cfg(windows)]
fn shell(line: &str) -> Command {
    use std::os::windows::process::CommandExt;
    let mut shell = Command::new("cmd.exe");
    shell.arg("/c").raw_arg(line);
    shell
}

#[cfg(not(windows))]
fn shell(line: &str) -> Command {
    let mut shell = Command::new("/bin/sh");
    shell.args(["-c", line]);
    shell
}

/// What the system's own shell prints when `line` is pasted into it.
fn paste(desk: &Desk, line: &str) -> String {
    assert!(!cfg!(windows) || !line.contains(" '"), "{line}");
    let programs = Path::new(env!("CARGO_BIN_EXE_uscs")).parent().unwrap();
    let output = shell(line)
        .env("PATH", programs)
        .current_dir(desk.path(""))
        .output()
        .unwrap();
    String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned()
}

#[test]
fn a_printed_command_works_in_the_shell() {
    let names = [
        "my rules.toml",
        "R&D (2).toml",
        "[draft].toml",
        "50% fines.toml",
        "%PATH%.toml",
        "$HOME.toml",
        "it's `new`!.toml",
        "a^b;c,d.toml",
        "-1.toml",
    ];
    let in_folder = Path::new("county rules").join("new.toml");
    for name in names.into_iter().chain(in_folder.to_str()) {
        let desk = Desk::new();
        let mut check = desk.write(name, GAP).command("check --");
        let findings = String::from_utf8(check.arg(name).output().unwrap().stdout).unwrap();
        let (_, line) = findings
            .lines()
            .find_map(|line| line.split_once("= try: "))
            .unwrap();
        assert!(line.contains("\"(100/3)\""), "{line}");
        let shown = paste(&desk, line);
        assert!(shown.contains("no branch of node `all`"), "{line}\n{shown}");
    }
}

#[test]
fn the_command_after_starting_a_variant_works_in_the_shell() {
    let desk = Desk::new();
    let run = desk.run("rules new R&D~rules.toml").exits(0);
    let line = run.err.split('`').nth(1).unwrap();
    assert!(
        paste(&desk, line).contains("proved for every soil"),
        "{line}"
    );
}

#[test]
fn wildcards_are_expanded() {
    let desk = Desk::new();
    for name in ["a.toml", "b [1].toml", ".hidden.toml", "more/c.toml"] {
        desk.variant(name, "");
    }
    assert_eq!(
        items(&desk.run("check *.toml m*/?.toml --format json").json()).len(),
        3
    );
    desk.run("check *[1].toml").exits(0);
    desk.run("check *.rules")
        .refuses("no file matches `*.rules`");

    desk.write("lab.csv", "fines\n90\n")
        .write("~$lab.csv", "Excel's own");
    desk.run("classify *.csv --rules a.*").exits(0);
    desk.run("clauses *.toml").refuses("2 files match");
    desk.run("report *.xlsx")
        .refuses("no file matches `*.xlsx`");
    #[cfg(windows)]
    desk.run(r"check MORE\*.TOML").exits(0);
}

#[test]
fn a_name_that_notepad_changed_is_pointed_out() {
    let desk = Desk::new();
    desk.variant("county.toml.txt", "")
        .write("lab.csv.txt", "fines\n90\n")
        .write(
            "town.rules",
            "format = 1\nid = 'town'\nextends = 'county.toml'",
        );
    for command in [
        "check county.toml",
        "check *.toml",
        "check town.rules",
        "explain --rules county.toml",
    ] {
        desk.run(command)
            .refuses("there is `county.toml.txt`: Notepad adds `.txt`");
    }
    desk.run("classify lab.csv")
        .refuses("there is `lab.csv.txt`: Notepad adds `.txt`");
}

#[test]
fn backslashes_in_extends_work_in_single_quotes_and_are_explained_in_double() {
    let desk = Desk::new();
    desk.variant("base.toml", "");
    let check = |extends: &str| {
        let text = format!("format = 1\nid = 'town'\nextends = {extends}\n");
        desk.write("towns/town.toml", text)
            .run("check towns/town.toml")
    };
    check(r"'..\base.toml'").exits(0);
    check(r#""..\\base.toml""#).exits(0);
    for path in [
        r"..\base.toml",
        r"C:\rules\new.toml",
        r"..\county.toml",
        r"C:\Users\a.toml",
        r"..\x.toml",
    ] {
        let run = check(&format!("\"{path}\""));
        assert!(
            run.err.contains("town.toml:3") && run.err.contains("in single quotes"),
            "{}",
            run.err
        );
        run.refuses("a backslash between double quotes starts an escape");
    }
}

#[cfg(windows)]
#[test]
fn an_output_that_is_open_in_excel_fails_before_the_work() {
    use std::os::windows::fs::OpenOptionsExt;
    const FILE_SHARE_READ: u32 = 1;

    let desk = Desk::new();
    desk.write("results.csv", "old");
    let mut as_excel = std::fs::File::options();
    as_excel.read(true).write(true).share_mode(FILE_SHARE_READ);
    let held = as_excel.open(desk.path("results.csv")).unwrap();
    // The input is missing too, so this message shows that it was not even opened.
    desk.run("classify missing.csv -o results.csv")
        .refuses("`results.csv`: it is open in another program");
    drop(held);
    assert_eq!(desk.read("results.csv"), "old");
    desk.run("classify examples/samples.csv -o results.csv")
        .exits(0);
    assert!(desk.read("results.csv").starts_with("id,"));
}
