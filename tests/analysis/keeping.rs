//! Invariants that the user gives.

use qz::{Quad, Semantics, Verdict, analyze, forever_keeping, input, lift, observe};

/// Checks `y` of a damped rotation with a push, by the disc of this squared radius.
fn in_disc(squared: f64, claim: f64) -> Verdict {
    let is_inside = |&(x, y): &(Quad<f64>, Quad<f64>)| x * x + y * y <= squared;
    let step = |(x, y): &mut (Quad<f64>, Quad<f64>)| {
        (*x, *y) = (*x * 0.54 - *y * 0.72 + input("push", -0.1..=0.1), *x * 0.72 + *y * 0.54);
    };
    analyze(|| forever_keeping(lift((0.5, 0.0)), is_inside, step).1).check(-claim..=claim)
}

fn reason(verdict: Verdict) -> String {
    match verdict {
        Verdict::Unknown(undecided) => undecided.reason().to_owned(),
        other => panic!("{other}"),
    }
}

#[test]
fn an_invariant_that_holds_proves_the_claim() {
    // The radius shrinks by a tenth and the push adds 0.1, so any radius over 1 is kept.
    let verdict = in_disc(2.25, 1.6);
    assert!(verdict.is_proved(), "{verdict}");
    assert!(in_disc(2.25, 0.3).is_refuted());
}

#[test]
fn an_invariant_that_a_step_leaves_shows_how() {
    let reason = reason(in_disc(0.49, 1.6));
    assert!(reason.contains("a step leaves") && reason.contains("push"), "{reason}");
}

#[test]
fn an_invariant_must_hold_at_the_start() {
    let reason = reason(in_disc(0.2, 1.6));
    assert!(reason.contains("at the start"), "{reason}");
}

#[test]
fn an_equality_that_breaks_late_is_not_believed() {
    type State = (u8, Quad<f64>, Quad<f64>);
    let step = |(mode, x, y): &mut State| {
        if *mode == 1 {
            observe("gap", *x - *y);
        }
        let u = input("u", -1.0..=1.0);
        (*mode, *x, *y) = if *mode < 100 { (*mode + 1, u, u) } else { (1, u, -u) };
    };
    let is_inside = |&(_, x, y): &State| x.abs() <= 1.0 && y.abs() <= 1.0;
    let analysis = analyze(|| forever_keeping((0, lift(0.0), lift(0.0)), is_inside, step).1);
    let report = analysis.semantics(Semantics::Real).bounds();
    let gap = report.range_of("gap");
    assert!(gap.contains(-2.0) && gap.contains(2.0) && gap.width() < 4.1, "{report}");
}
