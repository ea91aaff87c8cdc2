//! What some steps may do, besides changing the state.

use std::collections::BTreeMap;

use crate::explore::Boxes;
use crate::record::Log;

#[derive(Clone, Debug, Default)]
pub(super) struct Effects {
    pub(super) log: Log,
    /// For each site of a panic, boxes around the states from which a step may raise it.
    pub(super) panics: BTreeMap<u64, Boxes>,
}

impl Effects {
    /// Covers the steps of `other` as well.
    pub(super) fn include(&mut self, other: &Effects) {
        self.log.include(&other.log);
        for (&site, boxes) in &other.panics {
            self.panics.entry(site).or_default().add_boxes(boxes);
        }
    }

    /// Keeps what `other`, which covers at least the same steps, allows too.
    pub(super) fn meet(&mut self, other: &Effects) {
        self.log.meet(&other.log);
        self.panics.retain(|site, boxes| {
            other.panics.get(site).is_some_and(|theirs| {
                boxes.meet(theirs);
                boxes.len() > 0
            })
        });
    }
}
