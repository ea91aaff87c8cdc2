//! A path's noise symbols, and how forms keep up with their narrowing.

use std::rc::Rc;

use crate::form::{QuadForm, Substitution, Symbol, Workspace};
use crate::path::arena::Arena;
use crate::path::knowledge::Knowledge;
use crate::path::range::restrict;
use crate::path::rules::Rules;
use crate::projection::Constraint;
use crate::semantics::Floats;

/// What a path knows of its symbols, besides their ranges. Cheap to copy.
#[derive(Clone, Debug, Default)]
pub(in crate::path) struct Context {
    /// Guards that the symbols' ranges do not express, rewritten at every substitution.
    pub(in crate::path) constraints: Rc<[Constraint]>,
    pub(in crate::path) next_symbol: Symbol,
    /// Changes whenever the path learns something.
    pub(in crate::path) guards: u32,
    /// Whether a guard or a saturation has made some range tighter than its form.
    pub(in crate::path) has_clipped: bool,
}

/// Buffers that operations reuse, so that they do not allocate.
#[derive(Debug, Default)]
pub(super) struct Scratch {
    /// The forms of constant operands.
    pub(super) constants: [QuadForm; 2],
    pub(super) space: Workspace,
    pub(super) magnitudes: Vec<f64>,
    pub(super) substitutions: Vec<Substitution>,
}

#[derive(Debug, Default)]
pub(in crate::path) struct Forms {
    pub(in crate::path) rules: Rules,
    /// The path's substitutions so far. A form catches up with them when it is next read.
    pub(in crate::path) frame: Vec<Substitution>,
    pub(in crate::path) context: Context,
    /// The form under construction.
    pub(in crate::path) draft: QuadForm,
    pub(super) scratch: Scratch,
}

impl Forms {
    pub(super) fn fresh_symbol(&mut self) -> Symbol {
        self.context.next_symbol += 1;
        self.context.next_symbol - 1
    }

    /// Knowledge with the draft as its form.
    #[inline]
    pub(in crate::path) fn store(&mut self, arena: &mut Arena, floats: Floats) -> Knowledge {
        Knowledge::new(floats, Some(arena.store(&mut self.draft)), self.frame.len())
    }

    /// Knowledge with a fresh symbol of its own.
    pub(in crate::path) fn unrelated(&mut self, arena: &mut Arena, floats: Floats) -> Knowledge {
        if !(self.rules.has_forms() && floats.range.is_finite()) {
            return Knowledge::new(floats, None, self.frame.len());
        }
        let symbol = self.fresh_symbol();
        self.draft.set_unrelated(floats.range);
        self.draft.name_error(symbol);
        self.store(arena, floats)
    }

    /// Brings the form through the path's substitutions, or gives one to a range that a guard has
    /// made finite.
    #[inline]
    pub(in crate::path) fn refresh(&mut self, arena: &mut Arena, index: u32) {
        let known = arena.knowledge(index);
        if known.form.is_none() {
            if self.rules.has_forms() && known.floats.range.is_finite() {
                let floats = known.floats;
                let knowledge = self.unrelated(arena, floats);
                arena.revise(index, knowledge);
            }
        } else if (known.epoch as usize) < self.frame.len() {
            self.rewrite(arena, index);
        }
    }

    fn rewrite(&mut self, arena: &mut Arena, index: u32) {
        let mut known = *arena.knowledge(index);
        let pending = &self.frame[known.epoch as usize..];
        known.epoch = self.frame.len() as u32;
        if let Some(form) = arena.form(index)
            && pending.iter().any(|step| form.mentions(step.symbol))
        {
            self.draft.clone_from(form);
            self.draft.substitute_all(pending);
            known.floats = restrict(known.floats, self.draft.termwise_bounds());
            known.form = Some(arena.store(&mut self.draft));
        }
        arena.revise(index, known);
    }

    /// A copy of the form that is up to date, which leaves the path as it is.
    pub(in crate::path) fn copy_of(&self, arena: &Arena, index: u32) -> Option<QuadForm> {
        let mut form = arena.form(index)?.clone();
        form.substitute_all(&self.frame[arena.knowledge(index).epoch as usize..]);
        Some(form)
    }
}
