//! Finds the columns of the capacities, each way, and of the lower bounds.

use crate::escape::quote;
use crate::number::is_number;
use crate::table::{Free, Heading, Row, filled, is_among};
use crate::{Error, Listener};

const CAPACITY: &str =
    "capacity cap capacities kapazität kapazitaet capacité capacite capacidad capacità capacidade";
const SYNONYMS: &str = "bandwidth bw throughput ampacity limit ub snom pnom ratea";
const MOST: &str = "max maximum upper";
/// The units of a rate.
pub(super) const UNITS: &str =
    "bps kbps mbps gbps tbps kbit mbit gbit kw mw gw kva mva kwh mwh gwh vph vpd gpm mgd lps cfs";
/// Words that leave a capacity what it is.
const NEUTRAL: &str = "edge arc link line pipe road flow bound total nominal rated design installed in per veh hour hr \
    h day s sec second l m 3 t tons tonnes units forward fwd ab ft";
/// Words that make it something else.
const QUALIFIERS: &str = "used usage use utilization utilisation utilized utilised occupied consumed booked reserved \
    allocated factor cost costs price ratio percent percentage pct share fraction type class code id date change \
    delta increase margin loss lost lane";
const REVERSE: &str = "reverse rev backward backwards bwd back return opposite inverse ba tf vu ji";
const LOWER: &str = "lower lowerbound lb minflow flowmin minimumflow mincapacity capacitymin minimumcapacity mincap \
    lowercapacity";
/// Amounts of an arc that are known not to be what it can carry.
const OTHER_AMOUNTS: &str = "cost costs price toll length len distance dist km miles time timestamp date year \
    duration minutes delay latency speed lat lon lng latitude longitude";

pub(super) const ASK: &str = "name a column with --capacity-column, or give --unit-capacities";

/// How surely a name is that of the capacity. The surest comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Rank {
    /// `capacity`
    Exact,
    /// `link_capacity_mw`
    Named,
    /// `bandwidth`, `max_flow`, `summer_capacity`
    Synonym,
    /// `capacity_2030`, whose last word may be a unit or a qualifier.
    Extended,
    /// `weight`, and after it `value`, `w` and `c`.
    Generic(usize),
}

/// The words of a name that say what its amount is.
fn core(heading: &Heading) -> Vec<&str> {
    let words = heading.words.iter().map(String::as_str);
    words.filter(|word| ![NEUTRAL, UNITS, MOST, REVERSE].iter().any(|known| is_among(word, known))).collect()
}

/// That of a name, whichever direction it has.
pub(super) fn rank(heading: &Heading) -> Option<Rank> {
    let (core, has_unit) = (core(heading), heading.has(UNITS));
    let place = core.iter().position(|word| is_among(word, CAPACITY));
    Some(match (&*core.concat(), place) {
        _ if heading.has(QUALIFIERS) || is_lower(heading) => return None,
        _ if heading.is("capacity") => Rank::Exact,
        (_, Some(_)) if core.len() == 1 => Rank::Named,
        (_, Some(place)) if place + 1 == core.len() => Rank::Synonym,
        (_, Some(_)) => Rank::Extended,
        (word, _) if is_among(word, SYNONYMS) || heading.is(SYNONYMS) => Rank::Synonym,
        ("" | "rate", _) if heading.has(MOST) => Rank::Synonym,
        _ if heading.is("maxflow upperbound maxbandwidth") => Rank::Synonym,
        ("rating", _) if has_unit => Rank::Synonym,
        _ if heading.is(UNITS) => Rank::Generic(0),
        _ if heading.has(MOST) => return None,
        (word, _) => Rank::Generic(["weight", "value", "w", "c"].iter().position(|own| *own == word)?),
    })
}

fn is_lower(heading: &Heading) -> bool {
    let words = heading.words.iter().filter(|word| !is_among(word, UNITS));
    is_among(&words.map(String::as_str).collect::<String>(), LOWER)
}

fn is_reverse(heading: &Heading) -> bool {
    heading.has(REVERSE) || heading.words.windows(2).any(|pair| pair == ["to", "from"])
}

