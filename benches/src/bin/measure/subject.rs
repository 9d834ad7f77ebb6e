//! The network that a measurement is taken on.

use std::path::Path;

use preflow::{Error, Network};
use preflow_benches::{GIANTS, TENTHS, TREES, WORKLOADS};
use preflow_formats::NetworkView;
use preflow_generate::Generated;

use crate::Outcome;

/// Ends the name of a network whose vertices and arcs are to be put in a random order.
const SHUFFLED: &str = ":shuffled";

/// Its source is the first vertex, and its sink the last.
pub enum Subject {
    Generated(Generated),
    Listed { vertices: usize, arcs: (Vec<u32>, Vec<u32>, Vec<u32>) },
}

impl Subject {
    /// A named network, or that of a file which names its source and its sink.
    pub fn new(name: &str) -> Outcome<Self> {
        if let Some(name) = name.strip_suffix(SHUFFLED) {
            return Ok(Self::shuffled(&Self::new(name)?.network()?));
        }
        if Path::new(name).is_file() {
            return Self::read(name.as_ref()).map_err(|error| format!("{name}: {error}").into());
        }
        let mut all = WORKLOADS.iter().chain(TENTHS).chain(GIANTS).chain(TREES);
        let (_, family) = all.find(|(known, _)| *known == name).ok_or("no such network")?;
        Ok(Self::Generated(family.generate(1)))
    }

    /// The network, which borrows these arrays.
    pub fn network(&self) -> Result<Network<'_, u32>, Error> {
        match self {
            Self::Generated(generated) => generated.network(),
            Self::Listed { vertices, arcs } => Network::from_arcs(*vertices, &arcs.0, &arcs.1, &arcs.2),
        }
    }

    fn read(file: &Path) -> Outcome<Self> {
        let options = &Default::default();
        let problem = preflow_formats::read(file, options, &())?.into_problem(&[], &[], options, &())?;
        let (&[source], &[sink]) = (&problem.sources[..], &problem.sinks[..]) else {
            return Err("the peers take one source and one sink".into());
        };
        // The other vertices keep their order, which a grid depends on.
        let vertices = problem.network.vertex_count();
        let number = |v: usize| match v {
            _ if v == source => 0,
            _ if v == sink => vertices as u32 - 1,
            _ => (1 + v - usize::from(v > source) - usize::from(v > sink)) as u32,
        };
        let arcs = problem.network.arcs().map(|(tail, head, capacity)| {
            let capacity = capacity.to_i128().and_then(|capacity| i32::try_from(capacity).ok());
            let capacity = capacity.ok_or("the peers take whole capacities below 2^31")?;
            Ok((number(tail), number(head), capacity as u32))
        });
        Ok(Self::Listed { vertices, arcs: arcs.collect::<Outcome<_>>()? })
    }

    fn shuffled(network: &Network<'_, u32>) -> Self {
        let (mut rng, vertices) = (fastrand::Rng::with_seed(1), network.vertex_count());
        let (mut numbers, mut arcs) = (Vec::from_iter(0..vertices as u32), Vec::from_iter(network.arcs()));
        rng.shuffle(&mut numbers[1..vertices - 1]);
        rng.shuffle(&mut arcs);
        let arcs = arcs.into_iter().map(|(tail, head, capacity)| (numbers[tail], numbers[head], capacity));
        Self::Listed { vertices, arcs: arcs.collect() }
    }
}
