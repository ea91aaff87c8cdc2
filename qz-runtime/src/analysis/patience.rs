//! How long the first pass of a search unrolls a loop whose exit it cannot decide.
//!
//! A loop that ends on a tolerance is short on every input, but over all inputs at once its ranges
//! never come within the tolerance. Only splitting helps then. A loop that is really long needs its
//! rounds, and splitting would not shorten it. Concrete runs tell the two apart.

use std::time::Instant;

use super::Analysis;
use super::goal::Goal;
use super::sampling::Sample;
use crate::explore::{Picker, Plan, run_pass};
use crate::record::{AlarmKind, Limit, Record, Stop};

/// The undecided rounds that a first pass may get, unless it gets all that the limit allows.
const PATIENCES: [u64; 3] = [32, 128, 512];

const PROBES: [Picker; 6] = [
    Picker::Fraction(0.5),
    Picker::Fraction(0.0),
    Picker::Fraction(1.0),
    Picker::Corner(1),
    Picker::Uniform(1),
    Picker::Uniform(2),
];

/// The steps of `forever` in a probe.
const PROBED_STEPS: usize = 16;

/// The record of `pass`, with as little patience as the concrete runs suggest.
pub(super) fn with_patience(
    analysis: &Analysis<'_>,
    goal: Option<&Goal>,
    deadline: Option<Instant>,
    pass: impl Fn(Option<u64>) -> Record,
) -> Record {
    // No other goal splits a box for a loop's sake.
    if !matches!(goal, Some(Goal::Within(..) | Goal::Safe)) {
        return pass(None);
    }
    let hasty = pass(Some(PATIENCES[0]));
    let has_stalled = hasty.alarms.iter().any(|alarm| alarm.kind == AlarmKind::EndlessLoop);
    let has_stopped =
        matches!(hasty.stop, Some(Stop::Limit { limit: Limit::UndecidedIterations, .. }));
    if !has_stalled && !has_stopped {
        return hasty;
    }
    match PATIENCES.into_iter().find(|&most| runs_end_within(analysis, most / 2, deadline)) {
        Some(patience) if patience == PATIENCES[0] => hasty,
        patience => pass(patience),
    }
}

/// Whether no loop of a few concrete runs takes more than so many `iterations`.
fn runs_end_within(analysis: &Analysis<'_>, iterations: u64, deadline: Option<Instant>) -> bool {
    let mut settings = analysis.settings;
    settings.set_limit(Limit::Iterations, iterations);
    PROBES.into_iter().all(|picker| {
        let sample = Sample { wishes: Vec::new(), picker, horizon: PROBED_STEPS };
        let plan = Plan { deadline, ..sample.plan(true) };
        run_pass(&analysis.closure, &settings, plan).stop.is_none()
    })
}
