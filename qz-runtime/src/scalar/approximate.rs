//! The comparisons of `approx`, which simba's `RealField` requires.

use approx::{AbsDiffEq, RelativeEq, UlpsEq};

use super::{Precision, Quad};
use crate::explore;

/// `ulps_eq` steps from float to float, so it refuses to go further than this.
const MOST_ULPS: u32 = 1024;

impl<F: Precision> AbsDiffEq for Quad<F> {
    type Epsilon = Self;

    fn default_epsilon() -> Self {
        Self::EPSILON
    }

    #[track_caller]
    fn abs_diff_eq(&self, other: &Self, epsilon: Self) -> bool {
        (self - other).abs() <= epsilon
    }
}

impl<F: Precision> RelativeEq for Quad<F> {
    fn default_max_relative() -> Self {
        Self::EPSILON
    }

    #[track_caller]
    fn relative_eq(&self, other: &Self, epsilon: Self, max_relative: Self) -> bool {
        if *self == *other {
            return true;
        }
        if self.is_infinite() || other.is_infinite() {
            return false;
        }
        let distance = (self - other).abs();
        distance <= epsilon || distance <= self.abs().max(other.abs()) * max_relative
    }
}

impl<F: Precision> UlpsEq for Quad<F> {
    fn default_max_ulps() -> u32 {
        4
    }

    #[track_caller]
    fn ulps_eq(&self, other: &Self, epsilon: Self, max_ulps: u32) -> bool {
        if self.abs_diff_eq(other, epsilon) {
            return true;
        }
        if self.signum() != other.signum() {
            return false;
        }
        if max_ulps > MOST_ULPS {
            let what = format!("`ulps_eq` over more than {MOST_ULPS} ulps");
            return explore::refuse_or(&what, || false);
        }
        let (left, right) = (self.abs(), other.abs());
        let reach = (0..max_ulps).fold(left.min(right), |reach, _| reach.next_up());
        left.max(right) <= reach
    }
}
