//! Narrowing a path by a guard: the value's range, its operands', and then the symbols.

use super::knowledge::Origin;
use super::range::{Impossible, possible, preimages, restrict};
use super::state::Path;
use super::value::Operand;
use crate::interval::{Interval, Quick};

/// How many earlier values one guard may be carried back to.
const MOST_OPERANDS: u32 = 24;

impl Path {
    /// Learns that `operand`, which is not NaN, lies in `range`.
    pub(super) fn confine(&mut self, operand: Operand, range: Interval) -> Result<(), Impossible> {
        self.forms.context.guards += 1;
        self.forms.context.has_clipped = true;
        let mut budget = MOST_OPERANDS;
        self.confine_within(operand, range, 0.0, &mut budget)
    }

    /// The same, and keeps the guard as a constraint if the symbols' ranges do not imply it.
    pub(crate) fn constrain(
        &mut self,
        operand: Operand,
        range: Interval,
    ) -> Result<(), Impossible> {
        self.confine(operand, range)?;
        if let Operand::Node(index) = operand {
            self.forms.constrain(&mut self.arena, index, range);
        }
        Ok(())
    }

    fn confine_within(
        &mut self,
        operand: Operand,
        range: Interval,
        least_gain: f64,
        budget: &mut u32,
    ) -> Result<(), Impossible> {
        if let Operand::Node(index) = operand {
            self.forms.refresh(&mut self.arena, index);
        }
        let before = self.arena.floats(operand);
        let after = possible(restrict(before, range))?;
        let Operand::Node(index) = operand else { return Ok(()) };
        if after.range == before.range {
            return Ok(());
        }
        self.arena.revise(index, self.arena.knowledge(index).guarded(after));
        if before.nan || after.range.width() > (1.0 - least_gain) * before.range.width() {
            return Ok(());
        }
        if let Some(&origin) = self.arena.origin(index) {
            self.confine_operands(origin, after.range, budget)?;
        }
        self.forms.narrow_to(&mut self.arena, index)
    }

    /// Carries `result`, the range of a value, back to the operands that made it.
    fn confine_operands(
        &mut self,
        origin: Origin,
        result: Interval,
        budget: &mut u32,
    ) -> Result<(), Impossible> {
        let Origin { operation, error, operands, arity } = origin;
        let floats = operands.map(|operand| self.arena.floats(operand));
        if floats.iter().any(|floats| floats.nan || !floats.range.is_finite()) {
            return Ok(());
        }
        let exact = (Quick(result) + Quick(Interval::symmetric(error))).0;
        let is_square = operands[0] == operands[1];
        let ranges = preimages(operation, is_square, exact, floats[0].range, floats[1].range);
        for (operand, range) in operands.into_iter().zip(ranges).take(arity) {
            if matches!(operand, Operand::Node(_)) && *budget > 0 {
                *budget -= 1;
                self.confine_within(operand, range, 0.01, budget)?;
            }
        }
        Ok(())
    }
}
