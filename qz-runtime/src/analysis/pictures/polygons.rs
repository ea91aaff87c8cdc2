//! Polygons that cover the joint values of two forms. They are for drawing, so rounding is ignored.

use std::collections::BTreeMap;

use super::notes::Enclosure;
use crate::form::{QuadForm, Substitution, Symbol};
use crate::interval::Interval;

pub(crate) type Point = [f64; 2];
pub(crate) type Polygon = Vec<Point>;

/// The vertices of all polygons together come to about this many.
const VERTICES: usize = 16_000;
/// A cell is drawn once its quadratic terms are below this share of the picture.
const FLAT: f64 = 0.002;

/// Covers each pair with zonotopes over smaller and smaller cells of its symbols, until each cell's
/// image is flat. Their union follows the set where it is not convex.
pub(super) fn cover(pairs: &[[Enclosure; 2]]) -> Vec<Polygon> {
    let extent = |axis: usize| {
        let hull = pairs.iter().fold(Interval::EMPTY, |hull, pair| hull.hull(pair[axis].range));
        hull.width().max(f64::MIN_POSITIVE)
    };
    let scales = [extent(0), extent(1)];
    let mut polygons = Vec::new();
    for [x, y] in pairs {
        let vertices = 2 * (x.form.term_count().max(y.form.term_count()) + 2);
        let mut cells = vec![([x.form.clone(), y.form.clone()], VERTICES / pairs.len() / vertices)];
        while let Some((forms, budget)) = cells.pop() {
            match most_curved(&forms, scales).filter(|_| budget > 1) {
                Some(symbol) => cells.extend([-0.5, 0.5].map(|centre| {
                    let mut half = forms.clone();
                    let step = Substitution { symbol, centre, radius: 0.5, slack: 0.0 };
                    half.iter_mut().for_each(|form| form.substitute(step));
                    (half, budget / 2)
                })),
                None => polygons.push(clip(zonotope(&forms), [x.range, y.range])),
            }
        }
    }
    polygons.retain(|polygon| !polygon.is_empty());
    polygons
}

/// The symbol with the heaviest quadratic terms, unless the image is flat.
fn most_curved(forms: &[QuadForm; 2], scales: [f64; 2]) -> Option<Symbol> {
    let mut weights: BTreeMap<Symbol, f64> = BTreeMap::new();
    for (form, scale) in forms.iter().zip(scales) {
        for (i, j, a) in form.quadratic_terms() {
            for symbol in [i, j] {
                *weights.entry(symbol).or_default() += a.abs() / scale / 2.0;
            }
        }
    }
    let is_curved = weights.values().sum::<f64>() > FLAT;
    let heaviest = weights.into_iter().max_by(|a, b| a.1.total_cmp(&b.1));
    heaviest.filter(|_| is_curved).map(|(symbol, _)| symbol)
}

/// The zonotope with one generator for each monomial and one for each form's error.
pub(super) fn zonotope(forms: &[QuadForm; 2]) -> Polygon {
    let mut centre = [0.0; 2];
    let mut monomials: BTreeMap<(Symbol, Option<Symbol>), Point> = BTreeMap::new();
    let mut generators = vec![[0.0; 2]; 2];
    for (axis, form) in forms.iter().enumerate() {
        let [both, above, below] = form.error_terms();
        centre[axis] = form.centre() + (above - below) / 2.0;
        generators[axis][axis] = both + (above + below) / 2.0;
        for (i, b) in form.linear_terms() {
            monomials.entry((i, None)).or_default()[axis] = b;
        }
        for (i, j, a) in form.quadratic_terms() {
            // ε² = ½ ± ½
            let shift = if i == j { a / 2.0 } else { 0.0 };
            centre[axis] += shift;
            monomials.entry((i, Some(j))).or_default()[axis] = a - shift;
        }
    }
    generators.extend(monomials.into_values());

    // Pointing upwards and sorted by angle, they are half the edges, from the lowest vertex on.
    let angle = |[x, y]: &Point| y.atan2(*x);
    for generator in generators.iter_mut().filter(|generator| angle(generator) < 0.0) {
        *generator = generator.map(|coordinate| -coordinate);
    }
    generators.sort_by(|a, b| angle(a).total_cmp(&angle(b)));
    let moved = |[x, y]: Point, by: f64, [dx, dy]: Point| [x + by * dx, y + by * dy];
    let mut vertex = generators.iter().fold(centre, |vertex, &edge| moved(vertex, -1.0, edge));
    let mut polygon = Vec::with_capacity(2 * generators.len());
    for direction in [2.0, -2.0] {
        for &edge in &generators {
            vertex = moved(vertex, direction, edge);
            polygon.push(vertex);
        }
    }
    polygon
}

/// The part of a convex polygon inside a box, one side at a time (Sutherland and Hodgman).
pub(crate) fn clip(mut polygon: Polygon, ranges: [Interval; 2]) -> Polygon {
    for (axis, range) in ranges.into_iter().enumerate() {
        for (limit, inwards) in [(range.lo(), 1.0), (range.hi(), -1.0)] {
            let depth = |point: Point| inwards * (point[axis] - limit);
            let mut inside = Vec::new();
            for (&from, &to) in polygon.iter().zip(polygon.iter().cycle().skip(1)) {
                if depth(from) >= 0.0 {
                    inside.push(from);
                }
                if (depth(from) >= 0.0) != (depth(to) >= 0.0) {
                    let share = depth(from) / (depth(from) - depth(to));
                    inside.push([0, 1].map(|k| from[k] + share * (to[k] - from[k])));
                }
            }
            polygon = inside;
        }
    }
    polygon
}

#[cfg(test)]
mod tests {
    use super::*;

    fn covers(polygons: &[Polygon], [x, y]: Point) -> bool {
        polygons.iter().any(|polygon| {
            let mut edges = polygon.iter().zip(polygon.iter().cycle().skip(1));
            edges.all(|(a, b)| (b[0] - a[0]) * (y - a[1]) - (b[1] - a[1]) * (x - a[0]) >= -1e-12)
        })
    }

    #[test]
    fn the_cover_of_a_bent_band_holds_its_points_and_not_its_hollow() {
        let [u, v] = [0, 1].map(|symbol| QuadForm::from_range(-1.0..=1.0, symbol).unwrap());
        let height = &u.square() + &(&v * 0.1);
        let pair = [(u, -1.0, 1.0), (height, -0.1, 1.1)]
            .map(|(form, lo, hi)| Enclosure { form, range: Interval::new(lo, hi) });
        let polygons = cover(&[pair]);
        for u in (-20..=20).map(|step| f64::from(step) / 20.0) {
            assert!([-0.1, 0.0, 0.1].iter().all(|v| covers(&polygons, [u, u * u + v])), "{u}");
            assert!([-0.12, 0.12].iter().all(|v| !covers(&polygons, [u, u * u + v])), "{u}");
        }
    }
}
