//! A zonotope about the origin, as dense columns: `{ Σ gₖεₖ : ε ∈ [-1, 1]ᵐ }`.

use std::collections::BTreeMap;

use nalgebra::DMatrix;

use crate::form::{QuadForm, Symbol, UNIT_ROUNDOFF};

/// Added to every bound on rounding. It covers all that underflow can lose, and is far enough from
/// it that products stay fast.
const UNDERFLOW: f64 = 1e-200;
/// The shares of a zonotope that may be enclosed in a box: of a small one, and of a large one.
const NEGLIGIBLE_SHARES: [f64; 2] = [1e-9, 1e-3];
const MANY_GENERATORS: usize = 768;
/// Past this many coordinates the principal axes cost too much, and the coordinate axes serve.
const MOST_FOR_AXES: usize = 24;

/// An upper bound on a non-negative number, from its value after so many `roundings` in sequence.
pub(super) fn rounded_up(computed: f64, roundings: usize) -> f64 {
    computed * (1.0 + 2.0 * (roundings + 2) as f64 * UNIT_ROUNDOFF) + UNDERFLOW
}

/// An upper bound on `|matrix|·sizes`.
pub(super) fn magnitude_of_product(matrix: &DMatrix<f64>, sizes: &[f64]) -> Vec<f64> {
    let mut sums = vec![0.0; matrix.nrows()];
    for (column, size) in matrix.as_slice().chunks_exact(sums.len().max(1)).zip(sizes) {
        sums.iter_mut().zip(column).for_each(|(sum, entry)| *sum += entry.abs() * size);
    }
    sums.into_iter().map(|sum| rounded_up(sum, sizes.len() + 1)).collect()
}

/// What a product with `matrix` can lose to rounding, over vectors whose magnitudes add up to `sizes`.
pub(super) fn rounding_of_product(matrix: &DMatrix<f64>, sizes: &[f64]) -> Vec<f64> {
    let share = 2.0 * (sizes.len() + 1) as f64 * UNIT_ROUNDOFF;
    magnitude_of_product(matrix, sizes).into_iter().map(|it| share * it + UNDERFLOW).collect()
}

/// The term of a vector of forms that a generator stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Term {
    Centre,
    Linear(Symbol),
    Quadratic(Symbol, Symbol),
    Error(usize),
}

#[derive(Clone, Debug)]
pub(crate) struct Generators {
    dimension: usize,
    values: Vec<f64>,
}

impl Generators {
    pub(crate) fn new(dimension: usize) -> Self {
        Generators { dimension, values: Vec::new() }
    }

    /// A zonotope that holds every value of the `forms`, and the term behind each generator. The
    /// centre is the first.
    pub(crate) fn of_forms(forms: &[QuadForm]) -> (Self, Vec<Term>) {
        let mut symbols: Vec<Symbol> =
            forms.iter().flat_map(|form| form.linear.keys()).copied().collect();
        symbols.sort();
        symbols.dedup();
        let n = forms.len();
        let mut values = vec![0.0; (1 + symbols.len()) * n];
        let mut others: BTreeMap<Term, Vec<f64>> = BTreeMap::new();
        for (row, form) in forms.iter().enumerate() {
            let mut at = 0;
            for (symbol, value) in form.linear.iter() {
                at += symbols[at..].iter().take_while(|&&other| other < symbol).count();
                values[(1 + at) * n + row] = value;
            }
            let mut rest =
                QuadForm { centre: form.centre, error: form.error, ..Default::default() };
            for (i, j, value) in form.quadratic_terms() {
                // ε² = ½ ± ½
                let half = if i == j { 0.5 * value } else { 0.0 };
                rest.shift(half);
                others.entry(Term::Quadratic(i, j)).or_insert(vec![0.0; n])[row] = value - half;
            }
            rest.centre_error();
            values[row] = rest.centre;
            others.entry(Term::Error(row)).or_insert(vec![0.0; n])[row] =
                rounded_up(rest.error.both, 0);
        }
        let mut terms = vec![Term::Centre];
        terms.extend(symbols.into_iter().map(Term::Linear).chain(others.keys().copied()));
        values.extend(others.into_values().flatten());
        (Generators { dimension: n, values }, terms)
    }

    /// Adds these generators to `forms`, in the symbols from `first` on, which must be new to them.
    pub(crate) fn add_to(&self, forms: &mut [QuadForm], first: Symbol) {
        for (row, form) in forms.iter_mut().enumerate() {
            let own = form.linear.clone();
            form.linear.assign(own.iter().chain((first..).zip(self.iter().map(|it| it[row]))));
        }
    }

    pub(crate) fn dimension(&self) -> usize {
        self.dimension
    }

