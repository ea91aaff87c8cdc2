//! Concrete runs: the search for counterexamples, and for values that are really attained.

use std::time::Instant;

use super::goal::Goal;
use super::{Analysis, DrawnValue};
use crate::explore::{Picker, Plan, Restrictions, run_pass};
use crate::interval::Interval;
use crate::record::{Alarm, Draw, Hint, Lead, Moment, Record, Stop};

/// How the inputs of one concrete run are chosen.
#[derive(Clone, Debug)]
pub(super) struct Sample {
    pub(super) wishes: Restrictions,
    pub(super) picker: Picker,
    /// How many steps `forever` takes.
    pub(super) horizon: usize,
}

impl Sample {
    pub(super) fn plan(&self, native: bool) -> Plan {
        Plan {
            restrictions: self.wishes.clone(),
            picker: Some(self.picker),
            native,
            horizon: Some(self.horizon),
            ..Plan::default()
        }
    }
}

/// Which point of a lead's box to try.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Aim {
    /// The form's optimum; anywhere in the box for inputs that the form does not depend on.
    Optimum,
    /// Anywhere in the box that the guards leave.
    Inside,
    /// The same box with the neighbouring floats, since a boundary is known only up to rounding.
    Around,
}

/// The wishes that lead to `aim`, inside the box of `restrictions`.
pub(super) fn wishes(
    restrictions: &Restrictions,
    draws: &[Draw],
    lead: &Lead,
    aim: Aim,
) -> Restrictions {
    let wish = |hint: &Hint| match (aim, hint.best, draws[hint.draw].kind.format()) {
        (Aim::Optimum, Some(best), _) => Interval::point(best),
        (Aim::Around, _, Some(format)) => Interval::new(
            format.next_down(format.nearest(hint.range.lo())),
            format.next_up(format.nearest(hint.range.hi())),
        ),
        _ => hint.range,
    };
    let hinted = lead.hints.iter().map(|hint| (draws[hint.draw].key.clone(), wish(hint)));
    restrictions.iter().cloned().chain(hinted).collect()
}

/// How a concrete run broke a claim.
#[derive(Clone, Debug)]
pub(super) struct Witness {
    pub(super) draws: Vec<DrawnValue>,
    pub(super) value: Option<f64>,
    pub(super) alarm: Option<Alarm>,
    pub(super) step: Option<usize>,
    /// The steps that `forever` took, if `step` does not tell.
    pub(super) horizon: Option<usize>,
    pub(super) models: Vec<String>,
    pub(super) sample: Sample,
}

/// What some concrete runs have shown.
#[derive(Clone, Debug)]
pub(super) struct Evidence {
    pub(super) attained: Interval,
    pub(super) witness: Option<Witness>,
    /// A run that `assume` let through, that has the goal's output, and in which `forever` took a step.
    pub(super) survivor: Option<Sample>,
    /// The runs that attained the least and the greatest value.
    extremes: [Option<Sample>; 2],
    /// A run that hit a limit or misused qz, and its inputs. No proof is then possible.
    pub(super) stuck: Option<(Stop, Vec<DrawnValue>)>,
    pub(super) operations: u64,
}

impl Evidence {
    pub(super) fn starting_from(attained: Interval) -> Self {
        Evidence {
            attained,
            witness: None,
            survivor: None,
            extremes: [None, None],
            stuck: None,
            operations: 0,
        }
    }

    pub(super) fn include(&mut self, other: Evidence) {
        self.attain(other.attained, |end| other.extremes[end].clone());
        self.witness = self.witness.take().or(other.witness);
        self.survivor = self.survivor.take().or(other.survivor);
        self.stuck = self.stuck.take().or(other.stuck);
    }

    fn attain(&mut self, range: Interval, run: impl Fn(usize) -> Option<Sample>) {
        let before = self.attained;
        self.attained = before.hull(range);
        let is_new = [self.attained.lo() < before.lo(), self.attained.hi() > before.hi()];
        (0..2).filter(|&end| is_new[end]).for_each(|end| self.extremes[end] = run(end));
    }

    /// The runs that are most worth holding against the bounds.
    pub(super) fn notable_runs(&self) -> impl Iterator<Item = &Sample> {
        self.extremes.iter().chain([&self.survivor]).flatten()
    }

    /// Whether more runs could not change the answer.
    pub(super) fn is_final(&self, goal: &Goal) -> bool {
        self.witness.is_some()
            || self.stuck.is_some()
            || (self.survivor.is_some() && matches!(goal, Goal::Survivor { .. }))
    }
}

/// Runs the closure on concrete inputs, for one goal.
#[derive(Clone, Copy)]
pub(super) struct Sampler<'a> {
    pub(super) analysis: &'a Analysis<'a>,
    pub(super) goal: &'a Goal,
    pub(super) deadline: Option<Instant>,
}

