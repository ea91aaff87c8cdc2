//! A path: its parts, going back in it, and reading it.

use std::time::Instant;

use super::arena::{Arena, ArenaMark};
use super::corners::corner_range;
use super::facts::Orders;
use super::forms::{Context, Forms};
use super::knowledge::Knowledge;
use super::range::restrict;
use super::rules::Rules;
use super::value::{Operand, Value};
use crate::form::{QuadForm, Substitution, Symbol};
use crate::semantics::Floats;

/// For each execution on the path there is one value of the symbols at which every node that is not
/// NaN lies in its range and in its form.
#[derive(Debug, Default)]
pub(crate) struct Path {
    pub(super) arena: Arena,
    pub(super) forms: Forms,
    pub(super) orders: Orders,
    /// From then on a join keeps ranges only, which takes no time.
    pub(crate) deadline: Option<Instant>,
}

/// A state of a path that it can go back to. The default is its start.
#[derive(Clone, Debug, Default)]
pub(crate) struct Mark {
    pub(super) arena: ArenaMark,
    pub(super) frame: usize,
    context: Context,
    pub(super) orders: Orders,
}

impl Path {
    #[inline]
    pub(crate) fn rules(&self) -> &Rules {
        &self.forms.rules
    }

    pub(crate) fn set_rules(&mut self, rules: Rules) {
        self.forms.rules = rules;
    }

    pub(crate) fn mark(&self) -> Mark {
        let (frame, context) = (self.forms.frame.len(), self.forms.context.clone());
        Mark { arena: self.arena.mark(), frame, context, orders: self.orders.clone() }
    }

    pub(crate) fn undo(&mut self, mark: &Mark) {
        self.arena.undo(mark.arena);
        self.forms.frame.truncate(mark.frame);
        self.forms.context.clone_from(&mark.context);
        self.orders.clone_from(&mark.orders);
    }

    /// `None` for a value of another path.
    #[inline]
    pub(crate) fn operand(&self, value: Value) -> Option<Operand> {
        match value {
            Value::Constant(value) => Some(Operand::Constant(value)),
            Value::Node(handle) => self.arena.holds(handle).then_some(Operand::Node(handle.index)),
        }
    }

    #[inline]
    pub(crate) fn value(&self, operand: Operand) -> Value {
        match operand {
            Operand::Constant(value) => Value::Constant(value),
            Operand::Node(index) => Value::Node(self.arena.handle(index)),
        }
    }

    /// A node with a fresh symbol of its own.
    pub(crate) fn add_unrelated(&mut self, floats: Floats) -> Operand {
        let knowledge = self.forms.unrelated(&mut self.arena, floats);
        Operand::Node(self.arena.push(knowledge, None))
    }

    /// The range as it was last computed.
    #[inline]
    pub(crate) fn floats(&self, operand: Operand) -> Floats {
        self.arena.floats(operand)
    }

    /// The range, after taking in what the other parts know.
    pub(crate) fn sharpen(&mut self, operand: Operand) -> Floats {
        let Operand::Node(index) = operand else { return self.floats(operand) };
        self.forms.refresh(&mut self.arena, index);
        let known = *self.arena.knowledge(index);
        let Some(mut bounds) = self.forms.new_bounds(&self.arena, index) else {
            return known.floats;
        };
        if self.forms.context.has_clipped {
            bounds = bounds.intersect(corner_range(&self.arena, index));
        }
        let (floats, guards) = (restrict(known.floats, bounds), self.forms.context.guards);
        self.arena.revise(index, Knowledge { floats, projected_at: Some(guards), ..known });
        floats
    }

    /// The form as it was last read, which later guards have not changed.
    pub(crate) fn stored_form(&self, operand: Operand) -> Option<&QuadForm> {
        if let Operand::Node(index) = operand { self.arena.form(index) } else { None }
    }

    /// A copy of the form that is up to date.
    pub(crate) fn form(&self, operand: Operand) -> Option<QuadForm> {
        if let Operand::Node(index) = operand {
            self.forms.copy_of(&self.arena, index)
        } else {
            None
        }
    }

    /// How guards have narrowed the symbols.
    pub(crate) fn frame(&self) -> &[Substitution] {
        &self.forms.frame
    }

    #[inline]
    pub(crate) fn next_symbol(&self) -> Symbol {
        self.forms.context.next_symbol
    }

    pub(crate) fn node_count(&self) -> u32 {
        self.arena.len()
    }

    /// Roughly what the live values occupy.
    pub(crate) fn bytes(&self) -> usize {
        self.arena.bytes()
    }

    /// Whether the buffers are small enough to keep for the next analysis.
    pub(crate) fn is_modest(&self) -> bool {
        self.arena.is_modest()
    }
}
