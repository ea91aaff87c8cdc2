//! Large states get an answer on a thread of the default size, and recursion still has its limit.

use std::cell::Cell;

use qz::{Limit, Twin, abstract_eval, analyze, input, lift, simulate};

use crate::checks::assert_unknown;

#[abstract_eval]
struct Recorder<const N: usize> {
    tape: [f32; N],
    position: usize,
}

#[abstract_eval]
impl<const N: usize> Recorder<N> {
    fn record(&mut self, sample: f32) {
        self.tape[self.position] = sample * (1.0 - sample);
        self.position += 1;
    }
}

fn recorded<const N: usize>() -> qz::Quad<f32> {
    let step = |recorder: &mut Twin<Recorder<N>>| recorder.record(input("sample", 0.0..=1.0));
    simulate(2, lift(Recorder { tape: [0.0; N], position: 0 }), step).tape[1]
}

#[test]
fn half_a_million_floats() {
    let mut original = Recorder { tape: [0.0; 2], position: 0 };
    original.record(0.5);
    let range = analyze(recorded::<500_000>).bounds().range();
    assert!(range.contains(original.tape[0].into()) && range.hi() < 0.26, "{range}");
}

#[test]
fn a_large_state_on_the_threads_of_a_search() {
    let verdict = analyze(recorded::<48_000>).domain(qz::Domain::Interval).check(0.0..=0.3);
    assert!(verdict.is_proved() && verdict.report().boxes() > 4, "{verdict}");
}

#[abstract_eval]
fn descend(x: f64, levels: u64) -> f64 {
    let frame = [x; 2000];
    if levels == 0 { x } else { descend(x, levels - 1) + frame[levels as usize % 2000] }
}

#[test]
fn recursion_stops_before_the_stack_ends() {
    let to = |levels| analyze(move || descend::eval(input("x", 0.0..=1.0), levels));
    to(20).assert_within(-0.01..=descend(1.0, 20) + 0.01);
    let endless = to(u64::MAX).limit(Limit::Depth, u64::MAX).max_boxes(1);
    let report = endless.bounds();
    assert!(report.to_string().contains("deep"), "{report}");
    assert_unknown(to(20).limit(Limit::Depth, 10).check_safe(), &["10 deep"]);
}

#[test]
fn a_pass_stays_on_the_calling_thread() {
    thread_local!(static GAIN: Cell<f64> = const { Cell::new(1.0) });
    GAIN.set(4.0);
    assert_eq!(analyze(|| input("x", 0.0..=1.0) * GAIN.get()).bounds().range().hi(), 4.0);
}
