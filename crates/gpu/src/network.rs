//! One network on the device.

use bytemuck::Zeroable;
use preflow::{DeviceStats, Error};
use preflow_core::state::Counters;
use preflow_parallel::offload::{Array, Batch, Extent, Resident};
use wgpu::{BindGroup, BindGroupLayout, Buffer, BufferUsages};

use crate::context::Context;
use crate::heap::{Heap, Span, buffer};
use crate::kernels::{Kernels, MOST_SWEEPS, Places, SLICE, Status};

pub struct Network<'c> {
    heap: Heap<'c>,
    places: Places,
    /// The dispatches of one scan.
    slices: usize,
    /// The number of active vertices.
    queued: u32,
    bound: Bound,
}

/// The kernels, and the buffers that they are given.
struct Bound {
    kernels: Kernels,
    status: Buffer,
    size: Buffer,
    groups: [BindGroup; 2],
}

/// Also returns the words of all arrays together. The places mean nothing unless that fits 32 bits.
fn lay_out(Extent { vertices, arcs, residual_words, .. }: Extent, most_groups: u32) -> (Places, u64) {
    let mut end = 0;
    let mut take = |words: usize| {
        end += words as u64;
        (end - words as u64) as u32
    };
    let places = Places {
        firsts: take(vertices + 1),
        heads: take(arcs),
        reverses: take(arcs),
        residuals: take(residual_words * arcs),
        excess: take(2 * vertices),
        incoming: take(2 * vertices),
        heights: take(vertices),
        currents: take(vertices),
        scanned: take(vertices),
        lowest: take(vertices),
        marks: take(vertices),
        queue: take(vertices),
        pending: take(vertices),
        residual_words: residual_words as u32,
        ceiling: vertices as u32,
        most_groups,
    };
    (places, end)
}

impl<'c> Network<'c> {
    pub fn new(context: &'c Context, extent: Extent) -> Result<Self, Error> {
        let most_groups = context.device.limits().max_compute_workgroups_per_dimension.min(u16::MAX.into());
        let (places, words) = lay_out(extent, most_groups);
        let mut heap = Heap::new(context, words)?;
        let kernels = context.kernels(heap.pages.len())?;
        let (uniform, bound) = context.guard(|| {
            let buffer = |bytes: usize, usage| buffer(context, bytes as u64, usage | BufferUsages::COPY_DST);
            let uniform = buffer(size_of::<Places>(), BufferUsages::UNIFORM);
            let status = buffer(size_of::<Status>(), BufferUsages::STORAGE | BufferUsages::COPY_SRC);
            let size = buffer(size_of::<[u32; 3]>(), BufferUsages::STORAGE | BufferUsages::INDIRECT);
            let state = bind(context, &kernels.state, [&uniform, &status].into_iter().chain(&heap.pages));
            let groups = [state, bind(context, &kernels.size, [&size].into_iter())];
            Ok((uniform, Bound { kernels, status, size, groups }))
        })?;
        heap.upload(&uniform, 0, bytemuck::bytes_of(&places))?;
        Ok(Self { heap, places, slices: extent.degree.div_ceil(SLICE).max(1), queued: 0, bound })
    }

    fn span(&self, array: Array) -> Span {
        let at = &self.places;
        let (start, end) = match array {
            Array::Firsts => (at.firsts, at.heads),
            Array::Heads => (at.heads, at.reverses),
            Array::Reverses => (at.reverses, at.residuals),
            Array::Residuals => (at.residuals, at.excess),
            Array::Excess => (at.excess, at.incoming),
            Array::Heights => (at.heights, at.currents),
            Array::Active => (at.queue, at.queue + self.queued),
        };
        start.into()..end.into()
    }
}

fn bind<'b>(
    context: &Context,
    layout: &BindGroupLayout,
    buffers: impl Iterator<Item = &'b Buffer>,
) -> BindGroup {
    let entry = |(binding, buffer): (u32, &'b Buffer)| wgpu::BindGroupEntry {
        binding,
        resource: buffer.as_entire_binding(),
    };
    let entries: Vec<_> = (0..).zip(buffers).map(entry).collect();
    context.device.create_bind_group(&wgpu::BindGroupDescriptor { label: None, layout, entries: &entries })
}

impl Bound {
    fn record_sweep(&self, pass: &mut wgpu::ComputePass<'_>, slices: usize) {
        let Kernels { plan_scan, scan, plan_commit, commit, compact, .. } = &self.kernels;
        for (plan, kernels) in [(plan_scan, vec![scan; slices]), (plan_commit, vec![commit, compact])] {
            pass.set_pipeline(plan);
            pass.set_bind_group(0, &self.groups[0], &[]);
            pass.set_bind_group(1, &self.groups[1], &[]);
            pass.dispatch_workgroups(1, 1, 1);
            for kernel in kernels {
                pass.set_pipeline(kernel);
                pass.dispatch_workgroups_indirect(&self.size, 0);
            }
        }
    }
}

impl Resident for Network<'_> {
    fn write(&mut self, array: Array, words: &[u32]) -> Result<(), Error> {
        match array {
            Array::Active => self.queued = words.len() as u32,
            Array::Heights => self.heap.clear(self.places.currents.into()..self.places.scanned.into()),
            _ => {}
        }
        self.heap.write(self.span(array).start, words)
    }

    fn read(&mut self, array: Array) -> Result<Vec<u32>, Error> {
        self.heap.read(self.span(array))
    }

    fn sweep(&mut self, sweeps: usize, allowance: u64) -> Result<Batch, Error> {
        let Self { heap, bound, slices, queued, .. } = self;
        let orders = Status {
            allowance: allowance.try_into().unwrap_or(u32::MAX),
            queued: *queued,
            ..Status::zeroed()
        };
        heap.upload(&bound.status, 0, bytemuck::bytes_of(&orders))?;
        let record = |encoder: &mut wgpu::CommandEncoder| {
            let mut pass = encoder.begin_compute_pass(&Default::default());
            (0..sweeps.min(MOST_SWEEPS)).for_each(|_| bound.record_sweep(&mut pass, *slices));
        };
        let words = heap.submit(record, Some((&bound.status, 0..size_of::<Status>() as u64)))?;

        let status: &Status = bytemuck::from_bytes(bytemuck::cast_slice(&words));
        if status.queued > self.places.ceiling || (status.sweeps == 0) != (orders.queued == 0) {
            return Err(self.heap.context.error("has not run its kernels as they are written"));
        }
        self.queued = status.queued;
        let [saturating_pushes, nonsaturating_pushes, relabels, work] =
            status.tallies.map(|[low, high]| u64::from(high) << 32 | u64::from(low));
        let (sweeps, highest) = (status.sweeps.into(), status.highest);
        Ok(Batch {
            counters: Counters {
                sweeps,
                saturating_pushes,
                nonsaturating_pushes,
                relabels,
                work,
                highest,
                ..Counters::default()
            },
            widths: status.widths.into_iter().take(sweeps as usize).collect(),
            active: status.queued as usize,
        })
    }

    fn stats(&self) -> DeviceStats {
        self.heap.stats.clone()
    }
}
