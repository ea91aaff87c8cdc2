//! Recognises literals.

use proc_macro2::Span;
use syn::{Expr, Lit, Stmt, UnOp};

use super::trees::bare;
use crate::known;

pub(crate) fn is_float_literal(literal: &Lit) -> bool {
    match literal {
        Lit::Float(_) => true,
        Lit::Int(integer) => known::is_float(integer.suffix()),
        _ => false,
    }
}

/// The literal that `expr` is, through negation, parentheses and braces.
pub(crate) fn literal(expr: &Expr) -> Option<&syn::Lit> {
    match bare(expr) {
        Expr::Lit(literal) => Some(&literal.lit),
        Expr::Unary(unary) if !matches!(unary.op, UnOp::Deref(_)) => literal(&unary.expr),
        Expr::Block(block) => match &block.block.stmts[..] {
            [Stmt::Expr(tail, None)] => literal(tail),
            _ => None,
        },
        _ => None,
    }
}

/// Where `expr` is, if it is a float literal.
pub(crate) fn float_literal(expr: &Expr) -> Option<Span> {
    let is_block = matches!(expr, Expr::Block(_));
    literal(expr).filter(|literal| is_float_literal(literal) && !is_block).map(syn::Lit::span)
}

pub(crate) fn is_literal_table(expr: &Expr) -> bool {
    match bare(expr) {
        Expr::Array(syn::ExprArray { elems, .. }) | Expr::Tuple(syn::ExprTuple { elems, .. }) => {
            elems.iter().all(is_literal_table)
        }
        Expr::Repeat(repeat) => is_literal_table(&repeat.expr),
        Expr::Struct(record) => {
            record.rest.is_none() && record.fields.iter().all(|field| is_literal_table(&field.expr))
        }
        other => literal(other).is_some(),
    }
}
