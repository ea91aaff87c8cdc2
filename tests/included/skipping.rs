//! Nothing takes the place of what `skip` leaves out.

use crate::agreement::agree;

qz::include_source!(
    mod board = "sources/board.rs",
    skip(hal, reset, offset, wiring, torque, Motor::speed, Motor::attach, POLES, PINS),
);

#[test]
fn a_bare_name_means_the_item_and_not_the_method() {
    agree([0.0..=1.0], |[x]: [f32; 1]| 6.0 * x, |[x]| board::restarted::eval(x));
}

/// Their twins do not compile if they are used.
#[test]
fn originals_that_need_what_is_skipped_say_so() {
    let originals = [
        board::overridden,
        board::inherent,
        board::in_a_skipped_module,
        board::dropped,
        board::behind_a_glob,
    ];
    for original in originals {
        let cause = std::panic::catch_unwind(original).expect_err("another has taken its place");
        assert!(cause.downcast_ref::<&str>().is_some_and(|text| text.contains("`skip`")));
    }
}

qz::include_source!(mod quiet = "sources/quiet.rs", skip(println));

#[test]
fn only_the_items_of_a_missing_logger_are_dropped() {
    let expected = |[x]: [f32; 1]| 3.0 * x.abs() + f32::from(x < 0.0);
    agree([-1.0..=1.0], expected, |[x]| quiet::scaled::eval(x));
}

qz::include_source!(mod extended = "sources/extended.rs", skip(hal, runtime));

#[test]
fn a_skipped_trait_claims_no_field_and_nothing_where_it_is_out_of_scope() {
    agree([0.0..=1.0], |[x]: [f32; 1]| 2.0 * x, |[x]| extended::out_of_scope::eval(x));
    agree([0.0..=1.0], |[x]: [f32; 1]| 3.0 * x, |[x]| extended::board::field::eval(x));
}

#[test]
fn a_skipped_attribute_is_no_constant() {
    agree([0.0..=1.0], |[x]: [f32; 1]| x, |[x]| extended::looked_up::eval(x));
}
