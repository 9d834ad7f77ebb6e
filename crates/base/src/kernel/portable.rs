//! The kernels in plain Rust, for any processor.

use super::TOO_LARGE;
use crate::Integer;
use crate::bits::members;

pub fn nonzero<C: Integer>(words: &[[C; 64]], bits: &mut [u64]) -> u64 {
    let mut seen = 0;
    for (cells, bits) in words.iter().zip(bits) {
        seen = cells.iter().fold(seen, |seen, cell| seen | cell.cast::<u64>());
        // The product gathers the lowest bit of each of eight bytes into the top byte.
        let flags = cells.map(|cell| u8::from(cell != C::ZERO));
        let byte = |flags: &[u8; 8]| u64::from_le_bytes(*flags).wrapping_mul(0x0102_0408_1020_4080) >> 56;
        *bits = flags.as_chunks().0.iter().rev().fold(0, |bits, flags| bits << 8 | byte(flags));
    }
    seen
}

pub fn add_selected<C: Integer>(
    cells: &[C; 64],
    mask: u64,
    budget: u64,
    sums: &mut [u64; 64],
) -> Option<u64> {
    let chosen = || members(0, mask).map(|lane| (lane as usize, cells[lane as usize].cast::<u64>()));
    let sum = chosen().try_fold(0, |sum, (_, cell)| (cell < TOO_LARGE).then(|| sum + cell))?;
    (sum <= budget).then(|| {
        chosen().for_each(|(lane, cell)| sums[lane] += cell);
        sum
    })
}

/// Swaps the off-diagonal quadrants, then those of each quadrant, and so on.
#[inline(always)]
pub fn transpose(tile: &mut [u64; 64]) {
    swap_quadrants::<32>(tile);
    swap_quadrants::<16>(tile);
    swap_quadrants::<8>(tile);
    swap_quadrants::<4>(tile);
    swap_quadrants::<2>(tile);
    swap_quadrants::<1>(tile);
}

#[inline(always)]
fn swap_quadrants<const SIDE: usize>(tile: &mut [u64; 64]) {
    let low_columns = u64::MAX / ((1 << SIDE) + 1);
    for rows in tile.chunks_exact_mut(2 * SIDE) {
        let (top, bottom) = rows.split_at_mut(SIDE);
        for (top, bottom) in top.iter_mut().zip(bottom) {
            let differ = (*top >> SIDE ^ *bottom) & low_columns;
            *top ^= differ << SIDE;
            *bottom ^= differ;
        }
    }
}
