//! Assertions that the tests share.

use qz::{Analysis, Precision, Quad, input};

/// Exactly `value`, but computed from an input, so that it is no constant.
pub fn point<F: Precision>(value: F) -> Quad<F> {
    input::<F>("x", F::one()..=F::max_value()).signum() * Quad::constant(value)
}

/// The analysis holds a value that the program can return, and proves no claim that leaves it out.
#[track_caller]
pub fn assert_reaches(analysis: Analysis<'_>, value: impl Into<f64>) {
    let (analysis, value) = (analysis.max_boxes(200), value.into());
    let range = analysis.bounds().range();
    assert!(range.contains(value), "{value:e} is outside {range:?}");
    for claim in [f64::NEG_INFINITY..=value.next_down(), value.next_up()..=f64::INFINITY] {
        if !claim.contains(&value) {
            assert!(!analysis.check(claim.clone()).is_proved(), "{claim:?} misses {value:e}");
        }
    }
}

/// The width of the range of one pass, as a share of its upper bound.
pub fn relative_width(analysis: Analysis<'_>) -> f64 {
    let range = analysis.bounds().range();
    range.width() / range.hi()
}
