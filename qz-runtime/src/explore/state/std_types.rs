//! [`State`] for the types of the standard library.

use std::cmp::Ordering;
use std::collections::VecDeque;
use std::convert::Infallible;
use std::marker::PhantomData;
use std::num::{NonZero, Saturating, Wrapping};
use std::ops::{Range, RangeBounds, RangeInclusive};
use std::time::Duration;

use super::layout::Layout;
use super::saver::Saver;
use super::traits::{Loader, State};

/// For a type that holds no reference, so that `restore` can replace the whole value.
macro_rules! rebuilt {
    ($Type:ty, |$value:ident, $to:ident| $save:expr, |$from:ident| $build:expr) => {
        impl State for $Type {
            #[inline]
            fn save(&self, $to: &mut Saver) {
                let $value = self;
                $save;
            }

            #[inline]
            fn restore(&mut self, from: &mut Loader<'_>) {
                *self = Self::build(from);
            }

            #[inline]
            fn build($from: &mut Loader<'_>) -> Self {
                $build
            }
        }
    };
}

const AS_SAVED: &str = "a state is read as it was saved";

rebuilt!((), |_unit, _to| {}, |_from| {});
rebuilt!(bool, |flag, to| to.word(u64::from(*flag)), |from| from.word() != 0);
rebuilt!(char, |c, to| to.word(u64::from(*c)), |from| u32::build(from).try_into().expect(AS_SAVED));
rebuilt!(f32, |x, to| x.to_bits().save(to), |from| f32::from_bits(State::build(from)));
rebuilt!(f64, |x, to| x.to_bits().save(to), |from| f64::from_bits(State::build(from)));
rebuilt!(Ordering, |order, to| (*order as i8).save(to), |from| i8::build(from).cmp(&0));
rebuilt!(Duration, |time, to| (time.as_secs(), time.subsec_nanos()).save(to), |from| {
    Duration::new(State::build(from), State::build(from))
});
rebuilt!(String, |text, to| save_text(text, to), |from| {
    String::from_utf8(State::build(from)).expect(AS_SAVED)
});

/// As a `Vec` of its bytes.
fn save_text(text: &String, to: &mut Saver) {
    Layout::with_capacity(text.capacity()).save(to);
    text.as_bytes().save(to);
}

macro_rules! integers {
    ($($Integer:ty)*) => {$(
        rebuilt!(
            $Integer,
            |n, to| for shift in (0..<$Integer>::BITS).step_by(64) {
                to.word((*n >> shift) as u64);
            },
            |from| {
                let shifts = (0..<$Integer>::BITS).step_by(64);
                shifts.fold(0, |n, shift| n | (from.word() as $Integer) << shift)
            }
        );
        rebuilt!(NonZero<$Integer>, |n, to| n.get().save(to), |from| {
            NonZero::new(State::build(from)).expect(AS_SAVED)
        });
        rebuilt!(Wrapping<$Integer>, |n, to| n.0.save(to), |from| Wrapping(State::build(from)));
        rebuilt!(Saturating<$Integer>, |n, to| n.0.save(to), |from| Saturating(State::build(from)));
        rebuilt!(
            RangeInclusive<$Integer>,
            |range, to| {
                // Only an exhausted range excludes its end.
                let exhausted = matches!(range.end_bound(), std::ops::Bound::Excluded(_));
                (*range.start(), *range.end(), exhausted).save(to)
            },
            |from| {
                let mut range = State::build(from)..=State::build(from);
                if bool::build(from) {
                    range.nth(usize::MAX);
                }
                range
            }
        );
    )*};
}

integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

impl State for Infallible {
    fn save(&self, _: &mut Saver) {}

    fn restore(&mut self, _: &mut Loader<'_>) {}

    fn build(_: &mut Loader<'_>) -> Self {
        unreachable!("{AS_SAVED}")
    }
}

impl<T: ?Sized> State for PhantomData<T> {
    fn save(&self, _: &mut Saver) {}

    fn restore(&mut self, _: &mut Loader<'_>) {}

    fn build(_: &mut Loader<'_>) -> Self {
        PhantomData
    }
}

impl<T: State> State for Range<T> {
    fn save(&self, to: &mut Saver) {
        to.part("start", &self.start);
        to.part("end", &self.end);
    }

    fn restore(&mut self, from: &mut Loader<'_>) {
        self.start.restore(from);
        self.end.restore(from);
    }

    fn build(from: &mut Loader<'_>) -> Self {
        T::build(from)..T::build(from)
    }
}

macro_rules! tuples {
    ([$($T:ident $index:tt)*]) => {};
    ([$($T:ident $index:tt)*] $Next:ident $next:tt $($rest:tt)*) => {
        impl<$($T: State,)* $Next: State> State for ($($T,)* $Next,) {
            fn save(&self, to: &mut Saver) {
                $(to.part($index, &self.$index);)*
                to.part($next, &self.$next);
            }

            fn restore(&mut self, from: &mut Loader<'_>) {
                $(self.$index.restore(from);)*
                self.$next.restore(from);
            }

            fn build(from: &mut Loader<'_>) -> Self {
                ($($T::build(from),)* $Next::build(from),)
            }
        }

        tuples!([$($T $index)* $Next $next] $($rest)*);
    };
}

tuples!([] A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7 I 8 J 9 K 10 L 11);

fn save_elements<'a, T: State + 'a>(elements: impl IntoIterator<Item = &'a T>, to: &mut Saver) {
    for (index, element) in elements.into_iter().enumerate() {
        to.part(index, element);
    }
}

impl<T: State, const N: usize> State for [T; N] {
    fn save(&self, to: &mut Saver) {
        save_elements(self, to);
    }

