//! `cfg` and `include!` in an included source.

use qz::{Quad, analyze, input};

use crate::agreement::agree;

qz::include_source!(mod switches = "sources/switches.rs", features("on"));
qz::include_source!(mod host = "sources/pasted/host.rs");

#[test]
fn only_a_real_cfg_is_settled() {
    agree([0.0..=1.0], |[x]: [f32; 1]| x * 3.0 + 2.0, |[x]| switches::beside_a_variable::eval(x));
    agree([0.0..=1.0], |[x]: [f32; 1]| x + 1.0, |[x]| switches::beside_a_function::eval(x));
}

#[test]
fn a_cfg_attr_inside_another_is_settled() {
    agree([0.0..=1.0], |[x]: [f32; 1]| x + x, |[x]| switches::nested::eval(x));
}

#[test]
fn a_cfg_that_a_macro_puts_together_is_settled() {
    agree([0.0..=1.0], |[x]: [f32; 1]| x * 2.0 + 8.0, |[x]| switches::put_together::eval(x));
    assert_eq!(switches::put_together(1.0), 10.0);
}

#[test]
fn alarms_name_the_file_that_the_code_is_written_in() {
    let check = |twin: fn(Quad<f32>) -> Quad<f32>, place: &str| {
        let verdict = analyze(|| twin(input("x", -1.0..=1.0))).check_safe().to_string();
        assert!(verdict.contains(&format!("tests/included/sources/pasted/{place}:")), "{verdict}");
    };
    check(host::before::eval, "host.rs:4");
    check(host::pasted::eval, "guest.rs:2");
    check(host::after::eval, "host.rs:10");
}
