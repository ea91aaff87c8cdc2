//! One zonotope that holds several vectors of forms, in symbols of its own.
//!
//! On each path the vector is `c + Gz` plus its errors, where `c` is the result's centre and `z` lists
//! the number 1 and the monomials, all in [-1, 1]. With any basis `B`, and any weights `W` for that
//! path, `Gz = B(Wz) + (G - BW)z`. Each `(Wz)ₖ` is at most the sum of its weights' magnitudes. So a
//! fresh symbol times the greatest such sum stands for it on every path, and the last term is an error.

use nalgebra::DMatrix;

use super::dense::{keys_of, spread};
use super::overlay::{Overlay, overlay};
use super::reduction::sum_of_magnitudes;
use crate::form::{QuadForm, Symbol, UNIT_ROUNDOFF, inflate};
use crate::interval::round;

/// A vector that holds each of `paths`, which are vectors of one length. It mentions only symbols
/// from `next_symbol` on, which is moved past them.
pub(crate) fn enclose_union(
    mut paths: Vec<Vec<QuadForm>>,
    next_symbol: &mut Symbol,
) -> Vec<QuadForm> {
    let mut matrices = affine_parts(&mut paths);
    let Overlay { centre, basis, weights } = overlay(&matrices);
    let size = centre.len();
    let (mut reaches, mut errors) = (vec![0.0_f64; basis.ncols()], vec![0.0_f64; size]);
    for ((forms, missed), weights) in paths.iter().zip(&mut matrices).zip(&weights) {
        // The sums of the magnitudes of all rounded results.
        let mut rounded = vec![0.0; size];
        for row in 0..size {
            missed[(row, 0)] -= centre[row];
            rounded[row] += missed[(row, 0)].abs();
        }
        let mut used = vec![0.0; basis.ncols()];
        for weight in weights {
            used[weight.of_basis] = round::add_up(used[weight.of_basis], weight.value.abs());
            for (row, rounded) in rounded.iter_mut().enumerate() {
                let taken = weight.value * basis[(row, weight.of_basis)];
                missed[(row, weight.for_column)] -= taken;
                *rounded += taken.abs() + missed[(row, weight.for_column)].abs();
            }
        }
        reaches.iter_mut().zip(used).for_each(|(reach, used)| *reach = greater(*reach, used));
        for (row, error) in errors.iter_mut().enumerate() {
            // Twice the first-order bound covers the roundings of `rounded` itself.
            let rounding = 2.0 * UNIT_ROUNDOFF * rounded[row];
            let missed = sum_of_magnitudes(missed.row(row).iter().copied());
            *error = greater(*error, inflate(missed + rounding + forms[row].error.both));
        }
    }
    let first = *next_symbol;
    *next_symbol += reaches.len() as Symbol;
    let form = |row: usize| {
        let mut form = QuadForm { centre: centre[row], ..QuadForm::default() };
        form.linear.assign((first..).zip(basis.row(row).iter().zip(&reaches).map(|(b, r)| b * r)));
        form.error.both = inflate(errors[row] + UNIT_ROUNDOFF * form.linear.mass());
        form
    };
    (0..size).map(form).collect()
}

/// An overflow may have left a NaN, which must not be passed over.
fn greater(a: f64, b: f64) -> f64 {
    if a.is_nan() || b.is_nan() { f64::INFINITY } else { a.max(b) }
}

/// For each path, its centre and then a column for each monomial of any path. The forms are left with
/// the symmetric errors that go with those.
fn affine_parts(paths: &mut [Vec<QuadForm>]) -> Vec<DMatrix<f64>> {
    let symbols = keys_of(paths.iter().flatten().map(|form| &form.linear));
    let pairs = keys_of(paths.iter().flatten().map(|form| &form.quadratic));
    let first = symbols.last().map_or(0, |last| last + 1);
    let symbols = [symbols, (first..).take(pairs.len()).collect()].concat();
    let matrix = |forms: &mut Vec<QuadForm>| {
        let mut values = vec![0.0; forms.len() * (1 + symbols.len())];
        for (form, row) in forms.iter_mut().zip(values.chunks_mut(1 + symbols.len())) {
            form.name_products(|pair| {
                pairs.binary_search(&pair).ok().map(|at| first + at as Symbol)
            });
            form.centre_error();
            row[0] = form.centre;
            spread(&form.linear, &symbols, &mut row[1..]);
        }
        DMatrix::from_row_slice(forms.len(), 1 + symbols.len(), &values)
    };
    paths.iter_mut().map(matrix).collect()
}
