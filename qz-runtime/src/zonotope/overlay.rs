//! Lays several zonotopes over each other, so that they share their generators. Only tightness
//! depends on it.
//!
//! The largest gives the first generators. Each other one uses the generator of the same monomial as
//! far as that is parallel to its own, and then the room that is left in all of them. So one that lies
//! within the largest adds nothing. What remains of the gap between two centres is one *selector*.

use nalgebra::{DMatrix, DVector};

/// The columns of each path are about its weights times `basis`, and its centre less `centre` too.
pub(super) struct Overlay {
    pub(super) centre: DVector<f64>,
    pub(super) basis: DMatrix<f64>,
    pub(super) weights: Vec<Vec<Weight>>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Weight {
    pub(super) of_basis: usize,
    pub(super) for_column: usize,
    pub(super) value: f64,
}

/// A column below this share of all is left to the errors.
const NEGLIGIBLE: f64 = 1e-7;
/// How many of a path's longest columns may look for room in the basis, and from which share on.
const MOST_ABSORBED: usize = 3;
const WORTH_ABSORBING: f64 = 0.02;
const ABSORBING_ROUNDS: usize = 8;

/// Column 0 of each of `paths` is its centre, and the others are generators.
pub(super) fn overlay(paths: &[DMatrix<f64>]) -> Overlay {
    let (size, count) = paths[0].shape();
    let radius = |path: &DMatrix<f64>, row: usize| {
        path.row(row).iter().skip(1).map(|it| it.abs()).sum::<f64>()
    };
    let scale = |row: usize| {
        let reach =
            |path: &DMatrix<f64>| radius(path, row) + (path[(row, 0)] - paths[0][(row, 0)]).abs();
        paths.iter().map(reach).fold(1e-290, f64::max)
    };
    let scales = DVector::from_fn(size, |row, _| scale(row));
    let mut order: Vec<usize> = (0..paths.len()).collect();
    let extent =
        |at: &usize| (0..size).map(|row| radius(&paths[*at], row) / scales[row]).sum::<f64>();
    order.sort_by_cached_key(|at| std::cmp::Reverse(extent(at).to_bits()));

    let origin = paths[order[0]].column(0);
    let mut layers = Layers {
        centre: DVector::zeros(size),
        basis: Vec::new(),
        of_column: vec![None; count],
        weights: vec![Vec::new(); paths.len()],
    };
    for (done, &at) in order.iter().enumerate() {
        let mut path = paths[at].clone();
        path.column_mut(0).axpy(-1.0, &origin, 1.0);
        path.column_iter_mut().for_each(|mut column| column.component_div_assign(&scales));
        layers.add(path, at, &order[..done]);
    }
    let Layers { centre, basis, weights, .. } = layers;
    let basis =
        DMatrix::from_fn(size, basis.len() / size, |row, at| basis[at * size + row] * scales[row]);
    Overlay { centre: centre.component_mul(&scales) + origin, basis, weights }
}

struct Layers {
    centre: DVector<f64>,
    /// One generator after another.
    basis: Vec<f64>,
    /// The first generator that came from each column.
    of_column: Vec<Option<usize>>,
    weights: Vec<Vec<Weight>>,
}

impl Layers {
    fn add(&mut self, mut path: DMatrix<f64>, at: usize, earlier: &[usize]) {
        let size = path.nrows();
        path.column_mut(0).axpy(-1.0, &self.centre, 1.0);
        let mut columns: Vec<&mut [f64]> = path.as_mut_slice().chunks_mut(size).collect();
        let mut room = vec![1.0; self.basis.len() / size];
        let mut weights = Vec::new();
        for (for_column, column) in columns.iter_mut().enumerate() {
            let Some(of_basis) = self.of_column[for_column] else { continue };
            let generator = &self.basis[of_basis * size..][..size];
            let value = dot(generator, column) / dot(generator, generator);
            if value.is_normal() {
                column.iter_mut().zip(generator).for_each(|(to, from)| *to -= value * from);
                room[of_basis] = (1.0 - value.abs()).max(0.0);
                weights.push(Weight { of_basis, for_column, value });
            }
        }
        let mut longest: Vec<usize> =
            (1..columns.len()).filter(|&it| length(columns[it]) > WORTH_ABSORBING).collect();
        longest.sort_by(|&a, &b| length(columns[b]).total_cmp(&length(columns[a])));
        for for_column in [0].into_iter().chain(longest.into_iter().take(MOST_ABSORBED)) {
            let used = absorb(columns[for_column], &self.basis, &room).into_iter().enumerate();
            for (of_basis, value) in used.filter(|it| it.1 != 0.0) {
                room[of_basis] = (room[of_basis] - value.abs()).max(0.0);
                weights.push(Weight { of_basis, for_column, value });
            }
        }
        for (for_column, column) in columns.into_iter().enumerate() {
            let (of_basis, length) = (self.basis.len() / size, length(column));
            // The errors of the paths overlap, where generators of their own would add up.
            let is_on_axis = column.iter().filter(|it| it.abs() > NEGLIGIBLE * length).count() < 2;
            if for_column == 0 && length > 0.0 {
                column.iter_mut().for_each(|value| *value *= 0.5);
                self.centre.iter_mut().zip(&*column).for_each(|(to, half)| *to += half);
                let back = Weight { of_basis, for_column, value: -1.0 };
                earlier.iter().for_each(|&other| self.weights[other].push(back));
            } else if length > NEGLIGIBLE && !is_on_axis {
                self.of_column[for_column].get_or_insert(of_basis);
            } else {
                continue;
            }
            self.basis.extend_from_slice(column);
            weights.push(Weight { of_basis, for_column, value: 1.0 });
        }
        self.weights[at] = weights;
    }
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn length(vector: &[f64]) -> f64 {
    dot(vector, vector).sqrt()
}

/// Takes from `target` a combination of `basis` with weights within `room`, and returns the weights.
/// They come from damped least squares, clipped.
fn absorb(target: &mut [f64], basis: &[f64], room: &[f64]) -> Vec<f64> {
    let size = target.len();
    let mut weights = vec![0.0_f64; room.len()];
    let pull = |(generator, room): (&[f64], &f64)| room / length(generator).max(1e-100);
    let pulls: Vec<f64> = basis.chunks(size).zip(room).map(pull).collect();
    let spare: f64 = basis.chunks(size).zip(room).map(|(it, room)| room * length(it)).sum();
    let mut damping = 0.05;
    for _ in 0..ABSORBING_ROUNDS {
        let left = length(target);
        if !(left > NEGLIGIBLE && spare > 0.01 * left) {
            break;
        }
        let mut gram = DMatrix::from_diagonal_element(size, size, damping * left);
        for (at, generator) in
            basis.chunks(size).enumerate().filter(|it| weights[it.0].abs() < room[it.0])
        {
            for (column, value) in gram.as_mut_slice().chunks_mut(size).zip(generator) {
                column
                    .iter_mut()
                    .zip(generator)
                    .for_each(|(to, from)| *to += pulls[at] * value * from);
            }
        }
        let Some(factors) = gram.cholesky() else { break };
        let dual = factors.solve(&DVector::from_column_slice(target));
        let (mut moved, mut rest) = (weights.clone(), target.to_vec());
        for (at, generator) in basis.chunks(size).enumerate() {
            moved[at] = (weights[at] + pulls[at] * dot(generator, dual.as_slice()))
                .max(-room[at])
                .min(room[at]);
            rest.iter_mut()
                .zip(generator)
                .for_each(|(to, from)| *to -= (moved[at] - weights[at]) * from);
        }
        if length(&rest) < left {
            weights = moved;
            target.copy_from_slice(&rest);
        } else {
            damping *= 8.0;
        }
    }
    weights
}
