//! Values that are a single float: the program's constants, and ranges that have shrunk to a point.
//!
//! Only the first kind is left to the host. A point that depends on an input stays a node, so that
//! the maths library keeps its allowance there; exact operations see through it to its value.

use super::knowledge::{Knowledge, Origin};
use super::operate::Outcome;
use super::range::{Impossible, possible};
use super::state::Path;
use super::value::Operand;
use crate::interval::Interval;
use crate::semantics::{
    Fault, Floats, Format, Model, Operation, Semantics, in_any_build, is_open, signed_zero,
};

/// Code that needs a plain float gets each of up to this many in turn.
const MOST_FLOATS: usize = 64;

/// The floats that a value may be.
#[derive(Debug)]
pub(crate) enum FewFloats {
    Known(f64),
    /// Any of these, which lie in this range.
    Among(Vec<f64>, Interval),
    TooMany,
}

impl Path {
    /// An operation of the program, of which some operand was a node. So is the result. The caller
    /// has seen through the operands.
    #[inline]
    pub(crate) fn operate(
        &mut self,
        operation: Operation,
        format: Format,
        operands: &[Operand],
    ) -> Result<Outcome, Impossible> {
        let mut outcome = self.compute(operation, format, operands)?;
        if let Operand::Constant(value) = outcome.value {
            outcome.value = self.add_point(value);
        }
        Ok(outcome)
    }

    /// An operation on constants, whose result on the host is `native`. `None` if that stands.
    #[inline]
    pub(crate) fn fold(
        &mut self,
        operation: Operation,
        format: Format,
        values: &[f64],
        native: f64,
    ) -> Result<Option<Outcome>, Impossible> {
        if !self.rules().is_concrete && self.may_differ(operation, format, values, native) {
            let operands = Operand::constants(values);
            return self.compute(operation, format, &operands[..values.len()]).map(Some);
        }
        Ok((!native.is_finite())
            .then(|| self.fold_beyond_finite(operation, format, values, native)))
    }

    #[cold]
    fn fold_beyond_finite(
        &mut self,
        operation: Operation,
        format: Format,
        values: &[f64],
        native: f64,
    ) -> Outcome {
        let fault = values.iter().all(|value| value.is_finite()).then(|| {
            let floats: Vec<Floats> = values.iter().map(|&value| Floats::constant(value)).collect();
            let model = Model { semantics: Semantics::Float, ..self.rules().model };
            model.enclose(operation, format, &floats).fault.unwrap_or(Fault::Overflow)
        });
        // The processor and the optimiser give the same NaN different signs.
        let value = if native.is_nan() && !operation.sets_sign_bit() && !self.rules().is_concrete {
            self.add_unrelated(Floats::constant(f64::NAN))
        } else {
            Operand::Constant(native)
        };
        Outcome { fault, ..Outcome::plain(value) }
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
        if self.rules().is_real() {
            return !self.rules().model.fold_exactly(operation, values, native);
        }
        let is_up_to_library = || {
            operation.calls_library() || native == 0.0 && signed_zero(operation, values).is_none()
        };
        is_open(operation, format, values, native)
            || self.rules().foreign_library && is_up_to_library()
    }

    /// As [`fold`](Self::fold), for a call of std's maths library, which the optimiser knows.
    pub(crate) fn fold_call(
        &mut self,
        operation: Operation,
        format: Format,
        values: &[f64],
        native: f64,
    ) -> Result<Option<Outcome>, Impossible> {
        let rules = self.rules();
        let is_on_host = !rules.is_real() && !rules.foreign_library;
        if is_on_host && !rules.is_concrete && !native.is_nan() {
            let results = in_any_build(operation, format, values, native);
            if !results.is_point() {
                return Ok(Some(if results.is_finite() {
                    Outcome::plain(self.add_unrelated(Floats::new(results, false)))
                } else {
                    self.compute(operation, format, &Operand::constants(values)[..values.len()])?
                }));
            }
        }
        self.fold(operation, format, values, native)
    }

    /// A value that depends on an input, and is `value` on this path.
    pub(crate) fn add_point(&mut self, value: f64) -> Operand {
        if self.rules().is_real() || self.rules().is_concrete {
            return Operand::Constant(value);
        }
        let floats = Floats::new(Interval::point(value), false);
        let knowledge = if self.rules().has_forms() && value.is_finite() {
            self.forms.draft.set_constant(value);
            self.forms.store(&mut self.arena, floats)
        } else {
            Knowledge::new(floats, None, self.forms.frame.len())
        };
        // Ranges do not tell the zeros apart, so it is the origin that remembers the sign.
        let operands = [Operand::Constant(value); 3];
        let origin = Origin { operation: Operation::Convert, error: 0.0, operands, arity: 1 };
        Operand::Node(self.arena.push(knowledge, Some(origin)))
    }

    /// The constant that a node is known to equal, bit for bit; otherwise the operand itself.
    #[inline]
    pub(crate) fn see_through(&self, operand: Operand) -> Operand {
        let Operand::Node(index) = operand else { return operand };
        let Floats { range, nan, .. } = self.arena.knowledge(index).floats;
        if !range.is_point() || nan || self.rules().is_real() {
            return operand;
        }
        match self.arena.origin(index).map(|origin| (origin.operation, origin.operands[0])) {
            _ if range.lo() != 0.0 => Operand::Constant(range.lo()),
            Some((Operation::Convert, zero @ Operand::Constant(0.0))) => zero,
            _ => operand,
        }
    }

    /// The least and the greatest float that `operand` may be, if it is a number of known sign.
    pub(crate) fn signed_ends(&self, operand: Operand) -> Option<[f64; 2]> {
        if let Operand::Constant(value) = self.see_through(operand) {
            return Some([value; 2]);
        }
        let Floats { range, nan, .. } = self.floats(operand);
        let is_signed = !nan && !range.is_empty() && !range.contains(0.0);
        (is_signed && !self.rules().is_real()).then(|| [range.lo(), range.hi()])
    }

    pub(crate) fn few_floats(
        &mut self,
        format: Format,
        operand: Operand,
    ) -> Result<FewFloats, Impossible> {
        if let Operand::Constant(value) = self.see_through(operand) {
            return Ok(FewFloats::Known(format.nearest(value)));
        }
        let Floats { range, nan, .. } = possible(self.sharpen(operand))?;
        if nan || self.rules().is_real() {
            return Ok(FewFloats::TooMany);
        }
        let range = possible(Floats::new(format.inward(range), false))?.range;
        let next = |&value: &f64| (value < range.hi()).then(|| format.next_up(value));
        let mut floats: Vec<f64> =
            std::iter::successors(Some(range.lo()), next).take(MOST_FLOATS + 1).collect();
        if let Some(&zero) = floats.iter().find(|&&value| value == 0.0) {
            floats.push(-zero);
        }
        Ok(match floats.len() {
            ..=MOST_FLOATS => FewFloats::Among(floats, range),
            _ => FewFloats::TooMany,
        })
    }
}
