//! One sweep: a scan of the active vertices, a barrier, and a commit.

use std::mem::take;
use std::ops::Range;

use preflow_base::team::GRAIN;
use preflow_base::{Access, Exclusive, PerWorker, Shared, Signed, Team};
use preflow_core::layout::{Layout, Order, Push, Search};
use preflow_core::state::{Counters, Height, Phase, Vertices};
use preflow_core::{Heuristics, Preflow};
use preflow_model::Vertex;

use crate::coordinator::Sweep;
use crate::push::{absorb, deliver, push};
use crate::relabel::Relabel;

/// How far ahead a commit prefetches.
const AHEAD: usize = 16;

/// What one worker's scan leaves for the commit. No vertex is in the same list twice, over all workers.
#[derive(Default)]
struct Scanned {
    /// The vertices that this worker was the first to push to.
    touched: Vec<Vertex>,
    /// The vertices that have excess left.
    stuck: Vec<Relabel>,
    counters: Counters,
}

/// What one worker's commit leaves for the coordinator.
#[derive(Default)]
struct Committed {
    active: Vec<Vertex>,
    relabels: Vec<Relabel>,
}

/// A team and its lists, which last from sweep to sweep.
pub struct Sweeper<'t, L: Push> {
    team: &'t dyn Team,
    /// In no particular order.
    pub(crate) active: Vec<Vertex>,
    outboxes: PerWorker<L::Outbox>,
    scanned: PerWorker<Scanned>,
    committed: PerWorker<Committed>,
}

impl<L: Push + Search> Sweep<L> for Sweeper<'_, L> {
    fn active(&self) -> usize {
        self.active.len()
    }

    fn sweep(&mut self, preflow: &mut Preflow<'_, L>, gaps: bool) {
        preflow.profile.sweep(self.active.len());
        let phase = Phase::start(self.active.len() * L::VERTEX_WEIGHT / GRAIN);
        match preflow.layout.order() {
            Order::Any => self.scan(preflow.layout, preflow.vertices),
            Order::ByVertex => {
                self.active.sort_unstable();
                self.scan(preflow.layout, preflow.vertices);
            }
            Order::Downhill => self.scan_downhill(preflow.layout, preflow.vertices),
        }
        preflow.layout.settle(&mut self.outboxes, self.team);
        self.commit(preflow.vertices);
        preflow.profile.end(phase);
        if let Some(gap) = self.collect(preflow).filter(|_| gaps) {
            preflow.close_gap(gap);
            self.active.retain(|&v| preflow.vertices.heights.is_live(v));
        }
    }

    fn global_relabel(&mut self, preflow: &mut Preflow<'_, L>, heuristics: &mut Heuristics<'_>) {
        self.active = heuristics.global_relabel(preflow);
        heuristics.postpone(preflow, L::SWEEP_PATIENCE);
    }
}

impl<'t, L: Push> Sweeper<'t, L> {
    /// Sweeps by `team`, which start from these `active` vertices.
    pub fn new(team: &'t dyn Team, active: Vec<Vertex>) -> Self {
        let (outboxes, scanned, committed) =
            (PerWorker::new(team), PerWorker::new(team), PerWorker::new(team));
        Self { team, active, outboxes, scanned, committed }
    }

    fn scan(&mut self, layout: &L, vertices: &Vertices<L::Excess>) {
        let active = &self.active[..];
        let grain = self.team.grain().div_ceil(L::VERTEX_WEIGHT);
        if self.team.size() == 1 || active.len() < 2 * grain {
            return self.scanned.first().scan::<L, Exclusive>(
                layout,
                vertices,
                self.outboxes.first(),
                (active, Some(0..active.len())),
            );
        }
        let (scanned, outboxes) = (&self.scanned, &self.outboxes);
        self.team.share(active.len().div_ceil(grain), &|worker, tasks| {
            let batches = tasks.map(|task| task * grain..active.len().min((task + 1) * grain));
            scanned.of(worker).scan::<L, Shared>(
                layout,
                vertices,
                &mut outboxes.of(worker),
                (active, batches),
            );
        });
    }

    /// A scan for each level. All that a vertex receives comes from the level above, so it has that before its turn.
    fn scan_downhill(&mut self, layout: &L, vertices: &Vertices<L::Excess>) {
        let (mut waiting, mut receivers, heights) = (take(&mut self.active), Vec::new(), &vertices.heights);
        // These lists consist of a few ascending runs, which a stable sort merges.
        waiting.sort_by_key(|&v| heights.get(v));
        while let Some(height) = receivers.first().or(waiting.last()).map(|&v| heights.get(v)) {
            self.active.clone_from(&receivers);
            self.active.extend(waiting.drain(waiting.partition_point(|&v| heights.get(v) < height)..));
            self.active.sort();
            self.active.dedup();
            self.scan(layout, vertices);

            let above = take(&mut receivers);
            for Scanned { touched, stuck, .. } in self.scanned.iter_mut() {
                let stuck = stuck.iter_mut().rev().take_while(|relabel| relabel.old == height);
                stuck.for_each(|relabel| {
                    *relabel = relabel.capped(above.binary_search(&relabel.vertex).is_ok())
                });
                receivers.extend(touched.drain(..).filter(|&v| absorb(vertices, v) && vertices.is_active(v)));
            }
            receivers.sort();
        }
    }

