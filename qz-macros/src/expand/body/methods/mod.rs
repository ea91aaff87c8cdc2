//! Method calls that would not do, left as they are, what the original does.

mod gates;
mod routes;
mod sequences;

pub(crate) use self::gates::{Gates, Written};
pub(crate) use self::routes::Router;
pub(crate) use self::sequences::{Sorts, layout_notice};
