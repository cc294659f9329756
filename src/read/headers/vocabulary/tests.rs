//! The vocabulary's file is sound, and each header in it is read as it says.

use super::TEXT;
use super::file::{entries, label_with_key, parse};
use super::lists::Words;
use crate::read::headers::header::header_label;
use crate::read::headers::label::{Label, LookAlike};
use crate::read::headers::words::{is_among, tokens};
use crate::sample::Sizes;

#[test]
fn the_file_has_no_faults() {
    assert_eq!(parse(TEXT).1, [""; 0]);
}

#[test]
fn faults_are_found() {
    let cases = [
        ("[a]\nll = 'x", "line 2"),
        ("[a]\nliquid = 'x'", "`liquid` in [a] is not a known line"),
        ("[a]\nll = 3", "`ll` in [a]"),
        ("[a]\nusual_sizes = { gravel = 2 }", "`usual_sizes` in [a]"),
        ("[a]\nll = 'wL'\n[b]\npl = 'W l'", "`W l` has two meanings"),
        (
            "[a]\npassing = 'é'\n[b]\nretained = 'E'",
            "`E` has two meanings",
        ),
        (
            "[a]\nfiller = 'of'\nll = 'of'",
            "only words that are ignored",
        ),
    ];
    for (text, wanted) in cases {
        let faults = parse(text).1.concat();
        assert!(faults.contains(wanted), "{text}: {faults}");
    }
}

/// An entry can be hidden by another, as a name that ends in a unit would be.
#[test]
fn every_entry_is_found() {
    let languages: toml::Table = toml::from_str(TEXT).unwrap();
    let mut lost = Vec::new();
    for (key, line) in languages
        .values()
        .flat_map(|lines| lines.as_table().unwrap())
    {
        for entry in entries(line.as_str().unwrap_or_default()) {
            let is_found = match Words::with_key(key) {
                Some(list) => matches!(&tokens(entry)[..], [word] if is_among(word, list)),
                None => {
                    let label = header_label(entry, &Sizes::DEFAULT);
                    label == label_with_key(key)
                        || label == Some(Label::LookAlike(LookAlike::UsualSizes))
                }
            };
            if !is_found {
                lost.push(format!("{key}: {entry}"));
            }
        }
    }
    assert_eq!(lost, [""; 0]);
}
