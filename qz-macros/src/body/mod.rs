//! Translates the body of a function, and gives it merge points.

mod access;
mod calls;
mod control;
mod expressions;
mod float_patterns;
mod flow;
mod literals;
mod loggers;
mod loops;
mod macros;
mod merging;
mod messages;
mod operators;
mod patterns;
mod redirects;
mod region;
mod routes;
mod sequences;
mod statements;
mod variables;
mod wrappers;

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::{Block, Expr, FnArg, Ident, Lifetime, Signature};

pub(crate) use flow::is_construction;

use self::access::{Access, Place};
use self::control::Target;
use self::variables::Variable;
use crate::syntax::{any_token, mentions, never_returns};
use crate::translator::Translator;

pub(crate) struct Body<'t, 'a> {
    translator: &'t mut Translator<'a>,
    /// Every variable so far, in the order of declaration.
    variables: Vec<Variable>,
    /// Those in scope.
    visible: Vec<usize>,
    /// Every use of a variable so far.
    accesses: Vec<Access>,
    /// What a jump from here can go to, outermost first.
    targets: Vec<Target>,
    /// The position in `targets` of every jump so far.
    jumps: Vec<usize>,
    /// Variables before this one may be borrowed by something that has no name: a closure's
    /// captures, or the operands of a call that is not yet complete.
    borrowed_below: usize,
    /// What the iterators of the loops around borrow.
    iterated: Vec<Place>,
    /// The methods that the twins of the traits in scope rename.
    renamed: Vec<String>,
    /// Set where the twin itself is evaluated at compile time.
    is_const: bool,
    /// A returned borrow lasts to the function's end, across any merge point.
    returns_borrow: bool,
    /// Set for a closure that nothing gives the types of its parameters until it is called.
    has_unsettled_inputs: bool,
    /// The expression at whose end the current statement drops its temporaries.
    statement: Option<*const Expr>,
    /// Set once the code has called an unstable sort.
    sorts: bool,
    names: usize,
}

impl<'t, 'a> Body<'t, 'a> {
    fn new(translator: &'t mut Translator<'a>, is_const: bool) -> (Self, TokenStream) {
        let (imports, renamed) = translator.trait_imports();
        let body = Body {
            translator,
            variables: Vec::new(),
            visible: Vec::new(),
            accesses: Vec::new(),
            targets: Vec::new(),
            jumps: Vec::new(),
            borrowed_below: 0,
            iterated: Vec::new(),
            renamed,
            is_const,
            returns_borrow: false,
            has_unsettled_inputs: false,
            statement: None,
            sorts: false,
            names: 0,
        };
        (body, imports)
    }

    /// The statements of the twin of a function. Also translates the parameters' patterns.
    pub(crate) fn translate(
        translator: &'t mut Translator<'a>,
        original: &Signature,
        twin: &mut Signature,
        mut block: Block,
    ) -> TokenStream {
        let (mut body, imports) = Body::new(translator, twin.constness.is_some());
        for (input, written) in twin.inputs.iter_mut().zip(&original.inputs) {
            match (input, written) {
                (FnArg::Typed(input), FnArg::Typed(written)) => {
                    body.bind(&mut input.pat, Some(&written.ty), &[]);
                }
                (_, FnArg::Receiver(receiver)) => body.declare_receiver(receiver),
                _ => {}
            }
        }
        let is_borrow =
            |token: &proc_macro2::TokenTree| matches!(token.to_string().as_str(), "&" | "'");
        body.returns_borrow = any_token(original.output.to_token_stream(), &is_borrow)
            && !mentions(&original.output, |word| word == "static");
        let span = original.ident.span();
        body.translator.expand_macros(&mut block);
        flow::show_divergence(&mut block, body.translator.index);
        if body.is_const || !flow::may_fork(&block) {
            body.block(&mut block, false);
            let sorting = body.sorting_imports();
            return quote!(#imports #sorting #block);
        }
        let is_opaque = mentions(&original.output, |word| word == "impl");

        let code = body.function(block, span, !is_opaque && !never_returns(original));
        let (runtime, call) = (body.runtime(span), local("__qz_call"));
        let sorting = body.sorting_imports();
        quote_spanned!(span=> #imports #sorting let #call = #runtime::Call::enter(); #code)
    }

    /// The twin of a constant's value.
    pub(crate) fn constant(
        translator: &'t mut Translator<'a>,
        mut expr: Expr,
        is_const: bool,
    ) -> TokenStream {
        let (mut body, imports) = Body::new(translator, is_const);
        body.value(&mut expr);
        let sorting = body.sorting_imports();
        quote!({ #imports #sorting #expr })
    }

    fn runtime(&self, span: Span) -> TokenStream {
        self.translator.runtime(span)
    }

    fn fresh(&mut self, role: &str) -> Ident {
        self.names += 1;
        local(&format!("__qz_{role}_{}", self.names))
    }

    fn fresh_label(&mut self, role: &str) -> Lifetime {
        Lifetime { apostrophe: Span::mixed_site(), ident: self.fresh(role) }
    }
}

/// A name that the user's code cannot see.
fn local(name: &str) -> Ident {
    Ident::new(name, Span::mixed_site())
}

/// Generated statements as a block, which the printer puts in parentheses where it must.
fn block_of(statements: TokenStream, span: Span) -> Expr {
    let stmts = vec![syn::Stmt::Expr(Expr::Verbatim(statements), None)];
    let block = Block { brace_token: syn::token::Brace(span), stmts };
    Expr::Block(syn::ExprBlock { attrs: Vec::new(), label: None, block })
}
