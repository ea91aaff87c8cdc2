//! Relations between the floats of a state, which are numbered as it saves them.

use crate::explore::{compare, operate};
use crate::interval::Interval;
use crate::path::{Impossible, Operand, Path, Value, exact_sum, solve_for};
use crate::semantics::{Comparison, Format, Operation};

/// `Σ weight·float = total`, exactly.
#[derive(Clone, Debug)]
pub(super) struct Law {
    /// The first float is the one that the others give.
    terms: Vec<(f64, usize)>,
    total: f64,
}

impl Law {
    /// The law with these terms that `floats` obey, if they are shown to obey one.
    pub(super) fn of(terms: Vec<(f64, usize)>, floats: &[Value], path: &Path) -> Option<Self> {
        let total = exact_sum(path, operands(&terms, floats, path)?.into_iter())?;
        terms.first()?.0.is_normal().then_some(Law { terms, total })
    }

    pub(super) fn holds_of(&self, floats: &[Value], path: &Path) -> bool {
        let operands = operands(&self.terms, floats, path);
        operands.and_then(|operands| exact_sum(path, operands.into_iter())) == Some(self.total)
    }

    /// Computes the first float from the others, so that it is known to be related to them.
    pub(super) fn apply(&self, floats: &mut [Value], path: &mut Path) -> Result<(), Impossible> {
        let Some(operands) = operands(&self.terms, floats, path) else { return Ok(()) };
        let (divisor, known) = (operands[0].0, path.floats(operands[0].1).range);
        let solved = solve_for(path, (self.total, divisor), operands.into_iter().skip(1))?;
        if !path.floats(solved).nan {
            if !known.encloses(path.floats(solved).range) {
                path.constrain(solved, known)?;
            }
            floats[self.terms[0].1] = path.value(solved);
        }
        Ok(())
    }
}

fn operands(terms: &[(f64, usize)], floats: &[Value], path: &Path) -> Option<Vec<(f64, Operand)>> {
    terms.iter().map(|&(weight, at)| Some((weight, path.operand(*floats.get(at)?)?))).collect()
}

/// A sphere, a ball or an ellipsoid: a sum of squares of affine terms lies in a range.
///
/// It means whatever computing it in `f64` gives, as if the program had done so.
#[derive(Clone, Debug)]
pub(super) struct Quadric {
    /// Each square is of `Σ weight·float`, less a constant.
    pub(super) squares: Vec<(Vec<(f64, usize)>, f64)>,
    pub(super) range: Interval,
}

impl Quadric {
    /// Forks where the answer is open.
    pub(super) fn holds_of(&self, floats: &[Value]) -> bool {
        let apply =
            |operation: Operation, x: Value, y: Value| operate(operation, Format::F64, &[x, y]);
        let sum = |x: Value, y: Value| apply(Operation::Add, x, y);
        let square = |(terms, centre): &(Vec<(f64, usize)>, f64)| {
            let terms = terms.iter().map(|&(weight, at)| match (weight, *floats.get(at)?) {
                (1.0, float) => Some(float),
                (_, float) => Some(apply(Operation::Mul, Value::Constant(weight), float)),
            });
            let shift = (*centre != 0.0).then_some(Some(Value::Constant(-centre)));
            let base = terms.chain(shift).reduce(|x, y| Some(sum(x?, y?)))??;
            Some(apply(Operation::Mul, base, base))
        };
        let total = self.squares.iter().map(square).reduce(|x, y| Some(sum(x?, y?))).flatten();
        let is_at_most = |x: Value, y: Value| compare(Comparison::LessOrEqual, Format::F64, x, y);
        total.is_some_and(|total| {
            is_at_most(Value::Constant(self.range.lo()), total)
                && is_at_most(total, Value::Constant(self.range.hi()))
        })
    }
}
