//! The arcs of a network, or the cells of a matrix, as pairs.

use crate::escape::quote;
use crate::names::Labels;
use crate::{Error, Input, Listener, Names, NetworkView, ReadOptions};

/// The names of the two sides, and the pairs.
pub(super) type Sides = ([Names; 2], Vec<[u32; 2]>);

pub(super) fn pairs(input: Input, options: &ReadOptions, listener: &dyn Listener) -> Result<Sides, Error> {
    let (shape, is_undirected) = (input.shape, input.undirected);
    let problem = input.into_network(options, listener)?;
    let names = &problem.names;
    preflow_model::expect_memory(16 * problem.network.arc_count() as u64)?;
    let mut pairs = Vec::new();
    for (left, right, cell) in problem.network.arcs().filter(|arc| arc.2 != Default::default()) {
        if cell.to_f64() < 0.0 || cell.to_f64().is_nan() {
            return Err(Error::bad(format_args!(
                "the cell in row {left} and column {right} is negative or NaN"
            )));
        }
        pairs.push([left as u32, right as u32]);
    }
    if is_undirected {
        orient(&mut pairs, names)?;
        listener.notice(
            "the graph is undirected, so the first vertex of each connected part is taken for a left one",
        );
    } else if names.labels().next().is_none() {
        let numbered = |count| Names::numbered(usize::from(names.counts_from_one()), count);
        return Ok((shape.unwrap_or([names.count(); 2]).map(numbered), pairs));
    }
    let (mut sides, labels) = (<[Labels; 2]>::default(), names.labels().collect::<Vec<_>>());
    for (side, vertex) in pairs.iter_mut().flat_map(|pair| pair.iter_mut().enumerate()) {
        let name =
            labels.get(*vertex as usize).map_or_else(|| names.show(*vertex as usize), |&label| label.into());
        *vertex = sides[side].add(&name, "name")? as u32;
    }
    Ok((sides.map(Labels::into_names), pairs))
}

/// Turns the `edges` so that each runs from the left side to the right one.
fn orient(edges: &mut [[u32; 2]], names: &Names) -> Result<(), Error> {
    preflow_model::expect_memory(32 * names.count() as u64 + 16 * edges.len() as u64)?;
    let (mut neighbours, mut is_right) = (vec![Vec::new(); names.count()], vec![None; names.count()]);
    for &[one, other] in edges.iter() {
        neighbours[one as usize].push(other as usize);
        neighbours[other as usize].push(one as usize);
    }
    for first in 0..names.count() {
        let mut stack = Vec::from_iter(is_right[first].is_none().then_some((first, false)));
        while let Some((vertex, side)) = stack.pop() {
            match is_right[vertex].replace(side) {
                None => stack.extend(neighbours[vertex].iter().map(|&next| (next, !side))),
                Some(known) if known == side => {}
                Some(_) => {
                    let name = quote(&*names.show(vertex));
                    return Err(Error::bad(format_args!(
                        "the graph has no two sides: a cycle of odd length is joined to {name}"
                    )));
                }
            }
        }
    }
    edges.iter_mut().filter(|edge| is_right[edge[0] as usize] == Some(true)).for_each(|edge| edge.reverse());
    Ok(())
}
