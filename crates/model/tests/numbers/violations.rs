//! Each thing that can be wrong with an answer in integers, where being off by one is enough.

use preflow_model::grid::planes;
use preflow_model::verify::{Claim, Violation};
use preflow_model::{Grid, Network};

use crate::support::*;

/// A float cannot tell it from its neighbours.
const LARGE: i128 = 1 << 90;

fn plain(arcs: &[(usize, usize, i128)]) -> Network<'static, i128> {
    list(arcs)
}

#[track_caller]
fn refused(result: Result<(), Violation>, message: &str) {
    assert_eq!(result.map_err(|violation| violation.to_string()), Err(message.into()));
}

#[track_caller]
fn augmenting_path(network: &Network<'_, i128>, value: i128, flows: &[i128]) -> Option<Vec<usize>> {
    assert_eq!(check_flows(network, value, flows), Ok(()));
    match claim(network, value).check_maximal(flows) {
        Ok(()) => None,
        Err(Violation::NotMaximum { path, .. }) => Some(path),
        Err(other) => panic!("{other}"),
    }
}

#[test]
fn an_answer_for_another_network() {
    let network = plain(&[(S, A, 5), (A, T, 3)]);
    refused(check_flows(&network, 3, &[3]), "the answer belongs to a network of another size");
    assert_eq!(check_flows(&network, 3, &[3, 3, 0]), Err(Violation::OtherNetwork));
    assert_eq!(Claim::new(&network, &[0], &[VERTICES as u32], 3).err(), Some(Violation::OtherNetwork));

    // The source and the sink of a grid come after its cells.
    let grid = Grid::new(&[3], [1_i128; 3], [1; 3]).unwrap();
    assert_eq!(Claim::new(planes(&grid), &[3], &[4], 3).err(), None);
    assert_eq!(Claim::new(planes(&grid), &[3], &[5], 3).err(), Some(Violation::OtherNetwork));
}

#[test]
fn a_flow_outside_its_arc() {
    let network = plain(&[(S, A, 5), (A, T, 3)]);
    assert_eq!(check_flows(&network, 3, &[3, 3]), Ok(()));
    refused(check_flows(&network, 4, &[4, 4]), "the arc from 2 to 1 carries 4, but its capacity is 3");
    assert!(matches!(check_flows(&network, 0, &[0, -1]), Err(Violation::Capacity { arc: 1, .. })));

    let edges = plain(&[(S, A, 5), (T, A, 3)]).undirected();
    assert_eq!(check_flows(&edges, 3, &[3, -3]), Ok(()));
    refused(check_flows(&edges, 4, &[4, -4]), "the arc from 1 to 2 carries -4, but its capacity is 3");
}

#[test]
fn a_flow_below_its_lower_bound() {
    let network = plain(&[(S, A, 5), (A, T, 3)]).with_lower_bounds([0, 2]).unwrap();
    assert_eq!(check_flows(&network, 2, &[2, 2]), Ok(()));
    refused(check_flows(&network, 1, &[1, 1]), "the arc from 2 to 1 carries 1, but its lower bound is 2");
}

#[test]
fn a_flow_that_is_not_conserved_or_has_another_value() {
    let network = plain(&[(S, A, i128::MAX), (A, T, i128::MAX), (T, S, 5)]);
    assert_eq!(check_flows(&network, LARGE, &[LARGE, LARGE, 0]), Ok(()));
    for off in [1, -1] {
        let message = format!("flow is not conserved at vertex 2: inflow less outflow is {off}");
        refused(check_flows(&network, LARGE, &[LARGE + off, LARGE, 0]), &message);
        assert!(matches!(
            check_flows(&network, LARGE + off, &[LARGE, LARGE, 0]),
            Err(Violation::Value { .. })
        ));
    }
    refused(check_flows(&network, 7, &[7, 7, 2]), "the value is given as 7, but the flows deliver 5");
}

#[test]
fn a_terminal_that_works_the_wrong_way_to_meet_a_lower_bound() {
    // A is a second source, and B a second sink.
    let check = |bounds: [i128; 3], value, flows: [i128; 3]| {
        let network = plain(&[(S, A, 5), (A, B, 5), (B, T, 5)]).with_lower_bounds(bounds).unwrap();
        Claim::new(&network, &[0, 2], &[1, 3], value).unwrap().check_flows(flows.iter().copied())
    };
    assert_eq!(check([1, 0, 0], 3, [3, 3, 3]), Ok(()));
    assert_eq!(check([1, 0, 0], 3, [2, 3, 2]), Ok(()));
    assert!(matches!(check([1, 0, 0], 3, [4, 3, 3]), Err(Violation::Conservation { vertex: A, .. })));
    assert!(matches!(check([1, 0, 0], 3, [3, 3, 4]), Err(Violation::Conservation { vertex: B, .. })));
    assert_eq!(check([0, 0, 0], 3, [4, 3, 4]), Ok(()));
}

#[test]
fn too_much_through_a_vertex() {
    let edges = plain(&[(S, A, 5), (A, S, 5), (T, A, 9)]).undirected();
    for vertex in [S, A, T] {
        let network = edges.clone().with_vertex_capacities([(B, 0), (vertex, 5)]).unwrap();
        assert_eq!(check_flows(&network, 5, &[3, -2, -5]), Ok(()));
        let message = format!("vertex {vertex} carries 6, but its capacity is 5");
        refused(check_flows(&network, 6, &[4, -2, -6]), &message);
    }
}

