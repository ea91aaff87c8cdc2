//! How far the program's result lies from the exact one.

use std::f64::consts::{FRAC_PI_2, PI};

use super::fused::DOUBLE_ROUNDING;
use super::power::{LARGEST_FLUSHED, given_up, magnified};
use super::{Floats, Format, Model, Operation, Semantics};
use crate::interval::round::{add_up, div_up, mul_up, sub_down};
use crate::interval::{Function, Interval, greater, lesser};

enum Accuracy {
    Exact,
    /// Correctly rounded.
    Nearest,
    /// Within an [`Allowance`].
    Library,
}

#[inline]
fn accuracy(op: Operation, format: Format) -> Accuracy {
    use Operation::*;
    match op {
        Neg | Abs | Min | Max | Clamp | Signum | Copysign | Rem | Fract => Accuracy::Exact,
        Floor | Ceil | Round | RoundTiesEven | Trunc | NextUp | NextDown => Accuracy::Exact,
        Convert if format == Format::F64 => Accuracy::Exact,
        Add | Sub | Mul | Div | MulAdd | Midpoint | RemEuclid | Convert => Accuracy::Nearest,
        Function(self::Function::Recip | self::Function::Sqrt) => Accuracy::Nearest,
        Function(_) | Powf | Hypot | Atan2 => Accuracy::Library,
    }
}

/// An error of at most `(relative + per_logarithm·|ln |exact||)·|exact| + absolute`.
#[derive(Clone, Copy)]
struct Allowance {
    relative: f64,
    per_logarithm: f64,
    absolute: f64,
}

impl Allowance {
    /// It grows with `size`.
    fn at(&self, size: f64) -> f64 {
        if size == 0.0 {
            return self.absolute;
        }
        let mut relative = self.relative;
        if self.per_logarithm > 0.0 {
            let logarithm = greater(libm::log(size).abs(), 1.0);
            relative = add_up(relative, mul_up(self.per_logarithm, logarithm));
        }
        add_up(mul_up(relative, size), self.absolute)
    }

    /// The same for an exponential whose operand has been rounded once.
    fn magnified(self, format: Format) -> Self {
        Allowance { per_logarithm: 0.51 * format.epsilon() * (1.0 + self.relative), ..self }
    }

    /// The results for exact results in `exact`.
    fn around(&self, format: Format, exact: Interval) -> Interval {
        if exact.is_empty() {
            return exact;
        }
        Interval::new(-self.above(format, -exact.lo()), self.above(format, exact.hi()))
    }

    /// The greatest result for exact results up to `exact`. It has the sign of `exact`.
    fn above(&self, format: Format, exact: f64) -> f64 {
        if exact == 0.0 || exact.is_infinite() {
            return exact;
        }
        let bound = add_up(exact, self.at(exact.abs()));
        let bound = if exact < 0.0 { lesser(bound, 0.0) } else { bound };
        if bound > format.max_finite() {
            f64::INFINITY
        } else {
            greater(format.round_down(bound), -format.max_finite())
        }
    }
}

impl Model {
    /// Bounds |the program's result − the exact result|, for finite operands whose exact result
    /// lies in `exact`. It is infinite if the result may overflow.
    #[inline]
    pub(crate) fn rounding_error(
        self,
        op: Operation,
        format: Format,
        operands: &[Floats],
        exact: Interval,
    ) -> f64 {
        if self.semantics == Semantics::Real {
            return 0.0;
        }
        match accuracy(op, format) {
            Accuracy::Exact => 0.0,
            Accuracy::Nearest => error_to_nearest(op, format, operands, exact),
            Accuracy::Library => self.library_error(op, format, operands, exact),
        }
    }

    /// The range of the program's result when the exact result lies in `exact`.
    #[inline]
    pub(crate) fn round(
        self,
        op: Operation,
        format: Format,
        operands: &[Floats],
        exact: Interval,
    ) -> Interval {
        if self.semantics == Semantics::Real {
            return exact;
        }
        match accuracy(op, format) {
            Accuracy::Exact => format.inward(exact),
            Accuracy::Nearest => format.nearest_range(exact),
            Accuracy::Library => self.library_range(op, format, operands, exact),
        }
    }

    fn library_error(
        self,
        op: Operation,
        format: Format,
        operands: &[Floats],
        exact: Interval,
    ) -> f64 {
        if self.library_range(op, format, operands, exact).magnitude() == f64::INFINITY {
            return f64::INFINITY;
        }
        let allowance = self.allowance(op, format, operands[0].range);
        let mut error = allowance.at(exact.magnitude());
        if let (Operation::Powf, [x, y]) = (op, operands) {
            let worse = exact.intersect(magnified(format, x.range, y.range));
            error = greater(error, allowance.magnified(format).at(worse.magnitude()));
            if !given_up(format, x.range, y.range, exact).is_empty() {
                error = greater(error, LARGEST_FLUSHED);
            }
        }
        error
    }

