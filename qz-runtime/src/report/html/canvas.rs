//! What all plots share: colours, axes and the legend.

use std::error::Error;
use std::ops::Range;

use plotters::coord::Shift;
use plotters::coord::types::RangedCoordf64;
use plotters::prelude::*;

use super::plot::Plot;
use crate::interval::Interval;

pub(super) type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
pub(super) type Chart<'a, 'b> =
    ChartContext<'a, SVGBackend<'b>, Cartesian2d<RangedCoordf64, RangedCoordf64>>;
pub(super) type Drawn<T = ()> = Result<T, Box<dyn Error>>;

pub(super) const BOUNDS: RGBColor = RGBColor(158, 196, 232);
pub(super) const RUN: RGBColor = RGBColor(30, 64, 110);
pub(super) const CLAIM: RGBColor = RGBColor(0, 128, 96);
pub(super) const BREACH: RGBColor = RGBColor(208, 52, 32);
pub(super) const AFFINE: RGBColor = RGBColor(250, 224, 178);
pub(super) const GREY: RGBColor = RGBColor(110, 110, 110);

pub(super) const WIDTH: u32 = 820;
pub(super) const FONT: (&str, u32) = ("sans-serif", 17);
/// The title and the legend are this high together.
pub(super) const HEADER: u32 = 56;
/// Axes end here, so that their arithmetic cannot overflow.
const FARTHEST: f64 = 1e300;

/// Draws `content` under a title and a legend. A plot that cannot be drawn is left out.
pub(super) fn draw(
    title: String,
    height: u32,
    legend: &[(&str, RGBColor)],
    content: impl FnOnce(&Area<'_>) -> Drawn,
) -> Option<Plot> {
    let mut svg = String::new();
    let root = SVGBackend::with_string(&mut svg, (WIDTH, height)).into_drawing_area();
    header(&root, &title, legend).ok()?;
    content(&root.margin(HEADER, 0, 0, 0)).ok()?;
    root.present().ok()?;
    drop(root);
    Some(Plot { title, svg })
}

fn header(root: &Area<'_>, title: &str, legend: &[(&str, RGBColor)]) -> Drawn {
    root.fill(&WHITE)?;
    root.draw(&Text::new(label(title, 90), (12, 10), (FONT.0, 21)))?;
    let mut left = 12;
    for &(name, colour) in legend {
        root.draw(&Rectangle::new([(left, 38), (left + 16, 48)], colour.filled()))?;
        root.draw(&Text::new(name, (left + 22, 37), FONT))?;
        left += 44 + 7 * name.len() as i32;
    }
    Ok(())
}

/// A user's text, cut to a length and without the characters that XML forbids. Plotters escapes it.
pub(super) fn label(text: &str, most: usize) -> String {
    let is_allowed = |c: char| !c.is_control() && !matches!(c, '\u{fffe}' | '\u{ffff}');
    let shown = text.chars().take(most).map(|c| if is_allowed(c) { c } else { ' ' });
    shown.chain(text.chars().nth(most).map(|_| '…')).collect()
}

/// An axis that shows the finite ones of `values`, with a margin.
pub(super) fn axis(values: impl IntoIterator<Item = f64>) -> Range<f64> {
    let finite = values.into_iter().filter(|value| value.is_finite());
    let points = finite.map(|value| Interval::point(value.clamp(-FARTHEST, FARTHEST)));
    let hull = points.reduce(Interval::hull).unwrap_or(Interval::point(0.0));
    let margin = match hull.magnitude() {
        0.0 => 1.0,
        magnitude => (hull.width() / 20.0).max(magnitude * 1e-7).max(FARTHEST.recip()),
    };
    hull.lo() - margin..hull.hi() + margin
}

pub(super) fn axes<'a, 'b>(
    area: &'a Area<'b>,
    (x_name, x): (&str, Range<f64>),
    (y_name, y): (&str, Range<f64>),
    x_ticks: usize,
) -> Drawn<Chart<'a, 'b>> {
    let mut chart = ChartBuilder::on(area)
        .margin(10)
        .margin_right(30)
        .x_label_area_size(44)
        .y_label_area_size(90)
        .build_cartesian_2d(x.clone(), y.clone())?;
    (chart.configure_mesh())
        .max_light_lines(0)
        .bold_line_style(RGBColor(232, 232, 232))
        .axis_style(GREY)
        .label_style(FONT)
        .x_labels(x_ticks)
        .x_desc(label(x_name, 60))
        .y_desc(label(y_name, 30))
        .x_label_formatter(&|&value| tick(value, &x))
        .y_label_formatter(&|&value| tick(value, &y))
        .draw()?;
    Ok(chart)
}

/// A round value, without the noise in its last digits.
fn tick(value: f64, axis: &Range<f64>) -> String {
    let rounded: f64 = format!("{value:.10e}").parse().unwrap_or(value);
    match rounded.abs() {
        size if size < (axis.end - axis.start) * 1e-6 => "0".to_owned(),
        1e-4..1e7 => rounded.to_string(),
        _ => format!("{rounded:e}"),
    }
}
