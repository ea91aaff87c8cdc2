//! Proposes boxes to which every execution returns, and makes them tight.

use super::limits::ABSORPTION;
use crate::explore::{Boxes, Slack};
use crate::loops::invariant::verify::Unrolling;
use crate::loops::invariant::verify::returning::{Image, Returning};
use crate::loops::stepper::Purpose;

/// The margins, in widths, of the successive candidates of one level.
const MARGINS: [f64; 5] = [0.01, 0.1, 1.0, 30.0, 1e4];
/// How often a candidate may grow between two margins.
const ABSORPTIONS: usize = 3;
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
/// A candidate is given up when its image sticks out by this many widths.
const RUNAWAY: f64 = 1e6;

/// What became of the executions from a candidate.
enum Trial {
    Returned(Returning),
    /// Some have settled outside it, in these states.
    Settled(Boxes),
    /// Some were still away when the steps ran out. These are their latest states.
    Strayed(Boxes),
    /// They ran away, so that a larger candidate would do no better; or the budget ran out.
    Failed,
}

struct Search<'a, 's> {
    unrolling: &'a mut Unrolling<'s>,
    trial_steps: usize,
    /// The count of operations at which the invariant was found.
    found_at: u64,
}

/// Looks for an invariant round `recent`, the states of the latter half of the unrolling. Returns
/// whether it has added a tail.
pub(in crate::loops::invariant) fn search(
    unrolling: &mut Unrolling<'_>,
    recent: Boxes,
    steps: usize,
) -> bool {
    let mut search = Search { unrolling, trial_steps: 0, found_at: 0 };
    let Some(invariant) = search.find_invariant(recent, 2 * steps) else { return false };
    search.found_at = search.unrolling.stepper.around.operations();
    let Some(invariant) = search.draw_in(invariant, steps) else { return false };
    let Some(tail) = invariant.tail(&mut search.unrolling.stepper) else { return false };
    search.unrolling.add(tail);
    if let Some(image) = search.tightest_image(&invariant) {
        let tail = invariant.later_tail(&mut search.unrolling.stepper, image);
        tail.into_iter().for_each(|tail| search.unrolling.add(tail));
    }
    true
}

impl Search<'_, '_> {
    /// Follows the executions from `candidate` for at `most` steps.
    fn try_candidate(&mut self, candidate: &Boxes, most: usize) -> Trial {
        // The states of the latest two spans of steps. Each span ends at a power of two.
        let (mut before, mut latest, mut failure) =
            (Boxes::default(), Boxes::default(), Trial::Failed);
        let mut patience = |steps: usize, away: &Boxes, is_spent: bool| {
            self.trial_steps += away.len();
            latest.add_boxes(away);
            if steps == most {
                failure = Trial::Strayed(std::mem::take(&mut latest));
                return false;
            }
            if steps.is_power_of_two() {
                if steps >= 8 && before.is_same_as(&latest) {
                    failure = Trial::Settled(std::mem::take(&mut latest));
                    return false;
                }
                before = std::mem::take(&mut latest);
            }
            let has_run_away = candidate.excess(away, RUNAWAY) >= RUNAWAY;
            // A side of no width, or a NaN, sticks out infinitely far without running away.
            if has_run_away && steps <= 2 {
                failure = Trial::Strayed(away.clone());
            }
            !has_run_away && !is_spent && self.trial_steps <= MOST_SEARCH
        };
        Returning::verify(self.unrolling, candidate, &mut patience).map_or(failure, Trial::Returned)
    }

    fn find_invariant(&mut self, mut candidate: Boxes, most: usize) -> Option<Returning> {
        for margin in MARGINS {
            candidate.inflate(margin);
            // A value that is latched from another must cover that one's margin, so the candidate
            // grows by what it keeps leading to before it is inflated again.
            for _ in 0..ABSORPTIONS {
                match self.try_candidate(&candidate, most) {
                    Trial::Returned(invariant) => return Some(invariant),
                    Trial::Settled(latest) => candidate.add_boxes(&latest),
                    Trial::Strayed(latest) => {
                        candidate.add_boxes(&latest);
                        break;
                    }
                    Trial::Failed => return None,
                }
            }
        }
        None
    }

