//! What the user can set about a pass.

use super::LayoutSeen;
use crate::form::{Block, QuadForm};
use crate::projection::Projection;
use crate::semantics::{Model, Semantics};

/// What a value knows about its relations to the inputs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Domain {
    /// Nothing: plain interval arithmetic.
    Interval,
    /// First-order terms: affine arithmetic.
    Affine,
    /// First- and second-order terms: quadratic forms.
    #[default]
    Quadratic,
}

/// A limit on one pass, for [`Analysis::limit`](crate::Analysis::limit). A pass that exceeds one
/// stops at once and proves nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// Paths from one merge point to the next. Default 200,000.
    Paths,
    /// Iterations of one loop, other than [`simulate`](crate::simulate). Default 1,000,000.
    Iterations,
    /// Undecided comparisons on one path; and undecided exits of one loop, after which the loop is
    /// widened and raises [`AlarmKind::EndlessLoop`](crate::AlarmKind). Default 10,000.
    UndecidedIterations,
    /// Discrete states that a loop keeps apart from one iteration to the next. Default 1,024.
    States,
    /// Integers that one cast or [`choose`](crate::choose) can give, and discrete outcomes of one
    /// merge point. Default 131,072.
    Values,
    /// Nested calls of twins, which may also use only a share of the stack. Default 1,000.
    Depth,
    /// Operations and comparisons, over all paths. Default 20,000,000.
    Operations,
    /// Bytes of values held between two merge points, and in the outcomes of one. Default 1 GiB.
    Memory,
}

impl Limit {
    const DEFAULTS: [u64; 8] =
        [200_000, 1_000_000, 10_000, 1_024, 131_072, 1_000, 20_000_000, 1 << 30];
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Settings {
    pub(crate) domain: Domain,
    pub(crate) model: Model,
    /// Whether the target's maths library may differ from the host's, even on constants.
    pub(crate) foreign_library: bool,
    pub(crate) projection: Projection,
    pub(crate) symbols: usize,
    pub(crate) quadratic_symbols: usize,
    pub(crate) layout: LayoutSeen,
    /// Whether a short `simulate` whose step may hold a cell runs as a plain loop.
    pub(crate) unrolls_cells: bool,
    limits: [u64; Limit::DEFAULTS.len()],
}

impl Default for Settings {
    fn default() -> Self {
        Settings {
            domain: Domain::default(),
            model: Model { semantics: Semantics::default(), ulps: Model::DEFAULT_ULPS },
            foreign_library: false,
            projection: Projection::default(),
            symbols: 256,
            quadratic_symbols: 12,
            layout: LayoutSeen::default(),
            unrolls_cells: false,
            limits: Limit::DEFAULTS,
        }
    }
}

impl Settings {
    pub(crate) fn limit(&self, limit: Limit) -> u64 {
        self.limits[limit as usize]
    }

    pub(crate) fn set_limit(&mut self, limit: Limit, value: u64) {
        self.limits[limit as usize] = value;
    }

    pub(crate) fn is_real(&self) -> bool {
        self.model.semantics == Semantics::Real
    }

    pub(super) fn block(&self) -> Block {
        let size = if self.domain == Domain::Quadratic { self.quadratic_symbols } else { 0 };
        Block { size, least_share: 1.0 / 256.0 }
    }

    /// Caps the size of one form. Merge points reduce all of a state together, which is tighter, so
    /// the cap on symbols here is twice theirs. There is room for one and a half quadratic blocks.
    pub(super) fn limit_terms(&self, form: &mut QuadForm, scratch: &mut Vec<f64>) {
        let block = self.quadratic_symbols.saturating_mul(self.quadratic_symbols.saturating_add(1));
        form.limit_terms(self.symbols.saturating_mul(2), block / 4 * 3 + 2, scratch);
    }
}
