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
use crate::zonotope::{Branch, MOST_BRANCHES};

/// A value that stands in two slots on every path stays one value, if they are at most this far
/// apart.
const ALIAS_REACH: usize = 64;

impl Snapshot {
    /// `entry` is the path as it was where all of `paths` began.
    pub(crate) fn join(paths: &[&Snapshot], entry: &mut Path) -> Snapshot {
        let frame = common_frame(paths.iter().map(|path| &path.frame[..]));
        let mut context = entry.forms.common_context(paths.iter().map(|it| &it.context), &frame);

        let (mut slots, mut own) = (Vec::with_capacity(paths[0].slots.len()), Vec::new());
        let mut related = Vec::new();
        for (at, &first) in paths[0].slots.iter().enumerate() {
            let is_alias = |&other: &usize| paths.iter().all(|p| p.slots[other] == p.slots[at]);
            let slot =
                if matches!(first, Slot::Outer(_)) && paths.iter().all(|p| p.slots[at] == first) {
                    first
                } else if let Some(other) = (at.saturating_sub(ALIAS_REACH)..at).find(is_alias) {
                    slots[other]
                } else {
                    let (floats, has_form) = join_ranges(paths, at, entry);
                    related.extend(has_form.then_some((own.len(), at)));
                    own.push(Stored { floats, form: None });
                    Slot::Own(own.len() - 1)
                };
            slots.push(slot);
        }
        // Many paths are joined one value at a time, so that few forms are copied at once.
        for values in related.chunks(if paths.len() <= MOST_BRANCHES { usize::MAX } else { 1 }) {
            join_forms(paths, values, &mut own, entry, (&frame, &mut context));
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

/// The possible values of slot `at`, and whether it is to have a form.
fn join_ranges(paths: &[&Snapshot], at: usize, entry: &Path) -> (Floats, bool) {
    let signed_on = |path: &Snapshot| match path.slots[at] {
        Slot::Outer(operand) => entry.floats(entry.see_through(operand)),
        Slot::Own(_) => path.floats(at, entry),
    };
    let first = signed_on(paths[0]);
    if first.signed_zero().is_some() && paths.iter().all(|path| signed_on(path) == first) {
        return (first, false);
    }
    let each = paths.iter().map(|path| path.floats(at, entry));
    let floats = each.fold(Floats::new(Interval::EMPTY, false), hull);
    (floats, entry.rules().has_forms() && floats.range.is_finite())
}

/// Gives forms to some `values`, each of which is an index into `own` and a slot.
fn join_forms(
    paths: &[&Snapshot],
    values: &[(usize, usize)],
    own: &mut [Stored],
    entry: &mut Path,
    (frame, context): (&[Substitution], &mut Context),
) {
    let deadline = entry.deadline;
    if is_past(deadline) {
        return;
    }
    // A form says nothing of a NaN, so paths with nothing else have no say.
    let on_paths = |&(_, at): &(usize, usize)| -> Vec<(&Snapshot, Interval, Cow<'_, QuadForm>)> {
        (paths.iter())
            .map(|&path| (path, path.floats(at, entry).range))
            .filter(|(_, range)| !range.is_empty())
            .map(|(path, range)| (path, range, path.form(at, entry)))
            .collect()
    };
    let forms: Vec<_> = values.iter().map(on_paths).collect();
    let branches = forms.iter().zip(values).map(|(forms, &(index, _))| {
        let branches = forms.iter().map(|(path, range, form)| Branch {
            form,
            range: *range,
            frame: &path.frame,
            constraints: &path.context.constraints,
        });
        (own[index].floats.range, branches.collect())
    });
    let is_late = || values.len() > 2 && is_past(deadline);
    let joined = entry.forms.join(branches.collect(), paths.len(), frame, context, is_late);
    values.iter().zip(joined).for_each(|(&(index, _), form)| own[index].form = form);
}
