//! Guides the proof that every step keeps a condition: where to split, and when the boxes are too small.
//!
//! A step from one point of a cell tells what is real from what is only loose.

use std::collections::HashMap;

use super::limits::Limits;
use super::points::{point_of, step_from};
use crate::explore::{Boxes, Effort, Side};
use crate::interval::Interval;
use crate::loops::effects::Effects;
use crate::loops::invariant::verify::inductive::{Axis, Cell, Move, Sighting, verify};
use crate::loops::invariant::verify::{Front, Tail};
use crate::loops::relations::Quadric;
use crate::loops::stepper::{Probe, Stepper};
use crate::record::{DrawKey, Escape, Obstacle};
use crate::semantics::Floats;

/// The cells that may be spent on tightness where there is no aim, by effort.
const MOST_FOR_TIGHTNESS: [usize; 2] = [300, 6000];
/// A range is tight once it exceeds what points have reached by at most this share.
const TIGHT: f64 = 0.004;
const MOST_GROWTHS: usize = 256;
/// The boxes are taken to be large enough after this many points in a row.
const QUIET_POINTS: usize = 100;
const BISECTIONS: usize = 7;
/// With this many floats and inputs, splitting alone may be too slow, and a whole cell is sliced first.
pub(super) const MANY_AXES: usize = 7;
/// An input that the next state does not show may still decide a branch or an observation.
const LEAST_INFLUENCE: f64 = 0.03;
/// Longer descriptions end in a count of the rest.
const MOST_DESCRIBED: usize = 24;

/// The tail of the condition from `front`, within `most_cells`. `boxes` need not be large enough.
pub(super) fn prove(
    stepper: &mut Stepper<'_>,
    front: &Front,
    (quadrics, boxes): (&[Quadric], &Boxes),
    most_cells: usize,
) -> Result<Tail, Option<Obstacle>> {
    let (around, aim) = (&stepper.around, stepper.around.aim());
    let for_tightness = MOST_FOR_TIGHTNESS[usize::from(around.effort() == Effort::Thorough)];
    let mut guide = Guide {
        quadrics,
        most_cells: [most_cells, if aim.is_some() { most_cells / 2 } else { for_tightness }],
        aim,
        real_states: around.boxes_around(front.states()),
        real_effects: Effects::default(),
        limits: Limits::default(),
        input_widths: HashMap::new(),
        random: fastrand::Rng::with_seed(0),
        cells: 0,
        growths: 0,
        obstacle: None,
    };
    let Some(boxes) = guide.scout(stepper, boxes.clone()) else { return Err(guide.obstacle) };
    loop {
        let laws = stepper.standing_laws();
        let tail =
            verify(stepper, front, quadrics, &boxes, &mut |stepper, it| guide.advise(stepper, &it));
        if tail.is_some() || stepper.standing_laws() == laws {
            return tail.ok_or(guide.obstacle);
        }
    }
}

struct Guide<'a> {
    quadrics: &'a [Quadric],
    /// For the proof, and for tightness.
    most_cells: [usize; 2],
    aim: Option<(String, Interval)>,
    /// What steps from points have reached and done.
    real_states: Boxes,
    real_effects: Effects,
    limits: Limits,
    input_widths: HashMap<DrawKey, f64>,
    random: fastrand::Rng,
    cells: usize,
    growths: usize,
    obstacle: Option<Obstacle>,
}

