//! The search for an inductive invariant.
//!
//! Let `F` be one step. Unroll `T` steps from the start, and find boxes `B` that contain the state
//! then, and to which every execution from `B` returns within `k` steps. Every later state is less
//! than `k` steps from a visit to `B`. So for any `m`, every state after step `T + m` lies in one of
//! `Fᵐ(B)` to `Fᵐ⁺ᵏ⁻¹(B)`, and the earlier ones come from unrolling. In a stable system `Fᵐ` forgets
//! how generous `B` was.

use super::boxes::{Boxes, Slack};
use super::snapshot::Snapshot;
use super::stepper::{Purpose, Stepper};
use crate::execution::engine::running;
use crate::execution::{Limit, Stop};

/// `T` for each level of effort. `k` may be twice that.
const UNROLLINGS: [usize; 3] = [32, 256, 2048];
/// The margins, in widths, of the successive candidates of one level.
const MARGINS: [f64; 5] = [0.01, 0.1, 1.0, 30.0, 1e4];
/// How often a candidate may grow between two margins.
const ABSORPTIONS: usize = 3;
/// A candidate is given up when its image sticks out by this many widths.
const RUNAWAY: f64 = 1e6;
/// Tightening ends when the states from `B` exceed those from the start by this many widths, or
/// after this many steps.
const TIGHT_ENOUGH: f64 = 1e-3;
const MOST_TIGHTENING: usize = 4096;
/// It also ends when the excess keeps falling by less than this share a step.
const LEAST_PROGRESS: f64 = 2e-4;
/// Drawing in and tightening stop after this many operations, since the invariant holds without.
const MOST_POLISH: u64 = 2_000_000;
/// How many steps of one discrete state the search for `B` may take in all.
const MOST_SEARCH: usize = 200_000;
/// How often the gap to a bound that steps do not draw in is halved.
const BISECTIONS: usize = 12;
/// An `f32` integrator with no limit does stop, once it is some 2²⁴ times its increment, which
/// rounding then absorbs. Such a bound is true but of no use, and is reported as growth instead.
const ABSORPTION: f64 = (1 << 23) as f64;

/// What became of the executions from a candidate.
enum Trial {
    /// All returned within so many steps, passing through these states.
    Returned(usize, Boxes),
    /// Some have settled outside it, in these states.
    Settled(Boxes),
    /// Some were still away when the steps ran out. These are their latest states.
    Strayed(Boxes),
}

/// `B`, `k`, and boxes around the states on the way back to `B`.
struct Invariant {
    boxes: Boxes,
    period: usize,
    passed: Boxes,
}

struct Search<'a> {
    stepper: Stepper<'a>,
    /// The states after `steps` steps from the start, and all up to then.
    front: Vec<Snapshot>,
    steps: usize,
    reach: Boxes,
    /// All states up to half as many steps, to tell what is still growing.
    earlier: Boxes,
    trial_steps: usize,
    /// The count of operations at which the invariant was found.
    found_at: u64,
}

/// Boxes around every reachable state. Ends the pass if there is no invariant to be found.
pub(super) fn reachable_states(stepper: Stepper<'_>) -> Boxes {
    let front = stepper.start();
    let (reach, earlier) = Default::default();
    let mut search =
        Search { stepper, front, steps: 0, reach, earlier, trial_steps: 0, found_at: 0 };
    let invariant = search.find_invariant();
    search.found_at = running(|engine| engine.operations);
    let invariant = search.draw_in(invariant);
    search.cover_tail(invariant)
}

