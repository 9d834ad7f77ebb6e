//! The crew's primitives, which become loom's when the models run.

#[cfg(preflow_loom)]
pub(crate) use model::*;
#[cfg(not(preflow_loom))]
pub(crate) use real::*;

#[cfg(not(preflow_loom))]
mod real {
    pub use std::sync::atomic::AtomicU64;
    pub use std::thread::yield_now;

    use parking_lot::{Condvar, Mutex};

    /// A few microseconds, which covers the pause between two narrow phases.
    const SPINS: u32 = 256;

    /// Lets threads wait for a condition, first by spinning and then asleep.
    #[derive(Default)]
    pub struct Bell(Mutex<()>, Condvar);

    impl Bell {
        /// Call this after making the condition true. A waiter tests it under the lock, so it either
        /// sees the change or is asleep by the time of the notice.
        pub fn ring(&self) {
            drop(self.0.lock());
            self.1.notify_all();
        }

        /// Spins for a moment, and then yields the core `patience` times before it sleeps.
        pub fn wait_until(&self, patience: u32, holds: impl Fn() -> bool) {
            for round in 0..SPINS + patience {
                if holds() {
                    return;
                }
                if round < SPINS { std::hint::spin_loop() } else { yield_now() }
            }
            self.1.wait_while(&mut self.0.lock(), |_| !holds());
        }
    }

    /// Marks an operation that races outside loom's view.
    #[derive(Default)]
    pub struct Race;

    impl Race {
        #[inline(always)]
        pub fn mark(&self) {}
    }
}

#[cfg(preflow_loom)]
mod model {
    pub use loom::sync::atomic::AtomicU64;
    use loom::sync::{Condvar, Mutex};
    pub use loom::thread::yield_now;

    #[derive(Default)]
    pub struct Bell(Mutex<()>, Condvar);

    impl Bell {
        pub fn ring(&self) {
            drop(self.0.lock());
            self.1.notify_all();
        }

        /// One look without the lock stands for the spinning.
        pub fn wait_until(&self, _: u32, holds: impl Fn() -> bool) {
            if !holds() {
                let mut guard = self.0.lock().unwrap();
                while !holds() {
                    guard = self.1.wait(guard).unwrap();
                }
            }
        }
    }

    /// A write that orders nothing, but makes loom try the marked operations in every order.
    #[derive(Default)]
    pub struct Race(AtomicU64);

    impl Race {
        pub fn mark(&self) {
            self.0.fetch_add(1, std::sync::atomic::Ordering::Relaxed);
        }
    }
}
