//! Operations on single floats, where the host's result is not the only one that a build can give.

use std::hint::black_box;

use num_traits::Float;

use super::fused::fused;
use super::power::rewritten_logarithm;
use super::{Format, Operation};
use crate::interval::{Function, Interval};

/// What std computes at run time on the host.
pub(crate) fn host_function<F: Float>(function: Function, x: F) -> F {
    match function {
        Function::Recip => x.recip(),
        Function::Sqrt => x.sqrt(),
        Function::Cbrt => x.cbrt(),
        Function::Powi(n) => x.powi(n),
        Function::Exp => x.exp(),
        Function::Exp2 => x.exp2(),
        Function::ExpM1 => x.exp_m1(),
        Function::Ln => x.ln(),
        Function::Log2 => x.log2(),
        Function::Log10 => x.log10(),
        Function::Ln1p => x.ln_1p(),
        Function::Sin => x.sin(),
        Function::Cos => x.cos(),
        Function::Tan => x.tan(),
        Function::Asin => x.asin(),
        Function::Acos => x.acos(),
        Function::Atan => x.atan(),
        Function::Sinh => x.sinh(),
        Function::Cosh => x.cosh(),
        Function::Tanh => x.tanh(),
        Function::Asinh => x.asinh(),
        Function::Acosh => x.acosh(),
        Function::Atanh => x.atanh(),
    }
}

/// The results of a call of std's maths library in any build on the host, given the `native` one at
/// run time, which is not NaN.
///
/// The optimiser folds a call on constants by the host's `f64` function, but `powi` and `exp2` by
/// `pow`. It may know fewer operands than the analysis does, so it may also rewrite the call or leave
/// it alone.
pub(crate) fn in_any_build(
    op: Operation,
    format: Format,
    operands: &[f64],
    native: f64,
) -> Interval {
    use Function::{Acosh, Asinh, Atanh, Exp2, Powi};
    let folded = |double: f64| Interval::point(format.nearest(double));
    let optimised = match (op, operands) {
        (Operation::Function(Powi(n)), &[x]) => folded(x.powf(n.into())),
        (Operation::Function(Exp2), &[x]) => folded(power_of_two(x)).hull(folded(x.exp2())),
        (Operation::Powf, &[x, y]) => folded(x.powf(y)).hull(rewritten_power(format, x, y)),
        _ if format == Format::F64 => Interval::EMPTY,
        // std's formulas end in a logarithm, and it is that call which is folded.
        (Operation::Function(Asinh | Acosh | Atanh), _)
            if native == 0.0 || native.is_infinite() =>
        {
            Interval::EMPTY
        }
        (Operation::Function(Asinh | Acosh | Atanh), _) => {
            Interval::new(format.next_down(native), format.next_up(native))
        }
        (Operation::Function(function), &[x]) => folded(host_function(function, x)),
        (Operation::Hypot, &[x, y]) => folded(x.hypot(y)),
        (Operation::Atan2, &[y, x]) => folded(y.atan2(x)),
        _ => Interval::EMPTY,
    };
    optimised.hull(Interval::point(native))
}

/// What `powf` becomes when the optimiser knows only its exponent, or only its base.
fn rewritten_power(format: Format, base: f64, exponent: f64) -> Interval {
    let rounded = |double: f64| Interval::point(format.nearest(double));
    let by_exponent = match exponent {
        2.0 => rounded(base * base),
        -1.0 => rounded(1.0 / base),
        0.5 if base > 0.0 => rounded(base.sqrt()),
        _ => Interval::EMPTY,
    };
    let by_base = rewritten_logarithm(base).filter(|&k| k != 0.0).map_or(Interval::EMPTY, |k| {
        let product = format.nearest(k * exponent);
        let called =
            if format == Format::F32 { (product as f32).exp2().into() } else { product.exp2() };
        in_any_build(Operation::Function(Function::Exp2), format, &[product], called)
    });
    by_exponent.hull(by_base)
}

/// `pow(2, x)`, with the base hidden so that this call is not itself rewritten as `exp2(x)`.
fn power_of_two(x: f64) -> f64 {
    black_box(2.0_f64).powf(x)
}

/// Whether builds can differ on an operation that is no call of the maths library, and for which the
/// host gives the number `native`.
#[inline]
pub(crate) fn is_open(op: Operation, format: Format, operands: &[f64], native: f64) -> bool {
    match (op, operands) {
        (Operation::Min | Operation::Max, _) => {
            native == 0.0 && signed_zero(op, operands).is_none()
        }
        (Operation::MulAdd, &[a, b, c]) => {
            operands.iter().all(|value| value.is_finite()) && !fused(format, a, b, c).is_point()
        }
        _ => false,
    }
}

/// Which zero an operation gives, when it gives one. `None` if that is up to the implementation.
pub(crate) fn signed_zero(op: Operation, operands: &[f64]) -> Option<f64> {
    use Operation::*;
    let [x, y, z] = [0, 1, 2].map(|at| operands[at.min(operands.len() - 1)]);
    let has_zero = |zero: f64| operands.iter().any(|value| value.to_bits() == zero.to_bits());
    // A result that underflows to zero has the sign of the exact one, and so of that in `f64`.
    let result = match op {
        Add => x + y,
        Sub => x - y,
        Mul => x * y,
        Div => x / y,
        MulAdd => x.mul_add(y, z),
        Neg => -x,
        Abs | Hypot => 0.0,
        Copysign => y,
        Convert | Rem | RemEuclid | Atan2 => x,
        Powf => x.powf(y),
        Function(function) => host_function(function, x),
        Min | Max | Clamp if has_zero(0.0) == has_zero(-0.0) => return None,
        Min | Max | Clamp => {
            if has_zero(0.0) {
                0.0
            } else {
                -0.0
            }
        }
        // Without std, `num-traits` has formulas that differ in the zero for a negative operand.
        Floor | Ceil | Round | RoundTiesEven | Trunc | Fract | Midpoint => {
            return operands.iter().all(|value| value.is_sign_positive()).then_some(0.0);
        }
        Signum | NextUp | NextDown => return None,
    };
    Some(0.0_f64.copysign(result))
}
