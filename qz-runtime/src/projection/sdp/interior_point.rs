//! A primal-dual interior-point method for semidefinite programs that constrain only the diagonal
//! (Helmberg, Rendl, Vanderbei and Wolkowicz), with Mehrotra's corrector.
//!
//! ```text
//! primal   maximise tr(MX)   with  X ⪰ 0,  s = 1 − diag X ≥ 0
//! dual     minimise Σy       with  Z = Diag(y) − M ⪰ 0,  y ≥ 0
//! ```
//!
//! Both iterates stay feasible, and a Newton step reduces to one n × n system, so it costs O(n³).
//! Nothing here is rigorous: the answer is a candidate for [`certificate`](super::certificate).

use nalgebra::{Cholesky, DMatrix, DVector, Dyn};

/// The duality gap, relative to the bound, at which the search stops.
const TARGET_GAP: f64 = 1e-9;
/// The gap that is still an answer when rounding errors end the search early.
const ACCEPTABLE_GAP: f64 = 1e-4;
const MAX_ITERATIONS: usize = 60;

#[cfg(test)]
pub(super) fn solve(m: &DMatrix<f64>) -> Option<DVector<f64>> {
    solve_until(m, &|| false)
}

/// A nearly optimal y for the symmetric matrix `m`, whose entries are at most about 1. The search ends
/// as soon as it `is_late`.
pub(super) fn solve_until(m: &DMatrix<f64>, is_late: &dyn Fn() -> bool) -> Option<DVector<f64>> {
    let mut point = Point::start(m)?;
    for _ in 0..MAX_ITERATIONS {
        if point.relative_gap(m) <= TARGET_GAP || is_late() {
            break;
        }
        let Some(next) = point.advance(m) else { break };
        point = next;
    }
    (point.relative_gap(m) <= ACCEPTABLE_GAP).then_some(point.y)
}

/// A strictly feasible primal and dual pair.
struct Point {
    x: DMatrix<f64>,
    y: DVector<f64>,
    z: Cholesky<f64, Dyn>,
}

struct Direction {
    x: DMatrix<f64>,
    y: DVector<f64>,
}

impl Point {
    fn start(m: &DMatrix<f64>) -> Option<Self> {
        let n = m.nrows();
        // Diagonal dominance makes Z positive definite.
        let y = DVector::from_fn(n, |i, _| 1.1 * m.column(i).lp_norm(1) + 0.1);
        Some(Self { x: DMatrix::from_diagonal_element(n, n, 0.9), z: factor_dual(m, &y)?, y })
    }

    fn relative_gap(&self, m: &DMatrix<f64>) -> f64 {
        duality_gap(m, &self.x, &self.y) / self.y.sum().max(1.0)
    }

    /// One predictor-corrector step, or `None` when rounding errors leave no room for one.
    fn advance(&self, m: &DMatrix<f64>) -> Option<Self> {
        let newton = Newton::at(self)?;
        let gap = duality_gap(m, &self.x, &self.y);

        let predictor = newton.direction(0.0, None);
        let predicted = self.moved(m, &predictor, 1.0)?;
        let shrinkage = (duality_gap(m, &predicted.x, &predicted.y) / gap).clamp(0.0, 1.0);

        // The gap is the sum of 2n complementary products.
        let mu = shrinkage * shrinkage * gap / (2 * m.nrows()) as f64;
        self.moved(m, &newton.direction(mu, Some(&predictor)), 0.95)
    }

    /// Goes `fraction` of the longest feasible step that backtracking finds, on each side.
    fn moved(&self, m: &DMatrix<f64>, direction: &Direction, fraction: f64) -> Option<Self> {
        let x_at = |step: f64| self.x.zip_map(&direction.x, |x, dx| x + step * dx);
        let y_at = |step: f64| self.y.zip_map(&direction.y, |y, dy| y + step * dy);
        let primal_step = backtrack(1.0 / fraction, |step| {
            let x = x_at(step);
            (x.diagonal().max() < 1.0).then(|| x.cholesky()).flatten().is_some()
        })?;
        let dual_step = backtrack(1.0 / fraction, |step| factor_dual(m, &y_at(step)).is_some())?;
        let y = y_at(fraction * dual_step);
        Some(Self { x: x_at(fraction * primal_step), z: factor_dual(m, &y)?, y })
    }
}

