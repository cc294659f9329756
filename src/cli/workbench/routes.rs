//! The server's routes, which `workbench/page/hosts/server.js` calls.

use std::sync::Arc;

use axum::body::{Body, Bytes, HttpBody};
use axum::extract::State;
use axum::http::{StatusCode, header};
use axum::response::{Html, IntoResponse, Response};
use axum::routing::{get, post};
use axum::{Router, middleware};
use serde::Deserialize;
use serde_json::json;
use tokio::task::JoinError;

use super::guard::{self, Guard};
use super::rule_file::{SaveError, Saved};
use super::session::{MAX_DATA_MB, Session};
use super::work;
use crate::cli::Failure;
use crate::workbench::{self, page};

/// The largest request. It has room for the largest laboratory file, in base64, and the rules.
const MAX_REQUEST_MB: usize = 64;
const MAX_REQUEST_BYTES: usize = MAX_REQUEST_MB << 20;

const HOST: page::Host = page::Host {
    script: include_str!("../../workbench/page/hosts/server.js"),
    directives: &["connect-src 'self'"],
    uses_webassembly: false,
    attachments: &[],
};

/// Why a request that the guard admitted was not carried out. The page shows the sentence.
#[derive(Debug, thiserror::Error)]
enum Refusal {
    #[error(
        "This is over the limit of {MAX_REQUEST_MB} MB for one request. \
         Use `uscs classify` for a laboratory file of more than {MAX_DATA_MB} MB."
    )]
    TooLarge,
    #[error("The request cannot be read: {0}")]
    Malformed(String),
    #[error("{0}")]
    CannotOpen(#[from] Failure),
    #[error("{0}")]
    CannotSave(#[from] SaveError),
    #[error("please report this bug: {0}")]
    Panic(#[from] JoinError),
}

impl IntoResponse for Refusal {
    fn into_response(self) -> Response {
        let status = match self {
            Refusal::TooLarge => StatusCode::PAYLOAD_TOO_LARGE,
            Refusal::Malformed(_) => StatusCode::BAD_REQUEST,
            Refusal::CannotOpen(_) | Refusal::CannotSave(_) => StatusCode::UNPROCESSABLE_ENTITY,
            Refusal::Panic(_) => StatusCode::INTERNAL_SERVER_ERROR,
        };
        (status, self.to_string()).into_response()
    }
}

/// Every route, behind the guard.
pub(super) fn router(session: Arc<Session>, guard: Guard) -> Router {
    let page = Html(Bytes::from(page::assemble(&HOST)));
    Router::new()
        .route("/", get(page))
        .route("/open", get(open))
        .route("/request", post(request))
        .route("/save", post(save))
        .with_state(session)
        .layer(middleware::from_fn_with_state(
            Arc::new(guard),
            guard::check,
        ))
}

async fn open(State(session): State<Arc<Session>>) -> Result<Response, Refusal> {
    let opening = work::run(move |_| session.opening()).await??;
    let limit = json!({ "bytes": MAX_REQUEST_BYTES, "message": Refusal::TooLarge.to_string() });
    Ok(as_json(
        json!({ "opening": opening, "limit": limit }).to_string(),
    ))
}

async fn request(body: Body) -> Result<Response, Refusal> {
    let request = text_of(body).await?;
    let reply = work::run(move |budget| workbench::reply(&request, budget)).await?;
    Ok(as_json(reply))
}

/// It has no path: only the file that the program was started with can be written.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct SaveRequest {
    text: String,
    version: String,
}

async fn save(State(session): State<Arc<Session>>, body: Body) -> Result<Response, Refusal> {
    let request: SaveRequest = serde_json::from_str(&text_of(body).await?).map_err(malformed)?;
    let saved = work::run(move |_| session.save(&request.text, &request.version)).await??;
    let reply = match saved {
        Saved::As(version) => json!({ "version": version }),
        Saved::Conflict => json!({ "conflict": true }),
    };
    Ok(as_json(reply.to_string()))
}

async fn text_of(body: Body) -> Result<String, Refusal> {
    if body.size_hint().lower() > MAX_REQUEST_BYTES as u64 {
        return Err(Refusal::TooLarge);
    }
    // This also stops a body that did not state its length.
    let bytes = axum::body::to_bytes(body, MAX_REQUEST_BYTES).await;
    String::from_utf8(bytes.map_err(malformed)?.into()).map_err(malformed)
}

fn malformed(error: impl std::error::Error) -> Refusal {
    Refusal::Malformed(error.to_string())
}

fn as_json(text: String) -> Response {
    ([(header::CONTENT_TYPE, "application/json")], text).into_response()
}
