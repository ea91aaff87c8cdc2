//! Inputs and choices: how each is identified from pass to pass, and the range that it gets.

use std::collections::HashMap;
use std::rc::Rc;
use std::sync::Arc;

use crate::form::Symbol;
use crate::interval::Interval;
use crate::path::{Impossible, Path};
use crate::record::{Draw, DrawKey, DrawKind, Place, Profile, Recorder};
use crate::semantics::Format;

/// Ranges that draws must lie in, besides their declared ones. Of two for one key, the later counts.
pub(crate) type Restrictions = Vec<(DrawKey, Interval)>;

/// How a single value is picked from the range of a draw.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Picker {
    /// This fraction of the way up.
    Fraction(f64),
    /// The value nearest to zero.
    Zero,
    /// The upper and the lower end by turns, each for this many occurrences.
    Alternating(u32),
    /// Uniformly at random, from this seed.
    Uniform(u64),
    /// One of the two ends, at random.
    Corner(u64),
    /// At random among the ends, zero, their neighbours, and values of any magnitude.
    Special(u64),
}

/// How often the path has drawn each name.
///
/// Where paths with different counts merge, the count becomes uncertain, and restrictions are
/// ignored from there on: one draw could have different keys in the two halves of a split, and be
/// left out of both.
#[derive(Clone, Debug, Default, PartialEq)]
struct Tally {
    by_name: Rc<Vec<(u32, bool)>>,
    all_uncertain: bool,
}

impl Tally {
    /// The occurrence of this draw, and whether it is certain.
    fn take(&mut self, name: usize) -> (u32, bool) {
        let by_name = Rc::make_mut(&mut self.by_name);
        if by_name.len() <= name {
            by_name.resize(name + 1, (0, true));
        }
        let (count, certain) = by_name[name];
        by_name[name].0 += u32::from(!self.all_uncertain);
        (count, certain && !self.all_uncertain)
    }

    fn merge(&mut self, other: &Tally) {
        self.all_uncertain |= other.all_uncertain;
        if self.by_name != other.by_name {
            let by_name = Rc::make_mut(&mut self.by_name);
            by_name.resize(by_name.len().max(other.by_name.len()), (0, true));
            for (name, (count, certain)) in by_name.iter_mut().enumerate() {
                let (theirs, also_certain) = other.by_name.get(name).copied().unwrap_or((0, true));
                *certain &= also_certain && *count == theirs;
                *count = theirs.max(*count);
            }
        }
    }
}

/// The draws of a path since its start, and since that of a step whose own inputs are being split.
#[derive(Clone, Debug, Default)]
pub(crate) struct Counts {
    all: Tally,
    in_step: Option<Tally>,
}

impl Counts {
    pub(super) fn merge(&mut self, other: &Counts) {
        self.all.merge(&other.all);
        match (&mut self.in_step, &other.in_step) {
            (Some(own), Some(theirs)) => own.merge(theirs),
            (own, _) => *own = None,
        }
    }

    /// For a state that stands for any number of iterations.
    pub(crate) fn forget(&mut self) {
        (self.all.all_uncertain, self.in_step) = (true, None);
    }

    /// Counts the draws from here on for [`StepDraws`] too.
    pub(crate) fn begin_step(&mut self) {
        self.in_step = Some(Tally::default());
    }
}

/// An input of one step, numbered from the start of that step.
#[derive(Clone, Debug)]
pub(crate) struct StepDraw {
    pub(crate) key: DrawKey,
    pub(crate) range: Interval,
    pub(crate) symbol: Symbol,
}

/// Splits the inputs of one step, as restrictions split those of a pass.
#[derive(Clone, Debug, Default)]
pub(crate) struct StepDraws {
    pub(crate) restrictions: Restrictions,
    /// Gives each input a single value, with this seed. Such a step proves nothing.
    pub(crate) seed: Option<u64>,
    pub(crate) met: Vec<StepDraw>,
}

impl StepDraws {
    fn narrow(&mut self, mut draw: StepDraw, format: Format) -> Interval {
        if let Some((_, restriction)) = self.restrictions.iter().rfind(|(key, _)| *key == draw.key)
        {
            draw.range = draw.range.intersect(*restriction);
        }
        let known = self.met.iter().position(|known| known.key == draw.key);
        if let Some(seed) = self.seed.filter(|_| !draw.range.is_empty()) {
            let floats = format.inward(draw.range);
            let mut random =
                fastrand::Rng::with_seed(seed ^ known.unwrap_or(self.met.len()) as u64);
            let value = [floats.lo(), floats.hi(), format.nearest(floats.mid())][random.usize(..3)];
            draw.range = floats.intersect(Interval::point(value));
        }
        let range = draw.range;
        match known {
            Some(at) => self.met[at].range = self.met[at].range.hull(range),
            None => self.met.push(draw),
        }
        range
    }
}

#[derive(Clone, Copy, Debug, Default)]
struct Slot {
    restriction: Option<Interval>,
    /// Its index among the draws of the record.
    listed: Option<u32>,
}

/// The draws of a pass, by name and occurrence. Choices come first.
#[derive(Debug, Default)]
pub(crate) struct Draws {
    ids: HashMap<Arc<str>, usize>,
    names: Vec<(Option<Arc<str>>, Vec<Slot>)>,
    random: Option<fastrand::Rng>,
    /// With a picker: what it is to give every draw of these names.
    pub(crate) held: Profile,
    /// Those of the current path.
    pub(crate) counts: Counts,
    pub(crate) in_step: Option<StepDraws>,
    picker: Option<Picker>,
    /// A pass that nothing follows lists one draw for each name, so that its memory stays flat.
    is_itemised: bool,
}

