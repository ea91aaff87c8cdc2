//! Nonlinear operations on values whose range is known, and may be tighter than their form's.

use std::mem::take;

use super::{Block, QuadForm, Workspace};
use crate::interval::{Degree, Function, Interval, Parabola, Quick, round};

/// The square of a form in more symbols than this has many terms, of which later steps lose a good part.
const FEW_SYMBOLS: usize = 3;
/// So the parabola of such a form must leave this many times less of a remainder than a line.
const PARABOLA_HANDICAP: f64 = 2.5;

/// A value that lies in a finite `range` as well as in `form`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bounded<'a> {
    pub(crate) form: &'a QuadForm,
    pub(crate) range: Interval,
}

impl QuadForm {
    /// Becomes `x·y`, or `x²` if `y` is absent: the product of the forms, or the tangent plane at
    /// the middle of the ranges where that leaves less of a remainder.
    pub(crate) fn set_bounded_product(
        &mut self,
        x: Bounded<'_>,
        y: Option<Bounded<'_>>,
        block: Block,
        space: &mut Workspace,
    ) {
        match y {
            Some(y) => self.set_product(x.form, y.form, block, space),
            None => self.set_square(x.form, block, space),
        }
        let other = y.unwrap_or(x);
        let (mid_x, mid_y) = (x.range.mid(), other.range.mid());
        let reach = round::mul_up(x.range.radius(), other.range.radius());
        let deviation = Interval::new(if y.is_some() { -reach } else { 0.0 }, reach);
        let inherited = mid_y.abs() * x.form.error.total() + mid_x.abs() * other.form.error.total();
        if self.is_finite() && self.error.both <= 1.01 * (deviation.radius() + inherited) {
            return;
        }
        if self.is_finite() && self.error.both <= 1e-14 * (mid_x * mid_y).abs() {
            return;
        }
        self.set_combination(mid_y, x.form, mid_x, other.form);
        self.shift_by_range((Quick(deviation) - Quick::point(mid_x) * Quick::point(mid_y)).0);
    }

    /// Becomes `function(x)` wherever `x` is in its domain. False if no parabola fits.
    pub(crate) fn set_function(
        &mut self,
        function: Function,
        x: Bounded<'_>,
        block: Block,
        space: &mut Workspace,
    ) -> bool {
        if function == Function::Powi(2) {
            self.set_bounded_product(x, None, block, space);
            return true;
        }
        let over = x.range.intersect(function.domain());
        let degree = if block.size == 0 { Degree::Linear } else { Degree::Quadratic };
        let Some(parabola) = function.approximate(over, degree) else { return false };
        self.set_image(&parabola, x.form, block, space);
        // A line leaves about half of the curvature's term, so it can win only if the parabola has
        // lost a good part of that.
        let bend = parabola.curvature.abs() * over.radius() * over.radius();
        let inherited = parabola.slope.abs() * x.form.error.total();
        let lost = if self.is_finite() { self.error.both - inherited } else { f64::INFINITY };
        let is_spread = x.form.linear.len() > FEW_SYMBOLS;
        let (handicap, in_doubt) = match is_spread {
            true => (PARABOLA_HANDICAP, lost > 0.125 * bend),
            false => (1.0, lost - parabola.error > 0.25 * bend),
        };
        if degree == Degree::Quadratic
            && in_doubt
            && let Some(line) = function.approximate(over, Degree::Linear)
            && line.error < handicap * lost
        {
            self.set_image(&line, x.form, block, space);
        }
        true
    }

    /// Becomes `x / y`, as `m + (x - m·y)·(1/y)`. With `m` the quotient of the middles, the
    /// reciprocal's remainder is multiplied by a deviation only. False if `y` may be zero.
    pub(crate) fn set_quotient(
        &mut self,
        x: Bounded<'_>,
        y: Bounded<'_>,
        block: Block,
        space: &mut Workspace,
    ) -> bool {
        let (mut reciprocal, mut excess) = (take(&mut space.reciprocal), take(&mut space.excess));
        let inverse = (Quick::point(1.0) / Quick(y.range)).0;
        let ratio = if x.form.term_count() == 0 { 0.0 } else { x.range.mid() / y.range.mid() };
        excess.set_combination(1.0, x.form, -ratio, y.form);
        let range = excess
            .termwise_bounds()
            .intersect((Quick(x.range) - Quick::point(ratio) * Quick(y.range)).0);
        let fits = inverse.is_finite()
            && range.is_finite()
            && reciprocal.set_function(Function::Recip, y, block, space);
        if fits {
            let factor = Bounded { form: &reciprocal, range: inverse };
            self.set_bounded_product(Bounded { form: &excess, range }, Some(factor), block, space);
            self.shift(ratio);
        }
        (space.reciprocal, space.excess) = (reciprocal, excess);
        fits
    }

    /// Becomes `f(x)`, wherever `x` lies in the range over which `parabola` approximates `f`.
    pub(crate) fn set_image(
        &mut self,
        parabola: &Parabola,
        x: &QuadForm,
        block: Block,
        space: &mut Workspace,
    ) {
        let mut centred = take(&mut space.centred);
        centred.clone_from(x);
        centred.shift(-parabola.origin);
        if parabola.curvature == 0.0 {
            self.set_scaled(parabola.slope, &centred);
        } else {
            let mut squared = take(&mut space.squared);
            squared.set_square(&centred, block, space);
            self.set_combination(parabola.slope, &centred, parabola.curvature, &squared);
            space.squared = squared;
        }
        space.centred = centred;
        self.shift(parabola.constant);
        self.error.widen(parabola.error);
    }
}
