//! Graphs whose edges have attributes by name: GraphML, GML, node-link JSON and the edge lists of networkx.
//!
//! Each parser fills a [`Document`]. Its attributes are then the columns of an edge list, and the same rules apply.

pub(crate) mod dictionaries;
mod document;
pub(crate) mod gml;
pub(crate) mod graphml;
mod literal;
pub(crate) mod node_link;
mod nodes;
mod place;

use std::io::Read;

use crate::{Error, Input, Listener, ReadOptions};
use document::Document;

/// A document is held whole while it is parsed.
const MOST_BYTES: u64 = 1 << 30;

/// Reads a `text` in the format that `parse` knows.
pub(crate) fn read(
    text: impl Read,
    parse: fn(&str) -> Result<Document, Error>,
    options: &ReadOptions,
    listener: &dyn Listener,
) -> Result<Input, Error> {
    let (mut text, mut whole) = (text.take(MOST_BYTES + 1), Vec::new());
    loop {
        let more = whole.len().max(1 << 20) as u64;
        preflow_model::expect_memory(2 * more)?;
        if text.by_ref().take(more).read_to_end(&mut whole)? == 0 {
            break;
        }
    }
    if whole.len() as u64 > MOST_BYTES {
        return Err(Error::limit("a graph in this format may have 1 GiB: save it as an edge list"));
    }
    let document = parse(&String::from_utf8(whole).map_err(|_| Error::bad("the text is not UTF-8"))?)?;
    document.into_input(options, listener)
}
