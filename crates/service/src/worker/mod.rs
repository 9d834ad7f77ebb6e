//! Takes solves off the queue, and keeps their leases while they run.

mod attempt;
mod retry;
mod watch;

use std::sync::Arc;
use std::time::Duration;

use tokio::sync::{OwnedSemaphorePermit, Semaphore};
use tokio::time::sleep;

use crate::Service;
use crate::duty::Duty;
use crate::network::SMALL;
use crate::query::Query;
use crate::store::{self, Ending, Lease};
use attempt::Attempt;
use retry::{REFUSED, Retry};
use watch::Watch;

/// How often an idle worker looks for what other processes have queued, and a stuck one tries the database.
const POLL: Duration = Duration::from_millis(200);
/// How long a drain waits for the checkpoints.
const SAVING: Duration = Duration::from_secs(60);
/// A solve that needs more than this takes the whole worker, however few threads it asks for.
const MEMORY_PER_CORE: u64 = 1 << 30;

/// Works until the service has drained.
pub async fn work(service: Arc<Service>) {
    let count = u32::from(service.process.threads);
    let cores = Arc::new(Semaphore::new(count as usize));
    let mut duty = Duty::default();
    while let Some(Ok(core)) = service.draining.run_until_cancelled(cores.clone().acquire_owned()).await {
        let claimed = duty.check(&service, service.store.claim(service.process.lease).await).flatten();
        let problem = service.fresh.take(claimed.as_ref().map(|lease| &*lease.solve));
        let Some(lease) = claimed else {
            _ = tokio::time::timeout(POLL, service.queued.notified()).await;
            continue;
        };
        let query = serde_json::from_str::<Vec<_>>(&lease.options).map_err(preflow_formats::Error::bad);
        let query = query.and_then(|pairs| Query::parse(&pairs));
        let (threads, taken) = share(&lease, query.as_ref().ok().and_then(|query| query.threads), count);

        let (lease, watch) = (Arc::new(lease), Arc::new(Watch::new(service.clone())));
        let renewing = tokio::spawn(renew(service.clone(), lease.clone(), watch.clone()));
        // Nothing else is claimed meanwhile, so small solves cannot keep a large one waiting.
        let Ok(mut others) = cores.clone().acquire_many_owned(taken - 1).await else { return };
        others.merge(core);
        let attempt = Attempt { service: service.clone(), lease, watch, threads };
        tokio::spawn(async move {
            conclude(attempt, query, problem, others).await;
            renewing.abort();
        });
    }
    _ = tokio::time::timeout(service.process.drain.saturating_add(SAVING), cores.acquire_many(count)).await;
}

/// The threads for a solve, and the cores that it keeps others from.
fn share(lease: &Lease, wanted: Option<usize>, cores: u32) -> (usize, u32) {
    let threads =
        if lease.size < SMALL { 1 } else { wanted.map_or(cores, |wanted| cores.min(wanted as u32)) };
    // A solve that has lost a worker runs alone, so that its next crash is blamed on no other.
    let is_alone = lease.lost_leases > 0 || lease.memory > MEMORY_PER_CORE * u64::from(threads);
    (threads as usize, if is_alone { cores } else { threads })
}

/// Stops the solve when the lease is gone, as after a cancellation, or when the drain has run out of time.
async fn renew(service: Arc<Service>, lease: Arc<Lease>, watch: Arc<Watch>) {
    let Service { process, store, draining, .. } = &*service;
    let renewals = async {
        loop {
            sleep((process.lease / 4).min(Duration::from_millis(500))).await;
            let renewed = store.renew(&lease, process.lease, watch.progress()).await;
            watch.note_renewal(renewed.is_ok());
            match renewed.inspect_err(|error| service.database_failed(error)) {
                Ok(false) => return watch.lose(),
                Err(error) if store::is_permanent(&error) => return watch.lose(),
                _ => {}
            }
        }
    };
    let drain = async {
        draining.cancelled().await;
        sleep(process.drain).await;
        watch.cancel.cancel();
    };
    tokio::join!(renewals, drain);
}

async fn conclude(
    attempt: Attempt,
    query: Result<Query, preflow_formats::Error>,
    problem: Option<preflow_formats::Problem>,
    _cores: OwnedSemaphorePermit,
) {
    let Attempt { service, lease, watch, .. } = attempt.clone();
    let failure = |cause| Ending { outcome: Err(cause), progress: None, keeps_network: true };
    let ending = tokio::task::spawn_blocking(move || attempt.run(query, problem)).await;
    let ending = ending.unwrap_or_else(|panic| Some(failure(format!("the solver has a bug: {panic}"))));
    let stored = deliver(&service, &lease, &watch, ending.as_ref()).await;
    let (Err(_), Some(refused)) = (stored, ending) else { return };
    // If the database refuses this too, the lease runs out, which counts towards the job's attempts.
    let stored = deliver(&service, &lease, &watch, Some(&failure(REFUSED.into()))).await;
    if let (Ok(true), Ok((_, solution))) = (stored, &refused.outcome) {
        service.store.discard(solution).await;
    }
}

/// Stores the `ending`, or hands the solve back if there is none. Says whether that has ended the solve.
async fn deliver(
    service: &Service,
    lease: &Lease,
    watch: &Watch,
    ending: Option<&Ending>,
) -> store::Result<bool> {
    let mut retry = Retry::default();
    while !watch.is_lost() {
        let stored = match ending {
            Some(ending) => service.store.finish(lease, ending).await,
            None => service.store.hand_back(lease).await.map(|()| false),
        };
        match (stored, ending) {
            (Err(error), _) if retry.is_worthwhile(service, watch, &error) => sleep(POLL).await,
            (Ok(true), Some(Ending { outcome, keeps_network, .. })) => {
                if *keeps_network {
                    tracing::warn!(
                        solve = lease.solve,
                        cause = outcome.as_ref().err(),
                        "the network is kept for study"
                    );
                }
                service.metrics.ended(if outcome.is_ok() { "done" } else { "failed" }, *keeps_network);
                return Ok(true);
            }
            (stored, _) => return stored,
        }
    }
    Ok(false)
}
