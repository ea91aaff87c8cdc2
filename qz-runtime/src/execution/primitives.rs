//! What the scalar and the user's closure ask of the running analysis. Constants also work with
//! none running.

use std::panic::Location;

use super::arena::Operand;
use super::engine::{Engine, if_running};
use super::stop::abandon;
use super::unwinding::attempt;
use super::{LayoutSeen, Limit, Stop, Value, locate, stand_in};
use crate::interval::Interval;
use crate::semantics::{Comparison, Format, Operation};

/// Counts a call at the caller's place, and runs `action` if an analysis is running. In a
/// destructor on a path that is being abandoned, `stand_in` answers instead.
#[inline]
#[track_caller]
fn enter<R>(action: impl FnOnce(&mut Engine) -> R, stand_in: impl FnOnce() -> R) -> Option<R> {
    let place = Location::caller();
    let counted = |engine: &mut Engine| {
        engine.tick(place);
        action(engine)
    };
    attempt(|| if_running(counted)).unwrap_or_else(|| Some(stand_in()))
}

/// The same, for a call that has no meaning outside an analysis.
#[inline]
#[track_caller]
fn require<R>(
    what: &str,
    action: impl FnOnce(&mut Engine) -> R,
    stand_in: impl FnOnce() -> R,
) -> R {
    match enter(action, stand_in) {
        Some(result) => result,
        None => panic!(
            "{what} was used outside its analysis or on another thread. It is valid only inside \
             the closure given to `analyze`, on the thread that runs it"
        ),
    }
}

/// The value of a constant, with no analysis running.
#[track_caller]
fn constant(value: Value) -> f64 {
    match value {
        Value::Constant(value) => value,
        Value::Node(_) => require(RANGE, |_| f64::NAN, || f64::NAN),
    }
}

const RANGE: &str = "a `Quad` that depends on an input";

/// Takes note of an operation on constants whose `native` result the caller has computed. Returns
/// the value that replaces it, if the semantics asks for another.
#[track_caller]
pub(crate) fn fold(op: Operation, format: Format, operands: &[f64], native: f64) -> Option<Value> {
    enter(
        |engine| engine.fold(op, format, operands, native).map(|result| engine.value(result)),
        || None,
    )?
}

/// As [`fold`], for a call of std's maths library, which the optimiser knows.
#[track_caller]
pub(crate) fn fold_call(
    op: Operation,
    format: Format,
    values: &[f64],
    native: f64,
) -> Option<Value> {
    enter(
        |engine| engine.fold_call(op, format, values, native).map(|result| engine.value(result)),
        || None,
    )?
}

/// The float that `value` is, forking if it may be one of a few. `None` if there are more.
#[track_caller]
pub(crate) fn single_float(format: Format, value: Value) -> Option<f64> {
    let decide = |engine: &mut Engine| {
        let operand = engine.operand(value);
        engine.single_float(format, operand)
    };
    enter(decide, || Some(stand_in::float(value)))?
}

/// An operation of which some operand is not a constant. `format` is the result's.
#[track_caller]
pub(crate) fn operate(operation: Operation, format: Format, values: &[Value]) -> Value {
    require(
        RANGE,
        |engine| {
            let mut operands = [Operand::Constant(0.0); 3];
            for (operand, &value) in operands.iter_mut().zip(values) {
                *operand = engine.operand(value);
            }
            let result = engine.operate(operation, format, &operands[..values.len()]);
            engine.value(result)
        },
        || stand_in::operate(operation, format, values),
    )
}

/// Decides a comparison, forking if the ranges do not.
#[track_caller]
pub(crate) fn compare(comparison: Comparison, format: Format, left: Value, right: Value) -> bool {
    let decided = enter(
        |engine| {
            let (left, right) = (engine.operand(left), engine.operand(right));
            engine.compare(comparison, format, left, right)
        },
        || stand_in::compare(comparison, left, right),
    );
    match decided {
        Some(holds) => holds,
        None => super::transfer::holds(comparison, constant(left), constant(right)),
    }
}

/// Decides whether a value is NaN, forking if it may be.
#[track_caller]
pub(crate) fn is_nan(value: Value) -> bool {
    match value {
        Value::Constant(value) => value.is_nan(),
        Value::Node(_) => require(
            RANGE,
            |engine| {
                let operand = engine.operand(value);
                engine.is_nan(operand)
            },
            || false,
        ),
    }
}

/// Decides the sign bit, forking if both are possible.
#[track_caller]
pub(crate) fn is_sign_negative(_: Format, value: Value) -> bool {
    match value {
        Value::Constant(value) => value.is_sign_negative(),
        Value::Node(_) => require(
            RANGE,
            |engine| {
                let operand = engine.operand(value);
                engine.is_sign_negative(operand)
            },
            || stand_in::float(value) < 0.0,
        ),
    }
}

/// `value as` an integer type of range `min..=max`, forking over every possible result.
#[track_caller]
pub(crate) fn to_integer(format: Format, value: Value, min: i128, max: i128) -> i128 {
    let cast = enter(
        |engine| {
            let operand = engine.operand(value);
            engine.cast(format, operand, min, max)
        },
        || (stand_in::float(value) as i128).clamp(min, max),
    );
    match cast {
        Some(integer) => integer,
        None => (constant(value) as i128).clamp(min, max),
    }
}

