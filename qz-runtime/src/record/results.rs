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
    /// Whether some output may lack steps of a `simulate` that were too many to list.
    pub(crate) has_unlisted_steps: bool,
    /// The steps of the longest `simulate` that an invariant could stand in for.
    pub(crate) most_steps: usize,
    /// How often steps have forked, or done something that is not linear.
    pub(crate) bends: u64,
    /// Whether an invariant stood for some steps of a `simulate`.
    pub(crate) has_leapt: bool,
    /// Whether taking those steps one by one might be tighter.
    pub(crate) has_loose_leap: bool,
    /// Whether more effort could find a tighter invariant.
    pub(crate) may_gain_by_effort: bool,
    /// An invariant that bounds a growing float only by this magnitude, if at all.
    pub(crate) growth: Option<(Stop, f64)>,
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
    pub(crate) fn note_merged(&mut self, merged: MergedLoop) {
        let is_same =
            |own: &&mut MergedLoop| (own.place, own.captures) == (merged.place, merged.captures);
        match self.merged_loops.iter_mut().find(is_same) {
            Some(own) if own.merging < merged.merging => own.merging = merged.merging,
            Some(_) => {}
            None => self.merged_loops.push(merged),
        }
    }

    /// Counts the pass as cut short if the `focus`, or any output, follows a float that grows.
    pub(crate) fn blame_growth(&mut self, focus: Option<&Focus>) {
        let Some((stop, magnitude)) = &self.growth else { return };
        let is_vast = |output: &Output| output.floats.range.magnitude() >= magnitude / 1024.0;
        let mut all = self.result.iter().chain(self.observed.iter().map(|(_, output)| output));
        if focus.map_or_else(|| all.any(is_vast), |focus| self.output(focus).is_some_and(is_vast)) {
            self.stop.get_or_insert(stop.clone());
        }
    }

    pub(crate) fn output(&self, focus: &Focus) -> Option<&Output> {
        match focus {
            Focus::Result => self.result.as_ref(),
            Focus::Observed(name) => {
                self.observed.iter().find(|(known, _)| known == name).map(|(_, output)| output)
            }
        }
    }
}
