//! Asks the compiler, from a macro's output, whether a variable's type has a property.
//!
//! A method whose bounds do not hold is passed over for the one of the same name along `Deref`, so
//! the answer is the type of the result: [`Yes`] or [`No`]. Probes sit in code that never runs.

#![allow(drop_bounds, reason = "`drops` asks for the impl itself")]

use std::marker::PhantomData;
use std::ops::{Deref, DerefMut};
use std::panic::{RefUnwindSafe, UnwindSafe};

use super::items::{Items, Rewind};
use super::merge::{No, Yes};
use super::owned::Owned;
use super::pointers::{BuiltIn, Pointer, Transparent};
use crate::explore::State;
use crate::scalar::{Precision, Quad};

/// The first choice of each probe.
pub struct Of<T: ?Sized>(Second<T>);

/// The second choice.
pub struct Second<T: ?Sized>(Third<T>);

/// The third choice.
pub struct Third<T: ?Sized>(PhantomData<T>);

/// The answer where no choice applies.
pub struct Otherwise;

impl<T: ?Sized> Of<T> {
    /// Probes the type of a place.
    pub fn new(_: &T) -> Self {
        Self::TYPE
    }

    const TYPE: Self = Of(Second(Third(PhantomData)));
}

/// Probes that go on to another type where they can, and stay where they cannot.
macro_rules! steps {
    ($(#[$doc:meta] $name:ident: $Bound:ident;)*) => {$(
        impl<T: $Bound + ?Sized> Of<T> {
            #[$doc]
            pub fn $name(&self) -> Of<T::Target> {
                Of::TYPE
            }
        }

        impl<T: ?Sized> Second<T> {
            #[$doc]
            pub fn $name(&self) -> Of<T> {
                Of::TYPE
            }
        }
    )*};
}

steps! {
    /// Through a pointer of the standard library.
    peel: Pointer;
    /// Through a reference or a box.
    unbox: BuiltIn;
    /// Through a `DerefMut` that has no effect.
    pierce: Transparent;
    /// Through any `Deref`.
    follow: Deref;
}

impl<T: ?Sized> Of<T> {
    /// Probes two types together.
    pub fn beside<U: ?Sized>(&self, _: Of<U>) -> Of<(PhantomData<T>, PhantomData<U>)> {
        Of::TYPE
    }
}

impl<T: ?Sized> Deref for Of<T> {
    type Target = Second<T>;

    fn deref(&self) -> &Second<T> {
        &self.0
    }
}

impl<T: ?Sized> Deref for Second<T> {
    type Target = Third<T>;

    fn deref(&self) -> &Third<T> {
        &self.0
    }
}

impl<T: ?Sized> Deref for Third<T> {
    type Target = Otherwise;

    fn deref(&self) -> &Otherwise {
        &Otherwise
    }
}

macro_rules! probes {
    ($(#[$doc:meta] $name:ident: $([$($bounds:tt)*] $Level:ty),*;)*) => {$(
        $(impl<T: $($bounds)*> $Level {
            #[$doc]
            pub fn $name(&self) -> Yes {
                Yes
            }
        })*

        impl Otherwise {
            #[$doc]
            pub fn $name(&self) -> No {
                No
            }
        }
    )*};
}

/// Nothing changes through a shared borrow of it, as far as auto traits tell: `Sync` rules out cells,
/// and `RefUnwindSafe` the locks and atomics of other crates. Those of the standard library pass, so
/// code that can reach one also asks for a [`State`].
pub trait Frozen {}

impl<T: Sync + RefUnwindSafe + ?Sized> Frozen for T {}

/// A twin type with a certain member: an inherent method that only forwards to a trait, or a field
/// that does not lie behind its `Deref`. `KEY` is a hash of the names.
pub trait Has<const KEY: u64> {}

/// See [`Has`].
pub struct Member<const KEY: u64>;

/// Two types beside each other.
type Two<T, U> = Of<(PhantomData<T>, PhantomData<U>)>;

probes! {
    /// See [`Frozen`].
    frozen: [Frozen + ?Sized] Of<T>;
    /// A use by value neither moves nor changes it.
    copied: [Copy + Frozen] Of<T>;
    /// `frozen`, in a crate that has no lock.
    sync: [Sync + ?Sized] Of<T>;
    /// `copied`, in such a crate.
    sync_copy: [Copy + Sync] Of<T>;
    /// It can be saved and restored.
    state: [State + ?Sized] Of<T>;
    /// It is a state that borrows nothing.
    owned: [Owned + ?Sized] Of<T>;
    /// It holds no exclusive borrow, not even a `'static` one, which `UnwindSafe` rules out.
    inert: [Owned + UnwindSafe + ?Sized] Of<T>, [Copy + Frozen] Second<T>;
    /// A loop over it can go back to an earlier item.
    rewinds: [Rewind + Frozen] Of<Items<T>>;
    /// It is an exclusive borrow of a state.
    exclusive: [State + ?Sized] Of<&mut T>;
    /// It is `exclusive` or `copied`.
    exclusive_or_copied: [State + ?Sized] Of<&mut T>, [Copy + Frozen] Second<T>;
    /// It is `exclusive` or `inert`.
    exclusive_or_inert: [State + ?Sized] Of<&mut T>, [Copy + Frozen] Second<T>, [Owned + UnwindSafe] Third<T>;
    /// It has a destructor of its own.
    drops: [Drop + ?Sized] Of<T>;
    /// A field or a `*` of it may run the user's code when it is read.
    derefs: [Deref + ?Sized] Of<T>;
    /// The same, when it is written.
    derefs_mut: [DerefMut + ?Sized] Of<T>;
    /// Its `*` has no effect.
    transparent: [Transparent + ?Sized] Of<T>;
    /// Its `*` is the compiler's own.
    built_in: [BuiltIn + ?Sized] Of<T>;
    /// It is a float.
    float: [Precision] Of<Quad<T>>;
    /// In the original, the compiler itself implements its operators.
    primitive: [Primitive] Of<T>;
    /// The two types are one.
    same: [?Sized] Two<T, T>;
}

impl<T: Has<KEY> + ?Sized, const KEY: u64> Two<T, Member<KEY>> {
    /// See [`Has`].
    pub fn has(&self) -> Yes {
        Yes
    }
}

impl Otherwise {
    /// See [`Has`].
    pub fn has(&self) -> No {
        No
    }
}

/// The twin of a number or of `bool`.
pub trait Primitive {}

macro_rules! primitives {
    ($($Type:ty)*) => { $(impl Primitive for $Type {})* };
}

primitives!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize bool);

impl<F: Precision> Primitive for Quad<F> {}
