//! The states that a region's paths have reached, by their discrete part.

use std::collections::BTreeMap;

use super::stored::StoredState;

/// A group is joined early at this size, to bound its memory.
const LARGEST_GROUP: usize = 1024;

#[derive(Debug, Default)]
pub(super) struct Groups {
    by_words: BTreeMap<Vec<u64>, Vec<StoredState>>,
    bytes: usize,
}

impl Groups {
    pub(super) fn len(&self) -> usize {
        self.by_words.len()
    }

    pub(super) fn is_empty(&self) -> bool {
        self.by_words.is_empty()
    }

    pub(super) fn bytes(&self) -> usize {
        self.bytes
    }

    /// Adds a state. If that fills its group, takes the group out, to be joined and added again.
    pub(super) fn add(&mut self, state: StoredState) -> Option<Vec<StoredState>> {
        self.bytes += state.bytes();
        let Some(group) = self.by_words.get_mut(&state.words) else {
            self.by_words.insert(state.words.clone(), vec![state]);
            return None;
        };
        group.push(state);
        let full = (group.len() >= LARGEST_GROUP).then(|| std::mem::take(group))?;
        self.bytes -= full.iter().map(StoredState::bytes).sum::<usize>();
        Some(full)
    }

    pub(super) fn into_groups(self) -> impl Iterator<Item = Vec<StoredState>> {
        self.by_words.into_values()
    }
}
