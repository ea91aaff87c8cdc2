//! Sets of states as one box for each discrete part. Inclusion in a box is exact to test, which
//! makes boxes the candidates for invariants.

use std::collections::BTreeMap;

use super::stored::StoredState;
use crate::explore::draws::Counts;
use crate::interval::Interval;
use crate::path::{Entry, Operand, Path, Snapshot, hull, is_impossible};
use crate::semantics::Floats;

/// One side of a box.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Side {
    pub(crate) floats: Floats,
    /// Set while every state has this very constant or outer value here, such as a parameter.
    pub(crate) fixed: Option<Operand>,
}

impl Side {
    pub(crate) fn entry(self) -> Entry {
        self.fixed.map_or(Entry::Any(self.floats), Entry::Outer)
    }

    /// Makes `bound` the upper bound on `sign` times the value.
    pub(crate) fn set_bound(&mut self, sign: f64, bound: f64) {
        let (lo, hi) = (self.floats.range.lo(), self.floats.range.hi());
        let range = if sign > 0.0 { Interval::new(lo, bound) } else { Interval::new(-bound, hi) };
        self.floats = Floats::new(range, self.floats.nan);
    }

    /// The upper bound on `sign` times the value.
    pub(crate) fn bound(self, sign: f64) -> f64 {
        if sign > 0.0 { self.floats.range.hi() } else { -self.floats.range.lo() }
    }

    pub(crate) fn encloses(self, other: Side) -> bool {
        match self.fixed {
            Some(_) => self.fixed == other.fixed,
            None => {
                let (outer, inner) = (self.floats, other.floats);
                (outer.nan || !inner.nan) && outer.range.encloses(inner.range)
            }
        }
    }
}

/// All methods need the path as the region found it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Boxes(pub(super) BTreeMap<Vec<u64>, Vec<Side>>);

fn sides<'a>(state: &'a StoredState, path: &'a Path) -> impl Iterator<Item = Side> + 'a {
    // Inclusion in a box does not look at the sign of a zero, so a box must not keep one.
    let unsigned = |floats: Floats| Floats::new(floats.range, floats.nan);
    (0..state.floats.len()).map(move |at| Side {
        floats: unsigned(state.floats.floats(at, path)),
        fixed: state.floats.outer(at),
    })
}

impl Boxes {
    pub(crate) fn around(states: &[StoredState], path: &Path) -> Self {
        let mut boxes = Boxes::default();
        boxes.add_states(states, path);
        boxes
    }

    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    pub(crate) fn get(&self, words: &[u64]) -> Option<&[Side]> {
        self.0.get(words).map(Vec::as_slice)
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (&Vec<u64>, &[Side])> + Clone {
        self.0.iter().map(|(words, sides)| (words, &sides[..]))
    }

    pub(crate) fn iter_mut(&mut self) -> impl Iterator<Item = (&Vec<u64>, &mut [Side])> {
        self.0.iter_mut().map(|(words, sides)| (words, &mut sides[..]))
    }

    pub(crate) fn encloses(&self, other: &Boxes) -> bool {
        other.iter().all(|(words, theirs)| {
            self.get(words).is_some_and(|own| own.iter().zip(theirs).all(|(a, &b)| a.encloses(b)))
        })
    }

    /// Keeps the states that `other` has too.
    pub(crate) fn meet(&mut self, other: &Boxes) {
        self.0.retain(|words, sides| {
            other.get(words).is_some_and(|theirs| {
                sides.iter_mut().zip(theirs).all(|(own, other)| {
                    let (a, b) = (own.floats, other.floats);
                    own.floats = Floats::new(a.range.intersect(b.range), a.nan && b.nan);
                    own.fixed = own.fixed.or(other.fixed);
                    !is_impossible(own.floats)
                })
            })
        });
    }

    pub(crate) fn discrete_parts(&self) -> impl Iterator<Item = &Vec<u64>> {
        self.0.keys()
    }

    pub(crate) fn add_states(&mut self, states: &[StoredState], path: &Path) {
        states.iter().for_each(|state| self.add(&state.words, sides(state, path)));
    }

    pub(crate) fn add_boxes(&mut self, other: &Boxes) {
        other.0.iter().for_each(|(words, sides)| self.add(words, sides.iter().copied()));
    }

    fn add(&mut self, words: &Vec<u64>, more: impl Iterator<Item = Side>) {
        let Some(sides) = self.0.get_mut(words) else {
            self.0.insert(words.clone(), more.collect());
            return;
        };
        for (side, more) in sides.iter_mut().zip(more) {
            side.floats = hull(side.floats, more.floats);
            side.fixed = side.fixed.filter(|_| side.fixed == more.fixed);
        }
    }

    pub(crate) fn contains(&self, state: &StoredState, path: &Path) -> bool {
        let own = self.0.get(&state.words);
        own.is_some_and(|own| own.iter().zip(sides(state, path)).all(|(a, b)| a.encloses(b)))
    }

    /// Narrows `states` to these boxes, which are known to hold every state that they stand for.
    pub(crate) fn clip(&self, states: &mut Vec<StoredState>) {
        states.retain_mut(|StoredState { words, floats, .. }| {
            self.0.get(words).is_some_and(|sides| {
                sides
                    .iter()
                    .enumerate()
                    .all(|(at, side)| floats.clip(at, side.floats.range).is_ok())
            })
        });
    }

    pub(crate) fn has_discrete_parts_of(&self, other: &Boxes) -> bool {
        other.0.keys().all(|words| self.0.contains_key(words))
    }

    /// A state for each box, with unrelated sides, that knows only what the path knows.
    pub(crate) fn states(&self, path: &Path, counts: &Counts) -> Vec<StoredState> {
        let mut counts = counts.clone();
        counts.forget();
        let state = |(words, sides): (&Vec<u64>, &Vec<Side>)| StoredState {
            words: words.clone(),
            floats: Snapshot::of(sides.iter().map(|side| side.entry()), path),
            counts: counts.clone(),
        };
        self.0.iter().map(state).collect()
    }
}
