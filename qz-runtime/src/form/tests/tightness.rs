//! Errors are no larger than they need be. An error that is too wide would pass every other test.

use proptest::prelude::*;

use super::exact::exact;
use super::strategies::{Scale, number, polynomial, seeded};
use crate::form::error::sum_up;
use crate::form::{ErrorTerms, QuadForm, inflate};

#[track_caller]
fn assert_just_above(bound: f64, least: f64) {
    assert!(least <= bound && bound <= least * (1.0 + 1e-13), "{bound:e} for {least:e}");
}

#[test]
fn bounds_on_rounding_add_only_a_few_ulps() {
    assert!(inflate(1.0) <= 1.0 + 64.0 * f64::EPSILON);
    assert!(sum_up(1.0, 10) <= 1.0 + 10.0 * f64::EPSILON);
    let scaled = &polynomial(&[1e6], &[]) * 1e-3;
    assert_just_above(scaled.error.both, 1e3 * f64::EPSILON / 2.0);
}

#[test]
fn the_total_error_counts_all_three_terms() {
    assert_eq!(ErrorTerms { both: 2.0, plus: 3.0, minus: 7.0 }.total(), 12.0);
}

#[test]
fn a_dropped_square_costs_half_its_size_and_other_terms_their_whole() {
    let mut form = polynomial(&[3.0, -5.0], &[(0, 0, 20.0), (0, 1, -7.0)]);
    form.drop_quadratic_terms(100.0);
    assert_eq!((form.centre, form.term_count()), (10.0, 2));
    assert_just_above(form.error.both, 17.0);
    form.drop_linear_terms(100.0);
    assert_eq!((form.centre, form.term_count()), (10.0, 0));
    assert_just_above(form.error.both, 25.0);
}

#[test]
fn a_form_over_its_limit_keeps_the_largest_three_quarters() {
    let mut form = polynomial(&(1..=20).map(f64::from).collect::<Vec<_>>(), &[]);
    form.limit_terms(8, 0, &mut Vec::new());
    assert_eq!(form.linear.keys(), [14, 15, 16, 17, 18, 19]);
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn a_shift_costs_exactly_what_its_sum_loses(
        pairs in prop::collection::vec([number(Scale::ORDINARY), number(Scale::ORDINARY)], 20),
    ) {
        for [centre, amount] in pairs {
            let mut form = QuadForm::from(centre);
            form.shift(amount);
            let lost = exact(centre) + exact(amount) - exact(form.centre);
            prop_assert_eq!(exact(form.error.both), lost.abs());
        }
    }
}
