//! Merge points that the types of their variables switch on or off.
//!
//! A merge point runs its code again for each path, and borrows all that the code may change. The
//! borrow checker would refuse that for code that, say, moves a `Vec`. So each has a gate, of type
//! [`Yes`] or [`No`], and the borrows and the jump back come after a call of the gate's `pass`. For
//! `No` its result is uninhabited, so what follows is dead, and the borrow checker skips it.

use std::convert::Infallible;
use std::marker::PhantomData;

use crate::explore::{Flow, Region, State};

/// The gate of a merge point that merges.
#[derive(Clone, Copy, Default)]
pub struct Yes;

/// The gate of a merge point whose code runs as it is written.
#[derive(Clone, Copy, Default)]
pub struct No;

/// A gate, whose type [`gate_is`] settles once the types in the code are known.
pub fn gate<G: Default>() -> G {
    G::default()
}

/// Makes two gates the same type.
pub fn gate_is<G>(_: G, _: G) {}

/// One execution of a merge point with result `R`.
pub struct Site<R> {
    enter: fn() -> Region,
    region: Option<Region>,
    started: bool,
    iterations: u64,
    result: PhantomData<fn() -> R>,
}

impl<R> Site<R> {
    /// `enter` is written at the user's `if` or `while`, and so gives the region that location.
    pub fn new(enter: fn() -> Region) -> Self {
        Site { enter, region: None, started: false, iterations: 0, result: PhantomData }
    }

    /// False the first time only: the region is entered before its code, but written after it.
    pub fn started(&mut self) -> bool {
        std::mem::replace(&mut self.started, true)
    }

    /// Never called. Takes `R` from the type that the surrounding code expects.
    pub fn expected(&self) -> R {
        unreachable!("only its type is used")
    }

    /// Hands that expectation on to the code, so that it coerces as the original does.
    pub fn result(&self) -> fn(R) -> R {
        std::convert::identity
    }
}

impl Yes {
    /// Whether both gates are open.
    pub fn and<G>(self, other: G) -> G {
        other
    }

    /// Whether paths are merged.
    pub fn is_open(self) -> bool {
        true
    }

    /// Lets the code go on.
    pub fn pass(self) {}

    /// A place that the code may change.
    pub fn place<T: State + ?Sized>(self, place: &mut T) -> &mut T {
        place
    }

    /// What a variable points to, if it is an exclusive borrow.
    pub fn referent<T: State + ?Sized>(self, variable: &mut T) -> &mut T {
        variable
    }

    /// Takes the outcome of the last run, if any. Returns the result, or prepares another run.
    pub fn step<R, S: State>(
        self,
        site: &mut Site<R>,
        places: &mut [&mut dyn State],
        outcome: Option<Flow<S>>,
    ) -> Option<S> {
        let region = site.region.get_or_insert_with(site.enter);
        if let Some(flow) = outcome
            && let Some(result) = region.arrive(places, flow)
        {
            return Some(result);
        }
        region.next(places)
    }

    /// The region counts a loop's iterations itself.
    pub fn count_iteration<R>(self, _: &mut Site<R>) {}
}

/// The same methods as on [`Yes`], with no bounds.
#[allow(missing_docs)]
impl No {
    pub fn and<G>(self, _: G) -> No {
        No
    }

    pub fn is_open(self) -> bool {
        false
    }

    pub fn pass(self) -> Infallible {
        unreachable!("a closed gate is not passed")
    }

    pub fn place<T: ?Sized>(self, _: &mut T) {}

    pub fn referent<T>(self, _: T) {}

    pub fn step<R, S>(
        self,
        _: &mut Site<R>,
        _: &mut [&mut dyn State],
        _: Option<Flow<S>>,
    ) -> Option<S> {
        None
    }

    #[track_caller]
    pub fn count_iteration<R>(self, site: &mut Site<R>) {
        Region::count_iteration(&mut site.iterations);
    }
}
