//! What is said of single floats, against what std and `libm` compute.

use proptest::prelude::*;

use super::reference::{native, operations, optimised};
use crate::interval::tests::strategies::{config, draw_float, drawn};
use crate::semantics::{Floats, Format, Model, Operation, in_any_build, signed_zero};

fn call() -> impl Strategy<Value = (Operation, Format, [f64; 3], usize)> {
    drawn(|rng| {
        let (op, arity) = rng.choice(operations()).unwrap();
        let format = if rng.bool() { Format::F32 } else { Format::F64 };
        let mut operands = [(); 3].map(|()| format.nearest(draw_float(rng)));
        if op == Operation::Clamp {
            operands[1..].sort_by(f64::total_cmp);
        }
        (op, format, operands, arity)
    })
}

proptest! {
    #![proptest_config(config(100_000))]

    #[test]
    fn a_zero_with_a_sign_is_the_one_computed((op, format, operands, arity) in call()) {
        for result in native(op, format, operands).into_iter().filter(|&result| result == 0.0) {
            let zero = signed_zero(op, &operands[..arity]).unwrap_or(result);
            assert_eq!(zero.to_bits(), result.to_bits());
        }
    }

    #[test]
    fn the_allowance_covers_every_build((op, format, operands, arity) in call()) {
        let [run, _] = native(op, format, operands);
        if op.calls_library() && !run.is_nan() {
            let builds = in_any_build(op, format, &operands[..arity], run);
            let constants = operands.map(Floats::constant);
            let allowed = Model::default().enclose(op, format, &constants[..arity]).floats.range;
            for result in optimised(op, format, operands).into_iter().chain([run]) {
                assert!(builds.contains(result), "{result:e}: {builds:?}");
                assert!(allowed.contains(result), "{result:e}: {allowed:?}");
            }
        }
    }
}
