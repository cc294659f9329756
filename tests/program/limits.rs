//! Each stated limit, just under and just over, and what happens when a run cannot finish.

use std::io::Read;

use crate::common::{Desk, classify};

const MEGABYTE: usize = 1 << 20;

/// Checks that the file made for `limit` is usable, and that the next is refused in these words.
#[track_caller]
fn holds_at(limit: usize, words: &str, file: impl Fn(usize) -> String) {
    let desk = Desk::new();
    desk.write("under.toml", file(limit))
        .run("classify --rules under.toml --ll 40 --pi 20")
        .exits(0);
    desk.run("explain --rules under.toml --ll 40").exits(0);
    assert!(desk.run("check under.toml").code < 2);
    desk.write("over.toml", file(limit + 1))
        .run("check over.toml")
        .refuses(words);
}

fn asking(when: &str, define: &str) -> String {
    let branches = format!(
        "{{ when = '{when}', symbol = 'A', name = 'a' }}, {{ otherwise = true, symbol = 'B', name = 'b' }}"
    );
    format!(
        "format = 1\nid = 't'\nstart = 'a'\nnodes.a.branches = [{branches}]\n[define]\n{define}\n"
    )
}

#[test]
fn size_of_a_rule_file() {
    let file = asking("pi > 4", "");
    holds_at(MEGABYTE, "1 MB", |bytes| {
        format!("{file}{}", "#".repeat(bytes - file.len()))
    });
}

#[test]
fn length_of_an_expression() {
    holds_at(4000, "4,000 characters", |length| {
        asking(
            &format!("{:>length$}", format!("pi>0{}", "+1".repeat(1998))),
            "",
        )
    });
}

#[test]
fn depth_of_an_expression() {
    holds_at(64, "64 levels", |levels| {
        asking(
            &format!("{}pi > 4{}", "(".repeat(levels), ")".repeat(levels)),
            "",
        )
    });
    holds_at(64, "64 levels", |levels| {
        asking(&format!("{}peat", "!".repeat(levels)), "")
    });
    let chain = |levels| {
        (1..levels)
            .map(|level| format!("c{level} = 'c{}'\n", level + 1))
            .collect::<String>()
            + &format!("c{levels} = 'pi > 4'")
    };
    holds_at(64, "64 levels", |levels| asking("c1", &chain(levels)));
}

#[test]
fn terms_of_an_expanded_expression() {
    let hundred = format!("h = '{}'", ["pi"; 100].join("+"));
    holds_at(10_000, "10,000 terms", |terms| {
        asking(
            &format!("{}{} > 4", ["h"; 99].join("+"), "+1".repeat(terms - 9901)),
            &hundred,
        )
    });
    let doubling: String = (0..200)
        .map(|level| format!("d{level} = 'd{0} && d{0}'\n", level + 1))
        .collect();
    Desk::new()
        .write("t.toml", asking("d0", &(doubling + "d200 = 'peat'")))
        .run("check t.toml")
        .refuses("10,000 terms");
    let squaring: String = (0..12)
        .map(|level| format!("d{level} = 'd{0} * d{0}'\n", level + 1))
        .collect();
    Desk::new()
        .write("t.toml", asking("pi > d0", &(squaring + "d12 = 1e300")))
        .run("check t.toml")
        .refuses("too many digits");
}

#[test]
fn a_long_chain_of_numbers_is_no_limit() {
    let chain: String = (0..30_000)
        .map(|level| format!("d{level} = 'd{}'\n", level + 1))
        .collect();
    Desk::new()
        .write("t.toml", asking("pi > d0", &(chain + "d30000 = 4")))
        .run("check t.toml")
        .exits(0);
}

#[test]
fn levels_of_nodes() {
    holds_at(256, "256 levels", |levels| {
        let node = |level: usize| {
            let next = if level < levels {
                format!("goto = 'n{}'", level + 1)
            } else {
                "symbol = 'A', name = 'a'".into()
            };
            format!(
                "nodes.n{level}.branches = [{{ when = 'll >= {level} / 10', {next} }}, {{ otherwise = true, symbol = 'B', name = 'b' }}]\n"
            )
        };
        format!(
            "format = 1\nid = 't'\nstart = 'n1'\n{}",
            (1..=levels).map(node).collect::<String>()
        )
    });
}

