//! The answers to claims.

use super::{Counterexample, Explanation, Report};

/// The answer to a claim.
#[derive(Clone, Debug, PartialEq)]
#[must_use = "a verdict does not fail the test by itself; `assert_within` and `assert_safe` do"]
#[non_exhaustive]
pub enum Verdict {
    /// The claim holds for every input.
    Proved(Report),
    /// A concrete run breaks it.
    Refuted(Counterexample),
    /// Neither was shown.
    Unknown(Undecided),
}

impl Verdict {
    /// Whether the claim holds for every input.
    pub fn is_proved(&self) -> bool {
        matches!(self, Verdict::Proved(_))
    }

    /// Whether a concrete run breaks the claim.
    pub fn is_refuted(&self) -> bool {
        matches!(self, Verdict::Refuted(_))
    }

    /// The best bounds found on the way.
    pub fn report(&self) -> &Report {
        match self {
            Verdict::Proved(report) => report,
            Verdict::Refuted(counterexample) => &counterexample.report,
            Verdict::Unknown(undecided) => &undecided.report,
        }
    }
}

/// Why a claim was neither proved nor refuted.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Undecided {
    pub(crate) report: Report,
    pub(crate) explanation: Explanation,
}

impl Undecided {
    /// What ran out or got in the way, in words.
    pub fn reason(&self) -> &str {
        &self.explanation.reason
    }

    /// The best bounds, and the best values reached.
    pub fn report(&self) -> &Report {
        &self.report
    }
}
