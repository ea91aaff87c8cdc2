//! The possible results of an operation, and its fault.

use super::{Enclosure, Fault, Floats, Format, Model, Operation, Semantics, piecewise};
use crate::interval::{Function, Interval};

impl Model {
    /// The results of `op` on every choice of operands. `format` is the result's.
    #[inline]
    pub(crate) fn enclose(self, op: Operation, format: Format, operands: &[Floats]) -> Enclosure {
        if let &[x, y] = operands
            && let Some(range) = self.finite_arithmetic(op, format, x.range, y.range)
        {
            return Enclosure { floats: Floats::new(range, x.nan | y.nan), fault: None };
        }
        self.enclose_any(op, format, operands)
    }

    fn enclose_any(self, op: Operation, format: Format, operands: &[Floats]) -> Enclosure {
        let floats = self.image(op, format, operands);
        let is_suspect = floats.nan || floats.may_be_infinite();
        Enclosure { floats, fault: is_suspect.then(|| self.fault(op, format, operands)).flatten() }
    }

    /// Whether `native`, computed from these constants, is also the result of exact arithmetic.
    pub(crate) fn fold_exactly(self, op: Operation, operands: &[f64], native: f64) -> bool {
        if matches!(op, Operation::NextUp | Operation::NextDown) {
            return true;
        }
        let constants = padded(operands.iter().map(|&value| Floats::constant(value)));
        let real = Model { semantics: Semantics::Real, ..self };
        let exact = real.enclose(op, Format::F64, &constants[..operands.len()]).floats;
        if native.is_nan() { exact.nan } else { exact.range == Interval::point(native) }
    }

    fn image(self, op: Operation, format: Format, operands: &[Floats]) -> Floats {
        let [x, y, z] = padded(operands.iter().copied());
        let monotone = |map: &dyn Fn(f64) -> f64| piecewise::monotone(x, map);
        match op {
            Operation::Add => self.add(format, x, y),
            Operation::Sub => self.add(format, x, Floats::new(-y.range, y.nan)),
            Operation::Mul => self.mul(format, x, y),
            Operation::Div => self.div(format, x, y),
            Operation::Neg => Floats::new(-x.range, x.nan),
            Operation::MulAdd => self.mul_add(format, x, y, z),
            Operation::Midpoint => self.midpoint(format, x, y),
            Operation::Rem => self.rem(format, x, y),
            Operation::RemEuclid => self.rem_euclid(format, x, y),
            Operation::Fract => self.rem(format, x, Floats::constant(1.0)),
            Operation::Abs => Floats::new(x.range.abs(), x.nan),
            Operation::Min => piecewise::min(x, y),
            Operation::Max => piecewise::max(x, y),
            Operation::Clamp => piecewise::clamp(x, y.range, z.range),
            Operation::Signum => Floats::new(x.map_odd(|_| Interval::ONE), x.nan),
            Operation::Copysign => piecewise::copysign(x, y),
            Operation::Floor => monotone(&f64::floor),
            Operation::Ceil => monotone(&f64::ceil),
            Operation::Round => monotone(&f64::round),
            Operation::RoundTiesEven => monotone(&f64::round_ties_even),
            Operation::Trunc => monotone(&f64::trunc),
            Operation::NextUp => monotone(&|value| format.next_up(value)),
            Operation::NextDown => monotone(&|value| format.next_down(value)),
            Operation::Convert => Floats::new(self.round(op, format, operands, x.range), x.nan),
            Operation::Function(Function::Recip) => self.div(format, Floats::constant(1.0), x),
            Operation::Function(Function::Sqrt) => self.sqrt(format, x),
            Operation::Function(function) => self.function(function, format, x),
            Operation::Powf => self.powf(format, x, y),
            Operation::Hypot => self.hypot(format, x, y),
            Operation::Atan2 => self.atan2(format, x, y),
        }
    }

    /// Runs the operation again on the finite operands alone, and names what it then makes.
    #[cold]
    fn fault(self, op: Operation, format: Format, operands: &[Floats]) -> Option<Fault> {
        let is_float = self.semantics == Semantics::Float;
        let limit =
            if is_float && op != Operation::Convert { format.max_finite() } else { f64::MAX };
        let finite = padded(operands.iter().map(|operand| operand.within(limit)));
        let [x, y, _] = finite;
        let finite = &finite[..operands.len()];
        if finite.iter().any(|operand| operand.range.is_empty()) {
            return None;
        }
        let made = self.image(op, format, finite);
        let divides_by_zero = match op {
            Operation::Div | Operation::Rem | Operation::RemEuclid => y.may_be_zero(),
            Operation::Function(Function::Recip | Function::Powi(..0)) => x.may_be_zero(),
            Operation::Powf => x.may_be_zero() && y.range.lo() < 0.0,
            _ => false,
        };
        if divides_by_zero {
            Some(Fault::DivisionByZero)
        } else if made.nan {
            Some(Fault::Domain)
        } else if !made.may_be_infinite() {
            None
        } else if matches!(op, Operation::Function(function) if function.has_pole(x.range)) {
            Some(Fault::Domain)
        } else {
            is_float.then_some(Fault::Overflow)
        }
    }
}

/// No operation has more than three operands.
fn padded(mut operands: impl Iterator<Item = Floats>) -> [Floats; 3] {
    std::array::from_fn(|_| operands.next().unwrap_or(Floats::constant(0.0)))
}
