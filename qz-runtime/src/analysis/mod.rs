//! From passes to answers: the analysis that a user sets up, the search over its inputs, and the
//! results.

mod audit;
mod builder;
mod counterexample;
#[cfg(feature = "plots")]
mod detail;
mod explanation;
mod findings;
mod first_pass;
mod goal;
mod harness;
mod outcome;
#[cfg(feature = "plots")]
mod outline;
mod progress;
mod queries;
mod sampling;
mod search;
mod splitting;
mod stray;

pub use builder::{Analysis, Returned, analyze};
pub use counterexample::Counterexample;
pub(crate) use counterexample::DrawnValue;
pub(crate) use explanation::Explanation;
#[cfg(feature = "serde")]
pub(crate) use findings::Findings;
pub(crate) use findings::Values;
pub use harness::{input, observe};
pub(crate) use outcome::{Claim, InputSummary};
pub use outcome::{Report, Undecided, Verdict};
#[cfg(feature = "plots")]
pub(crate) use {
    detail::{JointSet, Run},
    outline::{Point, clip},
};
