//! The table of which engine runs on which layout.

use std::ops::ControlFlow;

use preflow_base::Machine;
use preflow_core::build::{Embedding, Form, Residual};
use preflow_core::{Monitor, Preflow, with_dense, with_lattice, with_sparse};
use preflow_model::{Error, raise};
use preflow_parallel::offload::offload;
use preflow_parallel::{Sweeper, asynchronous, coordinator, embedded_tiles, ibfs, tiles};
use preflow_sequential::{Discharge, PartialAugment, dinic, fifo, highest_label, pseudoflow};

use super::{Outcome, Runner};
use crate::Engine;
use crate::instance::report::{Reportable, Watcher};
use crate::strategy::{Pace, Why};

impl Runner<'_> {
    /// Runs `engine`, until its `pace` shows a setback if it has one.
    pub(super) fn run(
        &mut self,
        engine: Engine,
        Residual { form, .. }: &mut Residual,
        watcher: &mut dyn Watcher,
        pace: Option<Pace>,
    ) -> Result<Outcome, Error> {
        let Self { machine: machine @ Machine { team, .. }, listed, tracer, device, .. } = *self;
        let (heuristics, stage) = (&mut self.heuristics, &mut Stage { watcher, pace, setback: None });
        // Evaluates `$body` with the preflow of any layout, or of the one that `$open` opens.
        macro_rules! on {
            ($open:ident($($form:expr),*), $preflow:ident => $body:expr) => {
                $open!($($form),*, (layout, vertices) => on!(&mut Preflow::new(layout, vertices), $preflow => $body))
            };
            ($made:expr, $preflow:ident => $body:expr) => {{
                let hook = tracer.map(|(tracer, legend)| {
                    move |moment, seen: &Preflow<'_, _>| tracer.see(moment, &(legend, Reportable::report(seen, 0)))
                });
                let $preflow = $made;
                $preflow.tracer = hook.as_ref().map(|hook| hook as _);
                $body
            }};
        }
        macro_rules! on_any {
            ($form:expr, $preflow:ident => $body:expr) => {
                match $form {
                    Form::Sparse(sparse) => on!(with_sparse(sparse), $preflow => $body),
                    Form::Dense(dense, summed) => on!(with_dense(dense, summed, listed), $preflow => $body),
                    Form::Lattice(lattice) => on!(with_lattice(lattice), $preflow => $body),
                }
            };
        }
        let flow = match (engine, form) {
            (Engine::Parallel, form) => on_any!(form, preflow => {
                coordinator(&mut Sweeper::new(team, heuristics.start(preflow)), preflow, heuristics, stage)
            }),
            // It stands in for others, so no layout may be left to the last arm.
            (Engine::HighestLabel, form) => match form {
                Form::Sparse(sparse) => {
                    on!(with_sparse(sparse), preflow => highest_label(PartialAugment, preflow, heuristics, stage))
                }
                Form::Dense(dense, summed) => {
                    on!(with_dense(dense, summed, listed), preflow => highest_label(Discharge, preflow, heuristics, stage))
                }
                Form::Lattice(lattice) => {
                    on!(with_lattice(lattice), preflow => highest_label(PartialAugment, preflow, heuristics, stage))
                }
            },
            (Engine::Fifo, form) => on_any!(form, preflow => fifo(preflow, heuristics, stage)),
            (Engine::Dinic, form) => on_any!(form, preflow => dinic(preflow, heuristics, stage)),
            (Engine::Pseudoflow, form) => on_any!(form, preflow => pseudoflow(preflow, heuristics, stage))?,
            (Engine::Ibfs, Form::Sparse(sparse)) => {
                on!(with_sparse(sparse), preflow => ibfs(preflow, team, heuristics, stage))?
            }
            (Engine::Async, Form::Sparse(sparse)) => {
                on!(with_sparse(sparse), preflow => asynchronous(preflow, team, heuristics, stage))
            }
            (Engine::Tiles, Form::Lattice(lattice)) => {
                on!(with_lattice(lattice), preflow => tiles(preflow, machine, heuristics, stage))
            }
            // A tracer could not look into the copy.
            (Engine::Tiles, Form::Sparse(sparse)) if tracer.is_none() => {
                on!(with_sparse(sparse), preflow => {
                    let Some(embedding) = Embedding::new(preflow, team)? else { return Ok(Outcome::Refused(Why::Unsuited)) };
                    embedded_tiles(embedding, preflow, machine, heuristics, stage)
                })
            }
            (Engine::Gpu, form) => {
                let device = device.ok_or(raise::unsupported(
                    "the engine gpu needs a solver from the crate preflow-gpu, or a command built with the cargo feature gpu",
                ))?;
                let Form::Sparse(sparse) = form else {
                    return Err(raise::unsupported(
                        "the engine gpu solves lists of arcs and matrices, not grids",
                    ));
                };
                on!(with_sparse(sparse), preflow => {
                    let (flow, stats) = offload(preflow, device, heuristics, stage)?;
                    self.stats.device = Some(stats);
                    stage.setback = (flow.is_continue() && !preflow.vertices.active().is_empty()).then_some(Why::NarrowSweeps);
                    flow
                })
            }
            _ => return Ok(Outcome::Refused(Why::Unsuited)),
        };
        Ok(stage.setback.map_or(Outcome::Ran(flow), Outcome::HandedOver))
    }
}

/// Passes the reports of one engine on, and stops it if another should take over.
struct Stage<'s> {
    watcher: &'s mut dyn Watcher,
    pace: Option<Pace>,
    setback: Option<Why>,
}

impl<L: Reportable> Monitor<L> for Stage<'_> {
    fn check(&mut self, preflow: &Preflow<'_, L>, active: usize) -> ControlFlow<()> {
        self.watcher.check(L::report(preflow, active))?;
        self.setback = self
            .pace
            .as_mut()
            .and_then(|pace| pace.setback(preflow.counters, active, preflow.vertices.live()));
        if self.setback.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    fn wants_flow(&mut self, work: u64) -> bool {
        self.watcher.wants_flow(work)
    }
}
