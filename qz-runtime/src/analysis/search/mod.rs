//! Best-first branch and bound over the inputs.
//!
//! Boxes are split in batches whose size depends only on the work done so far, and results are taken
//! in the batch's order. So the number of threads changes nothing, unless time runs out.

mod harder;
mod hunt;
mod open;

use std::collections::BinaryHeap;
use std::time::{Duration, Instant};

use rayon::prelude::*;

use super::findings::Findings;
use super::goal::Goal;
use super::progress::Progress;
use super::sampling::{Aim, Evidence, Sample, Sampler, picker, wishes};
use super::splitting::{Part, Split, UNTRIED_GAIN};
use super::{Analysis, Explanation};
use crate::explore::{Plan, Restrictions, Settings, run_pass};
use crate::interval::Interval;
use crate::record::{Alarm, AlarmKind, Lead, Limit, MergedLoop, Obstacle, Record, Stop};
pub(super) use hunt::HORIZONS;
use open::Open;

const LARGEST_BATCH: usize = 128;
/// Work that is expected to take less stays on one thread, since waking another takes about as long.
const WORTH_SHARING: Duration = Duration::from_micros(500);
/// The linear programs that the pass over one part of the inputs may solve at its merge points.
const LINEAR_PROGRAMS: u32 = 2;
/// A loop that did not end on a wider box either converges quickly on this one, or not at all.
const PATIENCE: u64 = 24;
/// Where `forever` finds no invariant, narrower parameters may help; but each try is slow. So cuts go
/// this deep, and that much deeper for each parameter, up to three.
const DEEPEST_WITHOUT_INVARIANT: (u32, u32) = (3, 4);
/// The boxes that are split at the first settings, before dearer ones are tried on the whole of a loop.
const QUICK_BOXES: u64 = 48;

/// How a search ended.
pub(super) struct Conclusion {
    /// Covers all inputs.
    pub(super) findings: Findings,
    pub(super) evidence: Evidence,
    pub(super) boxes: u64,
    /// Why some box is not settled, unless the evidence ended the search.
    pub(super) obstacle: Option<Explanation>,
    /// Those of the dearer passes, whose steps the audit must test too.
    pub(super) merged_loops: Vec<MergedLoop>,
}

pub(super) struct Search<'a> {
    sampler: Sampler<'a>,
    /// Those of its passes.
    settings: Settings,
    most_boxes: u64,
    /// Also set if the first pass was cut short, and so may have missed one.
    has_forever: bool,
    horizon: usize,
    open: BinaryHeap<Open>,
    settled: Findings,
    evidence: Evidence,
    merged_loops: Vec<MergedLoop>,
    boxes: u64,
    samples: u64,
    random: fastrand::Rng,
}

impl<'a> Search<'a> {
    /// Searches from `root`, the pass over all inputs, whose `findings` have been taken out of it.
    pub(super) fn run(
        analysis: &'a Analysis<'a>,
        goal: &'a Goal,
        (root, mut findings): (&Record, Findings),
        most_boxes: u64,
        deadline: Option<Instant>,
    ) -> Conclusion {
        let mut search = Search {
            sampler: Sampler { analysis, goal, deadline },
            settings: analysis.settings,
            most_boxes,
            has_forever: root.has_forever || root.has_unlisted_steps || root.stop.is_some(),
            horizon: goal.horizon().unwrap_or(0),
            open: BinaryHeap::new(),
            settled: Findings::default(),
            evidence: Evidence::starting_from(Interval::EMPTY),
            merged_loops: Vec::new(),
            boxes: 1,
            samples: 0,
            random: fastrand::Rng::with_seed(0),
        };
        let is_open = goal.urgency(&findings, Interval::EMPTY) > 0.0;
        if is_open {
            search.sample_root(root, &findings);
        }
        let whole = search.open_box(Part::default(), root, findings.clone(), 0);
        search.file(whole);
        if is_open {
            if root.may_gain_by_effort || root.most_steps > 0 {
                search.split_briefly();
            }
            search.sample_long_runs(root);
            search.try_harder(root, &mut findings);
        }
        let obstacle = search.split_until_settled().err();
        if obstacle.is_some() {
            search.sample_at_last();
        }
        let Search { open, mut settled, evidence, boxes, has_forever, merged_loops, .. } = search;
        open.iter().for_each(|open| settled.include(&open.findings, has_forever));
        Conclusion { findings: settled, evidence, boxes, obstacle, merged_loops }
    }

    fn is_out_of_time(&self) -> bool {
        self.sampler.deadline.is_some_and(|deadline| Instant::now() > deadline)
    }

    /// Splits a few boxes, within a third of the time.
    fn split_briefly(&mut self) {
        let (most_boxes, deadline) = (self.most_boxes, self.sampler.deadline);
        (self.most_boxes, self.sampler.deadline) =
            (most_boxes.min(QUICK_BOXES), self.share_of_time(3));
        _ = self.split_until_settled();
        (self.most_boxes, self.sampler.deadline) = (most_boxes, deadline);
    }

