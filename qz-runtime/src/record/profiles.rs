//! Values of a step's inputs that lead into each of its branches.
//!
//! Hidden state may change only in a narrow band of an input, which no blind choice
//! meets. The guards of the first steps say where such bands are.

use std::sync::Arc;

use super::draw::Draw;
use crate::form::Substitution;

/// Only the first forks of a pass are looked at.
pub(super) const MOST_FORKS: u64 = 96;
/// And only the latest draws.
const MOST_INPUTS: usize = 16;

/// A value for some of the inputs, by name.
pub(crate) type Profile = Vec<(Arc<str>, f64)>;

/// The middle of what the guards so far leave of the latest inputs.
pub(super) fn middles(draws: &[Draw], frame: &[Substitution]) -> Profile {
    let middles = draws.iter().rev().take(MOST_INPUTS).filter_map(|draw| {
        let symbol = draw.symbol.filter(|&own| frame.iter().any(|it| it.symbol == own))?;
        let middle = Substitution::range_of(symbol, frame).mid();
        let value = draw.range.mid() + middle * draw.range.radius();
        Some((draw.key.name.clone()?, value)).filter(|_| value.is_finite())
    });
    middles.collect()
}
