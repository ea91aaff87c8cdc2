//! Capacities, and where a deque wraps round, are state like any other.

use std::collections::VecDeque;

use qz::{Quad, abstract_eval, analyze, forever, input, lift, simulate};

#[abstract_eval]
mod buffers {
    use std::collections::VecDeque;

    pub fn reserved(load: f32) -> (Vec<f32>, String) {
        let (mut samples, mut label) = (Vec::with_capacity(3), String::with_capacity(5));
        if load > 0.999 && load < 0.9991 {
            samples.reserve_exact(40);
            label.reserve_exact(100);
        }
        samples.push(load);
        (samples, label)
    }

    pub fn room(load: f32) -> f32 {
        let (samples, label) = reserved(load);
        (samples.capacity() + label.capacity()) as f32
    }

    pub fn turned(load: f32) -> VecDeque<f32> {
        let mut ring = VecDeque::with_capacity(5);
        ring.push_back(load);
        if load > 0.999 && load < 0.9991 {
            for _ in 0..3 {
                ring.pop_front();
                ring.push_back(load);
            }
        }
        ring
    }

    pub fn before_the_seam(load: f32) -> f32 {
        let mut ring = turned(load);
        for _ in 0..3 {
            ring.push_back(load);
        }
        ring.as_slices().0.len() as f32
    }
}

#[test]
fn merges_keep_layouts_that_few_inputs_reach() {
    type Pair = (fn(f32) -> f32, fn(Quad<f32>) -> Quad<f32>);
    let pairs: [Pair; 2] = [
        (buffers::room, buffers::room::eval),
        (buffers::before_the_seam, buffers::before_the_seam::eval),
    ];
    for (original, twin) in pairs {
        let [usual, rare] = [0.5, 0.99905].map(|load| f64::from(original(load)));
        assert_ne!(usual, rare);
        let range = analyze(|| twin(input("load", 0.0..=2.0))).bounds().range();
        assert_eq!((range.lo(), range.hi()), (usual.min(rare), usual.max(rare)));
    }
}

#[test]
fn lift_keeps_layouts() {
    let (samples, label) = lift(buffers::reserved(0.99905));
    assert_eq!((samples.capacity(), label.capacity()), (40, 100));
    let (mut ring, mut twin) = (buffers::turned(0.99905), lift(buffers::turned(0.99905)));
    ring.extend([0.0; 3]);
    twin.extend([lift(0.0); 3]);
    assert_eq!((twin.capacity(), twin.as_slices().1.len()), (5, ring.as_slices().1.len()));
}

type Window = VecDeque<Quad<f64>>;

fn window(length: usize) -> Window {
    lift(VecDeque::from(vec![0.0; length]))
}

fn slide(window: &mut Window) {
    let sample = input("sample", -1.0..=1.0);
    if sample > 0.0 {
        if window.len() == window.capacity() {
            window.pop_front();
        }
        window.push_back(sample);
    }
}

fn mean(window: Window) -> Quad<f64> {
    window.iter().copied().sum::<Quad<f64>>() / window.len() as f64
}

#[test]
fn a_sliding_window_stays_provable() {
    let closures: [fn() -> Quad<f64>; 4] = [
        || mean(simulate(10, window(4), slide)),
        || mean(simulate(200, window(48), slide)),
        || mean(forever(window(4), slide)),
        || mean(forever(window(24), slide)),
    ];
    for closure in closures {
        analyze(closure).assert_within(-0.01..=1.01);
        assert!(analyze(closure).check(0.0..=0.9).is_refuted());
    }
    let [short, long] = [0, 1].map(|at| analyze(closures[at]).bounds().to_string());
    assert!(!short.contains("assumed") && long.contains("where a `VecDeque` wraps"), "{long}");
}

#[test]
fn the_seam_of_a_window_is_followed_through_a_loop() {
    let analysis = analyze(|| lift(simulate(3, window(8), slide).as_slices().0.len() as f64));
    let range = analysis.bounds().range();
    assert_eq!((range.lo(), range.hi()), (5.0, 8.0));
}

#[abstract_eval]
fn wait_for_quiet(level: f32) -> f32 {
    let mut recent = VecDeque::from([1.0_f32; 3]);
    while recent[0] > 0.5 {
        recent.pop_front();
        recent.push_back(level * 0.99);
    }
    recent[0]
}

#[test]
fn a_loop_that_only_turns_a_deque_is_seen_to_stall() {
    let report = analyze(|| wait_for_quiet::eval(input("level", 0.0..=1.0))).bounds();
    assert!(
        report.range().contains(wait_for_quiet(0.25).into()) && report.range().hi() <= 0.5,
        "{report}"
    );
    assert_eq!(report.alarms()[0].kind(), qz::AlarmKind::EndlessLoop);
}

/// Only one start of the window, in a narrow range of inputs, shows in the result.
#[abstract_eval]
fn push_and_measure(window: &mut VecDeque<f64>, sample: f64) -> f64 {
    if sample > 0.999 {
        window.pop_front();
        window.push_back(sample);
    }
    if window.as_slices().0.len() == 1 { 1.0 } else { 0.0 }
}

#[test]
fn a_layout_that_a_twin_reads_is_never_forgotten() {
    let analysis = analyze(|| {
        simulate(200, (window(48), lift(0.0)), |(window, last)| {
            *last = push_and_measure::eval(window, input("sample", -1.0..=1.0));
        })
        .1
    });
    let report = analysis.bounds();
    assert_eq!((report.range().lo(), report.range().hi()), (0.0, 1.0));
    assert!(!report.to_string().contains("assumed"), "{report}");
}
