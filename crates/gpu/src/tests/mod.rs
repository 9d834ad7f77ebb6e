//! These run the real kernels, and fail where there is no adapter.

mod faults;
mod lockstep;
mod solves;

use std::sync::LazyLock;

use preflow::Network;

use crate::Gpu;

static ROOMY: LazyLock<Gpu> = LazyLock::new(Gpu::new);

/// Its heap has up to six pages of 16 KiB, and its dispatches have rows of four groups.
static CRAMPED: LazyLock<Gpu> = LazyLock::new(|| {
    restricted(|limits| {
        limits.max_storage_buffer_binding_size = 20_000;
        limits.max_storage_buffers_per_shader_stage = 8;
        limits.max_compute_workgroups_per_dimension = 4;
    })
});

fn restricted(restrict: fn(&mut wgpu::Limits)) -> Gpu {
    Gpu { restrict: Some(restrict), ..Gpu::new() }
}

/// From vertex 0 to vertex 1, with parallel arcs, opposite arcs and loops.
fn random(rng: &mut fastrand::Rng, vertices: u32, most: u64) -> Network<'static, u64> {
    let (mut tails, mut heads, mut capacities) = (Vec::new(), Vec::new(), Vec::new());
    for _ in 0..rng.u32(2 * vertices..4 * vertices) {
        tails.push(if rng.u8(..5) == 0 { 0 } else { rng.u32(..vertices) });
        heads.push(if rng.u8(..5) == 0 { 1 } else { rng.u32(..vertices) });
        capacities.push(rng.u64(..=most));
    }
    Network::from_arcs(vertices as usize, tails, heads, capacities).unwrap()
}

/// Vertex 2 gets so much that it has to fill most of its `spokes`. Some of them lead nowhere.
fn hub(spokes: u32) -> Network<'static, u64> {
    let rim = (3..3 + spokes).flat_map(|v| [(2, v, 3), (v, 1, u64::from(v % 4))]);
    let (tails, heads, capacities): (Vec<u32>, Vec<u32>, Vec<u64>) =
        rim.chain([(0, 2, 2 * u64::from(spokes))]).collect();
    Network::from_arcs(3 + spokes as usize, tails, heads, capacities).unwrap()
}
