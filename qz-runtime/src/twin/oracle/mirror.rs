//! From a twin of constants back to its original, for std's types.

use std::cell::{Cell, RefCell};
use std::cmp::Ordering;
use std::collections::VecDeque;
use std::convert::Infallible;
use std::marker::PhantomData;
use std::num::{NonZero, Saturating, Wrapping};
use std::ops::{Range, RangeInclusive};
use std::panic::resume_unwind;
use std::time::Duration;

use super::pairs::{Mirror, Pairs};
use crate::explore::Layout;
use crate::scalar::{Precision, Quad};

impl<F: Precision> Mirror<Quad<F>> for F {
    fn from_twin(twin: &Quad<F>) -> F {
        // A range in a concrete run is a misuse, which the call itself goes on to report.
        twin.as_constant().unwrap_or(F::NAN)
    }

    fn pair(&self, twin: &Quad<F>, pairs: &mut Pairs) {
        pairs.float(*self, *twin);
    }
}

macro_rules! mirrors {
    ($(
        [$($generics:tt)*] $Original:ty => $Twin:ty,
        |$from:pat_param| $build:expr,
        |$original:pat_param, $twin:pat_param, $pairs:pat_param| $visit:expr;
    )*) => {$(
        impl<$($generics)*> $crate::twin::oracle::Mirror<$Twin> for $Original {
            fn from_twin($from: &$Twin) -> Self {
                $build
            }

            fn pair(&self, $twin: &$Twin, $pairs: &mut $crate::twin::oracle::Pairs) {
                let $original = self;
                $visit
            }
        }
    )*};
}

macro_rules! own_twins {
    ($($Type:ty),*) => {
        mirrors!($([] $Type => $Type, |twin| Clone::clone(twin), |a, b, pairs| pairs.discrete(a, b);)*);
    };
    ($($Integer:ty)*) => {
        $(own_twins!($Integer, NonZero<$Integer>, Wrapping<$Integer>, Saturating<$Integer>);)*
    };
}

own_twins!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);
own_twins!(bool, char, String, Duration, Ordering, Infallible);

