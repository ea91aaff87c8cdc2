//! Linear relations that some vectors all obey, up to rounding.

use crate::zonotope::Generators;

/// Relations `Σ weight·coordinate = 0`. The first term of each has weight 1, and the others are of
/// coordinates that come earlier in `order`. What is left may be `tolerance` of that first coordinate.
pub(super) fn relations(
    vectors: &Generators,
    order: &[usize],
    tolerance: f64,
) -> Vec<Vec<(f64, usize)>> {
    let scales = vectors.radii();
    let gram = vectors.gram(&scales, |_| 1.0);
    // Cholesky's factor of the independent coordinates so far, by rows.
    let (mut free, mut rows): (Vec<usize>, Vec<Vec<f64>>) = Default::default();
    let mut found = Vec::new();
    for &at in order.iter().filter(|&&at| gram[(at, at)].is_normal()) {
        let mut row: Vec<f64> = Vec::with_capacity(free.len() + 1);
        for (k, &other) in free.iter().enumerate() {
            let known: f64 = row.iter().zip(&rows[k]).map(|(a, b)| a * b).sum();
            row.push((gram[(at, other)] - known) / rows[k][k]);
        }
        let left = gram[(at, at)] - row.iter().map(|value| value * value).sum::<f64>();
        if left > tolerance * tolerance * gram[(at, at)] {
            row.push(left.sqrt());
            free.push(at);
            rows.push(row);
            continue;
        }
        for k in (0..free.len()).rev() {
            let known: f64 = (k + 1..free.len()).map(|later| rows[later][k] * row[later]).sum();
            row[k] = (row[k] - known) / rows[k][k];
        }
        let terms = row.into_iter().zip(&free).filter(|(share, _)| share.abs() > tolerance);
        let terms = terms.map(|(share, &other)| (-share * scales[at] / scales[other], other));
        found.push([(1.0, at)].into_iter().chain(terms).collect());
    }
    found
}
