//! The inputs and outputs of an analysed closure.

use std::ops::RangeInclusive;

use crate::explore;
use crate::scalar::{Precision, Quad};

/// A fresh unknown at each call: any float of `range`, ends included.
/// Here -0 lies below +0, so write `-0.0..=1.0` to include both zeros.
///
/// Under [`Semantics::Real`](crate::Semantics) it is any real number of the range. A reversed or NaN
/// range makes the analysis panic, naming the input.
#[track_caller]
pub fn input<F: Precision>(name: impl AsRef<str>, range: RangeInclusive<F>) -> Quad<F> {
    let (lo, hi) = range.into_inner();
    Quad::from_value(explore::input(name.as_ref(), F::FORMAT, lo.widen(), hi.widen()))
}

/// Records `value` as the output `name`. Observed many times, its range covers them all.
///
/// ```
/// let report = qz::analyze(|| {
///     let x = qz::input("x", -1.0..=2.0);
///     qz::observe("square", x * x);
/// })
/// .bounds();
/// assert_eq!(report.range_of("square").hi(), 4.0);
/// ```
#[track_caller]
pub fn observe<F: Precision>(name: impl AsRef<str>, value: Quad<F>) {
    explore::observe(name.as_ref(), value.value());
}
