//! Tests with two answers: comparisons, and the tests for NaN and for the sign.

use super::facts::Order;
use super::knowledge::Knowledge;
use super::range::{Impossible, possible};
use super::state::Path;
use super::value::Operand;
use crate::interval::Interval;
use crate::semantics::{Comparison, Floats, Format, Operation};

const NON_POSITIVE: Interval = Interval::new(f64::NEG_INFINITY, 0.0);

pub(crate) fn holds(comparison: Comparison, left: f64, right: f64) -> bool {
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

/// Tells a decision about these ranges from others.
pub(crate) fn digest(ranges: &[Interval]) -> u64 {
    let bounds = ranges.iter().flat_map(|range| [range.lo(), range.hi()]);
    bounds.fold(0, |digest, bound| digest.rotate_left(17) ^ bound.to_bits())
}

/// What a path says of a test.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Answer {
    Known(bool),
    /// The test depends on this question.
    Open(Question),
}

/// A question that the executions on a path may answer either way.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Question {
    IsNan(u32, Interval),
    /// Whether the sign bit of a number in this range is set.
    IsNegative(Operand, Interval),
    /// The same for a NaN, of which nothing follows.
    IsNegativeNan,
    Holds(Sides),
}

/// A comparison of two numbers.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sides {
    comparison: Comparison,
    pub(crate) operands: [Operand; 2],
    pub(crate) ranges: [Interval; 2],
    /// `left - right`, exactly, if both vary and forms relate them.
    difference: Option<Operand>,
    format: Format,
}

impl Question {
    pub(crate) fn digest(&self) -> u64 {
        match *self {
            Question::IsNan(_, range) | Question::IsNegative(_, range) => digest(&[range]),
            Question::IsNegativeNan => 0,
            Question::Holds(sides) => digest(&sides.ranges),
        }
    }
}

impl Path {
    /// If the open question is whether an operand is NaN, a "no" calls for comparing again.
    pub(crate) fn compare(
        &mut self,
        comparison: Comparison,
        format: Format,
        [left, right]: [Operand; 2],
    ) -> Result<Answer, Impossible> {
        let (a, b) = (self.floats(left), self.floats(right));
        let outcome = decided(comparison, a.range, b.range);
        if outcome == Some(false) || a.range.is_empty() || b.range.is_empty() {
            return Ok(Answer::Known(false));
        }
        if a.nan || b.nan {
            return Ok(self.is_nan(if a.nan { left } else { right }));
        }
        if left == right {
            return Ok(Answer::Known(comparison != Comparison::Less));
        }
        if outcome == Some(true) {
            return Ok(Answer::Known(true));
        }
        let (a, b) = (possible(self.sharpen(left))?.range, possible(self.sharpen(right))?.range);
        if let Some(outcome) =
            decided(comparison, a, b).or_else(|| self.by_order(comparison, left, right))
        {
            return Ok(Answer::Known(outcome));
        }
        // Not before this, since orders are remembered by node.
        let operands = [left, right].map(|operand| self.see_through(operand));
        let mut difference = None;
        if self.rules().has_forms()
            && matches!(operands, [Operand::Node(_), Operand::Node(_)])
            && (a.is_finite() && b.is_finite())
        {
            let gap = *difference.insert(self.exactly(Operation::Sub, &operands)?);
            let gap = possible(self.sharpen(gap))?.range;
            if let Some(outcome) = decided(comparison, gap, Interval::ZERO) {
                return Ok(Answer::Known(outcome));
            }
        }
        let sides = Sides { comparison, operands, ranges: [a, b], difference, format };
        Ok(Answer::Open(Question::Holds(sides)))
    }

    fn by_order(&self, comparison: Comparison, left: Operand, right: Operand) -> Option<bool> {
        let is_ordered = |lesser: Operand, greater: Operand, is_strict: bool| {
            self.orders.imply(Order { lesser, greater, is_strict }, &self.arena)
        };
        let (is_strict, is_equality) =
            (comparison == Comparison::Less, comparison == Comparison::Equal);
        if !is_equality && is_ordered(left, right, is_strict) {
            return Some(true);
        }
        let is_equal_excluded = is_equality && is_ordered(left, right, true);
        (is_equal_excluded || is_ordered(right, left, !is_strict)).then_some(false)
    }

