//! Which type is the twin of which, and how a concrete value becomes its twin.

use std::cell::{Cell, RefCell};
use std::cmp::Ordering;
use std::collections::VecDeque;
use std::convert::Infallible;
use std::marker::PhantomData;
use std::mem::{forget, needs_drop};
use std::num::{NonZero, Saturating, Wrapping};
use std::ops::{Range, RangeInclusive};
use std::time::Duration;

use super::leaked::keep;
use crate::explore::{Layout, without_destructors};
use crate::scalar::{Precision, Quad};

/// A type that has a twin. [`abstract_eval`](crate::abstract_eval) implements it.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no twin",
    label = "qz cannot compute with this type",
    note = "put `#[abstract_eval]` on the type; if it is another crate's and holds no float, \
            name it in `#[abstract_eval(keep(..))]`"
)]
pub trait Lift {
    /// The type with a [`Quad`] in place of each float.
    type Twin;
}

/// The twin of a type: `Twin<f32>` is `Quad<f32>`, integers and `bool` are their own twins, and an
/// annotated type's twin has its fields and methods.
///
/// ```
/// use qz::{Twin, abstract_eval, lift};
///
/// #[abstract_eval]
/// struct Gain {
///     k: f32,
/// }
///
/// let gain = Twin::<Gain> { k: lift(2.0) };
/// assert_eq!(gain.k.as_constant(), Some(2.0));
/// ```
pub type Twin<T> = <T as Lift>::Twin;

/// Converts a value. The twin is a parameter so that inference also runs from it to a literal.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be lifted to a twin",
    label = "qz cannot compute with this value",
    note = "put `#[abstract_eval]` on the type; if a field has another crate's type, \
            make the twin with a constructor: `Twin::<T>::new(..)`"
)]
pub trait ToTwin<U> {
    /// The same value, with each float as a constant [`Quad`].
    fn to_twin(&self) -> U;
}

/// A concrete value as its [`Twin`].
///
/// The twin of what a reference points to is never freed, so prefer `&lift(x)` to `lift(&x)`. A value
/// whose twin has a destructor is not freed either: the twin's destructor runs in place of its own.
///
/// ```
/// let (gains, steps) = qz::lift(([0.5_f32, 0.25], 3));
/// assert_eq!((gains[1].as_constant(), steps), (Some(0.25), 3));
/// ```
pub fn lift<T: ToTwin<U>, U>(value: T) -> U {
    let twin = value.to_twin();
    // The twin takes the value's place, so only its own destructor may run. Dropping a second twin
    // shows whether there is one.
    if needs_drop::<T>() && without_destructors(|| drop(value.to_twin())) > 0 {
        forget(value);
    }
    twin
}

/// Maps a generic type to its twin with the same arguments, where the twin's name is out of reach.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no twin",
    note = "put `#[abstract_eval]` on the type"
)]
pub trait Head {
    /// The twin.
    type Twin;
}

/// See [`Head`].
pub type HeadOf<T> = <T as Head>::Twin;

impl Lift for f32 {
    type Twin = Quad<f32>;
}

impl Lift for f64 {
    type Twin = Quad<f64>;
}

#[diagnostic::do_not_recommend]
impl<F: Precision> ToTwin<Quad<F>> for F {
    fn to_twin(&self) -> Quad<F> {
        Quad::constant(*self)
    }
}

macro_rules! own_twins {
    ($([$($generics:tt)*] $Type:ty;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> Lift for $Type {
            type Twin = Self;
        }

        #[diagnostic::do_not_recommend]
        impl<$($generics)*> ToTwin<$Type> for $Type {
            fn to_twin(&self) -> Self {
                Clone::clone(self)
            }
        }
    )*};
    ($($Integer:ty)*) => {$(
        own_twins!([] $Integer; [] NonZero<$Integer>; [] Wrapping<$Integer>; [] Saturating<$Integer>;);
    )*};
}

