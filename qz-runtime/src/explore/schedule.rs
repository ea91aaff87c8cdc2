//! Path replay: a path is a list of decisions, and the next path changes the last that it can.

use crate::record::{Place, Stop, locate};

/// What a region keeps between the paths of the code around it.
pub(super) trait Resumable {
    fn place(&self) -> Place;

    /// Whether the code around it could have gone on otherwise.
    fn has_alternatives(&self) -> bool;

    /// Moves on from the way in which the code around it went on. False if nothing is left.
    fn advance(&mut self) -> bool;

    /// Whether the path after `advance` counts against the limit.
    fn multiplies_paths(&self) -> bool;
}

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
enum Decision<R> {
    Fork(Fork),
    /// All that happens in the `ordinal`th region is one decision of the code around it. The
    /// exploration is absent while the region is open.
    Region {
        ordinal: u64,
        exploration: Option<Box<R>>,
    },
}

#[derive(Debug)]
pub(super) struct Schedule<R> {
    decisions: Vec<Decision<R>>,
    cursor: usize,
    regions_entered: u64,
    /// Whether the current path has passed a decision that could have gone otherwise.
    pub(super) has_forked: bool,
    /// How many paths the forks have opened beside the first.
    pub(super) extra_paths: u64,
}

impl<R> Default for Schedule<R> {
    fn default() -> Self {
        let decisions = Vec::new();
        Schedule { decisions, cursor: 0, regions_entered: 0, has_forked: false, extra_paths: 0 }
    }
}

impl<R: Resumable> Schedule<R> {
    pub(super) fn is_empty(&self) -> bool {
        self.decisions.is_empty()
    }

    pub(super) fn rewind(&mut self) {
        (self.cursor, self.regions_entered, self.has_forked) = (0, 0, false);
    }

    /// The side to take, if an earlier path has already come to this decision.
    pub(super) fn replay(&mut self, place: Place, digest: u64) -> Result<Option<u64>, Stop> {
        match self.decisions.get(self.cursor) {
            None => Ok(None),
            Some(&Decision::Fork(fork)) if fork.place == place && fork.digest == digest => {
                self.cursor += 1;
                self.has_forked |= fork.has_alternatives;
                Ok(Some(fork.taken))
            }
            Some(_) => Err(unrepeatable(place)),
        }
    }

    /// Takes side `first` of a new decision, and leaves those up to `last` to later paths. Returns
    /// how many decisions the path has then made.
    pub(super) fn add(&mut self, place: Place, digest: u64, first: u64, last: u64) -> u64 {
        let has_alternatives = first < last;
        let fork = Fork { place, digest, taken: first, last, has_alternatives };
        self.decisions.push(Decision::Fork(fork));
        self.cursor += 1;
        self.has_forked |= has_alternatives;
        self.cursor as u64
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
    pub(super) fn enter_region(&mut self) -> (u64, Option<Box<R>>) {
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
    pub(super) fn leave_region(&mut self, ordinal: u64, exploration: Box<R>) -> bool {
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
                exploration.as_ref().map_or(std::panic::Location::caller(), |open| open.place())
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
