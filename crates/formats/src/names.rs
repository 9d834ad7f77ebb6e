//! What the input calls its vertices.

use std::borrow::Cow;
use std::collections::HashMap;
use std::fmt::{self, Display};

use indexmap::IndexSet;
use preflow_model::Wording;
use unicode_normalization::{UnicodeNormalization, is_nfc};

use crate::escape::{is_unsafe, quote, visible};
use crate::{Decimal, Error, Listener, Mark};

/// Only this much of a name is compared with others, so that a long one costs no more.
const COMPARED: usize = 48;
/// About what a label takes in its set, beside its text.
const LABEL_BYTES: usize = 64;
/// Each would make one vertex of all the names that a formula did not find.
const SPREADSHEET_ERRORS: [&str; 4] = ["#N/A", "#REF!", "#NAME?", "#VALUE!"];

/// `ö` may be one character or two, and nobody can see which.
fn composed(label: &str) -> Cow<'_, str> {
    if label.is_ascii() || is_nfc(label) { label.into() } else { label.nfc().collect() }
}

/// The digits of a whole number that is written as a float, and whether that is in NumPy's long notation.
fn whole(label: &str) -> Option<(Cow<'_, str>, bool)> {
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let is_zeros = |text: &str| text.bytes().all(|byte| byte == b'0');
    let (units, rest) = label.split_at(label.bytes().take_while(u8::is_ascii_digit).count());
    if units.is_empty() || rest.is_empty() || (units.len() > 1 && units.starts_with('0')) {
        return None;
    }
    let Some((fraction, exponent)) = rest.split_once("e+").filter(|_| units.len() == 1) else {
        let zeros = rest.strip_prefix('.').filter(|zeros| is_digits(zeros) && is_zeros(zeros));
        return zeros.map(|_| (units.into(), false));
    };
    let places = exponent.parse::<usize>().ok().filter(|&places| places < 40)?;
    match fraction.strip_prefix('.') {
        // As R writes 100000.
        None if fraction.is_empty() => Some((format!("{units}{:0<places$}", "").into(), false)),
        // With fewer digits than places, it has been rounded.
        Some(digits) if is_digits(digits) && is_zeros(digits.get(places..)?) => {
            Some((format!("{units}{}", &digits[..places]).into(), true))
        }
        _ => None,
    }
}

/// Other names for some vertices, which serve to ask for them.
type Aliases = HashMap<Box<str>, usize>;

/// The labels of a file, as it is read. `7` and `7.0` are one, since a column turns into floats on the way.
#[derive(Default)]
pub(crate) struct Labels {
    labels: IndexSet<Box<str>>,
    aliases: Aliases,
    /// A label that has been met in a second spelling, and that spelling.
    respelt: Option<(usize, String)>,
}

