//! Push and relabel on a *strip*: eight vertices in a row, without a branch on their state.

use preflow_base::lanes::{LANES, Lanes, lanes};
use preflow_base::{Integer, Signed};

use crate::state::{Counters, Height};

/// A part of every plane, which one worker has to itself. Its vertices count from its start.
#[allow(missing_docs, reason = "the fields are parts of the planes of the same name")]
pub struct Window<'w, E> {
    pub excess: &'w mut [E],
    pub heights: &'w mut [Height],
    /// For each strip, a bit for each active vertex.
    pub active: &'w mut [u8],
    /// The link to the next vertex, and the others.
    pub row: LinkWindow<'w, E>,
    pub across: Vec<LinkWindow<'w, E>>,
    pub ceiling: Height,
}

/// The same part of a [`Link`](super::Link).
#[allow(missing_docs, reason = "as above")]
pub struct LinkWindow<'w, E> {
    pub delta: usize,
    pub up: &'w mut [E],
    pub total: &'w [E],
}

/// Counts of operations, lane by lane.
pub struct Tallies<V> {
    pushes: V,
    nonsaturating: V,
    relabels: V,
}

impl<V: Lanes> Tallies<V> {
    /// None so far.
    #[inline(always)]
    pub fn zero() -> Self {
        Self { pushes: zero(), nonsaturating: zero(), relabels: zero() }
    }

    /// Counts the pushes of `amounts` along arcs that had `residuals`.
    #[inline(always)]
    fn push(&mut self, amounts: V, residuals: V) {
        let pushed = amounts.above(zero());
        self.pushes = self.pushes - pushed;
        self.nonsaturating = self.nonsaturating - pushed.only(residuals.above(amounts));
    }

    /// Adds up the lanes.
    #[inline(always)]
    pub fn add_to(self, counters: &mut Counters) {
        let [pushes, nonsaturating, relabels] =
            [self.pushes.items(), self.nonsaturating.items(), self.relabels.items()]
                .map(|counts| counts.iter().map(|count| count.cast::<u64>()).sum::<u64>());
        counters.saturating_pushes += pushes - nonsaturating;
        counters.nonsaturating_pushes += nonsaturating;
        counters.relabels += relabels;
    }
}

#[inline(always)]
fn zero<V: Lanes>() -> V {
    V::splat(V::Item::ZERO)
}

/// A strip in the course of its discharge.
struct Strip<V> {
    at: usize,
    heights: V,
    /// One below the ceiling.
    top: V,
    /// The excess that is still to be pushed.
    left: V,
    /// The lowest head of an open arc so far, up to `top`.
    lowest: V,
}

impl<V: Lanes> Strip<V> {
    /// Takes as much excess as fits the admissible ones of arcs with these `residuals` and `heads`.
    #[inline(always)]
    fn push(&mut self, residuals: V, heads: V, tallies: &mut Tallies<V>) -> V {
        let amounts = self.left.min(residuals.only(self.heights.above(heads)));
        self.left = self.left - amounts;
        tallies.push(amounts, residuals);
        amounts
    }

    /// Takes note of arcs for the relabel.
    #[inline(always)]
    fn observe(&mut self, residuals: V, heads: V) {
        self.lowest = self.lowest.min(heads.max(self.top.unless(residuals.above(zero()))));
    }
}

