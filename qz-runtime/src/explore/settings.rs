//! What the user can set about a pass.

use super::meter::Limits;
use super::state::LayoutSeen;
use crate::path::Rules;
use crate::record::Limit;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Settings {
    pub(crate) rules: Rules,
    pub(crate) layout: LayoutSeen,
    /// Whether a short `simulate` whose step may hold a cell runs as a plain loop.
    pub(crate) unrolls_cells: bool,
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
