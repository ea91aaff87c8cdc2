//! Trades between terms and the error: the remainder becomes a symbol, small terms a remainder.

use super::{Pair, QuadForm, Symbol, Terms, UNIT_ROUNDOFF, error::sum_up, inflate};

impl QuadForm {
    /// Turns the error terms into `fresh`, a symbol that no form mentions yet. Every later use of
    /// this form then sees the same error, so that feedback can cancel it.
    pub(crate) fn name_error(&mut self, fresh: Symbol) {
        self.centre_error();
        self.linear.add(fresh, std::mem::take(&mut self.error.both));
    }

    /// Turns each product for which `fresh` gives a symbol into that symbol, which stands for `εᵢεⱼ`,
    /// or for `2ε² - 1`. The symbols must be new to this form, and one for each product.
    pub(crate) fn name_products(&mut self, fresh: impl Fn(Pair) -> Option<Symbol>) {
        let (count, mut shift, mut halves) = (self.quadratic.len(), 0.0, 0.0);
        let linear = &mut self.linear;
        self.quadratic.update(|pair, value| {
            let Some(symbol) = fresh(pair) else { return value };
            let half = if pair.is_square() { 0.5 * value } else { 0.0 };
            (shift, halves) = (shift + half, halves + half.abs());
            linear.add(symbol, value - half);
            0.0
        });
        if self.quadratic.len() < count {
            self.shift(shift);
            self.error.widen(inflate((2 * count) as f64 * (UNIT_ROUNDOFF * halves)));
        }
    }

    /// Moves into the error each linear term whose magnitude is at most `threshold`.
    pub(crate) fn drop_linear_terms(&mut self, threshold: f64) {
        if self.linear.iter().all(|(_, value)| value.abs() > threshold) {
            return;
        }
        let (count, mut dropped) = (self.linear.len(), 0.0);
        self.linear.update(|_, value| {
            if value.abs() <= threshold {
                dropped += value.abs();
                return 0.0;
            }
            value
        });
        self.error.widen(sum_up(dropped, count));
    }

    /// The same for quadratic terms. A square is centred first.
    pub(crate) fn drop_quadratic_terms(&mut self, threshold: f64) {
        if self.quadratic.iter().all(|(_, value)| value.abs() > threshold) {
            return;
        }
        let (count, mut dropped, mut shift) = (self.quadratic.len(), 0.0, 0.0);
        self.quadratic.update(|pair, value| {
            if value.abs() <= threshold {
                let half = if pair.is_square() { 0.5 * value } else { 0.0 };
                shift += half;
                dropped += value.abs() - half.abs();
                return 0.0;
            }
            value
        });
        self.shift(shift);
        self.error.widen(inflate(dropped + (4 * count) as f64 * (UNIT_ROUNDOFF * dropped)));
    }

    /// Drops the smallest terms of each kind that has more than its limit. It goes down to three
    /// quarters of the limit, so that the next operations need not do it again.
    pub(crate) fn limit_terms(&mut self, linear: usize, quadratic: usize, scratch: &mut Vec<f64>) {
        if let Some(threshold) = threshold_for(&self.linear, linear, scratch) {
            self.drop_linear_terms(threshold);
        }
        if let Some(threshold) = threshold_for(&self.quadratic, quadratic, scratch) {
            self.drop_quadratic_terms(threshold);
        }
    }
}

fn threshold_for<K: Copy + Ord>(
    terms: &Terms<K>,
    limit: usize,
    scratch: &mut Vec<f64>,
) -> Option<f64> {
    (terms.len() > limit).then(|| {
        scratch.clear();
        scratch.extend(terms.iter().map(|(_, value)| value.abs()));
        *scratch.select_nth_unstable_by(limit - limit / 4, |a, b| b.total_cmp(a)).1
    })
}
