//! Reduces each operation to exact steps, and one last step that forms have themselves.
//!
//! Kinks and jumps do not fork: a line or a parabola stands for all their pieces.

use std::f64::consts::FRAC_PI_2;

use crate::interval::{Function, Interval};
use crate::path::range::Impossible;
use crate::path::value::Operand;
use crate::semantics::{Floats, Format, Model, Operation};

/// How to build the form of an exact result, wherever that result is not NaN.
#[derive(Clone, Copy)]
pub(in crate::path) struct Recipe {
    pub(super) shape: Shape,
    /// An unrelated value to add.
    pub(super) offset: Option<Interval>,
}

#[derive(Clone, Copy)]
pub(super) enum Shape {
    /// An operation with a single operand ignores the second.
    Arithmetic(Operation, Operand, Operand),
    Magnitude(Operand),
    Saturation {
        x: Operand,
        range: Interval,
        min: f64,
        max: f64,
    },
}

impl Recipe {
    fn of(shape: Shape) -> Self {
        Recipe { shape, offset: None }
    }

    fn arithmetic(operation: Operation, x: Operand, y: Operand) -> Self {
        Recipe::of(Shape::Arithmetic(operation, x, y))
    }

    fn copy(x: Operand) -> Self {
        Recipe::arithmetic(Operation::Convert, x, x)
    }

    fn plus(self, offset: Interval) -> Self {
        Recipe { offset: Some(offset), ..self }
    }
}

/// Takes a step in exact arithmetic.
type Exactly<'a> = dyn FnMut(Operation, &[Operand]) -> Result<Operand, Impossible> + 'a;

/// `None` if the range alone is to serve.
type Found = Result<Option<Recipe>, Impossible>;

/// Whether the operation's form does not depend on its operands' ranges.
#[inline]
pub(crate) fn is_linear(operation: Operation, operands: &[Operand]) -> bool {
    let is_constant = |at: usize| matches!(operands[at], Operand::Constant(_));
    match operation {
        Operation::Add | Operation::Sub | Operation::Neg | Operation::Convert => true,
        Operation::Mul | Operation::MulAdd => is_constant(0) || is_constant(1),
        Operation::Div => is_constant(1),
        _ => false,
    }
}

#[inline]
pub(in crate::path) fn is_piecewise(operation: Operation) -> bool {
    use Operation::*;
    matches!(operation, Abs | Min | Max | Clamp | Copysign | Fract | Rem | RemEuclid)
        || matches!(operation, Floor | Ceil | Round | RoundTiesEven | Trunc)
}

/// The recipe for operands with finite ranges. `model` is that of exact arithmetic.
#[inline]
pub(in crate::path) fn recipe(
    model: Model,
    operation: Operation,
    operands: &[Operand],
    floats: &[Floats],
    exactly: &mut Exactly<'_>,
) -> Found {
    use Operation::{Add, Convert, Div, Midpoint, Mul, Neg, Sub};
    match operation {
        Add | Sub | Mul | Div | Neg | Midpoint | Convert | Operation::Function(_) => {
            let (x, y) = (operands[0], operands[operands.len().min(2) - 1]);
            Ok(Some(Recipe::arithmetic(operation, x, y)))
        }
        _ if is_piecewise(operation) => piecewise(model, operation, operands, floats, exactly),
        _ => composed(operation, operands, floats, exactly),
    }
}

fn composed(
    operation: Operation,
    operands: &[Operand],
    floats: &[Floats],
    exactly: &mut Exactly<'_>,
) -> Found {
    let (x, y, range) = (operands[0], operands[operands.len().min(2) - 1], floats[0].range);
    let (function, argument) = match (operation, y) {
        (Operation::MulAdd, _) => {
            let product = exactly(Operation::Mul, &[x, y])?;
            return Ok(Some(Recipe::arithmetic(Operation::Add, product, operands[2])));
        }
        (Operation::Atan2, _) => return angle(x, y, range, floats[1].range, exactly),
        (Operation::Hypot, _) => {
            let squares = [exactly(Operation::Mul, &[x, x])?, exactly(Operation::Mul, &[y, y])?];
            (Function::Sqrt, exactly(Operation::Add, &squares)?)
        }
        (Operation::Powf, _) if floats[0].nan || floats[1].nan => return Ok(None),
        (Operation::Powf, Operand::Constant(n)) if f64::from(n as i32) == n => {
            (Function::Powi(n as i32), x)
        }
        (Operation::Powf, Operand::Constant(0.5)) => (Function::Sqrt, x),
        (Operation::Powf, _) if range.lo() > 0.0 => {
            let logarithm = exactly(Operation::Function(Function::Ln), &[x])?;
            (Function::Exp, exactly(Operation::Mul, &[y, logarithm])?)
        }
        _ => return Ok(None),
    };
    Ok(Some(Recipe::copy(exactly(Operation::Function(function), &[argument])?)))
}

