//! Decisions with two sides: comparisons, and the tests for NaN and for the sign.

use super::guard::Infeasible;
use crate::execution::Domain;
use crate::execution::arena::{Knowledge, Operand};
use crate::execution::engine::Engine;
use crate::execution::orders::Order;
use crate::execution::ranges::is_impossible;
use crate::execution::stop::abandon;
use crate::interval::Interval;
use crate::semantics::{Comparison, Floats, Format, Operation};

const NON_POSITIVE: Interval = Interval::new(f64::NEG_INFINITY, 0.0);

pub(in crate::execution) fn holds(comparison: Comparison, left: f64, right: f64) -> bool {
    match comparison {
        Comparison::Less => left < right,
        Comparison::LessOrEqual => left <= right,
        Comparison::Equal => left == right,
    }
}

/// The outcome, if it is the same for all numbers in the two ranges.
fn decided(comparison: Comparison, left: Interval, right: Interval) -> Option<bool> {
    let (sometimes, always) = match comparison {
        Comparison::Equal => (!left.intersect(right).is_empty(), left.is_point() && left == right),
        _ => (holds(comparison, left.lo(), right.hi()), holds(comparison, left.hi(), right.lo())),
    };
    (!sometimes || always).then_some(sometimes)
}

pub(super) fn digest(ranges: &[Interval]) -> u64 {
    let bounds = ranges.iter().flat_map(|range| [range.lo(), range.hi()]);
    bounds.fold(0, |digest, bound| digest.rotate_left(17) ^ bound.to_bits())
}

/// An open comparison of two numbers.
#[derive(Clone, Copy)]
struct Sides {
    left: Operand,
    right: Operand,
    /// `left - right`, exactly, if both vary and forms relate them.
    difference: Option<Operand>,
    format: Format,
}

impl Engine {
    pub(in crate::execution) fn compare(
        &mut self,
        comparison: Comparison,
        format: Format,
        left: Operand,
        right: Operand,
    ) -> bool {
        self.last_decision = None;
        let [a, b] = [left, right].map(|operand| self.arena.floats(operand));
        let outcome = decided(comparison, a.range, b.range);
        if outcome == Some(false) || a.range.is_empty() || b.range.is_empty() {
            return false;
        }
        if (a.nan && self.is_nan(left)) || (b.nan && self.is_nan(right)) {
            return false;
        }
        if left == right {
            return comparison != Comparison::Less;
        }
        if outcome == Some(true) {
            return true;
        }
        let [a, b] = [left, right].map(|operand| self.sharpen_or_abandon(operand).range);
        if let Some(outcome) = decided(comparison, a, b) {
            return outcome;
        }
        let is_strict = comparison == Comparison::Less;
        if comparison != Comparison::Equal && self.is_ordered(left, right, is_strict) {
            return true;
        }
        let is_equal_excluded =
            comparison == Comparison::Equal && self.is_ordered(left, right, true);
        if is_equal_excluded || self.is_ordered(right, left, !is_strict) {
            return false;
        }
        // Not before this, since orders are remembered by node.
        let [left, right] = [left, right].map(|operand| self.see_through(operand));
        let is_related = self.settings.domain != Domain::Interval
            && matches!((left, right), (Operand::Node(_), Operand::Node(_)))
            && (a.is_finite() && b.is_finite());
        let difference = is_related.then(|| self.exactly(Operation::Sub, &[left, right]));
        if let Some(difference) = difference {
            let gap = self.sharpen_or_abandon(difference).range;
            if let Some(outcome) = decided(comparison, gap, Interval::ZERO) {
                return outcome;
            }
        }
        self.last_decision = Some([a, b]);
        self.note_thresholds(&[left, right]);
        let sides = Sides { left, right, difference, format };
        let holds = self.fork(digest(&[a, b]), |engine, holds| match (comparison, holds) {
            (Comparison::Equal, true) => engine.learn_equal(sides),
            (Comparison::Equal, false) => engine.learn_unequal(sides),
            (_, true) => engine.learn_order(sides, false, comparison == Comparison::Less),
            (_, false) => engine.learn_order(sides, true, comparison != Comparison::Less),
        });
        self.note_profile();
        holds
    }

