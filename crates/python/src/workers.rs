//! The threads that calls run on, while the calling thread waits for signals.
//!
//! A solve inside a rayon pool uses that pool and keeps none of its own. So a result holds no threads, and
//! is still good in the child of a `fork`.

use std::sync::Arc;

use parking_lot::Mutex;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

/// More pools than this are left over from a burst of calls, and are ended.
const MOST_IDLE: usize = 8;

/// Only locked with the GIL, so that no `fork` finds it locked.
static POOLS: Mutex<Pools> = Mutex::new(Pools { process: 0, kept: Vec::new() });

struct Pools {
    process: u32,
    /// A pool is busy while its call holds a clone.
    kept: Vec<Arc<ThreadPool>>,
}

/// A pool of `threads` that nothing else runs on, for as long as the caller holds it.
pub fn pool(_: Python<'_>, threads: usize) -> PyResult<Arc<ThreadPool>> {
    let Pools { process, kept } = &mut *POOLS.lock();
    if std::mem::replace(process, std::process::id()) != *process {
        // Their threads stayed in the parent, so these pools cannot even be told to end.
        std::mem::forget(std::mem::take(kept));
    }
    let is_idle = |pool: &Arc<ThreadPool>| Arc::strong_count(pool) == 1;
    if let Some(pool) = kept.iter().find(|pool| is_idle(pool) && pool.current_num_threads() == threads) {
        return Ok(pool.clone());
    }
    if kept.len() >= MOST_IDLE {
        kept.retain(|pool| !is_idle(pool));
    }
    let builder =
        ThreadPoolBuilder::new().num_threads(threads).thread_name(|index| format!("preflow-{index}"));
    let pool =
        builder.build().map_err(|error| PyRuntimeError::new_err(format!("cannot start threads: {error}")))?;
    let pool = Arc::new(pool);
    kept.push(pool.clone());
    Ok(pool)
}
