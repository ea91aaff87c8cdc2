//! What the scalar and the user's closure ask of the running analysis. Constants also work with
//! none running.

use std::panic::Location;

use super::meter::Abandoned;
use super::pass::Pass;
use super::stand_in;
use super::state::LayoutSeen;
use super::thread::{if_running, on_thread};
use super::unwinding::{abandon, attempt, drive_if_running};
use crate::interval::Interval;
use crate::path::{Operand, Path, Value, holds};
use crate::record::{Limit, Stop, locate};
use crate::semantics::{Comparison, Format, Operation};

/// Counts a call at the caller's place, and runs `action` if an analysis is running. In a
/// destructor on a path that is being abandoned, `stand_in` answers instead.
#[inline]
#[track_caller]
fn enter<R>(
    action: impl FnOnce(&mut Pass) -> Result<R, Abandoned>,
    stand_in: impl FnOnce() -> R,
) -> Option<R> {
    let place = Location::caller();
    let counted = |pass: &mut Pass| {
        pass.tick(place)?;
        action(pass)
    };
    attempt(|| drive_if_running(counted)).unwrap_or_else(|| Some(stand_in()))
}

/// The same, for a call that has no meaning outside an analysis.
#[inline]
#[track_caller]
fn require<R>(
    what: &str,
    action: impl FnOnce(&mut Pass) -> Result<R, Abandoned>,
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
        Value::Node(_) => require(RANGE, |_| Ok(f64::NAN), || f64::NAN),
    }
}

const RANGE: &str = "a `Quad` that depends on an input";

/// An `action` on one value, whose symbols are credited to the caller.
#[inline]
fn on_value<R>(
    value: Value,
    action: impl FnOnce(&mut Pass, Operand) -> Result<R, Abandoned>,
) -> impl FnOnce(&mut Pass) -> Result<R, Abandoned> {
    move |pass| {
        let operand = pass.operand(value)?;
        pass.tracing(|pass| action(pass, operand))
    }
}

/// Takes note of an operation on constants whose `native` result the caller has computed. Returns
/// the value that replaces it, if the semantics asks for another.
#[track_caller]
pub(crate) fn fold(op: Operation, format: Format, values: &[f64], native: f64) -> Option<Value> {
    let rule = |path: &mut Path| path.fold(op, format, values, native);
    enter(|pass| pass.tracing(|pass| pass.fold((op, values), native, rule)), || None)?
}

/// As [`fold`], for a call of std's maths library, which the optimiser knows.
#[track_caller]
pub(crate) fn fold_call(
    op: Operation,
    format: Format,
    values: &[f64],
    native: f64,
) -> Option<Value> {
    let rule = |path: &mut Path| path.fold_call(op, format, values, native);
    enter(|pass| pass.tracing(|pass| pass.fold((op, values), native, rule)), || None)?
}

/// The float that `value` is, forking if it may be one of a few. `None` if there are more.
#[track_caller]
pub(crate) fn single_float(format: Format, value: Value) -> Option<f64> {
    let decide = on_value(value, |pass, operand| pass.single_float(format, operand));
    enter(decide, || Some(stand_in::float(value)))?
}

/// The least and the greatest float that `value` may be, if it is a number of known sign. It changes
/// nothing, and works anywhere, since text may be written on some replays only.
pub(crate) fn signed_ends(value: Value) -> Option<[f64; 2]> {
    on_thread(|thread| {
        let pass = thread.pass.try_borrow().ok()?;
        let path = &pass.as_deref()?.path;
        path.signed_ends(path.operand(value)?)
    })
}

/// An operation of which some operand is not a constant. `format` is the result's.
#[track_caller]
pub(crate) fn operate(operation: Operation, format: Format, values: &[Value]) -> Value {
    require(
        RANGE,
        |pass| pass.tracing(|pass| pass.operate(operation, format, values)),
        || stand_in::operate(operation, format, values),
    )
}

