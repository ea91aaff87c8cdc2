//! Forks that the program does not have, and that make its operations linear or nearly so.
//!
//! Every side of each is explored, so they can only tighten. They are worth their paths only where
//! nothing merges them again.

use super::meter::Abandoned;
use super::pass::Pass;
use super::settings::Cases;
use crate::path::Operand;
use crate::semantics::{Comparison, Format, Operation};

/// A sliced factor is cut into parts no wider than this share of its range, or than that share of
/// their distance from zero.
const FINEST_SLICE: f64 = 1.0 / 512.0;
const SLICE_BY_DISTANCE: f64 = 1.0 / 8.0;

impl Pass {
    /// The result of an operation, if the case that it takes decides it.
    pub(super) fn take_case(
        &mut self,
        operation: Operation,
        format: Format,
        operands: &[Operand],
    ) -> Result<Option<Operand>, Abandoned> {
        use Operand::{Constant, Node};
        const NONE: f64 = f64::INFINITY;
        let (x, min, max) = match (self.cases, operation, operands) {
            (Cases::Pieces, Operation::Clamp, &[x @ Node(_), Constant(min), Constant(max)]) => {
                (x, min, max)
            }
            (
                Cases::Pieces,
                _,
                &[x @ Node(_), Constant(limit)] | &[Constant(limit), x @ Node(_)],
            ) => match operation {
                Operation::Min => (x, -NONE, limit),
                Operation::Max => (x, limit, NONE),
                _ => return Ok(None),
            },
            (Cases::Slices, Operation::Mul, &[x @ Node(_), y @ Node(_)]) if x != y => {
                return self.slice(format, [x, y]).map(|()| None);
            }
            _ => return Ok(None),
        };
        if self.path.floats(x).nan || min.is_nan() || max.is_nan() {
            return Ok(None);
        }
        // On a tie the result may be either zero, which a node allows for.
        for (limit, sides) in [(min, [x, Constant(min)]), (max, [Constant(max), x])] {
            if self.compare(Comparison::Less, format, sides)? {
                return Ok(Some(self.path.add_point(limit)));
            }
        }
        Ok(Some(x))
    }

    fn slice(&mut self, format: Format, factors: [Operand; 2]) -> Result<(), Abandoned> {
        let is_quadratic = |&factor: &Operand| {
            let (form, floats) = (self.path.stored_form(factor), self.path.floats(factor));
            !floats.nan && form.is_some_and(|form| form.quadratic.mass() > 0.2 * form.mass())
        };
        let Some(factor) = factors.into_iter().find(is_quadratic) else { return Ok(()) };
        self.cases = Cases::Unmerged;
        let finest = FINEST_SLICE * self.path.floats(factor).range.width();
        loop {
            let range = self.path.floats(factor).range;
            let middle = format.nearest(range.mid());
            let is_wide = range.width() > finest.max(SLICE_BY_DISTANCE * range.mignitude());
            if !(is_wide && range.lo() < middle && middle < range.hi()) {
                return Ok(());
            }
            self.compare(Comparison::Less, format, [factor, Operand::Constant(middle)])?;
        }
    }
}
