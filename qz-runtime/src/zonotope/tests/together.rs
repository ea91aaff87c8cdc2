//! A join of several values holds each path's values jointly.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::TestRunner;

use super::folding::{generators, holds};
use super::kernels::Vector;
use crate::form::tests::exact::{Exact, exact};
use crate::form::tests::rewriting::before;
use crate::form::tests::strategies::{
    Scale, form, number, points, polynomial, scale, seeded, substitutions,
};
use crate::form::{QuadForm, Symbol};
use crate::interval::Interval;
use crate::zonotope::union::enclose_union;
use crate::zonotope::{Branch, Room, closest_join, join_together};

const SYMBOLS: Symbol = 3;

/// Whether `forms` take `values` at `point`, for some value of the later symbols up to `next`.
fn takes(forms: &[QuadForm], next: Symbol, point: &[Exact], values: &[Exact]) -> bool {
    if !forms.iter().all(QuadForm::is_finite) {
        return true;
    }
    let mut point = point.to_vec();
    point.resize(next as usize, exact(0.0));
    let offset: Vector = [0, 1, 2].map(|row| {
        forms.get(row).map_or(exact(0.0), |form| {
            let [lo, hi] = form.extremes_at(&point);
            values[row].clone() - (lo + hi) * &exact(0.5)
        })
    });
    holds(&generators(forms, SYMBOLS..next), &[offset])
}

/// What `forms` may be at `point`, with their errors at the ends that `seed` picks.
fn values_at(forms: &[QuadForm], point: &[Exact], seed: u64) -> Vec<Exact> {
    let value = |(row, form): (usize, &QuadForm)| {
        form.extremes_at(point)[(seed >> row & 1) as usize].clone()
    };
    forms.iter().enumerate().map(value).collect()
}

/// Vectors that are multiples of one vector, more or less, so that they share generators.
fn paths(scale: Scale) -> impl Strategy<Value = Vec<Vec<QuadForm>>> {
    let vector = move || vec(form(SYMBOLS, 3, scale), 3);
    let dense = vec(vec(number(scale), SYMBOLS as usize), 3);
    let factor = prop_oneof![Just(0.0), Just(1.0), -1.0..1.0];
    let share = prop_oneof![Just(0.0), Just(0.1), Just(1.0)];
    (dense, vec((factor, share, vector()), 2..4), 2..=3_usize).prop_map(|(dense, paths, size)| {
        let path = |(factor, share, own): (f64, f64, Vec<QuadForm>)| {
            let row = |(dense, own): (&Vec<f64>, QuadForm)| {
                let mut sum = polynomial(dense, &[]) * factor + &own * share;
                sum.error = if share == 1.0 { own.error } else { Default::default() };
                Some(sum).filter(QuadForm::is_finite).unwrap_or(own)
            };
            dense.iter().zip(own).take(size).map(row).collect()
        };
        paths.into_iter().map(path).collect()
    })
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn a_union_holds_every_path(paths in scale().prop_flat_map(paths), seed: u64) {
        let mut next = SYMBOLS;
        let union = enclose_union(paths.clone(), &mut next);
        prop_assert!(union.iter().all(|form| (0..SYMBOLS).all(|symbol| !form.mentions(symbol))));
        for (path, point) in paths.iter().cycle().zip(points(SYMBOLS, seed).iter().take(9)) {
            prop_assert!(takes(&union, next, point, &values_at(path, point, seed)));
        }
    }
}

#[test]
fn a_join_together_covers_each_path_at_its_own_point() {
    let related = std::cell::Cell::new(0);
    let cases = (paths(Scale::ORDINARY), vec(substitutions(SYMBOLS), 3), any::<u64>());
    let outcome = TestRunner::new(seeded(300)).run(&cases, |(mut paths, frames, seed)| {
        for (path, frame) in paths.iter_mut().zip(&frames) {
            path.iter_mut().for_each(|form| form.substitute_all(frame));
        }
        let branches = |row: usize| -> Vec<Branch<'_>> {
            let each = paths.iter().zip(&frames);
            each.map(|(path, frame)| Branch {
                form: &path[row],
                range: Interval::ENTIRE,
                frame,
                constraints: &[],
            })
            .collect()
        };
        let values: Vec<Vec<Branch<'_>>> = (0..paths[0].len()).map(branches).collect();
        let mut joined: Vec<QuadForm> = values.iter().map(|it| closest_join(it)).collect();
        let mut next = SYMBOLS;
        let room = Room { first_own: (seed >> 8) as Symbol % 4, next_symbol: &mut next, most: 0 };
        join_together(&values, &mut joined.iter_mut().collect::<Vec<_>>(), room);
        related.set(related.get() + u32::from(next > SYMBOLS));
        for ((path, frame), point) in
            paths.iter().zip(&frames).cycle().zip(points(SYMBOLS, seed).iter().take(9))
        {
            prop_assert!(takes(
                &joined,
                next,
                &before(frame, point),
                &values_at(path, point, seed)
            ));
        }
        Ok(())
    });
    outcome.unwrap();
    assert!(related.get() > 50, "only {} joins related their values", related.get());
}

#[test]
fn a_path_within_another_adds_nothing() {
    let thin = vec![polynomial(&[1.0, 1.0, 0.5], &[]) + 3.0, polynomial(&[1.0, 0.9, 0.6], &[])];
    let inside = vec![QuadForm::from(4.5), QuadForm::from(1.5)];
    let [x, y] = &enclose_union(vec![inside, thin], &mut { SYMBOLS })[..] else { unreachable!() };
    assert!(x.mass() < 2.501 && (x - y).mass() < 0.201, "{x}, {y}");
}