/// `atan2(y, x)` within a half-plane: `atan(y/x)` to the right, `±π/2 - atan(x/y)` above and below.
fn angle(y: Operand, x: Operand, ys: Interval, xs: Interval, exactly: &mut Exactly<'_>) -> Found {
    let is_right = xs.lo() > ys.mignitude();
    if !is_right && ys.contains(0.0) {
        return Ok(None);
    }
    let slope = exactly(Operation::Div, &if is_right { [y, x] } else { [x, y] })?;
    let angle = exactly(Operation::Function(Function::Atan), &[slope])?;
    if is_right {
        return Ok(Some(Recipe::copy(angle)));
    }
    let quarter = Interval::new(FRAC_PI_2, FRAC_PI_2.next_up());
    let turned = Recipe::arithmetic(Operation::Neg, angle, angle);
    Ok(Some(turned.plus(if ys.lo() > 0.0 { quarter } else { -quarter })))
}

fn piecewise(
    model: Model,
    operation: Operation,
    operands: &[Operand],
    floats: &[Floats],
    exactly: &mut Exactly<'_>,
) -> Found {
    let (x, range) = (operands[0], floats[0].range);
    let offset = |least: f64, most: f64| Recipe::copy(x).plus(Interval::new(least, most));
    Ok(Some(match operation {
        Operation::Abs => Recipe::of(Shape::Magnitude(x)),
        // These give a number even for a NaN operand, of which the forms say nothing.
        Operation::Min | Operation::Max if floats[0].nan || floats[1].nan => return Ok(None),
        Operation::Copysign if floats[1].nan || floats[1].range.contains(0.0) => return Ok(None),
        Operation::Copysign => {
            let sign = Operand::Constant(floats[1].range.lo().signum());
            Recipe::arithmetic(Operation::Mul, sign, exactly(Operation::Abs, &[x])?)
        }
        Operation::Min | Operation::Max => {
            // max(x, y) = (x + y)/2 + |x - y|/2
            let difference = exactly(Operation::Sub, operands)?;
            let distance = exactly(Operation::Abs, &[difference])?;
            let half = Operand::Constant(if operation == Operation::Max { 0.5 } else { -0.5 });
            let offset = exactly(Operation::Mul, &[half, distance])?;
            Recipe::arithmetic(Operation::Add, exactly(Operation::Midpoint, operands)?, offset)
        }
        Operation::Clamp => return clamp(operands, floats, exactly),
        Operation::Fract => {
            return remainder(model, Operation::Trunc, [x, Operand::Constant(1.0)], range, exactly);
        }
        Operation::Rem | Operation::RemEuclid if floats[1].range.lo() > 0.0 => {
            let rounding =
                if operation == Operation::Rem { Operation::Trunc } else { Operation::Floor };
            return remainder(model, rounding, [x, operands[1]], range / floats[1].range, exactly);
        }
        Operation::Floor => offset(-1.0, 0.0),
        Operation::Ceil => offset(0.0, 1.0),
        Operation::Round | Operation::RoundTiesEven => offset(-0.5, 0.5),
        Operation::Trunc => offset((-range.hi()).clamp(-1.0, 0.0), (-range.lo()).clamp(0.0, 1.0)),
        _ => return Ok(None),
    }))
}

fn clamp(operands: &[Operand], floats: &[Floats], exactly: &mut Exactly<'_>) -> Found {
    let (x, range) = (operands[0], floats[0].range);
    let saturation = |min: f64, max: f64| Recipe::of(Shape::Saturation { x, range, min, max });
    Ok(Some(match *operands {
        [_, Operand::Constant(min), Operand::Constant(max)] => saturation(min, max),
        _ if floats.iter().any(|floats| floats.nan) => return Ok(None),
        _ if floats[1..].iter().all(|limit| is_all_but_fixed(limit.range, range)) => {
            // Moving a limit inwards moves the result that way, and no further.
            let (min, max) = (floats[1].range, floats[2].range);
            saturation(min.lo(), max.hi()).plus(Interval::new(-max.width(), min.width()))
        }
        _ => {
            let raised = exactly(Operation::Max, &operands[..2])?;
            Recipe::copy(exactly(Operation::Min, &[raised, operands[2]])?)
        }
    }))
}

/// Whether a limit varies too little to matter to the values that it limits.
fn is_all_but_fixed(limit: Interval, limited: Interval) -> bool {
    limit.is_nearly_point() && limit.width() <= limited.width() / 1024.0
}

/// `x - k·y`, if `rounding` takes all of `quotient` to the same `k`.
fn remainder(
    model: Model,
    rounding: Operation,
    [x, y]: [Operand; 2],
    quotient: Interval,
    exactly: &mut Exactly<'_>,
) -> Found {
    let turns = model.enclose(rounding, Format::F64, &[Floats::new(quotient, false)]).floats.range;
    if !(turns.is_point() && turns.is_finite()) {
        return Ok(None);
    }
    let whole = exactly(Operation::Mul, &[Operand::Constant(turns.lo()), y])?;
    Ok(Some(Recipe::arithmetic(Operation::Sub, x, whole)))
}
