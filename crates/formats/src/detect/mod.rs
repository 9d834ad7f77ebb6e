//! How text shows which format it has. What shows none is a table.

mod foreign;

use crate::matrix_market::is_banner;
use crate::text::{Lines, Source, words};
use crate::{Error, Format, ReadOptions};

/// How many lines may stand above the one that tells, comments aside.
const TITLE: usize = 20;

pub(crate) fn format_of_text(text: &mut Source<'_>, options: &ReadOptions) -> Result<Format, Error> {
    if let Some(format) = by_first_words(text) {
        return Ok(format);
    }
    // Whoever says how to cut the lines, or where the table starts, knows that there is one.
    if options.skip > 0 || options.delimiter.is_some() {
        return Ok(Format::Table);
    }
    let start = String::from_utf8_lossy(&text.start[..text.start.len().min(1 << 16)]);
    let start = start.trim_start();
    let lines: Vec<_> = start.lines().map(str::trim).filter(|line| !line.is_empty()).collect();
    let second = |after: char| start.strip_prefix(after).and_then(|rest| rest.trim_start().chars().next());
    if lines
        .iter()
        .take(TITLE)
        .any(|line| line.starts_with("<NUMBER OF ") || line.starts_with("<END OF METADATA>"))
    {
        Ok(Format::Tntp)
    } else if is_xml(start) {
        foreign::refuse_xml(start).map(|()| Format::GraphMl)
    } else if matches!(second('{'), Some('"' | '}' | '\''))
        || matches!(second('['), Some('[' | '{' | '"' | ']'))
    {
        Ok(Format::NodeLink)
    } else if is_gml(&lines) {
        Ok(Format::Gml)
    } else {
        foreign::refuse(&lines).map(|()| Format::Table)
    }
}

/// DIMACS and Matrix Market.
fn by_first_words(text: &mut Source<'_>) -> Option<Format> {
    let lines =
        text.start.split(|&byte| byte == b'\n').map(<[u8]>::trim_ascii).filter(|line| !line.is_empty());
    let others: Vec<_> = lines.clone().filter(|line| !line.starts_with(b"c")).take(TITLE).collect();
    // A comment of DIMACS may be any line that starts with a `c`, but so may every row of a table.
    if !others.is_empty() || !lines.take(TITLE).any(|line| words(line).next() == Some(b"c")) {
        return others.into_iter().enumerate().find_map(|(index, line)| format_of_line(line, index == 0));
    }
    let mut lines = Lines::new(text.look());
    loop {
        match lines.next().ok()??.0.trim_ascii() {
            [] | [b'c', ..] => {}
            line => return format_of_line(line, true),
        }
    }
}

fn format_of_line(line: &[u8], is_first: bool) -> Option<Format> {
    let is_number = |word: &[u8]| word.iter().all(u8::is_ascii_digit);
    match words(&line.to_ascii_lowercase()).take(5).collect::<Vec<_>>()[..] {
        [first, ..] if is_banner(first) => Some(Format::MatrixMarket),
        [b"p", kind, vertices, arcs] if !is_number(kind) && is_number(vertices) && is_number(arcs) => {
            Some(Format::Dimacs)
        }
        // A damaged start is best explained by the reader that it was meant for.
        [b"p", b"max", ..] if is_first => Some(Format::Dimacs),
        [b"n", vertex, b"s" | b"t"] if is_number(vertex) => Some(Format::Dimacs),
        _ => None,
    }
}

/// The names in an edge list may stand in angle brackets too.
fn is_xml(start: &str) -> bool {
    let tag = start.split('>').next().unwrap_or_default().to_ascii_lowercase();
    let starts = ["<?xml", "<!", "<graphml", "<gexf", "<html", "<table"];
    starts.iter().any(|known| tag.starts_with(known)) || (tag.starts_with('<') && tag.contains(" xmlns"))
}

fn is_gml(lines: &[&str]) -> bool {
    let lines: Vec<_> = lines.iter().filter(|line| !line.starts_with('#')).take(TITLE).collect();
    (0..lines.len()).any(|index| match lines[index].strip_prefix("graph").map(str::trim_start) {
        Some("") => lines.get(index + 1).is_some_and(|next| next.starts_with('[')),
        // In DOT, the same words give a graph's attributes.
        Some(rest) => rest.starts_with('[') && !lines[..index].iter().any(|line| line.ends_with('{')),
        None => false,
    })
}
