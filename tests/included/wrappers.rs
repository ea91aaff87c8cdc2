//! Logging in annotated code, and a crate's own macros that have the names of known ones.

use std::cell::Cell;

use qz::{abstract_eval, analyze, input};

mod forwarding {
    use super::*;

    macro_rules! assert {
        ($($arguments:tt)*) => {{
            #[cfg(not(target_pointer_width = "16"))]
            ::core::assert!($($arguments)*);
            #[cfg(target_pointer_width = "16")]
            ::defmt::assert!($($arguments)*);
        }};
    }
    macro_rules! info {
        ($text:literal $(, $value:expr)* $(,)?) => {{
            #[cfg(target_pointer_width = "16")]
            ::defmt::info!($text $(, $value)*);
            #[cfg(not(target_pointer_width = "16"))]
            let _ = ($(&$value),*);
        }};
    }
    macro_rules! trace {
        ($($ignored:tt)*) => {};
    }
    macro_rules! complain {
        ($($arguments:tt)*) => {
            if cfg!(debug_assertions) {
                ::log::warn!("{}: {}", line!(), format_args!($($arguments)*));
            }
        };
    }
    use complain as warn;

    #[abstract_eval]
    fn count(calls: &mut u8) -> u8 {
        *calls += 1;
        *calls
    }

    #[abstract_eval]
    fn logged(x: f32) -> f32 {
        let mut calls = 0;
        assert!(x < 2.0, "{x} is too large");
        info!("{} {}", x, count(&mut calls));
        trace!("{}", count(&mut calls));
        warn!("{}", x.abs());
        x + f32::from(calls)
    }

    #[test]
    fn a_wrapper_evaluates_what_its_expansion_does() {
        assert_eq!(agrees!(logged(0.0..=1.0)).hi(), 2.0);
    }

    #[test]
    fn a_forwarded_assertion_is_checked() {
        let verdict = |hi: f32| analyze(|| logged::eval(input("x", 0.0..=hi))).check_safe();
        std::assert!(verdict(1.0).is_proved() && !verdict(3.0).is_proved());
    }
}

mod written_out {
    use super::*;

    macro_rules! assert {
        ($x:expr $(,)?) => {
            if !$x {
                ::core::panic!("it does not hold");
            }
        };
    }
    macro_rules! debug_assert {
        ($condition:expr) => {
            if cfg!(target_pointer_width = "16") {
                assert!($condition);
                ::core::assert!($condition);
            }
        };
    }

    #[abstract_eval]
    fn guarded(x: f32) -> f32 {
        debug_assert!(x == 0.5);
        assert!(x < 2.0 || x.is_nan());
        x
    }

    #[test]
    fn an_assertion_checks_what_its_expansion_does() {
        let verdict = |hi: f32| analyze(|| guarded::eval(input("x", 0.0..=hi))).check_safe();
        std::assert!(verdict(1.0).is_proved() && !verdict(3.0).is_proved());
    }
}

mod elsewhere {
    macro_rules! error {
        ($count:expr, $text:literal) => {
            $count += 1
        };
    }

    pub fn errors() -> u8 {
        let mut count = 0;
        error!(count, "counted");
        count
    }
}

use log::error;

#[abstract_eval]
fn reported(x: f32) -> f32 {
    error!("{}", x);
    x
}

#[test]
fn a_namesake_that_is_out_of_scope_does_not_count() {
    assert_eq!(elsewhere::errors(), 1);
    agrees!(reported(0.0..=1.0));
}

#[abstract_eval]
fn raise(level: &mut f32) -> f32 {
    *level += 10.0;
    *level
}

#[abstract_eval]
fn raised_if_logged(mut x: f32) -> f32 {
    log::debug!("{}", raise(&mut x));
    x
}

#[test]
fn an_argument_with_an_effect_may_or_may_not_be_evaluated() {
    let range = agrees!(raised_if_logged(0.0..=1.0));
    assert_eq!((range.lo(), range.hi()), (0.0, 11.0));
    let raised = analyze(|| raised_if_logged::eval(input("x", 0.0..=1.0)));
    assert!(raised.check(0.0..=11.0).is_proved());
    assert!(!raised.check(10.0..=11.0).is_proved());
}

#[abstract_eval]
struct Tally(Cell<u8>);

#[abstract_eval]
impl Tally {
    fn next(&self) -> u8 {
        self.0.replace(self.0.get() + 1)
    }
}

#[abstract_eval]
fn tallied_if_logged(x: f32) -> f32 {
    let tally = &Tally(Cell::new(0));
    log::trace!("{}", tally.next());
    x + f32::from(tally.0.get())
}

#[test]
fn a_change_of_a_cell_is_such_an_effect() {
    let range = agrees!(tallied_if_logged(0.0..=1.0));
    assert_eq!((range.lo(), range.hi()), (0.0, 2.0));
}