impl<E: Signed> Window<'_, E> {
    /// Pushes from the strip that starts `at` a multiple of eight, and then lifts each of its vertices
    /// that has no deficit as far as its open arcs allow.
    ///
    /// Lifting several at once keeps the heights valid, since each stays within one of what its
    /// neighbours had before, and those only rise.
    #[inline(always)]
    pub fn discharge<V: Lanes<Item = E>>(&mut self, at: usize, tallies: &mut Tallies<V>) {
        let (heights, top) = (self.heights_at::<V>(at), V::splat((self.ceiling - 1).cast()));
        let active = V::load(self.excess, at).max(zero()).unless(heights.above(top));
        let mut strip = Strip { at, heights, top, left: active, lowest: top };
        for link in 0..self.across.len() {
            self.push_across(link, &mut strip, tallies);
        }
        let received = self.push_along_row(&mut strip, tallies);
        let excess = V::load(self.excess, at) - active + strip.left + received;
        excess.store(self.excess, at);

        let lifted = heights.max((strip.lowest + V::splat(E::narrow(1))).unless(zero::<V>().above(excess)));
        self.heights[at..at + LANES].copy_from_slice(&lifted.words());
        tallies.relabels = tallies.relabels - lifted.above(heights);
        self.active[at / LANES] = excess.above(zero()).unless(lifted.above(top)).signs();
    }

    #[inline(always)]
    fn heights_at<V: Lanes>(&self, at: usize) -> V {
        V::of_words(*lanes(self.heights, at))
    }

    #[inline(always)]
    fn push_across<V: Lanes<Item = E>>(
        &mut self,
        link: usize,
        strip: &mut Strip<V>,
        tallies: &mut Tallies<V>,
    ) {
        let (at, delta) = (strip.at, self.across[link].delta);
        let (above, below) = (self.heights_at::<V>(at + delta), self.heights_at::<V>(at - delta));
        let link = &mut self.across[link];

        let room = V::load(link.up, at);
        let raised = strip.push(room, above, tallies);
        (room - raised).store(link.up, at);

        let (up, total) = (V::load(link.up, at - delta), V::load(link.total, at - delta));
        let lowered = strip.push(total - up, below, tallies);
        (up + lowered).store(link.up, at - delta);

        // In a narrow grid both ends of an arc are in the strip, and the push down has opened arcs up.
        strip.observe(if delta < LANES { V::load(link.up, at) } else { room - raised }, above);
        strip.observe(total - up - lowered, below);
        self.deliver(at + delta, raised);
        self.deliver(at - delta, lowered);
    }

    #[inline(always)]
    fn deliver<V: Lanes<Item = E>>(&mut self, at: usize, amounts: V) {
        let excess = V::load(self.excess, at) + amounts;
        excess.store(self.excess, at);
        let [first, second] =
            (u16::from(amounts.min(excess).above(zero()).signs()) << (at % LANES)).to_le_bytes();
        self.active[at / LANES] |= first;
        self.active[at / LANES + 1] |= second;
    }

    /// Returns what the strip's own vertices receive. They are shifted in registers, because a load that
    /// overlaps a recent store in part has to wait for it.
    #[inline(always)]
    fn push_along_row<V: Lanes<Item = E>>(&mut self, strip: &mut Strip<V>, tallies: &mut Tallies<V>) -> V {
        let (at, next, previous) = (strip.at, strip.at + LANES, strip.at - 1);
        let right = strip.heights.before(self.heights[next].cast());
        let left = strip.heights.after(self.heights[previous].cast());
        let up = V::load(self.row.up, at);
        let down = V::load(self.row.total, previous) - up.after(self.row.up[previous]);

        let (raised, lowered) = (strip.push(up, right, tallies), strip.push(down, left, tallies));
        let (from_left, from_right) = (raised.after(E::ZERO), lowered.before(E::ZERO));
        (up - raised + from_right).store(self.row.up, at);
        strip.observe(up - raised + from_right, right);
        strip.observe(down - lowered + from_left, left);

        let (to_next, to_previous) = (raised.items()[LANES - 1], lowered.items()[0]);
        self.row.up[previous] += to_previous;
        self.deliver_one(next, to_next);
        self.deliver_one(previous, to_previous);
        from_left + from_right
    }

    #[inline(always)]
    fn deliver_one(&mut self, v: usize, amount: E) {
        self.excess[v] += amount;
        self.active[v / LANES] |= u8::from(amount.min(self.excess[v]) > E::ZERO) << (v % LANES);
    }
}
