//! Proposes boxes to which every execution returns, and makes them tight.

use super::returning::{Image, RUNAWAY, Returning, Trial, verify};
use super::unrolling::Unrolling;
use crate::explore::{Boxes, Slack};
use crate::loops::stepper::Purpose;

/// `T` for each level of effort. `k` may be twice that.
const UNROLLINGS: [usize; 3] = [32, 256, 2048];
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
/// An `f32` integrator with no limit does stop, once it is some 2²⁴ times its increment, which
/// rounding then absorbs. Such a bound is true but of no use, and is reported as growth instead.
const ABSORPTION: f64 = (1 << 23) as f64;

struct Search<'a> {
    unrolling: Unrolling<'a>,
    trial_steps: usize,
    /// The count of operations at which the invariant was found.
    found_at: u64,
}

pub(super) fn search(unrolling: Unrolling<'_>) -> Boxes {
    let mut search = Search { unrolling, trial_steps: MOST_SEARCH, found_at: 0 };
    let invariant = search.find_invariant();
    search.found_at = search.unrolling.stepper.operations();
    let invariant = search.draw_in(invariant);
    let image = search.tightest_image(&invariant);
    invariant.cover(search.unrolling, image)
}

impl Search<'_> {
    fn verify(&mut self, candidate: &Boxes, most: usize) -> Trial {
        verify(&mut self.unrolling, candidate, most, &mut self.trial_steps)
    }

    fn find_invariant(&mut self) -> Returning {
        for steps in UNROLLINGS {
            self.unrolling.unroll_to(steps / 2);
            self.unrolling.set_earlier();
            let mut candidate = self.unrolling.unroll_to(steps);
            'level: for margin in MARGINS {
                candidate.inflate(margin);
                // A value that is latched from another must cover that one's margin, so the
                // candidate grows by what it keeps leading to before it is inflated again.
                for _ in 0..ABSORPTIONS {
                    match self.verify(&candidate, 2 * steps) {
                        Trial::Returned(invariant) => return invariant,
                        Trial::Settled(latest) => candidate.add_boxes(&latest),
                        Trial::Strayed(latest) => {
                            candidate.add_boxes(&latest);
                            break;
                        }
                        Trial::Failed => break 'level,
                    }
                }
            }
        }
        self.unrolling.give_up()
    }

    fn may_polish(&self) -> bool {
        self.unrolling.stepper.operations() - self.found_at < MOST_POLISH
    }

    /// Draws in the bounds that steps do not. A state that some path leaves unchanged, such as an
    /// integrator during saturation, keeps whatever margin its candidate was given.
    fn draw_in(&mut self, mut invariant: Returning) -> Returning {
        let (stepper, period) = (&mut self.unrolling.stepper, invariant.period());
        let start = invariant.image(stepper);
        let Some((image, _)) = invariant.advance(stepper, start, period, Purpose::Trial) else {
            return invariant;
        };
        let (image, thresholds) = (stepper.boxes_around(image.states()), stepper.thresholds());
        // Tightening would take too long on a bound that moves less than this.
        let share = (4.0 * period as f64 / MOST_TIGHTENING as f64).min(0.01);
        let (reach, earlier) = (self.unrolling.reach(), self.unrolling.earlier());
        for slack in invariant.boxes().slack(&image, share, reach, earlier) {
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
                match self.verify(&invariant.boxes().with_bound(sign, held, guess), period + 4) {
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
            let absorbing = ABSORPTION * growth / self.unrolling.steps() as f64;
            let is_far = held > absorbing.max(100.0 * slack.reached.abs());
            if growth > 0.0 && is_far && !thresholds.contains(&(sign * held)) {
                self.unrolling.give_up();
            }
        }
        invariant
    }

    /// The `Fᵐ(B)` after which the states exceed those from the start least, if any does better than `B`.
    fn tightest_image(&mut self, invariant: &Returning) -> Option<Image> {
        let (start, window) = (self.unrolling.steps(), invariant.period().max(16));
        let mut image = invariant.image(&self.unrolling.stepper);
        let (mut best, mut tail, mut setbacks) = (None, invariant.passed().clone(), 0);
        while self.unrolling.reach().excess(&tail, RUNAWAY) > TIGHT_ENOUGH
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
            self.unrolling.unroll_to(start + image.delay());
            let [excess, before] =
                [&seen, &tail].map(|boxes| self.unrolling.reach().excess(boxes, RUNAWAY));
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