mirrors! {
    [] () => (), |_| (), |_, _, _| ();
    [O: ?Sized, T: ?Sized] PhantomData<O> => PhantomData<T>, |_| PhantomData, |_, _, _| ();
    ['a] &'a str => &'a str, |twin| twin, |a, b, pairs| pairs.discrete(a, b);

    [O: Mirror<T>, T, const N: usize] [O; N] => [T; N],
    |twin| std::array::from_fn(|index| O::from_twin(&twin[index])),
    |a, b, pairs| pairs.elements(a.iter(), b.iter());

    [O: Mirror<T>, T] Box<[O]> => Box<[T]>,
    |twin| twin.iter().map(O::from_twin).collect(),
    |a, b, pairs| pairs.elements(a.iter(), b.iter());

    [O: Mirror<T>, T] Vec<O> => Vec<T>,
    |twin| Layout::with_capacity(twin.capacity()).vec(twin.iter().map(O::from_twin)),
    |a, b, pairs| {
        pairs.buffer::<O>(a.capacity());
        pairs.elements(a.iter(), b.iter());
    };

    [O: Mirror<T>, T] VecDeque<O> => VecDeque<T>,
    |twin| Layout::of_deque(twin).deque(twin.iter().map(O::from_twin)),
    |a, b, pairs| {
        pairs.buffer::<O>(a.capacity());
        pairs.elements(a.iter(), b.iter());
    };

    [O: Mirror<T>, T] Box<O> => Box<T>,
    |twin| Box::new(O::from_twin(twin)),
    |a, b, pairs| O::pair(a, b, pairs);

    [O: Mirror<T> + Copy, T: Copy] Cell<O> => Cell<T>,
    |twin| Cell::new(O::from_twin(&twin.get())),
    |a, b, pairs| a.get().pair(&b.get(), pairs);

    [O: Mirror<T>, T] RefCell<O> => RefCell<T>,
    |twin| {
        let content = twin.try_borrow().unwrap_or_else(|_| resume_unwind(Box::new(())));
        RefCell::new(O::from_twin(&content))
    },
    |a, b, pairs| O::pair(&a.borrow(), &b.borrow(), pairs);

    [O: Mirror<T>, T] Range<O> => Range<T>,
    |twin| O::from_twin(&twin.start)..O::from_twin(&twin.end),
    |a, b, pairs| {
        pairs.field("start", &a.start, &b.start);
        pairs.field("end", &a.end, &b.end);
    };

    [O: Mirror<T>, T] RangeInclusive<O> => RangeInclusive<T>,
    |twin| O::from_twin(twin.start())..=O::from_twin(twin.end()),
    |a, b, pairs| {
        pairs.field("start", a.start(), b.start());
        pairs.field("end", a.end(), b.end());
    };

    [O: Mirror<T>, T] Option<O> => Option<T>,
    |twin| twin.as_ref().map(O::from_twin),
    |a, b, pairs| match (a, b) {
        (Some(a), Some(b)) => a.pair(b, pairs),
        _ => {
            let name = |is_some| if is_some { "Some" } else { "None" };
            pairs.variants(name(a.is_some()), name(b.is_some()));
        }
    };

    [O: Mirror<T>, T, P: Mirror<U>, U] Result<O, P> => Result<T, U>,
    |twin| twin.as_ref().map(O::from_twin).map_err(P::from_twin),
    |a, b, pairs| match (a, b) {
        (Ok(a), Ok(b)) => a.pair(b, pairs),
        (Err(a), Err(b)) => a.pair(b, pairs),
        (Ok(_), Err(_)) => pairs.variants("Ok", "Err"),
        (Err(_), Ok(_)) => pairs.variants("Err", "Ok"),
    };
}

macro_rules! tuples {
    ([$($done:tt)*]) => {};
    ([$($done:tt)*] $O:ident $T:ident $index:tt $($rest:tt)*) => {
        tuples!(@impl $($done)* $O $T $index);
        tuples!([$($done)* $O $T $index] $($rest)*);
    };
    (@impl $($O:ident $T:ident $index:tt)*) => {
        mirrors! {
            [$($O: Mirror<$T>, $T),*] ($($O,)*) => ($($T,)*),
            |twin| ($($O::from_twin(&twin.$index),)*),
            |a, b, pairs| { $(pairs.field(stringify!($index), &a.$index, &b.$index);)* };
        }
    };
}

tuples!([] A A2 0 B B2 1 C C2 2 D D2 3 E E2 4 F F2 5 G G2 6 H H2 7 I I2 8 J J2 9 K K2 10 L L2 11);

#[cfg(feature = "nalgebra")]
mod nalgebra {
    use nalgebra::{ArrayStorage, Complex, Point, Quaternion, SMatrix, Scalar, Unit};

    use super::Mirror;

    mirrors! {
        [O: Scalar + Mirror<T>, T: Scalar, const R: usize, const C: usize]
        SMatrix<O, R, C> => SMatrix<T, R, C>,
        |twin| SMatrix::from_data(ArrayStorage(Mirror::from_twin(&twin.data.0))),
        |a, b, pairs| pairs.elements(a.as_slice().iter(), b.as_slice().iter());

        [O: Scalar + Mirror<T>, T: Scalar, const D: usize] Point<O, D> => Point<T, D>,
        |twin| Point { coords: Mirror::from_twin(&twin.coords) },
        |a, b, pairs| pairs.field("coords", &a.coords, &b.coords);

        [O: Scalar + Mirror<T>, T: Scalar] Quaternion<O> => Quaternion<T>,
        |twin| Quaternion { coords: Mirror::from_twin(&twin.coords) },
        |a, b, pairs| pairs.field("coords", &a.coords, &b.coords);

        [O: Mirror<T>, T] Complex<O> => Complex<T>,
        |twin| Complex { re: O::from_twin(&twin.re), im: O::from_twin(&twin.im) },
        |a, b, pairs| {
            pairs.field("re", &a.re, &b.re);
            pairs.field("im", &a.im, &b.im);
        };

        [O: Mirror<T>, T] Unit<O> => Unit<T>,
        |twin| Unit::new_unchecked(O::from_twin(twin.as_ref())),
        |a, b, pairs| O::pair(a.as_ref(), b.as_ref(), pairs);
    }
}
