//! Uses every released item of `preflow`, `preflow-problems` and `preflow-gpu` at its released signature.
//!
//! The check is that this compiles. It covers what cargo-semver-checks cannot see: items that are re-exported from
//! another crate, and the types of parameters, results and fields. Add to it after a release, and never change a line
//! to make it compile.
//!
//! Most functions here are generic, so a new bound on a capacity is an error too.

#![allow(dead_code, reason = "nothing here runs")]
#![allow(clippy::type_complexity, reason = "signatures are spelled out")]
#![allow(clippy::extra_unused_lifetimes, reason = "the signatures in the bodies use them")]

mod errors;
mod gpu;
mod networks;
mod problems;
mod solutions;
mod solver;
mod traits;

/// Each type implements these traits.
macro_rules! implements {
    ($($type:ty: [$($bounds:tt)+];)+) => {$({
        fn check<T: $($bounds)+>() {}
        check::<$type>();
    })+};
}

/// A struct, or a variant of the enum `$type`, has these fields, of exactly these types.
macro_rules! fields {
    ($type:ty => $($name:path { $($field:ident: $field_type:ty),+ $(,)? }),+ $(,)?) => {$(
        $(
            #[allow(irrefutable_let_patterns, reason = "it may be a struct")]
            let _ = |value: &$type| {
                if let $name { $field: field, .. } = value {
                    let _: std::marker::PhantomData<$field_type> = crate::type_of(field);
                }
            };
        )+
    )+};
}
use {fields, implements};

/// No coercion can hide a change of this type.
fn type_of<T>(_: &T) -> std::marker::PhantomData<T> {
    std::marker::PhantomData
}

/// The least that a caller may pass for an array.
trait Array<'a, T>: AsRef<[T]> + Send + Sync + 'a {}

/// An `impl Iterator` lets its auto traits show, so callers may rely on them.
fn iterates<T>(_: impl Iterator<Item = T> + Send + Sync) {}
