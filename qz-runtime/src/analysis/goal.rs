//! What a search is after, and how far a box of inputs is from it.

use super::findings::Findings;
use crate::interval::Interval;
use crate::record::{Alarm, Focus, Record, Target};

#[derive(Clone, Debug)]
pub(super) enum Goal {
    Within(Focus, Interval),
    Safe,
    /// Bounds within this share of the attained width.
    Tight(Focus, f64),
    /// A concrete run that `assume` lets through and that has the output, with `forever` cut off at
    /// so many steps.
    Survivor {
        output: Option<Focus>,
        horizon: usize,
    },
}

impl Goal {
    pub(super) fn focus(&self) -> Option<&Focus> {
        match self {
            Goal::Within(focus, _) | Goal::Tight(focus, _) => Some(focus),
            Goal::Safe | Goal::Survivor { .. } => None,
        }
    }

    /// The output that an execution must have, to show that a claim is about something.
    pub(super) fn subject(&self) -> Option<&Focus> {
        if let Goal::Survivor { output, .. } = self { output.as_ref() } else { self.focus() }
    }

    /// The claimed range, if there is one.
    pub(super) fn aim(&self) -> Option<Interval> {
        if let Goal::Within(_, claim) = self { Some(*claim) } else { None }
    }

    /// Counts a pass as cut short if what it is after follows a float that grows without limit.
    pub(super) fn blame_growth(goal: Option<&Goal>, record: &mut Record) {
        if !matches!(goal, Some(Goal::Safe | Goal::Survivor { .. })) {
            record.blame_growth(goal.and_then(Goal::focus));
        }
    }

    /// What to try for a box that is not settled, where more margin would not help.
    pub(super) fn advice(&self, findings: &Findings) -> Option<&'static str> {
        let Goal::Within(focus, claim) = self else { return None };
        let (values, range) = (findings.values(focus), findings.values(focus).range);
        let is_infinite = (range.hi() == f64::INFINITY && claim.hi() < f64::INFINITY)
            || (range.lo() == f64::NEG_INFINITY && claim.lo() > f64::NEG_INFINITY);
        if values.may_be_nan || is_infinite {
            Some(
                "no margin can cover an infinity or a NaN: find the operation that makes it, among \
                 the alarms, and limit its operand or narrow the inputs that lead there",
            )
        } else if claim.encloses(range) {
            Some(
                "the range is proved, but not that every run ends without a panic: look at the \
                 alarms, and narrow the inputs that lead there",
            )
        } else {
            None
        }
    }

    /// The steps of `forever` in every pass and run, if they are fixed.
    pub(super) fn horizon(&self) -> Option<usize> {
        if let Goal::Survivor { horizon, .. } = self { Some(*horizon) } else { None }
    }

    pub(super) fn is_broken_by(&self, alarm: &Alarm) -> bool {
        match self {
            Goal::Within(..) => alarm.withholds_result(),
            Goal::Safe => true,
            Goal::Tight(..) | Goal::Survivor { .. } => false,
        }
    }

    /// The range that the output must lie in for a box to be settled.
    fn allowed(&self, attained: Interval) -> Interval {
        match *self {
            Goal::Within(_, claim) => claim,
            Goal::Tight(_, tolerance) if attained.is_finite() => {
                // A constant output is settled at the rounding of the bounds themselves.
                let slack = 0.5 * tolerance * attained.width() + 1e-14 * attained.magnitude();
                Interval::new(attained.lo() - slack, attained.hi() + slack)
            }
            Goal::Tight(..) => attained,
            Goal::Safe | Goal::Survivor { .. } => Interval::ENTIRE,
        }
    }

    /// How far the output's bounds exceed what is allowed, below and above.
    fn overshoot(&self, findings: &Findings, attained: Interval) -> (f64, f64) {
        let range = self.focus().map_or(Interval::EMPTY, |focus| findings.values(focus).range);
        let allowed = self.allowed(attained);
        let beyond = |outer: f64, inner: f64| if outer > inner { outer - inner } else { 0.0 };
        (beyond(allowed.lo(), range.lo()), beyond(range.hi(), allowed.hi()))
    }

    /// Zero if a box is settled; otherwise, the larger the sooner it should be split.
    pub(super) fn urgency(&self, findings: &Findings, attained: Interval) -> f64 {
        let is_open = match self {
            Goal::Within(focus, _) => findings.values(focus).may_be_nan,
            Goal::Survivor { output: Some(Focus::Observed(name)), .. } => {
                findings.may_finish && findings.observed(name).is_some()
            }
            Goal::Survivor { .. } => findings.may_finish,
            Goal::Safe | Goal::Tight(..) => false,
        };
        if is_open
            || findings.stop.is_some()
            || findings.alarms.iter().any(|a| self.is_broken_by(a))
        {
            return f64::INFINITY;
        }
        let (below, above) = self.overshoot(findings, attained);
        below.max(above)
    }

    /// How much a lead matters for a box that is not settled; zero if not at all.
    pub(super) fn relevance(&self, target: Target, findings: &Findings, attained: Interval) -> f64 {
        let (below, above) = self.overshoot(findings, attained);
        let is_relevant = match (target, self) {
            (Target::Lowest, _) => return below,
            (Target::Highest, _) => return above,
            (Target::Alarm { withholds_result }, Goal::Within(focus, _)) => {
                withholds_result
                    || findings.values(focus).may_be_nan
                    || below.max(above).is_infinite()
            }
            (Target::Alarm { .. }, goal) => matches!(goal, Goal::Safe),
        };
        if is_relevant { f64::INFINITY } else { 0.0 }
    }
}
