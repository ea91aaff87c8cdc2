//! Proposes an invariant in closed form: fits a linear part, and raises the disturbances until they
//! reproduce themselves.
//!
//! A float that does not fit, such as an integrator held by a clamp, is *freed*: it gets a plain range,
//! and acts on the others as one more input.

use std::rc::Rc;

use nalgebra::DMatrix;

use super::fit::{Residuals, directions, influences, unstable};
use super::limits::Limits;
use super::settling::{Found, Settled, settle};
use super::survey::{MOST_MODES, Survey};
use crate::explore::{Boxes, Cases, Side};
use crate::form::QuadForm;
use crate::interval::Interval;
use crate::loops::invariant::verify::linear::{Lap, Linear, Shape, sizes_for};
use crate::loops::invariant::verify::{Front, Unrolling};
use crate::loops::stepper::Stepper;
use crate::semantics::Floats;
use crate::zonotope::{Generators, Response, sizes_to_cover};

const MOST_FLOATS: usize = 128;
const MOST_ATTEMPTS: usize = 6;
const MOST_ROUNDS: usize = 48;
/// While no range of a freed float grows, there are only so many; and fewer if there is a float to free.
const MOST_QUIET_ROUNDS: [usize; 2] = [20, 5];
const MOST_FITS: usize = 10;
/// The multiplications that one response may take.
const MOST_WORK: usize = 1 << 30;
/// A later one that takes this many times the work is all but unstable.
const WORK_OF_A_REFIT: usize = 8;
const LEAST_WORK: usize = 1 << 20;
/// The disturbances are given up when the state has grown by this factor.
const RUNAWAY: f64 = 200.0;

