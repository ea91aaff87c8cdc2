//! Where a pass suspects its extremes and alarms to be, in terms of the inputs.

use super::draw::Draw;
use crate::form::{Substitution, Symbol};
use crate::interval::Interval;
use crate::path::{Operand, Path};
use crate::projection::optimum;

/// What a lead points at.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Target {
    Lowest,
    Highest,
    Alarm { withholds_result: bool },
}

/// What a lead says of one draw.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Hint {
    /// Its index in the record.
    pub(crate) draw: usize,
    /// What the path's guards leave of its range.
    pub(crate) range: Interval,
    /// Its value at the form's optimum, if the form depends on it.
    pub(crate) best: Option<f64>,
    /// The shares of the form's mass that are its linear and its quadratic terms.
    pub(crate) slope: f64,
    pub(crate) bend: f64,
}

/// A guess that guides splitting and the search for counterexamples. Soundness never rests on it.
#[derive(Clone, Debug)]
pub(crate) struct Lead {
    pub(crate) target: Target,
    /// In the order of the draws.
    pub(crate) hints: Vec<Hint>,
}

/// The path's box, and the point in it where `sign·operand` is greatest.
pub(super) fn hints(path: &Path, draws: &[Draw], operand: Operand, sign: f64) -> Vec<Hint> {
    // Symbols grow along a path, and so, but for draws inside branches, along the record.
    let find = |symbol: Symbol| {
        let at = draws.partition_point(|draw| draw.symbol.is_none_or(|own| own < symbol));
        let is_it = |&at: &usize| draws[at].symbol == Some(symbol);
        (at..draws.len()).take(1).find(is_it).or_else(|| (0..draws.len()).take(64).find(is_it))
    };
    // Sorted, so that a long frame is not searched once for each of its symbols.
    let mut frame = path.frame().to_vec();
    frame.sort_by_key(|step| step.symbol);
    let hint = |symbol: Symbol, best: Option<f64>, slope: f64, bend: f64| {
        let draw = find(symbol)?;
        let whole = draws[draw].range;
        let own = &frame[frame.partition_point(|step| step.symbol < symbol)..];
        let part = Substitution::range_of(
            symbol,
            &own[..own.partition_point(|step| step.symbol == symbol)],
        );
        let range = Interval::new(along(whole, part.lo()), along(whole, part.hi()));
        Some(Hint { draw, range, best: best.map(|best| along(range, best)), slope, bend })
    };
    let mut hints = Vec::new();
    if let Some(form) = path.stored_form(operand) {
        let mass = form.mass().max(f64::MIN_POSITIVE);
        hints.extend(optimum(form, sign).iter().filter_map(|term| {
            hint(term.symbol, Some(term.best), term.slope / mass, term.bend / mass)
        }));
    }
    let narrowed = frame.chunk_by(|a, b| a.symbol == b.symbol);
    hints.extend(narrowed.filter_map(|steps| hint(steps[0].symbol, None, 0.0, 0.0)));
    hints.sort_by_key(|hint| hint.draw);
    hints.dedup_by_key(|hint| hint.draw);
    hints
}

/// The point of `range` that `position` is of [-1, 1].
fn along(range: Interval, position: f64) -> f64 {
    match position {
        ..=-1.0 => range.lo(),
        1.0.. => range.hi(),
        _ => (range.mid() + position * range.radius()).max(range.lo()).min(range.hi()),
    }
}
