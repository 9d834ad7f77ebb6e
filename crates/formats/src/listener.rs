//! What the readers say back.

/// Hears how the reading goes.
pub trait Listener {
    /// The bytes read so far, and their total if it is known.
    fn progress(&self, _bytes: u64, _total: Option<u64>) {}

    /// Something that a reader had to assume.
    fn notice(&self, _text: &str) {}
}

impl Listener for () {}
