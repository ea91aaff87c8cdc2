//! Inherent methods that call a twin trait's.
//!
//! `use a::Controller` does not import the trait's twin, yet a test must be able to call
//! `twin.step(..)`. A name that the type has from two impls gets no forwarder.

use proc_macro2::TokenStream;
use quote::quote;
use syn::visit_mut::{self, VisitMut};
use syn::{ImplItem, ItemImpl, Path, Signature, TypePath, parse_quote};

use crate::expand::notes::Notes;
use crate::expand::paths::Paths;
use crate::resolve::{DefId, Resolver, name_arguments};
use crate::syntax::{mentions, parameter_names, twin_ident};

pub(super) struct Forwarders<'a> {
    pub(super) resolver: Resolver<'a>,
    pub(super) notes: &'a mut Notes,
    /// Whether the trait's twin renames its methods.
    pub(super) renames: bool,
}

impl<'a> Forwarders<'a> {
    fn paths(&mut self) -> Paths<'_, 'a> {
        Paths::new(&mut self.resolver, self.notes)
    }

    pub(super) fn of(&mut self, item: &ItemImpl, def: DefId) -> Option<TokenStream> {
        let own = self.resolver.at.self_def.filter(|&own| {
            let own = &self.resolver.index.defs[own];
            own.annotated && !self.resolver.index.scopes[own.scope].in_dependency
        })?;
        let constrained = |name: &&syn::Ident| mentions(&item.self_ty, |word| *name == word);
        let written = &item
            .trait_
            .as_ref()
            .filter(|_| parameter_names(&item.generics).iter().all(constrained))?
            .0;
        let before = self.notes.errors.mark();
        let mut twin_trait = written.clone();
        self.paths().trait_path(&mut twin_trait);
        let types = item.items.iter().filter_map(|member| match member {
            ImplItem::Type(alias) => Some(&alias.ident),
            _ => None,
        });
        let types: Vec<_> = types.collect();
        let (names, mut methods) = (self.resolver.index.method_names(own), TokenStream::new());
        let mut keys = Vec::new();
        for original in self.resolver.impl_signatures(item, written, def) {
            if names.iter().filter(|&name| original.ident == name).count() <= 1 {
                let forwarder = self.forwarder(&original, &twin_trait, &types);
                keys.extend(
                    forwarder
                        .as_ref()
                        .map(|_| self.resolver.index.method_key(def, &original.ident.to_string())),
                );
                methods.extend(forwarder);
            }
        }
        let (self_type, generics) =
            (self.paths().impl_type(&item.self_ty), self.paths().twin_generics(&item.generics));
        let (parameters, _, bounds) = generics.split_for_impl();
        self.notes.errors.forget_since(before);
        // A twin's body refuses a forwarder where its trait is not in scope.
        let runtime = self.resolver.runtime(proc_macro2::Span::call_site());
        let markers = keys
            .iter()
            .map(|key| quote!(impl #parameters #runtime::Has<#key> for #self_type #bounds {}));
        Some(quote!(impl #parameters #self_type #bounds { #methods } #(#markers)*))
    }

    fn forwarder(
        &mut self,
        original: &Signature,
        twin_trait: &Path,
        declared: &[&syn::Ident],
    ) -> Option<TokenStream> {
        let before = self.notes.errors.mark();
        let mut signature =
            Paths::new(&mut self.resolver.inner(), self.notes).signature(original, false);
        let arguments = name_arguments(&mut signature);
        let mut qualifier = Qualifier { twin_trait, declared, succeeded: true };
        qualifier.visit_signature_mut(&mut signature);
        let name = if self.renames { twin_ident(&original.ident) } else { original.ident.clone() };
        let generics = parameter_names(&signature.generics);
        (!self.notes.errors.any_since(before)
            && original.asyncness.is_none()
            && qualifier.succeeded)
            .then(|| {
                quote! {
                    #[doc(hidden)]
                    #[inline]
                    pub #signature {
                        <Self as #twin_trait>::#name::<#(#generics),*>(#(#arguments),*)
                    }
                }
            })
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
