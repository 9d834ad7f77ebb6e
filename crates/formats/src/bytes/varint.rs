//! Numbers in seven bits a byte, lowest first. A set top bit says that more follow.

/// The longest.
pub(crate) const MOST_BYTES: usize = 19;

/// Appends one.
#[inline(always)]
pub fn put(bytes: &mut Vec<u8>, mut number: u128) {
    while number >= 0x80 {
        bytes.push(number as u8 | 0x80);
        number >>= 7;
    }
    bytes.push(number as u8);
}

/// Removes the first. `None` if no whole one is left.
#[inline(always)]
pub fn take(bytes: &mut &[u8]) -> Option<u128> {
    let mut number = 0;
    for (index, &byte) in bytes.iter().enumerate().take(MOST_BYTES) {
        number |= u128::from(byte & 0x7f) << (7 * index);
        if byte < 0x80 {
            *bytes = &bytes[index + 1..];
            return Some(number);
        }
    }
    None
}

/// Each in turn.
pub fn all(mut bytes: &[u8]) -> impl Iterator<Item = u128> {
    std::iter::from_fn(move || take(&mut bytes))
}

/// With the sign in the lowest bit.
pub fn from_signed(number: i128) -> u128 {
    (number << 1 ^ number >> 127) as u128
}

/// The reverse of that.
pub fn to_signed(number: u128) -> i128 {
    (number >> 1) as i128 ^ -((number & 1) as i128)
}
