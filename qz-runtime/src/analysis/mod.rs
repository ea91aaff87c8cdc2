//! From passes to answers: the analysis that a user sets up, the search over its inputs, and the
//! results.

mod audit;
mod bounds;
mod builder;
mod counterexample;
mod drawn;
mod escalation;
mod explanation;
mod findings;
mod first_pass;
mod goal;
mod harness;
mod patience;
#[cfg(feature = "plots")]
mod pictures;
mod progress;
mod queries;
mod sampling;
mod search;
mod splitting;
mod stray;
mod verdict;

pub use bounds::Report;
pub(crate) use bounds::{Claim, InputSummary};
pub use builder::{Analysis, Returned, analyze};
pub use counterexample::Counterexample;
pub(crate) use drawn::DrawnValue;
pub(crate) use explanation::Explanation;
#[cfg(feature = "serde")]
pub(crate) use findings::Findings;
pub(crate) use findings::Values;
pub use harness::{input, observe};
#[cfg(feature = "plots")]
pub(crate) use pictures::{JointSet, Point, Run, Source, clip};
pub use verdict::{Undecided, Verdict};
