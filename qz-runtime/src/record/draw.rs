//! The inputs and choices that a pass has met.

use std::sync::Arc;

use super::place::Place;
use crate::form::Symbol;
use crate::interval::Interval;
use crate::semantics::Format;

/// The `occurrence`th draw of `name` in an execution, from 0. Choices have no name.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct DrawKey {
    pub(crate) name: Option<Arc<str>>,
    pub(crate) occurrence: u32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum DrawKind {
    Input(Format),
    /// An index into the options of a `choose`.
    Choice,
}

impl DrawKind {
    pub(crate) fn format(self) -> Option<Format> {
        if let DrawKind::Input(format) = self { Some(format) } else { None }
    }
}

/// A draw that a pass has met.
#[derive(Clone, Debug)]
pub(crate) struct Draw {
    pub(crate) key: DrawKey,
    pub(crate) kind: DrawKind,
    pub(crate) place: Place,
    pub(crate) declared: Interval,
    /// What the restrictions leave of `declared`; the value itself if one was picked.
    pub(crate) range: Interval,
    pub(crate) step: Option<usize>,
    /// Whether its key is certain, so that a restriction would act on it.
    pub(crate) can_split: bool,
    pub(crate) symbol: Option<Symbol>,
}
