//! Dearer passes over all inputs, tried unasked on a goal that the first pass and the first samples
//! leave open. Each gets half of the time that is left, since splitting may do better.

use super::Search;
use crate::analysis::escalation::Escalation;
use crate::analysis::findings::Findings;
use crate::analysis::goal::Goal;
use crate::explore::{Plan, Settings, run_pass};
use crate::interval::Interval;
use crate::projection::Projection;
use crate::record::Record;

/// For merge points and observations; the result has a budget of its own.
const MOST_PROGRAMS: u32 = 32;
/// Dearer settings serve the rest of the search if they leave at most this share of the excess.
const WORTH_KEEPING: f64 = 0.5;

impl Search<'_> {
    /// `findings` are those of `root`, and are sharpened.
    pub(super) fn try_harder(&mut self, root: &Record, findings: &mut Findings) {
        if self.sampler.goal.horizon().is_none() {
            self.escalate(root, findings);
        }
        self.try_sdp(root, findings);
    }

    fn escalate(&mut self, root: &Record, findings: &mut Findings) {
        use Escalation::{MoreEffort, MoreSymbols, OtherMethod};
        if let Some(other) = OtherMethod.of(self.settings, root)
            && let Some(record) = self.try_settings(other, findings)
            && let Some(thorough) =
                MoreEffort.of(other, &record).filter(|_| !root.may_gain_by_effort)
        {
            self.try_settings(thorough, findings);
        }
        if let Some(thorough) = MoreEffort.of(self.settings, root) {
            self.try_settings(thorough, findings);
        }
        let mut larger = MoreSymbols.of(self.settings, root);
        while let Some(settings) = larger {
            let record = self.try_settings(settings, findings);
            let is_kept = self.settings.rules.symbols == settings.rules.symbols;
            larger =
                record.filter(|_| is_kept).and_then(|record| MoreSymbols.of(settings, &record));
        }
    }

    fn try_settings(&mut self, settings: Settings, findings: &mut Findings) -> Option<Record> {
        (!self.is_over()).then_some(())?;
        let (deadline, linear_programs) = (self.share_of_time(2), MOST_PROGRAMS);
        let mut record =
            self.pass_with(&settings, Plan { deadline, linear_programs, ..Plan::default() });
        let own = Findings::take_from(&mut record);
        let [before, after] =
            [&*findings, &own].map(|it| self.sampler.goal.urgency(it, self.evidence.attained));
        let has_invariant_at_last = findings.stop.is_some() && own.stop.is_none();
        if (after <= WORTH_KEEPING * before && after.is_finite()) || has_invariant_at_last {
            self.settings = settings;
        }
        self.merged_loops.extend(&record.merged_loops);
        self.has_forever |= record.has_unlisted_steps;
        self.sharpen_all(findings, &own);
        if !record.has_leapt && !record.has_forever && !self.is_over() {
            self.follow_leads(&record, &own);
        }
        Some(record)
    }

    /// Repeats the pass with the SDP, if that could settle the claim.
    fn try_sdp(&mut self, root: &Record, findings: &mut Findings) {
        let (goal, mut settings) = (self.sampler.goal, self.settings);
        let Goal::Within(focus, claim) = goal else { return };
        if settings.rules.projection != Projection::Fast
            || !root.has_cross_terms
            || goal.urgency(findings, Interval::EMPTY).is_infinite()
            || self.is_over()
        {
            return;
        }
        settings.rules.projection = Projection::Sdp;
        let plan = Plan {
            focus: Some(focus.clone()),
            claim: Some(*claim),
            aim: Some(*claim),
            semidefinite_programs: MOST_PROGRAMS,
            deadline: self.share_of_time(2),
            ..Plan::default()
        };
        let mut record = run_pass(&self.sampler.analysis.closure, &settings, plan);
        self.sharpen_all(findings, &Findings::take_from(&mut record));
    }

    /// Uses `whole`, which covers all inputs, for `findings` and for every open box.
    fn sharpen_all(&mut self, findings: &mut Findings, whole: &Findings) {
        findings.sharpen(whole);
        for mut open in std::mem::take(&mut self.open).into_sorted_vec() {
            open.findings.sharpen(whole);
            self.file(open);
        }
    }
}
