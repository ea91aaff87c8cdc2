//! Proposes sums that a loop conserves, such as a running sum less its terms. Rounding makes them drift,
//! so only exact arithmetic has any.

use super::dependence::relations;
use crate::explore::StoredState;
use crate::form::QuadForm;
use crate::loops::stepper::{Purpose, Stepper};
use crate::zonotope::Generators;

const MOST_FLOATS: usize = 300;
/// The steps that a law must survive before its other spellings are dropped.
const TEST_STEPS: usize = 3;

pub(in crate::loops::invariant) fn adopt(stepper: &mut Stepper<'_>) {
    let rules = stepper.around.rules();
    let Some(changes) = (rules.is_real() && rules.has_forms()).then(|| changes(stepper)).flatten()
    else {
        return;
    };
    let (radii, mut order) = (changes.radii(), Vec::from_iter(0..changes.dimension()));
    // The widest float of a law is the one that is computed from the others.
    order.sort_by(|&a, &b| radii[a].total_cmp(&radii[b]));
    for terms in relations(&changes, &order, 1e-6).into_iter().filter(|terms| terms.len() > 1) {
        let least = terms.iter().map(|(weight, _)| weight.abs()).fold(1.0, f64::min);
        let roundings: [fn(f64) -> f64; 2] =
            [|it| format!("{it:.8e}").parse().unwrap_or(it), |it| f64::from(it as f32)];
        let mut spellings =
            [1.0, least].into_iter().flat_map(|unit| roundings.map(|round| (unit, round)));
        spellings.find_map(|(unit, round)| {
            stepper.adopt_law(
                terms.iter().map(|&(weight, at)| (round(weight / unit), at)).collect(),
            )?;
            let start = stepper.start();
            (0..TEST_STEPS).try_fold(start, |states, _| stepper.advance(states, Purpose::Trial))
        });
    }
}

/// Vectors that span how the floats move in the first steps.
fn changes(stepper: &mut Stepper<'_>) -> Option<Generators> {
    let mut states = stepper.start();
    let n = Some(states.first()?.floats.len()).filter(|n| (2..=MOST_FLOATS).contains(n))?;
    let forms = |stepper: &Stepper<'_>, state: &StoredState| -> Vec<QuadForm> {
        stepper
            .around
            .at_entry(|path| (0..n).map(|at| state.floats.form(at, path).into_owned()).collect())
    };
    let (start, mut changes) = (forms(stepper, &states[0]), Generators::new(n));
    for _ in 0..2 * n + 4 {
        states = stepper.advance(states, Purpose::Trial).filter(|states| states.len() <= n + 4)?;
        for state in &states {
            (state.floats.len() == n).then_some(())?;
            let moved =
                forms(stepper, state).into_iter().zip(&start).map(|(now, then)| now - then.centre);
            changes.append(&Generators::of_forms(&Vec::from_iter(moved)).0);
        }
    }
    Some(changes)
}
