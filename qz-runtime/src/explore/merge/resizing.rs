//! Measures boxes against each other, and resizes them. It only makes guesses, which are then tested.

use super::boxes::{Boxes, Side};
use crate::interval::Interval;
use crate::path::restrict;
use crate::semantics::Floats;

impl Side {
    /// How far `other` sticks out, in widths of this side.
    fn excess(self, other: Side) -> f64 {
        if self.encloses(other) {
            return 0.0;
        }
        let (outer, inner) = (self.floats.range, other.floats.range);
        let excess = (outer.hull(inner).width() - outer.width()) / outer.width();
        if excess.is_nan() { f64::INFINITY } else { excess }
    }
}

/// A bound of some sides that is wider than the states reached. It is an upper bound on `sign`
/// times their values.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Slack {
    pub(crate) sign: f64,
    pub(crate) held: f64,
    pub(crate) reached: f64,
    /// How much further the states have reached lately.
    pub(crate) growth: f64,
}

impl Boxes {
    /// The range of float number `at`, over all discrete states that have one.
    pub(crate) fn range_of(&self, at: usize) -> Interval {
        let sides = self.0.values().filter_map(|sides| sides.get(at));
        sides.fold(Interval::EMPTY, |range, side| range.hull(side.floats.range))
    }

    /// Whether the two have the same discrete parts, and bounds that differ by next to nothing.
    pub(crate) fn is_same_as(&self, other: &Boxes) -> bool {
        self.0.keys().eq(other.0.keys())
            && self.excess(other, 1.0) + other.excess(self, 1.0) <= 1e-9
    }

    /// How far each side of `other` sticks out, in widths, with its discrete part and its slot. Boxes
    /// that only `other` has are passed over.
    pub(crate) fn excesses<'a>(
        &'a self,
        other: &'a Boxes,
    ) -> impl Iterator<Item = (f64, &'a [u64], usize)> {
        other.0.iter().flat_map(|(words, theirs)| {
            let pairs = self.0.get(words).into_iter().flatten().zip(theirs).enumerate();
            pairs.map(|(at, (own, &theirs))| (own.excess(theirs), &words[..], at))
        })
    }

    /// How far `other` sticks out in all. Each side counts for at most `most`.
    pub(crate) fn excess(&self, other: &Boxes, most: f64) -> f64 {
        self.excesses(other).map(|(excess, ..)| excess.min(most)).sum()
    }

    /// Moves each bound outwards by `share` of the width. None crosses zero, where divisions and
    /// roots would fail; a bound that has to will have crossed it before the next attempt.
    pub(crate) fn inflate(&mut self, share: f64) {
        for side in self.0.values_mut().flatten().filter(|side| side.fixed.is_none()) {
            let range = side.floats.range;
            let margin = share * (range.width() + 1e-6 * range.magnitude());
            let lower = |lo: f64| match lo {
                0.0.. => (lo - margin).max(lo / (1.0 + 4.0 * share)),
                _ => lo - margin,
            };
            if range.is_finite() {
                let range = Interval::new(lower(range.lo()), -lower(-range.hi()));
                side.floats = Floats::new(range, side.floats.nan);
            }
        }
    }

    /// Covers `other` too, and moves each bound that had to give way `overshoot` times as far again.
    pub(crate) fn widen(&mut self, other: &Boxes, overshoot: f64) {
        let before = self.clone();
        self.add_boxes(other);
        for (words, sides) in &mut self.0 {
            for (side, old) in sides.iter_mut().zip(before.0.get(words).into_iter().flatten()) {
                let (new, old) = (side.floats.range, old.floats.range);
                let lower = |new_lo: f64, old_lo: f64| match new_lo < old_lo && !old.is_empty() {
                    true => new_lo - overshoot * (old_lo - new_lo + 1e-3 * new.width()),
                    false => new_lo,
                };
                let range = Interval::new(lower(new.lo(), old.lo()), -lower(-new.hi(), -old.hi()));
                side.floats = Floats::new(range.hull(new), side.floats.nan);
            }
        }
    }

    /// The bounds that `reach` does not attain, and of whose margin `image` has lost no more than
    /// `share`. A value that is handed from one
    /// discrete state to another has the same bound in both, so equal bounds count as one.
    pub(crate) fn slack(
        &self,
        image: &Boxes,
        share: f64,
        reach: &Boxes,
        earlier: &Boxes,
    ) -> Vec<Slack> {
        let bound_in = |boxes: &Boxes, words: &Vec<u64>, at: usize, sign: f64| {
            boxes.0.get(words).map_or(f64::NEG_INFINITY, |sides| sides[at].bound(sign))
        };
        let sides = || {
            let each = self.0.iter().flat_map(|(words, sides)| {
                sides.iter().enumerate().map(move |(at, side)| (words, at, side))
            });
            each.filter(|(.., side)| side.fixed.is_none())
        };
        let mut slack: Vec<Slack> = Vec::new();
        for sign in [1.0, -1.0] {
            for (words, at, side) in sides() {
                let held = side.bound(sign);
                let is_listed = slack.iter().any(|other| (other.sign, other.held) == (sign, held));
                let margin = held - bound_in(reach, words, at, sign).max(-held.abs());
                // The bound need not be a float of the program's format, so a step may round it.
                let lost = held - 1e-6 * held.abs() - bound_in(image, words, at, sign);
                let is_attained = lost <= share * margin;
                if held.is_finite() && !is_listed && is_attained {
                    let [reached, before] = [reach, earlier].map(|boxes| {
                        let alike = sides().filter(|(.., side)| side.bound(sign) == held);
                        alike
                            .map(|(words, at, _)| bound_in(boxes, words, at, sign))
                            .fold(f64::MIN, f64::max)
                    });
                    slack.push(Slack { sign, held, reached, growth: reached - before });
                }
            }
        }
        slack.retain(|slack| f64::MIN < slack.reached && slack.reached < slack.held);
        slack
    }

    /// These boxes, with `bound` wherever `sign` times a side was bounded by `old`.
    pub(crate) fn with_bound(&self, sign: f64, old: f64, bound: f64) -> Boxes {
        let mut boxes = self.clone();
        let below = Interval::new(f64::NEG_INFINITY, bound);
        for side in boxes.0.values_mut().flatten().filter(|side| side.bound(sign) == old) {
            side.floats = restrict(side.floats, if sign > 0.0 { below } else { -below });
        }
        boxes
    }
}
