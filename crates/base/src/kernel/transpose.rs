//! Transposing bits.

/// The words of a cache line.
pub const LINE: usize = 8;

/// Tiles of 64 by 64 bits, side by side: a line of each of 64 rows.
pub type Strip = [[u64; LINE]; 64];

/// Transposes each tile in its place. It swaps the off-diagonal quadrants, then those of each quadrant, and so on.
/// The tiles are the lanes of a vector, so no step needs a shuffle.
#[inline(always)]
pub fn transpose(strip: &mut Strip) {
    swap_quadrants::<8>(strip.as_flattened_mut());
    regroup(strip);
    swap_quadrants::<1>(strip.as_flattened_mut());
    regroup(strip);
}

/// Makes neighbouring rows lie eight apart, and the reverse. Only long runs of words vectorise well.
#[inline(always)]
fn regroup(strip: &mut Strip) {
    (0..8).for_each(|high| (0..high).for_each(|low| strip.swap(8 * high + low, 8 * low + high)));
}

/// Three steps at once, which end with quadrants of this `SIDE`. They swap between rows that lie eight apart.
#[inline(always)]
fn swap_quadrants<const SIDE: usize>(words: &mut [u64]) {
    const RUN: usize = 8 * LINE;
    let words = &mut words[..8 * RUN];
    for lane in 0..RUN {
        let mut rows: [u64; 8] = std::array::from_fn(|row| words[row * RUN + lane]);
        for (apart, tops) in [(4, [0, 1, 2, 3]), (2, [0, 1, 4, 5]), (1, [0, 2, 4, 6])] {
            let low_columns = u64::MAX / ((1 << (apart * SIDE)) + 1);
            for top in tops {
                let differ = (rows[top] >> (apart * SIDE) ^ rows[top + apart]) & low_columns;
                rows[top] ^= differ << (apart * SIDE);
                rows[top + apart] ^= differ;
            }
        }
        (0..8).for_each(|row| words[row * RUN + lane] = rows[row]);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_tile_is_transposed() {
        let mut rng = fastrand::Rng::with_seed(1);
        let strip: Strip = std::array::from_fn(|_| std::array::from_fn(|_| rng.u64(..)));
        let mut turned = strip;
        transpose(&mut turned);
        for tile in 0..LINE {
            assert!((0..64).all(|i| (0..64).all(|j| turned[j][tile] >> i & 1 == strip[i][tile] >> j & 1)));
        }
    }
}
