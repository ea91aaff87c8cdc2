//! The observations and alarms of some steps of a loop, kept aside until it is known what they count
//! for.

use super::alarm::Alarm;
use crate::path::{hull, is_impossible};
use crate::semantics::Floats;

#[derive(Clone, Debug, Default)]
pub(crate) struct Log {
    pub(crate) observed: Vec<(String, Floats)>,
    pub(crate) alarms: Vec<Alarm>,
}

impl Log {
    pub(crate) fn floats(&self, name: &str) -> Option<Floats> {
        self.observed.iter().find(|(known, _)| known == name).map(|&(_, floats)| floats)
    }

    pub(super) fn observe(&mut self, name: &str, floats: Floats) {
        match self.observed.iter_mut().find(|(known, _)| known == name) {
            Some((_, known)) => *known = hull(*known, floats),
            None => self.observed.push((name.to_owned(), floats)),
        }
    }

    /// Covers the steps of `other` as well.
    pub(crate) fn include(&mut self, other: &Log) {
        other.observed.iter().for_each(|(name, floats)| self.observe(name, *floats));
        other.alarms.iter().for_each(|alarm| alarm.clone().add_to(&mut self.alarms));
    }

    /// Keeps what `other`, which covers at least the same steps, allows too.
    pub(crate) fn meet(&mut self, other: &Log) {
        self.observed.retain_mut(|(name, own)| {
            other.floats(name).is_some_and(|theirs| {
                *own = Floats::new(own.range.intersect(theirs.range), own.nan && theirs.nan);
                !is_impossible(*own)
            })
        });
        self.alarms.retain(|alarm| other.allows(alarm));
    }

    /// Whether this log leaves the fault of `alarm` possible.
    pub(crate) fn allows(&self, alarm: &Alarm) -> bool {
        self.alarms.iter().any(|own| own.is_at_place_of(alarm) && own.may_stand_for(alarm))
    }
}
