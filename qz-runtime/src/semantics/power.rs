//! The operands at which `powf` is worse than the rest of the maths library.

use super::Format;
use crate::interval::{Function, Interval};

/// The optimiser turns `powf(2^k, y)` into `exp2(k·y)` for `k` up to this size.
const LARGEST_REWRITTEN: i32 = 63;

/// Past this exponent, `libm::pow` takes the logarithm of a base near 1 to working precision only.
const HUGE_DOUBLE: f64 = (1_u64 << 31) as f64;

/// Past this exponent, `libm::powf` takes any base below `1 - 2^-21` to zero or infinity.
const HUGE_SINGLE: f64 = (1 << 27) as f64;

/// With a huge exponent, a base outside this range has no power in either format.
const NEAR_ONE: Interval = Interval::new(1.0 - 2e-6, 1.0 + 2e-6);

/// The powers that `libm::powf` gives up on are below this, or above its reciprocal.
pub(super) const LARGEST_FLUSHED: f64 = 1e-31;

/// The `k` for which the optimiser takes `base` as `2^k`.
pub(super) fn rewritten_logarithm(base: f64) -> Option<f64> {
    logarithms(Interval::point(base)).next().map(f64::from)
}

/// Every `k` whose `2^k` is among `bases` and is rewritten.
fn logarithms(bases: Interval) -> impl DoubleEndedIterator<Item = i32> + Clone {
    let binade = |size: f64| (size.to_bits() >> 52) as i32 - 1023;
    let below = binade(bases.lo().max(0.0).abs().next_down().max(0.0));
    let last = binade(bases.hi().max(0.0).abs());
    (below + 1).max(-LARGEST_REWRITTEN)..=last.min(LARGEST_REWRITTEN)
}

/// Encloses the exact powers that may be computed as the exponential of a rounded product. That
/// rounding costs `EPSILON / 2` of the power for each unit of its logarithm.
///
/// A base that is a range here may be a constant to the optimiser, as it is after `if x == 8.0`.
pub(super) fn magnified(format: Format, bases: Interval, exponents: Interval) -> Interval {
    if format == Format::F64
        && exponents.magnitude() > HUGE_DOUBLE
        && !bases.abs().intersect(NEAR_ONE).is_empty()
    {
        return Interval::ENTIRE;
    }
    // Scaling by a power of two is exact, and so is scaling a short exponent by any `k`.
    let mut inexact = logarithms(bases).filter(|&k| k.unsigned_abs().count_ones() > 1);
    match (inexact.clone().next(), inexact.next_back()) {
        (Some(first), Some(last)) if !is_short(format, exponents) => {
            Function::Exp2.range(Interval::new(first.into(), last.into()) * exponents)
        }
        _ => Interval::EMPTY,
    }
}

/// Whether this is one value, with room for the six bits of a factor up to [`LARGEST_REWRITTEN`].
fn is_short(format: Format, exponents: Interval) -> bool {
    let unused =
        if format == Format::F32 { f64::MANTISSA_DIGITS - f32::MANTISSA_DIGITS } else { 0 };
    exponents.is_point() && exponents.lo().to_bits().trailing_zeros() >= unused + 6
}

/// The zero or infinity that `libm::powf` may return for a power in `exact` that is neither.
pub(super) fn given_up(
    format: Format,
    bases: Interval,
    exponents: Interval,
    exact: Interval,
) -> Interval {
    let prone = Interval::new(NEAR_ONE.lo(), (1.0 - 4.0 * f32::EPSILON).next_down().into());
    if format == Format::F64 || bases.abs().intersect(prone).is_empty() {
        return Interval::EMPTY;
    }
    let flushes = exponents.hi() > HUGE_SINGLE && exact.mignitude() <= LARGEST_FLUSHED;
    let overflows = exponents.lo() < -HUGE_SINGLE && exact.hi() >= 1.0 / LARGEST_FLUSHED;
    let only_if =
        |may: bool, value: f64| if may { Interval::point(value) } else { Interval::EMPTY };
    only_if(flushes, 0.0).hull(only_if(overflows, f64::INFINITY))
}