impl Sampler<'_> {
    pub(super) fn try_sample(&self, sample: Sample, evidence: &mut Evidence) {
        if evidence.is_final(self.goal) {
            return;
        }
        let record = self.run(&sample, true);
        evidence.operations += record.operations;
        match &record.stop {
            Some(Stop::OutOfTime) => return,
            Some(stop) => {
                evidence.stuck =
                    Some((stop.clone(), record.draws.iter().map(DrawnValue::of).collect()));
                return;
            }
            None if record.has_dropped => return,
            None => {}
        }
        if evidence.survivor.is_none()
            && record.finished_paths > 0
            && (sample.horizon > 0 || !record.has_forever)
            && self.goal.subject().is_none_or(|output| record.output(output).is_some())
        {
            evidence.survivor = Some(sample.clone());
        }
        let mut witness = self.witness(&sample, &record);
        let mut range = self.range(&record);
        if self.analysis.settings.is_real()
            && (witness.is_some() || !evidence.attained.encloses(range))
        {
            // The claim is about exact arithmetic, which must agree beyond doubt.
            let exact = self.run(&sample, false);
            let is_doubtful = exact.forks > 0 || exact.has_doubtful_alarm;
            if exact.stop.is_some() || is_doubtful || exact.has_dropped {
                return;
            }
            witness = witness.filter(|_| self.witness(&sample, &exact).is_some());
            range = Some(self.range(&exact))
                .filter(|exact| exact.is_finite())
                .unwrap_or(Interval::EMPTY);
        }
        evidence.attain(range, |_| Some(sample.clone()));
        if let Some(witness) = witness {
            let shorter = record.has_forever.then(|| self.shorten(sample, &record)).flatten();
            evidence.witness = Some(shorter.unwrap_or(witness));
        }
    }

    fn run(&self, sample: &Sample, native: bool) -> Record {
        let plan = Plan {
            focus: self.goal.focus().cloned(),
            claim: if let Goal::Within(_, claim) = self.goal { Some(*claim) } else { None },
            deadline: self.deadline,
            ..sample.plan(native)
        };
        run_pass(&self.analysis.closure, &self.analysis.settings, plan)
    }

    fn range(&self, record: &Record) -> Interval {
        let output = self.goal.focus().and_then(|focus| record.output(focus));
        output.map_or(Interval::EMPTY, |output| output.floats.range)
    }

    fn witness(&self, sample: &Sample, record: &Record) -> Option<Witness> {
        let mut alarms = record.alarms.iter().zip(&record.alarm_moments);
        let (alarm, Moment { step: broke_in, draws }) = match record.breach {
            // The first fault often explains a NaN or an infinity.
            Some(breach) => {
                (record.alarms.first().filter(|_| !breach.value.is_finite()), breach.moment)
            }
            None => alarms
                .find(|(alarm, _)| self.goal.is_broken_by(alarm))
                .map(|(a, at)| (Some(a), *at))?,
        };
        // All that led to the breach, and then all up to the next step.
        let (before, after) = record.draws.split_at(draws);
        let is_needed =
            |draw: &&Draw| broke_in.is_none() || draw.step.is_none() || draw.step == broke_in;
        let step = broke_in.or(record.last_step);
        let is_told = sample.horizon.checked_sub(1) == step;
        Some(Witness {
            draws: before
                .iter()
                .chain(after.iter().take_while(is_needed))
                .map(DrawnValue::of)
                .collect(),
            value: record.breach.map(|breach| breach.value),
            alarm: alarm.cloned(),
            step,
            horizon: (record.has_forever && !is_told).then_some(sample.horizon),
            models: record.models.iter().map(|&name| name.to_owned()).collect(),
            sample: sample.clone(),
        })
    }

    /// The same inputs with fewer steps of `forever`, by bisection.
    fn shorten(&self, mut sample: Sample, record: &Record) -> Option<Witness> {
        if self.analysis.settings.is_real() {
            return None;
        }
        sample.wishes = record.draws.iter().map(|draw| (draw.key.clone(), draw.range)).collect();
        let (mut holds, mut breaks, mut shortest) = (0, sample.horizon, None);
        while holds < breaks {
            sample.horizon = holds.midpoint(breaks);
            let record = self.run(&sample, true);
            match self
                .witness(&sample, &record)
                .filter(|_| record.stop.is_none() && !record.has_dropped)
            {
                Some(witness) => (breaks, shortest) = (sample.horizon, Some(witness)),
                None => holds = sample.horizon + 1,
            }
        }
        shortest
    }
}

/// The `index`th of an endless series of pickers: fixed patterns first, then seeded ones.
pub(super) fn picker(index: u64) -> Picker {
    match index {
        0 => Picker::Fraction(0.5),
        1 => Picker::Fraction(1.0),
        2 => Picker::Fraction(0.0),
        3 => Picker::Zero,
        4..8 => Picker::Alternating(1 << (2 * (index - 4))),
        _ => match index % 3 {
            0 => Picker::Corner(index),
            1 => Picker::Uniform(index),
            _ => Picker::Special(index),
        },
    }
}
