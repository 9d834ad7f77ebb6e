//! What a view takes and refuses, and matrices at the edges of the dense layout.

use ndarray::{Array2, s};
use preflow::{Error, MatrixView, Network, Solver};
use preflow_tests::sharing;

const SIDE: usize = 150;

fn solve<C: preflow::Capacity>(view: MatrixView<'_, C>) -> Result<C::Sum, Error> {
    Ok(sharing().solve(&view.into(), 0, SIDE - 1)?.value())
}

#[test]
fn any_view_of_an_ndarray_is_read_in_place() {
    let array = Array2::from_shape_fn((2 * SIDE, 2 * SIDE), |(u, v)| ((u * 31 + v * 17) % 23) as u16);
    for view in [
        array.slice(s![3..SIDE + 3, ..SIDE]),
        array.slice(s![..;-2, ..;2]),
        array.slice(s![..SIDE;-1, SIDE..]).reversed_axes(),
    ] {
        let copy =
            Network::from_matrix(Vec::from_iter(view.iter().map(|&cell| i32::from(cell))), SIDE).unwrap();
        assert!(Network::from(MatrixView::try_from(view).unwrap()).arcs().eq(copy.arcs()));
        assert_eq!(
            solve(view.try_into().unwrap()),
            Ok(Solver::new().solve(&copy, 0, SIDE - 1).unwrap().value())
        );
    }
    assert!(matches!(MatrixView::try_from(array.slice(s![..2, ..3])), Err(Error::Matrix { .. })));
}

#[test]
fn a_bad_cell_is_refused_with_its_place_in_any_order() {
    for (u, v) in [(0, 5), (7, 7), (70, 149), (149, 3)] {
        for (strides, rest) in [([SIDE, 1], 1.0), ([1, SIDE], 1.0), ([SIDE, 1], 0.0), ([1, SIDE], 0.0)] {
            let with = |cell: f32| {
                let mut cells = vec![rest; SIDE * SIDE];
                cells[u * strides[0] + v * strides[1]] = cell;
                solve(MatrixView::new(cells, SIDE, strides).unwrap())
            };
            assert!(
                matches!(with(f32::NAN), Err(Error::NotANumber { tail, head, .. }) if (tail, head) == (u, v))
            );
            assert!(
                matches!(with(-1e-45), Err(Error::NegativeCapacity { index, .. }) if index == u * SIDE + v)
            );
            assert_eq!(with(-0.0), Ok(with(0.0).unwrap()));
        }
    }
}

#[test]
fn a_declared_symmetry_is_checked() {
    for (u, v) in [(0, 1), (63, 64), (3, 149), (148, 149)] {
        let with = |cells: [f64; 2]| {
            let mut all = vec![2.0; SIDE * SIDE];
            [all[u * SIDE + v], all[v * SIDE + u]] = cells;
            solve(MatrixView::new(all, SIDE, [SIDE, 1]).unwrap().symmetric())
        };
        let message = format!(
            "the matrix is not symmetric: the capacity from vertex {u} to vertex {v} is 2, but 3 the other way"
        );
        assert_eq!(with([2.0, 3.0]).unwrap_err().to_string(), message);
        assert!(matches!(with([2.0, f64::NAN]), Err(Error::NotANumber { tail, .. }) if tail == v));
        assert_eq!(with([0.0, -0.0]), Ok(with([0.0, 0.0]).unwrap()));
    }
}

#[test]
fn sizes_that_do_not_fit_are_refused() {
    assert!(matches!(MatrixView::new([1u8; 4], 2, [3, 1]), Err(Error::Matrix { .. })));
    assert!(matches!(MatrixView::new([1u8], 1 << 31, [0, 0]), Err(Error::TooManyVertices { .. })));
    assert_eq!(Network::from_matrix([0, -1, 2, 0], 2).unwrap().arc_count(), 2);
    assert!(matches!(MatrixView::condensed([1u8; 4]), Err(Error::Matrix { .. })));
    let network = Network::from_matrix([0i32, 1, 0, 0], 2).unwrap();
    assert!(matches!(network.clone().with_terminal_weights([1], [1, 1]), Err(Error::Matrix { .. })));
    let negative = network.clone().with_terminal_weights([1, 1], [1, -1]);
    assert!(matches!(negative, Err(Error::NegativeCapacity { tail: 1, head: 3, .. })));
    let solution = Solver::new().solve(&network, 0, 1).unwrap();
    assert!(matches!(solution.write_flows([0; 3].chunks_mut(2)), Err(Error::Matrix { .. })));
    assert_eq!((solution.flow(0, 1), solution.flow(0, 2)), (1, 0));
}

