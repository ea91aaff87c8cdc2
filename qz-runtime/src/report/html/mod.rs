//! Reports to look at: a self-contained page, and its plots.

mod canvas;
mod envelope;
mod joint_set;
mod page;
mod plot;
mod shares;
mod source;

use crate::analysis::{Report, Verdict};
use plot::MOST_OUTPUTS;
pub use plot::Plot;

impl Report {
    /// The envelope of each name observed in the steps of [`simulate`](crate::simulate) or
    /// [`forever`](crate::forever). After [`illustrated`](crate::Analysis::illustrated), these have
    /// concrete runs in them, and are followed by the joint set of two outputs and by the sources of
    /// each output's width.
    pub fn plots(&self) -> Vec<Plot> {
        let mut plots = envelope::plots(self);
        if let Some(illustrations) = &self.illustrations {
            plots.extend(illustrations.joint_set.as_ref().and_then(joint_set::plot));
            let outputs = illustrations.shares.iter().take(MOST_OUTPUTS);
            plots.extend(outputs.filter_map(|(output, shares)| shares::plot(output, shares)));
        }
        plots
    }

    /// One self-contained page with the inputs, the ranges, the alarms and the
    /// [`plots`](Self::plots). It quotes lines of the source files that it can find.
    ///
    /// ```
    /// let report = qz::analyze(|| qz::input("x", 0.0..=2.0).sin()).illustrated().bounds();
    /// assert!(report.to_html().contains("<svg"));
    /// ```
    pub fn to_html(&self) -> String {
        page::of_report(self)
    }
}

impl Verdict {
    /// As [`Report::to_html`], headed by this verdict.
    pub fn to_html(&self) -> String {
        page::of_verdict(self)
    }
}