impl Labels {
    /// The `labels` of the columns of a matrix, which stand in this `line`.
    pub fn of_columns<'l>(labels: impl Iterator<Item = &'l str>, line: u64) -> Result<Self, Error> {
        let mut own = Self::default();
        for (column, label) in labels.enumerate() {
            if own.add(label, "label of a column").map_err(|error| error.at_line(line))? < column {
                return Err(Error::bad(format_args!("two columns are called {}", quote(label))).at_line(line));
            }
        }
        Ok(own)
    }

    pub fn len(&self) -> usize {
        self.labels.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = &str> {
        self.labels.iter().map(AsRef::as_ref)
    }

    pub fn get(&self, label: &str) -> Option<usize> {
        find(&self.labels, &self.aliases, label)
    }

    /// The number of `label`, which is the next one if it is new. `what` is its part, for a message.
    pub fn add(&mut self, label: &str, what: &str) -> Result<usize, Error> {
        let label = &*composed(label);
        if let Some(number) = self.labels.get_index_of(label) {
            return Ok(number);
        }
        if label.is_empty() {
            return Err(Error::bad(format_args!("the {what} is missing")));
        }
        if SPREADSHEET_ERRORS.contains(&label) {
            return Err(Error::bad(format_args!(
                "the {what} is {}, the error of a spreadsheet",
                quote(label)
            )));
        }
        let whole = whole(label);
        let (plain, is_long) = whole.as_ref().map_or((label, false), |(plain, is_long)| (plain, *is_long));
        let known = whole.as_ref().and_then(|_| self.labels.get_index_of(plain));
        if let Some(number) = known.or_else(|| self.aliases.get(plain).copied()) {
            if !is_long && self.respelt.is_none() {
                self.respelt = Some((number, label.into()));
            }
            return Ok(number);
        }
        if self.len() == self.labels.capacity() {
            preflow_model::expect_memory((self.len() * (LABEL_BYTES + label.len().min(256))) as u64)?;
        }
        if whole.is_some() && !is_long {
            self.aliases.insert(plain.into(), self.len());
        }
        Ok(self.labels.insert_full(if is_long { plain } else { label }.into()).0)
    }

    /// Lets the user ask for a vertex by another `name`, unless that is taken.
    pub fn alias(&mut self, name: &str, vertex: usize) {
        self.aliases.entry(composed(name).into()).or_insert(vertex);
    }

    /// Forgets the first `count`, so that the others move up.
    pub fn drop_first(&mut self, count: usize) {
        self.labels.drain(..count);
        self.aliases.values_mut().chain(self.respelt.as_mut().map(|(number, _)| number)).for_each(|number| {
            *number = number.saturating_sub(count);
        });
    }

    /// The same for a label that must be new. `lines` has the line of each.
    pub fn add_new(&mut self, label: &str, lines: &[u64]) -> Result<usize, Error> {
        let number = self.add(label, "name")?;
        lines.get(number).map_or(Ok(number), |line| {
            Err(Error::bad(format_args!("{} stands in line {line} too", quote(label))))
        })
    }

    pub fn into_names(self) -> Names {
        Names(Kind::Labelled(self.labels, self.aliases))
    }

    /// The same, with a note on names that look alike. `what` is the word for several of them.
    pub fn finish(mut self, what: &str, listener: &dyn Listener) -> Result<Names, Error> {
        if let Some((number, other)) = self.respelt.take() {
            let both = format!("{} and {}", quote(&*self.labels[number]), quote(other));
            let has_fraction =
                |label: &&str| label.contains('.') && whole(label).is_none() && label.parse::<f64>().is_ok();
            if let Some(label) = self.iter().find(has_fraction) {
                let cause = format_args!(
                    "{both} may be one name or, beside {}, two: spell them alike, or rename one",
                    quote(label)
                );
                return Err(Error::bad(cause));
            }
            listener.notice(&format!("{both} are read as one name"));
        }
        let names = self.into_names();
        if let Some([one, other]) = names.twins() {
            listener.notice(&format!("{} and {} are read as two {what}", quote(one), quote(other)));
        }
        Ok(names)
    }
}

fn find(labels: &IndexSet<Box<str>>, aliases: &Aliases, name: &str) -> Option<usize> {
    let exactly = |name: &str| labels.get_index_of(name).or_else(|| aliases.get(name).copied());
    exactly(&composed(name)).or_else(|| exactly(&whole(name)?.0))
}

/// The names of the vertices `0..count()`.
#[derive(Clone, Debug)]
pub struct Names(Kind);

#[derive(Clone, Debug)]
enum Kind {
    /// Consecutive numbers.
    Numbered { first: usize, count: usize },
    /// Text, in order of appearance.
    Labelled(IndexSet<Box<str>>, Aliases),
}

impl Names {
    pub(crate) fn numbered(first: usize, count: usize) -> Self {
        Self(Kind::Numbered { first, count })
    }

    /// The number of vertices.
    pub fn count(&self) -> usize {
        match &self.0 {
            Kind::Numbered { count, .. } => *count,
            Kind::Labelled(labels, _) => labels.len(),
        }
    }

    /// Whether the vertices are numbered from 1.
    pub fn counts_from_one(&self) -> bool {
        matches!(self.0, Kind::Numbered { first: 1, .. })
    }

    /// All names, unless the vertices are numbered.
    pub fn labels(&self) -> impl Iterator<Item = &str> {
        let labels = if let Kind::Labelled(labels, _) = &self.0 { Some(labels) } else { None };
        labels.into_iter().flatten().map(AsRef::as_ref)
    }

    /// The other names by which vertices may be asked for.
    pub fn aliases(&self) -> impl Iterator<Item = (&str, usize)> {
        let aliases = if let Kind::Labelled(_, aliases) = &self.0 { Some(aliases) } else { None };
        aliases.into_iter().flatten().map(|(alias, &vertex)| (&**alias, vertex))
    }

