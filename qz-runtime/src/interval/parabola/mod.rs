//! Approximation of a function over a range by a line or a parabola, with a rigorous error.

mod closed_form;
mod exchange;
mod piecewise;
mod polynomial;
mod taylor;

pub(crate) use polynomial::{Degree, Parabola};

use super::{Function, Interval};

impl Function {
    /// A near-minimax approximation about `over.mid()`, with finite coefficients. There is none if
    /// `over` is unbounded, leaves the domain or holds a pole, or if the values exceed `f64`.
    pub(crate) fn approximate(self, over: Interval, degree: Degree) -> Option<Parabola> {
        if !over.is_finite() || !self.domain().encloses(over) || self.has_pole(over) {
            return None;
        }
        let quick = match self {
            _ if over.is_point() => Some(Parabola::flat(over, self.range(over))),
            Self::Recip | Self::Powi(-1) => closed_form::recip(over, degree),
            Self::Sqrt => closed_form::sqrt(over, degree),
            _ => taylor::economised(self, over, degree),
        };
        quick.filter(Parabola::is_finite).or_else(|| {
            let values = self.range(over);
            let flat = values.is_finite().then(|| Parabola::flat(over, values))?;
            let fitted = piecewise::fit(self, over, degree);
            Some(fitted.filter(|fitted| fitted.error < flat.error).unwrap_or(flat))
        })
    }
}
