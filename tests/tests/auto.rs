//! What `auto` chooses, and when it changes its mind.

use preflow::Engine::{self, Dinic, HighestLabel, Parallel, Pseudoflow, Tiles};
use preflow::Solver;
use preflow_generate::Family;

fn stages(solver: Solver, family: Family) -> Vec<Engine> {
    let generated = family.generate(5);
    let (network, (source, sink)) = (generated.network().unwrap(), generated.terminals());
    let solution = solver.solve(&network, source, sink).unwrap();
    solution.verify(&network).unwrap();
    assert_eq!(solution.stats().sweep_widths.iter().sum::<u64>(), solution.stats().sweeps);
    solution.stats().stages.clone()
}

#[test]
fn the_first_engine_follows_the_structure() {
    for (family, engine) in [
        (Family::Hubs { vertices: 5000, degree: 8 }, Parallel),
        (Family::DenseKernel { points: 300 }, Parallel),
        (Family::DenseAcyclic { vertices: 300 }, Pseudoflow),
        (Family::Grid { width: 90, height: 70, depth: 1, smoothness: 60 }, Tiles),
        (Family::Grid { width: 20, height: 20, depth: 20, smoothness: 900 }, Tiles),
        (Family::OpenPit { side: 20, depth: 20 }, Pseudoflow),
        (Family::Rmf { side: 3, frames: 5 }, HighestLabel),
    ] {
        assert_eq!(stages(Solver::new(), family)[0], engine, "{family:?}");
    }
}

#[test]
fn a_thin_network_goes_to_highest_label() {
    assert_eq!(stages(Solver::new(), Family::Ak { size: 500 }), [Pseudoflow, HighestLabel]);
}

#[test]
fn a_wide_mesh_goes_to_tiles() {
    assert_eq!(stages(Solver::new(), Family::Mesh { width: 256, levels: 64 }), [Pseudoflow, Tiles]);
}

#[test]
fn dinic_takes_over_when_the_budget_is_spent() {
    // Without its heuristics, push-relabel lifts every cut-off vertex all the way, in quadratic time.
    let family = Family::RandomLevels { width: 100, levels: 80 };
    assert_eq!(stages(Solver::new().gaps(false).global_relabels(false), family).last(), Some(&Dinic));
    assert_ne!(stages(Solver::new(), family).last(), Some(&Dinic));
}
