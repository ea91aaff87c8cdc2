//! The range of an observed name at each step, with concrete runs inside it.

use plotters::prelude::*;

use super::canvas::{self, BOUNDS, BREACH, CLAIM, RUN};
use super::plot::{MOST_OUTPUTS, Plot};
use crate::analysis::{Claim, Report, Run};
use crate::interval::Interval;
use crate::record::Focus;

/// Neighbouring steps are drawn as one once there are more than this many.
const COLUMNS: usize = 700;

pub(super) fn plots(report: &Report) -> Vec<Plot> {
    let names = report.findings.observed.iter().take(MOST_OUTPUTS);
    names.filter_map(|(name, _)| plot(report, name)).collect()
}

fn plot(report: &Report, name: &str) -> Option<Plot> {
    let focus = Focus::Observed(name.to_owned());
    let bounds = report.findings.values(&focus).steps.as_slice();
    let illustrations = report.illustrations.as_deref();
    let runs: Vec<&[Interval]> =
        illustrations.iter().flat_map(|all| &all.runs).filter_map(|run| steps(run, name)).collect();
    let breach = illustrations.and_then(|all| steps(all.counterexample.as_ref()?, name));
    let claim = match &report.claim {
        Some(Claim::Within(claimed, range)) if *claimed == focus => Some(*range),
        _ => None,
    };

    let series = || runs.iter().copied().chain(breach).chain([bounds]);
    let count = series().map(<[Interval]>::len).max().filter(|&count| count > 0)?;
    let stride = count.div_ceil(COLUMNS);
    let x = 0.0..(count - 1).max(1) as f64;
    let y = canvas::axis(series().flatten().chain(&claim).flat_map(|all| [all.lo(), all.hi()]));
    let shown = |value: f64| value.clamp(y.start, y.end);
    let line = |steps: &[Interval]| -> Vec<(f64, f64)> {
        let ends = |(at, all): (f64, Interval)| [(at, shown(all.lo())), (at, shown(all.hi()))];
        let mut points: Vec<(f64, f64)> = columns(steps, stride).flat_map(ends).collect();
        points.dedup();
        points
    };

    let legend = [
        (!bounds.is_empty()).then_some(("bounds", BOUNDS)),
        runs.first().map(|_| ("sampled runs", RUN)),
        claim.map(|_| ("claim", CLAIM)),
        breach.map(|_| ("counterexample", BREACH)),
    ];
    let legend: Vec<(&str, RGBColor)> = legend.into_iter().flatten().collect();
    canvas::draw(format!("{name} at each step"), 380, &legend, |area| {
        let mut chart = canvas::axes(area, ("step", x.clone()), (name, y.clone()), count.min(10))?;
        let mut outline: Vec<(f64, f64)> =
            columns(bounds, stride).map(|(at, all)| (at, shown(all.lo()))).collect();
        outline.reverse();
        outline.extend(columns(bounds, stride).map(|(at, all)| (at, shown(all.hi()))));
        chart.draw_series([Polygon::new(outline.clone(), BOUNDS)])?;
        chart.draw_series([PathElement::new(outline, BOUNDS.stroke_width(2))])?;
        chart.draw_series(runs.iter().map(|run| PathElement::new(line(run), RUN.mix(0.6))))?;
        let limits = claim.iter().flat_map(|claim| [claim.lo(), claim.hi()]);
        chart.draw_series(limits.filter(|limit| y.contains(limit)).map(|limit| {
            PathElement::new([(x.start, limit), (x.end, limit)], CLAIM.stroke_width(2))
        }))?;
        if let Some(points) = breach.map(line) {
            chart.draw_series(points.last().map(|&end| Circle::new(end, 4, BREACH.filled())))?;
            chart.draw_series([PathElement::new(points, BREACH.stroke_width(2))])?;
        }
        Ok(())
    })
}

fn steps<'a>(run: &'a Run, name: &str) -> Option<&'a [Interval]> {
    let (_, steps) = run.iter().find(|(known, steps)| known == name && !steps.is_empty())?;
    Some(steps)
}

/// The hull of each `stride` steps, at the first of them. Steps with no value are passed over.
fn columns(steps: &[Interval], stride: usize) -> impl Iterator<Item = (f64, Interval)> {
    let hulls = steps.chunks(stride).map(|all| all.iter().fold(Interval::EMPTY, |a, b| a.hull(*b)));
    (0..).step_by(stride).map(f64::from).zip(hulls).filter(|(_, hull)| !hull.is_empty())
}
