//! What a pass finds, over all its paths.

use super::arena::Operand;
use super::engine::Engine;
use super::{Alarm, AlarmKind, Draw, Lead, MergedLoop, Profile, Stop, Target, Unrepeated};
use crate::interval::Interval;
use crate::semantics::Floats;

/// The step that stands for all those that `forever` does not unroll.
pub(crate) const LATE: usize = usize::MAX;

/// On this many paths, the solvers bound the result whatever their budgets.
const SOLVED_RESULTS: u64 = 64;

/// The output that a claim is about.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Focus {
    Result,
    Observed(String),
}

/// The values of the result, or of an observed name.
#[derive(Clone, Debug)]
pub(crate) struct Output {
    pub(crate) floats: Floats,
    /// By step of the outermost `simulate` or `forever`; empty at steps that did not observe it.
    pub(crate) steps: Vec<Interval>,
    /// From this step on, `steps` misses the paths on which `forever` had stopped unrolling.
    pub(crate) unrolled: usize,
}

impl Default for Output {
    fn default() -> Self {
        Output { floats: Floats::new(Interval::EMPTY, false), steps: Vec::new(), unrolled: LATE }
    }
}

impl Output {
    fn add(&mut self, floats: Floats, step: Option<usize>) {
        self.floats = hull(self.floats, floats);
        if let Some(step) = step.filter(|&step| step != LATE) {
            if self.steps.len() <= step {
                self.steps.resize(step + 1, Interval::EMPTY);
            }
            self.steps[step] = self.steps[step].hull(floats.range);
        }
    }
}

pub(super) fn hull(a: Floats, b: Floats) -> Floats {
    Floats::new(a.range.hull(b.range), a.nan || b.nan)
}

/// A point in a concrete run.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Moment {
    pub(crate) step: Option<usize>,
    /// How many draws came before it.
    pub(crate) draws: usize,
}

/// The first moment at which a concrete run left the claimed range.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Breach {
    pub(crate) value: f64,
    pub(crate) moment: Moment,
}

#[derive(Debug, Default)]
pub(crate) struct Record {
    /// Absent if no path returned a scalar.
    pub(crate) result: Option<Output>,
    pub(crate) observed: Vec<(String, Output)>,
    pub(crate) alarms: Vec<Alarm>,
    /// The first occurrence of each alarm.
    pub(crate) alarm_moments: Vec<Moment>,
    pub(crate) breach: Option<Breach>,
    pub(crate) draws: Vec<Draw>,
    pub(crate) leads: Vec<Lead>,
    pub(crate) models: Vec<&'static str>,
    /// Why the SDP was asked for and not used.
    pub(crate) fallbacks: Vec<String>,
    /// Paths that reached the end of the closure.
    pub(crate) finished_paths: u64,
    /// The last step that `simulate` or `forever` began.
    pub(crate) last_step: Option<usize>,
    /// Whether `assume` dropped a path.
    pub(crate) has_dropped: bool,
    /// How many further paths its decisions have opened.
    pub(crate) forks: u64,
    /// Whether some alarm is about only a part of its operands' ranges.
    pub(crate) has_doubtful_alarm: bool,
    pub(crate) has_forever: bool,
    pub(crate) merged_loops: Vec<MergedLoop>,
    pub(crate) profiles: Vec<Profile>,
    pub(crate) unrepeated: Option<Unrepeated>,
    /// The floats and words of all states that were kept apart by their layouts alone.
    pub(crate) layout_surplus: u64,
    /// Whether an output has products of different symbols, which the SDP bounds better.
    pub(crate) has_cross_terms: bool,
    pub(crate) operations: u64,
    pub(crate) stop: Option<Stop>,
    #[cfg(feature = "plots")]
    pub(crate) detail: super::detail::Detail,
}

impl Record {
    fn moment(&self, step: Option<usize>) -> Moment {
        Moment { step, draws: self.draws.len() }
    }

    pub(crate) fn output(&self, focus: &Focus) -> Option<&Output> {
        match focus {
            Focus::Result => self.result.as_ref(),
            Focus::Observed(name) => {
                self.observed.iter().find(|(known, _)| known == name).map(|(_, output)| output)
            }
        }
    }
}

impl Engine {
    /// Records a value of the observed `name`, or of the result.
    pub(super) fn record_output(&mut self, name: Option<&str>, operand: Operand) {
        if self.muted {
            return;
        }
        if name.is_none() && self.record.finished_paths < SOLVED_RESULTS {
            // Merge points may have used up the solvers' budgets, but the result has its own.
            self.plan.linear_programs += 1;
            self.plan.semidefinite_programs = self.plan.semidefinite_programs.saturating_add(1);
        }
        let is_focus = match &self.plan.focus {
            Some(Focus::Result) => name.is_none(),
            Some(Focus::Observed(focus)) => name == Some(focus),
            None => false,
        };
        let mut floats = self.sharpen(operand);
        // A pass that is after one claim spends the solvers only where the claim is in doubt.
        if self.plan.claim.is_none_or(|claim| is_focus && !claim.encloses(floats.range)) {
            floats = self.solved_floats(operand);
        }
        // Whether the solvers ran depends on a budget, so it must not change how far a replay gets.
        let certain = if name.is_some() { self.arena.floats(operand) } else { floats };
        if super::ranges::is_impossible(certain) {
            super::stop::abandon();
        }
        #[cfg(feature = "plots")]
        self.note_output(name, operand);
        let observed = &mut self.record.observed;
        let output = match name {
            None => self.record.result.get_or_insert_default(),
            Some(name) => {
                let at =
                    observed.iter().position(|(known, _)| known == name).unwrap_or_else(|| {
                        observed.push((name.to_owned(), Output::default()));
                        observed.len() - 1
                    });
                &mut observed[at].1
            }
        };
        let before = output.floats.range;
        output.add(floats, self.step);
        if self.step == Some(LATE) {
            output.unrolled = output.unrolled.min(self.record.last_step.map_or(0, |last| last + 1));
        }

        if !is_focus {
            return;
        }
        if self.plan.claim.is_some_and(|claim| claim.intersect(floats.range).is_empty()) {
            let value = if floats.range.is_empty() { f64::NAN } else { floats.range.lo() };
            let moment = self.record.moment(self.step);
            self.record.breach.get_or_insert(Breach { value, moment });
        }
        if floats.range.lo() < before.lo() {
            self.record_lead(Target::Lowest, operand, -1.0);
        }
        if floats.range.hi() > before.hi() {
            self.record_lead(Target::Highest, operand, 1.0);
        }
    }

    /// Raises an alarm about an operation at the current place.
    pub(super) fn raise(&mut self, kind: AlarmKind, operation: &str, operands: &[Operand]) {
        let ranges: Vec<Interval> = operands.iter().map(|&o| self.arena.floats(o).range).collect();
        self.record_alarm(Alarm::new(kind, self.place, operation, &ranges), operands);
    }

    pub(super) fn record_alarm(&mut self, alarm: Alarm, operands: &[Operand]) {
        if self.muted {
            return;
        }
        let withholds_result = alarm.withholds_result();
        alarm.add_to(&mut self.record.alarms);
        if self.record.alarms.len() > self.record.alarm_moments.len() {
            self.record.alarm_moments.push(self.record.moment(self.step));
            let target = Target::Alarm { withholds_result };
            self.record_lead(target, Operand::Constant(0.0), 1.0);
            for &operand in operands.iter().filter(|operand| matches!(operand, Operand::Node(_))) {
                self.record_lead(target, operand, 1.0);
                self.record_lead(target, operand, -1.0);
            }
        }
    }
}
