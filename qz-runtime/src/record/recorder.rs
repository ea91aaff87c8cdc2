//! The one way into a pass's record.

use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;

use super::alarm::{Alarm, AlarmKind};
use super::draw::Draw;
use super::log::Log;
use super::loops::{MergedLoop, Unrepeated};
use super::observer::{Maker, Observer};
use super::output::{Focus, LATE, Output};
use super::place::Place;
use super::profiles::{MOST_FORKS, middles};
use super::results::{Breach, Moment, Record};
use super::search_hints::{Lead, Target, hints};
use super::stop::Stop;
use crate::form::Symbol;
use crate::interval::Interval;
use crate::path::{Operand, Outcome, Path, is_linear};
use crate::semantics::{Floats, Operation};

const MOST_THRESHOLDS: usize = 32;
/// The steps that an invariant stands for are listed up to this many.
const MOST_LISTED_STEPS: usize = 1 << 22;

/// What is wanted of a pass, besides its outputs and alarms.
#[derive(Clone, Default)]
pub(crate) struct Interest {
    pub(crate) focus: Option<Focus>,
    pub(crate) claim: Option<Interval>,
    /// A range for the focus that would be tight enough.
    pub(crate) aim: Option<Interval>,
    pub(crate) wants_leads: bool,
    pub(crate) wants_profiles: bool,
    pub(crate) observer: Option<Rc<RefCell<dyn Observer>>>,
}

#[derive(Default)]
pub(crate) struct Recorder {
    interest: Interest,
    record: Record,
    /// The step of the outermost `simulate` or `forever`.
    pub(crate) step: Option<usize>,
    /// Set while a loop tries states that may not be reachable.
    pub(crate) is_muted: bool,
    /// Constants that values have been limited to or compared with: guesses for an invariant.
    pub(crate) thresholds: Vec<f64>,
    /// While there is one, the last takes the observations and alarms in place of the record.
    pub(crate) asides: Vec<Log>,
    /// How many paths `assume` has dropped.
    pub(crate) drops: u64,
    /// How many of the bends have had several pieces.
    kinks: u64,
}

impl Recorder {
    pub(crate) fn start(&mut self, interest: Interest) {
        self.interest = interest;
    }

    pub(crate) fn finish(&mut self) -> Record {
        self.interest.observer = None;
        std::mem::take(&mut self.record)
    }

    pub(crate) fn so_far(&self) -> &Record {
        &self.record
    }

    fn moment(&self) -> Moment {
        Moment { step: self.step, draws: self.record.draws.len() }
    }

    fn is_focus(&self, name: Option<&str>) -> bool {
        match &self.interest.focus {
            Some(Focus::Result) => name.is_none(),
            Some(Focus::Observed(focus)) => name == Some(focus),
            None => false,
        }
    }

    /// Whether a tighter range for this output would be of use. A pass that is after one claim needs
    /// it only where the claim is in doubt.
    pub(crate) fn wants_tighter(&self, name: Option<&str>, range: Interval) -> bool {
        self.interest.claim.is_none_or(|claim| self.is_focus(name) && !claim.encloses(range))
    }

    /// Records that the observed `name`, or the result, may be any of `floats`.
    pub(crate) fn output(
        &mut self,
        name: Option<&str>,
        (path, operand): (&Path, Operand),
        floats: Floats,
        depth: usize,
    ) {
        if let Some(observer) = &self.interest.observer {
            observer.borrow_mut().note_output(name, (path, operand), self.step, depth);
        }
        if let (Some(name), Some(aside)) = (name, self.asides.last_mut()) {
            return aside.observe(name, floats);
        }
        let before = self.add(name, floats, self.step);
        if !self.is_focus(name) {
            return;
        }
        if self.interest.claim.is_some_and(|claim| claim.intersect(floats.range).is_empty()) {
            let value = if floats.range.is_empty() { f64::NAN } else { floats.range.lo() };
            let moment = self.moment();
            self.record.breach.get_or_insert(Breach { value, moment });
        }
        if floats.range.lo() < before.lo() {
            self.lead(Target::Lowest, path, operand, -1.0);
        }
        if floats.range.hi() > before.hi() {
            self.lead(Target::Highest, path, operand, 1.0);
        }
    }

