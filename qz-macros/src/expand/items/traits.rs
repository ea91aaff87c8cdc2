//! The twins of traits.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::visit_mut::VisitMut;
use syn::{ItemTrait, TraitItem, Visibility, parse_quote};

use super::constants::AssociatedConstant;
use super::functions::{Function, Role};
use crate::expand::body::InnerTwin;
use crate::expand::lints::twin_attributes;
use crate::expand::notes::Notes;
use crate::expand::paths::Paths;
use crate::read::attributes;
use crate::resolve::{Namespace, Resolver};
use crate::syntax::twin_ident;

pub(super) struct TraitDefinition<'a> {
    pub(super) resolver: Resolver<'a>,
    pub(super) notes: &'a mut Notes,
    pub(super) inner_twin: InnerTwin,
}

impl<'a> TraitDefinition<'a> {
    fn paths(&mut self) -> Paths<'_, 'a> {
        Paths::new(&mut self.resolver, self.notes)
    }

    pub(super) fn twin(&mut self, item: &mut ItemTrait) -> TokenStream {
        let before = self.notes.errors.mark();
        let def = self.resolver.declared(&item.ident, Namespace::Types);
        let renames = def.is_some_and(|def| self.resolver.index.overlaps_twin(def));
        self.resolver.at.trait_def = def;
        self.resolver.declare(&item.generics);
        let generics = self.paths().twin_generics(&item.generics);
        let mut supertraits = item.supertraits.clone();
        supertraits.iter_mut().for_each(|bound| self.paths().visit_type_param_bound_mut(bound));
        if self.resolver.index.is_float_bound(self.resolver.at.scope, &[item.ident.to_string()]) {
            let runtime = self.resolver.runtime(Span::call_site());
            supertraits.push(parse_quote!(#runtime::Owned));
        }
        let members: TokenStream = (item.items.iter_mut())
            .map(|member| {
                TraitDefinition { resolver: self.resolver.inner(), notes: self.notes, ..*self }
                    .member(member, renames)
            })
            .collect();
        if self.resolver.included.is_some() {
            self.notes.errors.forget_since(before);
        }
        let (quiet, vis, original) = (twin_attributes(&item.attrs), &item.vis, &item.ident);
        let (name, bounds) = (twin_ident(original), &generics.where_clause);
        if def.is_some_and(|def| !self.resolver.index.differs_for_twins(def)) {
            // Twins implement the trait itself. Its default bodies were translated for their errors.
            return TokenStream::new();
        }
        quote!(#quiet #[doc(hidden)] #vis trait #name #generics: #supertraits #bounds { #members })
    }

    fn member(mut self, member: &mut TraitItem, renames: bool) -> TokenStream {
        let code = member.clone();
        let attrs = attributes::attributes_of!(member, TraitItem: Const Fn Type Macro);
        let is_wanted = attrs.is_none_or(|attrs| {
            self.notes.keeps_member(attrs, &code, &mut self.resolver.at.options)
        });
        match member {
            _ if !is_wanted => TokenStream::new(),
            TraitItem::Fn(method) => {
                let name =
                    if renames { twin_ident(&method.sig.ident) } else { method.sig.ident.clone() };
                let body = method.default.as_ref();
                let TraitDefinition { resolver, notes, inner_twin } = self;
                let mut function = Function { resolver, notes, inner_twin, role: Role::default() };
                function.twin(&method.attrs, &Visibility::Inherited, &method.sig, body, &name, None)
            }
            // A use of it is then an error, as its impls leave it out too.
            TraitItem::Const(_) | TraitItem::Type(_) if self.resolver.at.options.skip => {
                TokenStream::new()
            }
            TraitItem::Const(constant) => {
                let TraitDefinition { resolver, notes, inner_twin } = self;
                AssociatedConstant { resolver, notes, inner_twin }.of_trait(constant)
            }
            TraitItem::Type(alias) => {
                let mut twin = alias.clone();
                twin.attrs = attributes::cfgs(&alias.attrs);
                self.resolver.declare(&alias.generics);
                self.paths().visit_trait_item_type_mut(&mut twin);
                if self.resolver.has_float_bound(&alias.bounds) {
                    let runtime = self.resolver.runtime(Span::call_site());
                    twin.bounds.push(parse_quote!(#runtime::Owned));
                }
                twin.into_token_stream()
            }
            other => {
                self.paths().validator().refuse_unseen_members(other);
                TokenStream::new()
            }
        }
    }
}
