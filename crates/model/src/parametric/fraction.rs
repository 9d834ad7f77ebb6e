//! Exact fractions.

use std::cmp::Ordering;

/// In lowest terms, with a positive denominator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "the fields are named for what they hold")]
pub struct Fraction {
    pub numerator: i128,
    pub denominator: i128,
}

impl Fraction {
    /// Zero.
    pub const ZERO: Self = Self { numerator: 0, denominator: 1 };

    /// The `denominator` must be positive.
    pub fn new(numerator: i128, denominator: i128) -> Self {
        let common = gcd(numerator.unsigned_abs(), denominator.unsigned_abs()) as i128;
        Self { numerator: numerator / common, denominator: denominator / common }
    }

    /// What a user means by a float: the decimal that prints it, if that has up to 15 digits, and otherwise the
    /// simplest fraction within a few roundings of it. So 0.1 + 0.2 is 3/10. `None` if that does not fit.
    pub fn meant_by(float: f64) -> Option<Self> {
        let text = format!("{float:e}");
        let (digits, exponent) = text.split_once('e')?;
        let places = digits.split_once('.').map_or(0, |(_, places)| places.len() as i32);
        if places >= 15 {
            return Self::simplest(float);
        }
        let (whole, exponent) =
            (digits.replace('.', "").parse().ok()?, exponent.parse::<i32>().ok()? - places);
        Self::new(whole, 1).times_power(10, exponent)
    }

    /// The first convergent of its continued fraction that is near enough.
    fn simplest(float: f64) -> Option<Self> {
        let shift = (53 - crate::scale::magnitude(float)).max(0);
        if shift > 126 || float.abs() > 1e38 {
            return None;
        }
        let mut rest = [(float * 2f64.powi(shift)) as i128, 1 << shift];
        let (mut earlier, mut found) = ([0, 1], [1, 0]);
        while rest[1] > 0
            && (found[0] as f64 / found[1] as f64 - float).abs() > 4.0 * f64::EPSILON * float.abs()
        {
            let term = rest[0].div_euclid(rest[1]);
            rest = [rest[1], rest[0].rem_euclid(rest[1])];
            (earlier, found) = (found, [0, 1].map(|part| term * found[part] + earlier[part]));
        }
        Some(Self { numerator: found[0], denominator: found[1] })
    }

    /// This times `base` to the `exponent`, if that fits.
    pub fn times_power(self, base: i128, exponent: i32) -> Option<Self> {
        let Self { numerator, denominator } = self;
        match base.checked_pow(exponent.unsigned_abs()) {
            _ if numerator == 0 || exponent == 0 => Some(self),
            power if exponent > 0 => Some(Self::new(numerator.checked_mul(power?)?, denominator)),
            power => Some(Self::new(numerator, denominator.checked_mul(power?)?)),
        }
    }

    /// The greatest whole number that is no more.
    pub fn floor(self) -> Self {
        Self { numerator: self.numerator.div_euclid(self.denominator), denominator: 1 }
    }

    /// The height here of the line with this height at 0 and this slope, if that fits.
    pub fn on_line(self, [height, slope]: [i128; 2]) -> Option<Self> {
        let scaled = height.checked_mul(self.denominator)?.checked_add(slope.checked_mul(self.numerator)?)?;
        (scaled > i128::MIN).then(|| Self::new(scaled, self.denominator))
    }

    /// The nearest `f64`, if both parts have up to 53 bits, and otherwise one next to that.
    pub fn to_f64(self) -> f64 {
        self.numerator as f64 / self.denominator as f64
    }
}

fn gcd(mut one: u128, mut other: u128) -> u128 {
    while other != 0 {
        (one, other) = match (u64::try_from(one), u64::try_from(other)) {
            (Ok(one), Ok(other)) => (other.into(), (one % other).into()),
            _ => (other, one % other),
        };
    }
    one
}

impl Ord for Fraction {
    fn cmp(&self, other: &Self) -> Ordering {
        let (mut own, mut other) = ([self.numerator, self.denominator], [other.numerator, other.denominator]);
        // Where the cross products do not fit, the continued fractions are compared.
        loop {
            if let Some((left, right)) = own[0].checked_mul(other[1]).zip(other[0].checked_mul(own[1])) {
                return left.cmp(&right);
            }
            let [(whole, rest), (other_whole, other_rest)] =
                [own, other].map(|[over, under]| (over.div_euclid(under), over.rem_euclid(under)));
            if whole != other_whole || rest == 0 || other_rest == 0 {
                return (whole, rest).cmp(&(other_whole, other_rest));
            }
            (own, other) = ([other[1], other_rest], [own[1], rest]);
        }
    }
}

impl PartialOrd for Fraction {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_float_is_the_fraction_that_was_meant() {
        let meant = [
            (0.1 + 0.2, 3, 10),
            (-1.0 / 3.0, -1, 3),
            (0.123_456_789, 123_456_789, 1_000_000_000),
            (0.0, 0, 1),
        ];
        for (float, numerator, denominator) in meant.into_iter().chain([(2f64.powi(70), 1 << 70, 1)]) {
            assert_eq!(Fraction::meant_by(float), Some(Fraction { numerator, denominator }));
        }
        assert_eq!([f64::NAN, f64::INFINITY, 1e300, 1e-300 / 3.0].map(Fraction::meant_by), [None; 4]);
    }

    #[test]
    fn huge_fractions_compare_exactly() {
        let near_one = |gap: i128| Fraction::new(i128::MAX - gap - 1, i128::MAX - gap);
        assert!(near_one(7) < near_one(6) && near_one(6) < Fraction::new(1, 1));
        assert!(near_one(6).cmp(&near_one(6)).is_eq());
        assert!(Fraction::new(-i128::MAX, 7) < Fraction::new(-i128::MAX, 9));
    }
}
