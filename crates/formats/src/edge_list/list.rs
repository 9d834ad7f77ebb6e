//! Makes arcs of rows, once it is known what their columns mean.

use xxhash_rust::xxh3::xxh3_64_with_seed;

use super::capacity::is_amount;
use super::columns::{Columns, late_number, mixed_units};
use super::direction::Way;
use crate::names::Labels;
use crate::network::Arcs;
use crate::number::{Marks, is_zero};
use crate::table::{Flag, Row};
use crate::{Decimal, Error, Input, Listener, Names, ReadOptions};

pub(crate) struct List<'o> {
    pub columns: Columns,
    options: &'o ReadOptions,
    pub arcs: Arcs,
    /// The rows so far, and those of them that a flag has not switched off.
    pub rows: usize,
    counting: usize,
    /// The unit of the first row that has one.
    unit: Option<String>,
    two_way: TwoWay,
    /// Where each row that came late belongs, and the first of its arcs.
    late: Vec<(usize, usize)>,
}

/// The rows that run both ways. Whether each needs a second arc shows only at the end.
#[derive(Default)]
struct TwoWay {
    rows: usize,
    /// The hashes of those whose tail has the lower number, less those of the others. That is 0 if each is listed in
    /// both directions. The first sum hashes only the ends, and the second the capacity too.
    balance: [u64; 2],
    /// Those that are no loops.
    proper: u64,
}

impl<'o> List<'o> {
    pub fn new(columns: Columns, marks: Marks, options: &'o ReadOptions) -> Self {
        let mut arcs = Arcs::new(None, options);
        arcs.marks = marks;
        Self {
            columns,
            options,
            arcs,
            rows: 0,
            counting: 0,
            unit: None,
            two_way: TwoWay::default(),
            late: Vec::new(),
        }
    }

    /// The vertices that `row` names, which are added to the `labels`.
    pub fn ends(&self, row: &Row, labels: &mut Labels) -> Result<[usize; 2], Error> {
        let [tail, head] = self.columns.ends.map(|column| row.field(column));
        Ok([labels.add(tail, "tail of the arc")?, labels.add(head, "head of the arc")?])
    }

    /// Adds the arcs of `row`, which joins these `ends`. Unless a column says, it runs both ways if it `is_edge`.
    pub fn add(&mut self, row: &Row, mut ends: [usize; 2], is_edge: bool) -> Result<(), Error> {
        self.rows += 1;
        self.check(row)?;
        let counts = Flag::admit(&self.columns.flags, row)?;
        self.counting += usize::from(counts);
        let way = match self.columns.direction {
            Some(direction) => direction.of(row)?,
            None if is_edge => Way::Both,
            None => Way::Forward,
        };
        if is_edge && way != Way::Both {
            return Err(Error::bad(
                "the graph is undirected, but this edge says that it runs one way; --directed or --undirected decides for all",
            ));
        }
        if way == Way::Backward {
            ends.reverse();
        }
        let lower = self
            .columns
            .lower
            .map(|column| row.field(column))
            .map(|cell| if cell.is_empty() || !counts { "0" } else { cell });
        if let Some(lower) = lower {
            if way == Way::Both && lower.bytes().any(|digit| matches!(digit, b'1'..=b'9')) {
                return Err(Error::bad("the row runs both ways, but a lower bound needs a direction"));
            }
            self.arcs.lower_bound(lower, row.line)?;
        }
        let capacity = if counts { self.capacity(row)? } else { Decimal::ZERO };
        let reverse =
            self.columns.reverse.map(|column| row.field(column)).filter(|cell| counts && !cell.is_empty());
        if way == Way::Both && reverse.is_none() {
            return self.add_two_way(row, ends, capacity);
        }
        self.arcs.add(ends[0], ends[1], capacity)?;
        match reverse {
            Some(cell) if !is_absent(cell) => self.add_reverse(row, ends, cell, way),
            _ => Ok(()),
        }
    }

    /// The same for a row that belongs before the arc at `place`.
    pub fn insert(&mut self, place: usize, row: &Row, ends: [usize; 2]) -> Result<(), Error> {
        self.late.push((place, self.arcs.total()));
        self.add(row, ends, false)
    }

    /// Refuses a row that goes against what the first ones have suggested.
    fn check(&mut self, row: &Row) -> Result<(), Error> {
        if let Some(&column) = self.columns.vacant.iter().find(|&&column| is_amount(row.field(column))) {
            return Err(late_number(column));
        }
        match self.columns.unit.map(|column| row.field(column)).filter(|unit| !unit.is_empty()) {
            Some(unit) if self.unit.get_or_insert_with(|| unit.into()) != unit => {
                Err(mixed_units([self.unit.as_deref().unwrap_or_default(), unit]))
            }
            _ => Ok(()),
        }
    }

