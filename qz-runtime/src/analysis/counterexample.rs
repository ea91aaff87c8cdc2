//! A concrete run that breaks a claim.

use super::{DrawnValue, Report};
use crate::record::Alarm;

/// Inputs on which the compiled code was run, and broke the claim.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Counterexample {
    pub(crate) draws: Vec<DrawnValue>,
    pub(crate) value: Option<f64>,
    pub(crate) alarm: Option<Alarm>,
    pub(crate) step: Option<usize>,
    /// The steps that `forever` took, if `step` does not tell.
    pub(crate) horizon: Option<usize>,
    /// The functions whose models the run went through.
    pub(crate) models: Vec<String>,
    pub(crate) report: Report,
}

impl Counterexample {
    /// Each call of [`input`](crate::input) in order, with its name and value. An `f32` is widened,
    /// so `as f32` gives its bits back.
    pub fn inputs(&self) -> impl Iterator<Item = (&str, f64)> {
        let inputs = self.draws.iter().filter(|draw| draw.format.is_some());
        inputs.map(|draw| (draw.name.as_str(), draw.value))
    }

    /// The first value of the input `name`.
    pub fn input(&self, name: &str) -> Option<f64> {
        self.inputs().find(|&(known, _)| known == name).map(|(_, value)| value)
    }

    /// For each call of [`choose`](crate::choose) in order, the position of the option taken.
    pub fn choices(&self) -> impl Iterator<Item = usize> {
        self.draws.iter().filter(|draw| draw.format.is_none()).map(|draw| draw.value as usize)
    }

    /// The value that left the claimed range, if that is how the claim broke.
    pub fn value(&self) -> Option<f64> {
        self.value
    }

    /// The fault that occurred, if any did.
    pub fn alarm(&self) -> Option<&Alarm> {
        self.alarm.as_ref()
    }

    /// The step of [`simulate`](crate::simulate) or [`forever`](crate::forever), from 0, in which
    /// or after which the claim broke.
    pub fn step(&self) -> Option<usize> {
        self.step
    }

    /// The best bounds found before the search ended.
    pub fn report(&self) -> &Report {
        &self.report
    }
}
