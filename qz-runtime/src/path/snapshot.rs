//! Some values of a path, copied out so that they outlive it.
//!
//! A snapshot holds what its path has learned since a [`Mark`], the *entry*. Whatever reads one
//! needs a path that is back at that entry.

use std::borrow::Cow;

use super::facts::Order;
use super::forms::Context;
use super::range::{Impossible, possible, restrict};
use super::state::{Mark, Path};
use super::value::Operand;
use crate::form::{QuadForm, Substitution, Symbol};
use crate::interval::Interval;
use crate::semantics::Floats;

/// One value of a snapshot.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Slot {
    /// A constant, or a node from before the entry. Replays rebuild those at the same index.
    Outer(Operand),
    /// An index among the snapshot's own values.
    Own(usize),
}

/// A value made since the entry.
#[derive(Clone, Debug)]
pub(super) struct Stored {
    /// A single zero has its sign here, if that is known.
    pub(super) floats: Floats,
    /// In the snapshot's frame.
    pub(super) form: Option<QuadForm>,
}

/// A value from which to make a snapshot.
#[derive(Clone, Debug)]
pub(crate) enum Entry {
    /// A constant, or a node from before the entry.
    Outer(Operand),
    /// Any of these, with no relation to other values.
    Any(Floats),
    /// Those of these that lie in the form.
    Related(Floats, QuadForm),
}

#[derive(Clone, Debug)]
pub(crate) struct Snapshot {
    pub(super) slots: Vec<Slot>,
    pub(super) own: Vec<Stored>,
    /// Narrower ranges for nodes from before the entry, in the order of the nodes.
    pub(super) refined: Vec<(u32, Floats)>,
    /// One substitution for each symbol that has been narrowed.
    pub(super) frame: Vec<Substitution>,
    pub(super) orders: Vec<Order<Slot>>,
    pub(super) context: Context,
}

impl Snapshot {
    /// A snapshot that knows only what `path` knows, besides its `entries`.
    pub(crate) fn of(entries: impl Iterator<Item = Entry>, path: &Path) -> Self {
        let mut own = Vec::new();
        let slots = entries.map(|entry| {
            own.push(match entry {
                Entry::Outer(operand) => return Slot::Outer(operand),
                Entry::Any(floats) => Stored { floats, form: None },
                Entry::Related(floats, form) => Stored { floats, form: Some(form) },
            });
            Slot::Own(own.len() - 1)
        });
        let (slots, context) = (slots.collect(), path.forms.context.clone());
        let (refined, frame, orders) = Default::default();
        Snapshot { slots, own, refined, frame, orders, context }
    }

    /// Copies `operands` out of `path`, with the ranges that `bound` gives them.
    pub(crate) fn export(
        path: &mut Path,
        operands: &[Operand],
        entry: &Mark,
        mut bound: impl FnMut(&mut Path, Operand) -> Floats,
    ) -> Result<Self, Impossible> {
        let mut inner: Vec<u32> = (operands.iter())
            .filter_map(|operand| match *operand {
                Operand::Node(index) if index >= entry.arena.nodes => Some(index),
                _ => None,
            })
            .collect();
        inner.sort_unstable();
        inner.dedup();

        let mut own = Vec::with_capacity(inner.len());
        for &index in &inner {
            let floats = possible(bound(path, Operand::Node(index)))?;
            let floats = match path.see_through(Operand::Node(index)) {
                Operand::Constant(zero @ 0.0) => Floats::constant(zero),
                _ => floats,
            };
            own.push(Stored { floats, form: path.arena.form(index).cloned() });
        }
        let slot = |operand: Operand| match operand {
            Operand::Node(index) if index >= entry.arena.nodes => {
                inner.binary_search(&index).ok().map(Slot::Own)
            }
            _ => Some(Slot::Outer(operand)),
        };
        let learned = path.orders.learned_since(&entry.orders);
        let refined = path.arena.refined_since(entry.arena);
        refined.iter().try_for_each(|&(_, floats)| possible(floats).map(drop))?;
        Ok(Snapshot {
            slots: operands.iter().copied().filter_map(slot).collect(),
            orders: learned.filter_map(|order| order.try_map(slot)).collect(),
            own,
            refined,
            frame: Substitution::composed(&path.forms.frame[entry.frame..]),
            context: path.forms.context.clone(),
        })
    }

