//! The impls that let a merge point take a twin apart.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{Data, DeriveInput};

use super::clauses::{conditions, full_name, parameters, predicates};
use super::conversions::{Pair, bounded_fields, shapes};
use crate::syntax::mentions;

impl Pair<'_> {
    pub(super) fn state(&self, input: &DeriveInput) -> TokenStream {
        let runtime = &self.runtime;
        let (parameters, name, bounds) =
            (parameters(&input.generics), full_name(input), predicates(&input.generics));
        let fields =
            bounded_fields(input, &input.ident).into_iter().flatten().map(|field| &field.ty);
        let shapes = shapes(&input.data);
        let fields =
            conditions(fields.map(|field| quote!(#field: #runtime::State)), &input.generics);
        let is_enum = matches!(input.data, Data::Enum(_));
        let numbered = || (0_u64..).zip(&shapes);
        let save = numbered().map(|(number, shape)| {
            let tag = is_enum.then(|| quote!(__qz_to.word(#number);));
            let parts = shape.each(|_, member, field| {
                let name = member.to_token_stream().to_string();
                quote!(__qz_to.part(#name, #field);)
            });
            shape.arm(quote!(), quote!(#tag #parts))
        });
        let restore = numbered().map(|(number, shape)| {
            let parts =
                shape.each(|_, _, field| quote!(#runtime::State::restore(#field, __qz_from);));
            shape.arm(quote!(if __qz_tag == #number), parts)
        });
        let build = numbered().map(|(number, shape)| {
            let (cfgs, built) = (
                &shape.cfgs,
                shape.literal(&quote!(Self), |_, _| quote!(#runtime::State::build(__qz_from))),
            );
            quote!(#(#cfgs)* #number => #built,)
        });
        let tag = if is_enum { quote!(__qz_from.word()) } else { quote!(0_u64) };
        let build = quote!(match __qz_tag { #(#build)* _ => #runtime::never() });
        let types = input.generics.type_params().map(|parameter| &parameter.ident);
        let stored = types.filter(|&name| {
            shapes.iter().flat_map(|shape| shape.fields).any(|field| {
                mentions(&field.ty, |word| name == word)
                    && !mentions(&field.ty, |word| word == "PhantomData")
            })
        });
        let owned = input.generics.lifetimes().next().is_none().then(|| quote! {
            impl<#parameters> #runtime::Owned for #name
            where #bounds #(#stored: #runtime::Owned,)* for<'__qz> Self: #runtime::State + ::core::marker::Sync + ::core::panic::RefUnwindSafe
            {}
        });
        quote! {
            impl<#parameters> #runtime::State for #name
            where #bounds #fields
            {
                fn save(&self, __qz_to: &mut #runtime::Saver) {
                    match self { #(#save)* _ => {} }
                }

                fn restore(&mut self, __qz_from: &mut #runtime::Loader<'_>) {
                    let __qz_tag = #tag;
                    match self { #(#restore)* _ => *self = #build }
                }

                fn build(__qz_from: &mut #runtime::Loader<'_>) -> Self {
                    let __qz_tag = #tag;
                    #build
                }
            }

            #owned
        }
    }
}
