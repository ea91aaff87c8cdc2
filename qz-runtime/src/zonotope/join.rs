//! One form that covers a value on each of several paths.
//!
//! Pick any polynomial `J`. On each path, bound the value minus `J` with all that the path knows.
//! Then `J` plus the hull of those residuals covers every path at the same value of the symbols, so
//! coordinates joined one by one cover the paths jointly. Only tightness depends on `J`.

use crate::form::{ErrorTerms, QuadForm, Substitution, Terms};
use crate::interval::{Interval, Quick};
use crate::projection::{Constraint, constrained_bounds, fast_bounds};

/// A value on one path.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Branch<'a> {
    pub(crate) form: &'a QuadForm,
    /// A bound on the value, which may be tighter than the form's.
    pub(crate) range: Interval,
    /// The substitutions that lead from the result's symbols to those of `form`.
    pub(crate) frame: &'a [Substitution],
    pub(crate) constraints: &'a [Constraint],
}

/// Up to this many branches, each one's own polynomial is a candidate.
const FEW: usize = 4;

/// From this many branches on, the mean is tried on some of them first.
const MANY: usize = 64;

/// A mean of up to twice this many terms is never cut short.
const LONG: usize = 64;

/// A unit of range in the kept polynomial costs this much of a unit of residual. It stops a steep
/// polynomial from winning by a hair.
const SLOPE_COST: f64 = 0.125;

/// The paper's join: each coefficient is the one nearest zero if all agree in sign, else zero. The
/// residual is left in the error terms.
pub(crate) fn argmin_join(branches: &[Branch<'_>]) -> QuadForm {
    let polynomials: Vec<QuadForm> = branches.iter().map(polynomial).collect();
    cover(blend(&polynomials, argmin), branches)
}

/// The paper's join, unless the mean polynomial or that of one branch leaves a smaller residual. A
/// saturation that seldom acts then keeps the slope of the unsaturated branch.
pub(crate) fn closest_join(branches: &[Branch<'_>]) -> QuadForm {
    let mut polynomials: Vec<QuadForm> = branches.iter().map(polynomial).collect();
    let mut best = cover(blend(&polynomials, argmin), branches);
    let settled = best.error.both <= 1e-9 * best.mass();
    if settled {
        return best;
    }
    let mean = mean(&polynomials);
    if branches.len() > MANY {
        // Most means lose, which a sample of the branches shows at a fraction of the cost.
        let sample: Vec<Branch<'_>> =
            branches.iter().copied().step_by(branches.len() / MANY * 4).collect();
        if cost(&cover(mean.clone(), &sample)) >= cost(&best) && best.is_finite() {
            return best;
        }
    }
    if branches.len() > FEW {
        polynomials.clear();
    }
    polynomials.push(mean);
    polynomials.retain(|polynomial| polynomial.term_count() > 0);
    for polynomial in polynomials {
        let candidate = cover(polynomial, branches);
        if cost(&candidate) < cost(&best) || !best.is_finite() {
            best = candidate;
        }
    }
    best
}

fn cost(form: &QuadForm) -> f64 {
    form.error.both + SLOPE_COST * form.mass()
}

/// The branch's polynomial, extrapolated to the symbols of the result.
pub(super) fn polynomial(branch: &Branch<'_>) -> QuadForm {
    extrapolated(branch.form, branch.frame)
}

/// About what `form` was before the substitutions of `frame`. It may only guide a choice.
pub(crate) fn extrapolated(form: &QuadForm, frame: &[Substitution]) -> QuadForm {
    let mut polynomial = form.clone();
    let inverses = frame.iter().rev().filter_map(|step| step.approximate_inverse());
    polynomial.substitute_all(&Vec::from_iter(inverses));
    if polynomial.is_finite() { polynomial } else { QuadForm::default() }
}

/// The mean polynomial, with no more than twice the terms of the longest: very many branches, each
/// with symbols of its own, would make it as long as all of them together.
pub(super) fn mean(polynomials: &[QuadForm]) -> QuadForm {
    fn sum(polynomials: &[QuadForm]) -> QuadForm {
        if polynomials.len() <= 2 {
            return blend(polynomials, |a, b| a + b);
        }
        let (left, right) = polynomials.split_at(polynomials.len() / 2);
        blend(&[sum(left), sum(right)], |a, b| a + b)
    }
    let mut mean = QuadForm::default();
    mean.set_scaled((polynomials.len() as f64).recip(), &sum(polynomials));
    let most =
        |count: fn(&QuadForm) -> usize| 2 * polynomials.iter().map(count).fold(LONG, usize::max);
    mean.limit_terms(most(|it| it.linear.len()), most(|it| it.quadratic.len()), &mut Vec::new());
    mean
}

pub(super) fn argmin(a: f64, b: f64) -> f64 {
    if (a < 0.0) == (b < 0.0) { a.abs().min(b.abs()).copysign(a) } else { 0.0 }
}

/// Folds the polynomials' coefficients with `pick`.
pub(super) fn blend(polynomials: &[QuadForm], pick: fn(f64, f64) -> f64) -> QuadForm {
    fn fold<'a, K: Copy + Ord + Default + 'a>(
        mut lists: impl Iterator<Item = &'a Terms<K>>,
        pick: fn(f64, f64) -> f64,
    ) -> Terms<K> {
        let mut blended = lists.next().cloned().unwrap_or_default();
        let mut next = Terms::default();
        for list in lists {
            next.assign(blended.zip(list).map(|(key, a, b)| (key, pick(a, b))));
            std::mem::swap(&mut blended, &mut next);
        }
        blended
    }
    QuadForm {
        linear: fold(polynomials.iter().map(|form| &form.linear), pick),
        quadratic: fold(polynomials.iter().map(|form| &form.quadratic), pick),
        ..QuadForm::default()
    }
}

/// Sets `framed` to `polynomial` in the branch's symbols, and `difference` to the branch less that.
pub(super) fn subtract_on(
    branch: &Branch<'_>,
    polynomial: &QuadForm,
    framed: &mut QuadForm,
    difference: &mut QuadForm,
) {
    framed.clone_from(polynomial);
    framed.substitute_all(branch.frame);
    difference.set_combination(1.0, branch.form, -1.0, framed);
}

/// Gives `polynomial` the centre and the error with which it covers every branch.
fn cover(mut polynomial: QuadForm, branches: &[Branch<'_>]) -> QuadForm {
    polynomial.centre = 0.0;
    polynomial.error = ErrorTerms::default();
    let (mut framed, mut difference) = (QuadForm::default(), QuadForm::default());
    let mut residual = Interval::EMPTY;
    for branch in branches {
        let bounds =
            |form: &QuadForm| constrained_bounds(form, fast_bounds(form), branch.constraints);
        subtract_on(branch, &polynomial, &mut framed, &mut difference);
        let by_range = (Quick(branch.range) - Quick(fast_bounds(&framed))).0;
        residual = residual.hull(bounds(&difference).intersect(by_range));
    }
    polynomial.shift_by_range(residual);
    polynomial
}
