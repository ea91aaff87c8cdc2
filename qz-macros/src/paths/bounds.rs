//! The twins of traits' names, and of generics.

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::punctuated::Punctuated;
use syn::visit_mut::VisitMut;
use syn::{Generics, Path, Token, TypeParamBound, WherePredicate, parse_quote};

use super::{last_name, spelled};
use crate::known::{READING_METHODS, listed};
use crate::source::{DefId, Namespace, Target};
use crate::syntax::segments;
use crate::translator::Translator;

impl Translator<'_> {
    /// The trait that `path` names, if twins implement a trait of their own in its place.
    pub(crate) fn twin_trait(&mut self, path: &Path) -> Option<DefId> {
        match self.resolve(path, Namespace::Types).0 {
            Target::Item(def) if self.index.has_twin_trait(def) => Some(def),
            _ => None,
        }
    }

    pub(crate) fn trait_path(&mut self, path: &mut Path) {
        self.visit_path_mut(path);
        match self.resolve(path, Namespace::Types).0 {
            _ if self.at.options.keeps(&segments(path)) => {}
            Target::Item(def) if self.index.has_twin_trait(def) => {
                match self.twin_path(def, path) {
                    Some(twin) => {
                        self.confirm_trait(path, def);
                        *path = twin;
                    }
                    None => self.out_of_reach(path),
                }
            }
            Target::Item(def) => {
                let is_own = !self.index.scopes[self.index.defs[def].scope].in_dependency;
                if is_own && self.index.differs_for_twins(def) {
                    let name = last_name(path);
                    let advice = "put `#[abstract_eval]` on it";
                    self.error(&path, format!("the trait `{name}` has no twin: {advice}"));
                }
            }
            _ => {}
        }
    }

    /// Translates generics that are already declared. A parameter that is a float is also required
    /// to be a state, which a `Quad` is, so that generic code can have merge points.
    pub(crate) fn twin_generics(&mut self, generics: &Generics) -> Generics {
        let mut twin = generics.clone();
        let floats = twin.type_params().filter(|parameter| self.has_float_bound(&parameter.bounds));
        let mut floats: Vec<TokenStream> =
            floats.map(|p| &p.ident).map(|name| quote!(#name)).collect();
        for predicate in twin.where_clause.iter().flat_map(|clause| &clause.predicates) {
            if let WherePredicate::Type(predicate) = predicate
                && self.has_float_bound(&predicate.bounds)
                && predicate.lifetimes.is_none()
            {
                let name = &predicate.bounded_ty;
                floats.push(quote!(#name));
            }
        }
        self.visit_generics_mut(&mut twin);
        let runtime = self.runtime(Span::call_site());
        for float in floats {
            twin.make_where_clause().predicates.push(parse_quote!(#float: #runtime::Owned));
        }
        twin
    }

    pub(crate) fn has_float_bound(
        &mut self,
        bounds: &Punctuated<TypeParamBound, Token![+]>,
    ) -> bool {
        bounds.iter().any(|bound| match bound {
            TypeParamBound::Trait(bound) => {
                self.index.is_float_bound(self.at.scope, &segments(&bound.path))
            }
            _ => false,
        })
    }

    /// The traits with twins that are in scope. Every function asks, so the last answer is kept.
    pub(crate) fn traits_in_scope(&mut self) -> Vec<DefId> {
        let key = |this: &Self| (this.at.scope, this.index.defs.len(), this.index.impls.len());
        match &self.last_traits {
            Some((last, traits)) if *last == key(self) => traits.clone(),
            _ => {
                let traits = self.index.twin_traits_in(self.at.scope);
                self.last_traits = Some((key(self), traits.clone()));
                traits
            }
        }
    }

    /// Brings the twins of the traits that are in scope into scope. Also returns the names of the
    /// methods that their twins rename.
    pub(crate) fn trait_imports(&mut self) -> (TokenStream, Vec<String>) {
        let (mut imports, mut renamed) = (TokenStream::new(), Vec::new());
        for def in self.traits_in_scope() {
            if let Some(names) =
                self.index.twin_path(self.at.scope, def).filter(|path| path.len() > 1)
            {
                let path = spelled(&names, Span::call_site());
                imports.extend(quote!(use #path as _;));
            }
            if self.index.overlaps_twin(def) {
                let methods = self.index.as_trait(def).into_iter().flat_map(|t| &t.methods);
                // A call by a float's method name more likely means the float's.
                let own = methods.filter(|(name, _)| {
                    !listed(READING_METHODS, name) && !listed("min max log", name)
                });
                renamed.extend(own.map(|(name, _)| name.clone()));
            }
        }
        (imports, renamed)
    }
}
