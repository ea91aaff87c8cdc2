//! Whether a form is worth keeping. Dropping one costs only tightness.

use crate::form::QuadForm;
use crate::interval::Interval;

/// An error below this share of the magnitude comes from our own coefficients, and gets no symbol.
pub(super) const NEGLIGIBLE: f64 = 1.0 / (1_u64 << 44) as f64;

/// Whether a fresh symbol over `range` says more than `form`: its error alone is as wide.
pub(in crate::path) fn is_useless(form: &QuadForm, range: Interval) -> bool {
    !form.is_finite() || form.error.both > tolerance(range, 1.0)
}

/// The same after a nonlinear step or a join, where a form much wider than the range would only
/// grow further.
pub(in crate::path) fn is_hopeless(form: &QuadForm, range: Interval) -> bool {
    is_useless(form, range) || form.mass() > tolerance(range, 4.0)
}

fn tolerance(range: Interval, radii: f64) -> f64 {
    radii * (0.5 * range.hi() - 0.5 * range.lo()) + NEGLIGIBLE * range.magnitude()
}
