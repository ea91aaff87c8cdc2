//! An operation: its range from the semantics, its form from exact arithmetic plus the rounding.

use crate::execution::Domain;
use crate::execution::arena::{Knowledge, Operand, Origin};
use crate::execution::engine::Engine;
use crate::execution::expansion::corner_range;
use crate::execution::ranges::{is_impossible, restrict};
use crate::execution::stop::abandon;
use crate::form::QuadForm;
use crate::interval::{Function, Interval};
use crate::semantics::{
    Enclosure, Fault, Floats, Format, Model, Operation, Semantics, signed_zero,
};

/// An error below this share of the magnitude comes from our own coefficients, and gets no symbol.
pub(in crate::execution) const NEGLIGIBLE: f64 = 1.0 / (1_u64 << 44) as f64;

/// Products of forms with up to this many terms are bounded well as they are.
const SHORT_FORM: usize = 4;

/// Whether a fresh symbol over `range` says more than `form`: its error alone is as wide.
fn is_useless(form: &QuadForm, range: Interval) -> bool {
    !form.is_finite() || form.error.both > tolerance(range, 1.0)
}

/// The same after a nonlinear step or a join, where a form much wider than the range would only
/// grow further.
pub(in crate::execution) fn is_hopeless(form: &QuadForm, range: Interval) -> bool {
    is_useless(form, range) || form.mass() > tolerance(range, 4.0)
}

fn tolerance(range: Interval, radii: f64) -> f64 {
    radii * (0.5 * range.hi() - 0.5 * range.lo()) + NEGLIGIBLE * range.magnitude()
}

impl Engine {
    /// An operation of the program, of which some operand is a node. So is the result.
    pub(in crate::execution) fn operate(
        &mut self,
        operation: Operation,
        format: Format,
        operands: &[Operand],
    ) -> Operand {
        let mut seen = [Operand::Constant(0.0); 3];
        seen.iter_mut().zip(operands).for_each(|(to, &operand)| *to = self.see_through(operand));
        match self.compute(operation, format, &seen[..operands.len()]) {
            Operand::Constant(value) => self.add_point(value),
            node => node,
        }
    }

    /// An operation of the program, with its alarm. A result that is a single float is a constant.
    pub(super) fn compute(
        &mut self,
        operation: Operation,
        format: Format,
        operands: &[Operand],
    ) -> Operand {
        let (result, fault) = self.apply(self.settings.model, operation, format, operands);
        if let Some(fault) = fault {
            let is_division =
                matches!(operation, Operation::Div | Operation::Rem | Operation::RemEuclid);
            let culprits = &operands[usize::from(is_division)..];
            self.record.has_doubtful_alarm |= !self.arena.floats(result).range.is_empty()
                && !culprits.iter().all(|&culprit| self.arena.floats(culprit).range.is_point());
            self.raise(fault.into(), operation.symbol(), operands);
        }
        result
    }

    /// A step in exact arithmetic, which the program does not take.
    pub(super) fn exactly(&mut self, operation: Operation, operands: &[Operand]) -> Operand {
        self.apply(self.exact_model(), operation, Format::F64, operands).0
    }

    pub(super) fn exact_model(&self) -> Model {
        Model { semantics: Semantics::Real, ..self.settings.model }
    }