    fn commit(&mut self, vertices: &Vertices<L::Excess>) {
        let pending =
            self.scanned.iter_mut().map(|scanned| scanned.touched.len() + scanned.stuck.len()).sum();
        let (team, committed) = (self.team.worth(pending), &mut self.committed);
        if team.size() == 1 {
            let lists = self.scanned.iter_mut();
            return lists
                .for_each(|scanned| committed.first().commit(vertices, &scanned.touched, &scanned.stuck));
        }
        // Each batch follows the scan's order, so it tends to go to the worker that has it in cache.
        let mut batches = Vec::new();
        for Scanned { touched, stuck, .. } in self.scanned.iter_mut() {
            batches.extend(stuck.chunks(team.grain()).map(|stuck| (&[][..], stuck)));
            batches.extend(touched.chunks(team.grain()).map(|touched| (touched, &[][..])));
        }
        team.share(batches.len(), &|worker, tasks| {
            let committed = &mut committed.of(worker);
            tasks.for_each(|task| committed.commit(vertices, batches[task].0, batches[task].1));
        });
    }

    /// Gathers the next active vertices and the counts. Returns the lowest level that the sweep emptied.
    fn collect(&mut self, preflow: &mut Preflow<'_, L>) -> Option<Height> {
        preflow.counters.sweeps += 1;
        preflow.counters.work += toll(preflow);
        for scanned in self.scanned.iter_mut() {
            preflow.counters += take(&mut scanned.counters);
            scanned.touched.clear();
            scanned.stuck.clear();
        }
        self.active.clear();
        for committed in self.committed.iter_mut() {
            self.active.append(&mut committed.active);
            committed
                .relabels
                .iter()
                .for_each(|&Relabel { vertex, old, new }| preflow.record_relabel(vertex, old, new));
        }
        let vacated = self.committed.iter_mut().flat_map(|committed| committed.relabels.drain(..));
        vacated.map(|relabel| relabel.old).filter(|&level| preflow.is_gap(level)).min()
    }
}

/// The work charged for a sweep, however few vertices it has. Excess that needs many more sweeps than there are levels
/// is probably cut off, and only circles until a global relabel finds that out. This charge brings that on.
pub(crate) fn toll<L: Layout>(preflow: &Preflow<'_, L>) -> u64 {
    preflow.global_relabel_cost() / (256 + 2 * u64::from(preflow.counters.highest))
}

impl Scanned {
    fn scan<L: Push, A: Access>(
        &mut self,
        layout: &L,
        vertices: &Vertices<L::Excess>,
        outbox: &mut L::Outbox,
        (active, batches): (&[Vertex], impl IntoIterator<Item = Range<usize>>),
    ) {
        let Self { touched, stuck, counters } = self;
        for batch in batches {
            for (index, &v) in batch.clone().zip(&active[batch]) {
                // It looks beyond the batch, because the next one tends to go to the same worker.
                layout.prefetch(&active[index..], vertices);
                if push::<L, A>(layout, vertices, v, outbox, counters, touched) {
                    stuck.push(Relabel::propose(layout, &vertices.heights, v, counters));
                }
            }
        }
        layout.flush::<A>(outbox, |head, amount| deliver::<_, A>(vertices, head, amount, touched));
    }
}

impl Committed {
    /// A vertex that is both touched and stuck is committed as a stuck one. Its excess tells: that is
    /// positive all through the commit, while that of any other vertex changes only here.
    fn commit<E: Signed>(&mut self, vertices: &Vertices<E>, touched: &[Vertex], stuck: &[Relabel]) {
        for (index, relabel) in stuck.iter().enumerate() {
            stuck.get(index + AHEAD).inspect(|ahead| vertices.prefetch_excess(ahead.vertex));
            let received = absorb(vertices, relabel.vertex);
            let relabel = relabel.commit(&vertices.heights, received);
            self.relabels.push(relabel);
            if relabel.new < vertices.heights.ceiling() {
                self.active.push(relabel.vertex);
            }
        }
        for (index, &v) in touched.iter().enumerate() {
            touched.get(index + AHEAD).inspect(|&&ahead| vertices.prefetch_excess(ahead));
            let has_excess = || vertices.excess(v).get() > E::ZERO;
            if !has_excess() && absorb(vertices, v) && has_excess() {
                self.active.push(v);
            }
        }
    }
}
