//! Verifies an invariant in closed form.
//!
//! Write some floats of the state as `h + d`, where `h` may depend on fixed parameters. For *any*
//! matrix `A`, a lap of the loop is `d' = A·d + r`, and the residual `r` takes the inputs, the rounding
//! and all that is not linear. Let `W` be a zonotope, and `Z` hold every `Σ Aᵏwₖ` with `wₖ ∈ W`. Suppose
//! that:
//!
//! 1. `(I - A)·d ∈ W` at the front, so that `d = Σ Aᵏ(I - A)·d` is such a sum;
//! 2. from every `d ∈ Z`, the step itself gives `r ∈ W`;
//! 3. some boxes hold the front, and hold every state that a lap takes from `Z` and those boxes.
//!
//! Then by induction `d ∈ Z` after every lap. The boxes bound the other floats, and keep the limits of
//! clamps.

use std::rc::Rc;

use nalgebra::DMatrix;

use super::tail::Tail;
use super::unrolling::Front;
use crate::explore::{Boxes, Cases, StoredState};
use crate::form::{QuadForm, Symbol};
use crate::loops::stepper::{Purpose, Stepper};
use crate::loops::surroundings::Surroundings;
use crate::path::{Entry, constraints_of, in_frame_of, is_impossible, restrict};
use crate::projection::Constraint;
use crate::semantics::Floats;
use crate::zonotope::{Generators, Response, sizes_to_cover_forms};

#[derive(Clone)]
pub(in crate::loops::invariant) struct Shape {
    /// The steps of a lap.
    pub(in crate::loops::invariant) lap: usize,
    /// `Pieces` bounds the residual on each piece of a saturation, so that `A` may be that of one piece.
    pub(in crate::loops::invariant) cases: Cases,
    pub(in crate::loops::invariant) boxes: Boxes,
    /// Which floats make up `d`. In the boxes they are not fixed, and not NaN.
    pub(in crate::loops::invariant) slots: Vec<usize>,
    /// `h`, as polynomials in symbols from before the loop.
    pub(in crate::loops::invariant) centre: Vec<QuadForm>,
}

/// What a lap makes of a set.
pub(in crate::loops::invariant) struct Lap {
    /// The values of `d` that it began with.
    pub(in crate::loops::invariant) from: Generators,
    pub(in crate::loops::invariant) reached: Boxes,
    /// `r`, for each state reached. The symbols of `from` are the loop's first, unless folded.
    pub(in crate::loops::invariant) residuals: Vec<Vec<QuadForm>>,
    /// How many of its operations were not linear, and how many had several pieces.
    pub(in crate::loops::invariant) bends: [u64; 2],
    /// What is known of the symbols, in each of those states.
    constraints: Vec<Rc<[Constraint]>>,
}

/// The sizes of the columns that conditions 1 and 2 call for.
pub(in crate::loops::invariant) struct Needs {
    pub(in crate::loops::invariant) at_front: Vec<f64>,
    pub(in crate::loops::invariant) in_lap: Vec<f64>,
}

impl Needs {
    pub(in crate::loops::invariant) fn greatest(&self) -> impl Iterator<Item = f64> {
        self.at_front.iter().zip(&self.in_lap).map(|(a, b)| a.max(*b))
    }
}

/// A set that holds the state after `from` steps, and after every lap from there.
pub(in crate::loops::invariant) struct Linear {
    shape: Shape,
    response: Rc<Response>,
    deviation: Generators,
    from: usize,
    /// With this `h`, each `d` from the front on is a sum of terms of these sizes.
    proved: (Vec<QuadForm>, Vec<f64>),
}

impl Shape {
    /// The states with `d` in `deviation`. Each is followed by `carried`.
    fn states(
        &self,
        deviation: &Generators,
        carried: &[QuadForm],
        around: &Surroundings,
    ) -> Vec<StoredState> {
        let mut forms = self.centre.clone();
        deviation.add_to(&mut forms, around.first_symbol());
        let bounds = |form: &QuadForm| Floats::new(form.termwise_bounds(), false);
        let states = self.boxes.iter().filter_map(|(words, sides)| {
            let mut entries: Vec<Entry> = sides.iter().map(|side| side.entry()).collect();
            for (&at, form) in self.slots.iter().zip(&forms) {
                let floats = restrict(bounds(form), sides[at].floats.range);
                entries[at] =
                    (!is_impossible(floats)).then(|| Entry::Related(floats, form.clone()))?;
            }
            entries.extend(carried.iter().map(|form| Entry::Related(bounds(form), form.clone())));
            Some(around.state_of(words, entries.into_iter(), deviation.len()))
        });
        states.collect()
    }

