//! What the pictures of a report need. No bound depends on it.

mod gather;
mod illustrations;
mod notes;
mod polygons;

pub(crate) use illustrations::{Illustrations, JointSet, Run};
pub(crate) use notes::Source;
pub(crate) use polygons::{Point, clip};
