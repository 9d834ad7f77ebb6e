//! Leaves out of the network what needs no cut. Most of a block model is barren rock that no ore lies under, or air.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::mem::replace;

/// Pairs of an item and another, in the order of the items.
struct Lists<'p> {
    starts: Vec<u32>,
    pairs: Cow<'p, [[u32; 2]]>,
}

impl<'p> Lists<'p> {
    /// Most files list the needs item by item, and then they are not copied.
    fn new(items: usize, mut pairs: Cow<'p, [[u32; 2]]>) -> Self {
        let mut starts = vec![0u32; items + 1];
        if pairs.is_sorted_by_key(|pair| pair[0]) {
            (1..).zip(&*pairs).for_each(|(end, pair)| starts[pair[0] as usize + 1] = end);
            (1..=items).for_each(|item| starts[item] = starts[item].max(starts[item - 1]));
            return Self { starts, pairs };
        }
        pairs.iter().for_each(|pair| starts[pair[0] as usize] += 1);
        (1..=items).for_each(|item| starts[item] += starts[item - 1]);
        let mut sorted = vec![[0; 2]; pairs.len()];
        for &pair in pairs.iter().rev() {
            starts[pair[0] as usize] -= 1;
            sorted[starts[pair[0] as usize] as usize] = pair;
        }
        pairs = sorted.into();
        Self { starts, pairs }
    }

    fn of(&self, item: u32) -> impl Iterator<Item = u32> {
        self.pairs[self.starts[item as usize] as usize..self.starts[item as usize + 1] as usize]
            .iter()
            .map(|pair| pair[1])
    }

    /// Visits all that `found` leads to, by way of those that `enter` accepts.
    fn spread(&self, mut found: Vec<u32>, mut enter: impl FnMut(usize) -> bool) {
        while let Some(item) = found.pop() {
            found.extend(self.of(item).filter(|&other| enter(other as usize)));
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    /// It is worth nothing, and so is all that it needs.
    Idle,
    /// It is a loss, and only losses need it.
    Barren,
    Contested,
}

/// The items that are neither idle nor barren, as a problem of their own.
pub(super) struct Contested<'p> {
    /// Their numbers among all, ascending.
    pub items: Vec<u32>,
    kinds: Vec<Kind>,
    needs: Lists<'p>,
}

impl<'p> Contested<'p> {
    /// `signs` are those of the values.
    pub fn new(signs: &[Ordering], needs: &'p [[u32; 2]]) -> Self {
        let (all, is_zero) = (|| 0..signs.len() as u32, |item: u32| signs[item as usize].is_eq());
        let needs = Lists::new(signs.len(), needs.into());
        let kind =
            |sign: &Ordering| [Kind::Barren, Kind::Idle, Kind::Contested][(*sign as isize + 1) as usize];
        let mut kinds: Vec<_> = signs.iter().map(kind).collect();
        let mut promote = |lists: &Lists<'_>, roots, kind| {
            lists.spread(roots, |item| {
                kinds[item] == kind && replace(&mut kinds[item], Kind::Contested) == kind
            });
            all().filter(|&item| kinds[item as usize] == Kind::Contested).collect()
        };
        let needers = all()
            .filter(|&item| is_zero(item))
            .flat_map(|item| needs.of(item).map(move |needed| [needed, item]));
        let roots = promote(
            &Lists::new(signs.len(), needers.collect()),
            all().filter(|&item| !is_zero(item)).collect(),
            Kind::Idle,
        );
        Self { items: promote(&needs, roots, Kind::Barren), kinds, needs }
    }

    /// Their needs of each other, by their places in `items`.
    pub fn needs(&self) -> Vec<[u32; 2]> {
        let (mut places, mut needs) =
            (vec![u32::MAX; self.kinds.len()], Vec::with_capacity(self.needs.pairs.len()));
        (0..).zip(&self.items).for_each(|(place, &item)| places[item as usize] = place);
        for (place, &item) in (0..).zip(&self.items) {
            let needed = self.needs.of(item).map(|needed| places[needed as usize]);
            needs.extend(needed.filter(|&needed| needed != u32::MAX).map(|needed| [place, needed]));
        }
        needs
    }

    /// The shell of every item, from `shells` of these. An idle item has that of the first to need it, or else `alone`,
    /// and a barren one has the shell `never`.
    pub fn expand(&self, shells: &[u32], alone: u32, never: u32) -> Vec<u32> {
        let mut first: Vec<_> =
            self.kinds.iter().map(|&kind| if kind == Kind::Idle { alone } else { never }).collect();
        let mut members = vec![Vec::new(); never as usize + 1];
        for (&item, &shell) in self.items.iter().zip(shells) {
            first[item as usize] = shell;
            members[shell as usize].push(item);
        }
        for (shell, members) in (0..alone).zip(members) {
            self.needs
                .spread(members, |item| first[item] > shell && replace(&mut first[item], shell) > shell);
        }
        first
    }
}
