//! The types whose `Deref` is known to do nothing but lend.

use std::cell::{Ref, RefMut};
use std::ops::Deref;
use std::rc::Rc;
use std::sync::Arc;

/// A pointer of the standard library. It has no fields or methods that hide its target's.
pub trait Pointer: Deref {}

/// A pointer through which the compiler can lend two fields at once.
pub trait BuiltIn: Deref {}

impl<T: ?Sized> BuiltIn for &T {}
impl<T: ?Sized> BuiltIn for &mut T {}
impl<T: ?Sized> BuiltIn for Box<T> {}

/// A type that can be written through with no effect. The macro adds twins whose `deref_mut` only
/// borrows a field.
pub trait Transparent: Deref {}

macro_rules! pointers {
    ($($Pointer:ty),*) => {$(
        impl<T: ?Sized> Pointer for $Pointer {}
        impl<T: ?Sized> Transparent for $Pointer {}
    )*};
}

pointers!(&T, &mut T, Box<T>, Rc<T>, Arc<T>, Ref<'_, T>, RefMut<'_, T>);

impl<T> Transparent for Vec<T> {}
impl Transparent for String {}

#[cfg(feature = "nalgebra")]
mod nalgebra {
    use nalgebra::{Point, Quaternion, SMatrix, Scalar, Translation};

    use super::{Deref, Transparent};

    impl<T, const R: usize, const C: usize> Transparent for SMatrix<T, R, C> where Self: Deref {}
    impl<T: Scalar, const D: usize> Transparent for Point<T, D> where Self: Deref {}
    impl<T, const D: usize> Transparent for Translation<T, D> where Self: Deref {}
    impl<T> Transparent for Quaternion<T> where Self: Deref {}
}
