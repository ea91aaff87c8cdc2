//! Assertions that the tests share.

use qz::{Counterexample, Verdict};

#[track_caller]
pub fn refuted(verdict: Verdict) -> Counterexample {
    match verdict {
        Verdict::Refuted(counterexample) => counterexample,
        other => panic!("expected a counterexample, not {other}"),
    }
}

/// The verdict is `Unknown`, for a reason that has all these `words` in it.
#[track_caller]
pub fn assert_unknown(verdict: Verdict, words: &[&str]) {
    let Verdict::Unknown(why) = &verdict else { panic!("expected `Unknown`, not {verdict}") };
    assert!(words.iter().all(|word| why.reason().contains(word)), "expected {words:?} in {why}");
}
