//! The entries of the search's queue.

use std::cmp::Ordering;

use crate::analysis::Explanation;
use crate::analysis::findings::Findings;
use crate::analysis::splitting::{Part, Split};

/// A box of inputs that is not settled.
pub(super) struct Open {
    pub(super) part: Part,
    pub(super) findings: Findings,
    pub(super) split: Option<Split>,
    /// A float of a loop that grows without limit, if that may be why.
    pub(super) growth: Option<Explanation>,
    pub(super) depth: u32,
    pub(super) urgency: f64,
    /// Orders boxes of equal urgency: about half go deepest first, and the others shallowest first.
    pub(super) rank: i64,
}

impl Ord for Open {
    fn cmp(&self, other: &Self) -> Ordering {
        self.urgency.total_cmp(&other.urgency).then(self.rank.cmp(&other.rank))
    }
}

impl PartialOrd for Open {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Open {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Open {}