    fn restore(&mut self, from: &mut Loader<'_>) {
        self.iter_mut().for_each(|element| element.restore(from));
    }

    fn build(from: &mut Loader<'_>) -> Self {
        std::array::from_fn(|_| T::build(from))
    }
}

impl<T: State> State for [T] {
    fn save(&self, to: &mut Saver) {
        self.len().save(to);
        save_elements(self, to);
    }

    fn restore(&mut self, from: &mut Loader<'_>) {
        if usize::build(from) != self.len() {
            from.pinned();
        }
        self.iter_mut().for_each(|element| element.restore(from));
    }
}

/// Keeps the elements that stay, and so their references.
macro_rules! restore_elements {
    ($sequence:ident, $from:ident) => {
        let length = usize::build($from);
        $sequence.truncate(length);
        $sequence.iter_mut().for_each(|element| element.restore($from));
        $sequence.extend(($sequence.len()..length).map(|_| T::build($from)));
    };
}

macro_rules! growable {
    ($($Sequence:ident: $layout:expr, $build:ident, $arrange:ident;)*) => {$(
        impl<T: State> State for $Sequence<T> {
            fn save(&self, to: &mut Saver) {
                $layout(self).save(to);
                self.len().save(to);
                save_elements(self, to);
            }

            fn restore(&mut self, from: &mut Loader<'_>) {
                let layout = Layout::load(|| from.word());
                restore_elements!(self, from);
                layout.$arrange(self);
            }

            fn build(from: &mut Loader<'_>) -> Self {
                Layout::load(|| from.word()).$build((0..usize::build(from)).map(|_| T::build(from)))
            }
        }
    )*};
}

growable! {
    Vec: |vec: &Self| Layout::with_capacity(vec.capacity()), vec, arrange_vec;
    VecDeque: Layout::of_deque, deque, arrange_deque;
}

impl<T: State> State for Box<T> {
    fn save(&self, to: &mut Saver) {
        T::save(self, to);
    }

    fn restore(&mut self, from: &mut Loader<'_>) {
        T::restore(self, from);
    }

    fn build(from: &mut Loader<'_>) -> Self {
        Box::new(T::build(from))
    }
}

impl<T: State> State for Box<[T]> {
    fn save(&self, to: &mut Saver) {
        <[T]>::save(self, to);
    }

    fn restore(&mut self, from: &mut Loader<'_>) {
        let mut elements = std::mem::take(self).into_vec();
        restore_elements!(elements, from);
        *self = elements.into();
    }

    fn build(from: &mut Loader<'_>) -> Self {
        (0..usize::build(from)).map(|_| T::build(from)).collect()
    }
}

impl<T: State> State for Option<T> {
    fn save(&self, to: &mut Saver) {
        self.is_some().save(to);
        if let Some(content) = self {
            content.save(to);
        }
    }

    fn restore(&mut self, from: &mut Loader<'_>) {
        match (bool::build(from), self) {
            (true, Some(content)) => content.restore(from),
            (is_some, place) => *place = is_some.then(|| T::build(from)),
        }
    }

    fn build(from: &mut Loader<'_>) -> Self {
        bool::build(from).then(|| T::build(from))
    }
}

impl<T: State, E: State> State for Result<T, E> {
    fn save(&self, to: &mut Saver) {
        self.is_ok().save(to);
        match self {
            Ok(content) => content.save(to),
            Err(error) => error.save(to),
        }
    }

    fn restore(&mut self, from: &mut Loader<'_>) {
        match (bool::build(from), self) {
            (true, Ok(content)) => content.restore(from),
            (false, Err(error)) => error.restore(from),
            (true, place) => *place = Ok(T::build(from)),
            (false, place) => *place = Err(E::build(from)),
        }
    }

    fn build(from: &mut Loader<'_>) -> Self {
        if bool::build(from) { Ok(T::build(from)) } else { Err(E::build(from)) }
    }
}

fn pin_referent<T: ?Sized>(referent: &T, to: &mut Saver) {
    to.pin(std::ptr::from_ref(referent).addr());
    to.pin(size_of_val(referent));
}

macro_rules! shared_references {
    ($([$($generics:tt)*] $Referent:ty;)*) => {$(
        /// The referent has no interior mutability, so it cannot change while it is borrowed.
        impl<$($generics)*> State for &$Referent {
            fn save(&self, to: &mut Saver) {
                pin_referent::<$Referent>(self, to);
            }

            fn restore(&mut self, _: &mut Loader<'_>) {}

            fn build(from: &mut Loader<'_>) -> Self {
                from.pinned()
            }
        }
    )*};
}

shared_references! {
    [T: State + ?Sized] T;
    [] str;
}

impl<T: State + ?Sized> State for &mut T {
    fn save(&self, to: &mut Saver) {
        pin_referent::<T>(self, to);
        T::save(self, to);
    }

    fn restore(&mut self, from: &mut Loader<'_>) {
        T::restore(self, from);
    }

    fn build(from: &mut Loader<'_>) -> Self {
        from.pinned()
    }
}
