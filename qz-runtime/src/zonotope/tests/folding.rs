//! Folding loses no point, and little width.

use proptest::collection::vec;
use proptest::prelude::*;

use super::kernels::{Vector, cross, support};
use crate::form::tests::exact::exact;
use crate::form::tests::strategies::{
    Scale, dense_form, number, points, polynomial, scale, seeded,
};
use crate::form::{Pair, QuadForm, Symbol};
use crate::zonotope::dense::keys_of;
use crate::zonotope::{fold_symbols, linearise_products};

/// The generators of the `symbols` of up to three forms, and then those of their errors.
pub(super) fn generators(forms: &[QuadForm], symbols: impl Iterator<Item = Symbol>) -> Vec<Vector> {
    let column = |entry: &dyn Fn(usize, &QuadForm) -> f64| {
        [0, 1, 2].map(|row| exact(forms.get(row).map_or(0.0, |form| entry(row, form))))
    };
    let errors = (0..forms.len())
        .map(|axis| column(&|row, form| if row == axis { form.error.both } else { 0.0 }));
    symbols.map(|symbol| column(&|_, form| form.linear.get(symbol))).chain(errors).collect()
}

/// Whether the zonotope of `outer` holds that of `inner`, along the normal of each of its facets.
pub(super) fn holds(outer: &[Vector], inner: &[Vector]) -> bool {
    let axes = (0..3).map(|axis| [0, 1, 2].map(|row| exact(f64::from(row == axis))));
    let is_edge = |edge: &&Vector| edge.iter().any(|value| *value != exact(0.0));
    let edges: Vec<Vector> = outer.iter().filter(is_edge).cloned().chain(axes).collect();
    edges.iter().enumerate().all(|(at, edge)| {
        let mut normals = edges[..at].iter().map(|other| cross(edge, other));
        normals.all(|normal| support(inner, &normal) <= support(outer, &normal))
    })
}

const SYMBOLS: Symbol = 16;

/// Rows whose generators are parallel, lie along a curve, or have nothing in common.
fn rows() -> impl Strategy<Value = Vec<Vec<f64>>> {
    let row = scale().prop_flat_map(|scale| vec(number(scale), SYMBOLS as usize));
    (vec(row, 1..=3), 0..3, number(Scale::ORDINARY)).prop_map(|(mut rows, shape, factor)| {
        for at in (1..rows.len()).filter(|_| shape > 0) {
            let turn = |column: usize| {
                if shape == 1 { 0.25 * factor } else { (0.1 * (at * column) as f64).cos() }
            };
            rows[at] =
                rows[0].iter().enumerate().map(|(column, value)| value * turn(column)).collect();
        }
        rows
    })
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn folding_holds_the_set_at_every_value_of_the_symbols_that_keep_their_meaning(
        rows in rows(),
        has_guard: bool,
        first_own in 0..3_u32,
        multiplied in 0..SYMBOLS,
    ) {
        let mut before: Vec<QuadForm> = rows.iter().map(|row| polynomial(row, &[])).collect();
        before[rows.len() - 1].quadratic.add(Pair::new(0, multiplied), 1.0);
        let (mut after, mut next) = (before.clone(), SYMBOLS);
        let mut all: Vec<&mut QuadForm> = after.iter_mut().collect();
        let (forms, guards) = all.split_at_mut(rows.len() - usize::from(has_guard && rows.len() > 1));
        fold_symbols(forms, guards, 0, first_own, &mut next);
        prop_assert!(keys_of(forms.iter().map(|form| &form.linear)).len() <= 4 * forms.len());
        if !before.iter().chain(&after).all(QuadForm::is_finite) {
            return Ok(());
        }
        // The terms that such a symbol still has must be the old ones, and they excuse nothing else.
        let keeps_meaning = |symbol: Symbol| symbol < first_own || symbol == 0 || symbol == multiplied;
        for (old, new) in before.iter_mut().zip(&mut after) {
            prop_assert_eq!(&old.quadratic, &new.quadratic);
            for symbol in (0..SYMBOLS).filter(|&symbol| keeps_meaning(symbol)) {
                let kept = new.linear.get(symbol);
                prop_assert!(kept == 0.0 || kept == old.linear.get(symbol));
                new.linear.add(symbol, -kept);
                old.linear.add(symbol, -kept);
            }
        }
        prop_assert!(holds(&generators(&after, 0..next), &generators(&before, 0..SYMBOLS)));
    }
}

#[test]
fn folding_a_spiral_costs_next_to_nothing() {
    let spiral = |phase: f64| -> Vec<f64> {
        (0..600).map(|at| 0.995_f64.powi(at) * (0.05 * f64::from(at) + phase).cos()).collect()
    };
    let before = [0.0, 0.1].map(|phase| polynomial(&spiral(phase), &[]));
    let mut after = before.clone();
    let loss = fold_symbols(&mut after.each_mut(), &mut [], 64, 0, &mut 600);
    assert!(0.0 < loss && loss < 0.01, "{loss}");
    // The set is thin along the difference, where a box would show.
    for slope in [0.0, -1.0, 1.0] {
        let [old, new] = [&before, &after].map(|[x, y]| (x + y * slope).mass());
        assert!(old <= new && new < 1.01 * old, "{new} against {old}");
    }
}

#[test]
fn a_product_becomes_the_same_symbol_in_every_form() {
    let mut rng = fastrand::Rng::with_seed(3);
    let first = dense_form(4, &mut rng);
    let before = [&first * 2.0, first];
    let (mut after, mut next) = (before.clone(), 4);
    linearise_products(&mut after.each_mut(), 4, &mut next);
    assert!(after.iter().all(|form| form.quadratic.len() == 3) && next == 11);
    let gone =
        before[0].quadratic.keys().iter().filter(|&&pair| after[0].quadratic.get(pair) == 0.0);
    for mut point in points(4, 0) {
        for (i, j) in gone.clone().map(|pair| pair.symbols()) {
            let product = point[i as usize].clone() * &point[j as usize];
            point.push(if i == j { product * &exact(2.0) - exact(1.0) } else { product });
        }
        for (old, new) in before.iter().zip(&after) {
            assert!(new.allows_at(&point, &old.extremes_at(&point)));
        }
    }
}
