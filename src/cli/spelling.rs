//! Writes a setting as its flag, and quotes an argument so that it can be pasted into a shell.

use std::path::{MAIN_SEPARATOR, Path};

use crate::message::Setting;

/// What some shell acts on even between double quotes. PowerShell takes curly quotes as straight.
const ACTIVE_IN_QUOTES: [char; 7] = ['"', '$', '`', '!', '“', '”', '„'];

/// The [`Spelling`](crate::Spelling) of the command line: `` `--scale fraction` ``.
pub(super) fn as_flag(setting: Setting, value: Option<&str>) -> String {
    let flag = setting.name().replace('_', "-");
    let Some(value) = value else {
        return format!("`--{flag}`");
    };
    match quoted(value) {
        // Otherwise the value would be taken for another flag.
        Some(word) if value.starts_with('-') => format!("`--{flag}={word}`"),
        Some(word) => format!("`--{flag} {word}`"),
        None => format!("`--{flag}` with the value `{value}`, quoted for your shell"),
    }
}

/// The path of an input file as one argument of a command; `None` if it cannot be written safely.
pub(super) fn path_argument(path: &Path) -> Option<String> {
    // Windows takes `/` too, and no shell takes that as an escape.
    let mut name = path.to_string_lossy().replace(MAIN_SEPARATOR, "/");
    if name.starts_with('-') {
        name.insert_str(0, "./");
    }
    // The program expands `?` itself, so that can stand for a character that cannot be quoted.
    quoted(&name).or_else(|| for_every_shell(&name.replace(|c| is_active(c) || c == '%', "?")))
}

/// `word` as one argument; `None` if the shells of this system have no way of writing it in common.
fn quoted(word: &str) -> Option<String> {
    let portable = for_every_shell(word);
    if portable.is_some() || cfg!(windows) {
        return portable;
    }
    Some(format!("'{}'", word.replace('\'', r"'\''")))
}

/// `word` as cmd.exe, PowerShell and a POSIX shell all read it, if there is such a form.
fn for_every_shell(word: &str) -> Option<String> {
    let is_plain = |c: char| c.is_alphanumeric() || "-_./:=".contains(c);
    if !word.is_empty() && word.chars().all(is_plain) {
        return Some(word.to_owned());
    }
    let may_name_variable = word.matches('%').count() > 1;
    let has_escape = word.ends_with('\\') || word.contains(r"\\");
    if word.contains(is_active) || may_name_variable || has_escape {
        return None;
    }
    Some(format!("\"{word}\""))
}

fn is_active(c: char) -> bool {
    ACTIVE_IN_QUOTES.contains(&c) || c.is_control()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_setting_is_a_flag_that_can_be_pasted_into_a_shell() {
        assert_eq!(as_flag(Setting::PairLimits, None), "`--pair-limits`");
        let map = |value| as_flag(Setting::Map, Some(value));
        assert_eq!(map("ll=Liquid"), "`--map ll=Liquid`");
        assert_eq!(map("ll=Liquid & (%)"), "`--map \"ll=Liquid & (%)\"`");
        assert_eq!(as_flag(Setting::Sheet, Some("-200")), "`--sheet=-200`");
        let awkward = if cfg!(windows) {
            "`--map` with the value `ll=$(it's)`, quoted for your shell"
        } else {
            r"`--map 'll=$(it'\''s)'`"
        };
        assert_eq!(map("ll=$(it's)"), awkward);
    }

    #[test]
    fn what_a_shell_would_change_is_never_put_in_double_quotes() {
        for word in [
            "%PATH%", "$x", "a`b", "3/4\"", "a”b", r"a b\", r"\\a", "a\nb",
        ] {
            assert_eq!(for_every_shell(word), None, "{word}");
        }
    }
}