    fn apply(
        &mut self,
        model: Model,
        operation: Operation,
        format: Format,
        operands: &[Operand],
    ) -> (Operand, Option<Fault>) {
        let is_linear = is_linear(operation, operands);
        let mut floats = [Floats::constant(0.0); 3];
        for (floats, &operand) in floats.iter_mut().zip(operands) {
            match operand {
                Operand::Node(index) if is_linear => self.refresh(index),
                Operand::Node(index)
                    if operation == Operation::Mul && self.is_nearly_linear(index) => {}
                _ => _ = self.sharpen(operand),
            }
            *floats = self.arena.floats(operand);
            if is_impossible(*floats) {
                abandon();
            }
        }
        let floats = &floats[..operands.len()];
        if let Some(same) = self.identity(model, operation, format, operands, floats) {
            return (same, None);
        }

        let Enclosure { floats: mut result, mut fault } = match (operation, operands) {
            (Operation::Mul, [x, y]) if x == y => enclose_square(model, format, floats[0]),
            _ => model.enclose(operation, format, floats),
        };
        let mut has_form = self.settings.domain != Domain::Interval
            && floats.iter().all(|floats| floats.range.is_finite())
            && self.build_exact_form(operation, operands, floats)
            && self.scratch.result.is_finite();
        let mut exact = Interval::ENTIRE;
        if has_form {
            exact = self.scratch.result.termwise_bounds();
            result = restrict(result, model.round(operation, format, floats, exact));
            has_form = result.range.is_finite();
            fault = fault.filter(|&fault| fault != Fault::Overflow || !has_form);
        }
        if is_impossible(result) {
            abandon();
        }
        if let Some(value) = single_result(model, operation, format, operands, result) {
            return (Operand::Constant(value), fault);
        }

        let error = rounding_error(model, operation, format, floats, exact, result.range);
        self.scratch.result.error.widen(if has_form { error } else { 0.0 });
        let is_poor = if is_linear { is_useless } else { is_hopeless };
        let knowledge = if has_form && !is_poor(&self.scratch.result, result.range) {
            self.keep_form(result, format)
        } else {
            self.unrelated(result)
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
        (Operand::Node(node), fault)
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
        self.settings.domain != Domain::Interval
            && [x, y].into_iter().any(|node| self.arena.origin(node).is_some_and(is_lossy))
    }

    /// Whether projecting a node would gain too little to be worth it for a product.
    fn is_nearly_linear(&mut self, index: u32) -> bool {
        self.refresh(index);
        let is_flat = |form: &QuadForm| form.quadratic.mass() <= form.linear.mass() * 0.1;
        !self.context.has_clipped && self.arena.form(index).is_none_or(is_flat)
    }

    /// Stores the form under construction, within the caps on its size.
    ///
    /// An error becomes a symbol once it outgrows a few roundings. Until then it may be counted
    /// twice or fail to cancel, which costs no more than those few roundings.
    fn keep_form(&mut self, floats: Floats, format: Format) -> Knowledge {
        let form = &mut self.scratch.result;
        self.settings.limit_terms(form, &mut self.scratch.magnitudes);

        let (error, magnitude) = (form.error.both, floats.range.magnitude());
        let is_coarse = format == Format::F32 && !self.settings.is_real();
        let few_roundings = if is_coarse { 2.0 * f64::from(f32::EPSILON) } else { NEGLIGIBLE };
        let is_telling = error > few_roundings * magnitude || error > form.mass() / 64.0;
        if is_telling && error > NEGLIGIBLE * magnitude {
            form.drop_linear_terms(error / (8 * form.linear.len().max(1)) as f64);
            // Quadratic terms cost most, and one far below the remainder could cancel little.
            form.drop_quadratic_terms(error / 20.0);
            let symbol = self.fresh_symbol();
            self.scratch.result.name_error(symbol);
        }
        let form = Some(self.arena.store(&mut self.scratch.result));
        Knowledge::new(floats, form, self.frame.len())
    }

    /// The result, if it is known without computing anything.
    fn identity(
        &mut self,
        model: Model,
        operation: Operation,
        format: Format,
        operands: &[Operand],
        floats: &[Floats],
    ) -> Option<Operand> {
        let (x, range) = (operands[0], floats[0].range);
        match operation {
            Operation::Sub if x == operands[1] && range.is_finite() && !floats[0].nan => {
                // One node may stand for two values that differ in the sign of a zero.
                Some(match x {
                    Operand::Node(_) if range.contains(0.0) => {
                        self.add_unrelated(Floats::new(Interval::ZERO, false))
                    }
                    _ => Operand::Constant(0.0),
                })
            }
            Operation::Convert if format == Format::F64 || model.semantics == Semantics::Real => {
                matches!(x, Operand::Node(_)).then_some(x)
            }
            Operation::Abs | Operation::Min | Operation::Max | Operation::Clamp => {
                self.selected_operand(operation, operands, floats)
            }
            _ => None,
        }
    }
}

/// The float that `result` comes to, if it is just one.
#[inline]
fn single_result(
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
fn rounding_error(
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

/// Whether the operation's form does not depend on its operands' ranges.
fn is_linear(operation: Operation, operands: &[Operand]) -> bool {
    let is_constant = |at: usize| matches!(operands[at], Operand::Constant(_));
    match operation {
        Operation::Add | Operation::Sub | Operation::Neg | Operation::Convert => true,
        Operation::Mul | Operation::MulAdd => is_constant(0) || is_constant(1),
        Operation::Div => is_constant(1),
        _ => false,
    }
}

/// `x·x` is `|x|·|x|`, and never zero times infinity.
fn enclose_square(model: Model, format: Format, x: Floats) -> Enclosure {
    let size = Floats::new(x.range.abs(), x.nan);
    let Enclosure { floats, fault } = model.enclose(Operation::Mul, format, &[size, size]);
    let range = floats.range.intersect(Interval::NON_NEGATIVE);
    Enclosure { floats: Floats::new(range, x.nan), fault }
}