    pub(crate) fn is_nan(&self, operand: Operand) -> Answer {
        let Floats { range, nan, .. } = self.floats(operand);
        match operand {
            Operand::Node(index) if nan && !range.is_empty() => {
                Answer::Open(Question::IsNan(index, range))
            }
            _ => Answer::Known(nan),
        }
    }

    /// The sign bit, once it is settled whether `operand` is NaN.
    pub(crate) fn is_sign_negative(&mut self, operand: Operand) -> Result<Answer, Impossible> {
        if let Operand::Constant(value) = self.see_through(operand) {
            return Ok(Answer::Known(value.is_sign_negative()));
        }
        if self.floats(operand).nan {
            return Ok(Answer::Open(Question::IsNegativeNan));
        }
        let range = possible(self.sharpen(operand))?.range;
        Ok(match range.contains(0.0) {
            true => Answer::Open(Question::IsNegative(operand, range)),
            false => Answer::Known(range.hi() < 0.0),
        })
    }

    /// Narrows the path to the executions that give this `answer`.
    pub(crate) fn learn(&mut self, question: &Question, answer: bool) -> Result<(), Impossible> {
        match *question {
            Question::IsNan(index, range) => {
                let floats = Floats::new(if answer { Interval::EMPTY } else { range }, answer);
                self.arena.revise(index, Knowledge { floats, ..*self.arena.knowledge(index) });
                Ok(())
            }
            Question::IsNegative(operand, _) => {
                self.constrain(operand, if answer { NON_POSITIVE } else { -NON_POSITIVE })
            }
            Question::IsNegativeNan => Ok(()),
            Question::Holds(sides) => match (sides.comparison, answer) {
                (Comparison::Equal, true) => self.learn_equal(sides),
                (Comparison::Equal, false) => self.learn_unequal(sides),
                (comparison, true) => {
                    self.learn_order(sides, false, comparison == Comparison::Less)
                }
                (comparison, false) => {
                    self.learn_order(sides, true, comparison != Comparison::Less)
                }
            },
        }
    }

    /// Learns `left ≤ right`, or `right ≤ left` if `is_reversed`.
    fn learn_order(
        &mut self,
        sides: Sides,
        is_reversed: bool,
        is_strict: bool,
    ) -> Result<(), Impossible> {
        let Sides { operands: [left, right], difference, format, .. } = sides;
        let (lesser, greater) = if is_reversed { (right, left) } else { (left, right) };
        let mut least = self.floats(lesser).range.lo();
        let mut most = self.floats(greater).range.hi();
        if is_strict && !self.rules().is_real() {
            (least, most) = (format.next_up(least), format.next_down(most));
        }
        if let (Operand::Node(_), Operand::Node(_)) = (lesser, greater) {
            self.orders.remember(Order { lesser, greater, is_strict });
        }
        let learn = if difference.is_some() { Path::confine } else { Path::constrain };
        learn(self, lesser, Interval::new(f64::NEG_INFINITY, most))?;
        learn(self, greater, Interval::new(least, f64::INFINITY))?;
        let gap = if is_reversed { -NON_POSITIVE } else { NON_POSITIVE };
        difference.map_or(Ok(()), |difference| self.constrain(difference, gap))
    }

    fn learn_equal(&mut self, sides: Sides) -> Result<(), Impossible> {
        let [a, b] = sides.operands.map(|operand| self.floats(operand).range);
        self.constrain(sides.operands[0], b)?;
        self.constrain(sides.operands[1], a)?;
        sides.difference.map_or(Ok(()), |difference| self.constrain(difference, Interval::ZERO))
    }

    /// Ranges that only touch are ordered; otherwise nothing follows.
    fn learn_unequal(&mut self, sides: Sides) -> Result<(), Impossible> {
        let [a, b] = sides.operands.map(|operand| self.floats(operand).range);
        if a.hi() <= b.lo() || b.hi() <= a.lo() {
            return self.learn_order(sides, a.hi() > b.lo(), true);
        }
        Ok(())
    }
}
