//! Concrete runs hold twins against their originals.
//!
//! The wrong twins here are planted: code that is generic over its scalar asks which type it has.

use std::sync::atomic::{AtomicU32, Ordering};

use qz::{Quad, Semantics, Verdict, abstract_eval, analyze, input, lift, simulate};

use crate::compiler::Program;

fn is_twin<T>(_: &T) -> bool {
    size_of::<T>() > size_of::<f64>()
}

#[abstract_eval]
fn wrong_result(x: f32) -> f32 {
    if is_twin(&x) { 1.0 } else { 50.0 }
}

#[abstract_eval]
fn wrong_after_a_library_call(x: f32) -> f32 {
    x.exp() * if is_twin(&x) { 1.0 } else { 1.0001 }
}

#[abstract_eval]
fn misses_a_panic(x: f32) -> f32 {
    assert!(is_twin(&x));
    x
}

#[abstract_eval]
fn adds_a_panic(x: f32) -> f32 {
    assert!(!is_twin(&x));
    x
}

#[abstract_eval]
mod plant {
    #[derive(Clone, Copy)]
    pub enum Phase {
        Idle,
        Running { since: u8 },
    }

    pub struct Motor<const N: usize> {
        pub history: [f32; N],
        pub phase: Phase,
    }

    pub type Label<'a> = &'a str;

    impl<const N: usize> Motor<N> {
        #[allow(mismatched_lifetime_syntaxes, reason = "the borrow is to be hidden")]
        pub fn label(&mut self) -> Label {
            "motor"
        }

        pub fn record(&mut self, (speed, _): (f32, u8)) {
            self.history[0] = speed;
        }

        pub fn wrong_state(&mut self, speeds: &[f32], _: bool) {
            self.history[1] = if super::is_twin(&speeds[0]) { 1.0 } else { 2.0 };
        }
    }

    impl core::ops::AddAssign<f32> for Motor<2> {
        fn add_assign(&mut self, speed: f32) {
            self.phase =
                if super::is_twin(&speed) { Phase::Idle } else { Phase::Running { since: 0 } };
        }
    }
}

fn motor() -> qz::Twin<plant::Motor<2>> {
    lift(plant::Motor { history: [0.0; 2], phase: plant::Phase::Idle })
}

fn x() -> Quad<f32> {
    input("x", 0.0..=1.0)
}

#[track_caller]
fn is_unknown(verdict: Verdict, words: &[&str]) {
    let Verdict::Unknown(undecided) = &verdict else { panic!("{verdict}") };
    assert!(words.iter().all(|word| undecided.reason().contains(word)), "{verdict}");
}

#[test]
fn a_wrong_twin_is_unknown_with_its_name_and_both_values() {
    let analysis = analyze(|| wrong_result::eval(x()));
    is_unknown(analysis.check(0.0..=2.0), &["wrong_result", "x = ", "50.0", "1.0"]);
    assert!(!analysis.bounds().is_complete() && analysis.bounds().range().contains(50.0));
    assert!(!analysis.tighten(0.01).is_complete());
    assert!(!analysis.semantics(Semantics::Real).check(0.0..=2.0).is_proved());
}

#[test]
fn a_wrong_twin_refutes_nothing() {
    is_unknown(analyze(|| wrong_result::eval(x())).check(49.0..=51.0), &["wrong_result"]);
    is_unknown(analyze(|| adds_a_panic::eval(x())).check_safe(), &["adds_a_panic", "a panic"]);
}

#[test]
fn a_panic_of_the_original_is_not_proved_away() {
    is_unknown(analyze(|| misses_a_panic::eval(x())).check_safe(), &["misses_a_panic", "a panic"]);
}

#[test]
fn a_library_call_excuses_only_its_allowance() {
    let verdict = analyze(|| wrong_after_a_library_call::eval(x())).check(0.0..=3.0);
    is_unknown(verdict, &["wrong_after_a_library_call"]);
}

#[test]
fn state_behind_a_borrow_is_compared() {
    let verdict = analyze(|| motor().wrong_state(&[x()], true)).check_safe();
    is_unknown(verdict, &["Motor::wrong_state", "self.history[1]", "speeds[0] = "]);
    let verdict = analyze(|| _ = simulate(3, motor(), |motor| *motor += x())).check_safe();
    is_unknown(verdict, &["Motor::add_assign", "self.phase", "Running", "Idle"]);
}

