//! The set of two outputs, beside its box and the affine zonotope.

use plotters::prelude::*;

use super::canvas::{self, AFFINE, BOUNDS, Chart, Drawn, GREY, RUN};
use super::plot::{Plot, name_of};
use crate::analysis::{JointSet, Point, clip};
use crate::interval::Interval;
use crate::record::LATE;

pub(super) fn plot(set: &JointSet) -> Option<Plot> {
    let [x_name, y_name] = set.outputs.each_ref().map(name_of);
    let title = match set.step {
        None => format!("{x_name} and {y_name} together"),
        Some(LATE) => format!("{x_name} and {y_name} together, at all late steps"),
        Some(step) => format!("{x_name} and {y_name} together, at step {step}"),
    };
    // A diverging affine pass must not shrink the set to a dot: it is cut off instead.
    let [x, y] = [0, 1].map(|axis| {
        let range = set.ranges[axis];
        let reach = 2.0 * range.width();
        let near = |value: f64| value.max(range.lo() - reach).min(range.hi() + reach);
        let affine = set.affine.iter().flatten().map(|point| near(point[axis]));
        canvas::axis(affine.chain([range.lo(), range.hi()]))
    });
    let shown = |[a, b]: Point| (a.clamp(x.start, x.end), b.clamp(y.start, y.end));

    let mut legend = vec![("set", BOUNDS), ("box", GREY)];
    legend.extend(set.affine.first().map(|_| ("affine zonotope", AFFINE)));
    legend.extend(set.samples.first().map(|_| ("sampled runs", RUN)));
    canvas::draw(title, 540, &legend, |area| {
        let mut chart = canvas::axes(area, (x_name, x.clone()), (y_name, y.clone()), 10)?;
        let view = [&x, &y].map(|axis| Interval::new(axis.start, axis.end));
        for (polygons, colour) in [(&set.affine, AFFINE), (&set.cover, BOUNDS)] {
            for polygon in polygons {
                let visible = clip(polygon.clone(), view);
                fill(&mut chart, visible.into_iter().map(shown).collect(), colour)?;
            }
        }
        let [across, up] = set.ranges;
        let corners = [[across.lo(), up.lo()], [across.hi(), up.hi()]].map(shown);
        chart.draw_series([Rectangle::new(corners, GREY)])?;
        chart.draw_series(set.samples.iter().map(|&at| Circle::new(shown(at), 1, RUN.filled())))?;
        Ok(())
    })
}

/// The edge is drawn too, which closes the seams between cells and shows a set with no area.
fn fill(chart: &mut Chart<'_, '_>, mut vertices: Vec<(f64, f64)>, colour: RGBColor) -> Drawn {
    vertices.dedup_by_key(|vertex| chart.backend_coord(vertex));
    vertices.extend(vertices.first().copied());
    chart.draw_series([Polygon::new(vertices.clone(), colour)])?;
    chart.draw_series([PathElement::new(vertices, colour)])?;
    Ok(())
}
