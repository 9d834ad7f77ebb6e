//! Lists the readings that fit a table, and takes the one that is clearly meant.

use crate::edge_list::{self, Columns, Layout, counts};
use crate::likelihood::{Candidate, Likelihood, choose};
use crate::matrix::{self, Shape};
use crate::table::{BLANKS, Table};
use crate::{Error, Format, Input, Listener, ReadOptions, metis};

pub(crate) enum Reading {
    /// A row for each arc or pair.
    List,
    /// The same, below this line of counts.
    CountedList(u64),
    Matrix(Box<Shape>),
    Metis,
}

/// Reads the `table` as a network.
pub(crate) fn network(
    mut table: Table<'_>,
    options: &ReadOptions,
    listener: &dyn Listener,
) -> Result<Input, Error> {
    let options = &edge_list::with_direction(&table, options, listener)?;
    let layout = Layout::find(&table, options);
    let likelihood = if layout.names_ends() && layout.names_capacity() {
        Likelihood::Certain
    } else if layout.names_ends() && Columns::choose(&layout, options, &()).is_ok() {
        Likelihood::Clear
    } else {
        Likelihood::Plausible
    };
    match find(&mut table, &layout, likelihood, options, listener)? {
        Reading::List => edge_list::read(table, &layout, options, listener),
        Reading::CountedList(line) => {
            table.skip = line;
            let layout = Layout::find(&table, options);
            edge_list::read(table, &layout, options, listener)
        }
        Reading::Matrix(shape) => matrix::read(table, &shape, options, listener),
        Reading::Metis => metis::read(table.text.into_reader(), options, listener),
    }
}

/// The reading of a `table`. As a list it would have this `layout`, and be so `likely` by its header.
pub(crate) fn find(
    table: &mut Table<'_>,
    layout: &Layout,
    likely: Likelihood,
    options: &ReadOptions,
    listener: &dyn Listener,
) -> Result<Reading, Error> {
    if options.asks_for_matrix() {
        let found = matrix::find(table, options).map(|(shape, _)| Reading::Matrix(shape.into()));
        return found.ok_or_else(|| {
            Error::bad("the table is no matrix: its rows are not numbers or marks of one width")
        });
    }
    let is_list =
        options.format == Some(Format::EdgeList) || options.names_columns() || edge_list::is_announced(table);
    let mut candidates = Vec::new();
    let mut add = |reading, likelihood, words: &str| {
        candidates.push(Candidate { reading, likelihood, words: words.into() })
    };

    let matrix = if is_list { None } else { matrix::find(table, options) };
    // Loops are as odd in a list as numbers on the diagonal of a matrix.
    let is_odd = matrix.as_ref().is_some_and(|(shape, _)| {
        likely < Likelihood::Certain && (layout.has_fractions() || shape.makes_odd(layout.loops()))
    });
    let unless_odd = |likelihood| if is_odd { Likelihood::Odd } else { likelihood };
    if let Some((shape, likelihood)) = matrix {
        let words = format!("a matrix of {} by {} (--format matrix)", shape.height, shape.width);
        add(Reading::Matrix(shape.into()), likelihood, &words);
    }
    let may_be_metis = !is_list && options.format.is_none() && !options.no_header && table.skip == 0;
    if may_be_metis
        && table.delimiter.is_none_or(|delimiter| delimiter == BLANKS)
        && let Some(likelihood) = metis::find(&mut table.text)
    {
        add(
            Reading::Metis,
            likelihood,
            "the neighbours of each vertex, as METIS lists them (--format metis)",
        );
    }
    let counts = if options.no_header { None } else { counts::find(table, layout.delimiter) };
    if let Some((line, likelihood)) = counts {
        add(
            Reading::CountedList(line),
            unless_odd(likelihood),
            &format!("a list whose line {line} counts its vertices and rows (--skip {line})"),
        );
    }
    if layout.is_even() && counts.is_none_or(|(_, likelihood)| likelihood < Likelihood::Clear) {
        let words = if counts.is_some() {
            "one in which that line is a row (--no-header)"
        } else {
            "a list with two ends in each row (--format edges)"
        };
        add(Reading::List, unless_odd(likely), words);
    }
    // If nothing fits, the reader of lists says best what is wrong.
    let reading = choose(candidates)?.unwrap_or(Reading::List);
    match reading {
        Reading::CountedList(line) => {
            listener.notice(&format!("line {line} counts the vertices and the rows, and is no row itself"))
        }
        Reading::Metis => {
            listener.notice("the file is read as METIS, with a line of neighbours for each vertex")
        }
        Reading::List | Reading::Matrix(_) => {}
    }
    Ok(reading)
}
