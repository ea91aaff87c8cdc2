//! The parts of variables, and the ways in which code uses them.

use syn::Member;

/// A variable, or a part of one.
#[derive(Clone, PartialEq)]
pub(crate) struct Place {
    pub(crate) variable: usize,
    pub(crate) steps: Vec<Step>,
    /// The code means only an element of it.
    pub(crate) is_indexed: bool,
}

#[derive(Clone)]
pub(crate) enum Step {
    Field(Member),
    Deref,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Usage {
    /// Through a shared borrow.
    Read,
    /// By value: a copy, a move or a reborrow, as its type decides.
    Value,
    Write,
    /// As a receiver, or a borrow passed on, that may be written to, and perhaps moved.
    MayWrite {
        may_move: bool,
    },
    /// In a way that running the code again might not repeat.
    Unrepeatable,
}

pub(crate) struct Access {
    pub(crate) place: Place,
    pub(crate) usage: Usage,
    /// Whether the value of the expression around it may borrow from it.
    pub(crate) may_lend: bool,
    /// A closure borrows even what it only copies.
    pub(crate) is_captured: bool,
    /// Control goes from here to one of the first `reach` jump targets, so that a region inside all
    /// of these is left for good.
    pub(crate) reach: usize,
}

impl PartialEq for Step {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Step::Field(a), Step::Field(b)) => a == b,
            (Step::Deref, Step::Deref) => true,
            _ => false,
        }
    }
}

impl Place {
    pub(crate) fn whole(variable: usize) -> Self {
        Place { variable, steps: Vec::new(), is_indexed: false }
    }

    pub(crate) fn is_whole(&self) -> bool {
        self.steps.is_empty() && !self.is_indexed
    }

    fn fields(&self) -> impl Iterator<Item = &Step> {
        self.steps.iter().filter(|step| **step != Step::Deref)
    }

    pub(crate) fn overlaps(&self, other: &Place) -> bool {
        self.variable == other.variable && self.fields().zip(other.fields()).all(|(a, b)| a == b)
    }

    /// Of two places that overlap, the one with the lesser depth holds the other.
    pub(super) fn depth(&self) -> (usize, usize) {
        (self.fields().count(), self.steps.len())
    }

    /// The first field of what the variable points to, or all of that.
    pub(super) fn first_field(&self) -> Place {
        let step = self.fields().next().cloned().unwrap_or(Step::Deref);
        Place { steps: vec![step], ..Place::whole(self.variable) }
    }
}
