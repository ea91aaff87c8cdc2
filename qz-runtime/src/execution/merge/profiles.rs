//! Values of a step's inputs that lead into each of its branches.
//!
//! Hidden state may change only in a narrow band of an input, which no blind choice
//! meets. The guards of the first steps say where such bands are.

use std::sync::Arc;

use crate::execution::Record;
use crate::execution::engine::Engine;
use crate::form::Substitution;

/// Only the first forks of a pass are looked at.
const MOST_FORKS: u64 = 96;
/// And only the latest draws.
const MOST_INPUTS: usize = 16;

/// A value for some of the inputs, by name.
pub(crate) type Profile = Vec<(Arc<str>, f64)>;

impl Engine {
    /// Notes the middle of what the guards so far leave of the current step's inputs.
    pub(in crate::execution) fn note_profile(&mut self) {
        let Record { profiles, draws, forks, .. } = &mut self.record;
        if !self.plan.wants_profiles || self.step.is_none() || *forks > MOST_FORKS {
            return;
        }
        let middles = draws.iter().rev().take(MOST_INPUTS).filter_map(|draw| {
            let symbol = draw.symbol.filter(|&own| self.frame.iter().any(|it| it.symbol == own))?;
            let middle = Substitution::range_of(symbol, &self.frame).mid();
            let value = draw.range.mid() + middle * draw.range.radius();
            Some((draw.key.name.clone()?, value)).filter(|_| value.is_finite())
        });
        let profile: Profile = middles.collect();
        if !profile.is_empty() && !profiles.contains(&profile) {
            profiles.push(profile);
        }
    }
}
