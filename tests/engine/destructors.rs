//! Destructors run where the original runs them, and none aborts the process.

use std::panic::catch_unwind;

use qz::__private::{Loader, Saver, State, destructor};
use qz::{Limit, Quad, analyze, assume, forever, input, lift, observe, simulate};

use crate::checks::{assert_unknown, refuted};

type Q = Quad<f64>;

fn x() -> Q {
    input("x", 0.0..=1.0)
}

/// A twin with a destructor, as the macro writes one.
struct Valve(Q);

impl Drop for Valve {
    fn drop(&mut self) {
        destructor(|| {
            observe("closed", self.0);
            assert!(self.0 < 5.0, "closed under pressure");
        });
    }
}

impl State for Valve {
    fn save(&self, to: &mut Saver) {
        self.0.save(to);
    }

    fn restore(&mut self, from: &mut Loader<'_>) {
        self.0.restore(from);
    }

    fn build(from: &mut Loader<'_>) -> Self {
        Valve(State::build(from))
    }
}

#[test]
fn a_state_that_is_overwritten_by_another_path_is_not_destroyed() {
    type Plant = (Option<Valve>, Vec<Valve>);
    let step = |(one, many): &mut Plant| {
        if one.is_none() && x() > 0.5 {
            *one = Some(Valve(x() + 10.0));
        }
        if many.len() < 2 && x() > 0.5 {
            many.push(Valve(x() + 10.0));
        }
    };
    for is_endless in [false, true] {
        let analysis = analyze(|| {
            let start = (None, Vec::new());
            let (one, many) =
                if is_endless { forever(start, step) } else { simulate(3, start, step) };
            one.into_iter().chain(many).for_each(|mut valve| valve.0 = x());
        });
        analysis.assert_observed_within("closed", 0.0..=1.0);
        assert!(analysis.check_observed("closed", 0.0..=0.9).is_refuted());
    }
}

#[test]
fn a_path_that_is_dropped_or_cut_short_destroys_nothing() {
    let analysis = analyze(|| {
        let mut valve = Valve(lift(10.0));
        assume(x() < 0.5);
        valve.0 = (0..1000).fold(x(), |level, _| level * 0.999);
    });
    analysis.assert_observed_within("closed", 0.0..=1.0);
    assert_unknown(analysis.limit(Limit::Operations, 300).check_safe(), &["300 operations"]);
}

#[test]
fn a_real_panic_runs_destructors_that_fork_and_panic() {
    let failing = |pressure: f64| {
        analyze(move || {
            _ = catch_unwind(|| {
                let _valve = Valve(x() * pressure);
                panic!("first");
            });
        })
    };
    failing(4.0).assert_safe();
    assert!(failing(4.0).bounds().range_of("closed").contains(4.0));
    let found = refuted(failing(6.0).check_safe());
    assert!(found.to_string().contains("closed under pressure"), "{found}");
}

/// Generic code, whose destructor qz cannot skip.
struct Ramp<F: num_traits::Float>(F);

impl<F: num_traits::Float> Drop for Ramp<F> {
    fn drop(&mut self) {
        let [floor, keep] = [0.5, 0.99].map(|value| F::from(value).unwrap());
        assert!(self.0 >= F::zero());
        for _ in 0..400 {
            self.0 = self.0 * keep;
        }
        while self.0 > floor {
            self.0 = self.0 - floor;
        }
    }
}

/// A twin's destructor that never ends.
struct Hang(Q);

impl Drop for Hang {
    fn drop(&mut self) {
        destructor(|| {
            loop {
                self.0 = -self.0;
            }
        });
    }
}

#[test]
fn a_limit_during_any_unwinding_is_unknown() {
    let limited = |closure: fn()| analyze(closure).limit(Limit::Operations, 200).check_safe();
    let closures: [fn(); 3] = [
        || {
            let mut ramp = Ramp(x() * 100.0);
            (0..1000).for_each(|_| ramp.0 *= 0.999);
        },
        || {
            let _ramp = Ramp(x() * 100.0);
            panic!("first");
        },
        || {
            let _hang = Hang(x());
            panic!("first");
        },
    ];
    closures.into_iter().for_each(|closure| assert_unknown(limited(closure), &["200 operations"]));
}

#[test]
fn a_generic_destructor_survives_a_dropped_path() {
    let analysis = analyze(|| {
        let ramp = Ramp(x() * 100.0);
        assume(ramp.0 < 50.0);
        ramp.0
    });
    analysis.assert_within(0.0..=50.0);
    assert!(analysis.check(0.0..=49.0).is_refuted());
}

/// Generic code that records its last value as a plain float.
struct Recorder<F: num_traits::Float>(F);

impl<F: num_traits::Float> Drop for Recorder<F> {
    fn drop(&mut self) {
        std::hint::black_box(self.0.to_f64());
    }
}

#[test]
fn a_destructor_that_needs_a_float_is_unknown_during_an_unwinding() {
    let closures: [fn(); 2] = [
        || {
            let recorder = Recorder(x());
            assume(recorder.0 < 0.5);
        },
        || {
            let _recorder = Recorder(x());
            panic!("first");
        },
    ];
    closures.iter().for_each(|closure| assert!(!analyze(closure).bounds().is_complete()));
}