    fn library_range(
        self,
        op: Operation,
        format: Format,
        operands: &[Floats],
        exact: Interval,
    ) -> Interval {
        let x = operands[0].range;
        if op == Operation::Function(Function::Acosh) && x.lo() <= -2.0 {
            // Here the `libm` crate can return any number in place of NaN.
            return Interval::ENTIRE;
        }
        if exact.is_empty() {
            return exact;
        }
        let allowance = self.allowance(op, format, x);
        let mut range = allowance.around(format, exact);
        if let (Operation::Powf, [_, y]) = (op, operands) {
            let worse = exact.intersect(magnified(format, x, y.range));
            range = range.hull(allowance.magnified(format).around(format, worse));
            range = range.hull(given_up(format, x, y.range, exact));
        }
        if let Operation::Function(Function::Asinh | Function::Acosh) = op {
            // std's formulas take the logarithm of about 2x, which can overflow.
            let limit = format.max_finite() / 4.0;
            let lo = if x.lo() < -limit { f64::NEG_INFINITY } else { range.lo() };
            range = Interval::new(lo, if x.hi() > limit { f64::INFINITY } else { range.hi() });
        }
        range.intersect(limits(op, format, exact))
    }

    fn allowance(self, op: Operation, format: Format, x: Interval) -> Allowance {
        // No library does better than rounding to nearest.
        let ulps = self.ulps.max(0.5);
        let epsilon = format.epsilon();
        let (relative, absolute) = match op {
            // Any order of |n| roundings. For n < 0, also the power of a rounded reciprocal, or the
            // reciprocal of a power that may have overflowed or lost two bits to underflow.
            Operation::Function(Function::Powi(n)) => {
                let roundings = if n < 0 { 8.0 - 2.0 * f64::from(n) } else { f64::from(n) };
                let growth = roundings * epsilon * 0.501;
                let compounded = if growth < 1.0 { growth * (1.0 + growth) } else { growth.exp() };
                (compounded, format.min_normal())
            }
            // std takes the logarithm of a sum near 1, which has been rounded five times.
            Operation::Function(Function::Acosh) => (0.0, 3.0 * epsilon),
            // std takes `ln_1p` of 2x/(1 − x), whose rounding is magnified as x nears -1.
            Operation::Function(Function::Atanh) if x.lo() < 0.0 => {
                let size = lesser(-x.lo(), format.next_down(1.0));
                (0.0, div_up(mul_up(2.0 * epsilon, size), sub_down(1.0, size)))
            }
            _ => (0.0, 0.0),
        };
        Allowance {
            relative: add_up(relative, ulps * epsilon),
            per_logarithm: 0.0,
            absolute: add_up(absolute, ulps.ceil() * format.min_subnormal()),
        }
    }
}

/// The bounds that a library is taken to respect, however inexact it is.
fn limits(op: Operation, format: Format, exact: Interval) -> Interval {
    let (quarter_turn, half_turn) = (format.nearest(FRAC_PI_2), format.nearest(PI));
    match op {
        Operation::Function(Function::Asin | Function::Atan) => Interval::symmetric(quarter_turn),
        Operation::Function(Function::Acos) | Operation::Atan2 => Interval::symmetric(half_turn),
        // A power stays on its side of ±1.
        Operation::Function(Function::Exp | Function::Exp2 | Function::Powi(_))
        | Operation::Powf => {
            let above = |bound: f64| match bound {
                ..=-1.0 => -1.0,
                ..=1.0 => 1.0,
                _ => f64::INFINITY,
            };
            Interval::new(-above(-exact.lo()), above(exact.hi()))
        }
        Operation::Function(function) => function.codomain(),
        _ => Interval::ENTIRE,
    }
}

#[inline]
fn error_to_nearest(op: Operation, format: Format, operands: &[Floats], exact: Interval) -> f64 {
    let size = exact.magnitude();
    if format.nearest(size).is_infinite() {
        return f64::INFINITY;
    }
    if size == 0.0 {
        return 0.0;
    }
    // A power of two is exact, so it counts with the binade below. Half of the least `f64` is not
    // an `f64`.
    let binade = format.binade(f64::from_bits(size.to_bits() - 1));
    let half_ulp = greater(binade * (0.5 * format.epsilon()), f64::from_bits(1));
    // Scaling by a power of two only loses bits to underflow.
    let scaled = |shrinks: bool| {
        let underflows = shrinks && exact.mignitude() < format.min_normal();
        if underflows { lesser(half_ulp, format.min_subnormal()) } else { 0.0 }
    };
    match (op, operands) {
        (Operation::Add | Operation::Sub, [x, y]) => {
            // Both operands are multiples of the smaller one's ulp, and so is the sum, which is
            // exact if it needs no more bits than that. This includes Sterbenz's lemma.
            if binade <= format.binade(lesser(x.range.mignitude(), y.range.mignitude())) {
                return 0.0;
            }
            // Either operand is a float, so the nearest is no farther away than it.
            lesser(half_ulp, lesser(x.range.magnitude(), y.range.magnitude()))
        }
        (Operation::Mul, [x, _]) if is_power_of_two(x.range) => scaled(x.range.magnitude() < 1.0),
        (Operation::Mul, [_, y]) if is_power_of_two(y.range) => scaled(y.range.magnitude() < 1.0),
        (Operation::Div, [_, y]) if is_power_of_two(y.range) => scaled(y.range.magnitude() > 1.0),
        (Operation::RemEuclid, [x, _]) if x.range.lo() >= 0.0 => 0.0,
        (Operation::MulAdd, _) => mul_up(half_ulp, DOUBLE_ROUNDING),
        _ => half_ulp,
    }
}

#[inline]
fn is_power_of_two(range: Interval) -> bool {
    range.is_point() && range.lo().abs() == Format::F64.binade(range.lo())
}
