//! A join of several values at once.
//!
//! Joined one by one, each value gets a symbol of its own for its residual, which boxes the vector at
//! every branch. Here the residuals of all values, for any polynomials, go into one zonotope. That
//! covers every path at the same value of the old symbols, as the join of one value does. So each
//! value may take either result.

use super::dense::{generators, keys_of};
use super::folding::fold_symbols;
use super::join::{Branch, argmin, blend, mean, polynomial, subtract_on};
use super::neighbours::lengths;
use super::reduction::MOST_COORDINATES;
use super::union::enclose_union;
use crate::form::{QuadForm, Symbol};

/// Past this many paths, values are joined one by one.
pub(crate) const MOST_BRANCHES: usize = 16;

/// A residual below this share of its value is not worth relating to others.
const LEAST_RESIDUAL: f64 = 1e-3;

/// A value may get wider by being joined with others, by up to this share of its residual alone.
const MOST_WIDENING: f64 = 0.3;
/// The same if guards cut through it. They bound the residual of one value but not a zonotope, and
/// what is lost so adds up over the steps in which a state crosses the guard.
const MOST_GUARDED_WIDENING: f64 = 0.05;

/// If a residual is this share of its value, a box would leave little of the vector's shape, and in a
/// loop it would grow without end. Values may then be a little wider than they are on any one path.
const SHAPELESS: f64 = 0.25;
const MOST_OVER_WIDEST: f64 = 1.15;

/// The most by which a residual may grow. Keeping the common part in place of the mean doubles it.
const MOST_RESIDUAL: f64 = 2.25;

/// Residuals that fill more of their box than this gain nothing by being related.
const MOST_BOXINESS: f64 = 0.95;

/// A unit of a relation to values that are not joined is worth this much of a unit of width.
const RELATION_COST: f64 = 0.01;

/// A small residual gets symbols in proportion to its share of its value.
const SYMBOLS_PER_SHARE: f64 = 1024.0;

/// The symbols that a join may use.
pub(crate) struct Room<'a> {
    /// Those before it are shared with values that are not joined.
    pub(crate) first_own: Symbol,
    pub(crate) next_symbol: &'a mut Symbol,
    /// Residuals get at most about this many.
    pub(crate) most: usize,
}

/// Whether a value that was joined alone has lost enough to try it with others.
pub(crate) fn has_residual(alone: &QuadForm) -> bool {
    alone.is_finite() && alone.error.both > LEAST_RESIDUAL * alone.mass()
}

