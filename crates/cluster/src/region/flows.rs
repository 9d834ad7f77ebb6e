//! From a maximum preflow to the flow on each arc. `preflow_core::build::flows` explains the return of the excess.

use preflow_base::{Integer, Signed};
use preflow_core::layout::Adjacency;
use preflow_core::layout::sparse::Sparse;
use preflow_core::state::Vertices;
use preflow_core::with_sparse;
use preflow_formats::{Error, varint};
use preflow_model::{Role, Vertex, expect_memory};

use super::{Region, holds};
use crate::load::Loaded;
use crate::spool::Spool;

impl Region {
    /// Turns the supplies on the source `side` into deficits, so that more rounds return the excess.
    pub fn call_back(&mut self, loaded: &Loaded, side: &[u64]) {
        let supplies = loaded.arcs_of(self.number).filter(|arc| arc.0 == Role::Supply);
        for (v, capacity) in supplies.map(|(_, _, head, capacity)| (self.local(loaded, head), capacity)) {
            self.part.vertices().shift(v, if holds(side, v) { -capacity } else { 0 });
        }
        *self.part.open().2 = None;
    }

    /// An own vertex or a ghost.
    fn local(&self, loaded: &Loaded, v: Vertex) -> Vertex {
        loaded.partition.place(self.number, v).unwrap_or_else(|| {
            let key = loaded.ghost_key(v);
            self.own + self.links.ghosts.partition_point(|&ghost| ghost < key) as Vertex
        })
    }

    /// The arc that leads up between the ends of an inner arc, and whether that is its own way.
    fn upward(&self, loaded: &Loaded, tail: Vertex, head: Vertex) -> (usize, bool) {
        let (tail, head) = (self.local(loaded, tail), self.local(loaded, head));
        (
            self.part.arcs().arc_between(tail.min(head), tail.max(head)).expect("it was built") as usize,
            tail < head,
        )
    }

    /// After those rounds, adds the flow of each arc that it owns to its list in `out`.
    pub fn write_flows(&self, loaded: &Loaded, side: &[u64], out: &mut Spool) -> Result<(), Error> {
        with_sparse!(self.part.sparse(), (layout, vertices) => self.flows((layout, vertices), loaded, side, out))
    }

    /// Finds what each pair and each vertex's terminal arcs carry in all, and hands that out, the first arcs first.
    fn flows<R: Integer, E: Signed>(
        &self,
        (layout, vertices): (&Sparse<R, E>, &Vertices<E>),
        loaded: &Loaded,
        side: &[u64],
        out: &mut Spool,
    ) -> Result<(), Error> {
        let (arcs, undirected) = (self.links.first_arc, loaded.roles.undirected);
        expect_memory((arcs as usize * 2 * size_of::<R>() + 32 * self.own as usize) as u64)?;
        // What is left to hand out: of each pair's net flow upward and downward, by its arc that leads up.
        let mut pairs = vec![[R::ZERO; 2]; arcs as usize];
        let mut terminal = vec![[E::ZERO; 2]; self.own as usize];
        loaded.arcs_of(self.number).for_each(|(role, tail, head, capacity)| match role {
            Role::Supply => terminal[self.local(loaded, head) as usize][0] += E::narrow(capacity),
            Role::Demand => terminal[self.local(loaded, tail) as usize][1] += E::narrow(capacity),
            _ if capacity == 0 => {}
            _ => {
                let (arc, leads_up) = self.upward(loaded, tail, head);
                pairs[arc][0] += R::narrow(if leads_up || undirected { capacity } else { 0 });
            }
        });
        for (arc, pair) in (0..).zip(&mut pairs) {
            let net = pair[0].wide() - layout.residuals(arc)[0];
            *pair = [net, -net].map(|flow| R::narrow(flow.max(0)));
        }
        for (v, [supply, demand]) in (0..).zip(&mut terminal) {
            // On the source side, the deficit is the part of the supply that is in use.
            let deficit = -vertices.excess(v).get();
            if holds(side, v) { *supply = deficit } else { *demand -= deficit }
        }

        fn hand_out<T: Integer>(left: &mut T, capacity: i128) -> i128 {
            let flow = left.wide().min(capacity);
            *left -= T::narrow(flow);
            flow
        }
        for (role, tail, head, capacity) in loaded.arcs_of(self.number) {
            let flow = match role {
                Role::Supply => hand_out(&mut terminal[self.local(loaded, head) as usize][0], capacity),
                Role::Demand => hand_out(&mut terminal[self.local(loaded, tail) as usize][1], capacity),
                _ if capacity == 0 => 0,
                _ => {
                    let (arc, leads_up) = self.upward(loaded, tail, head);
                    let along = hand_out(&mut pairs[arc][usize::from(!leads_up)], capacity);
                    along
                        - hand_out(
                            &mut pairs[arc][usize::from(leads_up)],
                            if undirected { capacity } else { 0 },
                        )
                }
            };
            if role != Role::Inner || loaded.partition.place(self.number, tail).is_some() {
                out.add(self.number, |bytes| varint::put(bytes, varint::from_signed(flow)))?;
            }
        }
        loaded.parts.iter().try_for_each(|parts| parts.check())
    }
}
