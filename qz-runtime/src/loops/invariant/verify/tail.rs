//! What a verified invariant says.

use crate::explore::{Boxes, StoredState};
use crate::loops::effects::Effects;

/// Covers every state after `from` steps or more, and every step from those. Only verifiers make one.
pub(in crate::loops::invariant) struct Tail {
    pub(super) from: usize,
    pub(super) hull: Boxes,
    pub(super) effects: Effects,
    /// A number of steps, and states that cover all that are a multiple of it after `from`.
    pub(super) section: Option<(usize, Vec<StoredState>)>,
}

impl Tail {
    pub(in crate::loops::invariant) fn hull(&self) -> &Boxes {
        &self.hull
    }

    pub(in crate::loops::invariant) fn effects(&self) -> &Effects {
        &self.effects
    }
}
