//! The ratings of an explanation, as text.

use crate::engine::TraceRating;
use crate::render::text::{BOLD, DIM, PLAIN, Text, plain, verdict};
use crate::render::{cited, list};

/// Each rating, and under it two lines for each branch that was tried.
pub(super) fn write_ratings(text: &mut Text, ratings: &[TraceRating]) {
    if ratings.is_empty() {
        return;
    }
    text.heading("Ratings");
    for rating in ratings {
        let outcome = match &rating.value {
            Some(value) => value.clone(),
            None if rating.needs.is_empty() => "not rated".to_owned(),
            None => format!("needs {}", list(&rating.needs, "and")),
        };
        text.line(format!(
            "  {}: {outcome}{}",
            rating.label,
            cited(rating.cite)
        ));
        if let Some(why) = rating.why {
            text.wrapped(DIM, 5, 5, why);
        }
        let mut rows = Vec::new();
        for branch in &rating.branches {
            let own_cite = branch.cite.filter(|cite| Some(*cite) != rating.cite);
            rows.push(vec![
                verdict(branch.holds),
                (BOLD, branch.to.into()),
                (PLAIN, format!("{}{}", branch.when, cited(own_cite))),
            ]);
            rows.push(plain([String::new(), String::new(), branch.reason.clone()]));
        }
        text.columns(5, &rows);
    }
}
