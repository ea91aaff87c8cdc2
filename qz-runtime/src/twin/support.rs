//! Small helpers of the macros' output.

use std::cmp::Ordering;
use std::convert::Infallible;

use super::oracle::unlike_original;
use crate::explore::{self, LayoutSeen, Region};
use crate::scalar::{Precision, Quad};

/// Makes the code that follows dead: its types are checked, and its borrows are not.
pub fn never() -> ! {
    unreachable!("only the types of this code are used")
}

/// Counts an iteration of a loop that is no merge point.
#[track_caller]
pub fn count_iteration(count: &mut u64) {
    Region::count_iteration(count);
}

/// Comes before a call that may read the capacity of a sequence.
#[track_caller]
pub fn reads_capacity() {
    explore::read_layout(LayoutSeen::Capacity);
}

/// Comes before a call that may show where a deque wraps round.
#[track_caller]
pub fn reads_wrapping() {
    explore::read_layout(LayoutSeen::All);
}

/// Notes that the model of the function `name` runs in its place.
pub fn model(name: &'static str) {
    explore::use_model(name);
    unlike_original();
}

/// Returns `twin`, and compiles only if the name that the user wrote is the function it stands for.
pub fn same_function<F, Twin>(_written: F, _original: F, twin: Twin) -> Twin {
    twin
}

/// Gives the right operand of a comparison the left's type. A float compares with one type only,
/// which lets `x < raw.into()` be inferred; a `Quad` compares with two.
pub fn like<T>(_left: &T, right: T) -> T {
    right
}

impl<F: Precision> Quad<F> {
    /// The trait's method takes two types of operand, so it would not coerce a `&&Quad` as the
    /// float's does a `&&f32`.
    #[doc(hidden)]
    #[track_caller]
    #[allow(clippy::should_implement_trait, reason = "it does")]
    pub fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        PartialOrd::partial_cmp(self, other)
    }
}

/// Holds for no type. A twin's stub of a method whose `impl` is not annotated asks for it.
#[diagnostic::on_unimplemented(
    message = "this function has no twin: put `#[abstract_eval]` on its `impl` block",
    label = "not annotated"
)]
pub trait AnnotatedImpl {}

/// Why a function of an included source has no twin.
pub trait Reason {
    /// The message.
    const TEXT: &'static str;
}

/// The body of such a function. It fails to compile only if the function can be reached.
pub fn no_twin<R: Reason>() -> ! {
    const { panic!("{}", R::TEXT) }
}

/// `?`, taken apart so that its early exit can stay inside the function's merge point.
#[diagnostic::on_unimplemented(message = "qz supports `?` on `Option` and `Result` only")]
pub trait Try {
    /// What `?` yields.
    type Output;
    /// What `?` returns.
    type Residual;

    /// One or the other.
    fn branch(self) -> Result<Self::Output, Self::Residual>;
}

/// The value that `?` returns.
pub trait FromResidual<R> {
    /// Converts the error, if any.
    fn from_residual(residual: R) -> Self;
}

/// What the function returns when `?` meets `residual`.
pub fn from_residual<T: FromResidual<R>, R>(residual: R) -> T {
    T::from_residual(residual)
}

impl<T> Try for Option<T> {
    type Output = T;
    type Residual = Option<Infallible>;

    fn branch(self) -> Result<T, Self::Residual> {
        self.ok_or(None)
    }
}

impl<T> FromResidual<Option<Infallible>> for Option<T> {
    fn from_residual(_: Option<Infallible>) -> Self {
        None
    }
}

impl<T, E> Try for Result<T, E> {
    type Output = T;
    type Residual = Result<Infallible, E>;

    fn branch(self) -> Result<T, Self::Residual> {
        self.map_err(Err)
    }
}

impl<T, E, F: From<E>> FromResidual<Result<Infallible, E>> for Result<T, F> {
    fn from_residual(Err(error): Result<Infallible, E>) -> Self {
        Err(error.into())
    }
}