impl Search<'_> {
    fn find_invariant(&mut self) -> Invariant {
        for unrolling in UNROLLINGS {
            self.unroll_to(unrolling / 2);
            self.earlier = self.reach.clone();
            let mut candidate = self.unroll_to(unrolling);
            'level: for margin in MARGINS {
                candidate.inflate(margin);
                // A value that is latched from another must cover that one's margin, so the
                // candidate grows by what it keeps leading to before it is inflated again.
                for _ in 0..ABSORPTIONS {
                    match self.try_candidate(&candidate, 2 * unrolling, Purpose::Trial) {
                        Some(Trial::Returned(period, passed)) => {
                            return Invariant { boxes: candidate, period, passed };
                        }
                        Some(Trial::Settled(latest)) => candidate.add_boxes(&latest),
                        Some(Trial::Strayed(latest)) => {
                            candidate.add_boxes(&latest);
                            break;
                        }
                        None => break 'level,
                    }
                }
            }
        }
        self.give_up()
    }

    /// Unrolls from the start, and returns boxes around the states on the way.
    fn unroll_to(&mut self, steps: usize) -> Boxes {
        let mut passed = running(|engine| Boxes::around(&self.front, &engine.arena));
        while self.steps < steps {
            let front = std::mem::take(&mut self.front);
            self.front = self.stepper.advance(front, Purpose::Step(self.steps)).unwrap_or_default();
            self.steps += 1;
            running(|engine| passed.add_states(&self.front, &engine.arena));
            if running(|engine| passed.len() as u64 > engine.settings.limit(Limit::States)) {
                self.reach.add_boxes(&passed);
                self.give_up();
            }
        }
        self.reach.add_boxes(&passed);
        passed
    }

    /// Follows the executions from `candidate` until each is back in it. `None` if they run away,
    /// so that a larger candidate would do no better.
    fn try_candidate(&mut self, candidate: &Boxes, most: usize, purpose: Purpose) -> Option<Trial> {
        let mut states = running(|engine| candidate.states(&engine.context));
        // Unlike the candidate's, these sides allow a fixed parameter all of its values.
        let mut passed = running(|engine| Boxes::around(&states, &engine.arena));
        // The states of the latest two spans of steps. Each span ends at a power of two.
        let (mut before, mut latest) = (Boxes::default(), Boxes::default());
        for period in 1..=most {
            if purpose == Purpose::Trial {
                self.trial_steps += states.len();
                (self.trial_steps <= MOST_SEARCH).then_some(())?;
            }
            states = self.stepper.advance(states, purpose)?;
            let now = running(|engine| {
                states.retain(|state| !candidate.contains(state, &engine.arena));
                Boxes::around(&states, &engine.arena)
            });
            if states.is_empty() {
                return Some(Trial::Returned(period, passed));
            }
            passed.add_boxes(&now);
            latest.add_boxes(&now);
            if period.is_power_of_two() && period < most {
                if period >= 8 && before.is_same_as(&latest) {
                    return Some(Trial::Settled(latest));
                }
                before = std::mem::take(&mut latest);
            }
            if candidate.excess(&now, RUNAWAY) >= RUNAWAY {
                // A side of no width, or a NaN, sticks out infinitely far without running away.
                return (period <= 2).then_some(Trial::Strayed(now));
            }
        }
        Some(Trial::Strayed(latest))
    }

    fn may_polish(&self) -> bool {
        running(|engine| engine.operations) - self.found_at < MOST_POLISH
    }

    /// Draws in the bounds that steps do not. A state that some path leaves unchanged, such as an
    /// integrator during saturation, keeps whatever margin its candidate was given.
    fn draw_in(&mut self, mut invariant: Invariant) -> Invariant {
        let states = running(|engine| invariant.boxes.states(&engine.context));
        let Some((states, _)) =
            self.stepper.follow(states, invariant.period, &invariant.passed, Purpose::Trial)
        else {
            return invariant;
        };
        let (image, thresholds) =
            running(|engine| (Boxes::around(&states, &engine.arena), engine.thresholds.clone()));
        let most = invariant.period + 4;
        // Tightening would take too long on a bound that moves less than this.
        let share = (4.0 * invariant.period as f64 / MOST_TIGHTENING as f64).min(0.01);
        for slack in invariant.boxes.slack(&image, share, &self.reach, &self.earlier) {
            let Slack { sign, mut held, mut reached, growth } = slack;
            // The constants of the step's own limits are the likeliest bounds; then bisect.
            let mut guesses: Vec<f64> = thresholds.iter().map(|t| sign * t).collect();
            guesses.retain(|&guess| reached < guess && guess < held);
            guesses.sort_by(|a, b| b.total_cmp(a));
            guesses.push(reached);
            for _ in 0..guesses.len() + BISECTIONS {
                if !self.may_polish() {
                    return invariant;
                }
                let guess = guesses.pop().unwrap_or(reached.midpoint(held));
                let boxes = invariant.boxes.with_bound(sign, held, guess);
                // Other sides may have come to share the bound, and need more room than this one.
                let holds_front = running(|engine| {
                    self.front.iter().all(|state| boxes.contains(state, &engine.arena))
                });
                let trial = holds_front.then(|| self.try_candidate(&boxes, most, Purpose::Trial));
                match trial.flatten() {
                    Some(Trial::Returned(period, passed)) => {
                        (invariant, held) = (Invariant { boxes, period, passed }, guess);
                        guesses.clear();
                    }
                    _ => reached = guess,
                }
                if held - reached <= TIGHT_ENOUGH * held.abs() && guesses.is_empty() {
                    break;
                }
            }
            let absorbing = ABSORPTION * growth / self.steps as f64;
            let is_far = held > absorbing.max(100.0 * slack.reached.abs());
            if growth > 0.0 && is_far && !thresholds.contains(&(sign * held)) {
                self.give_up();
            }
        }
        invariant
    }

    /// Records the steps after the unrolling, and returns boxes around all states.
    fn cover_tail(mut self, invariant: Invariant) -> Boxes {
        let Invariant { boxes: invariant, period, passed } = invariant;
        let (start, window) = (self.steps, period.max(16));
        let mut states = running(|engine| invariant.states(&engine.context));
        // The best `m` so far, with `Fᵐ(B)` and the states of the window that follows it.
        let mut best: Option<(usize, Vec<Snapshot>)> = None;
        let (mut tail, mut delay, mut setbacks) = (passed.clone(), 0, 0);
        while self.reach.excess(&tail, RUNAWAY) > TIGHT_ENOUGH
            && delay < MOST_TIGHTENING
            && setbacks < 3
            && self.may_polish()
        {
            let Some((after, seen)) =
                self.stepper.follow(states.clone(), window, &passed, Purpose::Trial)
            else {
                break;
            };
            self.unroll_to(start + delay);
            let (excess, before) =
                (self.reach.excess(&seen, RUNAWAY), self.reach.excess(&tail, RUNAWAY));
            let is_progress = excess < before * (1.0 - LEAST_PROGRESS).powi(window as i32);
            setbacks = if is_progress { 0 } else { setbacks + 1 };
            if excess < before {
                (best, tail) = (Some((delay, states)), seen);
            }
            (states, delay) = (after, delay + window);
        }
        // Only what is computed here counts; the above has just chosen `m`.
        let covered = match best {
            Some((delay, states)) => {
                self.unroll_to(start + delay);
                self.stepper.follow(states, period, &passed, Purpose::Tail).map(|(_, seen)| seen)
            }
            None => match self.try_candidate(&invariant, 2 * period, Purpose::Tail) {
                Some(Trial::Returned(_, passed)) => Some(passed),
                _ => None,
            },
        };
        let Some(tail) = covered else { self.give_up() };
        self.reach.add_boxes(&tail);
        self.reach
    }

    /// Ends the pass, blaming what has grown most lately.
    fn give_up(&mut self) -> ! {
        running(|engine| engine.count_layouts(&self.reach.states(&engine.context)));
        let earlier = std::mem::take(&mut self.earlier);
        let worst = earlier.excesses(&self.reach).max_by(|a, b| a.0.total_cmp(&b.0));
        let growing = match worst.filter(|worst| worst.0 > 0.0) {
            _ if !earlier.has_discrete_parts_of(&self.reach) => {
                "the number of discrete states (a counter that never wraps?)".to_owned()
            }
            Some((_, words, at)) => {
                let states = running(|engine| self.reach.states(&engine.context));
                let state = states.iter().find(|state| state.words == words);
                format!("`{}`", self.stepper.name_of(state.expect("a box has these words"), at))
            }
            None => "every candidate around the reachable states".to_owned(),
        };
        running(|engine| {
            let place = engine.region().exploration.place;
            engine.stop(Stop::NoInvariant { growing, place })
        })
    }
}
