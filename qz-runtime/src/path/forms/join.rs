//! The forms' rule for a join.

use super::guard::substituted;
use super::symbols::{Context, Forms};
use super::worth::{NEGLIGIBLE, is_hopeless};
use crate::form::{QuadForm, Substitution};
use crate::interval::Interval;
use crate::zonotope::{Branch, closest_join};

/// Narrows each symbol to the hull of its ranges in all the frames.
pub(in crate::path) fn common_frame<'a>(
    frames: impl Iterator<Item = &'a [Substitution]> + Clone,
) -> Vec<Substitution> {
    let first = frames.clone().next().unwrap_or_default();
    let narrowed = first.iter().filter_map(|&Substitution { symbol, .. }| {
        let range = frames.clone().try_fold(Interval::EMPTY, |range, frame| {
            let range = range.hull(Substitution::range_of(symbol, frame));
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

    /// A form in `frame` that covers the `branches`, all of which lie in `range`.
    pub(in crate::path) fn join(
        &mut self,
        branches: &[Branch<'_>],
        range: Interval,
        frame: &[Substitution],
        context: &mut Context,
    ) -> Option<QuadForm> {
        let mut form = closest_join(branches);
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
    }
}
