//! Order reduction: fewer symbols for a vector of forms, keeping how its coordinates move together.
//!
//! The smallest generators are replaced by a box along their principal axes. Old generators of a
//! stable system line up with its slowest mode, so that box is thin, where one along the
//! coordinate axes would wrap.

use nalgebra::DMatrix;

use super::dense::keys_of;
use crate::form::{QuadForm, Symbol, UNIT_ROUNDOFF, inflate};

/// Past this many coordinates the principal axes cost too much, and the coordinate axes serve.
pub(super) const MOST_COORDINATES: usize = 48;

/// Brings the linear parts of `forms` to about three quarters of `cap` symbols, if they have more
/// than `cap`. Symbols before `first_own` are shared with values elsewhere, and go last.
/// `next_symbol` is the first unused symbol. Returns about the share by which the set has grown.
pub(crate) fn reduce_order(
    forms: &mut [&mut QuadForm],
    cap: usize,
    first_own: Symbol,
    next_symbol: &mut Symbol,
) -> f64 {
    let cap = cap.max(4 * forms.len());
    let symbols = keys_of(forms.iter().map(|form| &form.linear));
    if symbols.len() <= cap {
        return 0.0;
    }
    let scales: Vec<f64> = forms.iter().map(|form| form.linear.mass().max(1e-290)).collect();
    let doomed = least_symbols(forms, &scales, &symbols, symbols.len() - cap * 3 / 4, first_own);

    let mut generators = DMatrix::zeros(forms.len(), doomed.len());
    for (row, form) in forms.iter_mut().enumerate() {
        form.linear.update(|symbol, value| match doomed.binary_search(&symbol) {
            Ok(column) => {
                generators[(row, column)] = value;
                0.0
            }
            Err(_) => value,
        });
    }
    if forms.len() <= MOST_COORDINATES {
        enclose_along_principal_axes(forms, &generators, &scales, next_symbol);
    } else {
        for (form, row) in forms.iter_mut().zip(generators.row_iter()) {
            form.error.widen(sum_of_magnitudes(row.iter().copied()));
            form.name_error(*next_symbol);
            *next_symbol += 1;
        }
    }
    let boxed = generators.row_iter().zip(&scales).map(|(row, scale)| row.abs().sum() / scale);
    if forms.len() > 1 { 0.5 * boxed.sum::<f64>() / forms.len() as f64 } else { 0.0 }
}

/// The `count` symbols that matter least, in order.
fn least_symbols(
    forms: &[&mut QuadForm],
    scales: &[f64],
    symbols: &[Symbol],
    count: usize,
    first_own: Symbol,
) -> Vec<Symbol> {
    let mut weights: Vec<(f64, Symbol)> = symbols.iter().map(|&symbol| (0.0, symbol)).collect();
    for (form, scale) in forms.iter().zip(scales) {
        let mut at = 0;
        for (symbol, value) in form.linear.iter() {
            at += symbols[at..].iter().take_while(|&&other| other < symbol).count();
            weights[at].0 += value.abs() / scale;
        }
    }
    let rank = |&(weight, symbol): &(f64, Symbol)| (symbol < first_own, weight.to_bits());
    weights.select_nth_unstable_by_key(count - 1, rank);
    let mut least: Vec<Symbol> = weights[..count].iter().map(|&(_, symbol)| symbol).collect();
    least.sort_unstable();
    least
}

/// With any basis `B` and weights `W`, `Gε = B(Wε) + (G - BW)ε`. Each `(Wε)ₖ` becomes a fresh symbol
/// times the sum of its weights' magnitudes, and the last term, which is rounding, an error.
pub(super) fn enclose_along_principal_axes(
    forms: &mut [&mut QuadForm],
    generators: &DMatrix<f64>,
    scales: &[f64],
    next_symbol: &mut Symbol,
) {
    let (rows, columns) = generators.shape();
    let scaled = DMatrix::from_fn(rows, columns, |i, j| generators[(i, j)] / scales[i]);
    let axes = principal_axes(&scaled);
    let weights = axes.tr_mul(&scaled);
    let basis = DMatrix::from_fn(rows, rows, |i, k| axes[(i, k)] * scales[i]);
    let reach: Vec<f64> =
        weights.row_iter().map(|row| sum_of_magnitudes(row.iter().copied())).collect();
    let missed = generators - &basis * &weights;
    for (i, form) in forms.iter_mut().enumerate() {
        let mut added = 0.0;
        for (k, reach) in reach.iter().enumerate() {
            added += form.linear.add(*next_symbol + k as Symbol, basis[(i, k)] * reach).abs();
        }
        // Each entry of BW is a sum of `rows` products, and each new coefficient is one more.
        let rounding = (2 * rows + 4) as f64 * (UNIT_ROUNDOFF * added);
        form.error.widen(inflate(sum_of_magnitudes(missed.row(i).iter().copied()) + rounding));
    }
    *next_symbol += rows as Symbol;
}

/// Orthonormal axes, fitted to the columns with weights in proportion to their lengths.
fn principal_axes(columns: &DMatrix<f64>) -> DMatrix<f64> {
    let mut weighted = columns / columns.amax().max(f64::MIN_POSITIVE);
    for mut column in weighted.column_iter_mut() {
        column /= column.norm().sqrt().max(1e-100);
    }
    (&weighted * weighted.transpose())
        .try_symmetric_eigen(f64::EPSILON, 1000)
        .map(|eigen| eigen.eigenvectors)
        .filter(|axes| axes.iter().all(|value| value.is_finite()))
        .unwrap_or_else(|| DMatrix::identity(columns.nrows(), columns.nrows()))
}

/// An upper bound on the sum of the magnitudes.
pub(super) fn sum_of_magnitudes(values: impl Iterator<Item = f64>) -> f64 {
    values.fold(0.0, |sum, value| crate::interval::round::add_up(sum, value.abs()))
}
