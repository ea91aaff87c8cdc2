//! A crate's own logging macros that do their own output, and messages whose arguments may panic.

use std::fmt::{self, Write};
use std::sync::Mutex;

use qz::{Verdict, abstract_eval, analyze, input, observe};

use crate::compiler::Program;

mod serial {
    use super::*;

    static PORT: Mutex<Option<String>> = Mutex::new(Some(String::new()));

    fn with_port(work: impl FnOnce(Option<&mut String>)) {
        work(PORT.lock().unwrap().as_mut());
    }

    fn record(level: log::Level, text: fmt::Arguments) {
        with_port(|port| write!(port.unwrap(), "{level} {text}").unwrap());
    }

    fn send(bytes: &[u8]) {
        record(log::Level::Trace, format_args!("{bytes:?}"));
    }

    macro_rules! trace {
        ($text:literal $(, $value:expr)*) => {
            let _ = ($($value),*);
        };
    }
    macro_rules! print {
        ($($arguments:tt)*) => {
            with_port(|port| {
                if let Some(port) = port {
                    write!(port, $($arguments)*).ok();
                }
            })
        };
    }
    macro_rules! println {
        ($($arguments:tt)*) => {{
            let mut line = String::with_capacity(80);
            let _ = writeln!(line, $($arguments)*);
            for byte in line.bytes() {
                send(&[byte]);
            }
            send(b"\r");
        }};
    }
    macro_rules! log {
        ($level:expr, $($arguments:tt)*) => {
            record($level, format_args!($($arguments)*))
        };
    }
    macro_rules! warn {
        ($($arguments:tt)*) => {
            log!(log::Level::Warn, $($arguments)*)
        };
    }

    #[abstract_eval]
    fn next(count: &mut u8) -> u8 {
        *count += 1;
        *count
    }

    #[abstract_eval]
    fn reported(x: f32) -> f32 {
        let (mut count, port) = (0, 2.0 * x);
        print!("{}", x.abs());
        println!("{}", next(&mut count));
        log!(log::Level::Info, "{}", port);
        warn!("{} {}", port, next(&mut count));
        trace!("{} {}", x, next(&mut count));
        port + f32::from(count)
    }

    #[test]
    fn their_own_code_is_left_out_and_their_arguments_are_not() {
        let range = agrees!(reported(0.0..=1.0));
        assert_eq!((range.lo(), range.hi()), (3.0, 5.0));
    }
}

#[abstract_eval]
fn checked(x: f32) -> f32 {
    assert!(x < 0.5);
    x
}

#[abstract_eval]
fn through_a_call(x: f32) -> f32 {
    log::debug!("{}", checked(x));
    x
}

#[abstract_eval]
fn through_an_index(x: f32) -> f32 {
    let (names, zone) = (["low"], usize::from(x >= 0.5));
    log::debug!("{}", names[zone]);
    x
}

#[test]
fn a_path_goes_on_after_a_panic_that_only_logging_would_raise() {
    for twin in [through_a_call::eval, through_an_index::eval] {
        let up_to = |hi: f32| analyze(move || observe("y", twin(input("x", 0.0..=hi))));
        let report = up_to(1.0).bounds();
        assert_eq!((report.range_of("y").hi(), report.alarms().len()), (1.0, 1), "{report}");
        assert!(!up_to(1.0).check_observed("y", 0.0..=0.6).is_proved());
        assert!(matches!(up_to(1.0).check_safe(), Verdict::Refuted(_)));
        assert!(up_to(0.4).check_safe().is_proved());
    }
}

#[test]
fn the_fields_of_a_message_are_evaluated() {
    let events = "#[macro_export] macro_rules! info { ($($ignored:tt)*) => {} }";
    let main = r#"
        #[qz::abstract_eval]
        fn shared(x: f32) -> f32 {
            let parts = u8::from(x < 0.5);
            events::info!(target: "motor", ?x, share = %6 / parts, "shared");
            x
        }

        #[test]
        fn divides() {
            let up_to = |hi: f32| qz::analyze(move || shared::eval(qz::input("x", 0.0..=hi)));
            assert!(up_to(0.4).check_safe().is_proved() && !up_to(1.0).check_safe().is_proved());
        }"#;
    let program = Program::new("fields", &[("main.rs", main), ("events.rs", events)]);
    program.compile("events.rs", &["--crate-type=lib"]).unwrap();
    program.passes(&["--extern", "events=libevents.rlib"]);
}
