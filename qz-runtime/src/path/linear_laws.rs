//! Linear relations between values that hold exactly, which forms know only up to their own rounding.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::range::Impossible;
use super::snapshot::Snapshot;
use super::state::Path;
use super::value::Operand;
use crate::form::QuadForm;
use crate::interval::Quick;
use crate::projection::Constraint;
use crate::semantics::Operation;

/// Longer computations are not followed.
const MOST_NODES: usize = 100_000;

/// The value of `Σ weight·operand`, if the operations that made the operands show it to be one number.
pub(crate) fn exact_sum(path: &Path, terms: impl Iterator<Item = (f64, Operand)>) -> Option<f64> {
    let mut sum = Sum::default();
    terms.into_iter().try_for_each(|(weight, operand)| sum.add(Quick::point(weight), operand))?;
    for _ in 0..MOST_NODES {
        // The newest node first, so that all its uses have been added up.
        let Some((node, weight)) = sum.nodes.pop_last() else { return Some(sum.constant) };
        let floats = path.floats(Operand::Node(node));
        if floats.nan || !floats.range.is_finite() {
            return None;
        }
        if weight == 0.0 {
            continue;
        }
        let origin = path.arena.origin(node).filter(|origin| origin.error == 0.0)?;
        let (weight, [x, y, _]) = (Quick::point(weight), origin.operands);
        match (origin.operation, x, y) {
            (Operation::Add, ..) => sum.add(weight, x).and(sum.add(weight, y)),
            (Operation::Sub, ..) => sum.add(weight, x).and(sum.add(-weight, y)),
            (Operation::Neg, ..) => sum.add(-weight, x),
            (Operation::Convert, ..) => sum.add(weight, x),
            (Operation::Mul, Operand::Constant(factor), other)
            | (Operation::Mul, other, Operand::Constant(factor)) => {
                sum.add(weight * Quick::point(factor), other)
            }
            (Operation::Div, _, Operand::Constant(by)) => sum.add(weight / Quick::point(by), x),
            _ => None,
        }?;
    }
    None
}

#[derive(Default)]
struct Sum {
    nodes: BTreeMap<u32, f64>,
    constant: f64,
}

impl Sum {
    /// `None` if that takes any rounding.
    fn add(&mut self, weight: Quick, operand: Operand) -> Option<()> {
        let (total, term) = match operand {
            Operand::Constant(value) if !value.is_finite() => return None,
            Operand::Constant(value) => (&mut self.constant, weight * Quick::point(value)),
            Operand::Node(node) => (self.nodes.entry(node).or_default(), weight),
        };
        let Quick(sum) = Quick::point(*total) + term;
        *total = sum.lo();
        (sum.is_point() && sum.is_finite()).then_some(())
    }
}

/// A node for `(total - Σ weight·operand) / divisor`, in exact arithmetic.
pub(crate) fn solve_for(
    path: &mut Path,
    (total, divisor): (f64, f64),
    terms: impl Iterator<Item = (f64, Operand)>,
) -> Result<Operand, Impossible> {
    let mut rest = Operand::Constant(total);
    for (weight, operand) in terms {
        let term = path.exactly(Operation::Mul, &[Operand::Constant(weight), operand])?;
        rest = path.exactly(Operation::Sub, &[rest, term])?;
    }
    path.exactly(Operation::Div, &[rest, Operand::Constant(divisor)])
}

/// A `form` over the symbols at the entry of `snapshot`, in the frame of that snapshot.
pub(crate) fn in_frame_of(snapshot: &Snapshot, form: &QuadForm) -> QuadForm {
    let mut form = form.clone();
    form.substitute_all(&snapshot.frame);
    form
}

/// What the guards of its path say of the symbols of `snapshot`.
pub(crate) fn constraints_of(snapshot: &Snapshot) -> Rc<[Constraint]> {
    snapshot.context.constraints.clone()
}
