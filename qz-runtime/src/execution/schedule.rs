//! Path replay: a path is a list of decisions, and the next path changes the last that it can.

use super::engine::Engine;
use super::merge::Exploration;
use super::{Limit, Place, Stop, locate};

/// A choice between sides `taken..=last`.
#[derive(Clone, Copy, Debug)]
struct Fork {
    place: Place,
    /// A digest of what was being decided, which a replay must meet again.
    digest: u64,
    taken: u64,
    last: u64,
    has_alternatives: bool,
}

#[derive(Debug)]
enum Decision {
    Fork(Fork),
    /// All that happens in the `ordinal`th region is one decision of the code around it. The
    /// exploration is absent while the region is open.
    Region {
        ordinal: u64,
        exploration: Option<Box<Exploration>>,
    },
}

#[derive(Debug, Default)]
pub(super) struct Schedule {
    decisions: Vec<Decision>,
    cursor: usize,
    regions_entered: u64,
    /// Whether the current path has passed a decision that could have gone otherwise.
    pub(super) has_forked: bool,
    /// How many paths the forks have opened beside the first.
    pub(super) extra_paths: u64,
}

impl Schedule {
    pub(super) fn is_empty(&self) -> bool {
        self.decisions.is_empty()
    }

    pub(super) fn rewind(&mut self) {
        (self.cursor, self.regions_entered, self.has_forked) = (0, 0, false);
    }

    /// Moves to the next path. False, and empty, if there is none.
    pub(super) fn advance(&mut self) -> bool {
        self.rewind();
        while let Some(decision) = self.decisions.last_mut() {
            match decision {
                Decision::Fork(fork) if fork.taken < fork.last => {
                    fork.taken += 1;
                    self.extra_paths += 1;
                    return true;
                }
                Decision::Region { exploration: Some(exploration), .. } => {
                    let has_more = exploration.advance();
                    self.extra_paths += u64::from(has_more && exploration.multiplies_paths());
                    if has_more {
                        return true;
                    }
                }
                _ => {}
            }
            self.decisions.pop();
        }
        false
    }

    /// The next region's ordinal, and its exploration if an earlier path has left one.
    pub(super) fn enter_region(&mut self) -> (u64, Option<Box<Exploration>>) {
        self.regions_entered += 1;
        let earlier = match self.decisions.get_mut(self.cursor) {
            Some(Decision::Region { ordinal, exploration }) if *ordinal == self.regions_entered => {
                exploration.take()
            }
            _ => None,
        };
        (self.regions_entered, earlier)
    }

    /// Keeps an exploration for later paths. False if an earlier path had none here.
    pub(super) fn leave_region(&mut self, ordinal: u64, exploration: Box<Exploration>) -> bool {
        self.has_forked |= exploration.has_alternatives();
        let decision = Decision::Region { ordinal, exploration: Some(exploration) };
        match self.decisions.get_mut(self.cursor) {
            Some(slot @ Decision::Region { exploration: None, .. }) => *slot = decision,
            Some(_) => return false,
            None => self.decisions.push(decision),
        }
        self.cursor += 1;
        true
    }

    /// Where the previous run decided something that this one has not reached.
    pub(super) fn unreached(&self) -> Option<Place> {
        self.decisions.get(self.cursor).map(|decision| match decision {
            Decision::Fork(fork) => fork.place,
            Decision::Region { exploration, .. } => {
                exploration.as_ref().map_or(std::panic::Location::caller(), |open| open.place)
            }
        })
    }
}

/// The complaint about a closure that did not repeat itself at `place`.
pub(super) fn unrepeatable(place: Place) -> Stop {
    let place = locate(place);
    Stop::Misuse(format!(
        "the closure decided differently on replay, at {place}. It runs once for each path, so it \
         must not depend on anything that changes between runs, such as a counter, a clock or a \
         random number"
    ))
}

impl Engine {
    /// The side to take, if an earlier path has already come to this decision.
    pub(super) fn replay_decision(&mut self, digest: u64) -> Option<u64> {
        let schedule = &mut self.schedule;
        match schedule.decisions.get(schedule.cursor)? {
            &Decision::Fork(fork) if fork.place == self.place && fork.digest == digest => {
                schedule.cursor += 1;
                schedule.has_forked |= fork.has_alternatives;
                Some(fork.taken)
            }
            _ => self.stop(unrepeatable(self.place)),
        }
    }

    /// Takes side `first` of a new decision, and leaves those up to `last` to later paths.
    pub(super) fn add_decision(&mut self, digest: u64, first: u64, last: u64) -> u64 {
        let (place, has_alternatives) = (self.place, first < last);
        let schedule = &mut self.schedule;
        let fork = Fork { place, digest, taken: first, last, has_alternatives };
        schedule.decisions.push(Decision::Fork(fork));
        schedule.cursor += 1;
        schedule.has_forked |= has_alternatives;
        self.record.forks = self.record.forks.saturating_add(last.saturating_sub(first));
        self.enforce(Limit::UndecidedIterations, self.schedule.cursor as u64, place);
        first
    }

    /// One of `count` sides, all of which are explored.
    pub(super) fn decide_among(&mut self, count: u64, digest: u64) -> u64 {
        self.enforce(Limit::Values, count, self.place);
        self.replay_decision(digest).unwrap_or_else(|| self.add_decision(digest, 0, count - 1))
    }
}
