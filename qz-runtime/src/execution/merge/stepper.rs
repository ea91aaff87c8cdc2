//! Takes sets of states through the step of `forever`, inside its open region.

use std::collections::BTreeMap;

use super::boxes::Boxes;
use super::exploration::{Ending, Next};
use super::snapshot::Snapshot;
use crate::execution::engine::running;
use crate::execution::panics::explore;
use crate::execution::record::LATE;
use crate::execution::state::{Saver, State};
use crate::execution::{Stop, refuse};

/// The user's state and step, with their types hidden so that the search is compiled once.
pub(super) trait System {
    fn state(&mut self) -> &mut dyn State;
    fn step(&mut self);
}

impl<S: State, F: Fn(&mut S)> System for (&mut S, F) {
    fn state(&mut self) -> &mut dyn State {
        self.0
    }

    fn step(&mut self) {
        (self.1)(self.0);
    }
}

/// What a step's observations and alarms count for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    /// Nothing: the states may be unreachable.
    Trial,
    /// This step.
    Step(usize),
    /// All late steps.
    Tail,
}

/// For each site of a panic, boxes around the states from which a step may raise it.
pub(super) type Panics = BTreeMap<u64, Boxes>;

pub(super) struct Stepper<'a> {
    panics: &'a mut Panics,
    system: &'a mut dyn System,
    saved: Saver,
    pins: Vec<usize>,
    is_outermost: bool,
    is_muted: bool,
}

impl<'a> Stepper<'a> {
    pub(super) fn new(system: &'a mut dyn System, panics: &'a mut Panics) -> Self {
        let mut saved = Saver::default();
        system.state().save(&mut saved);
        let (is_outermost, is_muted) = running(|engine| (engine.step.is_none(), engine.muted));
        Stepper { panics, system, pins: saved.pins.clone(), saved, is_outermost, is_muted }
    }

    /// The state before any step has been taken.
    pub(super) fn start(&self) -> Vec<Snapshot> {
        running(|engine| {
            let entry = engine.region().entry.clone();
            let mut start = Vec::from_iter(engine.export(&self.saved, &entry));
            engine.undo(&entry);
            start.iter_mut().for_each(|state| state.context.counts.forget());
            start
        })
    }

    /// One step, over every path from `states`. `None` if a trial hit a limit, for which its
    /// states may be to blame; any other stop ends the pass.
    pub(super) fn advance(
        &mut self,
        states: Vec<Snapshot>,
        purpose: Purpose,
    ) -> Option<Vec<Snapshot>> {
        let Stepper { panics, system, saved, pins, .. } = self;
        running(|engine| {
            engine.muted = self.is_muted || purpose == Purpose::Trial;
            match purpose {
                Purpose::Step(step) if self.is_outermost => engine.begin_step(step),
                _ if self.is_outermost => engine.step = Some(LATE),
                _ => {}
            }
            engine.start_round(states);
        });
        while running(|engine| engine.begin_run(saved)) != Next::RoundOver {
            let outcome = explore(|| {
                saved.restore(system.state());
                system.step();
            });
            let has_arrived = matches!(outcome, Some(Ok(())));
            if let Some(Err(panic)) = outcome {
                if purpose != Purpose::Trial {
                    running(|engine| {
                        let entry = engine.region().entry.clone();
                        engine.undo(&entry);
                        let origin = engine.run_origin().expect("a step starts from a state");
                        let boxes = panics.entry(panic.site()).or_default();
                        boxes.add_states(std::slice::from_ref(origin), &engine.arena);
                    });
                }
                panic.dismiss();
            }
            saved.clear();
            system.state().save(saved);
            // Even a path that did not arrive leaves its references to the next.
            if saved.pins != *pins {
                refuse("changing a reference in the state of `forever`");
            }
            let is_forgiven = running(|engine| {
                let is_limit = matches!(engine.record.stop, Some(Stop::Limit { .. }));
                if purpose == Purpose::Trial && is_limit {
                    engine.record.stop = None;
                    let entry = engine.region().entry.clone();
                    engine.undo(&entry);
                    engine.check_size();
                    return true;
                }
                engine.end_run(has_arrived.then_some(saved), Ending::Repeat { iterations: 1 });
                false
            });
            if is_forgiven {
                return None;
            }
        }
        Some(running(|engine| engine.take_round()))
    }

    /// Takes `steps` steps from states that never leave `hull`. Returns the states then, and boxes around those that it stepped from.
    pub(super) fn follow(
        &mut self,
        mut states: Vec<Snapshot>,
        steps: usize,
        hull: &Boxes,
        purpose: Purpose,
    ) -> Option<(Vec<Snapshot>, Boxes)> {
        let mut seen = Boxes::default();
        for _ in 0..steps {
            running(|engine| seen.add_states(&states, &engine.arena));
            states = self.advance(states, purpose)?;
            hull.clip(&mut states);
        }
        Some((states, seen))
    }

    /// The path to float number `at` of `state`.
    pub(super) fn name_of(&mut self, state: &Snapshot, at: usize) -> String {
        running(|engine| engine.import(state, &mut self.saved));
        self.saved.restore(self.system.state());
        Saver::float_names(self.system.state()).swap_remove(at)
    }
}
