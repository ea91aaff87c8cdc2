//! Ranges of the elementary functions of two arguments.

use super::function::{around, side_of_one};
use super::{Function, Interval};

/// Past this, `libm::pow` takes a shortcut that is hundreds of ulps off for a base near 1.
const LARGEST_TRUSTED_EXPONENT: f64 = (1_u64 << 31) as f64;

impl Interval {
    /// Encloses `base.powf(exponent)` for bases that are not negative.
    pub(crate) fn powf(self, exponent: Self) -> Self {
        if self.is_empty() || exponent.is_empty() {
            return Self::EMPTY;
        }
        let at = |x: f64, y: f64| {
            if x == 0.0 || x == 1.0 || y == 0.0 || x.is_infinite() || y.is_infinite() {
                return Self::point(libm::pow(x.abs(), y));
            }
            let power = if y.abs() <= LARGEST_TRUSTED_EXPONENT {
                around(libm::pow(x, y))
            } else {
                Function::Exp.range(Function::Ln.at(x) * Self::point(y))
            };
            power.intersect(side_of_one((x > 1.0) == (y > 0.0)))
        };
        // The logarithm is bilinear in `ln x` and `y`, so the extremes are at corners.
        let along = |y: f64| at(self.lo(), y).hull(at(self.hi(), y));
        let first = along(exponent.lo());
        if exponent.is_point() { first } else { first.hull(along(exponent.hi())) }
    }

    /// Encloses `sqrt(x² + y²)`, also where the squares would overflow or underflow.
    pub(crate) fn hypot(self, other: Self) -> Self {
        if self.is_empty() || other.is_empty() {
            return Self::EMPTY;
        }
        let at = |x: f64, y: f64| {
            if x == 0.0 || y == 0.0 { Self::point(x + y) } else { around(libm::hypot(x, y)) }
        };
        let nearest = at(self.mignitude(), other.mignitude());
        nearest.hull(at(self.magnitude(), other.magnitude()))
    }

    /// Encloses the angles of the points `(side * x, y)`, where `x` and `y` have no negative
    /// member and `side` is ±1.
    pub(crate) fn angles(y: Self, x: Self, side: f64) -> Self {
        if x.is_empty() || y.is_empty() {
            return Self::EMPTY;
        }
        let at = |y: f64, x: f64| {
            if y == 0.0 && side > 0.0 {
                Self::ZERO
            } else {
                around(libm::atan2(y.abs(), x.copysign(side)))
            }
        };
        at(y.lo(), x.hi()).hull(at(y.hi(), x.lo()))
    }
}
