//! Operations whose result is known without computing anything.

use crate::path::value::Operand;
use crate::semantics::{Floats, Format, Model, Operation, Semantics};

pub(in crate::path) enum Identity {
    Is(Operand),
    /// A zero of unknown sign.
    EitherZero,
    /// A `min` or `max` of two numbers, which is one of them if their difference keeps its sign.
    IfOrdered,
}

#[inline]
pub(in crate::path) fn identity(
    model: Model,
    operation: Operation,
    format: Format,
    operands: &[Operand],
    floats: &[Floats],
) -> Option<Identity> {
    let (x, range) = (operands[0], floats[0].range);
    match operation {
        Operation::Sub if x == operands[1] && range.is_finite() && !floats[0].nan => {
            // One node may stand for two values that differ in the sign of a zero.
            Some(match x {
                Operand::Node(_) if range.contains(0.0) => Identity::EitherZero,
                _ => Identity::Is(Operand::Constant(0.0)),
            })
        }
        Operation::Convert if format == Format::F64 || model.semantics == Semantics::Real => {
            matches!(x, Operand::Node(_)).then_some(Identity::Is(x))
        }
        Operation::Abs | Operation::Min | Operation::Max | Operation::Clamp => {
            selection(operation, operands, floats)
        }
        _ => None,
    }
}

/// The operand that `abs`, `min`, `max` or `clamp` returns in every execution, if there is one.
fn selection(operation: Operation, operands: &[Operand], floats: &[Floats]) -> Option<Identity> {
    if floats.iter().any(|floats| floats.nan) {
        return None;
    }
    let is_at_most = |a: usize, b: usize| floats[a].range.hi() <= floats[b].range.lo();
    let operand = match operation {
        Operation::Abs if floats[0].range.lo() >= 0.0 => unless_zero(operands[0]),
        Operation::Clamp if is_at_most(1, 0) && is_at_most(0, 2) => unless_zero(operands[0]),
        Operation::Abs | Operation::Clamp => None,
        _ if is_at_most(0, 1) || operands[0] == operands[1] => selected(operation, operands, 0),
        _ if is_at_most(1, 0) => selected(operation, operands, 1),
        _ => {
            let both_vary = operands.iter().all(|operand| matches!(operand, Operand::Node(_)));
            return both_vary.then_some(Identity::IfOrdered);
        }
    };
    operand.map(Identity::Is)
}

/// The result of `min` or `max`, given which operand is the lesser.
pub(in crate::path) fn selected(
    operation: Operation,
    operands: &[Operand],
    lesser: usize,
) -> Option<Operand> {
    unless_zero(operands[if operation == Operation::Min { lesser } else { 1 - lesser }])
}

/// On a tie the result may be the other zero, which a node allows for and a constant not.
fn unless_zero(operand: Operand) -> Option<Operand> {
    Some(operand).filter(|operand| !matches!(operand, Operand::Constant(0.0)))
}
