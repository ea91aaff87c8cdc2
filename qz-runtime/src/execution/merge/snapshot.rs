//! A path's state, copied out of the arena so that it outlives the path.

use crate::execution::arena::{Arena, Knowledge, Operand};
use crate::execution::engine::{Context, Engine, Mark};
use crate::execution::orders::Order;
use crate::execution::ranges::is_impossible;
use crate::execution::state::Saver;
use crate::form::{QuadForm, Substitution};
use crate::semantics::Floats;

/// One float of a state.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Slot {
    /// A constant, or a node from before the region. Replays rebuild those at the same index.
    Outer(Operand),
    /// An index among the snapshot's own values.
    Own(usize),
}

/// A value made inside the region.
#[derive(Clone, Debug)]
pub(super) struct Stored {
    /// A single zero has its sign here, if that is known.
    pub(super) floats: Floats,
    /// In the snapshot's frame.
    pub(super) form: Option<QuadForm>,
}

/// A state, and all that its path has learned since the region began.
#[derive(Clone, Debug)]
pub(super) struct Snapshot {
    pub(super) words: Vec<u64>,
    pub(super) slots: Vec<Slot>,
    pub(super) own: Vec<Stored>,
    /// Narrower ranges for nodes from before the region, in the order of the nodes.
    pub(super) refined: Vec<(u32, Floats)>,
    /// One substitution for each symbol that has been narrowed.
    pub(super) frame: Vec<Substitution>,
    pub(super) orders: Vec<Order<Slot>>,
    /// Its orders are not used, since they name nodes of the path.
    pub(super) context: Context,
}

impl Snapshot {
    /// The possible values of a slot. The arena must be as the region found it.
    pub(super) fn floats(&self, slot: Slot, arena: &Arena) -> Floats {
        match slot {
            Slot::Own(at) => self.own[at].floats,
            Slot::Outer(operand @ Operand::Node(index)) => {
                self.refinement(index).unwrap_or_else(|| arena.floats(operand))
            }
            Slot::Outer(constant) => arena.floats(constant),
        }
    }

    /// Roughly what it occupies.
    pub(super) fn bytes(&self) -> usize {
        let own = self.own.iter().filter_map(|value| value.form.as_ref());
        let forms = own.chain(self.context.constraints.iter().map(|constraint| &constraint.form));
        size_of::<Snapshot>()
            + 2 * size_of_val(&self.words[..])
            + size_of_val(&self.slots[..])
            + size_of_val(&self.own[..])
            + 16 * forms.map(QuadForm::term_count).sum::<usize>()
    }

    pub(super) fn refinement(&self, index: u32) -> Option<Floats> {
        let at = self.refined.binary_search_by_key(&index, |&(index, _)| index).ok()?;
        Some(self.refined[at].1)
    }
}

impl Engine {
    /// Copies out the state in `saved`, unless its path proves impossible.
    pub(super) fn export(&mut self, saved: &Saver, entry: &Mark) -> Option<Snapshot> {
        let operands: Vec<Operand> = saved.floats.iter().map(|&v| self.operand(v)).collect();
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
            // A join loses the path's constraints, so the range takes what it can from them now.
            let floats = if self.schedule.has_forked {
                self.solved_floats(Operand::Node(index))
            } else {
                self.sharpen(Operand::Node(index))
            };
            if is_impossible(floats) {
                return None;
            }
            let floats = match self.see_through(Operand::Node(index)) {
                Operand::Constant(zero @ 0.0) => Floats::constant(zero),
                _ => floats,
            };
            own.push(Stored { floats, form: self.arena.form(index).cloned() });
        }
        let slot = |operand: Operand| match operand {
            Operand::Node(index) if index >= entry.arena.nodes => {
                inner.binary_search(&index).ok().map(Slot::Own)
            }
            _ => Some(Slot::Outer(operand)),
        };
        let learned =
            self.context.orders.iter().filter(|order| !entry.context.orders.contains(order));
        let refined = self.arena.refined_since(entry.arena);
        (!refined.iter().any(|&(_, floats)| is_impossible(floats))).then(|| Snapshot {
            words: self.settings.layout.words_of(saved),
            slots: operands.iter().copied().filter_map(slot).collect(),
            orders: learned.filter_map(|order| order.try_map(slot)).collect(),
            own,
            refined,
            frame: Substitution::composed(&self.frame[entry.frame..]),
            context: self.context.clone(),
        })
    }

    /// Puts the path, which is as the region found it, in the state of `snapshot`, and writes that
    /// state to `saved`.
    pub(super) fn import(&mut self, snapshot: &Snapshot, saved: &mut Saver) {
        self.frame.extend_from_slice(&snapshot.frame);
        let orders = self.context.orders.clone();
        self.context = Context { orders, ..snapshot.context.clone() };
        self.context.guards += 1;
        for &(index, floats) in &snapshot.refined {
            self.arena.revise(index, self.arena.knowledge(index).guarded(floats));
        }
        let first = self.arena.len();
        for Stored { floats, form } in &snapshot.own {
            if let Some(zero) = floats.signed_zero() {
                // Under float semantics, which alone keep such a sign, this is one new node.
                self.add_point(zero);
                continue;
            }
            let knowledge = match form {
                Some(form) if form.is_finite() => {
                    self.scratch.result.clone_from(form);
                    let form = Some(self.arena.store(&mut self.scratch.result));
                    Knowledge::new(*floats, form, self.frame.len())
                }
                _ => self.unrelated(*floats),
            };
            self.arena.push(knowledge, None);
        }
        let operand = |slot: Slot| match slot {
            Slot::Outer(operand) => operand,
            Slot::Own(at) => Operand::Node(first + at as u32),
        };
        for order in snapshot.orders.iter().filter_map(|order| order.try_map(|s| Some(operand(s))))
        {
            self.remember_order(order);
        }
        saved.clear();
        saved.words.extend_from_slice(&snapshot.words);
        saved.floats.extend(snapshot.slots.iter().map(|&slot| self.value(operand(slot))));
    }
}