/// Decides a comparison, forking if the ranges do not.
#[track_caller]
pub(crate) fn compare(comparison: Comparison, format: Format, left: Value, right: Value) -> bool {
    let decide = on_value(left, |pass, left| {
        let right = pass.operand(right)?;
        pass.compare(comparison, format, [left, right])
    });
    match enter(decide, || stand_in::compare(comparison, left, right)) {
        Some(holds) => holds,
        None => holds(comparison, constant(left), constant(right)),
    }
}

/// Decides whether a value is NaN, forking if it may be.
#[track_caller]
pub(crate) fn is_nan(value: Value) -> bool {
    match value {
        Value::Constant(value) => value.is_nan(),
        Value::Node(_) => require(RANGE, on_value(value, Pass::is_nan), || false),
    }
}

/// Decides the sign bit, forking if both are possible.
#[track_caller]
pub(crate) fn is_sign_negative(_: Format, value: Value) -> bool {
    match value {
        Value::Constant(value) => value.is_sign_negative(),
        Value::Node(_) => {
            require(RANGE, on_value(value, Pass::is_sign_negative), || stand_in::float(value) < 0.0)
        }
    }
}

/// `value as` an integer type of range `min..=max`, forking over every possible result.
#[track_caller]
pub(crate) fn to_integer(format: Format, value: Value, min: i128, max: i128) -> i128 {
    let cast = on_value(value, |pass, operand| pass.cast(format, operand, [min, max]));
    match enter(cast, || (stand_in::float(value) as i128).clamp(min, max)) {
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
        |pass: &mut Pass| pass.stop(Stop::Refused { what: what.into(), place: pass.meter.place });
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
    enter(|pass| pass.stop(Stop::Ties(pass.meter.place)), || ());
}

/// Ends a pass whose merges keep less of a layout than is `needed` here.
#[track_caller]
pub(crate) fn read_layout(needed: LayoutSeen) {
    let check = |pass: &mut Pass| {
        let is_lost = pass.settings.layout > needed && !pass.plan.native;
        if is_lost { pass.stop(Stop::LayoutRead(pass.meter.place)) } else { Ok(()) }
    };
    enter(check, || ());
}

/// Ends the analysis as `Unknown`, because a twin cannot apply the model of `function` here.
#[track_caller]
pub(crate) fn miss_model(function: &'static str) {
    enter(|pass| pass.stop(Stop::ModelMissed { function, place: pass.meter.place }), || ());
}

/// Notes that the result relies on the user's model of the function `name`.
pub(crate) fn use_model(name: &'static str) {
    if_running(|pass| pass.recorder.model(name));
}

/// A fresh unknown in `lo..=hi`.
#[track_caller]
pub(crate) fn input(name: &str, format: Format, lo: f64, hi: f64) -> Value {
    require(
        "`input`",
        |pass| {
            if lo.is_nan() || hi.is_nan() || lo > hi {
                let fault = if lo > hi { "is reversed" } else { "has a NaN bound" };
                let range = match format {
                    Format::F32 => format!("{:?}..={:?}", lo as f32, hi as f32),
                    Format::F64 => format!("{lo:?}..={hi:?}"),
                };
                let place = locate(pass.meter.place);
                return pass.stop(Stop::Misuse(format!(
                    "the range {range} of input `{name}` {fault}, at {place}"
                )));
            }
            let input = pass.input(name, format, Interval::new(lo, hi))?;
            Ok(pass.path.value(input))
        },
        || Value::Constant(lo),
    )
}

/// Records a value of the output `name`.
#[track_caller]
pub(crate) fn observe(name: &str, value: Value) {
    require("`observe`", |pass| pass.output(Some(name), value), || ());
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
            |pass| {
                pass.recorder.dropped_path();
                Err(Abandoned)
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
    let limit = require("`choose`", |pass| Ok(pass.settings.limit(Limit::Values)), || 0);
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
        |pass| {
            if count == 0 {
                return pass.stop(Stop::Misuse(format!(
                    "`choose` has no options, at {}",
                    locate(pass.meter.place)
                )));
            }
            pass.meter.enforce(Limit::Values, count as u64, pass.meter.place)?;
            pass.choose(count)
        },
        || 0,
    )
}
