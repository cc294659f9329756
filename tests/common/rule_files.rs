//! Made-up rule files that several suites use.

use super::{Desk, Run};

/// One declared input of each kind, an output, affixes with no brackets, and a `no_class` branch.
pub const DECLARED: &str = r#"
format = 2
id = "declared"
start = "soil"

[inputs.organic_content]
unit = "%"
min = 0
max = 100
headers = ["LOI", "Organic"]

[inputs.dilatancy]
levels = ["none", "slow", "rapid"]

[inputs.shelly]
flag = true

[naming]
designation = "{prefix}{symbol}/{index}"

[nodes.soil]
first = true
branches = [
  { when = "organic_content > 25", no_class = "peat is outside this system" },
  { when = 'dilatancy == "none"', symbol = "C", name = "clay", footnotes = ["T"], outputs = { index = "ll / 4" } },
  { otherwise = true, symbol = "M", name = "silt" },
]

[footnotes.T]
cases = [{ when = "shelly", prefix = "shelly", symbol_prefix = "k" }]
"#;

/// A small system that uses the keys which D2487 has no need of.
pub const EVERY_KEY: &str = r#"
format = 2
id = "example"
start = "soil"
sizes = { top = 63, gravel = 2.36 }
inputs.loi = { label = "organic content", unit = "%", min = 0, max = 100 }
inputs.dilatancy.levels = ["none", "slow", "very rapid"]
inputs.has_shells = { label = "shells", flag = true }
define.index = "max(0, round(0.01 * (round(fines) - 15) * (round(pi) - 10)))"
naming.designation = "{prefix}{symbol}{suffix}({group_index})"
words = { clay = "CLAY" }
claims.fine_soils = { cite = "6.1", when = "loi <= 25 && fines >= 36", symbols = ["B"] }

[nodes.soil]
first = true
branches = [
  { when = "loi > 25", no_class = "highly organic soils are outside <this> system" },
  { when = '35 >= round(fines) && dilatancy > "slow"', symbol = "A", name = "sand", outputs = { group_index = "0" } },
  { otherwise = true, symbol = "B", name = "clay", footnotes = ["T"], outputs = { group_index = "index" } },
]

[footnotes.T]
cases = [
  { when = "sand > 30", prefix = "sandy", symbol_prefix = "s" },
  { when = "has_shells", symbol_suffix = "k" },
  { when = "gravel > 0 && gravel <= 15", with = "gravel", list = "trace" },
]
"#;

/// A folder in which `example.toml` holds [`EVERY_KEY`].
pub fn desk_with_every_key() -> Desk {
    let desk = Desk::new();
    desk.write("example.toml", EVERY_KEY);
    desk
}

/// Runs a command beside the files `rules.toml` and `data`.
pub fn run_under(rules: &str, data: &str, line: &str) -> Run {
    Desk::new()
        .write("rules.toml", rules)
        .write("data", data)
        .run(line)
}

/// Classifies `data` under `rules`, as JSON Lines.
pub fn classify_under(rules: &str, data: &str, flags: &str) -> Run {
    run_under(
        rules,
        data,
        &format!("classify data --rules rules.toml --format jsonl {flags}"),
    )
}
