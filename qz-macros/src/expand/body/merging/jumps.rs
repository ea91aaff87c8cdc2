//! Where control can go from the current place, and where it has gone.

use syn::Lifetime;

#[derive(Default)]
pub(crate) struct Jumps {
    /// What a jump from here can go to, outermost first.
    pub(crate) targets: Vec<JumpTarget>,
    /// The position in `targets` of every jump so far.
    pub(crate) taken: Vec<usize>,
}

/// Where a jump can go.
pub(crate) struct JumpTarget {
    pub(crate) jump: Jump,
    /// The user's label.
    pub(crate) name: Option<Lifetime>,
    /// The block that the jump leaves in the twin; none where `return` stays as it is.
    pub(crate) label: Option<Lifetime>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Jump {
    Return,
    Break,
    /// A `break` from a labelled block.
    Leave,
    Continue,
}

impl Jumps {
    /// Notes a jump, and returns the label that it goes to.
    pub(crate) fn take(&mut self, jump: Jump, name: Option<&Lifetime>) -> Option<Lifetime> {
        let position = self.targets.iter().rposition(|target| match name {
            Some(name) => {
                target.name.as_ref().is_some_and(|own| own.ident == name.ident)
                    && (target.jump == Jump::Continue) == (jump == Jump::Continue)
            }
            None => target.jump == jump,
        })?;
        self.taken.push(position);
        self.targets[position].label.clone()
    }
}
