//! The exchange of envelopes, as a dataflow with one epoch for each.

use std::cell::RefCell;
use std::io::{self, ErrorKind, Read, Write};
use std::mem::ManuallyDrop;
use std::net::{Shutdown, TcpStream};
use std::rc::Rc;
use std::sync::Arc;
use std::time::{Duration, Instant};

use timely::WorkerConfig;
use timely::communication::Hooks;
use timely::communication::allocator::zero_copy::initialize::initialize_networking_from_sockets;
use timely::communication::allocator::zero_copy::stream::Stream;
use timely::communication::allocator::{Allocator, ProcessBuilder};
use timely::container::CapacityContainerBuilder;
use timely::dataflow::operators::{Exchange, Input, Inspect, Probe};
use timely::dataflow::{InputHandle, ProbeHandle};
use timely::worker::Worker;

use super::watchdog::Watchdog;
use crate::peers::Envelope;

/// With its epoch.
type Dated = (u64, Envelope);

/// Nothing of timely's is ever dropped: that would wait for all peers, and the watchdog decides when to leave.
pub struct Dataflow {
    worker: ManuallyDrop<Worker>,
    input: ManuallyDrop<InputHandle<u64, CapacityContainerBuilder<Vec<Dated>>>>,
    probe: ProbeHandle<u64>,
    /// A quick rank may be one epoch ahead.
    arrived: Rc<RefCell<Vec<Dated>>>,
}

impl Dataflow {
    pub fn new(rank: usize, streams: Vec<Option<TcpStream>>, watchdog: &Arc<Watchdog>) -> io::Result<Self> {
        let line = |(rank, stream): (usize, Option<_>)| {
            stream.map(|stream| Line { stream, rank, watchdog: watchdog.clone() })
        };
        let (hooks, lines) = (Hooks::default(), streams.into_iter().enumerate().map(line).collect());
        let own = ProcessBuilder::new_typed_vector(1, hooks.refill.clone(), None);
        let (mut builders, threads) = initialize_networking_from_sockets(own, lines, rank, 1, hooks)?;
        std::mem::forget(threads);
        // Without a clock, a worker that waits would spin.
        let (allocator, clock) = (Allocator::Tcp(builders.remove(0).build()), Some(Instant::now()));
        let mut worker = Worker::new(WorkerConfig::default(), allocator, clock);

        let (mut input, arrived) = (InputHandle::new(), Rc::new(RefCell::new(Vec::new())));
        let inbox = arrived.clone();
        let probe = worker.dataflow(|scope| {
            let envelopes = scope.input_from(&mut input).exchange(|(_, envelope): &Dated| envelope.to as u64);
            envelopes.inspect(move |envelope: &Dated| inbox.borrow_mut().push(envelope.clone())).probe().0
        });
        Ok(Self { worker: ManuallyDrop::new(worker), input: ManuallyDrop::new(input), probe, arrived })
    }

    pub fn exchange(&mut self, envelopes: Vec<Envelope>) -> Vec<Envelope> {
        let epoch = *self.input.time();
        envelopes.into_iter().for_each(|envelope| self.input.send((epoch, envelope)));
        self.input.advance_to(epoch + 1);
        self.worker.step_or_park_while(None, || self.probe.less_equal(&epoch));
        let mut arrived: Vec<_> = self
            .arrived
            .borrow_mut()
            .extract_if(.., |(sent, _)| *sent == epoch)
            .map(|(_, envelope)| envelope)
            .collect();
        arrived.sort_unstable_by_key(|envelope| envelope.from);
        arrived
    }

    /// Passes on what other ranks may still be waiting for.
    pub fn idle(&mut self) {
        self.worker.step_or_park(Some(Duration::from_millis(1)));
    }
}

/// A socket that tells the watchdog of its end, and never timely, which would panic.
struct Line {
    stream: TcpStream,
    rank: usize,
    watchdog: Arc<Watchdog>,
}

impl Line {
    fn guard(&self, outcome: io::Result<usize>) -> Option<usize> {
        match outcome {
            Ok(bytes @ 1..) => Some(bytes),
            Err(error) if error.kind() == ErrorKind::Interrupted => None,
            _ => {
                self.watchdog.broken(self.rank);
                loop {
                    std::thread::park();
                }
            }
        }
    }
}

impl Read for Line {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.guard((&self.stream).read(buffer)).map_or_else(|| self.read(buffer), Ok)
    }
}

impl Write for Line {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.guard((&self.stream).write(bytes)).map_or_else(|| self.write(bytes), Ok)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Stream for Line {
    fn try_clone(&self) -> io::Result<Self> {
        Ok(Self { stream: self.stream.try_clone()?, rank: self.rank, watchdog: self.watchdog.clone() })
    }

    fn set_nonblocking(&self, nonblocking: bool) -> io::Result<()> {
        self.stream.set_nonblocking(nonblocking)
    }

    fn shutdown(&self, how: Shutdown) -> io::Result<()> {
        self.stream.shutdown(how)
    }
}
