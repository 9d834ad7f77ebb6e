//! The options that say how to read a file.

use std::io::Write;

use clap::{Args, ValueEnum};
use preflow_formats::{Encoding, Format, Listener, Mark, ReadOptions};

use crate::progress::Bar;

const READING: &str = "Reading (found out from the content, as a rule)";
pub const EDGE_LISTS: &str = "Edge lists";

/// For any text with numbers in it.
#[derive(Args)]
pub struct TextOptions {
    /// The encoding of text, such as windows-1250 or shift_jis
    #[arg(long, value_name = "NAME", value_parser = encoding, help_heading = READING)]
    encoding: Option<&'static Encoding>,
    /// The decimal mark: is 1,234 a thousand and more (point), or one and a bit (comma)?
    #[arg(long, value_enum, value_name = "MARK", help_heading = READING)]
    decimal: Option<MarkName>,
    /// Round numbers in text to 64-bit floats, if they have too many digits to be solved exactly
    #[arg(long, help_heading = READING)]
    float: bool,
    /// What separates the columns: one character, `tab`, or `space` for any blanks
    #[arg(long, value_name = "CHAR", value_parser = delimiter, help_heading = READING)]
    delimiter: Option<u8>,
}

/// For a file of arcs or pairs.
#[derive(Args)]
pub struct ListOptions {
    /// The format
    #[arg(long, value_enum, ignore_case = true, help_heading = READING)]
    format: Option<FormatName>,
    #[command(flatten)]
    text: TextOptions,
    /// Ignore this many lines at the start
    #[arg(long, value_name = "LINES", default_value_t = 0, help_heading = EDGE_LISTS)]
    skip: u64,
    /// Take the first row for data, whatever it looks like
    #[arg(long, help_heading = EDGE_LISTS)]
    no_header: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum FormatName {
    Dimacs,
    #[value(aliases = ["csv", "tsv", "edge-list", "edgelist"])]
    Edges,
    #[value(alias = "matrix-market")]
    Mtx,
    Npy,
}

#[derive(Clone, Copy, ValueEnum)]
enum MarkName {
    #[value(aliases = [".", "dot"])]
    Point,
    #[value(alias = ",")]
    Comma,
}

impl TextOptions {
    pub fn read_options(&self) -> ReadOptions {
        let Self { encoding, float, delimiter, .. } = *self;
        let decimal = self.decimal.map(|mark| match mark {
            MarkName::Point => Mark::Point,
            MarkName::Comma => Mark::Comma,
        });
        ReadOptions { encoding, decimal, float, delimiter, ..ReadOptions::default() }
    }
}

impl ListOptions {
    pub fn read_options(&self) -> ReadOptions {
        let format = self.format.map(|format| match format {
            FormatName::Dimacs => Format::Dimacs,
            FormatName::Edges => Format::EdgeList,
            FormatName::Mtx => Format::MatrixMarket,
            FormatName::Npy => Format::Npy,
        });
        ReadOptions { format, skip: self.skip, no_header: self.no_header, ..self.text.read_options() }
    }
}

impl Listener for Bar {
    fn progress(&self, bytes: u64, total: Option<u64>) {
        self.reading(bytes, total);
    }

    fn notice(&self, text: &str) {
        self.suspend(|| _ = writeln!(std::io::stderr(), "preflow: note: {text}"));
    }
}

fn encoding(name: &str) -> Result<&'static Encoding, &'static str> {
    // Python and iconv have spellings of their own, such as `latin-1` and `utf_16_le`.
    let spellings = [
        name.into(),
        name.replace('_', "-"),
        name.replace(['-', '_'], ""),
        name.replace(['-', '_'], "").replace("utf", "utf-"),
    ];
    let known =
        spellings.iter().find_map(|name: &String| Encoding::for_label_no_replacement(name.as_bytes()));
    known.ok_or("not a known encoding; try utf-8, utf-16le, windows-1250, iso-8859-2 or shift_jis")
}

fn delimiter(text: &str) -> Result<u8, &'static str> {
    match text.as_bytes() {
        b"tab" | b"\\t" | b"\t" => Ok(b'\t'),
        b"space" | b" " => Ok(b' '),
        &[byte] if byte.is_ascii_punctuation() && !b"\"#%".contains(&byte) => Ok(byte),
        _ => Err("a delimiter is `tab`, `space`, or a punctuation mark other than \", # and %"),
    }
}
