//! Counts, lists and citations, as they are written in a sentence.

/// `1 sample`, `1,533 samples`.
pub(crate) fn count(number: usize, noun: &str) -> String {
    let ending = if number == 1 {
        ""
    } else if noun.ends_with("ch") {
        "es"
    } else {
        "s"
    };
    format!("{} {noun}{ending}", thousands(number))
}

/// `1,533`.
pub(crate) fn thousands(number: usize) -> String {
    if number < 1000 {
        number.to_string()
    } else {
        format!("{},{:03}", thousands(number / 1000), number % 1000)
    }
}

/// `a, b or c`, where `last` is the word before the last item.
pub(crate) fn list(items: &[impl AsRef<str>], last: &str) -> String {
    let items: Vec<&str> = items.iter().map(AsRef::as_ref).collect();
    match items.split_last() {
        Some((end, rest @ [_, ..])) => format!("{} {last} {end}", rest.join(", ")),
        _ => items.concat(),
    }
}

/// ` (12.3)`, or nothing.
pub(crate) fn cited(cite: Option<&str>) -> String {
    cite.map_or(String::new(), |cite| format!(" ({cite})"))
}
