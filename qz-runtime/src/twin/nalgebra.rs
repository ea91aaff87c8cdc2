//! Twins of nalgebra's types: the same types over `Quad`.

use std::ops::Mul;

use nalgebra::allocator::Allocator;
use nalgebra::{
    Complex, DefaultAllocator, Dim, Dyn, Isometry, Matrix, OMatrix, Point, Quaternion, Rotation,
    SMatrix, Scalar, Storage, Translation, Unit, VecStorage,
};

use super::lift::{Lift, ToTwin};
use super::owned::Owned;
use crate::explore::{Loader, Saver, State};
use crate::scalar::{Precision, Quad};

/// A matrix whose number of rows is known only at run time, such as `DMatrix` and `DVector`.
type Growable<T, C> = Matrix<T, Dyn, C, VecStorage<T, Dyn, C>>;

/// For a type that is made of some parts and nothing else. `parts` lends them, and `make` takes
/// them in the same order.
macro_rules! twins {
    ($(
        [$($generics:tt)*] $Original:ty => $Twin:ty,
        parts |$whole:ident| { $($name:ident: $part:expr),* },
        make $make:expr;
    )*) => {$(
        impl<T: Scalar + Lift<Twin = U>, U: Scalar, $($generics)*> Lift for $Original {
            type Twin = $Twin;
        }

        impl<T: Scalar + ToTwin<U>, U: Scalar, $($generics)*> ToTwin<$Twin> for $Original {
            fn to_twin(&self) -> $Twin {
                let $whole = self;
                $(let $name = ToTwin::to_twin($part);)*
                $make
            }
        }

        impl<T: Scalar + State, $($generics)*> State for $Original {
            fn save(&self, to: &mut Saver) {
                let $whole = self;
                $(to.part(stringify!($name), $part);)*
            }

            fn restore(&mut self, from: &mut Loader<'_>) {
                *self = Self::build(from);
            }

            fn build(from: &mut Loader<'_>) -> Self {
                $(let $name = State::build(from);)*
                $make
            }
        }

        impl<T: Scalar + Owned, $($generics)*> Owned for $Original where Self: std::panic::RefUnwindSafe {}
    )*};
}

twins! {
    [const R: usize, const C: usize] SMatrix<T, R, C> => SMatrix<U, R, C>,
    parts |matrix| { columns: &matrix.data.0 },
    make SMatrix::from_data(nalgebra::ArrayStorage(columns));

    [C: Dim] Growable<T, C> => Growable<U, C>,
    parts |matrix| { shape: &matrix.shape(), elements: matrix.data.as_vec() },
    make growable(shape, elements);

    [const D: usize] Point<T, D> => Point<U, D>,
    parts |point| { coords: &point.coords },
    make Point { coords };

    [] Quaternion<T> => Quaternion<U>,
    parts |quaternion| { coords: &quaternion.coords },
    make Quaternion { coords };

    [] Complex<T> => Complex<U>,
    parts |complex| { re: &complex.re, im: &complex.im },
    make Complex { re, im };

    [const D: usize] Rotation<T, D> => Rotation<U, D>,
    parts |rotation| { matrix: rotation.matrix() },
    make Rotation::from_matrix_unchecked(matrix);

    [const D: usize] Translation<T, D> => Translation<U, D>,
    parts |translation| { vector: &translation.vector },
    make Translation { vector };
}

fn growable<T, C: Dim>((rows, columns): (usize, usize), elements: Vec<T>) -> Growable<T, C> {
    Matrix::from_data(VecStorage::new(Dyn(rows), C::from_usize(columns), elements))
}

impl<T: Lift> Lift for Unit<T> {
    type Twin = Unit<T::Twin>;
}

impl<T: ToTwin<U>, U> ToTwin<Unit<U>> for Unit<T> {
    fn to_twin(&self) -> Unit<U> {
        Unit::new_unchecked(self.as_ref().to_twin())
    }
}

impl<T: State> State for Unit<T> {
    fn save(&self, to: &mut Saver) {
        self.as_ref().save(to);
    }

    fn restore(&mut self, from: &mut Loader<'_>) {
        self.as_mut_unchecked().restore(from);
    }

    fn build(from: &mut Loader<'_>) -> Self {
        Unit::new_unchecked(T::build(from))
    }
}

impl<T: Owned> Owned for Unit<T> {}

impl<T: Lift, R: Lift, const D: usize> Lift for Isometry<T, R, D> {
    type Twin = Isometry<T::Twin, R::Twin, D>;
}

impl<T: Scalar + ToTwin<U>, U: Scalar, R: ToTwin<S>, S, const D: usize> ToTwin<Isometry<U, S, D>>
    for Isometry<T, R, D>
{
    fn to_twin(&self) -> Isometry<U, S, D> {
        Isometry { rotation: self.rotation.to_twin(), translation: self.translation.to_twin() }
    }
}

impl<T: Scalar + State, R: State, const D: usize> State for Isometry<T, R, D> {
    fn save(&self, to: &mut Saver) {
        to.part("rotation", &self.rotation);
        to.part("translation", &self.translation);
    }

    fn restore(&mut self, from: &mut Loader<'_>) {
        *self = Self::build(from);
    }

    fn build(from: &mut Loader<'_>) -> Self {
        Isometry { rotation: R::build(from), translation: State::build(from) }
    }
}

impl<T: Scalar + Owned, R: Owned, const D: usize> Owned for Isometry<T, R, D> {}

/// nalgebra has `scalar * x` for the plain floats only, and computes it as `x * scalar`.
macro_rules! left_products {
    ($([$($generics:tt)*] [$($bounds:tt)*] $Right:ty => $Output:ty;)*) => {$(
        left_products!(@impl [$($generics)*] [$($bounds)*] $Right => $Output);
        left_products!(@impl [$($generics)*] [$($bounds)*] &$Right => $Output);
    )*};
    (@impl [$($generics:tt)*] [$($bounds:tt)*] $Right:ty => $Output:ty) => {
        impl<F: Precision, $($generics)*> Mul<$Right> for Quad<F> where $($bounds)* {
            type Output = $Output;

            fn mul(self, right: $Right) -> $Output {
                right * self
            }
        }
    };
}

left_products! {
    [R: Dim, C: Dim, S: Storage<Quad<F>, R, C>] [DefaultAllocator: Allocator<R, C>]
    Matrix<Quad<F>, R, C, S> => OMatrix<Quad<F>, R, C>;
    [const D: usize] [] Point<Quad<F>, D> => Point<Quad<F>, D>;
    [] [] Quaternion<Quad<F>> => Quaternion<Quad<F>>;
}
