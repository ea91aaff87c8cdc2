//! Things that may go wrong at run time.

use super::place::{Place, source_file};
use crate::interval::Interval;
use crate::semantics::Fault;

/// What an [`Alarm`] warns of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum AlarmKind {
    /// A finite number is divided by zero, or a function is taken at its pole.
    DivisionByZero,
    /// A finite argument is outside its function's domain, which gives NaN.
    Domain,
    /// Finite operands give a result too large for its type.
    Overflow,
    /// A cast to an integer meets NaN or a float outside the integer's range.
    SaturatingCast,
    /// The code panics: an assertion, an index, an integer overflow.
    Panic,
    /// A loop was not shown to end. The ranges cover the runs in which it does.
    EndlessLoop,
}

impl From<Fault> for AlarmKind {
    fn from(fault: Fault) -> Self {
        match fault {
            Fault::DivisionByZero => AlarmKind::DivisionByZero,
            Fault::Domain => AlarmKind::Domain,
            Fault::Overflow => AlarmKind::Overflow,
        }
    }
}

/// A fault that the analysis could not rule out, at one place in the source.
#[derive(Clone, Debug, PartialEq)]
pub struct Alarm {
    pub(crate) kind: AlarmKind,
    pub(crate) file: String,
    pub(crate) line: u32,
    pub(crate) column: u32,
    /// The operation, or the panic's message.
    pub(crate) detail: String,
    pub(crate) operands: Vec<Interval>,
}

impl Alarm {
    pub(crate) fn new(kind: AlarmKind, place: Place, detail: &str, operands: &[Interval]) -> Self {
        Alarm {
            kind,
            file: source_file(place.file()).to_owned(),
            line: place.line(),
            column: place.column(),
            detail: detail.to_owned(),
            operands: operands.to_vec(),
        }
    }

    /// What may go wrong.
    pub fn kind(&self) -> AlarmKind {
        self.kind
    }

    /// The source file, as the compiler names it.
    pub fn file(&self) -> &str {
        &self.file
    }

    /// The line in that file, from 1.
    pub fn line(&self) -> u32 {
        self.line
    }

    /// The ranges of the operation's operands. For a panic, those of the last comparison or cast
    /// that led to it.
    pub fn operands(&self) -> &[Interval] {
        &self.operands
    }

    /// Whether the run may end here with no result, so that no claim about the result holds.
    pub(crate) fn withholds_result(&self) -> bool {
        matches!(self.kind, AlarmKind::Panic | AlarmKind::EndlessLoop)
    }

    /// Whether a pass that raised this alarm has left `other` possible. An operation that may fail
    /// in several ways raises only one of them.
    pub(crate) fn may_stand_for(&self, other: &Alarm) -> bool {
        use AlarmKind::{DivisionByZero, Domain, Overflow};
        let is_arithmetic = |kind| matches!(kind, DivisionByZero | Domain | Overflow);
        self.kind == other.kind || (is_arithmetic(self.kind) && is_arithmetic(other.kind))
    }

    pub(super) fn is_at_place_of(&self, other: &Alarm) -> bool {
        (self.line, self.column, &self.file) == (other.line, other.column, &other.file)
    }

    /// Adds this alarm to `alarms`, widening the one of the same kind and place if there is one.
    pub(crate) fn add_to(self, alarms: &mut Vec<Alarm>) {
        let same = |other: &&mut Alarm| other.kind == self.kind && other.is_at_place_of(&self);
        let Some(known) = alarms.iter_mut().find(same) else { return alarms.push(self) };
        for (range, more) in known.operands.iter_mut().zip(self.operands) {
            *range = range.hull(more);
        }
    }
}
