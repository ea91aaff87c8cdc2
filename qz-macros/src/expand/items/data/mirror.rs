//! The impls that hold a twin type against its original.

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use syn::Ident;

use super::clauses::conditions;
use super::conversions::{Pair, Shape, Sides, shapes};
use crate::read::attributes::{self, Config};
use crate::syntax::respan;

impl Pair<'_> {
    /// Compiles only if the twin has a destructor where the original has, whatever made that one.
    pub(super) fn same_destructor(&self, sides: &Sides) -> TokenStream {
        let (runtime, Sides { parameters, name, lifted, bounds, .. }) = (&self.runtime, sides);
        let span = self.original.ident.span();
        let here = respan(runtime.clone(), span);
        let (own, twin) = (quote!(self), quote!(__qz_twin));
        let check = quote::quote_spanned! {span=>
            #here::same_destructor((#here::Of::new(#own).drops(), #here::Of::new(#twin).drops()));
        };
        quote! {
            impl<#parameters> #runtime::Confirmed<#lifted> for #name where #bounds {
                fn confirm(&#own, #twin: &#lifted) { #check }
            }
        }
    }

    /// `Mirror`, for a type that borrows nothing.
    pub(super) fn mirror(&self, sides: &Sides) -> Option<TokenStream> {
        let Pair { original, twin, runtime, .. } = self;
        let Sides { parameters, name, lifted, bounds, types, twins, fields } = sides;
        let (shapes, twin_name) = (shapes(&original.data), &twin.ident);
        let is_decided =
            |attrs: &[syn::Attribute]| attributes::enabled(attrs, Config::Own).is_some();
        let is_settled = |shape: &Shape| {
            is_decided(&shape.cfgs) && shape.fields.iter().all(|field| is_decided(&field.attrs))
        };
        if original.generics.lifetimes().next().is_some() || !shapes.iter().all(is_settled) {
            return None;
        }
        let fields = fields.iter().map(|(from, to)| quote!(#from: #runtime::Mirror<#to>));
        let fields = conditions(fields, &original.generics);
        let other = |binding: &Ident| format_ident!("{binding}_twin");
        let twin_pattern = |shape: &Shape| {
            shape.literal(twin_name, |_, binding| other(binding).into_token_stream())
        };
        let builds = shapes.iter().map(|shape| {
            let built = shape.literal(&quote!(Self), |_, binding| {
                let field = other(binding);
                quote!(#runtime::Mirror::from_twin(#field))
            });
            let (cfgs, pattern) = (&shape.cfgs, twin_pattern(shape));
            quote!(#(#cfgs)* #pattern => #built,)
        });
        let visits = shapes.iter().map(|shape| {
            let fields = shape.each(|_, member, binding| {
                let (name, field) = (member.to_token_stream().to_string(), other(binding));
                quote!(__qz_pairs.field(#name, #binding, #field);)
            });
            let (cfgs, pattern) = (&shape.cfgs, twin_pattern(shape));
            let own = shape.literal(&quote!(Self), |_, binding| quote!(#binding));
            quote!(#(#cfgs)* (#own, #pattern) => { #fields })
        });
        let variants = [(quote!(self), quote!(Self)), (quote!(__qz_twin), quote!(#twin_name))].map(
            |(value, ty)| {
                let arms = shapes.iter().filter_map(|Shape { cfgs, variant, .. }| {
                    let (variant, text) = (variant.as_ref()?, variant.as_ref()?.to_string());
                    Some(quote!(#(#cfgs)* #ty::#variant { .. } => #text,))
                });
                quote!(match #value { #(#arms)* _ => "" })
            },
        );
        let variants = matches!(original.data, syn::Data::Enum(_))
            .then(|| quote!(__qz_pairs.variants(#(#variants),*);));
        Some(quote! {
            impl<#parameters> #runtime::Mirror<#lifted> for #name
            where #bounds #(#types: #runtime::Mirror<#twins>,)* #fields
            {
                fn from_twin(__qz_twin: &#lifted) -> Self {
                    match __qz_twin { #(#builds)* _ => #runtime::never() }
                }

                fn pair(&self, __qz_twin: &#lifted, __qz_pairs: &mut #runtime::Pairs) {
                    __qz_pairs.destructor(#runtime::Of::new(self).drops().is_open());
                    #variants
                    match (self, __qz_twin) { #(#visits)* _ => {} }
                }
            }
        })
    }
}