    pub(crate) fn len(&self) -> usize {
        self.values.len() / self.dimension.max(1)
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &[f64]> + Clone {
        self.values.chunks_exact(self.dimension.max(1))
    }

    pub(crate) fn get(&self, at: usize) -> &[f64] {
        &self.values[at * self.dimension..][..self.dimension]
    }

    pub(crate) fn push(&mut self, generator: &[f64]) {
        debug_assert_eq!(generator.len(), self.dimension);
        self.values.extend_from_slice(generator);
    }

    /// Adds the box of these radii.
    pub(crate) fn add_box(&mut self, radii: &[f64]) {
        for (axis, &radius) in radii.iter().enumerate() {
            self.values.extend((0..self.dimension).map(|at| if at == axis { radius } else { 0.0 }));
        }
    }

    pub(crate) fn append(&mut self, other: &Generators) {
        self.values.extend_from_slice(&other.values);
    }

    /// Adds `factor` times `other`, rounded to nearest.
    pub(super) fn add_scaled(&mut self, factor: f64, other: &Generators) {
        self.values.extend(other.values.iter().map(|value| factor * value));
    }

    /// An upper bound on each coordinate. It is not finite if an entry is not.
    pub(crate) fn radii(&self) -> Vec<f64> {
        let mut sums = vec![0.0; self.dimension];
        for generator in self.iter() {
            sums.iter_mut().zip(generator).for_each(|(sum, value)| *sum += value.abs());
        }
        sums.into_iter().map(|sum| rounded_up(sum, self.len())).collect()
    }

    /// The image under `matrix`, rounded to nearest.
    pub(super) fn roughly_mapped(&self, matrix: &DMatrix<f64>) -> Generators {
        let n = self.dimension.max(1);
        let mut values = vec![0.0; self.values.len()];
        for (image, generator) in values.chunks_exact_mut(n).zip(self.iter()) {
            for (column, &weight) in matrix.as_slice().chunks_exact(n).zip(generator) {
                if weight != 0.0 {
                    image.iter_mut().zip(column).for_each(|(sum, entry)| *sum += entry * weight);
                }
            }
        }
        Generators { dimension: self.dimension, values }
    }

    /// The image of each generator under `matrix`, and the radii of a box around what is missed.
    pub(crate) fn mapped(&self, matrix: &DMatrix<f64>) -> (Generators, Vec<f64>) {
        (self.roughly_mapped(matrix), rounding_of_product(matrix, &self.radii()))
    }

    /// `Σ ggᵀ·weight(g)`, with each coordinate divided by its scale.
    pub(crate) fn gram(&self, scales: &[f64], weight: impl Fn(&[f64]) -> f64) -> DMatrix<f64> {
        let n = self.dimension;
        let (mut gram, mut scaled) = (DMatrix::zeros(n, n), vec![0.0; n]);
        for generator in self.iter() {
            (0..n).for_each(|at| scaled[at] = generator[at] / scales[at]);
            let weight = weight(&scaled);
            for (column, &own) in gram.as_mut_slice().chunks_exact_mut(n).zip(&scaled) {
                if own != 0.0 {
                    let factor = weight * own;
                    column.iter_mut().zip(&scaled).for_each(|(sum, other)| *sum += factor * other);
                }
            }
        }
        gram
    }

    /// The size of each generator: its greatest share of a radius.
    pub(super) fn shares(&self) -> Vec<f64> {
        let radii = self.radii();
        let share = |it: &[f64]| it.iter().zip(&radii).fold(0.0, |m, (g, r)| (g.abs() / r).max(m));
        self.iter().map(share).collect()
    }

    /// Takes out the generators that are `doomed`.
    pub(super) fn extract(&mut self, doomed: impl Fn(usize) -> bool) -> Generators {
        let mut parts = [Generators::new(self.dimension), Generators::new(self.dimension)];
        self.iter().enumerate().for_each(|(at, it)| parts[usize::from(doomed(at))].push(it));
        let [kept, taken] = parts;
        *self = kept;
        taken
    }

    /// Encloses the generators that together matter next to nothing.
    pub(crate) fn condensed(mut self) -> Generators {
        for negligible in NEGLIGIBLE_SHARES {
            let shares = self.shares();
            let mut sorted = shares.clone();
            sorted.sort_unstable_by(f64::total_cmp);
            let mut total = 0.0;
            let least_kept = sorted.into_iter().find(|share| {
                total += share;
                total > negligible
            });
            let small = self.extract(|at| least_kept.is_some_and(|least| shares[at] < least));
            self.append(&small.enclosed());
            if self.len() <= MANY_GENERATORS {
                break;
            }
        }
        self
    }

    /// A superset with at most two generators for each coordinate.
    ///
    /// With any basis `B` and weights `w`, `g = Bw + (g - Bw)`. Each column of `B` is scaled by the sum
    /// of its weights' magnitudes, and the last terms, which are rounding, go into a box.
    pub(super) fn enclosed(&self) -> Generators {
        let (n, radii) = (self.dimension, self.radii());
        if self.len() <= n {
            return self.clone();
        }
        let mut enclosure = Generators::new(n);
        let Some(axes) = self.principal_axes(&radii) else {
            enclosure.add_box(&radii);
            return enclosure;
        };
        let basis = DMatrix::from_fn(n, n, |i, k| axes[(i, k)] * radii[i]);
        let weights = self.roughly_mapped(&DMatrix::from_fn(n, n, |k, i| axes[(i, k)] / radii[i]));
        let (mut missed, rounding) = weights.mapped(&basis);
        missed.values.iter_mut().zip(&self.values).for_each(|(it, own)| *it = own - *it);
        for (column, reach) in basis.as_slice().chunks_exact(n).zip(weights.radii()) {
            enclosure.values.extend(column.iter().map(|entry| entry * reach));
        }
        // Scaling the columns loses less than the product may have.
        let lost = missed.radii().into_iter().zip(rounding);
        enclosure.add_box(&Vec::from_iter(lost.map(|(a, b)| rounded_up(a + 2.0 * b, 3))));
        enclosure
    }

    /// Orthonormal axes, fitted to the generators with weights in proportion to their lengths.
    fn principal_axes(&self, scales: &[f64]) -> Option<DMatrix<f64>> {
        if self.dimension > MOST_FOR_AXES || !scales.iter().all(|scale| scale.is_finite()) {
            return None;
        }
        let gram = self.gram(scales, |it| length(it).max(1e-100).recip());
        let axes = gram.try_symmetric_eigen(f64::EPSILON, 1000)?.eigenvectors;
        axes.iter().all(|value| value.is_finite()).then_some(axes)
    }
}

pub(crate) fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

pub(crate) fn length(vector: &[f64]) -> f64 {
    dot(vector, vector).sqrt()
}
