//! Has the compiler confirm what the macros took from the source. None of it runs.

use super::merge::{No, Yes};
use crate::scalar::Quad;

/// Holds between a type and itself.
#[diagnostic::on_unimplemented(
    message = "qz misread this name: it is `{Self}`, and the twin would use `{Taken}`",
    label = "a macro or a `cfg` that qz cannot see decides what this means",
    note = "write the full path of the item that is meant"
)]
pub trait Is<Taken: ?Sized> {}

#[diagnostic::do_not_recommend]
impl<T: ?Sized> Is<T> for T {}

/// Compiles only if the type that the user wrote is the one that the macro took it for.
pub fn same_type<Written: Is<Taken> + ?Sized, Taken: ?Sized>() {}

/// Holds for two values of one type. A function's type is its own alone.
#[diagnostic::on_unimplemented(
    message = "qz misread this name: the twin would use another item than the original does",
    label = "a macro or a `cfg` that qz cannot see decides what this means",
    note = "write the full path of the item that is meant"
)]
pub trait SameItem {}

#[diagnostic::do_not_recommend]
impl<T> SameItem for (T, T) {}

/// Compiles only if the function or variant that the user wrote is the one that the macro took it for.
pub fn same_item(_: impl SameItem) {}

/// As [`SameItem`], for a method by its bare name and the trait's of that name.
#[diagnostic::on_unimplemented(
    message = "an inherent method with no twin hides a trait's method of the same name",
    note = "put `#[abstract_eval]` on its `impl` block, or rename one of the two"
)]
pub trait SameMethod {}

#[diagnostic::do_not_recommend]
impl<T> SameMethod for (T, T) {}

/// Compiles only if no inherent method hides the trait's.
pub fn same_method(_: impl SameMethod) {}

/// Whether an original type has a destructor, and whether its twin has.
#[diagnostic::on_unimplemented(
    message = "this type has a destructor, and its twin has none",
    note = "put `#[abstract_eval]` on its `impl Drop` too"
)]
pub trait Destructors {}

#[diagnostic::do_not_recommend]
impl Destructors for (Yes, Yes) {}
#[diagnostic::do_not_recommend]
impl<G> Destructors for (No, G) {}

/// Compiles only if the twin has not lost a destructor.
pub fn same_destructor(_: impl Destructors) {}

/// A place for confirmations that need the parameters of both a type and its twin.
pub trait Confirmed<Twin> {
    /// Never called.
    fn confirm(&self, twin: &Twin);
}

/// Fails to compile, in a constant, for a type that has room for the twin of a float.
pub const fn same_size<T>() {
    assert!(
        size_of::<T>() < size_of::<Quad<f32>>() || align_of::<T>() < align_of::<Quad<f32>>(),
        "this constant would measure a twin: name a concrete type, as in `size_of::<f32>()`"
    );
}
