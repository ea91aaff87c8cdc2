//! The twins of traits.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::visit_mut::VisitMut;
use syn::{ItemTrait, TraitItem, Visibility, parse_quote};

use crate::attributes;
use crate::source::Namespace;
use crate::syntax::twin_ident;
use crate::translator::Translator;

impl Translator<'_> {
    pub(super) fn trait_definition(&mut self, item: &mut ItemTrait) -> TokenStream {
        let before = self.errors.len();
        let def = self.index.declared(self.at.scope, &item.ident.to_string(), Namespace::Types);
        let renames = def.is_some_and(|def| self.index.overlaps_twin(def));
        self.at.trait_def = def;
        self.declare(&item.generics);
        let generics = self.twin_generics(&item.generics);
        let mut supertraits = item.supertraits.clone();
        supertraits.iter_mut().for_each(|bound| self.visit_type_param_bound_mut(bound));
        if self.index.is_float_bound(self.at.scope, &[item.ident.to_string()]) {
            let runtime = self.runtime(Span::call_site());
            supertraits.push(parse_quote!(#runtime::Owned));
        }
        let members: TokenStream = (item.items.iter_mut())
            .map(|member| self.nested(|this| this.trait_member(member, renames)))
            .collect();
        if self.included.is_some() {
            self.errors.truncate(before);
        }
        let (quiet, vis, original) = (Self::twin_attributes(&item.attrs), &item.vis, &item.ident);
        let (name, bounds) = (twin_ident(original), &generics.where_clause);
        if def.is_some_and(|def| !self.index.differs_for_twins(def)) {
            // Twins implement the trait itself. Its default bodies were translated for their errors.
            return TokenStream::new();
        }
        quote!(#quiet #[doc(hidden)] #vis trait #name #generics: #supertraits #bounds { #members })
    }

    fn trait_member(&mut self, member: &mut TraitItem, renames: bool) -> TokenStream {
        let code = member.clone();
        let attrs = attributes::attributes_of!(member, TraitItem: Const Fn Type Macro);
        let is_wanted = attrs.is_none_or(|attrs| self.keeps_member(attrs, &code));
        match member {
            _ if !is_wanted => TokenStream::new(),
            TraitItem::Fn(method) => {
                let name =
                    if renames { twin_ident(&method.sig.ident) } else { method.sig.ident.clone() };
                let body = method.default.as_ref();
                self.function(&method.attrs, &Visibility::Inherited, &method.sig, body, &name, None)
            }
            // A use of it is then an error, as its impls leave it out too.
            TraitItem::Const(_) | TraitItem::Type(_) if self.at.options.skip => TokenStream::new(),
            TraitItem::Const(constant) => self.trait_constant(constant),
            TraitItem::Type(alias) => {
                let mut twin = alias.clone();
                twin.attrs = attributes::cfgs(&alias.attrs);
                self.declare(&alias.generics);
                self.visit_trait_item_type_mut(&mut twin);
                if self.has_float_bound(&alias.bounds) {
                    let runtime = self.runtime(Span::call_site());
                    twin.bounds.push(parse_quote!(#runtime::Owned));
                }
                twin.into_token_stream()
            }
            other => {
                self.error(other, "qz cannot see the items that this makes: write them out");
                TokenStream::new()
            }
        }
    }
}
