//! Steps that capture something which they could change.

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::sync::atomic::{AtomicU32, Ordering};

use qz::{Quad, Verdict, analyze, forever, input, lift, observe, simulate};

use crate::checks::{assert_unknown, refuted};

type Q = Quad<f64>;

fn noise() -> Q {
    input("noise", -1.0..=1.0)
}

fn rectified() -> Q {
    let noise = noise();
    if noise < 0.0 { -noise } else { noise }
}

#[test]
fn a_short_loop_over_a_cell_gets_the_right_answer() {
    let counted = analyze(|| {
        let log = RefCell::new(Vec::new());
        simulate(6, lift(0.0), |y| {
            *y = rectified();
            log.borrow_mut().push(());
        });
        lift(log.into_inner().len() as f64)
    });
    counted.assert_within(6.0..=6.0);
    assert_eq!(refuted(counted.check(7.0..=20.0)).value(), Some(6.0));
    assert!(!counted.bounds().to_string().contains("assumed"));

    // The last path to run would leave its value to all, and no sample takes the other.
    let rare = analyze(|| {
        let code = Cell::new(0.0);
        simulate(2, (), |()| code.set(if (noise() - 0.3).abs() < 1e-9 { 5.0 } else { 0.0 }));
        lift(code.get())
    });
    assert!(rare.bounds().range().contains(5.0));
    assert!(!rare.check(0.0..=1.0).is_proved());
}

#[test]
fn a_loop_that_never_forks_may_keep_a_clock_in_a_cell() {
    let analysis = analyze(|| {
        let time = Cell::new(0.0);
        simulate(500, lift(0.0), |y| *y = noise() + time.replace(time.get() + 1.0))
    });
    analysis.assert_within(498.0..=500.0);
    assert!(analysis.check(0.0..=499.5).is_refuted());
}

#[test]
fn a_long_loop_over_a_cell_is_unknown() {
    let analysis = analyze(|| {
        let time = Cell::new(0.0);
        simulate(300, lift(0.0), |y| {
            *y = rectified() + f64::from(time.replace(time.get() + 1.0) % 2.0 == 0.0)
        })
    });
    assert_unknown(analysis.check(0.0..=2.0), &["outside its state"]);
}

#[test]
fn a_late_clock_beside_forever_is_noticed() {
    let with_cell = analyze(|| {
        let ticks = Cell::new(0);
        forever(lift(0.0), |y| {
            let is_late = ticks.replace(ticks.get() + 1) > 300_000;
            *y = *y * 0.5 + noise() + if is_late { 0.01 } else { 0.0 };
        })
    });
    assert_unknown(
        with_cell.check(-2.001..=2.001),
        &["outside its state", "`state` is", "noise ="],
    );

    let with_atomic = analyze(|| {
        let ticks = AtomicU32::new(0);
        forever((), |()| {
            observe("is_late", lift(f64::from(ticks.fetch_add(1, Ordering::Relaxed) > 50_000)));
        });
    });
    assert_unknown(
        with_atomic.check_observed("is_late", 0.0..=0.0),
        &["`is_late` is 0.0 and then 1.0"],
    );
}

#[test]
fn what_is_captured_and_not_changed_does_no_harm() {
    let counted = analyze(|| {
        let pole = Rc::new(0.5);
        forever(lift(0.0), |y| *y = *y * *pole + rectified())
    });
    let verdict = counted.check(-0.01..=2.01);
    assert!(verdict.is_proved() && !verdict.to_string().contains("assumed"), "{verdict}");

    for steps in [None, Some(8), Some(200)] {
        let hidden = analyze(|| {
            let (pole, calls, source): (_, _, &dyn Fn() -> Q) =
                (Cell::new(0.5), Cell::new(0), &rectified);
            let step = |y: &mut Q| {
                calls.set(calls.get() + 1);
                *y = *y * pole.get() + source();
            };
            steps.map_or_else(|| forever(lift(0.0), step), |steps| simulate(steps, lift(0.0), step))
        });
        let verdict = hidden.check(-0.01..=2.01);
        assert!(verdict.is_proved(), "{verdict}");
        assert!(steps == Some(8) || verdict.to_string().contains("changes no cell"), "{verdict}");
        assert!(hidden.check(0.0..=1.9).is_refuted());
    }
}

/// Trips once the input has been in each of the `bands` in turn, the last for `dwell` steps.
fn with_hidden_trip(bands: &[f64], dwell: usize, is_endless: bool) -> Verdict {
    let analysis = analyze(|| {
        let progress = Cell::new(0);
        let step = |y: &mut Quad<f64>| {
            let level = input("level", 0.0..=1.0);
            let band = bands.iter().position(|&lo| level > lo && level < lo + 1e-4);
            let wanted = progress.get().min(bands.len() - 1);
            progress.set(if band == Some(wanted) { progress.get() + 1 } else { 0 });
            *y = if progress.get() >= bands.len() - 1 + dwell { lift(9.0) } else { level };
        };
        if is_endless { forever(lift(0.0), step) } else { simulate(300, lift(0.0), step) }
    });
    analysis.check(0.0..=1.0)
}

#[test]
fn a_cell_that_changes_in_a_narrow_band_of_an_input_is_found() {
    for is_endless in [false, true] {
        for (bands, dwell) in [(&[0.3][..], 200), (&[0.7, 0.2], 3)] {
            let verdict = with_hidden_trip(bands, dwell, is_endless);
            assert!(!verdict.is_proved(), "{verdict}");
        }
    }
}

#[test]
fn so_is_an_atomic() {
    let analysis = analyze(|| {
        let ticks = AtomicU32::new(0);
        forever(lift(0.0), |y: &mut Q| {
            let level = input("level", 0.0..=1.0);
            qz::assume(!matches!(level.partial_cmp(&lift(0.9)), Some(std::cmp::Ordering::Greater)));
            let is_settled = (level - 0.3).abs() < 1e-3;
            ticks.store(
                u32::from(is_settled) * (ticks.load(Ordering::Relaxed) + 1),
                Ordering::Relaxed,
            );
            *y = if ticks.load(Ordering::Relaxed) > 50 { lift(9.0) } else { level };
        })
    });
    assert!(!analysis.check(0.0..=1.0).is_proved());
}

#[test]
fn a_count_of_calls_may_be_too_small_for_a_test_of_the_step() {
    let analysis = analyze(|| {
        let calls = std::sync::atomic::AtomicU8::new(0);
        simulate(60, lift(0.0), |y: &mut Q| {
            calls.store(calls.load(Ordering::Relaxed) + 1, Ordering::Relaxed);
            let level = input("level", 0.0..=1.0);
            *y = if level > 0.5 { level } else { lift(0.5) };
        })
    });
    analysis.assert_within(0.0..=1.0);
}
