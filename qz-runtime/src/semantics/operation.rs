//! The operations that the scalar is built from.

use crate::interval::Function;

/// An operation on floats, with the meaning and operand order of the std method of that name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operation {
    Add,
    Sub,
    Mul,
    Div,
    Neg,
    MulAdd,
    Midpoint,
    Rem,
    RemEuclid,
    Abs,
    Min,
    Max,
    /// The caller has established `min <= max`.
    Clamp,
    Signum,
    Copysign,
    Floor,
    Ceil,
    Round,
    RoundTiesEven,
    Trunc,
    Fract,
    NextUp,
    NextDown,
    Powf,
    Hypot,
    Atan2,
    Function(Function),
    /// `as`, from the other format to the result's.
    Convert,
}

impl Operation {
    /// Whether the maths library computes it, to a precision that Rust leaves open.
    #[inline]
    pub(crate) fn calls_library(self) -> bool {
        match self {
            Self::Function(Function::Recip | Function::Sqrt) => false,
            Self::Function(_) | Self::Powf | Self::Hypot | Self::Atan2 => true,
            _ => false,
        }
    }

    /// Whether it acts on the sign bit alone, so that even the sign of a NaN is specified.
    pub(crate) fn sets_sign_bit(self) -> bool {
        matches!(self, Self::Neg | Self::Abs | Self::Copysign)
    }

    /// How the program writes it, for messages.
    pub(crate) fn symbol(self) -> &'static str {
        match self {
            Self::Add => "+",
            Self::Sub => "-",
            Self::Mul => "*",
            Self::Div => "/",
            Self::Neg => "-",
            Self::MulAdd => "mul_add",
            Self::Midpoint => "midpoint",
            Self::Rem => "%",
            Self::RemEuclid => "rem_euclid",
            Self::Abs => "abs",
            Self::Min => "min",
            Self::Max => "max",
            Self::Clamp => "clamp",
            Self::Signum => "signum",
            Self::Copysign => "copysign",
            Self::Floor => "floor",
            Self::Ceil => "ceil",
            Self::Round => "round",
            Self::RoundTiesEven => "round_ties_even",
            Self::Trunc => "trunc",
            Self::Fract => "fract",
            Self::NextUp => "next_up",
            Self::NextDown => "next_down",
            Self::Powf => "powf",
            Self::Hypot => "hypot",
            Self::Atan2 => "atan2",
            Self::Convert => "as",
            Self::Function(function) => match function {
                Function::Recip => "recip",
                Function::Sqrt => "sqrt",
                Function::Cbrt => "cbrt",
                Function::Powi(_) => "powi",
                Function::Exp => "exp",
                Function::Exp2 => "exp2",
                Function::ExpM1 => "exp_m1",
                Function::Ln => "ln",
                Function::Log2 => "log2",
                Function::Log10 => "log10",
                Function::Ln1p => "ln_1p",
                Function::Sin => "sin",
                Function::Cos => "cos",
                Function::Tan => "tan",
                Function::Asin => "asin",
                Function::Acos => "acos",
                Function::Atan => "atan",
                Function::Sinh => "sinh",
                Function::Cosh => "cosh",
                Function::Tanh => "tanh",
                Function::Asinh => "asinh",
                Function::Acosh => "acosh",
                Function::Atanh => "atanh",
            },
        }
    }
}

/// A comparison of two floats; false when either is NaN.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Comparison {
    Less,
    LessOrEqual,
    Equal,
}
