//! All that bounded disturbances can do to a stable linear system, for all time.
//!
//! Let `d' = A·d + Σ wⱼEⱼ` with `|wⱼ| ≤ sⱼ`, from `d = 0`. With `Zₗ` what `2ˡ` steps add,
//! `Zₗ₊₁ = Zₗ + A^(2ˡ)·Zₗ`, so a million steps take twenty levels.
//!
//! The powers `Pₗ` are rounded, and intervals round them would widen at every squaring. So their
//! errors count as one more disturbance. If `|d| ≤ σ` so far, and `d(t + 2ˡ) ∈ Pₗ·d(t) + Zₗ + Yₗ`, then
//! the same holds one level up with `Yₗ₊₁ = Yₗ + Pₗ·Yₗ + |Pₗ² - Pₗ₊₁|·σ`. At the top, `|P|·σ` joins `Y`
//! too. If `Z + Y` then lies within `σ`, induction over time shows that `d` stays in `Z + Y`.

use nalgebra::DMatrix;

use super::generators::{Generators, magnitude_of_product, rounded_up, rounding_of_product};
use super::thinning::thin;
use crate::form::UNIT_ROUNDOFF;

/// A system that has not settled after `2³²` steps counts as unstable.
const MOST_LEVELS: usize = 32;
/// The powers end when no entry is larger.
const VANISHED: f64 = 1e-24;
/// A chain is thinned once it is this long, and at a growing loss if it gets that long.
const SHORT_CHAIN: usize = 256;
const LONG_CHAIN: usize = 4096;
const THINNING_LOSS: f64 = 1e-3;

/// `A`, `A²`, `A⁴` and so on, rounded to nearest, until they vanish. `None` if they do not.
pub(crate) fn vanishing_powers(matrix: &DMatrix<f64>) -> Option<Vec<DMatrix<f64>>> {
    let mut powers = vec![matrix.clone()];
    loop {
        let last = powers.last()?;
        if powers.len() > MOST_LEVELS || !last.iter().all(|entry| entry.abs() < 1e100) {
            return None;
        }
        if last.iter().all(|entry| entry.abs() < VANISHED) {
            return Some(powers);
        }
        let mut columns = Generators::new(last.nrows());
        last.as_slice().chunks_exact(last.nrows()).for_each(|column| columns.push(column));
        let square = columns.roughly_mapped(last);
        powers.push(DMatrix::from_fn(last.nrows(), last.ncols(), |i, j| square.get(j)[i]));
    }
}

/// What one column can add up to.
#[derive(Debug)]
struct Sum {
    generators: Generators,
    /// Bounds the radii at every level.
    peak: Vec<f64>,
}

#[derive(Debug)]
pub(crate) struct Response {
    powers: Vec<DMatrix<f64>>,
    /// The `Eⱼ`. The first are the coordinate axes.
    columns: Generators,
    sums: Vec<Sum>,
}

impl Response {
    /// The response to the coordinate axes and to further `columns`. `spend` is told of each batch of
    /// multiplications, and may call the work off.
    pub(crate) fn new(
        matrix: &DMatrix<f64>,
        further: &Generators,
        spend: &mut dyn FnMut(usize) -> Option<()>,
    ) -> Option<Self> {
        let powers = vanishing_powers(matrix)?;
        let mut columns = Generators::new(matrix.nrows());
        columns.add_box(&vec![1.0; matrix.nrows()]);
        columns.append(further);
        let below_top = &powers[..powers.len() - 1];
        let sums = columns.iter().map(|column| sum(below_top, column, spend));
        Some(Response { sums: sums.collect::<Option<_>>()?, powers, columns })
    }

    pub(crate) fn matrix(&self) -> &DMatrix<f64> {
        &self.powers[0]
    }

    pub(crate) fn columns(&self) -> &Generators {
        &self.columns
    }

    /// The least `l` for which `2ˡ` steps leave at most `left` of a state within `radii`, roughly.
    pub(crate) fn level_to_fade(&self, radii: &[f64], left: &[f64]) -> usize {
        let has_faded = |power: &DMatrix<f64>| {
            magnitude_of_product(power, radii).iter().zip(left).all(|(own, most)| own <= most)
        };
        self.powers.iter().position(has_faded).unwrap_or(self.powers.len() - 1)
    }

    /// Nearly the radii of [`reach`](Self::reach), and at least those of all levels of `Z`.
    pub(crate) fn radii(&self, sizes: &[f64]) -> Vec<f64> {
        let of_row = |row: usize| self.sums.iter().zip(sizes).map(|(it, s)| it.peak[row] * s).sum();
        (0..self.columns.dimension()).map(|row| rounded_up(of_row(row), sizes.len() + 1)).collect()
    }

    /// Holds `Σ Aᵏwₖ`, for any number of `wₖ` within `sizes` of the columns. All sizes must be
    /// positive, and then this also shows that the powers of `A` tend to zero.
    pub(crate) fn reach(&self, sizes: &[f64]) -> Option<Generators> {
        let mut reach = self.errors(sizes)?;
        self.sums.iter().zip(sizes).for_each(|(it, &size)| reach.add_scaled(size, &it.generators));
        Some(reach.condensed())
    }

