//! Sets of floats.

use crate::interval::Interval;

/// The values that a float of the program may have.
///
/// A range that holds 0 holds both zeros, unless it was made by [`Floats::constant`]. The sign of
/// a NaN is never known.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Floats {
    pub(crate) range: Interval,
    pub(crate) nan: bool,
    /// The sign bit of a constant.
    is_negative: Option<bool>,
}

impl Floats {
    #[inline]
    pub(crate) const fn new(range: Interval, nan: bool) -> Self {
        Floats { range, nan, is_negative: None }
    }

    #[inline]
    pub(crate) const fn constant(value: f64) -> Self {
        if value.is_nan() {
            return Self::new(Interval::EMPTY, true);
        }
        let is_negative = Some(value.is_sign_negative());
        Floats { range: Interval::point(value), nan: false, is_negative }
    }

    /// The zero that this is, if it was made by [`Floats::constant`].
    pub(crate) fn signed_zero(self) -> Option<f64> {
        let is_negative = self.is_negative.filter(|_| self.range == Interval::ZERO)?;
        Some(if is_negative { -0.0 } else { 0.0 })
    }

    /// The absolute values of the members whose sign bit is clear.
    #[inline]
    pub(super) fn positive_sizes(self) -> Interval {
        self.sizes(self.range, true)
    }

    /// The absolute values of the members whose sign bit is set.
    #[inline]
    pub(super) fn negative_sizes(self) -> Interval {
        self.sizes(-self.range, false)
    }

    #[inline]
    fn sizes(self, range: Interval, excluded_sign: bool) -> Interval {
        if self.is_negative == Some(excluded_sign) {
            Interval::EMPTY
        } else {
            range.intersect(Interval::NON_NEGATIVE).abs()
        }
    }

    /// The range of a function that is odd, signed zeros included, from its range over sizes.
    pub(super) fn map_odd(self, of_sizes: impl Fn(Interval) -> Interval) -> Interval {
        let of_some = |sizes: Interval| if sizes.is_empty() { sizes } else { of_sizes(sizes) };
        of_some(self.positive_sizes()).hull(-of_some(self.negative_sizes()))
    }

    #[inline]
    pub(super) fn may_be_zero(self) -> bool {
        self.range.contains(0.0)
    }

    #[inline]
    pub(super) fn may_be_infinite(self) -> bool {
        self.range.magnitude() == f64::INFINITY
    }

    /// The members up to `limit` in size.
    pub(super) fn within(self, limit: f64) -> Self {
        Floats { range: self.range.intersect(Interval::symmetric(limit)), nan: false, ..self }
    }
}
