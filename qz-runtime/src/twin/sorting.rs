//! Unstable sorts. Their order of ties depends on the size of an element, which a twin changes.
//!
//! The standard library sorts and selects in short slices by insertion, whatever the element. In a
//! longer one, a twin refuses where the original could have arranged the elements otherwise.

use std::any::type_name;
use std::cmp::Ordering;
use std::ops::{Deref, DerefMut};

use crate::explore::{self, State, are_alike};
use crate::scalar::Quad;

const LONGEST_INSERTION_SORT: usize = 20;
const LONGEST_INSERTION_SELECT: usize = 16;
/// Up to this size, in bytes, all elements are partitioned in the same way.
const LARGEST_SMALL_ELEMENT: usize = 96;

/// Gives a slice, or whatever leads to one, the checked sorts.
pub trait Sortable<T> {
    /// The slice, with methods named as its own.
    fn __qz_sortable(&mut self) -> Sorter<'_, T>;
}

impl<T> Sortable<T> for [T] {
    fn __qz_sortable(&mut self) -> Sorter<'_, T> {
        Sorter(Opaque(self))
    }
}

/// A slice whose elements may be states, which can be told apart.
pub struct Sorter<'a, T>(Opaque<'a, T>);

/// Where method resolution goes on to for other elements.
pub struct Opaque<'a, T>(&'a mut [T]);

impl<'a, T> Deref for Sorter<'a, T> {
    type Target = Opaque<'a, T>;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<T> DerefMut for Sorter<'_, T> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}

macro_rules! sorts {
    ([$($bounds:tt)*] $Sorter:ident, $may_swap:expr) => {
        #[allow(missing_docs, reason = "each is the slice's method of that name")]
        impl<T: $($bounds)*> $Sorter<'_, T> {
            #[track_caller]
            pub fn sort_unstable_by(&mut self, compare: impl FnMut(&T, &T) -> Ordering) {
                Opaque::sort(self, compare, $may_swap);
            }

            #[track_caller]
            pub fn sort_unstable_by_key<K: Ord>(&mut self, mut key: impl FnMut(&T) -> K) {
                self.sort_unstable_by(|a, b| key(a).cmp(&key(b)));
            }

            #[track_caller]
            pub fn sort_unstable(&mut self)
            where
                T: Ord,
            {
                self.sort_unstable_by(T::cmp);
            }
        }
    };
}

sorts!([State] Sorter, are_alike);
sorts!([] Opaque, |_, _| false);

impl<T> Opaque<'_, T> {
    #[track_caller]
    fn sort(&mut self, mut compare: impl FnMut(&T, &T) -> Ordering, may_swap: fn(&T, &T) -> bool) {
        self.0.sort_unstable_by(&mut compare);
        let mut neighbours = self.0.windows(2);
        if may_hold_floats::<T>()
            && self.0.len() > LONGEST_INSERTION_SORT
            && neighbours
                .any(|two| compare(&two[0], &two[1]).is_eq() && !may_swap(&two[0], &two[1]))
        {
            explore::refuse_ties();
        }
    }
}

impl<'a, T> Sorter<'a, T> {
    /// The slice, for one of its `select_nth_unstable` methods.
    #[track_caller]
    pub fn selecting(self) -> &'a mut [T] {
        let is_large = size_of::<T>() > LARGEST_SMALL_ELEMENT && may_hold_floats::<T>();
        if self.0.0.len() > LONGEST_INSERTION_SELECT && is_large {
            explore::refuse_ties();
        }
        self.0.0
    }
}

/// False for a type with no room for a `Quad`, and for arrays and tuples of primitives.
fn may_hold_floats<T>() -> bool {
    size_of::<T>() >= size_of::<Quad<f32>>()
        && align_of::<T>() >= align_of::<Quad<f32>>()
        && type_name::<T>().contains("::")
}
