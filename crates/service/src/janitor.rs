//! Takes back leases that have run out, and deletes what has expired.

use std::time::Duration;

use crate::duty::Duty;
use crate::{Service, store};

pub async fn tidy(service: &Service) {
    let pause = (service.process.lease / 4).min(Duration::from_secs(1));
    let rounds = async {
        let mut duty = Duty::default();
        loop {
            if duty.check(service, round(service).await) != Some(true) {
                tokio::time::sleep(pause).await;
            }
        }
    };
    service.draining.run_until_cancelled(rounds).await;
}

/// Says whether there may be more to delete.
async fn round(Service { process, store, metrics, queued, .. }: &Service) -> store::Result<bool> {
    for (solve, has_failed) in store.reclaim(process.attempts.get()).await? {
        tracing::warn!(solve, has_failed, "a worker has lost its lease");
        metrics.lost_leases.inc();
        if has_failed {
            metrics.ended("failed", true);
        }
        queued.notify_one();
    }
    store.settle().await?;
    Ok(store.expire(process.keep).await? | store.sweep().await?)
}
