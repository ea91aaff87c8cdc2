//! Twins: the types that annotated code computes with, and what the macros' output relies on.

mod cast;
mod choice;
mod confirm;
mod constant;
mod items;
mod leaked;
mod libm;
mod lift;
mod merge;
#[cfg(feature = "nalgebra")]
mod nalgebra;
mod oracle;
mod owned;
mod pointers;
mod probe;
mod sorting;
mod support;

pub use lift::{Lift, Twin, lift};
pub(crate) use oracle::{Comparisons, Mismatch, comparing};

/// What the macros' output refers to. Not part of the public interface.
pub mod __private {
    pub use super::cast::{Adapt, Cast, adapt, cast, lit};
    pub use super::choice::{Passed, Receiver, copied, nothing};
    pub use super::confirm::{
        Confirmed, same_destructor, same_item, same_method, same_size, same_type,
    };
    pub use super::constant::{Constant, Table, Thunk, shared};
    pub use super::items::Items;
    pub use super::lift::{Head, HeadOf, Lift, ToTwin, Twin};
    pub use super::merge::{No, Site, Yes, gate, gate_is};
    pub use super::oracle::{Mirror, Pairing, Pairs, Type, is_comparing, unlike_original};
    pub use super::owned::Owned;
    pub use super::pointers::Transparent;
    pub use super::probe::{Frozen, Has, Member, Of};
    pub use super::sorting::Sortable;
    pub use super::support::{
        AnnotatedImpl, Reason, Try, count_iteration, from_residual, like, model, never, no_twin,
        reads_capacity, reads_wrapping, same_function,
    };
    pub use crate::explore::{
        Call, Flow, Loader, Region, Saver, State, destructor, evaluate_message, is_logged,
    };
    #[cfg(feature = "clarabel-sdp")]
    pub use crate::projection::sdp::solvers as sdp_solvers;
    pub use crate::scalar::Quad;

    /// The twins of the `libm` crate's functions.
    pub mod libm {
        pub use super::super::libm::*;
        pub use ::libm as original;
    }
}
