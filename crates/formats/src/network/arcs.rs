//! Arcs as a text file lists them.

use std::mem::take;

use preflow_model::MAX_ARCS;
use preflow_model::expect_memory;

use super::make::Ends;
use super::others::LowerBounds;
use crate::number::{Column, Marks, pick};
use crate::outlet::{BATCH, Draft, Outlet, Raw};
use crate::reserve::reserve;
use crate::{Decimal, Error, Input, Names, ReadOptions};

/// A header's count is only a promise. Room that is never touched costs nothing but addresses, and
/// saves copying, so this much is taken on trust if it is to be had.
const TRUSTED: usize = 1 << 26;
const FIRST_ROOM: usize = 1 << 10;

pub(crate) struct Arcs {
    tails: Vec<u32>,
    heads: Vec<u32>,
    capacities: Column,
    lower: LowerBounds,
    pub marks: Marks,
    /// Those that run both ways, ascending. Only the end of the file shows whether each needs a mirror image.
    pub two_way: Vec<u32>,
    promised: usize,
    outlet: Option<Outlet>,
    /// The arcs that have gone there.
    pub sent: usize,
}

impl Arcs {
    /// For a file that has at most the `promised` arcs.
    pub fn new(promised: Option<usize>, options: &ReadOptions) -> Self {
        let (tails, heads) = Default::default();
        let promised = promised.unwrap_or(MAX_ARCS).min(MAX_ARCS);
        Self {
            tails,
            heads,
            capacities: Column::default(),
            lower: LowerBounds::default(),
            marks: Marks::new(options.decimal),
            two_way: Vec::new(),
            promised,
            outlet: options.outlet.clone(),
            sent: 0,
        }
    }

    /// All so far.
    pub fn total(&self) -> usize {
        self.sent + self.len()
    }

    /// Those that are held.
    pub fn len(&self) -> usize {
        self.tails.len()
    }

    /// How many arcs there can be before memory has to be asked for.
    pub fn room(&self) -> usize {
        self.tails.capacity()
    }

    /// For a caller who stays within the [`room`](Self::room).
    #[inline(always)]
    pub fn push(&mut self, tail: u32, head: u32, capacity: u64) {
        self.tails.push(tail);
        self.heads.push(head);
        self.capacities.push(capacity);
    }

    /// Reads the capacity of the next arc.
    pub fn capacity(&mut self, text: &str, line: u64) -> Result<Decimal, Error> {
        match text.parse::<u64>() {
            Ok(whole) => Ok(Decimal::new(whole.into(), 0)),
            Err(_) => self.marks.size("capacity", text, (0, self.len()), line),
        }
    }

    /// Reads and keeps the lower bound of the next arc. If one arc has it, all must.
    pub fn lower_bound(&mut self, text: &str, line: u64) -> Result<(), Error> {
        self.lower.cells.push_decimal(self.marks.size("lower bound", text, (1, self.len()), line)?);
        self.lower.lines.push(line);
        Ok(())
    }

    pub fn add(&mut self, tail: usize, head: usize, capacity: Decimal) -> Result<(), Error> {
        if self.len() == self.room() {
            self.grow()?;
        }
        self.tails.push(tail as u32);
        self.heads.push(head as u32);
        self.capacities.push_decimal(capacity);
        Ok(())
    }

    #[cold]
    fn grow(&mut self) -> Result<(), Error> {
        if self.outlet.is_some() {
            self.hand_over()?;
            [&mut self.tails, &mut self.heads].into_iter().for_each(|ends| ends.reserve_exact(BATCH));
            self.capacities.reserve(BATCH);
            return Ok(());
        }
        if self.len() >= MAX_ARCS {
            return Err(preflow_model::raise::too_many_arcs(self.len() + 1).into());
        }
        let bytes = |arcs: usize| (arcs * (2 * size_of::<u32>() + self.capacities.width())) as u64;
        let is_trusted = |&arcs: &usize| {
            self.len() == 0 && self.promised < MAX_ARCS && expect_memory(8 * bytes(arcs)).is_ok()
        };
        let doubled = self.len().max(FIRST_ROOM).min(self.promised.saturating_sub(self.len()));
        let more = Some(self.promised.min(TRUSTED)).filter(is_trusted).unwrap_or(doubled).max(1);
        expect_memory(bytes(more))?;
        reserve(&mut self.tails, more);
        reserve(&mut self.heads, more);
        self.capacities.reserve(more);
        Ok(())
    }

    fn hand_over(&mut self) -> Result<(), Error> {
        let Some(outlet) = &self.outlet else { return Ok(()) };
        if let Some(&line) = self.lower.lines.first() {
            return Err(Error::bad("a network with lower bounds cannot be solved in regions").at_line(line));
        }
        self.sent += self.len();
        outlet.send(Draft {
            waiting: self.marks.take_waiting(self.tails.len()),
            tails: take(&mut self.tails),
            heads: take(&mut self.heads),
            capacities: Raw::Text(take(&mut self.capacities)),
            two_way: take(&mut self.two_way),
        })
    }

    /// Whether the arcs are handed over, and so cannot be changed once they are added.
    pub fn is_streamed(&self) -> bool {
        self.outlet.is_some()
    }

    /// Orders the arcs by tail and then by head.
    pub fn sort(&mut self) -> Result<(), Error> {
        let mut order: Vec<_> = (0..self.len() as u32).collect();
        order.sort_unstable_by_key(|&arc| (self.tails[arc as usize], self.heads[arc as usize]));
        self.rearrange(&order)
    }

    /// Keeps the arcs at these places, in this order. See [`pick_ends`].
    pub fn rearrange(&mut self, order: &[u32]) -> Result<(), Error> {
        self.marks.settle(&mut [&mut self.capacities, &mut self.lower.cells])?;
        if order.len() > MAX_ARCS {
            return Err(preflow_model::raise::too_many_arcs(order.len()).into());
        }
        expect_memory((order.len() * (2 * size_of::<u32>() + self.capacities.width())) as u64)?;
        (self.tails, self.heads) = pick_ends(&self.tails, &self.heads, order);
        self.capacities = self.capacities.pick(order);
        if !self.lower.lines.is_empty() {
            self.lower =
                LowerBounds { cells: self.lower.cells.pick(order), lines: pick(&self.lower.lines, order) };
        }
        Ok(())
    }

    /// Numbers the vertices so many lower.
    pub fn renumber(&mut self, dropped: u32) {
        self.tails.iter_mut().chain(&mut self.heads).for_each(|vertex| *vertex -= dropped);
    }

    pub fn into_input(mut self, names: Names) -> Result<Input, Error> {
        self.hand_over()?;
        self.marks.settle(&mut [&mut self.capacities, &mut self.lower.cells])?;
        let mut input =
            Input::of_list(Ends::new(names.count(), self.tails, self.heads), self.capacities, names);
        (input.others.lower, input.mark) = (self.lower, self.marks.mark());
        Ok(input)
    }
}

/// The tails and the heads of the arcs in `order`. The second of an arc that stands twice in a row is its mirror image.
pub(crate) fn pick_ends(tails: &[u32], heads: &[u32], order: &[u32]) -> (Vec<u32>, Vec<u32>) {
    let (mut tails, mut heads) = (pick(tails, order), pick(heads, order));
    for arc in (1..order.len()).filter(|&arc| order[arc] == order[arc - 1]) {
        std::mem::swap(&mut tails[arc], &mut heads[arc]);
    }
    (tails, heads)
}
