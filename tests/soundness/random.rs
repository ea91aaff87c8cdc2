//! Random programs, interpreted natively and in every domain.

use fastrand::Rng;
use qz::Domain;

use crate::check::{Check, Options, Subject};
use crate::generate::{Effects, Shape, generate_shaped};
use crate::setting;
use crate::shrink::shrink;

pub const DOMAINS: [Domain; 3] = [Domain::Interval, Domain::Affine, Domain::Quadratic];
const MOST_FAILURES: usize = 5;

/// Checks `programs` programs, times `QZ_TEST_SCALE`, starting at the seed `QZ_TEST_SEED`.
fn run(check: Check, effects: Effects, programs: u64, domains: &[Domain]) {
    let (first, count) = (setting("QZ_TEST_SEED", 0), programs * setting("QZ_TEST_SCALE", 1));
    let (mut bitten, mut failures) = (0, Vec::new());
    let shape = match check {
        Check::Steps => Shape::Stepped,
        Check::Deep => Shape::Tangled,
        Check::Exhaustive => Shape::FewFloats,
        _ => Shape::Any,
    };
    for seed in first..first + count {
        // Each check has programs of its own.
        let mut rng = Rng::with_seed((seed << 2) + check as u64);
        let program = generate_shaped(rng.u64(..), effects, shape);
        for &domain in domains {
            let options = Options::draw(&mut rng, domain);
            let outcome = |program: &_| Subject { program, compiled: None, options }.check(check);
            match outcome(&program) {
                Ok(has_bitten) => bitten += u64::from(has_bitten),
                Err(_) => {
                    let small = shrink(program.clone(), |program| outcome(program).is_err());
                    let reason = outcome(&small).err().unwrap_or_default();
                    failures.push(format!("seed {seed}, {options:?}\n{small}\n{reason}"));
                    break;
                }
            }
        }
        if failures.len() == MOST_FAILURES {
            break;
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n\n"));
    let analyses = count * domains.len() as u64;
    println!("{check:?}: {count} programs; {bitten} of {analyses} analyses could have failed");
    // These two count only the searches that went deep.
    let one_in = if matches!(check, Check::Deep | Check::Exhaustive) { 5 } else { 2 };
    assert!(one_in * bitten > analyses, "most analyses gave up or were unbounded");
}

#[test]
fn bounds_cover_native_runs() {
    run(Check::Bounds, Effects::All, 500, &DOMAINS);
}

#[test]
fn forms_hold_at_single_points() {
    run(Check::Pointwise, Effects::All, 300, &DOMAINS[1..]);
}

#[test]
fn real_bounds_cover_exact_runs() {
    run(Check::Exact, Effects::None, 150, &DOMAINS[1..]);
}

#[test]
fn verdicts_agree_with_native_runs() {
    run(Check::Verdicts, Effects::All, 50, &DOMAINS);
}

#[test]
fn each_step_covers_native_runs() {
    run(Check::Steps, Effects::All, 30, &DOMAINS);
}

#[test]
fn deep_searches_lose_no_run() {
    run(Check::Deep, Effects::All, 20, &DOMAINS[1..]);
}

#[test]
fn searches_down_to_single_floats_agree_with_all_runs() {
    run(Check::Exhaustive, Effects::None, 60, &DOMAINS);
}