/// The linearisation of ZX = μI and y∘s = μ at a point.
struct Newton<'a> {
    point: &'a Point,
    z_inverse: DMatrix<f64>,
    /// Z⁻¹∘X + Diag(s/y), which is what is left after eliminating ΔX and Δs.
    schur: Cholesky<f64, Dyn>,
}

impl<'a> Newton<'a> {
    fn at(point: &'a Point) -> Option<Self> {
        let slack = point.x.diagonal().map(|x| 1.0 - x);
        let z_inverse = inverse(&point.z);
        let mut schur = z_inverse.component_mul(&point.x);
        schur.set_diagonal(&(schur.diagonal() + slack.component_div(&point.y)));
        Some(Self { point, z_inverse, schur: schur.cholesky()? })
    }

    /// The step towards the central point `mu`, with the second-order terms of `predictor`.
    fn direction(&self, mu: f64, predictor: Option<&Direction>) -> Direction {
        let Point { x, y, .. } = self.point;
        let mut dy = DVector::from_fn(y.len(), |i, _| {
            let second_order = predictor.map_or(0.0, |p| {
                let through_z: f64 = (self.z_inverse.column(i).iter().zip(p.x.column(i)))
                    .zip(&p.y)
                    .map(|((z, dx), dy)| z * dx * dy)
                    .sum();
                through_z - p.x[(i, i)] * p.y[i] / y[i]
            });
            mu * (self.z_inverse[(i, i)] + 1.0 / y[i]) - 1.0 - second_order
        });
        self.schur.solve_mut(&mut dy);

        // ΔX = Z⁻¹(μI − Diag(Δy)·X − second order) − X, made symmetric.
        let right = DMatrix::from_fn(y.len(), y.len(), |i, j| {
            let second_order = predictor.map_or(0.0, |p| p.y[i] * p.x[(i, j)]);
            (if i == j { mu } else { 0.0 }) - dy[i] * x[(i, j)] - second_order
        });
        let target = &self.z_inverse * right;
        let dx = DMatrix::from_fn(y.len(), y.len(), |i, j| {
            0.5 * (target[(i, j)] + target[(j, i)]) - x[(i, j)]
        });
        Direction { x: dx, y: dy }
    }
}

fn duality_gap(m: &DMatrix<f64>, x: &DMatrix<f64>, y: &DVector<f64>) -> f64 {
    y.sum() - m.dot(x)
}

/// Factors Diag(y) − M if y is strictly feasible.
pub(super) fn factor_dual(m: &DMatrix<f64>, y: &DVector<f64>) -> Option<Cholesky<f64, Dyn>> {
    if !y.iter().all(|&y| y > 0.0) {
        return None;
    }
    let mut z = -m;
    z.set_diagonal(&(y - m.diagonal()));
    z.cholesky()
}

/// (LLᵀ)⁻¹ as L⁻ᵀL⁻¹. Using the zeros of L⁻¹ takes a sixth of the work of `Cholesky::inverse`.
fn inverse(factors: &Cholesky<f64, Dyn>) -> DMatrix<f64> {
    let n = factors.l_dirty().nrows();
    let l = factors.l_dirty().as_slice();
    let mut l_inverse = DMatrix::<f64>::identity(n, n);
    for (j, column) in l_inverse.as_mut_slice().chunks_exact_mut(n).enumerate() {
        for k in j..n {
            let pivot = column[k] / l[k * n + k];
            column[k] = pivot;
            for (entry, l) in column[k + 1..].iter_mut().zip(&l[k * n + k + 1..]) {
                *entry -= pivot * l;
            }
        }
    }
    l_inverse.transpose() * l_inverse
}

/// The first feasible step of a sequence that falls from `longest`, slowly at first.
fn backtrack(longest: f64, is_feasible: impl Fn(f64) -> bool) -> Option<f64> {
    const FRACTIONS: [f64; 12] = [1.0, 0.9, 0.8, 0.65, 0.5, 0.35, 0.2, 0.1, 0.04, 0.01, 1e-3, 1e-4];
    FRACTIONS.into_iter().map(|fraction| fraction * longest).find(|&step| is_feasible(step))
}
