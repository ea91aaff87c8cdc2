//! Inherent methods that call a twin trait's.
//!
//! `use a::Controller` does not import the trait's twin, yet a test must be able to call
//! `twin.step(..)`. A name that the type has from two impls gets no forwarder.

use proc_macro2::TokenStream;
use quote::quote;
use syn::visit_mut::{self, VisitMut};
use syn::{ImplItem, ItemImpl, Path, Signature, TypePath, parse_quote};

use super::functions::name_arguments;
use crate::attributes::{self, Config};
use crate::paths::{Mover, Position};
use crate::source::DefId;
use crate::syntax::{mentions, parameter_names, path_span, reparse, twin_ident};
use crate::translator::Translator;

impl Translator<'_> {
    pub(super) fn forwarders(
        &mut self,
        item: &ItemImpl,
        def: DefId,
        renames: bool,
    ) -> Option<TokenStream> {
        let own = self.at.self_def.filter(|&own| {
            let own = &self.index.defs[own];
            own.annotated && !self.index.scopes[own.scope].in_dependency
        })?;
        let constrained = |name: &&syn::Ident| mentions(&item.self_ty, |word| *name == word);
        let written = &item
            .trait_
            .as_ref()
            .filter(|_| parameter_names(&item.generics).iter().all(constrained))?
            .0;
        let before = self.errors.len();
        let mut twin_trait = written.clone();
        self.trait_path(&mut twin_trait);
        let types = item.items.iter().filter_map(|member| match member {
            ImplItem::Type(alias) => Some(&alias.ident),
            _ => None,
        });
        let types: Vec<_> = types.collect();
        let (names, mut methods) = (self.index.method_names(own), TokenStream::new());
        let mut keys = Vec::new();
        for original in self.signatures(item, written, def) {
            if names.iter().filter(|&name| original.ident == name).count() <= 1 {
                let forwarder =
                    self.nested(|this| this.forwarder(&original, &twin_trait, &types, renames));
                keys.extend(
                    forwarder
                        .as_ref()
                        .map(|_| self.index.method_key(def, &original.ident.to_string())),
                );
                methods.extend(forwarder);
            }
        }
        let (self_type, generics) =
            (self.impl_type(&item.self_ty), self.twin_generics(&item.generics));
        let (parameters, _, bounds) = generics.split_for_impl();
        self.errors.truncate(before);
        // A twin's body refuses a forwarder where its trait is not in scope.
        let runtime = self.runtime(proc_macro2::Span::call_site());
        let markers = keys
            .iter()
            .map(|key| quote!(impl #parameters #runtime::Has<#key> for #self_type #bounds {}));
        Some(quote!(impl #parameters #self_type #bounds { #methods } #(#markers)*))
    }

    /// The methods of the impl, and the trait's default methods that can be spelled here.
    pub(super) fn signatures(
        &mut self,
        item: &ItemImpl,
        written: &Path,
        def: DefId,
    ) -> Vec<Signature> {
        let own = item.items.iter().filter_map(|member| match member {
            ImplItem::Fn(method) => Some(method),
            _ => None,
        });
        let present = own
            .clone()
            .filter(|method| attributes::enabled(&method.attrs, Config::Own) == Some(true));
        let mut signatures: Vec<_> = present.map(|method| method.sig.clone()).collect();
        let Some(definition) = self.index.as_trait(def).cloned() else { return signatures };
        for (name, default) in &definition.methods {
            if own.clone().all(|method| method.sig.ident != name)
                && let Some(text) = default
                && let Some(mut signature) = reparse::<Signature>(text, path_span(written))
                && let Some(mut mover) =
                    Mover::new(self, def, &definition.parameters, written, Position::Type)
            {
                name_arguments(&mut signature);
                mover
                    .local
                    .extend(parameter_names(&signature.generics).iter().map(ToString::to_string));
                mover.visit_signature_mut(&mut signature);
                signatures.extend(mover.succeeded.then_some(signature));
            }
        }
        signatures
    }

    fn forwarder(
        &mut self,
        original: &Signature,
        twin_trait: &Path,
        declared: &[&syn::Ident],
        renames: bool,
    ) -> Option<TokenStream> {
        let before = self.errors.len();
        let mut signature = self.signature(original);
        let arguments = name_arguments(&mut signature);
        let mut qualifier = Qualifier { twin_trait, declared, succeeded: true };
        qualifier.visit_signature_mut(&mut signature);
        let name = if renames { twin_ident(&original.ident) } else { original.ident.clone() };
        let generics = parameter_names(&signature.generics);
        (self.errors.len() == before && original.asyncness.is_none() && qualifier.succeeded).then(
            || {
                quote! {
                    #[doc(hidden)]
                    #[inline]
                    pub #signature {
                        <Self as #twin_trait>::#name::<#(#generics),*>(#(#arguments),*)
                    }
                }
            },
        )
    }
}

/// Outside the trait's impl, `Self::Output` must say which trait it means.
struct Qualifier<'a> {
    twin_trait: &'a Path,
    /// The associated types of the impl.
    declared: &'a [&'a syn::Ident],
    succeeded: bool,
}

impl VisitMut for Qualifier<'_> {
    fn visit_type_path_mut(&mut self, ty: &mut TypePath) {
        visit_mut::visit_type_path_mut(self, ty);
        if ty.qself.is_none() && ty.path.segments.len() > 1 && ty.path.segments[0].ident == "Self" {
            self.succeeded &= self.declared.contains(&&ty.path.segments[1].ident);
            let (twin_trait, rest) = (self.twin_trait, ty.path.segments.iter().skip(1));
            *ty = parse_quote!(<Self as #twin_trait> #(::#rest)*);
        }
    }
}
