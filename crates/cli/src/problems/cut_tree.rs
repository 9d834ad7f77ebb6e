//! `preflow cut-tree`.

use clap::Args;
use preflow::dynamic::typed;
use preflow::{Amount, Capacity, Network, Solver};
use preflow_formats::json::list;
use preflow_formats::{Error, Problem, ReadOptions};
use preflow_model::Wording;
use preflow_options::TerminalOptions;
use preflow_problems::cut_tree;

use super::{AnswerOptions, SHOWN, counts_both_ways_once};
use crate::input::NetworkOptions;
use crate::output::write_some;
use crate::progress::Bar;

#[derive(Args)]
pub struct CutTree {
    /// One of two vertices whose cut to read off the tree
    #[arg(short, long, value_name = "ID", allow_negative_numbers = true, requires = "sink")]
    source: Option<String>,
    /// The other
    #[arg(short = 't', long, value_name = "ID", allow_negative_numbers = true, requires = "source")]
    sink: Option<String>,
    #[command(flatten)]
    answer: AnswerOptions,
    #[command(flatten)]
    network: NetworkOptions,
}

struct Tree {
    edges: Vec<(usize, usize, Amount)>,
    /// The value and the side of the pair's cut.
    cut: Option<(Amount, Vec<usize>)>,
}

/// `symmetric` says that each edge is there as two arcs.
fn find<C: Capacity>(
    solver: &Solver,
    network: &Network<'static, C>,
    symmetric: bool,
    pair: Option<(usize, usize)>,
) -> Result<Tree, preflow_problems::Error> {
    let tree = if symmetric {
        let mut once = Network::builder(network.vertex_count());
        network
            .arcs()
            .filter(|arc| arc.0 <= arc.1)
            .for_each(|(tail, head, capacity)| _ = once.add_arc(tail, head, capacity));
        cut_tree(solver, &once.build()?)?
    } else {
        cut_tree(solver, network)?
    };
    let edges = tree.edges().map(|(vertex, parent, value)| (vertex, parent, C::amount(value))).collect();
    Ok(Tree {
        edges,
        cut: pair.and_then(|(u, v)| tree.value(u, v).map(C::amount).zip(tree.source_side(u, v))),
    })
}

impl CutTree {
    pub fn run(self) -> Result<(), Error> {
        let (bar, file) = (Bar::new(), &self.network.file);
        let terminals = self
            .source
            .zip(self.sink)
            .map(|(source, sink)| TerminalOptions { source: vec![source], sink: vec![sink] });
        let options = ReadOptions { all_pairs: true, ..self.network.read_options() };
        let problem @ Problem { network, names, units, .. } =
            &self.network.load(terminals.as_ref(), &options, &bar)?;
        let pair = terminals.map(|_| (problem.sources[0], problem.sinks[0]));
        if pair.is_some_and(|(source, sink)| source == sink) {
            return Err(Error::bad("a cut needs two different vertices").in_file(file));
        }
        let symmetric = counts_both_ways_once(problem, &bar);
        let found = typed!(network, |network| find(&self.answer.solver(&bar), network, symmetric, pair));
        let Tree { edges, cut } = found.map_err(|error| problem.unanswered(error).in_file(file))?;
        self.answer.print(
            &bar,
            |object| {
                if let Some((value, side)) = &cut {
                    object
                        .add("value", units.show(*value))?
                        .add("source_side", names.json_list(side.iter().copied()))?;
                }
                object.add("tree", list(edges.iter().map(|&edge| problem.json_arc(edge))))?.end()
            },
            |out| {
                writeln!(
                    out,
                    "The minimum cut between two vertices is the lightest edge between them in this tree:"
                )?;
                write_some(
                    out,
                    SHOWN,
                    edges.iter().map(|&(u, v, value)| {
                        format!("{}: {}", names.join([u, v], " -- "), units.show(value))
                    }),
                )?;
                let Some(((source, sink), (value, side))) = pair.zip(cut.as_ref()) else { return Ok(()) };
                let (pair, side) = (names.join([source, sink], " and "), names.some_of(side));
                writeln!(out, "Between {pair} it is {}, and parts {side} from the rest.", units.show(*value))
            },
        )
    }
}
