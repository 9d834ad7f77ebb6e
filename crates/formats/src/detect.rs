//! How text shows which format it has.

use crate::Format;
use crate::matrix_market::is_banner;
use crate::text::words;

/// How many lines may stand above the one that tells, comments aside.
const TITLE: usize = 20;

/// The format of the text that begins with `start`, and goes on unless that is `all`.
pub(crate) fn format_of_text(start: &[u8], all: bool) -> Format {
    let lines = start.split(|&byte| byte == b'\n').map(<[u8]>::trim_ascii);
    let mut lines = lines.filter(|line| !line.is_empty() && !line.starts_with(b"c")).take(TITLE).peekable();
    if lines.peek().is_none() && !all {
        return Format::Dimacs;
    }
    let is_number = |word: &[u8]| word.iter().all(u8::is_ascii_digit);
    let tells = |(index, line): (usize, &[u8])| {
        let line = line.to_ascii_lowercase();
        match words(&line).take(5).collect::<Vec<_>>()[..] {
            [first, ..] if is_banner(first) => Some(Format::MatrixMarket),
            [b"p", kind, vertices, arcs] if !is_number(kind) && is_number(vertices) && is_number(arcs) => {
                Some(Format::Dimacs)
            }
            // A damaged start is best explained by the reader that it was meant for.
            [b"p", b"max", ..] if index == 0 => Some(Format::Dimacs),
            [b"n", vertex, b"s" | b"t"] if is_number(vertex) => Some(Format::Dimacs),
            _ => None,
        }
    };
    lines.enumerate().find_map(tells).unwrap_or(Format::EdgeList)
}
