//! The further runs that the pictures of a report need.

use std::cell::RefCell;
use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;
use std::time::{Duration, Instant};

use super::illustrations::{Illustrations, JointSet, Run};
use super::notes::{Notes, Source, Widest};
use super::polygons;
use crate::analysis::sampling::picker;
use crate::analysis::{Analysis, Counterexample, Report, Verdict};
use crate::explore::{Picker, Plan, Settings, run_pass};
use crate::interval::Interval;
use crate::path::Domain;
use crate::record::{DrawKey, Focus, Record};

/// Concrete runs whose steps are drawn, and those that each give a point of the joint set.
const TRACED_RUNS: usize = 12;
const SAMPLED_RUNS: u64 = 300;
/// Sampling ends early once it has taken this many operations.
const SAMPLING_OPERATIONS: u64 = 4_000_000;
/// Each further pass, and the sampling, is dropped if it takes longer.
const MOST_TIME: Duration = Duration::from_secs(10);

type Pair = Option<[Focus; 2]>;

impl Analysis<'_> {
    /// Makes each query gather more for [`Report::plots`] and [`Report::to_html`]: what the width
    /// comes from, sampled runs, and the joint set of the first two outputs.
    ///
    /// It costs two further passes and up to 300 concrete runs, and changes no bound.
    pub fn illustrated(mut self) -> Self {
        self.is_illustrated = true;
        self
    }

    /// Adds the illustrations to a verdict of this analysis, unless it has them.
    pub(crate) fn illustrate_verdict(&self, mut verdict: Verdict) -> Verdict {
        match &mut verdict {
            Verdict::Proved(report) => self.add_illustrations(report, None),
            Verdict::Unknown(undecided) => self.add_illustrations(&mut undecided.report, None),
            Verdict::Refuted(counterexample) => {
                let run = self.replay(counterexample);
                self.add_illustrations(&mut counterexample.report, run);
            }
        }
        verdict
    }

    pub(in crate::analysis) fn illustrate(&self, mut report: Report) -> Report {
        self.add_illustrations(&mut report, None);
        report
    }

    fn add_illustrations(&self, report: &mut Report, counterexample: Option<Run>) {
        if report.illustrations.is_some() {
            return;
        }
        let findings = &report.findings;
        let observed = findings.observed.iter().map(|(name, _)| Focus::Observed(name.clone()));
        let mut outputs = observed.chain(findings.result.as_ref().map(|_| Focus::Result));
        let pair = outputs.next().zip(outputs.next()).map(Into::into);

        let mut illustrations = Illustrations { counterexample, ..Illustrations::default() };
        let pass =
            findings.stop.is_none().then(|| self.noted_pass(self.settings.rules.domain, &pair));
        if let Some(notes) = pass.flatten() {
            illustrations.shares = notes.widest.iter().filter_map(shares).collect();
            illustrations.joint_set = self.joint_set(&notes, &pair);
        }
        let steps = findings.observed.iter().map(|(_, values)| values.steps.len()).max();
        self.sample(steps.unwrap_or(0), &pair, &mut illustrations);
        report.illustrations = Some(Box::new(illustrations));
    }

    fn noted_pass(&self, domain: Domain, pair: &Pair) -> Option<Notes> {
        let mut settings = self.settings;
        settings.rules.domain = domain;
        let plan = Plan { deadline: Instant::now().checked_add(MOST_TIME), ..Plan::default() };
        let (record, notes) = self.run_with_notes(&settings, plan, pair);
        record.stop.is_none().then_some(notes)
    }

    fn run_with_notes(&self, settings: &Settings, plan: Plan, pair: &Pair) -> (Record, Notes) {
        let notes = Rc::new(RefCell::new(Notes::about(pair.clone())));
        let plan = Plan { observer: Some(notes.clone()), ..plan };
        (run_pass(&self.closure, settings, plan), notes.take())
    }

    fn joint_set(&self, notes: &Notes, pair: &Pair) -> Option<JointSet> {
        let (pairs, step) = (notes.pairs(), notes.pairs_step);
        let outputs = pair.clone().filter(|_| !pairs.is_empty())?;
        let is_quadratic = self.settings.rules.domain == Domain::Quadratic;
        let affine = is_quadratic.then(|| self.noted_pass(Domain::Affine, pair)).flatten();
        let affine = (affine.iter().filter(|affine| affine.pairs_step == step))
            .flat_map(|affine| affine.pairs())
            .map(|[x, y]| polygons::zonotope(&[x.form.clone(), y.form.clone()]))
            .collect();
        let ranges = [0, 1]
            .map(|axis| pairs.iter().fold(Interval::EMPTY, |all, pair| all.hull(pair[axis].range)));
        let cover = polygons::cover(pairs);
        Some(JointSet { outputs, step, ranges, cover, affine, samples: Vec::new() })
    }

    fn sample(&self, steps: usize, pair: &Pair, illustrations: &mut Illustrations) {
        let Illustrations { runs, joint_set, .. } = illustrations;
        let (mut operations, deadline) = (0, Instant::now().checked_add(MOST_TIME));
        for index in 0..SAMPLED_RUNS {
            let wants_run = steps > 0 && runs.len() < TRACED_RUNS;
            if operations > SAMPLING_OPERATIONS || !(wants_run || joint_set.is_some()) {
                return;
            }
            // After the fixed patterns, uniform draws spread best over the set.
            let picker = if index < 9 { picker(index) } else { Picker::Uniform(index) };
            let plan = Plan { deadline, ..concrete(picker, steps) };
            let (record, notes) = self.run_with_notes(&self.settings, plan, pair);
            if record.stop.is_some() {
                return;
            }
            operations += record.operations;
            if record.has_dropped {
                continue;
            }
            if let Some(set) = joint_set {
                // The set of `forever` stands for all late steps; the run's last is among them.
                let is_last = record.has_forever || notes.pairs_step == set.step;
                let last = notes.pairs().last().filter(|_| is_last);
                set.samples.extend(last.map(|[x, y]| [x.range.lo(), y.range.lo()]));
            }
            if wants_run {
                runs.push(run_of(record, steps));
            }
        }
    }

    /// The counterexample's run, up to the step that breaks the claim.
    fn replay(&self, counterexample: &Counterexample) -> Option<Run> {
        let steps = counterexample.step?.checked_add(1)?;
        let mut counts: HashMap<Option<&str>, u32> = HashMap::new();
        let restrictions = (counterexample.draws.iter())
            .map(|draw| {
                let name = draw.format.map(|_| draw.name.as_str());
                let occurrence = *counts.entry(name).and_modify(|count| *count += 1).or_default();
                (DrawKey { name: name.map(Into::into), occurrence }, Interval::point(draw.value))
            })
            .collect();
        let plan =
            Plan { restrictions, ..concrete(picker(0), counterexample.horizon.unwrap_or(steps)) };
        Some(run_of(run_pass(&self.closure, &self.settings, plan), steps))
    }
}

fn concrete(picker: Picker, steps: usize) -> Plan {
    Plan { picker: Some(picker), native: true, horizon: Some(steps), ..Plan::default() }
}

fn run_of(record: Record, steps: usize) -> Run {
    let observed = record.observed.into_iter();
    observed.map(|(name, output)| (name, output.steps.into_iter().take(steps).collect())).collect()
}

fn shares(widest: &Widest) -> Option<(Focus, Vec<(Source, f64)>)> {
    let total: f64 = widest.terms.iter().map(|(_, width)| width).sum();
    let mut by_source: BTreeMap<&Source, f64> = BTreeMap::new();
    for (source, width) in widest.terms.iter().filter(|(_, width)| *width > 0.0) {
        *by_source.entry(source).or_default() += width / total;
    }
    let mut shares: Vec<(Source, f64)> =
        by_source.into_iter().map(|(source, share)| (source.clone(), share)).collect();
    shares.sort_by(|a, b| b.1.total_cmp(&a.1));
    total.is_normal().then(|| (widest.output.clone(), shares))
}
