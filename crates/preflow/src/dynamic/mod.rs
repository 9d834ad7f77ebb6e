//! The capacity type chosen at run time, by a file or by another language.
//!
//! **This module is internal and has no stable interface.**
//!
//! A [`Typed`] holds a network, a solution or anything else in one of the capacity types, and [`typed!`] runs
//! generic code on it. That code is compiled once for each type, in the crate that uses the macro.
//!
//! ```
//! use preflow::dynamic::{AnyNetwork, Member, typed};
//! use preflow::{Capacity, Network, Solver};
//!
//! let network: AnyNetwork = f32::wrap(Network::from_arcs(2, [0], [1], [2.5f32])?);
//! let value = typed!(&network, |network: C| C::amount(Solver::new().solve(network, 0, 1)?.value()));
//! assert_eq!(value.to_f64(), 2.5);
//! # Ok::<(), preflow::Error>(())
//! ```

use crate::{Capacity, Network};

/// The one list of the types, which it hands to the macro `$then`. A search tries the commonest first.
#[doc(hidden)]
#[macro_export]
macro_rules! __capacity_types {
    ([$($then:tt)*] $($arguments:tt)*) => {
        $($then)*! { [I64 i64, F64 f64, I32 i32, U32 u32, F32 f32, U64 u64, I128 i128] $($arguments)* }
    };
}

/// Evaluates `$body` with `$inner` bound to what the [`Typed`] holds, and `$C` to its capacity type.
#[doc(hidden)]
#[macro_export]
macro_rules! __typed {
    ([$($variant:ident $type:ty),*] $typed:expr, $inner:ident, $C:ident, $body:expr) => {
        match $typed {
            $($crate::dynamic::Typed::$variant($inner) => {
                type $C = $type;
                $body
            })*
        }
    };
    ($typed:expr, |$inner:ident: $C:ident| $body:expr) => {
        $crate::__capacity_types!([$crate::__typed] $typed, $inner, $C, $body)
    };
    ($typed:expr, |$inner:ident| $body:expr) => {
        $crate::__typed!($typed, |$inner: _C| $body)
    };
}
pub use __typed as typed;

/// Something that exists once for each capacity type.
pub trait Family {
    /// Its form for `C`.
    type Of<C: Capacity>;
}

/// A capacity type that [`Typed`] has a place for. All of them have.
pub trait Member: Capacity {
    /// Leaves the type to be found at run time.
    fn wrap<F: Family>(member: F::Of<Self>) -> Typed<F>;
    /// What `typed` holds, if it is of this type.
    fn member<F: Family>(typed: &Typed<F>) -> Option<&F::Of<Self>>;
}

macro_rules! define {
    ([$($variant:ident $type:ty),*]) => {
        /// One member of a family.
        pub enum Typed<F: Family> {
            $($variant(F::Of<$type>)),*
        }

        /// Each type, with nothing in it.
        pub const TYPES: &[Typed<()>] = &[$(Typed::$variant(())),*];

        $(impl Member for $type {
            fn wrap<F: Family>(member: F::Of<Self>) -> Typed<F> {
                Typed::$variant(member)
            }
            fn member<F: Family>(typed: &Typed<F>) -> Option<&F::Of<Self>> {
                if let Typed::$variant(member) = typed { Some(member) } else { None }
            }
        })*
    };
}
__capacity_types!([define]);

impl Family for () {
    type Of<C: Capacity> = ();
}

/// The family of [`AnyNetwork`].
pub struct Networks;

impl Family for Networks {
    type Of<C: Capacity> = Network<'static, C>;
}

/// A [`Network`] of any capacity type.
pub type AnyNetwork = Typed<Networks>;
