//! The functions of the maths library, with their special cases.

use super::arithmetic::binary;
use super::{Floats, Format, Model, Operation, Semantics};
use crate::interval::{Function, Interval};

/// No `f64` is nearer than 4.6e-19 to an odd multiple of π/2, so its tangent is below this.
const MAX_TANGENT: f64 = 1e19;

impl Model {
    pub(super) fn function(self, function: Function, format: Format, x: Floats) -> Floats {
        if function == Function::Powi(0) {
            return Floats::new(Interval::ONE, false);
        }
        let mut exact = function.range(x.range);
        if function == Function::Tan && self.semantics == Semantics::Float {
            exact = exact.intersect(Interval::symmetric(MAX_TANGENT));
        }
        let is_periodic = matches!(function, Function::Sin | Function::Cos | Function::Tan);
        let invalid = !function.domain().encloses(x.range) || is_periodic && x.may_be_infinite();
        Floats::new(
            self.round(Operation::Function(function), format, &[x], exact),
            x.nan || invalid,
        )
    }

    /// A negative base has a power only for an integer exponent, unless it is -0 or -∞.
    /// `powf(x, 0)` and `powf(1, y)` are 1 even for NaN.
    pub(super) fn powf(self, format: Format, x: Floats, y: Floats) -> Floats {
        let (sizes, exponents) = (x.negative_sizes(), y.range);
        let integers = Interval::new(exponents.lo().ceil(), exponents.hi().floor());
        let odd = odd_hull(integers);
        let mut exact = x.positive_sizes().powf(exponents).hull(-sizes.powf(odd));
        if !(integers.is_point() && is_odd(integers.lo())) {
            exact = exact.hull(sizes.powf(integers));
        }
        for size in [0.0, f64::INFINITY] {
            if sizes.contains(size) && !(exponents.is_point() && is_odd(exponents.lo())) {
                exact = exact.hull(Interval::point(size).powf(exponents));
            }
        }
        if x.nan && y.may_be_zero() || y.nan && x.range.contains(1.0) {
            exact = exact.hull(Interval::ONE);
        }
        let is_integer = exponents.is_point() && !integers.is_empty();
        let nan = x.nan || y.nan || x.range.lo() < 0.0 && !is_integer;
        Floats::new(self.round(Operation::Powf, format, &[x, y], exact), nan)
    }

    /// An infinite operand makes the result infinite, even if the other is NaN.
    pub(super) fn hypot(self, format: Format, x: Floats, y: Floats) -> Floats {
        let mut range = self.round(Operation::Hypot, format, &[x, y], x.range.hypot(y.range));
        if x.may_be_infinite() || y.may_be_infinite() {
            range = range.hull(Interval::point(f64::INFINITY));
        }
        Floats::new(range, x.nan || y.nan)
    }

    /// The signs of zeros choose the quadrant: `atan2(-0, -0)` is -π.
    pub(super) fn atan2(self, format: Format, y: Floats, x: Floats) -> Floats {
        binary(y, x, false, || {
            let exact = y.map_odd(|heights| {
                let right = Interval::angles(heights, x.positive_sizes(), 1.0);
                right.hull(Interval::angles(heights, x.negative_sizes(), -1.0))
            });
            self.round(Operation::Atan2, format, &[y, x], exact)
        })
    }
}

fn is_odd(integer: f64) -> bool {
    integer.abs() % 2.0 == 1.0
}

/// Encloses the odd members of a range with integer bounds.
fn odd_hull(integers: Interval) -> Interval {
    // Where the step is not exact, the bound stays.
    let inward = |bound: f64, step: f64| {
        if is_odd(bound) || bound.abs() >= 2.0 / f64::EPSILON { bound } else { bound + step }
    };
    Interval::new(inward(integers.lo(), 1.0), inward(integers.hi(), -1.0))
}
