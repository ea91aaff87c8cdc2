//! The scalar type.

use crate::path::Handle;

/// An `f32` or `f64` of the analysed program: a constant, or a handle to a quadratic form over the
/// inputs of the running analysis.
///
/// It has the float's operators, methods and associated constants, and implements the traits of
/// `num-traits`, so code that is generic over its scalar needs no annotation. A plain float may
/// stand on either side of an arithmetic operator, and on the right of a comparison.
///
/// A comparison returns a real `bool`: when the ranges do not decide it, the analysis explores both
/// answers. With no analysis running, constants compute exactly as the float does. An analysis
/// also covers what an optimised build makes of them.
///
/// ```
/// use qz::Quad;
///
/// let x = Quad::constant(3.0_f32);
/// assert_eq!((2.0 * x - 2.0).hypot(x).as_constant(), Some(5.0));
/// ```
///
/// # Panics
///
/// Computing with a handle outside the analysis or the thread that made it panics.
#[derive(Clone, Copy)]
pub struct Quad<F>(pub(super) Content<F>);

#[derive(Clone, Copy)]
pub(super) enum Content<F> {
    Constant(F),
    Node(Handle),
}
