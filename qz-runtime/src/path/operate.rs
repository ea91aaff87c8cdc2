//! An operation: its range from the semantics, its form from exact arithmetic plus the rounding.

use super::corners::corner_range;
use super::facts::{Identity, identity, selected};
use super::forms::{is_hopeless, is_linear, is_piecewise, is_useless, recipe};
use super::knowledge::{Knowledge, Origin};
use super::range::{self, Impossible, possible, restrict};
use super::state::Path;
use super::value::Operand;
use crate::interval::Interval;
use crate::semantics::{Enclosure, Fault, Floats, Format, Model, Operation};

/// Products of forms with up to this many terms are bounded well as they are.
const SHORT_FORM: usize = 4;

/// What an operation gives.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Outcome {
    pub(crate) value: Operand,
    pub(crate) fault: Option<Fault>,
    /// Whether its form stands for several pieces.
    pub(crate) spans_pieces: bool,
}

impl Outcome {
    pub(super) fn plain(value: Operand) -> Self {
        Outcome { value, fault: None, spans_pieces: false }
    }
}

impl Path {
    /// An operation of the program. A result that is a single float is a constant.
    #[inline]
    pub(super) fn compute(
        &mut self,
        operation: Operation,
        format: Format,
        operands: &[Operand],
    ) -> Result<Outcome, Impossible> {
        self.apply(self.rules().model, operation, format, operands)
    }

    /// A step in exact arithmetic, which the program does not take.
    pub(super) fn exactly(
        &mut self,
        operation: Operation,
        operands: &[Operand],
    ) -> Result<Operand, Impossible> {
        Ok(self.apply(self.rules().exact_model(), operation, Format::F64, operands)?.value)
    }

    fn apply(
        &mut self,
        model: Model,
        operation: Operation,
        format: Format,
        operands: &[Operand],
    ) -> Result<Outcome, Impossible> {
        let is_linear = is_linear(operation, operands);
        let mut floats = [Floats::constant(0.0); 3];
        for (floats, &operand) in floats.iter_mut().zip(operands) {
            *floats = possible(self.prepare(operand, operation, is_linear))?;
        }
        let floats = &floats[..operands.len()];
        if let Some(identity) = identity(model, operation, format, operands, floats)
            && let Some(value) = self.resolve(identity, operation, operands)?
        {
            return Ok(Outcome::plain(value));
        }

        let Enclosure { floats: mut result, mut fault } =
            range::of_operation(model, operation, format, operands, floats);
        let wants_form = self.rules().has_forms() && floats.iter().all(|x| x.range.is_finite());
        let spans_pieces = wants_form && is_piecewise(operation);
        self.forms.context.has_clipped |= spans_pieces;
        let mut has_form = wants_form && self.draft_form(operation, operands, floats)?;
        let mut exact = Interval::ENTIRE;
        if has_form {
            exact = self.forms.draft.termwise_bounds();
            result = restrict(result, model.round(operation, format, floats, exact));
            has_form = result.range.is_finite();
            fault = fault.filter(|&fault| fault != Fault::Overflow || !has_form);
        }
        possible(result)?;
        if let Some(value) = range::single_result(model, operation, format, operands, result) {
            return Ok(Outcome { value: Operand::Constant(value), fault, spans_pieces });
        }

        let error = range::rounding_error(model, operation, format, floats, exact, result.range);
        self.forms.draft.error.widen(if has_form { error } else { 0.0 });
        let is_poor = if is_linear { is_useless } else { is_hopeless };
        let knowledge = if has_form && !is_poor(&self.forms.draft, result.range) {
            self.forms.keep(&mut self.arena, result, format)
        } else {
            self.forms.unrelated(&mut self.arena, result)
        };
        let arity = operands.len();
        let operands = [0, 1, 2].map(|at| operands[at.min(arity - 1)]);
        let node = self.arena.push(knowledge, Some(Origin { operation, error, operands, arity }));
        if matches!(operation, Operation::Add | Operation::Sub)
            && self.may_be_feedback(node, &operands[..2])
        {
            let floats = restrict(result, corner_range(&self.arena, node));
            self.arena.revise(node, Knowledge { floats, ..knowledge });
        }
        Ok(Outcome { value: Operand::Node(node), fault, spans_pieces })
    }

    /// Brings an operand up to date, and sharpens its range where the operation gains by that.
    #[inline]
    fn prepare(&mut self, operand: Operand, operation: Operation, is_linear: bool) -> Floats {
        let Operand::Node(index) = operand else { return self.floats(operand) };
        self.forms.refresh(&mut self.arena, index);
        if is_linear
            || operation == Operation::Mul && self.forms.is_nearly_linear(&self.arena, index)
        {
            self.floats(operand)
        } else {
            self.sharpen(operand)
        }
    }

    fn resolve(
        &mut self,
        identity: Identity,
        operation: Operation,
        operands: &[Operand],
    ) -> Result<Option<Operand>, Impossible> {
        Ok(match identity {
            Identity::Is(value) => Some(value),
            Identity::EitherZero => Some(self.add_unrelated(Floats::new(Interval::ZERO, false))),
            Identity::IfOrdered => {
                let difference = self.exactly(Operation::Sub, operands)?;
                match self.sharpen(difference) {
                    Floats { nan: true, .. } => None,
                    gap if gap.range.hi() <= 0.0 => selected(operation, operands, 0),
                    gap if gap.range.lo() >= 0.0 => selected(operation, operands, 1),
                    _ => None,
                }
            }
        })
    }

    /// False if the range alone is to serve.
    #[inline]
    fn draft_form(
        &mut self,
        operation: Operation,
        operands: &[Operand],
        floats: &[Floats],
    ) -> Result<bool, Impossible> {
        let model = self.rules().exact_model();
        let mut exactly = |step: Operation, operands: &[Operand]| self.exactly(step, operands);
        let recipe = recipe(model, operation, operands, floats, &mut exactly)?;
        Ok(recipe.is_some_and(|recipe| self.forms.build(&self.arena, recipe)))
    }

    /// Whether a sum takes a saturation, or a product whose form is long and so has lost much. Its
    /// range is worth bounding at once, since the next step of a loop builds on it.
    fn may_be_feedback(&self, sum: u32, operands: &[Operand]) -> bool {
        let is_lossy = |origin: &Origin| match (origin.operation, origin.operands) {
            (Operation::Min | Operation::Max | Operation::Clamp, _) => true,
            (Operation::Mul, [Operand::Node(_), Operand::Node(_), _]) => {
                self.arena.form(sum).is_some_and(|form| form.term_count() > SHORT_FORM)
            }
            _ => false,
        };
        let [Operand::Node(x), Operand::Node(y)] = *operands else { return false };
        self.rules().has_forms()
            && [x, y].into_iter().any(|node| self.arena.origin(node).is_some_and(is_lossy))
    }
}
