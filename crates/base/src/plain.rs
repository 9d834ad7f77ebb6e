//! Types that raw memory can stand for, so that a block of it may serve one of them after another.
#![allow(unsafe_code)]

/// A type of which any bytes are a value, and any value is bytes.
///
/// # Safety
///
/// Every bit pattern must be valid, and `DATA` must not count padding. Writing a value leaves its padding
/// uninitialised, so a [`Pool`](crate::Pool) refuses to compile for a type that is larger than its `DATA`:
///
/// ```compile_fail,E0080
/// #[derive(Default)]
/// struct Padded {
///     narrow: u32,
///     wide: u64,
/// }
/// preflow_base::plain!(Padded { narrow, wide });
/// preflow_base::Pool::default().zeroed::<Padded>(1);
/// ```
pub unsafe trait Plain: Default + Send + Sync {
    /// The bytes of all its fields.
    const DATA: usize = size_of::<Self>();
}

// SAFETY: these are bytes already.
unsafe impl<const N: usize> Plain for [u8; N] where Self: Default {}

/// The [`Plain::DATA`] of the field that `_select` picks.
pub const fn field_data<S, F: Plain>(_select: fn(&S) -> &F) -> usize {
    F::DATA
}

/// Declares a struct [`Plain`], and fails to compile unless all its fields are named and are `Plain` too.
/// Large arrays start as zeros and small ones as the default, so that should be derived.
#[macro_export]
macro_rules! plain {
    ($name:ident $(<$type:ident: $bound:path>)? { $($field:ident),* }) => {
        #[allow(unsafe_code)]
        // SAFETY: the pattern below names each field once, and `field_data` takes only `Plain` ones.
        unsafe impl$(<$type: $bound>)? $crate::plain::Plain for $name$(<$type>)? {
            const DATA: usize = {
                let _exhaustive = |Self { $($field: _),* }: &Self| ();
                0 $(+ $crate::plain::field_data::<Self, _>(|Self { $field, .. }| $field))*
            };
        }
    };
}
