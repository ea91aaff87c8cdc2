//! Random programs on single floats and through merge points, against native runs.

use fastrand::Rng;
use num_traits::{Float, ToPrimitive};
use qz::{Domain, Quad, analyze, choose, lift, simulate};

use crate::checks::point;

const VALUES: [f32; 10] = [0.0, 0.0, 0.0, 1.0, 1.0, 0.5, 2.0, 0.3, 1e-45, f32::INFINITY];

/// An operation, and the variables that it reads. It writes the first.
type Statement = (u8, [usize; 3]);

fn execute<T: Float>(state: &mut [T; 3], (operation, at): Statement) {
    let [x, y, z] = at.map(|at| state[at]);
    state[at[0]] = match operation {
        0 => x + y,
        1 => x - y,
        2 | 3 => x * y,
        4 => x / y,
        5 => -y,
        6 => y.abs(),
        7 => x.min(y),
        8 => x.max(y),
        9 => x.copysign(y),
        10 => x % y,
        11 => x.mul_add(y, z),
        12 => y.trunc(),
        13 => y.sqrt(),
        14 => y.sin(),
        15 => x.atan2(y),
        16 => x.powf(y),
        17 if y <= z => x.clamp(y, z),
        _ if x < y || x.is_sign_negative() => z,
        _ => y,
    };
}

#[test]
fn random_programs_on_single_floats_hold_their_values_and_signs() {
    const PROGRAMS: usize = 1500;
    let (mut rng, mut settled) = (Rng::with_seed(1), 0);
    for _ in 0..PROGRAMS {
        let start = [(); 3].map(|()| rng.choice(VALUES).unwrap() * [1.0, -1.0][rng.usize(..2)]);
        let is_constant = [(); 3].map(|()| rng.u8(..4) == 0);
        let [first, left, right, last]: [Statement; 4] =
            [(); 4].map(|()| (rng.u8(..19), [(); 3].map(|()| rng.usize(..3))));
        let domain = if rng.bool() { Domain::Interval } else { Domain::Quadratic };
        let twin = || {
            let mut state: [Quad<f32>; 3] = std::array::from_fn(|at| {
                if is_constant[at] { lift(start[at]) } else { point(start[at]) }
            });
            execute(&mut state, first);
            state = simulate(1, state, |state| execute(state, choose([left, right])));
            execute(&mut state, last);
            state[last.1[0]]
        };
        let values = analyze(twin).domain(domain).bounds();
        let signs = analyze(|| lift(1.0).copysign(twin())).domain(domain).bounds().range();
        let plain = analyze(|| twin().to_f32().map_or(lift(0.0), |x| lift(x.signum())));
        let plain_signs = plain.domain(domain).bounds().range();
        for middle in [left, right] {
            let mut state = start;
            [first, middle, last].into_iter().for_each(|step| execute(&mut state, step));
            let native = f64::from(state[last.1[0]]);
            let program = format!("{start:?} {is_constant:?} {:?}", [first, left, right, last]);
            assert!(signs.contains(1.0.copysign(native)), "{program}");
            assert!(signs.width() <= 2.0, "{program}");
            if !native.is_nan() {
                assert!(values.range().contains(native), "{program}");
                assert!(plain_signs.contains(native.signum()), "{program}");
            }
        }
        settled += usize::from(signs.width() == 0.0);
    }
    assert!(settled > PROGRAMS / 2, "only {settled} signs are known");
}
