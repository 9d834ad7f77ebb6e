//! The strategy as tables.

use preflow_core::Sample;
use preflow_core::layout::LayoutKind::{self, Dense, Lattice, Sparse};
use preflow_core::state::Counters;

use super::Start::{Boundary, Cold, Resumed, Warm};
use super::Why::{
    self, Asked, DeepTrees, DenseOneWay, FewTerminals, Grid, Hint, Image, Local, NarrowSweeps, OneWay,
    OverBudget, PoorHint, Scattered, SlowSearch, SlowTiles, Small, StaleHeights, Stalled, ThinLevels,
    Unsuited,
};
use super::{Facts, Move, Pace, Start, choose};
use crate::Engine::{self, *};

const IMAGE: Sample =
    Sample { unbalanced: 0.9, two_way: 1.0, near: 1.0, interior: 0.9, mixed: 1.0, coupling: 2.0 };
const SMOOTH: Sample = Sample { coupling: 50.0, ..IMAGE };
const ROADS: Sample = Sample { mixed: 0.0, ..IMAGE };
const ONE_PAIR: Sample = Sample { unbalanced: 0.0, ..ROADS };
const SOCIAL: Sample = Sample { interior: 0.01, two_way: 0.0, ..IMAGE };
const CIRCUIT: Sample = Sample { interior: 0.4, ..SOCIAL };
const PIT: Sample = Sample { interior: 0.7, coupling: 1e4, ..CIRCUIT };

fn facts(layout: LayoutKind, start: Start, sample: Sample) -> Facts {
    Facts { asked: Auto, layout, vertices: 10_000, start, sample }
}

/// Each move is refused in turn, until one is an engine that is `possible`.
fn chosen(facts: Facts, setback: Option<Why>, possible: impl Fn(Engine) -> bool) -> (Engine, Why) {
    let mut refused = Vec::new();
    loop {
        match choose(&facts, setback, &refused) {
            Move::Run(engine, why) if possible(engine) => return (engine, why),
            tried => refused.push((tried, Unsuited)),
        }
        assert!(refused.len() < 4, "{refused:?}");
    }
}

#[test]
fn the_engine_follows_the_facts_and_the_setback() {
    // The last two columns: the choice if the arcs are a grid's, and if they are not.
    for (layout, start, sample, setback, on_grid, otherwise) in [
        (Lattice, Warm, IMAGE, None, (Tiles, Grid), (Parallel, Unsuited)),
        (Sparse, Cold, IMAGE, None, (Tiles, Image), (Ibfs, Local)),
        (Sparse, Cold, SMOOTH, None, (Tiles, Image), (Parallel, Why::Default)),
        (Sparse, Cold, ROADS, None, (Tiles, Image), (Parallel, Why::Default)),
        (Sparse, Cold, ONE_PAIR, None, (Pseudoflow, FewTerminals), (Pseudoflow, FewTerminals)),
        (Sparse, Cold, SOCIAL, None, (Parallel, Scattered), (Parallel, Scattered)),
        (Sparse, Cold, CIRCUIT, None, (Parallel, Why::Default), (Parallel, Why::Default)),
        (Sparse, Cold, PIT, None, (Pseudoflow, OneWay), (Pseudoflow, OneWay)),
        (Sparse, Cold, CIRCUIT, Some(Stalled), (Pseudoflow, Stalled), (Pseudoflow, Stalled)),
        (Sparse, Boundary, PIT, None, (Parallel, Why::Boundary), (Parallel, Why::Boundary)),
        (Dense, Cold, IMAGE, None, (Parallel, Why::Dense), (Parallel, Why::Dense)),
        (Dense, Cold, PIT, None, (Pseudoflow, DenseOneWay), (Pseudoflow, DenseOneWay)),
        (Dense, Warm, IMAGE, None, (Dinic, Hint), (Dinic, Hint)),
        (Sparse, Warm, PIT, None, (Ibfs, Hint), (Ibfs, Hint)),
        (Sparse, Warm, IMAGE, None, (Ibfs, Local), (Ibfs, Local)),
        (Sparse, Warm, SMOOTH, Some(PoorHint), (Tiles, PoorHint), (Parallel, PoorHint)),
        (Sparse, Warm, IMAGE, Some(SlowSearch), (Tiles, SlowSearch), (Pseudoflow, SlowSearch)),
        (Sparse, Cold, IMAGE, Some(SlowSearch), (Pseudoflow, SlowSearch), (Pseudoflow, SlowSearch)),
        (Sparse, Cold, PIT, Some(StaleHeights), (Tiles, StaleHeights), (HighestLabel, StaleHeights)),
        (Sparse, Cold, PIT, Some(DeepTrees), (HighestLabel, DeepTrees), (HighestLabel, DeepTrees)),
        (Dense, Cold, PIT, Some(DeepTrees), (Parallel, DeepTrees), (Parallel, DeepTrees)),
        (Dense, Cold, IMAGE, Some(NarrowSweeps), (HighestLabel, NarrowSweeps), (HighestLabel, NarrowSweeps)),
        (Lattice, Cold, IMAGE, Some(OverBudget), (Dinic, OverBudget), (Dinic, OverBudget)),
    ] {
        let facts = facts(layout, start, sample);
        let choices =
            [true, false].map(|is_grid| chosen(facts, setback, |engine| is_grid || engine != Tiles));
        assert_eq!(choices, [on_grid, otherwise], "{facts:?} after {setback:?}");
    }
}