    /// When one of so many `shares` of the time that is left will have passed.
    fn share_of_time(&self, shares: u32) -> Option<Instant> {
        let now = Instant::now();
        self.sampler.deadline.map(|end| now + end.saturating_duration_since(now) / shares)
    }

    fn is_over(&self) -> bool {
        self.open.is_empty() || self.evidence.is_final(self.sampler.goal) || self.is_out_of_time()
    }

    fn split_until_settled(&mut self) -> Result<(), Explanation> {
        let mut progress = Progress::start();
        let mut time_per_box = Duration::ZERO;
        while !self.evidence.is_final(self.sampler.goal) {
            let batch = self.next_batch()?;
            if batch.is_empty() {
                break;
            }
            let halves = 2 * batch.len();
            let divide = |(at, parent): (usize, &Open)| {
                let started = Instant::now();
                (self.divide(parent, at, time_per_box > WORTH_SHARING), started.elapsed())
            };
            let (results, times): (Vec<[(Open, Evidence); 2]>, Vec<Duration>) =
                if time_per_box * halves as u32 > WORTH_SHARING {
                    batch.par_iter().enumerate().map(divide).unzip()
                } else {
                    batch.iter().enumerate().map(divide).unzip()
                };
            time_per_box = times.iter().sum::<Duration>() / halves as u32;
            self.boxes += halves as u64;
            for (half, evidence) in results.into_iter().flatten() {
                self.evidence.include(evidence);
                self.file(half);
            }
            self.sample_blindly((1, u64::MAX));
            progress.update(self.boxes, self.open.len());
        }
        Ok(())
    }

    /// The most urgent boxes; none if all are settled.
    fn next_batch(&mut self) -> Result<Vec<Open>, Explanation> {
        let affordable = self.most_boxes.saturating_sub(self.boxes) / 2;
        let size = (1 + self.boxes / 16).min(affordable).min(LARGEST_BATCH as u64) as usize;
        let mut batch = Vec::new();
        while let Some(open) = self.open.pop() {
            // Attained values only spread, so an urgency can only have fallen.
            if self.sampler.goal.urgency(&open.findings, self.evidence.attained) < open.urgency {
                self.file(open);
                continue;
            }
            if batch.len() < size
                && open.split.is_some()
                && (!batch.is_empty() || !self.is_out_of_time())
            {
                batch.push(open);
                continue;
            }
            let obstacle = batch.is_empty().then(|| self.obstacle(&open, size == 0));
            self.open.push(open);
            return obstacle.map_or(Ok(batch), Err);
        }
        Ok(batch)
    }

    /// Why a box is not settled, and is not split either.
    fn obstacle(&self, open: &Open, is_out_of_boxes: bool) -> Explanation {
        if let Some(stop) = open.findings.stop.as_ref().or(open.growth.as_ref()) {
            return stop.clone();
        }
        let explanation = match open.split {
            None => Explanation::cannot_split(),
            _ if is_out_of_boxes => Explanation::out_of("boxes", "max_boxes"),
            _ => Explanation::out_of("time", "max_time"),
        };
        match self.sampler.goal.advice(&open.findings) {
            Some(advice) => explanation.with_advice(advice),
            None => explanation,
        }
    }

    fn file(&mut self, mut open: Open) {
        open.urgency = self.sampler.goal.urgency(&open.findings, self.evidence.attained);
        if open.urgency == 0.0 {
            return self.settled.include(&open.findings, self.has_forever);
        }
        open.rank = i64::from(open.depth) * if self.random.bool() { 1 } else { -1 };
        self.open.push(open);
    }

    fn pass(&self, plan: Plan) -> Record {
        self.pass_with(&self.settings, Plan { deadline: self.sampler.deadline, ..plan })
    }

    fn pass_with(&self, settings: &Settings, plan: Plan) -> Record {
        let Sampler { analysis, goal, .. } = self.sampler;
        let plan = Plan {
            focus: goal.focus().cloned(),
            aim: goal.aim(),
            horizon: plan.horizon.or(goal.horizon()),
            wants_leads: true,
            linear_programs: plan.linear_programs.max(LINEAR_PROGRAMS),
            semidefinite_programs: u32::MAX,
            ..plan
        };
        let mut record = run_pass(&analysis.closure, settings, plan);
        Goal::blame_growth(Some(goal), &mut record);
        record
    }

