//! What a pass has found, over all its paths.

use super::alarm::Alarm;
use super::draw::Draw;
use super::loops::{MergedLoop, Unrepeated};
use super::output::{Focus, Output};
use super::profiles::Profile;
use super::search_hints::Lead;
use super::stop::Stop;

/// A point in a concrete run.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Moment {
    pub(crate) step: Option<usize>,
    /// How many draws came before it.
    pub(crate) draws: usize,
}

/// The first moment at which a concrete run left the claimed range.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Breach {
    pub(crate) value: f64,
    pub(crate) moment: Moment,
}

#[derive(Debug, Default)]
pub(crate) struct Record {
    /// Absent if no path returned a scalar.
    pub(crate) result: Option<Output>,
    pub(crate) observed: Vec<(String, Output)>,
    pub(crate) alarms: Vec<Alarm>,
    /// The first occurrence of each alarm.
    pub(crate) alarm_moments: Vec<Moment>,
    pub(crate) breach: Option<Breach>,
    pub(crate) draws: Vec<Draw>,
    pub(crate) leads: Vec<Lead>,
    pub(crate) models: Vec<&'static str>,
    /// Why the SDP was asked for and not used.
    pub(crate) fallbacks: Vec<String>,
    /// Paths that reached the end of the closure.
    pub(crate) finished_paths: u64,
    /// The last step that `simulate` or `forever` began.
    pub(crate) last_step: Option<usize>,
    /// Whether `assume` dropped a path.
    pub(crate) has_dropped: bool,
    /// How many further paths its decisions have opened.
    pub(crate) forks: u64,
    /// Whether some alarm is about only a part of its operands' ranges.
    pub(crate) has_doubtful_alarm: bool,
    pub(crate) has_forever: bool,
    pub(crate) merged_loops: Vec<MergedLoop>,
    pub(crate) profiles: Vec<Profile>,
    pub(crate) unrepeated: Option<Unrepeated>,
    /// The floats and words of all states that were kept apart by their layouts alone.
    pub(crate) layout_surplus: u64,
    /// Whether an output has products of different symbols, which the SDP bounds better.
    pub(crate) has_cross_terms: bool,
    /// Roughly the share by which condensing symbols has widened the states of loops, in all.
    pub(crate) lost_to_condensing: f64,
    pub(crate) operations: u64,
    pub(crate) stop: Option<Stop>,
}

impl Record {
    pub(crate) fn output(&self, focus: &Focus) -> Option<&Output> {
        match focus {
            Focus::Result => self.result.as_ref(),
            Focus::Observed(name) => {
                self.observed.iter().find(|(known, _)| known == name).map(|(_, output)| output)
            }
        }
    }
}
