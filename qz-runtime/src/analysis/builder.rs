//! Setting an analysis up.

use std::fmt;
use std::time::Duration;

use crate::explore::{Closure, Settings};
use crate::path::{Domain, Value};
use crate::projection::Projection;
use crate::record::Limit;
use crate::scalar::{Precision, Quad};
use crate::semantics::Semantics;

/// What the closure of [`analyze`] may return: a [`Quad`], or `()`.
#[expect(private_bounds, reason = "the private supertrait seals this one")]
#[diagnostic::on_unimplemented(
    message = "an analysed closure returns a `Quad` or `()`, not `{Self}`",
    note = "call the twin, as `f::eval(..)`; give further outputs to `observe`"
)]
pub trait Returned: IntoValue {}

trait IntoValue {
    fn into_value(self) -> Option<Value>;
}

impl Returned for () {}

impl IntoValue for () {
    fn into_value(self) -> Option<Value> {
        None
    }
}

impl<F: Precision> Returned for Quad<F> {}

impl<F: Precision> IntoValue for Quad<F> {
    fn into_value(self) -> Option<Value> {
        Some(self.value())
    }
}

/// A closure over [`input`](crate::input)s, and the settings with which to analyse it.
///
/// Every query panics if the closure misuses qz: a reversed range, a [`Quad`] from another analysis,
/// or decisions that change from run to run.
#[must_use = "nothing runs until `bounds`, `check`, `assert_within` or another query is called"]
pub struct Analysis<'a> {
    pub(super) closure: Box<Closure<'a>>,
    pub(super) settings: Settings,
    pub(super) most_boxes: u64,
    pub(super) most_time: Option<Duration>,
    #[cfg(feature = "plots")]
    pub(super) is_illustrated: bool,
}

/// Prepares the analysis of `closure`. Nothing runs yet.
///
/// The closure runs many times, on any thread, and must do the same each time.
///
/// ```
/// use qz::{analyze, input};
///
/// let logistic = analyze(|| {
///     let x = input("x", 0.0..=1.0);
///     x * (1.0 - x)
/// });
/// logistic.assert_within(0.0..=0.2501);
/// assert!(logistic.check(0.0..=0.24).is_refuted());
/// ```
pub fn analyze<'a, R: Returned>(closure: impl Fn() -> R + Sync + 'a) -> Analysis<'a> {
    Analysis {
        closure: Box::new(move || closure().into_value()),
        settings: Settings::default(),
        most_boxes: 1_000_000,
        most_time: None,
        #[cfg(feature = "plots")]
        is_illustrated: false,
    }
}

impl Analysis<'_> {
    /// What values know of their relations. Default [`Domain::Quadratic`].
    pub fn domain(mut self, domain: Domain) -> Self {
        self.settings.rules.domain = domain;
        self
    }

    /// Whether the program's rounding is modelled. Default [`Semantics::Float`].
    pub fn semantics(mut self, semantics: Semantics) -> Self {
        self.settings.rules.model.semantics = semantics;
        self
    }

    /// How a form becomes an interval. Default [`Projection::Fast`].
    pub fn projection(mut self, projection: Projection) -> Self {
        self.settings.rules.projection = projection;
        self
    }

    /// How many ulps the target's maths library may be off by in `sin`, `exp` and the like.
    ///
    /// Once this is set, calls on constants are widened too, and no longer left to the host's
    /// library.
    ///
    /// # Panics
    /// If `ulps` is negative or not finite.
    #[track_caller]
    pub fn library_ulps(mut self, ulps: f64) -> Self {
        assert!(
            ulps.is_finite() && ulps >= 0.0,
            "`library_ulps` needs a finite allowance, not {ulps}"
        );
        (self.settings.rules.model.ulps, self.settings.rules.foreign_library) = (ulps, true);
        self
    }

    /// How many symbols a loop's state keeps; at least four for each of its floats. A single value
    /// keeps at most twice this many. More is tighter for slow systems, and slower. By default it is
    /// 256, and a search raises it up to 4,096 where that gains.
    pub fn max_symbols(mut self, symbols: usize) -> Self {
        (self.settings.rules.symbols, self.settings.has_fixed_cap) = (symbols, true);
        self
    }

    /// How many of its operands' symbols a product keeps quadratic terms for. Default 12.
    pub fn max_quadratic_symbols(mut self, symbols: usize) -> Self {
        self.settings.rules.quadratic_symbols = symbols;
        self
    }

    /// How many boxes of inputs a query may analyse, the whole one included. Default 1,000,000.
    pub fn max_boxes(mut self, boxes: u64) -> Self {
        self.most_boxes = boxes;
        self
    }

    /// How long a query may take. By default the first pass gets 60 seconds, and the search after
    /// it 10.
    pub fn max_time(mut self, time: Duration) -> Self {
        self.most_time = Some(time);
        self
    }

    /// Changes one of the limits on a pass.
    pub fn limit(mut self, limit: Limit, value: u64) -> Self {
        self.settings.set_limit(limit, value);
        self
    }
}

impl fmt::Debug for Analysis<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Analysis").field("settings", &self.settings).finish_non_exhaustive()
    }
}
