//! What each operation gives on given operands: natively, and exactly.

use std::hint::black_box;

use crate::interval::Function;
use crate::interval::tests::oracle::{Real, real};
use crate::interval::tests::strategies::FUNCTIONS;
use crate::semantics::{Floats, Format, Model, Operation, Semantics};

/// Every operation, with its number of operands.
pub(super) fn operations() -> Vec<(Operation, usize)> {
    use Operation::*;
    let unary = [
        Neg,
        Abs,
        Signum,
        Floor,
        Ceil,
        Round,
        RoundTiesEven,
        Trunc,
        Fract,
        NextUp,
        NextDown,
        Convert,
    ];
    let binary =
        [Add, Sub, Mul, Div, Midpoint, Rem, RemEuclid, Min, Max, Copysign, Powf, Hypot, Atan2];
    let unary = unary.into_iter().chain(FUNCTIONS.map(Function)).map(|op| (op, 1));
    // More operands have more special cases, so they are drawn more often.
    let others = binary.map(|op| (op, 2)).into_iter().chain([(MulAdd, 3), (Clamp, 3)]);
    unary.chain(others.flat_map(|entry| [entry; 4])).collect()
}

macro_rules! native {
    ($float:ident, $op:expr, $operands:expr) => {{
        type Libm = libm::Libm<$float>;
        let [x, y, z] = black_box($operands.map(|operand| operand as $float));
        let both = |result: $float| [result; 2];
        let results = match $op {
            Operation::Add => both(x + y),
            Operation::Sub => both(x - y),
            Operation::Mul => both(x * y),
            Operation::Div => both(x / y),
            Operation::Neg => both(-x),
            Operation::MulAdd => both(x.mul_add(y, z)),
            Operation::Midpoint => both(x.midpoint(y)),
            Operation::Rem => both(x % y),
            Operation::RemEuclid => both(x.rem_euclid(y)),
            Operation::Abs => both(x.abs()),
            Operation::Min => both(x.min(y)),
            Operation::Max => both(x.max(y)),
            Operation::Clamp => both(x.clamp(y, z)),
            Operation::Signum => both(x.signum()),
            Operation::Copysign => both(x.copysign(y)),
            Operation::Floor => both(x.floor()),
            Operation::Ceil => both(x.ceil()),
            Operation::Round => both(x.round()),
            Operation::RoundTiesEven => both(x.round_ties_even()),
            Operation::Trunc => both(x.trunc()),
            Operation::Fract => both(x.fract()),
            Operation::NextUp => both(x.next_up()),
            Operation::NextDown => both(x.next_down()),
            Operation::Convert => both(x),
            Operation::Powf => [x.powf(y), Libm::pow(x, y)],
            Operation::Hypot => [x.hypot(y), Libm::hypot(x, y)],
            Operation::Atan2 => [x.atan2(y), Libm::atan2(x, y)],
            Operation::Function(function) => match function {
                Function::Recip => both(x.recip()),
                Function::Sqrt => both(x.sqrt()),
                Function::Powi(n @ ..-2) => [x.powi(n), x.recip().powi(-n)],
                Function::Powi(n) => [x.powi(n), Libm::pow(x, n as $float)],
                Function::Cbrt => [x.cbrt(), Libm::cbrt(x)],
                Function::Exp => [x.exp(), Libm::exp(x)],
                Function::Exp2 => [x.exp2(), Libm::exp2(x)],
                Function::ExpM1 => [x.exp_m1(), Libm::expm1(x)],
                Function::Ln => [x.ln(), Libm::log(x)],
                Function::Log2 => [x.log2(), Libm::log2(x)],
                Function::Log10 => [x.log10(), Libm::log10(x)],
                Function::Ln1p => [x.ln_1p(), Libm::log1p(x)],
                Function::Sin => [x.sin(), Libm::sin(x)],
                Function::Cos => [x.cos(), Libm::cos(x)],
                Function::Tan => [x.tan(), Libm::tan(x)],
                Function::Asin => [x.asin(), Libm::asin(x)],
                Function::Acos => [x.acos(), Libm::acos(x)],
                Function::Atan => [x.atan(), Libm::atan(x)],
                Function::Sinh => [x.sinh(), Libm::sinh(x)],
                Function::Cosh => [x.cosh(), Libm::cosh(x)],
                Function::Tanh => [x.tanh(), Libm::tanh(x)],
                Function::Asinh => [x.asinh(), Libm::asinh(x)],
                Function::Acosh => [x.acosh(), Libm::acosh(x)],
                Function::Atanh => [x.atanh(), Libm::atanh(x)],
            },
        };
        results.map(f64::from)
    }};
}

