//! Whether the findings cover a concrete run.

use super::DrawnValue;
use super::explanation::{Explanation, HIDDEN_STATE, with_draws};
use super::findings::{Findings, Values};
use crate::interval::Interval;
use crate::record::{Alarm, AlarmKind, Focus, Output, Record};

/// Something that a run did, and that the findings rule out.
#[derive(Debug)]
pub(super) enum Stray {
    Value {
        output: Focus,
        step: Option<usize>,
        value: f64,
        computed: Interval,
    },
    Fault(Alarm),
    /// It reached the end of the closure.
    Finish,
}

/// A value of the first range that shows the second to be wrong.
type Outlier = fn(Interval, Interval) -> Option<f64>;

impl Stray {
    pub(super) fn of_native_run(run: &Record, findings: &Findings) -> Option<Stray> {
        let outlier: Outlier = |reached, computed| {
            let mut ends = [reached.lo(), reached.hi()].into_iter();
            ends.find(|&end| !reached.is_empty() && !computed.contains(end))
        };
        Self::of_outputs(run, findings, outlier).or_else(|| Self::of_ending(run, findings))
    }

    /// The same for a run in exact arithmetic, which only encloses its values, and which may take
    /// a side or raise an alarm that is not real.
    pub(super) fn of_exact_run(run: &Record, findings: &Findings) -> Option<Stray> {
        let outlier: Outlier = |reached, computed| {
            (reached.is_finite() && computed.intersect(reached).is_empty()).then(|| reached.mid())
        };
        if run.forks > 0 || run.alarms.iter().any(|alarm| alarm.kind != AlarmKind::Panic) {
            return None;
        }
        Self::of_outputs(run, findings, outlier).or_else(|| Self::of_ending(run, findings))
    }

    /// Why there is no answer, if the run had these draws and `forever` took these steps.
    pub(super) fn explain(&self, draws: &[DrawnValue], steps: Option<usize>) -> Explanation {
        let deed = match self {
            Stray::Value { output, step, value, computed } => {
                let output = match output {
                    Focus::Result => "the result".to_owned(),
                    Focus::Observed(name) => format!("`{name}`"),
                };
                let step = step.map(|step| format!(" at step {step}")).unwrap_or_default();
                format!("{output} is {value:?}{step}, outside the computed {computed}")
            }
            Stray::Fault(alarm) => format!("it meets a fault that was ruled out ({alarm})"),
            Stray::Finish => "it reaches the end, which was ruled out".to_owned(),
        };
        let steps =
            steps.map(|steps| format!(", in {steps} steps of `forever`")).unwrap_or_default();
        Explanation::new(
            format!("a concrete run contradicts the analysis: {deed}{steps}{}", with_draws(draws)),
            HIDDEN_STATE,
        )
    }

    fn of_outputs(run: &Record, findings: &Findings, outlier: Outlier) -> Option<Stray> {
        let result = run.result.iter().map(|output| (None, output, findings.result.as_ref()));
        let observed = (run.observed.iter())
            .map(|(name, output)| (Some(name), output, findings.observed(name)));
        let nothing = Values::NONE;
        result.chain(observed).find_map(|(name, output, values)| {
            let (step, value, computed) =
                first_outlier(output, values.unwrap_or(&nothing), outlier)?;
            let output = name.cloned().map_or(Focus::Result, Focus::Observed);
            Some(Stray::Value { output, step, value, computed })
        })
    }

    fn of_ending(run: &Record, findings: &Findings) -> Option<Stray> {
        let is_foreseen = |fault: &Alarm| findings.alarms.iter().any(|a| a.may_stand_for(fault));
        let fault = run.alarms.iter().find(|fault| !is_foreseen(fault)).cloned().map(Stray::Fault);
        fault.or((run.finished_paths > 0 && !findings.may_finish).then_some(Stray::Finish))
    }
}

/// The step, the value, and the range that misses it.
fn first_outlier(
    output: &Output,
    values: &Values,
    outlier: Outlier,
) -> Option<(Option<usize>, f64, Interval)> {
    let mut steps = output.steps.iter().enumerate();
    let at_step = steps.find_map(|(step, &reached)| {
        let computed = values.steps.get(step).copied().unwrap_or(values.range);
        Some((Some(step), outlier(reached, computed)?, computed))
    });
    let nan = (output.floats.nan && !values.may_be_nan).then_some(f64::NAN);
    at_step
        .or_else(|| Some((None, outlier(output.floats.range, values.range).or(nan)?, values.range)))
}
