//! The options of a call, and how it runs: without the GIL, and so that Ctrl-C ends it.

use std::ops::Deref;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant};

use parking_lot::{Mutex, MutexGuard};
use preflow::{CancelHandle, Cut, Engine, Progress, Solver};
use preflow_parallel::Threads;
use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;

use crate::error::raise_panic;
use crate::exact::Exact;
use crate::loan::Loans;
use crate::workers;

/// A job on fewer vertices and cells is over long before anyone would interrupt it.
const SMALL: usize = 4096;
/// How often a waiting thread looks for signals.
const TICK: Duration = Duration::from_millis(20);

#[pyclass(frozen, from_py_object, module = "preflow._native")]
#[derive(Clone, Default)]
pub struct Options {
    /// 0 for all cores.
    threads: usize,
    engine: Engine,
    cut: Cut,
    time_limit: Option<Duration>,
    /// Called with the bounds on the value and the active vertices.
    progress: Option<Arc<Py<PyAny>>>,
}

#[pymethods]
impl Options {
    #[new]
    fn new(
        threads: Option<i64>,
        engine: &str,
        cut: &str,
        time_limit: Option<f64>,
        progress: Option<Py<PyAny>>,
    ) -> PyResult<Self> {
        let refuse = |cause: String| Err(PyValueError::new_err(cause));
        let Some(&engine) = Engine::ALL.iter().find(|known| known.name() == engine) else {
            let names: Vec<_> = Engine::ALL.iter().map(|engine| engine.name()).collect();
            return refuse(format!("engine is {engine:?}, but must be one of {}", names.join(", ")));
        };
        let cut = match cut {
            "smallest" => Cut::Smallest,
            "largest" => Cut::Largest,
            _ => return refuse(format!("cut is {cut:?}, but must be smallest or largest")),
        };
        if let Some(threads @ ..=0) = threads {
            return refuse(format!("threads is {threads}, but must be at least 1, or None for all cores"));
        }
        if let Some(seconds) = time_limit.filter(|&seconds| seconds < 0.0 || seconds.is_nan()) {
            return refuse(format!("time_limit is {seconds}, but must be a number of seconds from 0 on"));
        }
        Ok(Self {
            threads: threads.map_or(0, |threads| threads.try_into().unwrap_or(usize::MAX)),
            engine,
            cut,
            time_limit: time_limit.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok()),
            progress: progress.map(Arc::new),
        })
    }
}

impl Options {
    /// For the steps that only check and copy.
    pub fn one_thread() -> Self {
        Self { threads: 1, ..Self::default() }
    }

    /// For the later steps of a call that is over.
    pub fn without_limits(&self) -> Self {
        Self { time_limit: None, progress: None, ..self.clone() }
    }

    /// Runs `job` on a network of this `size` in vertices and cells. It may read the arrays of `loans`,
    /// and does not start if one of them has changed. It has ended when this returns, even with an error.
    pub fn run<T: Send>(
        &self,
        py: Python<'_>,
        loans: &Loans,
        size: usize,
        job: impl FnOnce(&Call) -> PyResult<T> + Send,
    ) -> PyResult<T> {
        let held = loans.hold(py)?;
        let compare = held.comparison();
        let job = |call: Call| {
            catch_unwind(AssertUnwindSafe(|| compare().and_then(|()| job(&call))))
                .unwrap_or_else(|panic| Err(raise_panic(panic)))
        };
        let mut solver = Solver::new().engine(self.engine).cut(self.cut);
        if let Some(deadline) = self.time_limit.and_then(|limit| Instant::now().checked_add(limit)) {
            solver = solver.deadline(deadline);
        }
        if size < SMALL {
            py.detach(|| job(Call { solver: solver.threads(1), cancel: None }))
        } else {
            self.supervise(py, solver, job)
        }
    }

    /// Runs `job` on a pool, while this thread looks for signals and shows the progress.
    fn supervise<T: Send>(
        &self,
        py: Python<'_>,
        solver: Solver,
        job: impl FnOnce(Call) -> PyResult<T> + Send,
    ) -> PyResult<T> {
        let (cancel, latest) = (CancelHandle::new(), Arc::new(Mutex::new(None::<Progress>)));
        let mut solver = solver.cancel_handle(cancel.clone());
        if self.progress.is_some() {
            let latest = latest.clone();
            solver = solver.observer(move |progress| *latest.lock() = Some(progress.clone()));
        }
        let call = Call { solver, cancel: Some(cancel.clone()) };
        let (sender, mut receiver) = mpsc::channel();
        workers::pool(py, Threads::new(self.threads).count())?.in_place_scope(|scope| {
            scope.spawn(move |_| _ = sender.send(job(call)));
            loop {
                let waiting = &mut receiver;
                match py.detach(move || waiting.recv_timeout(TICK)) {
                    Ok(outcome) => return outcome,
                    Err(mpsc::RecvTimeoutError::Timeout) => {}
                    Err(error) => return Err(PyRuntimeError::new_err(error.to_string())),
                }
                let progress = latest.lock().take();
                if let Err(error) = py.check_signals().and_then(|()| self.report(py, progress)) {
                    cancel.cancel();
                    // The scope would wait for the job too, but with the GIL.
                    py.detach(move || drop(receiver.recv()));
                    return Err(error);
                }
            }
        })
    }

    fn report(&self, py: Python<'_>, progress: Option<Progress>) -> PyResult<()> {
        if let (Some(show), Some(Progress { bounds, active, .. })) = (&self.progress, progress) {
            show.call1(py, (Exact(bounds.lower), Exact(bounds.upper), active))?;
        }
        Ok(())
    }
}

/// The solver of a job. An interrupted call waits for its job, so a job with loops of its own ends them early.
pub struct Call {
    solver: Solver,
    cancel: Option<CancelHandle>,
}

impl Call {
    /// Fails once the call has been interrupted. Python gets the interruption, and not this error.
    pub fn go_on(&self) -> PyResult<()> {
        match &self.cancel {
            Some(cancel) if cancel.is_cancelled() => Err(PyRuntimeError::new_err("the call was interrupted")),
            _ => Ok(()),
        }
    }

    /// Waits for another thread that has `shared`.
    pub fn lock<'m, T>(&self, shared: &'m Mutex<T>) -> PyResult<MutexGuard<'m, T>> {
        loop {
            if let Some(guard) = shared.try_lock_for(TICK) {
                return Ok(guard);
            }
            self.go_on()?;
        }
    }
}

impl Deref for Call {
    type Target = Solver;

    fn deref(&self) -> &Solver {
        &self.solver
    }
}
