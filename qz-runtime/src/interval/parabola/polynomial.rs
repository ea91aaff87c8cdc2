//! A line or a parabola, with its distance from a function.

use crate::interval::Interval;

/// The highest power that an approximation may use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Degree {
    Linear,
    Quadratic,
}

/// With `d = t - origin`, `f(t)` is within `error` of `constant + slope·d + curvature·d²`, in
/// exact arithmetic, for every real `t` of the range that it was made for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Parabola {
    pub(crate) origin: f64,
    pub(crate) constant: f64,
    pub(crate) slope: f64,
    pub(crate) curvature: f64,
    pub(crate) error: f64,
}

impl Parabola {
    /// The best constant for a function whose values over `over` are in `values`.
    pub(super) fn flat(over: Interval, values: Interval) -> Self {
        let (constant, error) = (values.mid(), values.radius());
        Parabola { origin: over.mid(), constant, slope: 0.0, curvature: 0.0, error }
    }

    pub(super) fn is_finite(&self) -> bool {
        [self.constant, self.slope, self.curvature, self.error].iter().all(|part| part.is_finite())
    }
}
