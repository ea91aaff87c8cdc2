//! Constants and statics, as twins read them.
//!
//! The macro does not know a constant's type, so method resolution chooses: an inherent method
//! applies where the type has a twin, and the next one along `Deref` otherwise.

use std::cell::Cell;
use std::ops::Deref;

use super::leaked::{in_constant, keep};
use super::lift::{Lift, ToTwin};

/// The twin of a static, or of a constant in static memory. Tables are converted only once.
pub fn shared<T>(original: &'static T) -> &'static T::Twin
where
    T: Lift + ToTwin<<T as Lift>::Twin>,
{
    in_constant(|| keep(original, || original.to_twin()))
}

/// An associated constant of a twin. It is computed on use, as a twin's arithmetic is not `const`.
#[derive(Debug)]
pub struct Thunk<T>(pub fn() -> T);

/// A constant that is read by value.
pub struct Constant<T>(Unlifted<T>);

/// A constant that has no twin, or already is one.
pub struct Unlifted<T>(Cell<Option<T>>);

impl<T> Constant<T> {
    /// Wraps the constant.
    pub fn new(value: T) -> Self {
        Constant(Unlifted(Cell::new(Some(value))))
    }
}

impl<T: Lift + ToTwin<<T as Lift>::Twin>> Constant<T> {
    /// The twin.
    pub fn twin(&self) -> T::Twin {
        in_constant(|| self.0.twin().to_twin())
    }
}

impl<T> Constant<Thunk<T>> {
    /// The computed value.
    pub fn twin(&self) -> T {
        (self.0.twin().0)()
    }
}

impl<T> Deref for Constant<T> {
    type Target = Unlifted<T>;

    fn deref(&self) -> &Unlifted<T> {
        &self.0
    }
}

impl<T> Unlifted<T> {
    /// The constant as it is.
    pub fn twin(&self) -> T {
        self.0.take().expect("a constant is read once")
    }
}

/// A constant that is indexed or borrowed.
pub struct Table<'a, T>(UnliftedTable<'a, T>);

/// As [`Unlifted`].
pub struct UnliftedTable<'a, T>(&'a T);

impl<'a, T> Table<'a, T> {
    /// Wraps the constant.
    pub fn new(value: &'a T) -> Self {
        Table(UnliftedTable(value))
    }
}

impl<T: Lift + ToTwin<<T as Lift>::Twin>> Table<'static, T> {
    /// The twin.
    pub fn twin(&self) -> &'static T::Twin {
        shared(self.0.0)
    }
}

impl<T> Table<'_, Thunk<T>> {
    /// The computed value.
    pub fn twin(&self) -> Box<T> {
        Box::new((self.0.0.0)())
    }
}

impl<'a, T> Deref for Table<'a, T> {
    type Target = UnliftedTable<'a, T>;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<'a, T> UnliftedTable<'a, T> {
    /// The constant as it is.
    pub fn twin(&self) -> &'a T {
        self.0
    }
}
