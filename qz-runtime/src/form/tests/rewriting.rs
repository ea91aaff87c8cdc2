//! Operations that keep a form's value and change how it is written.

use proptest::prelude::*;

use super::arithmetic::lopsided;
use super::exact::{Exact, exact};
use super::strategies::{above_one, forms, points, polynomial, seeded, substitutions};
use crate::form::{Pair, QuadForm, Substitution};
use crate::interval::Interval;

/// The point of the original symbols that `point` stands for after the substitutions of `frame`.
pub(crate) fn before(frame: &[Substitution], point: &[Exact]) -> Vec<Exact> {
    let mut point = point.to_vec();
    for step in frame.iter().rev() {
        let symbol = &mut point[step.symbol as usize];
        *symbol = exact(step.centre) + exact(step.radius) * symbol;
    }
    point
}

fn covers(wider: &QuadForm, form: &QuadForm, points: &[Vec<Exact>]) -> bool {
    points.iter().all(|point| wider.allows_at(point, &form.extremes_at(point)))
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn substitutions_keep_the_value([form] in forms(3, 5), frame in substitutions(3), seed: u64) {
        let mut narrowed = form.clone();
        narrowed.substitute_all(&frame);
        for point in points(3, seed) {
            let original = before(&frame, &point);
            prop_assert!(narrowed.allows_at(&point, &form.extremes_at(&original)), "{narrowed}");
            // A rounded radius may reach past ±1, where no execution is.
            let stays_inside = (0..frame.len()).all(|from| {
                before(&frame[from..], &point).iter().all(|x| x.is_in(Interval::symmetric(1.0)))
            });
            for (symbol, value) in (0..).zip(&original) {
                prop_assert!(!stays_inside || value.is_in(Substitution::range_of(symbol, &frame)));
            }
        }
    }

    /// A frame is composed again at each enclosing merge point, so the slack must carry over.
    #[test]
    fn a_composed_frame_stands_for_its_steps(
        [form] in forms(1, 1),
        frames in [substitutions(1), substitutions(1)],
        seed: u64,
    ) {
        let steps = frames.concat();
        let composed = Substitution::composed(&frames.map(|frame| Substitution::composed(&frame)).concat());
        prop_assert!(composed.len() <= 1);
        for point in points(1, seed) {
            let (original, near) = (before(&steps, &point), before(&composed, &point));
            let slack = composed.first().map_or(0.0, |step| step.slack);
            prop_assert!((original[0].clone() - near[0].clone()).abs() <= exact(slack));
            let mut narrowed = form.clone();
            narrowed.substitute_all(&composed);
            prop_assert!(narrowed.allows_at(&point, &form.extremes_at(&original)), "{narrowed}");
        }
    }

    #[test]
    fn a_slack_is_covered([form] in forms(2, 3), centre in -0.5..0.5, slack in 0.0..0.25, seed: u64) {
        let step = Substitution { symbol: 0, centre, radius: 0.25, slack };
        let mut narrowed = form.clone();
        narrowed.substitute(step);
        for (point, side) in points(2, seed).iter().flat_map(|point| [(point, slack), (point, -slack)]) {
            let mut original = before(&[step], point);
            original[0] = original[0].clone() + exact(side);
            prop_assert!(original[0].is_in(Substitution::range_of(0, &[step])));
            prop_assert!(narrowed.allows_at(point, &form.extremes_at(&original)), "{narrowed}");
        }
    }

    /// Terms that cancel leave only their rounding errors.
    #[test]
    fn substitutions_cover_terms_that_cancel(
        [value, centre] in [above_one(), above_one()],
        nearly in 1.0..1.001,
    ) {
        let centre = 0.5 * centre;
        let fixed = Substitution { symbol: 0, centre, radius: 0.0, slack: 0.0 };
        let slope = -value * centre * nearly;
        for form in [polynomial(&[slope], &[(0, 0, value)]), polynomial(&[0.0, slope], &[(0, 1, value)])] {
            let mut narrowed = form.clone();
            narrowed.substitute(fixed);
            let point = [exact(centre), exact(1.0)];
            prop_assert!(narrowed.allows_at(&point, &form.extremes_at(&point)));
        }
    }

    #[test]
    fn a_substitution_reaches_both_ends_of_its_range(lo in -1.0..0.0_f64, hi in 0.0..1.0, shift in 0..60) {
        let lo = lo / 2f64.powi(shift);
        let frame = [Substitution::onto(0, Interval::new(lo, hi))];
        let at = |end: f64| before(&frame, &[exact(end)]).remove(0);
        prop_assert!(at(-1.0) <= exact(lo) && exact(hi) <= at(1.0));
    }

    #[test]
    fn a_named_error_takes_every_value_of_the_error([form] in forms(3, 2), seed: u64) {
        let mut named = form.clone();
        named.name_error(3);
        prop_assume!(named.is_finite());
        prop_assert_eq!(named.error.total(), 0.0);
        for point in points(3, seed) {
            let at = |end: f64| named.extremes_at(&[&point[..], &[exact(end)]].concat());
            let [lo, hi] = form.extremes_at(&point);
            prop_assert!(at(-1.0)[0] <= lo && hi <= at(1.0)[1], "{named}");
        }
    }

    #[test]
    fn dropped_terms_stay_covered(
        [form] in forms(3, 6),
        limits in [0..3_usize, 0..3_usize],
        seed: u64,
    ) {
        let mut short = form.clone();
        short.limit_terms(limits[0], limits[1], &mut Vec::new());
        prop_assert!(short.linear.len() <= limits[0] && short.quadratic.len() <= limits[1]);
        prop_assert!(covers(&short, &form, &points(3, seed)), "{short}");
    }
}

#[test]
fn dropping_many_terms_covers_every_lost_addend() {
    let count = 2000;
    let ones = [vec![exact(1.0); count as usize + 1]];
    let mut forms = [(); 3].map(|()| QuadForm::default());
    forms[0].linear.assign(lopsided(count));
    forms[1].quadratic.assign(lopsided(count).map(|(i, value)| (Pair::new(i, i), value)));
    forms[2].quadratic.assign(lopsided(count).map(|(i, value)| (Pair::new(i, count), value)));
    for form in forms {
        let mut dropped = form.clone();
        dropped.limit_terms(0, 0, &mut Vec::new());
        assert!(dropped.term_count() == 0 && covers(&dropped, &form, &ones));
    }
}

/// The bound on the lost addends must grow with the terms.
#[test]
fn dropping_many_large_terms_covers_every_lost_addend() {
    let count = 2000;
    let mut form = QuadForm::default();
    form.quadratic.assign(lopsided(count).map(|(i, value)| (Pair::new(i, count), 1024.0 * value)));
    let mut dropped = form.clone();
    dropped.limit_terms(0, 0, &mut Vec::new());
    assert!(covers(&dropped, &form, &[vec![exact(1.0); count as usize + 1]]));
}