/// Whether a cell is a number, with a unit after it or not.
pub(super) fn is_amount(cell: &str) -> bool {
    is_number(cell) || unit_of(cell).is_some()
}

/// What follows the number in a cell such as `8 Mbps`.
pub(super) fn unit_of(cell: &str) -> Option<&str> {
    let unit =
        cell.trim_start_matches(|character: char| character.is_ascii_digit() || ".,' ".contains(character));
    let is_unit =
        unit.starts_with(char::is_alphabetic) && cell.starts_with(|first: char| first.is_ascii_digit());
    (is_unit && !is_number(cell)).then_some(unit)
}

/// The column of the lower bounds. `min` may be minutes, so it needs a `max` unless bounds are `expected`.
pub(super) fn lower(free: &Free<'_>, expected: bool) -> Option<usize> {
    let is_paired = expected || free.header.usual_column("max maximum high upper").is_some();
    let named = free.such_that(|_, heading| is_lower(heading));
    named.into_iter().chain(free.such_that(|_, heading| is_paired && heading.is("min minimum low"))).next()
}

/// The column of the capacities under a header, if there is one.
pub(super) fn by_name(
    free: &Free<'_>,
    rows: &[Row],
    listener: &dyn Listener,
) -> Result<Option<usize>, Error> {
    let is_id =
        |heading: &Heading| heading.is_counter() || heading.words.last().is_some_and(|word| word == "id");
    let amounts = free.such_that(|column, heading| {
        !is_id(heading) && !is_reverse(heading) && filled(rows, column).any(is_amount)
    });
    // A name that is less than sure needs numbers under it.
    let rank_of = |column: usize| {
        let heading = free.heading(column);
        rank(&heading).filter(|&rank| {
            !is_reverse(&heading)
                && (rank <= Rank::Named || heading.words.len() == 1 || amounts.contains(&column))
        })
    };
    let best = free.columns.iter().filter_map(|&column| rank_of(column)).min();
    let is_other = |column: usize| {
        let heading = free.heading(column);
        heading.words.iter().any(|word| is_among(word, OTHER_AMOUNTS))
            || (heading.has(CAPACITY) && heading.has(QUALIFIERS))
    };
    let candidates = match best {
        None => amounts.clone(),
        Some(Rank::Extended) => amounts
            .iter()
            .copied()
            .filter(|&column| rank_of(column) == best || (rank_of(column).is_none() && !is_other(column)))
            .collect(),
        Some(_) => free.such_that(|column, _| rank_of(column) == best),
    };
    let refusal = match candidates[..] {
        [] => return Ok(None),
        [column] if best.is_none() && is_other(column) => Error::ambiguous(
            format_args!(
                "{} as the capacity (--capacity-column {})",
                free.name(column),
                free.argument(column)
            ),
            "a capacity of 1 for each arc (--unit-capacities)",
        ),
        [column] => {
            if best.is_none() || (best > Some(Rank::Named) && amounts.len() > 1) {
                listener.notice(&format!(
                    "the column {} is taken for the capacities; otherwise {ASK}",
                    free.name(column)
                ));
            }
            return Ok(Some(column));
        }
        [one, other, ..] if free.heading(one).words == free.heading(other).words => Error::bad(format_args!(
            "two columns are called {}: give one with --capacity-column {} or --capacity-column {}",
            free.name(one),
            one + 1,
            other + 1
        )),
        _ => {
            let names = crate::escape::quote_all(candidates.iter().map(|&column| free.header.field(column)));
            Error::bad(format_args!("any of {names} might be the capacity: {ASK}"))
        }
    };
    Err(refusal.at_line(free.header.line))
}

