//! Reaches the code in the arguments of a macro that is not the source's own.

use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::parse::discouraged::Speculative;
use syn::parse::{ParseStream, Parser};
use syn::visit_mut::VisitMut;
use syn::{Expr, ExprMatch, Ident, Macro, Pat, Token};

use crate::known::listed;
use crate::macro_rules::with_fragments_written;
use crate::syntax::last_name;

/// Visits each argument that is an expression, or the pattern of `matches!`.
pub(crate) fn visit_arguments(call: &mut Macro, visitor: &mut impl VisitMut) {
    let name = last_name(&call.path);
    if listed("cfg stringify", &name) {
        return;
    }
    let parser = |input: ParseStream| match name.as_str() {
        "matches" => value_and_pattern(input, visitor),
        _ => expressions(input, visitor),
    };
    if let Ok(tokens) = parser.parse2(with_fragments_written(call.tokens.clone())) {
        call.tokens = tokens;
    }
}

fn value_and_pattern(input: ParseStream, visitor: &mut impl VisitMut) -> syn::Result<TokenStream> {
    let (value, comma) = (input.parse::<Expr>()?, input.parse::<Token![,]>()?);
    let pattern = Pat::parse_multi_with_leading_vert(input)?;
    let guard = match input.parse::<Option<Token![if]>>()? {
        Some(keyword) => input.parse::<Expr>().map(|guard| quote!(#keyword #guard))?,
        None => TokenStream::new(),
    };
    input.parse::<Option<Token![,]>>()?;
    let mut choice: ExprMatch = syn::parse2(quote!(match _ { #pattern #guard => {} }))?;
    *choice.expr = value;
    visitor.visit_expr_match_mut(&mut choice);
    let (value, pattern) = (&choice.expr, &choice.arms[0].pat);
    Ok(quote!(#value #comma #pattern))
}

fn expressions(input: ParseStream, visitor: &mut impl VisitMut) -> syn::Result<TokenStream> {
    let is_over =
        |input: ParseStream| input.is_empty() || input.peek(Token![,]) || input.peek(Token![;]);
    let mut tokens = TokenStream::new();
    while !input.is_empty() {
        let is_named = (input.peek2(Token![=]) && !input.peek2(Token![==]))
            || (input.peek2(Token![:]) && !input.peek2(Token![::]));
        if input.peek(Ident) && is_named {
            tokens.extend([input.parse::<TokenTree>()?, input.parse()?]);
        }
        let ahead = input.fork();
        if let Some(mut argument) = ahead.parse::<Expr>().ok().filter(|_| is_over(&ahead)) {
            input.advance_to(&ahead);
            visitor.visit_expr_mut(&mut argument);
            argument.to_tokens(&mut tokens);
        }
        while !is_over(input) {
            tokens.extend([input.parse::<TokenTree>()?]);
        }
        tokens.extend(input.parse::<Option<TokenTree>>()?);
    }
    Ok(tokens)
}