    /// Holds `A^(2ˡ)·d`, for any `d` that `sizes` really reach.
    pub(crate) fn left_of_reach(&self, sizes: &[f64], level: usize) -> Option<Generators> {
        // With no disturbance `d` stays within its reach, and so within the `σ` of the errors.
        let (mut left, rounding) = self.reach(sizes)?.mapped(&self.powers[level]);
        left.add_box(&rounding);
        left.append(&self.errors(sizes)?);
        Some(left)
    }

    /// `Y`, which also takes the rounding of the generators.
    fn errors(&self, sizes: &[f64]) -> Option<Generators> {
        if sizes.len() != self.sums.len() || !sizes.iter().all(|&size| size > 0.0) {
            return None;
        }
        let radii = self.radii(sizes);
        let mut bound: Vec<f64> = radii.iter().map(|radius| 2.0 * radius).collect();
        for _ in 0..4 {
            let (errors, peak) = self.errors_within(&bound);
            let needed = radii.iter().zip(peak).map(|(radius, peak)| rounded_up(radius + peak, 1));
            if needed.clone().zip(&bound).all(|(it, &bound)| it <= bound && bound.is_finite()) {
                return Some(errors);
            }
            bound = needed.map(|needed| 4.0 * needed).collect();
        }
        None
    }

    /// `Y` for this `σ`, and a bound on its radii at every level.
    fn errors_within(&self, bound: &[f64]) -> (Generators, Vec<f64>) {
        let (mut errors, mut peak) = (Generators::new(bound.len()), vec![0.0; bound.len()]);
        let (top, below) = self.powers.split_last().expect("there is a power");
        for power in below {
            let squaring = rounding_of_product(power, &magnitude_of_product(power, bound));
            let mapping = rounding_of_product(power, bound);
            // Thinning a chain, and scaling it by its size.
            let rest = bound.iter().map(|bound| 32.0 * UNIT_ROUNDOFF * bound);
            let sums =
                rest.enumerate().map(|(at, it)| rounded_up(it + squaring[at] + mapping[at], 3));
            errors.append(&errors.roughly_mapped(power));
            errors.add_box(&Vec::from_iter(sums));
            keep_few(&mut errors);
            raise(&mut peak, &errors.radii());
        }
        let last = magnitude_of_product(top, bound).into_iter().zip(bound);
        let last = last.map(|(left, bound)| rounded_up(left + 2.0 * UNIT_ROUNDOFF * bound, 2));
        errors.add_box(&Vec::from_iter(last));
        raise(&mut peak, &errors.radii());
        (errors, peak)
    }
}

/// A NaN stays.
fn raise(peak: &mut [f64], radii: &[f64]) {
    for (peak, &radius) in peak.iter_mut().zip(radii) {
        if radius > *peak || radius.is_nan() {
            *peak = radius;
        }
    }
}

/// `Z` at the top level, for one column.
fn sum(
    powers: &[DMatrix<f64>],
    column: &[f64],
    spend: &mut dyn FnMut(usize) -> Option<()>,
) -> Option<Sum> {
    let n = column.len();
    // The terms in the order of time, and what thinning them has left over.
    let (mut chain, mut loose) = (Generators::new(n), Generators::new(n));
    chain.push(column);
    let radii_of = |chain: &Generators, loose: &Generators| -> Vec<f64> {
        chain.radii().into_iter().zip(loose.radii()).map(|(a, b)| rounded_up(a + b, 1)).collect()
    };
    let mut peak = radii_of(&chain, &loose);
    for power in powers {
        let later = magnitude_of_product(power, &peak);
        let share = if chain.len() < SHORT_CHAIN { 1e-10 } else { 1e-5 };
        if later.iter().zip(&peak).all(|(later, peak)| *later <= share * peak + 1e-150) {
            loose.add_box(&later);
        } else {
            spend((chain.len() + loose.len()) * n * n)?;
            chain.append(&chain.roughly_mapped(power));
            loose.append(&loose.roughly_mapped(power));
            if chain.len() > SHORT_CHAIN {
                spend(2 * chain.len() * n * n)?;
                raise(&mut peak, &radii_of(&chain, &loose));
                let excess = chain.len().div_ceil(LONG_CHAIN) as f64;
                loose.append(&thin(&mut chain, THINNING_LOSS * excess * excess));
            }
        }
        keep_few(&mut loose);
        raise(&mut peak, &radii_of(&chain, &loose));
    }
    chain.append(&loose);
    Some(Sum { generators: chain, peak })
}

/// Keeps the largest few generators, and encloses the others.
fn keep_few(generators: &mut Generators) {
    let few = 2 * generators.dimension();
    if generators.len() > 4 * few {
        let shares = generators.shares();
        let least = *shares.clone().select_nth_unstable_by(few, |a, b| b.total_cmp(a)).1;
        let small = generators.extract(|at| shares[at] <= least);
        generators.append(&small.enclosed());
    }
}
