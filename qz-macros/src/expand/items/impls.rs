//! The twins of `impl` blocks.

use std::collections::BTreeSet;

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::{Error, Expr, ImplItem, ImplItemFn, ItemImpl, Stmt};

use super::constants::Owner;
use super::forwarders::Forwarders;
use super::functions::Role;
use super::members::{ImplMember, Shared, member_attributes};
use crate::expand::body::InnerTwin;
use crate::expand::deferred_errors::failed_body;
use crate::expand::lints::twin_attributes;
use crate::expand::notes::Notes;
use crate::expand::paths::Paths;
use crate::read::{COMPILER, attributes};
use crate::resolve::{Resolver, field_key};
use crate::syntax::{mentions, parameter_names, same_text, twin_ident, type_path};
use crate::validate::UNSEEN_MEMBERS;

pub(super) struct ImplBlock<'a> {
    pub(super) resolver: Resolver<'a>,
    pub(super) notes: &'a mut Notes,
    pub(super) inner_twin: InnerTwin,
}

impl<'a> ImplBlock<'a> {
    fn paths(&mut self) -> Paths<'_, 'a> {
        Paths::new(&mut self.resolver, self.notes)
    }

    pub(super) fn twin(&mut self, item: &mut ItemImpl) -> TokenStream {
        let before = self.notes.errors.mark();
        self.resolver.declare(&item.generics);
        self.resolver.at.self_type = Some((*item.self_ty).clone());
        self.resolver.at.self_def = self.resolver.data_named(&item.self_ty);
        let of_trait = item.trait_.as_ref().map(|(path, _)| path.clone());
        let twin_trait = of_trait.as_ref().and_then(|path| self.resolver.twin_trait(path));
        self.resolver.at.trait_def = twin_trait;
        let standard = of_trait.as_ref().and_then(|path| self.resolver.standard_trait(path));
        let role = Role {
            has_fixed_signature: of_trait.is_some() && twin_trait.is_none(),
            is_destructor: standard.as_deref() == Some("Drop"),
        };
        let header = self.header(item);
        let is_sound = !self.notes.errors.any_since(before);
        let Some(header) = header.filter(|_| is_sound) else {
            // A use of what is missing is then the compiler's error.
            if self.resolver.included.is_some() {
                self.notes.errors.forget_since(before);
            }
            self.notes.models.excuse(item);
            item.items.iter_mut().filter_map(member_attributes).for_each(|attrs| {
                attributes::remove(attrs, |name| name == "abstract_eval");
            });
            return TokenStream::new();
        };
        let renames = twin_trait.is_some_and(|def| self.resolver.index.overlaps_twin(def));
        let owner = match &of_trait {
            None => Owner::Inherent,
            Some(path) if twin_trait.is_some() => Owner::TwinTrait(path.clone()),
            Some(path) => Owner::SameTrait(path.clone()),
        };
        let is_concrete = item.generics.type_params().next().is_none();
        self.resolver.at.has_own_constants = is_concrete && of_trait.is_none();
        let is_comparable =
            is_concrete && item.generics.where_clause.is_none() && !role.is_destructor;
        let shared = &Shared { owner, is_concrete, is_comparable, renames, role };
        let members = item.items.iter_mut().map(|member| {
            let (resolver, inner_twin) = (self.resolver.inner(), self.inner_twin);
            ImplMember { resolver, notes: self.notes, inner_twin, shared }.twin(member)
        });
        let mut members: TokenStream = members.collect();
        members.extend(self.unseen_overrides(item, shared));
        if self.resolver.included.is_some() {
            self.notes.errors.forget_since(before);
        }
        self.paths().confirmer().not_hidden(item);
        let forwarders = twin_trait.map(|def| {
            Forwarders { resolver: self.resolver.inner(), notes: self.notes, renames }.of(item, def)
        });
        let transparent = (standard.as_deref() == Some("DerefMut"))
            .then(|| self.transparent(item).or_else(|| self.own_fields(item)));
        let (quiet, keep_alive) = (twin_attributes(&item.attrs), keep_alive(item));
        quote! {
            #quiet #header { #members }
            #quiet const _: () = { #forwarders #transparent #keep_alive };
        }
    }