    fn may_polish(&self) -> bool {
        let around = &self.unrolling.stepper.around;
        around.operations() - self.found_at < MOST_POLISH && !around.is_spent()
    }

    /// Draws in the bounds that steps do not. A state that some path leaves unchanged, such as an
    /// integrator during saturation, keeps whatever margin its candidate was given. `None` if one
    /// holds only because rounding absorbs its increments.
    fn draw_in(&mut self, mut invariant: Returning, steps: usize) -> Option<Returning> {
        let (stepper, period) = (&mut self.unrolling.stepper, invariant.period());
        let start = invariant.image(stepper);
        let Some((image, _)) = invariant.advance(stepper, start, period, Purpose::Trial) else {
            return Some(invariant);
        };
        let (image, thresholds) =
            (stepper.around.boxes_around(image.states()), stepper.around.thresholds());
        // Tightening would take too long on a bound that moves less than this.
        let share = (4.0 * period as f64 / MOST_TIGHTENING as f64).min(0.01);
        let (reach, earlier) = (self.unrolling.reach(), self.unrolling.reach_before(steps / 2));
        for slack in invariant.boxes().slack(&image, share, &reach, &earlier) {
            let Slack { sign, mut held, mut reached, growth } = slack;
            // The constants of the step's own limits are the likeliest bounds; then bisect.
            let mut guesses: Vec<f64> = thresholds.iter().map(|t| sign * t).collect();
            guesses.retain(|&guess| reached < guess && guess < held);
            guesses.sort_by(|a, b| b.total_cmp(a));
            guesses.push(reached);
            for _ in 0..guesses.len() + BISECTIONS {
                if !self.may_polish() {
                    return Some(invariant);
                }
                let guess = guesses.pop().unwrap_or(reached.midpoint(held));
                match self
                    .try_candidate(&invariant.boxes().with_bound(sign, held, guess), period + 4)
                {
                    Trial::Returned(tighter) => {
                        (invariant, held) = (tighter, guess);
                        guesses.clear();
                    }
                    _ => reached = guess,
                }
                if held - reached <= TIGHT_ENOUGH * held.abs() && guesses.is_empty() {
                    break;
                }
            }
            let absorbing = 2.0 * ABSORPTION * growth / steps as f64;
            let is_far = held > absorbing.max(100.0 * slack.reached.abs());
            if growth > 0.0 && is_far && !thresholds.contains(&(sign * held)) {
                return None;
            }
        }
        Some(invariant)
    }

    /// The `Fᵐ(B)` after which the states exceed those from the start least, if any does better than `B`.
    fn tightest_image(&mut self, invariant: &Returning) -> Option<Image> {
        let (start, window) = (self.unrolling.front().steps(), invariant.period().max(16));
        let mut image = invariant.image(&self.unrolling.stepper);
        let (mut best, mut tail, mut setbacks) = (None, invariant.passed().clone(), 0);
        let mut reach = self.unrolling.reach();
        while reach.excess(&tail, RUNAWAY) > TIGHT_ENOUGH
            && image.delay() < MOST_TIGHTENING
            && setbacks < 3
            && self.may_polish()
        {
            let stepper = &mut self.unrolling.stepper;
            let Some((after, seen)) =
                invariant.advance(stepper, image.clone(), window, Purpose::Trial)
            else {
                break;
            };
            let Some(passed) = self.unrolling.unroll_to(start + image.delay()) else { break };
            reach.add_boxes(&passed);
            let [excess, before] = [&seen, &tail].map(|boxes| reach.excess(boxes, RUNAWAY));
            let is_progress = excess < before * (1.0 - LEAST_PROGRESS).powi(window as i32);
            setbacks = if is_progress { 0 } else { setbacks + 1 };
            if excess < before {
                (best, tail) = (Some(image), seen);
            }
            image = after;
        }
        best
    }
}