    /// The vertex of this name, if there is one.
    pub(crate) fn get(&self, name: &str) -> Option<usize> {
        match &self.0 {
            Kind::Numbered { first, count } => {
                name.parse::<usize>().ok()?.checked_sub(*first).filter(|v| v < count)
            }
            Kind::Labelled(labels, aliases) => find(labels, aliases, name),
        }
    }

    /// The same, or an error. `what` is its part, for a message.
    pub(crate) fn find(&self, name: &[u8], what: &str) -> Result<usize, Error> {
        self.find_or(name, what, "is not in the network")
    }

    /// The vertex that the user calls `name`. `what` is its part, for a message.
    pub fn vertex_called(&self, name: &str, what: &str) -> Result<usize, Error> {
        self.find(name.trim().as_bytes(), what)
    }

    /// [`find`](Self::find) with another `complaint`.
    pub(crate) fn find_or(&self, name: &[u8], what: &str, complaint: &str) -> Result<usize, Error> {
        let text = String::from_utf8_lossy(name);
        self.get(&text).ok_or_else(|| {
            let known = match (&self.0, self.nearest(&text)) {
                (_, Some(nearest)) => format!("the nearest name is {}", quote(nearest)),
                (Kind::Numbered { first, count: count @ 1.. }, _) => {
                    format!("its vertices are {first} to {}", first + count - 1)
                }
                _ => "it has no vertices".into(),
            };
            Error::bad(format_args!("the {what} {} {complaint}: {known}", quote(name)))
        })
    }

    fn nearest(&self, name: &str) -> Option<&str> {
        let folded =
            |name: &str| name.chars().take(COMPARED).flat_map(char::to_lowercase).collect::<String>();
        let name = folded(name);
        self.labels().min_by_key(|label| strsim::osa_distance(&name, &folded(label)))
    }

    /// Two labels that differ only as `Lyon` and `lyon` do, or `7` and `07`.
    fn twins(&self) -> Option<[&str; 2]> {
        let Kind::Labelled(labels, _) = &self.0 else { return None };
        let mut respelt = HashMap::new();
        let plain = |label: &str| match Decimal::parse(label, Mark::Point) {
            Some((false, number)) => number.to_string(),
            _ => label.to_lowercase(),
        };
        let is_plain =
            |label: &str| !label.starts_with('0') && label.bytes().all(|byte| byte.is_ascii_digit());
        self.labels().filter(|label| !is_plain(label)).find_map(|label| {
            let plain = Some(plain(label)).filter(|plain| plain != label)?;
            let twin = labels.get(&*plain).map(AsRef::as_ref).or_else(|| respelt.insert(plain, label))?;
            Some([twin, label])
        })
    }

    /// The name of `vertex`, with control characters spelt out.
    pub fn show(&self, vertex: usize) -> Cow<'_, str> {
        match &self.0 {
            Kind::Numbered { first, .. } => (first + vertex).to_string().into(),
            Kind::Labelled(labels, _) => visible(&labels[vertex]),
        }
    }

    /// The names of `vertices` likewise, with a `separator` between them.
    pub fn join(&self, vertices: impl IntoIterator<Item = usize>, separator: &str) -> String {
        vertices.into_iter().map(|vertex| self.show(vertex)).collect::<Vec<_>>().join(separator)
    }

    /// The names of `vertices` as a JSON list, which can be shown once.
    pub fn json_list(&self, vertices: impl IntoIterator<Item = usize>) -> impl Display {
        crate::json::list(vertices.into_iter().map(|vertex| self.json(vertex)))
    }

    /// The name of `vertex` as a JSON number or string.
    pub fn json(&self, vertex: usize) -> impl Display {
        fmt::from_fn(move |f| {
            let label = match &self.0 {
                Kind::Numbered { first, .. } => {
                    return f.write_str(itoa::Buffer::new().format(first + vertex));
                }
                Kind::Labelled(labels, _) => {
                    serde_json::to_string(&labels[vertex]).map_err(|_| fmt::Error)?
                }
            };
            // JSON asks for only some control characters to be escaped.
            label.split_inclusive(is_unsafe).try_for_each(|part| match part.char_indices().next_back() {
                Some((end, last)) if is_unsafe(last) => {
                    write!(f, "{}\\u{:04x}", &part[..end], u32::from(last))
                }
                _ => f.write_str(part),
            })
        })
    }
}

impl Wording for Names {
    fn vertex(&self, vertex: usize) -> String {
        self.show(vertex).into_owned()
    }
}
