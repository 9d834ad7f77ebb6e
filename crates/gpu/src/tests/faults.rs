use std::sync::Arc;
use std::time::Duration;

use preflow::{DeviceStats, Engine, Error, Network, Solver};
use preflow_parallel::offload::{Array, Batch, Device, Extent, Resident};

use super::{CRAMPED, ROOMY, hub};
use crate::heap::buffer;
use crate::{Gpu, Opener};

#[track_caller]
fn fails<T>(outcome: Result<T, Error>, cause: &str) {
    let error = outcome.err().unwrap();
    assert!(matches!(error, Error::Device { .. }) && error.to_string().contains(cause), "{error}");
}

#[test]
fn refusals() {
    fails(CRAMPED.solver().solve(&hub(5000), 0, 1), "lets a kernel use 96 KiB, and this network needs");
    let huge = Network::from_arcs(4, [0, 1, 2], [1, 2, 3], [1i128 << 80; 3]).unwrap();
    fails(ROOMY.solver().solve(&huge, 0, 3), "the GPU counts in 64 bits");
    assert!(matches!(Solver::new().engine(Engine::Gpu).solve(&hub(5), 0, 1), Err(Error::Unsupported { .. })));
    assert!(matches!(
        ROOMY.solver().time_limit(Duration::ZERO).solve(&hub(5), 0, 1),
        Err(Error::TimeLimit(_))
    ));
}

#[test]
fn a_refused_buffer_does_not_spoil_the_device() {
    let context = ROOMY.context().unwrap();
    fails(context.guard(|| Ok(buffer(context, 1 << 60, wgpu::BufferUsages::STORAGE))), "has failed");
    assert_eq!(ROOMY.solver().solve(&hub(8), 0, 1).unwrap().value(), 12);
}

/// Passes everything on, but for one fault.
#[derive(Clone, Copy)]
enum Fault {
    LossBeforeSweeps,
    LossBeforeReading,
    FlippedBit(Array),
}

struct Faulty<T>(T, Gpu, Fault);

impl Device for Faulty<Opener> {
    fn reserve(&self, extent: Extent) -> Result<Box<dyn Resident + '_>, Error> {
        Ok(Box::new(Faulty(self.0.reserve(extent)?, self.1.clone(), self.2)))
    }
}

impl Resident for Faulty<Box<dyn Resident + '_>> {
    fn write(&mut self, array: Array, words: &[u32]) -> Result<(), Error> {
        self.0.write(array, words)
    }

    fn read(&mut self, array: Array) -> Result<Vec<u32>, Error> {
        if matches!(self.2, Fault::LossBeforeReading) {
            self.1.context()?.device.destroy();
        }
        let mut words = self.0.read(array)?;
        words[6] ^= u32::from(matches!(self.2, Fault::FlippedBit(flipped) if flipped == array));
        Ok(words)
    }

    fn sweep(&mut self, sweeps: usize, allowance: u64) -> Result<Batch, Error> {
        if matches!(self.2, Fault::LossBeforeSweeps) {
            self.1.context()?.device.destroy();
        }
        self.0.sweep(sweeps, allowance)
    }

    fn stats(&self) -> DeviceStats {
        self.0.stats()
    }
}

#[test]
fn a_lost_or_faulty_device_gives_no_answer() {
    for (fault, cause) in [
        (Fault::LossBeforeSweeps, "is lost"),
        (Fault::LossBeforeReading, "is lost"),
        (Fault::FlippedBit(Array::Residuals), "a flow that cannot be"),
        (Fault::FlippedBit(Array::Excess), "a flow that cannot be"),
    ] {
        let gpu = Gpu::new();
        let solver = gpu.solver().device(Arc::new(Faulty(Opener(gpu.clone()), gpu, fault)));
        // The second solve finds the device as the first has left it.
        (0..2).for_each(|_| fails(solver.solve(&hub(50), 0, 1), cause));
    }
}
