//! Conversions: between the formats, from and to integers, from text, and to bits.

use std::num::ParseFloatError;
use std::str::FromStr;

use super::{Precision, Quad};
use crate::explore;
use crate::path::Value;
use crate::semantics::Operation;

impl<F: Precision> Quad<F> {
    /// `self as G`.
    #[track_caller]
    pub(crate) fn convert<G: Precision>(self) -> Quad<G> {
        match self.value() {
            value if F::FORMAT == G::FORMAT => Quad::from_value(value),
            Value::Constant(value) => Quad::fold(Operation::Convert, &[value], G::narrow(value)),
            node => Quad::from_value(explore::operate(Operation::Convert, G::FORMAT, &[node])),
        }
    }

    /// `integer as F`, for any signed type.
    #[track_caller]
    pub(crate) fn from_signed(integer: i128) -> Self {
        let magnitude = F::from_magnitude(integer.unsigned_abs());
        Self::rounded(integer as f64, if integer < 0 { -magnitude } else { magnitude })
    }

    /// `integer as F`, for any unsigned type.
    #[track_caller]
    pub(crate) fn from_unsigned(integer: u128) -> Self {
        Self::rounded(integer as f64, F::from_magnitude(integer))
    }

    /// Exact arithmetic goes on with `integer`, which past 2^53 is the nearest `f64`.
    #[track_caller]
    fn rounded(integer: f64, native: F) -> Self {
        if native.widen() == integer {
            Self::constant(native)
        } else {
            Self::fold(Operation::Convert, &[integer], native)
        }
    }

    /// `self as` the integer type of range `min..=max`: any but `u128`.
    #[track_caller]
    pub(crate) fn to_integer(self, min: i128, max: i128) -> i128 {
        explore::to_integer(F::FORMAT, self.value(), min, max)
    }

    /// `self as u128`.
    #[track_caller]
    pub(crate) fn to_unsigned_128(self) -> u128 {
        const HALF: u128 = 1 << 127;
        let half = F::from_magnitude(HALF);
        // The subtraction is exact up to 2^128 (Sterbenz), and from there on the cast saturates.
        let (offset, rest) = if self >= half { (HALF, self - half) } else { (0, self) };
        offset + rest.to_integer(0, i128::MAX).unsigned_abs()
    }
}

impl<F: Precision> From<F> for Quad<F> {
    fn from(value: F) -> Self {
        Self::constant(value)
    }
}

impl From<Quad<f32>> for Quad<f64> {
    #[track_caller]
    fn from(value: Quad<f32>) -> Self {
        value.convert()
    }
}

macro_rules! lossless {
    ($float:ident: $($source:ty)*) => {$(
        impl From<$source> for Quad<$float> {
            fn from(value: $source) -> Self {
                Self::constant(value.into())
            }
        }
    )*};
}

lossless!(f32: bool i8 u8 i16 u16);
lossless!(f64: bool i8 u8 i16 u16 i32 u32 f32);

impl<F: Precision> FromStr for Quad<F> {
    type Err = ParseFloatError;

    fn from_str(text: &str) -> Result<Self, ParseFloatError> {
        text.parse().map(Self::constant)
    }
}

macro_rules! representations {
    ($float:ident: $($to:ident $from:ident $Representation:ty;)*) => {
        impl Quad<$float> {$(
            #[doc = concat!("As [`", stringify!($float), "::", stringify!($to), "`].")]
            /// Ends the analysis as `Unknown` if this may be more than a few floats.
            #[must_use]
            #[track_caller]
            pub fn $to(self) -> $Representation {
                self.concrete(concat!("`", stringify!($to), "`")).$to()
            }

            #[doc = concat!("As [`", stringify!($float), "::", stringify!($from), "`].")]
            #[must_use]
            pub const fn $from(representation: $Representation) -> Self {
                Self::constant($float::$from(representation))
            }
        )*}
    };
    ($float:ident, $Bits:ty) => {
        representations! {
            $float:
            to_bits from_bits $Bits;
            to_be_bytes from_be_bytes [u8; size_of::<$float>()];
            to_le_bytes from_le_bytes [u8; size_of::<$float>()];
            to_ne_bytes from_ne_bytes [u8; size_of::<$float>()];
        }
    };
}

representations!(f32, u32);
representations!(f64, u64);
