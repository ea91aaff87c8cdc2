//! The values of the current path. It is a stack: going back to a mark frees what came after, and
//! undoes what was learned since about older values.

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};

use super::knowledge::{Knowledge, Origin};
use super::value::{Handle, Operand};
use crate::form::QuadForm;
use crate::semantics::Floats;

#[derive(Clone, Copy, Debug)]
struct Node {
    stamp: u64,
    knowledge: Knowledge,
    origin: Option<Origin>,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct ArenaMark {
    pub(super) nodes: u32,
    forms: usize,
    trail: usize,
    terms: usize,
}

#[derive(Debug, Default)]
pub(super) struct Arena {
    nodes: Vec<Node>,
    /// Those past `live_forms` are kept for their buffers.
    forms: Vec<QuadForm>,
    live_forms: usize,
    /// What was known of a node before each change.
    trail: Vec<(u32, Knowledge)>,
    terms: usize,
    most_terms: usize,
    stamps: Range<u64>,
}

const STAMPS_AT_ONCE: u64 = 1 << 20;
static NEXT_STAMP: AtomicU64 = AtomicU64::new(0);

impl Arena {
    pub(super) fn push(&mut self, knowledge: Knowledge, origin: Option<Origin>) -> u32 {
        if self.stamps.is_empty() {
            let first = NEXT_STAMP.fetch_add(STAMPS_AT_ONCE, Ordering::Relaxed);
            self.stamps = first..first + STAMPS_AT_ONCE;
        }
        self.nodes.push(Node { stamp: self.stamps.start, knowledge, origin });
        self.stamps.start += 1;
        self.len() - 1
    }

    /// Takes the contents of `form`, and leaves it a spare buffer.
    pub(super) fn store(&mut self, form: &mut QuadForm) -> u32 {
        if self.live_forms == self.forms.len() {
            self.forms.push(QuadForm::default());
        }
        self.terms += form.term_count();
        self.most_terms = self.most_terms.max(self.terms);
        std::mem::swap(&mut self.forms[self.live_forms], form);
        self.live_forms += 1;
        self.live_forms as u32 - 1
    }

    pub(super) fn len(&self) -> u32 {
        self.nodes.len() as u32
    }

    /// Roughly what the live values occupy, allowing for the slack in their buffers.
    pub(super) fn bytes(&self) -> usize {
        self.nodes.len() * size_of::<Node>()
            + self.live_forms * 2 * size_of::<QuadForm>()
            + self.trail.len() * size_of::<Knowledge>()
            + self.terms * 24
    }

    /// Whether the buffers are small enough to keep for the next analysis.
    pub(super) fn is_modest(&self) -> bool {
        self.nodes.capacity() <= 1 << 15 && self.most_terms <= 1 << 22
    }

    pub(super) fn handle(&self, index: u32) -> Handle {
        Handle { index, stamp: self.nodes[index as usize].stamp }
    }

    pub(super) fn holds(&self, handle: Handle) -> bool {
        self.nodes.get(handle.index as usize).is_some_and(|node| node.stamp == handle.stamp)
    }

    pub(super) fn knowledge(&self, index: u32) -> &Knowledge {
        &self.nodes[index as usize].knowledge
    }

    pub(super) fn floats(&self, operand: Operand) -> Floats {
        match operand {
            Operand::Constant(value) => Floats::constant(value),
            Operand::Node(index) => self.knowledge(index).floats,
        }
    }

    pub(super) fn form(&self, index: u32) -> Option<&QuadForm> {
        self.knowledge(index).form.map(|form| &self.forms[form as usize])
    }

    pub(super) fn origin(&self, index: u32) -> Option<&Origin> {
        self.nodes[index as usize].origin.as_ref()
    }

    pub(super) fn revise(&mut self, index: u32, knowledge: Knowledge) {
        let old = std::mem::replace(&mut self.nodes[index as usize].knowledge, knowledge);
        self.trail.push((index, old));
    }

    /// The nodes older than `mark` whose possible values have shrunk since, in order.
    pub(super) fn refined_since(&self, mark: ArenaMark) -> Vec<(u32, Floats)> {
        let mut refined: Vec<(u32, Floats)> = (self.trail[mark.trail..].iter())
            .filter(|(index, _)| *index < mark.nodes)
            .map(|(index, old)| (*index, old.floats, self.knowledge(*index).floats))
            .filter(|(_, old, new)| (old.range, old.nan) != (new.range, new.nan))
            .map(|(index, _, new)| (index, new))
            .collect();
        refined.sort_unstable_by_key(|&(index, _)| index);
        refined.dedup_by_key(|&mut (index, _)| index);
        refined
    }

    pub(super) fn mark(&self) -> ArenaMark {
        let (forms, trail) = (self.live_forms, self.trail.len());
        ArenaMark { nodes: self.len(), forms, trail, terms: self.terms }
    }

    pub(super) fn undo(&mut self, mark: ArenaMark) {
        for (index, old) in self.trail.drain(mark.trail..).rev() {
            self.nodes[index as usize].knowledge = old;
        }
        self.nodes.truncate(mark.nodes as usize);
        (self.live_forms, self.terms) = (mark.forms, mark.terms);
    }
}
