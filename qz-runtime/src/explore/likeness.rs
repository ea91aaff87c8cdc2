//! Whether two values of a program are the same on the current path.

use super::entry_points::compare;
use super::state::{Saver, State};
use crate::path::Value;
use crate::semantics::{Comparison, Format};

/// Whether swapping the two changes nothing. Forks where floats may or may not be equal.
#[track_caller]
pub(crate) fn are_alike<T: State>(first: &T, second: &T) -> bool {
    let [first, second] = [first, second].map(|value| {
        let mut saved = Saver::default();
        value.save(&mut saved);
        saved
    });
    let are_equal = |(&left, &right): (&Value, &Value)| match (left, right) {
        (Value::Constant(left), Value::Constant(right)) => left.to_bits() == right.to_bits(),
        _ => compare(Comparison::Equal, Format::F64, left, right),
    };
    (&first.words, &first.pins) == (&second.words, &second.pins)
        && first.floats.iter().zip(&second.floats).all(are_equal)
}
