//! The conversion traits of `num-traits`, each doing what it does for `f32` and `f64`.

use std::any::type_name;
use std::cell::Cell;

use num_traits::{AsPrimitive, FromPrimitive, NumCast, ToPrimitive};

use super::{Precision, Quad};
use crate::semantics::Format;

/// `NumCast::from` sees its argument only through `ToPrimitive`, which cannot return a range. So
/// when the argument is a `Quad`, it opens this slot and calls `to_f64`, which fills it.
#[derive(Clone, Copy)]
enum Handover {
    Closed,
    Open,
    Single(Quad<f32>),
    Double(Quad<f64>),
}

thread_local! {
    static HANDOVER: Cell<Handover> = const { Cell::new(Handover::Closed) };
}

impl<F: Precision> NumCast for Quad<F> {
    #[track_caller]
    fn from<T: ToPrimitive>(number: T) -> Option<Self> {
        // A wrapper could compute with what `to_f64` returns, so only `Quad` itself qualifies.
        if [type_name::<Quad<f32>>(), type_name::<Quad<f64>>()].contains(&type_name::<T>()) {
            HANDOVER.set(Handover::Open);
            number.to_f64();
            match HANDOVER.replace(Handover::Closed) {
                Handover::Single(quad) => return Some(quad.convert()),
                Handover::Double(quad) => return Some(quad.convert()),
                Handover::Open | Handover::Closed => {}
            }
        }
        F::from(number).map(Quad::constant)
    }
}

impl<F: Precision> Quad<F> {
    /// Decides whether truncation gives an integer of `min..=max`, the range of an integer type.
    #[track_caller]
    fn truncates_into(self, min: i128, max: u128) -> bool {
        // `min` and `max + 1` are 0 or powers of two, hence exact, except that 2^128 is infinite as
        // an `f32`. Where `min - 1` rounds to `min`, no float lies between the two.
        let min = -F::from_magnitude(min.unsigned_abs());
        let past_max = F::from_magnitude(max / 2 + 1) * (F::ONE + F::ONE);
        let before_min = min - F::ONE;
        (if before_min < min { self > before_min } else { self >= min }) && self < past_max
    }
}

macro_rules! integer_casts {
    ($($Integer:ident $to:ident $from:ident $widened:ident;)*) => {
        /// Conversion to an integer explores each possible result. Conversion to a float ends the
        /// analysis as `Unknown` if the value may be more than a few floats.
        impl<F: Precision> ToPrimitive for Quad<F> {
            $(
                #[track_caller]
                fn $to(&self) -> Option<$Integer> {
                    let fits = self.truncates_into($Integer::MIN as i128, $Integer::MAX as u128);
                    if fits { Some(self.as_()) } else { None }
                }
            )*

            #[track_caller]
            fn to_f32(&self) -> Option<f32> {
                self.concrete("`to_f32`").to_f32()
            }

            #[track_caller]
            fn to_f64(&self) -> Option<f64> {
                if let Handover::Open = HANDOVER.get() {
                    HANDOVER.set(match F::FORMAT {
                        Format::F32 => Handover::Single(self.convert()),
                        Format::F64 => Handover::Double(self.convert()),
                    });
                    return None;
                }
                self.concrete("`to_f64`").to_f64()
            }
        }

        impl<F: Precision> FromPrimitive for Quad<F> {
            $(
                #[track_caller]
                fn $from(integer: $Integer) -> Option<Self> {
                    Some(integer.as_())
                }
            )*

            fn from_f64(float: f64) -> Option<Self> {
                Some(float.as_())
            }
        }

        $(
            impl<F: Precision> AsPrimitive<Quad<F>> for $Integer {
                #[track_caller]
                fn as_(self) -> Quad<F> {
                    Quad::$widened(self as _)
                }
            }

            impl<F: Precision> AsPrimitive<$Integer> for Quad<F> {
                #[track_caller]
                fn as_(self) -> $Integer {
                    match i128::try_from($Integer::MAX) {
                        Ok(max) => self.to_integer($Integer::MIN as i128, max) as $Integer,
                        Err(_) => self.to_unsigned_128() as $Integer,
                    }
                }
            }
        )*
    };
}

integer_casts! {
    i8 to_i8 from_i8 from_signed;
    i16 to_i16 from_i16 from_signed;
    i32 to_i32 from_i32 from_signed;
    i64 to_i64 from_i64 from_signed;
    i128 to_i128 from_i128 from_signed;
    isize to_isize from_isize from_signed;
    u8 to_u8 from_u8 from_unsigned;
    u16 to_u16 from_u16 from_unsigned;
    u32 to_u32 from_u32 from_unsigned;
    u64 to_u64 from_u64 from_unsigned;
    u128 to_u128 from_u128 from_unsigned;
    usize to_usize from_usize from_unsigned;
}

macro_rules! float_casts {
    ($($float:ident)*) => {$(
        /// How generic code writes a literal, so the rounded value is the program's constant.
        impl<F: Precision> AsPrimitive<Quad<F>> for $float {
            fn as_(self) -> Quad<F> {
                Quad::constant(F::narrow(self.into()))
            }
        }

        /// Ends the analysis as `Unknown` if the value may be more than a few floats.
        impl<F: Precision> AsPrimitive<$float> for Quad<F> {
            #[track_caller]
            fn as_(self) -> $float {
                self.concrete(concat!("a cast to a plain `", stringify!($float), "`")).widen() as _
            }
        }
    )*};
}

float_casts!(f32 f64);

impl<F: Precision, G: Precision> AsPrimitive<Quad<G>> for Quad<F> {
    #[track_caller]
    fn as_(self) -> Quad<G> {
        self.convert()
    }
}
