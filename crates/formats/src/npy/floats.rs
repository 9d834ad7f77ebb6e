//! NumPy's longest float, which Rust does not have.

/// The 16 bytes of `numpy.longdouble`. The file does not say which layout they have, so as in NumPy
/// it is this machine's. A number that an `f64` cannot hold becomes NaN, and is refused as that.
pub(super) fn long_double(bits: u128) -> f64 {
    let (top, significand) = match cfg!(target_arch = "x86_64") {
        true => ((bits >> 64) as u16, bits as u64),
        false => (
            (bits >> 112) as u16,
            (bits >> 49) as u64 & (u64::MAX >> 1) | u64::from(bits << 1 >> 113 != 0) << 63,
        ),
    };
    let size = match (i32::from(top & 0x7fff) - 16383, significand) {
        (-16383, 0) => 0.0,
        (16384, 0x8000_0000_0000_0000) => f64::INFINITY,
        (exponent @ -1022..=1023, 0x8000_0000_0000_0000..) => {
            (significand as f64 * 2f64.powi(-63) * 2f64.powi(exponent)).min(f64::MAX)
        }
        _ => f64::NAN,
    };
    if top >> 15 == 1 { -size } else { size }
}

#[cfg(all(test, target_arch = "x86_64"))]
mod tests {
    use super::*;

    #[test]
    fn the_padding_of_a_long_double_is_ignored() {
        let cells =
            [0xdead_0000_0000_0000_0000_0000, 0xbeef_4000_a000_0000_0000_0000, 0x7fff_8000_0000_0000_0000];
        assert_eq!(cells.map(long_double), [0.0, 2.5, f64::INFINITY]);
    }
}