/// Improves `joined`, the join of each value alone, where the values gain by being joined together.
/// Each of `values` has a branch for every path.
pub(crate) fn join_together(
    values: &[Vec<Branch<'_>>],
    joined: &mut [&mut QuadForm],
    room: Room<'_>,
) {
    if !(2..=MOST_COORDINATES).contains(&values.len()) {
        return;
    }
    let polynomials: Vec<Vec<QuadForm>> =
        values.iter().map(|branches| branches.iter().map(polynomial).collect()).collect();
    let means: Vec<QuadForm> = polynomials.iter().map(|it| mean(it)).collect();
    let common: Vec<QuadForm> = polynomials.iter().map(|it| blend(it, argmin)).collect();
    // The mean keeps half of a relation that only some paths have. The common part keeps none of it,
    // but lets one path lie within another.
    let is_distinct = means
        .iter()
        .zip(&common)
        .zip(&*joined)
        .any(|((mean, common), alone)| mean.mass() - common.mass() > 0.05 * alone.error.both);
    let candidates = [Some(common), is_distinct.then_some(means)].into_iter().flatten();
    let candidates = candidates.filter_map(|kept| Candidate::new(kept, values, joined, &room));
    let Some(best) = candidates.min_by(|a, b| a.cost.total_cmp(&b.cost)) else { return };

    let Candidate { mut rows, next_symbol, .. } = best;
    let first = std::mem::replace(room.next_symbol, next_symbol);
    let share = |row: &Row| row.residual.mass() / joined[row.at].mass();
    let most = match rows.iter().map(share).fold(0.0, f64::max) {
        0.25.. => room.most,
        share => room.most.min((share * SYMBOLS_PER_SHARE) as usize),
    };
    let mut residuals: Vec<&mut QuadForm> = rows.iter_mut().map(|row| &mut row.residual).collect();
    fold_symbols(&mut residuals, &mut [], most, first, room.next_symbol);
    for Row { at, kept, residual } in rows {
        joined[at].set_combination(1.0, &kept, 1.0, &residual);
    }
}

/// The join of value number `at`, in two parts.
struct Row {
    at: usize,
    kept: QuadForm,
    residual: QuadForm,
}

struct Candidate {
    /// Only those that are hardly wider than they are alone.
    rows: Vec<Row>,
    next_symbol: Symbol,
    cost: f64,
}

impl Candidate {
    fn new(
        mut kept: Vec<QuadForm>,
        values: &[Vec<Branch<'_>>],
        alone: &[&mut QuadForm],
        room: &Room<'_>,
    ) -> Option<Self> {
        let (mut paths, mut framed) = (vec![Vec::new(); values[0].len()], QuadForm::default());
        for (kept, branches) in kept.iter_mut().zip(values) {
            (kept.centre, kept.error) = Default::default();
            for (branch, path) in branches.iter().zip(&mut paths) {
                path.push(QuadForm::made_by(|rest| subtract_on(branch, kept, &mut framed, rest)));
            }
        }
        let is_guarded = values.iter().flatten().any(is_guarded);
        let widening = if is_guarded { MOST_GUARDED_WIDENING } else { MOST_WIDENING };
        let is_shapeless = alone.iter().any(|it| it.error.both > SHAPELESS * it.mass());
        // No zonotope is narrower than a path's own residual, so most failures show here.
        let is_narrow = |at: usize, residual: f64| {
            let (boxed, total) = (alone[at].error.both, kept[at].mass() + residual);
            let widest = values[at].iter().map(|branch| branch.form.mass()).fold(0.0, f64::max);
            (total <= alone[at].mass() + widening * boxed && residual <= MOST_RESIDUAL * boxed)
                || (is_shapeless && total <= MOST_OVER_WIDEST * widest)
        };
        let may_fit = |&at: &usize| {
            paths
                .iter()
                .all(|path: &Vec<QuadForm>| is_narrow(at, path[at].termwise_bounds().radius()))
        };
        let hopeful: Vec<usize> = (0..kept.len()).filter(may_fit).collect();
        if hopeful.len() < 2 {
            return None;
        }
        let shared = |form: &QuadForm| -> f64 {
            form.linear.iter().take_while(|it| it.0 < room.first_own).map(|it| it.1.abs()).sum()
        };
        let unrelated: Vec<f64> = (0..kept.len())
            .map(|at| paths.iter().map(|path| shared(&path[at])).fold(0.0, f64::max))
            .collect();
        let paths = paths
            .into_iter()
            .map(|mut path| hopeful.iter().map(|&at| std::mem::take(&mut path[at])).collect());
        let mut next_symbol = *room.next_symbol;
        let mut residuals: Vec<(usize, QuadForm)> =
            hopeful.iter().copied().zip(enclose_union(paths.collect(), &mut next_symbol)).collect();
        residuals.retain(|(at, residual)| is_narrow(*at, residual.mass()));
        if residuals.len() < 2 || boxiness(&mut residuals) > MOST_BOXINESS {
            return None;
        }
        let is_whole = residuals.len() == kept.len();
        let mut cost = 2.0 * (kept.len() - residuals.len()) as f64;
        let row = |(at, residual): (usize, QuadForm)| {
            let kept = std::mem::take(&mut kept[at]);
            let unrelated = if is_whole { unrelated[at] } else { residual.mass() };
            cost += (kept.mass() + residual.mass() + RELATION_COST * unrelated) / alone[at].mass();
            // Of two that are as wide, the one with fewer terms is cheaper to go on with.
            cost += 1e-6 * (kept.term_count() + residual.term_count()) as f64;
            Row { at, kept, residual }
        };
        let rows = residuals.into_iter().map(row).collect();
        Some(Candidate { rows, next_symbol, cost })
    }
}

/// Whether the branch's guards say something of a good part of its value.
fn is_guarded(branch: &Branch<'_>) -> bool {
    let linear = &branch.form.linear;
    let mut touched: f64 = branch.frame.iter().map(|step| linear.get(step.symbol).abs()).sum();
    for constraint in branch.constraints {
        linear.for_shared(&constraint.form.linear, |_, slope, _| touched += slope.abs());
    }
    touched > 0.1 * linear.mass()
}

/// The mean width of the set, as a share of that of its box.
fn boxiness(residuals: &mut [(usize, QuadForm)]) -> f64 {
    let forms: Vec<&mut QuadForm> = residuals.iter_mut().map(|it| &mut it.1).collect();
    let mut matrix = generators(&forms, &keys_of(forms.iter().map(|form| &form.linear)));
    let mut errors = 0.0;
    for (mut column, form) in matrix.column_iter_mut().zip(&forms) {
        column /= form.mass();
        errors += form.error.both / form.mass();
    }
    (lengths(&matrix).iter().sum::<f64>() + errors) / forms.len() as f64
}
