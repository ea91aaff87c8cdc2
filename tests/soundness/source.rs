//! Random programs as Rust source, through the real macro.

use std::fmt::Write;

use fastrand::Rng;
use qz::Quad;

use crate::check::{Check, Options, Subject};
use crate::compiled::{FIRST_SEED, PROGRAMS};
use crate::generate::{Effects, generate};
use crate::interpret::{self, Variables};
use crate::machines::Native;
use crate::program::VARIABLES;
use crate::random::DOMAINS;
use crate::{print, setting};

fn source(first: u64, count: u64) -> String {
    let (state, pattern) = (print::state(""), print::state("mut "));
    let mut text = format!(
        "//! Written by `source::write_compiled_programs`. Do not edit.\n\n\
         #![allow(clippy::all, unused, reason = \"the programs are random\")]\n\n\
         type State = ([f32; {VARIABLES}], [f64; {VARIABLES}], i8);\n\n\
         pub const FIRST_SEED: u64 = {first};\n\
         pub const PROGRAMS: &[crate::check::Compiled] = &[\n"
    );
    for seed in first..first + count {
        writeln!(text, "    (program_{seed}, program_{seed}::eval),").unwrap();
    }
    text += "];\n";
    for seed in first..first + count {
        let body = print::block(&generate(seed, Effects::None).body, 1).replace(print::APART, "");
        writeln!(text, "\n#[qz::abstract_eval]\nfn program_{seed}(state: State) -> State {{")
            .unwrap();
        writeln!(text, "    let {pattern} = state;\n{body}    {state}\n}}").unwrap();
    }
    text
}

/// After the signature and the `let` of the variables, counting from 1.
fn first_line_of_body(seed: u64) -> usize {
    let signature = format!("fn program_{seed}(");
    include_str!("compiled.rs").lines().position(|line| line.starts_with(&signature)).unwrap() + 3
}

#[test]
#[ignore = "rewrites compiled.rs"]
fn write_compiled_programs() {
    let text = source(setting("QZ_TEST_SEED", 0), 16 * setting("QZ_TEST_SCALE", 1));
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/soundness/compiled.rs");
    std::fs::write(path, text).unwrap();
}

#[test]
fn the_compiled_programs_are_the_generators() {
    let is_current =
        source(FIRST_SEED, PROGRAMS.len() as u64).lines().eq(include_str!("compiled.rs").lines());
    assert!(is_current, "run `cargo test --test soundness -- --ignored write_compiled_programs`");
}

#[test]
fn twins_cover_their_originals() {
    let mut bitten = 0;
    for (seed, &compiled) in (FIRST_SEED..).zip(PROGRAMS) {
        let (program, mut rng) = (&generate(seed, Effects::None), Rng::with_seed(seed));
        for domain in DOMAINS {
            let subject = Subject {
                program,
                compiled: Some((compiled, first_line_of_body(seed))),
                options: Options::draw(&mut rng, domain),
            };
            for check in [Check::Bounds, Check::Pointwise, Check::Exact, Check::Verdicts] {
                match subject.check(check) {
                    Ok(has_bitten) => bitten += usize::from(has_bitten),
                    Err(reason) => {
                        panic!("program_{seed}, {:?}, {check:?}: {reason}", subject.options)
                    }
                }
            }
        }
    }
    assert!(bitten > 6 * PROGRAMS.len(), "most analyses gave up or were unbounded");
}

#[test]
fn twins_on_constants_equal_their_originals() {
    // Every NaN prints the same, and no two other floats do.
    fn text<S: std::fmt::Debug, D: std::fmt::Debug>(state: Variables<S, D>) -> String {
        format!("{state:?}")
    }
    for (seed, (original, twin)) in (FIRST_SEED..).zip(PROGRAMS) {
        let program = generate(seed, Effects::None);
        for sample in 0..20 {
            let mut machine = Native::new(sample, &program.thresholds);
            let first = interpret::start(&mut machine, &program.start);
            let mut interpreted = first;
            let _ = interpret::execute(&mut machine, &mut interpreted, &program.body);
            if !machine.has_panicked && !machine.is_dropped {
                let lifted = (first.0.map(Quad::constant), first.1.map(Quad::constant), first.2);
                assert_eq!(text(original(first)), text(interpreted), "program_{seed} of {first:?}");
                assert_eq!(text(twin(lifted)), text(interpreted), "program_{seed} of {first:?}");
            }
        }
    }
}
