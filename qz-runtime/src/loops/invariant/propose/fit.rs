//! Fits the linear part of a lap, its centre, and the directions in which it is disturbed.

use nalgebra::{DMatrix, DVector};

use crate::form::{QuadForm, Symbol};
use crate::zonotope::{Generators, Term, dot, length, vanishing_powers};

/// Directions in which the states are thinner than the root of this keep their old slopes.
const RIDGE: f64 = 1e-9;
/// Two directions count as one if the cosine between them is this near to 1: those of disturbances, and
/// those of the front.
const PARALLEL: [f64; 2] = [1e-9, 1e-2];

/// A lap's residuals, taken apart.
pub(super) struct Residuals {
    /// How much they still depend on `d`.
    pub(super) slopes: DMatrix<f64>,
    /// Their mean, as far as it depends on fixed parameters alone.
    pub(super) mean: Vec<QuadForm>,
    /// All else, for each state that was reached.
    pub(super) disturbances: Vec<Generators>,
}

impl Residuals {
    /// Those of a lap `from` some generators. `first` is the loop's first symbol.
    pub(super) fn of(residuals: &[Vec<QuadForm>], from: &Generators, first: Symbol) -> Self {
        let (n, radii) = (from.dimension(), from.radii());
        let share = (residuals.len() as f64).recip();
        let (mut moments, mut mean) = (DMatrix::zeros(n, n), vec![QuadForm::default(); n]);
        let mut disturbances = Vec::new();
        for residual in residuals {
            let (generators, terms) = Generators::of_forms(residual);
            let mut own = Generators::new(n);
            for (generator, term) in generators.iter().zip(terms) {
                let rows = mean.iter_mut().zip(generator);
                match term {
                    Term::Centre => rows.for_each(|(form, value)| form.centre += share * value),
                    Term::Linear(symbol) if symbol < first => {
                        rows.for_each(|(form, value)| _ = form.linear.add(symbol, share * value));
                    }
                    Term::Linear(symbol) if ((symbol - first) as usize) < from.len() => {
                        let d = from.get((symbol - first) as usize);
                        for (j, column) in moments.as_mut_slice().chunks_exact_mut(n).enumerate() {
                            let weight = share * d[j] / radii[j];
                            column
                                .iter_mut()
                                .zip(generator)
                                .for_each(|(sum, r)| *sum += weight * r);
                        }
                    }
                    _ => own.push(generator),
                }
            }
            disturbances.push(own);
        }
        // Least squares, with `d` in units of its radii.
        let mut gram = from.gram(&radii, |_| 1.0);
        (0..n).for_each(|at| gram[(at, at)] += RIDGE * gram[(at, at)] + f64::MIN_POSITIVE);
        let solved = gram.cholesky().map(|factor| factor.solve(&moments.transpose()));
        let slopes =
            DMatrix::from_fn(n, n, |i, j| solved.as_ref().map_or(0.0, |it| it[(j, i)] / radii[j]));
        Residuals { slopes, mean, disturbances }
    }

    /// Those of the one piece that `matrix` is to follow: the one whose
    /// own linear part settles soonest.
    pub(super) fn of_best_piece(
        residuals: &[Vec<QuadForm>],
        (from, first): (&Generators, Symbol),
        matrix: &DMatrix<f64>,
    ) -> Option<Self> {
        let pieces = residuals.chunks(1).map(|piece| Residuals::of(piece, from, first));
        let slowness = |it: &Residuals| {
            let powers = vanishing_powers(&(matrix + &it.slopes))?;
            let before_last = powers.iter().rev().nth(1).map_or(0.0, |power| power.amax());
            Some(powers.len() as f64 + (2.0 - before_last.min(1.0).ln()).recip())
        };
        let ranked = pieces.filter_map(|piece| Some((slowness(&piece)?, piece)));
        Some(ranked.min_by(|a, b| a.0.total_cmp(&b.0))?.1)
    }

    /// How far the centre is from where the mean would hold the state: `(I - A)⁻¹` times that mean.
    pub(super) fn offset(&self, matrix: &DMatrix<f64>) -> Option<Vec<QuadForm>> {
        let n = self.mean.len();
        let gains = (DMatrix::identity(n, n) - matrix).lu().try_inverse()?;
        let row = |i: usize| {
            let mut sum =
                (0..n).fold(QuadForm::default(), |sum, j| sum + &self.mean[j] * gains[(i, j)]);
            sum.error = Default::default();
            sum
        };
        Some((0..n).map(row).collect())
    }
}

/// The main directions of `disturbances`, and then of `at_front`, but for the coordinate axes.
pub(super) fn directions(
    disturbances: &[Generators],
    at_front: &[Generators],
    n: usize,
) -> Generators {
    let mut chosen = Generators::new(n);
    for (sets, parallel, most) in
        [(disturbances, PARALLEL[0], 2 * n + 8), (at_front, PARALLEL[1], n + 2)]
    {
        let mut all = Generators::new(n);
        sets.iter().for_each(|set| all.append(set));
        let scales = DVector::from_vec(all.radii());
        let scaled =
            |it: &[f64]| Vec::from_iter(it.iter().zip(&scales).map(|(value, scale)| value / scale));
        let unit = |it: &[f64]| {
            let vector = scaled(it);
            let length = length(&vector);
            Vec::from_iter(vector.into_iter().map(|value| value / length))
        };
        let mut ranked: Vec<(f64, &[f64])> =
            all.iter().map(|it| (length(&scaled(it)), it)).collect();
        ranked.retain(|&(length, _)| length > 1e-9);
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        let mut units: Vec<Vec<f64>> = chosen.iter().map(unit).collect();
        let end = units.len() + most;
        for (_, generator) in ranked.into_iter().take(16 * most) {
            let own = unit(generator);
            let along = units.iter().map(|other| dot(other, &own)).chain(own.iter().copied());
            if units.len() < end && along.into_iter().all(|cosine| cosine.abs() < 1.0 - parallel) {
                chosen.push(generator);
                units.push(own);
            }
        }
    }
    chosen
}

/// `reaches[i][j]`: whether coordinate `i` depends on `j` after some steps.
pub(super) fn influences(matrix: &DMatrix<f64>, radii: &[f64]) -> Vec<Vec<bool>> {
    let n = radii.len();
    let row =
        |i: usize| (0..n).map(|j| matrix[(i, j)].abs() * radii[j] > 1e-12 * radii[i]).collect();
    let mut reaches: Vec<Vec<bool>> = (0..n).map(row).collect();
    for via in 0..n {
        let onwards = reaches[via].clone();
        for row in reaches.iter_mut().filter(|row| row[via]) {
            row.iter_mut().zip(&onwards).for_each(|(own, more)| *own |= more);
        }
    }
    reaches
}

/// The coordinates whose own feedback is not stable.
pub(super) fn unstable(matrix: &DMatrix<f64>, reaches: &[Vec<bool>]) -> Vec<usize> {
    let (n, mut found) = (reaches.len(), Vec::new());
    for (first, reached) in reaches.iter().enumerate() {
        let cycle: Vec<usize> = (0..n).filter(|&j| reached[j] && reaches[j][first]).collect();
        if cycle.first() == Some(&first)
            && vanishing_powers(&matrix.select_rows(&cycle).select_columns(&cycle)).is_none()
        {
            found.extend(cycle);
        }
    }
    found
}
