//! Programs on which a twin could differ from its original, and the checks that notice if it does.

#![deny(warnings)]

#[macro_use]
#[path = "../language/agreement.rs"]
mod agreement;

mod compiler;
mod effects;
mod hygiene;
mod impls;
mod maths;
mod models;
mod names;
mod oracle;
mod refusals;
mod sharing;
mod unaffected;
