//! What a node holds.

use super::value::Operand;
use crate::semantics::{Floats, Operation};

/// How a node was made, so that a guard on it can be carried back to its operands.
#[derive(Clone, Copy, Debug)]
pub(super) struct Origin {
    pub(super) operation: Operation,
    /// How far the node may be from the exact result; infinite if that is not known.
    pub(super) error: f64,
    /// Past the first `arity`, the last one is repeated.
    pub(super) operands: [Operand; 3],
    pub(super) arity: usize,
}

/// What the path knows of a value. Unless it is NaN, the value lies in its range and in its form.
#[derive(Clone, Copy, Debug)]
pub(super) struct Knowledge {
    pub(super) floats: Floats,
    /// Absent in the interval domain, and while the range is not finite.
    pub(super) form: Option<u32>,
    /// How many of the path's substitutions the form has been through.
    pub(super) epoch: u32,
    /// The path's count of guards when the range was last projected from the form.
    pub(super) projected_at: Option<u32>,
    /// Whether a guard has narrowed the range.
    pub(super) is_guarded: bool,
}

impl Knowledge {
    pub(super) fn new(floats: Floats, form: Option<u32>, epoch: usize) -> Self {
        Knowledge { floats, form, epoch: epoch as u32, projected_at: None, is_guarded: false }
    }

    /// The same, narrowed to `floats` by a guard.
    pub(super) fn guarded(self, floats: Floats) -> Self {
        Knowledge { floats, is_guarded: true, ..self }
    }
}
