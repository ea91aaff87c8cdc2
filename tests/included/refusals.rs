//! Twins that would differ from their originals do not compile.

use crate::compiler::Program;

/// The errors in a test that is `main`, beside the sources that it may include.
fn errors(name: &str, main: &str) -> String {
    let files = [
        ("main.rs", main),
        ("board.rs", include_str!("sources/board.rs")),
        ("extended.rs", include_str!("sources/extended.rs")),
    ];
    Program::new(name, &files).compile("main.rs", &["--test"]).expect_err("it compiles")
}

#[test]
fn a_twin_that_needs_what_is_skipped() {
    let main = r#"
        qz::include_source!(
            mod board = "board.rs",
            skip(hal, reset, offset, wiring, torque, Motor::speed, Motor::attach, POLES, PINS),
        );
        qz::include_source!(mod extended = "extended.rs", skip(hal, runtime));

        #[test]
        fn uses() {
            board::overridden::eval();
            board::inherent::eval();
            board::in_a_skipped_module::eval();
            board::dropped::eval();
            board::behind_a_glob::eval();
            extended::board::in_scope::eval(qz::Quad::constant(1.0));
        }"#;
    let errors = errors("skipped_members", main);
    for name in ["torque", "speed", "current", "drop", "offset", "in_scope"] {
        let lead = format!("`{name}` is used, but has no twin");
        let is_it = |line: &str| line.contains(&lead) && line.contains("`skip`");
        assert!(errors.lines().any(is_it), "{name}: {errors}");
    }
}

#[test]
fn a_logging_macro_that_does_more_than_log() {
    let rules_and_calls = [
        ("($x:ident, $text:literal) => { $x *= 10.0 }", r#"x, "high""#),
        ("($x:ident) => { let $x = 0.0; }", "x"),
        ("($x:ident) => {{ let own = &mut $x; own.clone_from(&0.0); }}", "x"),
        ("($x:expr) => { send(&mut $x, format_args!(\"high\")) }", "x"),
        ("($text:literal) => {{ eprintln!($text); return 0.0; }}", r#""high""#),
        ("($text:literal) => {{ eprintln!($text); halt() }}", r#""high""#),
        ("($text:literal) => {{ eprintln!($text); trip(); }}", r#""high""#),
        ("($x:expr) => { twice(|| eprintln!(\"{}\", $x)) }", "{ x += 1.0; x }"),
    ];
    let mut main = "
        fn send(x: &mut f32, _: std::fmt::Arguments) { *x = 0.0 }
        fn halt() -> ! { panic!() }
        fn trip() { panic!() }
        fn twice(mut work: impl FnMut()) { work(); work() }
    "
    .to_owned();
    for (number, (rule, call)) in rules_and_calls.iter().enumerate() {
        main += &format!(
            "mod case_{number} {{
                use super::*;
                macro_rules! warn {{ {rule} }}
                #[qz::abstract_eval]
                fn limited(mut x: f32) -> f32 {{ warn!({call}); x }}
            }}\n"
        );
    }
    let errors = errors("effectful_loggers", &main);
    let refusals = errors.matches("error: qz cannot see what `warn!` expands to").count();
    assert_eq!(refusals, rules_and_calls.len(), "{errors}");
}

#[test]
fn a_macro_that_an_import_in_a_block_may_hide() {
    let source = "
        mod own {
            macro_rules! halved { ($x:expr) => { 0.5 * $x } }
            pub(crate) use halved as scaled;
        }
        use own::scaled;

        pub fn shown(x: f32) -> f32 {
            use std::dbg as scaled;
            scaled!(x)
        }";
    let main = r#"
        qz::include_source!(mod source = "source.rs");

        #[test]
        fn uses() {
            source::shown::eval(qz::Quad::constant(1.0));
        }"#;
    Program::new("hidden_macro", &[("main.rs", main), ("source.rs", source)])
        .is_refused(&[], "qz cannot see what `scaled!` expands to");
}
