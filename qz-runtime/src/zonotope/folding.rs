//! Order reduction that does not wrap: a generator is folded into others that are nearly parallel.
//!
//! Let `g = αa + βb + r`, for any `α` and `β`. Then `gε + aε₁ + bε₂` is `a(ε₁ + αε) + b(ε₂ + βε) + rε`.
//! So `ε` goes if its *hosts* `a` and `b` grow by `|α|` and `|β|`, and only the small `r` is boxed.
//! A host's symbol then stands for another number, so every form that mentions it must be rewritten,
//! and no quadratic term may mention it.

use nalgebra::DMatrix;

use super::dense::{generators, keys_of, seek, spread};
use super::neighbours::{Fold, Role, choose_folds};
use super::reduction::{
    MOST_COORDINATES, enclose_along_principal_axes, reduce_order, sum_of_magnitudes,
};
use crate::form::{Pair, QuadForm, Symbol, UNIT_ROUNDOFF, inflate};
use crate::interval::round;

/// Brings the linear parts of `forms` to about three quarters of `cap` symbols, if they have more than
/// `cap`, and returns about the share by which that has widened them.
///
/// Symbols before `first_own` keep their meaning. Nothing may mention the others but `forms` and
/// `guards`, which keep their relation to `forms`. `next_symbol` is the first unused symbol.
pub(crate) fn fold_symbols(
    forms: &mut [&mut QuadForm],
    guards: &mut [&mut QuadForm],
    cap: usize,
    first_own: Symbol,
    next_symbol: &mut Symbol,
) -> f64 {
    let cap = cap.max(4 * forms.len());
    let symbols = keys_of(forms.iter().map(|form| &form.linear));
    if symbols.len() <= cap {
        return 0.0;
    }
    if forms.len() > MOST_COORDINATES {
        return reduce_order(forms, cap, first_own, next_symbol);
    }
    let roles = roles(&symbols, first_own, forms.iter().chain(&*guards).map(|form| &**form));
    let matrix = generators(forms, &symbols);
    let scales: Vec<f64> = forms.iter().map(|form| form.linear.mass().max(1e-290)).collect();
    let (folds, loss) = choose_folds(&matrix, &scales, &roles, cap * 3 / 4);
    if folds.is_empty() {
        return reduce_order(forms, cap, first_own, next_symbol);
    }
    let growth = growth(&folds, symbols.len());
    let mut rests = DMatrix::zeros(forms.len(), folds.len());
    for (at, (form, row)) in
        forms.iter_mut().zip(matrix.as_slice().chunks(symbols.len())).enumerate()
    {
        rests.row_mut(at).copy_from_slice(&fold(form, (&symbols, row), &folds, &growth));
    }
    enclose_along_principal_axes(forms, &rests, &scales, next_symbol);
    for guard in guards {
        let mut row = vec![0.0; symbols.len()];
        spread(&guard.linear, &symbols, &mut row);
        let rest = fold(guard, (&symbols, &row), &folds, &growth);
        guard.error.widen(sum_of_magnitudes(rest.into_iter()));
    }
    // Shared symbols alone may be too many.
    let is_done = symbols.len() - folds.len() + forms.len() <= cap;
    if is_done { loss } else { loss + reduce_order(forms, cap, first_own, next_symbol) }
}

fn roles<'a>(
    symbols: &[Symbol],
    first_own: Symbol,
    forms: impl Iterator<Item = &'a QuadForm>,
) -> Vec<Role> {
    let role = |&symbol: &Symbol| if symbol < first_own { Role::Shared } else { Role::Free };
    let mut roles: Vec<Role> = symbols.iter().map(role).collect();
    for pair in keys_of(forms.map(|form| &form.quadratic)) {
        for symbol in <[Symbol; 2]>::from(pair.symbols()) {
            if let (true, Ok(at)) = (symbol >= first_own, symbols.binary_search(&symbol)) {
                roles[at] = Role::Multiplied;
            }
        }
    }
    roles
}

/// The factor of each generator: zero if it is folded, and more than one for a host.
fn growth(folds: &[Fold], generators: usize) -> Vec<f64> {
    let mut growth = vec![1.0; generators];
    folds.iter().for_each(|fold| growth[fold.guest] = 0.0);
    for &(host, weight) in folds.iter().flat_map(|fold| &fold.hosts).filter(|it| it.1 != 0.0) {
        assert!(growth[host] != 0.0, "a host stays");
        growth[host] = round::add_up(growth[host], weight.abs());
    }
    growth
}

/// Rewrites a form, whose coefficients of `symbols` are in `row`. Returns `r` for each fold.
fn fold(
    form: &mut QuadForm,
    (symbols, row): (&[Symbol], &[f64]),
    folds: &[Fold],
    growth: &[f64],
) -> Vec<f64> {
    // The sum of the magnitudes of all rounded results.
    let mut rounded = 0.0;
    let rest = |fold: &Fold| {
        fold.hosts.iter().fold(row[fold.guest], |rest, &(host, weight)| {
            let taken = weight * row[host];
            rounded += taken.abs() + (rest - taken).abs();
            rest - taken
        })
    };
    let rests = folds.iter().map(rest).collect();
    let mut at = 0;
    form.linear.update(|symbol, value| {
        if !seek(symbols, &mut at, symbol) || growth[at] == 1.0 {
            return value;
        }
        rounded += (value * growth[at]).abs();
        value * growth[at]
    });
    // Twice the first-order bound covers the roundings of `rounded` itself.
    form.error.widen(inflate(2.0 * UNIT_ROUNDOFF * rounded));
    rests
}

/// If a form has more than `cap` quadratic terms, keeps the largest three quarters of that many.
/// Each other product becomes a fresh symbol, the same in every form, which can then be folded.
pub(crate) fn linearise_products(
    forms: &mut [&mut QuadForm],
    cap: usize,
    next_symbol: &mut Symbol,
) {
    if forms.iter().all(|form| form.quadratic.len() <= cap) {
        return;
    }
    let pairs = keys_of(forms.iter().map(|form| &form.quadratic));
    let mut doomed = Vec::new();
    let mut weights = vec![0.0; pairs.len()];
    let mut row = weights.clone();
    for form in forms.iter() {
        row.fill(0.0);
        spread(&form.quadratic, &pairs, &mut row);
        let scale = form.mass().max(1e-290);
        weights.iter_mut().zip(&row).for_each(|(weight, value)| *weight += value.abs() / scale);
    }
    let weight = |pair: &Pair| pairs.binary_search(pair).map_or(0, |at| weights[at].to_bits());
    for form in forms.iter().filter(|form| form.quadratic.len() > cap) {
        let mut own = form.quadratic.keys().to_vec();
        own.sort_by_cached_key(weight);
        doomed.extend_from_slice(&own[..own.len() - cap * 3 / 4]);
    }
    doomed.sort_unstable();
    doomed.dedup();
    for form in forms {
        form.name_products(|pair| {
            doomed.binary_search(&pair).ok().map(|at| *next_symbol + at as Symbol)
        });
    }
    *next_symbol += doomed.len() as Symbol;
}
