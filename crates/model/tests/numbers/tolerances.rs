//! How far an answer in floats may be off: by 2·10⁻⁹ of the value and the lower bounds, and by 4 roundings of
//! each term of a sum.

use preflow_model::verify::Violation;

use crate::support::*;

const ROUNDING_32: f64 = 4.0 * f32::EPSILON as f64;

/// An answer that is off by a little less than `allowed` passes. Returns what is wrong with one a little past it.
#[track_caller]
fn just_past(allowed: f64, check: &dyn Fn(f64) -> Result<(), Violation>) -> Violation {
    assert_eq!(check(0.99 * allowed), Ok(()));
    check(1.01 * allowed).expect_err("it is past the tolerance")
}

#[test]
fn no_flow_may_leave_its_bounds_at_all() {
    let network = list(&[(S, T, 3.0)]).with_lower_bounds([2.0]).unwrap();
    let check = |flow| check_flows(&network, flow, &[flow]);
    assert_eq!((check(2.0), check(3.0)), (Ok(()), Ok(())));
    assert!(matches!(check(2.0_f64.next_down()), Err(Violation::LowerBound { .. })));
    assert!(matches!(check(3.0_f64.next_up()), Err(Violation::Capacity { .. })));
    assert!(matches!(check(f64::NAN), Err(Violation::Capacity { .. })));
}

#[test]
fn the_value_may_be_off_either_way() {
    let (network, flows) = (list(&[(S, A, 1000.0), (A, T, 1000.0)]), [1000.0; 2]);
    for allowed in [2e-6, -2e-6] {
        let wrong = just_past(allowed, &|off| check_flows(&network, 1000.0 + off, &flows));
        assert!(matches!(wrong, Violation::Value { .. }));
        let wrong = just_past(allowed, &|off| check_pseudoflow(&network, 1000.0 + off, &flows));
        assert!(matches!(wrong, Violation::Value { .. }));
        let wrong = just_past(allowed, &|off| check_cut(&network, 1000.0 + off, &[S], &[]));
        assert!(matches!(wrong, Violation::CutCapacity { .. }));
    }
    for value in [INF, -INF, f64::NAN] {
        assert!(check_flows(&network, value, &flows).is_err());
        assert!(check_pseudoflow(&network, value, &flows).is_err());
        assert!(check_cut(&network, value, &[S], &[]).is_err());
    }
}

#[test]
fn all_vertices_share_one_tolerance() {
    let network = list(&[(S, A, INF), (A, B, INF), (B, T, INF)]);
    let wrong = just_past(1e-6, &|off| check_flows(&network, 1000.0, &[1000.0, 1000.0 + off, 1000.0]));
    assert!(matches!(wrong, Violation::Conservation { vertex: B, .. }));
}

#[test]
fn lower_bounds_widen_the_tolerance() {
    let network = list(&[(S, A, 1000.0), (A, T, 1000.0)]).with_lower_bounds([200.0, 300.0]).unwrap();
    just_past(3e-6, &|off| check_flows(&network, 1000.0 + off, &[1000.0; 2]));
    let network = list(&[(S, T, 30.0_f32), (T, S, 20.0)]).with_lower_bounds([0.0, 20.0]).unwrap();
    just_past(6e-8 + 20.0 * ROUNDING_32, &|off| check_cut(&network, 10.0 + off, &[S], &[]));
}

#[test]
fn flows_in_f32_may_be_rounded() {
    let network = list(&[(S, A, 20.0_f32), (T, A, 20.0)]).undirected();
    let allowed = 2e-8 + 20.0 * ROUNDING_32;
    just_past(allowed, &|off| check_flows(&network, 10.0 + off, &[10.0, -10.0]));
    just_past(allowed, &|off| check_flows(&network, 10.0, &[10.0 + off, -10.0]));

    let network = network.with_vertex_capacities([(A, 10.0)]).unwrap();
    let wrong =
        just_past(2e-8 + 10.0 * ROUNDING_32, &|off| check_flows(&network, 10.0, &[10.0 + off, -10.0]));
    assert!(matches!(wrong, Violation::VertexCapacity { vertex: A, .. }));
}

#[test]
fn a_pseudoflow_has_only_the_rounding_of_f64() {
    // Much flows from A to B and back, and 1 gets through.
    let flows = [0.0, 0.0, two_to(40), two_to(40)];
    let allowed = 2e-9 + 4.0 * f64::EPSILON * two_to(41);
    let network = list(&[(S, A, 9.0), (A, T, 1.0), (A, B, INF), (B, A, INF)]);
    just_past(allowed, &|off| check_pseudoflow(&network, 1.0 + off, &flows));
    let network = list(&[(S, A, 9.0), (A, T, 1.0), (A, B, f32::INFINITY), (B, A, f32::INFINITY)]);
    just_past(allowed, &|off| check_pseudoflow(&network, 1.0 + off, &flows));
}