#[test]
fn a_mostly_empty_matrix_is_solved_as_its_list() {
    const LONG: usize = 500;
    let mut cells = vec![0.0; LONG * LONG];
    (1..LONG).for_each(|v| cells[(v - 1) * LONG + v] = 0.5 + v as f32);
    for (strides, ends) in [([LONG, 1], [0, LONG - 1]), ([1, LONG], [LONG - 1, 0])] {
        let network = Network::from(MatrixView::new(&cells, LONG, strides).unwrap());
        let (solution, mut flows) =
            (sharing().solve(&network, ends[0], ends[1]).unwrap(), vec![9.0; LONG * LONG]);
        assert_eq!(
            (solution.value(), solution.stats().dense, solution.verify(&network)),
            (1.5, false, Ok(()))
        );
        solution.write_flows(flows.chunks_mut(LONG)).unwrap();
        assert!(
            Network::from_matrix(&flows, LONG)
                .unwrap()
                .arcs()
                .eq(network.arcs().map(|(u, v, _)| (u, v, 1.5)))
        );
        assert!(
            Solver::new().solve_warm_matrix(&network, &ends[..1], &ends[1..], &flows).unwrap().stats().warm
        );
    }
}

#[test]
fn a_tiny_cut_between_huge_terminal_arcs_is_measured_in_place() {
    let cell = |index: usize| match (index / SIDE, index % SIDE) {
        (0, 1..75) | (75..149, 149) => 1e20,
        (0, _) | (_, 149) => 0.0,
        (u, v) if (u < 75) == (v < 75) => f64::INFINITY,
        _ => 1e-20,
    };
    let network = Network::from_matrix(Vec::from_iter((0..SIDE * SIDE).map(cell)), SIDE).unwrap();
    let solution = sharing().solve(&network, 0, SIDE - 1).unwrap();
    assert!((solution.value() / (74.0 * 74.0 * 1e-20) - 1.0).abs() < 1e-12 && solution.stats().dense);
    assert_eq!(solution.verify(&network), Ok(()));
}

#[test]
fn an_unsigned_edge_keeps_its_direction_through_constraints() {
    let path = Network::from_arcs(3, [1, 1], [0, 2], [u32::MAX, 3]).unwrap().undirected();
    let limited = path.with_vertex_capacities([(1, 2)]).unwrap();
    let solution = Solver::new().solve(&limited, 0, 2).unwrap();
    assert_eq!((solution.flows(), solution.flow(0, 1), solution.verify(&limited)), (&[2, 2][..], 2, Ok(())));
}

#[test]
fn floats_that_are_whole_get_flows_that_are() {
    let mut rng = fastrand::Rng::with_seed(1);
    for supply in [3.0, 1e6, f64::INFINITY] {
        let cells = Vec::from_iter((0..SIDE * SIDE).map(|_| f64::from(rng.u8(..3) / 2)));
        let [source, sink] = [(0..70, supply), (70..SIDE, 2.0)].map(|(range, weight)| {
            Vec::from_iter((0..SIDE).map(|v| if range.contains(&v) { weight } else { 0.0 }))
        });
        let network = Network::from_matrix(cells, SIDE).unwrap().with_terminal_weights(source, sink).unwrap();
        let solution = sharing().solve(&network, SIDE, SIDE + 1).unwrap();
        assert_eq!((solution.value(), solution.error_bound()), (160.0, 0.0));
        let hint = Vec::from_iter(solution.flows().iter().map(|flow| 0.9 * flow));
        let warm = sharing().solve_warm(&network, &[SIDE], &[SIDE + 1], &hint).unwrap();
        assert!(solution.flows().iter().chain(warm.flows()).all(|flow| flow.fract() == 0.0));
    }
}
