//! What a report holds for its pictures.

use super::notes::Source;
use super::polygons::{Point, Polygon};
use crate::interval::Interval;
use crate::record::Focus;

/// One concrete run: the values of each observed name, by step.
pub(crate) type Run = Vec<(String, Vec<Interval>)>;

/// The joint values of two outputs.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct JointSet {
    pub(crate) outputs: [Focus; 2],
    pub(crate) step: Option<usize>,
    pub(crate) ranges: [Interval; 2],
    pub(crate) cover: Vec<Polygon>,
    /// What `Domain::Affine` finds; empty unless the analysis is quadratic.
    pub(crate) affine: Vec<Polygon>,
    pub(crate) samples: Vec<Point>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Illustrations {
    /// For each output, each source's share of the width, largest first.
    pub(crate) shares: Vec<(Focus, Vec<(Source, f64)>)>,
    pub(crate) joint_set: Option<JointSet>,
    pub(crate) runs: Vec<Run>,
    pub(crate) counterexample: Option<Run>,
}
