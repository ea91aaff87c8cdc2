//! Generated macros, expanded both by the compiler and by `include_source!`.
//!
//! `generated/` holds the default sample. For a long run, write a larger one and test again:
//! `QZ_TEST_SCALE=20 QZ_TEST_SEED=1000 cargo test --test included -- --ignored write_samples`.

use std::collections::HashSet;
use std::fmt::Write;
use std::path::Path;
use std::process::Command;

use qz::Quad;

use crate::agreement::agree;
use crate::{calls, programs};

#[allow(warnings, clippy::all)]
#[rustfmt::skip]
#[path = "generated/calls.rs"]
mod native_calls;
#[allow(warnings, clippy::all)]
#[rustfmt::skip]
#[path = "generated/programs.rs"]
mod native_programs;

qz::include_source!(mod included_calls = "generated/calls.rs");
qz::include_source!(mod included_programs = "generated/programs.rs");

type Call = (u64, fn() -> &'static str, fn() -> &'static str);
type Program = (u64, fn(f32, f32) -> f32, fn(Quad<f32>, Quad<f32>) -> Quad<f32>);

/// The seed of each case, its native function, and its twin.
macro_rules! cases {
    ($native:ident, $included:ident, $($seed:literal $case:ident)*) => {
        &[$(($seed, $native::$case::run, $included::$case::run::eval)),*]
    };
}

const CALLS: &[Call] = include!("generated/calls.list");
const PROGRAMS: &[Program] = include!("generated/programs.list");

/// Writes the one line of a case.
type Generator = fn(u64) -> String;

#[test]
fn calls_match_the_same_rules_and_fragments() {
    // The compiler prints fragments with other spaces, and with no brackets to keep them whole.
    let essence = |text: &str| text.replace([' ', '\n', '(', ')', '{', '}', ';', ':'], "");
    let differences = CALLS.iter().filter(|(_, native, twin)| essence(native()) != essence(twin()));
    let differences = differences.map(|(seed, native, twin)| {
        format!("{}\n  compiler: {}\n  qz: {}\n", calls::generate(*seed), native(), twin())
    });
    let differences: String = differences.collect();
    assert!(differences.is_empty(), "{differences}");
    let matched = CALLS.iter().filter(|(_, native, _)| !native().starts_with(calls::NO_MATCH));
    assert!((CALLS.len() / 3..CALLS.len()).contains(&matched.count()), "the calls are one-sided");
}

#[test]
fn programs_compute_the_same() {
    for (seed, native, twin) in PROGRAMS {
        for (a, b) in [(0.3, 1.7), (2.9, -0.6), (-1.1, 0.4), (-4.3, -2.2)] {
            let found = twin(Quad::constant(a), Quad::constant(b)).as_constant().unwrap();
            let is_same = found.to_bits() == native(a, b).to_bits()
                || (found.is_nan() && native(a, b).is_nan());
            assert!(
                is_same,
                "{found} for {} at {a}, {b}: {}",
                native(a, b),
                programs::generate(*seed)
            );
        }
    }
}

#[test]
fn the_bounds_of_programs_hold() {
    for (seed, native, twin) in PROGRAMS {
        println!("seed {seed}");
        agree([0.25..=0.5, 1.5..=1.75], |[a, b]| native(a, b), |[a, b]| twin(a, b));
    }
}

#[test]
fn the_samples_are_the_generators() {
    let calls: String = CALLS.iter().map(|case| line(calls::generate, case.0)).collect();
    let programs: String = PROGRAMS.iter().map(|case| line(programs::generate, case.0)).collect();
    let is_current = calls.lines().eq(include_str!("generated/calls.rs").lines())
        && programs.lines().eq(include_str!("generated/programs.rs").lines());
    assert!(is_current, "run `cargo test --test included -- --ignored write_samples`");
}

#[test]
#[ignore = "rewrites generated/"]
fn write_samples() {
    let setting = |name: &str, default: u64| {
        std::env::var(name).map_or(default, |text| text.parse().expect("a whole number"))
    };
    let (first, scale) = (setting("QZ_TEST_SEED", 0), setting("QZ_TEST_SCALE", 1));
    write_sample("calls", calls::generate, (first..first + 300 * scale).collect());
    write_sample("programs", programs::generate, (first..first + 20 * scale).collect());
}

fn line(generate: Generator, seed: u64) -> String {
    format!("pub mod case_{seed} {{ {} }}\n", generate(seed))
}

/// Keeps the cases that the compiler accepts. It stops at the first stage that has an error.
fn write_sample(name: &str, generate: Generator, mut seeds: Vec<u64>) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/included/generated");
    let draft = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{name}.rs"));
    loop {
        std::fs::write(&draft, seeds.iter().map(|&seed| line(generate, seed)).collect::<String>())
            .unwrap();
        let rejected = rejected_lines(&draft);
        if rejected.is_empty() {
            break;
        }
        seeds = (1..)
            .zip(seeds)
            .filter(|(line, _)| !rejected.contains(line))
            .map(|(_, seed)| seed)
            .collect();
    }
    let mut list = format!("cases!(native_{name}, included_{name},\n");
    seeds.iter().for_each(|seed| writeln!(list, "{seed} case_{seed}").unwrap());
    std::fs::copy(draft, folder.join(format!("{name}.rs"))).unwrap();
    std::fs::write(folder.join(format!("{name}.list")), list + ")\n").unwrap();
}

fn rejected_lines(file: &Path) -> HashSet<usize> {
    let output = Command::new("rustc")
        .args(["--edition=2024", "--crate-type=lib", "--emit=metadata", "--error-format=short"])
        .args(["--cap-lints=allow", "--out-dir", env!("CARGO_TARGET_TMPDIR")])
        .arg(file)
        .output()
        .expect("rustc runs");
    let errors = String::from_utf8_lossy(&output.stderr);
    let line_of = |error: &str| error.split_once(".rs:")?.1.split(':').next()?.parse().ok();
    let lines: HashSet<_> = errors.lines().filter_map(line_of).collect();
    assert_eq!(lines.is_empty(), output.status.success(), "{errors}");
    lines
}
