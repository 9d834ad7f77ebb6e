//! Runs the sweeps of [`preflow`] on a GPU, through Vulkan, Metal or Direct3D 12.
//!
//! **Its speed on hardware is unmeasured.** The kernels are tested on Mesa's software Vulkan.
//!
//! ```
//! use preflow::Network;
//! use preflow_gpu::Gpu;
//!
//! let network = Network::from_arcs(4, [0, 1, 2], [1, 2, 3], [5u32, 3, 4])?;
//! let solution = Gpu::new().solver().solve(&network, 0, 3)?;
//!
//! assert_eq!(solution.value(), 3);
//! println!("{:?}", solution.stats().device);
//! # Ok::<(), preflow::Error>(())
//! ```
//!
//! `docs/gpu.md` has the limits and the design.

mod context;
mod heap;
mod kernels;
mod network;

use std::fmt;
use std::sync::{Arc, OnceLock};

use preflow::{Engine, Error, Solver};
use preflow_parallel::offload::{Device, Extent, Resident};

use context::Context;

/// A GPU, which is opened when it is first needed. Clones share it, and its compiled kernels.
///
/// It is the most powerful one, or the first whose name contains the variable `WGPU_ADAPTER_NAME`.
#[derive(Clone, Default)]
pub struct Gpu {
    context: Arc<OnceLock<Result<Context, Error>>>,
    restrict: Option<fn(&mut wgpu::Limits)>,
}

impl Gpu {
    /// A GPU that is not open yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// A solver with [`Engine::Gpu`]. It takes all the usual options.
    ///
    /// Its solves end with [`Error::Device`] if there is no adapter, if that has too little memory or is lost, or
    /// if the sums need more than 64 bits. They never go to the CPU instead.
    pub fn solver(&self) -> Solver {
        Solver::new().engine(Engine::Gpu).device(Arc::new(Opener(self.clone())))
    }

    /// Opens it, and returns the name of its adapter.
    ///
    /// # Errors
    ///
    /// [`Error::Device`] if there is none, or if it cannot be opened.
    pub fn adapter(&self) -> Result<&str, Error> {
        Ok(&self.context()?.name)
    }

    fn context(&self) -> Result<&Context, Error> {
        self.context.get_or_init(|| Context::open(self.restrict)).as_ref().map_err(Error::clone)
    }
}

impl fmt::Debug for Gpu {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Gpu").field(&self.context.get().map(|_| self.adapter())).finish()
    }
}

/// Keeps the internal trait out of [`Gpu`]'s interface.
struct Opener(Gpu);

impl Device for Opener {
    fn reserve(&self, extent: Extent) -> Result<Box<dyn Resident + '_>, Error> {
        Ok(Box::new(network::Network::new(self.0.context()?, extent)?))
    }
}

#[cfg(test)]
mod tests;
