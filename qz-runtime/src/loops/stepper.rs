//! Takes sets of states through the step of a loop, inside its open region. This is all that the
//! search for an invariant knows of the pass.

use std::collections::BTreeMap;

use super::system::System;
use crate::explore::{Boxes, Ending, Next, Saver, StoredState, drive, explore, refuse, running};
use crate::path::Path;
use crate::record::{LATE, Limit, Place, Stop};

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
    place: Place,
    saved: Saver,
    pins: Vec<usize>,
    is_outermost: bool,
    is_muted: bool,
}

impl<'a> Stepper<'a> {
    pub(super) fn new(system: &'a mut dyn System, place: Place, panics: &'a mut Panics) -> Self {
        let mut saved = Saver::default();
        system.state().save(&mut saved);
        let (is_outermost, is_muted) =
            running(|pass| (pass.recorder.step.is_none(), pass.recorder.is_muted));
        Stepper { panics, system, place, pins: saved.pins.clone(), saved, is_outermost, is_muted }
    }

    /// The state before any step has been taken.
    pub(super) fn start(&self) -> Vec<StoredState> {
        let mut start = Vec::from_iter(drive(|pass| pass.export(&self.saved)));
        running(|pass| pass.rewind());
        start.iter_mut().for_each(|state| state.counts.forget());
        start
    }

    /// One step, over every path from `states`. `None` if a trial hit a limit, for which its
    /// states may be to blame; any other stop ends the pass.
    pub(super) fn advance(
        &mut self,
        states: Vec<StoredState>,
        purpose: Purpose,
    ) -> Option<Vec<StoredState>> {
        running(|pass| {
            pass.recorder.is_muted = self.is_muted || purpose == Purpose::Trial;
            match purpose {
                Purpose::Step(step) if self.is_outermost => pass.begin_step(step),
                _ if self.is_outermost => pass.recorder.step = Some(LATE),
                _ => {}
            }
            pass.start_round(states);
        });
        while drive(|pass| pass.begin_run(&mut self.saved)) != Next::RoundOver {
            let has_arrived = self.follow_path(purpose);
            let is_forgiven = drive(|pass| {
                let is_limit = matches!(pass.meter.stopped, Some(Stop::Limit { .. }));
                if purpose == Purpose::Trial && is_limit {
                    pass.meter.stopped = None;
                    pass.rewind();
                    return pass.meter.check_size(&pass.path).map(|()| true);
                }
                let reached = has_arrived.then_some(&self.saved);
                pass.end_run(reached, Ending::Repeat { iterations: 1 }).map(|()| false)
            });
            if is_forgiven {
                return None;
            }
        }
        Some(drive(|pass| pass.take_round()))
    }

    /// Takes the saved state through one path of the step. Returns whether that reached its end.
    fn follow_path(&mut self, purpose: Purpose) -> bool {
        let Stepper { panics, system, saved, pins, .. } = self;
        let outcome = explore(|| {
            saved.restore(system.state());
            system.step();
        });
        let has_arrived = matches!(outcome, Some(Ok(())));
        if let Some(Err(panic)) = outcome {
            if purpose != Purpose::Trial {
                running(|pass| {
                    pass.rewind();
                    let origin = pass.run_origin().expect("a step starts from a state");
                    let boxes = panics.entry(panic.site()).or_default();
                    boxes.add_states(std::slice::from_ref(origin), &pass.path);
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
        has_arrived
    }

    /// Reads the path as the loop found it, on which stored states rest.
    pub(super) fn at_entry<R>(&self, read: impl FnOnce(&Path) -> R) -> R {
        running(|pass| read(&pass.path))
    }

    pub(super) fn boxes_around(&self, states: &[StoredState]) -> Boxes {
        self.at_entry(|path| Boxes::around(states, path))
    }

    pub(super) fn states_of(&self, boxes: &Boxes) -> Vec<StoredState> {
        running(|pass| boxes.states(&pass.path, &pass.draws.counts))
    }

    /// The work of the pass so far.
    pub(super) fn operations(&self) -> u64 {
        running(|pass| pass.meter.operations)
    }

    pub(super) fn most_states(&self) -> u64 {
        running(|pass| pass.settings.limit(Limit::States))
    }

    /// Constants that the step has limited values to or compared them with.
    pub(super) fn thresholds(&self) -> Vec<f64> {
        running(|pass| pass.recorder.thresholds.clone())
    }

    /// The path to float number `at` of `state`.
    pub(super) fn name_of(&mut self, state: &StoredState, at: usize) -> String {
        running(|pass| pass.import(state, &mut self.saved));
        self.saved.restore(self.system.state());
        let name = Saver::float_names(self.system.state()).swap_remove(at);
        running(|pass| pass.rewind());
        name
    }

    /// Ends the pass, for want of an invariant around the `reached` states.
    pub(super) fn give_up(&self, reached: &Boxes, growing: String) -> ! {
        let states = self.states_of(reached);
        match drive::<std::convert::Infallible>(|pass| {
            pass.count_layouts(&states)?;
            pass.stop(Stop::NoInvariant { growing, place: self.place })
        }) {}
    }
}
