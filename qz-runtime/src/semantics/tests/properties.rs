use proptest::prelude::*;

use super::reference::{exact, native, operations, optimised};
use crate::interval::Interval;
use crate::interval::tests::oracle::real;
use crate::interval::tests::strategies::{config, draw_range, drawn, float, members};
use crate::semantics::{Floats, Format, Model, Operation, Semantics};

const FLOAT: Model = Model { semantics: Semantics::Float, ulps: Model::DEFAULT_ULPS };
const REAL: Model = Model { semantics: Semantics::Real, ..FLOAT };

/// An operation, sets of operands, and choices of operands from them.
#[derive(Debug)]
struct Case {
    op: Operation,
    format: Format,
    operands: Vec<Floats>,
    choices: Vec<[f64; 3]>,
}

impl Case {
    fn new(op: Operation, format: Format, sets: &[(Interval, u8)], share: f64) -> Self {
        let source = match (op, format) {
            (Operation::Convert, Format::F32) => Format::F64,
            (Operation::Convert, Format::F64) => Format::F32,
            _ => format,
        };
        let (mut operands, mut choices) = (Vec::new(), vec![[0.0; 3]]);
        for (index, &(range, kind)) in sets.iter().enumerate() {
            let rounded = source.nearest_range(range);
            let mut values: Vec<f64> =
                members(rounded, share).into_iter().map(|value| source.nearest(value)).collect();
            if rounded.contains(0.0) {
                values.extend([0.0, -0.0]);
            }
            let constant = if kind == 0 { f64::NAN } else { rounded.lo() };
            operands.push(match kind {
                0..=3 => {
                    values = vec![constant];
                    Floats::constant(constant)
                }
                4 => {
                    values.extend([f64::NAN, -f64::NAN]);
                    Floats::new(rounded, true)
                }
                // A form's bounds need not be values of the format.
                5 | 6 => Floats::new(rounded.hull(range), false),
                _ => Floats::new(rounded, false),
            });
            let extend = |mut choice: [f64; 3]| {
                values.iter().map(move |&value| {
                    choice[index] = value;
                    choice
                })
            };
            choices = choices.into_iter().flat_map(extend).collect();
        }
        choices.retain(|[_, min, max]| op != Operation::Clamp || min <= max);
        Case { op, format, operands, choices }
    }

    /// A few of the choices that are finite, as the oracle is slow.
    fn finite_choices(&self) -> impl Iterator<Item = [f64; 3]> {
        let stride = self.choices.len() / 8 + 1;
        let is_finite = |choice: &[f64; 3]| choice.iter().all(|value| value.is_finite());
        self.choices.iter().copied().filter(is_finite).step_by(stride)
    }
}

fn case() -> impl Strategy<Value = Case> {
    drawn(|rng| {
        let (op, arity) = rng.choice(operations()).unwrap();
        let sets: Vec<_> = (0..arity).map(|_| (draw_range(rng), rng.u8(..16))).collect();
        Case::new(op, if rng.bool() { Format::F32 } else { Format::F64 }, &sets, rng.f64())
    })
}

proptest! {
    #![proptest_config(config(100_000))]

    #[test]
    fn native_results_are_enclosed_and_faults_reported(case in case()) {
        let enclosure = FLOAT.enclose(case.op, case.format, &case.operands);
        let Floats { range, nan, .. } = enclosure.floats;
        for &choice in &case.choices {
            for result in native(case.op, case.format, choice) {
                let is_enclosed = if result.is_nan() { nan } else { range.contains(result) };
                let is_fault = !result.is_finite() && choice.iter().all(|value| value.is_finite());
                let is_reported = !is_fault || enclosure.fault.is_some();
                assert!(is_enclosed && is_reported, "{choice:?} gives {result:e}: {enclosure:?}");
            }
        }
    }

    #[test]
    fn formats_round_to_neighbours(value in float()) {
        let (down, up) = (Format::F32.round_down(value), Format::F32.round_up(value));
        let (single_down, single_up) = (down as f32, up as f32);
        assert_eq!((f64::from(single_down), f64::from(single_up)), (down, up));
        assert!(down == value && up == value || down < value && value < up && single_down.next_up() == single_up);
        assert_eq!(Format::F32.next_up(value), f64::from(single_down.next_up()));
        assert_eq!(Format::F32.next_down(value), f64::from(single_up.next_down()));
        assert_eq!(Format::F64.inward(Interval::point(value)), Interval::point(value));
    }
}

proptest! {
    #![proptest_config(config(8000))]

    #[test]
    fn exact_results_are_enclosed_and_rounding_is_bounded(case in case()) {
        let Case { op, format, ref operands, .. } = case;
        let whole = REAL.enclose(op, format, operands);
        for choice in case.finite_choices() {
            let Some(exact) = exact(op, format, choice) else {
                let overflows = matches!(op, Operation::NextUp | Operation::NextDown);
                assert!(whole.fault.is_some() || overflows, "{choice:?}");
                continue;
            };
            let constants = choice.map(Floats::constant);
            let single = REAL.enclose(op, format, &constants[..operands.len()]).floats.range;
            // A form may know the exact result far better than the operands' ranges do.
            for known in [whole.floats.range, single] {
                assert!(exact.is_in(known), "{choice:?}: {known:?}");
                let rounded = FLOAT.round(op, format, operands, known);
                let error = FLOAT.rounding_error(op, format, operands, known);
                for result in native(op, format, choice) {
                    assert!(rounded.contains(result), "{choice:?} gives {result:e}: {rounded:?}");
                    let is_near = result.is_finite() && exact.is_near(real(result), error);
                    let is_void = error == f64::INFINITY || !known.is_finite();
                    assert!(is_near || is_void, "{choice:?} gives {result:e}: {error:e}");
                    if REAL.fold_exactly(op, &choice[..operands.len()], result) {
                        assert!(exact.is_near(real(result), 0.0), "{choice:?} is not {result:e}");
                    }
                }
            }
        }
    }
}

proptest! {
    #![proptest_config(config(20_000))]

    /// Any member of a range may be a constant to the optimiser.
    #[test]
    fn powers_cover_their_rare_operands_inside_a_range(
        (format, [x, y], [bases, exponents]) in drawn(|rng| {
            let format = if rng.bool() { Format::F32 } else { Format::F64 };
            let (x, size) = match (rng.bool(), format) {
                (true, _) => (libm::scalbn(1.0, rng.i32(-64..=64)), 40.0 * rng.f64().powi(2)),
                (_, Format::F32) => (1.0 - 8e-7 * rng.f64(), 1.3e8 + 1e8 * rng.f64()),
                (_, Format::F64) => (1.0 + 4e-7 * (rng.f64() - 0.5), 2e9 + 4e9 * rng.f64()),
            };
            let values = [x, if rng.bool() { size } else { -size }].map(|at| format.nearest(at));
            let ranges = values.map(|at| {
                let other = at * (1.0 + (rng.f64() - 0.5) * 0.5f64.powi(rng.i32(0..60)));
                Interval::point(at).hull(Interval::point(format.nearest(other)))
            });
            (format, values, ranges)
        })
    ) {
        let (op, choice) = (Operation::Powf, [x, y, 0.0]);
        let operands = [bases, exponents].map(|range| Floats::new(range, false));
        let range = FLOAT.enclose(op, format, &operands).floats.range;
        for result in native(op, format, choice).into_iter().chain(optimised(op, format, choice)) {
            assert!(range.contains(result), "{result:e}: {range:?}");
        }
    }
}
