//! Bounds the paths that a counted loop spends on outcomes that are kept apart inside its step.

use crate::record::Place;

/// How often in a round the merge points inside the step may keep outcomes apart.
const GRANTS_PER_ROUND: usize = 8;
/// A merge point gets no more grants after this many rounds whose end joined its outcomes anyway.
const MOST_FUTILE_ROUNDS: u32 = 2;

/// What a loop allows the merge points inside its step.
#[derive(Debug, Default)]
pub(super) struct Allowance {
    granted: Vec<Place>,
    /// The rounds in a row in which each place has kept outcomes apart for nothing.
    futile: Vec<(Place, u32)>,
}

impl Allowance {
    pub(super) fn is_open_to(&self, place: Place) -> bool {
        let is_barred =
            |&(own, rounds): &(Place, u32)| own == place && rounds >= MOST_FUTILE_ROUNDS;
        self.granted.len() < GRANTS_PER_ROUND && !self.futile.iter().any(is_barred)
    }

    pub(super) fn grant(&mut self, place: Place) {
        self.granted.push(place);
    }

    /// Ends a round, in which states have stayed apart or not.
    pub(super) fn end_round(&mut self, has_stayed_apart: bool) {
        while let Some(place) = self.granted.pop() {
            self.granted.retain(|&other| other != place);
            let at = self.futile.iter().position(|&(own, _)| own == place);
            let rounds = at.map_or(0, |at| self.futile.swap_remove(at).1);
            if !has_stayed_apart {
                self.futile.push((place, rounds + 1));
            }
        }
    }
}