#[test]
fn a_cut_with_a_terminal_on_the_wrong_side_or_another_capacity() {
    let network = plain(&[(S, A, 5), (A, T, 3), (T, A, 7), (S, T, 1), (A, B, i128::MAX)]);
    assert_eq!(check_cut(&network, 4, &[S, A, B], &[]), Ok(()));
    refused(check_cut(&network, 4, &[A], &[]), "terminal 0 is on the wrong side of the cut");
    refused(check_cut(&network, 4, &[S, T], &[]), "terminal 1 is on the wrong side of the cut");
    refused(check_cut(&network, 5, &[S], &[]), "the cut has capacity 6, but the value is 5");
    refused(check_cut(&network, 4, &[S, A], &[]), "the cut has capacity inf, but the value is 4");

    let edges = plain(&[(S, A, 5), (A, T, 3), (T, A, 7), (B, T, 2)]).undirected();
    assert_eq!(check_cut(&edges, 10, &[S, A], &[]), Ok(()));
}

#[test]
fn lower_bounds_that_enter_a_cut_take_from_it() {
    let network =
        plain(&[(S, A, 9), (A, B, 7), (B, A, 5), (B, T, 9)]).with_lower_bounds([1, 1, 2, 1]).unwrap();
    assert_eq!(check_cut(&network, 5, &[S, A], &[]), Ok(()));
    refused(check_cut(&network, 7, &[S, A], &[]), "the cut has capacity 5, but the value is 7");
}

#[test]
fn a_cut_may_go_through_vertices() {
    let network = plain(&[(S, A, 9), (A, B, 9), (B, T, 9)]);
    let network = network.with_vertex_capacities([(S, 2), (T, 3), (A, 4)]).unwrap();
    for (value, side, vertex) in [(2, &[][..], S), (4, &[S], A), (3, &[S, A, B], T)] {
        assert_eq!(check_cut(&network, value, side, &[vertex]), Ok(()));
        assert_eq!(check_cut(&network, value, &[side, &[vertex]].concat(), &[vertex]), Ok(()));
    }
    refused(check_cut(&network, 0, &[S, A], &[B]), "the cut has capacity inf, but the value is 0");
}

#[test]
fn a_flow_that_is_not_maximum() {
    let network = plain(&[(S, A, 1), (A, B, 1), (B, T, 1), (S, B, 1), (A, T, 1)]);
    assert_eq!(augmenting_path(&network, 2, &[1, 0, 1, 1, 1]), None);
    let message = "the flow is not maximum: more can be sent along 0 -> 3 -> 2 -> 1";
    refused(claim(&network, 1).check_maximal(&[1, 1, 1, 0, 0]), message);
    // Now that flow cannot be taken back.
    let network = network.with_lower_bounds([0, 1, 0, 0, 0]).unwrap();
    assert_eq!(augmenting_path(&network, 1, &[1, 1, 1, 0, 0]), None);

    let edges = plain(&[(A, S, LARGE), (T, A, LARGE + 1)]).undirected();
    assert_eq!(augmenting_path(&edges, LARGE, &[-LARGE, -LARGE]), None);
    assert_eq!(augmenting_path(&edges, LARGE - 1, &[1 - LARGE, 1 - LARGE]), Some(vec![S, A, T]));
}

#[test]
fn a_full_vertex_blocks_a_path() {
    for vertex in [S, A, T] {
        let limits = [S, T, A].map(|v| (v, if v == vertex { 3 } else { 9 }));
        let network = plain(&[(S, A, 5), (A, T, 5)]).with_vertex_capacities(limits).unwrap();
        assert_eq!(augmenting_path(&network, 3, &[3, 3]), None);
        assert_eq!(augmenting_path(&network, 2, &[2, 2]), Some(vec![S, A, T]));
    }
}

#[test]
fn a_pseudoflow_proves_only_what_it_delivers() {
    let network = plain(&[(S, A, 9), (A, B, 4), (B, T, 6), (A, T, 2), (S, T, 1), (T, A, 8), (A, S, 8)]);
    let check = |value, flow| check_pseudoflow(&network, value, &[0, flow, 0, 0, 0, 8, 8]);
    assert_eq!(check(7, 4), Ok(()));
    refused(check(7, 3), "the value is given as 7, but the flows deliver 6");
    // A suggestion outside the arc counts as the nearest one inside.
    refused(check(9, 6), "the value is given as 9, but the flows deliver 7");
    refused(check(7, -1), "the value is given as 7, but the flows deliver 3");
}

#[test]
fn no_suggestion_proves_a_value_that_is_too_high() {
    let integers = plain(&[(S, A, 9), (A, T, 2), (A, B, i128::MAX), (B, A, i128::MAX)]);
    for flow in [LARGE, i128::MAX - 1, i128::MAX] {
        refused(
            check_pseudoflow(&integers, 9, &[0, 0, flow, flow]),
            "the value is given as 9, but the flows deliver 2",
        );
    }
    let floats = list(&[(S, A, 9.0), (A, T, 2.0), (A, B, INF), (B, A, INF)]);
    for flow in [INF, f64::NAN] {
        refused(
            check_pseudoflow(&floats, 9.0, &[0.0, 0.0, flow, flow]),
            "the value is given as 9, but the flows deliver 2",
        );
    }
}