    /// Gives `path` all that this knows, and returns the values.
    pub(crate) fn import(&self, path: &mut Path) -> impl Iterator<Item = Operand> + use<'_> {
        path.forms.frame.extend_from_slice(&self.frame);
        path.forms.context.clone_from(&self.context);
        path.forms.context.guards += 1;
        for &(index, floats) in &self.refined {
            path.arena.revise(index, path.arena.knowledge(index).guarded(floats));
        }
        let first = path.arena.len();
        for Stored { floats, form } in &self.own {
            match (floats.signed_zero(), form) {
                // Under float semantics, which alone keep such a sign, this is one new node.
                (Some(zero), _) => _ = path.add_point(zero),
                (None, Some(form)) if form.is_finite() => {
                    path.forms.draft.clone_from(form);
                    let knowledge = path.forms.store(&mut path.arena, *floats);
                    path.arena.push(knowledge, None);
                }
                _ => _ = path.add_unrelated(*floats),
            }
        }
        let operand = move |slot: Slot| match slot {
            Slot::Outer(operand) => operand,
            Slot::Own(at) => Operand::Node(first + at as u32),
        };
        for order in self.orders.iter().filter_map(|order| order.try_map(|s| Some(operand(s)))) {
            path.orders.remember(order);
        }
        self.slots.iter().map(move |&slot| operand(slot))
    }

    pub(crate) fn len(&self) -> usize {
        self.slots.len()
    }

    /// The possible values of value number `at`.
    pub(crate) fn floats(&self, at: usize, path: &Path) -> Floats {
        self.floats_of(self.slots[at], path)
    }

    /// The form of value number `at`, in this snapshot's frame. It says nothing of a NaN.
    pub(crate) fn form(&self, at: usize, path: &Path) -> Cow<'_, QuadForm> {
        let form = match self.slots[at] {
            // A reduction does not rewrite a form that has overflowed.
            Slot::Own(own) => {
                self.own[own].form.as_ref().filter(|form| form.is_finite()).map(Cow::Borrowed)
            }
            Slot::Outer(operand) => path.form(operand).map(|mut form| {
                form.substitute_all(&self.frame);
                Cow::Owned(form)
            }),
        };
        let unrelated = |form: &mut QuadForm| form.set_unrelated(self.floats(at, path).range);
        form.unwrap_or_else(|| Cow::Owned(QuadForm::made_by(unrelated)))
    }

    /// Forgets the values from number `len` on.
    pub(crate) fn truncate(&mut self, len: usize) {
        self.slots.truncate(len);
    }

    /// Value number `at`, if it is a constant or from before the entry.
    pub(crate) fn outer(&self, at: usize) -> Option<Operand> {
        if let Slot::Outer(operand) = self.slots[at] { Some(operand) } else { None }
    }

    /// Narrows value number `at` to a range that it is known to lie in.
    pub(crate) fn clip(&mut self, at: usize, range: Interval) -> Result<(), Impossible> {
        if let Slot::Own(own) = self.slots[at] {
            self.own[own].floats = possible(restrict(self.own[own].floats, range))?;
        }
        Ok(())
    }

    pub(crate) fn next_symbol(&self) -> Symbol {
        self.context.next_symbol
    }

    /// Leaves the symbols before `symbol` unused.
    pub(crate) fn skip_to_symbol(&mut self, symbol: Symbol) {
        self.context.next_symbol = self.context.next_symbol.max(symbol);
    }

    /// Brings the symbols within the cap, and returns about the share by which that has widened the
    /// values. Nothing else may mention the symbols made since the entry.
    pub(crate) fn reduce(&mut self, path: &Path) -> f64 {
        let first_own = path.next_symbol();
        // The snapshot's own forms are in the newest frame.
        self.frame.retain(|step| step.symbol < first_own);
        let mut forms: Vec<_> = (self.own.iter_mut())
            .filter_map(|value| value.form.as_mut().filter(|form| form.is_finite()))
            .collect();
        path.forms.reduce(&mut forms, &mut self.context)
    }

    /// Roughly what it occupies.
    pub(crate) fn bytes(&self) -> usize {
        let own = self.own.iter().filter_map(|value| value.form.as_ref());
        let forms = own.chain(self.context.constraints.iter().map(|constraint| &constraint.form));
        size_of_val(&self.slots[..])
            + size_of_val(&self.own[..])
            + 16 * forms.map(QuadForm::term_count).sum::<usize>()
    }

    pub(super) fn floats_of(&self, slot: Slot, path: &Path) -> Floats {
        match slot {
            Slot::Own(at) => self.own[at].floats,
            Slot::Outer(operand @ Operand::Node(index)) => {
                self.refinement(index).unwrap_or_else(|| path.floats(operand))
            }
            Slot::Outer(constant) => path.floats(constant),
        }
    }

    pub(super) fn refinement(&self, index: u32) -> Option<Floats> {
        let at = self.refined.binary_search_by_key(&index, |&(index, _)| index).ok()?;
        Some(self.refined[at].1)
    }
}
