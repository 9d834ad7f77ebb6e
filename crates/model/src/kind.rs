//! The types that numbers are stored in, as a value. A matrix is read through this, so that one compiled solver
//! serves them all.

/// A type of number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "the variants are named for their types")]
pub enum Kind {
    /// A byte that counts as 1 unless it is 0.
    Bool,
    U8,
    I8,
    U16,
    I16,
    U32,
    I32,
    U64,
    I64,
    I128,
    F16,
    F32,
    F64,
}

impl Kind {
    /// The bytes of one number.
    pub fn width(self) -> usize {
        match self {
            Self::Bool | Self::U8 | Self::I8 => 1,
            Self::U16 | Self::I16 | Self::F16 => 2,
            Self::U32 | Self::I32 | Self::F32 => 4,
            Self::U64 | Self::I64 | Self::F64 => 8,
            Self::I128 => 16,
        }
    }

    /// Whether it has fractions.
    #[inline(always)]
    pub fn is_float(self) -> bool {
        matches!(self, Self::F16 | Self::F32 | Self::F64)
    }

    /// The bits of its largest number. Those from 0 to that are in the order of their bits.
    pub(crate) fn largest(self) -> u128 {
        match self {
            Self::F16 => 0x7c00,
            Self::F32 => f32::INFINITY.to_bits().into(),
            Self::F64 => f64::INFINITY.to_bits().into(),
            Self::I8 | Self::I16 | Self::I32 | Self::I64 | Self::I128 => self.sign() - 1,
            Self::Bool | Self::U8 | Self::U16 | Self::U32 | Self::U64 => 2 * self.sign() - 1,
        }
    }

    /// The top bit. Alone, that is a float's other zero.
    pub(crate) fn sign(self) -> u128 {
        1 << (8 * self.width() - 1)
    }

    /// Whether each number of `other` that is not negative is also one of this kind.
    pub fn holds(self, other: Self) -> bool {
        let digits = |kind: Self| match kind {
            Self::F16 => 11,
            Self::F32 => f32::MANTISSA_DIGITS,
            Self::F64 => f64::MANTISSA_DIGITS,
            _ => kind.largest().count_ones(),
        };
        digits(self) >= digits(other) && (self.is_float() || !other.is_float())
    }
}

/// Evaluates `$body` with `$T` as the type that the table has for a [`Kind`].
#[macro_export]
macro_rules! with_type {
    ($kind:expr, $T:ident => $body:expr, [$($type:ty: $($variant:ident)|+),*]) => {
        match $kind {
            $($($crate::Kind::$variant)|+ => {
                type $T = $type;
                $body
            })*
            #[allow(unreachable_patterns, reason = "some tables have every kind")]
            kind => unreachable!("{kind:?} does not get here"),
        }
    };
}
