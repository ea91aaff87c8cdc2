//! Which kinds of invariant to try, in what order, and when to stop.

use super::propose::spheres::Spheres;
use super::propose::survey::{NoCycle, Survey};
use super::propose::{balls, closed_form, keeping, laws, returning};
use super::verify::{Ends, Front, Unrolling};
use crate::explore::{Boxes, Cases, Effort, Side};
use crate::loops::stepper::Stepper;
use crate::record::{AlarmKind, Obstacle};

/// The steps that are unrolled before each try. Later tries serve loops that settle first.
const UNROLLINGS: [usize; 5] = [0, 2, 32, 256, 2048];
/// Boxes are tried from this many on, and a quick search ends at that many.
const FIRST_FOR_BOXES: usize = 32;
const LAST_FOR_QUICK: usize = 256;
/// The operations that may be spent on a better invariant, by effort.
const MOST_FOR_BETTER: [u64; 2] = [1_500_000, 4_000_000];
/// How far the shells round a sphere reach, in the order in which they are tried.
const THICKNESSES: [f64; 2] = [0.5, 0.02];

#[derive(Clone, Copy, PartialEq)]
pub(in crate::loops) enum Job {
    Forever,
    /// For ever, by the user's invariant.
    Keeping,
    /// So many steps. If it `is_choosy`, only an invariant as tight as taking them all will do.
    Leap {
        steps: usize,
        is_choosy: bool,
    },
}

/// Records all steps of a loop, and returns how it may end. Without an invariant, a leap records
/// nothing, and any other job ends the pass.
pub(in crate::loops) fn cover(mut stepper: Stepper<'_>, job: Job) -> Option<Ends> {
    laws::adopt(&mut stepper);
    let end = if let Job::Leap { steps, .. } = job { Some(steps) } else { None };
    let is_thorough = stepper.around.effort() == Effort::Thorough;
    let mut unrolling = Unrolling::start(stepper, end);
    let mut progress =
        Progress { job, is_thorough, is_bounded: false, is_tight: false, unlimited: None };
    let mut obstacle = None;
    match job {
        Job::Keeping => obstacle = keeping::search(&mut unrolling).err(),
        _ => _ = progress.search(&mut unrolling),
    }
    if matches!(job, Job::Leap { is_choosy: true, .. }) && !progress.is_tight {
        return None;
    }
    if !progress.is_tight && !is_thorough {
        unrolling.stepper.around.note_spared_effort();
    }
    let ends = unrolling.finish();
    if let Some((at, magnitude)) = progress.unlimited.filter(|_| ends.is_some()) {
        let hull = unrolling.known_from(unrolling.front().steps()).map(|it| it.hull().clone())?;
        if hull.range_of(at).magnitude() >= magnitude / 16.0 {
            let name = name_of(&mut unrolling.stepper, &hull, at);
            unrolling.stepper.around.note_growth(name, magnitude);
        }
    }
    if ends.is_some() && end.is_some() {
        unrolling.stepper.around.note_leap(progress.is_tight);
    }
    if ends.is_none() && end.is_none() {
        let obstacle = obstacle.unwrap_or_else(|| blame(&mut unrolling));
        unrolling.stepper.around.give_up(&unrolling.reach(), obstacle);
    }
    ends
}

struct Progress {
    job: Job,
    is_thorough: bool,
    /// Whether some tail gives every float a real limit.
    is_bounded: bool,
    is_tight: bool,
    unlimited: Option<(usize, f64)>,
}