#[test]
fn only_a_large_cold_list_is_contracted() {
    let list = facts(Sparse, Cold, PIT);
    assert_eq!(choose(&list, None, &[]), Move::Contract);
    assert_eq!(choose(&Facts { vertices: 255, ..list }, None, &[]), Move::Run(HighestLabel, Small));
    for facts in
        [Facts { start: Resumed, ..list }, Facts { layout: Dense, ..list }, Facts { asked: Fifo, ..list }]
    {
        assert_ne!(choose(&facts, None, &[]), Move::Contract, "{facts:?}");
    }
}

#[test]
fn an_engine_that_cannot_run_has_a_stand_in() {
    for (asked, stand_in) in
        [(Tiles, Parallel), (Ibfs, Parallel), (Async, Parallel), (Pseudoflow, HighestLabel)]
    {
        let facts = Facts { asked, ..facts(Sparse, Cold, PIT) };
        assert_eq!(chosen(facts, None, |_| true), (asked, Asked));
        assert_eq!(chosen(facts, None, |engine| engine != asked), (stand_in, Unsuited));
    }
}

#[test]
fn each_setback_comes_just_past_its_limit() {
    // A search costs 10, and each look finds the counters so much further on.
    let step = |work, saturating_pushes, global_relabels, highest| Counters {
        work,
        saturating_pushes,
        global_relabels,
        highest,
        ..Counters::default()
    };
    for (layout, stage, step, looks, setback) in [
        (Sparse, (Ibfs, Hint), step(10, 0, 0, 0), 9, PoorHint),
        (Dense, (Dinic, Hint), step(0, 10_000, 0, 0), 17, PoorHint),
        (Sparse, (Ibfs, Local), step(10, 0, 0, 0), 25, SlowSearch),
        (Lattice, (Tiles, Grid), step(10, 0, 0, 0), 65, SlowTiles),
        (Lattice, (Tiles, Grid), step(0, 0, 1, 4097), 1, ThinLevels),
        (Dense, (Parallel, Why::Dense), step(0, 0, 0, 0), 9, NarrowSweeps),
        (Sparse, (Parallel, Scattered), step(0, 0, 1, 0), 17, NarrowSweeps),
        (Sparse, (Pseudoflow, OneWay), step(0, 0, 1, 312), 17, StaleHeights),
        (Sparse, (Pseudoflow, OneWay), step(0, 0, 1, 313), 1, ThinLevels),
        (Sparse, (Pseudoflow, OneWay), step(0, 5000, 0, 0), 3, DeepTrees),
        (Dense, (Pseudoflow, DenseOneWay), step(0, 5000, 0, 0), 9, DeepTrees),
        (Sparse, (HighestLabel, DeepTrees), step(10, 0, 0, 0), 1425, OverBudget),
    ] {
        let mut now = Counters::default();
        let mut pace = Pace::new(facts(layout, Cold, PIT), stage, 10, now);
        let first = (1..2000).find_map(|look| {
            now += step;
            pace.setback(now, 1, 10_000).map(|setback| (look, setback))
        });
        assert_eq!(first, Some((looks, setback)), "{stage:?}");
    }
}

#[test]
fn sweeps_have_stalled_if_many_global_relabels_in_a_row_find_no_fewer_active() {
    let renumbered = Sample { near: 0.1, ..ROADS };
    for (sample, active, stalls_at) in [
        (ROADS, &[800, 400, 380, 390][..], Some(3)),
        (ROADS, &[800, 900, 400, 500, 200], None),
        (renumbered, &[800, 400, 380, 390, 400, 420, 400, 380, 360, 340], Some(9)),
        (CIRCUIT, &[800, 400, 380, 390, 400, 420, 300, 380, 360, 340], None),
        // Wide sweeps go on, and so do the last few vertices.
        (ROADS, &[5000; 12], None),
        (ROADS, &[9; 12], None),
    ] {
        let mut now = Counters::default();
        let mut pace = Pace::new(facts(Sparse, Cold, sample), (Parallel, Why::Default), 10, now);
        let first = active.iter().position(|&active| {
            now.global_relabels += 1;
            pace.setback(now, active, 10_000) == Some(Stalled)
        });
        assert_eq!(first, stalls_at, "{active:?}");
    }
}
