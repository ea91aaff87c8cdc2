//! Dearer settings for a pass with loops, for when the first leave something to be gained.

use crate::explore::{Effort, Leaping, Settings};
use crate::record::Record;

/// Longer runs are not taken step by step once an invariant has covered them.
const MOST_STEPPED: usize = 200_000;
/// The share of width that condensing may cost before more symbols are tried.
const NOTABLE_LOSS: f64 = 0.02;
const MORE_SYMBOLS: usize = 4;
const MOST_SYMBOLS: usize = 4096;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Escalation {
    /// Covers the steps of `simulate` by an invariant if they were taken one by one, and the reverse.
    OtherMethod,
    MoreEffort,
    MoreSymbols,
}

impl Escalation {
    /// The next settings to try after those that gave `record`, if this could gain anything.
    pub(super) fn of(self, mut settings: Settings, record: &Record) -> Option<Settings> {
        let has_lost = record.lost_to_condensing > NOTABLE_LOSS;
        match self {
            Escalation::OtherMethod if record.has_leapt => {
                settings.leaping = Leaping::Never;
                (record.most_steps <= MOST_STEPPED).then_some(settings)
            }
            Escalation::OtherMethod => {
                settings.leaping = Leaping::Always;
                let may_gain = has_lost || record.bends > 0 || record.stop.is_some();
                (record.most_steps > 0 && may_gain).then_some(settings)
            }
            Escalation::MoreEffort => {
                settings.effort = Effort::Thorough;
                record.may_gain_by_effort.then_some(settings)
            }
            Escalation::MoreSymbols => {
                settings.rules.symbols = settings.rules.symbols.saturating_mul(MORE_SYMBOLS);
                let may_rise = !settings.has_fixed_cap && settings.rules.symbols <= MOST_SYMBOLS;
                (has_lost && may_rise).then_some(settings)
            }
        }
    }
}
