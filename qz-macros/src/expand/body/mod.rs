//! Translates the body of a function, and gives it merge points.
//!
//! [`Body`] walks the syntax, and every expression passes through its one `match` in `expressions`.
//! What it finds is kept, and decided on, by parts that cannot walk: `merging`, `patterns` and
//! `methods`. `macros` finds further code, and hands it back through a small trait.

mod branches;
mod calls;
mod context;
mod expressions;
mod float_patterns;
mod flow;
mod generated;
mod guesses;
mod loops;
mod macros;
mod merging;
mod methods;
mod operators;
mod patterns;
mod statements;

pub(crate) use self::context::{Body, InnerTwin};
pub(crate) use self::guesses::is_construction;
pub(crate) use self::merging::Hazards;