/// Names are kept from pass to pass, up to this many.
const NAMES_KEPT: usize = 32;

impl Draws {
    pub(super) fn start(
        &mut self,
        restrictions: &Restrictions,
        picker: Option<Picker>,
        wants_leads: bool,
    ) {
        self.is_itemised = wants_leads || picker.is_some() || !restrictions.is_empty();
        self.picker = picker;
        if self.names.is_empty() || self.names.len() > NAMES_KEPT {
            self.ids.clear();
            self.names = vec![(None, Vec::new())];
        }
        self.names.iter_mut().for_each(|(_, slots)| slots.clear());
        self.random = None;
        self.held.clear();
        for (key, range) in restrictions {
            let id = self.id(key.name.as_deref());
            self.slot(id, key.occurrence).restriction = Some(*range);
        }
    }

    /// The range of the next draw of `name`, and its index in the record.
    pub(super) fn next(
        &mut self,
        name: Option<&str>,
        (kind, declared): (DrawKind, Interval),
        path: &Path,
        place: Place,
        recorder: &mut Recorder,
    ) -> Result<(Interval, usize), Impossible> {
        let id = self.id(name);
        let (occurrence, certain) = self.counts.all.take(id);
        let position = if self.is_itemised { occurrence } else { 0 };
        let slot = *self.slot(id, position);
        let restriction = slot.restriction.filter(|_| certain).unwrap_or(Interval::ENTIRE);
        let range = match self.picker {
            Some(picker) => {
                // A restriction is only a wish here: any declared value makes a real execution.
                let held = self.held.iter().find(|(own, _)| Some(&**own) == name);
                let restriction = held.map_or(restriction, |&(_, value)| Interval::point(value));
                let nearest = |value: f64| value.clamp(declared.lo(), declared.hi());
                let wished = Interval::new(nearest(restriction.lo()), nearest(restriction.hi()));
                let value = self.pick(picker, wished, occurrence);
                Interval::point(match kind {
                    DrawKind::Input(format) => nearest(format.nearest(value)),
                    DrawKind::Choice => value.round(),
                })
            }
            None => {
                let range = self.in_step(id, kind, declared.intersect(restriction), path);
                match kind {
                    DrawKind::Input(_) if path.rules().is_real() => range,
                    DrawKind::Input(format) => format.inward(range),
                    DrawKind::Choice => Interval::new(range.lo().ceil(), range.hi().floor()),
                }
            }
        };
        if range.is_empty() {
            return Err(Impossible);
        }

        if let Some(at) = slot.listed {
            let draw = recorder.listed_draw(at as usize);
            (draw.declared, draw.range) = (draw.declared.hull(declared), draw.range.hull(range));
            draw.can_split &= certain;
            draw.key.occurrence = draw.key.occurrence.max(occurrence);
            return Ok((range, at as usize));
        }
        let key = DrawKey { name: self.names[id].0.clone(), occurrence };
        let (step, can_split, symbol) = (recorder.step, certain, None);
        let at =
            recorder.add_draw(Draw { key, kind, place, declared, range, step, can_split, symbol });
        self.slot(id, position).listed = Some(at as u32);
        Ok((range, at))
    }

    /// What the splitting of the current step leaves of `range`.
    fn in_step(&mut self, id: usize, kind: DrawKind, range: Interval, path: &Path) -> Interval {
        let counted = self.counts.in_step.as_mut().map(|tally| tally.take(id));
        match (&mut self.in_step, counted, kind) {
            (Some(draws), Some((occurrence, true)), DrawKind::Input(format)) => {
                let key = DrawKey { name: self.names[id].0.clone(), occurrence };
                draws.narrow(StepDraw { key, range, symbol: path.next_symbol() }, format)
            }
            _ => range,
        }
    }

    fn id(&mut self, name: Option<&str>) -> usize {
        let Some(name) = name else { return 0 };
        self.ids.get(name).copied().unwrap_or_else(|| {
            let name: Arc<str> = name.into();
            self.ids.insert(name.clone(), self.names.len());
            self.names.push((Some(name), Vec::new()));
            self.names.len() - 1
        })
    }

    fn slot(&mut self, id: usize, occurrence: u32) -> &mut Slot {
        let (slots, at) = (&mut self.names[id].1, occurrence as usize);
        if slots.len() <= at {
            slots.resize(at + 1, Slot::default());
        }
        &mut slots[at]
    }

    /// A real number in `range`, which is not empty.
    fn pick(&mut self, picker: Picker, range: Interval, occurrence: u32) -> f64 {
        let (lo, hi) = (range.lo(), range.hi());
        let along = |t: f64| match t {
            0.0 => lo,
            1.0 => hi,
            _ => (1.0 - t) * lo.max(f64::MIN) + t * hi.min(f64::MAX),
        };
        let mut draw = |seed| self.random.get_or_insert(fastrand::Rng::with_seed(seed)).fork();
        let value = match picker {
            Picker::Fraction(t) => along(t),
            Picker::Zero => 0.0,
            Picker::Alternating(period) => along(f64::from((occurrence / period + 1) % 2)),
            Picker::Uniform(seed) => along(draw(seed).f64()),
            Picker::Corner(seed) => along(f64::from(draw(seed).u8(0..2))),
            Picker::Special(seed) => {
                let mut random = draw(seed);
                let tiny = (-150.0 * random.f64().powi(3)).exp2();
                let signed = if random.bool() { tiny } else { -tiny };
                let scaled = signed * range.magnitude().min(f64::MAX);
                let choices = [lo, hi, 0.0, scaled, scaled.round(), along(tiny), along(1.0 - tiny)];
                choices[random.usize(..choices.len())]
            }
        };
        if range.is_point() { lo } else { value.clamp(lo, hi) }
    }
}
