//! Arrays of capacities without the user's type, so that the code behind them is compiled once.

use preflow_base::Buffer;

/// The largest cell. 2³¹ of them still fit an `i128`.
pub const MOST_UNITS: i128 = 1 << 95;

/// The capacities that a user gave.
#[derive(Clone, Copy)]
#[allow(missing_docs, reason = "the variants are named for what they hold")]
pub enum Values<'a> {
    /// Those that the engines take as they are. The others are [scaled](crate::scale) first.
    Cells(Cells<'a>),
    I128(&'a [i128]),
    F32(&'a [f32]),
    F64(&'a [f64]),
}

impl<'a> Values<'a> {
    /// The values, for a caller who knows their type.
    pub fn typed<C: bytemuck::Pod>(self) -> &'a [C] {
        match self {
            Self::Cells(cells) => cells.typed(),
            Self::I128(values) => bytemuck::cast_slice(values),
            Self::F32(values) => bytemuck::cast_slice(values),
            Self::F64(values) => bytemuck::cast_slice(values),
        }
    }
}

/// Capacities without their sign, so that the engines are compiled once for `i32` and `u32`.
#[derive(Clone, Copy)]
pub enum Cells<'a> {
    /// 32 bits each.
    U32(&'a [u32]),
    /// 64 bits each.
    U64(&'a [u64]),
    /// Up to 2⁹⁵ each, so that no sum overflows. The dense layout does not take these.
    I128(&'a [i128]),
}

impl<'a> Cells<'a> {
    /// The cells, for a caller who knows their type.
    pub fn typed<C: bytemuck::Pod>(self) -> &'a [C] {
        match self {
            Self::U32(cells) => bytemuck::cast_slice(cells),
            Self::U64(cells) => bytemuck::cast_slice(cells),
            Self::I128(cells) => bytemuck::cast_slice(cells),
        }
    }

    /// The cell at `index`.
    pub fn get(self, index: usize) -> i128 {
        match self {
            Self::U32(cells) => cells[index].into(),
            Self::U64(cells) => cells[index].into(),
            Self::I128(cells) => cells[index],
        }
    }

    /// The most that a cell can hold.
    pub fn limit(self) -> i128 {
        match self {
            Self::U32(_) => u32::MAX.into(),
            Self::U64(_) => u64::MAX.into(),
            Self::I128(_) => MOST_UNITS,
        }
    }
}

/// Cells that the solver has made.
#[allow(missing_docs, reason = "the variants are those of `Cells`")]
pub enum OwnedCells {
    U32(Buffer<u32>),
    U64(Buffer<u64>),
    I128(Buffer<i128>),
}

impl OwnedCells {
    /// Sets the cell at `index` to a value within its limit.
    pub fn set(&mut self, index: usize, value: i128) {
        match self {
            Self::U32(cells) => cells[index] = value as u32,
            Self::U64(cells) => cells[index] = value as u64,
            Self::I128(cells) => cells[index] = value,
        }
    }

    /// The cells.
    pub fn view(&self) -> Cells<'_> {
        match self {
            Self::U32(cells) => Cells::U32(cells),
            Self::U64(cells) => Cells::U64(cells),
            Self::I128(cells) => Cells::I128(cells),
        }
    }
}

/// Evaluates `$body` with `$slice` bound to the slice inside `$cells`, whatever its type.
#[macro_export]
macro_rules! with_cells {
    ($cells:expr, $slice:ident => $body:expr) => {
        match $cells {
            $crate::cells::Cells::U32($slice) => $body,
            $crate::cells::Cells::U64($slice) => $body,
            $crate::cells::Cells::I128($slice) => $body,
        }
    };
}
