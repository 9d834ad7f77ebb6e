//! Arrays that Python lends, which it can change or free between one call and the next.
//!
//! A loan is read only while a call *holds* it, which keeps its memory in place. Between calls nothing is
//! held, so that the lender can close a shared memory. If an answer will read a loan in a later call, the
//! solve *seals* it: that takes a fingerprint of its bytes, which every later call compares.

use std::ptr::NonNull;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, OnceLock, Weak};

use numpy::PyUntypedArray;
use pyo3::prelude::*;
use rayon::prelude::*;
use xxhash_rust::xxh3::xxh3_64_with_seed;

use crate::error::raise_changed;
use crate::owner::{Owner, Pin, Span};

/// The bytes that one task hashes.
const CHUNK: usize = 1 << 18;

/// The bytes of one array. The atomics change only with the GIL, before a job starts or after it has ended.
pub struct Loan {
    bytes: NonNull<[u8]>,
    owner: Owner,
    /// The calls that hold it.
    holders: AtomicUsize,
    is_sealed: AtomicBool,
    fingerprint: OnceLock<u64>,
}

#[allow(unsafe_code)]
// SAFETY: the bytes are only ever read, as through a `&[u8]`, and the other fields may go to any thread.
unsafe impl Send for Loan {}
#[allow(unsafe_code)]
// SAFETY: as above.
unsafe impl Sync for Loan {}

impl Loan {
    /// The slice must not be kept beyond the call that holds the loan.
    ///
    /// # Panics
    ///
    /// If no call holds it.
    #[allow(unsafe_code)]
    pub fn bytes(&self) -> &[u8] {
        assert!(self.holders.load(Relaxed) > 0, "a lent array was read by a call that does not hold it");
        // SAFETY: a `Held` has pinned these bytes, and `Options::run` keeps it until its job has ended. That
        // nobody writes to them during a call is the lender's side of the contract, as with every NumPy
        // function that releases the GIL.
        unsafe { self.bytes.as_ref() }
    }

    /// The first use on a sealed loan takes the fingerprint.
    fn is_unchanged(&self) -> bool {
        !self.is_sealed.load(Relaxed) || {
            let now = fingerprint(self.bytes());
            *self.fingerprint.get_or_init(|| now) == now
        }
    }
}

fn span(bytes: NonNull<[u8]>) -> Span {
    let start = bytes.as_ptr().expose_provenance();
    start..start + bytes.len()
}

/// Each chunk is hashed with its position for a seed, so their sum depends on their order.
fn fingerprint(bytes: &[u8]) -> u64 {
    let hash = |(position, chunk): (usize, &[u8])| xxh3_64_with_seed(chunk, position as u64);
    // Outside a pool of ours, rayon would start its global one, which no `fork` survives.
    if bytes.len() > CHUNK && rayon::current_thread_index().is_some() {
        bytes.par_chunks(CHUNK).enumerate().map(hash).reduce(|| 0, u64::wrapping_add)
    } else {
        bytes.chunks(CHUNK).enumerate().map(hash).fold(0, u64::wrapping_add)
    }
}

/// The loans that a job or an answer reads. One ends with the last `Array` that uses it.
#[derive(Clone, Default)]
pub struct Loans(Vec<Weak<Loan>>);

impl Loans {
    /// Adds the items of `array`.
    ///
    /// # Safety
    ///
    /// `bytes` are just those items, and there is at least one.
    #[allow(unsafe_code)]
    pub unsafe fn add(&mut self, array: &Bound<'_, PyUntypedArray>, bytes: NonNull<[u8]>) -> Arc<Loan> {
        let loan = Arc::new(Loan {
            bytes,
            owner: Owner::of(array, &span(bytes)),
            holders: AtomicUsize::new(0),
            is_sealed: AtomicBool::new(false),
            fingerprint: OnceLock::new(),
        });
        self.0.push(Arc::downgrade(&loan));
        loan
    }

    pub fn extend(&mut self, other: &Self) {
        self.0.extend_from_slice(&other.0);
    }

    fn iter(&self) -> impl Iterator<Item = Arc<Loan>> {
        self.0.iter().filter_map(Weak::upgrade)
    }

    /// Makes the next job take fingerprints. A copy that the Python half has made needs none.
    pub fn seal(&self, py: Python<'_>) {
        self.iter()
            .filter(|loan| !loan.owner.is_private(py))
            .for_each(|loan| loan.is_sealed.store(true, Relaxed));
    }

    /// Pins the memory of every loan, or raises if some of it is gone.
    pub fn hold<'py>(&self, py: Python<'py>) -> PyResult<Held<'py>> {
        let mut held =
            Held { loans: Vec::with_capacity(self.0.len()), pins: Vec::with_capacity(self.0.len()) };
        for loan in self.iter() {
            let (span, is_later_call) = (span(loan.bytes), loan.fingerprint.get().is_some());
            match loan.owner.pin(py, &span)? {
                Some(pin) if !is_later_call || loan.owner.is_readable(&span)? => held.pins.push(pin),
                _ => return Err(raise_changed("has been closed, resized or cut short")),
            }
            loan.holders.fetch_add(1, Relaxed);
            held.loans.push(loan);
        }
        Ok(held)
    }
}

/// Loans that can be read.
pub struct Held<'py> {
    loans: Vec<Arc<Loan>>,
    pins: Vec<Pin<'py>>,
}

impl Held<'_> {
    /// A task for any thread, which raises if a sealed loan has changed.
    pub fn comparison(&self) -> impl FnOnce() -> PyResult<()> + Send {
        let loans = &self.loans[..];
        move || {
            let is_unchanged = match rayon::current_thread_index() {
                Some(_) => loans.par_iter().all(|loan| loan.is_unchanged()),
                None => loans.iter().all(|loan| loan.is_unchanged()),
            };
            if is_unchanged { Ok(()) } else { Err(raise_changed("has changed")) }
        }
    }
}

impl Drop for Held<'_> {
    fn drop(&mut self) {
        self.loans.iter().for_each(|loan| _ = loan.holders.fetch_sub(1, Relaxed));
    }
}
