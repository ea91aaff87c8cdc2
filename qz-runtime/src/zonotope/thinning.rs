//! Fewer generators for a chain of them that turns slowly, such as an impulse response.
//!
//! If `g = a·p + b·q + r` for its neighbours `p` and `q`, then `g` can go: they grow by `|a|` and `|b|`,
//! and `r` is left over. That holds for any `a` and `b`. On a smooth chain, both `r` and the growth
//! beyond `g` are of the second order in the angle between neighbours.

use nalgebra::DMatrix;

use super::generators::{Generators, dot, length};

/// Keeps the metric from magnifying a direction in which the chain is thin by over a thousand.
const RIDGE: f64 = 1e-6;

/// Removes up to half of `chain`, each generator at a loss of at most `tolerance` of its size, and
/// those that are negligible. Returns what is left over.
///
/// Both results are rounded to nearest. Together they miss at most `8u` times the sum of the radii
/// of the chain before and after.
pub(super) fn thin(chain: &mut Generators, tolerance: f64) -> Generators {
    let n = chain.dimension();
    let (mut kept, mut left) = (Generators::new(n), Generators::new(n));
    let Some(round) = whitening(chain).map(|metric| chain.roughly_mapped(&metric)) else {
        return left;
    };
    let lengths: Vec<f64> = round.iter().map(length).collect();
    let negligible = 0.1 * tolerance * lengths.iter().sum::<f64>() / lengths.len() as f64;
    let (large, small): (Vec<usize>, Vec<usize>) =
        (0..chain.len()).partition(|&at| lengths[at] > negligible);
    small.into_iter().for_each(|at| left.push(chain.get(at)));

    // The factor by which each generator has grown, or zero once it is gone.
    let mut growth = vec![1.0; large.len()];
    let (mut rest, mut at) = (vec![0.0; n], 1);
    while at + 1 < large.len() {
        let three = [large[at - 1], large[at], large[at + 1]];
        let (a, b) = weights(three.map(|it| round.get(it)));
        let mut rest_of = |from: &Generators| {
            let [p, g, q] = three.map(|it| from.get(it));
            (0..n).for_each(|i| rest[i] = g[i] - a * p[i] - b * q[i]);
            length(&rest)
        };
        let [p, g, q] = three.map(|it| lengths[it]);
        let is_cheap = rest_of(&round) + a.abs() * p + b.abs() * q <= (1.0 + tolerance) * g;
        if is_cheap {
            rest_of(chain);
            left.push(&rest);
            growth[at - 1] += a.abs();
            (growth[at], growth[at + 1]) = (0.0, 1.0 + b.abs());
        }
        at += 1 + usize::from(is_cheap);
    }
    for (at, growth) in large.into_iter().zip(growth).filter(|&(_, growth)| growth > 0.0) {
        rest.iter_mut().zip(chain.get(at)).for_each(|(to, value)| *to = growth * value);
        kept.push(&rest);
    }
    *chain = kept;
    left
}

/// The least-squares `a` and `b`. Neighbours that are parallel share `g` evenly.
fn weights([p, g, q]: [&[f64]; 3]) -> (f64, f64) {
    let (pp, pq, qq, gp, gq) = (dot(p, p), dot(p, q), dot(q, q), dot(g, p), dot(g, q));
    let determinant = pp * qq - pq * pq;
    if determinant > 1e-11 * pp * qq {
        ((gp * qq - gq * pq) / determinant, (gq * pp - gp * pq) / determinant)
    } else {
        (0.5 * gp / pp, 0.5 * gq / qq)
    }
}

/// A map under which the chain is about as wide in every direction.
fn whitening(chain: &Generators) -> Option<DMatrix<f64>> {
    let (n, radii) = (chain.dimension(), chain.radii());
    let mut gram = chain.gram(&radii, |it| length(it).max(1e-100).recip());
    let ridge = RIDGE * gram.trace();
    (0..n).for_each(|at| gram[(at, at)] += ridge);
    let scaling = DMatrix::from_fn(n, n, |i, j| if i == j { radii[i].recip() } else { 0.0 });
    gram.cholesky()?.l().solve_lower_triangular(&scaling)
}
