//! The linear and semidefinite programs. They are slow, so a pass may solve only so many.

use std::time::Instant;

use super::range::restrict;
use super::state::Path;
use super::value::Operand;
use crate::projection::{Projection, lp, sdp};
use crate::semantics::Floats;

/// Nothing that they find is remembered by the path: whether they run depends on a budget, and a
/// replay must find the path as it was.
#[derive(Debug, Default)]
pub(crate) struct Solvers {
    /// How many programs of each kind may still be solved.
    pub(crate) linear_programs: u32,
    pub(crate) semidefinite_programs: u32,
    pub(crate) deadline: Option<Instant>,
    /// Whether the deadline has kept a solver from running.
    pub(crate) ran_late: bool,
    /// Why the SDP was asked for and not used.
    pub(crate) fallbacks: Vec<String>,
    /// Whether a form had products of different symbols, which the SDP bounds better.
    pub(crate) met_cross_terms: bool,
}

pub(crate) fn is_past(deadline: Option<Instant>) -> bool {
    deadline.is_some_and(|deadline| Instant::now() > deadline)
}

impl Solvers {
    fn is_late(&mut self) -> bool {
        self.ran_late |= is_past(self.deadline);
        self.ran_late
    }

    /// The tightest range that the budget allows.
    pub(crate) fn bound(&mut self, path: &mut Path, operand: Operand) -> Floats {
        let floats = path.sharpen(operand);
        let Some(form) = path.stored_form(operand) else { return floats };
        let (constraints, projection) = (&path.forms.context.constraints, path.rules().projection);
        self.met_cross_terms |= form.quadratic.keys().iter().any(|pair| !pair.is_square());
        if projection == Projection::Sdp
            && !form.quadratic.is_empty()
            && self.semidefinite_programs > 0
        {
            self.semidefinite_programs -= 1;
            if self.is_late() {
                return floats;
            }
            let bounds = sdp::bounds_until(form, constraints, &|| is_past(self.deadline));
            match bounds.map_err(|failure| failure.to_string()) {
                _ if self.is_late() => return floats,
                Ok(bounds) => return restrict(floats, bounds),
                Err(reason) if self.fallbacks.contains(&reason) => {}
                Err(reason) => self.fallbacks.push(reason),
            }
        }
        if projection != Projection::MessineTouhami
            && constraints.len() > 1
            && self.linear_programs > 0
            && !self.is_late()
        {
            self.linear_programs -= 1;
            return restrict(floats, lp::bounds(form, constraints));
        }
        floats
    }

    /// Whether a linear program shows that the path's constraints cannot hold together. Any two have
    /// been tested against each other already.
    pub(crate) fn refute(&mut self, path: &Path) -> bool {
        let constraints = &path.forms.context.constraints;
        constraints.len() > 2 && self.linear_programs > 0 && !self.is_late() && {
            self.linear_programs -= 1;
            lp::is_infeasible(constraints)
        }
    }
}