impl Progress {
    /// `None` once it has ended early.
    fn search(&mut self, unrolling: &mut Unrolling<'_>) -> Option<()> {
        let is_choosy = matches!(self.job, Job::Leap { is_choosy: true, .. });
        // Splitting a parameter is cheaper than the slow methods, and the search tries it first.
        let may_split = !self.is_thorough && unrolling.stepper.around.has_parameters();
        let (mut first, mut tried_at, mut recurs) = (None, None, true);
        for steps in UNROLLINGS {
            (steps <= LAST_FOR_QUICK || (self.is_thorough && !is_choosy)).then_some(())?;
            let has_blown_up = steps > FIRST_FOR_BOXES && !unrolls_calmly(unrolling, steps / 2)?;
            if steps == LAST_FOR_QUICK && has_blown_up && !may_split {
                self.try_balls(unrolling, first.take())?;
            }
            (!has_blown_up || !may_split).then_some(())?;
            unrolling.unroll_to(steps / 2)?;
            let (before, mut recent) = (unrolling.reach(), unrolling.unroll_to(steps)?);
            (steps <= FIRST_FOR_BOXES || !may_split || is_calm(&before, &recent, 2.0))
                .then_some(())?;
            let front = unrolling.front().clone();
            let is_new = tried_at != Some(front.steps()) && (steps != 2 || !self.is_bounded);
            let most_lap = unrolling.most_steps() / 4;
            let survey = (is_new && (recurs || steps >= LAST_FOR_QUICK))
                .then(|| Survey::of(&mut unrolling.stepper, &front, most_lap));
            recurs &= !matches!(survey, Some(Err(NoCycle::Ever)));
            (recurs || self.job == Job::Forever).then_some(())?;
            if let Some(Ok(survey)) = survey {
                tried_at = Some(front.steps());
                self.try_closed_form(unrolling, (&front, &survey))?;
                (!is_choosy).then_some(())?;
                if steps < FIRST_FOR_BOXES {
                    self.try_spheres(unrolling, (&front, &survey))?;
                }
                first.get_or_insert((front, survey));
            }
            if steps >= FIRST_FOR_BOXES && !is_choosy && (self.is_thorough || !self.is_bounded) {
                recent
                    .add_boxes(&unrolling.stepper.around.boxes_around(unrolling.front().states()));
                (!returning::search(unrolling, recent, steps)).then_some(())?;
            }
            if steps == LAST_FOR_QUICK && self.is_thorough && !has_blown_up {
                self.try_balls(unrolling, first.take())?;
            }
        }
        Some(())
    }

    fn try_closed_form(
        &mut self,
        unrolling: &mut Unrolling<'_>,
        start: (&Front, &Survey),
    ) -> Option<()> {
        let is_choosy = matches!(self.job, Job::Leap { is_choosy: true, .. });
        for cases in [Cases::Merged, Cases::Pieces] {
            let has_pieces =
                !unrolling.stepper.around.thresholds().is_empty() && start.1.is_single_step();
            if cases == Cases::Pieces && (is_choosy || !has_pieces) {
                break;
            }
            let mut is_enough = false;
            closed_form::search(unrolling, start, cases, &mut |unrolling, settled| {
                self.unlimited = self.unlimited.or(settled.unlimited);
                self.note_tail(unrolling, settled.unlimited.is_none());
                is_enough = meets_aim(unrolling) && self.job == Job::Forever;
                if !is_enough {
                    let has_faded = settled.let_start_fade(unrolling);
                    self.is_tight =
                        settled.is_tight(&mut unrolling.stepper) && (has_faded || !is_choosy);
                    is_enough = self.is_tight || meets_aim(unrolling);
                }
                is_enough
            });
            (!is_enough && !self.may_rest(unrolling)).then_some(())?;
        }
        Some(())
    }

    fn try_balls(
        &mut self,
        unrolling: &mut Unrolling<'_>,
        start: Option<(Front, Survey)>,
    ) -> Option<()> {
        let start = start.filter(|_| !self.is_bounded);
        let tail = start
            .and_then(|(front, survey)| balls::search(&mut unrolling.stepper, &front, &survey));
        let Some(tail) = tail else { return Some(()) };
        unrolling.add(tail);
        self.note_tail(unrolling, true);
        None
    }

    fn try_spheres(
        &mut self,
        unrolling: &mut Unrolling<'_>,
        start: (&Front, &Survey),
    ) -> Option<()> {
        let Some(spheres) = Spheres::of(&mut unrolling.stepper, start.0, start.1) else {
            return Some(());
        };
        let mut has_found = false;
        for thickness in THICKNESSES {
            let Some(tail) = spheres.tail(&mut unrolling.stepper, start, thickness) else {
                continue;
            };
            unrolling.add(tail);
            self.note_tail(unrolling, true);
            has_found = true;
            (!meets_aim(unrolling) && !self.may_rest(unrolling)).then_some(())?;
        }
        (!has_found).then_some(())
    }

