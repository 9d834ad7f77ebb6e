//! The pairs of a matching, and the quotas of their two sides.

use std::io::Read;
use std::path::Path;

use crate::edge_list::find_table;
use crate::escape::quote;
use crate::names::Labels;
use crate::number::is_number;
use crate::open::{Opened, open};
use crate::table::keyed::{self, Meaning};
use crate::table::{Row, Rows, bare, best_delimiter, first_rows};
use crate::{Error, Input, Listener, Names, NetworkView, ReadOptions, Subject};

const QUOTA: Meaning = Meaning {
    what: "quota",
    net: &["quota", "capacity", "places", "limit", "max"],
    parts: [&[]; 2],
    unbounded: true,
};
/// What headers call the two sides, beside the names of the ends of an arc.
const ROLES: &str = "left right name person worker employee staff applicant candidate student teacher doctor nurse \
    driver reviewer mentor mentee donor recipient patient user agent machine job task project position role school \
    course hospital shift day slot room paper item choice";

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
        open(path, &options, listener, |opened| match opened {
            Opened::Table(start, text) => Self::of_table(start, text, options.clone(), listener),
            Opened::Network(input) => Self::of_network(*input, &options, listener),
        })
    }

    fn of_network(input: Input, options: &ReadOptions, listener: &dyn Listener) -> Result<Self, Error> {
        let (first, shape) =
            (usize::from(input.names().counts_from_one()), input.shape.unwrap_or([input.names().count(); 2]));
        let problem = input.into_network(options, listener)?;
        preflow_model::expect_memory(16 * problem.network.arc_count() as u64)?;
        let mut pairs = Vec::new();
        for (left, right, cell) in problem.network.arcs().filter(|arc| arc.2 != Default::default()) {
            if cell.to_f64() < 0.0 || cell.to_f64().is_nan() {
                return Err(Error::bad(format_args!(
                    "the cell in row {left} and column {right} is negative or NaN"
                )));
            }
            pairs.push([left as u32, right as u32]);
        }
        Ok(Self { sides: shape.map(|count| Names::numbered(first, count)), pairs })
    }

    fn of_table(
        start: &[u8],
        text: impl Read,
        mut options: ReadOptions,
        listener: &dyn Listener,
    ) -> Result<Self, Error> {
        let counts = counts(start, &options);
        (options.unit_capacities, options.skip) = (true, counts.map_or(options.skip, |(line, _)| line));
        let table = find_table(start, &options, listener)?;
        let (columns, mut first_line) = ([table.tail, table.head], table.first_line);
        let sample = first_rows(start, table.delimiter, first_line.saturating_sub(1));
        let may_have_header = table.header.is_none() && counts.is_none() && !options.no_header;
        let header = table
            .header
            .as_ref()
            .or(sample.first().filter(|_| may_have_header && is_header(&sample, columns, listener)));
        first_line = first_line.max(header.map_or(0, |header| header.line + 1));
        if table.width > 2 && options.columns[..2] == [None, None] {
            listener.notice(&format!(
                "of {} columns, only {} and {} are read",
                table.width,
                columns[0] + 1,
                columns[1] + 1
            ));
        }

        let (mut labels, mut pairs) = (<[Labels; 2]>::default(), Vec::new());
        Rows::new(text, table.delimiter, options.skip).each(|row| {
            if row.line >= first_line && header.is_none_or(|header| !header.fields().eq(row.fields())) {
                row.check_width(table.width, table.delimiter)?;
                let left = labels[0].add(row.field(columns[0]), "left name")?;
                if pairs.len() == pairs.capacity() {
                    preflow_model::expect_memory(size_of_val(&pairs[..]) as u64)?;
                }
                pairs.push([left as u32, labels[1].add(row.field(columns[1]), "right name")? as u32]);
            }
            Ok(())
        })?;
        match counts {
            Some((line, promised)) if promised != pairs.len() as u64 => {
                return Err(Error::bad(format_args!("{promised} pairs are promised here, but the file has {}", pairs.len())).at_line(line));
            }
            None if pairs.is_empty() => return Err(Error::bad("the file is empty but for comments or a header")),
            None if may_have_header && header.is_none() && stands_apart(&sample[0], &pairs) => listener.notice(&format!(
                "line {first_line} is read as a pair; if it is a header or has counts, give --skip {first_line}"
            )),
            _ => {}
        }
        let sides = labels.map(Labels::into_names);
        for [one, other] in sides.iter().filter_map(Names::twins) {
            listener.notice(&format!("{} and {} are read as two names", quote(one), quote(other)));
        }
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
        let (mut table, mut strangers) = (keyed::read(path, &QUOTA, None, options, listener)?, Vec::new());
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

/// The line and the number of pairs, if the first row is `LEFT RIGHT PAIRS` or `PAIRS`, and so no pair.
fn counts(start: &[u8], options: &ReadOptions) -> Option<(u64, u64)> {
    let rows = |delimiter| first_rows(start, delimiter, options.skip);
    let rows = rows(best_delimiter(options.delimiter, |delimiter| {
        rows(delimiter).iter().filter(|row| row.len > 1).count()
    }));
    let (first, others) = rows.split_first().filter(|_| !options.no_header)?;
    let words = first.fields().flat_map(str::split_whitespace);
    let numbers: Vec<u64> = words.map(|word| word.parse().ok()).collect::<Option<_>>()?;
    let is_narrower = others.first().map_or(numbers.last() == Some(&0), |next| next.len == 2);
    (matches!(numbers.len(), 1 | 3) && is_narrower).then(|| (first.line, numbers[numbers.len() - 1]))
}

/// Whether the first row has a usual name, or a word above numbers, and no name of another row.
fn is_header(sample: &[Row], columns: [usize; 2], listener: &dyn Listener) -> bool {
    let [first, others @ ..] = sample else { return false };
    let below = |column| {
        others.iter().filter(|row| !row.fields().eq(first.fields())).map(move |row| row.field(column))
    };
    let is_role = |&&column: &&usize| {
        let name = bare(first.field(column));
        ROLES
            .split(' ')
            .any(|role| name.strip_prefix(role).is_some_and(|rest| ["", "s", "id", "name"].contains(&rest)))
    };
    let heads_numbers = |column| !is_number(first.field(column)) && below(column).all(is_number);
    let roles = columns.iter().filter(is_role).count();
    let is_header = (!others.is_empty() || roles == 2)
        && (roles > 0 || (0..first.len).any(heads_numbers))
        && columns.iter().all(|&column| below(column).all(|name| name != first.field(column)));
    if is_header && roles < 2 {
        listener
            .notice(&format!("line {} is taken for a header; --no-header reads it as a pair", first.line));
    }
    is_header
}

/// Whether the first pair, from `row`, shares no name with another or could be their count.
fn stands_apart(row: &Row, pairs: &[[u32; 2]]) -> bool {
    let is_count = row.field(row.len - 1).parse() == Ok(pairs.len() - 1);
    pairs.len() > 2
        && (is_count || (!is_number(row.field(0)) && !pairs[1..].iter().any(|pair| pair.contains(&0))))
}
