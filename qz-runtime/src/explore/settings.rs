//! What the user can set about a pass.

use super::meter::Limits;
use super::state::LayoutSeen;
use crate::path::Rules;
use crate::record::Limit;

/// How far the paths of a step are kept apart.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Cases {
    #[default]
    Merged,
    /// Merge points let each path go on alone.
    Unmerged,
    /// And a `clamp`, `min` or `max` with constant limits has a path for each piece.
    Pieces,
    /// Or the first factor that is itself quadratic is cut into slices, so that products with it keep
    /// the terms of the other factor.
    Slices,
}

/// How hard a loop looks for an invariant.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Effort {
    /// It takes the first that the cheap methods find.
    Quick,
    /// It goes on for as long as a tighter one is likely.
    #[default]
    Thorough,
}

/// When `simulate` lets an invariant stand for its later steps.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Leaping {
    Never,
    /// If there are many, and taking them one by one could do little better.
    #[default]
    IfTight,
    Always,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Settings {
    pub(crate) rules: Rules,
    pub(crate) layout: LayoutSeen,
    /// Whether a short `simulate` whose step may hold a cell runs as a plain loop.
    pub(crate) unrolls_cells: bool,
    /// Whether the user has set the cap on symbols, which a search then leaves as it is.
    pub(crate) has_fixed_cap: bool,
    pub(crate) effort: Effort,
    pub(crate) leaping: Leaping,
    pub(super) limits: Limits,
}

impl Settings {
    pub(crate) fn limit(&self, limit: Limit) -> u64 {
        self.limits.0[limit as usize]
    }

    pub(crate) fn set_limit(&mut self, limit: Limit, value: u64) {
        self.limits.0[limit as usize] = value;
    }

    pub(crate) fn is_real(&self) -> bool {
        self.rules.is_real()
    }
}
