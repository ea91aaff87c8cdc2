//! What all pictures share.

use crate::record::Focus;

/// One picture of a [`Report`](crate::Report).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Plot {
    pub(super) title: String,
    pub(super) svg: String,
}

impl Plot {
    /// What it shows, as plain text.
    pub fn title(&self) -> &str {
        &self.title
    }

    /// A complete SVG document.
    pub fn svg(&self) -> &str {
        &self.svg
    }
}

/// Later outputs get no plots.
pub(super) const MOST_OUTPUTS: usize = 32;

pub(super) fn name_of(output: &Focus) -> &str {
    match output {
        Focus::Result => "the result",
        Focus::Observed(name) => name,
    }
}
