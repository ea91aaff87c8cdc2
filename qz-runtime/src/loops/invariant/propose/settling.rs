//! Makes a verified closed form tight: takes out the margins of the search, and lets the start fade.

use std::rc::Rc;

use super::fit::Residuals;
use super::limits::Limits;
use crate::explore::Effort;
use crate::form::QuadForm;
use crate::loops::invariant::verify::linear::{Lap, Linear, Needs, Shape};
use crate::loops::invariant::verify::{Front, Unrolling};
use crate::loops::stepper::Stepper;
use crate::zonotope::{Generators, Response};

const MOST_DESCENTS: usize = 12;
/// The bounds of freed floats get this many tries in all, and each this many.
const MOST_BISECTIONS: [usize; 2] = [64, 14];
/// A set that is within this share of the least possible one is tight.
const TIGHT: f64 = 0.02;
/// The steps that may be unrolled for the start to fade, by effort.
const MOST_FADING: [usize; 2] = [1024, 4096];

/// A proof, and how it was found.
pub(super) struct Found {
    pub(super) proof: Linear,
    pub(super) shape: Shape,
    pub(super) response: Rc<Response>,
    pub(super) sizes: Vec<f64>,
    pub(super) lap: Lap,
    pub(super) needs: Needs,
    pub(super) limits: Limits,
}

/// A closed form whose tail has been added.
pub(in crate::loops::invariant) struct Settled {
    found: Found,
    /// A float that has no real limit, and the magnitude that bounds it all the same.
    pub(in crate::loops::invariant) unlimited: Option<(usize, f64)>,
}

pub(super) fn settle(
    unrolling: &mut Unrolling<'_>,
    front: &Front,
    mut found: Found,
) -> Option<Settled> {
    let stepper = &mut unrolling.stepper;
    found.descend(stepper, front);
    if found.bisect(stepper, front) {
        found.descend(stepper, front);
    }
    let thresholds = stepper.around.thresholds();
    let unlimited = found.bounds().into_iter().find_map(|(at, sign, bound)| {
        found.limits.is_no_limit(at, sign, bound, &thresholds).then_some((at, bound.min(1e30)))
    });
    let tail = found.proof.tail(stepper)?;
    unrolling.add(tail);
    Some(Settled { found, unlimited })
}

impl Found {
    /// Takes a smaller candidate in place of the proof, if it holds.
    fn try_smaller(
        &mut self,
        stepper: &mut Stepper<'_>,
        front: &Front,
        shape: Shape,
        sizes: Vec<f64>,
    ) -> bool {
        let Some((Some(proof), lap, needs)) =
            Linear::verify(stepper, front, (&shape, &self.response), &sizes)
        else {
            return false;
        };
        (self.proof, self.shape, self.sizes, self.lap, self.needs) =
            (proof, shape, sizes, lap, needs);
        true
    }

    /// Shrinks the candidate to what it leads to, for as long as that gains.
    fn descend(&mut self, stepper: &mut Stepper<'_>, front: &Front) {
        let mut may_shrink_boxes = true;
        for _ in 0..MOST_DESCENTS {
            let smaller = self.needs.greatest().zip(&self.sizes);
            let sizes: Vec<f64> =
                smaller.map(|(needed, size)| needed + 0.02 * (size - needed)).collect();
            let (mut shape, mut reached) = (self.shape.clone(), self.lap.reached.clone());
            reached.add_boxes(&stepper.around.boxes_around(front.states()));
            let mut box_gain = 0.0_f64;
            for (words, sides) in shape.boxes.iter_mut().filter(|_| may_shrink_boxes) {
                let freed =
                    sides.iter_mut().zip(reached.get(words).unwrap_or_default()).enumerate();
                for (_, (side, less)) in freed.filter(|(at, _)| !self.shape.slots.contains(at)) {
                    if side.fixed.is_none() {
                        box_gain = box_gain
                            .max(1.0 - less.floats.range.width() / side.floats.range.width());
                        side.floats = less.floats;
                    }
                }
            }
            let gain = excess(&self.response.radii(&self.sizes), &self.response.radii(&sizes));
            if gain.max(box_gain) < 1e-4 || stepper.around.is_spent() {
                return;
            }
            if !self.try_smaller(stepper, front, shape, sizes)
                && !std::mem::take(&mut may_shrink_boxes)
            {
                return;
            }
        }
    }

    /// Each bound of a freed float: its number, its sign, and the upper bound on that sign times it.
    fn bounds(&self) -> Vec<(usize, f64, f64)> {
        let sides = self.shape.boxes.iter().flat_map(|(_, sides)| sides.iter().enumerate());
        let freed =
            sides.filter(|(at, side)| side.fixed.is_none() && !self.shape.slots.contains(at));
        freed.flat_map(|(at, side)| [1.0, -1.0].map(|sign| (at, sign, side.bound(sign)))).collect()
    }

