//! Code that a gate chooses by type, as in a method call that goes to a model for one receiver.
//!
//! Both sides must pass the type checker. On the side that is not taken, `taken` or `untaken` lets a
//! value have any type, and what follows `pass` or `fail` is dead to the borrow checker.

#![allow(missing_docs, reason = "each method is explained above")]

use std::any::type_name;
use std::convert::Infallible;
use std::marker::PhantomData;

use super::merge::{No, Yes};
use super::oracle::Type;
use super::probe::Of;
use super::support::Reason;
use crate::explore;

const NOT_TAKEN: &str = "a gate takes only one side";

#[allow(clippy::should_implement_trait, reason = "generated code imports no trait for it")]
impl Yes {
    pub fn not(self) -> No {
        No
    }

    pub fn or<G>(self, _: G) -> Yes {
        Yes
    }

    pub fn fail(self) -> Infallible {
        unreachable!("{NOT_TAKEN}")
    }

    pub fn taken<T>(self, value: T) -> T {
        value
    }

    pub fn untaken<T, U>(self, _: T) -> U {
        unreachable!("{NOT_TAKEN}")
    }

    pub fn by_value<T>(self, _: &Type<T>, receiver: impl ByValue<T>) -> T {
        receiver.by_value()
    }

    /// Fails to compile, if the function that it is in can be reached.
    pub fn refuse<R: Reason>(self) {
        const { panic!("{}", R::TEXT) }
    }
}

#[allow(clippy::should_implement_trait, reason = "generated code imports no trait for it")]
impl No {
    pub fn not(self) -> Yes {
        Yes
    }

    pub fn or<G>(self, other: G) -> G {
        other
    }

    pub fn fail(self) {}

    pub fn taken<T, U>(self, _: T) -> U {
        unreachable!("{NOT_TAKEN}")
    }

    pub fn untaken<T>(self, value: T) -> T {
        value
    }

    pub fn by_value<T>(self, _: &Type<T>, _: impl Sized) -> T {
        unreachable!("{NOT_TAKEN}")
    }

    pub fn refuse<R: Reason>(self) {}
}

/// Borrows a receiver as a method that takes `&mut self` does, whether or not it is a reference.
pub trait Receiver {
    fn __qz_exclusive(&mut self) -> &mut Self {
        self
    }
}

impl<T: ?Sized> Receiver for T {}

/// A receiver for a method that takes `self`, from behind any number of references.
pub fn copied<T: Copy>(_: &Type<T>, receiver: &T) -> T {
    *receiver
}

/// A receiver that a method which takes `self` of type `T` can be called on.
pub trait ByValue<T> {
    fn by_value(self) -> T;
}

impl<T> ByValue<T> for T {
    fn by_value(self) -> T {
        self
    }
}

impl<T: Copy> ByValue<T> for &T {
    fn by_value(self) -> T {
        *self
    }
}

impl<T: Copy> ByValue<T> for &mut T {
    fn by_value(self) -> T {
        *self
    }
}

/// The type of a receiver that no gate took, which may yet turn out to be a modelled one.
pub struct Passed<T: ?Sized>(PhantomData<T>);

#[allow(clippy::new_without_default, reason = "only generated code makes one")]
impl<T: ?Sized> Passed<T> {
    pub fn new() -> Self {
        Passed(PhantomData)
    }

    /// Never called. Settles the type.
    pub fn is(&self, _: Of<T>) {}

    /// Stops the analysis if this is `Owner`, or, for the method of a trait, a trait object. Names
    /// can coincide, so they serve only to refuse.
    #[track_caller]
    pub fn must_not_be<Owner>(&self, _: &Type<Owner>, function: &'static str, of_trait: bool) {
        let bare = |name: &'static str| name.trim_start_matches("&mut ").trim_start_matches('&');
        let own = bare(type_name::<T>());
        if own == bare(type_name::<Owner>()) || (of_trait && own.starts_with("dyn ")) {
            explore::miss_model(function);
        }
    }
}

/// Stands for a call that has been refused.
pub fn nothing() {}