impl Guide<'_> {
    /// Grows `boxes` by steps from points, which is far cheaper than by cells. `None` if one leaves the
    /// condition.
    fn scout(&mut self, stepper: &mut Stepper<'_>, mut boxes: Boxes) -> Option<Boxes> {
        let middles =
            |sides: &[Side]| Vec::from_iter(sides.iter().map(|it| it.floats.range.mid() as f32));
        let mut inside: HashMap<_, _> =
            self.real_states.iter().map(|(words, sides)| (words.clone(), middles(sides))).collect();
        let mut quiet = 0;
        while quiet < QUIET_POINTS && self.growths < MOST_GROWTHS / 2 && boxes.len() > 0 {
            let (words, sides) = boxes.iter().nth(self.random.usize(..boxes.len()))?;
            let cell = Cell::whole(words, sides);
            let (values, point) = self.step_from_edge(stepper, &cell, inside.get(words))?;
            if point.may_leave {
                self.obstacle = Some(Obstacle::Left(escape(stepper, &cell, &values, &point)));
                return None;
            }
            let mut image = stepper.around.boxes_around(&point.images);
            inside.extend(
                image
                    .iter()
                    .map(|(words, sides)| (words.clone(), middles(sides)))
                    .filter(|_| self.random.bool()),
            );
            quiet += 1;
            if !holds_ranges(&boxes, &image) && boxes.has_discrete_parts_of(&image) {
                fix_as(&mut image, &boxes);
                self.limits.grow(&mut boxes, &image, &[]);
                (quiet, self.growths) = (0, self.growths + 1);
            }
        }
        Some(boxes)
    }

    /// A step from a point of `cell`. One that fails the condition is first drawn towards a point `inside`
    /// it, and so comes near its edge, where steps are likeliest to leave.
    fn step_from_edge(
        &mut self,
        stepper: &mut Stepper<'_>,
        cell: &Cell,
        inside: Option<&Vec<f32>>,
    ) -> Option<(Vec<f32>, Probe)> {
        let far: Vec<f32> =
            cell.sides.iter().map(|it| point_of(it.floats.range, &mut self.random)).collect();
        let (state, inputs) =
            ((&cell.words[..], &cell.sides[..]), (&cell.inputs, self.random.u64(..)));
        let mut step = |values: Vec<f32>| {
            step_from(stepper, state, &values, self.quadrics, inputs).map(|probe| (values, probe))
        };
        let is_inside = |probe: &Probe| probe.may_leave || !probe.images.is_empty();
        let mut best = step(far.clone())?;
        let Some(inside) = inside.filter(|_| !is_inside(&best.1)) else { return Some(best) };
        // Floats that the condition does not limit should stay at their ends, so each has a chance to.
        let stays: Vec<bool> = far.iter().map(|_| self.random.u8(..3) == 0).collect();
        let (mut near_share, mut far_share) = (0.0, 1.0);
        for _ in 0..BISECTIONS {
            let share = 0.5 * (near_share + far_share);
            let along = |at: usize| {
                if stays[at] { far[at] } else { inside[at] + share * (far[at] - inside[at]) }
            };
            match step((0..far.len()).map(along).collect())? {
                found if is_inside(&found.1) => (near_share, best) = (share, found),
                _ => far_share = share,
            }
        }
        Some(best)
    }

    fn advise(&mut self, stepper: &mut Stepper<'_>, sighting: &Sighting<'_>) -> Move {
        let Sighting { cell, probe, reached, boxes, is_kept } = *sighting;
        self.cells += 1;
        let is_spent = stepper.around.is_spent();
        if is_kept && (self.cells > self.most_cells[1] || is_spent || !self.is_loose(sighting)) {
            return Move::Settle;
        }
        let values: Vec<f32> =
            cell.sides.iter().map(|side| point_of(side.floats.range, &mut self.random)).collect();
        let (state, inputs) =
            ((&cell.words[..], &cell.sides[..]), (&cell.inputs, self.random.u64(..)));
        if let Some(point) = step_from(stepper, state, &values, self.quadrics, inputs) {
            if point.may_leave && !is_kept {
                self.obstacle = Some(Obstacle::Left(escape(stepper, cell, &values, &point)));
                return Move::GiveUp;
            }
            let image = stepper.around.boxes_around(&point.images);
            if !is_kept && !holds_ranges(boxes, &image) {
                return self.grow(stepper, sighting, &image);
            }
            self.real_states.add_boxes(&image);
            self.real_effects.include(&point.effects);
        }

        let axis = self.widest_axis(stepper, sighting);
        let varying = cell.sides.iter().filter(|side| side.fixed.is_none()).count();
        let is_fine = cell.cuts >= 3 * (varying + probe.inputs.len()) + 4 || axis.is_none();
        if !is_kept
            && cell.cuts == 0
            && !cell.is_sliced
            && varying + probe.inputs.len() >= MANY_AXES
        {
            return Move::Slice;
        }
        // Splitting seldom removes a discrete state, and never makes a float fixed again.
        let is_other_kind = holds_ranges(boxes, reached) || !boxes.has_discrete_parts_of(reached);
        match axis {
            _ if !is_kept && !probe.may_leave && (is_fine || is_other_kind) => {
                self.grow(stepper, sighting, reached)
            }
            Some((axis, at)) if is_kept || (self.cells < self.most_cells[0] && !is_spent) => {
                Move::Split(axis, at)
            }
            _ if is_kept => Move::Settle,
            _ => self.give_up(stepper, cell),
        }
    }

    fn give_up(&mut self, stepper: &mut Stepper<'_>, cell: &Cell) -> Move {
        let ranges = cell.sides.iter().map(|side| format!("in {}", side.floats.range));
        self.obstacle = Some(Obstacle::Undecided(describe(stepper, cell, ranges)));
        Move::GiveUp
    }

    fn grow(
        &mut self,
        stepper: &mut Stepper<'_>,
        sighting: &Sighting<'_>,
        reached: &Boxes,
    ) -> Move {
        self.growths += 1;
        if self.growths > MOST_GROWTHS {
            return self.give_up(stepper, sighting.cell);
        }
        let mut boxes = sighting.boxes.clone();
        let mut reached = reached.clone();
        fix_as(&mut reached, sighting.reached);
        self.limits.grow(&mut boxes, &reached, &[]);
        Move::Grow(boxes)
    }

    /// Whether splitting a cell that is kept may tighten what matters.
    fn is_loose(&mut self, Sighting { probe, reached, .. }: &Sighting<'_>) -> bool {
        let (own, real) = (&probe.effects, &self.real_effects);
        let is_wider = |own: Floats, real: Option<Floats>| {
            real.is_none_or(|real| {
                let margin = TIGHT * real.range.width() + 1e-6 * real.range.magnitude();
                let near = Interval::new(real.range.lo() - margin, real.range.hi() + margin);
                !near.encloses(own.range) || (own.nan && !real.nan)
            })
        };
        let may_panic_falsely = own.panics.keys().any(|site| !real.panics.contains_key(site));
        if let Some((name, aim)) = &self.aim {
            let misses = |it: &Effects| {
                it.log.floats(name).is_some_and(|it| it.nan || !aim.encloses(it.range))
            };
            return !misses(real) && (misses(own) || may_panic_falsely);
        }
        let mut sides = reached.iter().flat_map(|(words, sides)| {
            let real = self.real_states.get(words);
            sides.iter().enumerate().map(move |(at, side)| (side, real.map(|real| real[at].floats)))
        });
        may_panic_falsely
            || own.log.alarms.iter().any(|alarm| !real.log.allows(alarm))
            || own
                .log
                .observed
                .iter()
                .any(|(name, floats)| is_wider(*floats, real.log.floats(name)))
            || sides.any(|(side, real)| side.fixed.is_none() && is_wider(side.floats, real))
    }

    /// The float or the input that moves the next state most, as a share of the boxes, and its middle.
    fn widest_axis(
        &mut self,
        stepper: &Stepper<'_>,
        sighting: &Sighting<'_>,
    ) -> Option<(Axis, f64)> {
        let Sighting { cell, probe, boxes, .. } = *sighting;
        let whole = boxes.get(&cell.words)?;
        let floats =
            cell.sides.iter().zip(whole).enumerate().filter(|(_, (it, _))| it.fixed.is_none());
        let floats = floats.map(|(at, (side, whole))| {
            (
                side.floats.range.width() / whole.floats.range.width(),
                Axis::Float(at),
                side.floats.range,
            )
        });
        let inputs = probe.inputs.iter().map(|input| {
            let declared =
                *self.input_widths.entry(input.key.clone()).or_insert(input.range.width());
            let mut share = LEAST_INFLUENCE * input.range.width() / declared;
            for image in &probe.images {
                for (at, whole) in boxes.get(&image.words).unwrap_or_default().iter().enumerate() {
                    let weight = stepper.around.at_entry(|path| {
                        let form = image.floats.form(at, path);
                        let bends =
                            form.quadratic.iter().filter(|(pair, _)| pair.contains(input.symbol));
                        form.linear.get(input.symbol).abs()
                            + bends.map(|(_, it)| it.abs()).sum::<f64>()
                    });
                    if whole.fixed.is_none() {
                        share = share.max(2.0 * weight / whole.floats.range.width());
                    }
                }
            }
            (share, Axis::Input(input.key.clone()), input.range)
        });
        let can_split = |(share, _, range): &(f64, Axis, Interval)| {
            share.is_finite()
                && range.is_finite()
                && range.width() > 1e-6 * range.magnitude()
                && *share > 1e-7
        };
        let widest = floats.chain(inputs).filter(can_split).max_by(|a, b| a.0.total_cmp(&b.0));
        widest.map(|(_, axis, range)| (axis, range.mid()))
    }
}

