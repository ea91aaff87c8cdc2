//! The forms' rule for a join.

use super::guard::substituted;
use super::symbols::{Context, Forms};
use super::worth::{NEGLIGIBLE, is_hopeless};
use crate::form::{QuadForm, Substitution};
use crate::interval::Interval;
use crate::zonotope::{Branch, MOST_BRANCHES, Room, closest_join, has_residual, join_together};

/// Narrows each symbol to the hull of its ranges in all the frames, which are composed.
pub(in crate::path) fn common_frame<'a>(
    frames: impl Iterator<Item = &'a [Substitution]> + Clone,
) -> Vec<Substitution> {
    let first = frames.clone().next().unwrap_or_default();
    let narrowed = first.iter().filter_map(|&Substitution { symbol, .. }| {
        let range = frames.clone().try_fold(Interval::EMPTY, |range, frame| {
            let from = frame.partition_point(|step| step.symbol < symbol);
            let steps = &frame[from..frame.len().min(from + 1)];
            let range = range.hull(Substitution::range_of(symbol, steps));
            (range.width() < 1.99).then_some(range)
        })?;
        Some(Substitution::onto(symbol, range))
    });
    narrowed.collect()
}

impl Forms {
    /// What all of several paths know, in their common `frame`. They began where this one is now.
    pub(in crate::path) fn common_context<'a>(
        &self,
        paths: impl Iterator<Item = &'a Context>,
        frame: &[Substitution],
    ) -> Context {
        let constraints = substituted(&self.context.constraints, frame);
        let mut common = Context { constraints, next_symbol: 0, guards: 0, has_clipped: false };
        for path in paths {
            common.next_symbol = common.next_symbol.max(path.next_symbol);
            common.has_clipped |= path.has_clipped;
            common.guards = common.guards.max(path.guards);
        }
        common
    }

    /// For each value, a form in `frame` that covers its branches, which lie in its range. There are
    /// `paths` paths, and a value has no branch for those on which it is NaN.
    pub(in crate::path) fn join(
        &mut self,
        values: Vec<(Interval, Vec<Branch<'_>>)>,
        paths: usize,
        frame: &[Substitution],
        context: &mut Context,
        is_late: impl Fn() -> bool,
    ) -> Vec<Option<QuadForm>> {
        let ranges: Vec<Interval> = values.iter().map(|value| value.0).collect();
        let alone =
            |(_, branches): &(_, Vec<Branch<'_>>)| (!is_late()).then(|| closest_join(branches));
        let mut forms: Vec<Option<QuadForm>> = values.iter().map(alone).collect();
        if values.len() > 1 && paths <= MOST_BRANCHES {
            let lossy = values.into_iter().zip(&mut forms).filter_map(|((_, branches), form)| {
                let form =
                    form.as_mut().filter(|form| branches.len() == paths && has_residual(form))?;
                Some((branches, form))
            });
            let (branches, mut joined): (Vec<_>, Vec<_>) = lossy.unzip();
            let is_whole = branches.len() == ranges.len();
            let first_own = if is_whole { self.context.next_symbol } else { context.next_symbol };
            let next_symbol = &mut context.next_symbol;
            let room = Room { first_own, next_symbol, most: self.rules.symbols };
            join_together(&branches, &mut joined, room);
        }
        let keep = |(form, range): (Option<QuadForm>, Interval)| {
            let mut form = form?;
            form.substitute_all(frame);
            if is_hopeless(&form, range) {
                return None;
            }
            self.rules.limit_terms(&mut form, &mut self.scratch.magnitudes);
            if form.error.both > NEGLIGIBLE * range.magnitude() {
                form.name_error(context.next_symbol);
                context.next_symbol += 1;
            }
            Some(form)
        };
        forms.into_iter().zip(ranges).map(keep).collect()
    }
}
