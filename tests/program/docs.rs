//! Keeps the docs true: runs their commands, and redraws their pictures.
//! `INSTA_UPDATE=always` rewrites what is out of date.

use crate::common::{Desk, project, uscs};

fn assert_current(path: &str, current: &str) {
    if std::env::var("INSTA_UPDATE").is_ok_and(|mode| mode == "always") {
        std::fs::write(project(path), current).unwrap();
    }
    let saved = std::fs::read_to_string(project(path)).unwrap();
    let first = saved
        .lines()
        .zip(current.lines())
        .find(|(saved, current)| saved != current);
    assert!(
        saved == current,
        "{path} is out of date, first at {first:#?}; run `INSTA_UPDATE=always cargo test`"
    );
}

/// The examples in the README and the help that rightly exit with 1, as they find a difference.
/// Every other example must exit with 0.
const EXAMPLES_THAT_EXIT_1: [&str; 4] = [
    "classify examples/samples.csv --against Logged",
    "diff d2487-11-as-printed d2487-17",
    "diff d2487-17 aashto-m145 --matrix",
    "diff d2487-17 is-1498 --data samples.csv -o changes.html",
];

fn assert_example_works(desk: &Desk, example: &str) {
    let expected = i32::from(EXAMPLES_THAT_EXIT_1.contains(&example));
    let run = desk.run(example);
    assert_eq!(run.code, expected, "uscs {example}\n{}", run.err);
}

/// Runs a `cp`, `tail -n` or `uscs` command, and returns what a terminal would show.
fn transcript(desk: &Desk, command: &str) -> String {
    if let Some(files) = command.strip_prefix("cp ") {
        let (from, to) = files.split_once(' ').unwrap();
        desk.write(to, desk.read(from));
        return String::new();
    }
    if let Some(arguments) = command.strip_prefix("tail -n ") {
        let (count, file) = arguments.split_once(' ').unwrap();
        let text = desk.read(file);
        let lines = Vec::from_iter(text.split_inclusive('\n'));
        return lines[lines.len() - count.parse::<usize>().unwrap()..].concat();
    }
    let run = desk.run(command.strip_prefix("uscs ").unwrap());
    let mut shown = run.out + &run.err;
    if run.code != 0 {
        shown += &format!("(exit status {})\n", run.code);
    }
    shown
}

/// Runs each `$` line of a `console` block, and saves a `toml` or `csv` block that names a file. Returns the
/// block as it should read.
fn run_block(desk: &Desk, block: &str) -> String {
    let (language, contents) = block.split_once('\n').unwrap_or_default();
    if let Some(("toml" | "csv", file)) = language.split_once(' ') {
        desk.write(file, contents);
    }
    if language != "console" {
        return block.to_owned();
    }
    let mut current = String::from("console\n");
    for command in contents.lines().filter_map(|line| line.strip_prefix("$ ")) {
        current += &format!("$ {command}\n{}", transcript(desk, command));
    }
    current
}

#[test]
fn transcripts_are_what_the_program_prints() {
    for page in [
        "README.md",
        "docs/tutorial.md",
        "docs/recipes.md",
        "docs/editions.md",
        "docs/how-to-audit.md",
        "docs/input.md",
        "docs/how-to-reproduce.md",
    ] {
        let desk = Desk::new();
        let text = std::fs::read_to_string(project(page)).unwrap();
        let blocks: Vec<String> = text
            .split("```")
            .map(|block| run_block(&desk, block))
            .collect();
        assert_current(page, &blocks.join("```"));
    }
}

#[test]
fn the_pictures_are_current() {
    assert_current("docs/flowchart.svg", &uscs("draw flowchart").exits(0).out);
    assert_current(
        "docs/plasticity.svg",
        &uscs("draw plasticity examples/samples.csv").exits(0).out,
    );
}

#[test]
fn the_readme_commands_and_the_format_example_work() {
    let desk = Desk::new();
    let commands: Vec<&str> = include_str!("../../README.md")
        .lines()
        .filter_map(|line| line.split_once("| `uscs ")?.1.strip_suffix("` |"))
        .collect();
    assert!(commands.len() > 5);
    for command in commands {
        assert_example_works(&desk, command);
    }
    let example = include_str!("../../docs/rule-format.md")
        .split("```")
        .nth(1)
        .unwrap()
        .strip_prefix("toml")
        .unwrap();
    desk.write("example.toml", example)
        .run("check example.toml")
        .exits(0);
    desk.run("test example.toml").exits(0);
}

#[test]
fn every_command_has_an_example_that_works() {
    let mut commands = vec![String::new()];
    while let Some(command) = commands.pop() {
        let desk = Desk::new();
        desk.write("samples.csv", desk.read("examples/samples.csv"))
            .write("sieves.csv", desk.read("examples/sieves.csv"));
        let help = desk.run(&format!("{command} --help")).exits(0).out;
        let listed = help
            .lines()
            .skip_while(|line| *line != "Commands:")
            .skip(1)
            .take_while(|line| !line.is_empty());
        let names = listed
            .filter(|line| !line.starts_with("   "))
            .filter_map(|line| line.split_whitespace().next());
        commands.extend(
            names
                .filter(|name| *name != "help")
                .map(|name| format!("{command} {name}")),
        );
        let examples: Vec<&str> = help
            .lines()
            .filter_map(|line| line.strip_prefix("  uscs "))
            .collect();
        assert!(!examples.is_empty(), "{command}");
        // It runs until it is stopped, so `workbench_server.rs` tries its example.
        if command.trim() == "workbench" {
            continue;
        }
        for example in examples {
            assert_example_works(&desk, example);
        }
    }
}

#[test]
fn every_recipe_is_sound() {
    let blocks = include_str!("../../docs/recipes.md").split("```");
    let files: Vec<(&str, &str)> = blocks
        .filter_map(|block| block.strip_prefix("toml ")?.split_once('\n'))
        .collect();
    assert!(files.len() > 5);
    let desk = Desk::new();
    for (name, contents) in files {
        desk.write(name, contents);
        assert!(contents.lines().count() < 30, "{name} is too long");
        // One recipe is there to show a fault.
        let status = i32::from(name == "gap.toml");
        desk.run(&format!("check {name}")).exits(status);
        if contents.contains("[[examples]]") {
            desk.run(&format!("test {name}")).exits(0);
        }
    }
}
