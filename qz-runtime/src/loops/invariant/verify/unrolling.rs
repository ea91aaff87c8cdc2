//! The first steps of a loop, taken one by one, and the tails that cover the rest.
//!
//! Nothing is recorded before the end. Each step then keeps only what every tail that covers it
//! allows, so one more tail can only tighten the result.

use super::tail::Tail;
use crate::explore::{Boxes, StoredState};
use crate::loops::effects::Effects;
use crate::loops::stepper::{Purpose, Stepper};

/// So many steps get a range of their own, whatever covers them.
const LEAST_UNROLLED: usize = 32;

/// The states after so many steps.
#[derive(Clone)]
pub(in crate::loops::invariant) struct Front {
    states: Vec<StoredState>,
    steps: usize,
}

impl Front {
    pub(in crate::loops::invariant) fn states(&self) -> &[StoredState] {
        &self.states
    }

    pub(in crate::loops::invariant) fn steps(&self) -> usize {
        self.steps
    }
}

/// How a loop may end.
pub(in crate::loops) struct Ends {
    /// States from which a step may panic, with the site.
    pub(in crate::loops) panics: Vec<(u64, StoredState)>,
    pub(in crate::loops) last: Vec<StoredState>,
}

pub(in crate::loops::invariant) struct Unrolling<'a> {
    pub(in crate::loops::invariant) stepper: Stepper<'a>,
    /// The loop's steps, if they end.
    end: Option<usize>,
    front: Front,
    /// Those of each step so far.
    effects: Vec<Effects>,
    /// Boxes around all states so far, in spans, each with its first step.
    spans: Vec<(usize, Boxes)>,
    tails: Vec<Tail>,
}

impl<'a> Unrolling<'a> {
    pub(in crate::loops::invariant) fn start(stepper: Stepper<'a>, end: Option<usize>) -> Self {
        let front = Front { states: stepper.start(), steps: 0 };
        let spans = vec![(0, stepper.around.boxes_around(&front.states))];
        let (effects, tails) = Default::default();
        Unrolling { stepper, end, front, effects, spans, tails }
    }

    pub(in crate::loops::invariant) fn front(&self) -> &Front {
        &self.front
    }

    /// How many steps the loop has in all.
    pub(in crate::loops::invariant) fn most_steps(&self) -> usize {
        self.end.unwrap_or(usize::MAX)
    }

    /// Boxes around the states of the spans that begin before step `end`.
    pub(in crate::loops::invariant) fn reach_before(&self, end: usize) -> Boxes {
        let mut reach = Boxes::default();
        for (first, boxes) in self.spans.iter().filter(|(first, _)| *first < end) {
            let mut boxes = boxes.clone();
            self.tails_by(*first).for_each(|tail| boxes.meet(&tail.hull));
            reach.add_boxes(&boxes);
        }
        reach
    }

    /// Boxes around all states so far.
    pub(in crate::loops::invariant) fn reach(&self) -> Boxes {
        self.reach_before(usize::MAX)
    }

    /// All that is known of every step from number `step` on.
    pub(in crate::loops::invariant) fn known_from(&self, step: usize) -> Option<Tail> {
        let mut tails = self.tails_by(step);
        let Tail { hull, effects, .. } = tails.next()?;
        let mut known =
            Tail { from: step, hull: hull.clone(), effects: effects.clone(), section: None };
        for tail in tails {
            known.hull.meet(&tail.hull);
            known.effects.meet(&tail.effects);
        }
        Some(known)
    }

    fn tails_by(&self, step: usize) -> impl Iterator<Item = &Tail> {
        self.tails.iter().filter(move |tail| tail.from <= step)
    }

    /// Goes on until so many `steps` have been taken, and returns boxes around the states on the way.
    /// `None` if the loop is shorter, or its discrete states too many.
    pub(in crate::loops::invariant) fn unroll_to(&mut self, steps: usize) -> Option<Boxes> {
        (steps <= self.most_steps()).then_some(())?;
        let (first, most_states) = (self.front.steps, self.stepper.around.most_states());
        let known = self.known_from(first);
        let mut passed = self.stepper.around.boxes_around(&self.front.states);
        while self.front.steps < steps
            && passed.len() <= most_states
            && !self.stepper.around.is_spent()
        {
            let (states, purpose) =
                (std::mem::take(&mut self.front.states), Purpose::Step(self.front.steps));
            let (states, effects) = self.stepper.aside(|stepper| stepper.advance(states, purpose));
            let mut states = states.expect("an unrolled step is not given up");
            known.iter().for_each(|known| known.hull.clip(&mut states));
            self.stepper.around.at_entry(|path| passed.add_states(&states, path));
            self.front = Front { states, steps: self.front.steps + 1 };
            self.effects.push(effects);
        }
        self.spans.push((first, passed.clone()));
        (self.front.steps >= steps && passed.len() <= most_states).then_some(passed)
    }

    /// A tail counts for the late steps once those before it have been unrolled.
    pub(in crate::loops::invariant) fn add(&mut self, tail: Tail) {
        self.tails.push(tail);
    }

    /// Records every step. `None`, with nothing recorded, if no tail covers the late ones.
    pub(in crate::loops::invariant) fn finish(&mut self) -> Option<Ends> {
        self.tails.first()?;
        self.stepper.around.budget = None;
        self.unroll_to(LEAST_UNROLLED.min(self.most_steps()));
        let steps = self.front.steps;
        let Tail { hull, effects: late, .. } = self.known_from(steps)?;
        let last = match self.end {
            None => {
                let mut all = self.reach();
                all.add_boxes(&hull);
                self.stepper.around.states_of(&all)
            }
            Some(end) if end == steps => self.front.states.clone(),
            Some(end) => self.states_at(end)?,
        };

        let mut all = Effects::default();
        for (step, mut effects) in std::mem::take(&mut self.effects).into_iter().enumerate() {
            self.tails_by(step).for_each(|tail| effects.meet(&tail.effects));
            self.stepper.around.commit_step(std::mem::take(&mut effects.log), step);
            all.include(&effects);
        }
        if self.end != Some(steps) {
            self.stepper.around.commit_late(late.log.clone(), steps, self.end);
            all.include(&late);
        }
        let panics = all.panics.iter().flat_map(|(&site, boxes)| {
            self.stepper.around.states_of(boxes).into_iter().map(move |state| (site, state))
        });
        Some(Ends { panics: panics.collect(), last })
    }

    /// The states after a late number of `steps`.
    fn states_at(&mut self, steps: usize) -> Option<Vec<StoredState>> {
        let hull = self.known_from(steps)?.hull;
        let section =
            self.tails_by(steps).filter_map(|it| Some((it.from, it.section.as_ref()?))).last();
        let related = section.map(|(from, (lap, states))| ((steps - from) % lap, states.clone()));
        let related = related.and_then(|(rest, states)| {
            (0..rest).try_fold(states, |states, _| self.stepper.advance(states, Purpose::Trial))
        });
        let mut states = related.unwrap_or_else(|| self.stepper.around.states_of(&hull));
        hull.clip(&mut states);
        Some(states)
    }
}
