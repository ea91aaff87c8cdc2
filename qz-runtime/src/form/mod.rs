//! Quadratic forms and their arithmetic.
//!
//! Every operation is pointwise sound: at each value of the symbols, the exact result lies within
//! the error terms of the result's polynomial. Coefficients are rounded to nearest, and an
//! a-priori bound on those roundings joins the error terms.

mod condense;
mod display;
mod error;
mod kernel;
mod linear;
mod product;
mod public;
mod smooth;
mod substitution;
mod terms;
#[cfg(test)]
pub(crate) mod tests;

pub(crate) use error::{ErrorTerms, UNIT_ROUNDOFF, inflate};
pub(crate) use kernel::vectorised;
pub(crate) use product::{Block, Workspace};
pub use public::FormError;
pub(crate) use smooth::Bounded;
pub(crate) use substitution::Substitution;
pub(crate) use terms::{Pair, Symbol, Terms};

use crate::interval::{Interval, round};

/// A quadratic form `c + bᵀε + εᵀAε + c±·ε± + c₊·ε₊ + c₋·ε₋`.
///
/// The noise symbols `εᵢ` range over [-1, 1] and are shared between forms. The error symbols
/// `ε±` in [-1, 1], `ε₊` in [0, 1] and `ε₋` in [-1, 0] belong to this form alone and never cancel.
///
/// Forms are ordinary values, which need no running analysis. `+`, `-` and `*` take forms,
/// references to forms and numbers. At every value of the symbols, a result's error terms cover the
/// exact real result. A product keeps quadratic terms for its operands' 64 largest symbols. A form
/// that overflows, or meets a number that is not finite, has the whole line as its bounds.
///
/// ```
/// use qz::{Projection, QuadForm};
///
/// let x = QuadForm::from_range(1.0..=3.0, 0)?;
/// let y = QuadForm::from_range(-1.0..=1.0, 1)?;
/// let zero = (&x + &y) * (&x - &y) - x.square() + y.square();
/// assert!(zero.bounds(Projection::Fast).width() < 1e-12);
/// # Ok::<(), qz::FormError>(())
/// ```
#[derive(Debug, Default, PartialEq)]
pub struct QuadForm {
    pub(crate) centre: f64,
    pub(crate) linear: Terms<Symbol>,
    /// The coefficient of each monomial: `Aᵢᵢ`, or `Aᵢⱼ + Aⱼᵢ`.
    pub(crate) quadratic: Terms<Pair>,
    pub(crate) error: ErrorTerms,
}

impl Clone for QuadForm {
    fn clone(&self) -> Self {
        let mut copy = QuadForm::default();
        copy.clone_from(self);
        copy
    }

    /// Reuses the buffers, which the derived method would not.
    fn clone_from(&mut self, source: &Self) {
        self.centre = source.centre;
        self.linear.copy_from(&source.linear);
        self.quadratic.copy_from(&source.quadratic);
        self.error = source.error;
    }
}

impl QuadForm {
    pub(crate) fn set_constant(&mut self, value: f64) {
        self.centre = value;
        self.linear.clear();
        self.quadratic.clear();
        self.error = ErrorTerms::default();
    }

    /// Becomes any value of `range`, with no relation to other forms.
    pub(crate) fn set_unrelated(&mut self, range: Interval) {
        if range.is_finite() {
            self.set_constant(range.mid());
            self.error.both = range.radius();
        } else {
            self.set_constant(0.0);
            self.error.both = f64::INFINITY;
        }
    }

    /// False once a coefficient has overflowed. Such a form says nothing.
    pub(crate) fn is_finite(&self) -> bool {
        (self.centre.abs() + self.mass()).is_finite()
    }

    /// The sum of the magnitudes of all but the centre, up to a few roundings.
    pub(crate) fn mass(&self) -> f64 {
        self.linear.mass() + self.quadratic.mass() + self.error.total()
    }

    pub(crate) fn term_count(&self) -> usize {
        self.linear.len() + self.quadratic.len()
    }

    pub(crate) fn mentions(&self, symbol: Symbol) -> bool {
        self.linear.get(symbol) != 0.0
            || self.quadratic.iter().any(|(pair, _)| pair.contains(symbol))
    }

    /// Bounds each term on its own: the bounds of Messine and Touhami.
    pub(crate) fn termwise_bounds(&self) -> Interval {
        if !self.is_finite() {
            return Interval::ENTIRE;
        }
        let spread = round::add_up(self.linear.mass(), self.error.both);
        let (mut below, mut above) = (self.error.minus, self.error.plus);
        for (pair, coefficient) in self.quadratic.iter() {
            let cross = if pair.is_square() { 0.0 } else { coefficient.abs() };
            below += cross.max(-coefficient);
            above += cross.max(coefficient);
        }
        let reach = |sum: f64| match sum {
            0.0 => spread,
            _ => round::add_up(spread, error::sum_up(sum, self.quadratic.len() + 1)),
        };
        Interval::new(
            round::sub_down(self.centre, reach(below)),
            round::add_up(self.centre, reach(above)),
        )
    }
}
