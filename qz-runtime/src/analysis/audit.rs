//! Concrete runs that check an answer before it is given.
//!
//! In each run, the calls of twins are compared with their originals, which finds a twin that means
//! something else. And the run's values must lie in the computed ranges, which finds state that a
//! merge point did not save. Runs are samples: they can take an answer away, and never give one.

use std::time::Instant;

use super::findings::Findings;
use super::first_pass::Root;
use super::sampling::Sample;
use super::stray::Stray;
use super::{Analysis, DrawnValue, Explanation, Report};
use crate::explore::{Picker, Plan, RepetitionTest, run_pass};
use crate::interval::Interval;
use crate::record::{Captures, Limit, MergedLoop, Merging, Record};
use crate::twin::{Comparisons, comparing};

/// A run is earned by this many operations of the analysis, for a report and for a verdict.
const OPERATIONS_PER_RUN: [u64; 2] = [4096, 64];
/// And this many by each fork.
const RUNS_PER_FORK: u64 = 3;
const MOST_RUNS: u64 = 64;
/// What a verdict gets, or a loop of any length, however little work it was.
const LEAST_RUNS_OF_A_CLAIM: u64 = 12;
/// Further tries in place of the runs that `assume` drops.
const MOST_RETRIES: u64 = 256;
/// The runs end after this many operations for each of the analysis, whose own are far slower, but
/// not before that many: for a report, and for a verdict.
const BUDGET_OF_A_REPORT: (u64, u64) = (1, 4_000);
const BUDGET_OF_A_CLAIM: (u64, u64) = (3, 20_000);
/// What an operation in exact arithmetic counts for.
const EXACT_COST: u64 = 4;
const MOST_OPERATIONS: u64 = 20_000_000;
/// The steps whose inputs a run lists one by one. Memory stays flat after them.
const LISTED_STEPS: usize = 64;
const SHORT_HORIZON: usize = 8;
/// The steps and operations for which the step of `forever` is tested, by what it captures.
const TEST_OF_CELLS: (usize, u64) = (1_100_000, MOST_OPERATIONS);
const TEST_OF_SHARED: (usize, u64) = (140_000, 1_000_000);
const SHORT_TEST: (usize, u64) = (12_000, 60_000);
/// The same for the tour of any merged step's branches.
const TOUR_OF_CELLS: (usize, u64) = (60_000, 2_000_000);
const SHORT_TOUR: (usize, u64) = (4_000, 40_000);
/// Where in their ranges the inputs stay during such a test. All but the first are this much shorter.
const CONSTANT_INPUTS: [f64; 4] = [0.618, 1.0, 0.0, 0.5];
const LATER_TEST_DIVISOR: usize = 16;

/// The checks on one answer.
pub(super) struct Audit<'a> {
    analysis: &'a Analysis<'a>,
    /// The pass over all inputs.
    root: &'a Record,
    findings: &'a Findings,
    deadline: Option<Instant>,
    operations: u64,
    compared_calls: u64,
}

/// Why an answer cannot be given.
pub(super) enum Objection {
    /// A twin differs from its original, so not even its concrete runs say anything.
    WrongTwin(Explanation),
    /// The bounds miss an execution.
    WrongBounds(Explanation),
}

impl Objection {
    pub(super) fn into_explanation(self) -> Explanation {
        let (Objection::WrongTwin(explanation) | Objection::WrongBounds(explanation)) = self;
        explanation
    }
}

impl Analysis<'_> {
    /// Runs `checks` on `report`, and withdraws its bounds if they object.
    pub(super) fn audit(
        &self,
        root: &Root,
        report: &mut Report,
        checks: impl FnOnce(&mut Audit<'_>) -> Result<(), Objection>,
    ) -> Result<(), Objection> {
        let (findings, deadline, root) =
            (&report.findings, self.audit_deadline(root), &root.record);
        let mut audit =
            Audit { analysis: self, root, findings, deadline, operations: 0, compared_calls: 0 };
        let outcome = checks(&mut audit);
        report.compared_calls += audit.compared_calls;
        match &outcome {
            Ok(()) => {}
            Err(Objection::WrongBounds(why)) => report.findings.stop = Some(why.clone()),
            Err(Objection::WrongTwin(why)) => {
                (report.findings.stop, report.attained) = (Some(why.clone()), Interval::EMPTY);
            }
        }
        outcome
    }
}

