//! Who may ask.
//!
//! Without a token, being on this machine is the only credential, and a browser lends that to any page. So a
//! request is refused if the browser says that a page sent it, or if it was sent to a name other than loopback's,
//! as it is when a page's own name has been pointed here.

use std::net::IpAddr;

use axum::extract::{Request, State};
use axum::http::uri::Authority;
use axum::http::{HeaderMap, HeaderValue, StatusCode};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};

use super::{Refusal, Shared};

pub async fn guard(State(service): Shared, request: Request, next: Next) -> Response {
    let verdict = match &service.process.token {
        Some(_) if request.uri().path() == "/healthz" => Ok(()),
        Some(token) => check_token(request.headers(), token),
        None => check_origin(request.headers()),
    };
    let mut response = match verdict {
        Ok(()) => next.run(request).await,
        Err(refusal) => refusal.into_response(),
    };
    for (name, value) in [
        ("x-content-type-options", "nosniff"),
        ("cross-origin-resource-policy", "same-origin"),
        ("cache-control", "no-store"),
    ] {
        response.headers_mut().insert(name, HeaderValue::from_static(value));
    }
    response
}

fn text<'h>(headers: &'h HeaderMap, name: &str) -> Option<&'h str> {
    headers.get(name).map(|value| str::from_utf8(value.as_bytes()).unwrap_or_default())
}

fn check_token(headers: &HeaderMap, token: &str) -> Result<(), Refusal> {
    let (scheme, given) =
        text(headers, "authorization").and_then(|value| value.split_once(' ')).unwrap_or_default();
    // These hashes compare in constant time.
    if scheme.eq_ignore_ascii_case("bearer")
        && blake3::hash(given.trim().as_bytes()) == blake3::hash(token.as_bytes())
    {
        return Ok(());
    }
    Err(Refusal::new(StatusCode::UNAUTHORIZED, "the request needs the header Authorization: Bearer TOKEN"))
}

fn check_origin(headers: &HeaderMap) -> Result<(), Refusal> {
    let host = text(headers, "host");
    let cause = if !host.is_none_or(is_loopback) {
        "without a token, the host must be localhost or a loopback address"
    } else if text(headers, "origin")
        .is_some_and(|origin| host.is_none() || origin.strip_prefix("http://") != host)
        || text(headers, "sec-fetch-site").is_some_and(|site| site != "none" && site != "same-origin")
    {
        "a web page from another origin may not use this server"
    } else {
        return Ok(());
    };
    Err(Refusal::new(StatusCode::FORBIDDEN, cause))
}

fn is_loopback(host: &str) -> bool {
    host.parse::<Authority>().is_ok_and(|authority| {
        let name = authority.host().trim_matches(['[', ']']);
        name.eq_ignore_ascii_case("localhost")
            || name.parse::<IpAddr>().is_ok_and(|ip| ip.to_canonical().is_loopback())
    })
}
