//! What an analysis reports of its outputs and faults.

use super::Explanation;
use super::findings::{Findings, Values};
use crate::interval::Interval;
use crate::record::{Alarm, Draw, Focus};

/// What a verdict is about.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Claim {
    Within(Focus, Interval),
    Safe,
}

/// All draws of one input.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct InputSummary {
    pub(crate) name: String,
    pub(crate) range: Interval,
    pub(crate) draws: usize,
}

impl InputSummary {
    pub(super) fn of(draws: &[Draw]) -> Vec<InputSummary> {
        let mut inputs: Vec<InputSummary> = Vec::new();
        for draw in draws {
            let Some(name) = draw.key.name.as_deref() else { continue };
            let (range, draws) = (draw.declared, draw.key.occurrence as usize + 1);
            let mut earlier = inputs.iter_mut().rev().take_while(|_| draws > 1);
            match earlier.find(|input| input.name == name) {
                Some(input) => {
                    (input.range, input.draws) = (input.range.hull(range), input.draws.max(draws));
                }
                None => inputs.push(InputSummary { name: name.into(), range, draws }),
            }
        }
        inputs
    }
}

/// Bounds that hold for every input, and the faults that could not be ruled out.
///
/// If the analysis was cut short, every range is the whole line and the report says why.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Report {
    pub(crate) findings: Findings,
    pub(crate) inputs: Vec<InputSummary>,
    pub(crate) claim: Option<Claim>,
    /// The hull of the values that concrete runs gave the output in question.
    pub(crate) attained: Interval,
    pub(crate) boxes: u64,
    pub(crate) compared_calls: u64,
    /// What merging took for granted.
    pub(crate) assumptions: Vec<String>,
    /// Why `tighten` ended short of its tolerance.
    pub(crate) shortfall: Option<Explanation>,
    #[cfg(feature = "plots")]
    pub(crate) illustrations: Option<Box<super::pictures::Illustrations>>,
}

impl Report {
    /// Bounds on the closure's result, NaN aside. Empty if no execution returns a number.
    pub fn range(&self) -> Interval {
        self.findings.values(&Focus::Result).range
    }

    /// Bounds on every value observed under `name`, NaN aside.
    ///
    /// # Panics
    /// If the analysis was complete and nothing was observed under that name.
    #[track_caller]
    pub fn range_of(&self, name: &str) -> Interval {
        self.values_of(name).range
    }

    /// The range of `name` at each step of the outermost [`simulate`](crate::simulate), or at those
    /// steps that [`forever`](crate::forever) unrolled. Empty at a step that did not observe it.
    ///
    /// # Panics
    /// As [`range_of`](Self::range_of).
    #[track_caller]
    pub fn steps_of(&self, name: &str) -> &[Interval] {
        &self.values_of(name).steps
    }

    /// Whether the result or an observed value may be NaN.
    pub fn may_be_nan(&self) -> bool {
        let mut observed = self.findings.observed.iter();
        self.findings.values(&Focus::Result).may_be_nan || observed.any(|(_, v)| v.may_be_nan)
    }

    /// The faults that could not be ruled out, one for each kind and place.
    pub fn alarms(&self) -> &[Alarm] {
        &self.findings.alarms
    }

    /// False if a limit cut the analysis short, or a concrete run contradicted it.
    pub fn is_complete(&self) -> bool {
        self.findings.stop.is_none()
    }

    /// The functions whose models the bounds rely on.
    pub fn models(&self) -> &[String] {
        &self.findings.models
    }

    /// How many boxes of inputs were analysed: 1 for a single pass.
    pub fn boxes(&self) -> u64 {
        self.boxes
    }

    /// How many calls of twins, in concrete runs, were compared with their originals.
    pub fn compared_calls(&self) -> u64 {
        self.compared_calls
    }

    /// The least and the greatest value that concrete runs gave the output that was checked or
    /// tightened. Empty if none were made.
    pub fn attained(&self) -> Interval {
        self.attained
    }

    #[track_caller]
    fn values_of(&self, name: &str) -> &Values {
        self.findings.require_observed(name);
        self.findings.values(&Focus::Observed(name.to_owned()))
    }
}
