//! What the input calls its vertices.

use std::borrow::Cow;
use std::fmt::{self, Display};

use indexmap::IndexSet;
use preflow_model::Wording;
use unicode_normalization::{UnicodeNormalization, is_nfc};

use crate::escape::{is_unsafe, quote, visible};
use crate::{Decimal, Error, Mark};

/// Only this much of a name is compared with others, so that a long one costs no more.
const COMPARED: usize = 48;
/// About what a label takes in its set, beside its text.
const LABEL_BYTES: usize = 64;

/// `ö` may be one character or two, and nobody can see which.
fn composed(label: &str) -> Cow<'_, str> {
    if label.is_ascii() || is_nfc(label) { label.into() } else { label.nfc().collect() }
}

/// The labels of a file, as it is read.
#[derive(Default)]
pub(crate) struct Labels(IndexSet<Box<str>>);

impl Labels {
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// The number of `label`, which is the next one if it is new. `what` is its part, for a message.
    pub fn add(&mut self, label: &str, what: &str) -> Result<usize, Error> {
        let label = &*composed(label);
        if let Some(number) = self.0.get_index_of(label) {
            return Ok(number);
        }
        if label.is_empty() {
            return Err(Error::bad(format_args!("the {what} is missing")));
        }
        if self.len() == self.0.capacity() {
            preflow_model::expect_memory((self.len() * (LABEL_BYTES + label.len().min(256))) as u64)?;
        }
        Ok(self.0.insert_full(label.into()).0)
    }

    /// The same for a label that must be new. `lines` has the line of each.
    pub fn add_new(&mut self, label: &str, lines: &[u64]) -> Result<usize, Error> {
        let number = self.add(label, "name")?;
        lines.get(number).map_or(Ok(number), |line| {
            Err(Error::bad(format_args!("{} stands in line {line} too", quote(label))))
        })
    }

    pub fn into_names(self) -> Names {
        Names(Kind::Labelled(self.0))
    }
}

/// The names of the vertices `0..count()`.
#[derive(Clone, Debug)]
pub struct Names(Kind);

#[derive(Clone, Debug)]
enum Kind {
    /// Consecutive numbers.
    Numbered { first: usize, count: usize },
    /// Text, in order of appearance.
    Labelled(IndexSet<Box<str>>),
}

impl Names {
    pub(crate) fn numbered(first: usize, count: usize) -> Self {
        Self(Kind::Numbered { first, count })
    }

    /// The number of vertices.
    pub fn count(&self) -> usize {
        match &self.0 {
            Kind::Numbered { count, .. } => *count,
            Kind::Labelled(labels) => labels.len(),
        }
    }

    pub(crate) fn counts_from_one(&self) -> bool {
        matches!(self.0, Kind::Numbered { first: 1, .. })
    }

    /// All names, unless the vertices are numbered.
    pub fn labels(&self) -> impl Iterator<Item = &str> {
        let labels = if let Kind::Labelled(labels) = &self.0 { Some(labels) } else { None };
        labels.into_iter().flatten().map(AsRef::as_ref)
    }

    /// The vertex of this name, if there is one.
    pub(crate) fn get(&self, name: &str) -> Option<usize> {
        match &self.0 {
            Kind::Numbered { first, count } => {
                name.parse::<usize>().ok()?.checked_sub(*first).filter(|v| v < count)
            }
            Kind::Labelled(labels) => labels.get_index_of(&*composed(name)),
        }
    }

    /// The same, or an error. `what` is its part, for a message.
    pub(crate) fn find(&self, name: &[u8], what: &str) -> Result<usize, Error> {
        self.find_or(name, what, "is not in the network")
    }

    /// With another `complaint`.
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

    /// Two labels that differ only as `Lyon` and `lyon` do, or `7` and `7.0`.
    pub(crate) fn twins(&self) -> Option<[&str; 2]> {
        let Kind::Labelled(labels) = &self.0 else { return None };
        let mut respelt = std::collections::HashMap::new();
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
            Kind::Labelled(labels) => visible(&labels[vertex]),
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
                Kind::Labelled(labels) => serde_json::to_string(&labels[vertex]).map_err(|_| fmt::Error)?,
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
