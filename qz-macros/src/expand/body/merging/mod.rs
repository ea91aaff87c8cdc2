//! Merge points: what the code uses and where it jumps, what must then be saved, and the code that
//! saves it. Soundness rests on all of it.

mod hazards;
mod jumps;
mod places;
mod plan;
mod region;
mod variables;

pub(crate) use self::hazards::Hazards;
pub(crate) use self::jumps::{Jump, JumpTarget, Jumps};
pub(crate) use self::places::{Access, Place, Step, Usage};
pub(crate) use self::plan::{Plan, Planner, Start};
pub(crate) use self::region::{Code, Iteration, RegionWriter};
pub(crate) use self::variables::{Shape, Variables};