#[test]
fn each_arc_and_vertex_may_hide_its_share_of_an_augmenting_path() {
    let network =
        list(&[(S, A, 10.0), (A, T, 20.0), (A, B, 1.0)]).with_vertex_capacities([(A, 20.0)]).unwrap();
    let wrong =
        just_past(2e-8 / 4.0, &|off| claim(&network, 10.0).check_maximal(&[10.0 - off, 10.0 - off, 0.0]));
    assert!(matches!(wrong, Violation::NotMaximum { .. }));
    let network = list(&[(S, A, 10.0_f32), (A, T, 20.0)]);
    just_past(1e-8 + 10.0 * ROUNDING_32, &|off| claim(&network, 10.0).check_maximal(&[10.0 - off; 2]));
}

#[test]
fn sums_beyond_the_floats_excuse_nothing() {
    let network = list(&[(S, A, 1.5e308), (A, T, 1.5e308)]);
    assert_eq!(check_flows(&network, 1e308, &[1e308, 1e308]), Ok(()));
    assert!(matches!(check_flows(&network, 1e308, &[1.5e308, 1e308]), Err(Violation::Conservation { .. })));
    assert!(matches!(claim(&network, 1e308).check_maximal(&[1e308; 2]), Err(Violation::NotMaximum { .. })));

    let network = network.with_lower_bounds([1e308; 2]).unwrap();
    assert_eq!(check_cut(&network, 1.5e308, &[S], &[]), Ok(()));
    assert!(matches!(check_cut(&network, 1e308, &[S], &[]), Err(Violation::CutCapacity { .. })));
}

#[test]
fn flow_in_a_cycle_excuses_nothing_elsewhere() {
    let network = list(&[(S, A, 9.0), (A, T, 9.0), (B, C, INF), (C, B, INF), (A, A, INF), (S, S, INF)]);
    for rest in [[1e30, 1e30, 0.0, 0.0], [0.0, 0.0, 1e30, 0.0], [0.0, 0.0, 0.0, INF]] {
        let check = |value, path: [f64; 2]| check_flows(&network, value, &[&path[..], &rest].concat());
        assert_eq!(check(9.0, [9.0, 9.0]), Ok(()));
        assert!(matches!(check(9.0, [0.0, 9.0]), Err(Violation::Conservation { vertex: A, .. })));
        assert!(matches!(check(9.0, [0.0, 0.0]), Err(Violation::Value { .. })));
    }
}

#[test]
fn flow_in_a_cycle_may_be_rounded_where_it_runs() {
    let much = two_to(40);
    let allowed = 4.0 * f64::EPSILON * 2.0 * much;
    let network = list(&[(S, T, 9.0), (A, B, INF), (B, A, INF), (S, A, 9.0)]);
    let wrong = just_past(allowed, &|off| check_flows(&network, 1.0, &[1.0, much, much, off]));
    assert!(matches!(wrong, Violation::Conservation { vertex: A, .. }));
    assert!(matches!(check_flows(&network, 1.0, &[1.0, INF, INF, 0.0]), Err(Violation::Conservation { .. })));
    let wrong = check_flows(&network, 1.0, &[1.0, INF, 0.0, 0.0]);
    assert!(
        matches!(wrong, Err(Violation::Conservation { vertex: A, surplus, .. }) if surplus.to_f64() == -INF)
    );

    // Of the 30 on each arc of this cycle, as much as the value counts anywhere, and the other 20 at its ends.
    let narrow = list(&[(S, T, 99.0_f32), (A, B, 99.0), (B, A, 99.0), (S, A, 99.0)]);
    just_past(2e-8 + (30.0 + 40.0) * ROUNDING_32, &|off| {
        check_flows(&narrow, 10.0, &[10.0, 30.0, 30.0, off])
    });

    let network = list(&[(S, T, 9.0), (T, B, INF), (B, T, INF)]);
    let wrong = just_past(allowed, &|off| check_flows(&network, 1.0, &[1.0 + off, much, much]));
    assert!(matches!(wrong, Violation::Value { .. }));
}

/// A plain sum drifts past the tolerance after some 20 million terms, which a volume has. That is too slow for
/// a test, so this one reads the sums from the complaints.
#[test]
fn long_sums_do_not_drift() {
    // Floats above 2⁵³ are 2 apart, so a plain sum drops each 1.
    let weights = [two_to(53), 1.0, 1.0];
    let sum = |result| match result {
        Err(Violation::CutCapacity { capacity: sum, .. })
        | Err(Violation::Value { delivered: sum, .. })
        | Err(Violation::VertexCapacity { flow: sum, .. }) => sum.to_f64() - two_to(53),
        other => panic!("{other:?}"),
    };
    let direct = list(&weights.map(|weight| (S, T, weight)));
    assert_eq!(sum(check_cut(&direct, 0.0, &[S], &[])), 2.0);
    assert_eq!(sum(check_flows(&direct, 0.0, &weights)), 2.0);
    assert_eq!(sum(check_pseudoflow(&direct, 0.0, &weights)), 2.0);
    let limited = direct.with_vertex_capacities([(S, 1.0)]).unwrap();
    assert_eq!(sum(check_flows(&limited, two_to(53), &weights)), 2.0);

    let cells = list(&[(S, A, two_to(53)), (S, B, 1.0), (S, C, 1.0), (A, T, INF), (B, T, INF), (C, T, INF)]);
    assert_eq!(sum(check_pseudoflow(&cells, 0.0, &[0.0; 6])), 2.0);
}