    pub(in crate::execution) fn is_nan(&mut self, operand: Operand) -> bool {
        let floats = self.arena.floats(operand);
        let (Operand::Node(index), true, false) = (operand, floats.nan, floats.range.is_empty())
        else {
            return floats.nan;
        };
        self.fork(digest(&[floats.range]), |engine, is_nan| {
            let floats = Floats::new(if is_nan { Interval::EMPTY } else { floats.range }, is_nan);
            engine.arena.revise(index, Knowledge { floats, ..*engine.arena.knowledge(index) });
            Ok(())
        })
    }

    pub(in crate::execution) fn is_sign_negative(&mut self, operand: Operand) -> bool {
        if let Operand::Constant(value) = self.see_through(operand) {
            return value.is_sign_negative();
        }
        if self.is_nan(operand) {
            return self.fork(0, |_, _| Ok(()));
        }
        let range = self.sharpen_or_abandon(operand).range;
        if !range.contains(0.0) {
            return range.hi() < 0.0;
        }
        self.fork(digest(&[range]), |engine, is_negative| {
            engine.constrain(operand, if is_negative { NON_POSITIVE } else { -NON_POSITIVE })
        })
    }

    pub(super) fn sharpen_or_abandon(&mut self, operand: Operand) -> Floats {
        let floats = self.sharpen(operand);
        if is_impossible(floats) {
            abandon();
        }
        floats
    }

    /// Takes the true side first. Both are tried at once, so that a side that cannot happen is
    /// never replayed.
    fn fork(
        &mut self,
        digest: u64,
        learn: impl Fn(&mut Engine, bool) -> Result<(), Infeasible>,
    ) -> bool {
        let side = match self.replay_decision(digest) {
            Some(side) => side,
            None => {
                let mark = self.mark();
                let can_fail = learn(self, false).is_ok() && !self.has_contradiction();
                self.undo(&mark);
                if learn(self, true).is_ok() && !self.has_contradiction() {
                    self.add_decision(digest, 0, u64::from(can_fail));
                    return true;
                }
                self.undo(&mark);
                if !can_fail {
                    abandon();
                }
                self.add_decision(digest, 1, 1)
            }
        };
        if learn(self, side == 0).is_err() {
            abandon();
        }
        side == 0
    }

    /// Learns `left ≤ right`, or `right ≤ left` if `is_reversed`.
    fn learn_order(
        &mut self,
        sides: Sides,
        is_reversed: bool,
        is_strict: bool,
    ) -> Result<(), Infeasible> {
        let Sides { left, right, difference, format } = sides;
        let (lesser, greater) = if is_reversed { (right, left) } else { (left, right) };
        let mut least = self.arena.floats(lesser).range.lo();
        let mut most = self.arena.floats(greater).range.hi();
        if is_strict && !self.settings.is_real() {
            (least, most) = (format.next_up(least), format.next_down(most));
        }
        if let (Operand::Node(_), Operand::Node(_)) = (lesser, greater) {
            self.remember_order(Order { lesser, greater, is_strict });
        }
        let learn = if difference.is_some() { Engine::confine } else { Engine::constrain };
        learn(self, lesser, Interval::new(f64::NEG_INFINITY, most))?;
        learn(self, greater, Interval::new(least, f64::INFINITY))?;
        let gap = if is_reversed { -NON_POSITIVE } else { NON_POSITIVE };
        difference.map_or(Ok(()), |difference| self.constrain(difference, gap))
    }

    fn learn_equal(&mut self, sides: Sides) -> Result<(), Infeasible> {
        let [a, b] = [sides.left, sides.right].map(|operand| self.arena.floats(operand).range);
        self.constrain(sides.left, b)?;
        self.constrain(sides.right, a)?;
        sides.difference.map_or(Ok(()), |difference| self.constrain(difference, Interval::ZERO))
    }

    /// Ranges that only touch are ordered; otherwise nothing follows.
    fn learn_unequal(&mut self, sides: Sides) -> Result<(), Infeasible> {
        let [a, b] = [sides.left, sides.right].map(|operand| self.arena.floats(operand).range);
        if a.hi() <= b.lo() || b.hi() <= a.lo() {
            return self.learn_order(sides, a.hi() > b.lo(), true);
        }
        Ok(())
    }
}
