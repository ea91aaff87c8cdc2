//! What is known of a set of inputs, and how such knowledge combines.

use super::Explanation;
use crate::interval::Interval;
use crate::record::{Alarm, Focus, Output, Record};

/// The possible values of one output.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Values {
    pub(crate) range: Interval,
    pub(crate) may_be_nan: bool,
    pub(crate) steps: Vec<Interval>,
}

impl Values {
    pub(super) const NONE: Values =
        Values { range: Interval::EMPTY, may_be_nan: false, steps: Vec::new() };
    pub(crate) const ANY: Values =
        Values { range: Interval::ENTIRE, may_be_nan: true, steps: Vec::new() };

    fn take_from(output: &mut Output) -> Self {
        let mut steps = std::mem::take(&mut output.steps);
        steps.truncate(output.unrolled);
        Values { range: output.floats.range, may_be_nan: output.floats.nan, steps }
    }

    fn include(&mut self, other: &Values, has_forever: bool) {
        self.range = self.range.hull(other.range);
        self.may_be_nan |= other.may_be_nan;
        // Past the steps that it lists, `simulate` has ended, but `forever` goes on.
        let pick = if has_forever { usize::min } else { usize::max };
        self.steps.resize(pick(self.steps.len(), other.steps.len()), Interval::EMPTY);
        self.steps.iter_mut().zip(&other.steps).for_each(|(own, more)| *own = own.hull(*more));
    }

    fn sharpen(&mut self, other: &Values) {
        self.range = self.range.intersect(other.range);
        self.may_be_nan &= other.may_be_nan;
        self.steps.iter_mut().zip(&other.steps).for_each(|(own, more)| *own = own.intersect(*more));
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Findings {
    /// Absent if no execution returns a scalar.
    pub(crate) result: Option<Values>,
    pub(crate) observed: Vec<(String, Values)>,
    pub(crate) alarms: Vec<Alarm>,
    pub(crate) models: Vec<String>,
    pub(crate) fallbacks: Vec<String>,
    /// Whether some execution may reach the end of the closure.
    pub(crate) may_finish: bool,
    /// Why a pass was cut short. The ranges then bound nothing, and the alarms may be incomplete.
    pub(crate) stop: Option<Explanation>,
}

impl Findings {
    /// Takes the outputs and alarms out of `record`.
    pub(super) fn take_from(record: &mut Record) -> Self {
        Findings {
            result: record.result.as_mut().map(Values::take_from),
            observed: (record.observed.iter_mut())
                .map(|(name, output)| (std::mem::take(name), Values::take_from(output)))
                .collect(),
            alarms: std::mem::take(&mut record.alarms),
            models: record.models.iter().map(|&name| name.to_owned()).collect(),
            fallbacks: std::mem::take(&mut record.fallbacks),
            may_finish: record.finished_paths > 0,
            stop: record.stop.as_ref().map(Explanation::of_stop),
        }
    }

    pub(crate) fn observed(&self, name: &str) -> Option<&Values> {
        self.observed.iter().find(|(known, _)| known == name).map(|(_, values)| values)
    }

    /// Panics if executions finish and none observes `name`, which is then most likely a typo.
    #[track_caller]
    pub(super) fn require_observed(&self, name: &str) {
        if self.stop.is_none() && self.may_finish && self.observed(name).is_none() {
            let names: Vec<&String> = self.observed.iter().map(|(name, _)| name).collect();
            panic!("nothing was observed as {name:?}; the observed names are {names:?}");
        }
    }

    /// What is known of an output: anything if a pass was cut short, nothing if it never occurs.
    pub(crate) fn values(&self, focus: &Focus) -> &Values {
        static NONE: Values = Values::NONE;
        static ANY: Values = Values::ANY;
        match focus {
            _ if self.stop.is_some() => &ANY,
            Focus::Result => self.result.as_ref().unwrap_or(&NONE),
            Focus::Observed(name) => self.observed(name).unwrap_or(&NONE),
        }
    }

    /// Covers the inputs of `other` as well.
    pub(super) fn include(&mut self, other: &Findings, has_forever: bool) {
        if let Some(more) = &other.result {
            self.result.get_or_insert(Values::NONE).include(more, has_forever);
        }
        for (name, more) in &other.observed {
            match self.observed.iter_mut().find(|(known, _)| known == name) {
                Some((_, values)) => values.include(more, has_forever),
                None => self.observed.push((name.clone(), more.clone())),
            }
        }
        other.alarms.iter().for_each(|alarm| alarm.clone().add_to(&mut self.alarms));
        self.include_notes(other);
        self.may_finish |= other.may_finish;
        self.stop = self.stop.take().or_else(|| other.stop.clone());
    }

    /// Whether these allow every value and fault that `other` does.
    pub(super) fn covers(&self, other: &Findings) -> bool {
        let mut both = self.clone();
        both.include(other, false);
        (&both.result, &both.observed, both.alarms.len(), both.may_finish)
            == (&self.result, &self.observed, self.alarms.len(), self.may_finish)
            && self.stop.is_none()
    }

    /// Uses `other`, which covers at least the same inputs, wherever it knows more.
    pub(super) fn sharpen(&mut self, other: &Findings) {
        if other.stop.is_some() {
            return;
        }
        if self.stop.is_some() {
            return self.clone_from(other);
        }
        if let (Some(own), Some(theirs)) = (&mut self.result, &other.result) {
            own.sharpen(theirs);
        }
        for (name, own) in &mut self.observed {
            other.observed(name).inspect(|theirs| own.sharpen(theirs));
        }
        // A fault that `other` rules out altogether is a false alarm here.
        self.alarms.retain(|own| other.alarms.iter().any(|alarm| alarm.may_stand_for(own)));
        self.include_notes(other);
    }

    fn include_notes(&mut self, other: &Findings) {
        for (own, more) in
            [(&mut self.models, &other.models), (&mut self.fallbacks, &other.fallbacks)]
        {
            for note in more {
                if !own.contains(note) {
                    own.push(note.clone());
                }
            }
        }
    }
}
