//! Lower bounds, vertex capacities and paths, against every integer flow of a tiny network.

use fastrand::Rng;
use preflow::{AtLeast, Capacity, Cut, Engine, Error, Incremental, Network, Solution, Solver};
use preflow_tests::sharing;

struct Case {
    vertices: usize,
    /// Tail, head, lower bound and capacity.
    arcs: Vec<(usize, usize, i32, i32)>,
    limits: Vec<(usize, i32)>,
    undirected: bool,
    sources: Vec<usize>,
    sinks: Vec<usize>,
}

impl Case {
    fn new(rng: &mut Rng, vertices: usize, arcs: usize) -> Self {
        let (undirected, bounded) =
            [(false, true), (false, true), (false, false), (true, false)][rng.usize(0..4)];
        let mut arc = || {
            let capacity = rng.i32(0..4);
            let bound = if bounded && rng.usize(0..arcs) < 3 { rng.i32(0..=capacity) } else { 0 };
            (rng.usize(0..vertices), rng.usize(0..vertices), bound, capacity)
        };
        let arcs = (0..arcs).map(|_| arc()).collect();
        let limits = (0..rng.usize(0..vertices)).map(|_| (rng.usize(0..vertices), rng.i32(0..5))).collect();
        let (sources, sinks) = ([0, 2][..rng.usize(1..3)].to_vec(), [1, 3][..rng.usize(1..3)].to_vec());
        Self { vertices, arcs, limits, undirected, sources, sinks }
    }

    fn network<C: Capacity + std::ops::Neg>(&self, number: impl Fn(i32) -> C) -> Network<'static, C> {
        let mut builder = Network::builder(self.vertices);
        self.arcs
            .iter()
            .for_each(|&(tail, head, _, capacity)| _ = builder.add_arc(tail, head, number(capacity)));
        let bounds: Vec<_> = self.arcs.iter().map(|arc| number(arc.2)).collect();
        let limits = self.limits.iter().map(|&(vertex, capacity)| (vertex, number(capacity)));
        let network = builder
            .build()
            .unwrap()
            .with_lower_bounds(bounds)
            .unwrap()
            .with_vertex_capacities(limits)
            .unwrap();
        if self.undirected { network.undirected() } else { network }
    }

    /// The best value of the feasible flows that begin with `flows`.
    fn best(&self, flows: &mut Vec<i32>) -> Option<i32> {
        let Some(&(.., bound, capacity)) = self.arcs.get(flows.len()) else { return self.value(flows) };
        let with = |flow| {
            flows.push(flow);
            (self.best(flows), flows.pop()).0
        };
        (if self.undirected { -capacity } else { bound }..=capacity).filter_map(with).max()
    }

    fn value(&self, flows: &[i32]) -> Option<i32> {
        let (mut leaving, mut entering) = ([0; 8], [0; 8]);
        for (&(tail, head, ..), &flow) in self.arcs.iter().zip(flows) {
            leaving[if flow < 0 { head } else { tail }] += flow.abs();
            entering[if flow < 0 { tail } else { head }] += flow.abs();
        }
        let balances = |v| {
            (entering[v] <= leaving[v] || self.sinks.contains(&v))
                && (leaving[v] <= entering[v] || self.sources.contains(&v))
        };
        let fits = self.limits.iter().all(|&(v, capacity)| entering[v].max(leaving[v]) <= capacity);
        (fits && (0..self.vertices).all(balances))
            .then(|| self.sinks.iter().map(|&v| entering[v] - leaving[v]).sum())
    }

    fn solve<C: Capacity>(
        &self,
        solver: &Solver,
        network: &Network<'static, C>,
    ) -> Result<Solution<'static, C>, Error> {
        solver
            .solve_between(network, &self.sources, &self.sinks)
            .inspect(|solution| solution.verify(network).unwrap())
    }

    fn check_paths(&self, solution: &Solution<'_, i32>) {
        let mut left = solution.flows().to_vec();
        for path in solution.paths() {
            let (vertices, last) = (&path.vertices, path.arcs.len());
            assert!(
                path.amount > 0
                    && self.sources.contains(&vertices[0])
                    && self.sinks.contains(&vertices[last])
            );
            assert!((0..=last).all(|step| !vertices[..step].contains(&vertices[step])));
            for (&arc, step) in path.arcs.iter().zip(vertices.windows(2)) {
                let ((tail, head, ..), sign) = (self.arcs[arc], left[arc].signum());
                assert!(
                    step == if sign > 0 { [tail, head] } else { [head, tail] }
                        && left[arc].abs() >= path.amount
                );
                left[arc] -= sign * path.amount;
            }
        }
        assert_eq!(solution.paths().map(|path| i64::from(path.amount)).sum::<i64>(), solution.value());
    }
}

