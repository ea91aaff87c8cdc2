//! What each operation and each decision does to the current path.

mod cast;
mod comparison;
mod forms;
mod guard;
mod operate;
mod piecewise;
mod points;

pub(super) use comparison::holds;
pub(super) use guard::substituted;
pub(super) use operate::{NEGLIGIBLE, is_hopeless};
pub(crate) use points::signed_ends;

use crate::form::{QuadForm, Substitution, Workspace};

/// Buffers that operations reuse, so that they do not allocate.
#[derive(Debug, Default)]
pub(super) struct Scratch {
    /// The form under construction.
    pub(super) result: QuadForm,
    /// The forms of constant operands.
    constants: [QuadForm; 2],
    space: Workspace,
    pub(super) magnitudes: Vec<f64>,
    substitutions: Vec<Substitution>,
}
