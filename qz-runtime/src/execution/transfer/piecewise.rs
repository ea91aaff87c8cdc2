//! Operations with kinks or jumps. They do not fork: a line or a parabola stands for all pieces.

use crate::execution::arena::Operand;
use crate::execution::engine::Engine;
use crate::interval::{Degree, Interval, Parabola, Quick};
use crate::semantics::{Floats, Format, Operation};

impl Engine {
    /// The operand that `abs`, `min`, `max` or `clamp` returns in every execution, if there is one.
    pub(super) fn selected_operand(
        &mut self,
        operation: Operation,
        operands: &[Operand],
        floats: &[Floats],
    ) -> Option<Operand> {
        if floats.iter().any(|floats| floats.nan) {
            return None;
        }
        let is_at_most = |a: usize, b: usize| floats[a].range.hi() <= floats[b].range.lo();
        let selected = match operation {
            Operation::Abs if floats[0].range.lo() >= 0.0 => 0,
            Operation::Clamp if is_at_most(1, 0) && is_at_most(0, 2) => 0,
            Operation::Min | Operation::Max => {
                let lesser = if is_at_most(0, 1) || operands[0] == operands[1] {
                    0
                } else if is_at_most(1, 0) {
                    1
                } else if operands.iter().all(|operand| matches!(operand, Operand::Node(_))) {
                    let difference = self.exactly(Operation::Sub, operands);
                    match self.sharpen(difference) {
                        Floats { nan: true, .. } => return None,
                        gap if gap.range.hi() <= 0.0 => 0,
                        gap if gap.range.lo() >= 0.0 => 1,
                        _ => return None,
                    }
                } else {
                    return None;
                };
                if operation == Operation::Min { lesser } else { 1 - lesser }
            }
            _ => return None,
        };
        // On a tie the result may be the other zero, which a node allows for and a constant not.
        Some(operands[selected]).filter(|operand| !matches!(operand, Operand::Constant(0.0)))
    }

    pub(super) fn build_piecewise(
        &mut self,
        operation: Operation,
        operands: &[Operand],
        floats: &[Floats],
    ) -> bool {
        let (x, range) = (operands[0], floats[0].range);
        self.context.has_clipped = true;
        self.note_thresholds(operands);
        match operation {
            Operation::Abs => self.build_magnitude(x),
            // These give a number even for a NaN operand, of which the forms say nothing.
            Operation::Min | Operation::Max if floats[0].nan || floats[1].nan => false,
            Operation::Copysign if floats[1].nan || floats[1].range.contains(0.0) => false,
            Operation::Copysign => {
                let size = self.exactly(Operation::Abs, &[x]);
                let sign = Operand::Constant(floats[1].range.lo().signum());
                self.build_arithmetic(Operation::Mul, sign, size)
            }
            Operation::Min | Operation::Max => {
                // max(x, y) = (x + y)/2 + |x - y|/2
                let difference = self.exactly(Operation::Sub, operands);
                let distance = self.exactly(Operation::Abs, &[difference]);
                let half = Operand::Constant(if operation == Operation::Max { 0.5 } else { -0.5 });
                let offset = self.exactly(Operation::Mul, &[half, distance]);
                let middle = self.exactly(Operation::Midpoint, operands);
                self.build_arithmetic(Operation::Add, middle, offset)
            }
            Operation::Clamp => match *operands {
                [_, Operand::Constant(min), Operand::Constant(max)] => {
                    self.build_saturation(x, range, min, max)
                }
                _ if floats.iter().any(|floats| floats.nan) => false,
                _ if floats[1..].iter().all(|limit| is_all_but_fixed(limit.range, range)) => {
                    // Moving a limit inwards moves the result that way, and no further.
                    let (min, max) = (floats[1].range, floats[2].range);
                    let built = self.build_saturation(x, range, min.lo(), max.hi());
                    self.scratch.result.shift_by_range(Interval::new(-max.width(), min.width()));
                    built
                }
                _ => {
                    let raised = self.exactly(Operation::Max, &operands[..2]);
                    let clamped = self.exactly(Operation::Min, &[raised, operands[2]]);
                    self.build_copy(clamped)
                }
            },
            Operation::Fract => {
                self.build_remainder(Operation::Trunc, x, Operand::Constant(1.0), range)
            }
            Operation::Rem | Operation::RemEuclid if floats[1].range.lo() > 0.0 => {
                let rounding =
                    if operation == Operation::Rem { Operation::Trunc } else { Operation::Floor };
                self.build_remainder(rounding, x, operands[1], range / floats[1].range)
            }
            Operation::Floor => self.build_offset(x, -1.0, 0.0),
            Operation::Ceil => self.build_offset(x, 0.0, 1.0),
            Operation::Round | Operation::RoundTiesEven => self.build_offset(x, -0.5, 0.5),
            Operation::Trunc => {
                self.build_offset(x, (-range.hi()).clamp(-1.0, 0.0), (-range.lo()).clamp(0.0, 1.0))
            }
            _ => false,
        }
    }

