//! Calls that are statements. What they declare stays in scope after them.

use syn::visit_mut::VisitMut;
use syn::{Block, Expr, Item, Stmt, Token};

use super::Expander;
use crate::read::attributes::{self, Config};
use crate::read::included::configuration;

impl Expander<'_> {
    pub(super) fn block(&mut self, block: &mut Block) {
        let start = self.macros.open_scope();
        self.statements(&mut block.stmts);
        self.macros.close_scope(start);
        block.stmts.iter_mut().rev().skip(1).for_each(close_statement);
    }

    fn statements(&mut self, statements: &mut Vec<Stmt>) {
        for statement in statements.iter() {
            if let Stmt::Item(Item::Use(import)) = statement
                && attributes::enabled(&import.attrs, Config::Own) != Some(false)
            {
                self.macros.import_in_block(import);
            }
        }
        for mut statement in std::mem::take(statements) {
            let Stmt::Macro(call) = &mut statement else {
                self.visit_stmt_mut(&mut statement);
                statements.push(statement);
                continue;
            };
            // A call of `panic!` is seen to leave only if it has no condition.
            if configuration::is_settled_to_hold(&call.attrs) {
                call.attrs.retain(|attr| !attr.path().is_ident("cfg"));
            }
            match self.expand(&call.attrs, &mut call.mac, Block::parse_within) {
                Some(mut made) => {
                    end_statements(&mut made, call.semi_token);
                    self.deeper(|this| this.statements(&mut made));
                    statements.append(&mut made);
                }
                None => {
                    self.visit_macro_mut(&mut call.mac);
                    statements.push(statement);
                }
            }
        }
    }
}

/// The semicolon of a call goes to the last statement that it makes, which may be another call.
fn end_statements(made: &mut [Stmt], semi_token: Option<Token![;]>) {
    let Some(last) = made.last_mut() else { return };
    match last {
        Stmt::Expr(Expr::Macro(call), None) => {
            let syn::ExprMacro { attrs, mac } = call.clone();
            *last = Stmt::Macro(syn::StmtMacro { attrs, mac, semi_token });
        }
        Stmt::Expr(_, own) | Stmt::Macro(syn::StmtMacro { semi_token: own, .. }) => {
            *own = own.or(semi_token)
        }
        Stmt::Local(_) | Stmt::Item(_) => {}
    }
}

/// A call in braces needs no semicolon before the next statement, but what it has made may. That
/// may yet be the block's value, if a `cfg` removes the rest.
fn close_statement(statement: &mut Stmt) {
    let is_open = match statement {
        Stmt::Expr(
            Expr::Block(_)
            | Expr::ForLoop(_)
            | Expr::If(_)
            | Expr::Loop(_)
            | Expr::Match(_)
            | Expr::Unsafe(_)
            | Expr::While(_),
            _,
        ) => false,
        Stmt::Expr(_, semicolon) => semicolon.is_none(),
        Stmt::Macro(call) => {
            call.semi_token.is_none()
                && !matches!(call.mac.delimiter, syn::MacroDelimiter::Brace(_))
        }
        Stmt::Local(_) | Stmt::Item(_) => false,
    };
    if is_open {
        let block = Block { brace_token: Default::default(), stmts: vec![statement.clone()] };
        *statement =
            Stmt::Expr(Expr::Block(syn::ExprBlock { attrs: Vec::new(), label: None, block }), None);
    }
}
