//! The routes of one job.

use axum::body::Body;
use axum::extract::{Path, State};
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use serde_json::json;

use super::{Refusal, Shared, as_json};
use crate::Service;
use crate::store::{self, Job};

/// Nothing but a well-formed id goes to the database.
async fn find<F: Future<Output = store::Result<Option<Job>>>>(
    service: &Service,
    id: &str,
    look: F,
) -> Result<Job, Refusal> {
    let is_id = id.len() == 32 && id.bytes().all(|byte| byte.is_ascii_hexdigit());
    let job = if is_id { look.await.map_err(|error| Refusal::storage(service, error))? } else { None };
    job.ok_or_else(|| Refusal::new(StatusCode::NOT_FOUND, "there is no such job, or it has expired"))
}

pub async fn status(State(service): Shared, Path(id): Path<String>) -> Result<Response, Refusal> {
    Ok(describe(&id, find(&service, &id, service.store.job(&id)).await?))
}

pub async fn cancel(State(service): Shared, Path(id): Path<String>) -> Result<Response, Refusal> {
    Ok(describe(&id, find(&service, &id, service.store.cancel(&id)).await?))
}

/// The stored JSON is passed on as text, so that no number is rounded.
fn describe(
    id: &str,
    Job { status, cached, lost_leases, progress, answer, error, network, .. }: Job,
) -> Response {
    let (progress, kept) = (progress.as_deref().unwrap_or("null"), network.is_some());
    let ending = match (answer.as_deref().and_then(|answer| answer.trim().strip_prefix('{')), error) {
        (Some(fields), _) => format!(",\n {fields}"),
        (None, Some(error)) => format!(",\n \"error\": {}}}", json!(error)),
        (None, None) => "}".into(),
    };
    as_json(format_args!(
        "{{\"id\": \"{id}\", \"status\": \"{status}\", \"cached\": {cached}, \"lost_workers\": {lost_leases}, \
         \"network_kept\": {kept},\n \"progress\": {progress}{ending}"
    ))
}

pub async fn solution(State(service): Shared, Path(id): Path<String>) -> Result<Response, Refusal> {
    let Job { status, solution, error, .. } = find(&service, &id, service.store.job(&id)).await?;
    let Some(blob) = solution else {
        let cause =
            error.map_or(format!("the job is {status}"), |error| format!("the job has failed: {error}"));
        return Err(Refusal::new(
            StatusCode::CONFLICT,
            format_args!("there is no solution, because {cause}"),
        ));
    };
    Ok(([(header::CONTENT_TYPE, "application/json")], download(&service, blob).await?).into_response())
}

pub async fn network(State(service): Shared, Path(id): Path<String>) -> Result<Response, Refusal> {
    let blob = find(&service, &id, service.store.job(&id)).await?.network;
    let blob = blob.ok_or_else(|| Refusal::new(StatusCode::NOT_FOUND, "the job has not kept its network"))?;
    let headers =
        [(header::CONTENT_TYPE, "application/octet-stream"), (header::CONTENT_DISPOSITION, "attachment")];
    Ok((headers, download(&service, blob).await?).into_response())
}

/// If a later chunk fails, the response breaks off short of its length, so no client takes it for whole.
async fn download(service: &Service, blob: String) -> Result<Response, Refusal> {
    let failed = |error| Refusal::storage(service, error);
    let (first, is_whole) = service.store.chunk(&blob, 0).await.map_err(failed)?;
    if is_whole {
        return Ok(Response::new(first.into()));
    }
    let length = service.store.length(&blob).await.map_err(failed)?;
    let rest = futures_util::stream::try_unfold(
        (service.store.clone(), blob, Some(1)),
        async |(store, blob, next)| {
            let Some(position) = next else { return store::Result::<_>::Ok(None) };
            let (data, is_last) = store.chunk(&blob, position).await?;
            Ok(Some((data, (store, blob, (!is_last).then_some(position + 1)))))
        },
    );
    let chunks = futures_util::StreamExt::chain(futures_util::stream::iter([Ok(first)]), rest);
    Ok(([(header::CONTENT_LENGTH, length)], Body::from_stream(chunks)).into_response())
}
