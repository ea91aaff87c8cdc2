//! Names and blocks that are not the user's.

use proc_macro2::{Span, TokenStream};
use syn::{Block, Expr, Ident, Lifetime};

/// Numbers the variables and labels of one body.
#[derive(Default)]
pub(super) struct FreshNames(usize);

impl FreshNames {
    pub(super) fn variable(&mut self, role: &str) -> Ident {
        self.0 += 1;
        local(&format!("__qz_{role}_{}", self.0))
    }

    pub(super) fn label(&mut self, role: &str) -> Lifetime {
        Lifetime { apostrophe: Span::mixed_site(), ident: self.variable(role) }
    }
}

/// A name that the user's code cannot see.
pub(super) fn local(name: &str) -> Ident {
    Ident::new(name, Span::mixed_site())
}

/// Generated statements as a block, which the printer puts in parentheses where it must.
pub(super) fn block_of(statements: TokenStream, span: Span) -> Expr {
    let stmts = vec![syn::Stmt::Expr(Expr::Verbatim(statements), None)];
    let block = Block { brace_token: syn::token::Brace(span), stmts };
    Expr::Block(syn::ExprBlock { attrs: Vec::new(), label: None, block })
}
