//! `mul_add`, in hardware and in the `libm` crate's software.
//!
//! The software rounds twice at rare operands, and may then give the farther of the two neighbours
//! of an exact result that all but ties them. A method call reaches it too: through `num-traits`
//! without std, and through std on a target with no such instruction.

use super::Format;
use crate::interval::Interval;
use crate::interval::round::{add_down, add_up};

/// How much more than half an ulp the software can be off by, as a factor.
pub(super) const DOUBLE_ROUNDING: f64 = 1.0 + 1.0 / (1 << 28) as f64;

/// Below this, the rounding error of a product that matters to the sum may underflow.
const TINY: f64 = 1e-270;

/// The results of `a·b + c` for finite values of `format`. Both bounds are monotone in the exact
/// result.
pub(super) fn fused(format: Format, a: f64, b: f64, c: f64) -> Interval {
    match format {
        Format::F32 => single(a * b, c),
        Format::F64 => double(a, b, c),
    }
}

/// `libm::fmaf` adds in `f64`, and mends the second rounding only where the result is normal.
fn single(product: f64, addend: f64) -> Interval {
    let (below, above) = (add_down(product, addend), add_up(product, addend));
    // An inexact sum that is rounded to the odd neighbour is never a tie in a narrower format.
    let once = Format::F32.nearest(if below.to_bits() % 2 == 1 { below } else { above });
    let is_subnormal = once.abs() <= Format::F32.min_normal();
    let twice = if is_subnormal { Format::F32.nearest(product + addend) } else { once };
    Interval::point(once).hull(Interval::point(twice))
}

/// `libm::fma` can drop the bits of a product that lie 64 places below the addend's last one.
fn double(a: f64, b: f64, c: f64) -> Interval {
    let rounded = libm::fma(a, b, c);
    if [a, b, c, rounded].contains(&0.0) || rounded.is_infinite() {
        return Interval::point(rounded);
    }
    if rounded.abs() < TINY {
        return Interval::new(rounded.next_down(), rounded.next_up());
    }
    // The exact result is `rounded + error + rest`: Boldo and Muller's error of a fused operation.
    let product = a * b;
    let (low_sum, low_error) = two_sum(c, libm::fma(a, b, -product));
    let (sum, sum_error) = two_sum(product, low_sum);
    let (error, rest) = two_sum((sum - rounded) + sum_error, low_error);
    let neighbour = if error > 0.0 { rounded.next_up() } else { rounded.next_down() };
    let nearly_ties = rest != 0.0 && 2.0 * error == neighbour - rounded;
    Interval::point(rounded).hull(Interval::point(if nearly_ties { neighbour } else { rounded }))
}

/// The rounded sum, and exactly what it leaves out.
fn two_sum(a: f64, b: f64) -> (f64, f64) {
    let sum = a + b;
    let part_of_b = sum - a;
    (sum, (a - (sum - part_of_b)) + (b - part_of_b))
}
