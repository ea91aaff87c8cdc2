//! The state of the pass that runs on this thread.

use std::cell::RefCell;
use std::panic::Location;
use std::rc::Rc;

use super::arena::{Arena, ArenaMark, Operand};
use super::draws::{Counts, Draws};
use super::merge::OpenRegion;
use super::orders::Order;
use super::schedule::Schedule;
use super::stop::abandon;
use super::transfer::Scratch;
use super::{Limit, Place, Plan, Record, Settings, Stop, Value, locate};
use crate::form::{Substitution, Symbol};
use crate::interval::Interval;
use crate::projection::Constraint;

thread_local! {
    pub(super) static RUNNING: RefCell<Option<Box<Engine>>> = const { RefCell::new(None) };
}

/// Calls `action` if an analysis is running on this thread.
#[inline]
pub(super) fn if_running<R>(action: impl FnOnce(&mut Engine) -> R) -> Option<R> {
    RUNNING.with_borrow_mut(|engine| engine.as_deref_mut().map(action))
}

/// Calls `action` on the running analysis.
#[inline]
pub(super) fn running<R>(action: impl FnOnce(&mut Engine) -> R) -> R {
    if_running(action).expect("an analysis is running")
}

/// What a path knows besides its values. Cheap to copy.
#[derive(Clone, Debug, Default)]
pub(super) struct Context {
    /// Guards that the symbols' ranges do not express, rewritten at every substitution.
    pub(super) constraints: Rc<[Constraint]>,
    pub(super) orders: Rc<[Order<Operand>]>,
    pub(super) counts: Counts,
    pub(super) next_symbol: Symbol,
    /// Changes whenever the path learns something.
    pub(super) guards: u32,
    /// Whether a guard or a saturation has made some range tighter than its form.
    pub(super) has_clipped: bool,
}

/// A state of the current path that it can go back to.
#[derive(Clone, Debug, Default)]
pub(super) struct Mark {
    pub(super) arena: ArenaMark,
    pub(super) frame: usize,
    pub(super) context: Context,
}

pub(super) struct Engine {
    pub(super) settings: Settings,
    pub(super) plan: Plan,
    pub(super) arena: Arena,
    /// The path's substitutions so far. A form catches up with them when it is next read.
    pub(super) frame: Vec<Substitution>,
    pub(super) context: Context,
    /// The decisions of the innermost open region, or of the whole closure.
    pub(super) schedule: Schedule,
    pub(super) regions: Vec<OpenRegion>,
    pub(super) draws: Draws,
    pub(super) record: Record,
    pub(super) scratch: Scratch,
    /// Where the user's code last called in.
    pub(super) place: Place,
    /// The operands of the latest comparison or cast, if it was left open.
    pub(super) last_decision: Option<[Interval; 2]>,
    /// The step of the outermost `simulate` or `forever`.
    pub(super) step: Option<usize>,
    /// Set while `forever` tries states that may not be reachable.
    pub(super) muted: bool,
    /// Constants that values have been limited to or compared with: guesses for an invariant.
    pub(super) thresholds: Vec<f64>,
    pub(super) depth: u64,
    pub(super) operations: u64,
}

/// The limits on work are checked once in this many operations.
const CHECK_EVERY: u64 = 256;
const MOST_THRESHOLDS: usize = 32;

impl Engine {
    pub(super) fn new() -> Box<Self> {
        Box::new(Engine {
            settings: Settings::default(),
            plan: Plan::default(),
            arena: Arena::default(),
            frame: Vec::new(),
            context: Context::default(),
            schedule: Schedule::default(),
            regions: Vec::new(),
            draws: Draws::default(),
            record: Record::default(),
            scratch: Scratch::default(),
            place: Location::caller(),
            last_decision: None,
            step: None,
            muted: false,
            thresholds: Vec::new(),
            depth: 0,
            operations: 0,
        })
    }

    /// Whether inputs are single floats, so that every operation is the native one.
    pub(super) fn is_concrete(&self) -> bool {
        self.plan.native
    }

    pub(super) fn mark(&self) -> Mark {
        Mark { arena: self.arena.mark(), frame: self.frame.len(), context: self.context.clone() }
    }

    pub(super) fn undo(&mut self, mark: &Mark) {
        self.arena.undo(mark.arena);
        self.frame.truncate(mark.frame);
        self.context.clone_from(&mark.context);
    }

    pub(super) fn fresh_symbol(&mut self) -> Symbol {
        #[cfg(feature = "plots")]
        self.note_operation();
        self.context.next_symbol += 1;
        self.context.next_symbol - 1
    }

    pub(super) fn note_thresholds(&mut self, operands: &[Operand]) {
        for &operand in operands {
            if let (Operand::Constant(value), Some(_)) = (operand, self.step)
                && self.thresholds.len() < MOST_THRESHOLDS
                && !self.thresholds.contains(&value)
            {
                self.thresholds.push(value);
            }
        }
    }

    /// Counts an operation at `place`.
    #[inline]
    pub(super) fn tick(&mut self, place: Place) {
        self.place = place;
        self.operations += 1;
        if self.operations.is_multiple_of(CHECK_EVERY) {
            self.check_work();
        }
    }

    pub(super) fn check_size(&mut self) {
        self.enforce(Limit::Operations, self.operations, self.place);
        self.enforce(Limit::Memory, self.arena.bytes() as u64, self.place);
    }

    fn check_work(&mut self) {
        self.check_size();
        if self.context.next_symbol > Symbol::MAX / 2 || self.arena.len() > u32::MAX / 2 {
            let (limit, value) = (Limit::Operations, self.operations);
            self.stop(Stop::Limit { limit, value, place: self.place });
        }
        if self.plan.is_late() {
            self.stop(Stop::OutOfTime);
        }
    }

    /// Stops the pass if `amount` exceeds the limit.
    #[inline]
    pub(super) fn enforce(&mut self, limit: Limit, amount: u64, place: Place) {
        let value = self.settings.limit(limit);
        if amount > value {
            self.stop(Stop::Limit { limit, value, place });
        }
    }

    /// Ends the pass. The reason is recorded first, in case the user's code catches the unwinding.
    #[cold]
    pub(super) fn stop(&mut self, stop: Stop) -> ! {
        self.record.stop.get_or_insert(stop);
        abandon()
    }

    #[inline]
    pub(super) fn operand(&mut self, value: Value) -> Operand {
        match value {
            Value::Constant(value) => Operand::Constant(value),
            Value::Node(handle) if self.arena.holds(handle) => Operand::Node(handle.index),
            Value::Node(_) => self.stop(Stop::Misuse(format!(
                "the `Quad` used at {} was made outside this run: by another analysis, on another \
                 thread, or on another path. Keep values in local variables or in the state of \
                 `simulate`, and get them out with `observe`",
                locate(self.place)
            ))),
        }
    }

    #[inline]
    pub(super) fn value(&self, operand: Operand) -> Value {
        match operand {
            Operand::Constant(value) => Value::Constant(value),
            Operand::Node(index) => Value::Node(self.arena.handle(index)),
        }
    }
}
