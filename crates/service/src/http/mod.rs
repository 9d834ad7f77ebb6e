//! The routes.

mod connection;
mod guard;
mod jobs;
mod openapi;
mod spool;
mod submit;

use std::fmt::Display;
use std::sync::Arc;

use axum::Router;
use axum::extract::State;
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use axum::routing::{get, post};
use axum::serve::Listener;
use preflow_formats::Error;
use serde_json::json;
use tokio::net::TcpListener;
use tokio::task::JoinSet;

use crate::{Service, store};

type Shared = State<Arc<Service>>;

/// Why a request has failed.
struct Refusal(StatusCode, String);

impl Refusal {
    fn new(status: StatusCode, cause: impl Display) -> Self {
        Self(status, cause.to_string())
    }

    /// The cause goes to the log alone, since it may name hosts and files.
    fn storage(service: &Service, error: sqlx::Error) -> Self {
        service.database_failed(&error);
        match store::is_permanent(&error) {
            true => Self::new(
                StatusCode::INTERNAL_SERVER_ERROR,
                "the database has refused this request; the server's log has the cause",
            ),
            false => {
                Self::new(StatusCode::SERVICE_UNAVAILABLE, "the service cannot reach its storage; try again")
            }
        }
    }
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        Self::new(StatusCode::UNPROCESSABLE_ENTITY, error)
    }
}

impl IntoResponse for Refusal {
    fn into_response(self) -> Response {
        let hint = match self.0 {
            StatusCode::TOO_MANY_REQUESTS | StatusCode::SERVICE_UNAVAILABLE => {
                Some([(header::RETRY_AFTER, "1")])
            }
            StatusCode::UNAUTHORIZED => Some([(header::WWW_AUTHENTICATE, "Bearer")]),
            _ => None,
        };
        (self.0, hint, as_json(json!({"error": self.1}))).into_response()
    }
}

fn as_json(text: impl Display) -> Response {
    ([(header::CONTENT_TYPE, "application/json")], format!("{text}\n")).into_response()
}

pub async fn listen(address: &str, has_token: bool) -> Result<TcpListener, Error> {
    let failed = |error| Error::bad(format_args!("cannot listen on {address}: {error}"));
    let addresses: Vec<_> = tokio::net::lookup_host(address).await.map_err(failed)?.collect();
    if !has_token && addresses.iter().any(|address| !address.ip().to_canonical().is_loopback()) {
        return Err(Error::bad(format_args!(
            "{address} is beyond loopback, which requires a token: set PREFLOW_TOKEN"
        )));
    }
    TcpListener::bind(&addresses[..]).await.map_err(failed)
}

/// Serves until the requests under way have ended, or the drain has run out of time.
pub async fn serve(service: Arc<Service>, mut listener: TcpListener) {
    let mut routes = Router::new().route("/healthz", get(health)).route("/metrics", get(metrics));
    if service.limits.is_some() {
        routes = routes
            .route("/openapi.json", get(async || as_json(openapi::document())))
            .route("/v1/jobs", post(submit::submit))
            .route("/v1/jobs/{id}", get(jobs::status).delete(jobs::cancel))
            .route("/v1/jobs/{id}/solution", get(jobs::solution))
            .route("/v1/jobs/{id}/network", get(jobs::network));
    }
    let routes = routes
        .fallback(async || {
            Refusal::new(StatusCode::NOT_FOUND, "there is no such route; /openapi.json lists them")
        })
        .method_not_allowed_fallback(async || {
            Refusal::new(StatusCode::METHOD_NOT_ALLOWED, "the route has no such method")
        })
        .layer(axum::middleware::from_fn_with_state(service.clone(), guard::guard))
        .with_state(service.clone());
    let mut connections = JoinSet::new();
    // axum's `accept` sees out errors, such as a lack of file descriptors.
    while let Some((stream, _)) = service.draining.run_until_cancelled(Listener::accept(&mut listener)).await
    {
        while connections.try_join_next().is_some() {}
        connections.spawn(connection::serve(service.clone(), routes.clone(), stream));
    }
    drop(listener);
    let ended = async { while connections.join_next().await.is_some() {} };
    _ = tokio::time::timeout(service.process.drain, ended).await;
}

async fn health(State(service): Shared) -> Result<Response, Refusal> {
    service.store.queue().await.map_err(|error| Refusal::storage(&service, error))?;
    Ok(as_json(json!({"status": "ok"})))
}

async fn metrics(State(service): Shared) -> impl IntoResponse {
    let queue = service.store.queue().await.inspect_err(|error| service.database_failed(error)).ok();
    ([(header::CONTENT_TYPE, prometheus::TEXT_FORMAT)], service.metrics.text(queue))
}