    /// Lets merge points write through a `deref_mut` that only borrows a field.
    fn transparent(&mut self, item: &ItemImpl) -> Option<TokenStream> {
        let [ImplItem::Fn(method)] = &item.items[..] else { return None };
        let [Stmt::Expr(Expr::Reference(borrow), None)] = &method.block.stmts[..] else {
            return None;
        };
        let Expr::Field(field) = &*borrow.expr else { return None };
        let is_own = self
            .resolver
            .index
            .has_field(self.resolver.at.self_def?, &field.member.to_token_stream().to_string());
        (is_own && field.base.to_token_stream().to_string() == "self").then_some(())?;
        let (self_type, generics) =
            (self.paths().impl_type(&item.self_ty), self.paths().twin_generics(&item.generics));
        let ((parameters, _, bounds), runtime) =
            (generics.split_for_impl(), self.resolver.runtime(Span::call_site()));
        Some(quote!(impl #parameters #runtime::Transparent for #self_type #bounds {}))
    }

    /// Lets them write to the fields that cannot lie behind the `deref_mut`.
    fn own_fields(&mut self, item: &ItemImpl) -> Option<TokenStream> {
        let fields = self.resolver.index.unique_fields(self.resolver.at.self_def?);
        let (self_type, generics) =
            (self.paths().impl_type(&item.self_ty), self.paths().twin_generics(&item.generics));
        let ((parameters, _, bounds), runtime) =
            (generics.split_for_impl(), self.resolver.runtime(Span::call_site()));
        let keys: BTreeSet<_> = fields.iter().map(|field| field_key(field)).collect();
        let marks = keys
            .iter()
            .map(|key| quote!(impl #parameters #runtime::Has<#key> for #self_type #bounds {}));
        Some(marks.collect())
    }

    /// In an included source, a macro among the members of a trait's impl may override any default.
    /// Each of those then fails to compile where it is used.
    fn unseen_overrides(&mut self, item: &ItemImpl, shared: &Shared) -> TokenStream {
        let call = item.items.iter().find_map(|member| match member {
            ImplItem::Macro(call) if self.resolver.included.is_some() && !COMPILER.is_editor => {
                (!self.notes.is_absent(&call.attrs, call)).then_some(call)
            }
            _ => None,
        });
        let (Some(call), Some((written, _))) = (call, &item.trait_) else {
            return TokenStream::new();
        };
        let error = Error::new_spanned(&call.mac.path, UNSEEN_MEMBERS);
        let is_written = |name: &syn::Ident| {
            item.items
                .iter()
                .any(|member| matches!(member, ImplItem::Fn(own) if own.sig.ident == *name))
        };
        let def = self.resolver.implemented_trait(item);
        let mut defaults =
            def.map(|def| self.resolver.impl_signatures(item, written, def)).unwrap_or_default();
        defaults.retain(|signature| !is_written(&signature.ident));
        let is_covered =
            def.and_then(|def| self.resolver.index.as_trait(def)).is_some_and(|definition| {
                let mut methods =
                    definition.methods.iter().filter(|(_, default)| default.is_some());
                !definition.has_default_constant
                    && methods.all(|(name, _)| {
                        defaults.iter().any(|own| own.ident == name)
                            || mentions(item, |word| word == name)
                    })
            });
        if !is_covered {
            return error.into_compile_error();
        }
        let refusals = defaults.iter().map(|original| {
            let mut signature = Paths::new(&mut self.resolver.inner(), self.notes)
                .signature(original, shared.role.has_fixed_signature);
            if shared.renames {
                signature.ident = twin_ident(&original.ident);
            }
            let body = failed_body(&self.resolver, &mut signature, original, &error, true);
            quote!(#[inline] #signature { #body })
        });
        refusals.collect()
    }

    /// `impl<..> Trait for Twin where ..`, unless the original serves twins too.
    fn header(&mut self, item: &ItemImpl) -> Option<TokenStream> {
        let mut twin_trait = item.trait_.as_ref().map(|(path, _)| path.clone());
        if item.unsafety.is_some()
            || twin_trait.as_ref().is_some_and(|path| self.resolver.is_for_output(path))
        {
            return None;
        }
        twin_trait.iter_mut().for_each(|path| self.paths().trait_path(path));
        let self_type = self.paths().impl_type(&item.self_ty);

        let original_trait = item.trait_.as_ref().map(|(path, _)| path);
        if same_text(&self_type, &item.self_ty) && same_text(&twin_trait, &original_trait) {
            if let (None, Some(def), Some(path)) =
                (original_trait, self.resolver.at.self_def, type_path(&item.self_ty))
            {
                self.paths().validator().refuse_type(path, def);
            }
            return None;
        }
        let generics = self.paths().twin_generics(&item.generics);
        let ((parameters, _, bounds), twin_trait) = (generics.split_for_impl(), twin_trait.iter());
        Some(quote!(impl #parameters #(#twin_trait for)* #self_type #bounds))
    }
}

/// Methods and constants whose twins are tested are not dead code.
fn keep_alive(item: &ItemImpl) -> Option<TokenStream> {
    let (ty, of_trait) = (&item.self_ty, item.trait_.iter().map(|(path, _)| path));
    let owner = quote!(<#ty #(as #of_trait)*>);
    let uses = item.items.iter().filter_map(|member| {
        let (attrs, name) = match member {
            ImplItem::Const(constant) => (&constant.attrs, &constant.ident),
            ImplItem::Fn(ImplItemFn { attrs, sig, .. })
                if parameter_names(&sig.generics).is_empty()
                    && sig.generics.where_clause.is_none()
                    && !mentions(&sig.inputs, |word| word == "impl") =>
            {
                (attrs, &sig.ident)
            }
            _ => return None,
        };
        let cfgs = attributes::cfgs(attrs);
        (!attributes::expects_lint(attrs) && name != "drop")
            .then(|| quote!(#(#cfgs)* let _ = #owner::#name;))
    });
    let (parameters, _, bounds) = item.generics.split_for_impl();
    // A trait's arguments imply bounds that a function would have to state.
    let is_usable = !attributes::expects_lint(&item.attrs)
        && (item.trait_.is_none() || item.generics.params.is_empty())
        && !mentions(&quote!(#parameters #bounds #owner), |word| word == "Self");
    is_usable.then(|| quote!(fn keep_alive #parameters (_: &#ty) #bounds { #(#uses)* }))
}
