//! Grows the sides of boxes until a step stays in them.
//!
//! Bounds jump to the step's own constants, to each other, and to powers of two. Those are floats of
//! either format, which matters: rounding alone takes a convex combination past any other bound.

use std::collections::BTreeMap;

use crate::explore::Boxes;

/// A bound follows the states exactly this often, before it jumps.
const EXACT_PUSHES: i32 = 2;
/// A bound on the wrong side of zero goes there after this many pushes, and any to infinity after that
/// many.
const PUSHES_TO_ZERO: i32 = 6;
const PUSHES_TO_INFINITY: i32 = 15;
/// An `f32` integrator with no limit does stop, once it is some 2²⁴ times its increment, which rounding
/// then absorbs. Such a bound is true but of no use, and counts as growth.
pub(super) const ABSORPTION: f64 = (1 << 22) as f64;

#[derive(Clone, Copy, Default)]
struct Pushes {
    count: i32,
    /// The largest of its first few increments.
    stride: f64,
}

/// How often each bound has given way, by its float and by whether it is the upper one.
#[derive(Default)]
pub(super) struct Limits(BTreeMap<(usize, bool), Pushes>);

impl Limits {
    /// Makes `boxes` hold `reached`. Returns whether they had to change.
    pub(super) fn grow(&mut self, boxes: &mut Boxes, reached: &Boxes, thresholds: &[f64]) -> bool {
        if boxes.encloses(reached) {
            return false;
        }
        let before = boxes.clone();
        boxes.add_boxes(reached);
        let earlier = self.0.clone();
        for (words, sides) in boxes.iter_mut() {
            let Some(old) = before.get(words) else { continue };
            for (at, side) in sides.iter_mut().enumerate().filter(|(_, it)| it.fixed.is_none()) {
                for sign in [1.0, -1.0] {
                    let (needed, held) = (side.bound(sign), old[at].bound(sign));
                    if needed > held {
                        let Pushes { count, stride } =
                            earlier.get(&(at, sign > 0.0)).copied().unwrap_or_default();
                        let stride =
                            if count <= EXACT_PUSHES { stride.max(needed - held) } else { stride };
                        self.0.insert((at, sign > 0.0), Pushes { count: count + 1, stride });
                        let others =
                            old.iter().filter(|it| it.fixed.is_none()).map(|it| it.bound(sign));
                        let constants = thresholds.iter().map(|threshold| sign * threshold);
                        side.set_bound(sign, next_bound(needed, count, constants, others));
                    }
                }
            }
        }
        true
    }

    /// Whether this bound has jumped, and so may be far too wide.
    pub(super) fn has_jumped(&self, at: usize, sign: f64) -> bool {
        self.0.get(&(at, sign > 0.0)).is_some_and(|pushes| pushes.count > EXACT_PUSHES)
    }

    /// Whether `bound` holds only because rounding absorbs the increments, or because it is infinite.
    pub(super) fn is_no_limit(&self, at: usize, sign: f64, bound: f64, thresholds: &[f64]) -> bool {
        let is_vast = |it: &Pushes| bound == f64::INFINITY || bound > ABSORPTION * it.stride;
        self.has_jumped(at, sign)
            && self.0.get(&(at, sign > 0.0)).is_some_and(is_vast)
            && !thresholds.contains(&(sign * bound))
    }
}

fn next_bound(
    needed: f64,
    pushes: i32,
    constants: impl Iterator<Item = f64>,
    others: impl Iterator<Item = f64>,
) -> f64 {
    let factor = f64::from(pushes - EXACT_PUSHES).exp2();
    let jump = match pushes {
        ..EXACT_PUSHES => return needed,
        PUSHES_TO_INFINITY.. => f64::INFINITY,
        _ if needed > 0.0 => needed.log2().ceil().exp2() * factor,
        PUSHES_TO_ZERO.. => 0.0,
        _ => -(-needed).log2().floor().exp2() / factor,
    };
    let marks = constants.chain(others.filter(|&other| other <= jump));
    marks.filter(|&mark| mark >= needed).reduce(f64::min).unwrap_or(jump.max(needed))
}
