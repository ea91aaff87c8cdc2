//! One interface to `f32`, `f64` and their twins.

use qz::Quad;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Format {
    F32,
    F64,
}

impl Format {
    pub fn other(self) -> Self {
        if self == Format::F32 { Format::F64 } else { Format::F32 }
    }

    pub fn nearest(self, value: f64) -> f64 {
        if self == Format::F32 { (value as f32).into() } else { value }
    }

    /// The value that is `ulps` steps above `value`.
    pub fn step(self, value: f64, ulps: i32) -> f64 {
        let sign = f64::from(ulps).signum();
        let next = |value: f64| match self {
            Format::F32 => (value as f32).next_up().into(),
            Format::F64 => value.next_up(),
        };
        sign * (0..ulps.abs()).fold(sign * value, |value, _| next(value))
    }
}

pub trait Number: Copy + PartialOrd {
    fn constant(value: f64) -> Self;
    #[track_caller]
    fn apply(op: Op, operands: [Self; 3]) -> Self;
    fn has(self, property: Property) -> bool;
    #[track_caller]
    fn to_i8(self) -> i8;
    /// The value of a native float.
    fn native(self) -> Option<f64>;
}

/// Each operation is written once, and serves both as code and as the text of a printed program.
macro_rules! numbers {
    (
        |$x:ident, $y:ident, $z:ident|
        operations { $($op:ident / $arity:literal: $code:expr,)* }
        properties { $($property:ident: $test:ident,)* }
    ) => {
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub enum Op { $($op),* }

        impl Op {
            pub const ALL: &[Op] = &[$(Op::$op),*];

            pub fn arity(self) -> usize {
                match self { $(Op::$op => $arity),* }
            }

            /// Source text over the operands `X`, `Y` and `Z`.
            pub fn template(self) -> &'static str {
                match self { $(Op::$op => stringify!($code)),* }
            }
        }

        #[derive(Clone, Copy, Debug, PartialEq)]
        pub enum Property { $($property),* }

        impl Property {
            pub const ALL: &[Property] = &[$(Property::$property),*];

            pub fn method(self) -> &'static str {
                match self { $(Property::$property => stringify!($test)),* }
            }
        }

        macro_rules! shared_methods {
            () => {
                #[expect(non_snake_case, reason = "capitals mark the operands in a template")]
                fn apply(op: Op, [$x, $y, $z]: [Self; 3]) -> Self {
                    match op { $(Op::$op => $code),* }
                }

                fn has(self, property: Property) -> bool {
                    match property { $(Property::$property => self.$test()),* }
                }

                fn to_i8(self) -> i8 {
                    num_traits::AsPrimitive::as_(self)
                }
            };
        }
    };
}

numbers! {
    |X, Y, Z|
    operations {
        Add/2: X + Y, Sub/2: X - Y, Mul/2: X * Y, Div/2: X / Y, Rem/2: X % Y, Neg/1: -X,
        MulAdd/3: X.mul_add(Y, Z), Midpoint/2: X.midpoint(Y), Recip/1: X.recip(),
        RemEuclid/2: X.rem_euclid(Y), DivEuclid/2: X.div_euclid(Y),
        Abs/1: X.abs(), Min/2: X.min(Y), Max/2: X.max(Y), Clamp/3: X.clamp(Y, Z),
        Signum/1: X.signum(), Copysign/2: X.copysign(Y),
        Floor/1: X.floor(), Ceil/1: X.ceil(), Round/1: X.round(), Trunc/1: X.trunc(),
        RoundTiesEven/1: X.round_ties_even(), Fract/1: X.fract(),
        NextUp/1: X.next_up(), NextDown/1: X.next_down(), ToDegrees/1: X.to_degrees(),
        Square/1: X.powi(2), Cube/1: X.powi(3), Power8/1: X.powi(8), InverseCube/1: X.powi(-3),
        Power0/1: X.powi(0), Power1/1: X.powi(1),
        Powf/2: X.powf(Y), Hypot/2: X.hypot(Y), Atan2/2: X.atan2(Y), Log/2: X.log(Y),
        Sqrt/1: X.sqrt(), Cbrt/1: X.cbrt(), Exp/1: X.exp(), Exp2/1: X.exp2(), ExpM1/1: X.exp_m1(),
        Ln/1: X.ln(), Log2/1: X.log2(), Log10/1: X.log10(), Ln1p/1: X.ln_1p(),
        Sin/1: X.sin(), Cos/1: X.cos(), Tan/1: X.tan(),
        Asin/1: X.asin(), Acos/1: X.acos(), Atan/1: X.atan(),
        Sinh/1: X.sinh(), Cosh/1: X.cosh(), Tanh/1: X.tanh(),
        Asinh/1: X.asinh(), Acosh/1: X.acosh(), Atanh/1: X.atanh(),
    }
    properties {
        Nan: is_nan, Finite: is_finite, Infinite: is_infinite, Normal: is_normal,
        SignNegative: is_sign_negative,
    }
}

macro_rules! floats {
    ($($float:ty)*) => {$(
        impl Number for $float {
            shared_methods!();

            fn constant(value: f64) -> Self {
                value as $float
            }

            fn native(self) -> Option<f64> {
                Some(self.into())
            }
        }

        impl Number for Quad<$float> {
            shared_methods!();

            fn constant(value: f64) -> Self {
                Quad::constant(value as $float)
            }

            fn native(self) -> Option<f64> {
                None
            }
        }
    )*};
}

floats!(f32 f64);
