//! `include_source!` against the compiler, which reads the same files as ordinary modules.

#[macro_use]
#[allow(unused_macros)]
#[path = "../language/agreement.rs"]
mod agreement;
mod calls;
#[allow(dead_code)]
#[path = "../faithful/compiler.rs"]
mod compiler;
mod configuration;
mod loggers;
mod macros;
mod programs;
mod random;
mod refusals;
mod skipping;
mod wrappers;

// For the `crate::` paths of that source, where it is an ordinary module.
use macros::native::{THREE, tools};
