use super::*;
use crate::explore::{Plan, Settings, choose, input, run_pass};
use crate::interval::Interval;
use crate::path::Value;
use crate::record::DrawKey;
use crate::semantics::Format;

fn draw() -> Value {
    input("e", Format::F64, 0.0, 1.0)
}

/// The upper bound on a draw that follows `earlier`, when the second draw of all is at most 0.5.
fn bound_after(earlier: impl Fn() + Sync) -> f64 {
    let closure = || {
        earlier();
        Some(draw())
    };
    let second = DrawKey { name: Some("e".into()), occurrence: 1 };
    let plan = Plan { restrictions: vec![(second, Interval::new(0.0, 0.5))], ..Plan::default() };
    run_pass(&closure, &Settings::default(), plan).result.expect("it returns").floats.range.hi()
}

#[test]
fn a_restriction_holds_only_while_the_count_is_certain() {
    let maybe_draw = |branches: [bool; 2]| simulate(1, (), |()| _ = choose(branches).then(draw));
    assert_eq!(bound_after(|| maybe_draw([true, true])), 0.5);
    assert_eq!(bound_after(|| maybe_draw([true, false])), 1.0);
    let keep_drawing = || {
        draw();
        forever((), |()| _ = draw());
    };
    assert_eq!(bound_after(keep_drawing), 1.0);
}