    fn build_offset(&mut self, x: Operand, least: f64, most: f64) -> bool {
        let built = self.build_copy(x);
        self.scratch.result.shift_by_range(Interval::new(least, most));
        built
    }

    /// `x - k·y`, if `rounding` takes all of `quotient` to the same `k`.
    fn build_remainder(
        &mut self,
        rounding: Operation,
        x: Operand,
        y: Operand,
        quotient: Interval,
    ) -> bool {
        let quotient = [Floats::new(quotient, false)];
        let turns = self.exact_model().enclose(rounding, Format::F64, &quotient).floats.range;
        turns.is_point() && turns.is_finite() && {
            let whole = self.exactly(Operation::Mul, &[Operand::Constant(turns.lo()), y]);
            self.build_arithmetic(Operation::Sub, x, whole)
        }
    }

    fn build_magnitude(&mut self, x: Operand) -> bool {
        let range = self.arena.floats(x).range;
        let (Operand::Node(index), true) = (x, range.lo() < 0.0 && range.hi() > 0.0) else {
            let sign = Operand::Constant(if range.lo() < 0.0 { -1.0 } else { 1.0 });
            return self.build_arithmetic(Operation::Mul, sign, x);
        };
        let Some(form) = self.arena.form(index) else { return false };
        // The square of a form in many symbols is bounded worse than the chord that it replaces.
        let block = self.settings.block();
        let is_simple = form.linear.iter().any(|(_, slope)| slope.abs() > 0.9 * form.mass());
        let degree = if is_simple && block.size > 0 { Degree::Quadratic } else { Degree::Linear };
        let parabola = Parabola::of_abs(range, degree);
        self.scratch.result.set_image(&parabola, form, block, &mut self.scratch.space);
        true
    }

    /// The best line through a saturation. The gap between the two is piecewise linear, so its
    /// extremes are at the ends and the kinks.
    fn build_saturation(&mut self, x: Operand, range: Interval, min: f64, max: f64) -> bool {
        let within = |t: f64| t.clamp(range.lo(), range.hi());
        let corners = [range.lo(), within(min), within(max), range.hi()];
        let saturate = |t: f64| t.max(min).min(max);
        let gap = |slope: f64| {
            corners.iter().fold(Interval::EMPTY, |gap, &t| {
                let line = Quick::point(slope) * Quick::point(t);
                gap.hull((Quick::point(saturate(t)) - line).0)
            })
        };
        let rise = saturate(range.hi()) - saturate(range.lo());
        let (slope, gap) = [(0, 2), (1, 3), (0, 3)]
            .map(|(from, to)| rise / (corners[to] - corners[from]).max(f64::MIN_POSITIVE))
            .map(|slope| (slope.min(1.0), gap(slope.min(1.0))))
            .into_iter()
            .fold((0.0, Interval::ENTIRE), |a, b| if b.1.width() < a.1.width() { b } else { a });
        let built = self.build_arithmetic(Operation::Mul, Operand::Constant(slope), x);
        self.scratch.result.shift_by_range(gap);
        built
    }
}

/// Whether a limit varies too little to matter to the values that it limits.
fn is_all_but_fixed(limit: Interval, limited: Interval) -> bool {
    limit.is_nearly_point() && limit.width() <= limited.width() / 1024.0
}