    fn is_well_formed(&self, around: &Surroundings) -> bool {
        let first = around.first_symbol();
        let is_outer = |form: &QuadForm| {
            form.is_finite()
                && form.quadratic.is_empty()
                && form.error.total() == 0.0
                && form.linear.keys().iter().all(|&symbol| symbol < first)
        };
        let is_number = |&at: &usize| {
            self.boxes.iter().all(|(_, sides)| {
                sides.get(at).is_some_and(|side| side.fixed.is_none() && !side.floats.nan)
            })
        };
        self.centre.len() == self.slots.len()
            && self.centre.iter().all(is_outer)
            && self.slots.iter().all(is_number)
    }

    /// Takes a lap from every `d` in `from`.
    pub(in crate::loops::invariant) fn lap(
        &self,
        stepper: &mut Stepper<'_>,
        matrix: &DMatrix<f64>,
        from: Generators,
    ) -> Option<Lap> {
        self.is_well_formed(&stepper.around).then_some(())?;
        // `h + A·d` goes through the lap beside the state, so that guards narrow both alike.
        let (mut expected, (mapped, rounding)) = (self.centre.clone(), from.mapped(matrix));
        mapped.add_to(&mut expected, stepper.around.first_symbol());
        expected.iter_mut().zip(rounding).for_each(|(form, error)| form.error.widen(error));
        expected.iter().all(QuadForm::is_finite).then_some(())?;

        let before = stepper.around.bends();
        let (n, states) = (self.slots.len(), self.states(&from, &expected, &stepper.around));
        let mut states = stepper.carrying((n, from.len() + 4 * n), self.cases, |stepper| {
            (0..self.lap).try_fold(states, |states, _| stepper.advance(states, Purpose::Trial))
        })?;
        let residuals = stepper.around.at_entry(|path| {
            let of = |StoredState { floats, .. }: &StoredState| {
                let own = floats.len() - n;
                let residual = |(row, &at): (usize, &usize)| {
                    (at < own).then(|| &*floats.form(at, path) - &*floats.form(own + row, path))
                };
                self.slots.iter().enumerate().map(residual).collect::<Option<Vec<QuadForm>>>()
            };
            states.iter().map(of).collect::<Option<Vec<_>>>()
        })?;
        states.iter_mut().for_each(|state| state.floats.truncate(state.floats.len() - n));
        let bends = [0, 1].map(|at| stepper.around.bends()[at] - before[at]);
        let constraints = states.iter().map(|state| constraints_of(&state.floats)).collect();
        Some(Lap {
            from,
            reached: stepper.around.boxes_around(&states),
            residuals,
            bends,
            constraints,
        })
    }

    /// `(I - A)·d`, for each state of the front.
    pub(in crate::loops::invariant) fn at_front(
        &self,
        front: &Front,
        matrix: &DMatrix<f64>,
        around: &Surroundings,
    ) -> Vec<Vec<QuadForm>> {
        let of = |StoredState { floats, .. }: &StoredState| {
            let deviation = self.slots.iter().zip(&self.centre).zip(floats.next_symbol()..);
            let deviation = deviation.map(|((&at, centre), fresh): (_, Symbol)| {
                let form = around.at_entry(|path| floats.form(at, path).into_owned());
                let mut deviation = form - in_frame_of(floats, centre);
                // Both `d` and `A·d` then have the same error.
                deviation.name_error(fresh);
                deviation
            });
            less_image(&Vec::from_iter(deviation), matrix)
        };
        front.states().iter().map(of).collect()
    }
}

/// `d - A·d`.
fn less_image(d: &[QuadForm], matrix: &DMatrix<f64>) -> Vec<QuadForm> {
    let row = |i: usize| {
        let terms = (0..d.len()).filter(|&j| matrix[(i, j)] != 0.0);
        terms.fold(d[i].clone(), |rest, j| {
            QuadForm::made_by(|form| form.set_combination(1.0, &rest, -matrix[(i, j)], &d[j]))
        })
    };
    (0..d.len()).map(row).collect()
}

/// Sizes of the response's columns that cover each of the `vectors`.
pub(in crate::loops::invariant) fn sizes_for(
    vectors: &[Vec<QuadForm>],
    response: &Response,
) -> Vec<f64> {
    greatest(
        vectors.iter().map(|forms| sizes_to_cover_forms(forms, &[], response.columns())),
        response,
    )
}

fn greatest(each: impl Iterator<Item = Vec<f64>>, response: &Response) -> Vec<f64> {
    let mut sizes = vec![f64::MIN_POSITIVE; response.columns().len()];
    for needed in each {
        for (size, needed) in sizes.iter_mut().zip(needed) {
            *size = if needed.is_nan() { f64::INFINITY } else { size.max(needed) };
        }
    }
    sizes
}

