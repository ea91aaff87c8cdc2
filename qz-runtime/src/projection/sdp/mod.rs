//! The `Sdp` projection: bounds from a semidefinite relaxation, used only once verified.
//!
//! The paper writes a form as tr(MX) with X = xxᵀ, and drops the condition that X has rank one.
//! Semidefiniteness and Xᵢᵢ ≤ 1 imply its other constraints, which leaves a program with a fast
//! solver ([`interior_point`]) and a dual that is simple to check ([`certificate`]).

mod certificate;
mod failure;
#[cfg(feature = "clarabel-sdp")]
mod guarded;
mod interior_point;
mod lifted;
#[cfg(test)]
mod tests;

pub(crate) use failure::{MOST_SYMBOLS, SdpFailure};

use super::{Constraint, fast_bounds, lp};
use crate::form::{QuadForm, Substitution, Symbol};
use crate::interval::Interval;
use crate::interval::round::add_up;
use lifted::{Lifted, quadratic_symbols};

/// Bounds `form`, error terms included, over the points of the unit box that satisfy all
/// constraints. Never wider than [`lp::bounds`], and so than `Fast`.
pub(crate) fn bounds(form: &QuadForm, constraints: &[Constraint]) -> Result<Interval, SdpFailure> {
    bounds_until(form, constraints, &|| false)
}

/// The same, but the solver may fail once it `is_late`.
pub(crate) fn bounds_until(
    form: &QuadForm,
    constraints: &[Constraint],
    is_late: &dyn Fn() -> bool,
) -> Result<Interval, SdpFailure> {
    let symbols = quadratic_symbols([form]).len();
    if symbols > MOST_SYMBOLS {
        return Err(SdpFailure::TooLarge { symbols });
    }
    let linear = lp::relax(form, constraints);
    if linear.bounds.is_empty() || !form.is_finite() {
        return Ok(linear.bounds);
    }
    let mut upper = [f64::INFINITY; 2];
    for (sense, objective) in [form, &-form].into_iter().enumerate() {
        upper[sense] = upper_bound(objective, is_late)?;
        // The guards only add to a bound that stands already, so a failure with them is no error.
        let Some(dual) = &linear.duals[sense] else { continue };
        if quadratic_symbols([&dual.lagrangian.rest]).len() <= MOST_SYMBOLS
            && let Ok(rest) = upper_bound(&dual.lagrangian.rest, is_late)
        {
            upper[sense] = upper[sense].min(dual.upper_bound(rest));
        }
        #[cfg(feature = "clarabel-sdp")]
        if guarded::is_worthwhile(objective, lp::newest(constraints))
            && !is_late()
            && let Ok(bound) = guarded::upper_bound(objective, lp::newest(constraints))
        {
            upper[sense] = upper[sense].min(bound);
        }
    }
    Ok(linear.bounds.intersect(Interval::new(-upper[1], upper[0])))
}

/// An upper bound over the whole box.
fn upper_bound(form: &QuadForm, is_late: &dyn Fn() -> bool) -> Result<f64, SdpFailure> {
    let mut form = form.clone();
    // Fixing a symbol loses nothing, so it makes the relaxation tighter as well as smaller.
    while form.is_finite() {
        let ends = monotone_symbols(&form);
        if ends.is_empty() {
            break;
        }
        form.substitute_all(&ends);
    }
    // `Fast` is exact for a sum of parabolas.
    if !form.is_finite() || form.quadratic.keys().iter().all(|pair| pair.is_square()) {
        return Ok(fast_bounds(&form).hi());
    }
    structured_upper_bound(&form, is_late)
}

/// The relaxation of a finite form that has a quadratic term, by the structured solver.
fn structured_upper_bound(form: &QuadForm, is_late: &dyn Fn() -> bool) -> Result<f64, SdpFailure> {
    let lifted = Lifted::normalised(form);
    let dual = interior_point::solve_until(&lifted.matrix.hi, is_late);
    lifted.upper_bound(&dual.ok_or(SdpFailure::SolverFailed)?)
}

/// Fixes each symbol of the quadratic terms whose slope outweighs all that they can add to it, at
/// the end where the form is greatest.
fn monotone_symbols(form: &QuadForm) -> Vec<Substitution> {
    let symbols = quadratic_symbols([form]);
    let mut sway = vec![0.0; symbols.len()];
    for (pair, coefficient) in form.quadratic.iter() {
        // A square counts twice, as in its derivative.
        for symbol in <[Symbol; 2]>::from(pair.symbols()) {
            let sway = &mut sway[symbols.partition_point(|&other| other < symbol)];
            *sway = add_up(*sway, coefficient.abs());
        }
    }
    let ends = symbols.into_iter().zip(sway).filter_map(|(symbol, sway)| {
        let slope = form.linear.get(symbol);
        (slope.abs() >= sway).then(|| Substitution {
            symbol,
            centre: slope.signum(),
            radius: 0.0,
            slack: 0.0,
        })
    });
    ends.collect()
}

/// The paper's relaxation as each solver alone finds it, with its certificate, for comparing them.
#[cfg(feature = "clarabel-sdp")]
pub mod solvers {
    use super::{Interval, QuadForm, SdpFailure};

    /// By the structured solver.
    pub fn structured(form: &QuadForm) -> Option<Interval> {
        both_sides(form, |form| super::structured_upper_bound(form, &|| false))
    }

    /// By clarabel.
    pub fn clarabel(form: &QuadForm) -> Option<Interval> {
        both_sides(form, |form| super::guarded::upper_bound(form, &[]))
    }

    fn both_sides(
        form: &QuadForm,
        upper_bound: fn(&QuadForm) -> Result<f64, SdpFailure>,
    ) -> Option<Interval> {
        if !form.is_finite() || form.quadratic.is_empty() {
            return None;
        }
        let [above, below] = [form, &-form].map(|form| upper_bound(form).ok());
        Some(Interval::new(-below?, above?))
    }
}
