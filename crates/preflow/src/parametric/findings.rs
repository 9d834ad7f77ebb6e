//! What the workers of a parametric solve have found, and how that becomes one answer.

use std::mem::take;

use preflow_base::PerWorker;
use preflow_model::Vertex;
use preflow_model::parametric::{Fraction, Linear, Nest, Parameters, Proof};

/// When some vertices join the source side.
#[derive(Clone, Copy)]
pub(super) enum Place {
    /// With the cut of this number.
    Cut(usize),
    /// At this breakpoint.
    At(Fraction),
    Never,
}

#[derive(Default)]
pub(super) struct Findings {
    /// Those of one group after another.
    vertices: Vec<Vertex>,
    /// Each with the end of its vertices.
    groups: Vec<(Place, usize)>,
    pub proof: Proof,
}

impl Findings {
    pub fn place(&mut self, vertices: impl Iterator<Item = Vertex>, place: Place) {
        self.vertices.extend(vertices);
        self.groups.push((place, self.vertices.len()));
    }

    fn groups(&self) -> impl Iterator<Item = (&Place, &[Vertex])> {
        let mut start = 0;
        self.groups
            .iter()
            .map(move |(place, end)| (place, &self.vertices[std::mem::replace(&mut start, *end)..*end]))
    }

    /// The answer does not depend on who found what.
    pub fn join(
        mut all: PerWorker<Self>,
        problem: &Linear<'_>,
        listed: Option<Vec<Fraction>>,
    ) -> (Nest, Proof) {
        let (mut first, mut sloped) = (vec![u32::MAX; problem.slopes.len()], Vec::new());
        let mut assign =
            |vertices: &[Vertex], cut: usize| vertices.iter().for_each(|&v| first[v as usize] = cut as u32);
        for (place, vertices) in all.iter_mut().flat_map(|findings| findings.groups()) {
            match place {
                Place::Cut(cut) => assign(vertices, *cut),
                Place::At(breakpoint) => sloped.push((breakpoint.to_f64(), breakpoint, vertices)),
                Place::Never => {}
            }
        }
        // Floats bring them nearly into order, and sooner.
        sloped.sort_unstable_by(|one, other| one.0.total_cmp(&other.0));
        sloped.sort_by_key(|group| group.1);
        let mut breakpoints = Vec::new();
        for (_, &breakpoint, vertices) in sloped {
            breakpoints.extend((breakpoints.last() != Some(&breakpoint)).then_some(breakpoint));
            assign(vertices, breakpoints.len());
        }
        assign(problem.terminals.sources(), 0);
        assign(problem.terminals.sinks(), u32::MAX as usize);
        let mut nest = Nest {
            parameters: listed.map_or(Parameters::Breakpoints(breakpoints), Parameters::Listed),
            first,
        };
        let count = nest.count() as u32;
        nest.first.iter_mut().for_each(|first| *first = count.min(*first));
        let flows =
            |end: usize| all.iter_mut().flat_map(|findings| take(&mut findings.proof.0[end])).collect();
        (nest, Proof([0, 1].map(flows)))
    }
}
