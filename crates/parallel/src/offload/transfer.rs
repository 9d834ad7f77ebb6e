//! Takes the flow to a device, and back.

use preflow_base::Integer;
use preflow_core::Preflow;
use preflow_core::layout::{Adjacency, Neighbour};
use preflow_model::{Error, Vertex, raise};

use super::{Array, Device, Extent, Resident};

/// Puts the arcs and the excess on `device`.
pub fn load<'d, L: Adjacency>(
    preflow: &Preflow<'_, L>,
    device: &'d dyn Device,
) -> Result<Box<dyn Resident + 'd>, Error> {
    let (lists, vertices) = (&*preflow.layout, 0..preflow.vertices.count() as Vertex);
    if size_of::<L::Excess>() > 8 {
        return Err(raise::device(
            "the GPU counts in 64 bits, and these capacities need more: use another engine",
        ));
    }
    let mut firsts = vec![0];
    vertices.clone().for_each(|v| firsts.push(firsts[v as usize] + lists.neighbours(v, 0).len() as u32));
    let arcs = 0..firsts[vertices.len()];
    let is_wide = arcs.clone().any(|arc| lists.residuals(arc).iter().sum::<i128>() > u32::MAX.into());
    let extent = Extent {
        vertices: vertices.len(),
        arcs: arcs.len(),
        degree: firsts.windows(2).map(|span| (span[1] - span[0]) as usize).max().unwrap_or(0),
        residual_words: 1 + usize::from(is_wide),
    };

    let mut resident = device.reserve(extent)?;
    let mut write = |array, words: Vec<u32>| resident.write(array, &words);
    write(Array::Firsts, firsts)?;
    write(Array::Heads, vertices.clone().flat_map(|v| lists.neighbours(v, 0).map(|arc| arc.head)).collect())?;
    write(Array::Reverses, arcs.clone().map(|arc| lists.opposite(arc)).collect())?;
    let residuals = arcs.flat_map(|arc| words(lists.residuals(arc)[0]).take(extent.residual_words));
    write(Array::Residuals, residuals.collect())?;
    write(Array::Excess, vertices.flat_map(|v| words(preflow.vertices.balance(v))).collect())?;
    Ok(resident)
}

/// Takes over the flow of `resident`, if pushes between live vertices can have led to it. A global relabel must
/// follow. After an error, `preflow` is as it was.
pub fn fetch<L: Adjacency>(preflow: &mut Preflow<'_, L>, resident: &mut dyn Resident) -> Result<(), Error> {
    let (residuals, excess) = (resident.read(Array::Residuals)?, resident.read(Array::Excess)?);
    let (lists, vertices) = (&*preflow.layout, &*preflow.vertices);
    let all = 0..vertices.count() as Vertex;
    let arcs: usize = all.clone().map(|v| lists.neighbours(v, 0).len()).sum();
    let width = residuals.len() / arcs.max(1);
    let residual = |arc: u32| i128::from(number(&residuals[arc as usize * width..][..width]));
    let excess = |v: Vertex| i128::from(number(&excess[2 * v as usize..][..2]) as i64);

    let is_sound = |v: Vertex| {
        let (before, mut inflow) = (vertices.balance(v), 0);
        let is_push = |Neighbour { arc, head, .. }| {
            let [forward, backward] = lists.residuals(arc);
            let received = residual(arc) - forward;
            inflow += received;
            received == 0
                || (vertices.heights.is_live(head) && residual(lists.opposite(arc)) == backward - received)
        };
        lists.neighbours(v, 0).all(is_push) && excess(v) == before + inflow && excess(v) >= before.min(0)
    };
    if !all.clone().all(is_sound) {
        return Err(raise::device(
            "the GPU has returned a flow that cannot be: its driver or its memory is at fault",
        ));
    }
    (0..arcs as u32).for_each(|arc| lists.overwrite(arc, residual(arc)));
    all.for_each(|v| vertices.excess(v).set(L::Excess::narrow(excess(v))));
    Ok(())
}

fn words(number: i128) -> impl Iterator<Item = u32> {
    [number as u32, (number >> 32) as u32].into_iter()
}

fn number(words: &[u32]) -> u64 {
    words.iter().rfold(0, |high, &word| high << 32 | u64::from(word))
}
