//! The two float types, and what each operation computes in them.

use std::fmt::{Debug, Display, LowerExp, UpperExp};
use std::num::ParseFloatError;
use std::str::FromStr;

use super::Quad;
use crate::semantics::{Format, Operation, host_function};

/// The float types that a [`Quad`] can stand for: `f32` and `f64`.
#[expect(private_bounds, reason = "the private supertrait seals this one")]
#[diagnostic::on_unimplemented(message = "`{Self}` is not `f32` or `f64`")]
pub trait Precision: Native {}

pub(crate) trait Native:
    num_traits::Float
    + num_traits::FloatConst
    + num_traits::Num<FromStrRadixErr = num_traits::ParseFloatError>
    + FromStr<Err = ParseFloatError>
    + Default
    + Debug
    + Display
    + LowerExp
    + UpperExp
    + Send
    + Sync
    + std::panic::RefUnwindSafe
    + 'static
{
    const FORMAT: Format;
    const ZERO: Self;
    const ONE: Self;
    const EPSILON: Self;
    const MIN: Self;
    const MIN_POSITIVE: Self;
    const MAX: Self;
    const NAN: Self;
    const INFINITY: Self;
    const NEG_INFINITY: Self;
    const MANTISSA_DIGITS: u32;
    const DIGITS: u32;
    const MIN_EXP: i32;
    const MAX_EXP: i32;
    const MIN_10_EXP: i32;
    const MAX_10_EXP: i32;

    /// `self as f64`, which is exact.
    fn widen(self) -> f64;

    /// `value as Self`.
    fn narrow(value: f64) -> Self;

    /// `magnitude as Self`, rounded once.
    fn from_magnitude(magnitude: u128) -> Self;

    /// The type's own `total_cmp`.
    fn total_order(self, other: Self) -> std::cmp::Ordering;

    /// Runs an operation; on constants, as std does. Not generic, so it is compiled in this crate.
    #[track_caller]
    fn apply(operation: Operation, operands: &[Quad<Self>]) -> Quad<Self>;
}

macro_rules! precision {
    ($float:ident, $format:ident) => {
        impl Precision for $float {}

        impl Native for $float {
            const FORMAT: Format = Format::$format;
            const ZERO: Self = 0.0;
            const ONE: Self = 1.0;
            const EPSILON: Self = $float::EPSILON;
            const MIN: Self = $float::MIN;
            const MIN_POSITIVE: Self = $float::MIN_POSITIVE;
            const MAX: Self = $float::MAX;
            const NAN: Self = $float::NAN;
            const INFINITY: Self = $float::INFINITY;
            const NEG_INFINITY: Self = $float::NEG_INFINITY;
            const MANTISSA_DIGITS: u32 = $float::MANTISSA_DIGITS;
            const DIGITS: u32 = $float::DIGITS;
            const MIN_EXP: i32 = $float::MIN_EXP;
            const MAX_EXP: i32 = $float::MAX_EXP;
            const MIN_10_EXP: i32 = $float::MIN_10_EXP;
            const MAX_10_EXP: i32 = $float::MAX_10_EXP;

            #[inline]
            fn widen(self) -> f64 {
                self.into()
            }

            #[inline]
            fn narrow(value: f64) -> Self {
                value as $float
            }

            fn from_magnitude(magnitude: u128) -> Self {
                magnitude as $float
            }

            fn total_order(self, other: Self) -> std::cmp::Ordering {
                self.total_cmp(&other)
            }

            fn apply(operation: Operation, operands: &[Quad<Self>]) -> Quad<Self> {
                Quad::apply_std(operation, operands, |[x, y, z]| match operation {
                    Operation::Add => x + y,
                    Operation::Sub => x - y,
                    Operation::Mul => x * y,
                    Operation::Div => x / y,
                    Operation::Neg => -x,
                    Operation::MulAdd => x.mul_add(y, z),
                    Operation::Midpoint => x.midpoint(y),
                    Operation::Rem => x % y,
                    Operation::RemEuclid => x.rem_euclid(y),
                    Operation::Abs => x.abs(),
                    Operation::Min => x.min(y),
                    Operation::Max => x.max(y),
                    Operation::Clamp => x.clamp(y, z),
                    Operation::Signum => x.signum(),
                    Operation::Copysign => x.copysign(y),
                    Operation::Floor => x.floor(),
                    Operation::Ceil => x.ceil(),
                    Operation::Round => x.round(),
                    Operation::RoundTiesEven => x.round_ties_even(),
                    Operation::Trunc => x.trunc(),
                    Operation::Fract => x.fract(),
                    Operation::NextUp => x.next_up(),
                    Operation::NextDown => x.next_down(),
                    Operation::Powf => x.powf(y),
                    Operation::Hypot => x.hypot(y),
                    Operation::Atan2 => x.atan2(y),
                    Operation::Function(function) => host_function(function, x),
                    Operation::Convert => x,
                })
            }
        }
    };
}

precision!(f32, F32);
precision!(f64, F64);
