//! Answers for a hand-written destructor that runs while its path is being abandoned.
//!
//! It can be neither skipped nor left, and nothing that it computes counts. So it goes on with the
//! middle of each range, as likely as any value to pass its assertions and to end its loops.

use super::thread::{on_thread, running};
use crate::interval::Interval;
use crate::path::{Value, holds};
use crate::semantics::{Comparison, Floats, Format, Operation};

/// After this many comparisons the answers are arbitrary, which ends a loop that would not end.
const MOST_COMPARISONS: u64 = 1 << 20;

pub(super) fn begin_path() {
    on_thread(|it| it.guesses.set(0));
}

pub(super) fn float(value: Value) -> f64 {
    match value {
        Value::Constant(value) => value,
        Value::Node(_) => running(|pass| {
            pass.path.operand(value).map_or(0.0, |node| middle(pass.path.floats(node).range))
        }),
    }
}

pub(super) fn operate(operation: Operation, format: Format, values: &[Value]) -> Value {
    let operands: Vec<Floats> =
        values.iter().map(|&value| Floats::constant(float(value))).collect();
    let result = running(|pass| pass.settings.rules.model.enclose(operation, format, &operands));
    Value::Constant(format.nearest(middle(result.floats.range)))
}

pub(super) fn compare(comparison: Comparison, left: Value, right: Value) -> bool {
    let count = on_thread(|it| it.guesses.replace(it.guesses.get() + 1));
    if count < MOST_COMPARISONS {
        holds(comparison, float(left), float(right))
    } else {
        fastrand::Rng::with_seed(count).bool()
    }
}

fn middle(range: Interval) -> f64 {
    match range {
        _ if range.is_empty() => 0.0,
        _ if range.is_finite() => range.mid(),
        _ => 0.0_f64.clamp(range.lo(), range.hi()),
    }
}
