//! Tests, in a native run, that a step depends on nothing but its state and its inputs.
//!
//! As the loop goes on, a step is now and then taken twice, and the first step again. The run's
//! picker must give an input the same value each time.

use super::system::System;
use crate::explore::{LayoutSeen, Saver, abandon, drive, if_running, running};
use crate::path::Value;
use crate::record::{LATE, Place, Profile, Unrepeated};

/// All of the first steps are tested, and then one in so many: a prime, to fall on every phase of a
/// cycle.
const FIRST_STEPS: usize = 16;
const STRIDE: usize = 251;

/// What one step did.
struct Effect {
    state: Saver,
    observed: Vec<(String, f64)>,
}

/// Does not return if the running pass is a test of the loop at `place`, which takes `steps` steps.
pub(super) fn test_if_asked(system: &mut dyn System, place: Place, steps: usize) {
    let test = if_running(|pass| pass.plan.repetition_test.clone()).flatten();
    let Some(test) = test.filter(|test| test.place == place) else { return };
    running(|pass| {
        pass.recorder.step = Some(LATE);
        pass.draws.counts.forget();
    });
    let unrepeated = match &test.profiles[..] {
        [] => first_difference(system, place, steps.min(test.steps)),
        profiles => difference_on_tour(system, place, profiles, test.steps, steps),
    };
    running(|pass| pass.recorder.unrepeated_step(unrepeated));
    abandon()
}

fn first_difference(system: &mut dyn System, place: Place, steps: usize) -> Option<Unrepeated> {
    let start = save(system);
    let mut first = None;
    for after in 0..steps {
        drive(|pass| pass.tick(place));
        if after >= FIRST_STEPS && after % STRIDE != 0 && after + 1 < steps {
            system.step();
            continue;
        }
        let here = save(system);
        let once = effect(system, &here, &start)?;
        let from_start = effect(system, &start, &start)?;
        let mut difference = first.as_ref().and_then(|first| from_start.difference(first, system));
        first.get_or_insert(from_start);
        if difference.is_none() {
            difference = effect(system, &here, &start)?.difference(&once, system);
        }
        if let Some(difference) = difference {
            return Some(Unrepeated { place, after, difference });
        }
    }
    None
}

/// Takes the first step again and again, on each of the `profiles` for long, and then on all in a
/// random order. No profile is held for more than the loop's `length`.
fn difference_on_tour(
    system: &mut dyn System,
    place: Place,
    profiles: &[Profile],
    steps: usize,
    length: usize,
) -> Option<Unrepeated> {
    let (start, mut random) = (save(system), fastrand::Rng::with_seed(0));
    let long = (steps / 2 / profiles.len()).min(length);
    let stays = (0..profiles.len()).map(|at| (at, long)).chain(std::iter::repeat_with(|| {
        (random.usize(..profiles.len()), 1 << random.u8(..6).saturating_sub(2))
    }));
    let visits = stays.flat_map(|(at, stay)| std::iter::repeat_n(at, stay));
    let mut firsts: Vec<Option<Effect>> = profiles.iter().map(|_| None).collect();
    for (after, at) in visits.take(steps.min(length.saturating_mul(4 * profiles.len()))).enumerate()
    {
        drive(|pass| {
            pass.draws.held.clone_from(&profiles[at]);
            pass.tick(place)
        });
        let latest = effect(system, &start, &start)?;
        let difference = firsts[at].as_ref().and_then(|first| latest.difference(first, system));
        if let Some(difference) = difference {
            return Some(Unrepeated { place, after, difference });
        }
        firsts[at].get_or_insert(latest);
    }
    None
}

fn save(system: &mut dyn System) -> Saver {
    let mut saved = Saver::default();
    system.state().save(&mut saved);
    drive(|pass| {
        pass.meter.operations += (saved.floats.len() + saved.words.len()) as u64 / 2;
        pass.meter.check_size(&pass.path)
    });
    saved
}

/// Takes a step from `state`. `None` if a reference has moved since `start`, and cannot be put back.
fn effect(system: &mut dyn System, state: &Saver, start: &Saver) -> Option<Effect> {
    (state.pins == start.pins).then(|| state.restore(system.state()))?;
    let earlier = running(|pass| pass.recorder.swap_observed(Vec::new()));
    system.step();
    let observed = running(|pass| pass.recorder.swap_observed(earlier));
    let observed = observed.into_iter().map(|(name, output)| (name, output.floats.range.hi()));
    let state = save(system);
    (state.pins == start.pins).then(|| Effect { state, observed: observed.collect() })
}

impl Effect {
    /// How this, the latest effect on `system`, differs from an `earlier` one.
    fn difference(&self, earlier: &Effect, system: &mut dyn System) -> Option<String> {
        let words = |effect: &Effect| LayoutSeen::Nothing.words_of(&effect.state);
        if words(self) != words(earlier) {
            return Some("the discrete part of the state differs".to_owned());
        }
        let differ = |a: f64, b: f64| a != b && !(a.is_nan() && b.is_nan());
        let mut floats = earlier.state.floats.iter().zip(&self.state.floats).enumerate();
        let float = floats.find_map(|(at, pair)| match pair {
            (&Value::Constant(a), &Value::Constant(b)) if differ(a, b) => {
                Some((Saver::float_names(system.state()).swap_remove(at), a, b))
            }
            _ => None,
        });
        let mut observed = earlier.observed.iter().zip(&self.observed);
        let observed = observed.find(|((_, a), (_, b))| differ(*a, *b));
        let (name, a, b) = float.or(observed.map(|((name, a), (_, b))| (name.clone(), *a, *b)))?;
        Some(format!("`{name}` is {a:?} and then {b:?}"))
    }
}
