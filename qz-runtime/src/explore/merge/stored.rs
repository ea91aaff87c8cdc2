//! A state of the program that outlives its path.

use crate::explore::draws::Counts;
use crate::path::{Path, Snapshot};

#[derive(Clone, Debug)]
pub(crate) struct StoredState {
    /// The discrete part.
    pub(crate) words: Vec<u64>,
    pub(crate) floats: Snapshot,
    pub(crate) counts: Counts,
}

impl StoredState {
    /// One state that covers several with the same discrete part.
    pub(super) fn join(mut states: Vec<StoredState>, entry: &mut Path) -> StoredState {
        if states.len() == 1 {
            return states.swap_remove(0);
        }
        let floats = Snapshot::join(&Vec::from_iter(states.iter().map(|it| &it.floats)), entry);
        let StoredState { words, mut counts, .. } = states.swap_remove(0);
        states.iter().for_each(|state| counts.merge(&state.counts));
        StoredState { words, floats, counts }
    }

    /// Roughly what it occupies.
    pub(super) fn bytes(&self) -> usize {
        size_of::<StoredState>() + 2 * size_of_val(&self.words[..]) + self.floats.bytes()
    }
}
