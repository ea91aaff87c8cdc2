//! Arithmetic and comparison operators.

use std::cmp::Ordering;
use std::iter::{Product, Sum};
use std::ops::{
    Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Rem, RemAssign, Sub, SubAssign,
};

use super::{Precision, Quad};
use crate::explore;
use crate::semantics::{Comparison, Operation};

macro_rules! arithmetic {
    ($($Op:ident $op:ident $OpAssign:ident $op_assign:ident;)*) => {$(
        arithmetic!(@binary $Op $op [F: Precision] F, |x: Quad<F>, y: Quad<F>| [x, y]);
        arithmetic!(@binary $Op $op [F: Precision] F, |x: Quad<F>, y: &Quad<F>| [x, *y]);
        arithmetic!(@binary $Op $op [F: Precision] F, |x: &Quad<F>, y: Quad<F>| [*x, y]);
        arithmetic!(@binary $Op $op [F: Precision] F, |x: &Quad<F>, y: &Quad<F>| [*x, *y]);
        arithmetic!(@binary $Op $op [F: Precision] F, |x: Quad<F>, y: F| [x, Quad::constant(y)]);
        arithmetic!(@binary $Op $op [] f32, |x: f32, y: Quad<f32>| [Quad::constant(x), y]);
        arithmetic!(@binary $Op $op [] f64, |x: f64, y: Quad<f64>| [Quad::constant(x), y]);
        arithmetic!(@assign $Op $op $OpAssign $op_assign: Quad<F>, &Quad<F>, F);
    )*};
    (@binary $Op:ident $op:ident [$($generics:tt)*] $float:ty,
        |$x:ident: $Left:ty, $y:ident: $Right:ty| $operands:expr) => {
        impl<$($generics)*> $Op<$Right> for $Left {
            type Output = Quad<$float>;

            #[track_caller]
            fn $op(self, $y: $Right) -> Quad<$float> {
                let $x = self;
                <$float as super::precision::Native>::apply(Operation::$Op, &$operands)
            }
        }
    };
    (@assign $Op:ident $op:ident $OpAssign:ident $op_assign:ident: $($Right:ty),*) => {$(
        impl<F: Precision> $OpAssign<$Right> for Quad<F> {
            #[track_caller]
            fn $op_assign(&mut self, other: $Right) {
                *self = $Op::$op(*self, other);
            }
        }
    )*};
}

arithmetic! {
    Add add AddAssign add_assign;
    Sub sub SubAssign sub_assign;
    Mul mul MulAssign mul_assign;
    Div div DivAssign div_assign;
    Rem rem RemAssign rem_assign;
}

impl<F: Precision> Neg for Quad<F> {
    type Output = Self;

    #[track_caller]
    fn neg(self) -> Self {
        F::apply(Operation::Neg, &[self])
    }
}

impl<F: Precision> Neg for &Quad<F> {
    type Output = Quad<F>;

    #[track_caller]
    fn neg(self) -> Quad<F> {
        -*self
    }
}

macro_rules! reduction {
    ($Trait:ident $method:ident, $start:expr, $op_assign:tt) => {
        impl<F: Precision> $Trait for Quad<F> {
            #[track_caller]
            fn $method<I: Iterator<Item = Self>>(items: I) -> Self {
                let mut total = Self::constant($start);
                for item in items {
                    total $op_assign item;
                }
                total
            }
        }

        impl<'a, F: Precision> $Trait<&'a Quad<F>> for Quad<F> {
            #[track_caller]
            fn $method<I: Iterator<Item = &'a Self>>(items: I) -> Self {
                <Self as $Trait>::$method(items.copied())
            }
        }
    };
}

// As in std, a sum starts from -0.0: the one float whose addition changes nothing.
reduction!(Sum sum, F::neg_zero(), +=);
reduction!(Product product, F::ONE, *=);

impl<F: Precision> Quad<F> {
    #[track_caller]
    fn compare(self, comparison: Comparison, other: Self) -> bool {
        explore::compare(comparison, F::FORMAT, self.value(), other.value())
    }

    /// The order of two values of which neither is NaN.
    #[track_caller]
    pub(super) fn order(self, other: Self) -> Ordering {
        if self.compare(Comparison::Less, other) {
            Ordering::Less
        } else if other.compare(Comparison::Less, self) {
            Ordering::Greater
        } else {
            Ordering::Equal
        }
    }
}

// There is no `f32: PartialOrd<Quad<f32>>`. A second impl on the float would stop `x < raw.into()`
// from compiling in every crate that links this one.
macro_rules! comparisons {
    ($Right:ty, $to_quad:expr) => {
        impl<F: Precision> PartialEq<$Right> for Quad<F> {
            #[track_caller]
            fn eq(&self, other: &$Right) -> bool {
                self.compare(Comparison::Equal, $to_quad(*other))
            }

            #[track_caller]
            #[allow(clippy::partialeq_ne_impl, reason = "the default loses the caller's location")]
            fn ne(&self, other: &$Right) -> bool {
                !self.compare(Comparison::Equal, $to_quad(*other))
            }
        }

        impl<F: Precision> PartialOrd<$Right> for Quad<F> {
            #[track_caller]
            fn partial_cmp(&self, other: &$Right) -> Option<Ordering> {
                let other: Self = $to_quad(*other);
                if self.is_nan() || other.is_nan() { None } else { Some(self.order(other)) }
            }

            #[track_caller]
            fn lt(&self, other: &$Right) -> bool {
                self.compare(Comparison::Less, $to_quad(*other))
            }

            #[track_caller]
            fn le(&self, other: &$Right) -> bool {
                self.compare(Comparison::LessOrEqual, $to_quad(*other))
            }

            #[track_caller]
            fn gt(&self, other: &$Right) -> bool {
                Self::compare($to_quad(*other), Comparison::Less, *self)
            }

            #[track_caller]
            fn ge(&self, other: &$Right) -> bool {
                Self::compare($to_quad(*other), Comparison::LessOrEqual, *self)
            }
        }
    };
}

comparisons!(Quad<F>, std::convert::identity);
comparisons!(F, Quad::constant);