    /// Draws in the bounds that have jumped, and that steps do not draw in. Equal ones move together.
    fn bisect(&mut self, stepper: &mut Stepper<'_>, front: &Front) -> bool {
        let (thresholds, start) =
            (stepper.around.thresholds(), stepper.around.boxes_around(front.states()));
        let (mut tries, mut has_gained) = (0, false);
        for (at, sign, mut held) in self.bounds() {
            let range = start.range_of(at);
            let mut failed = if sign > 0.0 { range.hi() } else { -range.lo() };
            let is_open = self.limits.has_jumped(at, sign)
                && self.bounds().contains(&(at, sign, held))
                && !self.limits.is_no_limit(at, sign, held / 4096.0, &thresholds);
            for _ in (0..MOST_BISECTIONS[1]).take_while(|_| is_open) {
                if held - failed <= 1e-3 * held.abs()
                    || tries == MOST_BISECTIONS[0]
                    || stepper.around.is_spent()
                {
                    break;
                }
                let guess = match held {
                    _ if thresholds.contains(&(sign * held)) => held - 2e-3 * held.abs(),
                    _ if held > 16.0 * failed.abs() => held / 8.0,
                    _ => failed.midpoint(held),
                };
                let (guess, mut shape) = (f64::from(guess as f32), self.shape.clone());
                shape.boxes = shape.boxes.with_bound(sign, held, guess);
                tries += 1;
                if self.try_smaller(stepper, front, shape, self.sizes.clone()) {
                    (held, has_gained) = (guess, true);
                } else if thresholds.contains(&(sign * held)) {
                    break;
                } else {
                    failed = guess;
                }
            }
        }
        has_gained
    }
}

/// The greatest share by which a radius of `wide` exceeds that of `narrow`.
fn excess(wide: &[f64], narrow: &[f64]) -> f64 {
    wide.iter().zip(narrow).fold(0.0, |most, (wide, narrow)| most.max(1.0 - narrow / wide))
}

impl Settled {
    /// The radii that the residuals of the proof call for, and the shift to their centre.
    fn steady(&self, stepper: &Stepper<'_>) -> Option<(Vec<f64>, Vec<f64>)> {
        let Found { response, lap, .. } = &self.found;
        let residuals = Residuals::of(&lap.residuals, &lap.from, stepper.around.first_symbol());
        let shift = residuals.offset(response.matrix())?.iter().map(QuadForm::centre).collect();
        let mean = Vec::from_iter(residuals.mean.iter().map(|mean| QuadForm::from(mean.centre)));
        Some((response.radii(&lap.sizes(response, Some(&mean))), shift))
    }

    /// Adds tails in which the start has faded: as late as can be unrolled, and near the loop's end.
    /// Returns whether its last state is then as tight as the steady one.
    pub(in crate::loops::invariant) fn let_start_fade(
        &self,
        unrolling: &mut Unrolling<'_>,
    ) -> bool {
        let Found { proof, response, shape, .. } = &self.found;
        let Some((steady, shift)) = self.steady(&unrolling.stepper) else { return false };
        let radii = proof.deviation().radii();
        let level_for = |share: f64| {
            response.level_to_fade(&radii, &Vec::from_iter(steady.iter().map(|it| share * it)))
        };
        let level_within = |steps: usize| (steps / shape.lap).checked_ilog2().map(|it| it as usize);
        let left = unrolling.most_steps() - proof.from();
        let is_long = level_within(left).is_some_and(|level| level >= level_for(TIGHT));
        if excess(&radii, &steady) < 1e-3 {
            return is_long;
        }
        let is_thorough = unrolling.stepper.around.effort() == Effort::Thorough;
        let near = level_within(MOST_FADING[usize::from(is_thorough)].min(left));
        let near =
            near.map(|most| level_for(1e-3).min(most)).filter(|&it| it + 2 >= level_for(1.0));
        let far = level_within(left).filter(|_| unrolling.most_steps() < usize::MAX);
        let far = far.map(|most| level_for(1e-9).min(most)).filter(|&far| Some(far) > near);
        for (level, is_near) in [(near, true), (far, false)] {
            let Some(later) = level.and_then(|it| proof.later(&mut unrolling.stepper, &shift, it))
            else {
                continue;
            };
            later.tail(&mut unrolling.stepper).into_iter().for_each(|tail| unrolling.add(tail));
            if is_near {
                unrolling.unroll_to(later.from());
            }
        }
        is_long
    }

    /// Whether no other invariant could be much tighter: every float is in the closed form, and the step is
    /// linear, or smooth with residuals that hardly depend on the state.
    pub(in crate::loops::invariant) fn is_tight(&self, stepper: &mut Stepper<'_>) -> bool {
        let Found { response, shape, lap, .. } = &self.found;
        let is_plain = shape.boxes.len() == 1 && self.found.bounds().is_empty();
        let point = Generators::new(shape.slots.len());
        let radii_for = |lap: &Lap| response.radii(&lap.sizes(response, None));
        is_plain
            && match lap.bends {
                [0, _] => true,
                [_, 0] => shape
                    .lap(stepper, response.matrix(), point)
                    .is_some_and(|least| excess(&radii_for(lap), &radii_for(&least)) <= TIGHT),
                _ => false,
            }
    }
}
