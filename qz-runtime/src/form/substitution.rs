//! Narrowing a symbol, by a change of variable.
//!
//! Once a guard confines `ε` to `m ± r`, every form is rewritten with `m + r·ε` in its place. The
//! symbol then ranges over [-1, 1] again, so products are centred on the narrowed box and no other
//! operation needs to know of it.

use super::{QuadForm, Symbol, UNIT_ROUNDOFF, inflate};
use crate::interval::{Interval, Quick, round};

/// Up to this many substitutions are applied one by one.
const SHORT_FRAME: usize = 8;

/// Replaces `symbol` by `centre + radius·symbol`, give or take `slack`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Substitution {
    pub(crate) symbol: Symbol,
    pub(crate) centre: f64,
    pub(crate) radius: f64,
    /// The rounding of composing several substitutions into this one.
    pub(crate) slack: f64,
}

impl Substitution {
    pub(crate) fn onto(symbol: Symbol, range: Interval) -> Self {
        Substitution { symbol, centre: range.mid(), radius: range.radius(), slack: 0.0 }
    }

    /// The same frame, with one substitution for each symbol.
    pub(crate) fn composed(frame: &[Substitution]) -> Vec<Substitution> {
        let mut composed = frame.to_vec();
        composed.sort_by_key(|step| step.symbol);
        composed.dedup_by(|inner, outer| {
            if inner.symbol == outer.symbol {
                let offset = outer.radius * inner.centre;
                let inherited = outer.slack + outer.radius * inner.slack;
                (outer.centre, outer.radius) = (outer.centre + offset, outer.radius * inner.radius);
                let rounded = offset.abs() + outer.centre.abs() + outer.radius;
                outer.slack = inflate(inherited + UNIT_ROUNDOFF * rounded);
            }
            inner.symbol == outer.symbol
        });
        composed
    }

    /// Where the original `symbol` lies after the substitutions of `frame`, first to last.
    pub(crate) fn range_of(symbol: Symbol, frame: &[Substitution]) -> Interval {
        let unit = Interval::symmetric(1.0);
        frame.iter().rev().filter(|step| step.symbol == symbol).fold(unit, |range, step| {
            let centre = Quick::point(step.centre) + Quick(Interval::symmetric(step.slack));
            (centre + Quick::point(step.radius) * Quick(range)).0.intersect(unit)
        })
    }

    /// Roughly the inverse. It is not rigorous, so it may only guide a choice.
    pub(crate) fn approximate_inverse(self) -> Option<Self> {
        let Substitution { symbol, centre, radius, .. } = self;
        (radius > 1e-100).then(|| Substitution {
            symbol,
            centre: -centre / radius,
            radius: radius.recip(),
            slack: 0.0,
        })
    }
}

impl QuadForm {
    /// Applies a substitution whose centre and radius are at most 1 in magnitude. With larger ones,
    /// an underflow may go uncounted.
    pub(crate) fn substitute(&mut self, substitution: Substitution) {
        let Substitution { symbol, centre, radius, slack } = substitution;
        if !self.mentions(symbol) {
            return;
        }
        // The sum of the magnitudes of all rounded results, counted once for each rounding.
        let mut rounded = 0.0;
        let slope = self.linear.get(symbol);
        // Bounds the derivative in this symbol, also a little outside the unit box.
        let steepness = slope.abs() + 3.0 * self.quadratic.mass();
        self.linear.update(|key, value| if key == symbol { value * radius } else { value });
        let mut constant = slope * centre;
        rounded += constant.abs() + (slope * radius).abs();

        let linear = &mut self.linear;
        self.quadratic.update(|pair, value| {
            if !pair.contains(symbol) {
                return value;
            }
            let (i, j) = pair.symbols();
            let (other, moved, kept) = if i == j {
                let shift = value * centre * centre;
                constant += shift;
                rounded += 2.0 * shift.abs() + constant.abs();
                (symbol, 2.0 * (value * centre * radius), value * radius * radius)
            } else {
                (if i == symbol { j } else { i }, value * centre, value * radius)
            };
            rounded += 2.0 * (moved.abs() + kept.abs()) + linear.add(other, moved).abs();
            kept
        });
        self.shift(constant);
        // Twice the first-order bound covers the roundings of `rounded` itself.
        self.error.widen(inflate(2.0 * UNIT_ROUNDOFF * rounded + slack * steepness));
    }

    /// Applies the substitutions of `frame`, first to last.
    pub(crate) fn substitute_all(&mut self, frame: &[Substitution]) {
        if frame.len() <= SHORT_FRAME {
            return frame.iter().for_each(|&substitution| self.substitute(substitution));
        }
        // Substitutions of different symbols commute, so those of the linear terms take one sweep.
        let pairs = self.quadratic.keys().iter();
        let mut multiplied: Vec<Symbol> =
            pairs.flat_map(|pair| <[Symbol; 2]>::from(pair.symbols())).collect();
        multiplied.sort_unstable();
        let (coupled, mut plain): (Vec<Substitution>, Vec<Substitution>) =
            frame.iter().partition(|step| multiplied.binary_search(&step.symbol).is_ok());
        coupled.into_iter().for_each(|substitution| self.substitute(substitution));
        plain.sort_by_key(|step| step.symbol);
        self.substitute_linear(&plain);
    }

    /// Applies `steps`, which are in the order of their symbols. No quadratic term may mention those.
    fn substitute_linear(&mut self, steps: &[Substitution]) {
        let (mut constant, mut rounded, mut slack, mut is_touched) = (0.0, 0.0, 0.0, false);
        let mut steps = steps.iter().peekable();
        self.linear.update(|symbol, mut slope| {
            while let Some(step) = steps.next_if(|step| step.symbol <= symbol) {
                if step.symbol == symbol {
                    let shift = slope * step.centre;
                    slack = round::add_up(slack, round::mul_up(step.slack, slope.abs()));
                    (constant, slope, is_touched) = (constant + shift, slope * step.radius, true);
                    rounded += shift.abs() + constant.abs() + slope.abs();
                }
            }
            slope
        });
        if is_touched {
            self.shift(constant);
            self.error.widen(inflate(2.0 * UNIT_ROUNDOFF * rounded + slack));
        }
    }
}