/// The result by std, and by the `libm` crate.
pub(super) fn native(op: Operation, format: Format, operands: [f64; 3]) -> [f64; 2] {
    match format {
        Format::F32 => native!(f32, op, operands),
        Format::F64 => native!(f64, op, operands),
    }
}

/// The exact result on finite operands, if there is one.
pub(super) fn exact(op: Operation, format: Format, operands: [f64; 3]) -> Option<Real> {
    let [a, b, _] = operands;
    let [x, y, z] = operands.map(real);
    let result = match op {
        Operation::Add => x + y,
        Operation::Sub => x - y,
        Operation::Mul => x * y,
        Operation::Div => x / y,
        Operation::MulAdd => x * y + z,
        Operation::Midpoint => (x + y) * real(0.5),
        Operation::RemEuclid => real(a % b) + real(if a % b < 0.0 { b.abs() } else { 0.0 }),
        Operation::Convert => x,
        Operation::Function(function) => x.apply(function),
        Operation::Powf if b == 0.0 || a == 0.0 => real(a.powf(b)),
        Operation::Powf if a < 0.0 && b.fract() != 0.0 => return None,
        Operation::Powf if b == 1.0 => x,
        Operation::Powf => x.abs().powf(&y) * real(a.signum().powf(b)),
        Operation::Hypot => (x.clone() * x + y.clone() * y).apply(Function::Sqrt),
        Operation::Atan2 => {
            let half_turn = real(-1.0).apply(Function::Acos);
            let acute = match (a, b) {
                (0.0, _) => real(0.0),
                (_, 0.0) => half_turn.clone() * real(0.5),
                _ => (x / y).abs().apply(Function::Atan),
            };
            real(a.signum()) * if b.is_sign_negative() { half_turn - acute } else { acute }
        }
        // The others do not round.
        _ => real(native(op, format, operands)[0]),
    };
    result.is_finite().then_some(result)
}

/// The results if the optimiser folds the call or rewrites it, where it does.
pub(super) fn optimised(op: Operation, format: Format, operands: [f64; 3]) -> Vec<f64> {
    let [x, y, _] = operands;
    let mut results = match op {
        Operation::Function(Function::Powi(n)) => vec![x.powf(n.into())],
        Operation::Function(Function::Exp2) => vec![x.exp2(), black_box(2.0_f64).powf(x)],
        Operation::Function(Function::Asinh | Function::Acosh | Function::Atanh) => vec![],
        _ if op.calls_library() => vec![native(op, Format::F64, operands)[0]],
        _ => vec![],
    };
    let k = x.log2().round();
    if op == Operation::Powf && (1.0..64.0).contains(&k.abs()) && k.exp2() == x {
        let product = format.nearest(k * y);
        results.push(native(Operation::Function(Function::Exp2), format, [product; 3])[0]);
        results.push(black_box(2.0_f64).powf(product));
    }
    results.into_iter().map(|result| format.nearest(result)).collect()
}

/// On these finite operands, qz's own enclosure holds the exact result; and the model's range and
/// error hold that of std, of `libm` and of the optimiser.
#[track_caller]
pub(super) fn assert_modelled(op: Operation, format: Format, values: &[f64]) {
    let choice = [0, 1, 2].map(|at| values.get(at).copied().unwrap_or(0.0));
    let Some(exact) = exact(op, format, choice) else { return };
    let operands = &choice.map(Floats::constant)[..values.len()];
    let float = Model::default();
    let own =
        Model { semantics: Semantics::Real, ..float }.enclose(op, format, operands).floats.range;
    assert!(exact.is_in(own), "{op:?} {values:?}: {own:?}");
    let range = float.enclose(op, format, operands).floats.range;
    let error = float.rounding_error(op, format, operands, own);
    for result in native(op, format, choice).into_iter().chain(optimised(op, format, choice)) {
        let is_near = error == f64::INFINITY || exact.is_near(real(result), error);
        assert!(
            range.contains(result) && is_near,
            "{op:?} in {format:?} of {values:?} is {result:e}: {range:?}, off by {error:e}"
        );
    }
}
