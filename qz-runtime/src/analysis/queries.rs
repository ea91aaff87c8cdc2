//! The questions that an analysis answers.

use std::ops::RangeInclusive;

use super::audit::Objection;
use super::bounds::InputSummary;
use super::findings::Findings;
use super::first_pass::{Root, reject_misuse};
use super::goal::Goal;
use super::sampling::{Sample, Witness};
use super::search::{Conclusion, HORIZONS, Search};
use super::{Analysis, Claim, Counterexample, Explanation, Report, Undecided, Verdict};
use crate::interval::Interval;
use crate::record::Focus;

/// The steps, over all boxes, in which a survivor is sought at one horizon of `forever`.
const SURVIVOR_STEPS: u64 = 8192;

impl Analysis<'_> {
    /// Bounds the outputs in one pass, without splitting the inputs.
    #[track_caller]
    pub fn bounds(&self) -> Report {
        let mut root = self.root(None);
        self.try_other_method(&mut root);
        let findings = std::mem::take(&mut root.findings);
        let mut report = report(&root, findings);
        _ = self.audit_bounds(&root, &mut report, &[]);
        self.finish(report)
    }

    /// Splits the inputs until the result's range is within `1 + tolerance` of a width that is
    /// really attained, or the budget ends. If the closure returns `()`, does so for each observed
    /// name.
    ///
    /// # Panics
    /// If `tolerance` is negative or NaN.
    #[track_caller]
    pub fn tighten(&self, tolerance: f64) -> Report {
        assert!(tolerance >= 0.0, "`tighten` needs a tolerance of 0 or more, not {tolerance}");
        let mut first = self.root(Some(&Goal::Tight(Focus::Result, tolerance)));
        let focuses: Vec<Focus> = match first.findings.result {
            Some(_) => vec![Focus::Result],
            None => first
                .findings
                .observed
                .iter()
                .map(|(name, _)| Focus::Observed(name.clone()))
                .collect(),
        };
        let mut report = report(&first, first.findings.clone());
        let mut notable = Vec::new();
        for focus in focuses {
            let own;
            let goal = Goal::Tight(focus, tolerance);
            let root = if goal.focus() == Some(&Focus::Result) {
                &first
            } else {
                own = match self.most_time {
                    // The user's limit is for the whole query.
                    Some(_) => self.root_until(Some(&goal), first.deadline),
                    None => Root { deadline: first.deadline, ..self.root(Some(&goal)) },
                };
                &own
            };
            let Conclusion { findings, evidence, boxes, obstacle, merged_loops } =
                self.search(&goal, root, report.boxes - 1);
            merged_loops.into_iter().for_each(|merged| first.record.note_merged(merged));
            report.findings.sharpen(&findings);
            report.boxes += boxes - 1;
            report.attained = evidence.attained;
            notable.extend(evidence.notable_runs().cloned());
            let stuck = evidence.stuck.map(|(stop, _)| Explanation::of_stop(&stop));
            report.shortfall = report.shortfall.or(stuck).or(obstacle);
        }
        _ = self.audit_bounds(&first, &mut report, &notable);
        self.finish(report)
    }

    /// Whether, for every input, the closure ends without a panic and returns a number in `range`.
    /// Splits the inputs as needed.
    ///
    /// # Panics
    /// If `range` is reversed or NaN, or the closure returns `()`.
    #[track_caller]
    pub fn check(&self, range: RangeInclusive<f64>) -> Verdict {
        self.decide(Claim::Within(Focus::Result, claimed(range)))
    }

    /// As [`check`](Self::check), for every value observed under `name`.
    ///
    /// # Panics
    /// If `range` is reversed or NaN, or nothing is observed under that name.
    #[track_caller]
    pub fn check_observed(&self, name: &str, range: RangeInclusive<f64>) -> Verdict {
        self.decide(Claim::Within(Focus::Observed(name.to_owned()), claimed(range)))
    }

    /// Whether, for every input, the closure ends with no panic, no NaN or infinity made from finite
    /// operands, and no saturating cast. A plain `assert!` in the closure makes a further claim.
    #[track_caller]
    pub fn check_safe(&self) -> Verdict {
        self.decide(Claim::Safe)
    }

    fn finish(&self, report: Report) -> Report {
        #[cfg(feature = "plots")]
        if self.is_illustrated {
            return self.illustrate(report);
        }
        report
    }

    #[track_caller]
    fn decide(&self, claim: Claim) -> Verdict {
        let verdict = self.judge(claim);
        #[cfg(feature = "plots")]
        if self.is_illustrated {
            return self.illustrate_verdict(verdict);
        }
        verdict
    }

    #[track_caller]
    fn judge(&self, claim: Claim) -> Verdict {
        let goal = match &claim {
            Claim::Within(focus, range) => Goal::Within(focus.clone(), *range),
            Claim::Safe => Goal::Safe,
        };
        let mut root = self.root(Some(&goal));
        require_output(&goal, &root.findings);
        let Conclusion { findings, evidence, boxes, obstacle, merged_loops } =
            self.search(&goal, &root, 0);
        merged_loops.into_iter().for_each(|merged| root.record.note_merged(merged));
        // A first pass that was cut short has not seen every output, nor every `assume`.
        if root.findings.stop.is_some() {
            require_output(&goal, &findings);
        }
        let may_drop = root.record.has_dropped || root.record.stop.is_some();
        let mut report = Report {
            claim: Some(claim),
            attained: evidence.attained,
            boxes,
            ..report(&root, findings)
        };

        if let Some(witness) = evidence.witness {
            return self.refutation(&root, witness, report);
        }
        let mut notable: Vec<Sample> = evidence.notable_runs().cloned().collect();
        let stuck = evidence.stuck.map(|(stop, draws)| Explanation::stuck_run(&stop, &draws));
        let obstacle = match stuck.or(obstacle) {
            None if !report.findings.may_finish => Some(Explanation::no_survivor(true, "")),
            None if may_drop && evidence.survivor.is_none() => {
                self.find_survivor(&root, goal.focus()).map(|run| notable.push(run)).err()
            }
            obstacle => obstacle,
        };
        let objection = self.audit_bounds(&root, &mut report, &notable).err();
        match objection.map(Objection::into_explanation).or(obstacle) {
            Some(explanation) => Verdict::Unknown(Undecided { report, explanation }),
            None => Verdict::Proved(report),
        }
    }

    /// A run that breaks the claim refutes it whatever the bounds are, but only if its twins are right.
    fn refutation(&self, root: &Root, witness: Witness, mut report: Report) -> Verdict {
        let Witness { draws, value, alarm, step, horizon, models, sample } = witness;
        match self.audit(root, &mut report, |audit| audit.check_run(&sample)) {
            Err(Objection::WrongTwin(explanation)) => {
                Verdict::Unknown(Undecided { report, explanation })
            }
            _ => Verdict::Refuted(Counterexample {
                draws,
                value,
                alarm,
                step,
                horizon,
                models,
                report,
            }),
        }
    }

    fn audit_bounds(
        &self,
        root: &Root,
        report: &mut Report,
        notable: &[Sample],
    ) -> Result<(), Objection> {
        let (boxes, is_claim) = (report.boxes, report.claim.is_some());
        self.audit(root, report, |audit| audit.check_bounds(notable, boxes, is_claim))
    }

    /// A claim about no execution at all is a mistake, so a proof needs one that `assume` lets
    /// through, that has the `output`, and in which `forever` takes a step. Says why if there is none.
    #[track_caller]
    fn find_survivor(&self, root: &Root, output: Option<&Focus>) -> Result<Sample, Explanation> {
        let goal = |horizon| Goal::Survivor { output: output.cloned(), horizon };
        let mut wanted = match output {
            Some(Focus::Observed(name)) => format!(" and observes `{name}`"),
            _ => String::new(),
        };
        if !root.record.has_forever {
            let Conclusion { findings, evidence, .. } = self.search(&goal(1), root, 0);
            let is_certain = goal(1).urgency(&findings, Interval::EMPTY) == 0.0;
            return evidence.survivor.ok_or_else(|| Explanation::no_survivor(is_certain, &wanted));
        }
        for horizon in HORIZONS {
            // Unlike those of an invariant, the inputs of unrolled steps can be split.
            let unrolled = self.root_until(Some(&goal(horizon)), root.deadline);
            let withheld = self.most_boxes.saturating_sub(SURVIVOR_STEPS / horizon as u64);
            if let Some(run) = self.search(&goal(horizon), &unrolled, withheld).evidence.survivor {
                return Ok(run);
            }
        }
        wanted += " and takes a step of `forever`";
        Err(Explanation::no_survivor(false, &wanted))
    }

    #[track_caller]
    fn search(&self, goal: &Goal, root: &Root, boxes_spent: u64) -> Conclusion {
        let start = (&root.record, root.findings.clone());
        let most_boxes = self.most_boxes.saturating_sub(boxes_spent);
        let analysis =
            Analysis { closure: Box::new(&*self.closure), settings: root.settings, ..*self };
        let conclusion = Search::run(&analysis, goal, start, most_boxes, root.deadline);
        reject_misuse(conclusion.evidence.stuck.as_ref().map(|(stop, _)| stop));
        conclusion
    }
}

