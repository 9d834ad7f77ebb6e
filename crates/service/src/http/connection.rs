//! One client's connection. No client can hold it by doing nothing.

use std::pin::pin;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use axum::Router;
use axum::http::{HeaderValue, Request, StatusCode, header};
use futures_util::TryFutureExt;
use hyper::body::{Body, Incoming};
use hyper::server::conn::http1;
use hyper::service::{Service as _, service_fn};
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::service::TowerToHyperService;
use tokio::io::AsyncWriteExt;
use tokio::net::TcpStream;
use tokio_io_timeout::TimeoutWriter;

use crate::Service;

pub async fn serve(service: Arc<Service>, routes: Router, mut stream: TcpStream) {
    // A response is written in pieces, and the second must not wait for the first to be acknowledged.
    _ = stream.set_nodelay(true);
    if answer(&service, routes, &mut stream).await {
        _ = tokio::time::timeout(service.process.client_timeout, linger(&mut stream)).await;
    }
}

/// Answers requests until the connection is over. Says whether the client may still be sending the last one.
async fn answer(Service { process, draining, .. }: &Service, routes: Router, stream: &mut TcpStream) -> bool {
    let (routes, is_cut_short) = (TowerToHyperService::new(routes), &AtomicBool::new(false));
    let respond = service_fn(|request: Request<Incoming>| {
        let has_body = !request.body().is_end_stream();
        routes.call(request).map_ok(move |mut response| {
            // Only a job that is accepted is sure to have been read to its end.
            if has_body && response.status() != StatusCode::ACCEPTED {
                response.headers_mut().insert(header::CONNECTION, HeaderValue::from_static("close"));
                // Relaxed: this task alone reads it.
                is_cut_short.store(true, Ordering::Relaxed);
            }
            response
        })
    });
    let mut stream = TimeoutWriter::new(stream);
    stream.set_timeout(Some(process.client_timeout));
    let stream = pin!(stream);
    let mut connection = pin!(
        http1::Builder::new()
            .timer(TokioTimer::new())
            .header_read_timeout(process.client_timeout)
            .serve_connection(TokioIo::new(stream), respond)
    );
    let outcome = match draining.run_until_cancelled(connection.as_mut()).await {
        Some(outcome) => outcome,
        None => {
            connection.as_mut().graceful_shutdown();
            connection.await
        }
    };
    // hyper itself refuses a head that it cannot parse.
    is_cut_short.load(Ordering::Relaxed) || outcome.is_err_and(|error| error.is_parse())
}

/// Discards what still comes. To close a socket with unread input resets it, and many clients read no response
/// until they have sent everything, so they would see only a broken pipe.
async fn linger(stream: &mut TcpStream) {
    _ = stream.shutdown().await;
    _ = tokio::io::copy(stream, &mut tokio::io::sink()).await;
}
