//! Checks of long searches.

use super::{Outcome, Subject};
use crate::interpret;
use crate::machines::Native;
use crate::number::Format;
use crate::program::{Expr, format_of};

const MOST_BOXES: u64 = 400;

/// The least and the greatest result, if there are any and all are numbers.
fn extremes(runs: &[Native]) -> Option<(f64, f64)> {
    let results = runs.iter().map(|run| run.result().filter(|value| !value.is_nan()));
    let results: Vec<f64> = results.collect::<Option<_>>()?;
    results.iter().copied().reduce(f64::min).zip(results.iter().copied().reduce(f64::max))
}

/// A claim with no margin keeps the search going, towards the extremes and along the guards.
pub fn check_deep(subject: &Subject, samples: &[Native]) -> Outcome {
    let analysis = subject.analysis(None).max_boxes(MOST_BOXES);
    let tight = analysis.tighten(0.0);
    let has_bitten = subject.covers(&tight, samples)?;
    subject.covers(analysis.check_safe().report(), samples)?;
    let mut most_boxes = tight.boxes();
    let attained = tight.attained();
    if !attained.is_empty() {
        let verdict = analysis.check(attained.lo()..=attained.hi());
        subject.covers(verdict.report(), samples)?;
        most_boxes = most_boxes.max(verdict.report().boxes());
        let is_inside = |run: &Native| run.result().is_some_and(|value| attained.contains(value));
        if verdict.is_proved() && !samples.iter().all(is_inside) {
            return Err(format!("a run leaves {attained:?}, but {verdict}"));
        }
    }
    Ok(has_bitten && most_boxes > MOST_BOXES / 4)
}

/// With every run known, each verdict is either right or wrong.
pub fn check_exhaustive(subject: &Subject) -> Outcome {
    let runs = all_runs(subject);
    if runs.iter().any(|run| run.is_dropped) {
        return Ok(false);
    }
    let analysis = subject.analysis(None).max_boxes(MOST_BOXES);
    let tight = analysis.tighten(0.0);
    subject.covers(&tight, &runs)?;

    let (safety, is_safe) = (analysis.check_safe(), runs.iter().all(|run| run.faults.is_empty()));
    subject.covers(safety.report(), &runs)?;
    if if is_safe { safety.is_refuted() } else { safety.is_proved() } {
        return Err(format!("that all runs are safe is {is_safe}, but {safety}"));
    }
    let Some((lo, hi)) = extremes(&runs) else { return Ok(tight.boxes() > 1) };
    let exact = analysis.check(lo..=hi);
    subject.covers(exact.report(), &runs)?;
    if exact.is_refuted() {
        return Err(format!("all runs give {lo:?} to {hi:?}, but {exact}"));
    }
    for claim in [lo.next_up()..=hi, lo..=hi.next_down()] {
        if lo < hi && analysis.check(claim.clone()).is_proved() {
            return Err(format!("{claim:?} is proved, but runs give {lo:?} to {hi:?}"));
        }
    }
    Ok(exact.is_proved() && exact.report().boxes() > 1)
}

fn all_runs(subject: &Subject) -> Vec<Native<'static>> {
    let program = subject.program;
    let mut points = vec![Vec::new()];
    for (index, start) in program.start.iter().enumerate() {
        let values = match *start {
            Expr::Input(lo, hi) => floats_between(format_of(index), lo, hi),
            Expr::Constant(value) => vec![value],
            _ => unreachable!("a first value is an input or a constant"),
        };
        let extend = |point: &Vec<f64>| {
            values.iter().map(|&value| [&point[..], &[value]].concat()).collect::<Vec<_>>()
        };
        points = points.iter().flat_map(extend).collect();
    }
    let run = |point: Vec<f64>| {
        let mut machine = Native::new(0, &[]);
        let mut state =
            interpret::start(&mut machine, &std::array::from_fn(|i| Expr::Constant(point[i])));
        let _ = interpret::execute(&mut machine, &mut state, &program.body);
        interpret::finish(&mut machine, &state, program);
        machine.draws = point;
        machine
    };
    points.into_iter().map(run).collect()
}

/// In an input's range, -0 lies below +0.
fn floats_between(format: Format, lo: f64, hi: f64) -> Vec<f64> {
    let next = |&value: &f64| {
        let is_negative_zero = value == 0.0 && value.is_sign_negative();
        value
            .total_cmp(&hi)
            .is_lt()
            .then(|| if is_negative_zero { 0.0 } else { format.step(value, 1) })
    };
    std::iter::successors(Some(lo), next).collect()
}
