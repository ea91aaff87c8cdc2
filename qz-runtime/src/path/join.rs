//! One snapshot that covers several of as many values.

use std::borrow::Cow;

use super::facts::common_orders;
use super::forms::{Context, common_frame};
use super::range::hull;
use super::snapshot::{Slot, Snapshot, Stored};
use super::solvers::is_past;
use super::state::Path;
use crate::form::{QuadForm, Substitution};
use crate::interval::Interval;
use crate::semantics::Floats;
use crate::zonotope::Branch;

/// A value that stands in two slots on every path stays one value, if they are at most this far
/// apart.
const ALIAS_REACH: usize = 64;

impl Snapshot {
    /// `entry` is the path as it was where all of `paths` began.
    pub(crate) fn join(paths: &[&Snapshot], entry: &mut Path) -> Snapshot {
        let frame = common_frame(paths.iter().map(|path| &path.frame[..]));
        let mut context = entry.forms.common_context(paths.iter().map(|it| &it.context), &frame);

        let (mut slots, mut own) = (Vec::with_capacity(paths[0].slots.len()), Vec::new());
        for (at, &first) in paths[0].slots.iter().enumerate() {
            let is_alias = |&other: &usize| paths.iter().all(|p| p.slots[other] == p.slots[at]);
            let slot =
                if matches!(first, Slot::Outer(_)) && paths.iter().all(|p| p.slots[at] == first) {
                    first
                } else if let Some(other) = (at.saturating_sub(ALIAS_REACH)..at).find(is_alias) {
                    slots[other]
                } else {
                    own.push(join_slot(paths, at, entry, &frame, &mut context));
                    Slot::Own(own.len() - 1)
                };
            slots.push(slot);
        }
        let refined = (paths[0].refined.iter())
            .filter_map(|&(index, first)| {
                let add = |all: Floats, path: &&Snapshot| Some(hull(all, path.refinement(index)?));
                Some((index, paths[1..].iter().try_fold(first, add)?))
            })
            .collect();
        let ordered: Vec<_> = paths.iter().map(|it| (&it.slots[..], &it.orders[..])).collect();
        let is_outer = |slot: Slot| matches!(slot, Slot::Outer(_));
        let range = |path: usize, slot: Slot| paths[path].floats_of(slot, entry).range;
        let orders = common_orders(&ordered, &slots, is_outer, range);
        Snapshot { slots, own, refined, frame, orders, context }
    }
}

fn join_slot(
    paths: &[&Snapshot],
    at: usize,
    entry: &mut Path,
    frame: &[Substitution],
    context: &mut Context,
) -> Stored {
    let signed_on = |path: &Snapshot| match path.slots[at] {
        Slot::Outer(operand) => entry.floats(entry.see_through(operand)),
        Slot::Own(_) => path.floats(at, entry),
    };
    let first = signed_on(paths[0]);
    if first.signed_zero().is_some() && paths.iter().all(|path| signed_on(path) == first) {
        return Stored { floats: first, form: None };
    }
    let each = paths.iter().map(|path| path.floats(at, entry));
    let floats = each.fold(Floats::new(Interval::EMPTY, false), hull);
    if !entry.rules().has_forms() || !floats.range.is_finite() || is_past(entry.deadline) {
        return Stored { floats, form: None };
    }
    // A form says nothing of a NaN, so paths with nothing else have no say.
    let values: Vec<(&Snapshot, Interval, Cow<'_, QuadForm>)> = (paths.iter())
        .map(|&path| (path, path.floats(at, entry).range))
        .filter(|(_, range)| !range.is_empty())
        .map(|(path, range)| (path, range, path.form(at, entry)))
        .collect();
    let branches: Vec<Branch<'_>> = (values.iter())
        .map(|(path, range, form)| Branch {
            form,
            range: *range,
            frame: &path.frame,
            constraints: &path.context.constraints,
        })
        .collect();
    Stored { floats, form: entry.forms.join(&branches, floats.range, frame, context) }
}