/// The column of the capacities from the head to the tail, which goes with that of the `forward` ones.
pub(super) fn reverse(free: &Free<'_>, forward: Option<usize>, rows: &[Row]) -> Result<Option<usize>, Error> {
    let own = forward.map(|column| free.heading(column));
    let is_capacity = |heading: &Heading| rank(heading).is_some_and(|rank| rank <= Rank::Extended);
    let what = |heading: &Heading| {
        core(heading).into_iter().filter(|word| !is_among(word, "to from uv ij")).collect::<String>()
    };
    let reversed = |test: &dyn Fn(usize, &Heading) -> bool| {
        Some(free.such_that(|column, heading| is_reverse(heading) && test(column, heading)))
            .filter(|found| !found.is_empty())
    };
    let found = reversed(&|_, heading| {
        !what(heading).is_empty() && own.as_ref().is_some_and(|own| what(own) == what(heading))
    })
    .or_else(|| reversed(&|_, heading| is_capacity(heading)))
    .or_else(|| {
        reversed(&|column, heading| {
            heading.is("reverse rev backward bwd") && filled(rows, column).next().is_some()
        })
    });
    let refuse = |cause: String| Err(Error::bad(cause).at_line(free.header.line));
    match *found.as_deref().unwrap_or_default() {
        [] => Ok(None),
        // The user has asked for the reverse ones alone.
        _ if own.as_ref().is_some_and(is_reverse) => Ok(None),
        [column] => match own.as_ref().map(unit).zip(Some(unit(&free.heading(column)))) {
            Some((Some(one), Some(other))) if one != other => refuse(format!(
                "the capacities are in {} one way and in {} the other: convert them to one unit",
                quote(one),
                quote(other)
            )),
            _ if filled(rows, column).next().is_some() && !filled(rows, column).any(is_amount) => {
                refuse(format!(
                    "{} has no reverse capacities, and may turn a row round or double it; --ignore-column {} reads the rows as they stand",
                    free.name(column),
                    free.argument(column)
                ))
            }
            _ => Ok(Some(column)),
        },
        [one, other, ..] => refuse(format!(
            "both {} and {} might be the reverse capacity: rule one out with --ignore-column",
            free.name(one),
            free.name(other)
        )),
    }
}

/// The unit that a name gives.
fn unit(heading: &Heading) -> Option<String> {
    let asides =
        heading.asides.iter().filter(|word| !is_among(word, REVERSE) && !is_among(word, "forward fwd ab ft"));
    let words = heading.words.iter().filter(|word| is_among(word, UNITS));
    Some(words.chain(asides).map(String::as_str).collect::<String>()).filter(|unit| !unit.is_empty())
}

/// The column that gives the unit of each row's capacity.
pub(super) fn unit_column(free: &Free<'_>, rows: &[Row]) -> Option<usize> {
    let found = free.such_that(|column, heading| {
        let mut rest = heading.clone();
        rest.words.retain(|word| !is_among(word, "unit units uom einheit of measure"));
        let is_named =
            rest.words.len() < heading.words.len() && (core(&rest).is_empty() || rank(&rest).is_some());
        let mut cells = filled(rows, column);
        let are_units =
            cells.clone().next().is_some() && cells.clone().all(|cell| Heading::new(cell).is(UNITS));
        // It belongs to the amount before it, and a `unit` may be a pump.
        let is_of_other = rest.words.is_empty() && column > 0 && free.heading(column - 1).has(OTHER_AMOUNTS);
        let is_name = |cell: &str| {
            is_number(cell) || (cell.contains(' ') && !cell.contains(['/']) && !cell.contains(" per "))
        };
        are_units || (is_named && !is_of_other && !cells.any(is_name))
    });
    found.first().copied()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_rank_by_how_surely_they_mean_a_capacity() {
        for (names, expected) in [
            ("Capacity (l/min)", Some(Rank::Exact)),
            ("cap|pipe_capacity|CapacityMW|max_capacity|capacity_veh_per_hour", Some(Rank::Named)),
            ("bandwidth|max_flow|maxflow|Upper bound|rating_mw|s_nom|summer_capacity", Some(Rank::Synonym)),
            ("capacity_2030", Some(Rank::Extended)),
            ("weight|edge weight|Mbps", Some(Rank::Generic(0))),
            (
                "capacity_used|Capacity (%)|CapacityFactor|min_capacity|max_speed|speed_limit|max_weight|flow",
                None,
            ),
        ] {
            names.split('|').for_each(|name| assert_eq!(rank(&Heading::new(name)), expected, "{name}"));
        }
    }
}
