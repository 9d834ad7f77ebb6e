//! Compiles `sweep.wgsl` for a heap of so many pages, and mirrors its two structures.

use bytemuck::{Pod, Zeroable};
use preflow_core::layout::sparse::VERTEX_COST;
use wgpu::{BindGroupLayout, BufferBindingType, ComputePipeline};

/// The storage buffers of a kernel that are not pages.
pub const OTHER_BUFFERS: u32 = 2;
/// The most arcs that one thread scans in one dispatch. Drivers end a long loop, and Mesa's does so silently.
pub const SLICE: usize = 4096;
/// The most sweeps in a batch.
pub const MOST_SWEEPS: usize = 64;

/// Where each array starts, and what else is fixed for a network.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct Places {
    pub firsts: u32,
    pub heads: u32,
    pub reverses: u32,
    pub residuals: u32,
    pub excess: u32,
    pub incoming: u32,
    pub heights: u32,
    pub currents: u32,
    pub scanned: u32,
    pub lowest: u32,
    pub marks: u32,
    pub queue: u32,
    pub pending: u32,
    pub residual_words: u32,
    pub ceiling: u32,
    pub most_groups: u32,
}

/// Goes to the device before a batch, and comes back after it.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct Status {
    pub allowance: u32,
    pub queued: u32,
    pub pending: u32,
    pub is_running: u32,
    pub sweeps: u32,
    pub highest: u32,
    /// Saturating pushes, other pushes, relabels and work, in two words each.
    pub tallies: [[u32; 2]; 4],
    pub widths: [u32; MOST_SWEEPS],
}

#[derive(Clone)]
pub struct Kernels {
    /// The places, the status and the pages.
    pub state: BindGroupLayout,
    /// The size of the next dispatch. A kernel that is dispatched by it must not have it bound.
    pub size: BindGroupLayout,
    pub plan_scan: ComputePipeline,
    pub scan: ComputePipeline,
    pub plan_commit: ComputePipeline,
    pub commit: ComputePipeline,
    pub compact: ComputePipeline,
}

impl Kernels {
    pub fn new(device: &wgpu::Device, pages: usize, page_words: u64) -> Self {
        let source = prelude(pages, page_words) + include_str!("sweep.wgsl");
        let source = wgpu::ShaderSource::Wgsl(source.into());
        let module = &device.create_shader_module(wgpu::ShaderModuleDescriptor { label: None, source });

        let storage = BufferBindingType::Storage { read_only: false };
        let state = layout(device, [BufferBindingType::Uniform].into_iter().chain(vec![storage; 1 + pages]));
        let size = layout(device, [storage].into_iter());
        let pipeline = |name, bind_group_layouts: &[_]| {
            let layout =
                wgpu::PipelineLayoutDescriptor { label: None, bind_group_layouts, immediate_size: 0 };
            device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
                label: Some(name),
                layout: Some(&device.create_pipeline_layout(&layout)),
                module,
                entry_point: Some(name),
                compilation_options: Default::default(),
                cache: None,
            })
        };
        let [plan_scan, plan_commit] =
            ["plan_scan", "plan_commit"].map(|name| pipeline(name, &[Some(&state), Some(&size)]));
        let [scan, commit, compact] =
            ["scan", "commit", "compact"].map(|name| pipeline(name, &[Some(&state)]));
        Self { state, size, plan_scan, scan, plan_commit, commit, compact }
    }
}

fn layout(device: &wgpu::Device, buffers: impl Iterator<Item = BufferBindingType>) -> BindGroupLayout {
    let entry = |(binding, ty)| wgpu::BindGroupLayoutEntry {
        binding,
        visibility: wgpu::ShaderStages::COMPUTE,
        ty: wgpu::BindingType::Buffer { ty, has_dynamic_offset: false, min_binding_size: None },
        count: None,
    };
    let entries: Vec<_> = (0..).zip(buffers).map(entry).collect();
    device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label: None, entries: &entries })
}

/// The constants, the pages, and `load`, `store` and `add` by address. Core WGSL has no array of buffers.
fn prelude(pages: usize, page_words: u64) -> String {
    let mut text = format!(
        "const SLICE = {SLICE}u; const MOST_SWEEPS = {MOST_SWEEPS}; const VERTEX_COST = {VERTEX_COST}u;\n"
    );
    for page in 0..pages {
        text += &format!(
            "@group(0) @binding({}) var<storage, read_write> page{page}: array<atomic<u32>>;\n",
            2 + page
        );
    }
    for (signature, call) in [
        ("load(address: u32) -> u32", "return atomicLoad(WORD)"),
        ("store(address: u32, value: u32)", "atomicStore(WORD, value)"),
        ("add(address: u32, value: u32) -> u32", "return atomicAdd(WORD, value)"),
    ] {
        text += &format!("fn {signature} {{ switch address / {page_words}u {{\n");
        for page in 0..pages {
            let case = if page + 1 < pages { format!("case {page}u") } else { "default".into() };
            let call = call.replace("WORD", &format!("&page{page}[address % {page_words}u]"));
            text += &format!("    {case}: {{ {call}; }}\n");
        }
        text += "} }\n";
    }
    text
}