impl Audit<'_> {
    /// Checks bounds that took `boxes` passes: on the `notable` runs of the search, and on as many
    /// others as the work and the forks warrant.
    pub(super) fn check_bounds<'s>(
        &mut self,
        notable: impl IntoIterator<Item = &'s Sample>,
        boxes: u64,
        is_claim: bool,
    ) -> Result<(), Objection> {
        let has_outputs = self.findings.result.is_some() || !self.findings.observed.is_empty();
        let only_draws = !has_outputs && self.root.operations <= self.root.draws.len() as u64;
        if self.findings.stop.is_some() || only_draws {
            return Ok(());
        }
        notable.into_iter().try_for_each(|sample| self.check_run(sample))?;

        let work = self.root.operations.saturating_mul(boxes);
        let (share, floor) = if is_claim { BUDGET_OF_A_CLAIM } else { BUDGET_OF_A_REPORT };
        let budget = work.saturating_mul(share).clamp(floor, MOST_OPERATIONS);
        let has_forever = self.root.has_forever || self.root.stop.is_some();
        let least = if is_claim || has_forever { LEAST_RUNS_OF_A_CLAIM } else { 1 };
        let earned = work / OPERATIONS_PER_RUN[usize::from(is_claim)]
            + RUNS_PER_FORK.saturating_mul(self.root.forks);
        let mut runs_left = (least + earned.min(MOST_RUNS)).min(MOST_RUNS);
        let (start, mut step_cost) = (self.operations, 1);
        for index in 0..runs_left + MOST_RETRIES {
            let horizon = if has_forever { horizon(index, budget / step_cost) } else { 0 };
            let sample = Sample { wishes: Vec::new(), picker: picker(index), horizon };
            let run = self.run(&sample, Some(2 * budget.max(self.root.operations)))?;
            step_cost = step_cost.max(run.operations / (horizon as u64 + 1));
            runs_left -= u64::from(!run.has_dropped);
            if runs_left == 0 || self.operations - start > budget / 10 * 9 || self.is_late() {
                break;
            }
        }
        let mut loops = self.root.merged_loops.iter();
        loops.try_for_each(|merged| self.check_step(merged, budget, is_claim))
    }

    /// Tests that the step of a loop repeats itself: the longer, the likelier that it hides a clock.
    fn check_step(
        &self,
        merged: &MergedLoop,
        budget: u64,
        is_claim: bool,
    ) -> Result<(), Objection> {
        let (steps, operations) = match (merged.merging, merged.captures) {
            (Merging::Skipped, _) | (Merging::Repeated, Captures::Nothing) => return Ok(()),
            (Merging::Repeated, Captures::Cells) => (usize::MAX, budget),
            (Merging::Endless, Captures::Cells) => TEST_OF_CELLS,
            (Merging::Endless, Captures::Shared) if is_claim => TEST_OF_SHARED,
            (Merging::Endless, Captures::Shared) => SHORT_TEST,
            (Merging::Endless, Captures::Nothing) if is_claim => SHORT_TEST,
            _ => (usize::MAX, budget / 4),
        };
        let test = |steps, profiles| RepetitionTest { place: merged.place, steps, profiles };
        let mut divisor = 1;
        for fraction in CONSTANT_INPUTS.into_iter().take_while(|_| !self.is_late()) {
            let own = test(steps / divisor, Vec::new());
            let run = self.repeat_step(own, fraction, operations / divisor as u64)?;
            // One long run is enough, unless `assume` ended it.
            divisor = if run.has_dropped { divisor } else { LATER_TEST_DIVISOR };
        }
        let (steps, operations) = match merged.captures {
            _ if self.root.profiles.is_empty() => return Ok(()),
            Captures::Cells => TOUR_OF_CELLS,
            _ if is_claim => SHORT_TOUR,
            _ => return Ok(()),
        };
        let (profiles, fraction) = (&self.root.profiles, CONSTANT_INPUTS[0]);
        let tour = self.repeat_step(test(steps, profiles.clone()), fraction, operations)?;
        // A profile that `assume` or a panic rejects has kept the tour from the rest.
        if tour.has_dropped || !tour.alarms.is_empty() {
            for profile in profiles {
                let alone = test(steps / profiles.len(), vec![profile.clone()]);
                self.repeat_step(alone, fraction, operations / profiles.len() as u64)?;
            }
        }
        Ok(())
    }

    fn repeat_step(
        &self,
        test: RepetitionTest,
        fraction: f64,
        most_operations: u64,
    ) -> Result<Record, Objection> {
        let (Analysis { closure, .. }, mut settings) = (self.analysis, self.analysis.settings);
        let sample = Sample {
            wishes: Vec::new(),
            picker: Picker::Fraction(fraction),
            horizon: SHORT_HORIZON,
        };
        // A tour takes more steps than the loop does, so what it meets need not lie in the bounds.
        let is_bounded = test.profiles.is_empty() && !settings.is_real();
        let plan = Plan {
            repetition_test: Some(test),
            listed_steps: Some(LISTED_STEPS),
            deadline: self.deadline,
            ..sample.plan(true)
        };
        settings.set_limit(Limit::Operations, most_operations);
        let run = run_pass(closure, &settings, plan);
        let stray = Stray::of_native_run(&run, self.findings).filter(|_| is_bounded);
        let why = match (&run.unrepeated, stray) {
            (Some(unrepeated), _) => Explanation::unrepeated_step(unrepeated, &drawn(&run)),
            (None, Some(stray)) => stray.explain(&drawn(&run), None),
            (None, None) => return Ok(run),
        };
        Err(Objection::WrongBounds(why))
    }

    /// Checks a run that the search has made.
    pub(super) fn check_run(&mut self, sample: &Sample) -> Result<(), Objection> {
        self.run(sample, None).map(drop)
    }

    fn is_late(&self) -> bool {
        self.deadline.is_some_and(|deadline| Instant::now() > deadline)
    }

    /// Makes a run and checks it, as far as it gets within `most_operations`.
    fn run(&mut self, sample: &Sample, most_operations: Option<u64>) -> Result<Record, Objection> {
        let Analysis { closure, settings, .. } = self.analysis;
        let mut own_settings = *settings;
        most_operations
            .into_iter()
            .for_each(|most| own_settings.set_limit(Limit::Operations, most));
        let plan = |native| Plan {
            listed_steps: most_operations.map(|_| LISTED_STEPS),
            deadline: self.deadline,
            ..sample.plan(native)
        };
        let (run, Comparisons { calls, mismatch }) =
            comparing(settings, || run_pass(closure, &own_settings, plan(true)));
        self.compared_calls += calls;
        self.operations += run.operations;
        if let Some(mismatch) = mismatch {
            return Err(Objection::WrongTwin(Explanation::wrong_twin(&mismatch)));
        }
        // Exact runs are dear, and what they can find arises only where paths were merged.
        let has_merged = self.root.forks > 0 || !self.root.merged_loops.is_empty();
        if self.findings.stop.is_some() || (settings.is_real() && !has_merged) {
            return Ok(run);
        }
        let stray = if settings.is_real() {
            // Native values need not lie in the bounds. The exact ones do, and cost as much as a pass.
            let most = 2 * self.root.operations.min(2 * run.operations) + 64;
            own_settings.set_limit(Limit::Operations, most);
            let exact = run_pass(closure, &own_settings, plan(false));
            self.operations += EXACT_COST * exact.operations;
            Stray::of_exact_run(&exact, self.findings)
        } else {
            Stray::of_native_run(&run, self.findings)
        };
        let Some(stray) = stray else { return Ok(run) };
        let steps = run.has_forever.then_some(sample.horizon);
        Err(Objection::WrongBounds(stray.explain(&drawn(&run), steps)))
    }
}

fn drawn(run: &Record) -> Vec<DrawnValue> {
    run.draws.iter().map(DrawnValue::of).collect()
}

/// A generic point first: at the ends and in the middle, different functions often agree.
fn picker(index: u64) -> Picker {
    match index {
        1 => Picker::Fraction(1.0),
        2 => Picker::Fraction(0.0),
        4 => Picker::Fraction(0.5),
        7 => Picker::Zero,
        _ if index % 4 == 1 => Picker::Corner(index),
        _ if index % 8 == 2 => Picker::Special(index),
        _ => Picker::Uniform(index),
    }
}

/// The steps of `forever` in a run, if all runs may take `affordable` steps. The first is short, to
/// learn what a step costs. Later ones are short again, since `assume` may drop every long run.
fn horizon(index: u64, affordable: u64) -> usize {
    match index {
        0 => SHORT_HORIZON,
        1..=3 => SHORT_HORIZON.max(affordable as usize / 5),
        _ => [1, 0, 2, 33, 5][index as usize % 5],
    }
}
