//! The arguments of one call, and whether their types allow a comparison.
//!
//! The macro names no type: code that never runs calls both functions, and so has the compiler infer
//! each [`Type`]. Arguments form a list, `(first, (second, ()))`.

use std::marker::PhantomData;
use std::ops::Deref;

use super::pairs::Mirror;
use super::pairs::Pairs;
use crate::twin::lift::ToTwin;
use crate::twin::merge::{No, Yes};

/// A type that is left to inference.
pub struct Type<T>(PhantomData<fn(T) -> T>);

#[allow(clippy::new_without_default, reason = "only generated code makes one")]
impl<T> Type<T> {
    /// Any type.
    pub fn new() -> Self {
        Type(PhantomData)
    }

    /// Never called. Takes the type of the parameter that it is passed to.
    pub fn value(&self) -> T {
        unreachable!("only its type is used")
    }

    /// Never called. Takes the type of a result.
    pub fn is(&self, _: T) {}

    /// A twin's argument, for a parameter that the original takes by value.
    pub fn owned<'a, U>(self, name: &'static str, twin: &'a U) -> Given<'a, T, U> {
        Given { name, twin, original: PhantomData }
    }
}

impl<O: ?Sized> Type<&O> {
    /// What a twin's argument refers to.
    pub fn shared<'a, U: ?Sized>(self, name: &'static str, twin: &'a U) -> Given<'a, O, U> {
        Given { name, twin, original: PhantomData }
    }
}

impl<O: ?Sized> Type<&mut O> {
    /// What a twin's argument refers to.
    pub fn exclusive<'a, U: ?Sized>(self, name: &'static str, twin: &'a U) -> Given<'a, O, U> {
        Given { name, twin, original: PhantomData }
    }
}

/// An argument of the twin, whose original has the type `O`.
pub struct Given<'a, O: ?Sized, T: ?Sized> {
    name: &'static str,
    twin: &'a T,
    original: PhantomData<fn(&O)>,
}

/// The copy of an argument that one of the two functions gets.
pub struct Slot<T: ?Sized>(Option<Box<T>>);

impl<T: ?Sized> Slot<T> {
    /// For a parameter that is a reference.
    pub fn lend(&mut self) -> &mut T {
        self.0.as_mut().expect("an argument is passed once")
    }
}

impl<T> Slot<T> {
    /// For a parameter that is a value.
    pub fn take(&mut self) -> T {
        *self.0.take().expect("an argument is passed once")
    }
}

/// A [`Mirror`], a slice of them, or text.
pub trait Argument<T: ?Sized> {
    fn lowered(twin: &T) -> Box<Self>;
    fn lifted(&self) -> Box<T>;
    fn visit(&self, twin: &T, pairs: &mut Pairs);
}

impl<O: Mirror<T> + ToTwin<T>, T> Argument<T> for O {
    fn lowered(twin: &T) -> Box<O> {
        Box::new(O::from_twin(twin))
    }

    fn lifted(&self) -> Box<T> {
        Box::new(self.to_twin())
    }

    fn visit(&self, twin: &T, pairs: &mut Pairs) {
        self.pair(twin, pairs);
    }
}

impl<O: Mirror<T> + ToTwin<T>, T> Argument<[T]> for [O] {
    fn lowered(twin: &[T]) -> Box<[O]> {
        twin.iter().map(O::from_twin).collect()
    }

    fn lifted(&self) -> Box<[T]> {
        self.iter().map(O::to_twin).collect()
    }

    fn visit(&self, twin: &[T], pairs: &mut Pairs) {
        pairs.elements(self.iter(), twin.iter());
    }
}

impl Argument<str> for str {
    fn lowered(twin: &str) -> Box<str> {
        twin.into()
    }

    fn lifted(&self) -> Box<str> {
        self.into()
    }

    fn visit(&self, twin: &str, pairs: &mut Pairs) {
        pairs.discrete(self, twin);
    }
}

/// A list of [`Given`]s.
pub trait Arguments {
    /// A list of [`Slot`]s for the original.
    type Originals;
    /// The same for the twin.
    type Twins;
}

/// A list whose every member can be copied to both sides.
pub trait Comparable: Arguments {
    fn originals(&self) -> Self::Originals;
    fn twins(originals: &Self::Originals) -> Self::Twins;
    /// Visits the arguments themselves, beside their originals.
    fn visit_given(&self, originals: &Self::Originals, pairs: &mut Pairs);
    /// Visits the copies that neither call has consumed.
    fn visit(&self, originals: &Self::Originals, twins: &Self::Twins, pairs: &mut Pairs);
}

impl Arguments for () {
    type Originals = ();
    type Twins = ();
}

impl Comparable for () {
    fn originals(&self) {}

    fn twins((): &()) {}

    fn visit_given(&self, (): &(), _: &mut Pairs) {}

    fn visit(&self, (): &(), (): &(), _: &mut Pairs) {}
}

impl<O: ?Sized, T: ?Sized, Rest: Arguments> Arguments for (Given<'_, O, T>, Rest) {
    type Originals = (Slot<O>, Rest::Originals);
    type Twins = (Slot<T>, Rest::Twins);
}

impl<O: Argument<T> + ?Sized, T: ?Sized, Rest: Comparable> Comparable for (Given<'_, O, T>, Rest) {
    fn originals(&self) -> Self::Originals {
        (Slot(Some(O::lowered(self.0.twin))), self.1.originals())
    }

    fn twins((first, rest): &Self::Originals) -> Self::Twins {
        (Slot(first.0.as_deref().map(O::lifted)), Rest::twins(rest))
    }

    fn visit_given(&self, (first, rest): &Self::Originals, pairs: &mut Pairs) {
        if let Some(original) = &first.0 {
            pairs.within(self.0.name, |pairs| O::visit(original, self.0.twin, pairs));
        }
        self.1.visit_given(rest, pairs);
    }

    fn visit(&self, originals: &Self::Originals, twins: &Self::Twins, pairs: &mut Pairs) {
        if let (Some(original), Some(twin)) = (&originals.0.0, &twins.0.0) {
            pairs.within(self.0.name, |pairs| O::visit(original, twin, pairs));
        }
        self.1.visit(&originals.1, &twins.1, pairs);
    }
}

/// A call with the arguments `A`, whose original returns `O` and whose twin returns `T`.
pub struct Pairing<A, O, T> {
    pub(super) arguments: A,
    results: PhantomData<fn() -> (O, T)>,
}

/// Where method resolution goes on to if a call cannot be compared.
pub struct Incomparable;

impl<A, O, T> Pairing<A, O, T> {
    /// Describes the call.
    pub fn new(arguments: A, _: Type<O>, _: Type<T>) -> Self {
        Pairing { arguments, results: PhantomData }
    }
}

impl<A: Comparable, O: Mirror<T>, T> Pairing<A, O, T> {
    /// The call can be compared.
    pub fn gate(&self) -> Yes {
        Yes
    }
}

impl<A, O, T> Deref for Pairing<A, O, T> {
    type Target = Incomparable;

    fn deref(&self) -> &Incomparable {
        &Incomparable
    }
}

impl Incomparable {
    /// The call cannot be compared.
    pub fn gate(&self) -> No {
        No
    }
}
