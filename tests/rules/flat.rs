//! `rules show --flat` gives one file with the same results.

use std::fs;
use std::path::PathBuf;

use uscs::jobs::flat_text;
use uscs::{FindingKind, RuleSet, RuleText};

use crate::common::{Desk, project};
use crate::support::{classify, faults, parse};

/// Loads the flat file where it can find no parent on disk.
fn flat(rules: &RuleSet) -> RuleSet {
    let text = flat_text(rules).unwrap_or_else(|error| panic!("{}: {error}", rules.id()));
    let is_about_a_parent = |line: &str| line.starts_with("extends") || line == "[based_on]";
    assert!(!text.lines().any(is_about_a_parent), "{text}");
    parse(&text)
}

fn over(parent: &str, variant: &str) -> RuleSet {
    let parents = vec![RuleText::new("parent.toml", parent).unwrap()];
    RuleSet::from_text(RuleText::new("v.toml", variant).unwrap(), &parents).unwrap()
}

#[test]
fn every_built_in_and_saved_file_has_an_equivalent_flat_file_that_checks_alike() {
    let mut names = Vec::from_iter(RuleSet::builtin_ids().map(PathBuf::from));
    for folder in ["tests/format-1", "tests/format-2"] {
        let paths = fs::read_dir(project(folder))
            .unwrap()
            .map(|it| it.unwrap().path());
        names.extend(paths.filter(|path| path.extension().is_some_and(|it| it == "toml")));
    }
    assert!(names.len() >= 23);
    let mut wrong = Vec::new();
    for name in names {
        let rules = RuleSet::load(&name).unwrap();
        let flat = match flat_text(&rules) {
            Ok(_) => flat(&rules),
            Err(error) => {
                wrong.push(format!("{name:?}: {error}"));
                continue;
            }
        };
        assert_eq!(flat.id(), rules.id());
        assert!(rules.diff(&flat).unwrap().is_empty(), "{name:?}");
        let (before, mut after) = (faults(&rules), faults(&flat));
        if name.ends_with("silent-mistakes.toml") {
            // Its flat file has format 3, in which `check` also finds what has no effect.
            after.retain(|it| !matches!(it, FindingKind::DeadWarning | FindingKind::UnusedAffix));
        }
        if before != after {
            wrong.push(format!("{name:?}: {before:?} became {after:?}"));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn footnotes_keep_their_order_and_what_is_removed_or_unused_is_left_out() {
    let parent = "format = 3\nid = 'p'\nstart = 's'
        define.limit = { is = 50, label = 'the limit' }
        define.old = 30
        words.silt = 'SILT'
        borderline.ll = 2
        warnings.wet = { when = 'LL > 90', say = 'wet' }
        ratings.fill.branches = [{ otherwise = true, value = 'good' }]
        nodes.s.branches = [{ otherwise = true, goto = 't' }]
        nodes.t.branches = [{ when = 'LL > old', symbol = 'M', name = 'silt' }, { otherwise = true, symbol = 'C', name = 'clay' }]
        [footnotes.Z]
        symbols = ['C', 'M']
        cite = '4.2'
        [[footnotes.Z.cases]]
        when = 'LL > limit'
        with = 'shells'";
    let variant = "format = 3\nid = 'v'\nextends = 'parent.toml'
        define.limit = 60
        borderline.ll = false
        warnings.wet = false
        ratings.fill.branches = []
        nodes.s.branches = [{ otherwise = true, symbol = 'C', name = 'clay' }]
        footnotes.A = { symbols = 'all', cases = [{ when = 'LL > 70', with = 'roots' }] }";
    let rules = over(parent, variant);
    let flat = flat(&rules);
    assert_eq!(faults(&flat), []);
    let result = classify(&flat, "ll=95");
    assert_eq!(result.name(), Some("Clay with shells and roots"));
    assert!(result.warnings().is_empty());
    let text = flat_text(&rules).unwrap();
    for kept in ["4.2", "the limit", rules.hash()] {
        assert!(text.contains(kept), "{kept}: {text}");
    }
    for gone in ["SILT", "old", "fill", "borderline"] {
        assert!(!text.contains(gone), "{gone}: {text}");
    }
}

#[test]
fn a_format_1_parent_keeps_its_own_names_and_the_citations_that_it_never_wrote() {
    let parent = "format = 1\nid = 'p'\nstart = 's'\ndefine.LL = 35
        nodes.s.branches = [{ when = 'fines > LL', symbol = 'F', name = 'fine' }, { otherwise = true, symbol = 'C', name = 'coarse' }]";
    let variant = "format = 3\nid = 'v'\nextends = 'parent.toml'
        warnings.wet = { when = 'll > 90', say = 'wet' }";
    let rules = over(parent, variant);
    assert!(flat_text(&rules).unwrap().contains("Note 9"));
    let flat = flat(&rules);
    let result = classify(&flat, "fines=40 ll=95");
    assert_eq!(result.symbol(), Some("F"));
    assert_eq!(result.warnings(), ["wet"]);
}

#[test]
fn what_one_file_cannot_say_is_refused_and_nothing_is_written() {
    let desk = Desk::new();
    let leaf = "otherwise = true, symbol = 'A', name = 'a'";
    let parent = format!(
        "format = 2\nid = 'p'\nstart = 's'\nnaming.designation = '{{symbol}}{{index}}'
         nodes.s.branches = [{{ {leaf}, outputs.index = '1' }}]"
    );
    let variant =
        format!("format = 2\nid = 'v'\nextends = 'p.toml'\nnodes.s.branches = [{{ {leaf} }}]");
    desk.write("p.toml", parent).write("v.toml", variant);
    desk.run("rules show v.toml --flat -o flat.toml")
        .refuses("no leaf has an output `index`");
    assert!(!desk.path("flat.toml").exists());
}