    /// Returns the range that the output had before.
    fn add(&mut self, name: Option<&str>, floats: Floats, step: Option<usize>) -> Interval {
        let unrolled = self.record.last_step.map_or(0, |last| last + 1);
        let output = self.entry(name);
        let before = output.floats.range;
        output.add(floats, step);
        if step == Some(LATE) {
            output.unrolled = output.unrolled.min(unrolled);
        }
        before
    }

    fn entry(&mut self, name: Option<&str>) -> &mut Output {
        let Some(name) = name else { return self.record.result.get_or_insert_default() };
        let observed = &mut self.record.observed;
        let at = observed.iter().position(|(known, _)| known == name).unwrap_or_else(|| {
            observed.push((name.to_owned(), Output::default()));
            observed.len() - 1
        });
        &mut observed[at].1
    }

    /// Records a `log` at the current step; or at these `steps` of the outermost loop.
    pub(crate) fn commit(&mut self, log: Log, path: &Path, steps: Option<Range<usize>>) {
        if let Some(aside) = self.asides.last_mut() {
            return aside.include(&log);
        }
        for (name, floats) in log.observed {
            match steps.clone() {
                Some(steps) if steps.end <= MOST_LISTED_STEPS => {
                    self.entry(Some(&name)).add_at_all(floats, steps);
                }
                unlisted => {
                    self.record.has_unlisted_steps |= unlisted.is_some();
                    self.add(Some(&name), floats, self.step);
                }
            }
        }
        log.alarms.into_iter().for_each(|alarm| self.alarm(alarm, path, &[]));
    }

    /// The observed name that the pass is after, and a range for it that would be tight enough.
    pub(crate) fn aim(&self) -> Option<(String, Interval)> {
        let Some(Focus::Observed(name)) = &self.interest.focus else { return None };
        Some((name.clone(), self.interest.aim?))
    }

    /// Takes note of an operation at `place`.
    #[inline]
    pub(crate) fn operation(
        &mut self,
        path: &Path,
        (operation, operands): (Operation, &[Operand]),
        outcome: &Outcome,
        place: Place,
    ) {
        if self.step.is_some() {
            self.record.bends += u64::from(!is_linear(operation, operands));
            self.kinks += u64::from(outcome.spans_pieces);
        }
        if outcome.spans_pieces {
            self.note_thresholds(operands);
        }
        if let Some(fault) = outcome.fault {
            let is_division =
                matches!(operation, Operation::Div | Operation::Rem | Operation::RemEuclid);
            let mut culprits = operands.iter().skip(usize::from(is_division));
            self.doubt(
                !path.floats(outcome.value).range.is_empty()
                    && !culprits.all(|&culprit| path.floats(culprit).range.is_point()),
            );
            self.raise(fault.into(), operation.symbol(), path, operands, place);
        }
    }

    /// Notes whether an alarm is about only a part of its operands' ranges.
    pub(crate) fn doubt(&mut self, is_doubtful: bool) {
        self.record.has_doubtful_alarm |= is_doubtful;
    }

    #[cold]
    pub(crate) fn raise(
        &mut self,
        kind: AlarmKind,
        detail: &str,
        path: &Path,
        operands: &[Operand],
        place: Place,
    ) {
        let ranges: Vec<Interval> = operands.iter().map(|&it| path.floats(it).range).collect();
        self.alarm(Alarm::new(kind, place, detail, &ranges), path, operands);
    }

    pub(crate) fn alarm(&mut self, alarm: Alarm, path: &Path, operands: &[Operand]) {
        if self.is_muted {
            return;
        }
        if let Some(aside) = self.asides.last_mut() {
            return alarm.add_to(&mut aside.alarms);
        }
        let target = Target::Alarm { withholds_result: alarm.withholds_result() };
        alarm.add_to(&mut self.record.alarms);
        if self.record.alarms.len() > self.record.alarm_moments.len() {
            self.record.alarm_moments.push(self.moment());
            self.lead(target, path, Operand::Constant(0.0), 1.0);
            for &operand in operands.iter().filter(|operand| matches!(operand, Operand::Node(_))) {
                self.lead(target, path, operand, 1.0);
                self.lead(target, path, operand, -1.0);
            }
        }
    }

    fn lead(&mut self, target: Target, path: &Path, operand: Operand, sign: f64) {
        if self.interest.wants_leads {
            let Record { leads, draws, .. } = &mut self.record;
            if !matches!(target, Target::Alarm { .. }) {
                leads.retain(|lead| lead.target != target);
            }
            leads.push(Lead { target, hints: hints(path, draws, operand, sign) });
        }
    }

