//! Reads plain arc lines, eight digits at a time. Any other line is left to the careful reader.

use wide::i8x16;

use crate::network::Arcs;

/// Enough for a plain line, and for the loads that run past its end.
const WINDOW: usize = 72;

/// Appends the arcs that `text` starts with, up to `most` in all. Returns the bytes that they took.
pub(super) fn arcs(text: &[u8], vertices: usize, most: usize, arcs: &mut Arcs) -> usize {
    let mut rest = text;
    for _ in arcs.len()..most {
        let Some(line) = rest.first_chunk() else { break };
        let Some((tail, head, capacity, len)) = short_arc(line).or_else(|| arc(line)) else { break };
        let (tail, head) = (tail.wrapping_sub(1), head.wrapping_sub(1));
        if tail.max(head) >= vertices as u64 {
            break;
        }
        arcs.push(tail as u32, head as u32, capacity);
        rest = &rest[len..];
    }
    text.len() - rest.len()
}

/// [`arc`] for the usual line, with single spaces and vertices of up to 8 digits. All its separators
/// are found at once, so the processor can start on the next line before this one is converted.
#[inline(always)]
fn short_arc(line: &[u8; WINDOW]) -> Option<(u64, u64, u64, usize)> {
    let others = |at: usize| {
        let bytes = i8x16::from_array(std::array::from_fn(|index| line[at + index] as i8));
        (bytes.simd_lt(i8x16::splat(b'0' as i8)) | bytes.simd_gt(i8x16::splat(b'9' as i8))).to_bitmask()
    };
    let mut rest = (others(0) | others(16) << 16) & !3;
    let mut next_end = || {
        let end = rest.trailing_zeros() as usize;
        rest &= rest.wrapping_sub(1);
        end
    };
    let (first, second, third) = (next_end(), next_end(), next_end());
    let lens = (first - 2, second.wrapping_sub(first + 1), third.wrapping_sub(second + 1));
    let separated =
        line.starts_with(b"a ") & (line[first] == b' ') & (line[second] == b' ') & (line[third] == b'\n');
    if !separated | (lens.0.wrapping_sub(1) | lens.1.wrapping_sub(1) >= 8) | (lens.2.wrapping_sub(1) >= 16) {
        return None;
    }
    let number =
        |at: usize, len: usize| Some(value(u64::from_le_bytes(*line[at..].first_chunk()?), len as u32));
    let capacity = match lens.2 {
        ..=8 => number(second + 1, lens.2)?,
        len => number(second + 1, len - 8)? * 100_000_000 + number(third - 8, 8)?,
    };
    Some((number(2, lens.0)?, number(first + 1, lens.1)?, capacity, third + 1))
}

/// Tail, head and capacity, and the length of the line.
#[inline(always)]
fn arc(line: &[u8; WINDOW]) -> Option<(u64, u64, u64, usize)> {
    let mut at = 1;
    let (tail, head, capacity) = (field(line, &mut at)?, field(line, &mut at)?, field(line, &mut at)?);
    (line[0] == b'a' && *line.get(at)? == b'\n').then_some((tail, head, capacity, at + 1))
}

/// Blanks, and then a number of up to 16 digits.
#[inline(always)]
fn field(line: &[u8; WINDOW], at: &mut usize) -> Option<u64> {
    let is_blank = |at: usize| matches!(line.get(at), Some(b' ' | b'\t'));
    if !is_blank(*at) {
        return None;
    }
    *at += 1;
    while is_blank(*at) {
        *at += 1;
    }
    let (mut number, len) = digits(line.get(*at..)?.first_chunk()?);
    *at += len;
    if len == 8 {
        let (low, len) = digits(line.get(*at..)?.first_chunk()?);
        number = number * 10u64.pow(len as u32) + low;
        *at += len;
    }
    (len > 0).then_some(number)
}

/// The value and the number of the digits that `bytes` starts with.
#[inline(always)]
fn digits(bytes: &[u8; 8]) -> (u64, usize) {
    const EACH: u64 = 0x0101_0101_0101_0101;
    let values = u64::from_le_bytes(*bytes) ^ (EACH * u64::from(b'0'));
    // A carry starts only at a byte that is no digit, and spoils only later ones.
    let others = (values.wrapping_add(EACH * (0x80 - 10)) | values) & (EACH * 0x80);
    let len = others.trailing_zeros() / 8;
    (if len == 0 { 0 } else { value(values, len) }, len as usize)
}

/// The number in the first `len` bytes of `word`, which are 1 to 8 digits.
#[inline(always)]
fn value(word: u64, len: u32) -> u64 {
    // Leading zeros take the place of the other bytes. Then neighbours merge, in three rounds.
    let mut number = word << (64 - 8 * len) & 0x0f0f_0f0f_0f0f_0f0f;
    number = number.wrapping_mul(10 << 8 | 1) >> 8 & 0x00ff_00ff_00ff_00ff;
    number = number.wrapping_mul(100 << 16 | 1) >> 16 & 0x0000_ffff_0000_ffff;
    number.wrapping_mul(10_000 << 32 | 1) >> 32
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(line: &str) -> Option<(u64, u64, u64, usize)> {
        let padded = format!("{line:WINDOW$}");
        let window = padded.as_bytes().first_chunk().unwrap();
        assert!(short_arc(window).is_none_or(|short| Some(short) == arc(window)), "{line}");
        arc(window)
    }

    #[test]
    fn numbers_of_every_length_are_read() {
        for len in 1..=16 {
            for digits in ["9999999999999999", "1234567890123456", "1000000000000000"] {
                let (number, line) =
                    (digits[..len].parse().unwrap(), format!("a {0} 7\t {0}\n", &digits[..len]));
                assert_eq!(parse(&line), Some((number, 7, number, line.len())));
                let line = format!("a 7 {number} {number}\n");
                assert_eq!(parse(&line), Some((7, number, number, line.len())));
            }
        }
    }

    #[test]
    fn other_lines_are_left_alone() {
        let lines = [
            "a 1 2\n",
            "a 1 2 3 4\n",
            "a 1 2 3.5\n",
            "a 1 2 -3\n",
            "n 1 2 3\n",
            "a1 2 3\n",
            "a 1 2 3:\n",
            "a 1 2 3é\n",
        ];
        for line in lines.into_iter().chain(["a 1 2 12345678901234567\n", "a 12345678901234567 3\n"]) {
            assert_eq!(parse(line), None, "{line}");
        }
    }
}
