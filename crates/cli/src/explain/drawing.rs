//! The network as the animation draws it. A vertex with a capacity is two, with an arc between them.

use preflow::Amount;
use preflow_formats::{NetworkView, Problem, SolutionView};

use super::film::Film;
use super::name::name;

const MOST_VERTICES: usize = 64;
const MOST_ARCS: usize = 4096;

pub struct Drawing {
    pub names: Vec<String>,
    pub sources: Vec<usize>,
    pub sinks: Vec<usize>,
    pub arcs: Vec<DrawnArc>,
    /// Whether each arc is an edge.
    pub undirected: bool,
    /// The node from which flow leaves each vertex.
    exits: Vec<usize>,
}

pub struct DrawnArc {
    pub tail: usize,
    pub head: usize,
    pub capacity: String,
    pub lower_bound: Amount,
    origin: Origin,
}

#[derive(Clone, Copy)]
enum Origin {
    Arc(usize),
    /// One way of an edge, as it is listed or `turned`.
    Way {
        edge: usize,
        turned: bool,
    },
    Vertex(usize),
}

/// Where an arc's flow is in a [`Film`]: it is `base`, plus what goes `along`, less what goes `against`.
pub struct Cells {
    pub base: Amount,
    pub along: usize,
    pub against: Option<usize>,
}

pub fn plus(one: Amount, other: Amount) -> Amount {
    match one.to_i128().zip(other.to_i128()) {
        Some((one, other)) => one.saturating_add(other).into(),
        None => (one.to_f64() + other.to_f64()).into(),
    }
}

/// What a signed `flow` carries in one direction.
fn one_way(flow: Amount, turned: bool) -> Amount {
    match flow.to_i128() {
        Some(flow) => (if turned { -flow } else { flow }).max(0).into(),
        None if (flow.to_f64() < 0.0) == turned => flow.to_f64().abs().into(),
        None => Amount::default(),
    }
}

impl Drawing {
    /// `None` for a network that is too large to follow.
    pub fn of(problem: &Problem) -> Option<Self> {
        let Problem { network, units, .. } = problem;
        if network.vertex_count() > MOST_VERTICES || network.arc_count() > MOST_ARCS {
            return None;
        }
        let mut names: Vec<_> = (0..network.vertex_count()).map(|vertex| name(problem, vertex)).collect();
        let (mut exits, mut through): (Vec<_>, _) = ((0..names.len()).collect(), Vec::new());
        for (vertex, capacity) in network.vertex_capacities() {
            exits[vertex] = names.len();
            names.push(format!("{} out", names[vertex]));
            names[vertex] += " in";
            let (capacity, lower_bound) = (units.tell(capacity), Amount::default());
            through.push(DrawnArc {
                tail: vertex,
                head: exits[vertex],
                capacity,
                lower_bound,
                origin: Origin::Vertex(vertex),
            });
        }
        let (mut arcs, mut bounds) = (Vec::new(), network.lower_bounds());
        let is_split = network.is_undirected() && !through.is_empty();
        for (index, (tail, head, capacity)) in network.arcs().enumerate() {
            let lower_bound = bounds.next().unwrap_or_default();
            let mut draw = |tail: usize, head, origin| {
                let capacity = units.show_capacity(index, capacity).to_string();
                arcs.push(DrawnArc { tail: exits[tail], head, capacity, lower_bound, origin });
            };
            if is_split {
                draw(tail, head, Origin::Way { edge: index, turned: false });
                draw(head, tail, Origin::Way { edge: index, turned: true });
            } else {
                draw(tail, head, Origin::Arc(index));
            }
        }
        arcs.append(&mut through);
        let (sources, sinks) =
            (problem.sources.clone(), problem.sinks.iter().map(|&sink| exits[sink]).collect());
        Some(Self { names, sources, sinks, arcs, undirected: network.is_undirected() && !is_split, exits })
    }

    /// For each arc. [`View::arcs`](preflow::trace::View::arcs) says how the engine's are laid out.
    pub fn cells(&self, film: &Film) -> Vec<Cells> {
        let (count, zero) = (self.arcs.len(), Amount::default());
        let cells = |(index, arc): (usize, &DrawnArc)| match index {
            _ if self.undirected => Cells { base: zero, along: 2 * index, against: Some(2 * index + 1) },
            _ => match film.cells.get(count + index) {
                Some(&(.., feasible)) => Cells {
                    base: plus(arc.lower_bound, feasible),
                    along: index,
                    against: Some(count + index),
                },
                None => Cells { base: zero, along: index, against: None },
            },
        };
        self.arcs.iter().enumerate().map(cells).collect()
    }

    /// The flow of `solution` on each arc.
    pub fn flows(&self, solution: &dyn SolutionView) -> Vec<Amount> {
        let given: Vec<_> = solution.flows().collect();
        let mut flows = Vec::<Amount>::new();
        for arc in &self.arcs {
            let through = |touches: &dyn Fn(&DrawnArc) -> bool| {
                self.arcs
                    .iter()
                    .zip(&flows)
                    .filter(|(other, _)| touches(other))
                    .map(|(_, &flow)| flow)
                    .fold(Amount::default(), plus)
            };
            flows.push(match arc.origin {
                Origin::Arc(index) => given[index],
                Origin::Way { edge, turned } => one_way(given[edge], turned),
                Origin::Vertex(vertex) if self.sources.contains(&vertex) => {
                    through(&|other| other.tail == arc.head)
                }
                Origin::Vertex(vertex) => through(&|other| other.head == vertex),
            });
        }
        flows
    }

    /// For each node, whether it is on the source side of the cut of `solution`.
    pub fn source_side(&self, solution: &dyn SolutionView) -> Vec<bool> {
        let mut side = vec![false; self.names.len()];
        solution.source_side().for_each(|vertex| (side[vertex], side[self.exits[vertex]]) = (true, true));
        solution.cut_vertices().for_each(|vertex| side[vertex] = true);
        side
    }
}
