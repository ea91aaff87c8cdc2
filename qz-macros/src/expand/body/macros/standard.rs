//! The macros of the standard library, and of the crates that qz knows.

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::parse::{ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{Expr, Macro, Pat, Token};

use super::context::MacroCalls;
use super::messages::Message;
use crate::expand::body::merging::Usage;
use crate::known::{LITERAL_MACROS, LOGGING_MACROS, listed};
use crate::syntax::{last_name, path_span};

const NALGEBRA_MACROS: &str = "vector matrix point dvector dmatrix";

impl MacroCalls<'_, '_> {
    /// The twin of a call of another crate's macro.
    pub(super) fn known_macro(&mut self, call: &Macro) -> Option<TokenStream> {
        let (name, span) = (last_name(&call.path), path_span(&call.path));
        match name.as_str() {
            "assert" | "debug_assert" => self.assertion(call, 1, span),
            "assert_eq" | "assert_ne" | "debug_assert_eq" | "debug_assert_ne" => {
                self.assertion(call, 2, span)
            }
            "panic" | "unreachable" | "todo" | "unimplemented" => self.assertion(call, 0, span),
            "format" | "format_args" => self.formatting(call, 0),
            "write" | "writeln" => self.formatting(call, 1),
            "matches" => self.matches(call, span),
            _ if name == "vec" || listed(NALGEBRA_MACROS, &name) => self.elements(call),
            "dbg" => call.parse_body().ok().map(|mut value: Expr| {
                self.value(&mut value);
                quote_spanned!(span=> (#value))
            }),
            _ if listed(LITERAL_MACROS, &name) => {
                let (path, tokens) = (self.lasting_path(call)?, &call.tokens);
                Some(quote_spanned!(span=> #path!(#tokens)))
            }
            _ if listed(LOGGING_MACROS, &name) => self.message(Message::of(call)?, span),
            _ => None,
        }
    }

    fn is_literal_macro(&mut self, call: &Macro) -> bool {
        listed(LITERAL_MACROS, &last_name(&call.path))
            && self.resolver().own_rules(call).is_some_and(|rules| rules.is_empty())
    }

    /// The twins of an included source stand at the end of their module, where a macro of its own
    /// may have taken the name.
    fn lasting_path(&mut self, call: &Macro) -> Option<TokenStream> {
        let included = self.resolver().included;
        match call.path.get_ident() {
            Some(name)
                if included.is_some_and(|source| source.own_rules(&name.to_string()).is_some()) =>
            {
                (!listed(NALGEBRA_MACROS, &name.to_string()))
                    .then(|| quote_spanned!(name.span()=> ::std::#name))
            }
            _ => Some(call.path.to_token_stream()),
        }
    }

    /// Parses a list of expressions, and translates each as borrowed. Named ones keep their names.
    fn borrowed(&mut self, call: &Macro, by_value: usize) -> Option<Vec<Expr>> {
        let list = call.parse_body_with(Punctuated::<Expr, Token![,]>::parse_terminated).ok()?;
        let mut list: Vec<_> = list.into_iter().collect();
        for (position, argument) in list.iter_mut().enumerate() {
            match argument {
                _ if position < by_value => self.value(argument),
                Expr::Assign(named) => self.walk.borrowed(&mut named.right),
                Expr::Macro(inner) if self.is_literal_macro(&inner.mac) => {}
                _ => self.walk.borrowed(argument),
            }
        }
        Some(list)
    }

    /// Assertions and panics, also those of `defmt`, become the standard ones.
    fn assertion(&mut self, call: &Macro, operands: usize, span: Span) -> Option<TokenStream> {
        let written = call.parse_body_with(Punctuated::<Expr, Token![,]>::parse_terminated).ok()?;
        let mut arguments = self.lending_nothing(|this| this.borrowed(call, operands % 2))?;
        let is_standard = call.path.segments.len() == 1
            || listed("core std", &call.path.segments[0].ident.to_string());
        let is_defmt = |text: &Expr| !is_standard || has_typed_field(text);
        if let Some(text) = arguments.get(operands).filter(|text| is_defmt(text)).cloned() {
            arguments.truncate(operands);
            arguments.extend([syn::parse_quote!("{}"), text]);
        }
        // The message would otherwise quote the twin's code.
        let quoted = written.first().filter(|_| operands == 1 && arguments.len() == 1).map(|condition| {
            quote_spanned!(span=> "assertion failed: {}", ::core::stringify!(#condition))
        });
        let name = &call.path.segments.last()?.ident;
        Some(quote_spanned!(span=> ::core::#name!(#(#arguments,)* #quoted)))
    }

    fn formatting(&mut self, call: &Macro, sinks: usize) -> Option<TokenStream> {
        let start = self.variables().accesses.len();
        let arguments = self.borrowed(call, 0)?;
        if sinks > 0 {
            self.variables().accesses[start..]
                .iter_mut()
                .for_each(|access| access.usage = Usage::Unrepeatable);
        }
        let path = self.lasting_path(call)?;
        Some(quote_spanned!(path_span(&call.path)=> #path!(#(#arguments),*)))
    }

    fn matches(&mut self, call: &Macro, span: Span) -> Option<TokenStream> {
        let parser = |input: ParseStream| {
            let (value, _) = (input.parse::<Expr>()?, input.parse::<Token![,]>()?);
            let pattern = Pat::parse_multi_with_leading_vert(input)?;
            let guard = match input.parse::<Option<Token![if]>>()? {
                Some(keyword) => input.parse::<Expr>().map(|guard| quote!(#keyword #guard))?,
                None => TokenStream::new(),
            };
            input.parse::<Option<Token![,]>>()?;
            syn::parse2(
                quote_spanned!(span=> match (#value) { #pattern #guard => true, _ => false }),
            )
        };
        let mut choice: syn::ExprMatch = call.parse_body_with(parser).ok()?;
        self.walk.choice(&mut choice);
        Some(quote_spanned!(span=> (#choice)))
    }

    /// Expressions between commas and semicolons.
    fn elements(&mut self, call: &Macro) -> Option<TokenStream> {
        let parser = |input: ParseStream| {
            let mut elements = Vec::new();
            while !input.is_empty() {
                let element: Expr = input.parse()?;
                let has_separator = input.peek(Token![,]) || input.peek(Token![;]);
                elements.push((
                    element,
                    has_separator.then(|| input.parse::<TokenTree>()).transpose()?,
                ));
            }
            Ok(elements)
        };
        let (mut elements, separators): (Vec<_>, Vec<_>) =
            parser.parse2(call.tokens.clone()).ok()?.into_iter().unzip();
        self.walk.operands(&mut elements);
        let path = self.lasting_path(call)?;
        Some(quote_spanned!(path_span(&call.path)=> #path![#(#elements #separators)*]))
    }
}

/// Whether it is a format string with a field such as `{=f32}`, which only `defmt` reads.
fn has_typed_field(text: &Expr) -> bool {
    let Expr::Lit(syn::ExprLit { lit: syn::Lit::Str(text), .. }) = text else { return false };
    let text = text.value().replace("{{", "");
    text.split('{')
        .skip(1)
        .any(|field| field.trim_start_matches(|c: char| c.is_ascii_digit()).starts_with('='))
}
