//! Questions about a value's kind and sign. Each explores both answers if both are possible.

use std::cmp::Ordering;
use std::num::FpCategory;

use super::{Precision, Quad};
use crate::explore;

// The tests compare the value itself, not its magnitude, so that each answer narrows it directly.
impl<F: Precision> Quad<F> {
    /// As [`f64::is_nan`].
    #[must_use]
    #[track_caller]
    pub fn is_nan(self) -> bool {
        explore::is_nan(self.value())
    }

    /// As [`f64::is_infinite`].
    #[must_use]
    #[track_caller]
    pub fn is_infinite(self) -> bool {
        self == F::INFINITY || self == F::NEG_INFINITY
    }

    /// As [`f64::is_finite`].
    #[must_use]
    #[track_caller]
    pub fn is_finite(self) -> bool {
        self < F::INFINITY && self > F::NEG_INFINITY
    }

    /// As [`f64::is_normal`].
    #[must_use]
    #[track_caller]
    pub fn is_normal(self) -> bool {
        self.is_finite() && !self.is_tiny()
    }

    /// As [`f64::is_subnormal`].
    #[must_use]
    #[track_caller]
    pub fn is_subnormal(self) -> bool {
        self.is_tiny() && self != F::ZERO
    }

    #[track_caller]
    fn is_tiny(self) -> bool {
        self < F::MIN_POSITIVE && self > -F::MIN_POSITIVE
    }

    /// As [`f64::classify`].
    #[must_use]
    #[track_caller]
    pub fn classify(self) -> FpCategory {
        if self.is_nan() {
            FpCategory::Nan
        } else if !self.is_finite() {
            FpCategory::Infinite
        } else if !self.is_tiny() {
            FpCategory::Normal
        } else if self == F::ZERO {
            FpCategory::Zero
        } else {
            FpCategory::Subnormal
        }
    }

    /// As [`f64::is_sign_negative`].
    #[must_use]
    #[track_caller]
    pub fn is_sign_negative(self) -> bool {
        explore::is_sign_negative(F::FORMAT, self.value())
    }

    /// As [`f64::is_sign_positive`].
    #[must_use]
    #[track_caller]
    pub fn is_sign_positive(self) -> bool {
        !self.is_sign_negative()
    }

    /// As [`f64::total_cmp`]. Two NaNs are ordered by their bits, so that case ends the analysis
    /// unless both are constants.
    #[must_use]
    #[track_caller]
    pub fn total_cmp(&self, other: &Self) -> Ordering {
        if let (Some(left), Some(right)) = (self.as_constant(), other.as_constant()) {
            return left.total_order(right);
        }
        match (self.is_nan(), other.is_nan()) {
            (true, true) => explore::refuse_or("`total_cmp` of two NaNs", || Ordering::Equal),
            (true, false) if self.is_sign_negative() => Ordering::Less,
            (true, false) => Ordering::Greater,
            (false, true) if other.is_sign_negative() => Ordering::Greater,
            (false, true) => Ordering::Less,
            (false, false) => match self.order(*other) {
                Ordering::Equal if *self == F::ZERO => {
                    self.is_sign_positive().cmp(&other.is_sign_positive())
                }
                order => order,
            },
        }
    }
}
