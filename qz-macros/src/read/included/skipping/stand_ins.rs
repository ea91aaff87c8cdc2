//! Functions and constants that stand where the source has one that is left out.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::{
    Block, Expr, FnArg, ReceiverKind, ReturnType, Signature, Stmt, Type, parse_quote,
    parse_quote_spanned,
};

use crate::known::{self, listed};
use crate::syntax::{any_token, mentions};

pub(crate) const LEFT_OUT: &str = "it is left out, by `skip` or as an entry point";

fn failure(span: Span) -> TokenStream {
    let mut text = proc_macro2::Literal::string(LEFT_OUT);
    text.set_span(span);
    quote_spanned!(span=> ::core::panic!(#text))
}

pub(super) fn body(span: Span) -> Block {
    let failure = failure(span);
    parse_quote_spanned!(span=> { #failure })
}

pub(crate) fn is_stand_in(body: &Block) -> bool {
    matches!(&body.stmts[..], [Stmt::Expr(value, None)] if is_left_out(value))
}

/// Whether it is the value of a stand-in.
pub(crate) fn is_left_out(value: &Expr) -> bool {
    matches!(value, Expr::Macro(call)
        if call.mac.parse_body::<syn::LitStr>().is_ok_and(|text| text.value() == LEFT_OUT))
}

/// Its value is a compile error where it is used. The `expect` keeps twins from using it just to
/// keep it alive.
pub(super) fn constant(vis: &syn::Visibility, name: &syn::Ident, ty: &Type) -> TokenStream {
    let failure = failure(name.span());
    quote!(#[expect(dead_code)] #vis const #name: #ty = #failure;)
}

/// Whether a type means the same everywhere, and needs nothing that may be left out.
pub(super) fn is_plain(ty: &Type) -> bool {
    !mentions(ty, |word| {
        !(known::is_float(word)
            || known::is_discrete(word)
            || listed("Option Self mut static", word))
    })
}

/// A function that takes the same calls, and names no type that may be left out.
pub(super) fn function(vis: &syn::Visibility, signature: &Signature) -> TokenStream {
    let Signature { constness, ident: name, .. } = signature;
    let lends = matches!(
        signature.receiver(),
        Some(syn::Receiver { kind: ReceiverKind::Reference(..), .. })
    );
    let borrows = |ty: &Type| any_token(ty.to_token_stream(), &|token| token.to_string() == "&");
    let inputs = signature.inputs.iter().map(|input| match input {
        FnArg::Receiver(receiver) => match &receiver.kind {
            ReceiverKind::Reference(_, _, mutability) => parse_quote!(&#mutability self),
            _ => parse_quote!(self),
        },
        FnArg::Typed(syn::PatType { ty, .. }) if is_plain(ty) => parse_quote!(_: #ty),
        FnArg::Typed(_) => parse_quote!(_: impl ::core::marker::Sized),
    });
    let inputs: Vec<FnArg> = inputs.collect();
    let output = Some(&signature.output).filter(|output| match output {
        ReturnType::Type(_, ty) => is_plain(ty) && (lends || !borrows(ty)),
        ReturnType::Default => true,
    });
    let body = body(name.span());
    quote!(#vis #constness fn #name(#(#inputs),*) #output #body)
}
