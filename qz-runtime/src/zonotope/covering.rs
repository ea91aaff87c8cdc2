//! How much of each of some columns it takes to cover a zonotope.
//!
//! Each generator is written as multiples of columns, plus a rest along the coordinate axes. That is
//! right for any multiples, so only tightness depends on how they are found.

use super::generators::{Generators, Term, dot, length, rounded_up};
use crate::form::{QuadForm, UNIT_ROUNDOFF};
use crate::projection::{Constraint, constrained_bounds};

/// A generator is matched with at most this many columns.
const MOST_MATCHES: usize = 3;
/// One that is a smaller share of the zonotope goes straight to the axes.
const NEGLIGIBLE: f64 = 1e-11;

/// Sizes `s` for which `Σ sⱼEⱼ·[-1, 1]` holds `zonotope`. The first columns are the coordinate axes.
pub(crate) fn sizes_to_cover(zonotope: &Generators, columns: &Generators) -> Vec<f64> {
    decompose(zonotope, columns, |_, _, _| ())
}

/// The same for the values of `forms`, wherever the `constraints` hold.
///
/// The multiples of one column make a form of their own, which the constraints may bound better than
/// the sum of their magnitudes does.
pub(crate) fn sizes_to_cover_forms(
    forms: &[QuadForm],
    constraints: &[Constraint],
    columns: &Generators,
) -> Vec<f64> {
    let (zonotope, terms) = Generators::of_forms(forms);
    if constraints.is_empty() {
        return sizes_to_cover(&zonotope, columns);
    }
    let mut weights = vec![QuadForm::default(); columns.len()];
    let sizes = decompose(&zonotope, columns, |generator, column, multiple| {
        let weight = &mut weights[column];
        match generator.map(|at| terms[at]) {
            Some(Term::Centre) => weight.shift(multiple),
            Some(Term::Linear(symbol)) if weight.linear.keys().last() != Some(&symbol) => {
                weight.linear.add(symbol, multiple);
            }
            _ => weight.error.widen(multiple.abs()),
        }
    });
    let bound = |(size, weight): (f64, &QuadForm)| match weight.is_finite() {
        true => {
            constrained_bounds(weight, weight.termwise_bounds(), constraints).magnitude().min(size)
        }
        false => size,
    };
    let is_sound = sizes.iter().all(|size| size.is_finite());
    sizes
        .into_iter()
        .zip(&weights)
        .map(|it| if is_sound { rounded_up(bound(it), 0) } else { it.0 })
        .collect()
}

/// Tells `note` each multiple, with its column, and its generator unless it is mere rounding.
fn decompose(
    zonotope: &Generators,
    columns: &Generators,
    mut note: impl FnMut(Option<usize>, usize, f64),
) -> Vec<f64> {
    let (n, scales) = (zonotope.dimension(), zonotope.radii());
    let scale = |vector: &[f64], to: &mut Vec<f64>| {
        to.clear();
        to.extend(vector.iter().zip(&scales).map(|(value, scale)| value / scale));
    };
    let (mut scaled, mut rest) = (Vec::new(), vec![0.0; n]);
    let directions: Vec<(Vec<f64>, f64)> = (columns.iter().skip(n))
        .map(|column| {
            scale(column, &mut scaled);
            let length = length(&scaled);
            (scaled.iter().map(|value| value / length).collect(), length)
        })
        .collect();

    let mut sizes = vec![0.0; columns.len()];
    let mut add = |generator: Option<usize>, column: usize, multiple: f64| {
        sizes[column] += multiple.abs();
        note(generator, column, multiple);
    };
    for (index, generator) in zonotope.iter().enumerate() {
        rest.copy_from_slice(generator);
        for _ in 0..MOST_MATCHES {
            scale(&rest, &mut scaled);
            let along_axis = scaled.iter().fold(0.0, |most, value| value.abs().max(most));
            if along_axis < NEGLIGIBLE {
                break;
            }
            let along = directions.iter().map(|(direction, _)| dot(direction, &scaled));
            let best = (along.enumerate().filter(|(_, along)| along.abs() > along_axis))
                .max_by(|a, b| a.1.abs().total_cmp(&b.1.abs()));
            let Some((at, along)) = best else { break };
            let multiple = along / directions[at].1;
            add(Some(index), n + at, multiple);
            for (row, entry) in columns.get(n + at).iter().enumerate() {
                let taken = multiple * entry;
                rest[row] -= taken;
                add(None, row, 2.0 * UNIT_ROUNDOFF * (taken.abs() + rest[row].abs()));
            }
        }
        rest.iter().enumerate().for_each(|(axis, &rest)| add(Some(index), axis, rest));
    }
    let roundings = (MOST_MATCHES + 1) * zonotope.len() + 4;
    sizes.into_iter().map(|size| rounded_up(size, roundings)).collect()
}
