//! The requests that the page makes.

use std::sync::Arc;
use std::time::Duration;

use axum::extract::{DefaultBodyLimit, Path, State};
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Redirect, Response};
use axum::routing::{get, post};
use axum::{Json, Router, middleware};
use maquette::viewing;
use serde::{Deserialize, Serialize};

use super::downloads::{self, Download};
use super::guard::{self, Guard};
use super::page;
use super::shared::{Command, Shared, Sight};

const LONGEST_MESSAGE: usize = 1 << 20;
/// A page that is waiting for a change is answered after this long in any case, and asks again.
const LONGEST_WAIT: Duration = Duration::from_secs(25);

type Context = State<Arc<Shared>>;

#[derive(Deserialize)]
struct Question {
    path: String,
    at: Option<[f64; 3]>,
    #[serde(default)]
    first: usize,
}

#[derive(Deserialize)]
struct Typed {
    text: String,
}

pub fn router(shared: Arc<Shared>, guard: Guard) -> Router {
    let (root, address) = (format!("/{}", guard.token), guard.address());
    let at = |name: &str| format!("{root}/{name}");
    Router::new()
        .route(&root, get(async move || Redirect::temporary(&address)))
        .route(&at(""), get(async || file(Path("index.html".to_owned())).await))
        .route(&at("{name}"), get(file))
        .route(&at("update"), post(update))
        .route(&at("run"), post(run))
        .route(&at("stop"), post(async |State(shared): Context| shared.workbench.interrupter().interrupt()))
        .route(&at("details"), post(details))
        .route(&at("parts"), post(parts))
        .route(&at("complete"), post(complete))
        .route(&at("export"), post(export))
        .layer(DefaultBodyLimit::max(LONGEST_MESSAGE))
        .layer(middleware::from_fn_with_state(Arc::new(guard), guard::check))
        .with_state(shared)
}

/// The knowledge base may be busy for long, so it is waited for off the server's thread.
async fn blocking<T: IntoResponse>(work: impl FnOnce() -> T + Send + 'static) -> Response {
    let response = tokio::task::spawn_blocking(|| work().into_response()).await;
    response.unwrap_or_else(|_| StatusCode::INTERNAL_SERVER_ERROR.into_response())
}

fn answer(outcome: maquette::Result<impl Serialize>) -> Response {
    outcome.map(Json).map_err(|error| (StatusCode::UNPROCESSABLE_ENTITY, error.message().to_owned())).into_response()
}

async fn file(Path(name): Path<String>) -> Response {
    page::file(&name)
        .map(|(kind, text)| ([(header::CONTENT_TYPE, kind)], text))
        .ok_or(StatusCode::NOT_FOUND)
        .into_response()
}

async fn update(State(shared): Context, Json(sight): Json<Sight>) -> Response {
    let mut revisions = shared.workbench.revisions();
    let change = revisions.wait_for(|revision| Some(*revision) != sight.revision);
    if tokio::time::timeout(LONGEST_WAIT, change).await.is_err() {
        return StatusCode::NO_CONTENT.into_response();
    }
    blocking(move || {
        shared
            .update(&sight)
            .map(|json| ([(header::CONTENT_TYPE, "application/json")], json))
            .map_err(|_| StatusCode::INTERNAL_SERVER_ERROR)
    })
    .await
}

async fn run(State(shared): Context, Json(command): Json<Command>) -> Response {
    blocking(move || Json(shared.run(&command))).await
}

async fn details(State(shared): Context, Json(Question { path, at, .. }): Json<Question>) -> Response {
    blocking(move || answer(shared.workbench.aside(|base| viewing::details(base, &path, at)))).await
}

async fn parts(State(shared): Context, Json(Question { path, first, .. }): Json<Question>) -> Response {
    blocking(move || answer(shared.workbench.aside(|base| viewing::parts(base, &path, first)))).await
}

async fn complete(State(shared): Context, Json(Typed { text }): Json<Typed>) -> Response {
    blocking(move || {
        let (start, names) = shared.workbench.base().complete(&text);
        Json((text[..start].to_owned(), names))
    })
    .await
}

async fn export(State(shared): Context, Json(download): Json<Download>) -> Response {
    blocking(move || {
        downloads::export(&shared.workbench, &download).map_err(|reason| (StatusCode::UNPROCESSABLE_ENTITY, reason))
    })
    .await
}
