//! The settings by which a path computes.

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

#[derive(Clone, Copy, Debug)]
pub(crate) struct Rules {
    pub(crate) domain: Domain,
    pub(crate) model: Model,
    /// Whether the target's maths library may differ from the host's, even on constants.
    pub(crate) foreign_library: bool,
    pub(crate) projection: Projection,
    pub(crate) symbols: usize,
    pub(crate) quadratic_symbols: usize,
    /// Whether terms are kept that would be too small to pay for their cost in an ordinary pass.
    pub(crate) keeps_small_terms: bool,
    /// Whether inputs are single floats, so that every operation is the native one.
    pub(crate) is_concrete: bool,
}

impl Default for Rules {
    fn default() -> Self {
        Rules {
            domain: Domain::default(),
            model: Model::default(),
            foreign_library: false,
            projection: Projection::default(),
            symbols: 256,
            quadratic_symbols: 12,
            keeps_small_terms: false,
            is_concrete: false,
        }
    }
}

impl Rules {
    pub(crate) fn is_real(&self) -> bool {
        self.model.semantics == Semantics::Real
    }

    pub(crate) fn has_forms(&self) -> bool {
        self.domain != Domain::Interval
    }

    pub(super) fn exact_model(&self) -> Model {
        Model { semantics: Semantics::Real, ..self.model }
    }

    /// For an operand in so many `symbols`. Of very many, most are remainders, whose products would
    /// cost much and cancel little.
    pub(super) fn block(&self, symbols: usize) -> Block {
        let size = if self.domain == Domain::Quadratic { self.quadratic_symbols } else { 0 };
        let least_share = if symbols > 32 { 1.0 / 100.0 } else { 1.0 / 256.0 };
        Block { size, least_share: if self.keeps_small_terms { 0.0 } else { least_share } }
    }

    /// How many quadratic terms a value takes round a loop: a block, and two more.
    pub(super) fn products_kept(&self) -> usize {
        self.quadratic_symbols.saturating_mul(self.quadratic_symbols.saturating_add(1)) / 2 + 2
    }

    /// Caps the size of one form. Merge points reduce all of a state together, which is tighter, so
    /// the cap on symbols here is twice theirs. There is room for one and a half quadratic blocks.
    pub(super) fn limit_terms(&self, form: &mut QuadForm, scratch: &mut Vec<f64>) {
        let block = self.quadratic_symbols.saturating_mul(self.quadratic_symbols.saturating_add(1));
        form.limit_terms(self.symbols.saturating_mul(2), block / 4 * 3 + 2, scratch);
    }
}
