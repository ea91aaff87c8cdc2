//! The forms' rule for a guard: it narrows the symbols, and leaves a constraint for whatever their
//! ranges cannot express.

use std::rc::Rc;

use super::symbols::Forms;
use crate::form::{QuadForm, Substitution};
use crate::interval::Interval;
use crate::path::arena::Arena;
use crate::path::range::Impossible;
use crate::projection::Constraint;
use crate::zonotope::narrow_symbols;

/// Narrowing shrinks the quadratic terms, which may allow more; but only this often.
const MOST_NARROWINGS: usize = 6;
const MOST_CONSTRAINTS: usize = 12;

impl Forms {
    /// Narrows the symbols to where a node, which is not NaN, lies in its range.
    pub(in crate::path) fn narrow_to(
        &mut self,
        arena: &mut Arena,
        index: u32,
    ) -> Result<(), Impossible> {
        for round in 0.. {
            self.refresh(arena, index);
            let range = arena.knowledge(index).floats.range;
            if range.is_empty() {
                return Err(Impossible);
            }
            let Some(form) = arena.form(index).filter(|_| round < MOST_NARROWINGS) else { break };
            let substitutions = &mut self.scratch.substitutions;
            substitutions.clear();
            narrow_symbols(form, range, substitutions);
            if substitutions.is_empty() {
                break;
            }
            self.frame.extend_from_slice(substitutions);
            self.context.guards += 1;
            self.context.constraints = substituted(&self.context.constraints, substitutions);
        }
        Ok(())
    }

    /// Keeps the node's range as a constraint, if the symbols' ranges do not imply `guard`.
    pub(in crate::path) fn constrain(&mut self, arena: &mut Arena, index: u32, guard: Interval) {
        self.refresh(arena, index);
        let Some(form) = arena.form(index).filter(|form| is_binding(form, guard)) else { return };
        let mut constraints = self.context.constraints.to_vec();
        let range = arena.knowledge(index).floats.range;
        if let Some(same) = constraints.iter_mut().find(|known| known.form == *form) {
            // Equal forms may differ in their errors, so the new range replaces the old.
            same.range = range;
        } else {
            if constraints.len() == MOST_CONSTRAINTS {
                // The first are often the user's assumptions, and the last the most relevant.
                constraints.remove(MOST_CONSTRAINTS / 2);
            }
            constraints.push(Constraint { form: form.clone(), range });
        }
        self.context.constraints = constraints.into();
        self.context.guards += 1;
    }
}

/// Whether confining `form` to `range` cuts off enough of the box to be worth a constraint.
pub(super) fn is_binding(form: &QuadForm, range: Interval) -> bool {
    let bounds = form.termwise_bounds();
    let cut = bounds.width() - bounds.intersect(range).width();
    cut > 1e-4 * bounds.width() + 4.0 * form.error.total()
}

/// The constraints in the frame that `substitutions` lead to.
pub(super) fn substituted(
    constraints: &Rc<[Constraint]>,
    substitutions: &[Substitution],
) -> Rc<[Constraint]> {
    let is_touched = |c: &Constraint| substitutions.iter().any(|step| c.form.mentions(step.symbol));
    if !constraints.iter().any(is_touched) {
        return constraints.clone();
    }
    let rewritten = constraints.iter().cloned().map(|mut constraint| {
        constraint.form.substitute_all(substitutions);
        constraint
    });
    rewritten.filter(|c| is_binding(&c.form, c.range)).collect()
}