/// Ends the analysis as `Unknown`, because `what` (such as "`to_bits`") needs a concrete float.
#[track_caller]
pub(crate) fn refuse(what: &str) -> ! {
    refuse_or(what, || ());
    abandon()
}

/// The same, but a destructor that cannot be left goes on with the `stand_in`.
#[track_caller]
pub(crate) fn refuse_or<R>(what: &str, stand_in: impl FnOnce() -> R) -> R {
    let stop =
        |engine: &mut Engine| engine.stop(Stop::Refused { what: what.into(), place: engine.place });
    require(RANGE, stop, stand_in)
}

/// [`refuse_or`], for a call that needs `value` as a float.
#[track_caller]
pub(crate) fn refuse_range(what: &str, value: Value) -> f64 {
    refuse_or(what, || stand_in::float(value))
}

/// Ends the analysis as `Unknown`, because the order of ties in a sort matters.
#[track_caller]
pub(crate) fn refuse_ties() {
    enter(|engine| engine.stop(Stop::Ties(engine.place)), || ());
}

/// Ends a pass whose merges keep less of a layout than is `needed` here.
#[track_caller]
pub(crate) fn read_layout(needed: LayoutSeen) {
    let check = |engine: &mut Engine| {
        if engine.settings.layout > needed && !engine.is_concrete() {
            engine.stop(Stop::LayoutRead(engine.place));
        }
    };
    enter(check, || ());
}

/// Ends the analysis as `Unknown`, because a twin cannot apply the model of `function` here.
#[track_caller]
pub(crate) fn miss_model(function: &'static str) {
    enter(|engine| engine.stop(Stop::ModelMissed { function, place: engine.place }), || ());
}

/// Notes that the result relies on the user's model of the function `name`.
pub(crate) fn use_model(name: &'static str) {
    if_running(|engine| {
        if !engine.record.models.contains(&name) {
            engine.record.models.push(name);
        }
    });
}

/// A fresh unknown in `lo..=hi`.
#[track_caller]
pub(crate) fn input(name: &str, format: Format, lo: f64, hi: f64) -> Value {
    require(
        "`input`",
        |engine| {
            if lo.is_nan() || hi.is_nan() || lo > hi {
                let fault = if lo > hi { "is reversed" } else { "has a NaN bound" };
                let range = match format {
                    Format::F32 => format!("{:?}..={:?}", lo as f32, hi as f32),
                    Format::F64 => format!("{lo:?}..={hi:?}"),
                };
                let place = locate(engine.place);
                engine.stop(Stop::Misuse(format!(
                    "the range {range} of input `{name}` {fault}, at {place}"
                )));
            }
            let input = engine.input(name, format, Interval::new(lo, hi));
            engine.value(input)
        },
        || Value::Constant(lo),
    )
}

/// Records a value of the output `name`.
#[track_caller]
pub(crate) fn observe(name: &str, value: Value) {
    require(
        "`observe`",
        |engine| {
            let operand = engine.operand(value);
            engine.record_output(Some(name), operand);
        },
        || (),
    );
}

/// Drops the executions in which `condition` is false.
///
/// An analysis in which no execution is left never passes.
///
/// ```
/// let sum = qz::analyze(|| {
///     let (x, y) = (qz::input("x", 0.0..=1.0), qz::input("y", 0.0..=1.0));
///     qz::assume(x + y <= 1.0);
///     x * 2.0 + y * 2.0
/// });
/// sum.assert_within(0.0..=2.001);
/// ```
#[track_caller]
pub fn assume(condition: bool) {
    if !condition {
        require(
            "`assume`",
            |engine| {
                engine.record.has_dropped = true;
                abandon()
            },
            || (),
        );
    }
}

/// Any one of finitely many values. The analysis covers them all.
///
/// ```
/// let output = qz::analyze(|| qz::input("x", 0.0..=1.0) * qz::choose([0.5, 2.0]));
/// assert_eq!(output.bounds().range().hi(), 2.0);
/// ```
#[track_caller]
pub fn choose<I: IntoIterator>(options: I) -> I::Item {
    let limit = require("`choose`", |engine| engine.settings.limit(Limit::Values), || 0);
    let most = usize::try_from(limit).unwrap_or(usize::MAX).saturating_add(1);
    let mut options = options.into_iter();
    if let (count, Some(upper)) = options.size_hint()
        && count == upper
    {
        // Skipping ahead keeps a wide range of integers from being listed on every path.
        return options.nth(choose_index(count)).expect("an exact size hint is right");
    }
    let mut listed: Vec<I::Item> = options.take(most).collect();
    listed.swap_remove(choose_index(listed.len()))
}

#[track_caller]
fn choose_index(count: usize) -> usize {
    require(
        "`choose`",
        |engine| {
            if count == 0 {
                engine.stop(Stop::Misuse(format!(
                    "`choose` has no options, at {}",
                    locate(engine.place)
                )));
            }
            engine.enforce(Limit::Values, count as u64, engine.place);
            engine.choose(count)
        },
        || 0,
    )
}
