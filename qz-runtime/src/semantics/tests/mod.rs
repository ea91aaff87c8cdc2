//! Tests against the native operations, and against arbitrary-precision arithmetic.

mod accuracy;
mod branches;
mod cases;
mod constants;
mod properties;
mod reference;