    /// Takes note of a comparison that has been decided by a fork.
    pub(crate) fn comparison(&mut self, path: &Path) {
        let Record { profiles, draws, forks, .. } = &mut self.record;
        if self.interest.wants_profiles && self.step.is_some() && *forks <= MOST_FORKS {
            let profile = middles(draws, path.frame());
            if !profile.is_empty() && !profiles.contains(&profile) {
                profiles.push(profile);
            }
        }
    }

    pub(crate) fn note_thresholds(&mut self, operands: &[Operand]) {
        for &operand in operands {
            if let (Operand::Constant(value), Some(_)) = (operand, self.step)
                && self.thresholds.len() < MOST_THRESHOLDS
                && !self.thresholds.contains(&value)
            {
                self.thresholds.push(value);
            }
        }
    }

    /// Lists a draw that is new, and returns its index.
    pub(crate) fn add_draw(&mut self, draw: Draw) -> usize {
        self.record.draws.push(draw);
        self.record.draws.len() - 1
    }

    pub(crate) fn listed_draw(&mut self, at: usize) -> &mut Draw {
        &mut self.record.draws[at]
    }

    /// The input `name` has this symbol.
    pub(crate) fn input(&self, name: &str, symbol: Symbol) {
        if let Some(observer) = &self.interest.observer {
            observer.borrow_mut().note_input(symbol, name);
        }
    }

    #[inline]
    pub(crate) fn symbols(&self, symbols: Range<Symbol>, maker: Maker, place: Place) {
        if let Some(observer) = &self.interest.observer {
            observer.borrow_mut().note_symbols(symbols, maker, place);
        }
    }

    /// A decision has opened `count` further paths.
    pub(crate) fn forks(&mut self, count: u64) {
        if count > 0 && self.step.is_some() {
            (self.record.bends, self.kinks) = (self.record.bends + 1, self.kinks + 1);
        }
        self.record.forks = self.record.forks.saturating_add(count);
    }

    /// Condensing symbols has widened a state by about this `share`.
    pub(crate) fn condensing(&mut self, share: f64) {
        self.record.lost_to_condensing += share;
    }

    /// How many bends there have been, and how many of them had several pieces.
    pub(crate) fn bends(&self) -> [u64; 2] {
        [self.record.bends, self.kinks]
    }

    pub(crate) fn finished_path(&mut self) {
        self.record.finished_paths += 1;
    }

    /// `assume` has dropped a path.
    pub(crate) fn dropped_path(&mut self) {
        (self.record.has_dropped, self.drops) = (true, self.drops + 1);
    }

    pub(crate) fn model(&mut self, name: &'static str) {
        if !self.record.models.contains(&name) {
            self.record.models.push(name);
        }
    }

    /// Adds to the size of the states that only their layouts keep apart, and returns the total.
    pub(crate) fn layout_surplus(&mut self, size: u64) -> u64 {
        self.record.layout_surplus += size;
        self.record.layout_surplus
    }

    pub(crate) fn begin_step(&mut self, step: usize) {
        (self.step, self.record.last_step) = (Some(step), Some(step));
    }

    pub(crate) fn endless_loop(&mut self) {
        self.record.has_forever = true;
    }

    pub(crate) fn long_loop(&mut self, steps: usize) {
        self.record.most_steps = self.record.most_steps.max(steps);
    }

    pub(crate) fn leap(&mut self, is_tight: bool) {
        self.record.has_leapt = true;
        self.record.has_loose_leap |= !is_tight;
    }

    pub(crate) fn spared_effort(&mut self) {
        self.record.may_gain_by_effort = true;
    }

    pub(crate) fn growth(&mut self, stop: Stop, magnitude: f64) {
        self.record.growth.get_or_insert((stop, magnitude));
    }

    pub(crate) fn merged_loop(&mut self, merged: MergedLoop) {
        self.record.note_merged(merged);
    }

    pub(crate) fn unrepeated_step(&mut self, unrepeated: Option<Unrepeated>) {
        self.record.unrepeated = unrepeated;
    }

    /// Puts `observed` in place of the observations so far, and returns those.
    pub(crate) fn swap_observed(
        &mut self,
        observed: Vec<(String, Output)>,
    ) -> Vec<(String, Output)> {
        std::mem::replace(&mut self.record.observed, observed)
    }
}