    fn note_tail(&mut self, unrolling: &mut Unrolling<'_>, is_bounded: bool) {
        let known = unrolling.known_from(unrolling.front().steps());
        let is_finite = known.is_some_and(|it| {
            let mut sides = it.hull().iter().flat_map(|(_, sides)| sides);
            sides.all(|side| {
                side.fixed.is_some() || (side.floats.range.is_finite() && !side.floats.nan)
            })
        });
        let (around, was_bounded) = (&mut unrolling.stepper.around, self.is_bounded);
        self.is_bounded |= is_bounded && is_finite;
        if !was_bounded {
            let more = MOST_FOR_BETTER[usize::from(self.is_thorough)];
            around.budget =
                Some(if self.is_bounded { around.operations() + more } else { u64::MAX });
        }
    }

    /// Whether a quick search has all that it can tell it needs.
    fn may_rest(&self, unrolling: &Unrolling<'_>) -> bool {
        let around = &unrolling.stepper.around;
        around.is_spent() || (!self.is_thorough && self.is_bounded && around.aim().is_none())
    }
}

fn unrolls_calmly(unrolling: &mut Unrolling<'_>, steps: usize) -> Option<bool> {
    let (before, from) = (unrolling.reach(), unrolling.front().steps().max(1));
    Some(is_calm(&before, &unrolling.unroll_to(steps)?, steps as f64 / from as f64))
}

/// Whether the ranges grow no faster than a double integrator's, in so many `times` the steps.
fn is_calm(before: &Boxes, after: &Boxes, times: f64) -> bool {
    let floats = before.iter().map(|(_, sides)| sides.len()).max().unwrap_or(0);
    let mut widths = (0..floats).map(|at| [before, after].map(|boxes| boxes.range_of(at).width()));
    let most = (times * times).max(2.0);
    widths.all(|[before, after]| after.is_finite() && (before == 0.0 || after <= most * before))
}

/// Whether the late steps are known to keep the claim that the pass is after.
fn meets_aim(unrolling: &Unrolling<'_>) -> bool {
    let known = unrolling.known_from(unrolling.front().steps());
    known.zip(unrolling.stepper.around.aim()).is_some_and(|(known, (name, aim))| {
        let effects = known.effects();
        effects.log.floats(&name).is_some_and(|floats| !floats.nan && aim.encloses(floats.range))
            && effects.panics.is_empty()
            && effects.log.alarms.iter().all(|alarm| alarm.kind != AlarmKind::EndlessLoop)
    })
}

/// What has kept the unrolled states from settling.
fn blame(unrolling: &mut Unrolling<'_>) -> Obstacle {
    let (steps, reach) = (unrolling.front().steps(), unrolling.reach());
    let most_states = unrolling.stepper.around.most_states();
    let earlier = unrolling.reach_before(steps / 2);
    let latest = unrolling.unroll_to(steps + 1);
    if reach.len() > most_states
        || latest.is_none_or(|latest| !reach.has_discrete_parts_of(&latest))
    {
        return Obstacle::DiscreteStates(reach.len().min(most_states));
    }
    let floats = reach.iter().map(|(_, sides)| sides.len()).max().unwrap_or(0);
    let growth = |at: usize| match [&earlier, &reach].map(|boxes| boxes.range_of(at).width()) {
        [_, f64::INFINITY] => f64::INFINITY,
        [before, now] => now / before.max(f64::MIN_POSITIVE),
    };
    match (0..floats)
        .max_by(|&a, &b| growth(a).total_cmp(&growth(b)))
        .filter(|&at| growth(at) > 1.001)
    {
        Some(at) => Obstacle::Growth(name_of(&mut unrolling.stepper, &reach, at)),
        None => Obstacle::NoneFits,
    }
}

/// The path to float number `at`, in the discrete state in which it is widest.
fn name_of(stepper: &mut Stepper<'_>, boxes: &Boxes, at: usize) -> String {
    let width = |sides: &[Side]| sides.get(at).map_or(-1.0, |it| it.floats.range.width());
    let widest = boxes.iter().max_by(|a, b| width(a.1).total_cmp(&width(b.1)));
    let (words, sides) = widest.expect("some state has this float");
    let state = stepper.around.state_of(words, sides.iter().map(|side| side.entry()), 0);
    stepper.names(&state).swap_remove(at)
}
