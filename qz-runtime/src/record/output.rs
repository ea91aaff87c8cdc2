//! The values of one output.

use std::ops::Range;

use crate::interval::Interval;
use crate::path::hull;
use crate::semantics::Floats;

/// The step that stands for all those that `forever` does not unroll.
pub(crate) const LATE: usize = usize::MAX;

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
    pub(super) fn add_at_all(&mut self, floats: Floats, steps: Range<usize>) {
        self.floats = hull(self.floats, floats);
        self.steps.resize(self.steps.len().max(steps.start), Interval::EMPTY);
        let listed = steps.start..steps.end.min(self.steps.len());
        self.steps[listed].iter_mut().for_each(|range| *range = range.hull(floats.range));
        self.steps.resize(self.steps.len().max(steps.end), floats.range);
    }

    pub(super) fn add(&mut self, floats: Floats, step: Option<usize>) {
        self.floats = hull(self.floats, floats);
        if let Some(step) = step.filter(|&step| step != LATE) {
            if self.steps.len() <= step {
                self.steps.resize(step + 1, Interval::EMPTY);
            }
            self.steps[step] = self.steps[step].hull(floats.range);
        }
    }
}