    /// Analyses both halves of `parent`, which is number `at` of its batch.
    fn divide(&self, parent: &Open, at: usize, is_shared: bool) -> [(Open, Evidence); 2] {
        let split = parent.split.as_ref().expect("only boxes with a split are batched");
        let [left, right] = split.apply(&parent.part);
        let seed = self.boxes + 2 * at as u64;
        let first = || self.analyse(&left.restrictions, &parent.findings, seed);
        let second = || self.analyse(&right.restrictions, &parent.findings, seed + 1);
        let (first, second) =
            if is_shared { rayon::join(first, second) } else { (first(), second()) };

        let urgency =
            |findings: &Findings| self.sampler.goal.urgency(findings, self.evidence.attained);
        let left_over = |findings: &Findings| urgency(findings) / parent.urgency;
        let gain = match [left_over(&first.1), left_over(&second.1)] {
            // Both are still unbounded, which says nothing about the cut.
            [a, b] if a.is_nan() && b.is_nan() => UNTRIED_GAIN,
            [a, b] => 1.0 - 0.5 * (a.min(1.0) + b.min(1.0)),
        };
        [(left, first), (right, second)].map(|(mut part, (record, findings, evidence))| {
            part.credit(split, gain);
            (self.open_box(part, &record, findings, parent.depth + 1), evidence)
        })
    }

    /// Makes a pass over a box inside one with these `outer` findings, and samples it if it stays open.
    fn analyse(
        &self,
        restrictions: &Restrictions,
        outer: &Findings,
        seed: u64,
    ) -> (Record, Findings, Evidence) {
        let is_stall = |alarm: &Alarm| alarm.kind == AlarmKind::EndlessLoop;
        let has_stalled =
            outer.alarms.iter().any(|a| is_stall(a) && self.sampler.goal.is_broken_by(a));
        let patience = (has_stalled || outer.stop.is_some()).then_some(PATIENCE);
        let mut record =
            self.pass(Plan { restrictions: restrictions.clone(), patience, ..Plan::default() });
        let mut findings = Findings::take_from(&mut record);
        findings.sharpen(outer);

        let mut evidence = Evidence::starting_from(self.evidence.attained);
        if let Some(stop @ Stop::Misuse(_)) = &record.stop {
            evidence.stuck = Some((stop.clone(), Vec::new()));
        }
        if self.sampler.goal.urgency(&findings, evidence.attained) > 0.0 {
            let sample = |wishes| Sample { wishes, picker: picker(seed), horizon: self.horizon };
            let lead = self.leads(&record, &findings).find(|lead| !lead.hints.is_empty());
            if let Some(lead) = lead {
                let wishes = wishes(restrictions, &record.draws, lead, Aim::Optimum);
                self.sampler.try_sample(sample(wishes), &mut evidence);
            }
            if lead.is_none() || !matches!(self.sampler.goal, Goal::Tight(..)) {
                self.sampler.try_sample(sample(restrictions.clone()), &mut evidence);
            }
        }
        (record, findings, evidence)
    }

    fn open_box(&self, part: Part, record: &Record, findings: Findings, depth: u32) -> Open {
        let parameters = || record.draws.iter().filter(|it| it.can_split && !it.range.is_point());
        let may_split = match record.stop {
            None | Some(Stop::OutOfTime) => true,
            Some(Stop::NoInvariant { ref obstacle, .. }) => {
                let (least, more) = DEEPEST_WITHOUT_INVARIANT;
                match obstacle {
                    Obstacle::Left(escape) if escape.is_certain => false,
                    Obstacle::DiscreteStates(_) => depth < least,
                    _ => depth < least + more * parameters().take(3).count() as u32,
                }
            }
            // Below the limit itself, it was the pass's patience that ran out.
            Some(Stop::Limit { limit: limit @ Limit::UndecidedIterations, value, .. }) => {
                findings.stop.is_none() || value < self.sampler.analysis.settings.limit(limit)
            }
            Some(_) => false,
        };
        let lead = self.leads(record, &findings).find(|lead| !lead.hints.is_empty());
        let is_real = self.sampler.analysis.settings.is_real();
        let split = may_split.then(|| Split::choose(&part, &record.draws, lead, is_real)).flatten();
        let growth = record.growth.as_ref().filter(|_| matches!(self.sampler.goal, Goal::Safe));
        let growth = growth.map(|(stop, _)| Explanation::of_stop(stop));
        Open { part, findings, split, growth, depth, urgency: 0.0, rank: 0 }
    }

    /// The leads that matter for the goal, the most relevant first.
    fn leads<'r>(
        &self,
        record: &'r Record,
        findings: &Findings,
    ) -> impl Iterator<Item = &'r Lead> + use<'r> {
        let (goal, attained) = (self.sampler.goal, self.evidence.attained);
        let mut leads: Vec<(f64, &Lead)> = (record.leads.iter())
            .map(|lead| (goal.relevance(lead.target, findings, attained), lead))
            .filter(|&(relevance, _)| relevance > 0.0)
            .collect();
        leads.sort_by(|a, b| b.0.total_cmp(&a.0));
        leads.into_iter().map(|(_, lead)| lead)
    }
}