own_twins!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);
own_twins! {
    [] (); [] bool; [] char; [] Duration; [] Ordering; [] Infallible;
    ['a] &'a str;
    [F: Precision] Quad<F>;
}

#[diagnostic::do_not_recommend]
impl Lift for String {
    type Twin = Self;
}

#[diagnostic::do_not_recommend]
impl ToTwin<String> for String {
    fn to_twin(&self) -> Self {
        Layout::with_capacity(self.capacity()).string(self)
    }
}

macro_rules! containers {
    ($([$($generics:tt)*] $Original:ty => $Twin:ty, |$value:ident| $convert:expr;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<T: Lift<Twin = U>, U, $($generics)*> Lift for $Original {
            type Twin = $Twin;
        }

        #[diagnostic::do_not_recommend]
        impl<T: ToTwin<U>, U, $($generics)*> ToTwin<$Twin> for $Original {
            fn to_twin(&self) -> $Twin {
                let $value = self;
                $convert
            }
        }
    )*};
}

containers! {
    [const N: usize] [T; N] => [U; N], |array| array.each_ref().map(T::to_twin);
    [] Option<T> => Option<U>, |option| option.as_ref().map(T::to_twin);
    [] Box<T> => Box<U>, |boxed| Box::new(T::to_twin(boxed));
    [] Box<[T]> => Box<[U]>, |items| items.iter().map(T::to_twin).collect();
    [] Vec<T> => Vec<U>, |items| Layout::with_capacity(items.capacity()).vec(items.iter().map(T::to_twin));
    [] VecDeque<T> => VecDeque<U>, |items| Layout::of_deque(items).deque(items.iter().map(T::to_twin));
    [] Range<T> => Range<U>, |range| range.start.to_twin()..range.end.to_twin();
    [] RangeInclusive<T> => RangeInclusive<U>, |r| r.start().to_twin()..=r.end().to_twin();
    [] RefCell<T> => RefCell<U>, |cell| RefCell::new(T::to_twin(&cell.borrow()));
}

#[diagnostic::do_not_recommend]
impl<T: Lift> Lift for Cell<T> {
    type Twin = Cell<T::Twin>;
}

#[diagnostic::do_not_recommend]
impl<T: ToTwin<U> + Copy, U> ToTwin<Cell<U>> for Cell<T> {
    fn to_twin(&self) -> Cell<U> {
        Cell::new(self.get().to_twin())
    }
}

#[diagnostic::do_not_recommend]
impl<T: Lift> Lift for PhantomData<T> {
    type Twin = PhantomData<T::Twin>;
}

#[diagnostic::do_not_recommend]
impl<T: ?Sized, U: ?Sized> ToTwin<PhantomData<U>> for PhantomData<T> {
    fn to_twin(&self) -> PhantomData<U> {
        PhantomData
    }
}

#[diagnostic::do_not_recommend]
impl<T: Lift, E: Lift> Lift for Result<T, E> {
    type Twin = Result<T::Twin, E::Twin>;
}

#[diagnostic::do_not_recommend]
impl<T: ToTwin<U>, U, E: ToTwin<V>, V> ToTwin<Result<U, V>> for Result<T, E> {
    fn to_twin(&self) -> Result<U, V> {
        self.as_ref().map(T::to_twin).map_err(E::to_twin)
    }
}

macro_rules! references {
    ($($Original:ty => $Twin:ty;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<'a, T: Lift<Twin = U>, U: 'a> Lift for $Original {
            type Twin = $Twin;
        }
    )*};
}

references! {
    &'a T => &'a U;
    &'a [T] => &'a [U];
    &'a mut T => &'a mut U;
    &'a mut [T] => &'a mut [U];
}

#[diagnostic::do_not_recommend]
impl<'a, T: ToTwin<U> + 'static, U: 'static> ToTwin<&'a U> for &'a T {
    fn to_twin(&self) -> &'a U {
        keep(*self, || T::to_twin(self))
    }
}

#[diagnostic::do_not_recommend]
impl<'a, T: ToTwin<U> + 'static, U: 'static> ToTwin<&'a [U]> for &'a [T] {
    fn to_twin(&self) -> &'a [U] {
        keep(*self, || self.iter().map(T::to_twin).collect::<Vec<U>>()).as_slice()
    }
}

macro_rules! tuples {
    ([$($done:tt)*]) => {};
    ([$($T:ident $U:ident $index:tt)*] $Next:ident $NextTwin:ident $next:tt $($rest:tt)*) => {
        #[diagnostic::do_not_recommend]
        impl<$($T: Lift,)* $Next: Lift> Lift for ($($T,)* $Next,) {
            type Twin = ($($T::Twin,)* $Next::Twin,);
        }

        #[diagnostic::do_not_recommend]
        impl<$($T: ToTwin<$U>, $U,)* $Next: ToTwin<$NextTwin>, $NextTwin>
            ToTwin<($($U,)* $NextTwin,)> for ($($T,)* $Next,)
        {
            fn to_twin(&self) -> ($($U,)* $NextTwin,) {
                ($(self.$index.to_twin(),)* self.$next.to_twin(),)
            }
        }

        tuples!([$($T $U $index)* $Next $NextTwin $next] $($rest)*);
    };
}

tuples!([] A A2 0 B B2 1 C C2 2 D D2 3 E E2 4 F F2 5 G G2 6 H H2 7 I I2 8 J J2 9 K K2 10 L L2 11);
