//! What a path does between its decisions: it draws inputs, computes, and gives outputs.

use super::meter::Abandoned;
use super::pass::Pass;
use super::settings::Cases;
use crate::interval::Interval;
use crate::path::{Impossible, Operand, Outcome, Path, Value, is_impossible};
use crate::record::{DrawKind, Maker};
use crate::semantics::{Floats, Format, Operation};

/// On this many paths, the solvers bound the result whatever their budgets.
const SOLVED_RESULTS: u64 = 64;

impl Pass {
    pub(super) fn operate(
        &mut self,
        operation: Operation,
        format: Format,
        values: &[Value],
    ) -> Result<Value, Abandoned> {
        let mut operands = [Operand::Constant(0.0); 3];
        for (seen, &value) in operands.iter_mut().zip(values) {
            let operand = self.operand(value)?;
            *seen = self.path.see_through(operand);
        }
        let operands = &operands[..values.len()];
        if self.cases != Cases::Merged
            && let Some(result) = self.take_case(operation, format, operands)?
        {
            return Ok(self.path.value(result));
        }
        let outcome = self.path.operate(operation, format, operands)?;
        self.recorder.operation(&self.path, (operation, operands), &outcome, self.meter.place);
        Ok(self.path.value(outcome.value))
    }

    /// An operation on constants, by `rule`. Returns the value that replaces `native`, if any does.
    #[inline]
    pub(super) fn fold(
        &mut self,
        (operation, values): (Operation, &[f64]),
        native: f64,
        rule: impl FnOnce(&mut Path) -> Result<Option<Outcome>, Impossible>,
    ) -> Result<Option<Value>, Abandoned> {
        let Some(outcome) = rule(&mut self.path)? else { return Ok(None) };
        let operands = &Operand::constants(values)[..values.len()];
        self.recorder.operation(&self.path, (operation, operands), &outcome, self.meter.place);
        Ok((outcome.value != Operand::Constant(native)).then(|| self.path.value(outcome.value)))
    }

    /// Runs `action`, and credits the symbols that it makes to the current place.
    #[inline]
    pub(super) fn tracing<R>(&mut self, action: impl FnOnce(&mut Self) -> R) -> R {
        let first = self.path.next_symbol();
        let result = action(self);
        self.recorder.symbols(first..self.path.next_symbol(), Maker::Operation, self.meter.place);
        result
    }

    pub(super) fn input(
        &mut self,
        name: &str,
        format: Format,
        declared: Interval,
    ) -> Result<Operand, Abandoned> {
        let (range, listed) = self.draw(Some(name), DrawKind::Input(format), declared)?;
        // A range that reaches zero from one side holds only the zero that was written.
        let has_both_zeros = declared.lo().is_sign_negative() && declared.hi().is_sign_positive();
        let value = match range.lo() {
            0.0 if !has_both_zeros => 0.0_f64.copysign(declared.hi()),
            value => value,
        };
        let is_picked = self.plan.picker.is_some();
        let is_settled = value != 0.0 || !has_both_zeros || is_picked;
        if range.is_point() && format.nearest(value) == value && is_settled {
            if is_picked {
                self.recorder.listed_draw(listed).range = Interval::point(value);
            }
            let is_constant = declared.is_point() || is_picked;
            return Ok(if is_constant {
                Operand::Constant(value)
            } else {
                self.path.add_point(value)
            });
        }
        let symbol = self.path.next_symbol();
        self.recorder.listed_draw(listed).symbol = Some(symbol);
        let input = self.path.add_unrelated(Floats::new(range, false));
        if self.path.next_symbol() > symbol {
            self.recorder.input(name, symbol);
        }
        Ok(input)
    }

    /// The range of the next draw of `name`, and its index in the record.
    pub(super) fn draw(
        &mut self,
        name: Option<&str>,
        kind: DrawKind,
        declared: Interval,
    ) -> Result<(Interval, usize), Impossible> {
        self.draws.next(name, (kind, declared), &self.path, self.meter.place, &mut self.recorder)
    }

    /// Records a value of the observed `name`, or of the result.
    pub(super) fn output(&mut self, name: Option<&str>, value: Value) -> Result<(), Abandoned> {
        let operand = self.operand(value)?;
        if self.recorder.is_muted {
            return Ok(());
        }
        let solvers = &mut self.solvers;
        if name.is_none() && self.recorder.so_far().finished_paths < SOLVED_RESULTS {
            // Merge points may have used up the solvers' budgets, but the result has its own.
            solvers.linear_programs += 1;
            solvers.semidefinite_programs = solvers.semidefinite_programs.saturating_add(1);
        }
        let mut floats = self.tracing(|pass| pass.path.sharpen(operand));
        if self.recorder.wants_tighter(name, floats.range) {
            floats = self.solvers.bound(&mut self.path, operand);
            self.check_solvers()?;
        }
        // Whether the solvers ran depends on a budget, so it must not change how far a replay gets.
        if is_impossible(if name.is_some() { self.path.floats(operand) } else { floats }) {
            return Err(Abandoned);
        }
        self.recorder.output(name, (&self.path, operand), floats, self.regions.len());
        Ok(())
    }

    /// Begins a step of the outermost loop.
    pub(crate) fn begin_step(&mut self, step: usize) {
        self.recorder.begin_step(step);
        if self.plan.listed_steps == Some(step) {
            self.draws.counts.forget();
        }
    }
}
