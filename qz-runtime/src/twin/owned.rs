//! The states that borrow nothing.

use std::cmp::Ordering;
use std::collections::VecDeque;
use std::convert::Infallible;
use std::marker::PhantomData;
use std::num::{NonZero, Saturating, Wrapping};
use std::ops::{Range, RangeInclusive};
use std::panic::RefUnwindSafe;
use std::time::Duration;

use crate::explore::State;
use crate::scalar::{Precision, Quad};

/// A state that holds no borrow of a variable, so that it may be alive while a merge point writes
/// to any.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be the scalar of a twin",
    note = "a twin's float parameter is a `Quad<f32>` or a `Quad<f64>`"
)]
pub trait Owned: State + Sync + RefUnwindSafe {}

macro_rules! owned {
    ($([$($generics:tt)*] $Type:ty;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> Owned for $Type {}
    )*};
    ($($Integer:ty)*) => {$(
        owned! {
            [] $Integer; [] NonZero<$Integer>; [] Wrapping<$Integer>; [] Saturating<$Integer>;
            [] RangeInclusive<$Integer>;
        }
    )*};
}

owned!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);
owned! {
    [] (); [] bool; [] char; [] f32; [] f64; [] String; [] Duration; [] Ordering; [] Infallible;
    // In practice a literal, as in `Result<f32, &'static str>`.
    [] &str;
    [F: Precision] Quad<F>;
    [T: Sync + RefUnwindSafe + ?Sized] PhantomData<T>;
    [T: Owned] [T];
    [T: Owned, const N: usize] [T; N];
    [T: Owned] Option<T>;
    [T: Owned] Box<T>;
    [T: Owned] Box<[T]>;
    [T: Owned] Vec<T>;
    [T: Owned] VecDeque<T>;
    [T: Owned] Range<T>;
    [T: Owned, E: Owned] Result<T, E>;
}

macro_rules! tuples {
    () => {};
    ($First:ident $($T:ident)*) => {
        owned!([$First: Owned, $($T: Owned),*] ($First, $($T),*););
        tuples!($($T)*);
    };
}

tuples!(A B C D E F G H I J K L);
