//! Code that fails to compile only where it is used.

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::{Error, Signature, parse_quote};

use crate::resolve::{Resolver, name_arguments};
use crate::syntax::mentions;

/// Items that make `NoTwin` a `Reason`, which fails to compile with `message` where it is used.
pub(super) fn reason(
    resolver: &Resolver,
    lead: &str,
    message: &dyn std::fmt::Display,
    at: Span,
) -> TokenStream {
    let pasted = resolver.included.and_then(|included| included.file_at(at));
    let (file, line) =
        (pasted.unwrap_or(resolver.index.file_of(resolver.at.scope)).shown(), at.start().line);
    reason_items(&format!("{lead}{file}:{line}: {message}"), &resolver.runtime(Span::call_site()))
}

pub(super) fn reason_items(text: &str, runtime: &TokenStream) -> TokenStream {
    quote! {
        struct NoTwin;
        impl #runtime::Reason for NoTwin {
            const TEXT: &'static str = #text;
        }
    }
}

/// The body of a function that has no twin.
pub(super) fn failed_body(
    resolver: &Resolver,
    signature: &mut Signature,
    original: &Signature,
    error: &Error,
    is_lenient: bool,
) -> TokenStream {
    name_arguments(signature);
    (signature.constness, signature.asyncness) = (None, None);
    let runtime = resolver.runtime(Span::call_site());
    if mentions(&signature.output, |word| word == "impl") {
        signature.output = stand_in(&signature.output);
    }
    if !is_lenient {
        return quote!(#runtime::never());
    }
    let lead = format!("`{}` is used, but has no twin: ", original.ident);
    let reason = reason(resolver, &lead, error, error.span());
    quote!(#reason #runtime::no_twin::<NoTwin>())
}

/// A return type for a body that returns nothing, which `impl Trait` cannot be inferred from.
fn stand_in(output: &syn::ReturnType) -> syn::ReturnType {
    match output {
        syn::ReturnType::Type(_, ty) => match &**ty {
            syn::Type::ImplTrait(opaque) => {
                let main = opaque.bounds.first();
                parse_quote!(-> ::std::boxed::Box<dyn #main>)
            }
            _ => output.clone(),
        },
        syn::ReturnType::Default => output.clone(),
    }
}
