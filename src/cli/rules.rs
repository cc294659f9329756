//! `uscs rules`.

use std::io::{self, Write};
use std::path::{Component, MAIN_SEPARATOR, Path, PathBuf};

use super::encoding::encode_like;
use super::file_kind::FileKind;
use super::output::{Output, OutputFlag};
use super::rule_files::{self, DEFAULT_RULES};
use super::wildcards::one_input;
use super::{Failure, Outcome, say, spelling};
use crate::rules::RuleText;
use crate::{jobs, render};

/// List or print the built-in rule sets, or start one of your own
#[derive(clap::Subcommand)]
#[command(after_help = "Example:\n  uscs rules list")]
pub(super) enum Rules {
    /// List the built-in rule sets
    #[command(after_help = "Example:\n  uscs rules list")]
    List,
    /// Print a rule file as it is written
    #[command(
        after_help = "Examples:\n  uscs rules show d2487-17\n  uscs rules show is-1498 --flat -o archive.toml"
    )]
    Show {
        /// A built-in id, or the path of a rule file
        #[arg(default_value = DEFAULT_RULES, value_parser = one_input())]
        rules: PathBuf,
        /// Give one file that extends nothing and has the same results, for an archive
        #[arg(long)]
        flat: bool,
        #[command(flatten)]
        output: OutputFlag,
    },
    /// Start a commented variant, which changes nothing until you edit it
    #[command(after_help = "Example:\n  uscs rules new county -o county.toml")]
    New {
        /// The new rule set's id. A name that ends in `.toml` is also the file to write
        #[arg(default_value = "my-variant")]
        id: String,
        /// The built-in id or the rule file to inherit from
        #[arg(long, visible_alias = "from", value_name = "RULES", default_value = DEFAULT_RULES, value_parser = one_input())]
        extends: PathBuf,
        #[command(flatten)]
        output: OutputFlag,
    },
    /// Record the parent's entries that a variant replaces, so that `check` reports a later change to them
    #[command(
        after_help = "Example:\n  uscs rules new county -o county.toml\n  uscs rules pin county.toml"
    )]
    Pin {
        /// The variant's rule file, which is changed in place
        #[arg(value_parser = one_input())]
        file: PathBuf,
    },
    /// Print the JSON Schema that gives editors completion in rule files
    #[command(after_help = "Example:\n  uscs rules schema -o uscs.schema.json")]
    Schema {
        #[command(flatten)]
        output: OutputFlag,
    },
}

impl Rules {
    pub fn run(&self) -> Result<Outcome, Failure> {
        match self {
            Rules::List => {
                let output = Output::stdout();
                let list = jobs::list_builtins(&output.options())?;
                output.put(list)?;
            }
            Rules::Show {
                rules,
                flat,
                output,
            } => {
                let rules = rule_files::load(rules)?;
                let output = output.open_for(FileKind::Toml, None, &[&rules])?;
                if *flat {
                    output.put(jobs::flat_text(&rules)?)?;
                } else {
                    output.put(jobs::rule_text(&rules))?;
                }
            }
            Rules::New {
                id,
                extends,
                output,
            } => start_variant(id, extends, output)?,
            Rules::Pin { file } => pin(file)?,
            Rules::Schema { output } => output
                .open_for(FileKind::Json, None, &[])?
                .put(render::schema())?,
        }
        Ok(Outcome::Clean)
    }
}

/// `name` is the variant's id, or its id followed by `.toml`.
fn start_variant(name: &str, extends: &Path, output: &OutputFlag) -> Result<(), Failure> {
    let parent = rule_files::load(extends)?;
    let mut id = name;
    let mut output = output.clone();
    if FileKind::of(Path::new(name)) == Some(FileKind::Toml) {
        let path = Path::new(name);
        id = path
            .file_stem()
            .and_then(|stem| stem.to_str())
            .unwrap_or(name);
        output.output.get_or_insert(path.to_owned());
    }
    if let Some(path) = output.file()
        && path.is_file()
    {
        return Err(Failure::AlreadyExists(path.to_owned()));
    }

    let extends = if rule_files::is_builtin(extends) {
        extends.to_owned()
    } else {
        let folder = output.file().and_then(Path::parent);
        relative_path(extends, folder.unwrap_or(Path::new("")))?
    };
    let extends = extends.to_string_lossy().replace(MAIN_SEPARATOR, "/");
    let template = jobs::variant_template(id, &extends, &parent);
    output.open_for(FileKind::Toml, None, &[])?.put(template)?;
    if let Some(path) = output.file() {
        let argument = spelling::path_argument(path).unwrap_or("RULES".to_owned());
        let path = path.display();
        say([format!(
            "wrote {path}; edit it, then run `uscs check {argument}`"
        )]);
    }
    Ok(())
}

fn pin(path: &Path) -> Result<(), Failure> {
    let rules = rule_files::load(path)?;
    if !rule_files::is_on_disk(path) {
        return Err(Failure::Usage(
            "`rules pin` changes a file, so give the path of a variant, not a built-in id or a pipe",
        ));
    }
    let pinned = jobs::pin(&rules)?;
    if pinned.text != jobs::rule_text(&rules) {
        let mut output = Output::replacing(path)?;
        let old_bytes = std::fs::read(path)?;
        let on_disk = RuleText::from_bytes(&path.display().to_string(), &old_bytes)?;
        if on_disk.text() != jobs::rule_text(&rules) {
            return Err(Failure::Usage(
                "the file was changed while it was being pinned; try again",
            ));
        }
        output.write_all(&encode_like(&old_bytes, &pinned.text))?;
        output.finish()?;
    }
    say(format!("{}: {}", path.display(), pinned.summary).lines());
    Ok(())
}

/// The `given` path as seen from `folder`.
fn relative_path(given: &Path, folder: &Path) -> io::Result<PathBuf> {
    let path = given.canonicalize()?;
    let folder = folder.join(".").canonicalize()?;
    let pairs = path.components().zip(folder.components());
    let shared = pairs.take_while(|(ours, theirs)| ours == theirs).count();
    if shared == 0 {
        // No relative path leads to another drive.
        return std::path::absolute(given);
    }
    let up = folder
        .components()
        .skip(shared)
        .map(|_| Component::ParentDir);
    let down = path.components().skip(shared);
    Ok(up.chain(down).collect())
}
