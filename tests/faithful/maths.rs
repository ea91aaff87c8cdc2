//! Without `std`, the methods of a float are those of the trait in scope.

use qz::{analyze, input};

use crate::compiler::Program;

qz::include_source!(mod firmware = "sources/table_maths.rs");

#[test]
fn an_included_trait_is_followed() {
    let analysis = analyze(|| firmware::control::lean::eval(input("x", 0.0..=1.5)));
    analysis.assert_within(0.0..=3.001);
    assert!(analysis.check(0.0..=2.9).is_refuted());
}

#[test]
fn a_trait_that_calls_libm_is_taken_as_it() {
    analyze(|| firmware::exact::lean::eval(input("x", 0.0..=1.5))).assert_within(0.0..=1.0);
}

const APPROXIMATE: &str = "#![no_std]
    pub trait Approximate { fn sqrt(self) -> f32; fn invsqrt(self) -> f32; }
    impl Approximate for f32 {
        fn sqrt(self) -> f32 { f32::from_bits((self.to_bits() >> 1) + 0x1fc0_0000) }
        fn invsqrt(self) -> f32 { 1.0 / Approximate::sqrt(self) }
    }";
const DEPENDENCY: [&str; 2] = ["--extern", "approximate=libapproximate-01.rlib"];

fn beside_the_library(name: &str, files: &[(&str, &str)]) -> Program {
    let program = Program::new(name, &[files, &[("approximate.rs", APPROXIMATE)]].concat());
    let outputs = "--emit=link=libapproximate-01.rlib,dep-info=approximate-01.d";
    program.compile("approximate.rs", &["--crate-type=lib", outputs]).unwrap();
    program
}

/// A library that imports its maths only outside tests, with `arguments` on its attribute.
fn library(arguments: &str) -> String {
    format!(
        "#![cfg_attr(not(test), no_std)]
        #[cfg(not(test))] use approximate::Approximate as _;
        #[cfg_attr(test, qz::abstract_eval({arguments}))]
        pub fn speed(energy: f32) -> f32 {{ (2.0 * energy).sqrt() }}
        #[cfg(test)] fn rough(x: qz::Quad<f32>) -> qz::Quad<f32> {{ x.sqrt() * qz::input(\"e\", 1.0..=1.07) }}
        #[test] fn bounded() {{
            let analysis = qz::analyze(|| speed::eval(qz::input(\"energy\", 0.5..=1.0)));
            analysis.assert_within(1.0..=1.52);
            assert!(analysis.check(1.0..=1.49).is_refuted());
        }}"
    )
}

#[test]
fn another_crates_trait_needs_a_model() {
    beside_the_library("no_model", &[("main.rs", &library(""))])
        .is_refused(&DEPENDENCY, "add the argument `model(f32::sqrt = rough_sqrt)`");
    beside_the_library("model", &[("main.rs", &library("model(f32::sqrt = rough)"))])
        .passes(&DEPENDENCY);
}

const FIRMWARE: &str = "#![no_std]
    use approximate::Approximate;
    pub fn speed(energy: f32) -> f32 { energy.sqrt() }
    pub fn energy(speed: f32) -> f32 { speed * speed }";

fn including(name: &str, arguments: &str, function: &str) -> Program {
    let main = format!(
        "qz::include_source!(mod firmware = \"firmware.rs\", {arguments});
        #[test] fn used() {{ assert!(firmware::{function}::eval(qz::lift(1.0)) == 1.0) }}"
    );
    beside_the_library(name, &[("main.rs", &main), ("firmware.rs", FIRMWARE)])
}

#[test]
fn skipping_the_trait_does_not_make_it_std() {
    including("skipped", "skip(approximate)", "speed").is_refused(&[], "`sqrt` has no twin here");
}

#[test]
fn only_a_twin_that_is_used_needs_the_model() {
    including("unused", "", "energy").passes(&DEPENDENCY);
}

#[test]
fn a_method_that_only_the_trait_has_takes_a_model() {
    let main = "#![no_std]
        use approximate::Approximate;
        #[qz::abstract_eval(model(Approximate::invsqrt = exact))]
        fn normalised(x: f32) -> f32 { x * (x * x).invsqrt() }
        fn exact(x: qz::Quad<f32>) -> qz::Quad<f32> { x.sqrt().recip() }
        #[test] fn unit() { assert!(normalised::eval(qz::lift(4.0)) == 1.0) }";
    beside_the_library("own_method", &[("main.rs", main)]).passes(&DEPENDENCY);
}

#[test]
fn a_trait_that_only_the_firmware_has_needs_a_model() {
    let own = "trait Root { fn sqrt(self) -> f32 { 1.0 } }";
    let programs = [
        ("#[cfg(target_os = \"none\")] use approximate::Approximate;", "x.sqrt()"),
        (&format!("#[cfg(not(test))] {own} #[cfg(not(test))] impl Root for f32 {{}}"), "x.sqrt()"),
        ("#[cfg(not(test))] mod prelude; #[cfg(not(test))] use crate::prelude::*;", "x.sqrt()"),
        (
            "#[cfg(not(test))] mod prelude; #[cfg(not(test))] use crate::prelude::*;
            #[cfg(not(test))] mod screen { use num_traits::Float; }",
            "x.sqrt()",
        ),
        ("use approximate::Approximate;", "<f32>::sqrt(x)"),
    ];
    for (number, (items, call)) in programs.into_iter().enumerate() {
        let main = format!(
            "#![cfg_attr(target_os = \"none\", no_std)] {items}
            #[qz::abstract_eval] fn root(x: f32) -> f32 {{ {call} }}
            #[test] fn used() {{ root::eval(qz::lift(1.0)); }}"
        );
        let files = [("main.rs", &*main), ("prelude.rs", "pub use approximate::Approximate;")];
        beside_the_library(&format!("firmware_only_{number}"), &files)
            .is_refused(&DEPENDENCY, "`sqrt` has no twin here");
    }
}
