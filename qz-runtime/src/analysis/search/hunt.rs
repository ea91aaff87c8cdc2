//! Concrete runs over all inputs: where the first pass points, and blind.

use super::Search;
use crate::analysis::findings::Findings;
use crate::analysis::sampling::{Aim, Sample, picker, wishes};
use crate::explore::{Picker, Plan};
use crate::record::Record;

/// Blind samples before splitting and before giving up, and the operations that each may cost.
const FIRST_SAMPLES: (u64, u64) = (20, 2_000_000);
const LAST_SAMPLES: (u64, u64) = (4_000, 10_000_000);
/// The numbers of steps at which `forever` is cut off, to look for a sequence of inputs.
pub(in crate::analysis) const HORIZONS: [usize; 7] = [1, 4, 16, 64, 256, 1024, 4096];

const SHORT_HORIZONS: usize = 4;

impl Search<'_> {
    /// The first look for counterexamples and attained values, over all inputs.
    pub(super) fn sample_root(&mut self, root: &Record, findings: &Findings) {
        if !root.has_forever || self.sampler.goal.horizon().is_some() {
            self.follow_leads(root, findings);
            return self.sample_blindly(FIRST_SAMPLES);
        }
        self.sample_blindly(FIRST_SAMPLES);
        self.sample_at(&HORIZONS[..SHORT_HORIZONS]);
    }

    /// The same with many steps of `forever`, which is slow.
    pub(super) fn sample_long_runs(&mut self, root: &Record) {
        if root.has_forever && self.sampler.goal.horizon().is_none() && !self.open.is_empty() {
            let deadline = self.sampler.deadline;
            self.sampler.deadline = self.share_of_time(2);
            self.sample_at(&HORIZONS[SHORT_HORIZONS..]);
            self.sampler.deadline = deadline;
        }
    }

    fn sample_at(&mut self, horizons: &[usize]) {
        for &horizon in horizons {
            if self.evidence.is_final(self.sampler.goal) || self.is_out_of_time() {
                return;
            }
            self.horizon = horizon;
            let mut record = self.pass(Plan { horizon: Some(horizon), ..Plan::default() });
            let findings = Findings::take_from(&mut record);
            self.follow_leads(&record, &findings);
            self.samples = 0;
            self.sample_blindly(FIRST_SAMPLES);
        }
    }

    /// The last look, before the search gives up.
    pub(super) fn sample_at_last(&mut self) {
        self.sample_blindly(LAST_SAMPLES);
    }

    pub(super) fn follow_leads(&mut self, record: &Record, findings: &Findings) {
        let (middle, low, high) =
            (Picker::Fraction(0.5), Picker::Fraction(0.0), Picker::Fraction(1.0));
        for lead in self.leads(record, findings).take(16) {
            let is_guarded =
                lead.hints.iter().any(|hint| hint.range != record.draws[hint.draw].range);
            let edges = [(Aim::Inside, middle), (Aim::Inside, low), (Aim::Inside, high)]
                .into_iter()
                .chain([(Aim::Around, low), (Aim::Around, high)])
                .filter(|_| is_guarded);
            for (aim, picker) in [(Aim::Optimum, middle)].into_iter().chain(edges) {
                let wishes = wishes(&Vec::new(), &record.draws, lead, aim);
                let sample = Sample { wishes, picker, horizon: self.horizon };
                self.sampler.try_sample(sample, &mut self.evidence);
            }
        }
    }

    /// Goes on with the series of samples over all inputs, within a number of runs and operations.
    pub(super) fn sample_blindly(&mut self, (runs, operations): (u64, u64)) {
        self.evidence.operations = 0;
        for _ in 0..runs {
            if self.evidence.operations > operations || self.is_out_of_time() {
                return;
            }
            let sample =
                Sample { wishes: Vec::new(), picker: picker(self.samples), horizon: self.horizon };
            self.sampler.try_sample(sample, &mut self.evidence);
            self.samples += 1;
        }
    }
}