#[test]
fn levels_of_extends() {
    let desk = Desk::new();
    desk.write("0.toml", asking("pi > 4", ""));
    for level in 1..=17 {
        desk.write(
            &format!("{level}.toml"),
            format!("format = 1\nid = 't'\nextends = '{}.toml'", level - 1),
        );
    }
    desk.run("check 16.toml").exits(0);
    desk.run("check 17.toml").refuses("16 levels");
}

#[test]
fn length_of_a_row() {
    let pad = |start: &str, end: &str, bytes: usize| {
        format!(
            "{start}{}{end}\n",
            "x".repeat(bytes - start.len() - end.len())
        )
    };
    let forms = [
        ("peat,note\n", "yes,", ""),
        ("peat,note\n", "yes,\"", "\""),
        ("", "{\"peat\": true, \"note\": \"", "\"}"),
    ];
    for (header, start, end) in forms {
        let rows =
            [100, MEGABYTE, MEGABYTE + 1, 3 * MEGABYTE, 100].map(|bytes| pad(start, end, bytes));
        let run = classify(format!("{header}{}", rows.concat()), "").exits(1);
        assert_eq!(
            run.results(),
            ["1 PT Peat", "2 PT Peat", "3 error", "4 error", "5 PT Peat"]
        );
        assert!(run.out.contains("1 MB"));
    }
}

#[test]
fn a_workbook_that_would_unpack_too_far() {
    let mut book = rust_xlsxwriter::Workbook::new();
    book.add_worksheet().write(0, 0, "ll").unwrap();
    let mut bytes = book.save_to_buffer().unwrap();
    // The unpacked size in the first entry of the archive's directory.
    let entry = bytes
        .windows(4)
        .position(|window| window == b"PK\x01\x02")
        .unwrap();
    bytes[entry + 24..entry + 28].copy_from_slice(&(1u32 << 30).to_le_bytes());
    classify(bytes, "").refuses("1 GB");
}

fn long_table() -> String {
    format!("fines,ll,pi\n{}", "90,40,20\n".repeat(50_000))
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let desk = Desk::new();
    let mut child = desk
        .write("t.csv", long_table())
        .command("classify t.csv --format jsonl")
        .spawn()
        .unwrap();
    child
        .stdout
        .take()
        .unwrap()
        .read_exact(&mut [0; 10])
        .unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn an_input_is_never_replaced() {
    let desk = Desk::new();
    desk.write("t.csv", "fines\n90\n").variant("v.toml", "");
    for command in [
        "classify t.csv -o ./t.csv",
        "report t.csv -o t.csv",
        "paths v.toml -o v.toml",
        "diff d2487-17 v.toml --data t.csv -o t.csv",
    ] {
        desk.run(command).refuses("is also an input");
    }
    assert_eq!(desk.read("t.csv"), "fines\n90\n");
}

#[cfg(unix)]
fn assert_untouched(desk: &Desk) {
    assert_eq!(desk.read("out/results.csv"), "old");
    assert_eq!(std::fs::read_dir(desk.path("out")).unwrap().count(), 1);
}

#[cfg(unix)]
#[test]
fn an_interrupt_leaves_the_old_file() {
    use std::io::Write;

    let desk = Desk::new();
    let mut child = desk
        .write("out/results.csv", "old")
        .command("classify - -o out/results.csv")
        .spawn()
        .unwrap();
    // More than a pipe holds, so the program is well under way when this returns.
    let mut input = child.stdin.take().unwrap();
    input.write_all(long_table().as_bytes()).unwrap();
    std::process::Command::new("sh")
        .args(["-c", &format!("kill -INT {}", child.id())])
        .status()
        .unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(130));
    assert_untouched(&desk);
}

/// A limit on the size of files stands in for a full disk: either way, a write fails.
#[cfg(unix)]
#[test]
fn a_failed_write_leaves_the_old_file() {
    let desk = Desk::new();
    desk.write("out/results.csv", "old")
        .write("t.csv", long_table());
    let script = "trap '' XFSZ; ulimit -f 64; exec \"$0\" classify t.csv -o out/results.csv";
    let mut shell = std::process::Command::new("sh");
    let output = shell
        .args(["-c", script, env!("CARGO_BIN_EXE_uscs")])
        .current_dir(desk.path(""))
        .output()
        .unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).contains("cannot write the output"));
    assert_untouched(&desk);
}
