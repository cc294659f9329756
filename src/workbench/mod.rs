//! The workbench: one page on which rules are edited and proved, and the one function that it calls.
//! It needs the features `read` and `render`.
//!
//! The requests and replies are private to the page of the same version, and may change.

mod binary_file;
mod draft;
mod edit;
mod error;
mod export;
mod form;
mod layout;
pub(crate) mod page;
mod pictures;
mod place;
#[cfg(test)]
mod protocol_tests;
mod request;
mod results;
mod sample;
mod verdict;

use serde_json::json;

use crate::region::Budget;
pub(crate) use binary_file::BinaryFile;
use request::Request;

/// Answers one request of the page. Both are JSON: the reply is `{"op": …, "ok": …}` or `{"error": "…"}`.
/// Nothing is kept between calls, and no file is read or written. `budget` limits the proofs, and
/// can cancel them.
///
/// ```
/// let reply = uscs::workbench::reply(r#"{"op": "catalogue"}"#, &uscs::Budget::default());
/// assert!(reply.contains("d2487-17"));
/// ```
pub fn reply(request: &str, budget: &Budget) -> String {
    let answer = serde_json::from_str::<Request>(request)
        .map_err(error::Refusal::from)
        .and_then(|request| request.answer(budget));
    match answer {
        Ok(reply) => json!(reply).to_string(),
        Err(refusal) => json!({ "error": refusal.to_string() }).to_string(),
    }
}