#[abstract_eval]
fn octave(octave: f32) -> f32 {
    8.0_f32.powf(octave) * 0.99_f32.powi(100)
}

#[test]
fn a_right_twin_is_proved_and_the_report_counts_its_calls() {
    let analysis = analyze(|| octave::eval(input("octave", 0.0..=9.7)));
    let verdict = analysis.check(0.0..=1e9);
    assert!(verdict.is_proved() && verdict.report().compared_calls() > 0, "{verdict}");
    assert!(analysis.check(0.0..=1e8).is_refuted());
    assert_eq!(analyze(x).bounds().compared_calls(), 0);
}

#[abstract_eval(model = any_level)]
fn level() -> f32 {
    unreachable!("there is no hardware here")
}

fn any_level() -> Quad<f32> {
    x()
}

#[abstract_eval]
fn wrong_beside_a_model() -> f32 {
    wrong_result(level())
}

#[test]
fn the_calls_beside_a_model_are_compared() {
    is_unknown(analyze(wrong_beside_a_model::eval).check(0.0..=2.0), &["wrong_result"]);
}

static RELEASES: AtomicU32 = AtomicU32::new(0);

fn count_if_original<T>(value: &T) {
    RELEASES.fetch_add(u32::from(!is_twin(value)), Ordering::Relaxed);
}

#[abstract_eval]
mod brake {
    pub struct Brake(pub f32);

    impl Drop for Brake {
        fn drop(&mut self) {
            super::count_if_original(&self.0);
        }
    }

    pub fn tightened(brake: &Brake) -> Brake {
        Brake(brake.0 + 1.0)
    }
}

#[test]
fn copies_made_for_comparing_run_no_destructor() {
    let analysis = analyze(|| brake::tightened::eval(&qz::Twin::<brake::Brake> { 0: x() }).0);
    assert!(analysis.bounds().compared_calls() > 0);
    assert_eq!(RELEASES.load(Ordering::Relaxed), 0);
}

#[test]
fn an_original_that_would_not_link_is_not_called() {
    let main = "
        #[qz::abstract_eval] extern \"C\" { #[abstract_eval(model = any_ticks)] fn board_ticks() -> u8; }
        fn any_ticks() -> u8 { qz::choose(1..=2) }
        #[qz::abstract_eval] mod clock {
            pub struct Clock;
            impl core::ops::Neg for Clock { type Output = u8; fn neg(self) -> u8 { unsafe { super::board_ticks() } } }
            pub fn elapsed(x: f32) -> f32 { x * f32::from(-Clock) }
            pub fn outer(x: f32) -> f32 { elapsed(x) }
        }
        #[test] fn links() { qz::analyze(|| clock::outer::eval(qz::lift(1.0))).assert_within(1.0..=2.0) }";
    Program::new("unlinked", &[("main.rs", main)]).passes(&[]);
}

#[test]
fn nor_is_one_that_only_a_trait_object_or_a_variant_leads_to() {
    let main = "
        extern \"C\" { fn board_volts() -> f32; }
        fn one<T>(_: &T) -> qz::Quad<f32> { qz::lift(1.0) }
        #[qz::abstract_eval] mod board {
            pub trait Supply { fn rated(&self) -> f32 { 5.0 } fn measured(&self) -> f32; }
            pub enum Rail { Logic }
            impl Supply for Rail {
                #[abstract_eval(model = super::one)]
                fn measured(&self) -> f32 { unsafe { super::board_volts() } }
            }
            use Rail::*;
            pub fn by_object() -> f32 { (&Rail::Logic as &dyn Supply).rated() }
            pub fn by_variant() -> f32 { Logic.measured() }
        }
        #[test] fn links() {
            qz::analyze(|| board::by_object::eval() + board::by_variant::eval()).assert_within(6.0..=6.0)
        }";
    Program::new("unlinked_indirectly", &[("main.rs", main)]).passes(&[]);
}

#[abstract_eval]
#[allow(clippy::needless_lifetimes)]
fn labelled<'a>(label: &'a str, x: &'a f32) -> f32 {
    *x * label.len() as f32
}

#[abstract_eval]
#[unsafe(no_mangle)]
extern "C" fn exported_gain(x: f32) -> f32 {
    2.0 * x
}

#[test]
fn text_lifetimes_and_exported_functions_are_compared() {
    assert!(analyze(|| labelled::eval("iq", &x())).bounds().compared_calls() > 0);
    assert!(analyze(|| exported_gain::eval(x())).bounds().compared_calls() > 0);
}
