//! The types of a matrix's cells.

use preflow_base::Half;

use crate::{Capacity, Kind};

/// A type that a [`MatrixView`](super::MatrixView) can hold: any [`Capacity`], integers of 8 and 16 bits, `bool`, and
/// with the cargo feature `half` that crate's `f16`. This trait cannot be implemented outside preflow.
pub trait Cell: Stored {
    /// The type of its flows: its own, or `i32` or `f32` if it is narrower.
    type Capacity: Capacity;
}

/// The part of [`Cell`] that users cannot name.
#[doc(hidden)]
pub trait Stored: bytemuck::NoUninit + Send + Sync {
    const STORED_AS: Kind;

    /// The same number in a type that holds it.
    fn to<C: Capacity>(self) -> C;
}

macro_rules! cell {
    ($($type:ty, $kind:ident, $capacity:ty, $of:ident($widen:expr);)*) => {$(
        impl Cell for $type {
            type Capacity = $capacity;
        }

        impl Stored for $type {
            const STORED_AS: Kind = Kind::$kind;

            #[inline(always)]
            fn to<C: Capacity>(self) -> C {
                C::$of($widen(self))
            }
        }
    )*};
}

cell! {
    bool, Bool, i32, of_whole(i128::from);
    u8, U8, i32, of_whole(i128::from);
    i8, I8, i32, of_whole(i128::from);
    u16, U16, i32, of_whole(i128::from);
    i16, I16, i32, of_whole(i128::from);
    u32, U32, u32, of_whole(i128::from);
    i32, I32, i32, of_whole(i128::from);
    u64, U64, u64, of_whole(i128::from);
    i64, I64, i64, of_whole(i128::from);
    i128, I128, i128, of_whole(i128::from);
    Half, F16, f32, of_float(|cell| f64::from(f32::from(cell)));
    f32, F32, f32, of_float(f64::from);
    f64, F64, f64, of_float(f64::from);
}

/// Another language's boolean. It may be any byte, which a `bool` may not.
impl Stored for [u8; 1] {
    const STORED_AS: Kind = Kind::Bool;

    #[inline(always)]
    fn to<C: Capacity>(self) -> C {
        (self != [0]).to()
    }
}

#[cfg(feature = "half")]
cell! {
    half::f16, F16, f32, of_float(f64::from);
}

/// Evaluates `$body` with `$T` as the [`Stored`] type of a [`Kind`].
macro_rules! with_stored {
    ($kind:expr, $T:ident => $body:expr) => {
        $crate::with_type!($kind, $T => $body, [
            [u8; 1]: Bool, u8: U8, i8: I8, u16: U16, i16: I16, u32: U32, i32: I32, u64: U64, i64: I64, i128: I128,
            preflow_base::Half: F16, f32: F32, f64: F64
        ])
    };
}

/// The same with the unsigned integer of its width.
macro_rules! with_bits {
    ($kind:expr, $T:ident => $body:expr) => {
        $crate::with_type!($kind, $T => $body, [
            u8: Bool | U8 | I8, u16: U16 | I16 | F16, u32: U32 | I32 | F32, u64: U64 | I64 | F64, u128: I128
        ])
    };
}

pub(crate) use {with_bits, with_stored};
