//! One snapshot that covers several with the same discrete part.

use std::borrow::Cow;

use super::snapshot::{Slot, Snapshot, Stored};
use crate::execution::Domain;
use crate::execution::arena::Operand;
use crate::execution::engine::{Context, Engine};
use crate::execution::orders::Order;
use crate::execution::record::hull;
use crate::execution::transfer::{NEGLIGIBLE, is_hopeless, substituted};
use crate::form::{QuadForm, Substitution};
use crate::interval::Interval;
use crate::semantics::Floats;
use crate::zonotope::{Branch, closest_join};

/// A value that stands in two slots on every path stays one value, if they are at most this far
/// apart.
const ALIAS_REACH: usize = 64;

impl Engine {
    /// The path must be as the region found it.
    pub(super) fn join(&mut self, mut paths: Vec<Snapshot>) -> Snapshot {
        if paths.len() == 1 {
            return paths.swap_remove(0);
        }
        let frame = common_frame(&paths);
        let mut context = paths[0].context.clone();
        context.constraints = substituted(&self.context.constraints, &frame);
        for path in &paths[1..] {
            context.counts.merge(&path.context.counts);
            context.next_symbol = context.next_symbol.max(path.context.next_symbol);
            context.has_clipped |= path.context.has_clipped;
            context.guards = context.guards.max(path.context.guards);
        }

        let (mut slots, mut own) = (Vec::with_capacity(paths[0].slots.len()), Vec::new());
        for (at, &first) in paths[0].slots.iter().enumerate() {
            let is_alias = |&other: &usize| paths.iter().all(|p| p.slots[other] == p.slots[at]);
            let slot =
                if matches!(first, Slot::Outer(_)) && paths.iter().all(|p| p.slots[at] == first) {
                    first
                } else if let Some(other) = (at.saturating_sub(ALIAS_REACH)..at).find(is_alias) {
                    slots[other]
                } else {
                    own.push(self.join_slot(&paths, at, &frame, &mut context));
                    Slot::Own(own.len() - 1)
                };
            slots.push(slot);
        }
        let refined = (paths[0].refined.iter())
            .filter_map(|&(index, first)| {
                let add = |all: Floats, path: &Snapshot| Some(hull(all, path.refinement(index)?));
                Some((index, paths[1..].iter().try_fold(first, add)?))
            })
            .collect();
        let orders = self.common_orders(&paths, &slots);
        Snapshot { words: paths.swap_remove(0).words, slots, own, refined, frame, orders, context }
    }

    /// The orders that hold on every path, between outer values or the slots that became `joined`.
    /// A swap or an assignment that puts two values in order is remembered this way.
    fn common_orders(&self, paths: &[Snapshot], joined: &[Slot]) -> Vec<Order<Slot>> {
        /// A value on each path: what a slot holds, or one outer value.
        type Column = Result<usize, Slot>;
        let pick =
            |slots: &[Slot], column: Column| column.map_or_else(|outer| outer, |at| slots[at]);
        let mut common = Vec::new();
        for path in paths.iter().take(2) {
            let columns = |slot: Slot| {
                let holders = (0..joined.len()).filter(move |&at| path.slots[at] == slot).map(Ok);
                holders.chain(matches!(slot, Slot::Outer(_)).then_some(Err(slot)))
            };
            for order in &path.orders {
                let pairs =
                    columns(order.lesser).flat_map(|a| columns(order.greater).map(move |b| (a, b)));
                for (a, b) in pairs {
                    let holds = |path: &Snapshot| {
                        let (a, b) = (pick(&path.slots, a), pick(&path.slots, b));
                        let [below, above] =
                            [a, b].map(|slot| path.floats(slot, &self.arena).range);
                        a == b
                            || below.hi() <= above.lo()
                            || path
                                .orders
                                .iter()
                                .any(|known| (known.lesser, known.greater) == (a, b))
                    };
                    if paths.iter().all(holds) {
                        let (lesser, greater) = (pick(joined, a), pick(joined, b));
                        common.push(Order { lesser, greater, is_strict: false });
                    }
                }
            }
        }
        common
    }

    fn join_slot(
        &mut self,
        paths: &[Snapshot],
        at: usize,
        frame: &[Substitution],
        context: &mut Context,
    ) -> Stored {
        let floats_on = |path: &Snapshot| path.floats(path.slots[at], &self.arena);
        let signed_on = |path: &Snapshot| match path.slots[at] {
            Slot::Outer(operand) => self.arena.floats(self.see_through(operand)),
            Slot::Own(_) => floats_on(path),
        };
        let first = signed_on(&paths[0]);
        if first.signed_zero().is_some() && paths.iter().all(|path| signed_on(path) == first) {
            return Stored { floats: first, form: None };
        }
        let floats = paths.iter().map(floats_on).fold(Floats::new(Interval::EMPTY, false), hull);
        if self.settings.domain == Domain::Interval || !floats.range.is_finite() {
            return Stored { floats, form: None };
        }
        // A form says nothing of a NaN, so paths with nothing else have no say.
        let values: Vec<(&Snapshot, Interval, Cow<'_, QuadForm>)> = (paths.iter())
            .map(|path| (path, floats_on(path).range))
            .filter(|(_, range)| !range.is_empty())
            .map(|(path, range)| (path, range, self.form_on(path, path.slots[at], range)))
            .collect();
        let branches: Vec<Branch<'_>> = (values.iter())
            .map(|(path, range, form)| Branch {
                form,
                range: *range,
                frame: &path.frame,
                constraints: &path.context.constraints,
            })
            .collect();
        let mut form = closest_join(&branches);
        form.substitute_all(frame);
        if is_hopeless(&form, floats.range) {
            return Stored { floats, form: None };
        }
        self.settings.limit_terms(&mut form, &mut self.scratch.magnitudes);
        if form.error.both > NEGLIGIBLE * floats.range.magnitude() {
            #[cfg(feature = "plots")]
            self.note_join(context.next_symbol);
            form.name_error(context.next_symbol);
            context.next_symbol += 1;
        }
        Stored { floats, form: Some(form) }
    }

    /// The form of a slot whose value lies in `range`, in the frame of its path.
    fn form_on<'a>(&self, path: &'a Snapshot, slot: Slot, range: Interval) -> Cow<'a, QuadForm> {
        let form = match slot {
            Slot::Own(at) => path.own[at].form.as_ref().map(Cow::Borrowed),
            Slot::Outer(Operand::Constant(_)) => None,
            Slot::Outer(Operand::Node(index)) => self.arena.form(index).cloned().map(|mut form| {
                form.substitute_all(&self.frame[self.arena.knowledge(index).epoch as usize..]);
                form.substitute_all(&path.frame);
                Cow::Owned(form)
            }),
        };
        form.unwrap_or_else(|| {
            let mut form = QuadForm::default();
            form.set_unrelated(range);
            Cow::Owned(form)
        })
    }
}

/// Narrows each symbol to the hull of its ranges on all the paths.
fn common_frame(paths: &[Snapshot]) -> Vec<Substitution> {
    let narrowed = paths[0].frame.iter().filter_map(|&Substitution { symbol, .. }| {
        let range = paths.iter().try_fold(Interval::EMPTY, |range, path| {
            let range = range.hull(Substitution::range_of(symbol, &path.frame));
            (range.width() < 1.99).then_some(range)
        })?;
        Some(Substitution::onto(symbol, range))
    });
    narrowed.collect()
}
