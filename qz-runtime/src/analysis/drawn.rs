//! The inputs of a concrete run.

use crate::record::{Draw, locate};
use crate::semantics::Format;

/// The value of one `input`, or the index taken by one `choose`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct DrawnValue {
    /// An input's name, or a choice's place in the source.
    pub(crate) name: String,
    /// Absent for a choice.
    pub(crate) format: Option<Format>,
    pub(crate) value: f64,
}

impl DrawnValue {
    pub(super) fn of(draw: &Draw) -> Self {
        let name = draw.key.name.as_deref().map_or_else(|| locate(draw.place), str::to_owned);
        DrawnValue { name, format: draw.kind.format(), value: draw.range.lo() }
    }

    /// The value as its own type prints it, which parses back to the same bits.
    pub(crate) fn text(&self) -> String {
        match self.format {
            Some(Format::F32) => format!("{:?}", self.value as f32),
            Some(Format::F64) => format!("{:?}", self.value),
            None => format!("option {}", self.value),
        }
    }
}
