//! Leaves out of the network what needs no cut. Most of a block model is barren rock that no ore lies under, or air.

use std::cmp::Ordering;
use std::mem::replace;

/// For each item, some others.
struct Lists {
    starts: Vec<u32>,
    others: Vec<u32>,
}

impl Lists {
    fn new(items: usize, pairs: impl DoubleEndedIterator<Item = [u32; 2]> + Clone) -> Self {
        let mut starts = vec![0u32; items + 1];
        pairs.clone().for_each(|[item, _]| starts[item as usize] += 1);
        (1..=items).for_each(|item| starts[item] += starts[item - 1]);
        let mut others = vec![0; starts[items] as usize];
        pairs.rev().for_each(|[item, other]| {
            starts[item as usize] -= 1;
            others[starts[item as usize] as usize] = other;
        });
        Self { starts, others }
    }

    fn of(&self, item: u32) -> &[u32] {
        &self.others[self.starts[item as usize] as usize..self.starts[item as usize + 1] as usize]
    }

    /// Visits all that `found` leads to, by way of those that `enter` accepts.
    fn spread(&self, mut found: Vec<u32>, mut enter: impl FnMut(usize) -> bool) {
        while let Some(item) = found.pop() {
            found.extend(self.of(item).iter().filter(|&&other| enter(other as usize)));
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
pub(super) struct Contested {
    /// Their numbers among all, ascending.
    pub items: Vec<u32>,
    kinds: Vec<Kind>,
    needs: Lists,
}

impl Contested {
    /// `signs` are those of the values.
    pub fn new(signs: &[Ordering], needs: &[[u32; 2]]) -> Self {
        let (all, is_zero) = (|| 0..signs.len() as u32, |item: u32| signs[item as usize].is_eq());
        let needs = Lists::new(signs.len(), needs.iter().copied());
        let kind =
            |sign: &Ordering| [Kind::Barren, Kind::Idle, Kind::Contested][(*sign as isize + 1) as usize];
        let mut kinds: Vec<_> = signs.iter().map(kind).collect();
        let mut promote = |lists: &Lists, roots, kind| {
            lists.spread(roots, |item| {
                kinds[item] == kind && replace(&mut kinds[item], Kind::Contested) == kind
            });
            all().filter(|&item| kinds[item as usize] == Kind::Contested).collect()
        };
        let needers = all()
            .filter(|&item| is_zero(item))
            .flat_map(|item| needs.of(item).iter().map(move |&needed| [needed, item]));
        let roots = promote(
            &Lists::new(signs.len(), needers),
            all().filter(|&item| !is_zero(item)).collect(),
            Kind::Idle,
        );
        Self { items: promote(&needs, roots, Kind::Barren), kinds, needs }
    }

    /// Their needs of each other, by their places in `items`.
    pub fn needs(&self) -> Vec<[u32; 2]> {
        let (mut places, mut needs) = (vec![u32::MAX; self.kinds.len()], Vec::new());
        (0..).zip(&self.items).for_each(|(place, &item)| places[item as usize] = place);
        for (place, &item) in (0..).zip(&self.items) {
            let needed = self.needs.of(item).iter().map(|&needed| places[needed as usize]);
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