fn report(root: &Root, findings: Findings) -> Report {
    let inputs = InputSummary::of(&root.record.draws);
    Report {
        findings,
        inputs,
        claim: None,
        attained: Interval::EMPTY,
        boxes: 1,
        compared_calls: 0,
        assumptions: root.assumptions(),
        shortfall: None,
        #[cfg(feature = "plots")]
        illustrations: None,
    }
}

#[track_caller]
fn claimed(range: RangeInclusive<f64>) -> Interval {
    let (lo, hi) = (*range.start(), *range.end());
    assert!(!lo.is_nan() && !hi.is_nan(), "the claimed range {range:?} has a NaN bound");
    assert!(lo <= hi, "the claimed range {range:?} is reversed");
    Interval::new(lo, hi)
}

/// A claim about an output that does not exist would hold for no reason.
#[track_caller]
fn require_output(goal: &Goal, findings: &Findings) {
    if findings.stop.is_some() || !findings.may_finish {
        return;
    }
    match goal.focus() {
        Some(Focus::Result) if findings.result.is_none() => panic!(
            "the closure returns `()`, so it has no result to bound. Return a `Quad`, or claim an \
             observed name with `check_observed` or `assert_observed_within`"
        ),
        Some(Focus::Observed(name)) => findings.require_observed(name),
        _ => {}
    }
}