    fn capacity(&mut self, row: &Row) -> Result<Decimal, Error> {
        let Columns { capacity, reverse, lower, .. } = self.columns;
        match (capacity.map(|column| row.field(column)), &self.options.default_capacity) {
            (None | Some(""), Some(default)) => Ok(default.clone()),
            (None, None) => Ok(if lower.is_some() { Decimal::Infinite } else { Decimal::ONE }),
            (Some(""), None) if self.options.counts_arcs => Ok(Decimal::ONE),
            (Some(""), None) => Err(Error::bad(
                "the capacity is missing; --default-capacity gives one to such arcs, such as 0 or inf",
            )),
            (Some(cell), _) if reverse.is_some() && is_absent(cell) => Ok(Decimal::ZERO),
            (Some(cell), _) => self.arcs.capacity(cell, row.line),
        }
    }

    fn add_reverse(
        &mut self,
        row: &Row,
        [tail, head]: [usize; 2],
        cell: &str,
        way: Way,
    ) -> Result<(), Error> {
        let capacity = match self.options.unit_capacities {
            true if is_zero("reverse capacity", cell, row.line)? => Decimal::ZERO,
            true => Decimal::ONE,
            false => self.arcs.capacity(cell, row.line)?,
        };
        if capacity == Decimal::ZERO {
            return Ok(());
        }
        if let Some(direction) = self.columns.direction.filter(|_| way != Way::Both) {
            let column = direction.column + 1;
            return Err(Error::bad(format_args!(
                "the row has a reverse capacity, but column {column} says that it runs one way: rule one out with --ignore-column"
            )));
        }
        self.add_back(row, [head, tail], capacity)
    }

    /// Adds a row's second arc, which has no lower bound.
    fn add_back(&mut self, row: &Row, [tail, head]: [usize; 2], capacity: Decimal) -> Result<(), Error> {
        if self.columns.lower.is_some() {
            self.arcs.lower_bound("0", row.line)?;
        }
        self.arcs.add(tail, head, capacity)
    }

    fn add_two_way(&mut self, row: &Row, [tail, head]: [usize; 2], capacity: Decimal) -> Result<(), Error> {
        self.two_way.rows += 1;
        self.arcs.add(tail, head, capacity)?;
        if tail == head {
            return Ok(());
        }
        let (edge, cell) = (
            (tail.min(head) as u64) << 32 | tail.max(head) as u64,
            self.columns.capacity.map_or("", |column| row.field(column)),
        );
        for (balance, text) in self.two_way.balance.iter_mut().zip(["", cell]) {
            let hash = xxh3_64_with_seed(text.as_bytes(), xxh3_64_with_seed(&edge.to_le_bytes(), 0));
            *balance = balance.wrapping_add(if tail < head { hash } else { hash.wrapping_neg() });
        }
        self.two_way.proper += 1;
        self.arcs.two_way.push(self.arcs.len() as u32 - 1);
        Ok(())
    }

    pub fn into_input(mut self, names: Names, listener: &dyn Listener) -> Result<Input, Error> {
        if self.counting == 0 && self.rows > 0 {
            return Err(Flag::none_counts(&self.columns.flags));
        }
        let TwoWay { rows, proper, balance, .. } = self.two_way;
        let (mut undirected, mut mirrors) = (false, false);
        match balance {
            _ if rows == 0 => {}
            [0, 0] if proper > 0 && self.columns.direction.is_some() => {
                listener.notice("every two-way row is listed in both directions, so each row is one arc");
            }
            [0, _] if proper > 0 && self.columns.direction.is_some() => {
                return Err(Error::bad(
                    "every two-way row is listed in both directions, with other capacities: \
                     --directed makes each row one arc, and --undirected an edge",
                ));
            }
            _ if rows == self.rows && self.columns.lower.is_none() => undirected = true,
            _ => mirrors = true,
        }
        if self.columns.direction.is_some() && (undirected || mirrors) {
            let (all, how) = (self.rows, if mirrors { "are an arc each way" } else { "are edges" });
            listener.notice(&format!(
                "{rows} of {all} rows say that they run both ways, and {how}; --directed ignores that"
            ));
        }
        if !self.arcs.is_streamed() && (mirrors || !self.late.is_empty()) {
            self.arrange(mirrors)?;
        }
        let mut input = self.arcs.into_input(names)?;
        (input.undirected, input.unmirrored) =
            (undirected || self.options.undirected, if mirrors { proper } else { 0 });
        Ok(input)
    }

    /// Moves the late arcs to their places. If it `mirrors`, each two-way one is followed by its mirror image.
    fn arrange(&mut self, mirrors: bool) -> Result<(), Error> {
        let count = self.arcs.len();
        let ends = self.late.iter().skip(1).map(|late| late.1).chain([count]);
        let (mut order, mut next) = (Vec::new(), 0);
        for (&(place, first), end) in self.late.iter().zip(ends) {
            order.extend((next..place).chain(first..end).map(|arc| arc as u32));
            next = place;
        }
        order.extend(next as u32..self.late.first().map_or(count, |late| late.1) as u32);
        let times = |arc: &u32| 1 + usize::from(mirrors && self.arcs.two_way.binary_search(arc).is_ok());
        let order: Vec<_> = order.iter().flat_map(|arc| std::iter::repeat_n(*arc, times(arc))).collect();
        self.arcs.rearrange(&order)
    }
}

/// pgRouting writes this for a direction that does not exist.
fn is_absent(cell: &str) -> bool {
    matches!(cell, "-1" | "-1.0")
}
