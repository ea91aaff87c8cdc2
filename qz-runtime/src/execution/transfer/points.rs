//! Values that are a single float: the program's constants, and ranges that have shrunk to a point.
//!
//! Only the first kind is left to the host. A point that depends on an input stays a node, so that
//! the maths library keeps its allowance there; exact operations see through it to its value.

use super::comparison::digest;
use crate::execution::arena::{Knowledge, Operand, Origin};
use crate::execution::engine::{Engine, RUNNING};
use crate::execution::stop::abandon;
use crate::execution::{AlarmKind, Domain, Value};
use crate::interval::Interval;
use crate::semantics::{
    Floats, Format, Model, Operation, Semantics, in_any_build, is_open, signed_zero,
};

/// Code that needs a plain float gets each of up to this many in turn.
const MOST_FLOATS: usize = 64;

/// The least and the greatest float that `value` may be, if it is a number of known sign. It changes
/// nothing, and works anywhere, since text may be written on some replays only.
pub(crate) fn signed_ends(value: Value) -> Option<[f64; 2]> {
    let ends = |engine: &Engine| {
        let operand = match value {
            Value::Constant(value) => Operand::Constant(value),
            Value::Node(handle) if engine.arena.holds(handle) => Operand::Node(handle.index),
            Value::Node(_) => return None,
        };
        if let Operand::Constant(value) = engine.see_through(operand) {
            return Some([value; 2]);
        }
        let Floats { range, nan, .. } = engine.arena.floats(operand);
        let is_signed = !nan && !range.is_empty() && !range.contains(0.0);
        (is_signed && !engine.settings.is_real()).then(|| [range.lo(), range.hi()])
    };
    RUNNING.try_with(|running| ends(running.try_borrow().ok()?.as_deref()?)).ok()?
}

impl Engine {
    /// See [`crate::execution::fold`].
    pub(in crate::execution) fn fold(
        &mut self,
        operation: Operation,
        format: Format,
        values: &[f64],
        native: f64,
    ) -> Option<Operand> {
        let differs = !self.is_concrete() && self.may_differ(operation, format, values, native);
        if !differs && native.is_finite() {
            return None;
        }
        let operands = &constants(values)[..values.len()];
        if differs {
            return Some(self.compute(operation, format, operands));
        }
        if values.iter().all(|value| value.is_finite()) {
            let floats: Vec<Floats> = values.iter().map(|&value| Floats::constant(value)).collect();
            let model = Model { semantics: Semantics::Float, ..self.settings.model };
            let fault = model.enclose(operation, format, &floats).fault;
            self.raise(fault.map_or(AlarmKind::Overflow, Into::into), operation.symbol(), operands);
        }
        // The processor and the optimiser give the same NaN different signs.
        let has_any_sign = native.is_nan() && !operation.sets_sign_bit() && !self.is_concrete();
        has_any_sign.then(|| self.add_unrelated(Floats::constant(f64::NAN)))
    }

    /// Whether the program's result can be another number than the host's `native` one.
    #[inline]
    fn may_differ(
        &self,
        operation: Operation,
        format: Format,
        values: &[f64],
        native: f64,
    ) -> bool {
        if self.settings.is_real() {
            return !self.settings.model.fold_exactly(operation, values, native);
        }
        let is_up_to_library = || {
            operation.calls_library() || native == 0.0 && signed_zero(operation, values).is_none()
        };
        is_open(operation, format, values, native)
            || self.settings.foreign_library && is_up_to_library()
    }

    pub(in crate::execution) fn fold_call(
        &mut self,
        operation: Operation,
        format: Format,
        values: &[f64],
        native: f64,
    ) -> Option<Operand> {
        let is_on_host = !self.settings.is_real() && !self.settings.foreign_library;
        if is_on_host && !self.is_concrete() && !native.is_nan() {
            let results = in_any_build(operation, format, values, native);
            if !results.is_point() {
                return Some(if results.is_finite() {
                    self.add_unrelated(Floats::new(results, false))
                } else {
                    self.compute(operation, format, &constants(values)[..values.len()])
                });
            }
        }
        self.fold(operation, format, values, native)
    }

    /// A value that depends on an input, and is `value` on this path.
    pub(in crate::execution) fn add_point(&mut self, value: f64) -> Operand {
        if self.settings.is_real() || self.is_concrete() {
            return Operand::Constant(value);
        }
        let form = (self.settings.domain != Domain::Interval && value.is_finite()).then(|| {
            self.scratch.result.set_constant(value);
            self.arena.store(&mut self.scratch.result)
        });
        // Ranges do not tell the zeros apart, so it is the origin that remembers the sign.
        let operands = [Operand::Constant(value); 3];
        let origin = Origin { operation: Operation::Convert, error: 0.0, operands, arity: 1 };
        let floats = Floats::new(Interval::point(value), false);
        Operand::Node(self.arena.push(Knowledge::new(floats, form, self.frame.len()), Some(origin)))
    }

    /// The constant that a node is known to equal, bit for bit; otherwise the operand itself.
    #[inline]
    pub(in crate::execution) fn see_through(&self, operand: Operand) -> Operand {
        let Operand::Node(index) = operand else { return operand };
        let Floats { range, nan, .. } = self.arena.knowledge(index).floats;
        if !range.is_point() || nan || self.settings.is_real() {
            return operand;
        }
        match self.arena.origin(index).map(|origin| (origin.operation, origin.operands[0])) {
            _ if range.lo() != 0.0 => Operand::Constant(range.lo()),
            Some((Operation::Convert, zero @ Operand::Constant(0.0))) => zero,
            _ => operand,
        }
    }

    pub(in crate::execution) fn single_float(
        &mut self,
        format: Format,
        operand: Operand,
    ) -> Option<f64> {
        if let Operand::Constant(value) = self.see_through(operand) {
            return Some(format.nearest(value));
        }
        let Floats { range, nan, .. } = self.sharpen_or_abandon(operand);
        if nan || self.settings.is_real() {
            return None;
        }
        let range = format.inward(range);
        if range.is_empty() {
            abandon();
        }
        let next = |&value: &f64| (value < range.hi()).then(|| format.next_up(value));
        let mut floats: Vec<f64> =
            std::iter::successors(Some(range.lo()), next).take(MOST_FLOATS + 1).collect();
        if let Some(&zero) = floats.iter().find(|&&value| value == 0.0) {
            floats.push(-zero);
        }
        let value = match floats.len() {
            1 => floats[0],
            count @ ..=MOST_FLOATS => {
                floats[self.decide_among(count as u64, digest(&[range])) as usize]
            }
            _ => return None,
        };
        if self.constrain(operand, Interval::point(value)).is_err() {
            abandon();
        }
        Some(value)
    }
}

/// Past the last value, the operands are zero.
fn constants(values: &[f64]) -> [Operand; 3] {
    std::array::from_fn(|at| Operand::Constant(values.get(at).copied().unwrap_or(0.0)))
}