/// A point's floats are all constants, which says nothing of those of the set that it is `from`.
fn fix_as(point: &mut Boxes, from: &Boxes) {
    for (words, sides) in point.iter_mut() {
        let known = from.get(words).unwrap_or_default();
        sides.iter_mut().zip(known).for_each(|(side, known)| side.fixed = known.fixed);
    }
}

/// Whether `boxes` hold `other`, if no side counts as fixed.
fn holds_ranges(boxes: &Boxes, other: &Boxes) -> bool {
    let holds = |(own, &other): (&Side, &Side)| Side { fixed: None, ..*own }.encloses(other);
    other
        .iter()
        .all(|(words, sides)| boxes.get(words).is_some_and(|own| own.iter().zip(sides).all(holds)))
}

fn escape(stepper: &mut Stepper<'_>, cell: &Cell, values: &[f32], point: &Probe) -> Escape {
    let inputs = point.inputs.iter().map(|input| {
        let (name, value) = (input.key.name.as_deref().unwrap_or_default(), input.range.lo());
        match f64::from(value as f32) == value {
            true => format!("{name} = {:?}", value as f32),
            false => format!("{name} = {value:?}"),
        }
    });
    Escape {
        state: describe(stepper, cell, values.iter().map(|value| format!("= {value:?}"))),
        inputs: listed(inputs.collect()),
        is_certain: point.images.is_empty(),
    }
}

/// The floats of `cell` that are not fixed, each with its text.
fn describe(stepper: &mut Stepper<'_>, cell: &Cell, texts: impl Iterator<Item = String>) -> String {
    let state = stepper.around.state_of(&cell.words, cell.sides.iter().map(|side| side.entry()), 0);
    let named = stepper.names(&state).into_iter().zip(texts).zip(&cell.sides);
    listed(
        named
            .filter(|(_, it)| it.fixed.is_none())
            .map(|((name, text), _)| format!("{name} {text}"))
            .collect(),
    )
}

pub(super) fn listed(mut parts: Vec<String>) -> String {
    if parts.len() > MOST_DESCRIBED {
        let more = parts.drain(MOST_DESCRIBED..).len();
        parts.push(format!("and {more} more"));
    }
    parts.join(", ")
}
