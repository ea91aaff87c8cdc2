//! The join, the narrowing and the reduction that analyses use.

use proptest::collection::vec;
use proptest::prelude::*;

use crate::form::tests::exact::{Exact, exact};
use crate::form::tests::rewriting::before;
use crate::form::tests::strategies::{
    Scale, form, forms, number, points, polynomial, scale, seeded, substitutions,
};
use crate::form::{QuadForm, Substitution, Symbol};
use crate::interval::Interval;
use crate::projection::Constraint;
use crate::projection::tests::constraint_through;
use crate::zonotope::{Branch, argmin_join, closest_join, narrow_symbols, reduce_order};

/// A value on a path, and one execution that takes the path.
#[derive(Clone, Debug)]
struct Path {
    form: QuadForm,
    range: Interval,
    frame: Vec<Substitution>,
    constraints: Vec<Constraint>,
    point: Vec<Exact>,
    value: Exact,
}

/// Paths whose values share most of a polynomial, so that the join has something to keep.
fn paths(scale: Scale) -> impl Strategy<Value = Vec<Path>> {
    let guards = vec((form(3, 3, scale), any::<u8>()), 0..3);
    let path = (form(3, 2, scale), substitutions(3), guards, any::<u64>());
    (form(3, 4, scale), vec(path, 1..6)).prop_map(|(shared, paths)| {
        let paths = paths.into_iter().map(|(own, frame, guards, seed)| {
            let mut form = shared.clone();
            form.substitute_all(&frame);
            form.error = Default::default();
            let form = Some(form + &own).filter(QuadForm::is_finite).unwrap_or(own);
            let point = points(3, seed).swap_remove(seed as usize % 16);
            let value = form.extremes_at(&point)[usize::from(seed >> 8 & 1 == 0)].clone();
            let range = if seed >> 9 & 1 == 0 { value.enclosure() } else { Interval::ENTIRE };
            let through = |(form, shape)| constraint_through(form, &point, shape);
            let constraints = guards.into_iter().map(through).collect();
            Path { form, range, frame, constraints, point, value }
        });
        paths.collect()
    })
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn a_join_covers_each_path_at_its_own_point(paths in scale().prop_flat_map(paths)) {
        let branches: Vec<Branch<'_>> = (paths.iter())
            .map(|Path { form, range, frame, constraints, .. }| {
                Branch { form, range: *range, frame, constraints }
            })
            .collect();
        for joined in [argmin_join(&branches), closest_join(&branches)] {
            for path in &paths {
                let point = before(&path.frame, &path.point);
                let value = std::slice::from_ref(&path.value);
                prop_assert!(joined.allows_at(&point, value), "{joined}");
            }
        }
    }

    #[test]
    fn narrowing_keeps_every_point_that_meets_the_guard([form] in forms(2, 3), seed: u64, shape: u8) {
        for point in points(2, seed) {
            let guard = constraint_through(form.clone(), &point, shape);
            let mut steps = Vec::new();
            narrow_symbols(&guard.form, guard.range, &mut steps);
            for Substitution { symbol, centre, radius, .. } in steps {
                let distance = (point[symbol as usize].clone() - exact(centre)).abs();
                prop_assert!(distance <= exact(radius), "{centre} ± {radius} at {point:?}");
            }
        }
    }

    /// A form with one term meets its guard up to the very end of the narrowed range.
    #[test]
    fn narrowing_stops_outside_the_guard(
        slope in number(Scale::ORDINARY),
        share in prop_oneof![-1.0..1.0_f64, number(Scale::SMALL)],
        is_upper: bool,
    ) {
        let (form, limit) = (polynomial(&[slope], &[]), slope * share);
        let range = if is_upper { Interval::new(-9.0, limit) } else { Interval::new(limit, 9.0) };
        let mut steps = Vec::new();
        narrow_symbols(&form, range, &mut steps);
        prop_assert!(share.abs() > 0.9 || steps.len() == 1);
        let [a, b] = [1.0, -1.0].map(|end| before(&steps, &[exact(end)]).remove(0) * &exact(slope) - exact(limit));
        prop_assert!(a * &b <= exact(0.0));
    }
}

pub(super) type Vector = [Exact; 3];

pub(super) fn cross(a: &Vector, b: &Vector) -> Vector {
    [(1, 2), (2, 0), (0, 1)].map(|(i, j)| a[i].clone() * &b[j] - a[j].clone() * &b[i])
}

