//! The float of 16 bits, which Rust does not have.

/// An IEEE binary16. Every one is an `f32`.
#[derive(Clone, Copy, Debug, Default)]
#[repr(transparent)]
pub struct Half(pub u16);

#[allow(unsafe_code)]
// SAFETY: it is transparent over an integer.
unsafe impl bytemuck::Zeroable for Half {}
#[allow(unsafe_code)]
// SAFETY: as above.
unsafe impl bytemuck::Pod for Half {}

impl From<Half> for f32 {
    /// Without branches, so that it vectorises.
    #[inline(always)]
    fn from(Half(bits): Half) -> Self {
        let (sign, size) = (u32::from(bits >> 15) << 31, u32::from(bits & 0x7fff));
        let subnormal = size as i32 as f32 / (1 << 24) as f32;
        // The exponent's bias goes from 15 to 127, and that of infinity and NaN to all ones.
        let normal = (size << 13) + (if size >= 0x7c00 { 224 } else { 112 } << 23);
        Self::from_bits(sign | if size < 0x400 { subnormal.to_bits() } else { normal })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_one_is_exact() {
        for bits in 0..0x7c00 {
            let (exponent, fraction) = (i32::from(bits >> 10), f32::from(bits & 0x3ff));
            let size =
                if exponent == 0 { 2.0 * fraction } else { 1024.0 + fraction } * 2f32.powi(exponent - 25);
            assert_eq!([bits, bits | 0x8000].map(|bits| f32::from(Half(bits))), [size, -size]);
        }
        assert_eq!(f32::from(Half(0x7c00)), f32::INFINITY);
        assert!(f32::from(Half(0x7e00)).is_nan());
    }
}