/// Adds the tails that it finds. `is_enough` is asked after each.
pub(in crate::loops::invariant) fn search(
    unrolling: &mut Unrolling<'_>,
    (front, survey): (&Front, &Survey),
    cases: Cases,
    is_enough: &mut dyn FnMut(&mut Unrolling<'_>, Settled) -> bool,
) {
    let mut slots = survey.numbers();
    if slots.len() > MOST_FLOATS || !unrolling.stepper.around.rules().has_forms() {
        slots.clear();
    }
    let mut may_free_all = cases == Cases::Merged;
    for attempt in 1..=MOST_ATTEMPTS {
        if attempt == MOST_ATTEMPTS {
            slots.clear();
        }
        if unrolling.stepper.around.is_spent() || (slots.is_empty() && !may_free_all) {
            return;
        }
        let mut attempt = Attempt::new(&mut unrolling.stepper, front, survey, (&slots, cases));
        let outcome = attempt.run();
        let freed = match outcome {
            Ok(found) => {
                let clamped = attempt.clamped;
                if let Some(settled) = settle(unrolling, front, found) {
                    may_free_all = false;
                    if is_enough(unrolling, settled) {
                        return;
                    }
                }
                clamped
            }
            Err(Misfit::Of(freed)) => freed,
            Err(Misfit::All) if attempt.clamped.is_empty() => slots.clone(),
            Err(Misfit::All) => attempt.clamped,
        };
        if freed.is_empty() {
            return;
        }
        slots.retain(|slot| !freed.contains(slot));
    }
}

enum Misfit {
    /// These floats are to blame.
    Of(Vec<usize>),
    All,
}

struct Attempt<'a, 's> {
    stepper: &'a mut Stepper<'s>,
    front: &'a Front,
    shape: Shape,
    /// The ranges that the survey saw of the floats in `d`.
    seen: Vec<Interval>,
    limits: Limits,
    /// The floats in `d` that have met a limit of the step's.
    clamped: Vec<usize>,
    most_work: usize,
}

impl<'a, 's> Attempt<'a, 's> {
    fn new(
        stepper: &'a mut Stepper<'s>,
        front: &'a Front,
        survey: &Survey,
        (slots, cases): (&[usize], Cases),
    ) -> Self {
        let seen: Vec<Interval> = slots.iter().map(|&at| survey.boxes.range_of(at)).collect();
        let centre = seen.iter().map(|range| QuadForm::from(range.mid())).collect();
        let mut boxes = survey.boxes.clone();
        boxes.iter_mut().for_each(|(_, sides)| slots.iter().for_each(|&at| sides[at] = UNLIMITED));
        let shape = Shape { lap: survey.lap, cases, boxes, slots: slots.to_vec(), centre };
        Attempt {
            stepper,
            front,
            shape,
            seen,
            limits: Limits::default(),
            clamped: Vec::new(),
            most_work: MOST_WORK,
        }
    }

    fn run(&mut self) -> Result<Found, Misfit> {
        let n = self.shape.slots.len();
        let scales: Vec<f64> =
            self.seen.iter().map(|it| it.radius().max(1e-3 * it.magnitude()).max(1e-30)).collect();
        let (mut first_box, mut matrix) = (Generators::new(n), DMatrix::zeros(n, n));
        first_box.add_box(&scales);
        let mut lap = self.shape.lap(self.stepper, &matrix, first_box).ok_or(Misfit::All)?;
        self.follow_limits(&lap.reached)?;
        let slopes = self.residuals(&lap, &matrix).ok_or(Misfit::All)?.slopes;
        let reaches = influences(&slopes, &scales);
        self.blame(unstable(&slopes, &reaches))?;

        let (mut response, mut sizes) = self.fit(&lap, &matrix).ok_or(Misfit::All)?;
        let mut fitted = response.radii(&sizes);
        let mut base: Vec<f64> = fitted.iter().zip(&scales).map(|(a, b)| a.max(*b)).collect();
        let (mut fits, mut overshoot, mut quiet) = (1, 1.0, 0);
        for _ in 0..MOST_ROUNDS {
            let verified =
                Linear::verify(self.stepper, self.front, (&self.shape, &response), &sizes);
            let (proof, needs);
            (proof, lap, needs) = verified.ok_or(Misfit::All)?;
            if let Some(proof) = proof {
                let (shape, limits) = (self.shape.clone(), std::mem::take(&mut self.limits));
                return Ok(Found { proof, shape, response, sizes, lap, needs, limits });
            }
            let has_grown = self.follow_limits(&lap.reached)?;
            quiet = if has_grown { 0 } else { quiet + 1 };
            if quiet >= MOST_QUIET_ROUNDS[usize::from(!self.clamped.is_empty())] {
                break;
            }
            let needed: Vec<f64> = needs.greatest().zip(&sizes).map(|(a, b)| a.max(*b)).collect();
            let radii = response.radii(&needed);
            let outgrows =
                |by: f64, base: &[f64], at: usize| (radii[at] <= by * base[at]).eq(&false);
            if has_grown && radii.iter().all(|radius| radius.is_finite()) {
                base.iter_mut().zip(&radii).for_each(|(base, radius)| *base = radius.max(*base));
            } else if (0..n).any(|at| outgrows(RUNAWAY, &base, at)) {
                // Those that grow by themselves, and not because others do.
                let grown: Vec<usize> = (0..n).filter(|&at| outgrows(8.0, &base, at)).collect();
                let leads = |&i: &usize| grown.iter().all(|&j| !reaches[i][j] || reaches[j][i]);
                self.blame(
                    grown
                        .iter()
                        .copied()
                        .filter(leads)
                        .filter(|_| self.clamped.is_empty())
                        .collect(),
                )?;
                return Err(Misfit::All);
            }

            let change = if fits < 3 { 1.02 } else { 1.25 };
            matrix = response.matrix().clone();
            if fits < if self.shape.cases == Cases::Merged { MOST_FITS } else { 1 }
                && (0..n).any(|at| outgrows(change, &fitted, at))
                && let Some(better) = self.fit(&lap, &matrix)
            {
                (response, sizes) = better;
                (fitted, fits, overshoot) = (response.radii(&sizes), fits + 1, 1.0);
                continue;
            }
            for (size, needed) in sizes.iter_mut().zip(needed).filter(|(size, it)| it > size) {
                *size = needed * (1.0 + 1e-9) + overshoot * (needed - *size);
            }
            overshoot = (2.0 * overshoot).min(8.0);
        }
        Err(Misfit::All)
    }

    /// Fails if there is any coordinate of `d` among `rows`.
    fn blame(&self, rows: Vec<usize>) -> Result<(), Misfit> {
        let slots: Vec<usize> = rows.into_iter().map(|row| self.shape.slots[row]).collect();
        if slots.is_empty() { Ok(()) } else { Err(Misfit::Of(slots)) }
    }

    /// Makes the boxes hold `reached`. Returns whether a range of a freed float had to grow.
    fn follow_limits(&mut self, reached: &Boxes) -> Result<bool, Misfit> {
        let (slots, thresholds) = (&self.shape.slots, self.stepper.around.thresholds());
        let is_number = |&at: &usize| {
            let is_finite = |side: &Side| !side.floats.nan && side.floats.range.is_finite();
            reached.iter().all(|(_, sides)| sides.get(at).is_some_and(is_finite))
        };
        self.blame((0..slots.len()).filter(|&row| !is_number(&slots[row])).collect())?;

        // A float in `d` keeps a limit for as long as the step itself does.
        let (mut others, front) =
            (reached.clone(), self.stepper.around.boxes_around(self.front.states()));
        for &at in slots {
            let (mut side, range) = (UNLIMITED, reached.range_of(at));
            for (sign, bound) in [(1.0, range.hi()), (-1.0, range.lo())] {
                if thresholds.contains(&bound) {
                    self.clamped.push(at);
                    let start = front.range_of(at).hull(range);
                    side.set_bound(sign, if sign > 0.0 { start.hi() } else { -start.lo() });
                }
            }
            for boxes in [&mut others, &mut self.shape.boxes] {
                boxes.iter_mut().for_each(|(_, sides)| sides[at] = side);
            }
        }
        let has_grown = self.limits.grow(&mut self.shape.boxes, &others, &thresholds);
        (self.shape.boxes.len() <= MOST_MODES).then_some(has_grown).ok_or(Misfit::All)
    }

    fn residuals(&self, lap: &Lap, matrix: &DMatrix<f64>) -> Option<Residuals> {
        let first = self.stepper.around.first_symbol();
        match self.shape.cases {
            Cases::Merged => Some(Residuals::of(&lap.residuals, &lap.from, first)),
            _ => Residuals::of_best_piece(&lap.residuals, (&lap.from, first), matrix),
        }
    }

    /// Moves the centre, and returns a response for the corrected `matrix` with the sizes that `lap` calls
    /// for.
    fn fit(&mut self, lap: &Lap, matrix: &DMatrix<f64>) -> Option<(Rc<Response>, Vec<f64>)> {
        let (around, mut shape) = (&self.stepper.around, self.shape.clone());
        let residuals = self.residuals(lap, matrix)?;
        let matrix = matrix + &residuals.slopes;
        for (centre, offset) in shape.centre.iter_mut().zip(residuals.offset(&matrix)?) {
            *centre = &*centre + offset;
            centre.error = Default::default();
        }
        let at_front = shape.at_front(self.front, &matrix, around);
        let generators = at_front.iter().map(|forms| Generators::of_forms(forms).0);
        let mut pushes = residuals.disturbances.clone();
        if self.shape.cases != Cases::Merged {
            // Where pieces differ, the difference is a disturbance too.
            let [first, others @ ..] = &lap.residuals[..] else { return None };
            for other in others {
                let gap = Vec::from_iter(other.iter().zip(first).map(|(a, b)| a - b));
                pushes.push(Generators::of_forms(&gap).0);
            }
        }
        let columns = directions(&pushes, &Vec::from_iter(generators), matrix.nrows());
        let (allowed, mut work) = (self.most_work, self.most_work);
        let response = Response::new(&matrix, &columns, &mut |more| {
            around.check_time();
            work = work.checked_sub(more).filter(|_| !around.is_spent())?;
            Some(())
        })?;

        self.most_work = allowed.min(WORK_OF_A_REFIT * (allowed - work) + LEAST_WORK);

        let mut sizes = sizes_for(&[], &response);
        for disturbance in &residuals.disturbances {
            let needed = sizes_to_cover(disturbance, response.columns());
            sizes.iter_mut().zip(needed).for_each(|(size, needed)| *size = needed.max(*size));
        }
        // A start that lies outside is on one side only, so the centre moves up to half-way there.
        let to_start = sizes_for(&at_front, &response);
        let both: Vec<f64> = sizes.iter().zip(&to_start).map(|(a, b)| a.max(*b)).collect();
        let shares =
            response.radii(&sizes).into_iter().zip(response.radii(&both)).map(|(a, b)| a / b);
        let way = 0.5 * (1.0 - shares.fold(1.0, f64::min));
        let start = around.boxes_around(self.front.states());
        for (centre, &at) in shape.centre.iter_mut().zip(&shape.slots) {
            centre.centre += way * (start.range_of(at).mid() - centre.centre);
        }
        let pull = at_front
            .iter()
            .map(|forms| forms.iter().map(|it| QuadForm::from(way * it.centre)).collect());
        let pull = sizes_for(&Vec::from_iter(pull), &response);
        let to_start = sizes_for(&shape.at_front(self.front, &matrix, around), &response);
        for (at, size) in sizes.iter_mut().enumerate() {
            *size = (*size + pull[at]).max(to_start[at]) * (1.0 + 1e-9);
        }
        self.shape = shape;
        Some((Rc::new(response), sizes))
    }
}

const UNLIMITED: Side = Side { floats: Floats::new(Interval::ENTIRE, false), fixed: None };
