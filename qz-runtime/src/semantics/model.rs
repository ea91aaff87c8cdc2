//! What is assumed of the program's arithmetic, and what can go wrong in it.

use super::Floats;

/// Which numbers an analysis encloses.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Semantics {
    /// What the compiled function returns, with its rounding, overflow and underflow.
    #[default]
    Float,
    /// The result of exact arithmetic on the same constants.
    Real,
}

/// How a NaN or an infinity can come from finite operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Fault {
    DivisionByZero,
    /// An argument outside the function's domain, or at one of its poles.
    Domain,
    Overflow,
}

/// All that an operation may give.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Enclosure {
    pub(crate) floats: Floats,
    pub(crate) fault: Option<Fault>,
}

/// What is assumed of the program's arithmetic.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Model {
    pub(crate) semantics: Semantics,
    /// The error allowed to the program's maths library, in units in the last place.
    pub(crate) ulps: f64,
}

impl Default for Model {
    fn default() -> Self {
        Model { semantics: Semantics::default(), ulps: Self::DEFAULT_ULPS }
    }
}

impl Model {
    /// Covers glibc and the `libm` crate; `docs/soundness.md` has the measurements.
    pub(crate) const DEFAULT_ULPS: f64 = 4.0;
}
