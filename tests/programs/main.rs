//! Random Rust programs with types, traits, closures, `cfg`s, macros and collections. Each goes
//! through both macros, and is held against the same source compiled without them.
//!
//! `docs/soundness.md` describes the long mode.

mod generate;
#[expect(dead_code, reason = "`report` is called by the generated programs")]
mod judge;
mod kit;
mod names;
mod program;
mod shrink;
mod workshop;

use std::collections::BTreeMap;

use qz::Quad;

use crate::generate::generate;
use crate::judge::{Tally, judge};
use crate::kit::THEMES;
use crate::shrink::{kind_of, shrink};
use crate::workshop::{Workshop, keep};

/// A whole number from the environment.
fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |text| text.parse().expect("a whole number"))
}

#[test]
fn twins_agree_with_their_originals() {
    let first = setting("QZ_TEST_SEED", 0);
    let count = setting("QZ_TEST_PROGRAMS", THEMES.len() as u64 * setting("QZ_TEST_SCALE", 1));
    // Each step of minimising is a build.
    let mut to_shrink = setting("QZ_TEST_SHRINK", 1);
    let workshop = Workshop::new("agree");
    let (mut twins, mut total, mut failures) =
        (0, Tally::default(), BTreeMap::<String, u32>::new());
    for program in (first..first + count).map(generate) {
        for (route, outcome) in workshop.try_out(&program) {
            twins += 1;
            match outcome {
                Ok(Tally { checked, limited }) => {
                    total.checked += checked;
                    total.limited += limited;
                }
                Err(failure) => {
                    *failures.entry(kind_of(&failure)).or_default() += 1;
                    let program::Program { seed, themes, flags, .. } = &program;
                    println!("seed {seed}, {themes:?}, {route:?}, {}\n{failure}", flags.join(" "));
                    println!("saved as {}\n", keep(&program, "whole").display());
                    if to_shrink > 0 {
                        to_shrink -= 1;
                        let (small, failure) = shrink(&workshop, &program, route, failure);
                        println!("{}\n{failure}", small.text(""));
                        println!("saved as {}\n", keep(&small, "small").display());
                    }
                }
            }
        }
    }
    println!("{count} programs, {twins} twins; analyses: {total:?}; failures: {failures:?}");
    assert!(failures.is_empty(), "{failures:?}");
    assert!(total.checked > 3 * total.limited, "too many analyses reached a limit");
}

#[test]
fn the_judge_notices_wrong_twins() {
    let original = |x: f32, y: f32| vec![x + y];
    let kind = |twin: judge::Twin<'_>| judge(0, &original, twin).err().map(|text| kind_of(&text));
    assert_eq!(kind(&|x, y| vec![x + y]), None);
    assert_eq!(kind(&|x, y| vec![x - y]).unwrap(), "differs on constants");
    let wrong_on_ranges = |x: Quad<f32>, y| vec![if x.as_constant().is_some() { x + y } else { x }];
    assert!(kind(&wrong_on_ranges).is_some_and(|kind| kind != "differs on constants"));
}