/// The greatest value of `normal·x` over the zonotope with these generators.
pub(super) fn support(generators: &[Vector], normal: &Vector) -> Exact {
    let dot = |g: &Vector| (0..3).fold(exact(0.0), |sum, i| sum + g[i].clone() * &normal[i]);
    generators.iter().fold(exact(0.0), |sum, generator| sum + dot(generator).abs())
}

/// The generators of the symbols that `forms` has and `others` lacks.
fn own_generators(forms: &[QuadForm], others: &[QuadForm], symbols: Symbol) -> Vec<Vector> {
    let column = |symbol: Symbol| {
        [0, 1, 2].map(|i| exact(forms.get(i).map_or(0.0, |form| form.linear.get(symbol))))
    };
    let is_in = |forms: &[QuadForm], symbol: Symbol| forms.iter().any(|f| f.mentions(symbol));
    (0..symbols).filter(|&s| is_in(forms, s) && !is_in(others, s)).map(column).collect()
}

fn reduced(forms: &[QuadForm], first_own: Symbol, next_symbol: &mut Symbol) -> Vec<QuadForm> {
    let mut forms = forms.to_vec();
    reduce_order(&mut forms.iter_mut().collect::<Vec<_>>(), 0, first_own, next_symbol);
    forms
}

proptest! {
    #![proptest_config(seeded(400))]

    /// One convex set holds another if it does so along the normal of each of its own facets. Those
    /// of a zonotope in three dimensions are cross products of its generators.
    #[test]
    fn a_reduction_holds_the_generators_that_it_replaces(
        rows in vec(scale().prop_flat_map(|scale| vec(number(scale), 16)), 1..=3),
        is_flat: bool,
        is_short: bool,
        first_own in 0..16_u32,
    ) {
        // Few generators leave little upward rounding in their sum to hide an error behind.
        let count = if is_short { 4 * rows.len() + 1 } else { 16 };
        let rows: Vec<&[f64]> = rows.iter().map(|row| &row[..count]).collect();
        let mut forms: Vec<QuadForm> = rows.iter().map(|row| polynomial(row, &[])).collect();
        if is_flat && forms.len() > 1 {
            forms[1] = polynomial(&rows[0].iter().map(|x| 0.3 * x).collect::<Vec<_>>(), &[]);
        }
        let mut symbols = 16;
        let after = reduced(&forms, first_own, &mut symbols);
        if !forms.iter().chain(&after).all(QuadForm::is_finite) {
            return Ok(());
        }
        for (form, after) in forms.iter().zip(&after) {
            prop_assert!(after.linear.len() <= 4 * forms.len());
            let is_kept = |(symbol, value)| symbol >= 16 || form.linear.get(symbol) == value;
            prop_assert!(after.linear.iter().all(is_kept));
        }
        let along = |axis: usize, size: f64| [0, 1, 2].map(|i| exact(if i == axis { size } else { 0.0 }));
        let (old, mut new) = (own_generators(&forms, &after, 16), own_generators(&after, &forms, symbols));
        let edges = [new.clone(), (0..3).map(|axis| along(axis, 1.0)).collect()].concat();
        new.extend(after.iter().enumerate().map(|(axis, form)| along(axis, form.error.both)));
        for (at, edge) in edges.iter().enumerate() {
            for normal in edges[..at].iter().map(|other| cross(edge, other)) {
                prop_assert!(support(&old, &normal) <= support(&new, &normal));
            }
        }
    }
}

#[test]
fn a_reduction_of_many_coordinates_gives_each_a_symbol_of_its_own() {
    let mut rng = fastrand::Rng::with_seed(7);
    let row = |_| polynomial(&(0..300).map(|_| rng.f64() - 0.5).collect::<Vec<_>>(), &[]);
    let forms: Vec<QuadForm> = (0..60).map(row).collect();
    let mut symbols = 300;
    let after = reduced(&forms, 0, &mut symbols);
    assert_eq!(symbols, 360);
    let total =
        |form: &QuadForm| form.linear.iter().fold(exact(0.0), |sum, t| sum + exact(t.1).abs());
    for ((form, after), own) in forms.iter().zip(&after).zip(300..) {
        assert!(after.linear.iter().all(|(i, value)| i == own || value == form.linear.get(i)));
        assert!(after.linear.len() <= 240 && total(after) >= total(form));
    }
}
