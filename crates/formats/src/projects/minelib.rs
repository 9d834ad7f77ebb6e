//! MineLib's ultimate pit problems: a `.upit` file of block values, and a `.prec` file of precedences.

use std::io::Read;

use preflow_model::MAX_VERTICES;

use super::needs::{add_need, find};
use crate::escape::quote;
use crate::table::bare;
use crate::table::keyed::Amounts;
use crate::text::{Lines, fields, words};
use crate::{Decimal, Error, Names, number};

/// The bare key and the rest of a header line, such as `NBLOCKS: 1060`.
fn keyword(line: &[u8]) -> Option<(String, &[u8])> {
    let colon = memchr::memchr(b':', line)?;
    Some((bare(&String::from_utf8_lossy(&line[..colon])), line[colon + 1..].trim_ascii()))
}

fn is_comment(line: &[u8]) -> bool {
    words(line).next().is_none_or(|word| matches!(word[0], b'%' | b'#'))
}

/// Calls `visit` for every line but the comments, and gives its errors their line.
fn each_line(text: impl Read, mut visit: impl FnMut(&[u8], u64) -> Result<(), Error>) -> Result<(), Error> {
    let (mut lines, mut has_ended) = (Lines::new(text), false);
    while let Some((line, number)) = lines.next()? {
        match line.trim_ascii() {
            line if is_comment(line) => {}
            _ if has_ended => return Err(Error::bad("the file goes on after `EOF`").at_line(number)),
            line if line.eq_ignore_ascii_case(b"EOF") => has_ended = true,
            line => visit(line, number).map_err(|error| error.at_line(number))?,
        }
    }
    Ok(())
}

/// Whether the text that begins with `start` has MineLib's header.
pub(super) fn is_upit(start: &[u8]) -> bool {
    let lines = start.split(|&byte| byte == b'\n').filter(|line| !is_comment(line)).take(8);
    lines.filter_map(keyword).any(|(key, _)| key == "nblocks" || key == "objectivefunction")
}

pub(super) fn values(text: impl Read) -> Result<(Names, Amounts), Error> {
    let (mut amounts, mut lines, mut promised) = (Amounts::default(), Vec::new(), None);
    each_line(text, |line, number| {
        match keyword(line).filter(|_| lines.is_empty()) {
            Some((key, kind)) if key == "type" && !kind.eq_ignore_ascii_case(b"UPIT") => {
                return Err(Error::bad(format_args!(
                    "this is a {} problem, and only `UPIT` is a closure",
                    quote(kind)
                )));
            }
            Some((key, count)) if key == "nblocks" => {
                promised = Some((number::count(count, "block count", MAX_VERTICES as u64)?, number));
            }
            Some(_) => {}
            None => {
                let [block, value] = fields(line, "BLOCK VALUE")?;
                amounts.push(
                    number::count(block, "block", MAX_VERTICES as u64)? as usize,
                    Decimal::finite(value, "value")?,
                );
                lines.push(number);
            }
        }
        Ok(())
    })?;
    let count = lines.len();
    if let Some((promised, line)) = promised.filter(|&(promised, _)| promised != count as u64) {
        return Err(Error::bad(format_args!(
            "{promised} blocks are promised here, but the file has {count}"
        ))
        .at_line(line));
    }
    let first = usize::from(amounts.entries.iter().all(|entry| entry.0 > 0));
    let mut is_taken = vec![false; count];
    for ((block, _), line) in amounts.entries.iter_mut().zip(lines) {
        if is_taken.get_mut(*block - first).is_none_or(|is_taken| std::mem::replace(is_taken, true)) {
            let cause =
                format_args!("block {block} stands twice, or is not from {first} to {}", first + count - 1);
            return Err(Error::bad(cause).at_line(line));
        }
        *block -= first;
    }
    Ok((Names::numbered(first, count), amounts))
}

/// Each line has a block, how many it needs, and then those.
pub(super) fn needs(text: impl Read, names: &Names) -> Result<Vec<[u32; 2]>, Error> {
    let mut needs = Vec::new();
    each_line(text, |line, _| {
        let mut words = words(line);
        let (Some(block), Some(count)) = (words.next(), words.next()) else {
            return Err(Error::bad(format_args!(
                "expected `BLOCK COUNT NEEDED...`, but found {}",
                quote(line)
            )));
        };
        find(names, block)?;
        let (count, found) = (number::count(count, "count", MAX_VERTICES as u64)?, words.clone().count());
        if count != found as u64 {
            return Err(Error::bad(format_args!("{count} needed blocks are promised, but {found} follow")));
        }
        words.try_for_each(|needed| add_need(&mut needs, names, [block, needed]))
    })?;
    Ok(needs)
}
