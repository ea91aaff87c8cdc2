//! The operations that IEEE 754 rounds correctly.
//!
//! Rounding to nearest is monotone, so under `Float` the extreme results are the program's own
//! results at the operands' bounds. For `f32` these are computed in `f64` and rounded again, which
//! for `+ - * /` and `sqrt` gives the same as rounding once (53 ≥ 2·24 + 2 bits).

use super::fused::fused;
use super::{Floats, Format, Model, Operation, Semantics};
use crate::interval::round::{div_down, div_up};
use crate::interval::{Interval, Quick, greater, lesser};

impl Model {
    /// The common case: a sum, difference or product in which nothing is infinite.
    #[inline]
    pub(super) fn finite_arithmetic(
        self,
        op: Operation,
        format: Format,
        x: Interval,
        y: Interval,
    ) -> Option<Interval> {
        if !(x.is_finite() & y.is_finite()) {
            return None;
        }
        let range = match op {
            Operation::Add => self.sums(format, x, y),
            Operation::Sub => self.sums(format, x, -y),
            Operation::Mul => self.products(format, x, y, |a, b| a * b),
            _ => return None,
        };
        range.is_finite().then_some(range)
    }

    #[inline]
    fn sums(self, format: Format, x: Interval, y: Interval) -> Interval {
        match self.semantics {
            Semantics::Float => {
                format.nearest_range(Interval::new(x.lo() + y.lo(), x.hi() + y.hi()))
            }
            Semantics::Real => (Quick(x) + Quick(y)).0,
        }
    }

    #[inline]
    fn products(
        self,
        format: Format,
        x: Interval,
        y: Interval,
        multiply: impl Fn(f64, f64) -> f64,
    ) -> Interval {
        match self.semantics {
            Semantics::Float => format.nearest_range(corners(x, y, multiply)),
            Semantics::Real => (Quick(x) * Quick(y)).0,
        }
    }

    pub(super) fn add(self, format: Format, x: Floats, y: Floats) -> Floats {
        binary(x, y, infinities_cancel(x.range, y.range), || self.sums(format, x.range, y.range))
    }

    pub(super) fn mul(self, format: Format, x: Floats, y: Floats) -> Floats {
        // Next to 0·∞ lie products with a finite factor, which are 0.
        let multiply = |a: f64, b: f64| if a == 0.0 || b == 0.0 { 0.0 } else { a * b };
        let invalid =
            x.may_be_zero() && y.may_be_infinite() || x.may_be_infinite() && y.may_be_zero();
        binary(x, y, invalid, || self.products(format, x.range, y.range, multiply))
    }

    pub(super) fn div(self, format: Format, x: Floats, y: Floats) -> Floats {
        let quotient = |a: f64, b: f64| match self.semantics {
            _ if a == 0.0 && b == 0.0 => Interval::EMPTY,
            // Next to ∞/∞ lie quotients of a finite dividend, which are 0.
            _ if b.is_infinite() => Interval::ZERO,
            Semantics::Float => Interval::point(format.nearest(a / b)),
            Semantics::Real => Interval::new(div_down(a, b), div_up(a, b)),
        };
        let by_sizes = |sizes: Interval| {
            let of = |a: f64| quotient(a, sizes.lo()).hull(quotient(a, sizes.hi()));
            of(x.range.lo()).hull(of(x.range.hi()))
        };
        let invalid =
            x.may_be_zero() && y.may_be_zero() || x.may_be_infinite() && y.may_be_infinite();
        binary(x, y, invalid, || y.map_odd(by_sizes))
    }

    pub(super) fn sqrt(self, format: Format, x: Floats) -> Floats {
        let radicand = x.range.intersect(Interval::NON_NEGATIVE);
        let range = if self.semantics == Semantics::Real || radicand.is_empty() {
            Quick(radicand).sqrt().0
        } else {
            format.nearest_range(Interval::new(radicand.lo().sqrt(), radicand.hi().sqrt()))
        };
        Floats::new(range, x.nan || x.range.lo() < 0.0)
    }

    pub(super) fn mul_add(self, format: Format, x: Floats, y: Floats, z: Floats) -> Floats {
        let real = Model { semantics: Semantics::Real, ..self };
        let product = real.mul(format, x, y);
        // A product of finite factors is never rounded, so it is not one of two infinities.
        let cancels = (x.may_be_infinite() || y.may_be_infinite())
            && infinities_cancel(product.range, z.range);
        binary(product, z, cancels, || {
            let exact = real.sums(format, product.range, z.range);
            let [x, y, z] = [x, y, z].map(|operand| format.inward(operand.range));
            match self.semantics {
                Semantics::Real => exact,
                Semantics::Float if x.is_finite() && y.is_finite() && z.is_finite() => {
                    let lowest = corners(x, y, |a, b| fused(format, a, b, z.lo()).lo());
                    let highest = corners(x, y, |a, b| fused(format, a, b, z.hi()).hi());
                    Interval::new(lowest.lo(), highest.hi())
                }
                Semantics::Float => format.nearest_range(exact),
            }
        })
    }

    pub(super) fn midpoint(self, format: Format, x: Floats, y: Floats) -> Floats {
        let (a, b) = (x.range, y.range);
        binary(x, y, infinities_cancel(a, b), || match self.semantics {
            Semantics::Float => format
                .nearest_range(Interval::new(a.lo().midpoint(b.lo()), a.hi().midpoint(b.hi()))),
            Semantics::Real => a * Interval::point(0.5) + b * Interval::point(0.5),
        })
    }
}

/// The result of an operation that passes NaN on. `range` is called on operands that are not empty.
pub(super) fn binary(
    x: Floats,
    y: Floats,
    invalid: bool,
    range: impl FnOnce() -> Interval,
) -> Floats {
    let is_empty = x.range.is_empty() || y.range.is_empty();
    Floats::new(if is_empty { Interval::EMPTY } else { range() }, x.nan || y.nan || invalid)
}

fn infinities_cancel(x: Interval, y: Interval) -> bool {
    let opposed = |x: Interval, y: Interval| x.hi() == f64::INFINITY && y.lo() == f64::NEG_INFINITY;
    opposed(x, y) || opposed(y, x)
}

/// The range of a function that is monotone along each axis, and is not NaN at any corner.
#[inline]
fn corners(x: Interval, y: Interval, at: impl Fn(f64, f64) -> f64) -> Interval {
    let (a, b) = (at(x.lo(), y.lo()), at(x.lo(), y.hi()));
    let (c, d) = (at(x.hi(), y.lo()), at(x.hi(), y.hi()));
    Interval::new(lesser(lesser(a, b), lesser(c, d)), greater(greater(a, b), greater(c, d)))
}
