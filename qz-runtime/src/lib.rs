//! Range proofs for floating-point code, in `cargo test`.
//!
//! [`macro@abstract_eval`] gives an `f32` or `f64` function a twin that computes over quadratic
//! forms. [`analyze`] runs the twin on whole ranges of [`input`]s, and either bounds the output for
//! every input, rounding included, or finds an input that breaks the claim.
//!
//! ```
//! use qz::{abstract_eval, analyze, input};
//!
//! #[abstract_eval]
//! fn smoothstep(t: f32) -> f32 {
//!     t * t * (3.0 - 2.0 * t)
//! }
//!
//! let analysis = analyze(|| smoothstep::eval(input("t", 0.0..=1.0)));
//! analysis.assert_within(0.0..=1.001);
//! assert!(analysis.check(0.0..=0.99).is_refuted());
//! ```
//!
//! | To | Use |
//! |---|---|
//! | Make twins | [`macro@abstract_eval`], [`include_source!`], [`Twin`], [`lift`], or [`Quad`] in generic code |
//! | Describe the inputs | [`input`], [`choose`], [`assume`] |
//! | Step a control loop | [`simulate`], [`forever`], [`forever_keeping`], [`observe`] |
//! | Ask | [`Analysis`], which answers with a [`Report`] or a [`Verdict`] |
//! | Compute with the sets themselves | [`QuadForm`], [`QuadZonotope`] |
//!
//! | Feature | Adds |
//! |---|---|
//! | `nalgebra` | `Quad` as a `RealField`, and twins of nalgebra's types |
//! | `plots` | Reports as HTML and SVG |
//! | `serde` | Reports and verdicts as JSON |
//! | `clarabel-sdp` | Guards in the semidefinite projection; needs OpenBLAS and gfortran |

#![warn(missing_docs)]

// The layers. Each uses only those above it.
mod interval;

mod semantics;

mod form;

mod projection;

mod zonotope;

mod path;

mod record;

mod explore;

mod loops;

mod scalar;

mod twin;

mod analysis;

mod report;

pub use analysis::{
    Analysis, Counterexample, Report, Returned, Undecided, Verdict, analyze, input, observe,
};
pub use explore::{assume, choose};
pub use form::{FormError, QuadForm};
pub use interval::Interval;
pub use loops::{forever, forever_keeping, simulate};
pub use path::Domain;
pub use projection::Projection;
pub use qz_macros::{abstract_eval, include_source};
pub use record::{Alarm, AlarmKind, Limit};
#[cfg(feature = "plots")]
pub use report::Plot;
pub use scalar::{Precision, Quad};
pub use semantics::Semantics;
#[doc(hidden)]
pub use twin::__private;
pub use twin::{Lift, Twin, lift};
pub use zonotope::{Expression, QuadZonotope};