impl Lap {
    /// Sizes that cover the residuals, less an `offset` that has no symbols, if there is one.
    pub(in crate::loops::invariant) fn sizes(
        &self,
        response: &Response,
        offset: Option<&[QuadForm]>,
    ) -> Vec<f64> {
        let each = self.residuals.iter().zip(&self.constraints).map(|(forms, constraints)| {
            let moved = offset.map(|it| Vec::from_iter(forms.iter().zip(it).map(|(r, m)| r - m)));
            sizes_to_cover_forms(moved.as_ref().unwrap_or(forms), constraints, response.columns())
        });
        greatest(each, response)
    }
}

impl Linear {
    /// Tests the three conditions, with `W` of these `sizes`. Also returns what it has found.
    pub(in crate::loops::invariant) fn verify(
        stepper: &mut Stepper<'_>,
        front: &Front,
        (shape, response): (&Shape, &Rc<Response>),
        sizes: &[f64],
    ) -> Option<(Option<Linear>, Lap, Needs)> {
        let start = stepper.around.boxes_around(front.states());
        shape.boxes.encloses(&start).then_some(())?;
        let lap = shape.lap(stepper, response.matrix(), response.reach(sizes)?)?;
        let at_front =
            sizes_for(&shape.at_front(front, response.matrix(), &stepper.around), response);
        let in_lap = lap.sizes(response, None);
        let fits = |needed: &[f64]| needed.iter().zip(sizes).all(|(needed, size)| needed <= size);
        let holds = fits(&at_front) && fits(&in_lap) && shape.boxes.encloses(&lap.reached);
        let proof = holds.then(|| Linear {
            shape: shape.clone(),
            response: response.clone(),
            deviation: lap.from.clone(),
            from: front.steps(),
            proved: (shape.centre.clone(), sizes.to_vec()),
        });
        Some((proof, lap, Needs { at_front, in_lap }))
    }

    pub(in crate::loops::invariant) fn deviation(&self) -> &Generators {
        &self.deviation
    }

    pub(in crate::loops::invariant) fn from(&self) -> usize {
        self.from
    }

    /// A set for `2ˡ` laps later, in which the start has faded, round `h + shift`.
    ///
    /// After `m` laps, `d` is a sum of the last `m` residuals, which this set bounds, plus `Aᵐ` times an
    /// earlier `d`. That was a sum of the proved sizes, and of `(I - A)` times the change of `h`.
    pub(in crate::loops::invariant) fn later(
        &self,
        stepper: &mut Stepper<'_>,
        shift: &[f64],
        level: usize,
    ) -> Option<Linear> {
        let (response, (proved_centre, proved_sizes)) = (&self.response, &self.proved);
        let lap = self.shape.lap(stepper, response.matrix(), self.deviation.clone())?;
        let mut shape = self.shape.clone();
        shape.centre.iter_mut().zip(shift).for_each(|(form, shift)| form.centre += shift);
        // The centres differ in their constants alone.
        let moved_from = |old: &[QuadForm]| {
            let change = shape
                .centre
                .iter()
                .zip(old)
                .map(|(new, old)| QuadForm::from(new.centre) - old.centre);
            less_image(&Vec::from_iter(change), response.matrix())
        };
        let moved = moved_from(&self.shape.centre);
        let mut deviation = response.reach(&lap.sizes(response, Some(&moved)))?;

        let more = sizes_for(&[moved_from(proved_centre)], response);
        let earlier: Vec<f64> =
            proved_sizes.iter().zip(more).map(|(a, b)| (a + b).next_up()).collect();
        deviation.append(&response.left_of_reach(&earlier, level)?);
        let from = self.from.checked_add(shape.lap.checked_mul(1 << level)?)?;
        let (response, proved) = (response.clone(), self.proved.clone());
        Some(Linear { shape, response, deviation: deviation.condensed(), from, proved })
    }

    pub(in crate::loops::invariant) fn tail(&self, stepper: &mut Stepper<'_>) -> Option<Tail> {
        let section = self.shape.states(&self.deviation, &[], &stepper.around);
        let mut hull = Boxes::default();
        let lap = |stepper: &mut Stepper<'_>| {
            (0..self.shape.lap).try_fold(section.clone(), |states, _| {
                stepper.around.at_entry(|path| hull.add_states(&states, path));
                stepper.advance(states, Purpose::Late)
            })
        };
        let symbols = self.deviation.len() + 4 * self.shape.slots.len();
        let (last, effects) =
            stepper.aside(|stepper| stepper.carrying((0, symbols), self.shape.cases, lap));
        last?;
        Some(Tail { from: self.from, hull, effects, section: Some((self.shape.lap, section)) })
    }
}
