//! Verifies that every step keeps a condition: the user's invariant, or some quadrics.
//!
//! The set is the states that satisfy the condition and lie in some boxes. Cells cover the boxes and
//! the inputs of a step. A cell is settled once a step takes all of the set that is in it back into
//! the set. Splitting a cell keeps the cover, and so does growing the boxes, which adds cells.

use std::collections::VecDeque;

use super::tail::Tail;
use super::unrolling::Front;
use crate::explore::{Boxes, Restrictions, Side, StepDraws};
use crate::interval::Interval;
use crate::loops::effects::Effects;
use crate::loops::relations::Quadric;
use crate::loops::stepper::{Probe, Stepper};
use crate::path::restrict;
use crate::record::DrawKey;

#[derive(Clone)]
pub(in crate::loops::invariant) struct Cell {
    pub(in crate::loops::invariant) words: Vec<u64>,
    pub(in crate::loops::invariant) sides: Vec<Side>,
    pub(in crate::loops::invariant) inputs: Restrictions,
    pub(in crate::loops::invariant) cuts: usize,
    /// Whether its probe slices a factor of the step.
    pub(in crate::loops::invariant) is_sliced: bool,
}

impl Cell {
    pub(in crate::loops::invariant) fn whole(words: &[u64], sides: &[Side]) -> Self {
        Cell {
            words: words.to_vec(),
            sides: sides.to_vec(),
            inputs: Vec::new(),
            cuts: 0,
            is_sliced: false,
        }
    }
}

pub(in crate::loops::invariant) enum Axis {
    Float(usize),
    Input(DrawKey),
}

/// What to do with a cell.
pub(in crate::loops::invariant) enum Move {
    /// Allowed only for a cell that is kept.
    Settle,
    Split(Axis, f64),
    /// Tries the cell again, sliced.
    Slice,
    /// Makes the boxes hold these too, and tries the cell again.
    Grow(Boxes),
    GiveUp,
}

/// What a step makes of a cell.
pub(in crate::loops::invariant) struct Sighting<'a> {
    pub(in crate::loops::invariant) cell: &'a Cell,
    pub(in crate::loops::invariant) probe: &'a Probe,
    pub(in crate::loops::invariant) reached: &'a Boxes,
    pub(in crate::loops::invariant) boxes: &'a Boxes,
    pub(in crate::loops::invariant) is_kept: bool,
}

/// The tail from `front`, whose states must satisfy the condition.
pub(in crate::loops::invariant) fn verify(
    stepper: &mut Stepper<'_>,
    front: &Front,
    quadrics: &[Quadric],
    first_boxes: &Boxes,
    guide: &mut dyn FnMut(&mut Stepper<'_>, Sighting<'_>) -> Move,
) -> Option<Tail> {
    let laws = stepper.standing_laws();
    stepper.all_satisfy(front.states().to_vec(), quadrics).then_some(())?;
    let (mut boxes, mut open) = (Boxes::default(), VecDeque::new());
    let (mut hull, mut effects) = (stepper.around.boxes_around(front.states()), Effects::default());
    let mut start = first_boxes.clone();
    start.add_boxes(&hull);
    grow(&mut boxes, &start, &mut open);
    while let Some(cell) = open.pop_front() {
        let entries = cell.sides.iter().map(|side| side.entry());
        let state = stepper.around.state_of(&cell.words, entries, 0);
        let draws = StepDraws { restrictions: cell.inputs.clone(), ..StepDraws::default() };
        let probe = stepper.probe(state, quadrics, draws, cell.is_sliced)?;
        let reached = stepper.around.boxes_around(&probe.images);
        let is_kept = !probe.may_leave && boxes.encloses(&reached);
        let (probe, reached) = (&probe, &reached);
        match guide(stepper, Sighting { cell: &cell, probe, reached, boxes: &boxes, is_kept }) {
            Move::Settle if is_kept => {
                hull.add_boxes(reached);
                effects.include(&probe.effects);
            }
            Move::Split(axis, at) => open.extend(halves(&cell, &axis, at)?),
            Move::Slice => open.push_front(Cell { is_sliced: true, ..cell }),
            Move::Grow(more) => {
                grow(&mut boxes, &more, &mut open);
                open.push_front(cell);
            }
            Move::Settle | Move::GiveUp => return None,
        }
        // The cells so far were only probed at states that obey every law.
        (stepper.standing_laws() == laws).then_some(())?;
    }
    Some(Tail { from: front.steps(), hull, effects, section: None })
}

/// `None` unless `at` is strictly inside the cell.
fn halves(cell: &Cell, axis: &Axis, at: f64) -> Option<[Cell; 2]> {
    let whole = match axis {
        Axis::Float(slot) => cell.sides.get(*slot).filter(|it| it.fixed.is_none())?.floats.range,
        Axis::Input(key) => {
            let known = cell.inputs.iter().find(|(own, _)| own == key);
            known.map_or(Interval::ENTIRE, |&(_, range)| range)
        }
    };
    (whole.lo() < at && at < whole.hi()).then_some(())?;
    Some([Interval::new(whole.lo(), at), Interval::new(at, whole.hi())].map(|range| {
        let mut half = Cell { cuts: cell.cuts + 1, is_sliced: false, ..cell.clone() };
        match axis {
            Axis::Float(slot) => {
                half.sides[*slot].floats = restrict(cell.sides[*slot].floats, range)
            }
            Axis::Input(key) => {
                half.inputs.retain(|(own, _)| own != key);
                half.inputs.push((key.clone(), range));
            }
        }
        half
    }))
}

/// Adds `more` to the boxes, and opens cells for all that is new.
fn grow(boxes: &mut Boxes, more: &Boxes, open: &mut VecDeque<Cell>) {
    let before = boxes.clone();
    boxes.add_boxes(more);
    for (words, new) in boxes.iter() {
        let mut add = |sides: &[Side]| open.push_back(Cell::whole(words, sides));
        let is_alike = |(old, new): (&Side, &Side)| {
            old.fixed == new.fixed
                && old.floats.nan == new.floats.nan
                && old.floats.range.is_empty() == new.floats.range.is_empty()
        };
        let Some(old) = before.get(words).filter(|old| old.iter().zip(new).all(is_alike)) else {
            add(new);
            continue;
        };
        // A slab beyond each bound that has moved. Earlier sides have their new ranges by then.
        let mut sides = old.to_vec();
        for at in (0..new.len()).filter(|&at| new[at].fixed.is_none()) {
            for sign in [1.0, -1.0].into_iter().filter(|&it| new[at].bound(it) > old[at].bound(it))
            {
                sides[at] = new[at];
                sides[at].set_bound(-sign, -old[at].bound(sign));
                add(&sides);
            }
            sides[at] = new[at];
        }
    }
}
