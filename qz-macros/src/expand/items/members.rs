//! The twins of the members of an `impl`.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::visit_mut::VisitMut;
use syn::{Ident, ImplItem, ImplItemFn};

use super::comparison::Callees;
use super::constants::{AssociatedConstant, Owner};
use super::functions::{Function, Role};
use crate::expand::body::InnerTwin;
use crate::expand::notes::Notes;
use crate::expand::paths::Paths;
use crate::read::attributes;
use crate::resolve::Resolver;
use crate::syntax::{last_name, substitute, twin_ident, type_path};

/// What the members of one impl share.
pub(super) struct Shared {
    pub(super) owner: Owner,
    /// It has no type parameter.
    pub(super) is_concrete: bool,
    /// Its twins can name their originals.
    pub(super) is_comparable: bool,
    pub(super) renames: bool,
    pub(super) role: Role,
}

pub(super) struct ImplMember<'a> {
    pub(super) resolver: Resolver<'a>,
    pub(super) notes: &'a mut Notes,
    pub(super) inner_twin: InnerTwin,
    pub(super) shared: &'a Shared,
}

impl<'a> ImplMember<'a> {
    fn paths(&mut self) -> Paths<'_, 'a> {
        Paths::new(&mut self.resolver, self.notes)
    }

    pub(super) fn twin(mut self, member: &mut ImplItem) -> TokenStream {
        let (code, Shared { owner, is_concrete, role, .. }) = (member.clone(), self.shared);
        let is_wanted = member_attributes(member).is_none_or(|attrs| {
            self.notes.keeps_member(attrs, &code, &mut self.resolver.at.options)
        });
        match member {
            _ if !is_wanted => TokenStream::new(),
            ImplItem::Fn(ImplItemFn { attrs, vis, sig, block: body, .. }) => {
                let renamed = twin_ident(&sig.ident);
                let mut names = vec![if self.shared.renames { &renamed } else { &sig.ident }];
                // A call by this name is renamed wherever such a trait is in scope.
                if matches!(owner, Owner::Inherent)
                    && self.resolver.index.is_renamed(&sig.ident.to_string())
                {
                    names.push(&renamed);
                }
                let twins = names.into_iter().map(|name| {
                    let callees =
                        self.shared.is_comparable.then(|| self.callees(owner, &sig.ident, name));
                    let (resolver, inner_twin) = (self.resolver.inner(), self.inner_twin);
                    let mut function =
                        Function { resolver, notes: self.notes, inner_twin, role: *role };
                    function.twin(attrs, vis, sig, Some(body), name, callees)
                });
                twins.collect()
            }
            // With no default for it to hide, it can be left out.
            _ if self.resolver.at.options.skip && !self.may_hide_default(member, owner) => {
                TokenStream::new()
            }
            ImplItem::Const(constant) => {
                let ImplMember { resolver, notes, inner_twin, .. } = self;
                let mut twin = AssociatedConstant { resolver, notes, inner_twin };
                twin.of_impl(constant, owner, *is_concrete)
            }
            ImplItem::Type(alias) => {
                let mut twin = alias.clone();
                twin.attrs = attributes::cfgs(&alias.attrs);
                self.resolver.declare(&alias.generics);
                self.paths().visit_impl_item_type_mut(&mut twin);
                twin.into_token_stream()
            }
            other => {
                self.paths().validator().refuse_unseen_members(other);
                TokenStream::new()
            }
        }
    }

    /// Whether leaving out `member` could let a use of it reach the trait's default.
    fn may_hide_default(&self, member: &ImplItem, owner: &Owner) -> bool {
        match (member, owner) {
            (_, Owner::Inherent) | (ImplItem::Type(_), Owner::TwinTrait(_)) => false,
            (ImplItem::Const(constant), Owner::TwinTrait(_)) => {
                let definition =
                    self.resolver.at.trait_def.and_then(|def| self.resolver.index.as_trait(def));
                definition.is_none_or(|own| own.constants.iter().any(|name| constant.ident == name))
            }
            _ => true,
        }
    }

    fn callees(&mut self, owner: &Owner, method: &Ident, twin_name: &Ident) -> Callees {
        let own = self.resolver.at.self_type.clone();
        let name = own.iter().filter_map(type_path).map(last_name).chain([method.to_string()]);
        let name = name.collect::<Vec<_>>().join("::");
        let (Owner::TwinTrait(path) | Owner::SameTrait(path)) = owner else {
            return Callees {
                name,
                original: quote!(<#own>::#method),
                twin: quote!(Self::#twin_name),
            };
        };
        let mut twin_trait = path.clone();
        self.paths().trait_path(&mut twin_trait);
        let path = substitute(quote!(#path), &|word| (word == "Self").then(|| quote!(#own)));
        Callees {
            name,
            original: quote!(<#own as #path>::#method),
            twin: quote!(<Self as #twin_trait>::#twin_name),
        }
    }
}

pub(super) fn member_attributes(member: &mut ImplItem) -> Option<&mut Vec<syn::Attribute>> {
    attributes::attributes_of!(member, ImplItem: Const Fn Type Macro)
}
