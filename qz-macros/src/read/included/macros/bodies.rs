//! The expanded bodies of the functions that keep their calls.
//!
//! While the source is prepared, such a body stands first in the written one, as a labelled block.
//! So whatever is done to the items is done to it too.

use std::collections::HashMap;

use proc_macro2::{LineColumn, Span};
use syn::visit_mut::{self, VisitMut};
use syn::{Block, Expr, ExprBlock, Item, Label, Lifetime, Stmt};

use super::marks::is_same_place;

const LABEL: &str = "'__qz_expanded";

/// By where they start, which alone does not tell the file.
#[derive(Default)]
pub(crate) struct Bodies(HashMap<LineColumn, Vec<Block>>);

pub(super) fn attach(written: &mut Block, expanded: Block) {
    let name = Lifetime::new(LABEL, Span::call_site());
    let label = Some(Label { name, colon_token: Default::default() });
    let block = Expr::Block(ExprBlock { attrs: Vec::new(), label, block: expanded });
    written.stmts.insert(0, Stmt::Expr(block, Some(Default::default())));
}

pub(crate) fn attached_body(written: &mut Block) -> Option<&mut Block> {
    match written.stmts.first_mut()? {
        Stmt::Expr(Expr::Block(ExprBlock { label: Some(label), block, .. }), _) => {
            (label.name.to_string() == LABEL).then_some(block)
        }
        _ => None,
    }
}

impl Bodies {
    /// Takes them out of the items.
    pub(crate) fn detach(items: &mut [Item]) -> Self {
        let mut bodies = Bodies::default();
        items.iter_mut().for_each(|item| bodies.visit_item_mut(item));
        bodies
    }

    pub(crate) fn expanded(&self, written: &Block) -> Option<&Block> {
        let mut namesakes = self.0.get(&start(written).start())?.iter();
        namesakes.find(|expanded| is_same_place(start(expanded), start(written)))
    }
}

fn start(block: &Block) -> Span {
    block.brace_token.span.join()
}

impl VisitMut for Bodies {
    fn visit_block_mut(&mut self, block: &mut Block) {
        let Some(expanded) = attached_body(block).cloned() else {
            return visit_mut::visit_block_mut(self, block);
        };
        block.stmts.remove(0);
        self.0.entry(start(block).start()).or_default().push(expanded);
    }
}
