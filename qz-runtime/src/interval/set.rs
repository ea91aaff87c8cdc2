//! The interval as a set.

use super::round::sub_up;

/// A closed range of extended reals, possibly empty.
///
/// An infinite bound is a member: `[1, inf]` holds `f64::INFINITY`. NaN is in no interval.
///
/// `Display` rounds the bounds outwards, to 7 significant digits or to as many as the format's
/// precision asks for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Interval {
    // Never NaN, and `lo <= hi` except in `EMPTY`.
    lo: f64,
    hi: f64,
}

impl Interval {
    pub(crate) const EMPTY: Self = Interval { lo: f64::INFINITY, hi: f64::NEG_INFINITY };
    pub(crate) const ENTIRE: Self = Interval { lo: f64::NEG_INFINITY, hi: f64::INFINITY };
    pub(crate) const ZERO: Self = Interval { lo: 0.0, hi: 0.0 };
    pub(crate) const ONE: Self = Interval { lo: 1.0, hi: 1.0 };
    pub(crate) const NON_NEGATIVE: Self = Interval { lo: 0.0, hi: f64::INFINITY };

    /// Empty if `lo > hi`. A NaN bound says nothing, so it becomes the infinite one.
    #[inline]
    pub(crate) const fn new(lo: f64, hi: f64) -> Self {
        if lo <= hi {
            Interval { lo, hi }
        } else if lo > hi {
            Self::EMPTY
        } else {
            Interval { lo: lo.max(f64::NEG_INFINITY), hi: hi.min(f64::INFINITY) }
        }
    }

    #[inline]
    pub(crate) const fn point(value: f64) -> Self {
        Self::new(value, value)
    }

    /// `[-radius, radius]`.
    #[inline]
    pub(crate) const fn symmetric(radius: f64) -> Self {
        Self::new(-radius, radius)
    }

    /// The least member; +∞ if there is none.
    #[inline]
    pub const fn lo(self) -> f64 {
        self.lo
    }

    /// The greatest member; -∞ if there is none.
    #[inline]
    pub const fn hi(self) -> f64 {
        self.hi
    }

    /// `hi - lo`, rounded up; 0 if the interval is empty or a single value.
    #[inline]
    pub fn width(self) -> f64 {
        if self.lo < self.hi { sub_up(self.hi, self.lo) } else { 0.0 }
    }

    /// Whether `value` is a member.
    #[inline]
    pub fn contains(self, value: f64) -> bool {
        self.lo <= value && value <= self.hi
    }

    /// Whether there is no member.
    #[inline]
    pub fn is_empty(self) -> bool {
        self.lo > self.hi
    }

    /// Non-empty and bounded.
    #[inline]
    pub(crate) fn is_finite(self) -> bool {
        self.lo.is_finite() & self.hi.is_finite()
    }

    #[inline]
    pub(crate) fn is_point(self) -> bool {
        self.lo == self.hi
    }

    /// Whether this is a finite point, or all but one: a constant on which builds or libraries differ.
    #[inline]
    pub(crate) fn is_nearly_point(self) -> bool {
        self.is_finite() && self.hi - self.lo <= self.magnitude() / 4096.0
    }

    /// A finite number, in the middle of a finite interval. Of any other it is the finite value
    /// nearest to zero, or 0 if it is empty.
    #[inline]
    pub(crate) fn mid(self) -> f64 {
        if self.is_finite() {
            self.lo.midpoint(self.hi)
        } else if self.is_empty() {
            0.0
        } else {
            0f64.clamp(self.lo, self.hi).clamp(f64::MIN, f64::MAX)
        }
    }

    /// The least float for which `mid ± radius` covers the interval; 0 if it is empty.
    #[inline]
    pub(crate) fn radius(self) -> f64 {
        let mid = self.mid();
        greater(greater(sub_up(self.hi, mid), sub_up(mid, self.lo)), 0.0)
    }

    /// The greatest absolute value; 0 if the interval is empty.
    #[inline]
    pub(crate) fn magnitude(self) -> f64 {
        greater(greater(-self.lo, self.hi), 0.0)
    }

    /// The least absolute value; +∞ if the interval is empty.
    #[inline]
    pub(crate) fn mignitude(self) -> f64 {
        greater(greater(self.lo, -self.hi), 0.0)
    }

    #[inline]
    pub(crate) fn hull(self, other: Self) -> Self {
        Interval { lo: lesser(self.lo, other.lo), hi: greater(self.hi, other.hi) }
    }

    #[inline]
    pub(crate) fn intersect(self, other: Self) -> Self {
        Self::new(greater(self.lo, other.lo), lesser(self.hi, other.hi))
    }

    /// Whether `other` is a subset.
    #[inline]
    pub(crate) fn encloses(self, other: Self) -> bool {
        self.lo <= other.lo && other.hi <= self.hi
    }

    #[inline]
    pub(crate) fn abs(self) -> Self {
        Self::new(self.mignitude(), self.magnitude())
    }
}

/// `f64::min` in one instruction: `b` if either is NaN.
#[inline]
pub(crate) fn lesser(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

/// `f64::max` in one instruction: `b` if either is NaN.
#[inline]
pub(crate) fn greater(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}
