//! The scalar's constants, its printing, and its link to the running analysis.

use std::fmt;

use super::Precision;
use super::quad::{Content, Quad};
use crate::explore::{self, Loader, Saver, State};
use crate::path::Value;
use crate::semantics::Operation;

/// `mul_add` and `clamp` take this many.
const MOST_OPERANDS: usize = 3;

macro_rules! constants {
    (floats: $($float:ident)*; integers: $($integer:ident: $type:ty),*) => {
        $(
            #[doc = concat!("As [`f64::", stringify!($float), "`], for `F`.")]
            pub const $float: Self = Self::constant(F::$float);
        )*
        $(
            #[doc = concat!("As [`f64::", stringify!($integer), "`], for `F`.")]
            pub const $integer: $type = F::$integer;
        )*
    };
}

impl<F: Precision> Quad<F> {
    /// As [`f64::RADIX`].
    pub const RADIX: u32 = 2;

    constants! {
        floats: EPSILON MIN MIN_POSITIVE MAX NAN INFINITY NEG_INFINITY;
        integers: MANTISSA_DIGITS: u32, DIGITS: u32,
            MIN_EXP: i32, MAX_EXP: i32, MIN_10_EXP: i32, MAX_10_EXP: i32
    }

    /// A known float.
    pub const fn constant(value: F) -> Self {
        Quad(Content::Constant(value))
    }

    /// The float, if this is a constant.
    pub const fn as_constant(self) -> Option<F> {
        match self.0 {
            Content::Constant(value) => Some(value),
            Content::Node(_) => None,
        }
    }

    /// The float, for `what` (such as "`to_bits`"). Ends the analysis if this may be more than a
    /// few different floats.
    #[track_caller]
    pub(crate) fn concrete(self, what: &str) -> F {
        match self.0 {
            Content::Constant(value) => value,
            Content::Node(_) => F::narrow(match explore::single_float(F::FORMAT, self.value()) {
                Some(value) => value,
                None => explore::refuse_range(what, self.value()),
            }),
        }
    }

    pub(crate) fn value(self) -> Value {
        match self.0 {
            Content::Constant(value) => Value::Constant(value.widen()),
            Content::Node(handle) => Value::Node(handle),
        }
    }

    pub(crate) fn from_value(value: Value) -> Self {
        match value {
            Value::Constant(value) => {
                let constant = F::narrow(value);
                debug_assert!(constant.widen() == value || value.is_nan(), "{value} was rounded");
                Self::constant(constant)
            }
            Value::Node(handle) => Quad(Content::Node(handle)),
        }
    }

    /// Runs an operation that `native` computes on constants, as `|[x, ..]| libm::sinf(x)` does.
    #[track_caller]
    pub(crate) fn apply_with(
        operation: Operation,
        operands: &[Self],
        native: impl FnOnce([F; MOST_OPERANDS]) -> F,
    ) -> Self {
        let Some(constants) = Self::constants(operands) else {
            return Self::operate(operation, operands);
        };
        Self::fold(operation, &constants.map(F::widen)[..operands.len()], native(constants))
    }

    /// The same for an operation of std, whose calls of the maths library the optimiser may replace.
    #[track_caller]
    pub(super) fn apply_std(
        operation: Operation,
        operands: &[Self],
        native: impl FnOnce([F; MOST_OPERANDS]) -> F,
    ) -> Self {
        let Some(constants) = Self::constants(operands) else {
            return Self::operate(operation, operands);
        };
        let (values, native) = (&constants.map(F::widen)[..operands.len()], native(constants));
        if !operation.calls_library() {
            return Self::fold(operation, values, native);
        }
        let replacement = explore::fold_call(operation, F::FORMAT, values, native.widen());
        replacement.map_or(Self::constant(native), Self::from_value)
    }

    /// The operands' floats, if all are constants.
    #[inline]
    fn constants(operands: &[Self]) -> Option<[F; MOST_OPERANDS]> {
        let mut constants = [F::ZERO; MOST_OPERANDS];
        for (constant, operand) in constants.iter_mut().zip(operands) {
            *constant = operand.as_constant()?;
        }
        Some(constants)
    }

    #[track_caller]
    fn operate(operation: Operation, operands: &[Self]) -> Self {
        let mut values = [Value::Constant(0.0); MOST_OPERANDS];
        for (value, operand) in values.iter_mut().zip(operands) {
            *value = operand.value();
        }
        Self::from_value(explore::operate(operation, F::FORMAT, &values[..operands.len()]))
    }

    /// The result of an operation on constants, which the float computes as `native`.
    #[track_caller]
    pub(super) fn fold(operation: Operation, operands: &[f64], native: F) -> Self {
        match explore::fold(operation, F::FORMAT, operands, native.widen()) {
            Some(replacement) => Self::from_value(replacement),
            None => Self::constant(native),
        }
    }
}

impl<F: Precision> Default for Quad<F> {
    fn default() -> Self {
        Self::constant(F::ZERO)
    }
}

impl<F: Precision> State for Quad<F> {
    fn save(&self, to: &mut Saver) {
        to.float(self.value());
    }

    fn restore(&mut self, from: &mut Loader<'_>) {
        *self = Self::build(from);
    }

    fn build(from: &mut Loader<'_>) -> Self {
        Self::from_value(from.float())
    }
}

macro_rules! formats {
    ($($format:ident $letter:literal)*) => {$(
        /// A value prints as the float does if all that it may be gives the same text, and otherwise
        /// as `<range>`.
        impl<F: Precision> fmt::$format for Quad<F> {
            fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                let text = |value: F, digits: usize| {
                    format!(concat!("{:.*", $letter, "}"), digits, value)
                };
                // Rounding to decimal digits is monotone, so the ends speak for all between them.
                let representative = || {
                    let [lo, hi] = explore::signed_ends(self.value())?.map(F::narrow);
                    let is_alike = |digits| text(lo, digits) == text(hi, digits);
                    (lo == hi || formatter.precision().is_some_and(is_alike)).then_some(lo)
                };
                match self.as_constant().or_else(representative) {
                    Some(value) => fmt::$format::fmt(&value, formatter),
                    None => formatter.write_str("<range>"),
                }
            }
        }
    )*};
}

formats!(Debug "?" Display "" LowerExp "e" UpperExp "E");
