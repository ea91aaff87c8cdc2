//! Rewritings of many terms at once.

use proptest::collection::vec;
use proptest::prelude::*;

use super::exact::exact;
use super::rewriting::before;
use super::strategies::{forms, points, polynomial, seeded, substitutions};
use crate::form::{Pair, Substitution};

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn a_long_frame_keeps_the_value([form] in forms(4, 4), frames in vec(substitutions(4), 6..12), seed: u64) {
        let frame = frames.concat();
        let mut narrowed = form.clone();
        narrowed.substitute_all(&frame);
        for point in points(4, seed) {
            let values = form.extremes_at(&before(&frame, &point));
            prop_assert!(narrowed.allows_at(&point, &values), "{narrowed}");
        }
    }

    #[test]
    fn a_long_frame_covers_its_slacks(slopes in vec(-2.0..2.0_f64, 12), slack in 0.0..0.25) {
        let step = |symbol| Substitution { symbol, centre: 0.3, radius: 0.25, slack };
        let frame: Vec<Substitution> = (0..12).map(step).collect();
        let form = polynomial(&slopes, &[]);
        let mut narrowed = form.clone();
        narrowed.substitute_all(&frame);
        let point = vec![exact(1.0); 12];
        let moved = before(&frame, &point).into_iter().zip(&slopes);
        let original: Vec<_> = moved.map(|(x, &slope)| x + exact(slack.copysign(slope))).collect();
        prop_assert!(narrowed.allows_at(&point, &form.extremes_at(&original)), "{narrowed}");
    }

    #[test]
    fn a_named_product_takes_the_value_of_the_product([form] in forms(3, 6), chosen: u8, seed: u64) {
        let pairs = [(0, 0), (0, 1), (0, 2), (1, 1), (1, 2), (2, 2)];
        let mut named = form.clone();
        named.name_products(|pair| {
            let at = pairs.iter().position(|&(i, j)| Pair::new(i, j) == pair)?;
            (chosen >> at & 1 == 1).then_some(3 + at as u32)
        });
        for mut point in points(3, seed) {
            for (i, j) in pairs {
                let product = point[i as usize].clone() * &point[j as usize];
                point.push(if i == j { product * &exact(2.0) - exact(1.0) } else { product });
            }
            prop_assert!(named.allows_at(&point, &form.extremes_at(&point)), "{named}");
        }
    }
}