#[test]
fn the_value_is_the_best_of_all_feasible_flows() {
    let (mut rng, mut infeasible) = (Rng::with_seed(1), 0);
    for round in 0..4000 {
        let case = Case::new(&mut rng, 5, 7 - round % 3);
        let (network, best) = (case.network(|number| number), case.best(&mut Vec::new()));
        let (engine, turn) = (Engine::ALL[round % Engine::ALL.len()], round / Engine::ALL.len());
        let solver = sharing().engine(engine).cut([Cut::Smallest, Cut::Largest][turn % 2]);
        match case.solve(&solver, &network) {
            Ok(solution) => {
                assert_eq!(
                    (Some(solution.value() as i32), case.value(solution.flows())),
                    (best, best),
                    "round {round}"
                );
                let cut = solution.min_cut();
                let limit =
                    |v| case.limits.iter().filter(|limit| limit.0 == v).map(|limit| limit.1).min().unwrap();
                let outward =
                    cut.arcs().map(|arc| arc.capacity).chain(cut.vertices().map(limit)).sum::<i32>();
                assert_eq!(Some(outward - cut.back_arcs().map(|arc| arc.lower_bound).sum::<i32>()), best);
                assert_eq!(
                    cut.source_side().chain(cut.vertices()).chain(cut.sink_side()).count(),
                    case.vertices
                );
                case.check_paths(&solution);
                let answer = solver.at_least(&network, &case.sources, &case.sinks, 2).unwrap();
                assert_eq!(
                    matches!(answer, AtLeast::Reached(flow) if case.value(flow.flows()) >= Some(2)),
                    best >= Some(2)
                );
            }
            Err(Error::Infeasible(obstacle)) => {
                assert!(best.is_none() && obstacle.must > obstacle.can, "round {round}");
                let barred = if obstacle.overflows { &case.sinks } else { &case.sources };
                assert!(
                    obstacle
                        .vertices
                        .iter()
                        .all(|v| !barred.contains(v) || case.limits.iter().any(|limit| limit.0 == *v))
                );
                infeasible += 1;
            }
            Err(error) => panic!("{error}"),
        }
    }
    assert!((400..2000).contains(&infeasible));
}

#[test]
fn larger_networks_verify_and_floats_agree() {
    let (mut rng, solver) = (Rng::with_seed(2), Solver::new());
    for _ in 0..500 {
        let case = Case::new(&mut rng, 30, 300);
        let exact = case.solve(&solver, &case.network(|number| number));
        exact.iter().for_each(|solution| case.check_paths(solution));
        let rounded = case.solve(&solver, &case.network(|number| f64::from(number) / 10.0));
        assert_eq!(exact.is_ok(), case.solve(&solver, &case.network(|number| number as f32 / 10.0)).is_ok());
        assert_eq!(exact.is_ok(), rounded.is_ok());
        if let (Ok(exact), Ok(rounded)) = (exact, rounded) {
            let by_paths: f64 = rounded.paths().map(|path| path.amount).sum();
            assert!(
                [rounded.value(), by_paths]
                    .iter()
                    .all(|value| (value - exact.value() as f64 / 10.0).abs() < 1e-9)
            );
        }
    }
}

#[test]
fn only_lower_bounds_make_flow_run_in_circles() {
    let network = Network::from_arcs(3, [0, 1, 1, 1, 2], [1, 0, 1, 2, 1], [9u32; 5]).unwrap();
    let flows = |network: Result<Network<'_, u32>, Error>| {
        Solver::new().solve(&network.unwrap(), 0, 2).unwrap().flows().to_vec()
    };
    assert_eq!(flows(network.clone().with_vertex_capacities([(1, 4)])), [4, 0, 0, 4, 0]);
    assert_eq!(flows(network.with_lower_bounds([0, 2, 3, 0, 0])), [9, 2, 3, 7, 0]);
}

#[test]
fn a_solution_does_not_verify_against_tighter_constraints() {
    let network = Network::from_arcs(3, [0, 1, 0], [1, 2, 1], [5, 5, 5]).unwrap();
    let solution = Solver::new().solve(&network, 0, 2).unwrap();
    let complaint = |network: Result<Network<'_, i32>, Error>| {
        solution.verify(&network.unwrap()).unwrap_err().to_string()
    };
    assert_eq!(
        complaint(network.clone().with_vertex_capacities([(1, 4)])),
        "vertex 1 carries 5, but its capacity is 4"
    );
    assert!(
        complaint(network.clone().with_lower_bounds([0, 0, 1]))
            .ends_with("carries 0, but its lower bound is 1")
    );
}

#[test]
fn what_cannot_be_meant_is_refused() {
    let (network, solver) =
        (Network::from_arcs(3, [0, 1], [1, 2], [f64::INFINITY; 2]).unwrap(), Solver::new());
    for bound in [-1.0, f64::NAN, f64::INFINITY] {
        assert!(matches!(
            network.clone().with_lower_bounds([0.0, bound]),
            Err(Error::LowerBound { arc: 1, .. })
        ));
    }
    assert!(matches!(network.clone().with_lower_bounds([0.0]), Err(Error::LowerBoundCount { .. })));
    for limit in [(3, 1.0), (1, -1.0), (1, f64::NAN)] {
        assert!(matches!(network.clone().with_vertex_capacities([limit]), Err(Error::VertexCapacity { .. })));
    }
    let bounded =
        network.with_lower_bounds([1.0, 0.0]).unwrap().with_vertex_capacities([(1, f64::INFINITY)]).unwrap();
    assert!(matches!(solver.solve(&bounded, 0, 2), Err(Error::Unbounded { path, .. }) if path == [0, 1, 2]));
    assert!(matches!(Incremental::new(&solver, &bounded, &[0], &[2]), Err(Error::Unsupported { .. })));
    assert!(matches!(solver.solve(&bounded.undirected(), 0, 2), Err(Error::Unsupported { .. })));
}
