//! The range part of a value: the floats that it may be.

use super::value::Operand;
use crate::interval::{Function, Interval, Quick};
use crate::semantics::{Enclosure, Floats, Format, Model, Operation, Semantics, signed_zero};

/// No execution takes this path.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Impossible;

/// Whether a value has no possibilities left, so that its path is impossible.
pub(crate) fn is_impossible(floats: Floats) -> bool {
    floats.range.is_empty() && !floats.nan
}

#[inline]
pub(super) fn possible(floats: Floats) -> Result<Floats, Impossible> {
    if is_impossible(floats) { Err(Impossible) } else { Ok(floats) }
}

/// The rule for an operation.
#[inline]
pub(super) fn of_operation(
    model: Model,
    operation: Operation,
    format: Format,
    operands: &[Operand],
    floats: &[Floats],
) -> Enclosure {
    match (operation, operands) {
        (Operation::Mul, [x, y]) if x == y => enclose_square(model, format, floats[0]),
        _ => model.enclose(operation, format, floats),
    }
}

/// `x·x` is `|x|·|x|`, and never zero times infinity.
fn enclose_square(model: Model, format: Format, x: Floats) -> Enclosure {
    let size = Floats::new(x.range.abs(), x.nan);
    let Enclosure { floats, fault } = model.enclose(Operation::Mul, format, &[size, size]);
    let range = floats.range.intersect(Interval::NON_NEGATIVE);
    Enclosure { floats: Floats::new(range, x.nan), fault }
}

/// The float that `result` comes to, if it is just one.
#[inline]
pub(super) fn single_result(
    model: Model,
    operation: Operation,
    format: Format,
    operands: &[Operand],
    result: Floats,
) -> Option<f64> {
    let value = result.range.lo();
    if !result.range.is_point() || result.nan || format.nearest(value) != value {
        return None;
    }
    if value != 0.0 {
        return Some(value);
    }
    let mut values = [0.0; 3];
    for (to, operand) in values.iter_mut().zip(operands) {
        let (Operand::Constant(value), Semantics::Float) = (operand, model.semantics) else {
            return None;
        };
        *to = *value;
    }
    signed_zero(operation, &values[..operands.len()])
}

/// How far the program's result, which lies in `rounded`, may be from the exact one, in `exact`.
#[inline]
pub(super) fn rounding_error(
    model: Model,
    operation: Operation,
    format: Format,
    operands: &[Floats],
    exact: Interval,
    rounded: Interval,
) -> f64 {
    use Operation::{Add, Div, Mul, MulAdd, Neg, Sub};
    if model.semantics == Semantics::Real {
        return 0.0;
    }
    let possible = match operation {
        Add | Sub | Mul | Div | Neg | MulAdd | Operation::Function(Function::Sqrt) => {
            Interval::new(format.next_down(rounded.lo()), format.next_up(rounded.hi()))
        }
        _ => {
            let exact_model = Model { semantics: Semantics::Real, ..model };
            exact_model.enclose(operation, format, operands).floats.range
        }
    };
    let exact = exact.intersect(possible);
    if exact.is_finite() && rounded.is_finite() && operands.iter().all(|x| x.range.is_finite()) {
        model.rounding_error(operation, format, operands, exact)
    } else {
        f64::INFINITY
    }
}

/// The rule for a guard. NaN stays possible.
pub(crate) fn restrict(floats: Floats, range: Interval) -> Floats {
    Floats::new(floats.range.intersect(range), floats.nan)
}

/// Where the operands lie, given that they lie in `x` and `y` and their exact result in `result`.
pub(super) fn preimages(
    operation: Operation,
    is_square: bool,
    result: Interval,
    x: Interval,
    y: Interval,
) -> [Interval; 2] {
    let divide = |top: Interval, bottom: Interval| {
        if bottom.contains(0.0) || !top.is_finite() {
            Interval::ENTIRE
        } else {
            (Quick(top) / Quick(bottom)).0
        }
    };
    match operation {
        _ if !result.is_finite() => [Interval::ENTIRE; 2],
        Operation::Add => [y, x].map(|other| (Quick(result) - Quick(other)).0),
        Operation::Sub => [(Quick(result) + Quick(y)).0, (Quick(x) - Quick(result)).0],
        Operation::Mul if is_square => [Function::Powi(2).preimage(result, x); 2],
        Operation::Mul => [divide(result, y), divide(result, x)],
        Operation::Div if !y.contains(0.0) => [(Quick(result) * Quick(y)).0, divide(x, result)],
        Operation::Neg => [-result; 2],
        Operation::Convert => [result; 2],
        Operation::Abs => [x.intersect(result).hull(x.intersect(-result)); 2],
        Operation::Function(function) => [function.preimage(result, x); 2],
        Operation::Min => [Interval::new(result.lo(), f64::INFINITY); 2],
        Operation::Max => [Interval::new(f64::NEG_INFINITY, result.hi()); 2],
        _ => [Interval::ENTIRE; 2],
    }
}

/// The rule for a join.
pub(crate) fn hull(a: Floats, b: Floats) -> Floats {
    Floats::new(a.range.hull(b.range), a.nan || b.nan)
}
