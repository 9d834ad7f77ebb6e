//! The pairs of a matching, and the quotas of their two sides.

mod columns;
mod header;
mod network;
mod table;

use std::path::Path;

use crate::escape::quote;
use crate::open::{Opened, open};
use crate::table::keyed::{self, Meaning};
use crate::{Error, Listener, Names, ReadOptions, Subject};

const QUOTA: Meaning = Meaning {
    what: "quota",
    net: "quota capacity places limit max",
    gross: "",
    parts: [""; 2],
    unbounded: true,
};

/// The pairs that may be chosen.
pub struct Pairs {
    /// What the file calls the left vertices, and the right ones.
    pub sides: [Names; 2],
    /// A left and a right vertex each.
    pub pairs: Vec<[u32; 2]>,
}

impl Pairs {
    /// Reads a table of pairs, or the arcs of a network or the nonzero cells of any matrix as pairs.
    pub fn read(path: &Path, options: &ReadOptions, listener: &dyn Listener) -> Result<Self, Error> {
        let options = ReadOptions { subject: Subject::Pairs, ..options.clone() };
        let (sides, pairs) = open(path, &options, listener, |opened| match opened {
            Opened::Table(cells) => table::read(*cells, &options, listener),
            Opened::Network(input) => network::pairs(*input, &options, listener),
        })?;
        Ok(Self { sides, pairs })
    }

    /// The quotas of one `side`: those of the table at `path`, and for all others the `usual` one.
    pub fn quotas(
        &self,
        side: usize,
        usual: u32,
        path: Option<&Path>,
        options: &ReadOptions,
        listener: &dyn Listener,
    ) -> Result<Vec<u32>, Error> {
        preflow_model::expect_memory(4 * self.sides[side].count() as u64)?;
        let mut quotas = vec![usual; self.sides[side].count()];
        let Some(path) = path else { return Ok(quotas) };
        let (mut table, mut strangers) =
            (keyed::read(path, 1 + side, &QUOTA, &self.sides[side], options, listener)?, Vec::new());
        for ((name, &line), quota) in
            table.names.labels().zip(&table.lines).zip(table.amounts.cells.decimals())
        {
            if quota.exponent().is_some_and(|exponent| exponent < 0) {
                return Err(Error::bad(format_args!("the quota {quota} is not an integer"))
                    .at_line(line)
                    .in_file(path));
            }
            match self.sides[side].get(name) {
                // Nobody has as many pairs as the largest quota.
                Some(vertex) => quotas[vertex] = quota.units_up(0).try_into().unwrap_or(u32::MAX),
                None => strangers.push(name),
            }
        }
        if let Some(name) = strangers.first() {
            let side = ["left", "right"][side];
            listener.notice(&format!(
                "{} of the {side} quotas are for names without a pair, such as {}",
                strangers.len(),
                quote(name)
            ));
        }
        Ok(quotas)
    }
}
