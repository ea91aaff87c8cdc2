//! The SDP, tried unasked on a claim that the first pass and the first samples leave open.

use std::time::Instant;

use super::Search;
use crate::analysis::findings::Findings;
use crate::analysis::goal::Goal;
use crate::explore::{Plan, run_pass};
use crate::interval::Interval;
use crate::projection::Projection;
use crate::record::Record;

/// For merge points and observations; the result has a budget of its own.
const MOST_PROGRAMS: u32 = 32;

impl Search<'_> {
    /// Repeats the pass over all inputs, if the SDP could settle the claim. It gets half of the time
    /// that is left, since splitting may do better.
    pub(super) fn try_sdp(&self, root: &Record, findings: &mut Findings) {
        let (goal, mut settings) = (self.sampler.goal, self.sampler.analysis.settings);
        let Goal::Within(focus, claim) = goal else { return };
        if settings.rules.projection != Projection::Fast
            || !root.has_cross_terms
            || goal.urgency(findings, Interval::EMPTY).is_infinite()
            || self.evidence.is_final(goal)
        {
            return;
        }
        settings.rules.projection = Projection::Sdp;
        let now = Instant::now();
        let plan = Plan {
            focus: Some(focus.clone()),
            claim: Some(*claim),
            semidefinite_programs: MOST_PROGRAMS,
            deadline: self.sampler.deadline.map(|end| now + end.saturating_duration_since(now) / 2),
            ..Plan::default()
        };
        let mut record = run_pass(&self.sampler.analysis.closure, &settings, plan);
        findings.sharpen(&Findings::take_from(&mut record));
    }
}
